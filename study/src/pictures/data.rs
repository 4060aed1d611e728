//! A picture's pixels, as its files have them.

use std::path::Path;
use std::sync::Arc;

use entoptic_pictures::depth::{Distances, Location};
use entoptic_pictures::{FileError, StoredPicture};

use super::frame_source::{FrameSource, RawFrame};
use super::groups::Light;
use super::{OpenVideo, PictureSource};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eyes {
    One,
    Two,
}

/// What the files of a [`PictureSource`] hold.
#[derive(Debug)]
pub struct PictureData {
    pub(super) stored: Arc<StoredPicture>,
    /// The left and the right eye's, if they differ.
    pub(super) pair: Option<Pair>,
    pub(super) depth: Option<Distances>,
    /// One for each of the source's light groups.
    pub(super) lights: Vec<Light>,
    /// If this is the first of several frames.
    pub(super) sources: Option<FrameSources>,
}

/// The clips that a source names, which are read in step.
#[derive(Clone, Debug)]
pub(super) struct FrameSources {
    pub picture: FrameSource,
    right: Option<FrameSource>,
    depth: Option<FrameSource>,
    eyes: Eyes,
}

impl PictureData {
    pub fn read(source: &PictureSource, eyes: Eyes, open_video: OpenVideo) -> Result<Self, FileError> {
        let sources = FrameSources::open(source, eyes, open_video)?;
        let first = sources.clone().frame(source, 0)?;
        let has_two_eyes = source.right.is_some() || first.stored.stereo_layers().is_some();
        if !source.groups.is_empty() && (sources.picture.moves() || has_two_eyes) {
            return Err(FileError::new(&source.path, "only a still picture for one eye can have light groups"));
        }
        let lights = source.read_groups(&first.stored)?;
        Ok(Self { lights, sources: sources.picture.moves().then_some(sources), ..first })
    }

    pub fn depth(&self) -> Option<&Distances> {
        self.depth.as_ref()
    }

    pub fn stored(&self) -> &StoredPicture {
        &self.stored
    }
}

fn length_in_words(frames_source: &FrameSource) -> String {
    match (frames_source.frames(), frames_source.frames_per_s()) {
        (None, _) => "is a camera".to_owned(),
        _ if !frames_source.moves() => "is a still".to_owned(),
        (Some(frames), None) => format!("has {frames} frames"),
        (Some(frames), Some(rate)) => format!("has {frames} frames at {rate:.2} a second"),
    }
}

impl FrameSources {
    fn open(source: &PictureSource, eyes: Eyes, open_video: OpenVideo) -> Result<Self, FileError> {
        let open = |path: &Path| FrameSource::open(path, open_video);
        let picture = open(&source.path)?;
        let right = source.right.as_deref().filter(|_| eyes == Eyes::Two).map(open).transpose()?;
        let depth = source.depth_file().map(open).transpose()?;
        // One depth serves all frames of a camera that stands still.
        for other in right.iter().chain(depth.iter().filter(|depth| depth.moves())) {
            let [own, wanted] = [other, &picture].map(length_in_words);
            if own != wanted {
                return Err(FileError::new(&other.path, format!("it {own}, and {} {wanted}", source.name())));
            }
        }
        if source.is_side_by_side && (picture.video().is_none() || source.right.is_some()) {
            return Err(FileError::new(&source.path, "only one video or one camera is read as two eyes side by side"));
        }
        Ok(Self { picture, right, depth, eyes })
    }

    pub fn all(&self) -> impl Iterator<Item = &FrameSource> {
        [&self.picture].into_iter().chain(&self.right).chain(&self.depth)
    }

    pub fn frame(&mut self, source: &PictureSource, index: u32) -> Result<PictureData, FileError> {
        let raw_frame = self.picture.raw_frame(index)?;
        let path = if let RawFrame::File(path) = &raw_frame { path } else { &source.path };
        let (stored, own_pair) = self.own_eyes(source, &raw_frame)?;
        let right =
            self.right.as_mut().map(|frames_source| stored_of(&frames_source.raw_frame(index)?, source)).transpose()?;
        let pair = right.map(|right| [stored.clone(), right]).or(own_pair).filter(|_| self.eyes == Eyes::Two);

        let origin = match self.depth.as_mut().map(|frames_source| frames_source.raw_frame(index)).transpose()? {
            Some(RawFrame::File(path)) => Location::File(path),
            Some(RawFrame::Decoded(_)) => return Err(FileError::new(path, "its depth cannot come from a video")),
            None => {
                let found = || stored.own_depth_layer().cloned().map_or(Location::Nowhere, Location::Layer);
                source.depth.origin.clone().unwrap_or_else(found)
            }
        };
        let depth = Distances::read(path, stored.size(), &origin)?;
        Ok(PictureData { stored, pair, depth, lights: Vec::new(), sources: None })
    }

    /// The picture, and the two eyes' if its own file has both.
    fn own_eyes(
        &self,
        source: &PictureSource,
        raw_frame: &RawFrame,
    ) -> Result<(Arc<StoredPicture>, Option<Pair>), FileError> {
        match raw_frame {
            RawFrame::Decoded(codes) if source.is_side_by_side => {
                let pair = codes.halves().map_err(|cause| FileError::new(&source.path, cause))?.map(Arc::new);
                Ok((pair[0].clone(), Some(pair)))
            }
            RawFrame::File(path) if self.eyes == Eyes::Two && self.right.is_none() => {
                let stored = stored_of(raw_frame, source)?;
                let pair = stereo_layers(path, &stored)?;
                Ok((stored, pair))
            }
            _ => Ok((stored_of(raw_frame, source)?, None)),
        }
    }
}

type Pair = [Arc<StoredPicture>; 2];

fn stored_of(raw_frame: &RawFrame, source: &PictureSource) -> Result<Arc<StoredPicture>, FileError> {
    match (raw_frame, &source.layer) {
        (RawFrame::File(path), layer) => StoredPicture::read(path, layer.as_deref()).map(Arc::new),
        (RawFrame::Decoded(codes), None) => Ok(codes.whole().into()),
        (RawFrame::Decoded(_), Some(layer)) => {
            Err(FileError::new(&source.path, format!("it has no layer `{layer}`; only EXR files have layers")))
        }
    }
}

fn stereo_layers(path: &Path, stored: &Arc<StoredPicture>) -> Result<Option<Pair>, FileError> {
    let layer = |name: &String| match stored.layer() {
        Some(read) if read == name => Ok(stored.clone()),
        _ => StoredPicture::read(path, Some(name)).map(Arc::new),
    };
    stored.stereo_layers().map(|[left, right]| Ok([layer(left)?, layer(right)?])).transpose()
}
