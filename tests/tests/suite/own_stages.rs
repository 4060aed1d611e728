//! The nodes that users build with: curves, colours, pictures, the blur and the field loss.

use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_runtime::{Graph, Image, ProjectionKind};
use entoptic_science::colour::srgb_decoded;
use entoptic_science::degrees_between;
use entoptic_study::graphs::map;
use entoptic_tests::*;
use glam::{UVec2, Vec2, Vec3, uvec2};

fn with(kind: &str, wires: &[(&str, &str)], settings: &[(&str, &str)]) -> Graph {
    let mut graph = preset("camera", &[]);
    add(&mut graph, kind, wires);
    for (name, value) in settings {
        graph.set(&format!("{kind}.{name}"), *value).unwrap();
    }
    graph
}

#[test]
fn a_tone_curve_gives_the_code_that_is_drawn_at_each_stop() {
    let shape = Shape::perspective([4, 1], 10.0);
    let source = shape.source(|p| Vec3::splat([0.0, 25.0, 100.0, 1e9][p.x as usize]));
    let settings = [("points", "0 0.1; 0.25 0.2; 0.5 0.7; 1 0.9"), ("darkest", "-4"), ("brightest", "4")];
    for mut renderer in both() {
        let shown =
            still(&mut renderer, &with("tone_curve", &[("input.light", "light")], &settings), &source, "tone_curve");
        for (x, code) in (0..).zip([0.1, 0.2, 0.7, 0.9]) {
            assert_close!(luminance(&shown, uvec2(x, 0)), srgb_decoded(code), 1e-3);
        }
    }
}

#[test]
fn a_straight_curve_changes_nothing_and_a_colour_has_the_luminance_that_is_asked_for() {
    let source = Shape::perspective([50, 40], 50.0).night();
    let graph = with("curve", &[("tone", "value")], &[]);
    assert!(
        display_difference(&on_cpu(&graph, &source, "curve").floats, &on_cpu(&graph, &source, "output").floats) < 0.05
    );

    let graph = with("colour", &[], &[("colour", "FF0000"), ("gives", "scene-light"), ("luminance", "50")]);
    assert!(rgb(&on_cpu(&graph, &source, "colour"), uvec2(7, 7)).abs_diff_eq(Vec3::X * 50.0 / 0.2126, 1e-3));
}

/// The mean of the squared angle from a direction, weighted by the light.
fn spread_deg2(shape: Shape, image: &Image, from: Vec3) -> f64 {
    let weighted = |p: UVec2| luminance(image, p) * shape.solid_angle_sr(p);
    let moment: f64 =
        places(shape.size).map(|p| weighted(p) * f64::from(degrees_between(from, shape.direction(p)).powi(2))).sum();
    moment / shape.energy(image)
}

#[test]
fn a_blur_has_a_gaussians_spread_in_degrees_at_any_resolution_and_keeps_the_light() {
    for mut renderer in both() {
        for (side, width_deg) in [(201, 1.0), (201, 3.0), (601, 1.0), (601, 2.2)] {
            let shape = Shape::perspective([side, side], 30.0);
            let lamp = UVec2::splat(side / 2);
            let graph = with("blur", &[("input.light", "picture")], &[("width", &width_deg.to_string())]);
            let blurred = still(&mut renderer, &graph, &shape.lamp(lamp, 1e6, 0.0), "blur");
            // Two axes, each with σ = width/2.355. Where a point lies among the coarse pixels moves σ by up to a tenth.
            assert_close!(
                (spread_deg2(shape, &blurred, Vec3::Z) / 2.0).sqrt(),
                width_deg / 2.355,
                0.1,
                "{side} {width_deg}"
            );
            assert_close!(shape.energy(&blurred), 1e6 * shape.solid_angle_sr(lamp), 0.01);
        }
    }
}

#[test]
fn a_blur_whose_width_is_a_field_leaves_sharp_what_that_leaves_at_zero() {
    let shape = Shape::perspective([200, 50], 40.0);
    let source = shape.source(|p| Vec3::splat((p.x % 2) as f32));
    let mut graph = with("blur", &[("input.light", "picture")], &[]);
    add_formula(&mut graph, "right", "real-field", "x > 0", &[]);
    wire(&mut graph, "right", "blur.factor");
    let blurred = on_cpu(&graph, &source, "blur");
    assert_eq!([50, 51].map(|x| rgb(&blurred, uvec2(x, 25)).x), [0.0, 1.0]);
    assert_close!(luminance(&blurred, uvec2(150, 25)), 0.5, 0.01);
}

