//! The inside of the `entoptic` program, as a library so that tests can drive it. It has no stable API.
#![doc(hidden)]

mod cameras;
pub mod cli;
pub mod editor;
mod merging;

pub use entoptic_frontend::device;
