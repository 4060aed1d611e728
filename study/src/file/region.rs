//! A region or a target in a study's file.

use serde::{Deserialize, Serialize};

use crate::{Framing, Region, Shape};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct RegionEntry {
    /// Of a rectangle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    corners: Option<[[f32; 2]; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    polygon: Option<Vec<[f32; 2]>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drawn_in: Option<Framing>,
}

impl From<&Region> for RegionEntry {
    fn from(&Region { ref shape, drawn_in }: &Region) -> Self {
        match shape {
            Shape::Rectangle(corners) => Self { corners: Some(*corners), polygon: None, drawn_in },
            Shape::Polygon(corners) => Self { corners: None, polygon: Some(corners.clone()), drawn_in },
        }
    }
}

impl TryFrom<RegionEntry> for Region {
    type Error = String;

    fn try_from(RegionEntry { corners, polygon, drawn_in }: RegionEntry) -> Result<Self, String> {
        let shape = match (corners, polygon) {
            (Some(corners), None) => Shape::Rectangle(corners),
            (None, Some(corners)) if (3..=Shape::MAX_CORNERS).contains(&corners.len()) => Shape::Polygon(corners),
            (None, Some(_)) => return Err(format!("a `polygon` has from 3 to {} corners", Shape::MAX_CORNERS)),
            _ => return Err("a region or a target has either `corners` or a `polygon`".to_owned()),
        };
        Ok(Self { shape, drawn_in })
    }
}
