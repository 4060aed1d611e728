//! The variants of the shaders. They change how fast a GPU is, and no result.
//!
//! `entoptic bench --tuning` tries them. A variant becomes the default once a graphics card has shown that it is faster.

use std::cell::Cell;
use std::str::FromStr;

use serde::Deserialize;

thread_local!(static CHOSEN: Cell<Tuning> = Cell::default());

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tuning {
    /// The most values that a thread of a transform takes in one butterfly.
    pub fft_radix: u32,
    /// The most lines that one workgroup transforms together. A picture's channels then lie side by side in the spectra,
    /// so that a fetch across the lines wastes less of its cache line.
    pub fft_lines: u32,
    /// Whether gaps keep a transform's threads from queueing at one bank of workgroup memory. If not, places are shuffled.
    pub fft_gaps: bool,
    /// Whether a transform fetches beyond the edges too, where a fetch behind a branch may wait for the one before.
    pub fft_fetches_ahead: bool,
    /// What a workgroup of a transform may use. Graphics cards offer more than WebGPU promises.
    pub fft_bytes: u32,
    pub fft_threads: u32,
    /// Whether a picture is reduced with a thread for each column of pixels, and not for each strip of cells.
    pub reduces_by_column: bool,
    /// The threads that share the cells at four places of the broad veil.
    pub broad_veil_threads: u32,
    /// Whether sixteen threads share the cells at four places of the steep veil.
    pub steep_veil_teams: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            fft_radix: 32,
            fft_lines: 1,
            fft_gaps: false,
            fft_fetches_ahead: false,
            fft_bytes: 16384,
            fft_threads: 256,
            reduces_by_column: false,
            broad_veil_threads: 32,
            steep_veil_teams: false,
        }
    }
}

impl Tuning {
    /// Every variant that gives a large GPU more threads or fewer fetches, within what WebGPU promises.
    const WIDE: &str = "(fft_radix: 16, fft_lines: 4, fft_gaps: true, fft_fetches_ahead: true, \
        reduces_by_column: true, broad_veil_threads: 64, steep_veil_teams: true)";

    pub fn get() -> Self {
        CHOSEN.get()
    }

    /// Has it hold for every graph that this thread lowers from now on.
    pub fn choose(self) {
        CHOSEN.set(self);
    }
}

impl FromStr for Tuning {
    type Err = String;

    /// Takes `wide`, or the fields that differ from the default, such as `(fft_radix: 8)`.
    fn from_str(text: &str) -> Result<Self, String> {
        let tuning: Self =
            ron::from_str(if text == "wide" { Self::WIDE } else { text }).map_err(|error| error.to_string())?;
        let least = Self::default();
        if tuning.fft_lines == 0 || tuning.fft_bytes < least.fft_bytes || tuning.fft_threads < least.fft_threads {
            return Err("`fft_lines`, `fft_bytes` and `fft_threads` cannot be below their defaults".to_owned());
        }
        if tuning.broad_veil_threads < 4 {
            return Err("`broad_veil_threads` has to be at least 4".to_owned());
        }
        Ok(tuning)
    }
}
