//! Convolves an RGB picture in three passes, each in a file here. [`crate::fft`] draws their layout.

mod columns;
mod result;
mod rows;

use glam::{IVec2, UVec2, Vec2, Vec4};

use super::Tiling;
use crate::plan::{Constant, Param, Plan, Stage, Value};
use crate::tuning::Tuning;

/// What a convolution covers.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The picture's size.
    pub picture: UVec2,
    /// The part of it that is convolved, which follows the gaze if it is smaller.
    pub region: UVec2,
    /// The kernel's radius in pixels.
    pub radius: UVec2,
    /// Whether the picture's left and right edges meet.
    pub wraps: bool,
}

/// The top left pixel of a region that is centred on the gaze as far as the picture allows.
/// `tiles.wgsl` has the twin, and says why it counts in half pixels.
pub fn corner_of(region: UVec2, picture: UVec2, gaze: Vec2) -> UVec2 {
    let gaze_in_halves = (gaze * (2 * picture).as_vec2()).as_ivec2();
    let centred = (gaze_in_halves - region.as_ivec2()) / 2;
    centred.clamp(IVec2::ZERO, (picture - region).as_ivec2()).as_uvec2()
}

/// Builds the stages of one convolution.
#[derive(Clone, Copy)]
pub struct Convolver {
    pub reach: Reach,
    pub tiling: Tiling,
}

impl Convolver {
    /// The spectrum of a kernel whose centre is at `radius`, scaled for the round trip.
    pub fn spectrum(&self, plan: &mut Plan, taps: Value) -> Value {
        let of_kernel = Self {
            reach: Reach { picture: taps.size, region: taps.size, radius: UVec2::ZERO, wraps: false },
            tiling: Tiling::whole(taps.size, self.tiling.length).with_channels(taps.channels),
        };
        let no_gaze = plan.list(&[Vec4::ZERO]);
        let rows = rows::forward(plan, of_kernel, taps, no_gaze);
        columns::forward(plan, of_kernel, rows)
    }

    /// The light that each pixel of the region gains. With `sums`, the kernel's summed-area
    /// table, a pixel also gets back what it would have scattered beyond the picture's edges.
    pub fn convolve(&self, plan: &mut Plan, light: Value, spectrum: Value, gaze: Value, sums: Option<Value>) -> Value {
        let rows = rows::forward(plan, *self, light, gaze);
        let columns = columns::there_and_back(plan, *self, rows, spectrum);
        result::back(plan, *self, columns, light, sums, gaze)
    }

    /// Where a tile's own pixels start in what comes back: the margin and the kernel's off-centre origin both move them.
    fn shift(&self) -> UVec2 {
        self.tiling.margin + self.reach.radius
    }
}

impl Param for Convolver {
    fn declare(self, _: &'static str, stage: &mut Stage) {
        let Self { reach, tiling } = self;
        reach.region.declare("region", stage);
        reach.radius.declare("radius", stage);
        u32::from(reach.wraps).declare("wraps", stage);
        tiling.length.x.declare("width", stage);
        stage.define(Constant::new(&["CHANNELS"], tiling.channels));
        stage.define(Constant::new(&["INTERLEAVED"], tiling.interleaved));
        stage.define(Constant::new(&["FETCHES_AHEAD"], Tuning::get().fft_fetches_ahead));
        tiling.tiles.declare("tiles", stage);
        tiling.stride.declare("stride", stage);
        tiling.margin.declare("margin", stage);
        tiling.span().declare("span", stage);
        tiling.row_pairs().declare("row_pairs", stage);
        tiling.columns().declare("columns", stage);
        self.shift().declare("shift", stage);
    }
}
