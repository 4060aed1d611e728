//! A viewpoint in a study's file, with its marks.

use entoptic_pictures::Projection;
use serde::{Deserialize, Serialize};

use crate::pictures::projection_kind;
use crate::{Clock, DrawnIn, Framing, Glance, Look, Region, Shape, View, Viewpoint};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct ViewpointEntry {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_m: Option<f32>,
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub edges: Vec<RegionEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<RegionEntry>,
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
    /// Of an edge.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ends: Option<[[f32; 2]; 2]>,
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
            edges: viewpoint.edges.iter().map(RegionEntry::from).collect(),
            left_out: viewpoint.left_out.iter().map(RegionEntry::from).collect(),
            distance_m: viewpoint.distance_m,
        }
    }
}

impl TryFrom<ViewpointEntry> for Viewpoint {
    type Error = String;

    fn try_from(entry: ViewpointEntry) -> Result<Self, String> {
        let glance = |GlanceEntry { until_s, view, gaze }| Glance { until_s, look: Look { view, gaze } };
        let marks = |entries: Vec<RegionEntry>| entries.into_iter().map(Region::try_from).collect::<Result<_, _>>();
        Ok(Self {
            name: entry.name,
            look: Look { view: entry.view, gaze: entry.gaze },
            aspect: entry.aspect,
            clock: Clock {
                adapted_to_cd_m2: entry.adapted_to_cd_m2,
                past: entry.past.into_iter().map(glance).collect(),
            },
            regions: marks(entry.regions)?,
            targets: marks(entry.targets)?,
            edges: marks(entry.edges)?,
            left_out: marks(entry.left_out)?,
            distance_m: entry.distance_m,
        })
    }
}

impl From<&Region> for RegionEntry {
    fn from(region: &Region) -> Self {
        let (corners, polygon, ends) = match &region.shape {
            Shape::Rectangle(corners) => (Some(*corners), None, None),
            Shape::Polygon(corners) => (None, Some(corners.clone()), None),
            Shape::Line(ends) => (None, None, Some(*ends)),
        };
        let mut entry = Self {
            name: region.name.clone(),
            corners,
            polygon,
            ends,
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
        let shape = match (entry.corners, entry.polygon, entry.ends) {
            (Some(corners), None, None) => Shape::Rectangle(corners),
            (None, Some(corners), None) if (3..=Shape::MAX_CORNERS).contains(&corners.len()) => Shape::Polygon(corners),
            (None, Some(_), None) => return Err(format!("a `polygon` has from 3 to {} corners", Shape::MAX_CORNERS)),
            (None, None, Some(ends)) => Shape::Line(ends),
            _ => {
                return Err(
                    "a region or a target has either `corners` or a `polygon`, and an edge has `ends`".to_owned()
                );
            }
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
