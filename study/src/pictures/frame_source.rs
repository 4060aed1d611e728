//! What one path gives, frame by frame: a still, numbered files, a video or a camera.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use entoptic_pictures::FileError;
use entoptic_pictures::video::Codes;

use super::Pattern;
use crate::paths;

/// A video file or a camera. The programs supply it, since decoding one takes a process and threads.
pub trait Video: Debug + Send + Sync {
    /// A camera has no end, and gives `None`.
    fn frames(&self) -> Option<u32>;

    /// A camera states no rate, and gives `None`.
    fn frames_per_s(&self) -> Option<f64>;

    /// The decoder's words, if the file is cut short or damaged.
    fn damage(&self) -> Option<&str>;

    /// Whether Rec. 709 is only assumed, since the file does not say how its colours are coded.
    fn is_taken_as_rec_709(&self) -> bool {
        false
    }

    /// Another reader of the same video, which starts at its beginning.
    fn rewound(&self) -> Box<dyn Video>;

    /// Decodes the frame `index`, counted from 0. A camera gives its next one.
    fn frame(&mut self, index: u32) -> Result<Arc<Codes>, String>;
}

/// Opens the video or the camera that a path names, and gives `None` for any other path.
pub type OpenVideo = fn(&Path) -> Result<Option<Box<dyn Video>>, String>;

impl Clone for Box<dyn Video> {
    fn clone(&self) -> Self {
        self.rewound()
    }
}

/// A clone reads from the beginning again.
#[derive(Clone, Debug)]
pub struct FrameSource {
    pub path: PathBuf,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Still,
    Numbered { pattern: Pattern, first: u32, frames: u32 },
    Video(Box<dyn Video>),
}

/// One frame, before it is read as a picture.
pub enum RawFrame {
    File(PathBuf),
    Decoded(Arc<Codes>),
}

impl Kind {
    fn of(path: &Path, open_video: OpenVideo) -> Result<Self, String> {
        if let Some(video) = open_video(path)? {
            return Ok(Self::Video(video));
        }
        if paths::file_name(path).contains("##") && !path.exists() {
            return Err("numbered frames are named with %04d, for four digits".to_owned());
        }
        let Some(pattern) = Pattern::of_files(path) else { return Ok(Self::Still) };
        let (first, frames) = pattern.range()?;
        Ok(Self::Numbered { pattern, first, frames })
    }
}

impl FrameSource {
    pub fn open(path: &Path, open_video: OpenVideo) -> Result<Self, FileError> {
        let kind = Kind::of(path, open_video).map_err(|cause| FileError::new(path, cause))?;
        Ok(Self { path: path.to_owned(), kind })
    }

    pub fn moves(&self) -> bool {
        !matches!(self.kind, Kind::Still)
    }

    pub fn video(&self) -> Option<&dyn Video> {
        if let Kind::Video(video) = &self.kind { Some(video.as_ref()) } else { None }
    }

    /// A camera has no end, and gives `None`.
    pub fn frames(&self) -> Option<u32> {
        match &self.kind {
            Kind::Still => Some(1),
            Kind::Numbered { frames, .. } => Some(*frames),
            Kind::Video(video) => video.frames(),
        }
    }

    /// Only a video file states its rate.
    pub fn frames_per_s(&self) -> Option<f64> {
        self.video()?.frames_per_s()
    }

    pub fn damage(&self) -> Option<&str> {
        self.video()?.damage()
    }

    pub fn files(&self) -> Vec<PathBuf> {
        match &self.kind {
            Kind::Numbered { pattern, first, frames } => {
                (0..*frames).map(|index| pattern.path(first + index)).collect()
            }
            _ => vec![self.path.clone()],
        }
    }

    /// Gives the frame `index`, counted from 0. A camera gives its next one.
    pub fn raw_frame(&mut self, index: u32) -> Result<RawFrame, FileError> {
        match &mut self.kind {
            Kind::Still => Ok(RawFrame::File(self.path.clone())),
            Kind::Numbered { pattern, first, .. } => Ok(RawFrame::File(pattern.path(*first + index))),
            Kind::Video(video) => {
                video.frame(index).map(RawFrame::Decoded).map_err(|cause| FileError::new(&self.path, cause))
            }
        }
    }
}
