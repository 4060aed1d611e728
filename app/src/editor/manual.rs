//! Finds the manual.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};

/// The download's pages lie beside the program. One that was built from the source has the checkout's.
pub fn first_page() -> Result<PathBuf> {
    let downloaded = std::env::current_exe().ok().map(|program| program.with_file_name("README.html"));
    let in_checkout = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("README.md");
    let found = downloaded.into_iter().chain([in_checkout]).find(|page| page.is_file());
    found.context("The manual was not found. Unpack the whole download, so that README.html lies beside this program.")
}
