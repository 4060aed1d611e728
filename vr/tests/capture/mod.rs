//! Runs `tests/stand-ins/pupil_capture.py`, which says what it can be told.

use std::io::{BufRead as _, BufReader, Lines, Write as _};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::Value;

pub struct Capture {
    process: Child,
    said: Lines<BufReader<ChildStdout>>,
    pub port: u16,
}

/// Debian's packages serve its own Python, which need not be the first on the path.
fn python() -> &'static str {
    let has_zmq = |python: &&str| {
        Command::new(python).args(["-c", "import zmq, msgpack"]).output().is_ok_and(|output| output.status.success())
    };
    ["/usr/bin/python3", "python3"].into_iter().find(has_zmq).expect("install python3-zmq and python3-msgpack")
}

impl Capture {
    pub fn start(port: u16) -> Self {
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/stand-ins/pupil_capture.py");
        let mut command = Command::new(python());
        command.arg(script).arg(port.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut said = BufReader::new(process.stdout.take().unwrap()).lines();
        let port = said.next().unwrap().unwrap().parse().unwrap();
        Self { process, said, port }
    }

    pub fn set(&mut self, wearer: Value) {
        writeln!(self.process.stdin.as_mut().unwrap(), "{wearer}").unwrap();
    }

    /// Waits for the next notification with that subject.
    pub fn notification(&mut self, subject: &str) -> Value {
        let mut notes = self.said.by_ref().map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
        notes.find(|note| note["subject"] == subject).unwrap()
    }
}

impl Drop for Capture {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
