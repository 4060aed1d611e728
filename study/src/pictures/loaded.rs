//! A picture's pixels, before and after the user's corrections.

use std::sync::Arc;

use anyhow::Result;
use entoptic_pictures::depth::{self, Distances};
use entoptic_pictures::{FileError, Notice, Picture, Stored};
use entoptic_runtime::{DepthMap, Source};

use super::PictureSource;
use crate::{View, paths};

/// How far the edges of the two eyes' projections may differ, on the image plane.
const EDGE_TOLERANCE: f32 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eyes {
    One,
    Two,
}

/// What the files of a [`PictureSource`] hold.
#[derive(Debug)]
pub struct Contents {
    stored: Arc<Stored>,
    /// The left and the right eye's, if they differ.
    pair: Option<[Arc<Stored>; 2]>,
    depth: Option<Distances>,
}

/// A picture that is ready to be looked at. It equals only its own clones.
#[derive(Clone, Debug)]
pub struct Loaded {
    picture: Arc<Picture>,
    /// Both have the unit of `picture`.
    pair: Option<Arc<[Picture; 2]>>,
    depth: Option<DepthMap>,
    is_looked_into: bool,
}

impl Contents {
    pub fn read(source: &PictureSource, eyes: Eyes) -> Result<Self, FileError> {
        let stored = Arc::new(Stored::read(&source.path, source.layer.as_deref())?);
        let layer = |name: &String| match stored.layer() {
            Some(read) if read == name => Ok(stored.clone()),
            _ => Stored::read(&source.path, Some(name)).map(Arc::new),
        };
        let pair = match (&source.right, stored.stereo_layers()) {
            _ if eyes == Eyes::One => None,
            (Some(right), _) => Some([stored.clone(), Stored::read(right, source.layer.as_deref())?.into()]),
            (None, Some([left, right])) => Some([layer(left)?, layer(right)?]),
            (None, None) => None,
        };
        let found = stored.own_depth_layer().cloned().map_or(depth::Origin::Nowhere, depth::Origin::Layer);
        let depth = Distances::read(&source.path, stored.size(), source.depth.origin.as_ref().unwrap_or(&found))?;
        Ok(Self { stored, pair, depth })
    }

    pub fn depth(&self) -> Option<&Distances> {
        self.depth.as_ref()
    }

    pub fn stored(&self) -> &Stored {
        &self.stored
    }
}

impl PictureSource {
    pub fn settle(&self, contents: &Contents) -> Result<Loaded, FileError> {
        let mut picture = self.corrected(&self.path, &contents.stored)?;
        let depth = self.settled_depth(contents, &mut picture).map_err(|cause| FileError::new(&self.path, cause))?;
        let is_looked_into = self.is_looked_into || picture.projection.is_panorama();
        let Some([left, right]) = &contents.pair else {
            return Ok(Loaded { picture: picture.into(), pair: None, depth, is_looked_into });
        };
        let right_path = self.right.as_ref().unwrap_or(&self.path);
        let left = self.corrected(&self.path, left)?;
        let right = self.corrected(right_path, right)?;
        check_pair(&left, &right).map_err(|cause| FileError::new(right_path, cause))?;
        let pair = [left, right].map(|eye| in_unit_of(eye, picture.scale_cd_m2));
        Ok(Loaded { picture: picture.into(), pair: Some(pair.into()), depth, is_looked_into })
    }

    fn settled_depth(&self, contents: &Contents, picture: &mut Picture) -> Result<Option<DepthMap>, String> {
        let Some(distances) = &contents.depth else { return Ok(None) };
        let (dioptres, doubt) = distances.dioptres(&self.depth, picture.projection)?;
        let is_assumed = self.depth.origin.is_none() && !paths::is_sample(&self.path);
        if let Some(layer) = contents.stored.own_depth_layer().filter(|_| is_assumed).cloned() {
            picture.add_finding(Notice::AssumedDepth { layer, kind: distances.kind(&self.depth, picture.projection) });
        }
        doubt.into_iter().for_each(|doubt| picture.add_finding(doubt));
        DepthMap::new(distances.size, dioptres).map(Some).map_err(|error| error.to_string())
    }
}

fn check_pair(left: &Picture, right: &Picture) -> Result<(), String> {
    if left.size != right.size {
        let [left, right] = [left.size, right.size].map(|[width, height]| format!("{width}×{height}"));
        return Err(format!("the right eye's picture is {right}, and the left eye's {left}"));
    }
    let is_alike = right.projection.kind() == left.projection.kind()
        && right.projection.edges().abs_diff_eq(left.projection.edges(), EDGE_TOLERANCE);
    if is_alike { Ok(()) } else { Err("the right eye's picture has another projection than the left eye's".to_owned()) }
}

fn in_unit_of(mut picture: Picture, scale_cd_m2: f32) -> Picture {
    let gain = picture.scale_cd_m2 / scale_cd_m2;
    if gain != 1.0 {
        picture.rgb = picture.rgb.iter().map(|value| value * gain).collect::<Vec<_>>().into();
        picture.scale_cd_m2 = scale_cd_m2;
    }
    picture
}

impl PartialEq for Loaded {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.picture, &other.picture)
    }
}

impl Loaded {
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// If not, it is its own view.
    pub fn is_looked_into(&self) -> bool {
        self.is_looked_into
    }

    pub fn depth(&self) -> Option<&DepthMap> {
        self.depth.as_ref()
    }

    /// The depth of a stereo pair fits only one of its pictures.
    pub fn lets_eyes_move(&self) -> bool {
        self.depth.is_some() && self.pair.is_none()
    }

    pub(super) fn right_eye(&self) -> Option<&Picture> {
        self.pair.as_deref().map(|[_, right]| right)
    }

    /// The left and the right eye's, which may be the same.
    pub(super) fn pair(&self) -> [&Picture; 2] {
        self.pair.as_deref().map_or([&self.picture; 2], <[Picture; 2]>::each_ref)
    }

    /// What the eyes see of it at a size. `view` applies only if it is looked into.
    pub fn source(&self, eyes: Eyes, view: View, size: [u32; 2]) -> Result<Source> {
        let source_of = |picture: &Picture| Source::new(picture.size, picture.projection, picture.rgb.clone());
        let source = match (eyes, self.pair()) {
            (Eyes::One, _) => source_of(&self.picture)?,
            (Eyes::Two, [left, right]) => source_of(left)?.with_right_eye(right.rgb.clone())?,
        };
        let source = self.depth.iter().cloned().fold(source, Source::with_depth);
        Ok(if self.is_looked_into {
            source.with_view_into_any(size, [view.projection(View::aspect_of(size))?; 2])?
        } else {
            source.with_size(size)?
        })
    }
}
