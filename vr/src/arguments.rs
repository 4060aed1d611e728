//! The player's command line.

use std::path::PathBuf;

use entoptic_frontend::flags::{CaseFlags, PictureFlags, fraction_within};
use entoptic_frontend::wildcards;
use entoptic_science::text;
use entoptic_study::pictures::PictureSource;

/// Plays a graph over a panorama or a moving picture in an OpenXR headset, and reloads either when its file changes.
#[derive(clap::Parser)]
#[command(name = "entoptic-vr", version)]
pub struct Arguments {
    /// A graph file, a preset such as vr, or a study
    #[arg(value_parser = wildcards::one())]
    pub graph: PathBuf,
    /// A panorama: 2:1, or square with the left eye's above the right eye's. Or a video, numbered frames as in
    /// shot%04d.exr, or a study for its picture
    /// [default: the study's, or sample:street]
    #[arg(value_parser = wildcards::one())]
    pub picture: Option<PathBuf>,
    /// A live camera instead of a picture: its name on Windows, /dev/video0 on Linux, or test for a test pattern
    #[arg(long, value_name = "DEVICE", value_parser = entoptic_frontend::flags::camera, conflicts_with = "picture")]
    pub camera: Option<PathBuf>,
    /// The right eye's picture, or camera:DEVICE for its camera
    #[arg(long, value_name = "PICTURE", value_parser = wildcards::one())]
    pub right: Option<PathBuf>,
    /// Frames a second, of numbered frames [default: 30]
    #[arg(long, value_name = "F", value_parser = fraction_within(PictureSource::RATE_RANGE_PER_S))]
    pub fps: Option<f32>,
    /// Stops after this many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub frames: Option<u64>,
    /// Renders at this share of the headset's width and height
    #[arg(long, value_name = "SHARE", default_value = "1", value_parser = positive)]
    pub resolution: f32,
    /// Writes the gaze, the pupil and the head's direction in each frame, for `entoptic render --replay`
    #[arg(long, value_name = "FILE.csv")]
    pub record: Option<PathBuf>,
    /// Saves the last frame, both eyes side by side
    #[arg(long, value_name = "FILE.png", requires = "frames")]
    pub screenshot: Option<PathBuf>,
    /// Takes the gaze and the pupil from Pupil Capture, whose Pupil Remote is usually at 127.0.0.1:50020
    #[arg(long, value_name = "HOST:PORT", value_parser = address)]
    pub pupil_capture: Option<(String, u16)>,
    /// Trusts the tracker's own millimetres, instead of showing five seconds of black and five of white
    #[arg(long, requires = "pupil_capture")]
    pub no_pupil_calibration: bool,
    /// Keeps the calibration of the gaze that Pupil Capture has from an earlier run, instead of showing targets
    #[arg(long, requires = "pupil_capture")]
    pub no_gaze_calibration: bool,
    /// Sets a parameter, as in observer.age=70; repeatable
    #[arg(long, value_name = "NODE.PARAM=VALUE")]
    pub set: Vec<String>,
    #[command(flatten)]
    pub cases: CaseFlags,
    #[command(flatten)]
    pub reading: PictureFlags,
}

fn positive(typed: &str) -> Result<f32, String> {
    text::number(typed)
        .and_then(|number| if number > 0.0 { Ok(number) } else { Err("it has to be above zero".to_owned()) })
}

fn address(typed: &str) -> Result<(String, u16), &'static str> {
    let parts = typed.trim_start_matches("tcp://").rsplit_once(':').filter(|(host, _)| !host.is_empty());
    parts
        .and_then(|(host, port)| Some((host.to_owned(), port.parse().ok()?)))
        .ok_or("write it as HOST:PORT, as in 127.0.0.1:50020")
}
