//! Spreads light over the retina.

mod chart;
pub mod cie_level;
pub mod convolution;
pub mod kernel_picture;
pub mod needles;
mod trend;
pub mod veil;
