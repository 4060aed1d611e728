//! Tests across crates, in one program so that it is linked once.
#![allow(clippy::unwrap_used)]

mod adaptation;
mod brackets;
mod cameras;
mod catalogue;
mod corpus;
mod depth;
mod diagnostics;
mod displays;
mod evalglare;
mod focus;
mod formats;
mod fourier;
mod glare;
mod graph_files;
mod guest;
mod living_eye;
mod measures;
mod optics;
mod other_eyes;
mod panoramas;
mod pictures;
mod previews;
mod renderers;
mod retina;
mod schedule;
mod stereo;
mod targets;
mod traffic;
mod translation;
mod variants;
mod visibility;
