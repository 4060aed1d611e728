//! Leaves no half-written file behind when the user interrupts a command.

use entoptic_pictures::atomic;

#[cfg(unix)]
pub fn clean_up_when_interrupted() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    /// A signal's handler may only set a flag, so a thread looks at that this often.
    const POLL: Duration = Duration::from_millis(50);
    /// Shells report a program that a signal has ended as this plus the signal's number.
    const SIGNAL_EXIT_BASE: i32 = 128;

    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM].into_iter().chain((!ignores_hang_up()).then_some(SIGHUP)) {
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

/// Under `nohup`, a render has to outlive its terminal.
#[cfg(unix)]
#[allow(unsafe_code)]
fn ignores_hang_up() -> bool {
    // SAFETY: `sigaction` is plain data, for which zeros are valid. With no new action, the call only writes the present one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    }
}

/// For Ctrl+C, for Ctrl+Break, and for closing the console.
#[cfg(windows)]
#[allow(unsafe_code)]
pub fn clean_up_when_interrupted() {
    use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
    use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

    extern "system" fn abandon(_event: u32) -> windows_sys::core::BOOL {
        atomic::abandon_all(STATUS_CONTROL_C_EXIT)
    }
    // SAFETY: the handler lives as long as the program. Windows runs it on a thread of its own, so it may take locks.
    if unsafe { SetConsoleCtrlHandler(Some(abandon), 1) } == 0 {
        log::debug!("Ctrl+C cannot be caught: {}", std::io::Error::last_os_error());
    }
}
