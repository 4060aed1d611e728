//! Zhong's display, true luminance, and a camera's clipped lamps.

use entoptic_runtime::{Frame, Graph, Renderer};
use entoptic_science::colour::srgb_encoded;
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2, vec3};

#[test]
fn the_planes_sum_to_the_input_and_a_point_on_one_lights_it_alone() {
    let shares = [(300.0, 1.0), (462.0, 1.0), (500.0, 0.798), (577.0, 0.469), (740.0, 0.0), (1e9, 0.0)];
    let shape = Shape::perspective([6, 4], 20.0);
    let source = shape.night().with_depth(shape.depth(|p| 1000.0 / shares[p.x as usize].0));
    let graph = preset("multi-focal", &[]);
    let [near, far] = ["planes.near", "planes.far"].map(|port| on_cpu(&graph, &source, port));
    for p in places(shape.size) {
        let whole = shape.night_pixel(p);
        assert!(((rgb(&near, p) + rgb(&far, p)) / whole).abs_diff_eq(Vec3::ONE, 1e-5));
        assert_close!(rgb(&near, p).x, shares[p.x as usize].1 * whole.x, 2e-3);
    }
    assert_eq!(rgb(&far, uvec2(1, 0)), Vec3::ZERO);
}

#[test]
fn dual_modulation_returns_the_input_wherever_it_does_not_clamp() {
    let shape = Shape::perspective([263, 91], 8.0);
    let lamp = uvec2(131, 45);
    let pixel = |p: UVec2| match p {
        _ if p == lamp => Vec3::splat(2900.0),
        _ => shape.night_pixel(p),
    };
    let graph = preset("multi-focal", &[]);
    for mut renderer in both() {
        let [shown, backlight] = ["far_screen.shown", "far_screen.backlight"]
            .map(|port| still(&mut renderer, &graph, &shape.source(pixel), port));
        let mut unclamped = 0;
        for p in places(shape.size) {
            let black_cd_m2 = 3000.0 * element(&backlight, p)[0] / 1000.0;
            assert_close!(rgb(&shown, p).y, pixel(p).y.clamp(black_cd_m2, 3000.0), 1e-4, "{p}");
            unclamped += u32::from(pixel(p).y > black_cd_m2);
        }
        assert!(unclamped > 1000);
        assert_close!(rgb(&shown, lamp).y, 2900.0, 1e-4);
    }
}

/// Display colour is the light over 1000 cd/m².
fn calibrated(settings: &[(&str, f32)]) -> Graph {
    let mut graph = preset("true-luminance", &["tone.knee=1"]);
    add(&mut graph, "display_calibration", &[("tone", "colour")]);
    wire(&mut graph, "display_calibration", "output.colour");
    for (name, value) in settings {
        graph.set(&format!("display_calibration.{name}"), *value).unwrap();
    }
    graph
}

fn shown(graph: &Graph, cd_m2: Vec3) -> Vec3 {
    rgb(&on_cpu(graph, &Shape::perspective([2, 2], 20.0).source(|_| cd_m2), "output"), UVec2::ZERO)
}

#[test]
fn srgbs_own_numbers_make_the_calibration_an_identity() {
    for colour in [Vec3::ZERO, Vec3::ONE, Vec3::X, vec3(0.001, 0.003, 0.0032), vec3(0.02, 0.5, 0.9)] {
        assert!(shown(&calibrated(&[]), 1000.0 * colour).abs_diff_eq(colour, 1e-5), "{colour}");
    }
}

#[test]
fn a_measured_display_gets_the_codes_that_make_it_show_the_colour() {
    let plain_gamma = calibrated(&[("green_gain", 1.0), ("green_offset", 0.0), ("green_gamma", 2.0)]);
    assert_close!(srgb_encoded(shown(&plain_gamma, Vec3::splat(250.0)).y), 0.5, 1e-4);
    // Display P3 makes sRGB's red from these shares of its own primaries.
    let p3 = calibrated(&[("red_x", 0.68), ("red_y", 0.32), ("green_x", 0.265), ("green_y", 0.69)]);
    assert!(shown(&p3, 1000.0 * Vec3::X).abs_diff_eq(vec3(0.8225, 0.0332, 0.0171), 2e-4));
    let error = calibrated(&[("white_x", 0.7)]).check().unwrap_err();
    assert!(error.to_string().contains("needs its white"), "{error}");
}

#[test]
fn luminance_is_true_up_to_the_knee_and_a_lamp_keeps_its_colour_above() {
    let graph = preset("true-luminance", &["tone.peak=2000"]);
    assert!(shown(&graph, vec3(1500.0, 100.0, 0.02)).abs_diff_eq(vec3(0.75, 0.05, 1e-5), 1e-7));
    let [lamp, sun] = [3e3, 1e9].map(|level| shown(&graph, level * vec3(1.0, 0.5, 0.1)));
    assert!(0.75 < lamp.x && lamp.x < sun.x && sun.x <= 1.0);
    assert_close!(lamp.y, lamp.x / 2.0, 1e-5);
}

#[test]
fn a_restored_lamp_has_the_originals_veil_in_any_view() {
    let shape = Shape::panorama(1024);
    let view = Shape::perspective([240, 160], 60.0);
    let is_lamp = |p: UVec2| p.as_vec2().distance([540.0, 250.0].into()) < 2.5;
    let scene = |lamp: f32| {
        let source = shape.source(|p| Vec3::splat(if is_lamp(p) { lamp } else { 0.001 }));
        source.with_view(view.size, [view.projection; 2]).unwrap()
    };
    let mut frame = Frame::default();
    frame.scale_cd_m2 = 50.0;
    let veil = |name: &str, lamp: f32| {
        let retina = next(&mut Renderer::on_cpu(), &preset(name, &[]), &scene(lamp), &frame, "retina");
        let lamp_direction = shape.direction(uvec2(540, 250));
        let is_around = |p: &UVec2| (2.0..4.0).contains(&view.direction(*p).angle_between(lamp_direction).to_degrees());
        places(view.size).filter(is_around).map(|p| luminance(&retina, p) - 0.05).sum::<f64>()
    };
    let original = veil("luidolt", 20_000.0 / 50.0);
    assert!(veil("luidolt", 1.0) < original / 50.0);
    assert_close!(veil("see-through", 1.0), original, 0.05);
    // A picture that goes beyond white was not clipped there.
    assert_close!(veil("see-through", 20.0), veil("luidolt", 20.0), 1e-4);
}
