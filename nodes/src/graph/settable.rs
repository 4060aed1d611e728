//! The parameters that a host may offer while a graph runs.

use super::Graph;
use crate::{Parameter, ParameterKind, ParameterValue};

#[derive(Clone, Debug)]
pub struct Settable {
    /// As [`Graph::set`] takes it.
    pub path: String,
    pub kind: ParameterKind,
    pub unit: String,
    pub help: &'static str,
    pub value: ParameterValue,
    /// Whether a group shows it, under this path.
    pub is_exposed: bool,
}

impl Settable {
    fn new(path: String, declared: &Parameter, value: &ParameterValue) -> Self {
        let unit = declared.range().map(|range| range.unit).unwrap_or_default().to_owned();
        Self { path, kind: declared.kind, unit, help: declared.help, value: value.clone(), is_exposed: false }
    }
}

#[doc(hidden)]
impl Graph {
    /// Those that groups expose, and then the nodes' own. It leaves out any that has a wire, that has no effect as the
    /// others are set, or that names a file.
    pub fn settables(&self) -> Vec<Settable> {
        let is_settable = |id: &str, place: usize| {
            let node = &self.nodes[id];
            let declared = &node.kind.parameters[place];
            let is_plain = !matches!(declared.kind, ParameterKind::PictureFile | ParameterKind::Words(_));
            is_plain && node.uses(declared) && node.parameter_wire(place).is_none()
        };
        let mut all = Vec::new();
        for group in &self.groups {
            for exposed in group.parameters.iter().filter(|own| is_settable(&own.node, own.parameter)) {
                let value = &self.nodes[&exposed.node].parameters[exposed.parameter];
                let own =
                    Settable::new(format!("{}.{}", group.title, exposed.name), self.declaration_of(exposed), value);
                let unit = exposed.unit.clone().unwrap_or(own.unit);
                all.push(Settable { kind: self.kind_of(exposed), unit, is_exposed: true, ..own });
            }
        }
        let is_exposed = |id: &str, place: usize| {
            self.groups.iter().flat_map(|group| &group.parameters).any(|own| own.node == id && own.parameter == place)
        };
        for (id, node) in &self.nodes {
            for (place, declared) in node.kind.parameters.iter().enumerate() {
                if is_settable(id, place) && !is_exposed(id, place) {
                    all.push(Settable::new(format!("{id}.{}", declared.name), declared, &node.parameters[place]));
                }
            }
        }
        all
    }
}
