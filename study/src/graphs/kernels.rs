//! The files of kernels and apertures that a graph names. Those that travel inside it have a name and no file.

use std::path::Path;

use entoptic_nodes::Graph;
use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_pictures::{FileError, Picture};

use crate::paths;

/// Makes the paths absolute in a graph that comes from `folder`.
pub fn resolve(graph: &mut Graph, folder: &Path) {
    graph.rename_pictures(|name, pixels| match pixels {
        Some(_) => name.to_owned(),
        None => paths::resolved(folder, name).to_string_lossy().into_owned(),
    });
}

/// The graph as a file in `folder` holds it.
pub fn as_stored(graph: &Graph, folder: Option<&Path>) -> Graph {
    let mut stored = graph.clone();
    stored.rename_pictures(|name, pixels| {
        let has_file = pixels.is_none_or(|pixels| !pixels.travels);
        paths::stored(folder, name.as_ref()).filter(|_| has_file).unwrap_or_else(|| name.to_owned())
    });
    stored
}

pub fn read(path: &Path) -> Result<EmbeddedPicture, FileError> {
    let picture = Picture::read(path, &Default::default())?;
    EmbeddedPicture::new(picture.size, &picture.rgb).map_err(|cause| FileError::new(path, cause))
}

/// Reads each file whose pixels the graph does not hold. Gives what could not be read.
pub fn attach(graph: &mut Graph) -> Vec<FileError> {
    let mut unread = Vec::new();
    for (parameter, name) in graph.picture_paths() {
        if graph.picture(&name).is_some() {
            continue;
        }
        match read(name.as_ref()) {
            Ok(pixels) => graph.attach_picture(&name, pixels.into()),
            Err(error) => unread.push(FileError::new(&error.path, format!("{} (named by `{parameter}`)", error.cause))),
        }
    }
    unread
}
