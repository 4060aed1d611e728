//! Sphere, cylinder and axis, and glass in front of the eye.

use entoptic_runtime::{Graph, Image, Renderer};
use entoptic_science::cie::Spread;
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{UVec2, Vec2, Vec3, uvec2, vec2};

const SIDE: u32 = 241;
const LAMP: UVec2 = UVec2::splat(SIDE / 2);

/// The length in degrees, along a direction with y up, of what is at least half as bright as the lamp's middle.
fn length_deg(image: &Image, pixels_per_deg: f32, direction: Vec2) -> f32 {
    let at = |step: i32| (LAMP.as_vec2() + direction * vec2(1.0, -1.0) * step as f32 / 10.0).round().as_uvec2();
    let is_bright = |step: &i32| luminance(image, at(*step)) > 0.5 * luminance(image, LAMP);
    (-1000..=1000).filter(is_bright).count() as f32 / 10.0 / pixels_per_deg
}

#[test]
fn a_point_becomes_the_ellipse_that_the_prescription_and_the_pupil_give() {
    let shape = Shape::perspective([SIDE; 2], 4.0);
    let source = shape.lamp(LAMP, 1e6, 0.0);
    let [across, up] = [Vec2::X, Vec2::Y];
    // The prescription is written facing the observer, so their own view has it mirrored.
    let [up_left, up_right] = [vec2(-1.0, 1.0), vec2(1.0, 1.0)].map(Vec2::normalize);
    for mut renderer in both() {
        for ([sphere, cylinder, axis, pupil_mm], along, other) in [
            ([-2.0, 0.0, 0.0, 5.0], across, up),
            ([2.0, 0.0, 0.0, 7.5], across, up),
            ([-2.0, -2.0, 180.0, 5.0], across, up),
            ([-4.0, 2.0, 90.0, 5.0], up, across),
            ([-2.0, -3.0, 45.0, 5.0f32], up_left, up_right),
        ] {
            let mut graph = preset("eye", &["pupil.fixed=true"]);
            let values = [
                ("observer.sphere", sphere),
                ("observer.cylinder", cylinder),
                ("observer.axis", axis),
                ("pupil.diameter", pupil_mm),
            ];
            values.into_iter().for_each(|(path, value)| graph.set(path, value).unwrap());
            let retina = still(&mut renderer, &graph, &source, "retina");
            for (direction, dioptres) in [(along, sphere), (other, sphere + cylinder)] {
                // 2 dioptres and 5 mm give 0.573°.
                let expected_deg = 0.573 * (dioptres.abs() / 2.0) * (pupil_mm / 5.0);
                assert_close!(length_deg(&retina, SIDE as f32 / 4.0, direction), expected_deg, 0.06, "{values:?}");
            }
            assert_close!(shape.energy(&retina), 1e6 * shape.solid_angle_sr(LAMP), 0.01);
        }
    }
}

#[test]
fn a_cylinder_alone_blurs_only_across_its_axis_and_the_visibility_map_follows() {
    let shape = Shape::perspective([240, 120], 8.0);
    let upright_stripes = shape.source(|p| Vec3::splat(if p.x / 3 % 2 == 0 { 90.0 } else { 110.0 }));
    let visibility = |settings: &[&str]| {
        let graph = preset("visibility", &[&["pupil.fixed=true"], settings].concat());
        luminance(&on_cpu(&graph, &upright_stripes, "visibility"), uvec2(120, 60))
    };
    assert_close!(visibility(&["observer.cylinder=-3", "observer.axis=180"]), visibility(&[]), 0.02);
    assert!(visibility(&["observer.cylinder=-3", "observer.axis=90"]) < 0.1 * visibility(&[]));
}

#[test]
fn a_graph_of_version_1_takes_a_prescription_too() {
    let shape = Shape::perspective([SIDE; 2], 4.0);
    let mut graph = Graph::from_ron(include_str!("../../fixtures/v1/eye.exported.ron")).unwrap();
    for (path, value) in [("observer.sphere", "-2"), ("pupil.fixed", "true")] {
        graph.set(path, value).unwrap();
    }
    assert_close!(
        length_deg(&on_cpu(&graph, &shape.lamp(LAMP, 1e6, 0.0), "retina"), SIDE as f32 / 4.0, Vec2::X),
        0.573,
        0.06
    );
}

#[test]
fn glass_dims_each_colour_and_brightens_none() {
    let shape = Shape::perspective([90, 60], 50.0);
    let graph = preset("eye", &["observer.glass_transmission=0.2", "observer.glass_tint=#ffff00"]);
    let passed = Vec3::new(1.0, 1.0, 0.0) * 0.2;
    let expected = on_cpu(&preset("eye", &[]), &shape.source(|p| shape.night_pixel(p) * passed), "output");
    for mut renderer in both() {
        assert!(
            display_difference(&still(&mut renderer, &graph, &shape.night(), "output").floats, &expected.floats) <= 1.0
        );
    }
}

#[test]
fn the_haze_of_glass_adds_to_the_eyes_straylight() {
    let shape = Shape::perspective([301, 301], 30.0);
    let lamp = UVec2::splat(150);
    let retina = still(
        &mut Renderer::on_cpu(),
        &preset("eye", &["observer.glass_haze=1"]),
        &shape.lamp(lamp, 1e6, 0.0),
        "retina",
    );
    let at_7_deg = uvec2(219, 150);
    let angle_deg = degrees_between(shape.direction(at_7_deg), Vec3::Z);
    let found_s = f64::from(angle_deg * angle_deg) * luminance(&retina, at_7_deg) / (1e6 * shape.solid_angle_sr(lamp));
    assert_close!(found_s, 49.0 * Spread::new(25.0, 0.5).per_sr(7.0) + 10.0, 0.04);

    let too_much = preset("eye", &["observer.glass_haze=1.7", "observer.straylight=1.5"]).check().unwrap_err();
    assert!(too_much.to_string().contains("at most 1.8"));
}
