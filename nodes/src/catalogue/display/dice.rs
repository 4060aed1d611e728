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
        /// The low slope over the high one. Lower is stronger, until the eyes begin to quarrel.
        slope_ratio: f32 = number(0.63, "", [0.3, 1.0], [0.05, 1.0]),
        /// More segments keep the eyes' pictures closer, and enhance only smaller contrasts.
        segments: Word = Choice(&["2", "4", "6", "8"]),
        /// The display's contrast from black to white.
        range: f32 = number(2.7, "log units", [2.0, 4.0], [1.0, 6.0]),
    }
}

const CORNER: f32 = 0.1;
/// The width of the fade at the edge of what both eyes see, on the image plane.
const FADE: f32 = 0.1;

/// The triangle wave at `depth` below white, with a slope of ±1 and rounded corners.
fn wave(depth: f32, segment: f32, range: f32) -> f32 {
    let corner = (depth / segment).round().min((range / segment).round());
    let away = depth - corner * segment;
    let is_peak = corner % 2.0 == 1.0;
    let rounded = away.abs() + (CORNER / 2.0 - away.abs()).max(0.0).powi(2) / CORNER;
    match corner {
        0.0 => depth,
        _ if is_peak => segment - rounded,
        _ if (corner + 0.5) * segment > range => (rounded - away) / 2.0,
        _ => rounded,
    }
}

impl Dice {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { colour, slope_ratio, segments, range } = self;
        let edges = colour.projections()?.map(|projection| projection.edges());
        let excess = if plan.scene.eyes == 2 { (1.0 - slope_ratio) / (1.0 + slope_ratio) } else { 0.0 };
        // Where the other eye's view starts and ends in this one's, the fade's steepness, and the slope less one.
        let for_eye = |own: Vec4, other: Vec4, excess: f32| {
            let width = own.z - own.x;
            let start = if other.x > own.x + 1e-4 { (other.x - own.x) / width } else { -1e3 };
            let end = if other.z < own.z - 1e-4 { (other.z - own.x) / width } else { 1e3 };
            vec4(start, end, width / FADE, excess)
        };
        let overlap = plan.for_each_eye([for_eye(edges[0], edges[1], excess), for_eye(edges[1], edges[0], -excess)]);
        let segment = range / segments.parse().unwrap_or(2.0);
        let enhanced = (plan.per_pixel(shaders::DICE, colour.size(), 3).reads(reads![colour: Here, overlap: Here]))
            .uniforms(uniforms![segment, range])
            .twin(move |[colour, overlap], output| {
                let overlap = overlap.only::<Vec4>();
                output.fill(|p| {
                    let rgb = colour.rgb(p);
                    let x = point_of(p, colour.size).x;
                    let shared = ((x - overlap.x).min(overlap.y - x) * overlap.z).clamp(0.0, 1.0);
                    let gain = 10f32
                        .powf(shared * overlap.w * wave(-luminance_of(rgb).clamp(1e-9, 1.0).log10(), segment, range));
                    rgb * gain.min(rgb.max_element().clamp(1e-9, 1.0).recip())
                });
            });
        Ok([colour.with(enhanced)])
    }
}
