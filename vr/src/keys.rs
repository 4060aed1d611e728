//! The keys at the desk, which are read in the player's terminal.

use std::io::IsTerminal as _;
use std::sync::mpsc;

use console::{Key, Term};

use crate::controls::Command;

const HELP: &str =
    "keys: up and down choose, left and right change, C is a camera's view, M the marks, and R recentres";

pub struct Keys {
    pub commands: mpsc::Receiver<Command>,
    /// The thread still waits for a key when the player ends, and would leave the terminal without its echo.
    #[cfg(unix)]
    mode: rustix::termios::Termios,
}

impl Keys {
    /// `None` without a terminal.
    pub fn listen() -> Option<Self> {
        let input = std::io::stdin();
        if !input.is_terminal() || !Term::stderr().is_term() {
            return None;
        }
        // The shell would stop a job in the background that reads.
        #[cfg(unix)]
        rustix::termios::tcgetpgrp(&input).ok().filter(|&group| group == rustix::process::getpgrp())?;
        let (sender, commands) = mpsc::channel();
        let keys = Self {
            commands,
            #[cfg(unix)]
            mode: rustix::termios::tcgetattr(&input).ok()?,
        };
        println!("{HELP}");
        std::thread::spawn(move || {
            let typed = std::iter::from_fn(|| Term::stderr().read_key().ok());
            typed.filter_map(command_of).try_for_each(|command| sender.send(command))
        });
        Some(keys)
    }
}

fn command_of(key: Key) -> Option<Command> {
    Some(match key {
        Key::ArrowUp => Command::Choose(-1),
        Key::ArrowDown => Command::Choose(1),
        Key::ArrowLeft => Command::Change(-1),
        Key::ArrowRight => Command::Change(1),
        Key::Char('c' | 'C') => Command::FlipCamera,
        Key::Char('m' | 'M') => Command::FlipMarks,
        Key::Char('r' | 'R') => Command::Recentre,
        _ => return None,
    })
}

#[cfg(unix)]
impl Drop for Keys {
    fn drop(&mut self) {
        // A terminal that has gone needs no mending.
        let _ = rustix::termios::tcsetattr(std::io::stdin(), rustix::termios::OptionalActions::Now, &self.mode);
    }
}
