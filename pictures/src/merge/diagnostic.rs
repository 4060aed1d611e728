//! What a merge assumes, finds and doubts.

use std::fmt;

use entoptic_science::text::short_number;

use super::Circle;
use crate::{Interface, ProjectionKind};

/// How far a camera's exposures usually are from a meter.
const USUAL_FACTORS: std::ops::Range<f32> = 0.4..2.5;

#[derive(Clone, Debug, PartialEq)]
pub enum MergeDiagnostic {
    /// As with a lens that does not speak to the camera.
    NoAperture,
    TakenAsSrgb,
    TakenAsLinear,
    TakenFromProfile,
    Recovered,
    /// Other curves fit the frames too, and change the light by this much.
    CurveNotFixed {
        percent: f64,
    },
    /// This much of the light is nearly black in the longest frame, where the frames say nothing of the curve.
    TooDark {
        percent: f64,
    },
    /// The frames' primaries are not those of sRGB.
    ColoursConverted,
    /// The saved camera was made with this model, and the frames state another.
    OtherCamera {
        saved: String,
        stated: String,
    },
    /// The saved camera's frames stated their aperture or their ISO and these do not, or the other way round.
    OtherMetadata,
    /// The frames clip at this much of their highest code.
    LowWhite {
        percent: f64,
    },
    /// The least and the greatest ratio between neighbouring frames, over that of their exposures.
    Agreement([f32; 2]),
    Mismatch {
        frames: [String; 2],
        ratio: f32,
    },
    /// The frames give the same pixels different light, and these two differ the most.
    UnsteadyLight {
        frames: [String; 2],
        percent: f64,
    },
    /// This much of the light is measured in one frame alone, which is too short to even out flicker.
    Unconfirmed {
        percent: f64,
    },
    NoOverlap {
        frames: [String; 2],
    },
    /// The longer exposure is the darker frame.
    OutOfOrder {
        frames: [String; 2],
    },
    Movement {
        frames: [String; 2],
        percent: f32,
    },
    Clipped {
        pixels: u64,
    },
    CircleFound(Circle),
    CircleCut,
    AssumedLens {
        kind: ProjectionKind,
        width_deg: f32,
    },
    NoVignetting,
    NotCalibrated,
    Calibrated {
        factor: f32,
    },
}

impl MergeDiagnostic {
    /// In words, if it makes the picture's measures invalid whatever its scale.
    pub fn invalid_because(&self) -> Option<String> {
        let is_grave = matches!(
            self,
            Self::CurveNotFixed { .. }
                | Self::TooDark { .. }
                | Self::OtherCamera { .. }
                | Self::OtherMetadata
                | Self::Mismatch { .. }
                | Self::UnsteadyLight { .. }
                | Self::NoOverlap { .. }
                | Self::OutOfOrder { .. }
                | Self::Movement { .. }
                | Self::Clipped { .. }
                | Self::CircleCut
        );
        is_grave.then(|| self.to_string())
    }

    /// Whether it says something of how the picture was made that its file does not keep in another way.
    pub(super) fn is_evidence(&self) -> bool {
        self.invalid_because().is_none() && !matches!(self, Self::NoVignetting | Self::NotCalibrated)
    }

    /// The finding, and then what to do about it.
    pub fn advice(&self, interface: Interface) -> String {
        let either = |command_line, editor| if interface == Interface::Editor { editor } else { command_line };
        let remedy = match self {
            Self::TakenAsSrgb | Self::TakenAsLinear | Self::TakenFromProfile => {
                either("give another curve with --response", "a saved camera brings its own curve")
            }
            Self::CurveNotFixed { .. } => either(
                "merge a bracket of a bright scene in steps of one stop with --save-camera, and then this one with --camera",
                "save the camera from a bracket of a bright scene in steps of one stop, and choose it for this one",
            ),
            Self::OtherMetadata => "calibrate this bracket with a meter, or keep the frames' EXIF",
            Self::LowWhite { .. } => "only a meter's reading for frames like these corrects that",
            Self::Unconfirmed { .. } => "under electric light, add two shorter frames",
            Self::TooDark { .. } => "add longer exposures",
            Self::OtherCamera { .. } => "choose the camera that took them",
            Self::UnsteadyLight { .. } => {
                "if the lamps flicker, expose for 1/50 s or longer through a grey filter; if not, check the camera's curve"
            }
            Self::Mismatch { .. } => "check their times and the camera's curve, and that the light did not change",
            Self::NoOverlap { .. } => "add frames between them",
            Self::OutOfOrder { .. } => {
                "check that the times are in the order of the files, and that the light did not change"
            }
            Self::Calibrated { factor } if !USUAL_FACTORS.contains(factor) => {
                "unless the lens had a filter or stated no aperture, check the reading"
            }
            Self::Movement { .. } => "use a tripod, and wait for a still moment",
            Self::Clipped { .. } => "add shorter exposures, or a grey filter",
            Self::CircleFound(_) => either("if that is wrong, give --circle", "`entoptic merge` takes another"),
            Self::CircleCut => "use a lens whose whole circle fits the sensor",
            Self::AssumedLens { .. } => {
                either("give the lens's own with --projection and --fov", "give the lens's own when you merge it")
            }
            Self::NoVignetting => either("give --vignetting", "give it when you merge the bracket"),
            Self::NotCalibrated => either(
                "calibrate it with --illuminance or --factor",
                "calibrate it with a meter's reading in the Picture tab",
            ),
            Self::NoAperture
            | Self::Recovered
            | Self::ColoursConverted
            | Self::Agreement(_)
            | Self::Calibrated { .. } => {
                return self.to_string();
            }
        };
        let label = if self.invalid_because().is_some() { "not valid: " } else { "" };
        format!("{label}{self}; {remedy}")
    }
}

