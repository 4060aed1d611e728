//! Zhong's enhancements.

use entoptic_runtime::{Graph, Image, Projection, Source};
use entoptic_tests::*;
use glam::{Vec3, uvec2, vec3};

fn stereo(shape: Shape, pixel: impl Fn(glam::UVec2) -> Vec3) -> Source {
    shape.source(&pixel).with_right_eye(shape.pixels(&pixel)).unwrap()
}

fn log_luminances(image: &Image, eye: usize) -> Vec<f64> {
    image
        .eye(eye)
        .chunks(3)
        .map(|rgb| f64::from(entoptic_science::colour::luminance_of(Vec3::from_slice(rgb))).log10())
        .collect()
}

/// With a tone map that is linear and leaves 1 as 1.
fn untoned(name: &str, settings: &[&str]) -> Graph {
    let mut graph = preset(name, settings);
    add(&mut graph, "constant", &[]);
    add(&mut graph, "threshold_tone", &[("input.light", "light"), ("constant", "adaptation")]);
    graph.set("constant.value", 1000.0).unwrap();
    graph.set("threshold_tone.display_peak", 1000.0).unwrap();
    wire(&mut graph, "threshold_tone", &format!("{}.colour", name.replace('-', "_")));
    graph
}

/// The scene luminance that `untoned` shows as white.
const WHITE: f32 = 2000.0;

#[test]
fn dices_curves_are_smooth_and_rising_and_meet() {
    let shape = Shape::perspective([1081, 1], 60.0);
    let ramp = stereo(shape, |p| Vec3::splat(WHITE * 10f32.powf(-2.7 + p.x as f32 * 0.0025)));
    for (segments, width) in [("dice.segments=2", 540), ("dice.segments=4", 270)] {
        let graph = untoned("dice", &[segments]);
        let [left, right] = [0, 1].map(|eye| log_luminances(&on_cpu(&graph, &ramp, "dice"), eye));
        let slopes = |curve: &[f64]| curve.windows(2).map(|pair| (pair[1] - pair[0]) / 0.0025).collect::<Vec<_>>();
        for (curve, first_slope) in [(&left, 1.227), (&right, 0.773)] {
            let slopes = slopes(curve);
            assert!(
                slopes.iter().all(|slope| (0.77..1.23).contains(slope))
                    && slopes.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.015)
            );
            assert_close!(slopes[width / 2], first_slope, 2e-3);
            assert_close!(slopes[width * 3 / 2], 2.0 - first_slope, 2e-3);
        }
        assert!((0..=1080).step_by(2 * width).all(|x| (left[x] - right[x]).abs() < 0.012));
    }
}

#[test]
fn dice_keeps_chromaticity_and_fades_where_only_one_eye_sees() {
    let graph = untoned("dice", &[]);
    let colour = vec3(0.08, 0.04, 0.01);
    let views =
        [Projection::asymmetric(-0.9, 0.6, 0.5, -0.5).unwrap(), Projection::asymmetric(-0.6, 0.9, 0.5, -0.5).unwrap()];
    let seen =
        on_cpu(&graph, &stereo(Shape::panorama(64), |_| colour * WHITE).with_view([100, 2], views).unwrap(), "dice");
    let gain = |eye: usize, x: usize| Vec3::from_slice(&seen.eye(eye)[3 * x..]) / colour;
    assert!(gain(0, 70).x > 1.5 && gain(0, 70).abs_diff_eq(gain(0, 70).x * Vec3::ONE, 1e-3));
    assert!((gain(0, 70) * gain(1, 30)).abs_diff_eq(Vec3::ONE, 1e-3));
    assert!(gain(0, 10).abs_diff_eq(Vec3::ONE, 1e-3) && gain(1, 90).abs_diff_eq(Vec3::ONE, 1e-3));
}

#[test]
fn dark_stereo_raises_contrast_only_where_there_is_some_and_the_display_is_dimmed() {
    let shape = Shape::perspective([120, 16], 10.0);
    // Fine stripes of 0.1 log units on the left, and the faintest noise on the right.
    let source = shape.source(|p| {
        Vec3::splat(
            0.2 * WHITE * 10f32.powf(if p.x < 60 { 0.1 } else { 0.001 } * if p.x % 2 == 0 { 1.0 } else { -1.0 }),
        )
    });
    let contrast =
        |image: &Image, x: u32| (luminance(image, uvec2(x, 8)) / luminance(image, uvec2(x + 1, 8))).log10() / 2.0;
    let dimmed = on_cpu(&untoned("dark-stereo", &[]), &source, "dark_stereo");
    // With 16 cd/m² dimmed to 1, equation 3.16 takes 0.1 to 0.1163.
    assert_close!(contrast(&dimmed, 30), 0.1163, 0.01);
    assert_close!(contrast(&dimmed, 90), 0.001, 0.01);

    let graph = preset("dark-stereo", &["dark_stereo.target_peak=80"]);
    let night = Shape::perspective([90, 60], 30.0).night();
    assert!(
        display_difference(&on_cpu(&graph, &night, "dark_stereo").floats, &on_cpu(&graph, &night, "tone").floats)
            < 0.01
    );
}

#[test]
fn stages_of_different_papers_combine_by_rewiring() {
    let mut graph = preset("eye", &[]);
    let shape = Shape::perspective([64, 48], 60.0);
    add(&mut graph, "dice", &[("tint", "colour")]);
    wire(&mut graph, "dice", "output.colour");
    add(&mut graph, "dark_adaptation", &[("average", "luminance")]);
    wire(&mut graph, "dark_adaptation", "tone.adaptation");
    let shown = on_cpu(&graph, &stereo(shape, |p| shape.night_pixel(p)), "output");
    assert!(display_difference(shown.eye(0), shown.eye(1)) > 10.0);
}
