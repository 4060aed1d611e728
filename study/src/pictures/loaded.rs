//! A picture's pixels, after the user's corrections.

use std::sync::Arc;

use anyhow::Result;
use entoptic_pictures::{FileError, Notice, Picture, Projection, Stored};
use entoptic_runtime::{DepthMap, Source};

use super::{Contents, Eyes, Film, PictureSource};
use crate::{View, paths};

/// How far the edges of two pictures' projections may differ, on the image plane.
const EDGE_TOLERANCE: f32 = 1e-3;

/// A picture that is ready to be looked at. It equals only its own clones.
#[derive(Clone, Debug)]
pub struct Loaded {
    picture: Arc<Picture>,
    /// Both have the unit of `picture`.
    pair: Option<Arc<[Picture; 2]>>,
    depth: Option<DepthMap>,
    is_looked_into: bool,
    /// If this is the first of several frames.
    film: Option<Arc<Film>>,
}

impl PictureSource {
    pub fn settle(&self, contents: &Contents) -> Result<Loaded, FileError> {
        let mut picture = self.corrected(&self.path, &contents.stored)?;
        self.mix(&mut picture, &contents.lights);
        let depth = self.settled_depth(contents, &mut picture).map_err(|cause| FileError::new(&self.path, cause))?;
        for clip in contents.reel.iter().flat_map(|reel| reel.clips()) {
            if let Some((frames, cause)) = clip.frames().zip(clip.damage()) {
                picture.add_finding(Notice::CutShort { frames, cause: cause.to_owned() });
            }
        }
        let is_looked_into = self.is_looked_into || picture.projection.is_panorama();
        if !is_looked_into {
            picture.doubt_of_drawn_glare().into_iter().for_each(|doubt| picture.add_finding(doubt));
        }
        let pair = contents.pair.as_ref().map(|[left, right]| self.settled_pair([left, right], picture.scale_cd_m2));
        let still = Loaded { picture: picture.into(), pair: pair.transpose()?, depth, is_looked_into, film: None };
        let film = contents.reel.clone().map(|reel| Film { source: self.clone(), reel, first: still.clone() }.into());
        Ok(Loaded { film, ..still })
    }

    fn settled_pair(&self, [left, right]: [&Stored; 2], scale_cd_m2: f32) -> Result<Arc<[Picture; 2]>, FileError> {
        let right_path = self.right.as_ref().unwrap_or(&self.path);
        let left = self.corrected(&self.path, left)?;
        let right = self.corrected(right_path, right)?;
        check_pair(&left, &right).map_err(|cause| FileError::new(right_path, cause))?;
        Ok([left, right].map(|eye| in_unit_of(eye, scale_cd_m2)).into())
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
    if !are_alike(left.projection, right.projection) {
        return Err("the right eye's picture has another projection than the left eye's".to_owned());
    }
    Ok(())
}

/// Whether two projections give the same directions, but for rounding.
pub fn are_alike(a: Projection, b: Projection) -> bool {
    a.kind() == b.kind() && a.edges().abs_diff_eq(b.edges(), EDGE_TOLERANCE)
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

    pub fn film(&self) -> Option<&Arc<Film>> {
        self.film.as_ref()
    }

    /// As a later frame of the film that starts with `first`, and in its unit.
    pub(super) fn following(self, first: &Self) -> Result<Self, String> {
        let [own, wanted] = [&self, first].map(|frame| frame.picture.size).map(|[x, y]| format!("{x}×{y}"));
        if own != wanted {
            return Err(format!("is {own}, and the first one {wanted}"));
        }
        if !are_alike(self.picture.projection, first.picture.projection) {
            return Err("has another projection than the first one".to_owned());
        }
        if (self.depth.is_some(), self.pair.is_some()) != (first.depth.is_some(), first.pair.is_some()) {
            return Err("differs from the first one in having depth or two eyes".to_owned());
        }
        let scaled = |picture: Picture| in_unit_of(picture, first.picture.scale_cd_m2);
        let pair = self.pair.map(|pair| Arc::unwrap_or_clone(pair).map(scaled).into());
        Ok(Self { picture: scaled(Arc::unwrap_or_clone(self.picture)).into(), pair, ..self })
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
