//! The graph and the panorama that are played. Another thread reads them whenever their files change, or the wearer
//! chooses others.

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
use entoptic_study::graphs::{self, UncheckedGraph, Use, warnings};
use entoptic_study::pictures::{Eyes, PictureSource};
use entoptic_study::{Study, file};

use crate::arguments::Arguments;
use crate::choice::{self, Choice};
use crate::controls::Command;
use crate::label::Label;

const POLL: Duration = Duration::from_millis(150);

pub struct PlayedFiles {
    pub graph: Graph,
    pub panorama: Panorama,
    pub label: Label,
    pub has_several_cases: bool,
    pub commands: mpsc::Sender<Command>,
    pub changes: mpsc::Receiver<Result<Change>>,
}

/// What is new. Its parts have to appear in the same frame.
pub struct Change {
    pub graph: Option<Graph>,
    pub panorama: Option<Panorama>,
    pub label: Label,
    /// If not, the wearer has asked for it.
    pub is_reload: bool,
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

    fn eyes(&self) -> Result<choice::Eyes> {
        let (named, eyes) = if file::is_study(&self.graph) {
            // The option and the viewpoint choose the picture, which may come from another study.
            let cases = CaseFlags { observer: self.overrides.cases.observer.clone(), ..CaseFlags::default() };
            let overrides = Overrides { cases, set: self.overrides.set.clone(), ..Overrides::default() };
            let study = overrides.open(&self.graph, &mut Loader::new(Eyes::One))?.study;
            let shown = UncheckedGraph::from(&study.presentation().graph_as_shown());
            (shown.ready(&self.graph, &[], Use::Anywhere)?, choice::Eyes::Study(study.into()))
        } else {
            ensure!(self.overrides.cases.observer.is_none(), "--observer needs a study in the place of the graph");
            let named = graphs::open(&self.graph, &self.overrides.set, Use::Anywhere)?;
            let eyes = choice::Eyes::Graph(named.graph.clone());
            (named, eyes)
        };
        for warning in warnings::of_picture(&named.graph) {
            log::warn!("{}: {warning}", self.graph.display());
        }
        Ok(eyes)
    }

    fn pictures(&self) -> Result<Study> {
        let cases = CaseFlags { observer: None, ..self.overrides.cases.clone() };
        let overrides = Overrides { cases, set: Vec::new(), ..self.overrides.clone() };
        let study = overrides.open(&self.picture, &mut Loader::new(Eyes::One))?.study;
        // A right eye's picture goes with one left one, so there are no others to step to.
        Ok(if self.right.is_some() { Study::of_picture(study.presentation().first().picture.clone()) } else { study })
    }

    /// As the files and the flags have it.
    fn choice(&self) -> Result<Choice> {
        Ok(Choice::new(self.eyes()?, self.pictures()?))
    }

    fn picture_of(&self, choice: &Choice) -> PictureSource {
        let mut source = choice.picture();
        source.right = self.right.clone().or(source.right);
        source.frames_per_s = self.frames_per_s.or(source.frames_per_s);
        source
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
        let choice = inputs.choice()?;
        let graph = choice.graph()?;
        let source = inputs.picture_of(&choice);
        let pixels = Watch::new(source.paths());
        let panorama = Panorama::read(&source)?;

        if panorama.depth.is_none() && graphs::ports::uses_depth(&graph, None) {
            log::warn!("{}: {}", panorama.path.display(), graphs::ports::NO_DEPTH);
        }
        let (sender, changes) = mpsc::channel();
        let (commands, asked) = mpsc::channel();
        let (label, has_several_cases) = (label_of(&choice), choice.has_several_cases());
        let mut reader = Reader {
            inputs,
            documents,
            pixels,
            sender,
            of_files: choice.clone(),
            unreadable: None,
            choice,
            graph: graph.clone(),
            watched: source,
        };
        std::thread::spawn(move || reader.run(&asked));
        Ok(Self { graph, panorama, label, has_several_cases, commands, changes })
    }
}

fn label_of(choice: &Choice) -> Label {
    Label::new(choice.lines(), choice.shows_camera())
}

