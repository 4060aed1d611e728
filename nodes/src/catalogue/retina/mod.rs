//! What rods and cones make of the light.

pub mod afterimage;
pub mod colour_loss;
pub mod lab_blur;
pub mod mesopic;
pub mod rod_noise;
