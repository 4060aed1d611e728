//! A picture in memory, as a graph takes it.

use std::sync::Arc;

use entoptic_nodes::plan::{Frustum, Scene};

use crate::{DepthMap, Error, Frame, Projection};

/// A picture in memory, and what of it the eyes see. Cloning it copies no pixels.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) size: [u32; 2],
    pub(crate) eyes: Vec<Arc<Vec<f32>>>,
    pub(crate) depth: Option<DepthMap>,
    projection: Projection,
    view: Frustum,
    looks_around: bool,
}

impl Source {
    /// The longest side of a picture or a view.
    pub const MAX_SIDE: u32 = 32768;

    /// `rgb` is linear Rec. 709, in rows from the top. [`Frame::scale_cd_m2`] gives its unit.
    pub fn new(size: [u32; 2], projection: Projection, rgb: impl Into<Arc<Vec<f32>>>) -> Result<Self, Error> {
        let view = Frustum { size: size.into(), projections: [projection; 2] };
        Self { size, eyes: Vec::new(), depth: None, projection, view, looks_around: false }
            .with_size(size)?
            .with_eye(0, rgb.into())
    }

    /// Makes it stereo. Both eyes may share one picture.
    pub fn with_right_eye(self, rgb: impl Into<Arc<Vec<f32>>>) -> Result<Self, Error> {
        self.with_eye(1, rgb.into())
    }

    /// Gives the graph its `dioptres`, and lets the eyes move by [`Frame::position`].
    pub fn with_depth(self, depth: DepthMap) -> Self {
        Self { depth: Some(depth), ..self }
    }

    fn with_eye(mut self, eye: usize, rgb: Arc<Vec<f32>>) -> Result<Self, Error> {
        let [width, height] = self.size;
        if rgb.len() != 3 * width as usize * height as usize {
            return Err(Error::Input(format!("{} floats are not {width}×{height} RGB pixels", rgb.len())));
        }
        self.eyes.truncate(eye);
        self.eyes.push(rgb);
        Ok(self)
    }

    /// Has the eyes see it at another size, with the same field of view.
    pub fn with_size(mut self, [width, height]: [u32; 2]) -> Result<Self, Error> {
        if width.min(height) == 0 || width.max(height) > Self::MAX_SIDE {
            return Err(Error::Input(format!(
                "{width}×{height} is outside the range of sizes, 1 to {} a side",
                Self::MAX_SIDE
            )));
        }
        self.view.size = [width, height].into();
        Ok(self)
    }

    /// Has the eyes look into a panorama, each with its own field of view, turned by [`Frame::orientation`].
    pub fn with_view(self, size: [u32; 2], projections: [Projection; 2]) -> Result<Self, Error> {
        if !self.projection.is_panorama()
            || projections[0].is_panorama()
            || projections[0].kind() != projections[1].kind()
        {
            return Err(Error::Input(
                "a view looks into a panorama, with one kind of projection for both eyes".to_owned(),
            ));
        }
        self.with_view_into_any(size, projections)
    }

    /// [`Source::with_view`] for a picture in any projection. What it does not show is black.
    #[doc(hidden)]
    pub fn with_view_into_any(mut self, size: [u32; 2], projections: [Projection; 2]) -> Result<Self, Error> {
        self.view.projections = projections;
        self.looks_around = true;
        self.with_size(size)
    }

    #[doc(hidden)]
    pub fn scene(&self) -> Scene {
        let source = Frustum { size: self.size.into(), projections: [self.projection; 2] };
        let depth = self.depth.as_ref().map(DepthMap::described);
        Scene {
            eyes: self.eyes.len() as u32,
            source,
            view: self.view,
            looks_around: self.looks_around,
            depth,
            moves: false,
        }
    }

    /// An eye that has moved looks into the picture, even with the picture's own field of view.
    pub(crate) fn scene_in(&self, frame: &Frame) -> Scene {
        let has_moved = frame.position != [[0.0; 3]; 2] || frame.sideways_m != [0.0; 2];
        let moves = self.depth.is_some() && has_moved;
        Scene { moves, looks_around: self.looks_around || moves, ..self.scene() }
    }

    pub(crate) fn has_pixels_of(&self, other: &Self) -> bool {
        let depth_of = |source: &Self| source.depth.as_ref().map(|depth| (depth.size, Arc::as_ptr(&depth.dioptres)));
        depth_of(self) == depth_of(other)
            && self.size == other.size
            && self.eyes.iter().map(Arc::as_ptr).eq(other.eyes.iter().map(Arc::as_ptr))
    }
}
