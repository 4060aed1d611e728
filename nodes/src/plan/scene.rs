//! What a graph is lowered for.

use glam::UVec2;

use crate::Projection;

/// A picture's size and each eye's projection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    pub size: UVec2,
    pub projections: [Projection; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scene {
    pub eyes: u32,
    pub source: Frustum,
    /// What the eyes see: the source itself, the source resized, or a look into it.
    pub view: Frustum,
    /// Whether the view turns inside the source.
    pub looks_around: bool,
    pub depth: Option<Depth>,
    /// Whether the eyes may be elsewhere than where the source was taken. It needs both of the above.
    pub moves: bool,
}

/// The source's depth. It has the source's projection, and a size of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Depth {
    pub size: UVec2,
    pub coding: DepthCoding,
    /// Nothing nearer than this is looked for when the eyes move.
    pub nearest_dioptres: f32,
}

impl Depth {
    pub const USUAL_NEAREST_M: f32 = 0.25;
}

/// How a value x gives dioptres: `gain·x + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthCoding {
    pub gain: f32,
    pub offset: f32,
    /// If not, it is along each pixel's own ray.
    pub is_along_axis: bool,
}

impl DepthCoding {
    pub const DIOPTRES: Self = Self { gain: 1.0, offset: 0.0, is_along_axis: false };

    /// A perspective's depth buffer, whose values 0 and 1 stand for these distances.
    pub fn of_buffer(zero_m: f32, one_m: f32) -> Self {
        let offset = zero_m.recip();
        Self { gain: one_m.recip() - offset, offset, is_along_axis: true }
    }

    pub fn is_finite(self) -> bool {
        self.gain.is_finite() && self.offset.is_finite()
    }
}
