//! Elementary functions without branches or calls, which the compiler turns into vector instructions.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, LOG10_E, PI, SQRT_2};

/// Code that needs speed works on this many pixels at a time.
pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];

const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// Unlike `f32::max`, this is one instruction. A NaN in `x` gives `least`.
#[inline(always)]
pub fn at_least(x: f32, least: f32) -> f32 {
    if x > least { x } else { least }
}

#[inline(always)]
pub fn at_most(x: f32, most: f32) -> f32 {
    if x < most { x } else { most }
}

/// A NaN in `x` gives `least`.
#[inline(always)]
pub fn clamp(x: f32, least: f32, most: f32) -> f32 {
    at_most(at_least(x, least), most)
}

/// `x as u32`, for `x` from 0 to four million.
#[inline(always)]
pub fn whole_part(x: f32) -> u32 {
    /// Floats from here on are one apart, so adding it leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = (1 << MANTISSA_BITS) as f32;
    let shifted = x + ROUNDER;
    shifted.to_bits().wrapping_sub(ROUNDER.to_bits()).wrapping_sub(u32::from(shifted - ROUNDER > x))
}

/// Each lane's value. Unlike `std::array::from_fn`, it is always inlined.
#[inline(always)]
pub fn lanes(value_of: impl Fn(usize) -> f32) -> Lanes {
    let mut values = [0.0; LANES];
    for (lane, value) in values.iter_mut().enumerate() {
        *value = value_of(lane);
    }
    values
}

/// Whether any lane passes a test. It asks them all, which takes fewer instructions than stopping at the first.
#[inline(always)]
pub fn any_lane(passes: impl Fn(usize) -> bool) -> bool {
    let mut any = false;
    for lane in 0..LANES {
        any |= passes(lane);
    }
    any
}

/// For a positive, normal `x`.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    // The mantissa is brought to within √2 of 1, where the series of the area tangent is short.
    let above_least_mantissa = x.to_bits().wrapping_sub((SQRT_2 / 2.0).to_bits());
    let exponent = above_least_mantissa as i32 >> MANTISSA_BITS;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << MANTISSA_BITS) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let q = t * t;
    let series = 2.0 + q * (2.0 / 3.0 + q * (2.0 / 5.0 + q * (2.0 / 7.0)));
    exponent as f32 / LOG2_E + t * series
}

#[inline(always)]
pub fn log10(x: f32) -> f32 {
    ln(x) * LOG10_E
}

/// For `x` from -80 to 80.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    /// Floats this large are one apart, so adding it leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 1.5 * (1 << MANTISSA_BITS) as f32;
    let shifted = x * LOG2_E + ROUNDER;
    let doublings = shifted - ROUNDER;
    let r = x - doublings * LN_2;
    let tail = 1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0));
    let series = 1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * tail)));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << MANTISSA_BITS))
}

#[inline(always)]
pub fn atan(x: f32) -> f32 {
    const TAN_22_5_DEG: f32 = SQRT_2 - 1.0;
    const TAN_67_5_DEG: f32 = SQRT_2 + 1.0;
    // The angle is taken from the nearest of 0°, 45° and 90°.
    let size = x.abs();
    let (over, under, start) = if size > TAN_67_5_DEG {
        (-1.0, size, FRAC_PI_2)
    } else if size > TAN_22_5_DEG {
        (size - 1.0, size + 1.0, FRAC_PI_4)
    } else {
        (size, 1.0, 0.0)
    };
    let t = over / under;
    let q = t * t;
    // Taylor's last factor would be 1/11. A smaller one makes up for the terms that are left out.
    let tail = 1.0 / 7.0 - q * (1.0 / 9.0 - q * (1.0 / 13.0));
    let series = 1.0 - q * (1.0 / 3.0 - q * (1.0 / 5.0 - q * tail));
    (start + t * series).copysign(x)
}

/// It has the shaders' series, which is good to the last few bits, since a panorama may have 16,384 pixels to a turn.
#[inline(always)]
pub fn atan2(y: f32, x: f32) -> f32 {
    const TAN_22_5_DEG: f32 = SQRT_2 - 1.0;
    let shorter = at_most(x.abs(), y.abs());
    let longer = at_least(at_least(x.abs(), y.abs()), f32::MIN_POSITIVE);
    // The series is taken around the nearer of 0° and 45°.
    let is_steep = shorter > TAN_22_5_DEG * longer;
    let (over, under, start) =
        if is_steep { (shorter - longer, shorter + longer, FRAC_PI_4) } else { (shorter, longer, 0.0) };
    let t = over / under;
    let q = t * t;
    let tail = 1.0 / 9.0 - q * (1.0 / 11.0 - q * (1.0 / 15.0));
    let series = 1.0 - q * (1.0 / 3.0 - q * (1.0 / 5.0 - q * (1.0 / 7.0 - q * tail)));
    let in_octant = start + t * series;
    let in_quadrant = if y.abs() > x.abs() { FRAC_PI_2 - in_octant } else { in_octant };
    let in_half = if x < 0.0 { PI - in_quadrant } else { in_quadrant };
    in_half.copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        for x in (-8000..8000).map(|step| step as f32 / 100.0) {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-5, "exp {x}");
            assert!((ln(x.exp()) - x).abs() < 2e-5, "ln {x}");
            assert!((atan(x) - x.atan()).abs() < 2e-6, "atan {x}");
            assert!((atan2(x.sin(), x.cos()) - x.sin().atan2(x.cos())).abs() < 5e-7, "atan2 {x}");
            assert_eq!(whole_part(x.abs()), x.abs() as u32, "{x}");
        }
    }
}
