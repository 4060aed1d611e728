//! `out(x) = near(x) + Σ_y k(θ)·(1 - near share)·ω(y)·(L(y) - L(x))`, to 90°, with k from CIE 135.
//!
//! The surround is surveyed in cells of about 2.5°, each with its light at its centroid, so a lamp
//! keeps its true direction. Their veil is summed on a coarse grid over the view and enlarged.
//! The near share is measured on the image plane, as the convolution measures it, and a lamp
//! outside the view has none.

use glam::Quat;

use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;
use crate::{Projection, ProjectionKind};
use entoptic_science::cie::{NEAR_DEG, Spread};

node! {
    /// The haze that every lamp throws over the whole view, out to 90°. It washes out dim things.
    Veil("veil", "Wide veil", Glare)
    inputs {
        /// The scene with its near glare, from a convolution with the CIE level.
        near: Signal = [SceneLight],
        /// The scene before any glare.
        light: Signal = [SceneLight],
        /// The picture's surround, so that lamps outside the view veil it too.
        surround: Option<Signal> = [SceneLight],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// The light that reaches the retina.
        retina: SceneLight,
    }
    parameters {}
}

const CELL_DEG: f32 = 2.5;
const GRID_DEG: f32 = 1.7;
/// The place on the image plane of a cell outside the view: too far off for any near share.
const OUTSIDE: f32 = 1e3;
/// Closer than this, a cell is too coarse to count as a point.
const CLOSEST_DEG: f32 = 1.5;
/// The twin sums this many places at a time, which the compiler turns into vector instructions.
const LANES: usize = 8;

/// Three elements for each cell: its direction, its light and solid angle, and its place on the view's plane.
fn survey(plan: &mut Plan, surround: Signal, view: [Projection; 2]) -> Lowered<Value> {
    let projections = surround.projections()?;
    let light = plan.reduced(surround.value, Plan::coarse_size(surround.size(), projections[0]));
    let wanted = (Vec2::from(projections[0].field_of_view_deg()) / CELL_DEG).ceil().as_uvec2();
    let cells = wanted.max(UVec2::splat(16)).min(light.size);
    let is_around = projections != view;
    let orientation = if is_around { plan.feed(Feed::Orientation) } else { plan.list(&[Vec4::W]) };
    let edges = plan.edges(projections);
    let view_edges = plan.edges(view);
    Ok((plan.per_pixel(shaders::VEIL_SURVEY, uvec2(3, cells.element_product()), 4))
        .reads(reads![light: Anywhere, edges: Here, view_edges: Here, orientation: Here])
        .uniforms(uniforms![cells])
        .constant("KIND", projections[0].kind() as i32)
        .constant("VIEW_KIND", view[0].kind() as i32)
        .workgroups(uvec2(cells.element_product().div_ceil(64), 1), 64)
        .twin(move |[light, _, _, orientation], output| {
            let projection = projections[output.eye];
            let view = view[output.eye];
            let turn_back = Quat::from_vec4(orientation.only()).conjugate();
            output.rows(|index, row| {
                let cell = uvec2(index % cells.x, index / cells.x);
                let mut energy = Vec4::ZERO;
                let mut moment = Vec3::ZERO;
                for p in places(cell * light.size / cells, (cell + 1) * light.size / cells) {
                    let point = point_of(p, light.size);
                    let rgb = light.rgb(p).max(Vec3::ZERO);
                    let solid_angle = projection.solid_angle_sr(point, light.size);
                    energy += rgb.extend(1.0) * solid_angle;
                    moment += point.extend(1.0) * ((luminance_of(rgb) + 1e-12) * (solid_angle + 1e-12));
                }
                let mut point = moment.xy() / moment.z;
                let direction = turn_back * projection.direction(point);
                if is_around {
                    point = view.locate(direction);
                }
                let place =
                    if point.clamp(Vec2::ZERO, Vec2::ONE) == point { view.plane(point) } else { Vec2::splat(OUTSIDE) };
                row.copy_from_slice(bytemuck::cast_slice(&[direction.extend(0.0), energy, (place, 0.0, 0.0).into()]));
            });
        }))
}

