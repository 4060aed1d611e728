//! The picture at a glance against Adrian's thresholds.

use entoptic_runtime::{Graph, Image, ProjectionKind, Renderer};
use entoptic_science::adrian::{Polarity, Viewing};
use entoptic_tests::street::Lighting;
use entoptic_tests::*;
use glam::{Quat, UVec2, Vec3, uvec2};

const DISPLAY_CD_M2: f64 = 200.0;

/// A light square on an even field, and who looks at it.
#[derive(Clone, Copy, Debug)]
struct Square {
    viewing: Viewing,
    level: f64,
}

impl Square {
    fn new(adaptation_cd_m2: f64, size_arcmin: f64, age_years: f64) -> Self {
        Self { viewing: Viewing { adaptation_cd_m2, size_arcmin, time_s: 0.2, age_years }, level: 1.0 }
    }

    fn graph(self) -> Graph {
        let Viewing { age_years, time_s, .. } = self.viewing;
        preset("glance", &[&format!("observer.age={age_years}"), &format!("glance.viewing_time={time_s}")])
    }

    /// Its level for a young viewer of the display, when it lies in the direction `turn·Z` of a picture.
    fn shown_level(self, renderer: &mut Renderer, shape: Shape, turn: Quat) -> f64 {
        let half_side_rad = (self.viewing.size_arcmin as f32 / 120.0).to_radians();
        let in_half_sides = |p: UVec2| {
            let direction = turn.conjugate() * shape.direction(p);
            if direction.z > 0.0 { direction.truncate().abs().max_element() / half_side_rad } else { f32::MAX }
        };
        let excess_cd_m2 = self.level * self.viewing.threshold_cd_m2(Polarity::Lighter);
        let luminance_at = |p| self.viewing.adaptation_cd_m2 + if in_half_sides(p) < 1.0 { excess_cd_m2 } else { 0.0 };
        let source = shape.source(|p| Vec3::splat(luminance_at(p) as f32));
        let shown = still(renderer, &self.graph(), &source, "output");

        let [inside, around] = [0.0..1.0, 1.6..2.0]
            .map(|zone| mean(&shown, places(shape.size).filter(|&p| zone.contains(&in_half_sides(p)))));
        let viewer = Viewing { adaptation_cd_m2: DISPLAY_CD_M2 * around, time_s: 2.0, age_years: 25.0, ..self.viewing };
        viewer.level(DISPLAY_CD_M2 * (inside - around))
    }

    /// In the middle of a picture in which it is so many pixels wide.
    fn shown_ahead(self, renderer: &mut Renderer, side_pixels: u32) -> f64 {
        const SIZE: u32 = 200;
        let width_deg = self.viewing.size_arcmin as f32 / 60.0 * SIZE as f32 / side_pixels as f32;
        self.shown_level(renderer, Shape::perspective([SIZE; 2], width_deg), Quat::IDENTITY)
    }
}

fn mean(image: &Image, pixels: impl Iterator<Item = UVec2>) -> f64 {
    let values: Vec<f64> = pixels.map(|p| luminance(image, p)).collect();
    values.iter().sum::<f64>() / values.len() as f64
}

const NEAR_THRESHOLD: std::ops::RangeInclusive<f64> = 0.45..=2.2;

#[test]
fn a_square_at_the_observers_threshold_is_near_that_of_a_young_viewer() {
    let mut renderer = Renderer::on_cpu();
    let mut levels = Vec::new();
    for background_cd_m2 in [0.3, 2.0, 50.0] {
        for (size_arcmin, side_pixels) in [(10.0, 4), (10.0, 12), (25.0, 8), (60.0, 12), (60.0, 18)] {
            for age_years in [25.0, 60.0, 75.0] {
                let square = Square::new(background_cd_m2, size_arcmin, age_years);
                levels.push(square.shown_ahead(&mut renderer, side_pixels));
            }
        }
    }
    levels.sort_by(f64::total_cmp);
    println!("from {:.2} to {:.2}", levels[0], levels[levels.len() - 1]);
    assert!(levels.iter().all(|level| NEAR_THRESHOLD.contains(level)));
}

#[test]
fn that_holds_off_the_axis_of_any_projection_on_both_backends_and_for_a_long_look() {
    let shapes = [
        Shape::perspective([500, 500], 110.0),
        Shape::new(ProjectionKind::Hemispherical, [500, 500], 110.0),
        Shape::new(ProjectionKind::Equirectangular, [500, 500], 110.0),
    ];
    let square = Square::new(2.0, 60.0, 70.0);
    for mut renderer in both() {
        for shape in shapes {
            let level = square.shown_level(&mut renderer, shape, Quat::from_rotation_x(45f32.to_radians()));
            assert!(NEAR_THRESHOLD.contains(&level), "{:?}: {level}", shape.projection.kind());
        }
        for time_s in [0.02, 10.0] {
            let timed = Square { viewing: Viewing { time_s, ..square.viewing }, ..square };
            let level = timed.shown_ahead(&mut renderer, 12);
            assert!(NEAR_THRESHOLD.contains(&level), "{time_s} s: {level}");
        }
    }
}

