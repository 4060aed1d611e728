//! What the editor keeps between runs: the recent files, the window's layout, the firm of its reports, and unsaved work in case of a crash.

mod versions;
mod work;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result};
use entoptic_pictures::atomic;
use entoptic_study::{Firm, paths};
use serde::{Deserialize, Serialize};
use versions::KnownVersions;
pub use work::UnsavedWork;

use super::document::Document;
use super::group_folder::GroupFolder;
use super::window_layout::WindowLayout;
use crate::cameras::Cameras;

const SETTINGS_FILE: &str = "settings.ron";
const SETTINGS_VERSION: u32 = 1;
const MAX_RECENT: usize = 10;
/// Work that changes in every frame, as during Play, is kept this often.
const RESTLESS_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default, Deserialize, Serialize)]
struct Settings {
    version: u32,
    recent: Vec<PathBuf>,
    #[serde(default, rename = "arrangement")]
    window_layout: WindowLayout,
    #[serde(default)]
    firm: Firm,
}

pub struct Storage {
    pub versions: KnownVersions,
    folder: Option<PathBuf>,
    recent: Vec<PathBuf>,
    window_layout: WindowLayout,
    firm: Firm,
    /// False if the settings are a newer release's, which this one must not write over.
    owns_settings: bool,
    work: Option<OwnWork>,
    kept_revision: u64,
    kept_at: Instant,
}

struct OwnWork {
    file: PathBuf,
    /// Tells other editors that the work is not abandoned.
    lock: File,
}

impl OwnWork {
    fn new(folder: &Path) -> Result<Self> {
        let moment = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let file = folder.join(format!("unsaved-{moment}-{}.ron", std::process::id()));
        let lock = fs::create_dir_all(folder).and_then(|()| File::create(work::lock_of(&file)));
        let lock = lock.with_context(|| format!("{}: unsaved work cannot be kept there", folder.display()))?;
        // Where locks do not exist, another editor merely offers this work too.
        let _ = lock.try_lock();
        Ok(Self { file, lock })
    }
}

fn write(path: &Path, value: &impl Serialize) -> Result<()> {
    Ok(atomic::write(path, ron::ser::to_string_pretty(value, Default::default())?.as_bytes())?)
}

impl Storage {
    pub fn cameras(&self) -> Option<Cameras> {
        self.folder.as_deref().map(Cameras::in_state_folder)
    }

    pub fn group_folder(&self) -> Option<GroupFolder> {
        self.folder.as_deref().map(GroupFolder::in_state_folder)
    }

    pub fn open(folder: Option<PathBuf>) -> Self {
        let text = folder.as_ref().and_then(|folder| fs::read_to_string(folder.join(SETTINGS_FILE)).ok());
        let settings: Settings = text.and_then(|text| ron::from_str(&text).ok()).unwrap_or_default();
        Self {
            versions: KnownVersions::default(),
            folder,
            recent: settings.recent,
            window_layout: settings.window_layout,
            firm: settings.firm,
            owns_settings: settings.version <= SETTINGS_VERSION,
            work: None,
            kept_revision: 0,
            kept_at: Instant::now(),
        }
    }

    pub fn recent(&self) -> &[PathBuf] {
        &self.recent
    }

    pub fn remember(&mut self, path: &Path) {
        if !path.exists() {
            return;
        }
        self.recent.retain(|known| !paths::is_same_file(known, path));
        // On Windows, the canonical path would hide a drive's letter behind its server's name.
        self.recent.insert(0, paths::absolute(path));
        self.recent.truncate(MAX_RECENT);
        self.write_settings();
    }

    pub fn window_layout(&self) -> &WindowLayout {
        &self.window_layout
    }

    pub fn remember_window_layout(&mut self, window_layout: &WindowLayout) {
        self.window_layout = window_layout.clone();
        self.write_settings();
    }

    /// That of the last report.
    pub fn firm(&self) -> &Firm {
        &self.firm
    }

    pub fn remember_firm(&mut self, firm: &Firm) {
        self.firm = firm.clone();
        self.write_settings();
    }

    fn write_settings(&self) {
        if let Some(folder) = self.folder.as_ref().filter(|_| self.owns_settings) {
            let settings = Settings {
                version: SETTINGS_VERSION,
                recent: self.recent.clone(),
                window_layout: self.window_layout.clone(),
                firm: self.firm.clone(),
            };
            // Settings that cannot be kept are not worth an error message.
            let _ = fs::create_dir_all(folder);
            let _ = write(&folder.join(SETTINGS_FILE), &settings);
        }
    }

    /// Keeps the document while it differs from its file. If that is put off, it gives for how long.
    pub fn keep_safe(&mut self, document: &Document, is_restless: bool) -> Result<Option<Duration>> {
        if self.kept_revision == document.revision() {
            return Ok(None);
        }
        if let Some(wait) = RESTLESS_INTERVAL.checked_sub(self.kept_at.elapsed()).filter(|_| is_restless) {
            return Ok(Some(wait));
        }
        self.kept_revision = document.revision();
        self.kept_at = Instant::now();
        if self.folder.is_some() && document.is_changed() {
            self.keep(document)?;
        } else {
            self.forget_work();
        }
        Ok(None)
    }

    /// Keeps the document, changed or not, for another editor to take up. Gives the file.
    pub fn hand_over(&mut self, document: &Document) -> Result<PathBuf> {
        let file = self.keep(document)?;
        self.work = None;
        Ok(file)
    }

    fn keep(&mut self, document: &Document) -> Result<PathBuf> {
        let folder = self.folder.as_ref().context("there is no folder for unsaved work")?;
        let own = self.work.take().map_or_else(|| OwnWork::new(folder), Ok)?;
        let file = &self.work.insert(own).file;
        work::contents(document).and_then(|contents| write(file, &contents)).context("unsaved work cannot be kept")?;
        Ok(file.clone())
    }

    pub fn forget_work(&mut self) {
        if let Some(OwnWork { file, lock }) = self.work.take() {
            drop(lock);
            work::remove(&file);
        }
    }

    /// The latest work of an editor that is no longer running.
    pub fn abandoned_work(&self) -> Option<UnsavedWork> {
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?;
        let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        files.retain(|file| file.extension().is_some_and(|ending| ending == "ron"));
        files.sort();
        files.into_iter().rev().find_map(UnsavedWork::abandoned_in)
    }
}
