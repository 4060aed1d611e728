//! A view into a panorama or another picture, sampled densely enough that a small lamp keeps its energy.
//!
//! A pixel of the view is the mean of the bilinear picture at up to 12×12 samples. In a panorama they are taken in
//! clusters that touch only 3×3 pixels: a cluster is located once, sums its weights, and fetches each pixel once. A
//! headset's pixel is mostly one cluster.

mod clusters;

use clusters::{Cluster, Clusters};
use glam::{Mat2, Mat3A, Quat};

use crate::catalogue::prelude::*;
use crate::plan::{Access, Scene};

/// The gap between samples, in the panorama's pixels. Wider gaps let a small lamp flicker.
const SAMPLE_GAP_PIXELS: f32 = 0.35;
/// Bounds the work for one pixel of the view.
const MAX_SAMPLES_ACROSS: f32 = 12.0;
/// The most samples along a cluster's side.
const CLUSTER_SIDE: f32 = 4.0;
/// A panorama is reduced to about this many times the view's density, so that those samples find every pixel.
const KEPT_DENSITY_RATIO: f32 = 2.0;
/// Other projections grow denser away from their axis: a perspective by this much at 45°.
const OFF_AXIS_DENSITY: f32 = 2.0;
/// A panorama's pixels narrow as the cosine of the latitude, which is zero at a pole.
const LEAST_LATITUDE_COSINE: f32 = 0.05;

/// What the scene's view shows of `whole`, which has the source's size and projection.
pub(crate) fn in_view(plan: &mut Plan, whole: Value) -> Value {
    if plan.scene.looks_around { view_into(plan, whole) } else { plan.resized(whole, plan.scene.view.size) }
}

/// What the view takes in of a grid of this size over the source, if all of its elements were as large as those on its axis.
pub(super) fn part_in_view(Scene { source, view, .. }: Scene, size: UVec2) -> Access {
    const CELLS: UVec2 = UVec2::splat(16);
    let cell_sr = |index: u32| {
        view.projections[0].solid_angle_sr(point_of(uvec2(index % CELLS.x, index / CELLS.x), CELLS), CELLS)
    };
    let view_sr: f32 = (0..CELLS.element_product()).map(cell_sr).sum();
    Part((view_sr / source.projections[0].solid_angle_sr(Vec2::splat(0.5), size)) as u64)
}

fn view_into(plan: &mut Plan, whole: Value) -> Value {
    let Scene { source, view, .. } = plan.scene;
    let source_density = source.projections[0].pixels_per_degree(source.size);
    let view_density = view.projections[0].pixels_per_degree(view.size);
    let density_ratio = (source_density / view_density).max_element();
    let factor = ((density_ratio / KEPT_DENSITY_RATIO) as u32).max(1);
    let panorama = plan.resized(whole, (source.size + factor - 1) / factor);

    let pixels_per_radian = (panorama.size.as_vec2() / source.projections[0].extent()).max_element()
        * if source.projections[0].is_panorama() { 1.0 } else { OFF_AXIS_DENSITY };
    let samples_per_radian = pixels_per_radian / SAMPLE_GAP_PIXELS;
    let edges = plan.edges(view.projections);
    let panorama_edges = plan.edges(source.projections);
    let orientation = plan.feed(Feed::Orientation);
    let shift = super::parallax::shifts(plan);
    let seen = part_in_view(plan.scene, panorama.size);
    plan.per_pixel(shaders::LOOK, view.size, 3)
        .reads(reads![panorama: seen, edges: Here, panorama_edges: Here, orientation: Here, shift: Here])
        .constants(constants![MAX_SAMPLES_ACROSS, CLUSTER_SIDE, LEAST_LATITUDE_COSINE, Projection::ROUND_TRIP_COSINE])
        .params(Params {
            samples_per_radian,
            view: view.projections,
            around: source.projections,
            is_panorama: source.projections[0].is_panorama(),
        })
        .twin(look)
}

params! {
    struct Params {
        samples_per_radian: f32,
        view: [Projection; 2],
        around: [Projection; 2],
        is_panorama: bool,
    }
}

