//! What is assumed, mended or doubted about a picture and its measures.

mod words;

use std::fmt;

pub(crate) use words::{TOO_DARK_FOR_DGP, TOO_LOW_FOR_DGP};

use crate::{ProjectionKind, depth};

/// Something that the user should know before trusting a number. It displays as its cause, in words.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Diagnostic {
    NotCalibrated {
        scale_cd_m2: f32,
    },
    /// The scale comes from the kind of scene, not from a meter.
    GuessedScale {
        scale_cd_m2: f32,
    },
    /// The file has gained or lost a scale of its own since the user calibrated it.
    LapsedCalibration,
    /// The scale comes from a meter, and with its present lens the picture does not show all that the meter saw.
    MeterSawMore,
    UnusableExposure,
    /// A program has combined pictures without undoing their exposure.
    LostExposure {
        program: String,
    },
    /// `pcomb -h` has calibrated a photograph, and dropped its history.
    DroppedHeaders,
    /// `is_radiances` if the user's scale is the one that holds only without an exposure.
    ScaleOverridesExposure {
        stated_cd_m2: f32,
        is_radiances: bool,
    },
    /// A command has multiplied radiance by the luminous efficacy, or by weights of its own.
    ChangedUnit {
        command: String,
    },
    /// Values that a formula of the user's own has changed.
    Recomputed {
        program: String,
    },
    NotHdr,
    Video,
    /// A video does not say how its colours are coded.
    AssumedRec709,
    /// An EXR states a colour space of this name.
    UnknownColourSpace(String),
    ToneMapped {
        program: String,
    },
    /// Illuminance, distance or the like, which this command gives.
    NotLuminance {
        command: String,
    },

    AssumedProjection {
        kind: ProjectionKind,
        width_deg: f32,
        knows_kind: bool,
        knows_width: bool,
    },
    InheritedView,
    ViewWithoutDirections {
        view: String,
    },
    /// The stated view is not of the picture's shape.
    ViewOfAnotherShape,
    /// A lit disc on black, in a projection that fills its frame.
    LooksLikeFisheye,
    /// Two lit discs side by side.
    TwoFisheyes,
    /// A fisheye's lit disc is only this wide.
    SmallDisc {
        width_deg: f32,
    },
    /// A fisheye that is pasted on black, away from the middle.
    OffCentre,
    /// Lamps lie where the projection spoils the glare that is drawn around them.
    SqueezedLamps,
    CubeMap,
    /// A strip of a cube's faces has been unfolded into a panorama.
    CubeStrip,
    /// Unfolding has spread the worst source, which is small.
    SpreadLamp,
    /// The worst source has so few pixels that those on its rim make it much larger and dimmer than it is.
    CoarseLamp,
    /// It has the shape of such a strip.
    FacesDoNotMeet,
    /// A square panorama is taken as two, with the left eye's on top.
    AssumedStereo,
    /// Its header gives another camera than that of the viewpoint's first picture, which has this name.
    OtherCamera(String),
    /// The view is turned, and of this picture and the viewpoint's first, which has this name, only one turns with it.
    OtherDirection(String),
    /// The viewpoint's first picture, in which its regions and targets lie, has this name and cannot be read.
    UnreadReference(String),
    /// `is_finished` if its name is that of a renderer's finished picture.
    LayerChosen {
        read: String,
        all: Vec<String>,
        is_finished: bool,
    },
    /// The layer that the user chose is one such as ambient occlusion.
    Pass {
        layer: String,
    },
    FirstOfPages,
    /// The user's dimmers, in words.
    Dimmed(String),
    /// The light groups that should lie within a picture hold this many times its light.
    GroupsTooBright(f32),
    /// Taking dimmed groups out of the picture leaves less than nothing in places, which adds up to this share of its light.
    GroupsDoNotFit(f32),
    /// The light group of this name was rendered with another camera than its picture.
    GroupOfOtherCamera(String),
    /// The option dims the light group of this name, which this picture does not have.
    MissingGroup(String),
    /// A video whose file ends early or is damaged, in ffmpeg's words.
    CutShort {
        frames: u32,
        cause: String,
    },
    /// Entoptic has interpolated it from another picture, which spreads the lamps.
    Resampled,
    /// What was doubted about the picture that Entoptic made this one from.
    Inherited {
        cause: String,
    },
    /// What the add-on for Blender has found in the scene that it rendered.
    SpoiltScene {
        cause: String,
    },

    /// A channel that the user did not choose is taken as depth.
    AssumedDepth {
        layer: String,
        kind: depth::Kind,
        unit_m: f32,
    },
    EmptyDepth,
    /// No distance is above 1, as where a renderer has mapped them to a ramp.
    DepthUpToOne,
    /// Half of the scene is nearer than this.
    OddDepth {
        median_m: f32,
    },

    UnknownPixels(u64),
    OverflowedPixels(u64),
    ClampedPixels {
        count: u64,
        ceiling: f32,
    },
    NegativePixels(u64),

    /// `spares_veil` if the veil stands all the same.
    PartOfHemisphere {
        percent: f64,
        spares_veil: bool,
    },
    /// A driver's picture does not show all the directions whose lamps would veil.
    PartOfVeil,
    /// With this lower threshold the UGR is much higher, or gets another word.
    DimSources {
        threshold_cd_m2: f32,
        ugr: f64,
    },
    /// With this lower threshold the DGP gets another word.
    DimSourcesOfDgp {
        threshold_cd_m2: f32,
        dgp: f64,
    },
    /// With this lower threshold the veil is much stronger.
    DimVeil {
        threshold_cd_m2: f32,
        veil_cd_m2: f64,
    },
    TooDarkForDgp,
    TooLowForDgp,
}

