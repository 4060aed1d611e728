//! What is asked: who looks at which picture, where, when, and against what.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use entoptic_nodes::{Graph, GraphError};
use entoptic_pictures::SAMPLES;
use entoptic_science::eyesight::Eyesight;
use serde::{Deserialize, Serialize};

use crate::graphs::{map, roles};
use crate::observers::{self, Example};
use crate::pictures::PictureSource;
use crate::target::Task;
use crate::{Clock, Look, Region, View, paths};

#[derive(Clone, Debug, PartialEq)]
pub struct Study {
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

/// A second side. Only its difference is stored, so it follows every other change of the first.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub against: Against,
    pub layout: Layout,
    /// Where a wipe parts the sides, from 0 at the left to 1.
    pub wipe: f32,
    /// Whether the second side takes the first one's adaptation.
    pub locks_adaptation: bool,
}

/// What the second side differs in.
#[derive(Clone, Debug, PartialEq)]
pub enum Against {
    Observer { age_years: f32 },
    Example(Example),
    Graph(NamedGraph),
    Picture(PictureSource),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub enum Layout {
    #[default]
    Wipe,
    SideBySide,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct Overlays {
    pub false_colour: bool,
    /// Outlines what the measures count as a source of glare.
    pub sources: bool,
    /// Shows both eyes.
    pub stereo: bool,
    /// Marks the edges that the observer does not make out.
    pub visibility: bool,
}

impl Overlays {
    /// False colour takes the place of the picture that the marks are on.
    pub fn marks_edges(self) -> bool {
        self.visibility && !self.false_colour
    }
}

impl Side {
    fn with_graph(&self, graph: Graph) -> Self {
        Self { graph: NamedGraph { graph: graph.into(), ..self.graph.clone() }, ..self.clone() }
    }
}

impl Comparison {
    pub const MIDDLE: f32 = 0.5;

    pub fn new(against: Against) -> Self {
        Self { against, layout: Layout::default(), wipe: Self::MIDDLE, locks_adaptation: false }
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

    /// The subject, and then the other side if there is one. A graph without an observer has no other one.
    pub fn sides(&self) -> Vec<Side> {
        let subject = &self.subject;
        let other = self.against().and_then(|against| match against {
            Against::Observer { age_years } => {
                Some(subject.with_graph(roles::with_age(&subject.graph.graph, *age_years)?))
            }
            Against::Example(example) => Some(subject.with_graph(example.applied_to(&subject.graph.graph)?)),
            Against::Graph(graph) => Some(Side { graph: graph.clone(), ..subject.clone() }),
            Against::Picture(picture) => Some(Side { picture: picture.clone(), ..subject.clone() }),
        });
        [subject.clone()].into_iter().chain(other).collect()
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

    /// What tells the two sides apart, if there are two.
    pub fn labels(&self) -> Option<[String; 2]> {
        let subject = &self.subject;
        let [first, second] = match self.against()? {
            Against::Observer { .. } | Against::Example(_) => {
                [observers::name_in(&subject.graph.graph)?, observers::name_in(&self.sides().pop()?.graph.graph)?]
            }
            Against::Graph(other) => graph_labels([&subject.graph, other]),
            Against::Picture(other) => paths::distinct_names([&subject.picture.path, &other.path]),
        };
        Some(if first == second { [format!("{first} (1)"), format!("{second} (2)")] } else { [first, second] })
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
        let looks = self.clock.past.iter_mut().map(|glance| &mut glance.look).chain([&mut self.look]);
        for [_, down] in looks.map(|look| &mut look.gaze) {
            *down = (0.5 + (*down - 0.5) * aspect / self.aspect).clamp(0.0, 1.0);
        }
        self.aspect = aspect;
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

/// Their names, and their observers' if those differ too.
fn graph_labels(graphs: [&NamedGraph; 2]) -> [String; 2] {
    match graphs.map(|named| observers::name_in(&named.graph)) {
        [Some(first), Some(second)] if first != second => {
            [format!("{}, {first}", graphs[0].name), format!("{}, {second}", graphs[1].name)]
        }
        _ => graphs.map(|named| named.name.clone()),
    }
}
