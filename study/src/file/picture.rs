//! The fields that say which picture a study looks at, and how it is read.

use std::path::Path;

use entoptic_pictures::depth;
use serde::{Deserialize, Serialize};

use crate::paths;
use crate::pictures::{Calibration, Dimmers, GroupSource, LightGroup, PictureSource, projection_kind};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct PictureEntry {
    path: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    right: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    projection: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    width_deg: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    calibration: Option<Calibration>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_looked_into: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth: Option<DepthEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth_unit_m: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth_kind: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_side_by_side: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    frames_per_s: Option<f32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    light_groups: Vec<GroupEntry>,
    #[serde(default, skip_serializing_if = "Dimmers::are_untouched")]
    dimmers: Dimmers,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct GroupEntry {
    name: String,
    from: GroupSourceEntry,
}

#[derive(Deserialize, Serialize)]
enum GroupSourceEntry {
    Within(String),
    Layer(String),
    File(String),
}

#[derive(Deserialize, Serialize)]
enum DepthEntry {
    Nowhere,
    Layer(String),
    File(String),
}

impl PictureEntry {
    pub fn new(source: &PictureSource, folder: Option<&Path>) -> Result<Self, String> {
        let stored = |path: &Path| {
            paths::stored(folder, path).ok_or_else(|| format!("the path {} is not Unicode; rename it", path.display()))
        };
        let depth = match &source.depth.origin {
            None => None,
            Some(depth::Location::Nowhere) => Some(DepthEntry::Nowhere),
            Some(depth::Location::Layer(name)) => Some(DepthEntry::Layer(name.clone())),
            Some(depth::Location::File(path)) => Some(DepthEntry::File(stored(path)?)),
        };
        let group = |LightGroup { name, origin }: &LightGroup| {
            let from = match origin {
                GroupSource::Within(layer) => GroupSourceEntry::Within(layer.clone()),
                GroupSource::Layer(layer) => GroupSourceEntry::Layer(layer.clone()),
                GroupSource::File(path) => GroupSourceEntry::File(stored(path)?),
            };
            Ok(GroupEntry { name: name.clone(), from })
        };
        Ok(Self {
            light_groups: source.groups.iter().map(group).collect::<Result<_, String>>()?,
            dimmers: source.dimmers.clone(),
            path: stored(&source.path)?,
            right: source.right.as_deref().map(stored).transpose()?,
            layer: source.layer.clone(),
            projection: source.projection.map(|kind| kind.name().to_owned()),
            width_deg: source.width_deg,
            calibration: source.calibration,
            is_looked_into: source.is_looked_into,
            depth,
            depth_unit_m: source.depth.unit_m,
            depth_kind: source.depth.kind.map(|kind| kind.name().to_owned()),
            is_side_by_side: source.is_side_by_side,
            frames_per_s: source.frames_per_s,
        })
    }

    pub fn into_source(self, folder: &Path) -> Result<PictureSource, String> {
        let origin = self.depth.map(|entry| match entry {
            DepthEntry::Nowhere => depth::Location::Nowhere,
            DepthEntry::Layer(name) => depth::Location::Layer(name),
            DepthEntry::File(path) => depth::Location::File(paths::resolved(folder, &path)),
        });
        let kind = self.depth_kind.as_deref().map(depth::Kind::named).transpose()?;
        let group = |GroupEntry { name, from }| {
            let origin = match from {
                GroupSourceEntry::Within(layer) => GroupSource::Within(layer),
                GroupSourceEntry::Layer(layer) => GroupSource::Layer(layer),
                GroupSourceEntry::File(path) => GroupSource::File(paths::resolved(folder, &path)),
            };
            LightGroup { name, origin }
        };
        Ok(PictureSource {
            groups: self.light_groups.into_iter().map(group).collect(),
            dimmers: self.dimmers,
            depth: depth::Options { origin, unit_m: self.depth_unit_m, kind },
            path: paths::resolved(folder, &self.path),
            right: self.right.map(|right| paths::resolved(folder, &right)),
            layer: self.layer,
            projection: self.projection.as_deref().map(projection_kind).transpose()?,
            width_deg: self.width_deg,
            calibration: self.calibration,
            is_looked_into: self.is_looked_into,
            is_side_by_side: self.is_side_by_side,
            frames_per_s: self.frames_per_s,
        })
    }
}
