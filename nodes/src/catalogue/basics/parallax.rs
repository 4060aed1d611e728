//! What an eye sees from beside the place where the picture was taken (after Zhong, section 4.3.2).
//!
//! For an eye at e, the point q dioptres along its ray v lies in the picture's direction `u = v + q·e`, at q/|u| dioptres.
//! The ray is followed from near to far, until it goes behind the picture's surface.
//!
//! ```text
//!   eye ●──────────────────────×   a surface: the pixel takes its colour
//!        ╲      ┌──┐ post
//!   picture ●╲──┴──┘░░░░░░░░░░░│   hidden from the picture: the ray goes on, and may come out again
//! ```
//!
//! A ray that ends in what the picture could not see takes the background from beside the edge that it went behind.
//! Stretching the near side instead would make a lamp grow.

use glam::Quat;

use super::depth;
use crate::catalogue::prelude::*;
use crate::plan::{Depth, Scene, Shared};

/// The gap between two looks along a ray. A widened thing is at least three cells across.
const STEP_CELLS: f32 = 2.0;
const MOST_STEPS: f32 = 48.0;
const HALVINGS: u32 = 5;
/// A ray that is further behind a surface than this has passed its edge, and not met it.
const SURFACE_CELLS: f32 = 1.5;
/// A surface that the ray has passed over is looked for this far behind where it is expected.
const SLACK_CELLS: f32 = 0.25;
/// Bounds how much nearer than the picture an eye is taken to come to the nearest thing.
const LEAST_ROOM: f32 = 0.3;
/// Keeps a picture of nothing but sky from dividing by zero.
const LEAST_NEAREST_DIOPTRES: f32 = 0.01;

/// For each pixel of the view: what to add to its direction, and its dioptres.
pub(super) fn hits(plan: &mut Plan, depth: Depth) -> Value {
    plan.once(Shared::Parallax, |plan| stage(plan, depth))
}

/// The same for eyes that move, and else nothing.
pub(super) fn shifts(plan: &mut Plan) -> Value {
    match plan.scene.depth.filter(|_| plan.scene.moves) {
        Some(depth) => hits(plan, depth),
        None => plan.list(&[Vec4::ZERO]),
    }
}

fn stage(plan: &mut Plan, described: Depth) -> Value {
    let Scene { source, view, .. } = plan.scene;
    // A cell is no smaller than a pixel of the view, so that no pixel's ray misses a lamp that the pixel covers.
    let density_ratio =
        source.projections[0].pixels_per_degree(described.size) / view.projections[0].pixels_per_degree(view.size);
    let size = (described.size.as_vec2() / density_ratio.max(Vec2::ONE)).ceil().as_uvec2();
    let params = Params {
        view: view.projections,
        around: source.projections,
        cell_rad: source.projections[0].pixels_per_degree(size).min_element().recip().to_radians(),
        nearest_dioptres: described.nearest_dioptres.max(LEAST_NEAREST_DIOPTRES),
    };
    let depth = depth::widened(plan, described, size);
    let edges = plan.edges(view.projections);
    let around_edges = plan.edges(source.projections);
    let orientation = plan.feed(Feed::Orientation);
    let position = plan.feed(Feed::Position);
    let seen = super::look::part_in_view(plan.scene, depth.size);
    plan.per_pixel(shaders::PARALLAX, view.size, 4)
        .reads(reads![depth: seen, edges: Here, around_edges: Here, orientation: Here, position: Here])
        .constants(constants![STEP_CELLS, MOST_STEPS, HALVINGS, SURFACE_CELLS, SLACK_CELLS, LEAST_ROOM])
        .params(params)
        .twin(parallax)
}

params! {
    struct Params {
        view: [Projection; 2],
        around: [Projection; 2],
        cell_rad: f32,
        nearest_dioptres: f32,
    }
}

struct Ray<'a> {
    direction: Vec3,
    offset_m: Vec3,
    depth: Grid<'a>,
    around: Projection,
}

impl Ray<'_> {
    /// What the picture has in the direction of the point that lies `q` dioptres along it.
    #[inline]
    fn surface_at(&self, q: f32) -> f32 {
        let point = self.around.locate((self.direction + q * self.offset_m).normalize());
        self.depth.scalar((point * self.depth.size.as_vec2()).as_uvec2().min(self.depth.size - 1))
    }

    /// How far that point lies behind the surface, in dioptres. It is negative in front.
    #[inline]
    fn sunk(&self, q: f32) -> f32 {
        self.surface_at(q) - q / (self.direction + q * self.offset_m).length()
    }

    /// Narrows down where it goes behind a surface: x is still in front, and y is not.
    fn crossing_between(&self, mut bounds: Vec2) -> Vec2 {
        for _ in 0..HALVINGS {
            let middle = (bounds.x + bounds.y) / 2.0;
            bounds = if self.sunk(middle) >= 0.0 { bounds.with_y(middle) } else { bounds.with_x(middle) };
        }
        bounds
    }

    fn hit(&self, params: Params) -> Vec4 {
        let offset_m = self.offset_m;
        if offset_m == Vec3::ZERO {
            return Vec3::ZERO.extend(self.surface_at(0.0));
        }
        let cells_per_dioptre = self.direction.cross(offset_m).length() / params.cell_rad;
        let one_cell = cells_per_dioptre.max(params.nearest_dioptres.recip()).recip();
        let room = (1.0 - params.nearest_dioptres * offset_m.length()).max(LEAST_ROOM);
        let start = params.nearest_dioptres / room + one_cell;
        let steps = (start / (STEP_CELLS * one_cell)).ceil().clamp(1.0, MOST_STEPS);

        let mut filling = None;
        let mut was_behind = false;
        // Where the ray would be behind the surface that it is over, if that went on.
        let expected_from =
            |q: f32, sunk: f32| q + sunk * (self.direction + q * offset_m).length() - SLACK_CELLS * one_cell;
        let mut expected = expected_from(start, self.sunk(start)).min(start);
        for left in (1..=steps as u32).rev() {
            let ends = vec2(left as f32, left as f32 - 1.0) * (start / steps);
            let sunk = self.sunk(ends.y);
            let is_behind = sunk >= 0.0;
            // A whole step could pass through the rim of that surface, and out again.
            let meets_rim = !was_behind && expected > ends.y && self.sunk(expected) >= 0.0;
            if meets_rim || is_behind && !was_behind {
                let bounds = self.crossing_between(if meets_rim { ends.with_y(expected) } else { ends });
                let miss = self.sunk(bounds.y);
                if miss <= SURFACE_CELLS * one_cell {
                    let dioptres = bounds.y + miss;
                    return (dioptres.min(bounds.x) * offset_m).extend(dioptres);
                }
                let beside = bounds.x + one_cell;
                filling.get_or_insert_with(|| (beside * offset_m).extend(self.surface_at(beside)));
            }
            was_behind = is_behind;
            expected = expected_from(ends.y, sunk);
        }
        filling.unwrap_or_default()
    }
}

fn parallax(
    params: Params,
    [depth, _edges, _around_edges, orientation, position]: [Grid<'_>; 5],
    output: &mut Canvas<'_>,
) {
    let size = output.size;
    let turn = Quat::from_vec4(orientation.only());
    let position: Vec4 = position.only();
    let view = params.view[output.eye];
    let around = params.around[output.eye];
    output.fill(|p| {
        let direction = turn * view.direction(point_of(p, size));
        let offset_m = position.xyz() + position.w * vec3(direction.z, 0.0, -direction.x);
        Ray { direction, offset_m, depth, around }.hit(params)
    });
}
