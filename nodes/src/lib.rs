//! Entoptic's graph document and its typed nodes, one for each stage of the eye.
//!
//! A [`Graph`] is read from RON, edited, checked and written back. `entoptic-runtime` runs it.
//!
//! ```
//! # fn main() -> Result<(), entoptic_nodes::GraphError> {
//! let mut graph = entoptic_nodes::Graph::from_ron(r#"(version: 1, nodes: {
//!     "input": (kind: "input"),
//!     "level": (kind: "constant", parameters: {"value": 100}),
//!     "tone": (kind: "tone_map", inputs: {"light": "input.light", "adaptation": "level"}),
//!     "output": (kind: "output", inputs: {"colour": "tone"}),
//! })"#)?;
//! graph.set("tone.exposure", 1.5)?;
//! graph.check()?;
//! # Ok(()) }
//! ```
//!
//! Hidden items serve Entoptic's own crates and may change in any release.

#[macro_use]
mod choice;
#[macro_use]
mod declare;
#[macro_use]
#[doc(hidden)]
pub mod plan;

#[doc(hidden)]
pub mod catalogue;
#[doc(hidden)]
pub mod colour_code;
#[doc(hidden)]
pub mod curve;
mod error;
#[doc(hidden)]
pub mod fft;
#[doc(hidden)]
pub mod formula;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod helpers;
mod parameter;
mod port;
#[doc(hidden)]
pub mod tuning;

pub use entoptic_science::{Projection, ProjectionKind};
pub use error::GraphError;
pub use graph::Graph;
pub use parameter::ParameterValue;
pub use port::PortType;
#[doc(hidden)]
pub use {
    declare::{Category, NodeKind},
    parameter::{NumberRange, Parameter, ParameterKind},
    port::{InputPort, Need, OutputPort},
};
