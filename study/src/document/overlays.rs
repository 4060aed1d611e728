//! What is drawn over the picture, or in its place.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct Overlays {
    pub false_colour: bool,
    /// Outlines what the measures count as a source of glare.
    pub sources: bool,
    /// Shows both eyes.
    pub stereo: bool,
    /// Marks the edges that the observer does not make out.
    pub visibility: bool,
    /// Numbers the worst of the sources.
    pub source_numbers: bool,
    #[serde(skip_serializing_if = "FalseColour::is_usual")]
    pub scale: FalseColour,
}

/// How false colour is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct FalseColour {
    /// Without it, the scale takes in the light in the view.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range_cd_m2: Option<[f32; 2]>,
    /// Lines at the legend's labels, over the picture in grey.
    pub contours: bool,
}

impl Overlays {
    /// False colour takes the place of the picture that the marks are on.
    pub fn marks_edges(self) -> bool {
        self.visibility && !self.false_colour
    }
}

impl FalseColour {
    pub const LIMITS_CD_M2: [f32; 2] = [1e-6, 1e10];

    fn is_usual(&self) -> bool {
        *self == Self::default()
    }
}
