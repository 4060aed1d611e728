//! Elementary functions without branches or calls, which the compiler turns into vector instructions.

use std::f32::consts::{FRAC_PI_2, LOG2_E, SQRT_2};

/// The twins that need speed work on this many pixels at a time.
pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];

/// Unlike `f32::max`, this is one instruction. A NaN in `x` gives `least`.
#[inline(always)]
pub fn at_least(x: f32, least: f32) -> f32 {
    if x > least { x } else { least }
}

#[inline(always)]
pub fn at_most(x: f32, most: f32) -> f32 {
    if x < most { x } else { most }
}

/// For a positive, normal `x`.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    // The mantissa is brought to within √2 of 1, where the series of the area tangent is short.
    let exponent = (x.to_bits().wrapping_sub((SQRT_2 / 2.0).to_bits()) as i32) >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let q = t * t;
    exponent as f32 / LOG2_E + t * (2.0 + q * (2.0 / 3.0 + q * (2.0 / 5.0 + q * (2.0 / 7.0))))
}

#[inline(always)]
pub fn log10(x: f32) -> f32 {
    ln(x) * std::f32::consts::LOG10_E
}

/// For `x` from -80 to 80.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let shifted = x * LOG2_E + ROUNDER;
    let r = x - (shifted - ROUNDER) * std::f32::consts::LN_2;
    let series =
        1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0))))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

#[inline(always)]
pub fn atan(x: f32) -> f32 {
    // The angle is taken from the nearest of 0°, 45° and 90°.
    let size = x.abs();
    let (over, under, start) = match size {
        _ if size > SQRT_2 + 1.0 => (-1.0, size, FRAC_PI_2),
        _ if size > SQRT_2 - 1.0 => (size - 1.0, size + 1.0, FRAC_PI_2 / 2.0),
        _ => (size, 1.0, 0.0),
    };
    let t = over / under;
    let q = t * t;
    (start + t * (1.0 - q * (1.0 / 3.0 - q * (1.0 / 5.0 - q * (1.0 / 7.0 - q * (1.0 / 9.0 - q * (1.0 / 13.0)))))))
        .copysign(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        for x in (-8000..8000).map(|step| step as f32 / 100.0) {
            assert!(
                (exp(x) / x.exp() - 1.0).abs() < 1e-5
                    && (ln(x.exp()) - x).abs() < 2e-5
                    && (atan(x) - x.atan()).abs() < 2e-6,
                "{x}"
            );
        }
    }
}
