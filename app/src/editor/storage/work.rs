//! The file of unsaved work, in each version that a release has written.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use entoptic_nodes::Graph;
use entoptic_pictures::FileError;
use entoptic_study::graphs::kernels;
use entoptic_study::pictures::PictureSource;
use entoptic_study::{NamedGraph, Study, file, paths};
use serde::{Deserialize, Serialize};

use crate::editor::document::{Document, Snapshot};

/// A graph, and the picture that it was looked at on.
#[derive(Deserialize)]
struct Version1 {
    version: u32,
    name: String,
    path: Option<PathBuf>,
    picture: PathBuf,
    graph: String,
}

/// A whole study.
#[derive(Deserialize, Serialize)]
pub struct Version2 {
    version: u32,
    name: String,
    path: Option<PathBuf>,
    graph_path: Option<PathBuf>,
    /// The text of a study file, with absolute paths.
    study: String,
}

enum Contents {
    Version1(Version1),
    Version2(Version2),
}

/// What an editor has left behind.
pub struct UnsavedWork {
    contents: Contents,
    file: PathBuf,
}

pub fn contents(document: &Document) -> Result<Version2> {
    Ok(Version2 {
        version: 2,
        name: document.name(),
        path: document.path().map(Path::to_owned),
        graph_path: document.graph_path().map(Path::to_owned),
        study: file::to_text(document.study(), None).map_err(|cause| anyhow!(cause))?,
    })
}

pub fn lock_of(file: &Path) -> PathBuf {
    file.with_extension("lock")
}

/// Whatever is left is offered again, so a failure loses nothing.
pub fn remove(file: &Path) {
    let _ = fs::remove_file(file);
    let _ = fs::remove_file(lock_of(file));
}

impl UnsavedWork {
    /// `None` while its editor runs, and for a file that is not work of a version that is known.
    pub fn abandoned_in(file: PathBuf) -> Option<Self> {
        let lock = File::open(lock_of(&file));
        if lock.is_ok_and(|lock| matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock))) {
            return None;
        }
        let text = fs::read_to_string(&file).ok()?;
        let first = ron::from_str(&text).ok().filter(|work: &Version1| work.version == 1).map(Contents::Version1);
        let second = ron::from_str(&text).ok().filter(|work: &Version2| work.version == 2).map(Contents::Version2);
        Some(Self { contents: first.or(second)?, file })
    }

    pub fn name(&self) -> &str {
        let (Contents::Version1(Version1 { name, .. }) | Contents::Version2(Version2 { name, .. })) = &self.contents;
        name
    }

    /// Gives the work, and the kernels that could not be read.
    pub fn recover(&self) -> Result<(Snapshot, Vec<FileError>), FileError> {
        match &self.contents {
            Contents::Version1(work) => {
                let mut graph = Graph::from_ron(&work.graph).map_err(|error| FileError::new(&self.file, error))?;
                kernels::resolve(&mut graph, &work.path.as_deref().map(paths::folder_of).unwrap_or_default());
                let unread = kernels::attach(&mut graph);
                let graph = NamedGraph { name: work.name.clone(), graph: graph.into() };
                let study = Study { graph, ..Study::of_picture(PictureSource::new(&work.picture)) };
                Ok((Snapshot::recovered(study, None, self.unless_newer(&work.path)), unread))
            }
            Contents::Version2(work) => {
                let opened = file::from_bytes(work.study.as_bytes(), &paths::folder_of(&self.file));
                let file::Opened { study, unread } = opened.map_err(|cause| FileError::new(&self.file, cause))?;
                Ok((
                    Snapshot::recovered(study, self.unless_newer(&work.path), self.unless_newer(&work.graph_path)),
                    unread,
                ))
            }
        }
    }

    /// A file that was saved after this work is not its file any longer, and Save must ask before it replaces it.
    fn unless_newer(&self, path: &Option<PathBuf>) -> Option<PathBuf> {
        let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        path.clone().filter(|path| modified(path) <= modified(&self.file))
    }

    pub fn discard(&self) {
        remove(&self.file);
    }
}
