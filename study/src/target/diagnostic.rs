//! Why a target's visibility level may be wrong.

use std::fmt;

use entoptic_pictures::Severity;
use entoptic_science::adrian::{AGES_YEARS, LARGEST_ARCMIN};

use super::measurements::SURROUND_DEG;

/// It displays as its cause, and then any remedy.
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

    pub fn cause(self) -> String {
        let (youngest, oldest) = AGES_YEARS.into_inner();
        match self {
            Self::UntrustedPicture => "the picture's own numbers are not valid".to_owned(),
            Self::GuessedAngles => "the width of the picture's view is a guess, and so is the target's size".to_owned(),
            Self::OtherCamera => {
                "it was marked in a picture with a different camera, and may lie on something else here".to_owned()
            }
            Self::Age => format!("the model holds from {youngest} to {oldest} years"),
            Self::LowVision => "the model is of healthy eyes".to_owned(),
            Self::Refraction => "the model is of eyes in focus".to_owned(),
            Self::ColourDeficiency => "the model goes by luminance, and knows no colour deficiency".to_owned(),
            Self::TooLarge => format!("the model holds up to {LARGEST_ARCMIN} arcminutes, and this target is larger"),
            Self::FewPixels => "the target covers too few pixels".to_owned(),
            Self::HoldsLamp => "a small, bright spot rules the target's mean".to_owned(),
            Self::UnevenTarget => {
                "parts of it stand out far more than its mean does, so the level may be too low".to_owned()
            }
            Self::UnevenBackground => {
                "the background is uneven, so parts of the outline may be easier or harder to see".to_owned()
            }
            Self::Recovering => {
                "the eye is still recovering, along an estimated course; older eyes are slower".to_owned()
            }
            Self::Dazzled => "the eye has just come out of the dark, and the model knows no such dazzle".to_owned(),
            Self::CutSurround => {
                format!("the picture ends within {SURROUND_DEG}° of the target, and lamps beyond it add no veil")
            }
        }
    }

    pub(crate) fn remedy(self) -> Option<&'static str> {
        Some(match self {
            Self::GuessedAngles => "give that width",
            Self::LowVision => "for low vision, use the visibility map",
            Self::Refraction => "for a sphere or a cylinder, use the visibility map",
            Self::FewPixels => "render the picture larger",
            Self::HoldsLamp => "mark it more closely",
            Self::UnevenTarget => "outline it closely, or a part of it",
            _ => return None,
        })
    }
}

impl fmt::Display for TargetDiagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.cause())?;
        self.remedy().map_or(Ok(()), |remedy| write!(out, "; {remedy}"))
    }
}