/// How much a diagnostic weighs, the least first. It displays as a label.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The numbers stand.
    Warning,
    /// The numbers are a formula's, carried beyond what was measured.
    OutsideModel,
    /// The picture does not give the formula what it needs.
    NotValid,
}

impl Severity {
    /// What follows a verdict that has it.
    pub fn in_a_sentence(self) -> &'static str {
        match self {
            Self::Warning => "See its warning.",
            Self::OutsideModel => "This is an estimate, outside the model's range.",
            Self::NotValid => "These numbers are not valid.",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Warning => "warning",
            Self::OutsideModel => "outside the model",
            Self::NotValid => "not valid",
        })
    }
}

/// The measures that a diagnostic makes invalid.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalidates {
    Nothing,
    Dgp,
    Ugr,
    /// Both of those.
    Ratings,
    Veil,
    Everything,
}

/// Where a remedy is read, which decides what it can point to.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    CommandLine,
    Editor,
}

#[doc(hidden)]
impl Diagnostic {
    pub fn invalidates(&self) -> Invalidates {
        match self {
            Self::TooDarkForDgp | Self::TooLowForDgp | Self::DimSourcesOfDgp { .. } => Invalidates::Dgp,
            Self::DimSources { .. } | Self::CoarseLamp => Invalidates::Ugr,
            Self::Resampled | Self::SpreadLamp => Invalidates::Ratings,
            Self::DimVeil { .. } => Invalidates::Veil,
            Self::LapsedCalibration
            | Self::ScaleOverridesExposure { is_radiances: false, .. }
            | Self::Recomputed { .. }
            | Self::AssumedProjection { .. }
            | Self::LayerChosen { is_finished: true, .. }
            | Self::SqueezedLamps
            | Self::AssumedStereo
            | Self::OtherCamera(_)
            | Self::OtherDirection(_)
            | Self::UnreadReference(_)
            | Self::Dimmed(_)
            | Self::AssumedDepth { .. }
            | Self::OddDepth { .. }
            | Self::EmptyDepth
            | Self::DepthUpToOne
            | Self::DroppedHeaders
            | Self::AssumedRec709
            | Self::CubeStrip
            | Self::PartOfVeil
            | Self::NegativePixels(_) => Invalidates::Nothing,
            // A new kind of diagnostic invalidates everything until someone says otherwise.
            _ => Invalidates::Everything,
        }
    }

    /// A diagnostic that invalidates only one rating is a warning for the picture as a whole.
    pub fn severity(&self) -> Severity {
        if self.invalidates() == Invalidates::Everything { Severity::NotValid } else { Severity::Warning }
    }

    /// Whether the user's own scale settles it.
    pub(crate) fn is_of_scale(&self) -> bool {
        matches!(self, Self::UnusableExposure | Self::LostExposure { .. } | Self::ChangedUnit { .. })
    }

    /// Whether the user's own projection settles it.
    pub(crate) fn is_of_view(&self) -> bool {
        matches!(self, Self::InheritedView | Self::FacesDoNotMeet | Self::ViewWithoutDirections { .. })
    }

    /// The cause, and then the remedy if there is one.
    pub fn advice(&self, interface: Interface) -> String {
        match self.remedy(interface) {
            Some(remedy) => format!("{self}; {remedy}"),
            None => self.to_string(),
        }
    }
}
