//! `entoptic report`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use entoptic_frontend::device::Backend;
use entoptic_frontend::flags::Overrides;
use entoptic_frontend::loader::Loader;
use entoptic_frontend::wildcards;
use entoptic_pictures::atomic::Staged;
use entoptic_pictures::{FileError, SAMPLES};
use entoptic_report::page;
use entoptic_science::text;
use entoptic_study::pictures::Eyes;
use entoptic_study::results::limits::{KINDS, LimitKind, Limits};
use entoptic_study::results::spreadsheet;
use entoptic_study::{Case, NamedGraph, ReportSection, ReportSettings, Study, paths};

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
    /// Whom it is for [default: the study's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    client: Option<String>,
    /// Who has prepared it [default: the study's]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    author: Option<String>,
    /// Its date, as it is to be printed [default: the study's, or today]
    #[arg(long, value_name = "TEXT")]
    date: Option<String>,
    /// A PNG, JPEG or SVG [default: the study's]
    #[arg(long, value_name = "FILE", value_parser = wildcards::one())]
    logo: Option<PathBuf>,
    /// Holds every case against a limit, as in ugr=19; repeatable
    #[arg(long, value_name = "MEASURE=VALUE", long_help = limit_help(), value_parser = limit)]
    limit: Vec<(String, f32)>,
    /// Leaves these sections out
    #[arg(long, value_name = "SECTION", value_delimiter = ',', ignore_case = true, value_parser = section())]
    without: Vec<ReportSection>,
    /// Where the graph runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    #[command(flatten)]
    overrides: Overrides,
}

fn limit_help() -> String {
    let line = |kind: &LimitKind| {
        let of = if kind.is_of_region { ", for each region" } else { "" };
        format!("\n  {:<30}{}, {}{of}", kind.key(), kind.quantity.name, kind.usual.side_in_words())
    };
    format!("Holds every case against a limit, as in ugr=19; repeatable:{}", KINDS.iter().map(line).collect::<String>())
}

fn limit(typed: &str) -> Result<(String, f32), String> {
    let (key, value) = typed.split_once('=').ok_or("write it as MEASURE=VALUE, as in ugr=19")?;
    let value = text::number(value.trim_end().trim_end_matches('%'))?;
    Limits::default().set(key, value).map(|()| (key.to_owned(), value))
}

fn section() -> impl TypedValueParser<Value = ReportSection> {
    let named = |name: String| ReportSection::ALL.into_iter().find(|own| own.name().eq_ignore_ascii_case(&name));
    PossibleValuesParser::new(ReportSection::ALL.map(ReportSection::name))
        .try_map(move |name| named(name).ok_or("it is no section"))
}

impl Report {
    fn describe(&self, study: &mut Study) -> Result<()> {
        let ReportSettings { client, date, limits, firm } = &mut study.report;
        let texts = [
            (&mut study.title, &self.title),
            (&mut study.notes, &self.notes),
            (client, &self.client),
            (date, &self.date),
            (&mut firm.author, &self.author),
        ];
        for (own, given) in texts {
            if let Some(given) = given {
                own.clone_from(given);
            }
        }
        firm.logo = self.logo.clone().or(firm.logo.take());
        firm.without.extend(&self.without);
        self.limit.iter().try_for_each(|(key, value)| limits.set(key, *value)).map_err(|cause| anyhow!(cause))
    }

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
        self.describe(&mut job.study)?;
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
