//! The calibrated glare against CIE 135.

use std::collections::BTreeMap;
use std::ops::Range;

use entoptic_runtime::{Projection, ProjectionKind, Renderer};
use entoptic_science::cie::Spread;
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{UVec2, Vec2, Vec3, uvec2};

/// A lamp of one pixel on black, and who looks at it.
#[derive(Clone, Copy)]
struct Trial<'a> {
    preset: &'a str,
    settings: &'a [&'a str],
    age: f32,
    shape: Shape,
    lamp: UVec2,
    /// `None` for on the lamp.
    gaze: Option<[f32; 2]>,
}

impl Trial<'_> {
    fn new(preset: &str, shape: Shape, age: f32, lamp_point: [f32; 2]) -> Trial<'_> {
        let lamp = (Vec2::from(lamp_point) * UVec2::from(shape.size).as_vec2()).as_uvec2();
        Trial { preset, settings: &[], age, shape, lamp, gaze: None }
    }

    /// The light on the retina over the CIE level, in each part that `part_of` puts an angle and a direction into.
    fn ratios(&self, renderer: &mut Renderer, part_of: impl Fn(f32, Vec3) -> Option<usize>) -> Vec<f64> {
        let Self { shape, lamp, age, .. } = *self;
        let graph = preset(self.preset, &[self.settings, &[&format!("observer.age={age}")]].concat());
        let mut frame = frame(0.0);
        frame.gaze = [self.gaze.unwrap_or(shape.point(lamp).into()); 2];
        renderer.restart(None);
        let retina = next(renderer, &graph, &shape.lamp(lamp, 1e6, 0.0), &frame, "retina");
        let spread = Spread::new(age, 0.5);
        let lux = 1e6 * shape.solid_angle_sr(lamp);
        let mut sums = BTreeMap::<usize, [f64; 2]>::new();
        for p in places(shape.size) {
            let angle_deg = degrees_between(shape.direction(p), shape.direction(lamp));
            if let Some(part) = part_of(angle_deg, shape.direction(p)) {
                let [found, expected] = sums.entry(part).or_default();
                *found += luminance(&retina, p) * shape.solid_angle_sr(p);
                *expected += f64::from(spread.per_sr(angle_deg)) * lux * shape.solid_angle_sr(p);
            }
        }
        sums.into_values().map(|[found, expected]| found / expected).collect()
    }

    /// Asserts each octave between two angles, as far as the picture has it.
    fn assert_octaves(&self, renderer: &mut Renderer, angles_deg: Range<f32>, tolerance: f64) {
        let octave =
            |angle_deg: f32, _| angles_deg.contains(&angle_deg).then(|| (angle_deg / angles_deg.start).log2() as usize);
        let ratios = self.ratios(renderer, octave);
        let off_axis_deg = degrees_between(self.shape.direction(self.lamp), Vec3::Z);
        let kind = self.shape.projection.kind().name();
        let words = format!(
            "{}, {kind} {:?}, {off_axis_deg:.0}° off, {} years: {ratios:.3?}",
            self.preset, self.shape.size, self.age
        );
        println!("{words}");
        assert!(!ratios.is_empty() && ratios.iter().all(|ratio| (ratio - 1.0).abs() <= tolerance), "{words}");
    }
}

const MIDDLE: [f32; 2] = [0.5; 2];
/// In a square view of 100°: the axis, 30° and 45° to the side, near the top edge, and near a corner.
const ANYWHERE: [[f32; 2]; 5] = [MIDDLE, [0.742, 0.503], [0.0805, 0.5], [0.4, 0.02], [0.97, 0.96]];

#[test]
fn on_the_axis_the_veil_is_within_4_per_cent_of_cie_in_every_octave() {
    let near = Shape::perspective([901, 901], 66.0);
    let fisheye = Shape::new(ProjectionKind::Fisheye, [601, 601], 180.0);
    for mut renderer in both() {
        for age in [25.0, 70.0] {
            Trial::new("eye", near, age, MIDDLE).assert_octaves(&mut renderer, 0.5..32.0, 0.04);
            Trial::new("eye", fisheye, age, MIDDLE).assert_octaves(&mut renderer, 32.0..64.0, 0.04);
        }
    }
}

/// The light in rings of a tenth of an octave, from 2° on.
fn by_ring(settings: &[&str], out_to_deg: f32) -> Vec<f64> {
    let settings = [&["pupil.fixed=true", "pupil.diameter=7"], settings].concat();
    let trial = Trial { settings: &settings, ..Trial::new("eye", Shape::perspective([601, 601], 24.0), 25.0, MIDDLE) };
    let mut renderer = Renderer::on_cpu().keeping_results();
    trial.assert_octaves(&mut renderer, 0.5..8.0, 0.06);
    let ring =
        |angle_deg: f32, _| (2.0..out_to_deg).contains(&angle_deg).then(|| (10.0 * (angle_deg / 2.0).log2()) as usize);
    trial.ratios(&mut renderer, ring)
}

