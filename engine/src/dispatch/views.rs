//! What a host's images are like.

use entoptic_nodes::Projection;
use entoptic_nodes::plan::{Depth, DepthCoding, Frustum, Scene};
use glam::UVec2;

use crate::schedule::Options;
use crate::{Error, Goal, Host, Setting};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TargetFormat {
    Rgba8,
    Rgba16Float,
    Rgba32Float,
}

impl TargetFormat {
    pub const ALL: [Self; 3] = [Self::Rgba8, Self::Rgba16Float, Self::Rgba32Float];

    pub(super) fn in_wgsl(self) -> &'static str {
        match self {
            Self::Rgba8 => "rgba8unorm",
            Self::Rgba16Float => "rgba16float",
            Self::Rgba32Float => "rgba32float",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Views {
    pub eyes: u32,
    /// Of the source, the depth and the target.
    pub size: UVec2,
    pub projections: [Projection; 2],
    pub depth: Option<DepthCoding>,
    pub target_format: TargetFormat,
    pub encodes_srgb: bool,
}

impl Views {
    pub fn check_size(size: UVec2) -> Result<(), Error> {
        /// No desktop GPU has larger textures.
        const MAX_SIDE: u32 = 16384;
        if size.min_element() == 0 || size.max_element() > MAX_SIDE {
            return Err(Error::Input(format!("{}×{} is not from 1 to {MAX_SIDE} pixels a side", size.x, size.y)));
        }
        Ok(())
    }

    pub(super) fn setting(&self) -> Result<Setting<TargetFormat>, Error> {
        let Self { eyes, size, projections, depth, target_format, encodes_srgb } = *self;
        if !(1..=2).contains(&eyes) {
            return Err(Error::Input(format!("a frame has one or two eyes, not {eyes}")));
        }
        Self::check_size(size)?;
        if depth.is_some_and(|coding| !coding.is_finite()) {
            return Err(Error::Input("the depth's distances have to be above zero".to_owned()));
        }
        let view = Frustum { size, projections };
        let depth = depth.map(|coding| Depth { size, coding, nearest_dioptres: Depth::USUAL_NEAREST_M.recip() });
        Ok(Setting {
            scene: Scene { eyes, source: view, view, looks_around: false, depth, moves: false },
            goal: Goal::Targets(Host { eyes_share_texture: true, target_format, encodes_srgb }),
            options: Options::default(),
        })
    }

    /// Every way in which a host may run views of this size and these fields of view.
    pub fn all_of(size: UVec2, projections: [Projection; 2]) -> Vec<Self> {
        // A buffer's distances are numbers, so any will do.
        let depths = [None, Some(DepthCoding::DIOPTRES), Some(DepthCoding::of_buffer(f32::INFINITY, 1.0))];
        let mut all = Vec::new();
        for (eyes, projections) in [(1, [projections[0]; 2]), (2, projections)] {
            for depth in depths {
                for target_format in TargetFormat::ALL {
                    let with = |encodes_srgb| Self { eyes, size, projections, depth, target_format, encodes_srgb };
                    all.extend([false, true].map(with));
                }
            }
        }
        all
    }
}
