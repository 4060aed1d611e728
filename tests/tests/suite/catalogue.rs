//! What holds for every node and every preset. A new one is tested by being in its list.

use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_nodes::{NodeKind, ParameterKind, ParameterValue, catalogue};
use entoptic_runtime::schedule::{Options, Schedule};
use entoptic_runtime::{Graph, Image, PortType, ProjectionKind, Renderer, Source};
use entoptic_tests::*;
use glam::Vec3;
use proptest::prelude::*;

/// Ports of every type and every kind of place, to feed a node from.
const SUPPLIES: [&str; 11] = [
    "input.light",
    "tone",
    "weight",
    "particles",
    "intensity",
    "fresnel",
    "psf",
    "pupil",
    "adaptation",
    "input.gaze",
    "observer",
];

/// All that can ail an observer.
const IMPAIRMENTS: [(&str, &str); 9] = [
    ("observer.sphere", "-1"),
    ("observer.cylinder", "-2"),
    ("observer.axis", "30"),
    ("observer.glass_tint", "#ffd0a0"),
    ("observer.age", "80"),
    ("observer.straylight", "1.48"),
    ("observer.lens_cast", "true"),
    ("observer.acuity", "0.75"),
    ("observer.colour_vision", "protan"),
];

pub fn stereo_night() -> Source {
    let shape = Shape::perspective([263, 41], 50.0);
    in_stereo_with_depth(shape)
}

fn in_stereo_with_depth(shape: Shape) -> Source {
    let source = shape.night().with_right_eye(shape.pixels(|p| shape.night_pixel(p + 3))).unwrap();
    source.with_depth(shape.depth(|p| ((p.x / 9 + p.y / 7) % 8) as f32 * 0.7))
}

/// Every kind but the note, which gives nothing.
pub fn working_kinds() -> impl Iterator<Item = &'static NodeKind> {
    catalogue::ALL.iter().copied().filter(|kind| !kind.outputs.is_empty())
}

/// Between them they read every name that a formula knows, in the view, the pupil and a pattern.
const FORMULAS: [(&str, &str, &str); 4] = [
    ("input.light", "scene-light", "a * smoothstep(2, 20, eccentricity) + abs(x * y - gaze.x) + eye + time"),
    ("fresnel", "complex-field", "a * exp(complex(0, x * y))"),
    ("psf", "kernel", "a * (1 + eccentricity)"),
    ("pupil", "number", "pow(a, 2) / 3"),
];

/// The eye with one more node, `subject`, in up to `most` ways of wiring all of its inputs.
pub fn wirings(kind: &NodeKind, most: usize) -> Vec<Graph> {
    let mut base = preset("eye", &[]);
    base.remove_node("output");
    base.add_node("subject", kind.name).unwrap();
    base.attach_picture(
        "file",
        EmbeddedPicture::new(
            [7, 5],
            &Shape::perspective([7, 5], 9.0).pixels(|p| Vec3::new(p.x as f32, p.y as f32, 1.0)),
        )
        .unwrap()
        .into(),
    );
    kind.parameters
        .iter()
        .filter(|parameter| matches!(parameter.kind, ParameterKind::PictureFile))
        .for_each(|file| base.set(&format!("subject.{}", file.name), "file").unwrap());
    let mut graphs = vec![base];
    // A formula's four inputs are alike, and all their wirings would be thousands.
    for input in (0..kind.inputs.len()).filter(|&input| kind.name != "formula" || input < 2) {
        let wired = |graph: &Graph, from: &str| {
            Some(graph.clone())
                .and_then(|mut graph| graph.connect(graph.port(from).unwrap(), "subject", input).ok().map(|()| graph))
        };
        graphs = graphs.iter().flat_map(|graph| SUPPLIES.iter().filter_map(move |from| wired(graph, from))).collect();
    }
    graphs.retain(|graph| {
        Schedule::tapping(graph, stereo_night().scene(), &[graph.port("subject").unwrap()], Options::default()).is_ok()
    });
    assert!(!graphs.is_empty(), "`{}` cannot be fed from {SUPPLIES:?}", kind.name);
    // The second is where arithmetic meets a coarser picture.
    let step = graphs.len().div_ceil(most);
    graphs
        .into_iter()
        .enumerate()
        .filter(|(index, _)| index % step == 0 || *index == 1)
        .map(|(_, graph)| graph)
        .collect()
}

