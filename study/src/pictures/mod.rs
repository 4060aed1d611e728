//! From the name of a picture to its pixels.
//!
//! ```text
//! PictureSource ── PictureData::read ──▶ PictureData ── PictureSource::settle ──▶ LoadedPicture
//! (what to read, and corrections)        (as in the files; slow)                  (corrected, and its light groups added up)
//! ```
//!
//! Of a moving picture these are the first frame. Its [`Sequence`] gives the others.

mod calibration;
mod data;
mod dimmers;
mod frame_source;
mod groups;
mod loaded;
mod meter;
mod numbered;
mod reference;
mod sequence;
mod source;
mod sp_ratios;

pub use calibration::{Basis, Calibration};
pub use data::{Eyes, PictureData};
pub use dimmers::Dimmers;
pub use frame_source::{OpenVideo, Video};
pub use groups::{GroupSource, LightGroup};
pub use loaded::{LoadedPicture, are_alike};
pub use meter::{Meter, MeterReading};
pub use numbered::Pattern;
pub use reference::{Geometry, Reference};
pub use sequence::{Playhead, Sequence};
pub use source::{Corrections, Lens, PictureSource, projection_kind};
pub use sp_ratios::SpRatios;
