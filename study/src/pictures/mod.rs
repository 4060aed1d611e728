//! From the name of a picture to its pixels.
//!
//! ```text
//! PictureSource ──Contents::read──▶ Contents ──PictureSource::settle──▶ Loaded
//! (what to read, and corrections)   (as in the files; slow)             (corrected; no pixels are copied)
//! ```
//!
//! Of a moving picture these are the first frame. Its [`Film`] gives the others.

mod calibration;
mod contents;
mod film;
mod loaded;
mod panorama;
mod shelf;
mod source;

pub use calibration::{Basis, Calibration};
pub use contents::{Contents, Eyes};
pub use film::{Film, Playhead};
pub use loaded::Loaded;
pub use panorama::Panorama;
pub use shelf::{News, Shelf};
pub use source::{PictureSource, projection_kind};
