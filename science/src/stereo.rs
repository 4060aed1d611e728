//! The contrast that keeps stereo depth on a dimmed display (Zhong, equations 3.12 to 3.24).
//!
//! ```text
//! β(c, L) = w1·L + w2·c + w3·L² + w4·c² + w5
//! ```
//!
//! β is the precision with which depth is seen, c a contrast, and L a level: the logarithm of a
//! luminance in cd/m². Only differences of β are taken, so w5 drops out.

/// w1 to w4.
pub const PER_LEVEL: f32 = 0.0050;
pub const PER_CONTRAST: f32 = 0.1849;
pub const PER_LEVEL2: f32 = -0.0010;
pub const PER_CONTRAST2: f32 = 0.3994;
/// The fit holds from 0.1 to 1000 cd/m².
pub const LOWEST_LEVEL: f32 = -1.0;
pub const HIGHEST_LEVEL: f32 = 3.0;

/// The terms of β in L.
#[inline]
fn precision_by_level(level: f32) -> f32 {
    let fitted = level.clamp(LOWEST_LEVEL, HIGHEST_LEVEL);
    (PER_LEVEL + PER_LEVEL2 * fitted) * fitted
}

/// c_eq: the contrast that has the same β at `target_level` as `contrast` has at `source_level`.
#[inline]
pub fn equivalent_contrast(contrast: f32, source_level: f32, target_level: f32) -> f32 {
    let lost = precision_by_level(source_level) - precision_by_level(target_level);
    let needed = lost + (PER_CONTRAST + PER_CONTRAST2 * contrast) * contrast;
    // The positive root of w4·c² + w2·c = needed.
    let discriminant = PER_CONTRAST * PER_CONTRAST + 4.0 * PER_CONTRAST2 * needed;
    let root = (discriminant.max(0.0).sqrt() - PER_CONTRAST) / (2.0 * PER_CONTRAST2);
    root.max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equivalent_contrast_has_its_reference_values() {
        for (contrast, source, target, equivalent) in
            [(0.1, 80f32, 5f32, 0.11073), (0.05, 16.0, 1.0, 0.06964), (0.2, 7.0, 7.0, 0.2)]
        {
            assert!((equivalent_contrast(contrast, source.log10(), target.log10()) - equivalent).abs() < 1e-5);
        }
    }
}
