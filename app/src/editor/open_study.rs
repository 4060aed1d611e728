//! The file of the study that is open. Other programs can tell that it is, and the editor notices when they write it.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher as _, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use entoptic_frontend::watch::Watch;
use entoptic_frontend::worker::Wake;
use entoptic_study::paths;

const LOCKS_FOLDER: &str = "open";
const POLL_INTERVAL: Duration = Duration::from_millis(250);

pub struct OpenStudy {
    state_folder: Option<PathBuf>,
    wake: Wake,
    watched: Option<WatchedStudy>,
}

/// A thread asks for the file, since a network drive may be slow to answer.
struct WatchedStudy {
    path: PathBuf,
    changes: mpsc::Receiver<()>,
    /// The thread ends when this is dropped.
    _keep_alive: mpsc::Sender<()>,
}

impl OpenStudy {
    pub fn new(state_folder: Option<PathBuf>, wake: Wake) -> Self {
        Self { state_folder, wake, watched: None }
    }

    /// Call it every frame with the study's file. Says whether that has been written since the last call.
    pub fn has_been_written(&mut self, path: Option<&Path>) -> bool {
        if self.watched.as_ref().map(|watched| watched.path.as_path()) != path {
            self.watched = path.map(|path| self.watch(path));
        }
        self.watched.as_ref().is_some_and(|watched| watched.changes.try_iter().count() > 0)
    }

    fn watch(&self, path: &Path) -> WatchedStudy {
        let (keep_alive, alive) = mpsc::channel();
        let (tell, changes) = mpsc::channel();
        let (study, state_folder, wake) = (path.to_owned(), self.state_folder.clone(), self.wake.clone());
        let mut watch = Watch::new([path]);
        std::thread::spawn(move || {
            // Without the lock, the worst that happens is a second window.
            let _lock = state_folder.and_then(|folder| shared_lock(&study, &folder).ok());
            while alive.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if watch.has_changed_and_rested() && tell.send(()).is_ok() {
                    wake();
                }
            }
        });
        WatchedStudy { path: path.to_owned(), changes, _keep_alive: keep_alive }
    }
}

/// The lock lies on a file of its own, since on Windows it would keep others from writing the study.
fn lock_path(study: &Path, state_folder: &Path) -> PathBuf {
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(paths::identity(study));
    state_folder.join(LOCKS_FOLDER).join(format!("{hash:016x}"))
}

fn shared_lock(study: &Path, state_folder: &Path) -> std::io::Result<File> {
    fs::create_dir_all(state_folder.join(LOCKS_FOLDER))?;
    let file = File::options().read(true).append(true).create(true).open(lock_path(study, state_folder))?;
    file.lock_shared()?;
    Ok(file)
}

/// Whether an editor of this user has the study open.
pub fn is_open(study: &Path, state_folder: &Path) -> bool {
    File::open(lock_path(study, state_folder))
        .is_ok_and(|file| matches!(file.try_lock(), Err(TryLockError::WouldBlock)))
}
