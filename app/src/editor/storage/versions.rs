//! Notices that a study or a graph has been saved by another program or another window.

use std::collections::HashMap;
use std::hash::{BuildHasher as _, RandomState};
use std::path::{Path, PathBuf};

use entoptic_study::paths;

/// A hash of each file as this editor last read or wrote it. A date would not do: a shared drive rounds it, and a
/// folder that is synchronised changes it for nothing.
#[derive(Default)]
pub struct KnownVersions {
    hasher: RandomState,
    hashes: HashMap<PathBuf, u64>,
}

impl KnownVersions {
    fn hash_of(&self, path: &Path) -> Option<u64> {
        std::fs::read(path).ok().map(|bytes| self.hasher.hash_one(bytes))
    }

    pub fn note(&mut self, path: &Path) {
        if let Some(hash) = self.hash_of(path) {
            self.hashes.insert(paths::absolute(path), hash);
        }
    }

    /// A file that is gone has nothing to lose, and does not count as changed.
    pub fn has_changed(&self, path: &Path) -> bool {
        self.hashes.get(&paths::absolute(path)).zip(self.hash_of(path)).is_some_and(|(then, now)| *then != now)
    }
}
