//! The picture, the observer and the output.

pub mod constant;
mod depth;
pub mod input;
pub(crate) mod look;
pub mod observer;
pub mod output;
mod parallax;
pub mod restore_lamps;
