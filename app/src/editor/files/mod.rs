//! Opening, saving and exporting.

mod scene;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result};
use entoptic_nodes::Graph;
use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_pictures::{FileError, Picture, ReadOptions, SAMPLES, atomic, graph_file};
pub use scene::Scene;

use super::Editor;
use super::dialogs::Dialog;
use super::document::{Document, Edit};
use super::preview::Against;
use crate::{graphs, output};

/// A system dialog that ends sooner than this never appeared.
const NO_DIALOG: Duration = Duration::from_millis(400);

/// What a path is asked for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    SaveGraph(Option<Next>),
    Export,
    SavePicture,
    SaveValues,
    Compare,
    /// The file of this `NODE.PARAMETER`.
    NodePicture(String),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a picture or a graph",
            Self::SaveGraph(_) => "Save the graph",
            Self::Export => "Export for VR",
            Self::SavePicture => "Save the picture",
            Self::SaveValues => "Save the values as EXR",
            Self::Compare => "Compare with a picture or a graph",
            Self::NodePicture(_) => "Choose a picture",
        }
    }

    /// The ending of the file that is written, if one is.
    pub fn ending(&self) -> Option<&'static str> {
        match self {
            Self::SaveGraph(_) | Self::Export => Some("ron"),
            Self::SavePicture => Some("png"),
            Self::SaveValues => Some("exr"),
            _ => None,
        }
    }
}

/// What waits for unsaved work to be settled.
#[derive(Clone)]
pub enum Next {
    Quit,
    Open(PathBuf),
}

pub struct Files {
    pub scene: Scene,
    /// The picture to compare with.
    pub other: Scene,
    uses_system_dialogs: bool,
    choosing: Option<(Purpose, Instant, mpsc::Receiver<Option<PathBuf>>)>,
}

impl Files {
    pub fn new(uses_system_dialogs: bool) -> Self {
        Self { scene: Scene::default(), other: Scene::default(), uses_system_dialogs, choosing: None }
    }
}

/// By content. What cannot be read is left to the reader that its name suggests, to say why.
fn is_graph(path: &Path) -> bool {
    use std::io::Read as _;
    let mut start = Vec::new();
    let is_readable = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok();
    let has_graph_name = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"));
    let starts_as_graph = start.trim_ascii_start().starts_with(b"(") || start.starts_with(b"//");
    graphs::preset(path).is_some()
        || !(is_readable && entoptic_pictures::is_picture(&start)) && (has_graph_name || starts_as_graph)
}