#[test]
fn a_higher_level_never_shows_weaker() {
    let mut renderer = Renderer::on_cpu();
    for square in [Square::new(0.3, 10.0, 75.0), Square::new(2.0, 30.0, 50.0), Square::new(5000.0, 60.0, 25.0)] {
        let shown = |step: i32| Square { level: 1.5f64.powi(step), ..square }.shown_ahead(&mut renderer, 12);
        let levels: Vec<f64> = (-2..11).map(shown).collect();
        assert!(levels.is_sorted(), "{square:?}: {levels:.2?}");
    }
}

#[test]
fn the_light_falls_away_from_a_lamp_without_a_ring() {
    let shape = Shape::perspective([401, 401], 30.0);
    let middle = uvec2(200, 200);
    let radius_of = |p: UVec2| p.as_vec2().distance(middle.as_vec2());
    for (lamp_cd_m2, ground_cd_m2, radius_pixels) in [(2e4, 0.3, 2.0), (3000.0, 50.0, 20.0), (30.0, 1.0, 5.0)] {
        let source =
            shape.source(|p| Vec3::splat(if radius_of(p) <= radius_pixels { lamp_cd_m2 } else { ground_cd_m2 }));
        for age in ["observer.age=25", "observer.age=75"] {
            // Without its fibres the lens has no halo, which is a ring of the eye's own.
            let shown = on_cpu(&preset("glance", &[age, "fibres.bypassed=true"]), &source, "output");
            let mut rings = vec![Vec::new(); 300];
            places(shape.size).for_each(|p| rings[radius_of(p) as usize].push(p));
            let outside = rings.into_iter().take(200).skip(radius_pixels as usize + 1);
            let mut darkest = f32::MAX;
            for (index, ring) in outside.enumerate() {
                let own = mean(&shown, ring.into_iter()) as f32;
                darkest = darkest.min(own);
                assert!(
                    display_difference(&[own], &[darkest]) < 1.0,
                    "{lamp_cd_m2} cd/m², {age}, ring {index}: {own} {darkest}"
                );
            }
        }
    }
}

#[test]
fn the_street_keeps_less_than_half_of_its_detail_at_72() {
    let size = [1280, 720];
    let source = street::view(&Lighting::AS_BUILT.picture(), size);
    // The median second difference is that of the textures. Neither a lamp nor the slope of its veil rules it.
    let detail = |age: &str| {
        let shown = on_cpu(&preset("glance", &[age]), &source, "output");
        let step =
            |p: UVec2| (luminance(&shown, p) * luminance(&shown, p + 4) / luminance(&shown, p + 2).powi(2)).ln().abs();
        let mut steps: Vec<f64> = places([size[0] - 4, size[1] / 2]).map(step).collect();
        steps.sort_by(f64::total_cmp);
        steps[steps.len() / 2]
    };
    let [young, old] = ["observer.age=25", "observer.age=72"].map(detail);
    println!("{young} {old}");
    assert!(old < young / 2.0, "{young} {old}");
}

#[test]
fn a_look_at_a_window_leaves_the_room_lit() {
    let shape = Shape::new(ProjectionKind::Fisheye, [300, 300], 180.0);
    // A window of 3000 cd/m² that is 16° wide gives 180 lx, and walls of 35 cd/m² give 110 lx.
    let room =
        shape.source(|p| Vec3::splat(if shape.direction(p).z > 8f32.to_radians().cos() { 3000.0 } else { 35.0 }));
    let shown = on_cpu(&preset("glance", &[]), &room, "output");
    let [wall, window] = [uvec2(60, 150), uvec2(150, 150)].map(|p| luminance(&shown, p));
    assert!(wall > 0.11, "a wall is shown darker than a lightness of 40: {wall}");
    assert!(window > 3.0 * wall);
}

#[test]
fn an_even_field_of_any_width_is_shown_as_the_eye_shows_it() {
    for width_deg in [5.0, 60.0, 120.0] {
        let field = Shape::perspective([90, 60], width_deg).uniform(100.0);
        let [eye, glance] = ["eye", "glance"].map(|name| on_cpu(&preset(name, &[]), &field, "output"));
        assert_close!(luminance(&glance, uvec2(45, 30)), luminance(&eye, uvec2(45, 30)), 0.01, "{width_deg}°");
    }
}
