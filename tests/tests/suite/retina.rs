//! What happens after the glare: sharpness, colour, afterimages, noise and tone.

use entoptic_runtime::Renderer;
use entoptic_science::colour::luminance_of;
use entoptic_science::scale::Scale;
use entoptic_tests::*;
use glam::{Vec3, uvec2, vec3};

fn uniform_colour(graph: &entoptic_runtime::Graph, colour: Vec3, port: &str) -> Vec3 {
    rgb(&on_cpu(graph, &Shape::perspective([8, 8], 60.0).source(|_| colour), port), uvec2(4, 4))
}

#[test]
fn the_lab_blur_has_each_models_sigma() {
    let shape = Shape::perspective([401, 9], 4.0);
    let pixels_per_degree = f64::from(shape.projection.pixels_per_degree(shape.size.into()).x);
    let krawczyk = |resolved: f64| pixels_per_degree / (1.86 * 2f64.sqrt() * resolved);
    for (acuity, ground, sigma) in [
        ("krawczyk", 0.001, krawczyk(3.007)),
        ("krawczyk", 0.145, krawczyk(13.85)),
        ("thesis", 0.0553, 0.5 * pixels_per_degree / 13.85),
    ] {
        let graph = preset("luidolt", &["retina.bypassed=true", &format!("acuity.acuity={acuity}")]);
        let blurred =
            on_cpu(&graph, &shape.source(|p| Vec3::splat(ground * if p.x == 200 { 1.02 } else { 1.0 })), "acuity");
        let excess = |x: u32| luminance(&blurred, uvec2(x, 4)) - luminance(&blurred, uvec2(0, 4));
        let variance = (0..401).map(|x| excess(x) * (f64::from(x) - 200.0).powi(2)).sum::<f64>()
            / (0..401).map(excess).sum::<f64>();
        assert_close!(variance.sqrt(), sigma, 0.02, "{acuity} at {ground}");
    }
}

#[test]
fn at_night_reds_go_dark_first_and_shadows_turn_blue_grey_while_a_lamp_keeps_its_colour() {
    let graph = preset("eye", &[]);
    let brightness = |hue: Vec3| luminance_of(uniform_colour(&graph, hue / luminance_of(hue) * 0.02, "mesopic"));
    assert!(brightness(Vec3::X) < 0.02 && 0.02 < brightness(Vec3::Y) && brightness(Vec3::Y) < brightness(Vec3::Z));
    assert!(uniform_colour(&graph, vec3(900.0, 300.0, 20.0), "mesopic").abs_diff_eq(vec3(900.0, 300.0, 20.0), 1.0));
    let shadow = uniform_colour(&graph, vec3(2e-3, 1e-3, 1e-4), "output");
    assert!((shadow / shadow.y).abs_diff_eq(vec3(1.05, 0.97, 1.27) / 0.97, 1e-3));
}

#[test]
fn luidolts_tone_map_and_tint_follow_their_equations() {
    for level in [0.04f32, 100.0] {
        let x = 1.03 - 2.0 / (2.0 + (level + 1.0).log10());
        let rods = 0.04 / (0.04 + level);
        let aces = x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
        let expected = aces * (1.0 - rods + vec3(1.05, 0.97, 1.27) * rods);
        assert!(
            (uniform_colour(&preset("luidolt", &[]), Vec3::splat(level), "output") / expected)
                .abs_diff_eq(Vec3::ONE, 2e-3)
        );
    }
}

#[test]
fn a_look_at_the_sun_dazzles_instead_of_turning_the_day_black() {
    let shape = Shape::perspective([121, 81], 60.0);
    let [without, with] =
        [2000.0, 1.6e9].map(|sun| on_cpu(&preset("eye", &[]), &shape.lamp(uvec2(60, 40), sun, 2000.0), "output"));
    assert!(
        luminance(&with, uvec2(0, 0)) > 0.25 * luminance(&without, uvec2(0, 0))
            && luminance(&with, uvec2(66, 40)) > 0.5
    );
}

#[test]
fn colour_is_lost_along_baranovics_curve() {
    let red = Vec3::X * 0.5 / 0.2126;
    let share = 0.069 / (0.069 + 1.409 * (-4.267f32 * 0.5).exp());
    assert!(
        uniform_colour(&preset("baranovic", &[]), red, "colour").abs_diff_eq(red * share + 0.5 * (1.0 - share), 1e-4)
    );
}

