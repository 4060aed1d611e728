//! The console that Windows gives to a program, and where errors go without one.

/// Where the user sees an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    Terminal,
    /// Windows has started the program from an icon.
    #[cfg_attr(not(windows), expect(dead_code))]
    Desktop,
}

impl Audience {
    pub fn tell_of(self, error: &anyhow::Error) {
        let error = format!("{error:#}");
        match self {
            Self::Terminal => eprintln!("error: {error}"),
            Self::Desktop => {
                let message = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
                message.set_title("Entoptic").set_description(error).show();
            }
        }
    }
}

#[cfg(not(windows))]
pub fn leave_if_own() -> Audience {
    Audience::Terminal
}

/// Closes a console that was opened for this program alone. A terminal's stays, since its shell shares it.
#[cfg(windows)]
#[allow(unsafe_code)]
pub fn leave_if_own() -> Audience {
    use std::io::IsTerminal as _;
    use std::os::windows::io::AsRawHandle as _;

    use windows_sys::Win32::System::Console::{self, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE};

    let errors = std::io::stderr();
    if errors.as_raw_handle().is_null() {
        return Audience::Desktop;
    }
    let mut processes = [0; 2];
    // SAFETY: the list has room for as many ids as is stated.
    let sharers = unsafe { Console::GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) };
    if sharers != 1 || !errors.is_terminal() {
        return Audience::Terminal;
    }
    // SAFETY: neither call reads memory. Rust asks for a standard handle at each use, and takes null as none, so
    // nothing is written to a handle that has been closed.
    unsafe {
        for stream in [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE] {
            Console::SetStdHandle(stream, std::ptr::null_mut());
        }
        Console::FreeConsole();
    }
    Audience::Desktop
}
