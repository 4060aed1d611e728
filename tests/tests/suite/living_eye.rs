//! Ritschel's temporal glare.

use entoptic_runtime::{Graph, Image, Renderer};
use entoptic_tests::*;
use glam::{UVec2, uvec2};
use rustfft::num_complex::Complex32;

use crate::optics::{pattern, ring, ring_mean};

/// Each frame's value of a port, or only the last one's.
fn run(graph: &Graph, port: &str, frames: u32, fps: f32, keeps_all: bool) -> Vec<Image> {
    let mut renderer = Renderer::on_cpu().keeping_results();
    let source = Shape::perspective([8, 8], 60.0).uniform(3.0);
    let one = |number| {
        renderer.skip_pictures(!keeps_all && number < frames);
        renderer.advance(graph, &source, &frame(1.0 / fps), &[port]).unwrap();
        (keeps_all || number == frames).then(|| renderer.read(0).unwrap())
    };
    (1..=frames).filter_map(one).collect()
}

/// The relative difference between two kernels' needles.
fn change(a: &Image, b: &Image) -> f64 {
    ring(a, 1.0, 2.5).map(|p| (luminance(a, p) - luminance(b, p)).abs()).sum::<f64>()
        / ring(a, 1.0, 2.5).map(|p| luminance(a, p)).sum::<f64>()
}

#[test]
fn the_glare_depends_on_the_seed_and_the_time_but_not_on_the_frame_rate() {
    let at =
        |settings: &[&str], frames, fps| run(&preset("temporal-glare", settings), "psf", frames, fps, false).remove(0);
    let slow = at(&[], 30, 20.0);
    assert!(change(&slow, &at(&[], 135, 90.0)) < 1e-3);
    assert!(change(&slow, &at(&[], 70, 20.0)) > 0.1);
    assert!(change(&slow, &at(&["lens.seed=9"], 30, 20.0)) > 0.1);
}

#[test]
fn it_moves_smoothly_and_stands_still_with_everything_switched_off() {
    let frames = run(&preset("temporal-glare", &[]), "psf", 45, 90.0, true);
    let whole = change(&frames[0], &frames[44]);
    assert!(frames.windows(2).all(|pair| change(&pair[0], &pair[1]) < 0.25 * whole));
    let frames = run(
        &preset(
            "temporal-glare",
            &["hippus.bypassed=true", "lens.motion=0", "vitreous.bypassed=true", "eyelids.blinking=false"],
        ),
        "psf",
        3,
        0.4,
        true,
    );
    assert_eq!(frames[0].floats, frames[2].floats);
}

#[test]
fn the_lens_moves_in_its_two_bands() {
    const SECONDS: f32 = 64.0;
    let course = run(&preset("temporal-glare", &[]), "lens.stretch", 1024, 1024.0 / SECONDS, true);
    let mut spectrum: Vec<_> = course.iter().map(|number| Complex32::from(number.floats[0])).collect();
    rustfft::FftPlanner::new().plan_fft_forward(1024).process(&mut spectrum);
    let power = |from_hz: f32, to_hz: f32| {
        spectrum[(from_hz * SECONDS) as usize..(to_hz * SECONDS) as usize].iter().map(|z| z.norm_sqr()).sum::<f32>()
    };
    let low = power(0.0, 0.6);
    let high = power(1.3, 2.1);
    let all = power(0.0, 8.0);
    assert!(low + high > 0.99 * all && low > high && high > 0.05 * all);
}

#[test]
fn hippus_stays_within_equation_1s_bound_and_uses_it() {
    let graph = preset("temporal-glare", &["pupil.fixed=true", "pupil.diameter=2"]);
    let furthest =
        run(&graph, "hippus", 600, 10.0, true).iter().map(|mm| (mm.floats[0] - 2.0).abs()).fold(0.0, f32::max);
    let bound = 0.1 * 9.0 / 2.0 * (1.0 - 2.0 / 9.0f32).sqrt();
    assert!((0.5 * bound..=bound).contains(&furthest));
}

#[test]
fn a_blink_covers_the_pupil_and_a_glance_stirs_the_vitreous() {
    let open: Vec<f32> = run(&preset("temporal-glare", &[]), "eyelids", 100, 20.0, true)
        .iter()
        .map(|lids| lids.floats.iter().sum())
        .collect();
    assert!(
        open.iter().any(|&area| area < 0.3 * open[0]) && open.iter().filter(|&&area| area < 0.8 * open[0]).count() <= 8
    );

    let graph = preset("temporal-glare", &["pupil.fixed=true", "vitreous.saccades=0"]);
    let source = Shape::perspective([8, 8], 60.0).uniform(3.0);
    let after_glance = |x: f32, wait_s: f32| {
        let mut renderer = Renderer::on_cpu();
        let mut glance = frame(wait_s);
        next(&mut renderer, &graph, &source, &frame(0.0), "psf");
        glance.gaze = [[x, 0.5]; 2];
        next(&mut renderer, &graph, &source, &glance, "psf")
    };
    assert!(change(&after_glance(0.5, 0.1), &after_glance(0.9, 0.1)) > 0.1);
    assert!(change(&after_glance(0.5, 9.0), &after_glance(0.9, 9.0)) < 1e-3);
}

