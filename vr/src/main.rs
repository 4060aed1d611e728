//! Plays an Entoptic graph over a panorama in an OpenXR headset.

use std::process::ExitCode;

use clap::Parser as _;
use entoptic_vr::arguments::Arguments;

fn main() -> ExitCode {
    entoptic_frontend::logging::start();
    match entoptic_vr::player::play(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
