//! Groups: some nodes that look like one from outside, with named ports and exposed parameters.
//!
//! The nodes stay in the one flat graph, and a group only names them. Nested graphs were turned down: every port that is
//! inspected, every role and every setting would need a path, and no stage could fuse across a group's edge unaided.

use entoptic_science::text;

use super::edit::check_name;
use super::{BYPASSED, Graph, Port};
use crate::{GraphError, NumberRange, Parameter, ParameterKind, ParameterValue, catalogue, parameter};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    /// It is also the group's name in a setting.
    pub title: String,
    pub nodes: Vec<String>,
    /// The ports that have been given a name. Any other wire that crosses the group's edge is a port too.
    pub(super) inputs: Vec<NamedInput>,
    pub(super) outputs: Vec<NamedOutput>,
    pub parameters: Vec<Exposed>,
    pub is_bypassed: bool,
    /// Whether it is drawn as one box.
    pub is_folded: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedInput {
    pub name: String,
    /// The inputs that one wire feeds, each as its node's id and its place there. There is at least one.
    pub readers: Vec<(String, usize)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedOutput {
    pub name: String,
    pub port: Port,
}

/// Another name for a parameter of one of the group's nodes, which holds the value.
#[derive(Clone, Debug, PartialEq)]
pub struct Exposed {
    pub name: String,
    pub node: String,
    /// Its place in that node.
    pub parameter: usize,
    /// Of a number. Without them, the parameter's own range and unit hold.
    pub range: Option<[f32; 2]>,
    pub unit: Option<String>,
}

impl Group {
    /// Whether it bears on nothing but the drawing.
    pub fn is_folder(&self) -> bool {
        self.parameters.is_empty() && !self.is_bypassed
    }

    pub fn has_named_ports(&self) -> bool {
        !(self.inputs.is_empty() && self.outputs.is_empty())
    }

    pub fn holds(&self, id: &str) -> bool {
        self.nodes.iter().any(|member| member == id)
    }

    pub(super) fn exposed(&self, name: &str) -> Result<&Exposed, GraphError> {
        self.parameters.iter().find(|exposed| exposed.name == name).ok_or_else(|| {
            let nearest = text::suggest(name, self.parameters.iter().map(|exposed| exposed.name.as_str()));
            GraphError::new(format!("the group `{}` has no parameter `{name}`; {nearest}", self.title))
        })
    }

    /// Every place in which it names a node.
    pub(super) fn ids_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let readers = self.inputs.iter_mut().flat_map(|input| &mut input.readers).map(|(id, _)| id);
        let sources = self.outputs.iter_mut().map(|output| &mut output.port.node);
        let setters = self.parameters.iter_mut().map(|exposed| &mut exposed.node);
        self.nodes.iter_mut().chain(readers).chain(sources).chain(setters)
    }

    fn let_go(&mut self, ids: &[String]) {
        self.nodes.retain(|id| !ids.contains(id));
        for input in &mut self.inputs {
            input.readers.retain(|(id, _)| !ids.contains(id));
        }
        self.inputs.retain(|input| !input.readers.is_empty());
        self.outputs.retain(|output| !ids.contains(&output.port.node));
        self.parameters.retain(|exposed| !ids.contains(&exposed.node));
    }
}

/// `wanted`, or that with a number if another port or parameter has it.
fn free_name<'a>(wanted: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let mut names = [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{wanted}_{number}")));
    names.find(|name| taken.clone().all(|other| other != name)).unwrap_or_default()
}

/// A group's ports.
#[doc(hidden)]
impl Graph {
    /// What feeds an input of a group.
    pub fn source_of(&self, input: &NamedInput) -> Option<&Port> {
        let (id, place) = &input.readers[0];
        self.nodes[id].inputs[*place].as_ref()
    }

    /// The named inputs, then the other wires that come in from outside, and the inputs that still need one.
    pub fn inputs_of(&self, group: &Group) -> Vec<NamedInput> {
        let wire = |(id, place): &(String, usize)| self.nodes[id].inputs[*place].as_ref();
        let is_fed_within = |reader: &(String, usize)| wire(reader).is_some_and(|port| group.holds(&port.node));
        let mut inputs = group.inputs.clone();
        // While the group was unfolded, the readers of one input may have got different wires.
        for input in &mut inputs {
            input.readers.retain(|reader| !is_fed_within(reader));
            let first = input.readers.first().map(wire);
            input.readers.retain(|reader| Some(wire(reader)) == first);
        }
        inputs.retain(|input| !input.readers.is_empty());

        let places_of = |id: &String| {
            let id = id.clone();
            (0..self.nodes[&id].inputs.len()).map(move |place| (id.clone(), place))
        };
        for reader in group.nodes.iter().flat_map(places_of) {
            let node = &self.nodes[&reader.0];
            let is_outer = if wire(&reader).is_some() { !is_fed_within(&reader) } else { node.lacks_wire(reader.1) };
            if !is_outer || inputs.iter().any(|input| input.readers.contains(&reader)) {
                continue;
            }
            match inputs.iter().position(|input| wire(&reader).is_some() && self.source_of(input) == wire(&reader)) {
                Some(same) => inputs[same].readers.push(reader),
                None => {
                    // A wire has the same name at both ends.
                    let of_source = wire(&reader).map(|port| self.nodes[&port.node].kind.outputs[port.output].name);
                    let wanted = of_source.or(node.kind.input(reader.1).map(|input| input.name)).unwrap_or_default();
                    let name = free_name(wanted, inputs.iter().map(|input| &input.name));
                    inputs.push(NamedInput { name, readers: vec![reader] });
                }
            }
        }
        inputs
    }

