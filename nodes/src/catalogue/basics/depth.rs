//! The picture's depth, in dioptres along each ray. The sky has none.
//!
//! It is never averaged, since the mean of a near and a far surface lies on neither.

use crate::catalogue::prelude::*;
use crate::plan::{Depth, DepthCoding};

/// Nothing is taken to be nearer than 5 cm.
const MOST_DIOPTRES: f32 = 20.0;
/// A neighbour that is nearer by this factor belongs to another surface.
const EDGE_RATIO: f32 = 1.1;

/// What each pixel of the view shows. Without depth, everything is far away.
pub(super) fn in_view(plan: &mut Plan) -> Value {
    let size = plan.scene.view.size;
    match plan.scene.depth {
        None => {
            let far = plan.number(0.0);
            plan.enlarged(far, size)
        }
        Some(depth) if plan.scene.looks_around => {
            let all_four = super::parallax::hits(plan, depth);
            plan.per_pixel(shaders::LAST_CHANNEL, size, 1).reads(reads![all_four: Here]).twin(last_channel)
        }
        Some(depth) => resampled(plan, depth, size, false),
    }
}

/// Each near thing a cell wider all round, so that it takes the soft edge of its colour along when it moves.
pub(super) fn widened(plan: &mut Plan, depth: Depth, size: UVec2) -> Value {
    resampled(plan, depth, size, true)
}

pub(super) fn resampled(plan: &mut Plan, described: Depth, size: UVec2, is_widened: bool) -> Value {
    let DepthCoding { gain, offset, is_along_axis } = described.coding;
    let around = plan.scene.source.projections;
    let depth = plan.source_depth(described);
    let edges = plan.edges(around);
    plan.per_pixel(shaders::DIOPTRES, size, 1)
        .reads(reads![depth: Anywhere, edges: Here])
        .constants(constants![MOST_DIOPTRES, EDGE_RATIO])
        .params(Params { gain, offset, is_along_axis, is_widened, around })
        .twin(dioptres)
}

params! {
    struct Params {
        gain: f32,
        offset: f32,
        is_along_axis: bool,
        is_widened: bool,
        around: [Projection; 2],
    }
}

fn dioptres(params: Params, [depth, _edges]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let size = output.size;
    let around = params.around[output.eye];
    let decoded = |at: UVec2| (params.gain * depth.scalar(at) + params.offset).clamp(0.0, MOST_DIOPTRES);
    let nearest_around = |p: UVec2| {
        let first = p.saturating_sub(UVec2::ONE) * depth.size / size;
        let end = (((p + 2) * depth.size + size - 1) / size).min(depth.size);
        places(first, end).map(decoded).fold(0.0, f32::max)
    };
    output.fill(|p| {
        let mut dioptres = decoded((2 * p + 1) * depth.size / (2 * size));
        if params.is_widened {
            let nearest = nearest_around(p);
            dioptres = if nearest > EDGE_RATIO * dioptres { nearest } else { dioptres };
        }
        if params.is_along_axis {
            dioptres *= around.direction(point_of(p, size)).z.max(0.0);
        }
        dioptres
    });
}

fn last_channel([all_four]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| all_four.at::<Vec4>(p).w);
}
