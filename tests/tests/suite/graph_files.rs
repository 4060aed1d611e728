//! Graph files: as people type them, as they go wrong, and as earlier releases wrote them.

use std::path::Path;

use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_runtime::Graph;
use entoptic_tests::*;
use proptest::prelude::*;

use crate::catalogue::{any_graph, seeded};

const PLAIN: &str = r#"(
    version: 1,
    nodes: {
        "input": (kind: "input"),
        "Büro level": (kind: "constant", parameters: {"value": 70.0}),
        "tone": (kind: "tone_map", inputs: {"light": "input.light", "adaptation": "Büro level"}),
        "output": (kind: "output", inputs: {"colour": "tone"}),
    },
)"#;

fn refusal(ron: &str) -> String {
    Graph::from_ron(ron).and_then(|graph| graph.check().map_err(|error| error.located_in(ron))).unwrap_err().to_string()
}

#[test]
fn a_graph_reads_the_same_however_it_was_typed_or_encoded() {
    let typed = format!(
        "\u{feff}// Für das Büro\r\n/* a, b */{}\r\n",
        PLAIN.replace("70.0", "70 // years\n").replace('\n', "\r\n")
    );
    let utf16: Vec<u8> = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [typed.as_bytes(), &utf16] {
        assert_eq!(Graph::from_bytes(bytes).unwrap(), Graph::from_ron(PLAIN).unwrap());
    }
}

