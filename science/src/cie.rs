//! The eye's spread of light, from CIE 135-1999 as public implementations give it.
//!
//! ```text
//! a = (A/70)⁴    u = 1 + (θ/0.1)²
//! PSF = (1 - 0.08a)(9.2e6/(1 + (θ/0.0046)²)^1.5 + 1.5e5/(1 + (θ/0.045)²)^1.5)
//!     + (1 + 1.6a)(400/u + 3e-8·θ² + p(1300/u^1.5 + 0.8/√u)) + 0.0025p
//! k(θ) = PSF·cos θ / N
//! ```
//!
//! θ is in degrees, from 0 to 90; A is the age in years; p is the eye's pigmentation, from 0 to
//! 1.2. k is per steradian, and N makes it integrate to 1.
//!
//! The first line of the PSF is its core, made of a peak and a shoulder. The second is its skirt,
//! whose terms in p are the light that comes through the iris and the wall of the eye.
//! A measured straylight, s = θ²·k(θ) at 7°, sets a instead of the age. `cie.wgsl` is the twin.

use std::f32::consts::TAU;

use glam::{Vec4, vec4};

use super::smoothstep;

/// Where the convolution's part of the glare usually ends.
pub const NEAR_DEG: f32 = 5.2;
/// The share of that angle from which it gives way to the wide veil.
pub const NEAR_FADE_START: f32 = 0.5;
/// From half a degree to there, the glare falls with about this power of the angle, at any age.
pub const NEAR_FALLOFF: f32 = 2.55;

/// The pigmentation p of each colour of eye.
pub const BLACK_EYES: f32 = 0.0;
pub const BROWN_EYES: f32 = 0.5;
pub const BLUE_GREEN_EYES: f32 = 1.0;
pub const PALE_BLUE_EYES: f32 = 1.2;

/// The age at which a is 1.
pub const AGED_YEARS: f32 = 70.0;
/// What the core has lost by then, and what the skirt has gained, as shares.
pub const CORE_AGEING: f32 = 0.08;
pub const SKIRT_AGEING: f32 = 1.6;

/// Where clinics measure straylight.
pub const STRAYLIGHT_DEG: f32 = 7.0;
/// The range of log s. Not far beyond its ends, the skirt or the core turns negative.
pub const LEAST_LOG_STRAYLIGHT: f32 = 0.5;
pub const MOST_LOG_STRAYLIGHT: f32 = 1.8;

pub const PEAK_PER_SR: f32 = 9.2e6;
pub const PEAK_WIDTH_DEG: f32 = 0.0046;
pub const SHOULDER_PER_SR: f32 = 1.5e5;
pub const SHOULDER_WIDTH_DEG: f32 = 0.045;

pub const SKIRT_PER_SR: f32 = 400.0;
pub const SKIRT_WIDTH_DEG: f32 = 0.1;
pub const SKIRT_RISE_PER_SR_DEG2: f32 = 3e-8;
/// The terms in p: one falls as θ⁻³, one as θ⁻¹, and one is even.
pub const PALE_STEEP_PER_SR: f32 = 1300.0;
pub const PALE_WIDE_PER_SR: f32 = 0.8;
pub const PALE_EVEN_PER_SR: f32 = 0.0025;

/// Far beyond its width w, a term `h/(1 + (θ/w)²)^(n/2)` is `h·wⁿ/θⁿ`. These are each term's h·wⁿ.
pub const FAR_CORE: f32 = PEAK_PER_SR * cubed(PEAK_WIDTH_DEG) + SHOULDER_PER_SR * cubed(SHOULDER_WIDTH_DEG);
pub const FAR_SKIRT: f32 = SKIRT_PER_SR * SKIRT_WIDTH_DEG * SKIRT_WIDTH_DEG;
pub const FAR_PALE_STEEP: f32 = PALE_STEEP_PER_SR * cubed(SKIRT_WIDTH_DEG);
pub const FAR_PALE_WIDE: f32 = PALE_WIDE_PER_SR * SKIRT_WIDTH_DEG;

