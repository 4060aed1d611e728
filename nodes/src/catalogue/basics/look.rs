//! A view into a panorama or another picture, sampled densely enough that a small lamp keeps its energy.
//!
//! A pixel of the view is the mean of the bilinear picture at close points all over its area. In a panorama, the points
//! of a small upright box touch only 3×3 pixels, and their weights are known in closed form. So each part of the area
//! counts as such a box, with the same spread across and down. A headset's pixel is mostly one part.

use glam::Quat;

use crate::catalogue::prelude::*;
use crate::plan::{Access, Scene};

/// The gap between points, in the picture's pixels. Wider gaps let a small lamp flicker.
const POINT_GAP_PIXELS: f32 = 0.35;
/// The four points across such a box are one pixel apart at most, and so touch three.
const WIDEST_BOX_PIXELS: f32 = 4.0 / 3.0;
/// Keeps a box from dividing by zero.
const LEAST_BOX_PIXELS: f32 = 1e-3;
/// Bounds the work for one pixel of the view.
const MAX_SAMPLES_ACROSS: f32 = 12.0;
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

    let is_panorama = source.projections[0].is_panorama();
    let on_axis = panorama.size.as_vec2() / source.projections[0].extent();
    let pixels_per_radian = if is_panorama { on_axis } else { Vec2::splat(on_axis.max_element() * OFF_AXIS_DENSITY) };
    let edges = plan.edges(view.projections);
    let panorama_edges = plan.edges(source.projections);
    let orientation = plan.feed(Feed::Orientation);
    let shift = match plan.scene.depth.filter(|_| plan.scene.moves) {
        Some(depth) => super::parallax::hits(plan, depth),
        None => plan.list(&[Vec4::ZERO]),
    };
    let seen = part_in_view(plan.scene, panorama.size);
    plan.per_pixel(shaders::LOOK, view.size, 3)
        .reads(reads![panorama: seen, edges: Here, panorama_edges: Here, orientation: Here, shift: Here])
        .constants(constants![MAX_SAMPLES_ACROSS, LEAST_LATITUDE_COSINE, Projection::ROUND_TRIP_COSINE])
        .constants(constants![POINT_GAP_PIXELS, WIDEST_BOX_PIXELS, LEAST_BOX_PIXELS])
        .params(Params { pixels_per_radian, view: view.projections, around: source.projections, is_panorama })
        .twin(look)
}

params! {
    struct Params {
        pixels_per_radian: Vec2,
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
    output.fill(
        #[inline(always)]
        |p| {
            let position = p.as_vec2() + 0.5;
            let ray = direction_through(position);
            let across = direction_through(position + Vec2::X) - ray;
            let down = direction_through(position + Vec2::Y) - ray;
            let centre = ray + shift.rgb(p);

            let [across_pixels, down_pixels] = match params.is_panorama {
                true => [across, down].map(|step| bearing_step(centre, step) * params.pixels_per_radian),
                false => {
                    [Vec2::X * across.length(), Vec2::Y * down.length()].map(|step| step * params.pixels_per_radian)
                }
            };
            let gap_pixels = if params.is_panorama { WIDEST_BOX_PIXELS } else { POINT_GAP_PIXELS };
            let steps = vec2(across_pixels.length(), down_pixels.length());
            let wanted = steps / gap_pixels;
            let samples = wanted.ceil().clamp(Vec2::ONE, Vec2::splat(MAX_SAMPLES_ACROSS)).as_uvec2();
            let across_sample = across_pixels / samples.x as f32;
            let down_sample = down_pixels / samples.y as f32;
            let spread = (across_sample * across_sample + down_sample * down_sample).map(f32::sqrt);
            let box_pixels = spread.clamp(Vec2::splat(LEAST_BOX_PIXELS), Vec2::splat(WIDEST_BOX_PIXELS));
            let mut sum = Vec3::ZERO;
            for y in 0..samples.y {
                for x in 0..samples.x {
                    let offset = point_of(uvec2(x, y), samples) - 0.5;
                    let direction = centre + across * offset.x + down * offset.y;
                    sum += if params.is_panorama {
                        mean_around(panorama, around, direction, box_pixels)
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

/// The mean of the bilinear panorama over the points of an upright box, across the seam and over the poles.
#[inline(always)]
fn mean_around(panorama: Grid<'_>, projection: Projection, direction: Vec3, box_pixels: Vec2) -> Vec3 {
    let position = projection.locate(direction) * panorama.size.as_vec2();
    let nearest = position.floor();
    let offset = position - nearest - 0.5;
    let before = mean_ramp(-offset, box_pixels);
    let after = mean_ramp(offset, box_pixels);
    let own = 1.0 - before - after;
    let row = |down: i32| row_at(panorama, nearest.x as i32, nearest.y as i32 + down, vec3(before.x, own.x, after.x));
    row(-1) * before.y + row(0) * own.y + row(1) * after.y
}

/// The mean of max(x, 0) over the points that sample a stretch of `width` around `middle`.
#[inline(always)]
fn mean_ramp(middle: Vec2, width: Vec2) -> Vec2 {
    let points = (width / POINT_GAP_PIXELS).ceil();
    let gap = width / points;
    let greatest = middle + (width - gap) / 2.0;
    let positive = (greatest / gap).ceil().clamp(Vec2::ZERO, points);
    positive * (greatest - gap * (positive - 1.0) / 2.0) / points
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_form_is_the_mean_over_the_points() {
        for (width, points) in [(0.2, 1), (0.5, 2), (1.0, 3), (WIDEST_BOX_PIXELS, 4)] {
            for middle in (-10..=10).map(|step| step as f32 / 20.0) {
                let at = |point: u32| middle + width * ((point as f32 + 0.5) / points as f32 - 0.5);
                let mean = (0..points).map(|point| at(point).max(0.0)).sum::<f32>() / points as f32;
                assert!(
                    (mean_ramp(Vec2::splat(middle), Vec2::splat(width)).x - mean).abs() < 1e-6,
                    "{width} at {middle}"
                );
            }
        }
    }
}
