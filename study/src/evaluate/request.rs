//! What the viewer shows, with its pictures read, and with the sizes and the ports that are wanted of it.

use std::sync::Arc;

use anyhow::{Context as _, Result};
use entoptic_nodes::Graph;

use super::Rendering;
use crate::graphs::{map, ports, roles};
use crate::pictures::{Eyes, LoadedPicture, Sequence};
use crate::{Clock, Framing, Layout, Look, Overlays, Presentation, View};

/// The longer side of a view into a panorama, when a study is saved as a picture.
const FULL_VIEW_PIXELS: f32 = 1920.0;

/// All that bears on what is seen, and nothing else: equal requests have equal answers.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub sides: Vec<SideRequest>,
    pub look: Look,
    pub clock: Clock,
    pub eyes: Eyes,
    /// Whether the second side takes the first one's adaptation.
    pub locks_adaptation: bool,
    /// The adaptation that every side is held at.
    pub held_adaptation_cd_m2: Option<f32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SideRequest {
    pub graph: Arc<Graph>,
    pub picture: LoadedPicture,
    /// The size of each eye's picture.
    pub size: [u32; 2],
    /// The one to show, and then any others.
    pub ports: Vec<String>,
    /// The place among them of one that is shown beside it.
    pub beside: Option<usize>,
}

impl SideRequest {
    pub fn shows_output(&self) -> bool {
        self.graph.output().is_ok_and(|output| self.graph.port(&self.ports[0]) == Ok(output))
    }

    /// The ids of the nodes whose ports are wanted.
    pub(super) fn nodes(&self) -> Result<Vec<String>> {
        self.ports.iter().map(|name| Ok(self.graph.port(name)?.node)).collect()
    }

    /// The viewpoint's gaze as a point of this side's view.
    pub fn gaze(&self, look: Look) -> [f32; 2] {
        self.picture.gaze(look, View::aspect_of(self.size))
    }

    pub fn shows_marks(&self) -> bool {
        self.shows_output() && roles::marks(&self.graph).is_some()
    }

    pub fn shows_hazards(&self) -> bool {
        self.shows_marks() && self.picture.depth().is_some() && roles::seeks_hazards(&self.graph)
    }
}

/// The picture's own size, or that of a large view into it.
pub fn full_size(picture: &LoadedPicture, aspect: f32) -> [u32; 2] {
    if !picture.is_looked_into() {
        return picture.picture().size;
    }
    View::size_with(aspect, FULL_VIEW_PIXELS)
}

impl Request {
    /// `pictures` has one for each side. `port` is shown in place of the output. If the second side has no such port of
    /// the same type, the first is shown alone.
    pub fn new(
        presentation: &Presentation,
        pictures: &[LoadedPicture],
        port: Option<&str>,
        size_of: impl Fn(&LoadedPicture) -> [u32; 2],
    ) -> Result<Self> {
        let type_in = |graph: &Graph| port.map(|port| ports::type_of(graph, port));
        let mut sides = Vec::new();
        for (case, picture) in presentation.cases.iter().zip(pictures) {
            let graph = &case.timed_graph().graph;
            if type_in(graph) != type_in(&presentation.first().observer.graph.graph) {
                continue;
            }
            let shown = port.map_or_else(|| graph.output(), |name| graph.port(name))?;
            let ports = vec![graph.port_name(&shown)];
            let size = size_of(picture);
            let graph = graph.without_layout().into();
            sides.push(SideRequest { graph, picture: picture.clone(), size, ports, beside: None });
        }
        Ok(Self {
            locks_adaptation: sides.len() > 1 && presentation.comparison.is_some_and(|other| other.locks_adaptation),
            held_adaptation_cd_m2: presentation.held_adaptation_cd_m2,
            sides,
            look: presentation.viewpoint().look,
            clock: presentation.viewpoint().clock.clone(),
            eyes: if presentation.overlays.stereo { Eyes::Two } else { Eyes::One },
        })
    }

    /// Also asks for the light in the view, which the overlays are made of.
    pub fn with_light(mut self) -> Result<Self> {
        for side in &mut self.sides {
            let input = roles::input(&side.graph).context("the graph has no picture node")?;
            side.ports.push(input.to_owned());
        }
        Ok(self)
    }