#[inline]
const fn cubed(x: f32) -> f32 {
    x * x * x
}

/// 1 at the centre, and `width_deg / angle_deg` far from it.
#[inline]
fn falloff(angle_deg: f32, width_deg: f32) -> f32 {
    (1.0 + (angle_deg / width_deg).powi(2)).sqrt().recip()
}

/// An observer's spread function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub age_years: f32,
    pub pigmentation: f32,
    /// 1/N.
    pub scale: f32,
    /// a.
    pub ageing: f32,
}

impl Spread {
    pub fn new(age_years: f32, pigmentation: f32) -> Self {
        Self::normalised(age_years, pigmentation, (age_years / AGED_YEARS).powi(4))
    }

    /// A measurement has the eye's colour in it already, so the shape is that of brown eyes. A paler eye's would need a
    /// negative core to reach the greatest straylight.
    pub fn with_straylight(age_years: f32, log_s: f32) -> Self {
        let wanted_per_sr = 10f32.powf(log_s) / (STRAYLIGHT_DEG * STRAYLIGHT_DEG);
        // N·(k - wanted) is linear in a, so two values of it give its zero.
        let [miss_at_0, miss_at_1] = [0.0, 1.0].map(|ageing| {
            let spread = Self::normalised(age_years, BROWN_EYES, ageing);
            (spread.per_sr(STRAYLIGHT_DEG) - wanted_per_sr) / spread.scale
        });
        Self::normalised(age_years, BROWN_EYES, miss_at_0 / (miss_at_0 - miss_at_1))
    }

    fn normalised(age_years: f32, pigmentation: f32, ageing: f32) -> Self {
        const RINGS: u32 = 1024;
        const INNERMOST_DEG: f32 = 1e-5;
        const OUTERMOST_DEG: f32 = 90.0;
        let unscaled = Self { age_years, pigmentation, scale: 1.0, ageing };
        // Even steps in the logarithm of the angle follow the core and the skirt alike.
        let step = (OUTERMOST_DEG / INNERMOST_DEG).ln() / RINGS as f32;
        let mut total = 0.0;
        for ring in 0..RINGS {
            let angle_deg = INNERMOST_DEG * (step * (ring as f32 + 0.5)).exp();
            let angle_rad = angle_deg.to_radians();
            let solid_angle_sr = TAU * angle_rad.sin() * angle_rad * step;
            total += unscaled.per_sr(angle_deg) * solid_angle_sr;
        }
        Self { scale: total.recip(), ..unscaled }
    }

    #[inline]
    fn core_gain(&self) -> f32 {
        1.0 - CORE_AGEING * self.ageing
    }

    #[inline]
    fn skirt_gain(&self) -> f32 {
        1.0 + SKIRT_AGEING * self.ageing
    }

    /// k(θ).
    #[inline]
    pub fn per_sr(&self, angle_deg: f32) -> f32 {
        let peak = PEAK_PER_SR * cubed(falloff(angle_deg, PEAK_WIDTH_DEG));
        let shoulder = SHOULDER_PER_SR * cubed(falloff(angle_deg, SHOULDER_WIDTH_DEG));
        let core = peak + shoulder;

        let wide = falloff(angle_deg, SKIRT_WIDTH_DEG);
        let pale = PALE_STEEP_PER_SR * cubed(wide) + PALE_WIDE_PER_SR * wide;
        let rise = SKIRT_RISE_PER_SR_DEG2 * angle_deg * angle_deg;
        let skirt = SKIRT_PER_SR * wide * wide + rise + self.pigmentation * pale;

        let psf = self.core_gain() * core + self.skirt_gain() * skirt + PALE_EVEN_PER_SR * self.pigmentation;
        psf * angle_deg.to_radians().cos().max(0.0) * self.scale
    }

