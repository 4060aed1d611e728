//! What the compiler drops, fuses, shares and reruns.

use entoptic_nodes::plan::{Frustum, Scene};
use entoptic_nodes::{ParameterKind, ParameterValue};
use entoptic_runtime::schedule::{Options, PixelBytes, Rate, Schedule};
use entoptic_runtime::{Graph, Renderer};
use entoptic_tests::*;

fn for_headset(graph: &Graph, options: Options) -> Schedule {
    let shape = Shape::perspective([1440, 1600], 100.0);
    let eye = Frustum { size: shape.size.into(), projections: [shape.projection; 2] };
    Schedule::presenting(
        graph,
        Scene { eyes: 2, source: eye, view: eye, looks_around: false, depth: None, moves: false },
        false,
        options,
    )
    .unwrap()
}

fn rate_of(schedule: &Schedule, node: &str) -> Option<Rate> {
    schedule
        .passes
        .iter()
        .find(|pass| pass.members.iter().any(|&value| &*schedule.entry(value).node == node))
        .map(|pass| pass.rate)
}

const PIXEL: PixelBytes = PixelBytes { source: 16, target: 4 };

#[test]
fn a_headsets_frame_is_within_its_budget() {
    let cost = for_headset(&preset("vr", &[]), Options::default()).cost(PIXEL);
    assert!(cost.dispatches <= 28 && cost.bytes_moved <= 480_000_000, "{cost:?}");
}

#[test]
fn a_chain_of_pixel_nodes_is_one_draw_that_reads_and_writes_each_pixel_once() {
    let schedule = for_headset(&preset("dice", &[]), Options::default());
    let last = schedule.passes.last().unwrap();
    assert_eq!(schedule.title(last), "tone + dice + output (present)");
    assert_eq!(schedule.bytes_moved(last, PIXEL) / (2 * 1440 * 1600), 16 + 4);
}

#[test]
fn each_pass_runs_at_the_rate_that_it_needs_and_unused_nodes_not_at_all() {
    let live = for_headset(&preset("vr", &[]), Options::default());
    assert_eq!(
        ["adaptation", "psf", "acuity"].map(|node| rate_of(&live, node)),
        [Rate::Frame, Rate::Frame, Rate::Eye].map(Some)
    );
    assert_eq!(
        rate_of(&for_headset(&preset("vr", &["pupil.fixed=true"]), Options::default()), "psf"),
        Some(Rate::Parameters)
    );
    assert_eq!(rate_of(&for_headset(&preset("baranovic", &[]), Options::default()), "panorama"), None);
}

#[test]
fn sharing_saves_memory_and_changes_no_pixel() {
    let memory = |shares_memory| {
        for_headset(&preset("eye", &[]), Options { shares_memory, ..Options::default() }).cost(PIXEL).memory_bytes
    };
    assert!(4 * memory(true) < 3 * memory(false));
    let graph = preset("eye", &[]);
    let source = Shape::perspective([120, 90], 60.0).night();
    let mut sharing = Renderer::on_cpu();
    let mut keeping = Renderer::on_cpu().keeping_results();
    for _ in 0..2 {
        assert_eq!(
            still(&mut sharing, &graph, &source, "output").floats,
            still(&mut keeping, &graph, &source, "output").floats
        );
    }
}

