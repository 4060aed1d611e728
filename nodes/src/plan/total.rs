//! The sum of a picture over both eyes (Luidolt 2020).
//!
//! Every element counts: the picture is summed into 128² cells, halved down to 16², and then added up.

use entoptic_shaders as shaders;
use glam::UVec2;

use super::Access::{AllEyes, Here};
use super::{Canvas, Grid, Plan, Value};
use crate::helpers::maths::places;

/// The cells along a side of the pyramid's base and of its top, as in Luidolt's thesis.
const BASE_SIDE: u32 = 128;
const TOP_SIDE: u32 = 16;
const TOP: UVec2 = UVec2::splat(TOP_SIDE);
/// A workgroup sums one cell of the top, with a thread for each cell of the base beneath it.
const GROUP_SIDE: u32 = BASE_SIDE / TOP_SIDE;

impl Plan {
    pub(crate) fn total(&mut self, terms: Value) -> Value {
        let sums = self
            .per_pixel(shaders::PYRAMID, TOP, terms.channels)
            .reads(reads![terms: Here])
            .constants(constants![BASE_SIDE, GROUP_SIDE])
            .workgroups(TOP, GROUP_SIDE * GROUP_SIDE)
            .twin(pyramid);
        self.single(shaders::PYRAMID_TOP, terms.channels)
            .reads(reads![sums: AllEyes])
            .constants(constants![TOP_SIDE])
            .workgroups(UVec2::ONE, TOP_SIDE * TOP_SIDE)
            .twin(pyramid_top)
    }
}

/// A CPU has no use for the base, and sums each cell of the top at once.
fn pyramid([terms]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill_channels(|cell, channel| {
        let beneath = places(cell * terms.size / TOP, (cell + 1) * terms.size / TOP);
        beneath.map(|p| terms.element(p)[channel]).sum()
    });
}

fn pyramid_top([sums]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let cells = || sums.eyes().flat_map(|eye| eye.floats.chunks_exact(sums.channels));
    output.fill_channels(|_, channel| cells().map(|cell| cell[channel]).sum());
}