    /// The named outputs, then the other ports that are used outside. A group that has none shows its unused results.
    pub fn outputs_of(&self, group: &Group) -> Vec<NamedOutput> {
        let wires =
            || self.nodes.iter().flat_map(|(id, node)| node.inputs.iter().flatten().map(move |port| (id, port)));
        let is_outer = |output: &NamedOutput| {
            let port = &output.port;
            let is_used_outside = wires().any(|(reader, source)| source == port && !group.holds(reader));
            let is_loose_end = port.output == 0 && wires().all(|(_, source)| source.node != port.node);
            is_used_outside
                || is_loose_end && group.outputs.is_empty() && self.nodes[&port.node].kind != catalogue::OUTPUT
        };
        let of_members = group.nodes.iter().flat_map(|id| self.outputs_of_node(id).unwrap_or_default());
        let mut unnamed: Vec<NamedOutput> = of_members.filter(is_outer).collect();
        unnamed.sort_by_key(|output| output.port.output);

        let mut outputs = group.outputs.clone();
        for NamedOutput { name, port } in unnamed {
            if outputs.iter().all(|output| output.port != port) {
                outputs.push(NamedOutput { name: free_name(&name, outputs.iter().map(|output| &output.name)), port });
            }
        }
        outputs
    }

    /// Has a group keep the ports that it has now, whatever becomes of the wires outside it.
    pub fn name_ports(&mut self, group: usize) {
        let (inputs, outputs) = (self.inputs_of(&self.groups[group]), self.outputs_of(&self.groups[group]));
        self.groups[group].inputs = inputs;
        self.groups[group].outputs = outputs;
    }

    pub fn rename_input(&mut self, group: usize, input: usize, name: &str) -> Result<(), GraphError> {
        self.name_ports(group);
        let names = self.groups[group].inputs.iter_mut().map(|input| &mut input.name);
        rename("port", names.collect(), input, name)
    }

    pub fn rename_output(&mut self, group: usize, output: usize, name: &str) -> Result<(), GraphError> {
        self.name_ports(group);
        let names = self.groups[group].outputs.iter_mut().map(|output| &mut output.name);
        rename("port", names.collect(), output, name)
    }
}

fn rename(what: &str, mut names: Vec<&mut String>, index: usize, name: &str) -> Result<(), GraphError> {
    let is_taken = names.iter().enumerate().any(|(other, own)| other != index && *own == name);
    check_name(what, name, is_taken || name == BYPASSED)?;
    if let Some(own) = names.get_mut(index) {
        name.clone_into(own);
    }
    Ok(())
}

/// A group's members and its title. Groups go by their place in [`Graph::groups`].
#[doc(hidden)]
impl Graph {
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn group_of(&self, id: &str) -> Option<usize> {
        self.groups.iter().position(|group| group.holds(id))
    }

    /// A node of that name comes first. Capitals count only where two titles differ in nothing else.
    pub(super) fn group_named(&self, name: &str) -> Option<usize> {
        if self.nodes.contains_key(name) {
            return None;
        }
        let exact = self.groups.iter().position(|group| group.title == name);
        let is_alike = |group: &Group| !group.is_folder() && group.title.to_lowercase() == name.to_lowercase();
        exact.or_else(|| self.groups.iter().position(is_alike))
    }

    /// The nodes leave the groups that they were in, and keep what they expose. If just one of those groups is taken
    /// whole, the new one has its title and its ports' names. Gives the new group's place.
    pub fn add_group(&mut self, ids: &[String]) -> usize {
        let whole: Vec<&Group> =
            self.groups.iter().filter(|group| group.nodes.iter().all(|id| ids.contains(id))).collect();
        let mut group = match whole[..] {
            [only] => only.clone(),
            _ => Group { title: self.free_id("Group"), ..Group::default() },
        };
        group.nodes = self.nodes.keys().filter(|id| ids.contains(id)).cloned().collect();
        group.parameters.clear();
        for exposed in self.groups.iter().flat_map(|old| &old.parameters).filter(|exposed| ids.contains(&exposed.node))
        {
            let name = free_name(&exposed.name, group.parameters.iter().map(|other| &other.name));
            group.parameters.push(Exposed { name, ..exposed.clone() });
        }
        self.leave_groups(ids);
        self.groups.push(group);
        self.name_ports(self.groups.len() - 1);
        self.groups.len() - 1
    }

    pub fn join_group(&mut self, group: usize, id: &str) {
        self.groups[group].nodes.push(id.to_owned());
    }

