//! A picture as a headset takes it, for one eye or for both: a panorama, or a moving picture of any projection.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use entoptic_pictures::{Diagnostic, Interface, Picture, Projection, ProjectionKind};
use entoptic_runtime::{DepthMap, Source};
use entoptic_study::pictures::{Eyes, LoadedPicture, PictureData, PictureSource, Sequence};

use crate::video;

pub struct Panorama {
    pub path: PathBuf,
    pub source: Source,
    pub projection: Projection,
    pub scale_cd_m2: f32,
    /// That of a stereo pair is left out, since it fits only one eye.
    pub depth: Option<DepthMap>,
    /// If this is the first of several frames.
    pub sequence: Option<Arc<Sequence>>,
}

/// A square picture holds the left eye's panorama above the right eye's, unless it is known to be something else.
fn is_top_and_bottom(picture: &Picture) -> bool {
    let [width, height] = picture.size;
    let may_be_equirectangular =
        picture.has_assumed_projection || picture.projection.kind() == ProjectionKind::Equirectangular;
    width == height && height % 2 == 0 && may_be_equirectangular
}

impl Panorama {
    pub fn check(path: &Path, loaded: &LoadedPicture) -> Result<()> {
        let picture = loaded.picture();
        ensure!(
            picture.projection.is_panorama() || is_top_and_bottom(picture) || loaded.sequence().is_some(),
            "{}: a headset needs a panorama, and this is a {} picture",
            path.display(),
            picture.projection.kind().name()
        );
        Ok(())
    }

    /// Logs what is assumed of it.
    pub fn read(named: &PictureSource) -> Result<Self> {
        let path = &named.path;
        // A headset looks into every picture.
        let source = PictureSource { is_looked_into: true, ..named.clone() };
        let loaded = source.settle(&PictureData::read(&source, Eyes::Two, video::open)?)?;
        let picture = loaded.picture();
        Self::check(path, &loaded)?;
        let is_split = is_top_and_bottom(picture);
        let applies =
            |diagnostic: &&Diagnostic| !(is_split && matches!(diagnostic, Diagnostic::AssumedProjection { .. }));
        for diagnostic in picture.diagnostics.iter().filter(applies) {
            log::warn!("{}: {}", path.display(), diagnostic.advice(Interface::CommandLine));
        }
        if is_split {
            log::warn!("{}: it is taken as a stereo panorama with the left eye on top", path.display());
        }
        Self::of(path, &loaded)
    }

    pub fn of(path: &Path, loaded: &LoadedPicture) -> Result<Self> {
        let picture = loaded.picture();
        let is_split = is_top_and_bottom(picture);
        let [width, height] = picture.size;
        let source = if is_split {
            let (top, bottom) = picture.rgb.split_at(picture.rgb.len() / 2);
            Source::new([width, height / 2], Projection::PANORAMA, top.to_vec())?.with_right_eye(bottom.to_vec())?
        } else {
            let [left, right] = loaded.pair();
            Source::new(left.size, left.projection, left.rgb.clone())?.with_right_eye(right.rgb.clone())?
        };
        let projection = if is_split { Projection::PANORAMA } else { picture.projection };
        let depth = loaded.depth().filter(|_| loaded.lets_eyes_move() && !is_split).cloned();
        let sequence = loaded.sequence().cloned();
        Ok(Self { path: path.to_owned(), source, projection, scale_cd_m2: picture.scale_cd_m2, depth, sequence })
    }

    /// A camera's view is taken to be the head's own, as in a see-through headset. Anything else stands in the world.
    pub fn turns_with_head(&self) -> bool {
        !self.projection.is_panorama() && self.sequence.as_ref().is_some_and(|sequence| sequence.is_video())
    }
}
