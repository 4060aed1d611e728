//! What a stage says that it reads of a value, against the elements that its result depends on.

use std::collections::BTreeSet;

use entoptic_nodes::plan::{self, Access, Canvas, Domain, Grid, Origin, Scene, Signal, Stage, Value};
use entoptic_runtime::schedule::Schedule;
use entoptic_runtime::{Frame, Graph, PortType, ProjectionKind, Renderer, Source};
use entoptic_tests::*;

/// So many elements of a value are tried, spread evenly over it.
const TRIALS: usize = 500;

/// A stage that reads a part of a value.
struct Claim {
    shader: &'static str,
    said_elements: f64,
    found_elements: f64,
    /// What the trials cannot tell apart.
    doubt_elements: f64,
}

fn claims(graph: &Graph, source: &Source, frame: &Frame) -> Vec<Claim> {
    let mut plan = plan::lower(
        graph,
        Scene { moves: frame.position != Frame::default().position, ..source.scene() },
        &[graph.output().unwrap()],
    )
    .unwrap()
    .plan;
    // Every value is read back, so that each stage can be run again by itself.
    let values: Vec<Value> = plan.entries.iter().map(|entry| entry.value).collect();
    let copy = |&value: &Value| Signal::new(plan.copy("copy", value), PortType::RealField, Domain::Pupil);
    let taps = values.iter().map(copy).collect();
    let mut renderer = Renderer::on_cpu();
    renderer.set_schedule(Schedule::new(plan, taps, renderer.options())).unwrap();
    renderer.run(source, frame).unwrap();

    let mut claims = Vec::new();
    for entry in &renderer.schedule().unwrap().plan.entries {
        let Origin::Stage(stage) = &entry.origin else { continue };
        for (index, read) in stage.reads.iter().enumerate() {
            let Access::Part(said) = read.access else { continue };
            let inputs = stage.reads.iter().map(|read| renderer.read(read.value.index).unwrap().floats).collect();
            let elements = f64::from(read.value.size.element_product());
            claims.push(Claim {
                shader: stage.shader.name,
                said_elements: elements.min(said as f64),
                found_elements: elements * share_that_matters(stage, entry.value, inputs, index),
                doubt_elements: 0.02 * elements,
            });
        }
    }
    claims
}

/// The share of one input's elements that change the result.
fn share_that_matters(stage: &Stage, output: Value, mut inputs: Vec<Vec<f32>>, index: usize) -> f64 {
    let result_of = |inputs: &[Vec<f32>]| {
        let grids: Vec<Grid> =
            stage.reads.iter().zip(inputs).map(|(read, floats)| Grid::new(read.value, floats, 0)).collect();
        let mut floats = vec![0.0; output.floats()];
        (stage.twin)(
            &grids,
            &mut Canvas { floats: &mut floats, size: output.size, channels: output.channels as usize, eye: 0 },
        );
        floats
    };
    let usual = result_of(&inputs);
    let Value { size, channels, .. } = stage.reads[index].value;
    let matters = |&trial: &usize| {
        let x = (trial as f64 * 0.618_034).fract() * f64::from(size.x);
        let y = (trial as f64 + 0.5) / TRIALS as f64 * f64::from(size.y);
        let float = (y as usize * size.x as usize + x as usize) * channels as usize;
        let kept = inputs[index][float];
        // NaN shows an element that is read with a weight of zero, and a number shows one that passes through `max`.
        let has_changed = [f32::NAN, 2.0 * kept + 0.5].into_iter().any(|other| {
            inputs[index][float] = other;
            result_of(&inputs) != usual
        });
        inputs[index][float] = kept;
        has_changed
    };
    (0..TRIALS).filter(matters).count() as f64 / TRIALS as f64
}

#[test]
fn a_stage_reads_at_least_the_part_that_it_is_counted_for_and_not_half_as_much_again() {
    let view = Shape::perspective([120, 120], 100.0);
    let around = Shape::panorama(256);
    let with_depth = around.uniform(1.0).with_depth(around.depth(|_| 0.5));
    let mut moved = Frame::default();
    moved.position = [[0.02, 0.0, 0.0]; 2];
    let cases = [
        (preset("vr", &[]), view.uniform(1.0), Frame::default()),
        (preset("vr", &[]), Shape::new(ProjectionKind::Fisheye, [120, 120], 100.0).uniform(1.0), Frame::default()),
        (preset("temporal-glare", &[]), Shape::perspective([48, 48], 20.0).uniform(1.0), Frame::default()),
        (preset("false-colour", &[]), with_depth.with_view(view.size, [view.projection; 2]).unwrap(), moved),
    ];
    let mut checked = BTreeSet::new();
    for (graph, source, frame) in cases {
        for Claim { shader, said_elements, found_elements, doubt_elements } in claims(&graph, &source, &frame) {
            let words = format!("{shader} is counted for {said_elements} elements, and reads {found_elements:.0}");
            assert!(said_elements <= found_elements + doubt_elements, "{words}");
            assert!(found_elements <= 1.5 * said_elements + doubt_elements, "{words}");
            checked.insert(shader);
        }
    }
    let all = [
        "chart_gather",
        "convolution_blend",
        "convolution_result",
        "convolution_rows",
        "lens_stretch",
        "look",
        "parallax",
    ];
    assert_eq!(checked, all.into());
}
