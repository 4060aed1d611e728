//! Writes a graph file with one wire, parameter or position on each line, so that it diffs well.

use std::fmt::{self, Write as _};

use super::{FORMAT_VERSION, Graph, MAX_FILE_BYTES};
use crate::{GraphError, ParameterValue};

impl Graph {
    /// The graph's text. Every parameter is written, so a later default leaves the file's meaning alone.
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
        writeln!(out, "(\n    version: {FORMAT_VERSION},\n    nodes: {{")?;
        for (id, node) in &self.nodes {
            writeln!(out, "        {}: (\n            kind: {},", quoted(id), quoted(node.kind.name))?;
            if node.bypassed {
                writeln!(out, "            bypassed: true,")?;
            }
            let wires = (node.kind.inputs.iter().zip(&node.inputs)).filter_map(|(input, wire)| {
                Some(format!("\"{}\": {}", input.name, quoted(&self.port_name(wire.as_ref()?))))
            });
            block(out, 3, "inputs: {", wires, "}")?;
            let parameters = node.kind.parameters.iter().zip(&node.parameters).map(|(declared, value)| match value {
                ParameterValue::Text(text) => format!("\"{}\": {}", declared.name, quoted(text)),
                plain => format!("\"{}\": {plain}", declared.name),
            });
            block(out, 3, "parameters: {", parameters, "}")?;
            writeln!(out, "        ),")?;
        }
        writeln!(out, "    }},")?;
        self.write_layout(out)?;
        self.write_pictures(out)?;
        writeln!(out, ")")
    }

    fn write_layout(&self, out: &mut String) -> fmt::Result {
        if self.layout.positions.is_empty() && self.layout.groups.is_empty() {
            return Ok(());
        }
        writeln!(out, "    layout: (")?;
        let positions = self.layout.positions.iter().map(|(id, [x, y])| format!("{}: ({x}, {y})", quoted(id)));
        block(out, 2, "positions: {", positions, "}")?;
        let groups = self.layout.groups.iter().map(|group| {
            let members: Vec<String> = group.nodes.iter().map(|id| quoted(id)).collect();
            let folded = if group.is_folded { ", folded: true" } else { "" };
            format!("(title: {}, nodes: [{}]{folded})", quoted(&group.title), members.join(", "))
        });
        block(out, 2, "groups: [", groups, "]")?;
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
