//! The graph as it runs: with its wires led past reroutes and bypassed groups.

use std::borrow::Cow;

use super::{Graph, Group, Node, Port};
use crate::{GraphError, Need, catalogue};

#[doc(hidden)]
impl Graph {
    /// The nodes that are at work for the output, each after its sources. It is empty if there is no output.
    pub fn feeding_output(&self) -> Vec<&str> {
        let running = self.as_it_runs();
        let order = self.output().and_then(|output| running.upstream_order([output.node.as_str()]));
        order.into_iter().flatten().filter_map(|id| Some(self.nodes.get_key_value(id)?.0.as_str())).collect()
    }

    /// Where nothing can stand in for a wire from a bypassed group, an optional input loses it, and any other keeps it.
    pub fn as_it_runs(&self) -> Cow<'_, Self> {
        let is_passed =
            |node: &Node| node.kind == catalogue::REROUTE || node.bypassed && node.kind == catalogue::FIELD_LOSS;
        if !self.nodes.values().any(is_passed) && !self.groups.iter().any(|group| group.is_bypassed) {
            return Cow::Borrowed(self);
        }
        let mut running =
            self.rewired(|reader, port| self.past_reroute(port).or_else(|| self.past_group(Some(reader), port)));
        for (reader, node) in &mut running.nodes {
            for (place, wire) in node.inputs.iter_mut().enumerate() {
                if node.kind.inputs.get(place).is_none_or(|input| input.need == Need::Optional) {
                    wire.take_if(|port| self.is_cut_off(reader, port));
                }
            }
        }
        Cow::Owned(running)
    }

    fn is_cut_off(&self, reader: &str, port: &Port) -> bool {
        let source = &self.nodes[&port.node];
        self.bypassed_between(Some(reader), port).is_some() || source.bypassed && source.is_sensitivity(port.output)
    }

    /// Nothing reads its reroutes any more, except those of a group that an export keeps.
    pub(super) fn without_reroutes(&self) -> Self {
        let is_kept = |port: &Port| self.group_of(&port.node).is_some_and(|group| !self.groups[group].is_folder());
        self.rewired(|_, port| self.past_reroute(port).filter(|_| !is_kept(port)))
    }

    /// What is shown for a port: itself, or what stands in for it if it leads out of a bypassed group.
    pub(crate) fn stand_in_for(&self, port: &Port) -> Port {
        self.earliest(port, |port| self.past_group(None, port))
    }

    /// Goes back from a port for as long as `earlier` has another one.
    fn earliest(&self, port: &Port, earlier: impl Fn(&Port) -> Option<Port>) -> Port {
        let way = std::iter::successors(Some(port.clone()), earlier);
        // A graph may have a cycle until it is checked.
        way.take(self.nodes.len()).last().unwrap_or_else(|| port.clone())
    }

    /// Of a wire that [`Graph::as_it_runs`] has left.
    pub(crate) fn check_not_cut_off(&self, reader: &str, wire: &Option<Port>) -> Result<(), GraphError> {
        let Some(port) = wire else { return Ok(()) };
        let Some(Group { title, .. }) = self.bypassed_between(Some(reader), port) else { return Ok(()) };
        let output = self.port_name(port);
        let message = format!("the group `{title}` is bypassed, and none of its inputs can stand in for `{output}`");
        Err(GraphError::in_node(&port.node, message))
    }

    /// Moves each wire's start for as long as `earlier` has another one for it.
    fn rewired(&self, earlier: impl Fn(&str, &Port) -> Option<Port>) -> Self {
        let mut rewired = self.clone();
        for (reader, node) in &mut rewired.nodes {
            for port in node.inputs.iter_mut().flatten() {
                *port = self.earliest(port, |port| earlier(reader, port));
            }
        }
        rewired
    }

    /// One in a bypassed group stays, since it leads to the rest of that group.
    fn past_reroute(&self, port: &Port) -> Option<Port> {
        let node = &self.nodes[&port.node];
        let is_passed = node.kind == catalogue::REROUTE && self.bypassed_between(None, port).is_none();
        node.inputs.first().filter(|_| is_passed)?.clone()
    }

    fn bypassed_between(&self, reader: Option<&str>, port: &Port) -> Option<&Group> {
        let is_left = |group: &&Group| group.holds(&port.node) && !reader.is_some_and(|reader| group.holds(reader));
        self.groups.iter().filter(|group| group.is_bypassed).find(is_left)
    }

    /// The wire into the group's first input of the port's own type.
    fn past_group(&self, reader: Option<&str>, port: &Port) -> Option<Port> {
        let group =
            self.bypassed_between(reader, port).filter(|_| !self.nodes[&port.node].is_sensitivity(port.output))?;
        self.outputs_of(group).iter().find(|output| output.port == *port)?;
        let types = self.output_types();
        let type_of = |port: &Port| types[port.node.as_str()][port.output];
        let inputs = self.inputs_of(group);
        let mut sources = inputs.iter().filter_map(|input| self.source_of(input));
        sources.find(|source| type_of(source).is_some() && type_of(source) == type_of(port)).cloned()
    }
}