    /// s, as a clinic measures it.
    pub fn straylight_s(&self) -> f32 {
        STRAYLIGHT_DEG * STRAYLIGHT_DEG * self.per_sr(STRAYLIGHT_DEG)
    }

    /// Beyond a degree, k/cos θ is a sum of powers of θ. These are the factors of θ⁻³, θ⁻², θ⁻¹,
    /// 1 and θ².
    pub fn far_terms(&self) -> [f32; 5] {
        let core = self.core_gain() * self.scale;
        let skirt = self.skirt_gain() * self.scale;
        [
            core * FAR_CORE + skirt * FAR_PALE_STEEP * self.pigmentation,
            skirt * FAR_SKIRT,
            skirt * FAR_PALE_WIDE * self.pigmentation,
            self.scale * PALE_EVEN_PER_SR * self.pigmentation,
            skirt * SKIRT_RISE_PER_SR_DEG2,
        ]
    }
}

/// What an observer wire carries.
impl From<Spread> for Vec4 {
    fn from(spread: Spread) -> Self {
        vec4(spread.age_years, spread.pigmentation, spread.scale, spread.ageing)
    }
}

impl From<Vec4> for Spread {
    fn from(observer: Vec4) -> Self {
        Self { age_years: observer.x, pigmentation: observer.y, scale: observer.z, ageing: observer.w }
    }
}

/// The part of the glare at an angle that the convolution carries; the wide veil has the rest.
#[inline]
pub fn near_share(angle_deg: f32, near_deg: f32) -> f32 {
    1.0 - smoothstep(NEAR_FADE_START * near_deg, near_deg, angle_deg)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eyesight::Eyesight;

    #[test]
    fn the_near_glare_falls_with_nearly_one_power() {
        for age_years in [25.0, 70.0] {
            let spread = Spread::new(age_years, BROWN_EYES);
            let fade_deg = NEAR_FADE_START * NEAR_DEG;
            let falloff = (spread.per_sr(0.5) / spread.per_sr(fade_deg)).ln() / (fade_deg / 0.5).ln();
            assert!((falloff - NEAR_FALLOFF).abs() < 0.2, "{age_years}: {falloff}");
        }
    }

    #[test]
    fn straylight_has_its_reference_values() {
        for (log_s, ageing) in [(1.22, 1.650), (1.48, 4.062)] {
            assert!((Spread::with_straylight(25.0, log_s).ageing / ageing - 1.0).abs() < 2e-3);
        }
    }

    #[test]
    fn no_straylight_in_its_range_turns_the_core_or_the_skirt_negative() {
        for pigmentation in [BLACK_EYES, PALE_BLUE_EYES] {
            for log_s in [LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT] {
                let spread = Eyesight { pigmentation, straylight_log_s: Some(log_s), ..Eyesight::default() }.spread();
                assert!(spread.core_gain() > 0.0 && spread.skirt_gain() > 0.0, "{spread:?}");
            }
        }
    }

    #[test]
    fn the_spread_has_its_reference_values() {
        let table = [
            (25.0, 1.0214, [11440.0, 18.86, 1.011, 0.0594, 0.006588, 0.001594]),
            (70.0, 1.0468, [10960.0, 24.29, 1.668, 0.1230, 0.01398, 0.002972]),
        ];
        for (age, total, values) in table {
            let spread = Spread::new(age, 0.5);
            assert!((spread.scale * total - 1.0).abs() < 2e-4);
            for (angle, value) in [0.1, 1.0, 3.0, 10.0, 30.0, 60.0f32].into_iter().zip(values) {
                assert!((spread.per_sr(angle) / value - 1.0).abs() < 1e-3, "{age} years, {angle}°");
                let series: f32 =
                    spread.far_terms().iter().zip([-3, -2, -1, 0, 2]).map(|(c, n)| c * angle.powi(n)).sum();
                assert!(angle < 1.0 || (series * angle.to_radians().cos() / value - 1.0).abs() < 1e-2);
            }
        }
    }
}
