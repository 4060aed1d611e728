//! Tests across Entoptic's crates.
