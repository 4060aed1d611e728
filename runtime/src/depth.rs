//! A picture's depth: in memory, or in a host's texture.

use std::sync::Arc;

use entoptic_nodes::plan::{self, DepthCoding};

use crate::eye::Role;
use crate::{Error, Layer};

/// How near each point of a picture is. It has the picture's projection, at any size. Cloning it copies no values.
#[derive(Clone, Debug)]
pub struct DepthMap {
    pub(crate) size: [u32; 2],
    pub(crate) dioptres: Arc<Vec<f32>>,
    nearest_dioptres: f32,
}

impl DepthMap {
    /// `dioptres` are 1 over the distance in metres along each pixel's ray, in rows from the top. The sky has 0.
    pub fn new(size: [u32; 2], dioptres: impl Into<Arc<Vec<f32>>>) -> Result<Self, Error> {
        let dioptres: Arc<Vec<f32>> = dioptres.into();
        let [width, height] = size;
        if dioptres.is_empty()
            || dioptres.len() != width as usize * height as usize
            || width.max(height) > crate::Source::MAX_SIDE
        {
            return Err(Error::Input(format!(
                "{} floats are not the depth of {width}×{height} pixels",
                dioptres.len()
            )));
        }
        let nearest_dioptres = dioptres.iter().copied().fold(0.0, f32::max).min(Depth::USUAL_NEAREST_M.recip());
        Ok(Self { size, dioptres, nearest_dioptres })
    }

    /// For [`Depth::nearest_m`].
    pub fn nearest_m(&self) -> f32 {
        self.nearest_dioptres.recip()
    }

    pub(crate) fn described(&self) -> plan::Depth {
        plan::Depth { size: self.size.into(), coding: DepthCoding::DIOPTRES, nearest_dioptres: self.nearest_dioptres }
    }
}

/// A texture of an eye's depth, with `TEXTURE_BINDING`. It has the projection of the eye's source, at any size.
#[derive(Clone, Copy, Debug)]
pub struct Depth<'a> {
    pub(crate) layer: Layer<'a>,
    coding: DepthCoding,
    /// When the eye moves in a panorama, nothing nearer than this is looked for. A greater distance is quicker.
    pub nearest_m: f32,
}

impl<'a> Depth<'a> {
    /// What [`Depth::nearest_m`] starts as.
    pub const USUAL_NEAREST_M: f32 = plan::Depth::USUAL_NEAREST_M;

    /// 1 over the distance in metres along each pixel's ray, in the first channel.
    pub fn dioptres(layer: impl Into<Layer<'a>>) -> Self {
        Self { layer: layer.into(), coding: DepthCoding::DIOPTRES, nearest_m: Self::USUAL_NEAREST_M }
    }

    /// A perspective's depth buffer, whose values 0 and 1 stand for these distances along its axis. Either may be infinite.
    pub fn buffer(layer: impl Into<Layer<'a>>, zero_m: f32, one_m: f32) -> Self {
        Self { coding: DepthCoding::of_buffer(zero_m, one_m), ..Self::dioptres(layer) }
    }

    pub(crate) fn described(&self) -> plan::Depth {
        plan::Depth { size: self.layer.size(), coding: self.coding, nearest_dioptres: self.nearest_m.recip() }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if !(self.coding.is_finite() && self.nearest_m > 0.0) {
            return Err(Error::Input("the depth's distances have to be above zero".to_owned()));
        }
        self.layer.check(Role::Depth)
    }
}
