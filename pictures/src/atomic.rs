//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::Write as _;
use std::path::{Path, PathBuf};

use crate::FileError;

/// A file that is written beside its place, and removed again unless it is committed.
#[must_use]
pub struct Staged {
    temporary: Option<PathBuf>,
    destination: PathBuf,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self, FileError> {
        let failed = |error: std::io::Error| FileError::new(path, format!("cannot be written: {error}"));
        // Through a link, it is the file linked to that is replaced.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&destination).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe cannot be replaced, and a folder is refused by the write.
            return fs::write(&destination, bytes).map(|()| Self { temporary: None, destination }).map_err(failed);
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(FileError::new(path, "cannot be written: it is read-only"));
        }
        let mut name = destination.file_name().ok_or_else(|| FileError::new(path, "is not a file's name"))?.to_owned();
        name.push(format!(".{}.part", std::process::id()));
        let temporary = destination.with_file_name(name);
        let mut file = File::create(&temporary).map_err(failed)?;
        let staged = Self { temporary: Some(temporary), destination };
        // A full disk may show itself only when the data is flushed.
        file.write_all(bytes).and_then(|()| file.sync_data()).map_err(failed)?;
        existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions())).map_err(failed)?;
        Ok(staged)
    }

    pub fn commit(mut self) -> Result<(), FileError> {
        if let Some(temporary) = &self.temporary {
            fs::rename(temporary, &self.destination)
                .map_err(|error| FileError::new(&self.destination, format!("cannot be written: {error}")))?;
        }
        self.temporary = None;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(temporary) = &self.temporary {
            // The error that led here is the one to report.
            let _ = fs::remove_file(temporary);
        }
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    Staged::new(path, bytes)?.commit()
}
