//! Opens and saves a study. `docs/studies.md` gives the format.

mod format;
mod picture;
mod ranges;
mod region;

use std::path::Path;

use entoptic_nodes::graph::{MAX_FILE_BYTES, syntax_error};
use entoptic_pictures::{FileError, ReadOptions, atomic};
use entoptic_science::text;
use format::StudyFile;
use ron::extensions::Extensions;
use serde::Deserialize;

use crate::graphs::read_start;
use crate::pictures::PictureSource;
use crate::{Study, paths};

pub const ENDING: &str = "entoptic";
/// The version that this release writes, and the newest that it reads.
const VERSION: u32 = 1;
/// Room for two graphs with their pictures, and a little for the rest.
const MAX_BYTES: usize = 2 * MAX_FILE_BYTES + (8 << 20);
/// A graph in a comparison nests nine deep; RON counts about two levels for each.
const MAX_RECURSION: usize = 48;

/// A study, whose pictures are not yet read.
pub struct Opened {
    pub study: Study,
    /// The kernels and apertures that could not be read. The study opens without them.
    pub unread: Vec<FileError>,
}

/// Read alone, so that a newer file is refused as such whatever else it holds.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).with_recursion_limit(MAX_RECURSION)
}

pub fn is_study(path: &Path) -> bool {
    paths::has_ending(path, ENDING)
}

pub fn open(path: &Path) -> Result<Opened, FileError> {
    let bytes = read_start(path, MAX_BYTES + 1)?;
    from_bytes(&bytes, &paths::folder_of(path)).map_err(|cause| FileError::new(path, cause))
}

/// The study in a file, or the usual one of a picture. `options` correct each of its pictures.
pub fn open_or_begin(path: &Path, options: &ReadOptions) -> Result<Study, FileError> {
    let mut study = if is_study(path) {
        open(path)?.study
    } else {
        Study::of(crate::Side { picture: PictureSource::new(path), graph: Default::default() })
    };
    study.pictures_mut().into_iter().for_each(|picture| picture.correct(options));
    Ok(study)
}

/// Its paths are relative to `folder`.
pub fn from_bytes(bytes: &[u8], folder: &Path) -> Result<Opened, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("a study may be at most {} MiB", MAX_BYTES >> 20));
    }
    if entoptic_pictures::is_picture(bytes) {
        return Err("it is a picture, where a study is expected".to_owned());
    }
    let ron = text::decode(bytes)?;
    let file = options().from_str::<StudyFile<'_>>(&ron);
    let version = match &file {
        Ok(file) => Some(file.version),
        Err(_) => options().from_str::<Versioned>(&ron).ok().map(|file| file.version),
    };
    if let Some(version) = version.filter(|version| !(1..=VERSION).contains(version)) {
        let advice =
            if version == 0 { "versions start at 1" } else { "it is from a newer Entoptic; update to open it" };
        return Err(format!(
            "this study has format version {version}, and this release reads up to {VERSION}: {advice}"
        ));
    }
    let opened = file.map_err(|error| explained(&ron, &error))?.into_study(&ron, folder)?;
    ranges::check(&opened.study)?;
    Ok(opened)
}

fn explained(ron: &str, error: &ron::error::SpannedError) -> String {
    let start = error.span.start;
    let cause = match &error.code {
        ron::Error::NoSuchStructField { found, .. }
            if found == "nodes" && entoptic_nodes::Graph::from_ron(ron).is_ok() =>
        {
            return "it is a graph, where a study is expected; give it the ending .ron".to_owned();
        }
        ron::Error::ExpectedNamedStructLike(_) | ron::Error::ExpectedDifferentStructName { .. } => {
            "expected `(`; a study starts with `(version: 1, picture: (path:`".to_owned()
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            format!("there is no choice `{found}`; {}", text::suggest(found, expected.iter().copied()))
        }
        _ => return syntax_error(ron, error).to_string(),
    };
    format!("line {}, column {}: {cause}", start.line, start.col)
}

/// The text of a file in `folder`. Without a folder, its paths are absolute.
pub fn to_text(study: &Study, folder: Option<&Path>) -> Result<String, String> {
    // What could not be opened again is not written.
    ranges::check(study)?;
    let style = ron::ser::PrettyConfig::new().depth_limit(3).new_line("\n");
    let text = options().to_string_pretty(&StudyFile::new(study, folder)?, style).map_err(|error| error.to_string())?;
    Ok(text + "\n")
}

pub fn save(study: &Study, path: &Path) -> Result<(), FileError> {
    let text = to_text(study, Some(&paths::folder_of(path))).map_err(|cause| FileError::new(path, cause))?;
    atomic::write(path, text.as_bytes())
}
