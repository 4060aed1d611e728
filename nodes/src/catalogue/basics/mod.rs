//! The picture, the observer and the output.

pub mod constant;
pub mod input;
mod look;
pub mod observer;
pub mod output;
