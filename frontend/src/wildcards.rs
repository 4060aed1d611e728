//! Expands `*` and `?`, which cmd and PowerShell leave to the program.
//!
//! The usual way is to expand the unquoted words of the command line. But a folder with a space in its name has to be
//! quoted, and PowerShell quotes as it likes. No file on Windows has these two signs in its name, so any path with one
//! is taken as a pattern. Square brackets are common in names there, and stand for themselves.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use entoptic_pictures::FileError;

/// The files that a pattern matches, in the order of their names. Any other path stands for itself.
pub fn all(path: &Path) -> Result<Vec<PathBuf>, FileError> {
    let Some(pattern) = pattern_in(path) else { return Ok(vec![path.to_owned()]) };
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        // A Mac leaves a hidden `._room.hdr` beside each picture on a shared drive.
        require_literal_leading_dot: true,
    };
    let matches = glob::glob_with(&pattern, options).map_err(|error| FileError::new(path, error.msg))?;
    let mut files =
        matches.collect::<Result<Vec<_>, _>>().map_err(|error| FileError::new(error.path(), error.error()))?;
    files.retain(|file| !file.is_dir());
    if files.is_empty() { Err(FileError::new(path, "no file matches")) } else { Ok(files) }
}

/// Parses an argument that takes one file.
pub fn one() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match &all(&path)?[..] {
        [only] => Ok(only.clone()),
        files => Err(FileError::new(&path, format!("{} files match, and one is wanted", files.len()))),
    })
}

fn pattern_in(path: &Path) -> Option<String> {
    /// Windows' prefix for long paths.
    const VERBATIM: &str = r"\\?\";
    let text = path.to_str()?;
    let has_wildcard = text.trim_start_matches(VERBATIM).contains(['*', '?']);
    // As in cmd, two stars mean no more than one.
    let mut characters: Vec<char> = text.chars().collect();
    characters.dedup_by(|a, b| *a == '*' && *b == '*');
    (has_wildcard && !path.exists()).then(|| String::from_iter(characters).replace('[', "[[]"))
}