#[test]
fn lashes_make_streaks() {
    let sideways = |lashes: &str| {
        let psf = pattern(&preset("temporal-glare", &["eyelids.squint=0.6", lashes]), "psf");
        let centre = UVec2::from(psf.size) / 2;
        let sector = |is_in: fn(glam::Vec2) -> bool| {
            ring(&psf, 1.0, 4.0)
                .filter(|p| is_in((p.as_vec2() - centre.as_vec2()).abs()))
                .map(|p| luminance(&psf, p))
                .sum::<f64>()
        };
        sector(|offset| offset.y < 0.2 * offset.x) / sector(|offset| (offset.y / offset.x - 1.0).abs() < 0.2)
    };
    assert!(sideways("eyelids.lashes=true") > 4.0 * sideways("eyelids.lashes=false"));
}

#[test]
fn a_sodium_lamp_has_speckles_and_rings_but_no_rainbow() {
    let psf = |spectrum: &str, particles: &str| {
        pattern(
            &preset("luidolt", &["pupil.fixed=true", "pupil.diameter=2", "fresnel.defocus=0", spectrum, particles]),
            "psf",
        )
    };
    let [sodium, daylight] =
        ["psf.spectrum=sodium", "psf.spectrum=daylight"].map(|spectrum| psf(spectrum, "particles.count=4000"));
    let colourfulness = |psf: &Image| {
        ring(psf, 0.5, 4.0).map(|p| 1.0 - rgb(psf, p).min_element() / rgb(psf, p).max_element()).fold(0.0, f32::max)
    };
    assert!(colourfulness(&sodium) < 1e-3 && colourfulness(&daylight) > 0.5);
    // Along a needle, white light is smooth and one wavelength is not.
    let roughness = |psf: &Image| {
        let ray: Vec<f64> = (80..135).map(|x| luminance(psf, UVec2::from(psf.size) / 2 + uvec2(x, 0))).collect();
        ray.windows(2).map(|pair| (pair[0] - pair[1]).abs()).sum::<f64>() / ray.iter().sum::<f64>()
    };
    assert!(roughness(&sodium) > 2.5 * roughness(&daylight));
    // The Airy pattern's third dark ring lies at 3.238 λ/d, and its third bright one at 3.699.
    let clear = psf("psf.spectrum=sodium", "particles.count=0");
    let unit_deg = 9.5 * (589.3e-6f64 / 2.0).to_degrees();
    let at = |radius: f64| ring_mean(&clear, radius * unit_deg - 0.01, radius * unit_deg + 0.01);
    assert!(at(3.699) > 4.0 * at(3.238));
}

#[test]
fn moon_and_spencers_pupil_and_a_plain_gamma_display_are_choices() {
    let graph = preset("temporal-glare", &["pupil.formula=moon-spencer", "tone.curve=gamma"]);
    // Their formula is for a field that is lit all over.
    let shape = Shape::panorama(512);
    for (luminance_cd_m2, expected_mm) in [(0.1, 4.9), (1000.0, 4.9 - 3.0 * 1.6f32.tanh())] {
        assert_close!(on_cpu(&graph, &shape.uniform(luminance_cd_m2), "pupil").floats[0], expected_mm, 1e-4);
    }
    // The key at 99 cd/m².
    assert_close!(on_cpu(&graph, &shape.uniform(99.0), "tone").floats[0], 0.53, 1e-2);
}

#[test]
fn the_lens_trembles_in_proportion_to_the_pupil() {
    let source = Shape::perspective([8, 8], 20.0).uniform(1.0);
    let [narrow, wide] = [2, 6].map(|diameter_mm| {
        let graph = preset("temporal-glare", &["pupil.fixed=true", &format!("pupil.diameter={diameter_mm}")]);
        on_cpu(&graph, &source, "lens.stretch").floats[0]
    });
    assert_close!(wide / narrow, 3.0, 1e-4);
}

#[test]
fn a_turn_of_the_head_throws_the_vitreous_which_then_settles() {
    let source = Shape::perspective([8, 8], 20.0).uniform(1.0);
    let mut graph = preset("temporal-glare", &["vitreous.saccades=0", "pupil.fixed=true"]);
    wire(&mut graph, "aperture", "vitreous.opening");
    graph.set("hippus.bypassed", true).unwrap();
    for mut renderer in both() {
        let at_rest = still(&mut renderer, &graph, &source, "vitreous").floats;
        let [thrown, settled] = [0.02, 20.0].map(|step_s| {
            let mut turned = frame(step_s);
            turned.look(30.0, 0.0);
            let shaded = next(&mut renderer, &graph, &source, &turned, "vitreous").floats;
            shaded.iter().zip(&at_rest).map(|(now, then)| (now - then).abs()).sum::<f32>()
        });
        assert!(thrown > 100.0 && settled < thrown / 100.0, "{thrown}, and then {settled}");
    }
}