    /// Draws the visibility map on each side that shows its output, if the overlays ask for it and the graph allows it.
    pub fn with_marks(mut self, overlays: Overlays) -> Self {
        for side in self.sides.iter_mut().filter(|side| overlays.marks_edges() && side.shows_output()) {
            side.graph = map::marked(&side.graph).map_or_else(|| side.graph.clone(), Arc::new);
        }
        self
    }

    /// For a ratio, the sides show light in place of their outputs: the scene's if that differs, and else the retina's.
    pub fn with_ratio(mut self, presentation: &Presentation) -> Self {
        if presentation.layout() != Some(Layout::Ratio) || self.sides.len() < 2 || !self.sides[0].shows_output() {
            return self;
        }
        let has_other_light = presentation.has_other_light();
        for side in &mut self.sides {
            let light = roles::retina(&side.graph).filter(|_| !has_other_light).or(roles::input(&side.graph));
            if let Some(id) = light {
                side.ports[0] = id.to_owned();
            }
        }
        self
    }

    /// Also asks the first side for a port to show beside its picture.
    pub fn with_beside(mut self, port: Option<&str>) -> Self {
        if let Some((side, port)) = self.sides.first_mut().zip(port) {
            side.beside = Some(side.ports.len());
            side.ports.push(port.to_owned());
        }
        self
    }

    /// Also asks for every number in the graph.
    pub fn with_numbers(mut self) -> Self {
        self.sides.iter_mut().for_each(|side| side.ports.extend(ports::numbers(&side.graph)));
        self
    }

    pub fn with_observer(mut self) -> Self {
        for side in &mut self.sides {
            let is_working = |id: &&str| ports::type_of(&side.graph, id).is_some();
            side.ports.extend(roles::observer(&side.graph).filter(is_working).map(str::to_owned));
        }
        self
    }

    /// Puts the frames that were seen in place of its sequences, so that a file keeps its own frame's diagnostics.
    pub fn as_seen(&self, seen: &[Rendering]) -> Self {
        let mut request = self.clone();
        request.sides.iter_mut().zip(seen).for_each(|(side, seen)| side.picture = seen.picture.clone());
        request
    }

    pub fn sequences(&self) -> impl Iterator<Item = &Arc<Sequence>> {
        self.sides.iter().filter_map(|side| side.picture.sequence())
    }

    /// The frames that lead from time zero to its moment.
    pub(super) fn steps(&self) -> Vec<(f64, Look)> {
        match self.sequences().map(|sequence| sequence.frames_per_s()).reduce(f64::max) {
            Some(frames_per_s) => self.clock.steps_through_frames(frames_per_s.recip()),
            None => self.clock.steps(),
        }
    }

    /// The view that a side shows, if it looks into a panorama.
    pub fn framing(&self, side: usize) -> Option<Framing> {
        let side = &self.sides[side];
        Framing::of(&side.picture, self.look.view, View::aspect_of(side.size))
    }

    /// Whether a side's view takes in directions that its picture does not show.
    pub fn reaches_past_picture(&self, side: usize) -> bool {
        self.framing(side).is_some_and(|framing| !framing.lies_in(self.sides[side].picture.picture()))
    }

    /// Whether the eye's state after `earlier` is a fair start for this request's frame. Parameters may differ, so that
    /// a slider stays quick.
    pub(super) fn goes_on_from(&self, earlier: &Self) -> bool {
        let is_same_eye = |(now, then): (&SideRequest, &SideRequest)| {
            now.picture == then.picture && now.ports == then.ports && now.graph.has_wiring_of(&then.graph)
        };
        !earlier.clock.past.is_empty()
            && earlier.clock.time_s() <= self.clock.time_s()
            && earlier.clock.adapted_to_cd_m2 == self.clock.adapted_to_cd_m2
            && earlier.eyes == self.eyes
            && earlier.locks_adaptation == self.locks_adaptation
            && earlier.held_adaptation_cd_m2 == self.held_adaptation_cd_m2
            && earlier.sides.len() == self.sides.len()
            && self.sides.iter().zip(&earlier.sides).all(is_same_eye)
    }
}
