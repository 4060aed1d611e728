//! Places in a grid, and a bell. `maths.wgsl` is the twin.

use glam::{UVec2, Vec2, uvec2};

/// The centre of a pixel, from 0 to 1 across a picture of `size`.
#[inline]
pub fn point_of(p: UVec2, size: UVec2) -> Vec2 {
    (p.as_vec2() + 0.5) / size.as_vec2()
}

/// Whether a point lies in the picture.
#[inline]
pub fn is_in_picture(point: Vec2) -> bool {
    point.clamp(Vec2::ZERO, Vec2::ONE) == point
}

/// Every place from `first` up to, and not including, `end`: a shader's two nested loops.
#[inline]
pub fn places(first: UVec2, end: UVec2) -> impl Iterator<Item = UVec2> {
    (first.y..end.y).flat_map(move |y| (first.x..end.x).map(move |x| uvec2(x, y)))
}

/// A Gaussian that is 1 at its centre.
#[inline]
pub fn bell(deviations: f32) -> f32 {
    (-0.5 * deviations * deviations).exp()
}
