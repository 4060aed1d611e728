//! What the editor keeps between runs: the recent files, and unsaved work in case of a crash.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;
use entoptic_pictures::atomic;
use serde::{Deserialize, Serialize};

use super::document::Document;

const VERSION: u32 = 1;
const MAX_RECENT: usize = 10;

#[derive(Default, Deserialize, Serialize)]
struct Settings {
    version: u32,
    recent: Vec<PathBuf>,
}

/// Unsaved work as it is kept.
#[derive(Deserialize, Serialize)]
pub struct Work {
    version: u32,
    pub name: String,
    pub path: Option<PathBuf>,
    pub picture: PathBuf,
    pub graph: String,
    /// Where it was found.
    #[serde(skip)]
    file: PathBuf,
}

impl Work {
    pub fn discard(&self) {
        remove_with_lock(&self.file);
    }
}

/// Whatever is left is offered again, so a failure loses nothing.
fn remove_with_lock(file: &Path) {
    let _ = (fs::remove_file(file), fs::remove_file(file.with_extension("lock")));
}

pub struct Storage {
    folder: Option<PathBuf>,
    pub recent: Vec<PathBuf>,
    /// False if the settings are a newer release's, which this one must not write over.
    owns_settings: bool,
    /// This editor's own work file. Its lock tells other editors that it is not abandoned.
    work: Option<(PathBuf, File)>,
    kept_revision: u64,
}

impl Storage {
    pub fn open(folder: Option<PathBuf>) -> Self {
        let text = folder.as_ref().and_then(|folder| fs::read_to_string(folder.join("settings.ron")).ok());
        let settings: Settings = text.and_then(|text| ron::from_str(&text).ok()).unwrap_or_default();
        Self {
            folder,
            recent: settings.recent,
            owns_settings: settings.version <= VERSION,
            work: None,
            kept_revision: 0,
        }
    }

    fn write(&self, name: &Path, value: &impl Serialize) -> Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        // The write reports a folder that cannot be made.
        let _ = fs::create_dir_all(folder);
        Ok(atomic::write(&folder.join(name), ron::ser::to_string_pretty(value, Default::default())?.as_bytes())?)
    }

    pub fn remember(&mut self, path: &Path) {
        let Ok(path) = path.canonicalize() else { return };
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
        if self.owns_settings {
            // A list of recent files is not worth an error message.
            let _ = self.write("settings.ron".as_ref(), &Settings { version: VERSION, recent: self.recent.clone() });
        }
    }

    /// Keeps the document while it differs from its file.
    pub fn keep_safe(&mut self, document: &Document, picture: &Path) -> Result<()> {
        if std::mem::replace(&mut self.kept_revision, document.revision()) == document.revision() {
            return Ok(());
        }
        let Some(folder) = self.folder.as_ref().filter(|_| document.is_changed()) else {
            self.forget_work();
            return Ok(());
        };
        if self.work.is_none() {
            let moment = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
            let file = folder.join(format!("unsaved-{moment}-{}.ron", std::process::id()));
            let lock = fs::create_dir_all(folder).and_then(|()| File::create(file.with_extension("lock")));
            let lock = lock
                .map_err(|error| anyhow::anyhow!("{}: unsaved work cannot be kept there: {error}", folder.display()))?;
            // Where locks do not exist, another editor merely offers this work too.
            let _ = lock.try_lock();
            self.work = Some((file, lock));
        }
        let absolute = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let name = document.name().to_owned();
        let path = document.path().map(absolute);
        let graph = document.graph().to_ron();
        let work = Work { version: VERSION, name, path, picture: absolute(picture), graph, file: PathBuf::new() };
        self.work.iter().try_for_each(|(file, _)| self.write(file, &work))
    }

    pub fn forget_work(&mut self) {
        if let Some((file, lock)) = self.work.take() {
            drop(lock);
            remove_with_lock(&file);
        }
    }

    /// The latest work of an editor that is no longer running.
    pub fn abandoned_work(&self) -> Option<Work> {
        let mut files: Vec<PathBuf> =
            fs::read_dir(self.folder.as_ref()?).ok()?.flatten().map(|entry| entry.path()).collect();
        files.retain(|file| file.extension().is_some_and(|ending| ending == "ron"));
        files.sort();
        files.into_iter().rev().find_map(|file| {
            let is_in_use = File::open(file.with_extension("lock"))
                .is_ok_and(|lock| matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)));
            let work: Work = ron::from_str(&fs::read_to_string(&file).ok()?).ok()?;
            (!is_in_use && work.version <= VERSION).then_some(Work { file, ..work })
        })
    }
}
