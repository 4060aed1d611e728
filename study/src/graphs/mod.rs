//! Opens, saves and exports graphs, and asks them what the programs need to know.

pub mod held;
pub mod kernels;
pub mod map;
pub mod observers;
pub mod ports;
pub mod roles;
pub mod warnings;

use std::io::Read as _;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use entoptic_graphs::Preset;
use entoptic_nodes::Graph;
use entoptic_nodes::graph::MAX_FILE_BYTES;
use entoptic_pictures::{FileError, atomic};
use entoptic_science::text;

use crate::{file, paths};

pub const ENDING: &str = "ron";

#[derive(Clone, Debug, PartialEq)]
pub struct NamedGraph {
    /// The name of the preset or the file that it came from.
    pub name: String,
    /// It names the files of its nodes' pictures by absolute path.
    pub graph: Arc<Graph>,
}

pub fn preset(name: &Path) -> Option<Preset> {
    entoptic_graphs::find(name.to_str()?)
}

impl From<Preset> for NamedGraph {
    fn from(preset: Preset) -> Self {
        let graph = Graph::from_ron(preset.ron).expect("the tests open every preset");
        Self { name: preset.name.to_owned(), graph: graph.into() }
    }
}

impl NamedGraph {
    /// What the editor and a report begin with, since their pictures stand beside the numbers.
    pub fn at_a_glance() -> Self {
        entoptic_graphs::find("glance").expect("it is one of the presets").into()
    }

    /// Exposure and a tone curve alone.
    pub fn camera() -> Self {
        entoptic_graphs::find("camera").expect("it is one of the presets").into()
    }

    /// If not, what it draws is nobody's sight.
    pub fn draws_an_observer(&self) -> bool {
        self.graph.observer().is_some_and(|id| self.graph.feeding_output().contains(&id))
    }

    /// The preset that it is named after, and whether it draws anything else than that does for the same person.
    pub fn preset(&self) -> Option<(Preset, bool)> {
        static ALL: LazyLock<Vec<NamedGraph>> =
            LazyLock::new(|| entoptic_graphs::ALL.iter().map(|&preset| preset.into()).collect());
        let place = entoptic_graphs::ALL.iter().position(|preset| preset.name == self.name)?;
        let mut original = Graph::clone(&ALL[place].graph);
        let is_same = roles::copy_observer(&self.graph, &mut original).is_ok() && original.computes_as(&self.graph);
        Some((entoptic_graphs::ALL[place], !is_same))
    }

    /// What a menu or a report calls it.
    pub fn title(&self) -> String {
        match self.preset() {
            Some((preset, false)) => preset.title.to_owned(),
            Some((preset, true)) => format!("Changed from “{}”", preset.title),
            None => self.name.clone(),
        }
    }
}

impl Default for NamedGraph {
    fn default() -> Self {
        static FIRST: LazyLock<NamedGraph> = LazyLock::new(|| entoptic_graphs::ALL[0].into());
        FIRST.clone()
    }
}

/// A graph as it was found. It may be unfinished, and the files that it names are not yet read.
pub struct UncheckedGraph {
    pub name: String,
    pub graph: Graph,
    /// The text in which an error has its line.
    ron: String,
}

/// Finds a preset, a graph file, or the graph in a study.
pub fn find(name: &Path) -> Result<UncheckedGraph> {
    if let Some(preset) = preset(name) {
        return Ok(UncheckedGraph::from(&preset.into()));
    }
    if file::is_study(name) {
        let study = file::open(name)?.study;
        return Ok(UncheckedGraph::from(&study.presentation().first().timed_graph()));
    }
    if name.extension().is_none() && !name.exists() {
        let nearest = text::suggest(&name.to_string_lossy(), entoptic_graphs::ALL.iter().map(|preset| preset.name));
        bail!("{}: there is no such preset or file; {nearest}", name.display())
    }
    let bytes = read_start(name, MAX_FILE_BYTES + 1)?;
    ensure!(!entoptic_pictures::is_picture(&bytes), "{}: it is a picture, where a graph is expected", name.display());
    let mut graph = Graph::from_bytes(&bytes).map_err(|error| FileError::new(name, error))?;
    kernels::resolve(&mut graph, &paths::folder_of(name));
    Ok(UncheckedGraph { name: paths::file_name(name), graph, ron: text::decode(&bytes).unwrap_or_default() })
}

