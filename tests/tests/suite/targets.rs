//! Targets against Adrian's table, and what regions say.

use entoptic_pictures::{MeasureOptions, Picture, ProjectionKind};
use entoptic_science::degrees_between;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::sensitivity::LowVision;
use entoptic_study::Task;
use entoptic_study::target::{TargetDiagnostic, TargetError, TargetMeasurements, Verdict};
use entoptic_study::{Framing, Region, View};
use entoptic_tests::street::{BY_THE_HEADLIGHTS, Lighting, ON_THE_CROSSING};
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2};

fn measured(target: &Region, picture: &Picture) -> Result<TargetMeasurements, TargetError> {
    TargetMeasurements::of(target, &entoptic_pictures::CoarseLight::of(picture), None)
}

fn picture(shape: Shape, luminance_at: impl Fn(UVec2) -> f32) -> Picture {
    Picture::new(shape.size, shape.projection, shape.pixels(|p| Vec3::splat(luminance_at(p)))).unwrap()
}

fn aged(age_years: f32) -> Eyesight {
    Eyesight { age_years, ..Eyesight::default() }
}

fn verdict(target: &Region, picture: &Picture, eyesight: Eyesight) -> Verdict {
    measured(target, picture).unwrap().verdict(&eyesight, Task::default(), None)
}

/// The middle ten by ten pixels of a picture of 200 by 200.
fn middle() -> Region {
    Region::rectangle([[0.475; 2], [0.525; 2]], None)
}

fn is_in_middle(p: UVec2) -> bool {
    (95..105).contains(&p.x) && (95..105).contains(&p.y)
}

#[test]
fn a_square_at_adrians_threshold_has_the_level_1() {
    for (background, size_arcmin, viewing_time_s, age_years, lighter, darker) in [
        (1.0, 7.45, 0.2, 60.0, 0.21261, 0.14535),
        (0.3, 7.45, 0.2, 70.0, 0.18262, 0.12188),
        (100.0, 10.0, 0.2, 23.0, 2.8782, 2.6236),
        (0.01, 30.0, 2.0, 40.0, 0.0022621, 0.00087214),
    ] {
        let shape = Shape::new(ProjectionKind::Fisheye, [200; 2], size_arcmin / 3.0);
        for difference in [lighter, -darker] {
            let scene = picture(shape, |p| background + if is_in_middle(p) { difference } else { 0.0f32 });
            let sighting = measured(&middle(), &scene).unwrap();
            assert_close!(sighting.size_arcmin, size_arcmin, 0.002);
            let verdict = sighting.verdict(&aged(age_years), Task { viewing_time_s, ..Task::default() }, None);
            assert_close!(verdict.level, difference.signum(), 0.01, "{background} cd/m²");
            assert!(verdict.is_valid() && verdict.is_enough() == Some(false), "{verdict:?}");
        }
    }
}

#[test]
fn a_lamp_veils_a_target_by_its_angle_from_that_target_and_is_no_background() {
    let shape = Shape::perspective([200; 2], 16.0);
    for lamp in [uvec2(150, 100), uvec2(110, 100)] {
        let scene = picture(shape, |p| if p == lamp { 1e5 } else { 1.0 + f32::from(is_in_middle(p)) });
        let sighting = measured(&middle(), &scene).unwrap();
        assert_close!(sighting.background_cd_m2, 1.0, 1e-3);
        let angle_deg = f64::from(degrees_between(shape.direction(lamp), Vec3::Z));
        let per_lux = match angle_deg {
            1.5.. => 9.86 * (1.0 + (70.0f64 / 66.4).powi(4)) / angle_deg.powi(2),
            _ => 10.0 / angle_deg.powi(3) + 5.0 * (1.0 + (70.0f64 / 62.5).powi(4)) / angle_deg.powi(2),
        };
        let expected = per_lux * 1e5 * shape.solid_angle_sr(lamp);
        assert_close!(sighting.verdict(&aged(70.0), Task::default(), None).veil_cd_m2, expected, 0.01);
    }
}

