//! A place in the scene, with where the observer looks from it and what is marked there.

use crate::pictures::{Geometry, are_alike};
use crate::{Clock, DrawnIn, Look, Mark, Region, View};

/// Its gaze and its marks are directions. They are written as points of its first picture, or of a view into
/// that, and [`LoadedPicture`](crate::pictures::LoadedPicture) finds them in a picture of any other projection.
#[derive(Clone, Debug, PartialEq)]
pub struct Viewpoint {
    /// No other viewpoint of its study has this name.
    pub name: String,
    pub look: Look,
    /// The width over the height of a view into a panorama.
    pub aspect: f32,
    pub clock: Clock,
    pub regions: Vec<Region>,
    /// The things that should be seen.
    pub targets: Vec<Region>,
    pub edges: Vec<Region>,
    /// Outlines around lamps that are not the road's own.
    pub left_out: Vec<Region>,
    /// How far it is from its targets, if it is one of several along a way.
    pub distance_m: Option<f32>,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            name: Self::USUAL_NAME.to_owned(),
            look: Look::default(),
            aspect: View::aspect_of(View::DEFAULT_SIZE),
            clock: Clock::default(),
            regions: Vec::new(),
            targets: Vec::new(),
            edges: Vec::new(),
            left_out: Vec::new(),
            distance_m: None,
        }
    }
}

impl Viewpoint {
    /// The most marks of each kind.
    pub const MAX_MARKS: usize = 10_000;
    pub const DISTANCE_RANGE_M: [f32; 2] = [0.01, 100_000.0];

    /// The name of the one viewpoint of a study that was begun from a picture.
    pub const USUAL_NAME: &str = "View";

    pub fn marked(&self, mark: Mark) -> &[Region] {
        match mark {
            Mark::Region => &self.regions,
            Mark::Target => &self.targets,
            Mark::Edge => &self.edges,
            Mark::LeftOut => &self.left_out,
        }
    }

    pub fn marked_mut(&mut self, mark: Mark) -> &mut Vec<Region> {
        match mark {
            Mark::Region => &mut self.regions,
            Mark::Target => &mut self.targets,
            Mark::Edge => &mut self.edges,
            Mark::LeftOut => &mut self.left_out,
        }
    }

    pub fn has_marks(&self) -> bool {
        Mark::ALL.iter().any(|&mark| !self.marked(mark).is_empty())
    }

    pub fn has_marks_of(&self, other: &Self) -> bool {
        Mark::ALL.iter().all(|&mark| self.marked(mark) == other.marked(mark))
    }

    /// The marks whose corners are points of the viewpoint's first picture.
    fn drawn_in_first_picture(&mut self) -> impl Iterator<Item = &mut Region> {
        let marks = [&mut self.regions, &mut self.targets, &mut self.edges, &mut self.left_out].into_iter().flatten();
        marks.filter(|mark| matches!(mark.drawn_in, DrawnIn::Picture | DrawnIn::EachPicture))
    }

    /// Keeps the directions of its gaze and its marks when its first picture becomes another one. Says whether enough
    /// is known of the two for that.
    pub(super) fn carry_over(&mut self, old: Option<Geometry>, new: Option<Geometry>) -> bool {
        let has_marks_in_picture = self.drawn_in_first_picture().count() > 0;
        let looks_ahead = self.looks_mut().all(|look| look.gaze == Look::AHEAD);
        let Some(old) = old else { return looks_ahead && !has_marks_in_picture };
        if new.is_none_or(|new| !are_alike(old.projection, new.projection)) {
            self.drawn_in_first_picture().for_each(|mark| mark.drawn_in = DrawnIn::Lens(old.projection));
        }
        let Some(new) = new else { return looks_ahead };
        let aspect = self.aspect;
        for Look { view, gaze } in self.looks_mut() {
            *gaze = new.point_from(&old, *gaze, *view, aspect).map(|share| share.clamp(0.0, 1.0));
        }
        true
    }

    /// Gives the view another shape. The gaze keeps its direction, now and in the past, as far as the view has room.
    pub fn reshape(&mut self, aspect: f32) {
        let factor = aspect / self.aspect;
        for [_, down] in self.looks_mut().map(|look| &mut look.gaze) {
            *down = (0.5 + (*down - 0.5) * factor).clamp(0.0, 1.0);
        }
        self.aspect = aspect;
    }

    /// Adds to the sides of an upright view until it has this shape, unless that makes a perspective too wide to read. The
    /// gaze keeps its direction.
    pub fn widen(&mut self, aspect: f32) {
        const WIDEST_DEG: f32 = 120.0;
        let factor = aspect / self.aspect;
        let widened = |width_deg: f32| 2.0 * ((width_deg / 2.0).to_radians().tan() * factor).atan().to_degrees();
        let has_room = |look: &Look| look.view.width_deg.max(widened(look.view.width_deg)) <= WIDEST_DEG;
        if factor <= 1.0 || !self.looks_mut().all(|look| has_room(look)) {
            return;
        }
        for Look { view, gaze: [across, _] } in self.looks_mut() {
            view.width_deg = widened(view.width_deg);
            *across = 0.5 + (*across - 0.5) / factor;
        }
        self.aspect = aspect;
    }

    /// Every look of the past, and then the present one.
    fn looks_mut(&mut self) -> impl Iterator<Item = &mut Look> {
        self.clock.past.iter_mut().map(|glance| &mut glance.look).chain([&mut self.look])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_widened_view_keeps_its_height_and_the_direction_of_its_gaze() {
        let look = Look { view: View { width_deg: 40.0, ..View::default() }, gaze: [0.9, 0.2] };
        let upright = Viewpoint { look, aspect: 0.7, ..Viewpoint::default() };
        let mut wide = upright.clone();
        wide.widen(1.4);
        let [before, after] = [upright, wide].map(|viewpoint| {
            let projection = viewpoint.look.view.projection(viewpoint.aspect).unwrap();
            (projection.extent(), projection.direction(viewpoint.look.gaze.into()))
        });
        assert!(after.0.abs_diff_eq(before.0 * glam::vec2(2.0, 1.0), 1e-5) && after.1.abs_diff_eq(before.1, 1e-5));
    }
}
