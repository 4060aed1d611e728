//! Opens a graph file with the pictures that it refers to.

use std::io::Read as _;
use std::path::Path;

use entoptic_nodes::graph::{EmbeddedPicture, MAX_FILE_BYTES};
use entoptic_nodes::{Graph, GraphError};
use entoptic_science::text;

use crate::{FileError, Picture};

/// The graph in a file and the file's text. Its pictures are not yet attached.
pub fn parse(path: &Path) -> Result<(Graph, String), FileError> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| FileError::new(path, error))?;
    if crate::is_picture(&bytes) {
        return Err(FileError::new(path, "it is a picture, where a graph is expected"));
    }
    let graph = Graph::from_bytes(&bytes).map_err(|error| FileError::new(path, error))?;
    Ok((graph, text::decode(&bytes).unwrap_or_default()))
}

/// A graph that is ready to run.
pub fn open(path: &Path) -> Result<Graph, FileError> {
    let (mut graph, ron) = parse(path)?;
    attach_pictures(&mut graph, |_| path.parent().unwrap_or(path))?;
    graph.check().map_err(|error: GraphError| FileError::new(path, error.located_in(&ron)))?;
    Ok(graph)
}

/// Reads each picture that the graph names and does not hold, relative to the folder given for its name.
pub fn attach_pictures<'a>(graph: &mut Graph, folder_of: impl Fn(&str) -> &'a Path) -> Result<(), FileError> {
    for (parameter, name) in graph.picture_paths() {
        if graph.picture(&name).is_none() {
            // A graph from Windows opens everywhere.
            let path = folder_of(&name).join(name.replace('\\', "/"));
            let refused = |cause: String| FileError::new(&path, format!("{cause} (named by `{parameter}`)"));
            let picture = Picture::read(&path, &Default::default()).map_err(|error| refused(error.cause))?;
            graph.attach_picture(&name, EmbeddedPicture::new(picture.size, &picture.rgb).map_err(refused)?.into());
        }
    }
    Ok(())
}