pub(crate) fn read_start(path: &Path, most_bytes: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(most_bytes as u64).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| FileError::new(path, error))
}

/// Whether a path is meant as a graph, by its content. What cannot be read goes by its ending.
pub fn is_graph(path: &Path) -> bool {
    let start = read_start(path, 4096).unwrap_or_default();
    let starts_as_graph = start.trim_ascii_start().starts_with(b"(") || start.starts_with(b"//");
    preset(path).is_some()
        || !entoptic_pictures::is_picture(&start) && (paths::has_ending(path, ENDING) || starts_as_graph)
}

/// What a graph has to be fit for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// Its output may show anything, such as a whole panorama.
    Picture,
    /// Its output has to show the view.
    Anywhere,
}

/// A graph that is ready to run, with each `NODE.PARAMETER=VALUE` applied.
pub fn open(name: &Path, settings: &[String], purpose: Use) -> Result<NamedGraph> {
    find(name)?.ready(name, settings, purpose)
}

impl From<&NamedGraph> for UncheckedGraph {
    fn from(named: &NamedGraph) -> Self {
        Self { name: named.name.clone(), graph: Graph::clone(&named.graph), ron: String::new() }
    }
}

impl UncheckedGraph {
    /// Applies the settings, reads the files that it names, and checks it. Errors name `origin`.
    pub fn ready(self, origin: &Path, settings: &[String], purpose: Use) -> Result<NamedGraph> {
        let Self { name, mut graph, ron } = self;
        for setting in settings {
            let (path, value) = setting
                .split_once('=')
                .with_context(|| format!("--set {setting}: write it as NODE.PARAMETER=VALUE"))?;
            graph.set(path, value).map_err(|error| anyhow!("{}: --set {error}", origin.display()))?;
        }
        for (path, _) in settings.iter().filter_map(|setting| setting.split_once('=')) {
            if let Some(warning) = warnings::of_setting(&graph, path) {
                log::warn!("{}: --set {warning}", origin.display());
            }
        }
        // A path on the command line is relative to the working folder.
        kernels::resolve(&mut graph, Path::new("."));
        if let Some(unread) = kernels::attach(&mut graph).into_iter().next() {
            return Err(unread.into());
        }
        let checked = if purpose == Use::Picture { graph.check_nodes() } else { graph.check() };
        checked.map_err(|error| FileError::new(origin, error.located_in(&ron)))?;
        Ok(NamedGraph { name, graph: graph.into() })
    }
}

pub fn save(graph: &Graph, path: &Path) -> Result<(), FileError> {
    let text = kernels::as_stored(graph, Some(&paths::folder_of(path))).to_file_text();
    atomic::write(path, text.map_err(|error| FileError::new(path, error))?.as_bytes())
}

/// Never over `origin`, the graph's own file, whose layout and spare nodes would be lost.
pub fn export(graph: &Graph, origin: Option<&Path>, path: &Path) -> Result<Graph> {
    let is_written = |other: &Path| paths::is_same_file(other, path);
    ensure!(!origin.is_some_and(is_written), "{}: that is the graph's own file; export to another", path.display());
    let is_kernel = graph.picture_paths().iter().any(|(_, kernel)| is_written(kernel.as_ref()));
    ensure!(!is_kernel, "{}: the graph uses that file; export to another", path.display());
    let is_picture = path.is_file() && read_start(path, 4096).is_ok_and(|start| entoptic_pictures::is_picture(&start));
    ensure!(
        !is_picture && !file::is_study(path),
        "{}: that is a picture or a study; export to another",
        path.display()
    );
    ensure!(
        !paths::has_any_ending(path, &paths::KNOWN_ENDINGS) || paths::has_ending(path, ENDING),
        "{}: that name is for another kind of file; a graph's ends in .{ENDING}",
        path.display()
    );
    let portable = kernels::as_stored(graph, Some(&paths::folder_of(origin.unwrap_or(path))));
    let exported = portable.exported().map_err(|error| FileError::new(path, error))?;
    atomic::write(path, exported.to_ron().as_bytes())?;
    Ok(exported)
}
