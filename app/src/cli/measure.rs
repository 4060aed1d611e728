//! `entoptic measure`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow};
use entoptic_frontend::flags::Overrides;
use entoptic_frontend::loader::Loader;
use entoptic_frontend::wildcards;
use entoptic_study::graphs::warnings;
use entoptic_study::pictures::{Eyes, PictureSource};
use entoptic_study::results::{Analyser, Results, approach, json, overview, text};
use entoptic_study::{Case, Study, file, labels};
use serde_json::Value;

#[derive(clap::Args)]
pub struct Measure {
    /// Calibrated pictures that cover the hemisphere: fisheyes or panoramas. A study gives each of its cases. * and ? are wildcards
    #[arg(required = true, value_name = "PICTURE")]
    pictures: Vec<PathBuf>,
    /// Prints JSON: an object for one case, a list for several
    #[arg(long)]
    json: bool,
    /// Prints CSV, a row for each case
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    overrides: Overrides,
}

/// One file that was named, with what became of each of its cases.
pub struct Measured {
    path: PathBuf,
    /// The error is that of a file whose cases are not known.
    cases: Result<Vec<MeasuredCase>, String>,
}

struct MeasuredCase {
    case: Case,
    /// The side of the viewer that shows it, from 1.
    side: Option<usize>,
    results: Result<Results, String>,
}

impl Measure {
    /// What to print, and an error if any case could not be measured. Such a case costs only its own row.
    pub fn run(&self) -> Result<(String, Result<()>)> {
        let files: Vec<Measured> = self.pictures.iter().flat_map(|pattern| self.files(pattern)).collect();
        let mut errors: Vec<&str> = files.iter().flat_map(Measured::errors).collect();
        errors.dedup();
        let ending = if errors.is_empty() { Ok(()) } else { Err(anyhow!("{}", errors.join("\nerror: "))) };
        let text = if files.iter().flat_map(Measured::cases).all(|measured| measured.results.is_err()) {
            String::new()
        } else if self.json {
            json_text(&files)
        } else if self.csv {
            json::csv(&objects(&files))?
        } else {
            files.iter().flat_map(Measured::paragraphs).collect::<Vec<_>>().join("\n")
        };
        Ok((text, ending))
    }

    fn files(&self, pattern: &Path) -> Vec<Measured> {
        let measured =
            |path: PathBuf| Measured { cases: self.cases(&path).map_err(|error| format!("{error:#}")), path };
        match wildcards::all(pattern) {
            Ok(paths) => paths.into_iter().map(measured).collect(),
            Err(error) => vec![Measured { path: pattern.to_owned(), cases: Err(error.to_string()) }],
        }
    }

    fn cases(&self, path: &Path) -> Result<Vec<MeasuredCase>> {
        let mut loader = Loader::logging(Eyes::One);
        let mut job = self.overrides.open(path, &mut loader)?;
        job.study.pictures_mut().for_each(PictureSource::seek_no_depth);
        let cases = job.cases();
        let ignored: BTreeSet<String> = cases.iter().filter_map(|case| warnings::of_numbers(&case.observer)).collect();
        for warning in ignored {
            log::warn!("{}: {warning}", path.display());
        }
        let progress = super::progress_bar(cases.len(), "case")?;
        let mut analyser = Analyser::default();
        let mut analyse = |case: &Case| {
            let picture = loader.load_case(case)?;
            if let Some(sequence) = picture.sequence() {
                let number = sequence.index_at(case.viewpoint.clock.time_s()) + 1;
                log::warn!("{}: it moves, and these measures are of its frame {number}", sequence.path().display());
            }
            analyser.analyse(case, &picture).with_context(|| path.display().to_string())
        };
        let mut measured = Vec::new();
        for case in cases {
            let results = analyse(&case).map_err(|error| format!("{error:#}"));
            measured.push(MeasuredCase { side: side_of(&case, &job.study), case, results });
            progress.inc(1);
        }
        progress.finish_and_clear();
        Ok(measured)
    }
}

fn side_of(case: &Case, study: &Study) -> Option<usize> {
    [Some(study.shown), study.compared()].iter().position(|&side| side == Some(case.id)).map(|place| place + 1)
}

impl Measured {
    /// The file `path`, whose cases have all been measured.
    pub fn new(path: &Path, study: &Study, results: &[Results]) -> Self {
        let measured = |results: &Results| MeasuredCase {
            case: results.case.clone(),
            side: side_of(&results.case, study),
            results: Ok(results.clone()),
        };
        Self { path: path.to_owned(), cases: Ok(results.iter().map(measured).collect()) }
    }

    fn cases(&self) -> &[MeasuredCase] {
        self.cases.as_deref().unwrap_or_default()
    }

    fn errors(&self) -> impl Iterator<Item = &str> {
        let of_cases = self.cases().iter().filter_map(|measured| measured.results.as_ref().err());
        self.cases.as_ref().err().into_iter().chain(of_cases).map(String::as_str)
    }

    /// Gives a paragraph for each case that was measured. More than two cases are also summed up, in a table for each
    /// viewpoint.
    fn paragraphs(&self) -> Vec<String> {
        let cases = self.cases();
        let mut paragraphs = Vec::new();
        for (measured, label) in cases.iter().zip(labels(cases.iter().map(|measured| &measured.case))) {
            let Ok(results) = &measured.results else { continue };
            let picture = measured.case.picture.path.display();
            let heading = match (file::is_study(&self.path), cases.len()) {
                (false, _) => picture.to_string(),
                (true, 1) => format!("{}: {picture}", self.path.display()),
                (true, _) => format!("{}, {label}: {picture}", self.path.display()),
            };
            paragraphs.push(format!("{heading}\n{}", text::of_case(results)));
        }
        if cases.len() > 2 {
            let cases: Vec<_> = cases.iter().map(|measured| (&measured.case, measured.results.as_ref().ok())).collect();
            paragraphs.extend(overview::of(&cases).iter().map(text::of_overview));
            paragraphs.push(format!("* {}\n", overview::BEST_EXPLAINED));
        }
        let all: Vec<&Results> = cases.iter().filter_map(|measured| measured.results.as_ref().ok()).collect();
        paragraphs.extend(approach::of(&all).iter().map(text::of_approach));
        paragraphs
    }
}

/// With a study anywhere in the batch, every object has the keys `study` and `side`, so that the rows of a CSV match.
fn objects(files: &[Measured]) -> Vec<Value> {
    let has_study = files.iter().any(|measured| file::is_study(&measured.path) && measured.cases.is_ok());
    let mut objects = Vec::new();
    for Measured { path, cases } in files {
        let object = |MeasuredCase { case, side, results }: &MeasuredCase| match results {
            Ok(results) => (json::object(results), *side),
            Err(error) => (json::failure(&case.picture.path, Some(case), error), *side),
        };
        let own = match cases {
            Ok(cases) => cases.iter().map(object).collect(),
            Err(error) => vec![(json::failure(path, None, error), None)],
        };
        for (mut object, side) in own {
            if has_study {
                object["study"] = file::is_study(path).then(|| path.to_string_lossy()).into();
                object["side"] = side.filter(|_| file::is_study(path)).into();
            }
            objects.push(object);
        }
    }
    objects
}

pub fn json_text(files: &[Measured]) -> String {
    match &objects(files)[..] {
        [only] => format!("{only:#}\n"),
        several => format!("{:#}\n", Value::from(several)),
    }
}
