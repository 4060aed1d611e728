//! What rods and cones make of the light.

pub mod afterimage;
pub mod colour_deficiency;
pub mod colour_loss;
pub mod field_loss;
pub mod lab_blur;
pub mod lingering;
pub mod low_vision;
pub mod mesopic;
pub(super) mod octaves;
pub mod rod_noise;
pub mod visibility;
