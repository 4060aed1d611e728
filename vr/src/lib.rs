//! The inside of the `entoptic-vr` program, as a library so that tests can drive it. It has no stable API.
#![doc(hidden)]

pub mod arguments;
pub mod card;
pub mod player;
mod programme;
mod projector;
mod scene;
mod screenshot;
mod tether;
pub mod tracker;
pub mod xr;
