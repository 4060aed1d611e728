//! The inside of the `entoptic-vr` program, as a library so that tests can drive it. It has no stable API.
#![doc(hidden)]

pub mod arguments;
mod caption;
pub mod card;
mod choice;
pub mod controls;
mod keys;
mod label;
mod painter;
mod played_files;
pub mod player;
mod scene;
mod screenshot;
mod sequence_player;
mod tether;
pub mod tracker;
pub mod xr;
