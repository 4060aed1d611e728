//! A picture's pixels, as its files have them.

use std::path::Path;
use std::sync::Arc;

use entoptic_pictures::depth::{Distances, Location};
use entoptic_pictures::{FileError, StereoLayout, StoredPicture, Unfolding};

use super::frame_source::{FrameSource, RawFrame};
use super::groups::Lights;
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
    /// How the file was split into two eyes.
    layout: StereoLayout,
    /// The file's width over its height, before that.
    file_aspect: f32,
    pub(super) depth: Option<Distances>,
    pub(super) lights: Arc<Lights>,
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
        let has_two_eyes =
            source.right.is_some() || first.stored.stereo_layers().is_some() || first.layout != StereoLayout::Mono;
        if !source.groups.is_empty() && (sources.picture.moves() || has_two_eyes) {
            return Err(FileError::new(&source.path, "only a still picture for one eye can have light groups"));
        }
        let lights = source.read_lights(&first.stored)?.into();
        Ok(Self { lights, sources: sources.picture.moves().then_some(sources), ..first })
    }

    pub fn depth(&self) -> Option<&Distances> {
        self.depth.as_ref()
    }

    pub fn layout(&self) -> StereoLayout {
        self.layout
    }

    pub(super) fn has_shape_of(&self, other: &Self) -> bool {
        const TOLERANCE: f32 = 0.01;
        (self.file_aspect / other.file_aspect).ln().abs() <= TOLERANCE
    }

    /// About how much memory its pixels take.
    pub fn bytes(&self) -> usize {
        let pixels = |[width, height]: [u32; 2]| width as usize * height as usize;
        let pictures = 1 + usize::from(self.pair.is_some()) + self.lights.picture_count();
        let floats =
            3 * pictures * pixels(self.stored.size()) + self.depth.as_ref().map_or(0, |depth| pixels(depth.size));
        floats * size_of::<f32>()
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
        if source.right.is_some() && source.lens.stereo.is_some_and(|layout| layout != StereoLayout::Mono) {
            let cause =
                "it cannot both hold two eyes side by side or one above the other, and have a file for the right eye";
            return Err(FileError::new(&source.path, cause));
        }
        Ok(Self { picture, right, depth, eyes })
    }

    pub fn all(&self) -> impl Iterator<Item = &FrameSource> {
        [&self.picture].into_iter().chain(&self.right).chain(&self.depth)
    }

    pub fn frame(&mut self, source: &PictureSource, index: u32) -> Result<PictureData, FileError> {
        let raw_frame = self.picture.raw_frame(index)?;
        let path = if let RawFrame::File(path) = &raw_frame { path } else { &source.path };
        let whole = stored_of(&raw_frame, source)?;
        let layout = layout_of(source, &whole);
        let own_pair = self.own_eyes(path, &whole, layout)?;
        let stored =
            own_pair.as_ref().filter(|_| layout != StereoLayout::Mono).map_or(&whole, |[left, _]| left).clone();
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
        if whole.unfolding() != Unfolding::Never && origin != Location::Nowhere {
            return Err(FileError::new(path, "the depth of a cube's faces is not read; render a spherical panorama"));
        }
        let depth = Distances::read(path, whole.size(), &origin)?;
        let depth =
            depth.map(|depth| depth.of_left_eye(layout)).transpose().map_err(|cause| FileError::new(path, cause))?;
        Ok(PictureData {
            stored,
            pair,
            layout,
            file_aspect: whole.aspect(),
            depth,
            lights: Arc::default(),
            sources: None,
        })
    }

    /// The two eyes' pictures, if the picture's own file has both: as its halves, or as layers.
    fn own_eyes(
        &self,
        path: &Path,
        whole: &Arc<StoredPicture>,
        layout: StereoLayout,
    ) -> Result<Option<Pair>, FileError> {
        match whole.eyes(layout).map_err(|cause| FileError::new(path, cause))? {
            Some(halves) => Ok(Some(halves.map(Arc::new))),
            None if self.eyes == Eyes::Two && self.right.is_none() => stereo_layers(path, whole),
            None => Ok(None),
        }
    }
}

/// A panorama is twice as wide as it is high, so a square one that has no right eye elsewhere holds two.
fn layout_of(source: &PictureSource, whole: &StoredPicture) -> StereoLayout {
    let [width, height] = whole.size();
    let is_square = width == height && height.is_multiple_of(2);
    let has_right_eye = source.right.is_some() || whole.stereo_layers().is_some();
    let holds_two = is_square && !has_right_eye && source.lens.is_panorama(whole.stated_projection());
    source.lens.stereo.unwrap_or(if holds_two { StereoLayout::TopBottom } else { StereoLayout::Mono })
}

type Pair = [Arc<StoredPicture>; 2];

fn stored_of(raw_frame: &RawFrame, source: &PictureSource) -> Result<Arc<StoredPicture>, FileError> {
    match (raw_frame, &source.layer) {
        (RawFrame::File(path), layer) => {
            let unfolding = Unfolding::for_lens(source.lens.projection, source.lens.width_deg);
            StoredPicture::read(path, layer.as_deref(), unfolding).map(Arc::new)
        }
        (RawFrame::Decoded(codes), None) => Ok(codes.stored().into()),
        (RawFrame::Decoded(_), Some(layer)) => {
            Err(FileError::new(&source.path, format!("it has no layer `{layer}`; only EXR files have layers")))
        }
    }
}

fn stereo_layers(path: &Path, stored: &Arc<StoredPicture>) -> Result<Option<Pair>, FileError> {
    let layer = |name: &String| match stored.layer() {
        Some(read) if read == name => Ok(stored.clone()),
        _ => StoredPicture::read(path, Some(name), stored.unfolding()).map(Arc::new),
    };
    stored.stereo_layers().map(|[left, right]| Ok([layer(left)?, layer(right)?])).transpose()
}
