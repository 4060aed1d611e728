//! Videos and cameras, which ffmpeg decodes and encodes as a child process. Entoptic therefore links no codec.

mod camera;
pub mod encoder;
mod ffmpeg;
mod file;
mod timing;

use std::path::Path;

use camera::CameraReader;
use entoptic_study::paths;
use entoptic_study::pictures::Video;
use file::VideoFile;

/// The programs' [`OpenVideo`](entoptic_study::pictures::OpenVideo).
pub fn open(path: &Path) -> Result<Option<Box<dyn Video>>, String> {
    Ok(match paths::camera_device(path) {
        Some(device) => Some(Box::new(CameraReader::open(device)?)),
        None if file::is_video(path) => Some(Box::new(VideoFile::probe(path)?)),
        None => None,
    })
}
