//! The command line.

mod bench;
mod console;
mod export;
mod info;
mod interrupt;
mod manual;
mod measure;
mod merge;
mod render;
mod renew;
mod report;

use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use console::Audience;
use entoptic_frontend::device::Backend;
use entoptic_frontend::flags::PictureFlags;
use entoptic_frontend::{logging, wildcards};
use entoptic_study::graphs::{self, Use};
use entoptic_study::paths;
use entoptic_study::pictures::Pattern;
use indicatif::{ProgressBar, ProgressStyle};

use crate::editor;

const EXAMPLES: &str = "Examples:
  entoptic room.hdr                                   open a picture in the editor
  entoptic renders/*.hdr                              sort a job's renders into options and viewpoints
  entoptic render -o street.png                       a built-in sample, as a 25-year-old sees it
  entoptic render room.hdr --set observer.age=70 -o room.png
  entoptic render room.entoptic -o room.png           a study, as the editor showed it
  entoptic measure room.hdr                           illuminance, DGP and UGR
  entoptic report room.entoptic -o room.html          a page for the client
  entoptic merge IMG_*.JPG -o room.hdr                a camera's bracket, as one picture

The built-in samples are sample:street and sample:office.";

/// Shows what a person will really see of a lit scene: glare, adaptation and night vision.
///
/// With no command it opens the editor.
#[derive(Parser)]
#[command(name = "entoptic", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// What to open in the editor: a picture, a study, the renders of a job, a preset or a graph file, or a
    /// bracket's frames
    /// [default: a built-in sample through eye]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A live camera instead of a picture: its name on Windows, /dev/video0 on Linux, or test for a test pattern
    #[arg(long, value_name = "DEVICE", value_parser = entoptic_frontend::flags::camera)]
    camera: Option<PathBuf>,
    /// Where the editor's preview runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    /// The work of an editor that has lost its window
    #[arg(long, hide = true)]
    resume: Option<PathBuf>,
    /// Opens no window if another has the study open already
    #[arg(long, hide = true)]
    unless_open: bool,
    #[command(flatten)]
    reading: PictureFlags,
}

#[derive(Subcommand)]
enum Command {
    /// Runs a graph on a picture and writes the result
    Render(Box<render::Render>),
    /// Says what a picture holds
    Info(info::Info),
    /// Measures illuminance at the eye, DGP, UGR and the veil
    Measure(Box<measure::Measure>),
    /// Writes one HTML page with the pictures, the numbers and what was assumed
    Report(Box<report::Report>),
    /// Merges a camera's bracket into one HDR picture
    Merge(Box<merge::Merge>),
    /// Succeeds if a graph would run
    Check {
        /// A preset's name, a graph file, or a study for its graph
        #[arg(value_parser = wildcards::one())]
        graph: PathBuf,
    },
    /// Writes a graph as the runtime takes it: checked, self-contained and without unused nodes
    Export(export::Export),
    /// Times a convolution or a whole frame
    #[command(subcommand)]
    Bench(bench::Bench),
    /// Prints the reference of all nodes, as Markdown
    Nodes,
    /// Updates a study with a job that has been rendered again
    #[command(hide = true)]
    Renew(renew::Renew),
}

pub fn main() -> ExitCode {
    logging::start();
    let arguments = Arguments::try_parse();
    let is_command = arguments.as_ref().is_ok_and(|arguments| arguments.command.is_some());
    let audience = if is_command { Audience::Terminal } else { console::leave_if_own() };
    let outcome = match arguments {
        Ok(arguments) => run(arguments, audience),
        Err(mistake) if audience == Audience::Terminal => mistake.exit(),
        Err(mistake) => Err(anyhow::anyhow!("{}", mistake.render())),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            audience.tell_of(&error);
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments, audience: Audience) -> Result<()> {
    let is_open = |study: &PathBuf| state_folder().is_some_and(|folder| editor::is_open(study, &folder));
    match arguments.command {
        None if arguments.unless_open && arguments.files.iter().any(is_open) => Ok(()),
        None => {
            let files = arguments.files.iter().map(|pattern| wildcards::all(pattern)).collect::<Result<Vec<_>, _>>()?;
            let start = editor::Start {
                files: files.concat().into_iter().chain(arguments.camera).map(openable).collect::<Result<_>>()?,
                corrections: arguments.reading.corrections(),
                backend: arguments.backend,
                state_folder: state_folder(),
                uses_system_dialogs: true,
            };
            editor::run(start, arguments.resume.as_deref(), &|error| audience.tell_of(error))
        }
        Some(Command::Render(render)) => render.run(),
        Some(Command::Info(info)) => print(&info.run()?),
        Some(Command::Measure(measure)) => {
            let (text, ending) = measure.run()?;
            print(&text).and(ending)
        }
        Some(Command::Report(report)) => print(&report.run()?),
        Some(Command::Merge(merge)) => merge.run(),
        Some(Command::Check { graph }) => print(&check(&graph)?),
        Some(Command::Export(export)) => export.run(),
        Some(Command::Bench(bench)) => print(&bench.run()?),
        Some(Command::Nodes) => print(&manual::nodes()),
        Some(Command::Renew(renew)) => print(&renew.run()?),
    }
}

/// Where the user's settings and saved cameras are kept.
fn state_folder() -> Option<PathBuf> {
    directories::ProjectDirs::from("", "", "entoptic").map(|folders| folders.data_local_dir().to_owned())
}

/// A misspelt command would otherwise open the editor on a file that is not there.
fn openable(path: PathBuf) -> Result<PathBuf> {
    let is_built_in = graphs::preset(&path).is_some() || paths::is_no_file(&path) || Pattern::of_files(&path).is_some();
    anyhow::ensure!(
        is_built_in || path.exists(),
        "{}: there is no such file, preset or command; see `entoptic --help`",
        path.display()
    );
    Ok(path)
}

fn check(name: &Path) -> Result<String> {
    let graph = graphs::open(name, &[], Use::Anywhere)?.graph;
    let all = graph.nodes().len();
    let used = graph.exported()?.nodes().len();
    Ok(format!("{}: it would run, with {used} of its {all} nodes\n", name.display()))
}

/// Shows in a terminal how many frames or cases are done, if there are several.
fn progress_bar(count: usize, noun: &str) -> Result<ProgressBar> {
    let bar = if count > 1 { ProgressBar::new(count as u64) } else { ProgressBar::hidden() };
    Ok(bar.with_style(ProgressStyle::with_template(&format!("{{wide_bar}} {noun} {{pos}} of {{len}}, {{eta}} left"))?))
}

/// A reader that stops early, as `head` does, is no error.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(anyhow::anyhow!("standard output: {error}"))
        }
        _ => Ok(()),
    }
}
