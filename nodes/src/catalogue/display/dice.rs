//! Dichoptic contrast enhancement (Zhong, section 3.1), on log display luminance.
//!
//! The display's range is cut into equal segments whose slopes alternate between l and h, with
//! l + h = 2, in opposite order in the two eyes. So the curves part from the identity by a
//! triangle wave, and meet after every two segments. Each corner is a quadratic Bézier over 0.1
//! log units. Chromaticity is kept.

use crate::catalogue::prelude::*;

node! {
    /// Gives each eye more contrast in other tones. Fused, the picture seems to have more in all of them.
    /// It needs two eyes.
    Dice("dice", "DiCE", Display)
    inputs {
        /// The tone-mapped picture.
        colour: Signal = [DisplayColour],
    }
    outputs {
        /// Different for each eye.
        enhanced: DisplayColour,
    }
    parameters {
        /// The low slope over the high one. Lower is stronger. Below 0.61, with two segments, the eyes begin to quarrel.
        slope_ratio: f32 = number(0.63, "", [0.3, 1.0], [0.05, 1.0]),
        /// More segments keep the eyes' pictures closer, and enhance only smaller contrasts.
        segments: Segments = one_of::<Segments>(),
        /// The display's contrast from black to white.
        range: f32 = number(2.7, "log units", [2.0, 4.0], [1.0, 6.0]),
    }
}

choice! {
    enum Segments {
        Two = "2",
        Four = "4",
        Six = "6",
        Eight = "8",
    }
}

impl Segments {
    fn count(self) -> f32 {
        match self {
            Self::Two => 2.0,
            Self::Four => 4.0,
            Self::Six => 6.0,
            Self::Eight => 8.0,
        }
    }
}

/// The width over which the paper rounds each corner.
const CORNER_DECADES: f32 = 0.1;
/// Keeps the logarithm of black finite. It is a share of the display's white.
const DARKEST: f32 = 1e-9;
/// The width of the fade at the edge of what both eyes see, on the image plane.
const FADE_RAD: f32 = 0.1;
/// Edges of the two views that are closer than this are the same edge, and need no fade.
const SAME_EDGE_RAD: f32 = 1e-4;
/// In widths of the view: so far out that a fade there is not seen.
const FAR_OUTSIDE: f32 = 1e3;

impl Dice {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { colour, slope_ratio, segments, range } = self;
        let [left, right] = colour.projections()?;
        // The slopes are 1 plus and minus this.
        let excess = if plan.scene.eyes == 2 { (1.0 - slope_ratio) / (1.0 + slope_ratio) } else { 0.0 };
        let overlap = plan.for_each_eye([overlap_of(left, right, excess), overlap_of(right, left, -excess)]);
        let enhanced = plan
            .per_pixel(shaders::DICE, colour.size(), 3)
            .reads(reads![colour: Here, overlap: Here])
            .constants(constants![CORNER_DECADES, DARKEST])
            .params(Params { segments: segments.count(), segment_decades: range / segments.count() })
            .twin(dice);
        Ok([colour.with(enhanced)])
    }
}

/// Where the other eye's view starts and ends in this one's, the fade's steepness, and this eye's first slope less one.
fn overlap_of(own: Projection, other: Projection, excess: f32) -> Vec4 {
    let [left, _, right, _] = own.edges().to_array();
    let [other_left, _, other_right, _] = other.edges().to_array();
    let width = right - left;
    let start = if other_left > left + SAME_EDGE_RAD { (other_left - left) / width } else { -FAR_OUTSIDE };
    let end = if other_right < right - SAME_EDGE_RAD { (other_right - left) / width } else { FAR_OUTSIDE };
    vec4(start, end, width / FADE_RAD, excess)
}

params! {
    struct Params {
        segments: f32,
        segment_decades: f32,
    }
}

fn dice(params: Params, [colour, overlap]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let [start, end, steepness, excess] = overlap.only::<Vec4>().to_array();
    output.fill(|p| {
        let x = point_of(p, colour.size).x;
        let both_see = ((x - start).min(end - x) * steepness).clamp(0.0, 1.0);

        let rgb = colour.rgb(p);
        let depth = -luminance_of(rgb).clamp(DARKEST, 1.0).log10();
        let gain = 10f32.powf(both_see * excess * wave(params, depth));
        let headroom = rgb.max_element().clamp(DARKEST, 1.0).recip();
        rgb * gain.min(headroom)
    });
}

/// The triangle wave at `depth` decades below white, with a slope of ±1 and rounded corners.
#[inline]
fn wave(params: Params, depth: f32) -> f32 {
    let corner = (depth / params.segment_decades).round().min(params.segments);
    let away = depth - corner * params.segment_decades;
    let bend = (CORNER_DECADES / 2.0 - away.abs()).max(0.0);
    let rounded = away.abs() + bend * bend / CORNER_DECADES;
    if corner == 0.0 {
        return depth;
    }
    if corner == params.segments {
        // Below the display's black the wave stays at zero.
        return (rounded - away) / 2.0;
    }
    let is_peak = corner % 2.0 == 1.0;
    if is_peak { params.segment_decades - rounded } else { rounded }
}
