//! How far the eye can change its focus at the age A (Anderson et al. 2008).
//!
//! ```text
//! amplitude = 7.083/(1 + exp(0.2031(A - 36.2) - 0.6109)) dioptres
//! ```

/// A child's amplitude.
pub const YOUNG_DIOPTRES: f32 = 7.083;
pub const DECLINE_PER_YEAR: f32 = 0.2031;
pub const REFERENCE_YEARS: f32 = 36.2;
pub const OFFSET: f32 = 0.6109;

pub fn amplitude_dioptres(age_years: f32) -> f32 {
    YOUNG_DIOPTRES / (1.0 + (DECLINE_PER_YEAR * (age_years - REFERENCE_YEARS) - OFFSET).exp())
}
