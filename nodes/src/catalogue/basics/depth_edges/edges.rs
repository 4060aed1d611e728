//! Whether an edge lies between an element and the next one, across or down.

use entoptic_science::fast;

use super::planes::{FIT_STRIDES, Rays};
use crate::catalogue::prelude::*;

/// The least jump and the least crease, as DeVAS has them.
const JUMP_M: f32 = 0.02;
const CREASE_RAD: f32 = 20f32.to_radians();
/// Beside an edge, the depth is this many times nearer to the plane on its own side than to the other one.
const CLEARLY_NEARER: f32 = 3.0;
/// A crease may lie this far from the middle of the two elements. With half an element, noise would leave gaps in its line.
const MEETING_ELEMENTS: f32 = 0.8;
/// A curved surface bends five times as much between the two planes as over the next stride, and more towards its outline.
const BEND_RATIO: f32 = 10.0;

pub(super) fn between(plan: &mut Plan, dioptres: Value, planes: Value) -> Value {
    let around = plan.scene.source.projections;
    let edges = plan.edges(around);
    plan.per_pixel(shaders::DEPTH_EDGES, dioptres.size, 1)
        .reads(reads![dioptres: Anywhere, planes: Anywhere, edges: Here])
        .constants(constants![FIT_STRIDES, JUMP_M, CREASE_RAD, CLEARLY_NEARER])
        .constants(constants![MEETING_ELEMENTS, BEND_RATIO])
        .params(Params { around })
        .twin(depth_edges)
}

params! {
    struct Params {
        around: [Projection; 2],
    }
}

fn depth_edges(params: Params, [dioptres, planes, _edges]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let rays = Rays::new(params.around[output.eye], output.size);
    output.fill(|p| {
        let p = p.as_ivec2();
        let strides = rays.strides(p);
        let has_edge_along = |axis: IVec2| {
            let reach = (FIT_STRIDES + axis * (FIT_STRIDES + 2)) * strides;
            rays.has_room(p, reach) && has_edge(dioptres, planes, &rays, p, axis, axis * strides)
        };
        f32::from(IVec2::AXES.into_iter().any(has_edge_along))
    });
}

/// It is 0 beside the sky, which has no plane.
#[inline(always)]
fn angle_rad(a: Vec3, b: Vec3) -> f32 {
    fast::atan2(a.cross(b).length(), a.dot(b)) * f32::from(a != Vec3::ZERO && b != Vec3::ZERO)
}

/// Between `p` and `p + axis`. `stride` runs along that axis.
fn has_edge(dioptres: Grid<'_>, planes: Grid<'_>, rays: &Rays, p: IVec2, axis: IVec2, stride: IVec2) -> bool {
    let plane_at = |strides: i32| planes.rgb((p + strides * stride).as_uvec2());
    let before = plane_at(-FIT_STRIDES);
    let after = plane_at(1 + FIT_STRIDES);

    let own = rays.direction(p);
    let next = rays.direction(p + axis);
    let middle = own.midpoint(next);
    let [of_before, of_after] = [before, after].map(|plane| plane.dot(middle));
    // A jump that is smaller than an element's own patch of the surface cannot be told from a renderer's jitter.
    let least_jump_rad = (JUMP_M * of_before.max(of_after)).max(own.distance(rays.direction(p + stride)));
    let is_jump = (of_before - of_after).abs() > least_jump_rad * before.length().max(after.length());

    let bend_rad = || angle_rad(before, plane_at(-FIT_STRIDES - 1)).min(angle_rad(after, plane_at(2 + FIT_STRIDES)));
    let spare_rad = angle_rad(before, after) - CREASE_RAD;
    let is_crease = spare_rad > 0.0 && spare_rad > BEND_RATIO * bend_rad();
    if !is_jump && !is_crease {
        return false;
    }

    // How far the depth at an element misses the plane before the edge, and the one after it.
    let misses = |at: IVec2| {
        let direction = rays.direction(at);
        (vec2(before.dot(direction), after.dot(direction)) - dioptres.scalar(at.as_uvec2())).abs()
    };
    let [earlier, first, second, later] = [p - stride, p, p + axis, p + axis + stride].map(misses);
    let planes_meet_here = (of_before - of_after).abs() < MEETING_ELEMENTS * (before - after).dot(next - own).abs();
    let passes_here = planes_meet_here || first.x <= first.y && second.y < second.x;
    passes_here && CLEARLY_NEARER * earlier.x < earlier.y && CLEARLY_NEARER * later.y < later.x
}
