//! A picture's light in small blocks, from which the veil at any gaze is quickly summed.
//!
//! A block that is far from the gaze counts as one point, at the centroid of its light. So a lamp keeps its direction,
//! and what is left of the error falls with the square of the block's size. Nearer blocks are summed pixel by pixel.

use entoptic_science::degrees_between;
use entoptic_science::veil::{FURTHEST_DEG, Veiling};
use glam::{DVec3, UVec2, Vec3};
use rayon::prelude::*;

use super::Sight;
use super::blocks::Block;
use crate::Picture;
use crate::field::Field;

/// About the angle across a block.
const BLOCK_DEG: f32 = 0.7;
/// Smaller blocks would take more memory than the picture.
const LEAST_SIDE: u32 = 8;
/// A block counts as a point if its radius is at most this share of its angle from the gaze.
const SMALL_SHARE: f32 = 0.06;
/// The formula has a step at 1.5°, which no block that counts as a point may touch.
const NEAREST_POINT_DEG: f32 = 2.0;
/// Blocks go to the threads in runs of this many, whose sums are added in order.
const RUN_BLOCKS: usize = 256;

#[doc(hidden)]
pub struct CoarseLight<'a> {
    picture: &'a Picture,
    field: Field,
    blocks: Vec<LitBlock>,
}

struct LitBlock {
    block: Block,
    light: Point,
    /// The light that it would have at 1 cd/m².
    even_light: Point,
}

struct Point {
    direction: Vec3,
    /// On a plane that faces it.
    illuminance_lx: f64,
}

impl Point {
    /// `moment` is the sum of each pixel's position and 1, times its luminance.
    fn new(picture: &Picture, moment: DVec3) -> Self {
        if moment.z <= 0.0 {
            return Self { direction: Vec3::Z, illuminance_lx: 0.0 };
        }
        let size = UVec2::from(picture.size);
        let centroid = (moment.truncate() / moment.z).as_vec2();
        let pixel_sr = picture.projection.solid_angle_sr(centroid / size.as_vec2(), size);
        Self { direction: picture.direction_at(centroid), illuminance_lx: moment.z * f64::from(pixel_sr) }
    }

    fn veil(&self, gaze: Vec3) -> Veiling {
        let at_eye_lx = self.illuminance_lx * f64::from(self.direction.dot(gaze));
        Veiling::per_lux(degrees_between(self.direction, gaze).into()) * at_eye_lx
    }
}

impl<'a> CoarseLight<'a> {
    pub fn of(picture: &'a Picture) -> Self {
        let field = picture.field();
        let pixels_per_degree = picture.projection.pixels_per_degree(picture.size.into()).min_element();
        let longest_side = picture.size[0].max(picture.size[1]);
        let side = ((BLOCK_DEG * pixels_per_degree) as u32).min(longest_side).max(LEAST_SIDE);
        let lit = |block: Block| {
            let mut moment = DVec3::ZERO;
            let mut even_moment = DVec3::ZERO;
            for pixel in block.pixels().filter(|&pixel| field.holds(pixel)) {
                let position = (pixel.as_dvec2() + 0.5).extend(1.0);
                moment += position * picture.luminance_cd_m2(pixel);
                even_moment += position;
            }
            LitBlock { block, light: Point::new(picture, moment), even_light: Point::new(picture, even_moment) }
        };
        Self { picture, field, blocks: Block::all(picture, side).map(lit).collect() }
    }

