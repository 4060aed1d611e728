//! Leaves no half-written file behind when the user interrupts a command.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use entoptic_pictures::atomic;
use signal_hook::consts::{SIGINT, SIGTERM};

/// A signal's handler may only set a flag, so a thread looks at that this often.
const POLL: Duration = Duration::from_millis(50);
/// Shells report a program that a signal has ended as this plus the signal's number.
const SIGNAL_EXIT_BASE: i32 = 128;

pub fn clean_up_when_interrupted() {
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        if let Err(error) = signal_hook::flag::register_usize(signal, caught.clone(), signal as usize) {
            log::debug!("signal {signal} cannot be caught: {error}");
        }
    }
    std::thread::spawn(move || {
        loop {
            match caught.load(Ordering::Relaxed) {
                0 => std::thread::sleep(POLL),
                signal => atomic::abandon_all(SIGNAL_EXIT_BASE + signal as i32),
            }
        }
    });
}
