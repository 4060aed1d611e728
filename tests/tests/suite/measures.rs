//! The measures, on scenes whose answers follow from their formulas.

use std::f64::consts::PI;

use entoptic_pictures::{MeasureOptions, Picture, ProjectionKind};
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{Quat, Vec3};

fn picture(shape: Shape, luminance: impl Fn(Vec3) -> f32) -> Picture {
    Picture::new(shape.size, shape.projection, shape.pixels(|p| Vec3::splat(luminance(shape.direction(p))))).unwrap()
}

#[test]
fn a_uniform_hemisphere_gives_pi_times_its_luminance_in_every_projection() {
    let fisheyes = [ProjectionKind::Fisheye, ProjectionKind::Hemispherical, ProjectionKind::Stereographic]
        .map(|kind| Shape::new(kind, [400, 400], 180.0));
    for shape in fisheyes.into_iter().chain([Shape::panorama(400)]) {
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

#[test]
fn mirroring_a_picture_moves_no_measure() {
    let shape = Shape::new(ProjectionKind::Fisheye, [301, 301], 180.0);
    let [plain, mirrored] = [false, true].map(|is_mirrored| {
        let pixels =
            shape.pixels(|p| 500.0 * shape.night_pixel(glam::uvec2(if is_mirrored { 300 - p.x } else { p.x }, p.y)));
        Picture::new(shape.size, shape.projection, pixels).unwrap().measure(&MeasureOptions::default())
    });
    assert!(plain.sources.len() > 10 && plain.sources.len() == mirrored.sources.len());
    assert_close!(plain.ugr, mirrored.ugr, 1e-5);
}
