//! Entoptic: the editor and the command line.

fn main() -> std::process::ExitCode {
    entoptic::cli::main()
}
