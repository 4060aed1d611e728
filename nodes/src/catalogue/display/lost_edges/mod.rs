//! Draws a line on each of the scene's own edges that the observer does not make out.
//!
//! An edge lies where the luminance is steepest along its own slope. A parabola through three slopes gives its place, its
//! width, and from those its step. Its visibility is the lower of two: the map's, which a lamp nearby raises, and that of a
//! long edge with its step on its retinal background, which is too high for something thin.
//!
//! Filling the places where the map is low was turned down. The map fades beside every strong edge, which draws rings.

mod hazards;
mod search;

use entoptic_science::marks::{self, HARD_OVER_LOST};

use self::hazards::Hazards;
use self::search::{CLEAR_CONTRAST, FAINT_CONTRAST, FITTED_VARIANCE, FLAT_CONTRAST, REACH_ELEMENTS};
use self::search::{Edge, Row, SOFT_VARIANCE, SOFTEST_VARIANCE, Search};
use crate::catalogue::basics::{depth_edges, observer};
use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::{self, halved, table};
use crate::helpers::legend;

node! {
    /// Marks the edges that a young eye would see clearly in good light: red where they are lost to this observer, and
    /// yellow where they are hard to see. With depth, an edge of the geometry that is not made out is a hazard, in blue.
    LostEdges("lost_edges", "Lost edges", Display)
    inputs {
        /// The picture to draw on.
        colour: Signal = [DisplayColour],
        /// From a visibility node with the same three wires as below.
        visibility: Signal = [RealField],
        /// The scene before any glare.
        light: Signal = [SceneLight],
        /// The same with its glare and veil.
        retina: Signal = [SceneLight],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
        /// From a field loss. Without a wire, nothing of the field is lost.
        sensitivity: Option<Signal> = [RealField, Number],
        /// From Edges in depth. Without a wire, no hazards are marked.
        geometry: Option<Signal> = [RealField],
    }
    outputs {
        /// With the marks.
        marked: DisplayColour,
    }
    parameters {
        /// The multiple of its threshold at which an edge counts as seen. 1 takes a long look at a known place. Up to twice
        /// this level, it is hard to see.
        level: Live = number(marks::USUAL_LEVEL, "", [1.0, 20.0], [0.1, 100.0]),
        /// Draws the key in the picture's lower left corner.
        legend: bool = Switch(true),
    }
}

/// Edges are looked for in a level no finer than this, so that one which no eye resolves is none, and with no more pixels
/// than that along its shorter side.
const FINEST_PIXELS_PER_DEG: f32 = 40.0;
const MOST_PIXELS: f32 = 1800.0;
/// A mark is a pixel wide for each so many along the picture's shorter side, and never thinner than that.
const PIXELS_PER_WIDTH: f32 = 750.0;
const THINNEST_PIXELS: f32 = 1.4;

/// A mark changes within this share of a level, so that it does not flicker there.
const LEVEL_FADE: f32 = 0.1;

impl LostEdges {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let base = octaves::base(plan, self.light, self.retina)?;
        let field = plan.or_one(self.sensitivity);
        let geometry = plan.or_one(self.geometry);
        let (finest, [colour, visibility, field, geometry, _]) =
            plan.aligned([self.colour, self.visibility, field, geometry, base])?;
        if finest.size() != base.size() {
            return Err(format!("cannot find the edges of {} in {}", finest.describe(), base.describe()));
        }
        let shorter_side = base.size().min_element() as f32;
        let pixels_per_deg = base.projections()?[0].pixels_per_degree(base.size()).min_element();
        let excess = (pixels_per_deg / FINEST_PIXELS_PER_DEG).max(shorter_side / MOST_PIXELS).min(shorter_side);
        let halvings = excess.log2().ceil().max(0.0) as u32;
        let luminances = (0..halvings).fold(base.value, |level, _| halved(plan, level));

