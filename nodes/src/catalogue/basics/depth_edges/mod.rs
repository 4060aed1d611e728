//! Finds the jumps and the creases in the picture's depth.
//!
//! On any plane, dioptres are linear in the direction v: `D = n·v`, where n is the plane's normal over its distance. So a
//! plane is fitted around each element, in any projection. An edge lies where the depth passes from the plane on one side
//! to that on the other, if the two meet at an angle or miss each other.
//!
//! ```text
//!   depth ──▶ planes ──▶ edges ──▶ in the view
//!
//!     A A A A A│B B B B B        the elements that the two planes are fitted to
//! ```
//!
//! The second difference of three neighbours was turned down. It is zero on a plane too, but a renderer's jitter and the
//! steps of half floats make it as large as a crease does. All of it works on the depth's own grid, since a view into a
//! panorama repeats some of its pixels, which would look like stairs.

mod edges;
pub(crate) mod planes;

use glam::Quat;

use super::{depth, parallax};
use crate::catalogue::prelude::*;
use crate::plan::{Depth, Scene};

node! {
    /// The edges of the scene's geometry, from the picture's depth: jumps of 2 cm or more, and creases of 20° or more.
    DepthEdges("depth_edges", "Edges in depth", Basics)
    inputs {}
    outputs {
        /// 1 on such an edge, and 0 beside it. Without depth there are none.
        edges: RealField,
    }
    parameters {}
}

/// On a finer grid, the steps of half floats would pass for creases.
const FINEST_ELEMENTS_PER_DEG: f32 = 8.0;

/// The grid in which edges are looked for.
fn grid_size(scene: Scene, depth: Depth) -> UVec2 {
    let pixels_per_deg = scene.source.projections[0].pixels_per_degree(depth.size);
    let stride = (pixels_per_deg / FINEST_ELEMENTS_PER_DEG).ceil().as_uvec2();
    (depth.size / stride.max(UVec2::ONE)).max(UVec2::ONE)
}

/// The angle to which an edge is placed, if the picture has depth.
pub(crate) fn element_deg(scene: Scene) -> Option<f32> {
    let elements_per_deg = scene.source.projections[0].pixels_per_degree(grid_size(scene, scene.depth?));
    Some(elements_per_deg.min_element().recip())
}

impl DepthEdges {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let scene = plan.scene;
        let (size, domain) = plan.view();
        let Some(described) = scene.depth else {
            let none = plan.number(0.0);
            return Ok([Signal::new(plan.enlarged(none, size), RealField, domain)]);
        };
        let dioptres = depth::resampled(plan, described, grid_size(scene, described), false);
        let planes = planes::fitted_to(plan, dioptres);
        let found = edges::between(plan, dioptres, planes);

        let edges = plan.edges(scene.view.projections);
        let around_edges = plan.edges(scene.source.projections);
        let orientation = plan.feed(Feed::Orientation);
        let shift = parallax::shifts(plan);
        let in_view = plan
            .per_pixel(shaders::DEPTH_EDGES_IN_VIEW, size, 1)
            .reads(reads![found: Anywhere, edges: Here, around_edges: Here, orientation: Here, shift: Here])
            .params(Params {
                view: scene.view.projections,
                around: scene.source.projections,
                looks_around: scene.looks_around,
            })
            .twin(depth_edges_in_view);
        Ok([Signal::new(in_view, RealField, domain)])
    }
}

params! {
    struct Params {
        view: [Projection; 2],
        around: [Projection; 2],
        looks_around: bool,
    }
}

fn depth_edges_in_view(
    params: Params,
    [found, _edges, _around_edges, orientation, shift]: [Grid<'_>; 5],
    output: &mut Canvas<'_>,
) {
    let size = output.size;
    let turn = Quat::from_vec4(orientation.only());
    let view = params.view[output.eye];
    let around = params.around[output.eye];
    output.fill(|p| {
        let mut point = point_of(p, size);
        if params.looks_around {
            point = around.locate((turn * view.direction(point) + shift.rgb(p)).normalize());
        }
        // An element holds the edge between itself and the next one.
        let position = point * found.size.as_vec2() - 0.5;
        if is_in_picture(point) { found.smooth(position) } else { 0.0 }
    });
}
