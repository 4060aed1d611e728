//! A viewpoint in a study's file, with its regions and targets.

use entoptic_pictures::Projection;
use serde::{Deserialize, Serialize};

use crate::pictures::projection_kind;
use crate::{Clock, DrawnIn, Framing, Glance, Look, Region, Shape, View, Viewpoint};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct ViewpointEntry {
    pub name: String,
    pub view: View,
    pub aspect: f32,
    pub gaze: [f32; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapted_to_cd_m2: Option<f32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub past: Vec<GlanceEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<RegionEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<RegionEntry>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct GlanceEntry {
    until_s: f64,
    view: View,
    gaze: [f32; 2],
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct RegionEntry {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    /// Two opposite corners of a rectangle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    corners: Option<[[f32; 2]; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    polygon: Option<Vec<[f32; 2]>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drawn_in: Option<Framing>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drawn_through: Option<ProjectionEntry>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_in_each_picture: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ProjectionEntry {
    projection: String,
    /// The left, top, right and bottom edge on the image plane.
    edges: [f32; 4],
}

impl Default for ViewpointEntry {
    fn default() -> Self {
        Self::from(&Viewpoint::default())
    }
}

impl From<&Viewpoint> for ViewpointEntry {
    fn from(viewpoint: &Viewpoint) -> Self {
        let glance = |&Glance { until_s, look }: &Glance| GlanceEntry { until_s, view: look.view, gaze: look.gaze };
        Self {
            name: viewpoint.name.clone(),
            view: viewpoint.look.view,
            aspect: viewpoint.aspect,
            gaze: viewpoint.look.gaze,
            adapted_to_cd_m2: viewpoint.clock.adapted_to_cd_m2,
            past: viewpoint.clock.past.iter().map(glance).collect(),
            regions: viewpoint.regions.iter().map(RegionEntry::from).collect(),
            targets: viewpoint.targets.iter().map(RegionEntry::from).collect(),
        }
    }
}

impl TryFrom<ViewpointEntry> for Viewpoint {
    type Error = String;

    fn try_from(entry: ViewpointEntry) -> Result<Self, String> {
        let glance = |GlanceEntry { until_s, view, gaze }| Glance { until_s, look: Look { view, gaze } };
        Ok(Self {
            name: entry.name,
            look: Look { view: entry.view, gaze: entry.gaze },
            aspect: entry.aspect,
            clock: Clock {
                adapted_to_cd_m2: entry.adapted_to_cd_m2,
                past: entry.past.into_iter().map(glance).collect(),
            },
            regions: entry.regions.into_iter().map(Region::try_from).collect::<Result<_, _>>()?,
            targets: entry.targets.into_iter().map(Region::try_from).collect::<Result<_, _>>()?,
        })
    }
}

impl From<&Region> for RegionEntry {
    fn from(region: &Region) -> Self {
        let (corners, polygon) = match &region.shape {
            Shape::Rectangle(corners) => (Some(*corners), None),
            Shape::Polygon(corners) => (None, Some(corners.clone())),
        };
        let mut entry = Self {
            name: region.name.clone(),
            corners,
            polygon,
            drawn_in: None,
            drawn_through: None,
            is_in_each_picture: false,
        };
        match region.drawn_in {
            DrawnIn::Picture => {}
            DrawnIn::EachPicture => entry.is_in_each_picture = true,
            DrawnIn::View(framing) => entry.drawn_in = Some(framing),
            DrawnIn::Lens(lens) => {
                entry.drawn_through =
                    Some(ProjectionEntry { projection: lens.kind().name().to_owned(), edges: lens.edges().into() });
            }
        }
        entry
    }
}

impl TryFrom<RegionEntry> for Region {
    type Error = String;

    fn try_from(entry: RegionEntry) -> Result<Self, String> {
        let shape = match (entry.corners, entry.polygon) {
            (Some(corners), None) => Shape::Rectangle(corners),
            (None, Some(corners)) if (3..=Shape::MAX_CORNERS).contains(&corners.len()) => Shape::Polygon(corners),
            (None, Some(_)) => return Err(format!("a `polygon` has from 3 to {} corners", Shape::MAX_CORNERS)),
            _ => return Err("a region or a target has either `corners` or a `polygon`".to_owned()),
        };
        let drawn_in = match (entry.drawn_in, entry.drawn_through, entry.is_in_each_picture) {
            (framing, None, false) => framing.into(),
            (None, None, true) => DrawnIn::EachPicture,
            (None, Some(ProjectionEntry { projection, edges }), false) => {
                let lens = Projection::from_edges(projection_kind(&projection)?, edges);
                DrawnIn::Lens(lens.ok_or("the `edges` in `drawn_through` are those of no such projection")?)
            }
            _ => {
                return Err(
                    "a region or a target has only one of `drawn_in`, `drawn_through` and `is_in_each_picture`"
                        .to_owned(),
                );
            }
        };
        Ok(Self { name: entry.name, shape, drawn_in })
    }
}
