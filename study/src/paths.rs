//! Paths as a file stores them, and as a program holds them.
//!
//! In memory a path is absolute, so it means the same wherever its study or graph is saved next. In a file it is
//! relative and has forward slashes, so a project's folder can be moved, to another system too.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use entoptic_pictures::SAMPLES;

const CAMERA_PREFIX: &str = "camera:";

/// Endings that say what a file is. Any other, as in `design 1.5`, is a part of its name.
pub const KNOWN_ENDINGS: [&str; 18] = [
    "entoptic", "ron", "png", "jpg", "jpeg", "exr", "hdr", "pic", "hsr", "pf", "pfm", "tif", "tiff", "csv", "html",
    "htm", "pdf", "json",
];

/// The path that stands for a camera wherever a picture is named.
pub fn of_camera(device: &str) -> PathBuf {
    format!("{CAMERA_PREFIX}{device}").into()
}

pub fn camera_device(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(CAMERA_PREFIX)
}

pub fn is_sample(path: &Path) -> bool {
    SAMPLES.iter().any(|sample| path == Path::new(sample))
}

/// A sample or a camera, which is in no folder.
pub fn is_no_file(path: &Path) -> bool {
    is_sample(path) || camera_device(path).is_some()
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

pub fn has_any_ending(path: &Path, endings: &[&str]) -> bool {
    endings.iter().any(|ending| has_ending(path, ending))
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn folder_of(path: &Path) -> PathBuf {
    absolute(path).parent().map(Path::to_owned).unwrap_or_default()
}

/// The files' names, each with the folder in which their paths part if the names are the same.
pub fn distinct_names(paths: [&Path; 2]) -> [String; 2] {
    let [first, second] = paths.map(|path| path.components().rev());
    let shared = first.zip(second).take_while(|(a, b)| a == b).count();
    paths.map(|path| match path.components().rev().nth(shared) {
        Some(folder) if shared == 1 => format!("{}/{}", folder.as_os_str().display(), file_name(path)),
        Some(folder) if shared > 1 && paths[0] != paths[1] => {
            format!("{}/…/{}", folder.as_os_str().display(), file_name(path))
        }
        _ => file_name(path),
    })
}

/// The same for every way of naming one file, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| absolute(path))
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    identity(a) == identity(b)
}

/// Links keep their names, unless `..` leads out of one.
pub fn absolute(path: &Path) -> PathBuf {
    if is_no_file(path) {
        return path.to_owned();
    }
    let mut plain = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned()).components() {
        if part != Component::ParentDir {
            plain.push(part);
            continue;
        }
        if plain.is_symlink() {
            plain = plain.canonicalize().unwrap_or(plain);
        }
        plain.pop();
    }
    plain
}

/// The file that `stored` means to a file in `folder`.
pub fn resolved(folder: &Path, stored: &str) -> PathBuf {
    if is_no_file(stored.as_ref()) {
        return stored.into();
    }
    let literal = folder.join(stored);
    // A path that was typed on Windows opens everywhere.
    absolute(&if literal.exists() { literal } else { folder.join(stored.replace('\\', "/")) })
}

/// How a file in `folder` names `path`. It is absolute without a folder, or on another drive. `None` unless it is text.
pub fn stored(folder: Option<&Path>, path: &Path) -> Option<String> {
    let path = absolute(path);
    if is_no_file(&path) {
        return path.to_str().map(str::to_owned);
    }
    let relative = folder.and_then(|folder| {
        let by_name =
            difference(&absolute(folder), &path).filter(|relative| is_same_file(&folder.join(relative), &path));
        by_name.or_else(|| difference(&identity(folder), &identity(&path)))
    });
    Some(relative.unwrap_or(path).to_str()?.replace(MAIN_SEPARATOR, "/"))
}

fn difference(folder: &Path, path: &Path) -> Option<PathBuf> {
    let is_on_one_drive = folder.components().next() == path.components().next();
    pathdiff::diff_paths(path, folder).filter(|_| is_on_one_drive)
}

/// The file in `folder` for a `thing` that the user has named. The name has to do for a file on any system.
pub fn named_file(folder: &Path, thing: &str, name: &str, ending: &str) -> anyhow::Result<PathBuf> {
    const MOST_CHARACTERS: usize = 80;
    let is_allowed = |character: char| !character.is_control() && !r#"<>:"/\|?*"#.contains(character);
    let is_usable = (1..=MOST_CHARACTERS).contains(&name.trim().chars().count()) && name.chars().all(is_allowed);
    anyhow::ensure!(
        is_usable,
        r#"a {thing}'s name has 1 to {MOST_CHARACTERS} characters, and none of < > : " / \ | ? *"#
    );
    Ok(folder.join(format!("{}.{ending}", name.trim())))
}

/// The files in `folder` with that ending, each with its name without it. A folder that cannot be read has none.
pub fn files_in(folder: &Path, ending: &str) -> Vec<(String, PathBuf)> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let own = paths.filter(|path| has_ending(path, ending));
    own.filter_map(|path| Some((path.file_stem()?.to_str()?.to_owned(), path))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_beside_or_above_its_file_is_relative_and_comes_back() {
        let project = absolute("project".as_ref());
        let folder = project.join("studies");
        for (path, text) in [("studies/a.hdr", "a.hdr"), ("renders/Büro 2.hdr", "../renders/Büro 2.hdr")] {
            assert_eq!(stored(Some(&folder), &project.join(path)).unwrap(), text);
            assert_eq!(resolved(&folder, text), project.join(path));
            assert_eq!(resolved(&folder, &text.replace('/', "\\")), project.join(path));
        }
        assert_eq!(resolved(&folder, &stored(Some(&folder), SAMPLES[1].as_ref()).unwrap()), Path::new(SAMPLES[1]));
    }

    #[test]
    #[cfg(unix)]
    fn a_file_saved_through_a_link_finds_its_picture() {
        let root = tempfile::tempdir().unwrap();
        let path = |name: &str| root.path().join(name);
        std::fs::create_dir_all(path("deep/down")).unwrap();
        std::fs::write(path("a.hdr"), "").unwrap();
        std::os::unix::fs::symlink(path("deep/down"), path("link")).unwrap();
        let text = stored(Some(&path("link")), &path("a.hdr")).unwrap();
        assert_eq!(text, "../../a.hdr");
        assert!(is_same_file(&resolved(&path("link"), &text), &path("a.hdr")));
    }

    #[test]
    fn files_of_one_name_are_told_apart_by_their_folders() {
        let names = |a: &str, b: &str| distinct_names([a.as_ref(), b.as_ref()]);
        assert_eq!(names("/p/a.hdr", "/q/b.hdr"), ["a.hdr", "b.hdr"]);
        assert_eq!(names("/p/old/a.hdr", "/p/new/a.hdr"), ["old/a.hdr", "new/a.hdr"]);
        assert_eq!(names("/old/out/a.hdr", "/new/out/a.hdr"), ["old/…/a.hdr", "new/…/a.hdr"]);
        assert_eq!(names("/p/a.hdr", "/p/a.hdr"), ["a.hdr", "a.hdr"]);
    }
}
