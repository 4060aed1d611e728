//! A picture as a headset takes it, for one eye or for both: a panorama, or a moving picture of any projection.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use entoptic_pictures::{Projection, ProjectionKind};
use entoptic_runtime::{DepthMap, Source};
use entoptic_study::pictures::{Eyes, Lens, LoadedPicture, PictureSource, Sequence};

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

/// A headset needs a panorama, so a square picture of which nothing is known is taken as two, one above the other.
fn may_be_two_panoramas(source: &PictureSource, loaded: &LoadedPicture) -> bool {
    let picture = loaded.picture();
    let [width, height] = picture.size;
    let is_unknown = picture.has_assumed_projection && source.lens == Lens::default() && loaded.right_eye().is_none();
    is_unknown && width == height && height.is_multiple_of(2)
}

impl Panorama {
    pub fn check(source: &PictureSource, loaded: &LoadedPicture) -> Result<()> {
        let picture = loaded.picture();
        ensure!(
            picture.projection.is_panorama() || may_be_two_panoramas(source, loaded) || loaded.sequence().is_some(),
            "{}: a headset needs a panorama, and this is a {} picture",
            source.path.display(),
            picture.projection.kind().name()
        );
        Ok(())
    }

    /// Reads the picture, and logs what is assumed of it.
    pub fn read(named: &PictureSource) -> Result<Self> {
        // A headset looks into every picture.
        let mut source = PictureSource { is_looked_into: true, ..named.clone() };
        let mut loaded = source.load(Eyes::Two, video::open)?;
        Self::check(&source, &loaded)?;
        if may_be_two_panoramas(&source, &loaded) {
            drop(loaded);
            source.lens.projection = Some(ProjectionKind::Equirectangular);
            loaded = source.load(Eyes::Two, video::open)?;
        }
        for words in &loaded.picture().notices {
            log::warn!("{}: {words}", source.path.display());
        }
        Self::of(&source.path, &loaded)
    }

    pub fn of(path: &Path, loaded: &LoadedPicture) -> Result<Self> {
        let [left, right] = loaded.pair();
        Ok(Self {
            path: path.to_owned(),
            source: Source::new(left.size, left.projection, left.rgb.clone())?.with_right_eye(right.rgb.clone())?,
            projection: left.projection,
            scale_cd_m2: loaded.picture().scale_cd_m2,
            depth: loaded.depth().filter(|_| loaded.lets_eyes_move()).cloned(),
            sequence: loaded.sequence().cloned(),
        })
    }

    /// A camera's view is taken to be the head's own, as in a see-through headset. Anything else stands in the world.
    pub fn turns_with_head(&self) -> bool {
        !self.projection.is_panorama() && self.sequence.as_ref().is_some_and(|sequence| sequence.is_video())
    }
}

#[cfg(test)]
mod tests {
    use entoptic_pictures::{Picture, StereoLayout};

    use super::*;

    #[test]
    fn a_square_is_cut_in_two_only_if_nothing_else_gives_the_eyes() {
        let folder = tempfile::tempdir().unwrap();
        let source = |name: &str, size: [u32; 2]| {
            let rgb = vec![1.0; (3 * size[0] * size[1]) as usize];
            Picture::new(size, Projection::PANORAMA, rgb).unwrap().write(folder.path().join(name)).unwrap();
            PictureSource::new(folder.path().join(name))
        };
        let eye_size = |source: &PictureSource| Panorama::read(source).unwrap().source.scene().source.size.to_array();
        let square = source("square.exr", [16, 16]);
        assert_eq!(eye_size(&square), [16, 8]);
        assert_eq!(eye_size(&PictureSource { right: Some(square.path.clone()), ..square }), [16, 16]);
        let mut pair = source("pair.exr", [32, 16]);
        pair.lens.stereo = Some(StereoLayout::SideBySide);
        assert_eq!(eye_size(&pair), [16, 16]);
    }
}
