//! The inside of the `entoptic-vr` program, as a library so that tests can drive it. It has no stable API.
#![doc(hidden)]

pub mod arguments;
pub mod card;
mod played_files;
pub mod player;
mod scene;
mod screenshot;
mod sequence_player;
mod tether;
pub mod tracker;
pub mod xr;