    /// A group that is left empty goes.
    pub fn leave_groups(&mut self, ids: &[String]) {
        for group in &mut self.groups {
            group.let_go(ids);
        }
        self.groups.retain(|group| !group.nodes.is_empty());
    }

    /// Its nodes stay.
    pub fn dissolve_group(&mut self, group: usize) {
        self.groups.remove(group);
    }

    pub fn fold_group(&mut self, group: usize, is_folded: bool) {
        self.groups[group].is_folded = is_folded;
    }

    pub fn bypass_group(&mut self, group: usize, is_bypassed: bool) -> Result<(), GraphError> {
        let own = &self.groups[group];
        if is_bypassed && own.nodes.iter().any(|id| self.nodes[id].kind == catalogue::OUTPUT) {
            return Err(GraphError::new(format!("the group `{}` holds the output, and cannot be bypassed", own.title)));
        }
        self.groups[group].is_bypassed = is_bypassed;
        Ok(())
    }

    pub fn retitle_group(&mut self, group: usize, title: &str) -> Result<(), GraphError> {
        if self.groups[group].title != title {
            check_name("group", title, self.has_node_or_group(title))?;
            title.clone_into(&mut self.groups[group].title);
        }
        Ok(())
    }
}

/// A group's parameters.
#[doc(hidden)]
impl Graph {
    pub fn groups_with_parameters(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| !group.parameters.is_empty())
    }

    pub fn declaration_of(&self, exposed: &Exposed) -> &'static Parameter {
        &self.nodes[&exposed.node].kind.parameters[exposed.parameter]
    }

    /// What an exposed parameter holds, with the group's range for it.
    pub fn kind_of(&self, exposed: &Exposed) -> ParameterKind {
        match (self.declaration_of(exposed).kind, exposed.range) {
            (ParameterKind::Number(own), Some(limits)) => {
                ParameterKind::Number(NumberRange { slider: limits, limits, ..own })
            }
            (kind, _) => kind,
        }
    }

    /// Shows `NODE.PARAMETER` on the node's group, or takes it away from there. A constant goes by its node's name.
    pub fn expose(&mut self, path: &str, is_exposed: bool) -> Result<(), GraphError> {
        let (id, parameter) = self.parameter(path)?;
        let node = id.to_owned();
        let group = self.group_of(id).ok_or_else(|| GraphError::in_node(id, format!("`{id}` is in no group")))?;
        let kind = self.nodes[id].kind;
        let wanted = if kind.name == "constant" { node.as_str() } else { kind.parameters[parameter].name };
        let own = &mut self.groups[group].parameters;
        own.retain(|exposed| (&exposed.node, exposed.parameter) != (&node, parameter));
        if is_exposed {
            let name = free_name(wanted, own.iter().map(|exposed| &exposed.name));
            self.add_exposed(group, Exposed { name, node, parameter, range: None, unit: None })?;
        }
        Ok(())
    }

    pub(super) fn add_exposed(&mut self, group: usize, exposed: Exposed) -> Result<(), GraphError> {
        // A folder of version 1 may have any title, but a setting has to find this group by it.
        let title = &self.groups[group].title;
        check_name("group with parameters", title, self.group_named(title) != Some(group))?;
        let place = self.groups[group].parameters.len();
        self.groups[group].parameters.push(exposed.clone());
        self.describe_exposed(group, place, exposed).inspect_err(|_| self.groups[group].parameters.truncate(place))
    }

    /// Gives the exposed parameter in that place the name, the range and the unit of `described`.
    pub fn describe_exposed(&mut self, group: usize, place: usize, described: Exposed) -> Result<(), GraphError> {
        let Exposed { name, range, unit, .. } = described;
        if let Some([least, most]) = range {
            let own = self.declaration_of(&self.groups[group].parameters[place]).range();
            let refused = |cause: String| GraphError::new(format!("the range of `{name}`: {cause}"));
            let own = own.ok_or_else(|| refused("only a number has one".to_owned()))?;
            own.accept(least).and(own.accept(most)).map_err(refused)?;
            if least >= most {
                return Err(refused("it has to start below its end".to_owned()));
            }
        }
        let parameters = &mut self.groups[group].parameters;
        rename("parameter", parameters.iter_mut().map(|exposed| &mut exposed.name).collect(), place, &name)?;
        parameters[place].range = range;
        parameters[place].unit = unit;
        Ok(())
    }

    pub(super) fn set_in_group(&mut self, group: usize, name: &str, value: ParameterValue) -> Result<(), GraphError> {
        let own = &self.groups[group];
        let refused = |cause: String| GraphError::new(format!("`{}.{name}`: {cause}", own.title));
        if name == BYPASSED {
            return self.bypass_group(group, parameter::switch(&value).map_err(refused)?);
        }
        let exposed = own.exposed(name)?;
        let declared = self.declaration_of(exposed);
        let value = Parameter { kind: self.kind_of(exposed), ..*declared }.accept(value).map_err(refused)?;
        self.set(&format!("{}.{}", exposed.node, declared.name), value)
    }
}
