//! The spread function beyond the near glare, without trigonometry, and its broad level. `far_spread.wgsl` is the twin.

use entoptic_science::fast::at_least;
use glam::{Vec3, vec3};

/// Closer than this, a cell is too coarse to count as a point.
pub const CLOSEST_DEG: f32 = 1.5;
/// Where the steep level ends. At three and a half of the broad level's steps, a cubic follows that level within 1%.
pub const STEEP_REACH_DEG: f32 = 18.0;
/// The squared angle that the broad level takes at its peak, as a share of the squared reach.
pub const ROUNDING: f32 = 0.25;

pub const DEGREES_PER_RADIAN: f32 = 1f32.to_degrees();
/// The squared angle from the squared chord c is `c·(1 + c/12 + c²/90 + c³/560 + ...)`. A larger last
/// factor makes up for the terms that are left out, so that it holds to 90°.
pub const ARC_SERIES: Vec3 = vec3(1.0 / 12.0, 1.0 / 90.0, 1.0 / 355.0);

/// θ² in square degrees, from cos θ.
#[inline(always)]
pub(super) fn squared_angle(cosine: f32) -> f32 {
    let chord2 = 2.0 - 2.0 * cosine;
    let radians2 = chord2 * (1.0 + chord2 * (ARC_SERIES.x + chord2 * (ARC_SERIES.y + chord2 * ARC_SERIES.z)));
    radians2 * (DEGREES_PER_RADIAN * DEGREES_PER_RADIAN)
}

/// k/cos θ, from θ² and [`entoptic_science::cie::Spread::far_terms`].
#[inline(always)]
pub(super) fn far_spread_per_sr(degrees2: f32, terms: [f32; 5]) -> f32 {
    let degrees2 = at_least(degrees2, CLOSEST_DEG * CLOSEST_DEG);
    let inverse = degrees2.sqrt().recip();
    let falling = ((terms[0] * inverse + terms[1]) * inverse + terms[2]) * inverse;
    falling + terms[3] + terms[4] * degrees2
}

/// The same, with the peak rounded off. From the steep level's reach on, the two are equal.
#[inline(always)]
pub(super) fn broad_spread_per_sr(degrees2: f32, terms: [f32; 5]) -> f32 {
    const REACH2: f32 = STEEP_REACH_DEG * STEEP_REACH_DEG;
    let inside = at_least(REACH2 - degrees2, 0.0);
    far_spread_per_sr(degrees2 + inside * inside * (ROUNDING / REACH2), terms)
}

#[cfg(test)]
mod tests {
    use entoptic_science::cie::Spread;

    use super::*;

    #[test]
    fn the_series_follow_the_spread_function_out_to_the_side() {
        let spread = Spread::new(70.0, 0.5);
        for angle_deg in [3.0, 10.0, 30.0, 60.0, 89.0f32] {
            let cosine = angle_deg.to_radians().cos();
            let found = far_spread_per_sr(squared_angle(cosine), spread.far_terms()) * cosine;
            assert!((found / spread.per_sr(angle_deg) - 1.0).abs() < 5e-3, "{angle_deg}°");
        }
    }
}
