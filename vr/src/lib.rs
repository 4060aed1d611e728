//! The inside of the `entoptic-vr` program, as a library so that tests can drive it. It has no stable API.
#![doc(hidden)]

pub mod arguments;
mod panorama;
pub mod player;
mod recording;
mod screenshot;
pub mod tracker;
mod watched_graph;
pub mod xr;
