//! One observer looking at one picture: what the editor, the command line and the player have in common.
//!
//! ```text
//!  .entoptic file ⇄ Study ──── PictureSource ──read──▶ Loaded
//!                     │                                  │
//!                     └───────────▶ Request ◀────────────┤
//!                                      │ Evaluator       │ Survey
//!                                      ▼                 ▼
//!                              Seen, one for each side   Readings, one for each side
//!                                      │ show            │ findings
//!                                      ▼                 ▼
//!                              pixels, labels and a key  rows of numbers ──▶ the editor, a PNG, or a report
//! ```
//!
//! A [`Study`] is what is asked. It holds no pixels and no results, so it is cheap to copy, to compare and to undo,
//! and all that is shown follows from it.
//!
//! This crate serves Entoptic's own programs, and has no stable API.
#![doc(hidden)]

mod clock;
mod comparison;
pub mod evaluate;
pub mod file;
pub mod graphs;
pub mod observers;
mod overlays;
pub mod paths;
pub mod pictures;
pub mod ranges;
mod region;
pub mod results;
mod study;
pub mod target;
mod view;

pub use clock::{Clock, Glance};
pub use comparison::{Against, Comparison, Layout};
pub use overlays::{FalseColour, Overlays};
pub use region::{Framing, Luminances, Mark, Region, Shape, point_in_view};
pub use results::{MeasureRequest, Measurements};
pub use study::{NamedGraph, Side, Study};
pub use view::{EYE_DISTANCE_M, HEAD_ROOM_M, Look, View};
