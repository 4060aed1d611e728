//! Metering, adaptation and the pupil.

use entoptic_runtime::{ProjectionKind, Renderer, Source};
use entoptic_science::cie::Spread;
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{Vec3, uvec2};

#[test]
fn a_uniform_field_gives_its_own_luminance_wherever_the_gaze_is() {
    for mut renderer in both() {
        for name in ["luidolt", "wernikowski", "baranovic"] {
            for gaze in [[0.5, 0.5], [0.0, 1.0]] {
                let mut frame = frame(0.0);
                frame.gaze = [gaze; 2];
                let average = next(
                    &mut renderer,
                    &preset(name, &[]),
                    &Shape::perspective([257, 131], 90.0).uniform(42.0),
                    &frame,
                    "average",
                );
                assert_close!(average.floats[0], 42.0, 1e-4, "{name}");
            }
        }
    }
}

#[test]
fn the_panorama_meter_weighs_by_solid_angle_and_both_eyes_feed_one_number() {
    let around = Shape::panorama(360);
    let graph = preset("baranovic", &[]);
    // The cap above 30° is a quarter of the sphere.
    let source = around.source(|p| Vec3::splat(if around.direction(p).y > 0.5 { 100.0 } else { 0.0 }));
    for mut renderer in both() {
        assert_close!(still(&mut renderer, &graph, &source, "panorama").floats[0], 25.0, 1e-3);
        let stereo = source.clone().with_right_eye(around.pixels(|_| Vec3::splat(5.0))).unwrap();
        let both_eyes = still(&mut renderer, &graph, &stereo, "panorama").floats;
        assert_eq!(both_eyes.len(), 1);
        assert_close!(both_eyes[0], 15.0, 1e-3);
    }
}

#[test]
fn each_gaze_weight_has_its_shape() {
    let shape = Shape::new(ProjectionKind::Fisheye, [101, 101], 101.0);
    for (name, at_12_deg) in
        [("luidolt", (-0.5f64).exp()), ("wernikowski", 2.5 / 14.5), ("baranovic", 1.0 - 4.0 * (12.0f64 / 50.5).powi(2))]
    {
        assert_close!(
            luminance(&on_cpu(&preset(name, &[]), &shape.uniform(1.0), "weight"), uvec2(62, 50)),
            at_12_deg,
            1e-3,
            "{name}"
        );
    }
}

#[test]
fn adaptation_follows_its_equation_at_any_frame_rate() {
    for mut renderer in both() {
        for (from, to, fps) in [(100.0, 0.01, 20), (100.0, 0.01, 90), (0.01, 50.0, 20), (0.01, 50.0, 90)] {
            let graph = preset("luidolt", &[]);
            let source = Shape::perspective([16, 16], 60.0).uniform(to as f32);
            let rods = 0.04 / (0.04 + to);
            renderer.restart(Some(from as f32));
            for number in 1..=fps {
                let expected = to
                    + (from - to) * f64::exp(-f64::from(number) / f64::from(fps) / (0.4 * rods + 0.1 * (1.0 - rods)));
                assert_close!(
                    next(&mut renderer, &graph, &source, &frame(1.0 / fps as f32), "adaptation").floats[0],
                    expected,
                    0.01
                );
            }
        }
    }
}

#[test]
fn a_one_pixel_lamp_moves_without_flicker() {
    let shape = Shape::perspective([1283, 719], 60.0);
    for mut renderer in both() {
        let mut level = |step: u32| {
            still(
                &mut renderer,
                &preset("luidolt", &[]),
                &shape.lamp(uvec2(700 + step, 400 + step), 1e8, 0.01),
                "adaptation",
            )
            .floats[0]
        };
        let levels: Vec<f32> = (0..12).map(&mut level).collect();
        levels.windows(2).for_each(|pair| assert_close!(pair[1], pair[0], 0.01, "{levels:?}"));
        assert!(levels[0] > 100.0);
    }
}

#[test]
fn the_pupil_has_watson_and_yellotts_values() {
    for mut renderer in both() {
        for (age, diameters_mm) in
            [("observer.age=30", [7.57, 5.12, 2.89, 2.16]), ("observer.age=70", [5.50, 4.00, 2.63, 2.19])]
        {
            for (luminance, expected) in [1e-4, 1.0, 100.0, 1e4].into_iter().zip(diameters_mm) {
                let pupil = still(
                    &mut renderer,
                    &preset("eye", &[age]),
                    // A narrow picture stands for the paper's field of 60°.
                    &Shape::perspective([16, 16], 40.0).uniform(luminance),
                    "pupil",
                );
                assert_close!(pupil.floats[0], expected, 3e-3);
            }
        }
    }
}

