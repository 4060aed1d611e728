//! `entoptic report`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use entoptic_frontend::device::Backend;
use entoptic_frontend::flags::Overrides;
use entoptic_frontend::loader::Loader;
use entoptic_frontend::wildcards;
use entoptic_pictures::atomic::Staged;
use entoptic_pictures::{FileError, SAMPLES};
use entoptic_report::page;
use entoptic_study::pictures::Eyes;
use entoptic_study::results::spreadsheet;
use entoptic_study::{Case, NamedGraph, paths};

use super::interrupt;
use super::measure::{self, Measured};
use super::render::destination;

#[derive(clap::Args)]
pub struct Report {
    /// A study, which brings its cases, targets and regions; or a picture
    #[arg(default_value = SAMPLES[0], value_name = "STUDY|PICTURE", value_parser = wildcards::one())]
    opened: PathBuf,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// Also writes the page's numbers
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// Also prints the numbers as JSON, as measure does
    #[arg(long)]
    json: bool,
    /// The page's heading [default: the study's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// What stands under it [default: the study's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    notes: Option<String>,
    /// Where the graph runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    #[command(flatten)]
    overrides: Overrides,
}

impl Report {
    /// Gives what is to be printed.
    pub fn run(&self) -> Result<String> {
        interrupt::clean_up_when_interrupted();
        let output = &self.output;
        ensure!(
            paths::has_any_ending(output, &[page::ENDING, "htm"]),
            "{}: a report's name ends in .html",
            output.display()
        );
        let mut loader = Loader::logging(Eyes::One);
        let mut job = self.overrides.open_with(&self.opened, NamedGraph::at_a_glance(), &mut loader)?;
        job.study.title = self.title.clone().unwrap_or(job.study.title);
        job.study.notes = self.notes.clone().unwrap_or(job.study.notes);
        let cases = job.cases();
        self.overrides.check_graphs(&job, &cases, &self.opened)?;
        let written = || [output].into_iter().chain(&self.csv).cloned();
        let mut read = job.study.inputs();
        read.extend([&self.opened].into_iter().chain(&self.overrides.graph).cloned());
        destination::check(&read, written())?;

        let progress = super::progress_bar(cases.len(), "case")?;
        let mut load = |case: &Case| {
            let picture = loader.load_case(case)?;
            destination::check(&picture.sequence().map(|sequence| sequence.files()).unwrap_or_default(), written())?;
            progress.inc(1);
            Ok(picture)
        };
        let made = page::Report::new(&job.study, &cases, &mut load, self.backend.open()?);
        progress.finish_and_clear();
        let named = |error: anyhow::Error| match error.is::<FileError>() {
            true => error,
            false => error.context(self.opened.display().to_string()),
        };
        let made = made.map_err(named)?;
        let mut files = vec![Staged::new(output, made.html()?.as_bytes())?];
        if let Some(path) = &self.csv {
            files.push(Staged::new(path, spreadsheet::file(&made.results)?.as_bytes())?);
        }
        files.into_iter().try_for_each(Staged::commit)?;
        let json = || measure::json_text(&[Measured::new(&self.opened, &job.study, &made.results)]);
        Ok(if self.json { json() } else { String::new() })
    }
}
