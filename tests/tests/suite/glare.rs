//! The calibrated glare against CIE 135.

use entoptic_runtime::{ProjectionKind, Renderer};
use entoptic_science::cie::Spread;
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2};

/// The light on the retina over the CIE level, in each octave from `first_deg`, around a lamp at `at`.
fn octaves(
    renderer: &mut Renderer,
    settings: &[&str],
    age: f32,
    shape: Shape,
    at: UVec2,
    first_deg: f32,
    count: usize,
) -> Vec<f64> {
    let graph = preset("eye", &[settings, &[&format!("observer.age={age}")]].concat());
    let retina = still(renderer, &graph, &shape.lamp(at, 1e6, 0.0), "retina");
    let spread = Spread::new(age, 0.5);
    let mut sums = vec![(0.0, 0.0); count];
    for p in places(shape.size) {
        let angle_deg = degrees_between(shape.direction(p), shape.direction(at));
        if let Some((found, expected)) =
            sums.get_mut((angle_deg / first_deg).log2() as usize).filter(|_| angle_deg >= first_deg)
        {
            *found += luminance(&retina, p) * shape.solid_angle_sr(p);
            *expected += f64::from(spread.per_sr(angle_deg)) * 1e6 * shape.solid_angle_sr(at) * shape.solid_angle_sr(p);
        }
    }
    sums.into_iter().map(|(found, expected)| found / expected).collect()
}

#[test]
fn the_veil_is_at_the_cie_level_in_every_octave() {
    let near = Shape::perspective([901, 901], 66.0);
    let fisheye = Shape::new(ProjectionKind::Fisheye, [601, 601], 180.0);
    for mut renderer in both() {
        for age in [25.0, 70.0] {
            let mut ratios = octaves(&mut renderer, &[], age, near, uvec2(450, 450), 0.5, 6);
            ratios.extend(octaves(&mut renderer, &[], age, fisheye, uvec2(300, 300), 32.0, 1));
            println!("age {age}: {ratios:.3?}");
            ratios.iter().for_each(|&ratio| assert_close!(ratio, 1.0, 0.1, "age {age}: {ratios:?}"));
        }
    }
}

#[test]
fn the_level_holds_for_any_pupil_and_for_the_headset() {
    let shape = Shape::perspective([601, 601], 36.0);
    for settings in [
        &["pupil.fixed=true", "pupil.diameter=2"],
        &["pupil.fixed=true", "pupil.diameter=8"],
        &["glare.region=foveated", "psf.wavelengths=32"],
    ] {
        let ratios = octaves(&mut Renderer::on_cpu(), settings, 25.0, shape, uvec2(300, 300), 0.5, 5);
        ratios.iter().for_each(|&ratio| assert_close!(ratio, 1.0, 0.1, "{settings:?}: {ratios:?}"));
    }
}

#[test]
fn a_lamp_40_degrees_off_the_axis_is_within_30_per_cent() {
    for shape in [Shape::perspective([1201, 701], 120.0), Shape::new(ProjectionKind::Fisheye, [1201, 1201], 180.0)] {
        let direction = Vec3::new(40f32.to_radians().sin(), 0.0, 40f32.to_radians().cos());
        let at = (shape.projection.locate(direction) * UVec2::from(shape.size).as_vec2()).as_uvec2();
        for age in [25.0, 70.0] {
            let ratios = octaves(&mut Renderer::on_cpu(), &[], age, shape, at, 0.5, 7);
            println!("age {age}: {ratios:.3?}");
            ratios.iter().for_each(|&ratio| assert_close!(ratio, 1.0, 0.3, "age {age}: {ratios:?}"));
        }
    }
}

#[test]
fn energy_is_kept() {
    for name in ["eye", "vr", "luidolt"] {
        for shape in [Shape::perspective([480, 320], 60.0), Shape::new(ProjectionKind::Fisheye, [400, 400], 180.0)] {
            for source in [shape.night(), shape.lamp(uvec2(200, 170), 1e6, 0.0), shape.lamp(uvec2(1, 200), 1e6, 0.0)] {
                let [before, after] =
                    ["input", "retina"].map(|port| shape.energy(&on_cpu(&preset(name, &[]), &source, port)));
                assert_close!(after, before, 0.01, "{name}, {:?}", shape.projection.kind());
            }
        }
    }
}