#[test]
fn a_picture_lies_at_its_angles_and_on_the_retina_it_moves_with_the_gaze() {
    let shape = Shape::new(ProjectionKind::Fisheye, [300, 300], 120.0);
    let mut graph = with("picture", &[], &[("file", "spot"), ("width", "20"), ("right", "10"), ("up", "5")]);
    // Only its upper right quarter is white.
    let pixels = Shape::perspective([32, 32], 9.0).pixels(|p| Vec3::splat(f32::from(p.x >= 16 && p.y < 16)));
    graph.attach_picture("spot", EmbeddedPicture::new([32, 32], &pixels).unwrap().into());
    let mut glance = frame(0.0);
    glance.gaze = [[0.25, 0.5]; 2];
    for mut renderer in both() {
        for (placing, right_deg) in [("in-view", 15.0), ("on-retina", -15.0)] {
            graph.set("picture.placing", placing).unwrap();
            let [laid, cover] = ["picture", "picture.cover"]
                .map(|port| next(&mut renderer, &graph, &shape.uniform(1.0), &glance, port));
            let middle: Vec3 = places(shape.size).map(|p| shape.direction(p) * luminance(&laid, p) as f32).sum();
            let bearing = Vec2::new(middle.x.atan2(middle.z), middle.normalize().y.asin()).map(f32::to_degrees);
            assert!(bearing.abs_diff_eq(Vec2::new(right_deg, 10.0), 0.3), "{placing}: {bearing}");
            assert_close!(shape.energy(&cover), 20f64.to_radians().powi(2), 0.03);
        }
    }
}

fn stripes(shape: Shape) -> entoptic_runtime::Source {
    shape.source(|p| Vec3::splat(if p.x / 8 % 2 == 0 { 80.0 } else { 120.0 }))
}

#[test]
fn a_field_loss_lowers_contrast_by_its_decibels_wherever_the_gaze_is_not() {
    let shape = Shape::perspective([640, 64], 60.0);
    let mut graph = eye_with_group("Tunnel vision");
    graph.set("Tunnel vision.depth", 10.0).unwrap();
    for (gaze_x, [left, right]) in [(0.15, [1.0, 0.1]), (0.85, [0.1, 1.0])] {
        let mut glance = frame(0.0);
        glance.gaze = [[gaze_x, 0.5]; 2];
        let images = entoptic_runtime::Renderer::on_cpu()
            .render(&graph, &stripes(shape), &glance, &["retina", "Tunnel vision"])
            .unwrap();
        let step = |image: &Image, x: u32| luminance(image, uvec2(x + 8, 32)) - luminance(image, uvec2(x, 32));
        assert_close!(step(&images[1], 100) / step(&images[0], 100), left, 0.02);
        assert_close!(step(&images[1], 532) / step(&images[0], 532), right, 0.02);
    }
}

#[test]
fn the_visibility_map_marks_the_edges_in_a_lost_field_and_follows_the_gaze() {
    let shape = Shape::perspective([640, 64], 60.0);
    let source = shape.source(|p| Vec3::splat(if p.x / 40 % 2 == 0 { 60.0 } else { 140.0 }));
    let marked_halves = |graph: &Graph, gaze_x: f32| {
        let mut glance = frame(0.0);
        glance.gaze = [[gaze_x, 0.5]; 2];
        let shown =
            next(&mut entoptic_runtime::Renderer::on_cpu(), &map::marked(graph).unwrap(), &source, &glance, "output");
        let is_marked = |x: u32| rgb(&shown, uvec2(x, 32)).x > 2.0 * rgb(&shown, uvec2(x, 32)).z;
        [(60..140).any(is_marked), (500..580).any(is_marked)]
    };
    let mut graph = eye_with_group("Tunnel vision");
    assert_eq!([marked_halves(&graph, 0.15), marked_halves(&graph, 0.85)], [[false, true], [true, false]]);
    graph.set("Tunnel vision.bypassed", true).unwrap();
    assert_eq!(marked_halves(&graph, 0.15), [false; 2]);
}