#[test]
fn each_mistake_gets_its_place_and_its_cause() {
    for (right, wrong, words) in [
        (
            "\"tone_map\"",
            "\"tonemap\"",
            "line 6, column 18: there is no kind of node `tonemap`; did you mean `tone_map`?",
        ),
        ("\"value\"", "\"valeu\"", "line 5, column 56: `Büro level` has no parameter `valeu`; did you mean `value`?"),
        ("parameters", "parameter", "did you mean `parameters`?"),
        ("input.light", "input.lihgt", "did you mean `light`?"),
        ("\"colour\": \"tone\"", "\"colour\": \"ton\"", "there is no node `ton`; did you mean `tone`?"),
        ("70.0", "70,5", "decimal comma"),
        ("\"tone_map\"", "tone_map, /* 1,2 */", "Expected string"),
        ("70.0", "1e10", "outside its range, -1000000000 to 1000000000"),
        ("version: 1", "version: 3, novelty: []", "from a newer Entoptic"),
        (
            "\"colour\": \"tone\"",
            "\"colour\": \"input\"",
            "line 7, column 10: `output.colour` takes display colour, but `input.light` gives scene light",
        ),
        (", \"adaptation\": \"Büro level\"", "", "`tone` needs a wire into `adaptation`"),
        ("\"Büro level\"}", "\"output\"}", "cycle: tone → output → tone"),
        ("\"output\": (", "\"tone\": (", "`tone` is there twice"),
    ] {
        let message = refusal(&PLAIN.replace(right, wrong));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_limits_on_nodes_and_nesting_are_refusals() {
    let nodes: String = (0..501).map(|number| format!("\"n{number}\": (kind: \"constant\"),")).collect();
    assert!(refusal(&format!("(version: 1, nodes: {{{nodes}}})")).contains("at most 500 nodes"));
    assert!(refusal(&PLAIN.replace("70.0", &"[".repeat(1_000_000))).contains("nested"));
    assert!(entoptic_nodes::graph::EmbeddedPicture::new([1025, 1], &[]).unwrap_err().contains("1024×1024"));
}

#[test]
fn the_longest_chain_that_a_graph_can_hold_runs() {
    let mut graph = Graph::from_ron(PLAIN).unwrap();
    add(&mut graph, "constant", &[]);
    let mut last = "input.light".to_owned();
    for id in (0..495).map(|number| format!("add {number}")) {
        graph.add_node(&id, "add").unwrap();
        wire(&mut graph, &last, &format!("{id}.a"));
        wire(&mut graph, "constant", &format!("{id}.b"));
        last = id;
    }
    for mut renderer in both() {
        assert_eq!(
            still(&mut renderer, &graph, &Shape::perspective([2, 1], 60.0).uniform(5.0), &last).floats,
            [500.0; 6]
        );
    }
}

#[test]
fn any_valid_graph_survives_saving_and_loading() {
    let check = |graph: Graph| {
        prop_assert_eq!(Graph::from_ron(&graph.to_ron()).unwrap(), graph.clone());
        prop_assert_eq!(Graph::from_ron(&graph.exported().unwrap().to_ron()).unwrap().check(), Ok(()));
        Ok(())
    };
    seeded(40).run(&any_graph(), check).unwrap();
}

#[test]
fn a_damaged_file_gives_an_error_or_something_sound() {
    for reader in damage::READERS {
        let files = damage::good_files(reader);
        assert!(files.iter().all(|file| damage::read(reader, file)), "{reader}");
        assert!(
            (0..2000).filter(|&seed| !damage::read(reader, &damage::damaged(&files, seed))).count() > 200,
            "{reader}"
        );
    }
}

#[test]
fn presets_are_written_as_the_editor_saves_them() {
    for preset in entoptic_graphs::ALL {
        let graph = Graph::from_ron(preset.ron).unwrap();
        assert_eq!(graph.to_ron(), preset.ron, "{}", preset.name);
        assert_eq!(graph.layout.positions.len(), graph.nodes().len());
    }
}

/// Whatever a later release adds, every line of the file is still there, in order.
fn assert_opens_whole(ron: &str) -> Graph {
    let graph = Graph::from_ron(ron).unwrap();
    let written = graph.to_ron();
    let mut lines = written.lines();
    ron.lines().skip(2).for_each(|line| assert!(lines.any(|written| written == line), "{line}"));
    graph
}

/// The files under `fixtures/v1` are frozen. They must never be edited.
#[test]
fn files_of_version_1_open_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/v1");
    let source = Shape::perspective([48, 32], 60.0).night();
    let names = [
        "eye",
        "vr",
        "camera",
        "false-colour",
        "luidolt",
        "temporal-glare",
        "wernikowski",
        "baranovic",
        "dice",
        "dark-stereo",
        "every-node",
    ];
    for name in names {
        let [saved, exported] = ["saved", "exported"].map(|form| {
            let ron = std::fs::read_to_string(folder.join(format!("{name}.{form}.ron"))).unwrap();
            on_cpu(&assert_opens_whole(&ron), &source, "output").floats
        });
        assert_eq!(saved, exported, "{name}");
    }
}

/// So are those under `fixtures/v2`.
#[test]
fn files_of_version_2_open_whole() {
    for ron in [
        include_str!("../../fixtures/v2/own-stages.saved.ron"),
        include_str!("../../fixtures/v2/own-stages.exported.ron"),
        include_str!("../../fixtures/v2/group.ron"),
    ] {
        assert_opens_whole(ron);
    }
}

fn add_kernel(graph: &mut Graph, id: &str, file: &str, side: u32, rgb: &[f32]) {
    graph.add_node(id, "kernel_picture").unwrap();
    graph.set(&format!("{id}.file"), file).unwrap();
    graph.attach_picture(file, EmbeddedPicture::new([side; 2], rgb).unwrap().into());
}

#[test]
fn a_pasted_node_keeps_its_picture_beside_another_of_the_same_name() {
    let point = |at: usize| (0..9).flat_map(|index| [f32::from(index == at); 3]).collect::<Vec<_>>();
    let mut graph = Graph::from_ron(PLAIN).unwrap();
    let mut copied = graph.clone();
    add_kernel(&mut graph, "lens", "lens.exr", 3, &point(4));
    add_kernel(&mut copied, "pasted", "lens.exr", 3, &point(0));
    let source = Shape::perspective([64, 64], 20.0).uniform(1.0);
    let kernel = |graph: &Graph, id: &str| on_cpu(graph, &source, id).floats;
    let expected = [kernel(&graph, "lens"), kernel(&copied, "pasted")];

    graph.insert(&copied, [0.0; 2]).unwrap();
    assert!(expected[0] != expected[1] && [kernel(&graph, "lens"), kernel(&graph, "pasted")] == expected);
}

#[test]
fn an_export_that_could_not_be_opened_again_is_refused() {
    let side = EmbeddedPicture::MAX_SIDE;
    let rgb: Vec<f32> = (0..3 * side * side).map(|index| (index % 1000) as f32).collect();
    let mut graph = Graph::from_ron(PLAIN).unwrap();
    let mut light = "input.light".to_owned();
    for number in 0..5 {
        let [kernel, glare] = ["kernel", "glare"].map(|name| format!("{name} {number}"));
        add_kernel(&mut graph, &kernel, &format!("{number}.exr"), side, &rgb);
        graph.add_node(&glare, "convolution").unwrap();
        wire(&mut graph, &kernel, &format!("{glare}.kernel"));
        wire(&mut graph, &light, &format!("{glare}.light"));
        light = glare;
    }
    wire(&mut graph, &light, "tone.light");
    assert!(graph.exported().unwrap_err().to_string().contains("at most 64 MiB"));
}