#[test]
fn a_polygon_has_its_own_area_and_a_target_may_lie_across_a_panoramas_seam() {
    let scene = picture(Shape::perspective([200; 2], 4.0), |_| 1.0);
    let triangle = entoptic_study::Shape::Polygon(vec![[0.4, 0.4], [0.6, 0.4], [0.4, 0.6]]);
    let sighting = measured(&Region::new(triangle, None), &scene).unwrap();
    assert_close!(sighting.size_arcmin, 48.0 / 2f64.sqrt(), 0.005);

    // Two degrees square, straight behind.
    let is_target = |p: UVec2| !(4..1436).contains(&p.x) && (356..364).contains(&p.y);
    let panorama = picture(Shape::panorama(1440), |p| if is_target(p) { 3.0 } else { 1.0 });
    let behind = Framing { view: View { yaw_deg: 180.0, pitch_deg: 0.0, width_deg: 10.0 }, aspect: 1.0 };
    let sighting = measured(&Region::rectangle([[0.4; 2], [0.6; 2]], Some(behind)), &panorama).unwrap();
    assert_close!(sighting.luminance_cd_m2, 3.0, 0.01);
    assert_close!(sighting.background_cd_m2, 1.0, 0.01);
    assert_close!(sighting.size_arcmin, 120.0, 0.01);
}

#[test]
fn a_level_says_where_the_model_does_not_hold() {
    let wide = |width_deg| picture(Shape::perspective([200; 2], width_deg), |p| 1.0 + f32::from(is_in_middle(p)));
    let with_lamp = picture(Shape::perspective([200; 2], 10.0), |p| if p == uvec2(96, 96) { 1e4 } else { 1.0 });
    let speck = Region::rectangle([[0.5; 2], [0.505; 2]], None);
    for (target, scene, age_years, diagnostic) in [
        (middle(), wide(10.0), 22.0, TargetDiagnostic::Age),
        (middle(), wide(10.0), 76.0, TargetDiagnostic::Age),
        (middle(), wide(21.0), 40.0, TargetDiagnostic::TooLarge),
        (speck, wide(10.0), 40.0, TargetDiagnostic::FewPixels),
        (middle(), with_lamp, 40.0, TargetDiagnostic::HoldsLamp),
    ] {
        let verdict = verdict(&target, &scene, aged(age_years));
        assert_eq!(verdict.diagnostics, [diagnostic, TargetDiagnostic::CutSurround]);
        assert!(!verdict.is_valid());
    }
    for (corners, cause) in [([[0.0; 2], [1.0; 2]], TargetError::NoBackground), ([[0.5; 2]; 2], TargetError::NoArea)] {
        assert_eq!(measured(&Region::rectangle(corners, None), &wide(10.0)), Err(cause));
    }
}

#[test]
fn on_the_street_age_glare_and_dimming_each_lower_the_walkers_levels() {
    let [built, dazzling, dimmed] = [Lighting::AS_BUILT, Lighting::DAZZLING, Lighting::DIMMED].map(Lighting::picture);
    for walker in [BY_THE_HEADLIGHTS, ON_THE_CROSSING].map(street::region) {
        let sighting = measured(&walker, &built).unwrap();
        let level_for = |eyesight: Eyesight| sighting.verdict(&eyesight, Task::default(), None).level.abs();
        let young = level_for(aged(25.0));
        assert!([75.0, 70.0, 64.0, 50.0, 25.0].map(|age| level_for(aged(age))).is_sorted());
        assert!(level_for(Eyesight { straylight_log_s: Some(1.22), ..aged(25.0) }) < young);
        assert!([&dazzling, &dimmed].iter().all(|scene| verdict(&walker, scene, aged(25.0)).level.abs() < young));
    }
    assert!(verdict(&street::region(BY_THE_HEADLIGHTS), &built, aged(75.0)).level.abs() < 1.0);
}

#[test]
fn a_region_has_its_range_percentiles_and_uniformity() {
    let ramp = picture(Shape::perspective([100, 10], 1.0), |p| 1.0 + p.x as f32);
    let region = Region::rectangle([[0.0; 2], [1.0; 2]], None).luminances(&ramp).unwrap();
    assert_close!(region.minimum_cd_m2, 1.0, 1e-5);
    assert_close!(region.maximum_cd_m2, 100.0, 1e-5);
    assert_close!(region.uniformity().unwrap(), 1.0 / 50.5, 1e-3);
    for (found, expected) in region.percentiles_cd_m2.into_iter().zip([5.5, 50.5, 95.5]) {
        assert!((found - expected).abs() <= 0.501, "{found}");
    }
}

