//! The files that `render` writes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use entoptic_study::paths;
use entoptic_study::pictures::Pattern;

/// One file, or a file for each frame.
pub enum Destination {
    Single(PathBuf),
    Numbered(Pattern),
}

impl Destination {
    pub fn new(path: &Path) -> Self {
        Pattern::new(path).map_or_else(|| Self::Single(path.to_owned()), Self::Numbered)
    }

    /// Where frame `number` of `frames` goes, if it is written.
    pub fn path(&self, number: u32, frames: u32) -> Option<PathBuf> {
        match self {
            Self::Single(path) => (number == frames).then(|| path.clone()),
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
