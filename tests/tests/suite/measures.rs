//! The measures, on scenes whose answers follow from their formulas.

use std::f64::consts::PI;

use entoptic_pictures::{MeasureOptions, Picture, ProjectionKind};
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{Quat, UVec2, Vec3, uvec2};

fn picture(shape: Shape, luminance: impl Fn(Vec3) -> f32) -> Picture {
    Picture::new(shape.size, shape.projection, shape.pixels(|p| Vec3::splat(luminance(shape.direction(p))))).unwrap()
}

#[test]
fn a_uniform_hemisphere_gives_pi_times_its_luminance_in_every_projection() {
    let fisheyes =
        ProjectionKind::ALL.iter().filter(|kind| kind.is_round()).map(|&kind| Shape::new(kind, [400, 400], 180.0));
    for shape in fisheyes.chain([Shape::panorama(400)]) {
        let measures = picture(shape, |_| 500.0).measure(&MeasureOptions::default());
        assert_close!(measures.vertical_illuminance_lx, 500.0 * PI, 1e-3);
        assert_close!(measures.dgp, 5.87e-5 * 500.0 * PI + 0.159, 1e-3);
        assert!(measures.caveats.is_empty() && measures.dgp_caveat().is_none() && measures.ugr == 0.0);
    }
    let narrow = picture(Shape::perspective([50, 50], 90.0), |_| 1.0).measure(&MeasureOptions::default());
    assert_eq!(narrow.caveats, ["the picture covers only 55% of the hemisphere"]);
    assert_eq!(narrow.dgp_caveat(), Some("DGP is not valid below 380 lx"));
}

#[test]
fn one_lamp_gives_its_formulas_in_any_direction_of_a_panorama() {
    let solid_angle = 2.0 * PI * (1.0 - 2f64.to_radians().cos());
    let lamp_lx = 2e4 * solid_angle * 30f64.to_radians().cos();
    let glare = 4e8 * solid_angle / 1.468f64.powi(2);
    for (yaw_deg, pitch_deg) in [(0.0, 0.0), (150.0, 0.0), (-70.0f32, 75.0f32)] {
        let turn = Quat::from_rotation_y(yaw_deg.to_radians()) * Quat::from_rotation_x(-pitch_deg.to_radians());
        // A hair above the line of sight, where Guth's own index holds.
        let lamp = turn * Vec3::new(0.5, 0.002, 0.75f32.sqrt());
        let mut options = MeasureOptions::default();
        options.yaw_deg = yaw_deg;
        options.pitch_deg = pitch_deg;
        options.age_years = 66.4;
        let measures = picture(
            Shape::panorama(2048),
            |direction| if degrees_between(direction, lamp) < 2.0 { 2e4 } else { 100.0 },
        )
        .measure(&options);
        let illuminance = 100.0 * PI + lamp_lx * (1.0 - 100.0 / 2e4);
        assert_eq!(measures.sources.len(), 1);
        assert_close!(measures.vertical_illuminance_lx, illuminance, 5e-3);
        assert_close!(measures.ugr, 8.0 * (0.25 * glare / 100.0).log10(), 3e-3);
        assert_close!(
            measures.dgp,
            5.87e-5 * illuminance + 0.092 * (1.0 + glare / illuminance.powf(1.87)).log10() + 0.159,
            3e-3
        );
        let veil = 9.86 * 2.0 * lamp_lx / 900.0;
        assert_close!(measures.veiling_luminance_cd_m2, veil, 0.02);
        assert_close!(measures.threshold_increment_percent(2.0).unwrap(), 65.0 * veil / 2f64.powf(0.8), 0.02);
        assert_close!(measures.threshold_increment_percent(100.0).unwrap(), 95.0 * veil / 100f64.powf(1.05), 0.02);
    }
}

/// Lamps of many sizes and luminances, some of them near enough to join.
fn scattered_lamps(p: UVec2) -> f32 {
    let random = |part: u32| entoptic_nodes::helpers::noise::random_at(part, p.x / 3 + p.y / 4 * 1000);
    if random(0) > 0.985 { 3000.0 * 40f32.powf(random(1).abs()) } else { 100.0 }
}

#[test]
fn mirroring_a_picture_moves_no_measure() {
    let shape = Shape::new(ProjectionKind::Fisheye, [301, 301], 180.0);
    let [plain, mirrored] = [false, true].map(|is_mirrored| {
        let pixels =
            shape.pixels(|p| Vec3::splat(scattered_lamps(uvec2(if is_mirrored { 300 - p.x } else { p.x }, p.y))));
        Picture::new(shape.size, shape.projection, pixels).unwrap().measure(&MeasureOptions::default())
    });
    assert!(plain.sources.len() > 10 && plain.sources.len() == mirrored.sources.len());
    assert!(plain.sources.iter().any(|source| source.pixels > 12), "none has joined");
    assert_close!(plain.ugr, mirrored.ugr, 1e-5);
}

#[test]
fn two_windows_are_one_source_if_their_edges_are_within_a_tenth_of_a_radian() {
    let shape = Shape::new(ProjectionKind::Fisheye, [600, 600], 180.0);
    for (gap_rad, sources) in [(0.085, 1), (0.115, 2)] {
        let is_window =
            |direction: Vec3| direction.y.abs() < 0.2 && (gap_rad / 2.0..0.7).contains(&direction.x.asin().abs());
        let windows = picture(shape, |direction| if is_window(direction) { 5000.0 } else { 100.0 });
        assert_eq!(windows.measure(&MeasureOptions::default()).sources.len(), sources);
    }
}

#[test]
fn the_veil_of_a_source_on_the_line_of_sight_is_its_integral_at_any_size() {
    const LUMINANCE_CD_M2: f64 = 3000.0;
    const RADIUS_DEG: f64 = 10.0;
    // With ω = 2π·θ·dθ the integrals are elementary. The cosine and the sine's bend take 0.2% off that.
    let steep = 10.0 * (1.0 / 0.1 - 1.0 / 1.5) + 5.0 * (1.0 + 0.4f64.powi(4)) * (1.5f64 / 0.1).ln();
    let wide = 9.86 * (1.0 + (25.0 / 66.4f64).powi(4)) * (RADIUS_DEG / 1.5).ln();
    let expected = LUMINANCE_CD_M2 * 2.0 * PI * 1f64.to_radians().powi(2) * (steep + wide);
    let fisheyes = [60, 99, 100, 301, 1000, 1001].map(|side| Shape::new(ProjectionKind::Fisheye, [side; 2], 180.0));
    for shape in fisheyes.into_iter().chain([Shape::panorama(500), Shape::perspective([777, 500], 60.0)]) {
        let is_lamp = |direction| f64::from(degrees_between(direction, Vec3::Z)) < RADIUS_DEG;
        let lamp = picture(shape, |direction| if is_lamp(direction) { LUMINANCE_CD_M2 as f32 } else { 0.0 });
        assert_close!(
            lamp.measure(&MeasureOptions::default()).veiling_luminance_cd_m2,
            expected,
            0.01,
            "{:?}",
            shape.size
        );
    }
}
