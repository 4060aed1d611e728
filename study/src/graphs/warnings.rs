//! What a graph leaves out: settings that no node reads, and changes that the numbers ignore.

use std::collections::HashMap;

use entoptic_nodes::graph::Node;
use entoptic_nodes::{Graph, PortType};

use super::roles;
use crate::ResolvedObserver;

/// The nodes with which a user changes the light in ways of their own.
const OWN_KINDS: [&str; 8] = ["formula", "multiply", "add", "mix", "blur", "picture", "colour", "field_loss"];

/// Why the picture may not show what was set.
pub fn of_picture(graph: &Graph) -> Vec<String> {
    let running = graph.as_it_runs();
    let own = [unshown_traits(&running), unmarked_loss(&running), unchanged_glare(&running), undone_stage(&running)];
    own.into_iter().flatten().chain(graph.warnings()).collect()
}

/// What the observer has and the output does not show, since no node that feeds it asks for that.
fn unshown_traits(graph: &Graph) -> Option<String> {
    let id = roles::observer(graph)?;
    let eyesight = roles::eyesight(graph).ok()??;
    graph.output().ok()?;
    let reads_observer = |node: &&Node| !node.bypassed && node.inputs.iter().flatten().any(|port| port.node == id);
    let used = graph.feeding_output().into_iter().map(|id| &graph.nodes()[id]);
    let readers: Vec<&str> = used.filter(reads_observer).map(|node| node.kind.name).collect();
    let traits = [
        (eyesight.straylight_log_s.is_some(), "veil", "straylight"),
        (eyesight.glass.scatters(), "veil", "hazy glass"),
        (eyesight.refraction.is_some(), "veil", "sphere and cylinder"),
        (eyesight.sees_lens_cast, "mesopic", "lens cast"),
        (eyesight.low_vision.is_some(), "low_vision", "low vision"),
        (eyesight.deficiency.is_some(), "colour_deficiency", "colour deficiency"),
    ];
    let unshown = traits.into_iter().filter(|(has_it, kind, _)| *has_it && !readers.contains(kind));
    let names: Vec<&str> = unshown.map(|(.., name)| name).collect();
    (!names.is_empty())
        .then(|| format!("the graph does not show the observer's {}; the preset eye does", names.join(" or ")))
}

fn unmarked_loss(graph: &Graph) -> Option<String> {
    let marks = roles::marks(graph)?;
    let loss = roles::field_losses(graph).pop()?;
    let is_wired = graph.nodes()[marks].inputs[graph.input_index(marks, "sensitivity").ok()?].is_some();
    (!is_wired).then(|| format!("the marks of lost edges ignore `{loss}`; wire its `sensitivity` into `{marks}`"))
}

/// The glare reads the picture by several wires. A visor that is on only some of them would leave the veil as it was.
fn unchanged_glare(graph: &Graph) -> Option<String> {
    let types = graph.output_types();
    // For each node, an own stage that its light has come through.
    let mut stages: HashMap<&str, &str> = HashMap::new();
    let mut passed_stage = None;
    let mut unchanged = Vec::new();
    for id in graph.feeding_output() {
        let node = &graph.nodes()[id];
        let wires = node.kind.inputs.iter().zip(&node.inputs).filter_map(|(input, wire)| Some((input, wire.as_ref()?)));
        let lights: Vec<(&str, Option<&str>)> = wires
            .filter(|(_, port)| types[port.node.as_str()][port.output] == Some(PortType::SceneLight))
            .map(|(input, port)| (input.name, stages.get(port.node.as_str()).copied()))
            .collect();
        let earlier = lights.iter().find_map(|&(_, stage)| stage);
        if earlier.is_some() && !node.bypassed && ["veil", "retinal_average"].contains(&node.kind.name) {
            for (input, _) in lights.iter().filter(|(_, stage)| stage.is_none()) {
                unchanged.push(format!("`{id}.{input}`"));
                passed_stage = earlier;
            }
        }
        stages.extend(earlier.or(is_own_stage(node).then_some(id)).map(|stage| (id, stage)));
    }
    Some(format!(
        "part of the glare ignores `{}`, because the picture goes unchanged into {}; lead it through such a stage there too, or remove a `surround`'s wire",
        passed_stage?,
        unchanged.join(", ")
    ))
}

