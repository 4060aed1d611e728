//! The graph and the panorama that are played. Another thread reads them again whenever their files change.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Result, ensure};
use entoptic_frontend::flags::{CaseFlags, Overrides};
use entoptic_frontend::loader::Loader;
use entoptic_frontend::panorama::Panorama;
use entoptic_frontend::watch::Watch;
use entoptic_pictures::SAMPLES;
use entoptic_runtime::Graph;
use entoptic_study::file;
use entoptic_study::graphs::{self, UncheckedGraph, Use, warnings};
use entoptic_study::pictures::{Eyes, PictureSource};

use crate::arguments::Arguments;

const POLL: Duration = Duration::from_millis(150);

pub struct PlayedFiles {
    pub graph: Graph,
    pub panorama: Panorama,
    pub changes: mpsc::Receiver<Result<Change>>,
}

pub enum Change {
    Graph(Graph),
    Panorama(Panorama),
}

/// Where the two come from. Either may be a study.
struct Inputs {
    graph: PathBuf,
    picture: PathBuf,
    right: Option<PathBuf>,
    frames_per_s: Option<f32>,
    overrides: Overrides,
}

impl Inputs {
    fn new(arguments: &Arguments) -> Self {
        let graph = arguments.graph.clone();
        let usual_picture = if file::is_study(&graph) { graph.clone() } else { SAMPLES[0].into() };
        let picture = arguments.picture.clone().or(arguments.camera.clone()).unwrap_or(usual_picture);
        let overrides = Overrides {
            set: arguments.set.clone(),
            cases: arguments.cases.clone(),
            reading: arguments.reading.clone(),
            ..Overrides::default()
        };
        Self { graph, picture, right: arguments.right.clone(), frames_per_s: arguments.fps, overrides }
    }

    fn graph(&self) -> Result<Graph> {
        let named = if file::is_study(&self.graph) {
            // The option and the viewpoint choose the picture, which may come from another study.
            let cases = CaseFlags { observer: self.overrides.cases.observer.clone(), ..CaseFlags::default() };
            let overrides = Overrides { cases, set: self.overrides.set.clone(), ..Overrides::default() };
            let study = overrides.open(&self.graph, &mut Loader::new(Eyes::One))?.study;
            UncheckedGraph::from(&study.presentation().graph_as_shown()).ready(&self.graph, &[], Use::Anywhere)?
        } else {
            ensure!(self.overrides.cases.observer.is_none(), "--observer needs a study in the place of the graph");
            graphs::open(&self.graph, &self.overrides.set, Use::Anywhere)?
        };
        for warning in warnings::of_picture(&named.graph) {
            log::warn!("{}: {warning}", self.graph.display());
        }
        Ok(Graph::clone(&named.graph))
    }

    fn picture(&self) -> Result<PictureSource> {
        let cases = CaseFlags { observer: None, ..self.overrides.cases.clone() };
        let overrides = Overrides { cases, set: Vec::new(), ..self.overrides.clone() };
        let study = overrides.open(&self.picture, &mut Loader::new(Eyes::One))?.study;
        let mut source = study.presentation().first().picture.clone();
        source.right = self.right.clone().or(source.right);
        source.frames_per_s = self.frames_per_s.or(source.frames_per_s);
        Ok(source)
    }

    /// The files that say what is played, without the pixels.
    fn documents(&self) -> impl Iterator<Item = &Path> {
        let study = Some(self.picture.as_path()).filter(|path| file::is_study(path));
        [self.graph.as_path()].into_iter().chain(study)
    }
}

impl PlayedFiles {
    pub fn open(arguments: &Arguments) -> Result<Self> {
        let inputs = Inputs::new(arguments);
        let documents = Watch::new(inputs.documents());
        let graph = inputs.graph()?;
        let source = inputs.picture()?;
        let pixels = Watch::new(source.paths());
        let panorama = Panorama::read(&source)?;

        if panorama.depth.is_none() && graphs::ports::uses_depth(&graph, None) {
            log::warn!("{}: {}", panorama.path.display(), graphs::ports::NO_DEPTH);
        }
        let (sender, changes) = mpsc::channel();
        let mut watcher = Watcher { inputs, documents, pixels, graph: graph.clone(), source };
        std::thread::spawn(move || {
            while watcher.changes().into_iter().all(|change| sender.send(change).is_ok()) {
                std::thread::sleep(POLL);
            }
        });
        Ok(Self { graph, panorama, changes })
    }
}

struct Watcher {
    inputs: Inputs,
    documents: Watch,
    pixels: Watch,
    /// As they were last read.
    graph: Graph,
    source: PictureSource,
}

impl Watcher {
    fn changes(&mut self) -> Vec<Result<Change>> {
        let mut changes = Vec::new();
        if self.documents.has_changed() {
            changes.extend(self.new_graph().transpose());
            changes.extend(self.new_picture().transpose());
        } else if self.pixels.has_changed_and_rested() {
            changes.push(Panorama::read(&self.source).map(Change::Panorama));
        }
        changes
    }

    fn new_graph(&mut self) -> Result<Option<Change>> {
        let graph = self.inputs.graph()?;
        if graph == self.graph {
            return Ok(None);
        }
        self.graph = graph.clone();
        Ok(Some(Change::Graph(graph)))
    }

    fn new_picture(&mut self) -> Result<Option<Change>> {
        let source = self.inputs.picture()?;
        if source == self.source {
            return Ok(None);
        }
        self.pixels = Watch::new(source.paths());
        self.source = source;
        Ok(Some(Change::Panorama(Panorama::read(&self.source)?)))
    }
}
