//! Arithmetic on any value.

pub mod add;
pub mod luminance;
pub mod mix;
pub mod multiply;
pub mod squared_magnitude;