fn with(graph: &Graph, name: &str, value: ParameterValue) -> Graph {
    let mut graph = graph.clone();
    graph.set(&format!("subject.{name}"), value).unwrap();
    graph
}

/// A node in many wirings, and with each of its choices and switches, and for an observer who is not healthy.
pub fn variations(kind: &NodeKind) -> Vec<Graph> {
    let mut graphs = wirings(kind, 12);
    for parameter in kind.parameters {
        let others: Vec<ParameterValue> = match parameter.kind {
            ParameterKind::Choice(choices) => choices[1..].iter().map(|&choice| choice.into()).collect(),
            ParameterKind::Switch(default) => vec![(!default).into()],
            _ => Vec::new(),
        };
        graphs.extend(others.into_iter().map(|value| with(&graphs[0], parameter.name, value)).collect::<Vec<_>>());
    }
    if kind.name == "formula" {
        graphs.truncate(4);
        for (from, gives, expression) in FORMULAS {
            let mut graph = with(&with(&graphs[0], "gives", gives.into()), "expression", expression.into());
            wire(&mut graph, from, "subject.a");
            graph.disconnect("subject", 1);
            graphs.push(graph);
        }
    }
    if kind.name == "mix" {
        let mut live = graphs[0].clone();
        add_formula(&mut live, "amount", "number", "time", &[]);
        wire(&mut live, "amount", "subject.amount");
        graphs.push(live);
    }
    if kind.inputs.iter().any(|input| input.name == "observer") {
        let mut impaired = graphs[0].clone();
        IMPAIRMENTS.into_iter().for_each(|(path, value)| impaired.set(path, value).unwrap());
        // The blur of a prescription needs light that has come through a pupil.
        for input in kind.inputs.iter().filter(|input| ["near", "retina"].contains(&input.name)) {
            wire(&mut impaired, "glare", &format!("subject.{}", input.name));
        }
        graphs.push(impaired);
    }
    graphs
}

/// Two frames with a glance between them, so that state and time take part.
pub fn outputs(
    renderer: &mut Renderer,
    graph: &Graph,
    source: &Source,
    ports: &[&str],
) -> Result<Vec<Image>, entoptic_runtime::Error> {
    let mut glance = frame(0.3);
    glance.gaze = [[0.3, 0.6], [0.35, 0.6]];
    renderer.restart(Some(300.0));
    renderer.advance(graph, source, &frame(0.4), ports)?;
    renderer.render(graph, source, &glance, ports)
}

pub fn assert_alike(found: &Image, expected: &Image, context: &str) {
    assert_eq!((found.size, found.floats.len()), (expected.size, expected.floats.len()), "{context}");
    if expected.port_type == PortType::DisplayColour {
        let shown = |image: &Image| image.floats.iter().map(|value| value.clamp(0.0, 1.0)).collect::<Vec<_>>();
        let difference = display_difference(&shown(found), &shown(expected));
        assert!(difference <= 1.0, "{context}: {difference} of 255");
    } else {
        let mean = expected.floats.iter().map(|value| value.abs()).sum::<f32>() / expected.floats.len() as f32;
        let slack = mean
            * match expected.port_type {
                // A kernel's rim is a hundredth of its mean, and this a thousandth of that.
                PortType::Kernel => 1e-5,
                PortType::SceneLight => 1e-4,
                _ => 0.02,
            };
        for (index, (found, expected)) in found.floats.iter().zip(&expected.floats).enumerate() {
            assert!(
                (found - expected).abs() <= 0.01 * expected.abs() + slack,
                "{context}: {found} is not {expected} at {index}"
            );
        }
    }
}

pub fn ports_of(kind: &NodeKind) -> Vec<String> {
    kind.outputs.iter().map(|output| format!("subject.{}", output.name)).collect()
}

