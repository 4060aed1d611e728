//! What the editor, the command line and the player share: flags, logging, workers, files that change, and video.
//!
//! Everything that starts a thread or a process for a study lies here, so that `entoptic-study` needs neither.
//!
//! This crate serves Entoptic's own programs, and has no stable API.
#![doc(hidden)]

pub mod case_worker;
pub mod child;
pub mod device;
pub mod flags;
pub mod loader;
pub mod logging;
pub mod panorama;
pub mod picture_cache;
pub mod recording;
pub mod replay;
pub mod video;
pub mod watch;
pub mod wildcards;
pub mod worker;
