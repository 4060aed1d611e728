//! The frames of a moving picture, by their time.

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use entoptic_pictures::{Diagnostic, FileError};

use super::data::FrameSources;
use super::frame_source::FrameSource;
use super::{LoadedPicture, PictureSource};

/// A frame lasts until its end and this share of the next, so that rounding cannot skip one.
const TIME_SLACK_FRAMES: f64 = 0.05;

#[derive(Debug)]
pub struct Sequence {
    pub(super) source: PictureSource,
    pub(super) sources: FrameSources,
    /// Its first frame, as a still.
    pub(super) first: LoadedPicture,
}

impl Sequence {
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// A camera has no end.
    pub fn frames(&self) -> Option<u32> {
        self.sources.picture.frames()
    }

    pub fn frames_per_s(&self) -> f64 {
        let given = self.source.frames_per_s.unwrap_or(PictureSource::USUAL_FRAMES_PER_S);
        self.sources.picture.frames_per_s().unwrap_or(given.into())
    }

    pub fn duration_s(&self) -> Option<f64> {
        self.frames().map(|frames| f64::from(frames) / self.frames_per_s())
    }

    /// Whether it comes from a camera, now or earlier.
    pub fn is_video(&self) -> bool {
        self.sources.picture.video().is_some()
    }

    pub fn is_cut_short(&self) -> bool {
        self.sources.all().any(|frames_source| frames_source.damage().is_some())
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.sources.all().flat_map(FrameSource::files).collect()
    }

    /// The frame that has been looked at up to that time, counted from 0. The last one stays.
    pub fn index_at(&self, time_s: f64) -> u32 {
        let begun = (time_s * self.frames_per_s() - TIME_SLACK_FRAMES).ceil() as u32;
        begun.clamp(1, self.frames().unwrap_or(u32::MAX)) - 1
    }

    pub fn playhead(self: &Arc<Self>) -> Playhead {
        let told = self.first.picture().diagnostics.iter().map(discriminant).collect();
        Playhead { sequence: self.clone(), sources: self.sources.clone(), last: (0, self.first.clone()), told }
    }
}

/// Reads a film's frames. It holds one at a time, and is quickest going forward.
pub struct Playhead {
    sequence: Arc<Sequence>,
    sources: FrameSources,
    last: (u32, LoadedPicture),
    /// The kinds of notice that the user has had.
    told: HashSet<Discriminant<Diagnostic>>,
}

impl Playhead {
    pub fn plays(&self, sequence: &Arc<Sequence>) -> bool {
        Arc::ptr_eq(&self.sequence, sequence)
    }

    pub fn at(&mut self, time_s: f64) -> Result<LoadedPicture, FileError> {
        let index = self.sequence.index_at(time_s);
        if index != self.last.0 {
            self.last = (index, self.read(index)?);
        }
        Ok(self.last.1.clone())
    }

    fn read(&mut self, index: u32) -> Result<LoadedPicture, FileError> {
        let Sequence { source, first, .. } = &*self.sequence;
        let frame = source.settle(&self.sources.frame(source, index)?)?;
        let number = index + 1;
        let frame = frame
            .following(first)
            .map_err(|cause| FileError::new(&source.path, format!("its frame {number} {cause}")))?;
        for diagnostic in
            frame.picture().diagnostics.iter().filter(|diagnostic| self.told.insert(discriminant(diagnostic)))
        {
            log::warn!("{}, frame {number}: {diagnostic}", source.path.display());
        }
        Ok(frame)
    }
}
