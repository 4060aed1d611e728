//! Why a target's visibility level may be wrong.

use std::fmt;

use entoptic_pictures::Severity;
use entoptic_science::adrian::{AGES_YEARS, LARGEST_ARCMIN};

use super::measurements::SURROUND_DEG;

/// It displays as its cause, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TargetDiagnostic {
    UntrustedPicture,
    GuessedAngles,
    OtherCamera,
    Age,
    LowVision,
    Refraction,
    ColourDeficiency,
    TooLarge,
    FewPixels,
    HoldsLamp,
    UnevenTarget,
    UnevenBackground,
    CutSurround,
    Recovering,
    Dazzled,
}

impl TargetDiagnostic {
    pub fn severity(self) -> Severity {
        match self {
            Self::ColourDeficiency
            | Self::UnevenTarget
            | Self::UnevenBackground
            | Self::CutSurround
            | Self::Recovering => Severity::Warning,
            Self::Age | Self::LowVision | Self::Refraction | Self::TooLarge | Self::Dazzled => Severity::OutsideModel,
            Self::UntrustedPicture | Self::GuessedAngles | Self::OtherCamera | Self::FewPixels | Self::HoldsLamp => {
                Severity::NotValid
            }
        }
    }

    pub fn labelled(self) -> String {
        format!("{}: {self}", self.severity())
    }
}

impl fmt::Display for TargetDiagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (youngest, oldest) = AGES_YEARS.into_inner();
        match self {
            Self::UntrustedPicture => write!(out, "the picture's own numbers are not valid"),
            Self::GuessedAngles => {
                write!(out, "the width of the picture's view is a guess, and so is the target's size; give that width")
            }
            Self::OtherCamera => {
                write!(out, "it was marked in a picture with a different camera, and may lie on something else here")
            }
            Self::Age => write!(out, "the model holds from {youngest} to {oldest} years"),
            Self::LowVision => write!(out, "the model is of healthy eyes; for low vision, use the visibility map"),
            Self::Refraction => {
                write!(out, "the model is of eyes in focus; for a sphere or a cylinder, use the visibility map")
            }
            Self::ColourDeficiency => write!(out, "the model goes by luminance, and knows no colour deficiency"),
            Self::TooLarge => {
                write!(out, "the model holds up to {LARGEST_ARCMIN} arcminutes, and this target is larger")
            }
            Self::FewPixels => write!(out, "the target covers too few pixels; render the picture larger"),
            Self::HoldsLamp => write!(out, "a small, bright spot rules the target's mean; mark it more closely"),
            Self::UnevenTarget => {
                write!(
                    out,
                    "parts of it stand out far more than its mean does, so the level may be too low; outline it closely, or a part of it"
                )
            }
            Self::UnevenBackground => {
                write!(out, "the background is uneven, so parts of the outline may be easier or harder to see")
            }
            Self::Recovering => {
                write!(out, "the eye is still recovering, along an estimated course; older eyes are slower")
            }
            Self::Dazzled => write!(out, "the eye has just come out of the dark, and the model knows no such dazzle"),
            Self::CutSurround => {
                write!(out, "the picture ends within {SURROUND_DEG}° of the target, and lamps beyond it add no veil")
            }
        }
    }
}
