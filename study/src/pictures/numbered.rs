//! Files whose names differ by a number, as `raw_frame%04d.exr` stands for them.

use std::path::{Path, PathBuf};

use crate::paths;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    before: String,
    digits: usize,
    after: String,
}

impl Pattern {
    /// `%04d` anywhere in the path stands for the number. So does `%d`, unless it starts a word, as in `50%dim.png`.
    pub fn new(path: &Path) -> Option<Self> {
        let text = path.to_str()?;
        let pattern_at = |(start, _): (usize, &str)| {
            let (width, after) = text[start + 1..].split_once('d')?;
            let digits = match width.strip_prefix('0') {
                Some(digits) => digits.parse::<u8>().ok()?.into(),
                None if width.is_empty() && !after.starts_with(char::is_alphabetic) => 0,
                None => return None,
            };
            Some(Self { before: text[..start].to_owned(), digits, after: after.to_owned() })
        };
        text.rmatch_indices('%').find_map(pattern_at)
    }

    /// The pattern that a path to read stands for. Its number is in the file's name, and no file has that very name.
    pub fn of_files(path: &Path) -> Option<Self> {
        Self::new(path).filter(|pattern| !pattern.after.contains(std::path::is_separator) && !path.exists())
    }

    /// The path of the pattern that a file belongs to, if the file with the next number lies beside it.
    pub fn around(file: &Path) -> Option<PathBuf> {
        let stem = file.file_stem()?.to_str()?;
        let end = stem.rfind(|letter: char| letter.is_ascii_digit())? + 1;
        let before = stem[..end].trim_end_matches(|letter: char| letter.is_ascii_digit());
        let number = &stem[before.len()..end];
        let width = if number.starts_with('0') { format!("0{}", number.len()) } else { String::new() };
        let path = file.with_file_name(format!("{before}%{width}d{}.{}", &stem[end..], file.extension()?.to_str()?));
        let next = Self::of_files(&path)?.path(number.parse::<u32>().ok()?.checked_add(1)?);
        next.exists().then_some(path)
    }

    pub fn path(&self, number: u32) -> PathBuf {
        let Self { before, digits, after } = self;
        format!("{before}{number:0digits$}{after}").into()
    }

    /// The first number and how many files there are. A gap would be a jump in time, so it is refused.
    pub fn range(&self) -> Result<(u32, u32), String> {
        let start = self.before.rsplit(std::path::is_separator).next().unwrap_or_default();
        let number_of = |entry: std::fs::DirEntry| {
            let name = entry.file_name();
            let number = name.to_str()?.strip_prefix(start)?.strip_suffix(&self.after)?.parse().ok()?;
            (self.path(number).file_name()? == name).then_some(number)
        };
        let entries = std::fs::read_dir(paths::folder_of(&self.path(0))).map_err(|error| error.to_string())?;
        let mut numbers: Vec<u32> = entries.flatten().filter_map(number_of).collect();
        numbers.sort_unstable();
        if let Some(pair) = numbers.windows(2).find(|pair| pair[1] != pair[0] + 1) {
            return Err(format!("its frame {} is missing", paths::file_name(&self.path(pair[0] + 1))));
        }
        let none = || format!("there is no such frame, as {} would be", paths::file_name(&self.path(1)));
        Ok((*numbers.first().ok_or_else(none)?, numbers.len() as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_pattern_is_replaced() {
        for (typed, seventh) in [
            ("f%04d.png", Some("f0007.png")),
            ("f%d.png", Some("f7.png")),
            ("%03dleft.png", Some("007left.png")),
            ("50%dim.png", None),
            ("50%dim/f%d_a.png", Some("50%dim/f7_a.png")),
            ("f%02d at 50%dim.png", Some("f07 at 50%dim.png")),
            ("my%20design.png", None),
            ("100%.png", None),
        ] {
            assert_eq!(Pattern::new(typed.as_ref()).map(|pattern| pattern.path(7)), seventh.map(PathBuf::from));
        }
    }

    #[test]
    fn frames_are_found_from_any_one_of_them_and_a_gap_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let touch = |name: &str| std::fs::write(folder.path().join(name), "").unwrap();
        ["v2 0099.exr", "v2 0100.exr", "v2 0101.exr", "v2 0102.png", "v2 102.exr"].into_iter().for_each(touch);
        let path = Pattern::around(&folder.path().join("v2 0100.exr")).unwrap();
        assert_eq!(path, folder.path().join("v2 %04d.exr"));
        assert_eq!(Pattern::of_files(&path).unwrap().range(), Ok((99, 3)));
        touch("v2 0103.exr");
        assert_eq!(Pattern::of_files(&path).unwrap().range().unwrap_err(), "its frame v2 0102.exr is missing");
    }
}