struct Reader {
    inputs: Inputs,
    documents: Watch,
    pixels: Watch,
    sender: mpsc::Sender<Result<Change>>,
    /// What the files said when they were last read.
    of_files: Choice,
    /// The last choice, if its picture could not be read. The next step starts from here, and so gets past it.
    unreadable: Option<Choice>,
    /// What is shown, with its graph.
    choice: Choice,
    graph: Graph,
    /// Whose files `pixels` watches: the unreadable picture, or else the shown one.
    watched: PictureSource,
}

#[derive(Clone, Copy, PartialEq)]
enum Cause {
    Wearer,
    Documents,
    Pixels,
}

impl Reader {
    /// It ends with the player.
    fn run(&mut self, asked: &mpsc::Receiver<Command>) {
        loop {
            let outcome = match asked.recv_timeout(POLL) {
                // Those that have piled up during a read are taken together, so no picture is read that is passed over.
                Ok(first) => self.follow([first].into_iter().chain(asked.try_iter())),
                Err(mpsc::RecvTimeoutError::Timeout) => self.reload(),
                Err(mpsc::RecvTimeoutError::Disconnected) => return,
            };
            if let Err(error) = outcome {
                self.send(Err(error));
            }
        }
    }

    /// If nobody takes it, the commands end too.
    fn send(&self, change: Result<Change>) {
        let _ = self.sender.send(change);
    }

    fn has_another_picture(&self, choice: &Choice) -> bool {
        self.inputs.picture_of(choice) != self.inputs.picture_of(&self.choice)
    }

    /// Puts a notice under the words for what is still shown.
    fn tell(&self, notice: String) {
        let [shown, _] = self.choice.lines();
        let label = Label::new([shown, notice], self.choice.shows_camera());
        self.send(Ok(Change { graph: None, panorama: None, label, is_reload: false }));
    }

    fn follow(&mut self, commands: impl Iterator<Item = Command>) -> Result<()> {
        let mut wanted = self.choice.clone();
        for command in commands {
            match command {
                Command::GoOn(_) if self.unreadable.is_some() => return Ok(()),
                Command::Change(_) => wanted = self.unreadable.take().unwrap_or(wanted),
                _ => self.unreadable = None,
            }
            wanted.follow(command);
        }
        let [words, _] = wanted.lines();
        if self.has_another_picture(&wanted) {
            self.tell(format!("Loading {words}"));
        }
        self.show(wanted, Cause::Wearer).inspect_err(|_| self.tell(format!("{words} cannot be shown")))
    }

    fn reload(&mut self) -> Result<()> {
        if self.documents.has_changed() {
            let latest = self.inputs.choice()?;
            let wanted = self.choice.after_reload(&self.of_files, &latest);
            self.of_files = latest;
            // A picture that cannot be read must not hold up the graph.
            self.show(wanted.with_pictures_of(&self.choice), Cause::Documents)?;
            self.show(wanted, Cause::Documents)?;
        } else if self.pixels.has_changed_and_rested() {
            let wanted = self.unreadable.take().unwrap_or_else(|| self.choice.clone());
            self.show(wanted, Cause::Pixels)?;
        }
        Ok(())
    }

    /// After an error, what was shown stays.
    fn show(&mut self, choice: Choice, cause: Cause) -> Result<()> {
        let graph = Some(choice.graph()?).filter(|graph| *graph != self.graph);
        let source = self.inputs.picture_of(&choice);
        if source != self.watched {
            self.pixels = Watch::new(source.paths());
            self.watched = source.clone();
        }
        let has_to_read = self.has_another_picture(&choice) || cause == Cause::Pixels;
        let panorama = has_to_read.then(|| Panorama::read(&source)).transpose();
        self.unreadable = panorama.is_err().then(|| choice.clone());
        let change = Change { graph, panorama: panorama?, label: label_of(&choice), is_reload: cause != Cause::Wearer };
        if let Some(graph) = &change.graph {
            self.graph = graph.clone();
        }
        self.choice = choice;
        self.send(Ok(change));
        Ok(())
    }
}
