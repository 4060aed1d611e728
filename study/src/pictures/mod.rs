//! From the name of a picture to its pixels.
//!
//! ```text
//! PictureSource ──Contents::read──▶ Contents ──PictureSource::settle──▶ Loaded
//! (what to read, and corrections)   (as in the files; slow)             (corrected, and its light groups added up)
//! ```
//!
//! Of a moving picture these are the first frame. Its [`Film`] gives the others.

mod calibration;
mod contents;
mod dimmers;
mod film;
mod groups;
mod loaded;
mod panorama;
mod shelf;
mod source;

pub use calibration::{Basis, Calibration};
pub use contents::{Contents, Eyes};
pub use dimmers::Dimmers;
pub use film::{Film, Playhead};
pub use groups::{GroupOrigin, LightGroup};
pub use loaded::{Loaded, are_alike};
pub use panorama::Panorama;
pub use shelf::{News, Shelf};
pub use source::{PictureSource, projection_kind};
