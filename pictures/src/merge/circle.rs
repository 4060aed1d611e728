//! Finds the circle that a fisheye lens draws on the sensor.
//!
//! The barrel around it is not black: it shines with reflected light. So the circle is the one across which the light falls
//! most, nearly all the way round. It is sought on a coarse grid, and then on ever finer ones.

use std::f32::consts::TAU;

use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec2, Vec3, vec2};
use image::Rgb32FImage;
use rayon::prelude::*;

const SPOKES: usize = 120;
/// The fall that counts is the one that all but this share of the spokes have. The rest may end in a shadow.
const DARK_SPOKES: f32 = 0.25;
/// These are shares of the frame's shorter side.
const COARSE_STEP: f32 = 0.01;
const OFF_CENTRE_STEPS: i32 = 10;
const MIDDLE_RADIUS: f32 = 0.5;
const RADIUS_STEPS: i32 = 22;
const FINEST_STEP_PIXELS: f32 = 0.25;
/// The light is compared this many steps inside and outside, but never more closely than a rim is sharp.
const REACH_STEPS: f32 = 2.0;
const LEAST_REACH: f32 = 0.002;
/// The share of the best fall, in the logarithm, that is as good.
const NEARLY: f32 = 0.9;
/// A picture with a weaker rim, or with brighter corners, is no fisheye's.
const LEAST_FALL: f32 = 3.0;
const LEAST_FALL_TO_CORNERS: f32 = 20.0;

/// In pixels from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: Vec2,
    pub diameter: f32,
}

struct Seeker<'a> {
    pixels: &'a Rgb32FImage,
    size: Vec2,
    spokes: [Vec2; SPOKES],
}

pub fn find(pixels: &Rgb32FImage) -> Option<Circle> {
    let size = UVec2::from(pixels.dimensions()).as_vec2();
    let spokes = std::array::from_fn(|spoke| Vec2::from_angle(TAU * spoke as f32 / SPOKES as f32));
    let seeker = Seeker { pixels, size, spokes };
    let mut step = COARSE_STEP * size.min_element();
    let middle = Circle { centre: size / 2.0, diameter: 2.0 * MIDDLE_RADIUS * size.min_element() };
    let (mut circle, fall) = seeker.best_near(middle, step, OFF_CENTRE_STEPS, RADIUS_STEPS);
    if fall < LEAST_FALL || !seeker.has_dark_corners(circle) {
        return None;
    }
    while step > FINEST_STEP_PIXELS {
        step /= 2.0;
        (circle, _) = seeker.best_near(circle, step, 3, 3);
    }
    Some(circle)
}

impl Seeker<'_> {
    /// `None` outside the frame. It is never zero, so that it can be divided by.
    fn luminance_at(&self, place: Vec2) -> Option<f32> {
        const LEAST_CD_M2: f32 = 1e-12;
        let pixel =
            self.pixels.get_pixel_checked(place.x as u32, place.y as u32).filter(|_| place.min_element() >= 0.0)?;
        Some(luminance_of(Vec3::from(pixel.0)).max(LEAST_CD_M2))
    }

    /// The light just inside over that just outside, spoke by spoke in rising order.
    fn falls(&self, circle: Circle, reach: f32) -> Vec<f32> {
        let at =
            |spoke: Vec2, outwards: f32| self.luminance_at(circle.centre + spoke * (circle.diameter / 2.0 + outwards));
        let mut falls: Vec<f32> =
            self.spokes.iter().filter_map(|&spoke| Some(at(spoke, -reach)? / at(spoke, reach)?)).collect();
        falls.sort_unstable_by(f32::total_cmp);
        falls
    }

    /// With its fall.
    fn best_near(&self, start: Circle, step: f32, centre_steps: i32, radius_steps: i32) -> (Circle, f32) {
        let reach = (REACH_STEPS * step).max(LEAST_REACH * self.size.min_element()).max(1.0);
        let mut candidates = Vec::new();
        for growth in -radius_steps..=radius_steps {
            for down in -centre_steps..=centre_steps {
                for across in -centre_steps..=centre_steps {
                    let centre = start.centre + vec2(across as f32, down as f32) * step;
                    candidates.push(Circle { centre, diameter: start.diameter + 2.0 * growth as f32 * step });
                }
            }
        }
        let fall_of = |circle: &Circle| {
            let falls = self.falls(*circle, reach);
            // A circle that lies mostly outside the frame cannot be told.
            if falls.len() < SPOKES / 3 { 0.0 } else { falls[(DARK_SPOKES * falls.len() as f32) as usize] }
        };
        let falls: Vec<f32> = candidates.par_iter().map(fall_of).collect();
        // Around a sharp rim many circles are nearly as good, and the true one is in the middle of them.
        let greatest = falls.iter().copied().fold(0.0, f32::max);
        let good = || {
            candidates
                .iter()
                .zip(&falls)
                .filter(|(_, fall)| fall.ln() >= NEARLY * greatest.ln())
                .map(|(circle, _)| circle)
        };
        let count = good().count() as f32;
        if count == 0.0 {
            return (start, greatest);
        }
        let centre = good().map(|circle| circle.centre).sum::<Vec2>() / count;
        (Circle { centre, diameter: good().map(|circle| circle.diameter).sum::<f32>() / count }, greatest)
    }

    fn has_dark_corners(&self, circle: Circle) -> bool {
        let halfway =
            self.spokes.iter().filter_map(|&spoke| self.luminance_at(circle.centre + spoke * circle.diameter / 4.0));
        let mut inside: Vec<f32> = halfway.collect();
        inside.sort_unstable_by(f32::total_cmp);
        let corners = [vec2(0.03, 0.03), vec2(0.97, 0.03), vec2(0.03, 0.97), vec2(0.97, 0.97)];
        let is_dark = |corner: &&Vec2| {
            self.luminance_at(**corner * self.size)
                .zip(inside.get(inside.len() / 2))
                .is_some_and(|(corner, median)| corner * LEAST_FALL_TO_CORNERS < *median)
        };
        // One may hold a date, or a reflection.
        corners.iter().filter(is_dark).count() >= 3
    }
}
