//! What a client reads for an option that the designer has not named.

use std::path::{Path, PathBuf};

use entoptic_science::text::capitalised;

use super::case::numbered_if_equal;
use super::sorting::words_of;
use crate::{LightingOption, Study, paths};

impl Study {
    /// Each option's own name, or else the words that the names of its files share, with its dimmers.
    pub fn plain_option_names(&self) -> Vec<String> {
        let files: Vec<Vec<PathBuf>> = self.options.iter().map(files_of).collect();
        let all: Vec<&Path> = files.iter().flatten().map(PathBuf::as_path).collect();
        let mut words = words_of(&all).into_iter();
        let mut names = Vec::new();
        for (index, (option, files)) in self.options.iter().zip(&files).enumerate() {
            let shared = shared_words(words.by_ref().take(files.len()).collect());
            let original =
                self.options.iter().find(|other| !other.name.is_empty() && other.pictures == option.pictures);
            let stem = match original {
                Some(original) => original.name.clone(),
                None if shared.is_empty() => format!("Option {}", index + 1),
                None => capitalised(&shared.join(" ")),
            };
            names.push(if option.name.is_empty() { self.with_dimmers(stem, index) } else { option.name.clone() });
        }
        numbered_if_equal(names)
    }

    fn with_dimmers(&self, name: String, option: usize) -> String {
        let own = self.case_ids().into_iter().find(|id| id.option == option);
        match own.and_then(|id| self.picture(id)?.dimmers_in_words()) {
            Some(levels) => format!("{name}, {levels}"),
            None => name,
        }
    }
}

fn files_of(option: &LightingOption) -> Vec<PathBuf> {
    let file = |path: &Path| match paths::is_sample(path) {
        true => path.to_string_lossy().replace("sample:", "").into(),
        false => paths::absolute(path),
    };
    option.pictures.iter().flatten().map(|picture| file(&picture.path)).collect()
}

fn shared_words(names: Vec<Vec<String>>) -> Vec<String> {
    let mut shared = names.first().cloned().unwrap_or_default();
    shared.retain(|word| names.iter().all(|name| name.contains(word)));
    shared
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pictures::PictureSource;

    #[test]
    fn no_name_is_a_files() {
        for (options, expected) in [
            ("cove_up.exr spots.hdr", "Cove up/Spots"),
            ("cove_up_door.exr+cove_up_hall.exr spots_door.exr+spots_hall.exr", "Cove up/Spots"),
            ("old/room.exr new/room.exr", "Old room/New room"),
            ("a.exr a.hdr", "A (1)/A (2)"),
            ("door.exr+hall.exr", "Option 1"),
        ] {
            let option = |files: &str| LightingOption {
                pictures: files.split('+').map(|name| Some(PictureSource::new(name))).collect(),
                ..LightingOption::of_picture(PictureSource::new(""))
            };
            let study = Study { options: options.split(' ').map(option).collect(), ..Study::default() };
            assert_eq!(study.plain_option_names().join("/"), expected);
        }
    }
}
