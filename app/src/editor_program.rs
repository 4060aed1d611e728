//! Entoptic as Windows starts it from an icon, with no console.
//!
//! One program cannot do both jobs there. cmd and PowerShell neither wait for a program without a console nor show what
//! it prints, and one with a console flashes its window when it starts.
#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    entoptic::cli::main()
}
