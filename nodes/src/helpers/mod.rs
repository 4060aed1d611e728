//! What several nodes' CPU twins share, as their shaders share the files in `wgsl/helpers`.

pub mod clock;
pub mod complex;
mod constants;
pub mod directions;
pub mod legend;
mod lettering;
pub mod maths;
pub mod noise;
pub mod pupil_plane;

pub use constants::preamble;
