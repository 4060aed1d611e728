//! The fields of a study's file, and how they map to a [`Study`].

use std::borrow::Cow;
use std::path::Path;

use entoptic_nodes::Graph;
use entoptic_pictures::FileError;
use ron::value::RawValue;
use serde::{Deserialize, Deserializer, Serialize};

use super::picture::PictureEntry;
use super::region::RegionEntry;
use super::{Opened, VERSION};
use crate::graphs::kernels;
use crate::observers::ExampleObserver;
use crate::pictures::Dimmers;
use crate::target::Task;
use crate::{Against, Clock, Comparison, Glance, Layout, Look, NamedGraph, Overlays, Region, Side, Study, View};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct StudyFile<'a> {
    pub version: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    notes: String,
    picture: PictureEntry,
    #[serde(default)]
    view: View,
    #[serde(default = "usual_aspect")]
    aspect: f32,
    #[serde(default = "ahead")]
    gaze: [f32; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    adapted_to_cd_m2: Option<f32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    past: Vec<GlanceEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    regions: Vec<RegionEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    targets: Vec<RegionEntry>,
    #[serde(default, skip_serializing_if = "Task::is_usual")]
    task: Task,
    #[serde(default)]
    overlays: Overlays,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    comparison: Option<ComparisonEntry<'a>>,
    #[serde(borrow)]
    graph: GraphEntry<'a>,
}

fn usual_aspect() -> f32 {
    View::aspect_of(View::DEFAULT_SIZE)
}

fn ahead() -> [f32; 2] {
    Look::AHEAD
}

fn middle() -> f32 {
    Comparison::MIDDLE
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct GlanceEntry {
    until_s: f64,
    view: View,
    gaze: [f32; 2],
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ComparisonEntry<'a> {
    #[serde(default)]
    layout: Layout,
    #[serde(default = "middle")]
    wipe: f32,
    #[serde(default)]
    locks_adaptation: bool,
    #[serde(borrow)]
    against: AgainstEntry<'a>,
}

#[derive(Deserialize, Serialize)]
enum AgainstEntry<'a> {
    /// In years.
    Age(f32),
    Observer(ExampleObserver),
    Graph(#[serde(borrow)] GraphEntry<'a>),
    Picture(Box<PictureEntry>),
    Dimmed(Dimmers),
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct GraphEntry<'a> {
    name: String,
    /// A whole graph file, with a version of its own. It is left as text for the graph's own reader.
    #[serde(borrow, deserialize_with = "borrowed")]
    contents: Cow<'a, RawValue>,
}

fn borrowed<'de: 'a, 'a, D: Deserializer<'de>>(deserializer: D) -> Result<Cow<'a, RawValue>, D::Error> {
    <&RawValue>::deserialize(deserializer).map(Cow::Borrowed)
}

/// Where the entries come from, and what of the files that they name could not be read.
struct Reading<'a> {
    ron: &'a str,
    folder: &'a Path,
    unread: Vec<FileError>,
}