#[test]
fn a_stronger_halo_is_brighter_within_its_octaves_level() {
    let [none, clear, strong] = ["0", "0.15", "0.6"].map(|depth| {
        let rings = by_ring(&[&format!("fibres.depth={depth}")], 4.0);
        rings[7] / rings[2]
    });
    assert!(none < 1.3 && clear > 2.0 && strong > 3.0 * clear, "{none} {clear} {strong}");
}

#[test]
fn fibres_5_micrometres_apart_put_their_halo_at_6_6_degrees_on_the_fine_plane_and_say_so_on_the_other() {
    let rings = by_ring(&["aperture.plane=fine", "fibres.spacing=5"], 10.0);
    let brightest = (0..rings.len()).max_by(|&a, &b| rings[a].total_cmp(&rings[b])).unwrap();
    assert_close!(2.0 * ((brightest as f32 + 0.5) / 10.0).exp2(), 6.6, 0.08, "{rings:?}");
    assert!(preset("eye", &["fibres.spacing=5"]).warnings()[0].contains("`plane` to `fine`"));
    assert!(preset("eye", &["fibres.spacing=5", "aperture.plane=fine"]).warnings().is_empty());
}

#[test]
fn the_needles_add_no_light_to_a_kernel() {
    let source = Shape::perspective([8, 8], 20.0).uniform(1.0);
    let graph = preset("eye", &["needles.strength=20"]);
    let [before, after] = ["psf", "needles"].map(|port| on_cpu(&graph, &source, port).floats.iter().sum::<f32>());
    assert_close!(after, before, 0.03);
}

#[test]
fn the_needles_end_at_many_radii() {
    let source = Shape::perspective([8, 8], 20.0).uniform(1.0);
    let [with, without] =
        ["500", "0"].map(|count| on_cpu(&preset("eye", &[&format!("needles.count={count}")]), &source, "needles"));
    let centre = UVec2::from(with.size) / 2;
    let needles_at = |radius: f32| {
        let gain = |step: u32| {
            let p = (centre.as_vec2() + radius * Vec2::from_angle(step as f32 / radius)).round().as_uvec2();
            luminance(&with, p) / luminance(&without, p)
        };
        let gains: Vec<f64> = (0..(std::f32::consts::TAU * radius) as u32).map(gain).collect();
        let ground = gains.iter().copied().fold(f64::INFINITY, f64::min);
        gains.iter().filter(|&&gain| gain > 1.5 * ground).count()
    };
    let counts = [45.0, 70.0, 95.0, 120.0, 160.0].map(needles_at);
    assert!(counts.is_sorted_by(|a, b| a > b) && counts[3] > 0 && counts[4] == 0, "{counts:?}");
}

#[test]
fn anywhere_in_a_view_of_100_degrees_it_is_within_8_per_cent() {
    let shapes = [Shape::perspective([1000, 1100], 100.0), Shape::new(ProjectionKind::Fisheye, [800, 800], 100.0)];
    let mut renderer = Renderer::on_cpu();
    for (name, shape) in [("eye", shapes[0]), ("vr", shapes[0]), ("eye", shapes[1])] {
        for (age, lamp) in [25.0, 70.0].into_iter().flat_map(|age| ANYWHERE.map(|lamp| (age, lamp))) {
            Trial::new(name, shape, age, lamp).assert_octaves(&mut renderer, 0.5..64.0, 0.08);
        }
    }
}

#[test]
fn that_holds_on_the_gpu_in_a_headsets_lopsided_view() {
    let shape = Shape { size: [900, 1000], projection: Projection::asymmetric(-0.95, 0.75, 0.8, -0.95).unwrap() };
    let mut renderer = gpu();
    for (name, lamp) in [("eye", ANYWHERE[2]), ("vr", ANYWHERE[2]), ("vr", [0.05, 0.95])] {
        Trial::new(name, shape, 25.0, lamp).assert_octaves(&mut renderer, 0.5..64.0, 0.08);
    }
}

#[test]
fn glare_45_degrees_off_the_axis_is_as_strong_outwards_as_around() {
    let shape = Shape::perspective([1200, 700], 100.0);
    for name in ["eye", "vr"] {
        let trial = Trial::new(name, shape, 25.0, ANYWHERE[2]);
        let lamp = shape.direction(trial.lamp);
        let is_around = |direction: Vec3| (direction - lamp).normalize().y.abs() > 0.5f32.sqrt();
        let side =
            |angle_deg: f32, direction| (0.5..2.0).contains(&angle_deg).then(|| usize::from(is_around(direction)));
        let ratios = trial.ratios(&mut Renderer::on_cpu(), side);
        println!("{name}: {ratios:.3?}");
        assert_close!(ratios[0], ratios[1], 0.08, "{name}");
    }
}

#[test]
fn the_headsets_coarse_glare_is_at_the_cie_level_too() {
    let shape = Shape::perspective([1000, 1100], 100.0);
    let mut renderer = Renderer::on_cpu();
    for (age, lamp) in [25.0, 70.0].into_iter().flat_map(|age| ANYWHERE.map(|lamp| (age, lamp))) {
        let trial = Trial { gaze: Some([0.5, 0.99]), ..Trial::new("vr", shape, age, lamp) };
        trial.assert_octaves(&mut renderer, 1.0..64.0, 0.08);
        // Its cells are 0.4° wide.
        trial.assert_octaves(&mut renderer, 0.5..1.0, 0.25);
    }
}