#[test]
fn changing_a_number_compiles_nothing_and_reruns_only_what_is_downstream() {
    // A healthy eye pays for no stage of low vision, so those are there only once one of its numbers has left 0.
    let mut graph = preset("temporal-glare", &["observer.acuity=0.3"]);
    let source = Shape::perspective([120, 90], 60.0).night();
    let mut renderer = gpu().keeping_results();
    still(&mut renderer, &graph, &source, "output");
    let compiled = renderer.shaders_compiled();
    still(&mut renderer, &graph, &source, "output");
    assert!(renderer.times_ms().is_empty());

    for (id, node) in graph.nodes().clone() {
        for (parameter, value) in node.kind.parameters.iter().zip(&node.parameters) {
            let (ParameterKind::Number(range), ParameterValue::Number(value)) = (parameter.kind, value) else {
                continue;
            };
            // A prescription's blur has stages of its own, whose size it sets. Glass lies before every node.
            if ["sphere", "cylinder"].contains(&parameter.name) || parameter.name.starts_with("glass") {
                continue;
            }
            graph
                .set(
                    &format!("{id}.{}", parameter.name),
                    if *value == range.slider[1] { range.slider[0] } else { range.slider[1] },
                )
                .unwrap();
            still(&mut renderer, &graph, &source, "output");
            assert_eq!(renderer.shaders_compiled(), compiled, "{id}.{}", parameter.name);
            let schedule = renderer.schedule().unwrap();
            for (pass, _) in renderer.times_ms() {
                let is_downstream =
                    |&value| graph.upstream_order([&*schedule.entry(value).node]).unwrap().contains(&id.as_str());
                assert!(
                    schedule.passes[*pass].members.iter().any(is_downstream),
                    "{id} reran {}",
                    schedule.title(&schedule.passes[*pass])
                );
            }
        }
    }
}

#[test]
fn glass_costs_no_pass_and_no_shader() {
    let source = Shape::perspective([120, 90], 60.0).night();
    let mut renderer = gpu();
    let mut work = |settings: &[&str]| {
        still(&mut renderer, &preset("eye", settings), &source, "output");
        (renderer.shaders_compiled(), renderer.schedule().unwrap().passes.len())
    };
    assert_eq!(
        work(&[]),
        work(&["observer.glass_transmission=0.5", "observer.glass_tint=#80ff80", "observer.glass_haze=1"])
    );
}

#[test]
fn state_lasts_through_an_edit_and_a_change_of_size() {
    for mut renderer in both() {
        renderer.restart(Some(1000.0));
        next(
            &mut renderer,
            &preset("baranovic", &[]),
            &Shape::perspective([16, 16], 60.0).uniform(0.0),
            &frame(1.0),
            "adaptation",
        );
        let later = next(
            &mut renderer,
            &preset("baranovic", &["adaptation.to_dark=0.1"]),
            &Shape::perspective([30, 20], 40.0).uniform(0.0),
            &frame(1.0),
            "adaptation",
        );
        assert_close!(later.floats[0], 1000.0 * 0.5 * 0.1, 1e-4);
    }
}

#[test]
fn a_new_node_with_state_leaves_the_state_of_the_others() {
    let dark = Shape::perspective([16, 16], 60.0).uniform(0.0);
    let graph = preset("baranovic", &[]);
    let mut grown = graph.clone();
    add(&mut grown, "afterimage", &[("input.light", "light")]);
    for mut renderer in both() {
        renderer.restart(Some(1000.0));
        next(&mut renderer, &graph, &dark, &frame(1.0), "adaptation");
        let later = renderer.render(&grown, &dark, &frame(1.0), &["adaptation", "afterimage"]).unwrap();
        // It halves in each second.
        assert_close!(later[0].floats[0], 1000.0 * 0.5 * 0.5, 1e-4);
    }
}

#[test]
fn after_a_refused_frame_the_new_source_is_drawn() {
    let shape = Shape::perspective([16, 16], 60.0);
    let graph = preset("camera", &[]);
    let [dim, bright] = [1.0, 50.0].map(|luminance| shape.uniform(luminance));
    for mut renderer in both().into_iter().chain(both().map(Renderer::keeping_results)) {
        next(&mut renderer, &graph, &dim, &frame(0.0), "average");
        assert!(renderer.render(&graph, &bright, &frame(f32::NAN), &["average"]).is_err());
        assert_close!(next(&mut renderer, &graph, &bright, &frame(0.0), "average").floats[0], 50.0, 1e-4);
    }
}
