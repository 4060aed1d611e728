//! `entoptic measure`.

mod report;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use entoptic_study::flags::{PictureFlags, within};
use entoptic_study::graphs::roles::{self, AGE_RANGE_YEARS};
use entoptic_study::pictures::{Eyes, Loaded};
use entoptic_study::{Against, Framing, Region, Survey, View, file, wildcards};
use report::{Origin, Report};
use serde_json::Value;

use super::flags;

#[derive(clap::Args)]
pub struct Measure {
    /// Calibrated pictures that cover the hemisphere: fisheyes or panoramas. A study gives each of its sides. * and ? are wildcards
    #[arg(required = true, value_name = "PICTURE")]
    pictures: Vec<PathBuf>,
    /// Prints JSON: an object for one picture, a list for several
    #[arg(long)]
    json: bool,
    /// Prints CSV, a row for each picture
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Where to look in a panorama or any other picture, in degrees. The width only frames --gaze and --region [default: 0,0,90]
    #[arg(long, value_name = "YAW,PITCH,FOV", value_parser = flags::view, allow_hyphen_values = true)]
    view: Option<View>,
    /// The observer's age, for the veiling luminance [default: 25]
    #[arg(long, value_name = "YEARS", value_parser = within(AGE_RANGE_YEARS))]
    age: Option<f32>,
    /// Where the veiling luminance is taken, from 0 to 1 from the top left [default: the line of sight]
    #[arg(long, value_name = "X,Y", value_parser = flags::shares::<2>)]
    gaze: Option<[f32; 2]>,
    /// Gives the threshold increment over this rectangle, from 0 to 1 from the top left
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = flags::shares::<4>)]
    region: Option<[f32; 4]>,
    /// What is brighter than this is a source of glare
    #[arg(long, value_name = "CD_M2", default_value = "2000", value_parser = within([1e-6, 1e12]))]
    threshold: f32,
    #[command(flatten)]
    reading: PictureFlags,
}

/// A file with its reports, or with why it has none.
type Outcome = (PathBuf, Result<Vec<Report>, String>);

impl Measure {
    /// What to print, and an error if any file could not be measured. Such a file costs only its own row.
    pub fn run(&self) -> Result<(String, Result<()>)> {
        let outcomes: Vec<Outcome> = self.pictures.iter().flat_map(|pattern| self.outcomes(pattern)).collect();
        let errors: Vec<&str> = outcomes.iter().filter_map(|(_, sides)| Some(sides.as_ref().err()?.as_str())).collect();
        let ending = if errors.is_empty() { Ok(()) } else { Err(anyhow!("{}", errors.join("\nerror: "))) };
        let reports: Vec<&Report> = outcomes.iter().flat_map(|(_, sides)| sides).flatten().collect();
        let Some(first) = reports.first() else { return Ok((String::new(), ending)) };

        let has_study = reports.iter().any(|report| report.origin.is_some());
        let mut objects = Vec::new();
        for (path, outcome) in &outcomes {
            match outcome {
                Ok(sides) => objects.extend(sides.iter().map(|report| report.object(has_study))),
                Err(error) => objects.push(report::failure(path, error, &first.object(has_study))),
            }
        }
        let text = match &objects[..] {
            [only] if self.json => format!("{only:#}\n"),
            _ if self.json => format!("{:#}\n", Value::from(objects)),
            _ if self.csv => report::csv(&objects)?,
            _ => reports.iter().map(|report| report.words()).collect::<Vec<_>>().join("\n"),
        };
        Ok((text, ending))
    }

    fn outcomes(&self, pattern: &Path) -> Vec<Outcome> {
        let measured = |path: &PathBuf| (path.clone(), self.reports(path).map_err(|error| format!("{error:#}")));
        match wildcards::all(pattern) {
            Ok(paths) => paths.iter().map(measured).collect(),
            Err(error) => vec![(pattern.to_owned(), Err(error.to_string()))],
        }
    }

    /// One for a picture, and one for each side of a study.
    fn reports(&self, path: &Path) -> Result<Vec<Report>> {
        let is_study = file::is_study(path);
        let mut study = file::open_or_begin(path, &self.reading.options())?;
        self.view.into_iter().for_each(|view| study.look_at(view));
        // Where ages are compared, it is the first one that --age changes.
        let compares_ages = matches!(study.against(), Some(Against::Observer { .. }));
        let aged = self.age.and_then(|age_years| roles::with_age(&study.subject.graph.graph, age_years));
        if let Some(aged) = aged.filter(|_| compares_ages) {
            study.subject.graph.graph = aged.into();
        }
        study.pictures_mut().into_iter().for_each(|picture| picture.seek_no_depth());
        let pictures = flags::load_pictures(&study, Eyes::One)?;
        let pictures =
            pictures.into_iter().map(|picture| still_at(picture, study.clock.time_s())).collect::<Result<Vec<_>>>()?;
        if let Some([left, top, right, bottom]) = self.region {
            let drawn_in = Framing::of(&pictures[0], study.look.view, study.aspect);
            study.regions = vec![Region { corners: [[left, top], [right, bottom]], drawn_in }];
        }

        let mut reports = Vec::new();
        for (index, (side, loaded)) in study.sides().into_iter().zip(pictures.iter().cycle()).enumerate() {
            let mut survey = Survey::of(&study, &side);
            survey.gaze = self.gaze.or(survey.gaze.filter(|_| is_study));
            survey.age_years = self.age.filter(|_| index == 0 || !compares_ages).unwrap_or(survey.age_years);
            survey.threshold_cd_m2 = self.threshold;
            let label = study.labels().map(|labels| labels[index].clone());
            let origin = is_study.then(|| Origin { study: path.to_owned(), side: index + 1, label });
            let readings = survey.read(loaded)?;
            reports.push(Report { path: side.picture.path, origin, survey, readings });
        }
        Ok(reports)
    }
}

fn still_at(picture: Loaded, time_s: f64) -> Result<Loaded> {
    let Some(film) = picture.film() else { return Ok(picture) };
    log::warn!(
        "{}: it moves, and these measures are of its frame {}",
        film.path().display(),
        film.index_at(time_s) + 1
    );
    Ok(film.playhead().at(time_s)?)
}
