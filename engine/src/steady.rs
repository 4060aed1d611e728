//! Tells a field of view that trembles from one that has changed.

use entoptic_nodes::Projection;
use entoptic_nodes::plan::{Frustum, Scene};
use glam::{Vec2, vec2};

/// A headset's field of view trembles from frame to frame. This much is less than half of one of its pixels.
const HAIR_DEG: f32 = 0.02;

/// Whether a schedule for the one scene will do for the other.
pub(crate) fn is_same_but_for_a_hair(a: Scene, b: Scene) -> bool {
    let is_alike = |a: Projection, b: Projection| {
        let edge_points = [vec2(0.0, 0.5), vec2(1.0, 0.5), vec2(0.5, 0.0), vec2(0.5, 1.0)];
        let stays = |point: &Vec2| a.direction(*point).distance(b.direction(*point)) <= HAIR_DEG.to_radians();
        a == b || a.kind() == b.kind() && !a.wraps() && !b.wraps() && edge_points.iter().all(stays)
    };
    let fits =
        |a: Frustum, b: Frustum| a.size == b.size && (0..2).all(|eye| is_alike(a.projections[eye], b.projections[eye]));
    a == Scene { source: a.source, view: a.view, ..b } && fits(a.source, b.source) && fits(a.view, b.view)
}
