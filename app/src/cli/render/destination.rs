//! The files that `render` writes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use entoptic_study::paths;

/// One file, or a file for each frame.
pub enum Destination {
    Single(PathBuf),
    Numbered { before: String, digits: usize, after: String },
}

impl Destination {
    /// `%04d` anywhere in the path stands for the frame's number. So does `%d`, unless it starts a word, as it does in
    /// `50%dim.png`.
    pub fn new(path: &Path) -> Self {
        let text = path.to_str().unwrap_or_default();
        let pattern_at = |(start, _): (usize, &str)| {
            let (width, after) = text[start + 1..].split_once('d')?;
            let digits = match width.strip_prefix('0') {
                Some(digits) => digits.parse::<u8>().ok()?.into(),
                None if width.is_empty() && !after.starts_with(char::is_alphabetic) => 0,
                None => return None,
            };
            Some(Self::Numbered { before: text[..start].to_owned(), digits, after: after.to_owned() })
        };
        text.rmatch_indices('%').find_map(pattern_at).unwrap_or_else(|| Self::Single(path.to_owned()))
    }

    /// Where frame `number` of `frames` goes, if it is written.
    pub fn path(&self, number: u32, frames: u32) -> Option<PathBuf> {
        match self {
            Self::Single(path) => (number == frames).then(|| path.clone()),
            Self::Numbered { before, digits, after } => Some(format!("{before}{number:0digits$}{after}").into()),
        }
    }
}

/// Refuses to write over what is read, and to write one file twice.
pub fn check(read: &[PathBuf], written: impl Iterator<Item = PathBuf>) -> Result<()> {
    let mut taken: HashSet<PathBuf> = read.iter().map(|path| paths::identity(path)).collect();
    for path in written {
        let is_free = taken.insert(paths::identity(&path));
        ensure!(is_free, "{}: this command uses that file already; write to another", path.display());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_pattern_is_replaced() {
        for (typed, seventh) in [
            ("f%04d.png", "f0007.png"),
            ("f%d.png", "f7.png"),
            ("%03dleft.png", "007left.png"),
            ("50%dim.png", "50%dim.png"),
            ("50%dim/f%d_a.png", "50%dim/f7_a.png"),
            ("f%02d at 50%dim.png", "f07 at 50%dim.png"),
            ("my%20design.png", "my%20design.png"),
            ("100%.png", "100%.png"),
        ] {
            assert_eq!(Destination::new(typed.as_ref()).path(7, 7).unwrap(), Path::new(seventh));
        }
    }
}