#[test]
fn every_node_agrees_on_the_cpu_and_the_gpu_fused_or_not() {
    let mut cpu = Renderer::on_cpu().keeping_results();
    let mut gpus = [gpu(), gpu().without_fusion()];
    let source = stereo_night();
    let mut shaders_run = std::collections::HashSet::new();
    for kind in working_kinds() {
        let graphs = variations(kind);
        let ports = ports_of(kind);
        let ports: Vec<&str> = ports.iter().map(String::as_str).collect();
        for graph in &graphs {
            let expected = outputs(&mut cpu, graph, &source, &ports).unwrap();
            for gpu in &mut gpus {
                let found =
                    outputs(gpu, graph, &source, &ports).unwrap_or_else(|error| panic!("{}: {error}", kind.name));
                found.iter().zip(&expected).for_each(|(found, expected)| {
                    assert_alike(found, expected, &format!("{} {:?}", kind.name, graph.nodes()["subject"].inputs))
                });
                let schedule = gpu.schedule().unwrap();
                shaders_run.extend(
                    schedule.passes.iter().flat_map(|pass| schedule.stages(pass)).map(|(_, stage)| stage.shader.name),
                );
            }
        }
    }
    // The tests of depth, of panoramas, of the guest runtime, of the variants and of previews run the others.
    let stages = entoptic_shaders::ALL
        .iter()
        .filter(|shader| shader.source.contains("fn pixel(") || shader.source.contains("fn workgroup("));
    let not_run: std::collections::BTreeSet<_> =
        stages.map(|shader| shader.name).filter(|name| !shaders_run.contains(name)).collect();
    assert_eq!(
        Vec::from_iter(not_run),
        ["last_channel", "look", "parallax", "present", "reduce_by_column", "srgb_code", "veil_steep_teams"]
    );
}

#[test]
fn every_preset_agrees_on_the_cpu_and_the_gpu_fused_or_not() {
    let shape = Shape::perspective([523, 311], 70.0);
    let source = in_stereo_with_depth(shape);
    let mut gpus = [gpu(), gpu().without_fusion()];
    for name in entoptic_graphs::ALL.iter().map(|preset| preset.name) {
        let expected = outputs(&mut Renderer::on_cpu(), &preset(name, &[]), &source, &["output"]).unwrap();
        gpus.iter_mut().for_each(|gpu| {
            assert_alike(&outputs(gpu, &preset(name, &[]), &source, &["output"]).unwrap()[0], &expected[0], name)
        });
    }
}

/// The veil takes the angle between two directions from their dot product, so it shows any error in their length.
#[test]
fn the_veil_of_every_projection_agrees_on_the_cpu_and_the_gpu() {
    let graph = preset("eye", &[]);
    let view = Shape::perspective([161, 91], 90.0);
    let mut sources = vec![Shape::panorama(320).night().with_view(view.size, [view.projection; 2]).unwrap()];
    // Odd sizes put a pixel on the very axis.
    sources.extend(ProjectionKind::ALL.iter().map(|&kind| Shape::new(kind, [129, 129], 110.0).night()));
    let mut gpu = gpu();
    for source in &sources {
        let expected = on_cpu(&graph, source, "retina");
        assert_alike(&still(&mut gpu, &graph, source, "retina"), &expected, &format!("{:?}", source.scene()));
    }
}

#[test]
fn a_picture_that_runs_in_bands_is_the_same_and_fits_the_default_limits() {
    let shape = Shape::perspective([2560, 1440], 90.0);
    let graph = preset("eye", &[]);
    let mut gpu = gpu();
    gpu.time_passes();
    // In the second frame, each pass has to start from its first band again.
    for source in [shape.uniform(1.0), shape.night()] {
        let found = still(&mut gpu, &graph, &source, "output");
        assert_alike(&found, &on_cpu(&graph, &source, "output"), "in bands");
    }
    let schedule = gpu.schedule().unwrap();
    let last = schedule.passes.len() - 1;
    assert_eq!(schedule.submissions(&[last]).len(), 2);
}

#[test]
fn every_node_is_finite_with_its_parameters_at_their_limits() {
    let shape = Shape::perspective([97, 61], 50.0);
    let extremes =
        shape.source(|p| Vec3::new([0.0, 1e-38, 3e38, 1.0][p.x as usize / 9 % 4], 0.0, [0.0, 1e9][p.y as usize / 31]));
    for mut renderer in both().map(Renderer::keeping_results) {
        for kind in working_kinds() {
            let graph = wirings(kind, 1).remove(0);
            let ports = ports_of(kind);
            let limits = kind.parameters.iter().filter_map(|parameter| {
                if let ParameterKind::Number(range) = parameter.kind {
                    Some((parameter.name, range.limits))
                } else {
                    None
                }
            });
            let alone = limits.flat_map(|(name, limits)| limits.map(|limit| with(&graph, name, limit.into())));
            for (graph, source) in [(graph.clone(), shape.uniform(0.0)), (graph.clone(), extremes.clone())]
                .into_iter()
                .chain(alone.map(|graph| (graph, extremes.clone())))
            {
                match outputs(&mut renderer, &graph, &source, &ports.iter().map(String::as_str).collect::<Vec<_>>()) {
                    Ok(images) => assert!(
                        images.iter().flat_map(|image| &image.floats).all(|value| value.is_finite()),
                        "{} {:?}",
                        kind.name,
                        graph.nodes()["subject"].parameters
                    ),
                    Err(error) => assert!(error.to_string().contains("needs its "), "{}: {error}", kind.name),
                }
            }
        }
    }
}

