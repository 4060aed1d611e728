//! Groups, reroutes and notes, and the version in which a graph is written.

use entoptic_runtime::{Graph, ParameterValue};
use entoptic_tests::*;

use crate::catalogue::stereo_night;

fn drawn(graph: &Graph) -> Vec<f32> {
    on_cpu(graph, &stereo_night(), "output").floats
}

fn version_of(graph: &Graph) -> u32 {
    graph.to_ron().split_once("version: ").unwrap().1[..1].parse().unwrap()
}

#[test]
fn every_shipped_group_changes_the_picture_and_is_bypassed_as_a_whole() {
    let eye = drawn(&preset("eye", &[]));
    for shipped in entoptic_graphs::GROUPS {
        let title = Graph::from_ron(shipped.ron).unwrap().groups()[0].title.clone();
        let mut graph = eye_with_group(&title);
        assert!(drawn(&graph) != eye, "{title}");
        graph.set(&format!("{title}.bypassed"), true).unwrap();
        assert!(drawn(&graph) == eye, "{title}");
        assert_eq!(Graph::from_ron(&graph.to_ron()), Ok(graph));
    }
}

#[test]
fn an_exposed_parameter_is_set_as_a_nodes_is_in_an_export_too() {
    let mut exported = Graph::from_ron(&eye_with_group("Tunnel vision").exported().unwrap().to_ron()).unwrap();
    exported.set("tunnel vision.radius", "8").unwrap();
    assert_eq!(exported.get("tunnel_radius.value"), Ok(ParameterValue::Number(8.0)));
    let mut cause = |path: &str| exported.set(path, 70.0).unwrap_err().to_string();
    assert!(cause("Tunnel vision.radius").contains("2 to 60"));
    assert!(cause("Tunnel vision.radus").contains("did you mean `radius`"));
    assert!(cause("Tunnel visoin.radius").contains("did you mean `Tunnel vision`"));
}

#[test]
fn a_second_copy_of_a_group_has_its_own_title_and_its_own_values() {
    let mut graph = eye_with_group("Tunnel vision");
    graph.insert(&Graph::from_ron(entoptic_graphs::GROUPS[0].ron).unwrap(), [0.0; 2]).unwrap();
    graph.set("Tunnel vision_2.depth", 5.0).unwrap();
    assert_eq!(graph.get("Tunnel vision.depth"), Ok(25.0.into()));
    graph.rename_node("tunnel_depth_2", "mine").unwrap();
    graph.remove_node("tunnel_radius_2");
    assert!(graph.get("Tunnel vision_2.radius").is_err() && graph.get("Tunnel vision_2.depth") == Ok(5.0.into()));
    assert_eq!(Graph::from_ron(&graph.to_ron()), Ok(graph));
}

#[test]
fn a_group_that_nothing_can_stand_in_for_says_so() {
    let cause = |path: &str| {
        let mut graph = preset("eye", &[]);
        graph.set(path, true).and_then(|()| graph.check()).unwrap_err().to_string()
    };
    assert!(cause("Adaptation.bypassed").contains("`Adaptation` is bypassed, and none of its inputs can stand in"));
    assert!(cause("Display.bypassed").contains("holds the output"));
}

#[test]
fn the_marks_lose_the_sensitivity_of_a_loss_that_is_bypassed() {
    let mut graph = preset("visibility", &[]);
    let unchanged = drawn(&graph);
    graph.insert(&Graph::from_ron(entoptic_graphs::GROUPS[0].ron).unwrap(), [0.0; 2]).unwrap();
    wire(&mut graph, "retina", "tunnel_loss.light");
    wire(&mut graph, "tunnel_loss.sensitivity", "marks.sensitivity");
    assert!(drawn(&graph) != unchanged);
    for path in ["Tunnel vision.bypassed", "tunnel_loss.bypassed"] {
        let mut bypassed = graph.clone();
        bypassed.set(path, true).unwrap();
        assert!(drawn(&bypassed) == unchanged, "{path}");
    }
}

#[test]
fn a_group_that_takes_in_another_node_keeps_its_title_and_its_sliders() {
    let mut graph = eye_with_group("Tunnel vision");
    let before = graph.groups().last().unwrap().clone();
    let place = graph.add_group(&[&before.nodes[..], &["low_vision".to_owned()]].concat());
    let after = &graph.groups()[place];
    assert!(after.holds("low_vision") && after.title == before.title && after.parameters == before.parameters);
    assert_eq!(Graph::from_ron(&graph.to_ron()), Ok(graph));
}

#[test]
fn a_group_that_names_what_is_not_its_own_is_refused_with_its_place() {
    for (wrong, right, words) in [
        ("\"tunnel_loss.light\"", "\"tunnel_loss.lihgt\"", "did you mean `light`"),
        ("\"tunnel_depth\", ", "", "not one of its nodes"),
        ("groups: [", "groups: [(title: \"Other\", nodes: [\"tunnel_map\"]),", "in both of the groups"),
        ("range: (2, 60)", "range: (60, 2)", "start below its end"),
        ("title: \"Tunnel vision\"", "title: \"v1.2\"", "full stop"),
    ] {
        let error = Graph::from_ron(&entoptic_graphs::GROUPS[0].ron.replace(wrong, right)).unwrap_err();
        assert!(error.to_string().contains(words) && error.position().is_some(), "{error}");
    }
}

#[test]
fn an_export_has_no_reroutes_or_notes_and_keeps_to_version_1_where_it_can() {
    let mut graph = preset("vr", &[]);
    add(&mut graph, "note", &[]);
    add(&mut graph, "reroute", &[("observer", "from")]);
    wire(&mut graph, "reroute", "retina.observer");
    graph.add_group(&["acuity".to_owned(), "mesopic".to_owned()]);
    assert_eq!(version_of(&graph), 2);
    assert!(drawn(&graph) == drawn(&preset("vr", &[])));
    assert_eq!(graph.exported().unwrap().to_ron(), preset("vr", &[]).exported().unwrap().to_ron());
    assert_eq!(version_of(&graph.exported().unwrap()), 1);
    assert_eq!(version_of(&preset("vr", &["observer.sphere=-1"]).exported().unwrap()), 2);
}

/// The list has each kind of the last release that wrote only version 1, with its parameters.
#[test]
fn whatever_version_1_does_not_know_is_written_as_version_2() {
    let known = include_str!("../../fixtures/v1-names.txt");
    for kind in entoptic_nodes::catalogue::ALL {
        let mut graph = Graph::default();
        graph.add_node("node", kind.name).unwrap();
        let Some(names) = known.lines().find_map(|line| line.strip_prefix(&format!("{}:", kind.name))) else {
            assert_eq!(version_of(&graph), 2, "{}", kind.name);
            continue;
        };
        let is_known = |name: &str| names.split(' ').any(|known| known == name);
        assert_eq!(version_of(&graph), 1, "{}", kind.name);
        for parameter in kind.parameters {
            assert_eq!(
                graph.to_ron().contains(&format!("\"{}\":", parameter.name)),
                is_known(parameter.name),
                "{}",
                parameter.name
            );
        }
        add(&mut graph, "reroute", &[]);
        assert!(kind.parameters.iter().all(|parameter| graph.to_ron().contains(&format!("\"{}\":", parameter.name))));
    }
}
