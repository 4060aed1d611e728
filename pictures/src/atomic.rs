//! Writes a file whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::FileError;

/// Every staged file of this process, for [`abandon_all`].
static STAGED_PATHS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn staged_paths() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    STAGED_PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is written beside its place, and removed again unless it is committed.
#[must_use]
pub struct Staged {
    /// `None` for a device or a pipe, which is written at once.
    temporary: Option<TempPath>,
    destination: PathBuf,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self, FileError> {
        let failed = |error: io::Error| unwritable(path, error);
        // Through a link, it is the file linked to that is replaced.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&destination).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe cannot be replaced, and a folder is refused by the write.
            fs::write(&destination, bytes).map_err(failed)?;
            return Ok(Self { temporary: None, destination });
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(unwritable(path, "it is read-only"));
        }
        if destination.file_name().is_none() {
            return Err(FileError::new(path, "is not a file's name"));
        }
        let (mut file, temporary) = create_beside(&destination).map_err(failed)?;
        let staged = Self { temporary: Some(temporary), destination };
        file.write_all(bytes).map_err(failed)?;
        // A full disk may show itself only when the data is flushed.
        flush(&file).map_err(failed)?;
        if let Some(existing) = existing {
            unless_unsupported(file.set_permissions(existing.permissions())).map_err(failed)?;
        }
        Ok(staged)
    }

    /// Where another program may write the file's contents. `None` for a device or a pipe.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.temporary.as_deref()
    }

    pub fn commit(mut self) -> Result<(), FileError> {
        let Some(temporary) = self.temporary.take() else { return Ok(()) };
        let mut staged = staged_paths();
        staged.remove(&*temporary);
        temporary.persist(&self.destination).map_err(|failure| unwritable(&self.destination, failure.error))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(temporary) = self.temporary.take() {
            let mut staged = staged_paths();
            staged.remove(&*temporary);
            drop(temporary);
        }
    }
}

fn flush(file: &File) -> io::Result<()> {
    match file.sync_data() {
        // On a Mac that asks the drive itself to empty its cache, which a network share cannot. A plain `fsync` works.
        #[cfg(unix)]
        Err(error) if is_unsupported(&error) => unless_unsupported(rustix::fs::fsync(file).map_err(io::Error::from)),
        flushed => unless_unsupported(flushed),
    }
}

/// What a file system cannot do at all is no reason to lose the file.
fn unless_unsupported(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = [rustix::io::Errno::NOTSUP, rustix::io::Errno::NOTTY].map(rustix::io::Errno::raw_os_error);
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> FileError {
    FileError::new(path, format!("cannot be written: {cause}"))
}

fn create_beside(destination: &Path) -> io::Result<(File, TempPath)> {
    let folder = destination.parent().unwrap_or(Path::new(""));
    let mut staged = staged_paths();
    // `File::create_new` gives the permissions of any new file, where a temporary file's would be private.
    let created =
        tempfile::Builder::new().prefix("entoptic-").suffix(".part").make_in(folder, |path| File::create_new(path))?;
    staged.insert(created.path().to_owned());
    Ok(created.into_parts())
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    Staged::new(path, bytes)?.commit()
}

/// Removes every staged file and ends the process, without letting another be staged in between.
pub fn abandon_all(exit_code: i32) -> ! {
    let staged = staged_paths();
    for path in staged.iter() {
        // Nothing more can be done for one that will not go.
        let _ = fs::remove_file(path);
    }
    std::process::exit(exit_code)
}
