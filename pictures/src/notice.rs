//! What is assumed, mended or doubted about a picture and its measures.

use std::fmt;

use crate::ProjectionKind;

/// Something that the user should know before trusting a number. It displays as its cause, in words.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    NotCalibrated {
        scale_cd_m2: f32,
    },
    /// The scale comes from the kind of scene, not from a meter.
    GuessedScale {
        scale_cd_m2: f32,
    },
    /// The file has gained or lost a scale of its own since the user calibrated it.
    LapsedCalibration,
    NotHdr,
    AssumedProjection {
        kind: ProjectionKind,
        width_deg: f32,
    },
    InheritedView,
    ViewWithoutDirections {
        view: String,
    },
    CubeMap,
    LayerChosen {
        read: String,
        all: Vec<String>,
    },
    NonfinitePixels(u64),
    NegativePixels(u64),
    PartOfHemisphere {
        percent: f64,
    },
    TooDarkForDgp,
    TooLowForDgp,
}

/// The measures that a notice makes invalid.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voids {
    Nothing,
    Dgp,
    Everything,
}

/// Where a remedy is read, which decides what it can point to.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    CommandLine,
    Editor,
}

pub(crate) const TOO_DARK_FOR_DGP: &str = "DGP is not valid below 380 lx";
pub(crate) const TOO_LOW_FOR_DGP: &str = "DGP is not valid below 0.2";

#[doc(hidden)]
impl Notice {
    pub fn voids(&self) -> Voids {
        match self {
            Self::NotCalibrated { .. } | Self::GuessedScale { .. } | Self::PartOfHemisphere { .. } => Voids::Everything,
            Self::TooDarkForDgp | Self::TooLowForDgp => Voids::Dgp,
            _ => Voids::Nothing,
        }
    }

    /// What the user can do about it, if anything.
    pub fn remedy(&self, reader: Reader) -> Option<&'static str> {
        let either = |command_line, editor| Some(if reader == Reader::Editor { editor } else { command_line });
        match self {
            Self::NotCalibrated { .. } | Self::GuessedScale { .. } | Self::LapsedCalibration => {
                either("correct that with --scale", "calibrate it with a meter's reading in the Picture tab")
            }
            Self::AssumedProjection { .. } | Self::InheritedView => {
                either("correct that with --projection and --fov", "check its projection in the Picture tab")
            }
            Self::LayerChosen { .. } => either("choose another with --layer", "choose another in the Picture tab"),
            Self::CubeMap => Some("convert it with `exrenvmap -l`"),
            Self::PartOfHemisphere { .. } => Some("use a 180° fisheye or a panorama"),
            _ => None,
        }
    }

    /// The cause, and then the remedy.
    pub fn advice(&self, reader: Reader) -> String {
        match self.remedy(reader) {
            Some(remedy) => format!("{self}; {remedy}"),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = entoptic_science::text::short_number;
        match self {
            Self::NotCalibrated { scale_cd_m2 } => {
                write!(out, "it is not calibrated, so 1.0 is taken as {} cd/m²", short(*scale_cd_m2))
            }
            Self::GuessedScale { scale_cd_m2 } => {
                write!(out, "its scale of {} cd/m² is a guess from the kind of scene", short(*scale_cd_m2))
            }
            Self::LapsedCalibration => {
                write!(out, "it has been rewritten in another unit, so its earlier calibration is not applied")
            }
            Self::NotHdr => {
                write!(out, "it is not an HDR picture: its lamps are clipped to white, so their glare is far too weak")
            }
            Self::AssumedProjection { kind, width_deg } => {
                let name = if *kind == ProjectionKind::Equirectangular { "panorama" } else { kind.name() };
                write!(out, "it is taken as a {width_deg}° {name} picture")
            }
            Self::InheritedView => write!(out, "its view is inherited from an earlier picture and may be stale"),
            Self::ViewWithoutDirections { view } => {
                write!(out, "its view `{}` gives no directions", view.escape_debug())
            }
            Self::CubeMap => write!(out, "it is a cube map, whose faces are shown flat"),
            Self::LayerChosen { read, all } => write!(out, "of its layers ({}), `{read}` is read", all.join(", ")),
            Self::NonfinitePixels(count) => write!(out, "{count} pixels are NaN or infinite, and count as black"),
            Self::NegativePixels(count) => {
                write!(out, "{count} pixels are negative or outside Rec. 709, and were brought inside")
            }
            Self::PartOfHemisphere { percent } => {
                write!(out, "the picture covers only {percent:.0}% of the hemisphere")
            }
            Self::TooDarkForDgp => out.write_str(TOO_DARK_FOR_DGP),
            Self::TooLowForDgp => out.write_str(TOO_LOW_FOR_DGP),
        }
    }
}
