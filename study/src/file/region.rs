//! A region or a target in a study's file.

use serde::{Deserialize, Serialize};

use crate::{Framing, Region, Shape};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct RegionEntry {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    /// Of a rectangle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    corners: Option<[[f32; 2]; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    polygon: Option<Vec<[f32; 2]>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drawn_in: Option<Framing>,
}

impl From<&Region> for RegionEntry {
    fn from(region: &Region) -> Self {
        let (corners, polygon) = match &region.shape {
            Shape::Rectangle(corners) => (Some(*corners), None),
            Shape::Polygon(corners) => (None, Some(corners.clone())),
        };
        Self { name: region.name.clone(), corners, polygon, drawn_in: region.drawn_in }
    }
}

impl TryFrom<RegionEntry> for Region {
    type Error = String;

    fn try_from(RegionEntry { name, corners, polygon, drawn_in }: RegionEntry) -> Result<Self, String> {
        let shape = match (corners, polygon) {
            (Some(corners), None) => Shape::Rectangle(corners),
            (None, Some(corners)) if (3..=Shape::MAX_CORNERS).contains(&corners.len()) => Shape::Polygon(corners),
            (None, Some(_)) => return Err(format!("a `polygon` has from 3 to {} corners", Shape::MAX_CORNERS)),
            _ => return Err("a region or a target has either `corners` or a `polygon`".to_owned()),
        };
        Ok(Self { name, shape, drawn_in })
    }
}
