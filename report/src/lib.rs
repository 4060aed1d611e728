//! What a study looks like: [`draw`] turns rendered values into annotated pictures, and [`page`] writes the report.
//!
//! This crate serves Entoptic's own programs, and has no stable API.
#![doc(hidden)]

pub mod draw;
pub mod page;
