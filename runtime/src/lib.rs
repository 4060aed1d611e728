//! Runs an Entoptic graph: what a person sees of a calibrated HDR picture.
//!
//! - [`Runtime`] is a guest in your wgpu renderer. It reads your textures and records into your encoder.
//!   [`Runtime::compilation`] moves the compiling of its shaders off your render thread.
//! - [`Renderer`] takes pixels in memory and gives any port's value back, on a GPU or on the CPU.
//!
//! This program runs an exported graph on a PFM picture:
//!
//! ```no_run
#![doc = include_str!("../examples/embed.rs")]
//! ```
//!
//! Hidden items serve Entoptic's own crates and may change in any release.

mod ahead;
mod backend;
#[cfg(feature = "cpu")]
mod cpu;
mod depth;
mod eye;
mod gpu;
mod guest;
mod renderer;
mod source;

pub use ahead::{Compilation, Compiled};
pub use depth::{Depth, DepthMap};
pub use entoptic_engine::{Error, Frame};
#[doc(hidden)]
pub use entoptic_engine::{schedule, wgsl};
pub use entoptic_nodes::{Graph, GraphError, ParameterValue, PortType, Projection, ProjectionKind};
pub use eye::{Eye, Layer};
#[doc(hidden)]
pub use gpu::{Shaders, Upload, wait};
pub use guest::Runtime;
pub use renderer::{Image, Renderer};
pub use source::Source;
pub use wgpu;
