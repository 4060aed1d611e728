//! The picture, the observer, the output, and what else a graph starts from.

pub mod colour;
pub mod constant;
mod depth;
pub mod depth_edges;
pub mod input;
pub(crate) mod look;
pub mod note;
pub mod observer;
pub mod output;
mod parallax;
pub mod picture;
pub mod reroute;
pub mod restore_lamps;
