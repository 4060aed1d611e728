//! A lighting designer's job: the document, its evaluation and its results.
//!
//! ```text
//!  .entoptic file ⇄ Study ── cases ──▶ [Case] ── analyse ──▶ Results ── the table of measures ──▶ text, JSON, CSV, panels
//!                     │                   │                     ▲
//!                presentation       PictureSource ── load ──▶ LoadedPicture
//!                     ▼                                         │
//!               Presentation ─────────▶ Request ◀───────────────┘
//!                                          │ Evaluator
//!                                          ▼
//!                             a Rendering for each side
//! ```
//!
//! A [`Study`] is what is asked: options × viewpoints × observers. It holds no pixels and no results, so it is cheap to
//! copy, to compare and to undo. One cell of it is a [`Case`], which holds all that its numbers depend on. Every program
//! gets its numbers from cases, so none can put the question together in a way of its own.
//!
//! This crate starts no thread of its own and no process. It serves Entoptic's own programs, and has no stable API.
#![doc(hidden)]

mod document;
pub mod edge;
pub mod evaluate;
pub mod file;
pub mod graphs;
pub mod paths;
pub mod pictures;
pub mod ranges;
mod region;
pub mod results;
pub mod target;
mod task;

pub use document::*;
pub use region::{DrawnIn, Framing, Luminances, Mark, Region, Shape, point_in_view};
pub use task::{Task, Traveller};
