//! From the name of a picture to its pixels.
//!
//! ```text
//! PictureSource ──Contents::read──▶ Contents ──PictureSource::settle──▶ Loaded
//! (what to read, and corrections)   (as in the files; slow)             (corrected; no pixels are copied)
//! ```

mod calibration;
mod loaded;
mod panorama;
mod shelf;
mod source;

pub use calibration::{Basis, Calibration};
pub use loaded::{Contents, Eyes, Loaded};
pub use panorama::Panorama;
pub use shelf::{News, Shelf};
pub use source::{PictureSource, projection_kind};
