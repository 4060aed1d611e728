//! Opens and saves a study. `docs/studies.md` gives the format.

mod calibration;
mod entries;
mod graph;
mod picture;
mod ranges;
mod report;
mod version_1;
mod version_2;
mod viewpoint;

pub use ranges::structure as check_structure;

use std::path::Path;

use entoptic_nodes::graph::{MAX_FILE_BYTES, syntax_error};
use entoptic_pictures::{FileError, atomic};
use entoptic_science::text;
use ron::extensions::Extensions;
use serde::Deserialize;

use crate::graphs::read_start;
use crate::pictures::PictureSource;
use crate::{NamedGraph, Study, paths};

pub const ENDING: &str = "entoptic";
/// The version that this release writes, and the newest that it reads.
const VERSION: u32 = 2;
/// Room for two graphs with their pictures, and a little for the rest.
const MAX_BYTES: usize = 2 * MAX_FILE_BYTES + (8 << 20);
/// An observer's own graph nests ten deep; RON counts about two levels for each.
const MAX_RECURSION: usize = 52;

/// A study, whose pictures are not yet read.
pub struct Opened {
    pub study: Study,
    /// The kernels and apertures that could not be read. The study opens without them.
    pub unread: Vec<FileError>,
}

/// Where a file's entries come from, and which of the kernels that they name could not be read.
struct Reading<'a> {
    ron: &'a str,
    folder: &'a Path,
    /// For a study that names no graph.
    usual_graph: NamedGraph,
    unread: Vec<FileError>,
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
    open_with(path, NamedGraph::default())
}

/// A study that names no graph gets `usual_graph`.
pub fn open_with(path: &Path, usual_graph: NamedGraph) -> Result<Opened, FileError> {
    let bytes = read_start(path, MAX_BYTES + 1)?;
    read(&bytes, &paths::folder_of(path), usual_graph).map_err(|cause| FileError::new(path, cause))
}

/// The study in a file, or a new one of a picture.
pub fn open_or_begin(path: &Path, usual_graph: NamedGraph) -> Result<Study, FileError> {
    if is_study(path) {
        return Ok(open_with(path, usual_graph)?.study);
    }
    Ok(Study { graph: usual_graph, ..Study::of_picture(PictureSource::new(path)) })
}

/// Its paths are relative to `folder`.
pub fn from_bytes(bytes: &[u8], folder: &Path) -> Result<Opened, String> {
    read(bytes, folder, NamedGraph::default())
}

fn read(bytes: &[u8], folder: &Path, usual_graph: NamedGraph) -> Result<Opened, String> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large());
    }
    if entoptic_pictures::is_picture(bytes) {
        return Err("it is a picture, where a study is expected".to_owned());
    }
    let ron = text::decode(bytes)?;
    let mut reading = Reading { ron: &ron, folder, usual_graph, unread: Vec::new() };
    let study = match parse(&ron)? {
        AnyVersion::First(file) => file.into_study(&mut reading)?,
        AnyVersion::Second(file) => file.into_study(&mut reading)?,
    };
    ranges::check(&study)?;
    Ok(Opened { study, unread: reading.unread })
}

enum AnyVersion<'a> {
    First(Box<version_1::StudyFile<'a>>),
    Second(Box<version_2::StudyFile<'a>>),
}

/// The version is read by itself only after a failure, since skipping over a graph's pictures is slow.
fn parse(ron: &str) -> Result<AnyVersion<'_>, String> {
    let second = match options().from_str::<version_2::StudyFile<'_>>(ron) {
        Ok(file) if file.version == 2 => return Ok(AnyVersion::Second(file.into())),
        other => other.err(),
    };
    let first = match options().from_str::<version_1::StudyFile<'_>>(ron) {
        Ok(file) if file.version == 1 => return Ok(AnyVersion::First(file.into())),
        other => other.err(),
    };
    let error = match options().from_str::<Versioned>(ron).map(|file| file.version) {
        Ok(1) if second.is_none() => return Err("it has `options`, which need `version: 2`".to_owned()),
        Ok(2) if first.is_none() => return Err("it has one `picture`, which needs `version: 1`".to_owned()),
        Ok(1) => first,
        Ok(2) => second,
        Ok(version) => {
            let advice =
                if version == 0 { "versions start at 1" } else { "it is from a newer Entoptic; update to open it" };
            return Err(format!(
                "this study has format version {version}, and this release reads up to {VERSION}: {advice}"
            ));
        }
        // The text is broken, and the version that it was meant as is the one that reads further.
        Err(_) => first.into_iter().chain(second).max_by_key(|error| error.span.start),
    };
    Err(error.map_or("it is no study".to_owned(), |error| explained(ron, &error)))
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
            "expected `(`; a study starts with `(version: 2,`".to_owned()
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
    let style = ron::ser::PrettyConfig::new().depth_limit(4).new_line("\n");
    let text = options()
        .to_string_pretty(&version_2::StudyFile::new(study, folder)?, style)
        .map_err(|error| error.to_string())?;
    if text.len() >= MAX_BYTES {
        return Err(too_large());
    }
    Ok(text + "\n")
}

fn too_large() -> String {
    format!("a study may be at most {} MiB", MAX_BYTES >> 20)
}

fn stored_path(folder: Option<&Path>, path: &Path) -> Result<String, String> {
    paths::stored(folder, path).ok_or_else(|| format!("the path {} is not Unicode; rename it", path.display()))
}

pub fn save(study: &Study, path: &Path) -> Result<(), FileError> {
    let text = to_text(study, Some(&paths::folder_of(path))).map_err(|cause| FileError::new(path, cause))?;
    atomic::write(path, text.as_bytes())
}
