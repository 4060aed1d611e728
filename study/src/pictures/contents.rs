//! A picture's pixels, as its files have them.

use std::path::Path;
use std::sync::Arc;

use entoptic_pictures::depth::{Distances, Origin};
use entoptic_pictures::{FileError, Stored};

use super::PictureSource;
use super::groups::Light;
use crate::clip::{Clip, Shot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eyes {
    One,
    Two,
}

/// What the files of a [`PictureSource`] hold.
#[derive(Debug)]
pub struct Contents {
    pub(super) stored: Arc<Stored>,
    /// The left and the right eye's, if they differ.
    pub(super) pair: Option<Pair>,
    pub(super) depth: Option<Distances>,
    /// One for each of the source's light groups.
    pub(super) lights: Vec<Light>,
    /// If this is the first of several frames.
    pub(super) reel: Option<Reel>,
}

/// The clips that a source names, which are read in step.
#[derive(Clone, Debug)]
pub(super) struct Reel {
    pub picture: Clip,
    right: Option<Clip>,
    depth: Option<Clip>,
    eyes: Eyes,
}

impl Contents {
    pub fn read(source: &PictureSource, eyes: Eyes) -> Result<Self, FileError> {
        let reel = Reel::open(source, eyes)?;
        let first = reel.clone().frame(source, 0)?;
        let has_two_eyes = source.right.is_some() || first.stored.stereo_layers().is_some();
        if !source.groups.is_empty() && (reel.picture.moves() || has_two_eyes) {
            return Err(FileError::new(&source.path, "only a still picture for one eye can have light groups"));
        }
        let lights = source.read_groups(&first.stored)?;
        Ok(Self { lights, reel: reel.picture.moves().then_some(reel), ..first })
    }

    pub fn depth(&self) -> Option<&Distances> {
        self.depth.as_ref()
    }

    pub fn stored(&self) -> &Stored {
        &self.stored
    }
}

fn length_in_words(clip: &Clip) -> String {
    match (clip.frames(), clip.frames_per_s()) {
        (None, _) => "is a camera".to_owned(),
        _ if !clip.moves() => "is a still".to_owned(),
        (Some(frames), None) => format!("has {frames} frames"),
        (Some(frames), Some(rate)) => format!("has {frames} frames at {rate:.2} a second"),
    }
}

impl Reel {
    fn open(source: &PictureSource, eyes: Eyes) -> Result<Self, FileError> {
        let picture = Clip::open(&source.path)?;
        let right = source.right.as_deref().filter(|_| eyes == Eyes::Two).map(Clip::open).transpose()?;
        let depth = source.depth_file().map(Clip::open).transpose()?;
        // One depth serves all frames of a camera that stands still.
        for other in right.iter().chain(depth.iter().filter(|depth| depth.moves())) {
            let [own, wanted] = [other, &picture].map(length_in_words);
            if own != wanted {
                return Err(FileError::new(&other.path, format!("it {own}, and {} {wanted}", source.name())));
            }
        }
        if source.is_side_by_side && (!picture.is_filmed() || source.right.is_some()) {
            return Err(FileError::new(&source.path, "only one video or one camera is read as two eyes side by side"));
        }
        Ok(Self { picture, right, depth, eyes })
    }

    pub fn clips(&self) -> impl Iterator<Item = &Clip> {
        [&self.picture].into_iter().chain(&self.right).chain(&self.depth)
    }

    pub fn frame(&mut self, source: &PictureSource, index: u32) -> Result<Contents, FileError> {
        let shot = self.picture.shot(index)?;
        let path = if let Shot::File(path) = &shot { path } else { &source.path };
        let (stored, own_pair) = self.own_eyes(source, &shot)?;
        let right = self.right.as_mut().map(|clip| stored_of(&clip.shot(index)?, source)).transpose()?;
        let pair = right.map(|right| [stored.clone(), right]).or(own_pair).filter(|_| self.eyes == Eyes::Two);

        let origin = match self.depth.as_mut().map(|clip| clip.shot(index)).transpose()? {
            Some(Shot::File(path)) => Origin::File(path),
            Some(Shot::Decoded(_)) => return Err(FileError::new(path, "its depth cannot come from a video")),
            None => {
                let found = || stored.own_depth_layer().cloned().map_or(Origin::Nowhere, Origin::Layer);
                source.depth.origin.clone().unwrap_or_else(found)
            }
        };
        let depth = Distances::read(path, stored.size(), &origin)?;
        Ok(Contents { stored, pair, depth, lights: Vec::new(), reel: None })
    }

    /// The picture, and the two eyes' if its own file has both.
    fn own_eyes(&self, source: &PictureSource, shot: &Shot) -> Result<(Arc<Stored>, Option<Pair>), FileError> {
        match shot {
            Shot::Decoded(codes) if source.is_side_by_side => {
                let pair = codes.halves().map_err(|cause| FileError::new(&source.path, cause))?.map(Arc::new);
                Ok((pair[0].clone(), Some(pair)))
            }
            Shot::File(path) if self.eyes == Eyes::Two && self.right.is_none() => {
                let stored = stored_of(shot, source)?;
                let pair = stereo_layers(path, &stored)?;
                Ok((stored, pair))
            }
            _ => Ok((stored_of(shot, source)?, None)),
        }
    }
}

type Pair = [Arc<Stored>; 2];

fn stored_of(shot: &Shot, source: &PictureSource) -> Result<Arc<Stored>, FileError> {
    match (shot, &source.layer) {
        (Shot::File(path), layer) => Stored::read(path, layer.as_deref()).map(Arc::new),
        (Shot::Decoded(codes), None) => Ok(codes.whole().into()),
        (Shot::Decoded(_), Some(layer)) => {
            Err(FileError::new(&source.path, format!("it has no layer `{layer}`; only EXR files have layers")))
        }
    }
}

fn stereo_layers(path: &Path, stored: &Arc<Stored>) -> Result<Option<Pair>, FileError> {
    let layer = |name: &String| match stored.layer() {
        Some(read) if read == name => Ok(stored.clone()),
        _ => Stored::read(path, Some(name)).map(Arc::new),
    };
    stored.stereo_layers().map(|[left, right]| Ok([layer(left)?, layer(right)?])).transpose()
}
