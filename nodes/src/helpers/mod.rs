//! What several nodes' CPU twins share, as their shaders share the files in `wgsl/helpers`.

pub mod clock;
pub mod fast;
pub mod legend;
pub mod noise;
pub mod pupil_plane;
