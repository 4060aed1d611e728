//! A layer that is convolved on the stereographic chart of a perspective.
//!
//! ```text
//!  image plane              chart, in cells
//!  ┌──────────────┐         ┌────────────────┐
//!  │              │ gather  │ .-──────────-. │  convolve   blend:
//!  │    pixels    │ ──────▶ │(  ┌─────┐     )│ ─────────▶  out = L·(1 - lost) + gained
//!  │              │         │ `-│patch│────-' │
//!  └──────────────┘         └───└─────┘──────┘
//! ```
//!
//! The picture is no rectangle there. So a fourth channel says how much of each cell it covers, and that channel's
//! convolution is the share of its light that a pixel loses: nothing is lost past the picture's edges.

mod blend;
mod gather;

use glam::BVec2;

use super::super::chart::charted;
use super::{Cover, taps};
use crate::catalogue::prelude::*;
use crate::fft::{Convolver, Reach, Tiling};

/// Colour, and the picture's cover.
const CHANNELS: u32 = 4;
/// At this density, half a degree is four cells. A coarser picture is charted more finely than its middle, where its
/// edges have the pixels for it.
const ENOUGH_CELLS_PER_DEGREE: f32 = 8.0;
/// This many still show the needles, and more would only cost time. The picture beneath keeps its own sharpness.
const MOST_CELLS_PER_DEGREE: f32 = 16.0;
/// Keeps cells small beside the chart, whose rim they must not reach over.
const FEWEST_CELLS_ACROSS: f32 = 48.0;
/// A pixel's light reaches this far into the cells around it.
const BORDER_CELLS: f32 = 1.5;
/// A window starts on a whole cell and the gaze does not, so it has this many more.
const WINDOW_SLACK_CELLS: u32 = 4;
/// How many ever larger cells are tried, each by this factor, before a kernel counts as too large.
const ATTEMPTS: i32 = 32;
const GROWTH: f32 = 1.2;

/// What is charted.
pub(super) struct ChartedPicture {
    /// The picture, at its own size or reduced.
    pub source: Value,
    /// The variance of the blur that reducing it has added, in its own pixels squared.
    pub blur: f32,
    pub view: [Projection; 2],
    pub true_stretch: f32,
    pub kernel: Signal,
    pub falloff: f32,
}

params! {
    struct Cells {
        /// A cell's side on the chart.
        cell: f32,
        /// The cells that are gathered: all of them, or the window with a margin.
        patch_size: UVec2,
        /// 1 on each axis where the patch follows the gaze, and else 0.
        follows: Vec2,
    }
}

impl Cells {
    /// A place in cells, from the top left corner of all of them.
    #[inline]
    fn of(&self, place: Vec2, corner: Vec2) -> Vec2 {
        (place - corner) * vec2(1.0, -1.0) / self.cell
    }
}

pub(super) struct Layer {
    scene: ChartedPicture,
    cells: Cells,
    convolver: Convolver,
    /// The window's width in cells.
    window: Option<f32>,
}

/// The least and the greatest place of a view on the chart. Its edges bulge where they pass an axis.
fn bounds(view: Projection) -> [Vec2; 2] {
    let [left, top, right, bottom] = view.edges().to_array();
    let across = [left, 0f32.clamp(left, right), right];
    let down = [bottom, 0f32.clamp(bottom, top), top];
    let places = || across.into_iter().flat_map(|x| down.map(|y| charted(vec2(x, y))));
    [places().fold(Vec2::MAX, Vec2::min), places().fold(Vec2::MIN, Vec2::max)]
}

impl Layer {
    /// With cells as fine as the source's middle, or the first larger ones whose transforms fit a device.
    pub fn new(scene: ChartedPicture, cover: Cover) -> Lowered<Self> {
        let element_rad = scene.kernel.degrees_per_element()?.to_radians();
        let extent =
            scene.view.map(bounds).map(|[least, greatest]| greatest - least).into_iter().fold(Vec2::ZERO, Vec2::max);
        let size = scene.source.size.as_vec2();
        let pixel = (scene.view[0].extent() / size).max_element();
        let as_many_as_pixels = (extent / size).max_element().max(ENOUGH_CELLS_PER_DEGREE.recip().to_radians());
        let wanted = if scene.blur > 0.0 { pixel } else { pixel.min(as_many_as_pixels) };
        // Cells finer than the kernel's own would add work and no detail.
        let least_rad = element_rad.max(MOST_CELLS_PER_DEGREE.recip().to_radians());
        let finest = wanted.min(extent.max_element() / FEWEST_CELLS_ACROSS).max(least_rad * scene.true_stretch);
        let fitting = |attempt: i32| Self::fitting(&scene, extent, finest * GROWTH.powi(attempt), element_rad, cover);
        let (cells, convolver, window) = (0..ATTEMPTS).find_map(fitting).ok_or("has too large a kernel")?;
        Ok(Self { scene, cells, convolver, window })
    }