impl Editor {
    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        if !self.files.uses_system_dialogs {
            self.dialog = Some(Dialog::path(purpose));
        } else if self.files.choosing.is_none() {
            let dialog = rfd::AsyncFileDialog::new().set_title(purpose.title()).set_directory(self.document.folder());
            let ending = if matches!(purpose, Purpose::Export) { Some("exported.ron") } else { purpose.ending() };
            let stem = Path::new(self.document.name()).with_extension(ending.unwrap_or_default());
            let choice: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = match purpose.ending() {
                Some(_) => Box::pin(dialog.set_file_name(stem.to_string_lossy()).save_file()),
                None => Box::pin(dialog.pick_file()),
            };
            let (sender, chosen) = mpsc::channel();
            let context = self.context.clone();
            std::thread::spawn(move || {
                sender.send(pollster::block_on(choice).map(PathBuf::from)).map(|()| context.request_repaint())
            });
            self.files.choosing = Some((purpose, Instant::now(), chosen));
        }
    }

    pub(super) fn receive_files(&mut self) {
        if let Some(choice) = self.files.choosing.as_ref().and_then(|(.., chosen)| chosen.try_recv().ok())
            && let Some((purpose, asked, _)) = self.files.choosing.take()
        {
            match choice.map(|path| self.use_path(&purpose, path)) {
                Some(Ok(())) => {}
                Some(Err(error)) => self.complain(error),
                None => self.dialog = (asked.elapsed() < NO_DIALOG).then(|| Dialog::path(purpose)),
            }
        }
        for path in self
            .context
            .input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>())
        {
            self.open(path, ReadOptions::default());
        }
        let shown_before = self.files.scene.path.clone();
        for news in
            [self.files.scene.receive(&self.context), self.files.other.receive(&self.context)].into_iter().flatten()
        {
            match news {
                Ok(path) => {
                    // A complaint about this file's half-written state is out of date.
                    self.message.take_if(|message| message.text.starts_with(&path.display().to_string()));
                    self.storage.remember(&path);
                }
                Err(error) => self.complain(error),
            }
        }
        if self.files.scene.path != shown_before {
            self.viewer.frame_picture();
        }
        if self.files.scene.picture.is_none() && !self.files.scene.is_loading() {
            self.files.scene.load(SAMPLES[0].into(), ReadOptions::default(), &self.context);
        }
    }

    /// Opens a picture, a preset or a graph file.
    pub(super) fn open(&mut self, path: PathBuf, reading: ReadOptions) {
        self.message = None;
        if !is_graph(&path) {
            self.files.scene.load(path, reading, &self.context);
        } else if self.document.has_unsaved_work() {
            self.dialog = Some(Dialog::Unsaved(Next::Open(path)));
        } else {
            self.go_on(Next::Open(path));
        }
    }

    pub(super) fn go_on(&mut self, next: Next) {
        match next {
            Next::Open(path) => self.open_graph(&path).unwrap_or_else(|error| self.complain(error)),
            Next::Quit => {
                self.may_close = true;
                self.context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }

    fn open_graph(&mut self, path: &Path) -> Result<()> {
        let Some(preset) = graphs::preset(path) else {
            let graph = graph_file::parse(path)?.0;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            self.storage.remember(path);
            let document = self.with_pictures(graph, name.into_owned(), Some(std::path::absolute(path)?));
            self.show_document(document);
            return Ok(());
        };
        let mut graph = Graph::from_ron(preset.ron)?;
        // It is still the same person who looks, where both graphs have one.
        for trait_of_person in ["observer.age", "observer.eye_colour"] {
            let _ = self.document.graph().get(trait_of_person).and_then(|value| graph.set(trait_of_person, value));
        }
        self.show_document(Document::new(graph, preset.name.to_owned(), None));
        Ok(())
    }

    /// A graph whose picture is missing still opens, so that another can be chosen.
    pub(super) fn with_pictures(&mut self, mut graph: Graph, name: String, path: Option<PathBuf>) -> Document {
        let folder = path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        graph_file::attach_pictures(&mut graph, |_| folder).unwrap_or_else(|error| self.complain(error));
        Document::new(graph, name, path)
    }

    pub(super) fn show_document(&mut self, document: Document) {
        self.document.replace(document);
        self.viewer.port = None;
        self.canvas.selection = Vec::new();
        self.canvas.frame_all();
    }

    pub(super) fn save(&mut self, next: Option<Next>) {
        match self.document.path().map(Path::to_owned) {
            Some(path) => self.use_path(&Purpose::SaveGraph(next), path).unwrap_or_else(|error| self.complain(error)),
            None => self.ask_for_path(Purpose::SaveGraph(next)),
        }
    }

    pub(super) fn use_path(&mut self, purpose: &Purpose, mut path: PathBuf) -> Result<()> {
        if let Some(ending) = purpose.ending().filter(|_| path.extension().is_none()) {
            path.set_extension(ending);
        }
        match purpose {
            Purpose::Open => self.open(path.clone(), ReadOptions::default()),
            Purpose::SaveGraph(next) => {
                self.save_graph(std::path::absolute(&path)?)?;
                next.iter().for_each(|next| self.go_on(next.clone()));
            }
            Purpose::Export => graphs::export(self.document.graph(), self.document.path(), &path)?,
            Purpose::SavePicture | Purpose::SaveValues => {
                self.save_picture(&path, matches!(purpose, Purpose::SaveValues))?
            }
            Purpose::Compare if is_graph(&path) => self.compare_with_graph(&path)?,
            Purpose::Compare => {
                self.files.other.load(path.clone(), ReadOptions::default(), &self.context);
                self.viewer.against = Against::Picture;
            }
            Purpose::NodePicture(parameter) => {
                let read = Picture::read(&path, &ReadOptions::default())?;
                let picture =
                    EmbeddedPicture::new(read.size, &read.rgb).map_err(|cause| FileError::new(&path, cause))?.into();
                self.edit(Edit::SetPicture {
                    parameter: parameter.clone(),
                    path: relative_to(self.document.folder(), &path),
                    picture,
                });
            }
        }
        if purpose.ending().is_some() {
            self.say(format!("Saved {}", path.display()));
        }
        Ok(())
    }

    pub(super) fn compare_with_graph(&mut self, path: &Path) -> Result<()> {
        self.viewer.against = Against::Graph(
            path.file_name().unwrap_or_default().to_string_lossy().into(),
            graphs::open(path, &[])?.into(),
        );
        Ok(())
    }

    fn save_graph(&mut self, path: PathBuf) -> Result<()> {
        let mut graph = Graph::clone(self.document.graph());
        // From its new folder the graph still has to find its pictures.
        for (parameter, name) in graph.picture_paths() {
            if let Some(picture) = graph.picture(&name).filter(|picture| !picture.travels).cloned() {
                let moved = relative_to(path.parent().unwrap_or(&path), &self.document.folder().join(&name));
                graph.set(&parameter, moved.as_str())?;
                graph.attach_picture(&moved, picture);
            }
        }
        atomic::write(&path, graph.to_ron().as_bytes())?;
        self.storage.remember(&path);
        self.document.mark_saved(graph, path);
        Ok(())
    }

    /// Renders it again at full size on another thread.
    fn save_picture(&mut self, path: &Path, is_inspected: bool) -> Result<()> {
        entoptic_pictures::write::Format::of(path)?;
        let request = self.full_size_request(is_inspected).context("there is no picture yet")?;
        let is_calibrated = request.sides[0].picture.0.is_calibrated;
        let path = path.to_owned();
        self.preview
            .save(request, move |image| Ok(atomic::write(&path, &output::encode(image, is_calibrated, &path)?)?));
        Ok(())
    }
}

/// Relative if it lies in the folder, else absolute.
fn relative_to(folder: &Path, path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
