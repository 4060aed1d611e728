//! The user's own groups: a folder with a graph file for each, which the add menu offers.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use entoptic_nodes::Graph;
use entoptic_study::graphs::{self, kernels};
use entoptic_study::paths;

use super::document::extract;

pub struct GroupFolder(PathBuf);

pub struct SavedGroup {
    /// The file's name without its ending.
    pub title: String,
    pub path: PathBuf,
    pub graph: Result<Graph>,
}

impl GroupFolder {
    pub fn in_state_folder(state_folder: &Path) -> Self {
        Self(state_folder.join("groups"))
    }

    /// The folder, which is made if it is not there.
    pub fn made(&self) -> Result<&Path> {
        std::fs::create_dir_all(&self.0).with_context(|| self.0.display().to_string())?;
        Ok(&self.0)
    }

    pub fn path_of(&self, title: &str) -> Result<PathBuf> {
        paths::named_file(self.made()?, "group", title, graphs::ENDING)
    }

    /// In the order of their titles. They are read anew, so a colleague's file is offered as soon as it is copied there.
    pub fn groups(&self) -> Vec<SavedGroup> {
        let mut files = paths::files_in(&self.0, graphs::ENDING);
        files.sort_by_key(|(title, _)| title.to_lowercase());
        files.into_iter().map(|(title, path)| SavedGroup { graph: read(&path), title, path }).collect()
    }
}

fn read(path: &Path) -> Result<Graph> {
    let mut graph = graphs::find(path)?.graph;
    if let Some(unread) = kernels::attach(&mut graph).into_iter().next() {
        return Err(unread.into());
    }
    let is_one_group = matches!(graph.groups(), [only] if only.nodes.len() == graph.nodes().len());
    ensure!(is_one_group, "{}: it is a graph, but not one group; open it, and save a group from it", path.display());
    Ok(graph)
}

/// The file holds the group whole, with its pictures.
pub fn save(graph: &Graph, group: usize, path: &Path) -> Result<()> {
    let mut part = extract(graph, &graph.groups().get(group).context("the group is gone")?.nodes);
    part.fold_group(0, true);
    part.bypass_group(0, false)?;
    Ok(graphs::save(&part, path)?)
}
