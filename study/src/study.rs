//! What is asked: who looks at which picture, where, when, and against what.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use entoptic_nodes::{Graph, GraphError};
use entoptic_pictures::{FileError, SAMPLES};
use entoptic_science::eyesight::Eyesight;

use crate::graphs::{map, roles};
use crate::pictures::{LoadedPicture, PictureSource};
use crate::target::Task;
use crate::{Against, Clock, Comparison, Layout, Look, Mark, Overlays, Region, View};

#[derive(Clone, Debug, PartialEq)]
pub struct Study {
    /// For its report, as the notes are. Either may be empty.
    pub title: String,
    pub notes: String,
    /// The first side, whose graph is the one that is edited.
    pub subject: Side,
    pub comparison: Option<Comparison>,
    pub look: Look,
    /// The width over the height of a view into a panorama.
    pub aspect: f32,
    pub clock: Clock,
    pub regions: Vec<Region>,
    /// What should be seen.
    pub targets: Vec<Region>,
    pub task: Task,
    pub overlays: Overlays,
}

/// One observer and one picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub picture: PictureSource,
    pub graph: NamedGraph,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedGraph {
    /// Of the preset or the file that it came from.
    pub name: String,
    /// It names the files of its kernels and apertures by absolute path.
    pub graph: Arc<Graph>,
}

impl Side {
    pub(crate) fn with_graph(&self, graph: Graph) -> Self {
        Self { graph: NamedGraph { graph: graph.into(), ..self.graph.clone() }, ..self.clone() }
    }
}

impl Default for Study {
    /// The first sample through the first preset.
    fn default() -> Self {
        Self::of(Side { picture: PictureSource::new(SAMPLES[0]), graph: NamedGraph::default() })
    }
}

impl Study {
    /// A fully adapted observer who looks straight ahead.
    pub fn of(subject: Side) -> Self {
        Self {
            title: String::new(),
            notes: String::new(),
            subject,
            comparison: None,
            look: Look::default(),
            aspect: View::aspect_of(View::DEFAULT_SIZE),
            clock: Clock::default(),
            regions: Vec::new(),
            targets: Vec::new(),
            task: Task::default(),
            overlays: Overlays::default(),
        }
    }

    pub fn against(&self) -> Option<&Against> {
        self.comparison.as_ref().map(|comparison| &comparison.against)
    }

    /// The subject, and then the other side if there is one.
    pub fn sides(&self) -> Vec<Side> {
        let other = self.against().and_then(|against| against.side_beside(&self.subject));
        [self.subject.clone()].into_iter().chain(other).collect()
    }

    /// The subject, with the visibility map in its graph if that is switched on.
    pub fn subject_as_shown(&self) -> Side {
        let marked = self.overlays.marks_edges().then(|| map::marked(&self.subject.graph.graph)).flatten();
        marked.map_or_else(|| self.subject.clone(), |graph| self.subject.with_graph(graph))
    }

    /// A graph without an observer, such as a camera's, is measured for the person on the first side.
    pub fn eyesight_on(&self, side: &Side) -> Result<Eyesight, GraphError> {
        let first = roles::eyesight(&self.subject.graph.graph)?;
        Ok(roles::eyesight(&side.graph.graph)?.or(first).unwrap_or_default())
    }

    /// What the sides look at: one picture if that is the same, and else one for each.
    pub fn side_pictures(&self) -> Vec<PictureSource> {
        let other = self.against().filter(|against| against.has_other_light());
        let other = other.and_then(|against| against.side_beside(&self.subject));
        [self.subject.picture.clone()].into_iter().chain(other.map(|side| side.picture)).collect()
    }

    /// The still that each side looks at now, given those of [`Study::side_pictures`].
    pub fn frames(&self, pictures: &[LoadedPicture]) -> Result<Vec<LoadedPicture>, FileError> {
        let now = |picture: &LoadedPicture| {
            picture.sequence().map_or(Ok(picture.clone()), |sequence| sequence.playhead().at(self.clock.time_s()))
        };
        pictures.iter().cycle().take(self.sides().len()).map(now).collect()
    }

    pub fn layout(&self) -> Option<Layout> {
        self.comparison.as_ref().map(|comparison| comparison.layout)
    }

    pub fn marked(&self, mark: Mark) -> &[Region] {
        match mark {
            Mark::Region => &self.regions,
            Mark::Target => &self.targets,
        }
    }

    pub fn marked_mut(&mut self, mark: Mark) -> &mut Vec<Region> {
        match mark {
            Mark::Region => &mut self.regions,
            Mark::Target => &mut self.targets,
        }
    }

    /// The subject's picture, and then the other one if pictures are compared.
    pub fn pictures(&self) -> Vec<&PictureSource> {
        match self.against() {
            Some(Against::Picture(other)) => vec![&self.subject.picture, other],
            _ => vec![&self.subject.picture],
        }
    }

    pub fn pictures_mut(&mut self) -> Vec<&mut PictureSource> {
        match self.comparison.as_mut().map(|comparison| &mut comparison.against) {
            Some(Against::Picture(other)) => vec![&mut self.subject.picture, other],
            _ => vec![&mut self.subject.picture],
        }
    }

    /// Has the view look into every picture, whatever its projection.
    pub fn look_at(&mut self, view: View) {
        self.look.view = view;
        self.pictures_mut().into_iter().for_each(|picture| picture.is_looked_into = true);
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

    /// In the past and now.
    fn looks_mut(&mut self) -> impl Iterator<Item = &mut Look> {
        self.clock.past.iter_mut().map(|glance| &mut glance.look).chain([&mut self.look])
    }

    /// Every file that is read to evaluate it.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let of_side = |side: Side| {
            let kernels = side.graph.graph.picture_paths().into_iter().map(|(_, path)| PathBuf::from(path));
            side.picture.paths().map(Path::to_owned).chain(kernels).collect::<Vec<_>>()
        };
        self.sides().into_iter().flat_map(of_side).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_widened_view_keeps_its_height_and_the_direction_of_its_gaze() {
        let look = Look { view: View { width_deg: 40.0, ..View::default() }, gaze: [0.9, 0.2] };
        let graph = crate::graphs::open("eye".as_ref(), &[], crate::graphs::Use::Picture).unwrap();
        let upright =
            Study { look, aspect: 0.7, ..Study::of(Side { picture: PictureSource::new("sample:street"), graph }) };
        let mut wide = upright.clone();
        wide.widen(1.4);
        let [before, after] = [upright, wide].map(|study| {
            let projection = study.look.view.projection(study.aspect).unwrap();
            (projection.extent(), projection.direction(study.look.gaze.into()))
        });
        assert!(after.0.abs_diff_eq(before.0 * glam::vec2(2.0, 1.0), 1e-5) && after.1.abs_diff_eq(before.1, 1e-5));
    }
}