#[test]
fn the_glare_rating_has_its_reference_value() {
    // Each pixel is a fifth of a degree, so this one is 20° from the middle.
    let shape = Shape::new(ProjectionKind::Fisheye, [901; 2], 180.2);
    let lamp = uvec2(450, 350);
    let lamp_cd_m2 = 100.0 / (shape.solid_angle_sr(lamp) as f32 * 20f32.to_radians().cos());
    let measured = |lamp_cd_m2: f32| {
        picture(shape, |p| if p == lamp { lamp_cd_m2 } else { 31.83 }).measure(&MeasureOptions::default())
    };
    assert_close!(measured(lamp_cd_m2).glare_rating(31.83).unwrap(), 35.54, 1e-3);
    assert_eq!(measured(31.83).glare_rating(31.83), None);
}

#[test]
fn the_answer_is_plain_and_low_vision_gets_none_from_a_model_of_healthy_eyes() {
    let shape = Shape::new(ProjectionKind::Fisheye, [200; 2], 7.45 / 3.0);
    // Adrian's table has the threshold of this square at 60.
    let at_level = |level: f32| picture(shape, |p| 1.0 + if is_in_middle(p) { level * 0.21261 } else { 0.0 });
    for (level, answer) in
        [(0.9, "It is not seen."), (1.1, "It is seen, but not well enough."), (7.2, "It is seen well enough.")]
    {
        assert_eq!(verdict(&middle(), &at_level(level), aged(60.0)).answer(), answer);
    }
    let eyesight = Eyesight { low_vision: Some(LowVision { acuity_log_mar: 1.0, pelli_robson: 1.0 }), ..aged(60.0) };
    let found = verdict(&middle(), &at_level(20.0), eyesight);
    assert!(found.is_enough().is_none() && found.sentence().starts_with("At 60 with healthy eyes"));
}

#[test]
fn a_target_of_three_pixels_keeps_its_level_wherever_it_lies_among_them() {
    const PIXELS: f32 = 64.0;
    let shape = Shape::perspective([PIXELS as u32; 2], 5.0);
    // The share of a pixel's filter that a span covers: a box, or a bell as wide as Cycles' filter.
    let boxed = |from: f32, to: f32| (to.min(0.5) - from.max(-0.5)).max(0.0);
    let bell = |from: f32, to: f32| {
        [(to, 1.0), (from, -1.0)].map(|(x, sign)| sign / (1.0 + (-x / 0.24).exp())).iter().sum::<f32>()
    };
    let level = |side: f32, shift: f32, filter: &dyn Fn(f32, f32) -> f32| {
        let [from, to] = [30.0 + shift, 30.0 + shift + side];
        let share = |pixel: u32| filter(from - pixel as f32 - 0.5, to - pixel as f32 - 0.5);
        let scene = picture(shape, |p| 1.0 + share(p.x) * share(p.y));
        verdict(&Region::rectangle([[from / PIXELS; 2], [to / PIXELS; 2]], None), &scene, aged(25.0))
    };
    for side in [3.0, 3.5, 4.0] {
        let size_arcmin = f64::from(side * 5.0 * 60.0 / PIXELS);
        let viewing =
            entoptic_science::adrian::Viewing { adaptation_cd_m2: 1.0, size_arcmin, time_s: 0.2, age_years: 25.0 };
        for shift in [0.0, 0.25, 0.5, 0.8] {
            assert_close!(level(side, shift, &boxed).level, viewing.level(1.0), 0.03);
            assert_close!(level(side, shift, &bell).level, viewing.level(1.0), 0.2);
            assert!(level(side, shift, &bell).is_valid());
        }
    }
    assert!(level(2.5, 0.0, &boxed).diagnostics.contains(&TargetDiagnostic::FewPixels));
}
