//! Spreads light over the retina.

mod chart;
pub mod cie_level;
pub mod convolution;
pub mod kernel_picture;
mod trend;
pub mod veil;
