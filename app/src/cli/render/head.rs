//! Whether the head moves, and whether the pictures have the depth that is needed.

use anyhow::{Result, ensure};
use entoptic_frontend::replay::Replay;
use entoptic_study::evaluate::Request;
use entoptic_study::graphs::{ports, roles};
use entoptic_study::{HEAD_ROOM_M, Presentation};
use glam::Vec3;

/// A recording's head may be this much further out than the player let it go.
const ROUNDING_M: f32 = 1e-3;

/// How far from the picture's own place it is asked to go.
pub struct Head {
    placed_m: f32,
    replayed_m: f32,
}

impl Head {
    pub fn new(position_m: Option<[f32; 3]>, replay: Option<&Replay>) -> Self {
        let placed_m = Vec3::from(position_m.unwrap_or_default()).length();
        Self { placed_m, replayed_m: replay.map_or(0.0, Replay::furthest_m) }
    }

    fn furthest_m(&self) -> f32 {
        self.placed_m.max(self.replayed_m)
    }

    /// Leaves the depth unread where it would change nothing.
    pub fn spare_depth(&self, presentation: &mut Presentation, tap: Option<&str>) {
        let mut graphs = presentation.cases.iter().map(|case| &case.observer.graph.graph);
        let has_a_use = graphs.any(|graph| ports::uses_depth(graph, tap) || roles::seeks_hazards(graph));
        let overlays = presentation.overlays;
        if !has_a_use && !overlays.stereo && !overlays.marks_edges() && self.furthest_m() == 0.0 {
            presentation.cases.iter_mut().for_each(|case| case.picture.seek_no_depth());
        }
    }

    pub fn check(&self, presentation: &Presentation, request: &Request, is_panorama: bool) -> Result<()> {
        for (case, asked) in presentation.cases.iter().zip(&request.sides) {
            let name = case.picture.path.display();
            let can_move = asked.picture.lets_eyes_move();
            ensure!(
                can_move || self.placed_m == 0.0,
                "{name}: --position needs one picture with depth; give that with --depth"
            );
            if !can_move && self.replayed_m > 0.0 {
                log::warn!("{name}: the recording's head moves only in one picture with depth");
            } else if self.furthest_m() > HEAD_ROOM_M + ROUNDING_M {
                log::warn!(
                    "{name}: from more than {HEAD_ROOM_M} m away, much of the view is hidden from the picture, and is filled in"
                );
            }
            let is_own_view = !is_panorama && !asked.picture.is_looked_into() && self.furthest_m() == 0.0;
            if can_move && is_own_view && presentation.overlays.stereo {
                log::warn!("{name}: both eyes see the same picture; with --view, its depth gives each its own");
            }
            match asked.picture.depth() {
                _ if !ports::uses_depth(&asked.graph, Some(&asked.ports[0])) => {}
                None => log::warn!("{name}: {}; give it with --depth", ports::NO_DEPTH),
                Some(_) if !can_move => {
                    log::warn!("{name}: both eyes get the one depth, so blur may be off at near edges")
                }
                Some(_) => {}
            }
        }
        Ok(())
    }
}
