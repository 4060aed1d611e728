//! Cuts a picture into squares of pixels, so that a search by direction can pass over most of them with one test.

use entoptic_science::degrees_between;
use glam::{UVec2, Vec2, Vec3, uvec2, vec2};
use rayon::prelude::*;

use crate::Picture;

/// The side of the blocks in which pixels are searched for.
const SEARCHED_SIDE: u32 = 32;
/// A block's edges may bulge a little further than its corners.
const BULGE: f32 = 1.25;

#[derive(Clone, Copy)]
pub(super) struct Block {
    first: UVec2,
    end: UVec2,
    /// The direction of its middle.
    pub axis: Vec3,
    /// None of it lies further from the axis than this.
    pub radius_deg: f32,
}

impl Block {
    fn new(picture: &Picture, first: UVec2, end: UVec2) -> Self {
        let [low, high] = [first, end].map(|corner| corner.as_vec2());
        let axis = picture.direction_at((low + high) / 2.0);
        let diagonal = picture.projection.extent() * (high - low) / UVec2::from(picture.size).as_vec2();
        // Most projections show no more angle than their image plane measures. Some fisheyes do, at their rim.
        let corners = [low, vec2(high.x, low.y), vec2(low.x, high.y), high];
        let angles_deg = corners.map(|corner| degrees_between(axis, picture.direction_at(corner)));
        let radius_deg = BULGE * angles_deg.into_iter().fold(diagonal.length().to_degrees() / 2.0, f32::max);
        Self { first, end, axis, radius_deg }
    }

    /// All of a picture's, in rows.
    pub fn all(picture: &Picture, side: u32) -> impl IndexedParallelIterator<Item = Self> {
        let size = UVec2::from(picture.size);
        let count = (size + side - 1) / side;
        (0..count.element_product()).into_par_iter().map(move |index| {
            let first = uvec2(index % count.x, index / count.x) * side;
            Self::new(picture, first, (first + side).min(size))
        })
    }

    pub fn pixels(self) -> impl Iterator<Item = UVec2> {
        (self.first.y..self.end.y).flat_map(move |y| (self.first.x..self.end.x).map(move |x| uvec2(x, y)))
    }
}

#[doc(hidden)]
impl Picture {
    /// Of a position in pixels from the top left corner.
    pub fn direction_at(&self, position: Vec2) -> Vec3 {
        self.projection.direction(position / UVec2::from(self.size).as_vec2())
    }

    /// The pixels whose middles lie within an angle of a direction.
    pub fn pixels_around(&self, direction: Vec3, radius_deg: f32) -> Vec<UVec2> {
        let may_hold_any = |block: &Block| degrees_between(block.axis, direction) <= radius_deg + block.radius_deg;
        let is_near =
            |pixel: &UVec2| degrees_between(self.direction_at(pixel.as_vec2() + 0.5), direction) <= radius_deg;
        Block::all(self, SEARCHED_SIDE)
            .filter(may_hold_any)
            .flat_map_iter(|block| block.pixels().filter(is_near))
            .collect()
    }
}
