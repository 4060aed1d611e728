//! Reads, writes and measures calibrated HDR pictures.
//!
//! ```
//! # fn main() -> Result<(), entoptic_pictures::FileError> {
//! let street = entoptic_pictures::Picture::read("sample:street", &Default::default())?;
//! let measures = street.measure(&Default::default());
//! assert!(street.is_calibrated && measures.vertical_illuminance_lx > 0.0);
//! # Ok(()) }
//! ```
//!
//! Hidden items serve Entoptic's own crates and may change in any release.

#[doc(hidden)]
pub mod atomic;
mod bad_pixels;
mod cube;
#[doc(hidden)]
pub mod depth;
mod diagnostic;
mod disc;
mod error;
mod field;
mod formats;
#[doc(hidden)]
pub mod jpeg;
mod measure;
#[doc(hidden)]
pub mod merge;
mod picture;
mod pose;
mod primaries;
mod read;
mod remap;
mod squeeze;
mod stereo;
mod stored;
#[doc(hidden)]
pub mod video;
#[doc(hidden)]
pub mod write;

pub use entoptic_science::{Projection, ProjectionKind};
pub use error::{DecodeError, FileError};
#[doc(hidden)]
pub use measure::{CoarseLight, Sight};
pub use measure::{GlareSource, MeasureOptions, Measures};
pub use picture::Picture;
pub use read::{ReadOptions, SAMPLES};
#[doc(hidden)]
pub use {
    cube::Unfolding,
    diagnostic::{Diagnostic, Interface, Invalidates, Severity},
    field::Field,
    pose::CameraPose,
    stereo::StereoLayout,
    stored::StoredPicture,
};

/// Whether a file that starts with these bytes is a picture.
#[doc(hidden)]
pub fn is_picture(start: &[u8]) -> bool {
    formats::Format::of(start).is_ok()
}
