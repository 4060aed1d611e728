//! Sends the log to standard error.

use std::io::Write as _;

/// Chooses what else is logged, in `env_logger`'s words: `entoptic=debug,wgpu=warn`.
const VARIABLE: &str = "ENTOPTIC_LOG";

/// Our warnings are always shown, as notes to the user.
pub fn start() {
    let mut builder = env_logger::Builder::new();
    builder.filter_module("entoptic", log::LevelFilter::Warn).parse_env(VARIABLE);
    builder.format(|out, record| {
        if record.level() == log::Level::Warn && record.target().starts_with("entoptic") {
            writeln!(out, "note: {}", record.args())
        } else {
            writeln!(out, "{} {}: {}", record.level(), record.target(), record.args())
        }
    });
    builder.init();
}
