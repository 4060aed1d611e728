//! Accommodation and defocus.

use entoptic_runtime::{Graph, Image, Renderer};
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2};

fn without_glare(settings: &[&str]) -> Graph {
    let mut graph = preset("reading", settings);
    wire(&mut graph, "input.light", "defocus.light");
    graph
}

#[test]
fn the_eye_focuses_as_near_as_its_age_and_its_glasses_let_it() {
    let shape = Shape::perspective([16, 16], 20.0);
    for (age, glasses, dioptres, expected) in [
        (25, 0.0, 10.0, 6.71),
        (40, 0.0, 10.0, 3.26),
        (50, 0.0, 10.0, 0.71),
        (25, 0.0, 2.5, 2.5),
        (50, 1.5, 2.5, 2.21),
        (70, 2.5, 0.0, 2.5),
    ] {
        let graph = preset("reading", &[&format!("observer.age={age}"), &format!("focus.glasses={glasses}")]);
        // Only what lies at the gaze counts.
        let source = shape.uniform(1.0).with_depth(shape.depth(|p| if p == uvec2(8, 8) { dioptres } else { 1.0 }));
        assert_close!(on_cpu(&graph, &source, "focus").floats[0], expected, 0.01, "{age} years");
    }
}

/// A disc's mean squared radius is half the square of its own.
fn disc_arcmin(shape: Shape, image: &Image) -> f64 {
    let moment = |p: UVec2| luminance(image, p) * f64::from(shape.direction(p).truncate().length_squared());
    let total: f64 = places(shape.size).map(|p| luminance(image, p)).sum();
    2.0 * 60.0 * (2.0 * places(shape.size).map(moment).sum::<f64>() / total).sqrt().to_degrees()
}

#[test]
fn a_point_becomes_a_disc_as_wide_as_the_pupil_times_the_error_and_keeps_its_energy() {
    // The second picture is dense enough for the coarse grid.
    for (width_deg, pupil_mm, dioptres) in [(7.0, 4.0, 4.0), (7.0, 8.0, 1.5), (2.0, 4.0, 4.0), (2.0, 4.0, 1.0)] {
        let shape = Shape::perspective([161, 161], width_deg);
        let graph = without_glare(&["observer.age=100", "pupil.fixed=true", &format!("pupil.diameter={pupil_mm}")]);
        let source = shape.lamp(uvec2(80, 80), 1e4, 0.0).with_depth(shape.depth(|_| dioptres as f32));
        for mut renderer in both() {
            let blurred = still(&mut renderer, &graph, &source, "defocus");
            let tolerance = if dioptres == 1.0 { 0.1 } else { 0.02 };
            assert_close!(disc_arcmin(shape, &blurred), 13.75 * pupil_mm / 4.0 * dioptres, tolerance, "{width_deg}°");
            assert_close!(shape.energy(&blurred), 1e4 * shape.solid_angle_sr(uvec2(80, 80)), 0.01);
        }
    }
}

#[test]
fn a_far_blur_stays_behind_a_near_sharp_edge_and_a_near_blur_spreads_over_a_far_one() {
    let shape = Shape::perspective([120, 21], 6.0);
    let is_near = |p: UVec2| p.x < 50;
    let source = shape.source(|p| Vec3::splat(if is_near(p) { 1.0 } else { 100.0 }));
    let source = source.with_depth(shape.depth(|p| if is_near(p) { 3.0 } else { 0.0 }));
    let graph = without_glare(&["pupil.fixed=true"]);
    let beside_edge = |gaze_x: f32| {
        let mut frame = frame(0.0);
        frame.gaze = [[gaze_x, 0.5]; 2];
        let blurred = next(&mut Renderer::on_cpu(), &graph, &source, &frame, "defocus");
        [49, 50].map(|x| luminance(&blurred, uvec2(x, 10)))
    };
    assert_close!(beside_edge(0.1)[0], 1.0, 1e-4);
    let [inside, outside] = beside_edge(0.9);
    assert!(inside > 30.0 && outside < 80.0, "{inside} and {outside}");
}

#[test]
fn more_light_sharpens_a_page_for_a_70_year_old() {
    let shape = Shape::perspective([120, 21], 6.0);
    let contrast = |age: u32, paper_cd_m2: f32| {
        let page = shape.source(|p| Vec3::splat(paper_cd_m2 * if p.x % 10 < 5 { 1.0 } else { 0.1 }));
        let graph = without_glare(&[&format!("observer.age={age}")]);
        let seen = on_cpu(&graph, &page.with_depth(shape.depth(|_| 2.5)), "defocus");
        let [paper, ink] = [62, 67].map(|x| luminance(&seen, uvec2(x, 10)));
        (paper - ink) / (paper + ink)
    };
    assert_close!(contrast(25, 3.0), 0.9 / 1.1, 1e-3);
    assert!(contrast(70, 300.0) > 2.0 * contrast(70, 3.0));
}
