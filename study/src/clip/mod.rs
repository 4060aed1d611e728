//! What one path gives, frame by frame: a still, numbered files, a video or a camera.

pub mod camera;
mod ffmpeg;
mod numbered;
mod video;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use camera::Camera;
use entoptic_pictures::FileError;
use entoptic_pictures::video::Codes;
pub use numbered::Pattern;
use video::Video;

use crate::paths;

#[derive(Clone, Debug)]
pub struct Clip {
    pub path: PathBuf,
    kind: Kind,
    position: Position,
}

#[derive(Clone, Debug)]
enum Kind {
    Still,
    Numbered { pattern: Pattern, first: u32, frames: u32 },
    Video(Video),
    Camera(Arc<Camera>),
}

/// How far a clip has been read. A clone starts from the beginning.
#[derive(Debug, Default)]
struct Position {
    /// The lock only lets a clip be shared between threads, each of which reads a clone.
    in_video: Mutex<Option<video::Position>>,
    camera_frames: u64,
}

impl Clone for Position {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// One frame.
pub enum Shot {
    File(PathBuf),
    Decoded(Arc<Codes>),
}

impl Clip {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let numbered =
            |pattern: Pattern| pattern.range().map(|(first, frames)| Kind::Numbered { pattern, first, frames });
        let kind = match camera::device(path) {
            Some(device) => Camera::open(device).map(Kind::Camera),
            None if video::is_video(path) => Video::probe(path).map(Kind::Video),
            None if paths::file_name(path).contains("##") && !path.exists() => {
                Err("numbered frames are named with %04d, for four digits".to_owned())
            }
            None => Pattern::of_files(path).map_or(Ok(Kind::Still), numbered),
        };
        let kind = kind.map_err(|cause| FileError::new(path, cause))?;
        Ok(Self { path: path.to_owned(), kind, position: Position::default() })
    }

    pub fn moves(&self) -> bool {
        !matches!(self.kind, Kind::Still)
    }

    /// Whether it comes from a camera, now or earlier.
    pub fn is_filmed(&self) -> bool {
        matches!(self.kind, Kind::Video(_) | Kind::Camera(_))
    }

    /// A camera has no end.
    pub fn frames(&self) -> Option<u32> {
        match &self.kind {
            Kind::Still => Some(1),
            Kind::Numbered { frames, .. } | Kind::Video(Video { frames, .. }) => Some(*frames),
            Kind::Camera(_) => None,
        }
    }

    /// If it states it.
    pub fn frames_per_s(&self) -> Option<f64> {
        if let Kind::Video(video) = &self.kind { Some(video.frames_per_s) } else { None }
    }

    pub fn damage(&self) -> Option<&str> {
        if let Kind::Video(video) = &self.kind { video.damage.as_deref() } else { None }
    }

    pub fn files(&self) -> Vec<PathBuf> {
        match &self.kind {
            Kind::Numbered { pattern, first, frames } => {
                (0..*frames).map(|index| pattern.path(first + index)).collect()
            }
            _ => vec![self.path.clone()],
        }
    }

    /// Counted from 0. A camera gives its next one.
    pub fn shot(&mut self, index: u32) -> Result<Shot, FileError> {
        let in_video = self.position.in_video.get_mut().unwrap_or_else(PoisonError::into_inner);
        let shot = match &self.kind {
            Kind::Still => Ok(Shot::File(self.path.clone())),
            Kind::Numbered { pattern, first, .. } => Ok(Shot::File(pattern.path(first + index))),
            Kind::Video(video) => video.frame(index, in_video).map(|codes| Shot::Decoded(codes.into())),
            Kind::Camera(camera) => camera.frame(&mut self.position.camera_frames).map(Shot::Decoded),
        };
        shot.map_err(|cause| FileError::new(&self.path, cause))
    }
}
