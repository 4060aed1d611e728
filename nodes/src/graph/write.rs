//! Writes a graph file with one wire, parameter or position on each line, so that it diffs well.

use std::fmt::{self, Write as _};

use super::{Exposed, Graph, Group, MAX_FILE_BYTES, Node, version};
use crate::{GraphError, ParameterValue};

impl Graph {
    /// The graph's text, in the lowest version of the format that holds it. Every parameter of that version is written,
    /// so a later default leaves the file's meaning alone.
    pub fn to_ron(&self) -> String {
        let mut ron = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut ron);
        ron
    }

    /// [`Graph::to_ron`], unless that is more than could be opened again.
    #[doc(hidden)]
    pub fn to_file_text(&self) -> Result<String, GraphError> {
        let ron = self.to_ron();
        if ron.len() > MAX_FILE_BYTES {
            return Err(GraphError::new(format!(
                "with its pictures the graph takes {} MiB, and a graph file may be at most {} MiB; use fewer or smaller pictures",
                ron.len().div_ceil(1 << 20),
                MAX_FILE_BYTES >> 20
            )));
        }
        Ok(ron)
    }

    fn write(&self, out: &mut String) -> fmt::Result {
        let version = self.version();
        writeln!(out, "(\n    version: {version},\n    nodes: {{")?;
        for (id, node) in &self.nodes {
            self.write_node(out, id, node, version)?;
        }
        writeln!(out, "    }},")?;
        let (folders, groups) = if version == 1 { (&self.groups[..], &[][..]) } else { (&[][..], &self.groups[..]) };
        self.write_groups(out, groups)?;
        self.write_layout(out, folders)?;
        self.write_pictures(out)?;
        writeln!(out, ")")
    }

    fn write_node(&self, out: &mut String, id: &str, node: &Node, version: u32) -> fmt::Result {
        let kind = node.kind;
        writeln!(out, "        {}: (\n            kind: {},", quoted(id), quoted(kind.name))?;
        if node.bypassed {
            writeln!(out, "            bypassed: true,")?;
        }
        let wires = node.inputs.iter().enumerate().filter_map(|(place, wire)| {
            Some(format!("\"{}\": {}", kind.input(place)?.name, quoted(&self.port_name(wire.as_ref()?))))
        });
        block(out, 3, "inputs: {", wires, "}")?;
        let known = (kind.parameters.iter().zip(&node.parameters))
            .filter(|(declared, _)| version::of_parameter(kind, declared) <= version);
        let parameters = known.map(|(declared, value)| match value {
            ParameterValue::Text(text) => format!("\"{}\": {}", declared.name, quoted(text)),
            plain => format!("\"{}\": {plain}", declared.name),
        });
        block(out, 3, "parameters: {", parameters, "}")?;
        writeln!(out, "        ),")
    }

    fn write_groups(&self, out: &mut String, groups: &[Group]) -> fmt::Result {
        if groups.is_empty() {
            return Ok(());
        }
        writeln!(out, "    groups: [")?;
        for group in groups {
            writeln!(out, "        (\n            title: {},", quoted(&group.title))?;
            writeln!(out, "            nodes: {},", list(&group.nodes))?;
            let inputs = group.inputs.iter().map(|input| {
                let path =
                    |(id, place): &(String, usize)| Some(format!("{id}.{}", self.nodes[id].kind.input(*place)?.name));
                format!("{}: {}", quoted(&input.name), list(&Vec::from_iter(input.readers.iter().filter_map(path))))
            });
            block(out, 3, "inputs: {", inputs, "}")?;
            let outputs = group
                .outputs
                .iter()
                .map(|output| format!("{}: {}", quoted(&output.name), quoted(&self.port_name(&output.port))));
            block(out, 3, "outputs: {", outputs, "}")?;
            block(out, 3, "parameters: {", group.parameters.iter().map(|exposed| self.exposed_text(exposed)), "}")?;
            for (switch, is_on) in [("bypassed", group.is_bypassed), ("folded", group.is_folded)] {
                if is_on {
                    writeln!(out, "            {switch}: true,")?;
                }
            }
            writeln!(out, "        ),")?;
        }
        writeln!(out, "    ],")
    }

    fn exposed_text(&self, exposed: &Exposed) -> String {
        let path = format!("{}.{}", exposed.node, self.declaration_of(exposed).name);
        let range = exposed.range.map(|[least, most]| format!(", range: ({least}, {most})")).unwrap_or_default();
        let unit = exposed.unit.as_ref().map(|unit| format!(", unit: {}", quoted(unit))).unwrap_or_default();
        format!("{}: (sets: {}{range}{unit})", quoted(&exposed.name), quoted(&path))
    }

    fn write_layout(&self, out: &mut String, folders: &[Group]) -> fmt::Result {
        if self.layout.positions.is_empty() && folders.is_empty() {
            return Ok(());
        }
        writeln!(out, "    layout: (")?;
        let positions = self.layout.positions.iter().map(|(id, [x, y])| format!("{}: ({x}, {y})", quoted(id)));
        block(out, 2, "positions: {", positions, "}")?;
        let folders = folders.iter().map(|group| {
            let folded = if group.is_folded { ", folded: true" } else { "" };
            format!("(title: {}, nodes: {}{folded})", quoted(&group.title), list(&group.nodes))
        });
        block(out, 2, "groups: [", folders, "]")?;
        writeln!(out, "    ),")
    }

    fn write_pictures(&self, out: &mut String) -> fmt::Result {
        let used = self.picture_paths();
        let travelling: Vec<_> = (self.pictures.iter())
            .filter(|(path, picture)| picture.travels && used.iter().any(|(_, used)| used == *path))
            .collect();
        if travelling.is_empty() {
            return Ok(());
        }
        writeln!(out, "    pictures: {{")?;
        for (path, picture) in travelling {
            writeln!(out, "        {}: (", quoted(path))?;
            writeln!(out, "            width: {},\n            height: {},", picture.size.x, picture.size.y)?;
            block(out, 3, "rows: [", picture.encoded_rows().map(|row| format!("\"{row}\"")), "]")?;
            writeln!(out, "        ),")?;
        }
        writeln!(out, "    }},")
    }
}

/// Writes `lines` between `open` and `close`, or nothing if there are none.
fn block(out: &mut String, depth: usize, open: &str, lines: impl Iterator<Item = String>, close: &str) -> fmt::Result {
    let mut lines = lines.peekable();
    let indent = "    ".repeat(depth);
    if lines.peek().is_some() {
        writeln!(out, "{indent}{open}")?;
        lines.try_for_each(|line| writeln!(out, "{indent}    {line},"))?;
        writeln!(out, "{indent}{close},")?;
    }
    Ok(())
}

/// RON's strings escape as Rust's do.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}

fn list(texts: &[String]) -> String {
    format!("[{}]", texts.iter().map(|text| quoted(text)).collect::<Vec<_>>().join(", "))
}
