//! The flat map on which calibrated near glare is laid out. `chart.wgsl` is the twin.
//!
//! A convolution has one kernel for every place, and no flat map keeps every angle. A perspective's image plane is the
//! worst: 45° off its axis it is stretched 2 times outwards and 1.4 times around. Its glare is therefore convolved on
//! the stereographic map, which keeps every shape and stretches by only s = 1/cos²(θ/2), or 1.17 there.
//!
//! What is left of the stretch makes a kernel 1/s as wide as it should be. One that falls as θ⁻ⁿ then has s^(2 - n) of
//! its level at a given angle, so light is weighted by s^(n - 2). The same weight, with s from a pixel's solid angle,
//! serves on the image plane of a fisheye or a narrow view.
//!
//! A map of equal areas would need no weight, but squashes a halo by 17% at 45°. One that keeps the picture a rectangle
//! shears its corners as much as the image plane does.

use crate::catalogue::prelude::*;

/// With its corners nearer the axis, a perspective's own plane is even enough. Further out, one cell of the chart would
/// gather too many pixels.
const CHARTED_CORNER_DEG: std::ops::Range<f32> = 25.0..80.0;
/// The kernel has its true size where the stretch is this power of the corner's, which shares the error between the
/// axis and the corners. The axis is looked at most, so it gets the smaller share, and no more than the limit.
const TRUE_STRETCH_POWER: f32 = 0.45;
const MOST_TRUE_STRETCH: f32 = 1.15;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Chart {
    ImagePlane,
    Stereographic { true_stretch: f32 },
}

impl Chart {
    pub fn of(view: [Projection; 2]) -> Self {
        let furthest = view.iter().map(|eye| eye.edges().abs()).fold(Vec4::ZERO, Vec4::max);
        let corner = furthest.xy().max(furthest.zw());
        if view[0].kind() != ProjectionKind::Perspective
            || !CHARTED_CORNER_DEG.contains(&corner.length().atan().to_degrees())
        {
            return Self::ImagePlane;
        }
        let true_stretch = stretch_at(charted(corner)).powf(TRUE_STRETCH_POWER).min(MOST_TRUE_STRETCH);
        Self::Stereographic { true_stretch }
    }

    /// Where a place on the image plane lies, in the radians that the kernel counts in.
    #[inline]
    pub fn place(self, on_plane: Vec2) -> Vec2 {
        match self {
            Self::ImagePlane => on_plane,
            Self::Stereographic { true_stretch } => charted(on_plane) / true_stretch,
        }
    }
}

impl Param for Chart {
    fn declare(self, _: &'static str, stage: &mut Stage) {
        let true_stretch = if let Self::Stereographic { true_stretch } = self { true_stretch } else { 1.0 };
        (self != Self::ImagePlane).declare("is_charted", stage);
        true_stretch.declare("true_stretch", stage);
    }
}

/// From a perspective's image plane to the stereographic map.
#[inline]
pub(super) fn charted(on_plane: Vec2) -> Vec2 {
    2.0 * on_plane / (1.0 + (1.0 + on_plane.length_squared()).sqrt())
}

/// And back, for a place within 2 of the middle.
#[inline]
pub(super) fn uncharted(place: Vec2) -> Vec2 {
    place / (1.0 - place.length_squared() / 4.0)
}

/// Where the map's column at `x` crosses the image plane's row at `height`.
#[inline]
pub(super) fn crossing(x: f32, height: f32) -> f32 {
    let room = 4.0 - x * x;
    x * (2.0 + (4.0 + height * height * room).sqrt()) / room
}

#[inline]
pub(super) fn stretch_at(place: Vec2) -> f32 {
    1.0 + place.length_squared() / 4.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_twice_the_tangent_of_half_its_angle_and_comes_back() {
        let on_plane = vec2(0.6, -0.8) * 50f32.to_radians().tan();
        let place = charted(on_plane);
        assert!((place.length() - 2.0 * 25f32.to_radians().tan()).abs() < 1e-6);
        assert!(uncharted(place).abs_diff_eq(on_plane, 1e-6));
        assert!((crossing(place.x, on_plane.y) - on_plane.x).abs() < 1e-6);
    }
}
