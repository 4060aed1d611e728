//! Unfolds a strip of a cube's six faces into a panorama. A strip of twelve is the left eye's and then the right eye's.
//!
//! The faces are right, left, up, down, ahead and behind. No file says that it is such a strip, and renderers differ in
//! whether they mirror the faces and in how they turn the top and the bottom. So a picture counts as one only if its faces
//! meet at their edges, and it is read in the way in which they meet best.

use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec2, Vec3, uvec2, vec2};

use crate::formats::{Decoded, checked_pixels};
use crate::remap::remapped;
use crate::{Diagnostic, Projection, ProjectionKind};

const FACES: u32 = 6;
/// A smaller picture of that shape is a pattern.
const LEAST_SIDE: u32 = 16;
const SAMPLES_ACROSS_PIXEL: u32 = 3;
const SAMPLES_ALONG_EDGE: u32 = 64;
/// The steps across the edges may be this many times those just beside them, and this much more contrast.
const MOST_STEP_RATIO: f32 = 3.0;
const LEAST_STEP: f32 = 0.005;

/// How the faces lie in a strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    is_mirrored: bool,
    /// Of the top and of the bottom.
    quarter_turns: [u8; 2],
}

/// Whether a picture that has the shape of a strip is read as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfolding {
    /// The user has given it another lens.
    Never,
    /// Nothing else is known of it.
    IfFacesMeet,
    /// It belongs to a picture that was unfolded so.
    As(Layout),
}

impl Unfolding {
    /// A lens that the user gives holds, unless it is the panorama that a cube's faces become.
    pub fn for_lens(projection: Option<ProjectionKind>, width_deg: Option<f32>) -> Self {
        let allows_panorama = projection.is_none_or(|kind| kind == ProjectionKind::Equirectangular)
            && width_deg.is_none_or(|width_deg| width_deg == 360.0);
        if allows_panorama { Self::IfFacesMeet } else { Self::Never }
    }
}

struct Strip<'a> {
    decoded: &'a Decoded,
    side: u32,
    eyes: u32,
}

pub(crate) fn unfold(decoded: Decoded, unfolding: Unfolding) -> Result<Decoded, String> {
    let Some(strip) = Strip::of(&decoded) else { return Ok(decoded) };
    let layout = match unfolding {
        Unfolding::Never => return Ok(decoded),
        Unfolding::IfFacesMeet => strip.layout(),
        Unfolding::As(layout) => Some(layout),
    };
    let Some(layout) = layout else {
        let diagnostics = [decoded.diagnostics, vec![Diagnostic::FacesDoNotMeet]].concat();
        return Ok(Decoded { diagnostics, ..decoded });
    };
    let eye_size = uvec2(4, 2) * strip.side;
    let size = [eye_size.x, strip.eyes * eye_size.y];
    checked_pixels(size[0].into(), size[1].into()).map_err(|cause| format!("as a panorama, {cause}"))?;
    let panorama_of = |eye| {
        remapped(eye_size, Projection::PANORAMA, SAMPLES_ACROSS_PIXEL, |towards| strip.light(layout, eye, towards))
    };
    let rgb = (0..strip.eyes).flat_map(panorama_of).collect();
    Ok(Decoded {
        size,
        rgb,
        projection: Some(Projection::PANORAMA),
        cube_layout: Some(layout),
        depth_layers: Vec::new(),
        diagnostics: [decoded.diagnostics, vec![Diagnostic::CubeStrip]].concat(),
        ..decoded
    })
}

impl<'a> Strip<'a> {
    fn of(decoded: &'a Decoded) -> Option<Self> {
        let [width, side] = decoded.size;
        let eyes = [1, 2].into_iter().find(|eyes| width == eyes * FACES * side)?;
        (side >= LEAST_SIDE && decoded.projection.is_none()).then_some(Self { decoded, side, eyes })
    }

    fn light(&self, layout: Layout, eye: u32, direction: Vec3) -> Vec3 {
        let (face, mut point) = face_of(direction);
        if let 2 | 3 = face {
            point = (0..layout.quarter_turns[face as usize - 2]).fold(point, |point, _| point.perp());
        }
        if layout.is_mirrored {
            point.x = -point.x;
        }
        let pixel = ((point + 1.0) / 2.0 * self.side as f32).as_uvec2().min(UVec2::splat(self.side - 1));
        let x = (eye * FACES + face) * self.side + pixel.x;
        Vec3::from_slice(&self.decoded.rgb[3 * (pixel.y as usize * self.decoded.size[0] as usize + x as usize)..])
    }

    fn layout(&self) -> Option<Layout> {
        let layouts =
            (0..32).map(|index| Layout { is_mirrored: index >= 16, quarter_turns: [index / 4 % 4, index % 4] });
        let across = |layout: &Layout| self.mean_step(*layout, [0.5, -0.5]);
        let best = layouts.min_by(|a, b| across(a).total_cmp(&across(b)))?;
        let beside = self.mean_step(best, [0.5, 1.5]).midpoint(self.mean_step(best, [-0.5, -1.5]));
        (across(&best) <= MOST_STEP_RATIO * beside + LEAST_STEP).then_some(best)
    }

    /// The mean contrast between two distances from the cube's edges, which are in pixels. A negative one lies
    /// on the edge's other face.
    fn mean_step(&self, layout: Layout, distances: [f32; 2]) -> f32 {
        let mut steps = Vec::new();
        for [along, first, second] in
            [[Vec3::X, Vec3::Y, Vec3::Z], [Vec3::Y, Vec3::Z, Vec3::X], [Vec3::Z, Vec3::X, Vec3::Y]]
        {
            for (first, second) in [(first, second), (first, -second), (-first, second), (-first, -second)] {
                for sample in 0..SAMPLES_ALONG_EDGE {
                    let on_edge = first + second + along * ((2 * sample + 1) as f32 / SAMPLES_ALONG_EDGE as f32 - 1.0);
                    let [a, b] = distances.map(|pixels| {
                        let inwards = if pixels > 0.0 { first } else { second };
                        luminance_of(self.light(layout, 0, on_edge - inwards * 2.0 * pixels.abs() / self.side as f32))
                    });
                    steps.push((a - b).abs() / (a.abs() + b.abs()));
                }
            }
        }
        steps.iter().filter(|step| step.is_finite()).sum::<f32>() / steps.len() as f32
    }
}

/// The face that a direction lies on, and its point there, from -1 to 1 rightwards and downwards.
fn face_of(direction: Vec3) -> (u32, Vec2) {
    let Vec3 { x, y, z } = direction / direction.abs().max_element();
    let axis = direction.abs().max_position();
    match (axis, direction[axis] > 0.0) {
        (0, true) => (0, vec2(-z, -y)),
        (0, false) => (1, vec2(z, -y)),
        (1, true) => (2, vec2(x, z)),
        (1, false) => (3, vec2(x, -z)),
        (_, true) => (4, vec2(x, -y)),
        (_, false) => (5, vec2(-x, -y)),
    }
}
