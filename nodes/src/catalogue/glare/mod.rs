//! Spreads light over the retina.

pub mod cie_level;
pub mod convolution;
pub mod kernel_picture;
mod trend;
pub mod veil;