#[test]
fn a_uniform_field_stays_uniform_to_its_edges() {
    for mut renderer in both() {
        for (name, kind) in ProjectionKind::ALL
            .iter()
            .map(|&kind| ("eye", kind))
            .chain([("vr", ProjectionKind::Perspective), ("luidolt", ProjectionKind::Perspective)])
        {
            let shape = Shape::new(kind, [331, 277], if name == "vr" { 60.0 } else { 110.0 });
            let retina = still(&mut renderer, &preset(name, &[]), &shape.uniform(50.0), "retina");
            retina.floats.iter().for_each(|&value| assert_close!(value, 50.0, 0.005, "{name}, {kind:?}"));
        }
    }
}

#[test]
fn two_resolutions_give_the_same_veil() {
    let veils = [1, 4].map(|factor| {
        let shape = Shape::perspective([320 * factor, 240 * factor], 60.0);
        let retina = on_cpu(
            &preset("eye", &[]),
            &shape.source(|p| Vec3::splat(if p / (2 * factor) == uvec2(70, 50) { 1e5 } else { 0.0 })),
            "retina",
        );
        let block = |corner: UVec2| {
            places([16 * factor; 2]).map(|p| luminance(&retina, corner * factor + p)).sum::<f64>()
                / f64::from(factor * factor)
        };
        [uvec2(145, 93), uvec2(155, 110), uvec2(180, 120), uvec2(0, 0), uvec2(300, 220)].map(block)
    });
    veils[0].iter().zip(veils[1]).for_each(|(&coarse, fine)| assert_close!(coarse, fine, 0.05));
}

#[test]
fn the_sun_gives_no_negative_infinite_or_ringing_pixel() {
    let shape = Shape::perspective([641, 481], 70.0);
    let sun = uvec2(200, 150);
    let source = shape.source(|p| Vec3::splat(if p.as_vec2().distance(sun.as_vec2()) < 2.3 { 1.6e9 } else { 0.0 }));
    for mut renderer in both() {
        let retina = still(&mut renderer, &preset("eye", &[]), &source, "retina");
        assert!(retina.floats.iter().all(|value| value.is_finite() && *value > 0.0));
        // Beyond the needles the veil only falls, along the sun's own row and column too.
        for step in [UVec2::X, UVec2::Y, UVec2::ONE] {
            let ray: Vec<f64> = (45..320).map(|distance| luminance(&retina, sun + step * distance)).collect();
            // One per cent is less than a step of a display.
            let rise = ray.windows(2).map(|pair| pair[1] / pair[0]).fold(0.0, f64::max);

            assert!(rise < 1.01, "{step}: {rise}");
        }
    }
}

#[test]
fn bad_pixels_do_not_spread() {
    let shape = Shape::perspective([64, 48], 60.0);
    let source = shape.source(|p| {
        Vec3::splat([f32::NAN, -5.0, f32::NEG_INFINITY].get(p.x as usize).filter(|_| p.y == 0).map_or(10.0, |bad| *bad))
    });
    for mut renderer in both() {
        let retina = still(&mut renderer, &preset("eye", &[]), &source, "retina");
        assert!(retina.floats.iter().all(|value| (0.0..10.1).contains(value)));
        assert_close!(luminance(&retina, uvec2(32, 24)), 10.0, 1e-3);
    }
}

#[test]
fn the_headsets_glare_neither_pops_nor_shows_an_edge() {
    let shape = Shape::perspective([900, 700], 80.0);
    let source =
        shape.source(|p| Vec3::splat(if p.as_vec2().distance(glam::vec2(450.0, 350.0)) < 3.0 { 2e4 } else { 0.2 }));
    let graph = preset("vr", &["pupil.fixed=true"]);
    let mut renderer = Renderer::on_cpu().keeping_results();
    let mut at_gaze = |x: f32| {
        let mut frame = frame(0.0);
        frame.gaze = [[x, 0.5]; 2];
        let retina = next(&mut renderer, &graph, &source, &frame, "retina");
        assert!(
            places(shape.size)
                .filter(|p| p.y < 200)
                .all(|p| luminance(&retina, p) < 1.02 * luminance(&retina, uvec2(450, 200)))
        );
        let band =
            places(shape.size).filter(|p| (10.0..40.0).contains(&p.as_vec2().distance(glam::vec2(450.0, 350.0))));
        band.map(|p| luminance(&retina, p)).sum::<f64>()
    };
    let levels: Vec<f64> = (0..=12).map(|step| at_gaze(0.5 + 0.025 * step as f32)).collect();
    levels.windows(2).for_each(|pair| assert_close!(pair[1], pair[0], 0.05, "{levels:?}"));
    assert_close!(levels[12], levels[0], 0.15);
}
