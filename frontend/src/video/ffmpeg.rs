//! ffmpeg as a child process that decodes frames into a pipe.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read as _};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::sync::mpsc;
use std::thread::JoinHandle;
use std::time::Duration;

use entoptic_pictures::video::Codes;

use crate::child;

/// A source that gives no frame for this long has stalled.
pub const PATIENCE: Duration = Duration::from_secs(8);
const QUIET: [&str; 5] = ["-hide_banner", "-nostdin", "-nostats", "-loglevel", "level+info"];
/// Square pixels, and one frame out for each frame in.
const AS_FRAMES: &str = "scale=trunc(iw*sar):ih,setpts=N/TB";
const AS_PPM: [&str; 7] = ["-xerror", "-f", "image2pipe", "-c:v", "ppm", "-flush_packets", "1"];

const HOW_TO_INSTALL: &str = if cfg!(windows) {
    "install it with `winget install ffmpeg`, or put ffmpeg.exe beside Entoptic"
} else if cfg!(target_os = "macos") {
    "install it with `brew install ffmpeg`"
} else {
    "install it with `sudo apt install ffmpeg`, or as your system does that"
};

/// `input` are the arguments that name the source.
pub fn command(input: &[OsString]) -> Command {
    let mut command = child::command("ffmpeg");
    command.args(QUIET).args(input).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn unstarted(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => {
            format!("video is read and written through ffmpeg, which was not found; {HOW_TO_INSTALL}")
        }
        _ => format!("ffmpeg could not be started: {error}"),
    }
}

/// The words of a line of its log, if that is an error.
pub fn complaint(line: &str) -> Option<String> {
    let (_, words) = line.split_once("[error] ").or_else(|| line.split_once("[fatal] "))?;
    Some(words.trim().to_owned())
}

/// Reads a log to its end, or ffmpeg would wait on a full pipe, and gives its first error.
pub fn first_complaint(log: ChildStderr) -> JoinHandle<Option<String>> {
    std::thread::spawn(move || {
        let lines = BufReader::new(log).split(b'\n').map_while(Result::ok);
        lines.filter_map(|line| complaint(&String::from_utf8_lossy(&line))).reduce(|first, _| first)
    })
}

/// ffmpeg ends when this is dropped.
#[derive(Debug)]
pub struct Decoder {
    process: Child,
    frames: mpsc::Receiver<Result<Codes, String>>,
}

/// Why no frame has come.
pub enum Halt {
    Stalled,
    /// ffmpeg has ended, with these words if it had any.
    Ended(String),
}

impl Decoder {
    /// The `filters` run first.
    pub fn start(input: &[OsString], filters: &[String]) -> Result<Self, String> {
        let filters = [filters, &[AS_FRAMES.to_owned()]].concat().join(",");
        let as_frames = ["-map", "0:v:0", "-vf", &filters, "-r", "1"];
        let mut process = command(input).args(as_frames).args(AS_PPM).arg("-").spawn().map_err(unstarted)?;
        let (pixels, log) = process.stdout.take().zip(process.stderr.take()).ok_or("ffmpeg has no pipes")?;
        let first_complaint = first_complaint(log);
        // Nothing is queued, so that ffmpeg waits and memory does not grow.
        let (sender, frames) = mpsc::sync_channel(0);
        std::thread::spawn(move || {
            let mut pixels = BufReader::new(pixels);
            while let Some(frame) = next_frame(&mut pixels) {
                if sender.send(Ok(frame)).is_err() {
                    return;
                }
            }
            drop(pixels);
            let words = first_complaint.join().ok().flatten();
            // Nobody may be listening any more.
            let _ = sender.send(Err(words.map(|words| format!(" (ffmpeg: {words})")).unwrap_or_default()));
        });
        Ok(Self { process, frames })
    }

    pub fn next(&mut self, patience: Duration) -> Result<Codes, Halt> {
        match self.frames.recv_timeout(patience) {
            Ok(frame) => frame.map_err(Halt::Ended),
            Err(mpsc::RecvTimeoutError::Timeout) => Err(Halt::Stalled),
            Err(mpsc::RecvTimeoutError::Disconnected) => Err(Halt::Ended(String::new())),
        }
    }
}

impl Drop for Decoder {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// A PPM as ffmpeg writes it: three lines, and then the codes.
fn next_frame(pipe: &mut impl BufRead) -> Option<Codes> {
    const MOST_HEADER_BYTES: u64 = 64;
    let lines: Vec<String> = pipe.take(MOST_HEADER_BYTES).lines().take(3).collect::<io::Result<_>>().ok()?;
    let [_, size, white] = &lines[..] else { return None };
    let (width, height) = size.split_once(' ')?;
    let mut frame = Codes::black([width.parse().ok()?, height.parse().ok()?], white != "255").ok()?;
    pipe.read_exact(&mut frame.bytes).ok().map(|()| frame)
}
