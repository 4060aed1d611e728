//! The errors of reading and writing pictures.

use std::path::{Path, PathBuf};

/// What went wrong with which file.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {cause}", path.display())]
#[non_exhaustive]
pub struct FileError {
    /// The file.
    pub path: PathBuf,
    /// The cause, in words.
    pub cause: String,
}

impl FileError {
    #[doc(hidden)]
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        let cause = cause.to_string();
        // The system's error number means nothing to a designer.
        Self { path: path.to_owned(), cause: cause.split(" (os error ").next().unwrap_or_default().to_owned() }
    }
}

/// Why some bytes are no picture.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct DecodeError {
    /// The cause, in words.
    pub cause: String,
}
