//! The files that `render` writes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use entoptic_frontend::video::encoder;
use entoptic_study::paths;
use entoptic_study::pictures::Pattern;

/// One picture, a picture for each frame, or one video of them all.
pub enum Destination {
    Single(PathBuf),
    Numbered(Pattern),
    Video(PathBuf),
}

impl Destination {
    pub fn new(path: &Path) -> Self {
        if paths::has_ending(path, encoder::ENDING) {
            return Self::Video(path.to_owned());
        }
        Pattern::new(path).map_or_else(|| Self::Single(path.to_owned()), Self::Numbered)
    }

    /// Whether every frame is written.
    pub fn moves(&self) -> bool {
        !matches!(self, Self::Single(_))
    }

    /// The file that is complete with frame `number` of `frames`, if there is one.
    pub fn path(&self, number: u32, frames: u32) -> Option<PathBuf> {
        match self {
            Self::Single(path) | Self::Video(path) => (number == frames).then(|| path.clone()),
            Self::Numbered(pattern) => Some(pattern.path(number)),
        }
    }

    /// The frame after the last of `frames`, if an earlier run has left it there.
    pub fn leftover(&self, frames: u32) -> Option<PathBuf> {
        let Self::Numbered(pattern) = self else { return None };
        Some(pattern.path(frames.checked_add(1)?)).filter(|path| path.exists())
    }
}

/// Refuses to write over what is read, and to write one file twice.
pub fn check(read: &[PathBuf], written: impl Iterator<Item = PathBuf>) -> Result<()> {
    let mut taken: HashSet<PathBuf> = read.iter().map(|path| paths::identity(path)).collect();
    for path in written {
        let is_free = taken.insert(paths::identity(&path));
        ensure!(is_free, "{}: this command uses that file already; write to another", path.display());
    }
    Ok(())
}