        let sensitivity = table::to_edges(plan, &observer::eyesight(self.observer));
        let mut marked = plan
            .per_pixel(shaders::LOST_EDGES, base.size(), 3)
            .reads(reads![colour: Here, visibility: Here, field: Here, luminances: Anywhere, sensitivity: Anywhere])
            .constants(constants![FLAT_CONTRAST, FAINT_CONTRAST, CLEAR_CONTRAST, REACH_ELEMENTS])
            .constants(constants![SOFT_VARIANCE, SOFTEST_VARIANCE, FITTED_VARIANCE, LEVEL_FADE, HARD_OVER_LOST])
            .constants(constants![marks::LOST_COLOUR, marks::HARD_COLOUR, table::DARKEST_CD_M2, table::ROWS_PER_DECADE])
            .params(Params {
                level: self.level,
                pixels_per_element: (halvings as f32).exp2(),
                width_pixels: (shorter_side / PIXELS_PER_WIDTH).max(THINNEST_PIXELS),
            })
            .twin(lost_edges);

        let depth_element_deg = self.geometry.and(depth_edges::element_deg(plan.scene));
        if let Some(element_deg) = depth_element_deg {
            let hazards = Hazards {
                geometry: geometry.value,
                visibility: visibility.value,
                field: field.value,
                luminances: base.value,
                sensitivity,
                level: self.level,
                pixels_per_depth_element: (element_deg * pixels_per_deg).max(1.0),
            };
            marked = hazards.drawn_on(plan, marked);
        }
        let key = marks::key(depth_element_deg.is_some());
        let shown = if self.legend { legend::over(plan, marked, legend::of_marks(key, marked.size)) } else { marked };
        Ok([colour.with(shown)])
    }
}

params! {
    struct Params {
        level: Live,
        pixels_per_element: f32,
        width_pixels: f32,
    }
}

/// 0 well below a level, and 1 well above it.
#[inline(always)]
fn past(level: f32, visibility: f32) -> f32 {
    smoothstep(1.0 - LEVEL_FADE, 1.0 + LEVEL_FADE, visibility / level)
}

/// `colour` with the edge's mark, at a pixel where the map has this `visibility` and `field` is left of the sensitivity.
#[inline(always)]
fn marked(params: &Params, colour: Vec3, edge: Edge, visibility: f32, field: f32, sensitivity: Grid<'_>) -> Vec3 {
    let gain: f32 = sensitivity.smooth(vec2(0.5, table::row_of(edge.retina_cd_m2)));
    let own = field * visibility.min(gain * edge.step_cd_m2 / edge.retina_cd_m2);

    let distance_pixels = edge.distance_elements * params.pixels_per_element;
    let coverage = ((params.width_pixels + 1.0) / 2.0 - distance_pixels).clamp(0.0, 1.0);
    let opacity = coverage * edge.clearness * (1.0 - past(HARD_OVER_LOST * params.level.get(), own));
    let mark = marks::LOST_COLOUR.lerp(marks::HARD_COLOUR, past(params.level.get(), own));
    // Squared, so that a line's side is an even ramp once it is encoded for the display.
    colour.lerp(mark, opacity * opacity)
}

fn lost_edges(
    params: Params,
    [colour, visibility, field, luminances, sensitivity]: [Grid<'_>; 5],
    output: &mut Canvas<'_>,
) {
    let width = output.size.x;
    let halvings = (params.pixels_per_element as u32).ilog2();
    output.bands(
        1,
        Search::default,
        #[inline(always)]
        |search, y, floats| {
            let row: &mut [Vec3] = bytemuck::cast_slice_mut(floats);
            for (x, pixel) in (0..).zip(row.iter_mut()) {
                *pixel = colour.rgb(uvec2(x, y));
            }
            search.row(luminances, Row { y, width, halvings }, |x, edge| {
                let pixel = &mut row[x as usize];
                let p = uvec2(x, y);
                *pixel = marked(&params, *pixel, edge, visibility.scalar(p), field.scalar(p), sensitivity);
            });
        },
    );
}
