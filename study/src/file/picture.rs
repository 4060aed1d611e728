//! The fields that say which picture a study looks at, and how it is read.

use std::path::Path;

use entoptic_pictures::{StereoLayout, depth};
use serde::{Deserialize, Serialize};

use super::calibration::{CalibrationEntry, LensEntry};
use super::stored_path;
use crate::paths;
use crate::pictures::{Dimmers, GroupSource, Lens, LightGroup, PictureSource};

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
    stereo: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    calibration: Option<CalibrationEntry>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_looked_into: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth: Option<DepthEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth_unit_m: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth_kind: Option<String>,
    /// How version 1 says that `stereo` is `"side-by-side"`.
    #[serde(default, skip_serializing)]
    is_side_by_side: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    frames_per_s: Option<f32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    light_groups: Vec<GroupEntry>,
    /// Only version 1 has them here. Since then they are the option's.
    #[serde(default, skip_serializing)]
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
        let stored = |path: &Path| stored_path(folder, path);
        let LensEntry { projection, width_deg, stereo } = source.lens.into();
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
            projection,
            width_deg,
            stereo,
            calibration: source.calibration.as_ref().map(|own| CalibrationEntry::new(own, folder)).transpose()?,
            is_looked_into: source.is_looked_into,
            depth,
            depth_unit_m: source.depth.unit_m,
            depth_kind: source.depth.kind.map(|kind| kind.name().to_owned()),
            is_side_by_side: false,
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
        let mut lens =
            Lens::try_from(LensEntry { projection: self.projection, width_deg: self.width_deg, stereo: self.stereo })?;
        lens.stereo = lens.stereo.or(self.is_side_by_side.then_some(StereoLayout::SideBySide));
        Ok(PictureSource {
            groups: self.light_groups.into_iter().map(group).collect(),
            dimmers: self.dimmers,
            depth: depth::Options { origin, unit_m: self.depth_unit_m, kind },
            path: paths::resolved(folder, &self.path),
            right: self.right.map(|right| paths::resolved(folder, &right)),
            layer: self.layer,
            lens,
            calibration: self.calibration.map(|entry| entry.into_calibration(folder)).transpose()?,
            shares_calibration: false,
            is_looked_into: self.is_looked_into,
            frames_per_s: self.frames_per_s,
        })
    }
}
