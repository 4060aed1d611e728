//! The frames of a moving picture, by their time.

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use entoptic_pictures::{FileError, Notice};

use super::contents::Reel;
use super::{Loaded, PictureSource};
use crate::clip::Clip;

/// A frame lasts until its end and this share of the next, so that rounding cannot skip one.
const TIME_SLACK_FRAMES: f64 = 0.05;

#[derive(Debug)]
pub struct Film {
    pub(super) source: PictureSource,
    pub(super) reel: Reel,
    /// As a still.
    pub(super) first: Loaded,
}

impl Film {
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// A camera has no end.
    pub fn frames(&self) -> Option<u32> {
        self.reel.picture.frames()
    }

    pub fn frames_per_s(&self) -> f64 {
        let given = self.source.frames_per_s.unwrap_or(PictureSource::USUAL_FRAMES_PER_S);
        self.reel.picture.frames_per_s().unwrap_or(given.into())
    }

    pub fn duration_s(&self) -> Option<f64> {
        self.frames().map(|frames| f64::from(frames) / self.frames_per_s())
    }

    /// Whether it comes from a camera, now or earlier.
    pub fn is_filmed(&self) -> bool {
        self.reel.picture.is_filmed()
    }

    pub fn is_cut_short(&self) -> bool {
        self.reel.clips().any(|clip| clip.damage().is_some())
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.reel.clips().flat_map(Clip::files).collect()
    }

    /// The frame that has been looked at up to that time, counted from 0. The last one stays.
    pub fn index_at(&self, time_s: f64) -> u32 {
        let begun = (time_s * self.frames_per_s() - TIME_SLACK_FRAMES).ceil() as u32;
        begun.clamp(1, self.frames().unwrap_or(u32::MAX)) - 1
    }

    pub fn playhead(self: &Arc<Self>) -> Playhead {
        let told = self.first.picture().findings.iter().map(discriminant).collect();
        Playhead { film: self.clone(), reel: self.reel.clone(), last: (0, self.first.clone()), told }
    }
}

/// Reads a film's frames. It holds one at a time, and is quickest going forward.
pub struct Playhead {
    film: Arc<Film>,
    reel: Reel,
    last: (u32, Loaded),
    /// The kinds of notice that the user has had.
    told: HashSet<Discriminant<Notice>>,
}

impl Playhead {
    pub fn plays(&self, film: &Arc<Film>) -> bool {
        Arc::ptr_eq(&self.film, film)
    }

    pub fn at(&mut self, time_s: f64) -> Result<Loaded, FileError> {
        let index = self.film.index_at(time_s);
        if index != self.last.0 {
            self.last = (index, self.read(index)?);
        }
        Ok(self.last.1.clone())
    }

    fn read(&mut self, index: u32) -> Result<Loaded, FileError> {
        let Film { source, first, .. } = &*self.film;
        let frame = source.settle(&self.reel.frame(source, index)?)?;
        let number = index + 1;
        let frame = frame
            .following(first)
            .map_err(|cause| FileError::new(&source.path, format!("its frame {number} {cause}")))?;
        for notice in frame.picture().findings.iter().filter(|notice| self.told.insert(discriminant(notice))) {
            log::warn!("{}, frame {number}: {notice}", source.path.display());
        }
        Ok(frame)
    }
}