#[test]
fn every_default_lies_on_its_slider_and_every_slider_within_its_limits() {
    for (kind, parameter) in
        catalogue::ALL.iter().flat_map(|kind| kind.parameters.iter().map(move |parameter| (kind, parameter)))
    {
        if let ParameterKind::Number(range) = parameter.kind {
            assert!(
                [range.limits[0], range.slider[0], range.default, range.slider[1], range.limits[1]].is_sorted(),
                "{}.{}",
                kind.name,
                parameter.name
            );
        }
    }
}

/// The eye with random nodes spliced in, and every number at one of its limits or its default.
pub fn any_graph() -> impl Strategy<Value = Graph> {
    prop::collection::vec(any::<[u16; 6]>(), 1..8).prop_map(|steps| {
        let mut graph = preset("eye", &[]);
        for (number, dice) in steps.into_iter().enumerate() {
            let mut rolls = dice.into_iter().cycle().zip(0..).map(|(die, turn)| usize::from(die) + turn / 6);
            let mut pick = |count: usize| rolls.next().unwrap() % count;
            let mut next = graph.clone();
            let kind = working_kinds().nth(pick(working_kinds().count())).unwrap();
            let id = format!("né \"{number}\" \\ ✓");
            next.add_node(&id, kind.name).unwrap();
            let others: Vec<String> = graph.nodes().keys().cloned().collect();
            let from_any = |start: usize| others.iter().cycle().skip(start).take(others.len());
            for input in 0..kind.inputs.len() {
                from_any(pick(others.len())).any(|from| next.connect(next.port(from).unwrap(), &id, input).is_ok());
            }
            from_any(pick(others.len())).any(|into| next.connect(next.port(&id).unwrap(), into, 0).is_ok());
            for id in [&id, &others[pick(others.len())]] {
                for parameter in next.nodes()[id].kind.parameters {
                    if let ParameterKind::Number(range) = parameter.kind {
                        next.set(
                            &format!("{id}.{}", parameter.name),
                            [range.limits[0], range.default, range.limits[1]][pick(3)],
                        )
                        .unwrap();
                    }
                }
            }
            if next.check().is_ok() {
                graph = next;
            }
        }
        graph
    })
}

pub fn seeded(cases: u32) -> proptest::test_runner::TestRunner {
    use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
    TestRunner::new_with_rng(
        Config { cases, failure_persistence: None, max_shrink_iters: 20, ..Config::default() },
        TestRng::deterministic_rng(RngAlgorithm::ChaCha),
    )
}

#[test]
fn any_valid_graph_gives_finite_output_on_both_backends() {
    let renderers = std::cell::RefCell::new(both());
    let source = stereo_night();
    let check = |graph: Graph| {
        for renderer in renderers.borrow_mut().iter_mut() {
            prop_assert!(
                outputs(renderer, &graph, &source, &["output"]).unwrap()[0]
                    .floats
                    .iter()
                    .all(|value| (0.0..=1.0).contains(value))
            );
        }
        Ok(())
    };
    seeded(24).run(&any_graph(), check).unwrap();
}

#[test]
fn a_parameter_applies_by_values_that_another_one_can_have() {
    for kind in entoptic_nodes::catalogue::ALL {
        let mut graph = Graph::default();
        graph.add_node("node", kind.name).unwrap();
        for condition in kind.parameters.iter().flat_map(|parameter| parameter.conditions) {
            let path = format!("node.{}", condition.parameter);
            for &value in condition.values {
                graph.set(&path, value).unwrap();
                assert_eq!(graph.get(&path).unwrap().to_string(), value);
            }
        }
    }
}
