//! What the eye is adapted to, and the pupil that follows from it.

pub mod dark_adaptation;
pub mod gaze_weight;
pub mod hippus;
pub mod pupil;
pub mod pyramid_average;
pub mod retinal_average;
pub mod temporal_adaptation;
pub mod two_rate_adaptation;
