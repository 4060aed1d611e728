//! Why a target's visibility level may be wrong.

use std::fmt;

use entoptic_science::adrian::{AGES_YEARS, LARGEST_ARCMIN};

use super::sighting::SURROUND_DEG;

/// It displays as its cause, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    UntrustedPicture,
    Age,
    LowVision,
    ColourDeficiency,
    TooLarge,
    FewPixels,
    HoldsLamp,
    UnevenBackground,
    CutSurround,
}

impl Doubt {
    /// Whether the level is then no more than a guess.
    pub fn voids(self) -> bool {
        !matches!(self, Self::ColourDeficiency | Self::UnevenBackground | Self::CutSurround)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (youngest, oldest) = AGES_YEARS.into_inner();
        match self {
            Self::UntrustedPicture => write!(out, "the picture's own numbers are not valid"),
            Self::Age => write!(out, "the model holds from {youngest} to {oldest} years"),
            Self::LowVision => write!(out, "the model is of healthy eyes; for low vision, use the visibility map"),
            Self::ColourDeficiency => write!(out, "the model goes by luminance, and knows no colour deficiency"),
            Self::TooLarge => {
                write!(out, "the model holds up to {LARGEST_ARCMIN} arcminutes, and this target is larger")
            }
            Self::FewPixels => write!(out, "the target covers too few pixels; render the picture larger"),
            Self::HoldsLamp => write!(out, "a small, bright spot rules the target's mean; mark it more closely"),
            Self::UnevenBackground => {
                write!(out, "the background is uneven, so parts of the outline may be easier or harder to see")
            }
            Self::CutSurround => {
                write!(out, "the picture ends within {SURROUND_DEG}° of the target, and lamps beyond it add no veil")
            }
        }
    }
}