/// The contrasts at a glance go by their own wire of light, and would bring back what a stage takes from only the other.
fn undone_stage(graph: &Graph) -> Option<String> {
    let glance = roles::glance(graph)?;
    let behind = |input: &str| {
        let wire = graph.nodes()[glance].inputs[graph.input_index(glance, input).ok()?].as_ref()?;
        graph.upstream_order([wire.node.as_str()]).ok()
    };
    let (of_colour, of_light) = behind("colour").zip(behind("light"))?;
    let types = graph.output_types();
    let is_passed = |id: &&str| {
        is_own_stage(&graph.nodes()[*id]) && types[id][0] == Some(PortType::SceneLight) && !of_light.contains(id)
    };
    let stage = of_colour.into_iter().find(is_passed)?;
    Some(format!(
        "`{glance}` undoes part of `{stage}`, because its `light` does not come through that; move the stage to an earlier wire"
    ))
}

fn is_own_stage(node: &Node) -> bool {
    OWN_KINDS.contains(&node.kind.name) && !node.bypassed
}

/// Why the numbers are not those of the picture.
pub fn of_numbers(observer: &ResolvedObserver) -> Option<String> {
    let graph = &observer.graph.graph;
    let has_glass = observer.eyesight.as_ref().is_ok_and(|eyesight| eyesight.glass.dims());
    if has_glass && roles::observer(graph).is_none() {
        return Some(
            "the numbers are behind the observer's glass, but this graph has no observer, so its picture is not"
                .to_owned(),
        );
    }
    unmeasured_stages(graph)
}

/// The user's own changes to the light or to its glare, which are in the picture and in no number.
fn unmeasured_stages(graph: &Graph) -> Option<String> {
    let types = graph.output_types();
    let changes_light = |id: &&str| {
        is_own_stage(&graph.nodes()[*id]) && matches!(types[id][0], Some(PortType::SceneLight | PortType::Kernel))
    };
    let mut names: Vec<String> = Vec::new();
    for id in graph.feeding_output().into_iter().filter(changes_light) {
        let group = graph.groups_with_parameters().find(|group| group.holds(id));
        let name = format!("`{}`", group.map_or(id, |group| &group.title));
        if !names.contains(&name) {
            names.push(name);
        }
    }
    (!names.is_empty()).then(|| {
        format!(
            "the measures and the targets ignore {}: they follow only the dimmers and the observer",
            names.join(", ")
        )
    })
}

/// Why setting `NODE.PARAMETER` or `GROUP.NAME` changes nothing in the output, if that is so.
pub fn of_setting(graph: &Graph, path: &str) -> Option<String> {
    let (id, place) = graph.parameter(path).ok()?;
    let node = &graph.nodes()[id];
    let declared = &node.kind.parameters[place];
    let cause = if !node.uses(declared) {
        let needs = |other: &str, values: &[&str]| format!("`{other}` is `{}`", values.join("` or `"));
        let conditions: Vec<_> =
            declared.conditions.iter().map(|needed| needs(needed.parameter, needed.values)).collect();
        format!("it applies only while {}", conditions.join(" and "))
    } else if roles::observer(graph) == Some(id) {
        let has_no_cylinder = graph.fixed_number(&format!("{id}.cylinder")) == Some(0.0);
        (declared.name == "axis" && has_no_cylinder).then(|| "there is no cylinder".to_owned())?
    } else {
        why_idle(graph, id)?
    };
    Some(format!("`{path}` changes nothing: {cause}"))
}