#[test]
fn stepping_into_light_dazzles_as_equation_10_says() {
    let shape = Shape::perspective([64, 64], 60.0);
    let mut renderer = Renderer::on_cpu();
    let source = shape.source(|p| Vec3::splat(if p.x < 2 { 500.0 } else { 1000.0 }));
    // Above 80 cd/m² the threshold is L/10^1.255; the display's observer is adapted to 50 of 100 cd/m².
    let mean = 10f64.powf((0.249 * 50f64.log10() + 0.65).powf(2.7) - 0.72 + 1.255) / 100.0;
    for (adapted_to, contrast) in [(1000.0, 1.0), (100.0, 0.1)] {
        renderer.restart(Some(adapted_to));
        let shown = next(&mut renderer, &preset("baranovic", &[]), &source, &frame(0.0), "output");
        assert_close!(luminance(&shown, uvec2(32, 32)), mean, 1e-3);
        assert_close!(luminance(&shown, uvec2(0, 32)), mean * (1.0 - 0.5 * contrast), 1e-3);
    }
}

#[test]
fn an_afterimage_moves_with_the_gaze_and_recovers_exponentially() {
    let shape = Shape::new(entoptic_runtime::ProjectionKind::Fisheye, [200, 100], 60.0);
    let mut graph = preset("camera", &[]);
    add(&mut graph, "afterimage", &[("input.light", "light")]);
    let sun =
        shape.source(|p| Vec3::splat(if p.as_vec2().distance(glam::vec2(100.0, 50.0)) < 10.0 { 1e9 } else { 0.0 }));
    let wall = shape.uniform(0.01);
    for mut renderer in both() {
        next(&mut renderer, &graph, &sun, &frame(1.0), "afterimage");
        let mut away = frame(3.0);
        away.gaze = [[0.75, 0.5]; 2];
        let later = next(&mut renderer, &graph, &wall, &away, "afterimage");
        let bleached = (-3.0f64 / 6.0).exp();
        assert_close!(luminance(&later, uvec2(150, 50)), 0.01 * (1.0 - 0.8 * bleached) + 2.0 * bleached, 2e-3);
        assert_close!(luminance(&later, uvec2(100, 50)), 0.01, 2e-3);
    }
}

#[test]
fn rod_noise_has_a_mean_of_zero_and_grows_as_the_cones_fail() {
    let shape = Shape::perspective([256, 256], 30.0);
    let mut graph = preset("eye", &[]);
    add(&mut graph, "rod_noise", &[("input.light", "light"), ("mesopic.rods", "rods")]);
    let [night, dusk, day] = [1e-3, 0.3, 100.0].map(|level| {
        let grain: Vec<f64> = on_cpu(&graph, &shape.uniform(level), "rod_noise")
            .floats
            .iter()
            .map(|value| f64::from(value / level) - 1.0)
            .collect();
        assert!(grain.iter().sum::<f64>().abs() < 3e-3 * grain.len() as f64);
        (grain.iter().map(|noise| noise * noise).sum::<f64>() / grain.len() as f64).sqrt()
    });
    assert!(night > 0.05 && night > 2.0 * dusk && dusk > 0.01 && day == 0.0);
}

#[test]
fn false_colour_puts_a_luminance_at_its_place_on_the_scale_and_draws_a_legend() {
    let shape = Shape::perspective([300, 200], 60.0);
    for (settings, luminance) in [(&[][..], 10.0), (&["false_colour.scale=linear", "false_colour.minimum=0"], 5000.0)] {
        let shown = on_cpu(&preset("false-colour", settings), &shape.uniform(luminance), "output");
        assert!(rgb(&shown, uvec2(250, 20)).abs_diff_eq(Scale::colour(0.5), 0.02));
        assert!(places([60, 200]).any(|p| rgb(&shown, p).min_element() > 0.7));
    }
}

#[test]
fn a_darker_field_never_renders_brighter() {
    let shape = Shape::perspective([8, 8], 20.0);
    // White, green, a night sky and a sodium lamp. A pure primary is held back by the display's own.
    let colours = [Vec3::ONE, Vec3::Y, Vec3::new(0.4, 0.6, 1.5), Vec3::new(1.0, 0.45, 0.02)];
    let mut brighter = Vec::new();
    for name in ["eye", "vr", "camera", "luidolt", "temporal-glare"] {
        let graph = preset(name, &[]);
        let mut renderer = entoptic_runtime::Renderer::on_cpu().keeping_results();
        for colour in colours.map(|colour| colour / entoptic_science::colour::luminance_of(colour)) {
            let mut grey_at = |step: i32| {
                let shown =
                    still(&mut renderer, &graph, &shape.source(|_| colour * 10f32.powf(step as f32 / 4.0)), "output");
                let mean = places(shape.size).map(|p| luminance(&shown, p)).sum::<f64>() / 64.0;
                255.0 * entoptic_science::colour::srgb_encoded(mean as f32)
            };
            let greys: Vec<f32> = (-24..=20).map(&mut grey_at).collect();
            let worst_fall =
                (0..greys.len()).map(|dark| greys[dark] - greys[dark..].iter().copied().fold(f32::MAX, f32::min));
            if worst_fall.fold(0.0, f32::max) > 0.25 {
                brighter.push(format!("{name}, {colour:.1}: {greys:.0?}"));
            }
        }
    }
    assert!(brighter.is_empty(), "{}", brighter.join("\n"));
}