#[test]
fn dark_adaptation_starts_again_after_a_second_fall_and_light_is_quick() {
    let graph = preset("wernikowski", &["adaptation.duration=10"]);
    let shape = Shape::perspective([8, 8], 60.0);
    let mut renderer = Renderer::on_cpu();
    renderer.restart(Some(1e4));
    let mut after = |luminance: f32, step_s: f32| {
        next(&mut renderer, &graph, &shape.uniform(luminance), &frame(step_s), "adaptation").floats[0]
    };
    assert_close!(after(1.0, 5.0), 100.0, 1e-3);
    assert_close!(after(0.01, 5.0), 1.0, 1e-3);
    assert_close!(after(0.01, 7.0), 0.01, 1e-3);
    assert_close!(after(500.0, 1.0), 500.0, 1e-3);
}

#[test]
fn a_lamp_at_the_gaze_does_not_rule_the_adaptation_and_its_veil_counts_from_anywhere() {
    let shape = Shape::perspective([301, 301], 90.0);
    for (mut renderer, name) in both().into_iter().zip(["eye", "vr"]) {
        let mut adapted =
            |source: Source, age: &str| still(&mut renderer, &preset(name, &[age]), &source, "adaptation").floats[0];
        // It would raise the arithmetic mean within 7° to about 40 cd/m².
        let with_lamp = adapted(shape.lamp(uvec2(150, 150), 1e5, 0.6), "observer.age=25");
        assert!((0.6..2.0).contains(&with_lamp), "{name}: {with_lamp}");

        let lamp = uvec2(290, 150);
        let lux = 1e8 * shape.solid_angle_sr(lamp) as f32;
        for age in [25.0, 70.0] {
            let veil_cd_m2 = lux * Spread::new(age, 0.5).per_sr(degrees_between(shape.direction(lamp), Vec3::Z));
            let found = adapted(shape.lamp(lamp, 1e8, 0.0), &format!("observer.age={age}"));
            assert_close!(found, veil_cd_m2, 0.1, "{name} at {age}");
        }
    }
}

#[test]
fn the_pupil_follows_the_light_of_the_whole_field_wherever_the_eye_looks() {
    let shape = Shape::new(ProjectionKind::Fisheye, [201, 201], 180.0);
    // The paper's 100 cd/m² over a field of 60°, from one lamp at 45°.
    let lamp = uvec2(150, 100);
    let lux = 100.0 * std::f32::consts::PI * 30f32.to_radians().powi(2);
    let source = shape.lamp(lamp, lux / (shape.solid_angle_sr(lamp) as f32 * shape.direction(lamp).z), 0.0);
    for (mut renderer, name) in both().into_iter().zip(["eye", "vr"]) {
        for gaze in [[0.75, 0.5], [0.2, 0.5]] {
            let mut glance = frame(0.0);
            glance.gaze = [gaze; 2];
            renderer.restart(None);
            let pupil = next(&mut renderer, &preset(name, &["observer.age=30"]), &source, &glance, "pupil");
            assert_close!(pupil.floats[0], 2.89, 0.01, "{name} {gaze:?}");
        }
    }
}

#[test]
fn the_real_course_takes_minutes_in_any_steps_and_a_glance_at_a_lamp_leaves_little() {
    let graph = preset("camera", &["adaptation.course=real"]);
    let shape = Shape::perspective([32, 32], 60.0);
    for mut renderer in both() {
        let after = |renderer: &mut Renderer, luminance: f32, steps: u16, step_s: f32| {
            let levels =
                (0..steps).map(|_| next(renderer, &graph, &shape.uniform(luminance), &frame(step_s), "adaptation"));
            levels.fold(0.0, |_, level| level.floats[0])
        };
        // Wernikowski's table, after 5, 10, 15 and 20 minutes.
        renderer.restart(Some(1000.0));
        let levels = [0.421, 0.016, 0.002, 0.001].map(|published| (after(&mut renderer, 0.001, 1, 300.0), published));
        assert!(levels.iter().all(|(found, published)| (found / published).log10().abs() < 0.48), "{levels:?}");
        renderer.restart(Some(1000.0));
        assert_close!(after(&mut renderer, 0.001, 100, 3.0), levels[0].0, 1e-3);

        renderer.restart(Some(0.001));
        after(&mut renderer, 1000.0, 1, 1.0);
        assert!(after(&mut renderer, 0.001, 1, 300.0) < levels[0].0 / 50.0);
    }
}
