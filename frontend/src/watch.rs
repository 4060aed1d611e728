//! Notices when files change, by asking.
//!
//! The system's notifications do not come from network drives, where renders often lie, and do not tell when a
//! renderer has finished writing.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Each file's time and length, if it is there.
type Stamps = Vec<Option<(SystemTime, u64)>>;

pub struct Watch {
    paths: Vec<PathBuf>,
    /// When a change was last reported.
    reported: Stamps,
    /// When they were last asked.
    latest: Stamps,
}

fn stamps(paths: &[PathBuf]) -> Stamps {
    let stamp = |path: &PathBuf| {
        let file = std::fs::metadata(path).ok()?;
        Some((file.modified().ok()?, file.len()))
    };
    paths.iter().map(stamp).collect()
}

impl Watch {
    /// Make it before the files are read, so that no change is missed.
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Self {
        let paths: Vec<PathBuf> = paths.into_iter().map(Path::to_owned).collect();
        let latest = stamps(&paths);
        Self { paths, reported: latest.clone(), latest }
    }

    /// Says at once that a file has changed, which suits files that are replaced whole.
    pub fn has_changed(&mut self) -> bool {
        self.latest = stamps(&self.paths);
        self.report()
    }

    /// For files that are written bit by bit: whether they have changed, and then not between two calls.
    pub fn has_changed_and_rested(&mut self) -> bool {
        let before = std::mem::replace(&mut self.latest, stamps(&self.paths));
        let is_at_rest = before == self.latest && self.latest.iter().all(Option::is_some);
        is_at_rest && self.report()
    }

    fn report(&mut self) -> bool {
        let is_new = self.reported != self.latest;
        self.reported.clone_from(&self.latest);
        is_new
    }
}
