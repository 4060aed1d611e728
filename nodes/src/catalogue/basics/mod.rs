//! The picture, the observer and the output.

pub mod constant;
pub mod input;
pub mod observer;
pub mod output;