impl StudyFile<'_> {
    pub fn new(study: &Study, folder: Option<&Path>) -> Result<Self, String> {
        let glance = |&Glance { until_s, look }: &Glance| GlanceEntry { until_s, view: look.view, gaze: look.gaze };
        Ok(Self {
            version: VERSION,
            title: study.title.clone(),
            notes: study.notes.clone(),
            picture: PictureEntry::new(&study.subject.picture, folder)?,
            view: study.look.view,
            aspect: study.aspect,
            gaze: study.look.gaze,
            adapted_to_cd_m2: study.clock.adapted_to_cd_m2,
            past: study.clock.past.iter().map(glance).collect(),
            regions: study.regions.iter().map(RegionEntry::from).collect(),
            targets: study.targets.iter().map(RegionEntry::from).collect(),
            task: study.task,
            overlays: study.overlays,
            comparison: study.comparison.as_ref().map(|other| ComparisonEntry::new(other, folder)).transpose()?,
            graph: GraphEntry::new(&study.subject.graph, folder, 2)?,
        })
    }

    /// `ron` is the text that it was read from.
    pub fn into_study(self, ron: &str, folder: &Path) -> Result<Opened, String> {
        let mut reading = Reading { ron, folder, unread: Vec::new() };
        let glance = |GlanceEntry { until_s, view, gaze }| Glance { until_s, look: Look { view, gaze } };
        let study = Study {
            title: self.title,
            notes: self.notes,
            subject: Side { picture: self.picture.into_source(folder)?, graph: self.graph.into_graph(&mut reading)? },
            comparison: self.comparison.map(|entry| entry.into_comparison(&mut reading)).transpose()?,
            look: Look { view: self.view, gaze: self.gaze },
            aspect: self.aspect,
            clock: Clock { adapted_to_cd_m2: self.adapted_to_cd_m2, past: self.past.into_iter().map(glance).collect() },
            regions: self.regions.into_iter().map(Region::try_from).collect::<Result<_, _>>()?,
            targets: self.targets.into_iter().map(Region::try_from).collect::<Result<_, _>>()?,
            task: self.task,
            overlays: self.overlays,
        };
        Ok(Opened { study, unread: reading.unread })
    }
}

impl ComparisonEntry<'_> {
    fn new(comparison: &Comparison, folder: Option<&Path>) -> Result<Self, String> {
        let &Comparison { ref against, layout, wipe, locks_adaptation } = comparison;
        let against = match against {
            Against::Observer { age_years } => AgainstEntry::Age(*age_years),
            Against::ExampleObserver(example) => AgainstEntry::Observer(*example),
            Against::Graph(graph) => AgainstEntry::Graph(GraphEntry::new(graph, folder, 3)?),
            Against::Picture(source) => AgainstEntry::Picture(PictureEntry::new(source, folder)?.into()),
            Against::Dimmed(dimmers) => AgainstEntry::Dimmed(dimmers.clone()),
        };
        Ok(Self { layout, wipe, locks_adaptation, against })
    }

    fn into_comparison(self, reading: &mut Reading<'_>) -> Result<Comparison, String> {
        let against = match self.against {
            AgainstEntry::Age(age_years) => Against::Observer { age_years },
            AgainstEntry::Observer(example) => Against::ExampleObserver(example),
            AgainstEntry::Graph(entry) => Against::Graph(entry.into_graph(reading)?),
            AgainstEntry::Picture(entry) => Against::Picture(entry.into_source(reading.folder)?.into()),
            AgainstEntry::Dimmed(dimmers) => Against::Dimmed(dimmers),
        };
        Ok(Comparison { against, layout: self.layout, wipe: self.wipe, locks_adaptation: self.locks_adaptation })
    }
}

impl GraphEntry<'_> {
    fn new(named: &NamedGraph, folder: Option<&Path>, depth: usize) -> Result<Self, String> {
        let text = kernels::as_stored(&named.graph, folder).to_file_text().map_err(|error| error.to_string())?;
        let indented = text.trim_end().replace('\n', &format!("\n{}", "    ".repeat(depth)));
        let contents = RawValue::from_boxed_ron(indented.into()).map_err(|error| error.to_string())?;
        Ok(Self { name: named.name.clone(), contents: Cow::Owned(contents) })
    }

    fn into_graph(self, reading: &mut Reading<'_>) -> Result<NamedGraph, String> {
        // With all that comes before it blanked, an error has its line and column in the study.
        let contents = self.contents.get_ron();
        let before =
            reading.ron.get(..contents.as_ptr().addr().wrapping_sub(reading.ron.as_ptr().addr())).unwrap_or("");
        let blanks = before.chars().map(|character| if character == '\n' { '\n' } else { ' ' });
        let text: String = blanks.chain(contents.chars()).collect();
        let mut graph = Graph::from_ron(&text).map_err(|error| error.to_string())?;
        kernels::resolve(&mut graph, reading.folder);
        reading.unread.extend(kernels::attach(&mut graph));
        Ok(NamedGraph { name: self.name, graph: graph.into() })
    }
}