/// The light that each place of a coarse grid gains, and the share of its own that it loses.
/// The outermost places lie one step beyond the view, which the cubic enlargement needs.
fn gather(plan: &mut Plan, cells: Value, observer: Value, view: [Projection; 2]) -> Value {
    let steps = (view[0].extent() / GRID_DEG.to_radians()).ceil().as_uvec2().clamp(UVec2::splat(8), uvec2(256, 160));
    let edges = plan.edges(view);
    let turn = if view[0].wraps() { view[0].extent().x } else { 1e9 };
    plan.per_pixel(shaders::VEIL_GATHER, steps + 3, 4)
        .reads(reads![cells: Anywhere, observer: Here, edges: Here])
        .uniforms(uniforms![turn])
        .constant("KIND", view[0].kind() as i32)
        .workgroups(uvec2(((steps.x + 3).div_ceil(4) * (steps.y + 3)).div_ceil(32), 1), 32)
        .twin(move |[cells, observer, _], output| {
            let view = view[output.eye];
            let terms = Spread::from(observer.only::<Vec4>()).far_terms();
            output.rows(|y, row| {
                for (first, places) in (0..).step_by(LANES).zip(row.chunks_mut(4 * LANES)) {
                    let points =
                        std::array::from_fn(|lane| (uvec2(first + lane as u32, y).as_vec2() - 1.0) / steps.as_vec2());
                    let sums = gather_lanes(cells.floats, points, view, terms, turn);
                    places.iter_mut().enumerate().for_each(|(index, sum)| *sum = sums[index % 4][index / 4]);
                }
            });
        })
}

fn gather_lanes(
    cells: &[f32],
    points: [Vec2; LANES],
    view: Projection,
    terms: [f32; 5],
    turn: f32,
) -> [[f32; LANES]; 4] {
    let directions = points.map(|point| view.direction(point));
    let places = points.map(|point| view.plane(point));
    let [x, y, z] = [0, 1, 2].map(|axis| directions.map(|direction| direction[axis]));
    let [across, down] = [0, 1].map(|axis| places.map(|place| place[axis]));
    let mut sums = [[0.0; LANES]; 4];
    for cell in cells.as_chunks::<12>().0 {
        let weights: [f32; LANES] = std::array::from_fn(|lane| {
            let cosine = x[lane] * cell[0] + y[lane] * cell[1] + z[lane] * cell[2];
            let chord2 = 2.0 - 2.0 * cosine;
            let squared = (chord2 * (1.0 + chord2 * (1.0 / 12.0 + chord2 * (1.0 / 90.0 + chord2 / 355.0))) * 3282.8)
                .max(CLOSEST_DEG * CLOSEST_DEG);
            let inverse = squared.sqrt().recip();
            let spread =
                ((terms[0] * inverse + terms[1]) * inverse + terms[2]) * inverse + terms[3] + terms[4] * squared;
            let gap = (across[lane] - cell[8]).abs();
            let on_plane = (gap.min((turn - gap).abs()).powi(2) + (down[lane] - cell[9]).powi(2)).sqrt();
            spread * cosine.max(0.0) * smoothstep(NEAR_DEG.to_radians() / 2.0, NEAR_DEG.to_radians(), on_plane)
        });
        for (sum, energy) in sums.iter_mut().zip(&cell[4..8]) {
            sum.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * energy);
        }
    }
    sums
}

/// Catmull and Rom's cubic through the grid.
fn enlarge(plan: &mut Plan, grid: Value, size: UVec2) -> Value {
    plan.per_pixel(shaders::VEIL_ENLARGE, size, 4).reads(reads![grid: Anywhere]).in_texture().twin(
        move |[grid], output| {
            let weights = |t: f32| {
                vec4(
                    t * (-1.0 + t * (2.0 - t)),
                    2.0 + t * t * (3.0 * t - 5.0),
                    t * (1.0 + t * (4.0 - 3.0 * t)),
                    t * t * (t - 1.0),
                ) / 2.0
            };
            output.fill(|p| {
                let position = point_of(p, size) * (grid.size - 3).as_vec2();
                let first = position.as_uvec2();
                let across = weights(position.x.fract());
                let down = weights(position.y.fract());
                let term = |i: UVec2| grid.at::<Vec4>(first + i) * (across[i.x as usize] * down[i.y as usize]);
                places(UVec2::ZERO, UVec2::splat(4)).map(term).sum::<Vec4>().max(Vec4::ZERO)
            });
        },
    )
}

impl Veil {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let (_, [near, light]) = plan.aligned([self.near, self.light])?;
        let view = light.projections()?;
        let surround = self.surround.unwrap_or(light);
        let around = surround.projections()?;
        if around != view && around[0].kind() != ProjectionKind::Equirectangular {
            return Err(format!("cannot veil {} with {}", light.describe(), surround.describe()));
        }
        let cells = survey(plan, surround, view)?;
        let observer = observer::or_default(self.observer, plan);
        let grid = gather(plan, cells, observer, view);
        let veil = enlarge(plan, grid, (4 * (grid.size - 3)).min(light.size()));
        let retina =
            (plan.per_pixel(shaders::VEIL, light.size(), 3).reads(reads![near: Here, light: Here, veil: Anywhere]))
                .twin(|[near, light, veil], output| {
                    output.fill_with_enlarged(veil, |p, veil: Vec4| {
                        (near.rgb(p) - light.rgb(p) * veil.w).max(Vec3::ZERO) + veil.xyz()
                    });
                });
        Ok([near.with(retina)])
    }
}
