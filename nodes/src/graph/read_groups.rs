//! Reads the groups of a graph file.

use serde::Deserialize;

use super::edit::check_name;
use super::read::Entries;
use super::{Exposed, Graph, Group, NamedInput, NamedOutput};
use crate::GraphError;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FileGroup {
    title: String,
    nodes: Vec<String>,
    /// Each with the `NODE.INPUT`s that it feeds.
    #[serde(default)]
    inputs: Entries<Vec<String>>,
    #[serde(default)]
    outputs: Entries<String>,
    #[serde(default)]
    parameters: Entries<FileExposed>,
    #[serde(default)]
    bypassed: bool,
    #[serde(default)]
    folded: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileExposed {
    /// `NODE.PARAMETER`.
    sets: String,
    #[serde(default)]
    range: Option<(f32, f32)>,
    #[serde(default)]
    unit: Option<String>,
}

impl Graph {
    pub(super) fn read_group(&mut self, file: FileGroup) -> Result<(), GraphError> {
        let mut group = Group { title: file.title, nodes: file.nodes, is_folded: file.folded, ..Group::default() };
        for id in &group.nodes {
            self.node(id)?;
        }
        for (name, paths) in file.inputs.0 {
            check_name("port", &name, false)?;
            let readers = paths.iter().map(|path| self.reader_in(&group, path)).collect::<Result<Vec<_>, _>>()?;
            if readers.is_empty() {
                return Err(GraphError::new(format!(
                    "the input `{name}` of the group `{}` feeds nothing",
                    group.title
                )));
            }
            group.inputs.push(NamedInput { name, readers });
        }
        for (name, path) in file.outputs.0 {
            check_name("port", &name, false)?;
            let port = self.port(&path)?;
            check_member(&group, &port.node)?;
            group.outputs.push(NamedOutput { name, port });
        }
        self.check_apart(&group, file.parameters.0.is_empty() && !file.bypassed)?;
        let place = self.groups.len();
        self.groups.push(group);
        for (name, FileExposed { sets, range, unit }) in file.parameters.0 {
            let (id, parameter) = self.parameter(&sets)?;
            check_member(&self.groups[place], id)?;
            self.add_exposed(
                place,
                Exposed { name, node: id.to_owned(), parameter, range: range.map(Into::into), unit },
            )?;
        }
        self.bypass_group(place, file.bypassed)
    }

    /// The folders of version 1 could overlap, which changes no result.
    fn check_apart(&self, group: &Group, is_folder: bool) -> Result<(), GraphError> {
        let mut others = self.groups.iter().filter(|other| !(is_folder && other.is_folder()));
        let shared = others.find_map(|other| Some((other, group.nodes.iter().find(|id| other.holds(id))?)));
        shared.map_or(Ok(()), |(other, id)| {
            Err(GraphError::new(format!("`{id}` is in both of the groups `{}` and `{}`", other.title, group.title)))
        })
    }

    fn reader_in(&self, group: &Group, path: &str) -> Result<(String, usize), GraphError> {
        let (id, name) = path.split_once('.').ok_or_else(|| GraphError::new(format!("`{path}` is not NODE.INPUT")))?;
        let place = self.input_index(id, name)?;
        check_member(group, id).map(|()| (id.to_owned(), place))
    }
}

fn check_member(group: &Group, id: &str) -> Result<(), GraphError> {
    if group.holds(id) {
        return Ok(());
    }
    Err(GraphError::new(format!("the group `{}` names `{id}`, which is not one of its nodes", group.title)))
}
