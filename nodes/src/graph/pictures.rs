//! The pictures that a graph's nodes name.

use std::sync::Arc;

use super::{EmbeddedPicture, Graph};
use crate::{ParameterKind, ParameterValue};

#[doc(hidden)]
impl Graph {
    /// Each parameter that names a picture file, as `NODE.PARAMETER` and the path.
    pub fn picture_paths(&self) -> Vec<(String, String)> {
        let parameters = self.nodes.iter().flat_map(|(id, node)| {
            node.kind.parameters.iter().zip(&node.parameters).map(move |(declared, value)| (id, declared, value))
        });
        parameters
            .filter(|(_, declared, _)| matches!(declared.kind, ParameterKind::PictureFile))
            .map(|(id, declared, value)| (format!("{id}.{}", declared.name), value.to_string()))
            .filter(|(_, path)| !path.is_empty())
            .collect()
    }

    pub fn picture(&self, path: &str) -> Option<&Arc<EmbeddedPicture>> {
        self.pictures.get(path)
    }

    /// Has the graph's text hold its pictures from now on.
    pub fn embed_pictures(&mut self) {
        self.pictures.values_mut().for_each(|picture| Arc::make_mut(picture).travels = true);
    }

    /// Supplies the pixels of the file that nodes call `path`.
    pub fn attach_picture(&mut self, path: &str, picture: Arc<EmbeddedPicture>) {
        self.pictures.insert(path.to_owned(), picture);
    }

    /// Gives each picture the path that `new_path` makes of its own. Pixels that no node names are dropped.
    pub fn rename_pictures(&mut self, new_path: impl Fn(&str, Option<&EmbeddedPicture>) -> String) {
        let old_pictures = std::mem::take(&mut self.pictures);
        for node in self.nodes.values_mut() {
            for (declared, value) in node.kind.parameters.iter().zip(&mut node.parameters) {
                if let (ParameterKind::PictureFile, ParameterValue::Text(path)) = (declared.kind, value)
                    && !path.is_empty()
                {
                    let picture = old_pictures.get(path);
                    *path = new_path(path, picture.map(Arc::as_ref));
                    self.pictures.extend(picture.map(|picture| (path.clone(), picture.clone())));
                }
            }
        }
    }

    fn knows_picture(&self, path: &str) -> bool {
        self.pictures.contains_key(path) || self.picture_paths().iter().any(|(_, named)| named == path)
    }

    /// This graph with a new path for each picture whose path means other pixels in `other`.
    pub(super) fn with_pictures_apart_from(&self, other: &Self) -> Self {
        let mut apart = self.clone();
        apart.rename_pictures(|path, own| {
            let clashes = match (own, other.picture(path)) {
                (Some(own), Some(theirs)) => !own.has_pixels_of(theirs),
                (None, None) => false,
                _ => other.knows_picture(path),
            };
            let mut numbered = (2..).map(|number| format!("{path} ({number})"));
            let is_free = |candidate: &String| !self.knows_picture(candidate) && !other.knows_picture(candidate);
            if clashes { numbered.find(is_free).unwrap_or_default() } else { path.to_owned() }
        });
        apart
    }
}
