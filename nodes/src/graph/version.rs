//! Finds the lowest version of the format that holds a graph, so that an export still runs in an older runtime.

use super::{Graph, Node};
use crate::{NodeKind, Parameter};

/// What version 2 has added. A parameter's default does what version 1 did without it.
const KINDS_OF_2: [&str; 12] = [
    "formula",
    "curve",
    "tone_curve",
    "colour",
    "picture",
    "blur",
    "field_loss",
    "needles",
    "reroute",
    "note",
    "glance",
    "depth_edges",
];
const PARAMETERS_OF_2: [(&str, &[&str]); 3] = [
    ("observer", &["sphere", "cylinder", "axis", "glass_transmission", "glass_tint", "glass_haze"]),
    ("aperture", &["plane"]),
    ("cie_level", &["halo"]),
];
const INPUTS_OF_2: [(&str, &[&str]); 1] = [("lost_edges", &["sensitivity", "geometry"])];

fn is_listed(list: &[(&str, &[&str])], kind: &NodeKind, name: &str) -> bool {
    list.iter().any(|(listed, names)| *listed == kind.name && names.contains(&name))
}

/// The version that first had this parameter of a kind that is older.
pub(super) fn of_parameter(kind: &NodeKind, parameter: &Parameter) -> u32 {
    if is_listed(&PARAMETERS_OF_2, kind, parameter.name) { 2 } else { 1 }
}

fn needs_2(node: &Node) -> bool {
    let kind = node.kind;
    let mut values = kind.parameters.iter().zip(&node.parameters);
    let mut inputs = kind.inputs.iter().zip(&node.inputs);
    KINDS_OF_2.contains(&kind.name)
        || values.any(|(parameter, value)| of_parameter(kind, parameter) == 2 && *value != parameter.default_value())
        || inputs.any(|(input, wire)| wire.is_some() && is_listed(&INPUTS_OF_2, kind, input.name))
        || (0..kind.parameters.len()).any(|parameter| node.parameter_wire(parameter).is_some())
}

impl Graph {
    pub(super) fn version(&self) -> u32 {
        let has_real_group = self.groups.iter().any(|group| !group.is_folder() || group.has_named_ports());
        if has_real_group || self.nodes.values().any(needs_2) { 2 } else { 1 }
    }
}
