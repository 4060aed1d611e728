//! The directions of several points of a picture, side by side.

use entoptic_science::Projection;
use entoptic_science::fast::{LANES, Lanes, lanes};
use glam::{Vec2, Vec3, vec3};

/// With an array for each coordinate.
#[derive(Default)]
pub struct Directions {
    x: Lanes,
    y: Lanes,
    z: Lanes,
}

impl Directions {
    #[inline(always)]
    pub fn new(view: Projection, points: [Vec2; LANES]) -> Self {
        let mut all = Self::default();
        for (lane, &point) in points.iter().enumerate() {
            [all.x[lane], all.y[lane], all.z[lane]] = view.direction(point).to_array();
        }
        all
    }

    #[inline(always)]
    pub fn at(&self, lane: usize) -> Vec3 {
        vec3(self.x[lane], self.y[lane], self.z[lane])
    }

    #[inline(always)]
    pub fn cosines_to(&self, [x, y, z, _]: [f32; 4]) -> Lanes {
        lanes(|lane| self.at(lane).dot(vec3(x, y, z)))
    }
}
