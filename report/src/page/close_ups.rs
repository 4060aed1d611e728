//! A narrow view of each target and edge, with the adaptation of the viewpoint's own view.

use anyhow::Result;
use entoptic_science::bearing_of;
use entoptic_study::evaluate::{EvaluationMode, Evaluator};
use entoptic_study::graphs::map;
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::results::Subject;
use entoptic_study::{Case, Mark, View, Viewpoint};
use glam::{Vec2, Vec3, Vec3Swizzles as _, vec2};

use super::embedded::{Budget, Jpeg, Use};
use super::figures;
use crate::draw::{self, Inspection};

/// A viewpoint's further marks stand in the tables alone.
pub const MAX_CLOSE_UPS: usize = 12;
const SIZE: [u32; 2] = [400, 300];
const WIDTHS_DEG: [f32; 2] = [6.0, 110.0];
/// The share of the view that a target fills, and that an edge does.
const TARGET_SHARE: f32 = 0.45;
const EDGE_SHARE: f32 = 0.75;
/// A mark that reaches further than 78° from its middle fits in no perspective.
const LEAST_COSINE: f32 = 0.2;

pub struct CloseUp {
    pub subject: Subject,
    pub jpeg: Jpeg,
    /// The top left and the bottom right of the mark in it, from 0 to 1.
    pub bounds: [Vec2; 2],
}

/// The targets and the edges that get a close-up.
pub fn subjects(viewpoint: &Viewpoint) -> impl Iterator<Item = Subject> {
    Subject::all_in(viewpoint).filter(|own| matches!(own, Subject::Target(_) | Subject::Edge(_))).take(MAX_CLOSE_UPS)
}

/// A mark that the picture does not show gets none.
pub fn draw(case: &Case, picture: &LoadedPicture, budget: Budget, evaluator: &mut Evaluator) -> Result<Vec<CloseUp>> {
    let framed = |subject: Subject| {
        let (mark, index) = subject.mark()?;
        let rim = picture.locate(&case.viewpoint.marked(mark)[index]).rim_in(picture.picture())?;
        Some((subject, framing(&rim, if mark == Mark::Edge { EDGE_SHARE } else { TARGET_SHARE })?))
    };
    let framings: Vec<_> = subjects(&case.viewpoint).filter_map(framed).collect();
    if framings.is_empty() {
        return Ok(Vec::new());
    }
    let request = figures::adapting(case, picture)?;
    let side = &request.sides[0];
    let port = map::unmarked_port(&side.graph).unwrap_or_else(|| side.ports[0].clone());
    evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| {
        let mut eye = evaluator.held_eye(&request, 0)?;
        let close_up = |&(subject, (view, bounds))| {
            let (pixels, _) = draw::value(&eye.look(view, SIZE, &port)?, Inspection::default());
            Ok(CloseUp { subject, jpeg: budget.jpeg(&pixels, Use::CloseUp(framings.len()))?, bounds })
        };
        framings.iter().map(close_up).collect()
    })
}

/// The view of which these directions fill a share, and their bounds in it.
fn framing(rim: &[Vec3], share: f32) -> Option<(View, [Vec2; 2])> {
    let [yaw_deg, pitch_deg] = bearing_of(rim.iter().sum()).to_array().map(f32::to_degrees);
    let aimed = View { yaw_deg, pitch_deg, ..View::default() };
    let own: Vec<Vec3> = rim.iter().map(|&direction| aimed.turn().conjugate() * direction).collect();
    if own.iter().any(|direction| direction.z < LEAST_COSINE) {
        return None;
    }
    let aspect = View::aspect_of(SIZE);
    let reach = own.iter().map(|own| (own.xy() / own.z * vec2(1.0, aspect)).abs().max_element()).fold(0.0, f32::max);
    let width_deg = (2.0 * (reach / share).atan().to_degrees()).clamp(WIDTHS_DEG[0], WIDTHS_DEG[1]);
    let view = View { width_deg, ..aimed };

    let projection = view.projection(aspect).ok()?;
    let points = || own.iter().map(|&direction| projection.locate(direction));
    Some((view, [points().reduce(Vec2::min)?, points().reduce(Vec2::max)?]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_across_the_seam_lies_in_the_middle_and_fills_its_share() {
        let ends = [170.0, -170.0].map(|yaw_deg| View { yaw_deg, ..View::default() }.turn() * Vec3::Z);
        let (view, [min, max]) = framing(&ends, 0.5).unwrap();
        assert!((view.yaw_deg.abs() - 180.0).abs() < 0.01);
        assert!(min.abs_diff_eq(vec2(0.25, 0.5), 1e-3) && max.abs_diff_eq(vec2(0.75, 0.5), 1e-3));
    }
}
