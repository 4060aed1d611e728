//! All that it takes to run an Entoptic graph, short of running it: the schedule, its shaders, the clock, and the
//! account of which passes are out of date. It knows no graphics API, so wgpu, the CPU and the C interface share it.
//!
//! Programs use `entoptic-runtime`, which re-exports [`Frame`] and [`Error`]. Hidden items serve Entoptic's own crates
//! and may change in any release.

#[cfg(feature = "dispatch")]
#[doc(hidden)]
pub mod dispatch;
#[doc(hidden)]
mod engine;
mod error;
mod frame;
#[doc(hidden)]
mod ledger;
#[doc(hidden)]
pub mod schedule;
mod steady;
#[doc(hidden)]
pub mod wgsl;

#[doc(hidden)]
pub use engine::{Checked, Engine, Executor, Goal, Host, Ready, Setting};
pub use error::Error;
pub use frame::Frame;
#[doc(hidden)]
pub use frame::{FeedRows, Feeds};
#[doc(hidden)]
pub use ledger::{Destination, Ledger};