    fn fitting(
        scene: &ChartedPicture,
        extent: Vec2,
        cell: f32,
        element_rad: f32,
        cover: Cover,
    ) -> Option<(Cells, Convolver, Option<f32>)> {
        let cell_rad = cell / scene.true_stretch;
        let all = (extent / cell + 2.0 * BORDER_CELLS).ceil().as_uvec2();
        let radius = ((scene.kernel.size() / 2).as_vec2() * element_rad / cell_rad).ceil().as_uvec2().min(all - 1);
        let window = cover.width_deg().map(|width_deg| width_deg.to_radians() / cell_rad);
        let followed = UVec2::splat(window.map_or(u32::MAX, |width| width.ceil() as u32 + WINDOW_SLACK_CELLS));
        let follows: BVec2 = followed.saturating_add(2 * radius).cmplt(all);
        let region = UVec2::select(follows, followed, all);
        let patch_size = region + UVec2::select(follows, 2 * radius, UVec2::ZERO);
        let tiling = Tiling::new(region, radius, follows, CHANNELS)?;
        let convolver = Convolver { reach: Reach { picture: patch_size, region, radius, wraps: false }, tiling };
        Some((Cells { cell, patch_size, follows: follows.into() }, convolver, window))
    }

    /// `light` with this layer's glare, fading to `outside` beyond its window.
    pub fn lower(&self, plan: &mut Plan, light: Value, outside: Value, gaze: Value, strength: Live) -> Lowered<Value> {
        let ChartedPicture { kernel, true_stretch, falloff, blur, .. } = self.scene;
        let elements_per_cell = (self.cells.cell / true_stretch).to_degrees() / kernel.degrees_per_element()?;
        // The flank matters in the first few cells. Unless the picture is reduced, they lie in the core's own tail.
        let flank = taps::Flank::resampled(if blur > 0.0 { falloff } else { taps::DIFFRACTION_FALLOFF }, blur);
        let taps =
            taps::on_layer(plan, kernel.value, self.convolver.reach.radius, Vec2::splat(elements_per_cell), flank);
        let taps = taps::with_luminance(plan, taps);
        let spectrum = self.convolver.spectrum(plan, taps);

        let corners = self.corners().map(|corner| corner.extend(0.0).extend(0.0));
        let corner = plan.for_each_eye(corners);
        let edges = plan.edges(self.scene.view);
        let frame = Frame { edges, corner, window: self.placed_window(plan, gaze)? };
        let patch = gather::patch(plan, self, frame);
        let middle = plan.list(&[Vec4::splat(0.5)]);
        let convolved = self.convolver.convolve(plan, patch, spectrum, middle, None);
        Ok(blend::Blend { light, outside, convolved, frame, strength }.lower(plan, self))
    }

    /// The gaze in cells, and then the patch's first cell. Both are zero for a layer that covers the whole picture.
    ///
    /// The gather and the blend must agree on that cell, or the glare jumps by one. Two shaders that each rounded it
    /// could differ, since a driver may order and fuse their arithmetic as it likes.
    fn placed_window(&self, plan: &mut Plan, gaze: Value) -> Lowered<Value> {
        if self.window.is_none() {
            return Ok(plan.list(&[Vec4::ZERO]));
        }
        let cells = self.cells;
        let view = self.scene.view;
        let corners = self.corners();
        let place = move |eye: usize, gaze: Vec2| {
            let looking = cells.of(charted(view[eye].plane(gaze)), corners[eye]);
            let origin = (looking - cells.patch_size.as_vec2() / 2.0).floor() * cells.follows;
            vec4(looking.x, looking.y, origin.x, origin.y)
        };
        plan.of_gaze(gaze, Box::new(place))
    }

    /// Each eye's top left corner of all cells, on the chart.
    fn corners(&self) -> [Vec2; 2] {
        let border = BORDER_CELLS * self.cells.cell;
        self.scene.view.map(bounds).map(|[least, greatest]| vec2(least.x - border, greatest.y + border))
    }
}

/// What places an eye's picture and its gaze among the cells.
#[derive(Clone, Copy)]
struct Frame {
    edges: Value,
    corner: Value,
    window: Value,
}