fn look(
    params: Params,
    [panorama, _edges, _panorama_edges, orientation, shift]: [Grid<'_>; 5],
    output: &mut Canvas<'_>,
) {
    let size = output.size.as_vec2();
    let turn = Mat3A::from_quat(Quat::from_vec4(orientation.only()));
    let view = params.view[output.eye];
    let around = params.around[output.eye];
    let pixels_per_radian = panorama.size.as_vec2() / (around.edges().zw() - around.edges().xy());
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec3]| {
            let rays = rays_of_row(view, turn, size, y);
            let rays_below = rays_of_row(view, turn, size, y + 1);
            let mut clusters = Clusters::new(panorama, around);
            row.fill(Vec3::ZERO);
            for x in 0..row.len() {
                let across = rays[x + 1] - rays[x];
                let down = rays_below[x] - rays[x];
                let centre = rays[x] + shift.rgb(uvec2(x as u32, y));

                let latitude_cosine =
                    if params.is_panorama { centre.xz().length().max(LEAST_LATITUDE_COSINE) } else { 1.0 };
                let wanted = vec2(across.length(), down.length()) * params.samples_per_radian / latitude_cosine;
                let samples = wanted.ceil().clamp(Vec2::ONE, Vec2::splat(MAX_SAMPLES_ACROSS));
                let steps = [across / samples.x, down / samples.y];
                let in_pixels = |step: Vec3| bearing_step(centre, step) * pixels_per_radian;
                let gaps = Mat2::from_cols(in_pixels(steps[0]), in_pixels(steps[1]));
                // Next to a pole the gaps are not what a straight step gives, so each sample is located by itself.
                let is_clustered = params.is_panorama && latitude_cosine > LEAST_LATITUDE_COSINE;
                let side = if is_clustered { cluster_side(gaps) } else { 1.0 };
                let share = samples.element_product().recip();

                let mut first = Vec2::ZERO;
                while first.y < samples.y {
                    let points = (samples - first).min(Vec2::splat(side));
                    let offset = first + (points - samples) / 2.0;
                    let direction = centre + steps[0] * offset.x + steps[1] * offset.y;
                    if params.is_panorama {
                        clusters.add(Cluster { pixel: x, share, direction, gaps, points }, row);
                    } else {
                        row[x] += share * sample_within(panorama, around, direction.normalize());
                    }
                    first = if first.x + side < samples.x { first + side * Vec2::X } else { vec2(0.0, first.y + side) };
                }
            }
            clusters.flush(row);
        },
    );
}

/// Through the centres of a row's pixels, and of one more.
#[inline(always)]
fn rays_of_row(view: Projection, turn: Mat3A, size: Vec2, y: u32) -> Vec<Vec3> {
    let mut rays = vec![Vec3::ZERO; size.x as usize + 1];
    for (x, ray) in (0..).zip(&mut rays) {
        *ray = view.direction((uvec2(x, y).as_vec2() + 0.5) / size);
    }
    for ray in &mut rays {
        *ray = turn * *ray;
    }
    rays
}

/// Bilinear, and black where the picture ends.
#[inline]
fn sample_within(picture: Grid<'_>, projection: Projection, direction: Vec3) -> Vec3 {
    if projection.shows(direction) {
        picture.smooth(projection.locate(direction) * picture.size.as_vec2())
    } else {
        Vec3::ZERO
    }
}

/// How far a small step from `direction` goes in longitude and in latitude.
#[inline(always)]
fn bearing_step(direction: Vec3, step: Vec3) -> Vec2 {
    let level = direction.xz().length().max(LEAST_LATITUDE_COSINE);
    let east = (direction.z * step.x - direction.x * step.z) / (level * level);
    let outwards = direction.xz().dot(step.xz()) / level;
    let north = (level * step.y - direction.y * outwards) / direction.length_squared();
    vec2(east, north)
}

/// The most points along a cluster's side that span no more than one pixel.
#[inline(always)]
fn cluster_side(gaps: Mat2) -> f32 {
    let diagonal = gaps.x_axis.abs() + gaps.y_axis.abs();
    diagonal.max_element().max((CLUSTER_SIDE - 0.5).recip()).recip().floor() + 1.0
}
