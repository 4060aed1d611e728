//! Straylight, the yellowing lens, low vision and colour deficiency, as the presets show them.

use std::f32::consts::TAU;

use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2, vec3};

#[test]
fn a_set_straylight_is_measured_back_from_the_retina_at_any_age() {
    let shape = Shape::perspective([301, 301], 40.0);
    let lamp = uvec2(150, 150);
    let lux = 1e6 * shape.solid_angle_sr(lamp);
    let angle_deg = |p: UVec2| f64::from(degrees_between(shape.direction(p), Vec3::Z));
    let ring: Vec<UVec2> = places(shape.size).filter(|&p| (angle_deg(p) - 7.0).abs() < 0.25).collect();
    for mut renderer in both() {
        for (name, who, log_s) in [
            ("eye", "observer.age=25", 0.5),
            ("eye", "observer.age=80", 0.87),
            ("eye", "observer.eye_colour=pale-blue", 1.22),
            ("vr", "observer.age=80", 1.48),
            ("eye", "observer.age=25", 1.8),
        ] {
            let graph = preset(name, &[who, &format!("observer.straylight={log_s}")]);
            let retina = still(&mut renderer, &graph, &shape.lamp(lamp, 1e6, 0.0), "retina");
            let total: f64 = ring.iter().map(|&p| luminance(&retina, p) / lux * angle_deg(p).powi(2)).sum();
            let found = (total / ring.len() as f64).log10();
            println!("{name}, {who}: {found:.3} for {log_s}");
            assert!((found - log_s).abs() <= 0.03, "{name}, {who}");
        }
    }
}

#[test]
fn the_pupil_keeps_its_age_under_any_straylight_and_one_that_no_eye_has_is_refused() {
    let source = Shape::perspective([16, 16], 40.0).uniform(1.0);
    let pupil_mm = |straylight| on_cpu(&preset("eye", &["observer.age=30", straylight]), &source, "pupil").floats[0];
    assert_eq!(pupil_mm("observer.straylight=1.5"), pupil_mm("observer.straylight=0"));
    let refusal = gpu().render(&preset("eye", &["observer.straylight=0.2"]), &source, &frame(0.0), &["output"]);
    assert!(refusal.unwrap_err().to_string().contains("no eye has 0.2"));
}

/// What an observer makes of an even field, at a port.
fn seen(renderer: &mut entoptic_runtime::Renderer, settings: &[&str], light: Vec3, port: &str) -> Vec3 {
    let mut graph = preset("eye", settings);
    wire(&mut graph, "input.light", "mesopic.light");
    rgb(&still(renderer, &graph, &Shape::perspective([8, 8], 20.0).source(|_| light), port), uvec2(4, 4))
}

#[test]
fn an_older_lens_shows_its_cast_only_if_asked_and_takes_light_from_the_rods() {
    for mut renderer in both() {
        let day = Vec3::splat(1000.0);
        assert!(seen(&mut renderer, &["observer.age=80"], day, "mesopic.seen").abs_diff_eq(day, 1.0));
        let cast = seen(&mut renderer, &["observer.age=80", "observer.lens_cast=true"], day, "mesopic.seen");
        assert!((cast / day).abs_diff_eq(vec3(0.981, 0.802, 0.289), 0.002), "{cast}");

        let [young, old] = ["observer.age=32", "observer.age=80"]
            .map(|age| seen(&mut renderer, &[age], Vec3::splat(1e-4), "mesopic.seen").y);
        assert_close!(old / young, 0.599 / 0.803, 0.01);
    }
}

#[test]
fn a_colour_deficiency_has_machados_values_and_goes_through_the_halfway_matrix() {
    for mut renderer in both() {
        for (kind, severity, light, expected) in [
            ("protan", 1.0, Vec3::Y, vec3(1.052583, 0.786281, 0.0)),
            ("protan", 0.5, Vec3::X, vec3(0.458064, 0.092785, 0.0)),
            ("deutan", 1.0, Vec3::Y, vec3(0.860646, 0.672501, 0.04294)),
            ("deutan", 0.75, Vec3::X, vec3(0.547494 + 0.367322, 0.181692 + 0.280085, 0.0) / 2.0),
            ("tritan", 1.0, Vec3::Z, vec3(0.0, 0.147602, 0.3039)),
            ("tritan", 0.5, Vec3::Y, vec3(0.027029, 0.958479, 0.248708)),
        ] {
            let settings = [format!("observer.colour_vision={kind}"), format!("observer.colour_severity={severity}")];
            let found = seen(&mut renderer, &settings.each_ref().map(String::as_str), 1e3 * light, "deficiency") / 1e3;
            assert!(found.abs_diff_eq(expected, 1e-3), "{kind} {severity}: {found}");
        }
    }
}

#[test]
fn low_vision_keeps_a_grating_above_its_threshold_and_loses_one_below() {
    let shape = Shape::perspective([640, 160], 16.0);
    for mut renderer in both() {
        // Chung and Legge's sensitivity is 9.538 and 3.962 for these.
        for (acuity, cycles_per_deg, threshold) in [(0.75, 1.0, 1.0 / 9.538), (0.35, 4.0, 1.0 / 3.962)] {
            let mut graph = preset("eye", &[&format!("observer.acuity={acuity}")]);
            wire(&mut graph, "input.light", "low_vision.light");
            let wave = |p: UVec2| (TAU * cycles_per_deg * shape.direction(p).x.to_degrees()).cos();
            let mut kept_share = |contrast: f32| {
                let source = shape.source(|p| Vec3::splat(100.0 * (1.0 + contrast * wave(p))));
                let seen = still(&mut renderer, &graph, &source, "low_vision");
                let middle = (120..520).map(|x| uvec2(x, 80));
                middle.map(|p| (rgb(&seen, p).y / 100.0 - 1.0) * wave(p)).sum::<f32>() / 200.0 / contrast
            };
            let [faint, strong] = [threshold / 3.0, threshold * 3.0].map(&mut kept_share);
            println!("{acuity}: {faint} {strong}");
            assert!(faint < 0.1 && strong > 0.5, "{acuity}: {faint} {strong}");
        }
    }
}
