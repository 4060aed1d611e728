//! Arithmetic on any value.

pub mod add;
pub mod blur;
pub mod curve;
pub mod formula;
pub mod luminance;
pub mod mix;
pub mod multiply;
mod place;
pub mod squared_magnitude;