#[test]
fn the_level_holds_for_any_pupil_and_any_density() {
    let shape = Shape::perspective([601, 601], 36.0);
    for settings in [&["pupil.fixed=true", "pupil.diameter=2"], &["pupil.fixed=true", "pupil.diameter=8"]] {
        Trial { settings, ..Trial::new("eye", shape, 25.0, MIDDLE) }.assert_octaves(
            &mut Renderer::on_cpu(),
            0.5..16.0,
            0.08,
        );
    }
    for shape in [[640, 360], [3000, 600]]
        .map(|size| Shape::perspective(size, 100.0))
        .into_iter()
        .chain([Shape::perspective([1500, 1500], 20.0)])
    {
        for lamp in [MIDDLE, ANYWHERE[2]] {
            Trial::new("eye", shape, 25.0, lamp).assert_octaves(&mut Renderer::on_cpu(), 0.5..8.0, 0.08);
        }
    }
}

/// A mean over an octave would hide a ring where the veil's two levels meet, or a block of cells that is passed over.
#[test]
fn far_from_a_lamp_every_pixel_is_within_2_per_cent_in_any_projection() {
    let graph = preset("eye", &[]);
    let spread = Spread::new(25.0, 0.5);
    for mut renderer in both() {
        for &kind in ProjectionKind::ALL {
            let shape = Shape::new(kind, [150, 120], if kind == ProjectionKind::Perspective { 100.0 } else { 130.0 });
            for lamp in [uvec2(75, 60), uvec2(31, 87)] {
                let retina = still(&mut renderer, &graph, &shape.lamp(lamp, 1e6, 0.0), "retina");
                let lux = 1e6 * shape.solid_angle_sr(lamp);
                for p in places(shape.size).filter(|&p| shape.solid_angle_sr(p) > 0.0) {
                    let angle_deg = degrees_between(shape.direction(p), shape.direction(lamp));
                    if (12.0..70.0).contains(&angle_deg) && shape.direction(p).z > 0.3 {
                        let expected = f64::from(spread.per_sr(angle_deg)) * lux;
                        assert_close!(
                            luminance(&retina, p),
                            expected,
                            0.02,
                            "{kind:?}, lamp at {lamp}, {p}, {angle_deg}°"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn inwards_from_a_lamp_on_a_squeezed_rim_the_veil_is_within_8_per_cent_from_18_degrees() {
    let shape = Shape::new(ProjectionKind::Hemispherical, [301, 301], 180.0);
    let trial = Trial::new("eye", shape, 25.0, [0.999, 0.5]);
    let degree_inwards = |angle_deg: f32, direction: Vec3| {
        ((18.0..30.0).contains(&angle_deg) && direction.y.abs() < 1e-3).then_some(angle_deg as usize)
    };
    for mut renderer in both() {
        let ratios = trial.ratios(&mut renderer, degree_inwards);
        assert!(ratios.len() >= 10 && ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.08), "{ratios:.3?}");
    }
}

#[test]
fn where_a_projection_squeezes_a_lamp_its_glare_is_uneven_by_no_more_than_the_manual_says() {
    use ProjectionKind::{Cylindrical, Equirectangular, Equisolid, Fisheye, Hemispherical, Perspective};
    let cases = [
        (Shape::new(Fisheye, [1001, 1001], 180.0), 85.0, 1.35),
        (Shape::new(Equisolid, [1001, 1001], 180.0), 85.0, 1.6),
        (Shape::new(Cylindrical, [601, 1201], 80.0), 45.0, 1.25),
        (Shape::new(Perspective, [1801, 1801], 155.0), 45.0, 1.25),
        // Beyond these four angles there is a warning.
        (Shape::new(Hemispherical, [1001, 1001], 180.0), 60.0, 2.0),
        (Shape::new(Equirectangular, [1001, 1001], 178.0), 60.0, 2.0),
        (Shape::new(Equisolid, [1201, 1201], 240.0), 90.0, 2.0),
        (Shape::new(Fisheye, [1401, 1401], 240.0), 108.6, 2.0),
    ];
    let mut renderer = Renderer::on_cpu();
    for (shape, up_deg, factor) in cases {
        let (sine, cosine) = f32::to_radians(up_deg).sin_cos();
        let trial = Trial::new("eye", shape, 25.0, shape.projection.locate(Vec3::new(0.0, sine, cosine)).into());
        let lamp = shape.direction(trial.lamp);
        let is_around = |direction: Vec3| (direction - lamp).normalize().x.abs() > 0.5f32.sqrt();
        let side =
            |angle_deg: f32, direction| (1.5..4.0).contains(&angle_deg).then(|| usize::from(is_around(direction)));
        let ratios = trial.ratios(&mut renderer, side);
        let is_within = |ratio: &f64| (1.0 / factor..factor).contains(ratio);
        assert!(ratios.len() == 2 && ratios.iter().all(is_within), "{:?}: {ratios:.3?}", shape.projection.kind());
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