impl fmt::Display for MergeDiagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoAperture => write!(out, "the frames state no aperture, so it is taken as f/1"),
            Self::TakenAsSrgb => write!(out, "the frames are taken as sRGB"),
            Self::TakenAsLinear => write!(out, "the frames are taken as linear"),
            Self::Recovered => write!(out, "the camera's curve is recovered from the frames"),
            Self::TakenFromProfile => write!(out, "the curve is that of the frames' colour profile"),
            Self::CurveNotFixed { percent } => {
                write!(
                    out,
                    "the frames do not fix the camera's curve, and others that fit change the light by {percent:.0}%"
                )
            }
            Self::TooDark { percent } => {
                write!(out, "{percent:.0}% of the light is nearly black even in the longest frame")
            }
            Self::OtherMetadata => write!(
                out,
                "the saved camera's factor does not hold, since only one of the two brackets states its aperture and its ISO"
            ),
            Self::LowWhite { percent } => {
                write!(out, "the frames clip at {percent:.0}% of their range, which makes them too dark")
            }
            Self::Unconfirmed { percent } => write!(
                out,
                "{percent:.0}% of the light is measured in the shortest frame alone, so flicker would not show"
            ),
            Self::ColoursConverted => write!(out, "the colours are converted from the frames' colour space"),
            Self::OtherCamera { saved, stated } => {
                write!(out, "the frames come from a {stated}, and the saved camera is a {saved}")
            }
            Self::UnsteadyLight { frames: [a, b], percent } => {
                write!(out, "the light changes by {percent:.0}%, most of all between {a} and {b}")
            }
            Self::Agreement([least, most]) => {
                write!(out, "neighbouring frames differ by {least:.2} to {most:.2} of what their exposures say")
            }
            Self::Mismatch { frames: [a, b], ratio } => {
                write!(out, "the frames disagree: {a} and {b} differ by {ratio:.2} of what their exposures say")
            }
            Self::NoOverlap { frames: [a, b] } => write!(out, "nothing is well exposed in both {a} and {b}"),
            Self::OutOfOrder { frames: [a, b] } => {
                write!(out, "the frames disagree: {a} has more exposure than {b}, yet it is darker")
            }
            Self::Movement { frames: [a, b], percent } => {
                let percent = short_number(*percent);
                write!(
                    out,
                    "the frames disagree: between {a} and {b}, the camera or the scene moved in {percent}% of the picture"
                )
            }
            Self::Clipped { pixels } => {
                let are = if *pixels == 1 { "pixel is" } else { "pixels are" };
                write!(out, "{pixels} {are} clipped even in the shortest frame, so the brightest lamps are too weak")
            }
            Self::CircleFound(Circle { centre, diameter }) => {
                write!(out, "a fisheye's circle is found at {:.1},{:.1}, {diameter:.0} pixels wide", centre.x, centre.y)
            }
            Self::CircleCut => write!(out, "the fisheye's circle reaches past the frames, and is black there"),
            Self::AssumedLens { kind, width_deg } => {
                write!(out, "the lens is taken as {width_deg}° wide, with the projection `{}`", kind.name())
            }
            Self::NoVignetting => write!(out, "a fisheye is darker towards its rim, and that is not corrected"),
            Self::NotCalibrated => write!(out, "its luminance comes from the exposures alone, not from a meter"),
            Self::Calibrated { factor } => {
                write!(out, "the meter's reading gives a factor of {}", short_number(*factor))
            }
        }
    }
}