/// Why a node has no part in the output.
pub fn why_idle(graph: &Graph, id: &str) -> Option<String> {
    let node = &graph.nodes()[id];
    let sets_observer = graph.upstream_order(roles::observer(graph)).is_ok_and(|order| order.contains(&id));
    match graph.groups().iter().find(|group| group.is_bypassed && group.holds(id)) {
        Some(group) => Some(format!("the group `{}` is bypassed", group.title)),
        None if node.bypassed => Some(format!("`{id}` is bypassed")),
        None if sets_observer || graph.feeding_output().contains(&id) => None,
        None => Some(format!("`{id}` does not feed the output")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NamedGraph;

    fn eye_with_formula(from: &str, gives: &str, readers: &[&str]) -> Graph {
        with_formula(NamedGraph::default(), from, gives, readers)
    }

    /// Gives the graph with a formula between a port and some inputs.
    fn with_formula(named: NamedGraph, from: &str, gives: &str, readers: &[&str]) -> Graph {
        let mut graph = Graph::clone(&named.graph);
        graph.add_node("visor", "formula").unwrap();
        graph.set("visor.gives", gives).unwrap();
        graph.connect(graph.port(from).unwrap(), "visor", 0).unwrap();
        for (id, input) in readers.iter().filter_map(|reader| reader.split_once('.')) {
            graph.connect(graph.port("visor").unwrap(), id, graph.input_index(id, input).unwrap()).unwrap();
        }
        graph
    }

    #[test]
    fn a_stage_that_only_part_of_the_glare_goes_through_says_so() {
        let warned = |readers: &[&str]| of_picture(&eye_with_formula("input.light", "scene-light", readers)).join("\n");
        let lights = ["glare.light", "retina.light", "average.light"];
        assert!(warned(&lights[..1]).contains("into `retina.light`, `retina.surround`;"));
        assert!(warned(&lights).contains("into `average.surround`, `retina.surround`;"));
        assert_eq!(warned(&[&lights[..], &["retina.surround", "average.surround"]].concat()), "");
        assert!(of_picture(&eye_with_formula("retina", "scene-light", &["low_vision.light"])).is_empty());
    }

    #[test]
    fn a_stage_that_the_contrasts_at_a_glance_would_undo_says_so() {
        let warned = |readers: &[&str]| {
            of_picture(&with_formula(NamedGraph::at_a_glance(), "deficiency", "scene-light", readers))
        };
        assert!(warned(&["tone.light"])[0].contains("undoes part of `visor`"));
        assert!(warned(&["tone.light", "lingering.light"]).is_empty());
    }

    #[test]
    fn the_numbers_say_what_of_the_picture_they_do_not_share() {
        assert!(unmeasured_stages(&eye_with_formula("level", "kernel", &["glare.kernel"])).is_some());
        let mut camera = crate::Observer::with_graph(entoptic_graphs::find("camera").unwrap().into());
        camera.set("glass_transmission", 0.1);
        let study = crate::Study { observers: vec![camera], ..Default::default() };
        assert!(of_numbers(&study.cases()[0].observer).unwrap().contains("glass"));
    }

    #[test]
    fn a_setting_that_nothing_reads_says_why() {
        let mut graph = Graph::clone(&NamedGraph::default().graph);
        graph.add_node("spare", "constant").unwrap();
        graph.set("acuity.bypassed", true).unwrap();
        for (path, cause) in [
            ("psf.temperature", "only while `spectrum` is `temperature`"),
            ("spare.value", "does not feed the output"),
            ("acuity.acuity", "is bypassed"),
            ("observer.axis", "no cylinder"),
        ] {
            assert!(of_setting(&graph, path).unwrap().contains(cause), "{path}");
        }
        assert_eq!([of_setting(&graph, "tone.exposure"), of_setting(&graph, "observer.age")], [None, None]);
    }
}
