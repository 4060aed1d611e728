//! Opens a graph by a preset's name or a file's path, and asks it things that the program needs.

use std::path::Path;

use anyhow::{Context as _, Result, anyhow, bail};
use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, PortType};
use entoptic_pictures::{atomic, graph_file};
use entoptic_science::text;

pub fn preset(name: &Path) -> Option<entoptic_graphs::Preset> {
    entoptic_graphs::find(name.to_str()?)
}

/// A graph that is ready to run, with each `NODE.PARAMETER=VALUE` applied.
pub fn open(name: &Path, settings: &[String]) -> Result<Graph> {
    let (mut graph, ron) = match preset(name) {
        Some(preset) => (Graph::from_ron(preset.ron)?, String::new()),
        None if name.extension().is_none() && !name.exists() => {
            let nearest = text::suggest(&name.to_string_lossy(), entoptic_graphs::ALL.iter().map(|preset| preset.name));
            bail!("{}: there is no such preset or file; {nearest}", name.display())
        }
        None => graph_file::parse(name)?,
    };
    // A path in the file is relative to the file, and one on the command line to the working folder.
    let in_file = graph.picture_paths();
    for setting in settings {
        let (path, value) =
            setting.split_once('=').with_context(|| format!("--set {setting}: write it as NODE.PARAMETER=VALUE"))?;
        graph.set(path, value).map_err(|error| anyhow!("{}: --set {error}", name.display()))?;
    }
    let typed = graph.picture_paths();
    graph_file::attach_pictures(&mut graph, |named| {
        let is_typed = typed.iter().any(|entry| entry.1 == named && !in_file.contains(entry));
        name.parent().filter(|_| !is_typed).unwrap_or(Path::new(""))
    })?;
    graph.check().map_err(|error| anyhow!("{}: {}", name.display(), error.located_in(&ron)))?;
    Ok(graph)
}

/// Never over `origin`, the graph's own file, whose layout and spare nodes would be lost.
pub fn export(graph: &Graph, origin: Option<&Path>, path: &Path) -> Result<()> {
    if origin
        .and_then(|origin| origin.canonicalize().ok())
        .is_some_and(|origin| path.canonicalize().is_ok_and(|path| path == origin))
    {
        bail!("{}: that is the graph's own file; export to another", path.display());
    }
    Ok(atomic::write(path, graph.exported()?.to_ron().as_bytes())?)
}

/// Every port that can be evaluated as the graph stands, with its type.
pub fn working_ports(graph: &Graph) -> Vec<(Port, PortType)> {
    let types = graph.output_types();
    let is_wired = |id: &str| {
        let node = &graph.nodes()[id];
        let has_file = |(parameter, value): (&entoptic_nodes::Parameter, &entoptic_nodes::ParameterValue)| {
            !matches!(parameter.kind, entoptic_nodes::ParameterKind::PictureFile)
                || graph.picture(&value.to_string()).is_some()
        };
        let has_wires =
            node.kind.inputs.iter().zip(&node.inputs).all(|(input, wire)| wire.is_some() || !input.required);
        node.bypassed || has_wires && node.kind.parameters.iter().zip(&node.parameters).all(has_file)
    };
    let ids = graph
        .nodes()
        .keys()
        .filter(|id| graph.upstream_order([id.as_str()]).is_ok_and(|order| order.into_iter().all(is_wired)));
    let ports = ids.flat_map(|id| {
        types[id.as_str()]
            .iter()
            .enumerate()
            .filter_map(|(output, &known)| Some((Port { node: id.clone(), output }, known?)))
    });
    ports.collect()
}

/// The names of the working ports that give a number.
pub fn number_ports(graph: &Graph) -> Vec<String> {
    working_ports(graph)
        .iter()
        .filter(|(_, port_type)| *port_type == PortType::Number)
        .map(|(port, _)| graph.port_name(port))
        .collect()
}
