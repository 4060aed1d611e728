//! Wires into parameters.

use entoptic_runtime::Graph;
use entoptic_tests::*;

use crate::catalogue::{assert_alike, outputs, ports_of, stereo_night, wirings, working_kinds};

/// `expression` may name the time, which keeps its number from being known before the frame.
fn wired(graph: &Graph, path: &str, expression: &str) -> Graph {
    let mut graph = graph.clone();
    let id = graph.free_id("source");
    add_formula(&mut graph, &id, "number", expression, &[]);
    wire(&mut graph, &id, path);
    graph
}

#[test]
fn every_number_takes_a_wire_and_every_live_one_follows_it_in_each_frame() {
    let source = stereo_night();
    let [mut cpu, mut gpu] = both().map(|renderer| renderer.keeping_results());
    for kind in working_kinds() {
        let base = wirings(kind, 1).remove(0);
        let [mut set, mut fixed, mut live] = [base.clone(), base.clone(), base];
        for (declared, range) in kind.parameters.iter().filter_map(|declared| Some((declared, declared.range()?))) {
            let path = format!("subject.{}", declared.name);
            let value = range.default + 0.625 * (range.slider[1] - range.default);
            let value = if range.whole { value.round() } else { value };
            set.set(&path, value).unwrap();
            fixed = wired(&fixed, &path, &format!("{value}"));
            live = wired(&live, &path, &format!("{value}{}", if declared.is_live { " + 0 * time" } else { "" }));
        }
        let ports = ports_of(kind);
        let ports: Vec<&str> = ports.iter().map(String::as_str).collect();
        let expected = outputs(&mut cpu, &set, &source, &ports).unwrap();
        let mut found = vec![outputs(&mut cpu, &fixed, &source, &ports), outputs(&mut cpu, &live, &source, &ports)];
        if kind.parameters.iter().any(|declared| declared.is_live) {
            found.push(outputs(&mut gpu, &live, &source, &ports));
        }
        for images in found {
            let images = images.unwrap_or_else(|error| panic!("{}: {error}", kind.name));
            images.iter().zip(&expected).for_each(|(found, expected)| assert_alike(found, expected, kind.name));
        }
    }
}

#[test]
fn a_live_wire_is_kept_within_the_parameters_range() {
    let mut graph = Graph::default();
    add(&mut graph, "constant", &[]);
    let graph = wired(&graph, "constant.value", "1e8 * time");
    for mut renderer in both() {
        let mut after = |step_s| next(&mut renderer, &graph, &stereo_night(), &frame(step_s), "constant").floats[0];
        assert_eq!([after(2.0), after(100.0)], [2e8, 1e9]);
    }
}

#[test]
fn a_wire_that_a_parameter_cannot_follow_is_refused_and_so_is_setting_what_has_a_wire() {
    let eye = preset("eye", &[]);
    let cause = |graph: Graph| graph.check().unwrap_err().to_string();
    assert!(cause(wired(&eye, "observer.age", "20 + time")).contains("needs `age` before the first frame"));
    assert!(cause(wired(&eye, "observer.age", "100 * 2")).contains("200 is outside its range"));

    let mut aged = wired(&eye, "observer.age", "35 * 2");
    assert_eq!(entoptic_study::graphs::roles::age_years(&aged), Some(70.0));
    assert!(aged.set("observer.age", 30.0).unwrap_err().to_string().contains("from the wire from `source`"));
    assert_eq!(Graph::from_ron(&aged.to_ron()), Ok(aged));
}