    pub fn picture(&self) -> &'a Picture {
        self.picture
    }

    /// What the whole picture adds to the veil of an even surround of that luminance. No threshold enters, so it dims as
    /// the picture does.
    pub fn veil_over_surround(&self, sight: Sight, surround_cd_m2: f64) -> Veiling {
        let of_run = |run: &[LitBlock]| run.iter().map(|lit| self.veil_of_block(lit, sight, surround_cd_m2)).sum();
        let runs: Vec<Veiling> = self.blocks.par_chunks(RUN_BLOCKS).map(of_run).collect();
        runs.into_iter().sum()
    }

    fn veil_of_block(
        &self,
        LitBlock { block, light, even_light }: &LitBlock,
        sight: Sight,
        surround_cd_m2: f64,
    ) -> Veiling {
        let gaze = sight.gaze;
        let above_roof_deg =
            sight.roof.map_or(f32::MIN, |roof| roof.height_of(block.axis).clamp(-1.0, 1.0).asin().to_degrees());
        let angle_deg = degrees_between(block.axis, gaze);
        // A block that the roof or the furthest angle cuts through is summed pixel by pixel.
        let outside_deg = above_roof_deg.max(angle_deg - FURTHEST_DEG as f32);
        if outside_deg > block.radius_deg {
            return Veiling::default();
        }
        let is_small = block.radius_deg <= SMALL_SHARE * angle_deg && angle_deg >= NEAREST_POINT_DEG;
        if is_small && outside_deg < -block.radius_deg {
            return light.veil(gaze) + even_light.veil(gaze) * -surround_cd_m2;
        }
        let picture = self.picture;
        let of_pixel = |pixel| picture.veil_of_pixel(sight, pixel) * (picture.luminance_cd_m2(pixel) - surround_cd_m2);
        block.pixels().filter(|&pixel| self.field.holds(pixel)).map(of_pixel).sum()
    }
}

#[cfg(test)]
mod tests {
    use entoptic_science::road::Heading;
    use glam::{uvec2, vec2};

    use super::*;
    use crate::{Projection, ProjectionKind};

    /// Patches over two decades, with a lamp in one pixel of about a thousand.
    fn scene(size: UVec2, projection: Projection) -> Picture {
        let luminance = |index: u32| {
            let patch = uvec2(index % size.x, index / size.x) / 13;
            if index.is_multiple_of(1009) {
                5000.0
            } else {
                10f32.powf((patch.x * 7 + patch.y * 3) as f32 % 5.0 / 2.0 - 1.0)
            }
        };
        let rgb = (0..size.element_product()).flat_map(|index| [luminance(index); 3]).collect();
        Picture::new(size.into(), projection, rgb).unwrap()
    }

    fn every_pixel(size: UVec2) -> Vec<UVec2> {
        (0..size.y).flat_map(|y| (0..size.x).map(move |x| uvec2(x, y))).collect()
    }

    fn scenes() -> impl Iterator<Item = Picture> {
        let size = uvec2(701, 701);
        let views = ProjectionKind::ALL
            .iter()
            .map(|&kind| Projection::with_aspect(kind, if kind.is_round() { 180.0 } else { 100.0 }, 1.0).unwrap());
        views.map(move |view| scene(size, view)).chain([scene(uvec2(1400, 700), Projection::PANORAMA)])
    }

    const GAZES: [[f32; 2]; 3] = [[0.5, 0.5], [0.93, 0.55], [0.45, 0.03]];

    #[test]
    fn the_veil_is_that_of_the_sum_over_every_pixel_within_a_thousandth() {
        for picture in scenes() {
            let coarse = CoarseLight::of(&picture);
            let roof = Heading::new(Vec3::Z, Vec3::Y).roof(20.0);
            for ([x, y], roof) in GAZES.into_iter().zip([Some(roof), None, None]) {
                let gaze = picture.projection.direction(vec2(x, y));
                let sight = Sight { gaze, roof };
                let pixels = every_pixel(picture.size.into()).into_par_iter();
                let expected =
                    picture.veil_of(sight, pixels.map(|pixel| (pixel, picture.luminance_cd_m2(pixel) - 1.0)));
                let ratio = coarse.veil_over_surround(sight, 1.0).cd_m2(70.0) / expected.cd_m2(70.0);
                assert!((ratio - 1.0).abs() < 1e-3, "{:?} at {gaze}: {ratio}", picture.projection);
            }
        }
    }

    #[test]
    fn the_search_by_blocks_misses_no_pixel() {
        for picture in scenes() {
            for gaze in GAZES.map(|[x, y]| picture.projection.direction(vec2(x, y))) {
                let is_near =
                    |pixel: &UVec2| degrees_between(picture.direction_at(pixel.as_vec2() + 0.5), gaze) <= 12.0;
                let expected = every_pixel(picture.size.into()).into_iter().filter(is_near).count();
                assert_eq!(picture.pixels_around(gaze, 12.0).len(), expected, "{:?}", picture.projection);
            }
        }
    }
}
