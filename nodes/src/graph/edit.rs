//! The edits that keep a graph whole: every wire, group and position names a node that exists.

use entoptic_science::text;
use indexmap::IndexMap;

use super::{Graph, Group, MAX_NODES, Node, Port};
use crate::{GraphError, catalogue};

/// Of anything that a setting names.
pub(super) fn check_name(what: &str, name: &str, is_taken: bool) -> Result<(), GraphError> {
    let cause = if name.is_empty() || name.trim() != name {
        "it is empty, or starts or ends with a space"
    } else if name.contains(['.', '=']) || name.contains(char::is_control) {
        "a full stop, an equals sign or a line break would break `--set NODE.PARAMETER=VALUE`"
    } else if is_taken {
        "it is taken"
    } else {
        return Ok(());
    };
    Err(GraphError::new(format!("a {what} cannot take the name `{}`: {cause}", name.escape_debug())))
}

#[doc(hidden)]
impl Graph {
    /// `wanted`, or that with a number if it is taken.
    pub fn free_id(&self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
        let mut id = wanted.to_owned();
        for number in 2.. {
            if !self.has_node_or_group(&id) {
                break;
            }
            id = format!("{stem}_{number}");
        }
        id
    }

    pub(super) fn has_node_or_group(&self, name: &str) -> bool {
        self.nodes.contains_key(name) || self.groups.iter().any(|group| group.title == name)
    }

    /// A node's id and a group's title both come before the full stop of a setting.
    fn check_new_id(&self, id: &str) -> Result<(), GraphError> {
        let is_taken = self.nodes.contains_key(id) || self.groups_with_parameters().any(|group| group.title == id);
        check_name("node", id, is_taken)
    }

    /// Adds an unwired node with default parameters.
    pub fn add_node(&mut self, id: &str, kind: &str) -> Result<(), GraphError> {
        self.check_new_id(id)?;
        if self.nodes.len() >= MAX_NODES {
            return Err(GraphError::new(format!("a graph may have at most {MAX_NODES} nodes")));
        }
        let kind = catalogue::find(kind).ok_or_else(|| {
            let nearest = text::suggest(kind, catalogue::ALL.iter().map(|known| known.name));
            GraphError::in_node(id, format!("there is no kind of node `{kind}`; {nearest}"))
        })?;
        let parameters = kind.parameters.iter().map(|parameter| parameter.default_value()).collect();
        self.nodes
            .insert(id.to_owned(), Node { kind, inputs: vec![None; kind.wire_count()], parameters, bypassed: false });
        Ok(())
    }

    /// Removes a node with its wires and its place in the layout.
    pub fn remove_node(&mut self, id: &str) {
        self.nodes.shift_remove(id);
        for wire in self.nodes.values_mut().flat_map(|node| &mut node.inputs) {
            wire.take_if(|port| port.node == id);
        }
        self.layout.positions.shift_remove(id);
        self.leave_groups(&[id.to_owned()]);
    }

    pub fn rename_node(&mut self, id: &str, new_id: &str) -> Result<(), GraphError> {
        self.node(id)?;
        self.check_new_id(new_id)?;
        let rename = |name: &str| if name == id { new_id } else { name }.to_owned();
        self.nodes = self.nodes.drain(..).map(|(name, node)| (rename(&name), node)).collect();
        self.layout.positions = self.layout.positions.drain(..).map(|(name, at)| (rename(&name), at)).collect();
        let wires = self.nodes.values_mut().flat_map(|node| &mut node.inputs).flatten().map(|port| &mut port.node);
        for name in wires.chain(self.groups.iter_mut().flat_map(Group::ids_mut)) {
            *name = rename(name);
        }
        Ok(())
    }

    /// Wires `from` into an input, unless that makes a cycle or a type error.
    pub fn connect(&mut self, from: Port, id: &str, input: usize) -> Result<(), GraphError> {
        self.node(&from.node)?;
        if self.node(id)?.kind.input(input).is_none() {
            return Err(GraphError::in_node(id, format!("`{id}` takes no wire there")));
        }
        let was_well_typed = self.check_all_types().is_ok();
        let old = self.node_mut(id)?.inputs[input].replace(from);
        // In a graph that is already broken elsewhere, only this wire's own side is judged.
        let verdict = self.upstream_order([id]).and_then(|order| {
            if was_well_typed {
                self.check_all_types()
            } else {
                self.check_types(&order).or_else(|error| if error.node() == Some(id) { Err(error) } else { Ok(()) })
            }
        });
        if verdict.is_err() {
            self.nodes[id].inputs[input] = old;
        }
        verdict
    }

    pub fn disconnect(&mut self, id: &str, input: usize) {
        if let Some(node) = self.nodes.get_mut(id) {
            node.inputs[input] = None;
        }
    }

    /// Copies every node and group of `other` in, the nodes under free names, and returns those names.
    pub fn insert(&mut self, other: &Self, offset: [f32; 2]) -> Result<Vec<String>, GraphError> {
        let other = &other.with_pictures_apart_from(self);
        let mut merged = self.clone();
        let mut names = IndexMap::new();
        for (id, node) in &other.nodes {
            let new_id = merged.free_id(id);
            merged.add_node(&new_id, node.kind.name)?;
            let [x, y] = other.layout.positions.get(id).copied().unwrap_or_default();
            merged.layout.positions.insert(new_id.clone(), [x + offset[0], y + offset[1]]);
            names.insert(id, new_id);
        }
        for (id, node) in &other.nodes {
            let mut node = node.clone();
            node.inputs.iter_mut().flatten().for_each(|port| port.node = names[&port.node].clone());
            merged.nodes[&names[id]] = node;
        }
        for group in &other.groups {
            let mut group = group.clone();
            for id in group.ids_mut() {
                *id = names[&*id].clone();
            }
            group.title = merged.free_id(&group.title);
            merged.groups.push(group);
        }
        for (path, picture) in &other.pictures {
            merged.pictures.entry(path.clone()).or_insert_with(|| picture.clone());
        }
        *self = merged;
        Ok(names.into_values().collect())
    }
}
