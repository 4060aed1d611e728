//! A view into a panorama or another picture, sampled densely enough that a small lamp keeps its energy.
//!
//! A pixel of the view is the mean of the bilinear picture at up to 12×12 samples. In a panorama they are taken in
//! clusters that touch only 3×3 pixels: a cluster is located once, sums its weights, and fetches each pixel once. A
//! headset's pixel is mostly one cluster.

use glam::{Mat2, Quat};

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
    let turn = Quat::from_vec4(orientation.only());
    let view = params.view[output.eye];
    let around = params.around[output.eye];
    let direction_through = |position: Vec2| turn * view.direction(position / size);
    let pixels_per_radian = panorama.size.as_vec2() / (around.edges().zw() - around.edges().xy());
    output.fill(
        #[inline(always)]
        |p| {
            let position = p.as_vec2() + 0.5;
            let ray = direction_through(position);
            let across = direction_through(position + Vec2::X) - ray;
            let down = direction_through(position + Vec2::Y) - ray;
            let centre = ray + shift.rgb(p);

            let latitude_cosine =
                if params.is_panorama { centre.xz().length().max(LEAST_LATITUDE_COSINE) } else { 1.0 };
            let wanted = vec2(across.length(), down.length()) * params.samples_per_radian / latitude_cosine;
            let samples = wanted.ceil().clamp(Vec2::ONE, Vec2::splat(MAX_SAMPLES_ACROSS)).as_uvec2();
            let in_pixels = |step: Vec3| bearing_step(centre, step) * pixels_per_radian;
            let gaps = Mat2::from_cols(in_pixels(across / samples.x as f32), in_pixels(down / samples.y as f32));
            // Next to a pole the gaps are not what a straight step gives, so each sample is located by itself.
            let is_clustered = params.is_panorama && latitude_cosine > LEAST_LATITUDE_COSINE;
            let side = if is_clustered { cluster_side(gaps) } else { 1 };

            let mut sum = Vec3::ZERO;
            for top in (0..samples.y).step_by(side as usize) {
                for first in (0..samples.x).step_by(side as usize).map(|left| uvec2(left, top)) {
                    let points = (samples - first).min(UVec2::splat(side));
                    let offset = (first.as_vec2() + points.as_vec2() / 2.0) / samples.as_vec2() - 0.5;
                    let direction = centre + across * offset.x + down * offset.y;
                    sum += if params.is_panorama {
                        sum_around(panorama, around, direction, gaps, points)
                    } else {
                        sample_within(panorama, around, direction.normalize())
                    };
                }
            }
            sum / samples.element_product() as f32
        },
    );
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
#[inline]
fn bearing_step(direction: Vec3, step: Vec3) -> Vec2 {
    let level = direction.xz().length().max(LEAST_LATITUDE_COSINE);
    let east = (direction.z * step.x - direction.x * step.z) / (level * level);
    let outwards = direction.xz().dot(step.xz()) / level;
    let north = (level * step.y - direction.y * outwards) / direction.length_squared();
    vec2(east, north)
}

/// The most points along a cluster's side that span no more than one pixel.
#[inline(always)]
fn cluster_side(gaps: Mat2) -> u32 {
    let diagonal = gaps.x_axis.abs() + gaps.y_axis.abs();
    diagonal.max_element().max((CLUSTER_SIDE - 0.5).recip()).recip() as u32 + 1
}

/// The sum of the bilinear panorama over a cluster of points around `direction`, across the seam and over the poles.
#[inline(always)]
fn sum_around(panorama: Grid<'_>, projection: Projection, direction: Vec3, gaps: Mat2, points: UVec2) -> Vec3 {
    let position = projection.locate(direction) * panorama.size.as_vec2();
    let nearest = position.floor();
    let first = position - nearest - 0.5 - gaps * (points - 1).as_vec2() / 2.0;
    let tents = |offset: f32| (1.0 - (vec4(-1.0, 0.0, 1.0, 0.0) - offset).abs()).max(Vec4::ZERO);
    let mut weights = [Vec4::ZERO; 3];
    for y in 0..points.y {
        for x in 0..points.x {
            let offset = first + gaps * uvec2(x, y).as_vec2();
            let across = tents(offset.x);
            let down = tents(offset.y);
            (0..3).for_each(|row| weights[row] += across * down[row]);
        }
    }
    let row = |row: usize| row_at(panorama, nearest.x as i32, nearest.y as i32 + row as i32 - 1, weights[row].xyz());
    row(0) + row(1) + row(2)
}

/// Three pixels around `column`. Half a pixel past a pole lies its own row again, half a turn on. Further out is nothing.
#[inline(always)]
fn row_at(panorama: Grid<'_>, column: i32, y: i32, weights: Vec3) -> Vec3 {
    let size = panorama.size.as_ivec2();
    if y < -1 || y > size.y {
        return Vec3::ZERO;
    }
    let is_past_pole = y == -1 || y == size.y;
    let turned = if is_past_pole { column + size.x / 2 } else { column };
    let row = y.clamp(0, size.y - 1) as u32;
    let pixel = |x: i32| {
        let wrapped = if (0..size.x).contains(&x) { x } else { x.rem_euclid(size.x) };
        panorama.rgb(uvec2(wrapped as u32, row))
    };
    pixel(turned - 1) * weights.x + pixel(turned) * weights.y + pixel(turned + 1) * weights.z
}
