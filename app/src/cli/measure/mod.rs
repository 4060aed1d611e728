//! `entoptic measure`.

mod report;
mod targets;

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow};
use entoptic_frontend::flags::{PictureFlags, within};
use entoptic_frontend::wildcards;
use entoptic_science::cie::{LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT};
use entoptic_study::graphs::roles::{self, AGE_RANGE_YEARS};
use entoptic_study::pictures::{Eyes, LoadedPicture};
use entoptic_study::target::Task;
use entoptic_study::{Against, Clock, Framing, MeasureRequest, Region, Shape, Study, View, file};
use report::{Origin, Report};
use serde_json::Value;
use targets::Target;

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
    /// Where to look in a panorama or any other picture, in degrees. The width only frames --gaze, --region and --target [default: 0,0,90]
    #[arg(long, value_name = "YAW,PITCH,FOV", value_parser = flags::view, allow_hyphen_values = true)]
    view: Option<View>,
    /// The observer's age, for the veiling luminance and the targets [default: 25]
    #[arg(long, value_name = "YEARS", value_parser = within(AGE_RANGE_YEARS))]
    age: Option<f32>,
    /// The observer's measured straylight, for the same [default: that of the age]
    #[arg(long, value_name = "LOG_S", value_parser = within([LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT]))]
    straylight: Option<f32>,
    /// Where the veiling luminance is taken, from 0 to 1 from the top left [default: the line of sight]
    #[arg(long, value_name = "X,Y", value_parser = flags::shares::<2>)]
    gaze: Option<[f32; 2]>,
    /// Gives the luminances, the threshold increment and the glare rating of this rectangle, from 0 to 1 from the top left
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = flags::shares::<4>)]
    region: Option<[f32; 4]>,
    /// Gives the visibility level of this rectangle, or of a polygon with more corners; repeatable
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = flags::shape)]
    target: Vec<Shape>,
    /// How long a target is looked at [default: 0.2]
    #[arg(long, value_name = "S", value_parser = within(Task::VIEWING_TIME_RANGE_S), allow_negative_numbers = true)]
    viewing_time: Option<f32>,
    /// The visibility level that counts as enough [default: 7]
    #[arg(long, value_name = "LEVEL", value_parser = within(Task::LEVEL_RANGE), allow_negative_numbers = true)]
    required_level: Option<f32>,
    /// The adaptation that the observer arrives with, for the targets [default: fully adapted]
    #[arg(long, value_name = "CD_M2", value_parser = within(Clock::ADAPTATION_RANGE_CD_M2), allow_negative_numbers = true)]
    adapted_to: Option<f32>,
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
        // Where observers are compared, it is the first one that the flags change.
        let compares_observers =
            matches!(study.against(), Some(Against::Observer { .. } | Against::ExampleObserver(_)));
        let aged = self.age.and_then(|age_years| roles::with_age(&study.subject.graph.graph, age_years));
        if let Some(aged) = aged.filter(|_| compares_observers) {
            study.subject.graph.graph = aged.into();
        }
        study.pictures_mut().into_iter().for_each(|picture| picture.seek_no_depth());
        let pictures = flags::load_pictures(&study, Eyes::One)?;
        let pictures =
            pictures.into_iter().map(|picture| still_at(picture, study.clock.time_s())).collect::<Result<Vec<_>>>()?;
        self.mark(&mut study, &pictures[0]);

        let mut reports = Vec::new();
        for (index, (side, loaded)) in study.sides().into_iter().zip(pictures.iter().cycle()).enumerate() {
            let mut survey = MeasureRequest::of(&study, &side).with_context(|| path.display().to_string())?;
            survey.gaze = self.gaze.or(survey.gaze.filter(|_| is_study));
            if index == 0 || !compares_observers {
                survey.eyesight.age_years = self.age.unwrap_or(survey.eyesight.age_years);
                survey.eyesight.straylight_log_s = self.straylight.or(survey.eyesight.straylight_log_s);
            }
            survey.threshold_cd_m2 = self.threshold;
            let label = study.labels().map(|labels| labels[index].clone());
            let origin = is_study.then(|| Origin { study: path.to_owned(), side: index + 1, label });
            let readings = survey.read(loaded)?;
            let targets = Target::all(&study, loaded.picture(), &survey.eyesight);
            let region_names = study.regions.iter().map(|region| region.name.clone()).collect();
            reports.push(Report { path: side.picture.path, origin, survey, readings, region_names, targets });
        }
        Ok(reports)
    }

    /// The flags' region and targets take the place of a study's.
    fn mark(&self, study: &mut Study, picture: &LoadedPicture) {
        let drawn_in = Framing::of(picture, study.look.view, study.aspect);
        if let Some([left, top, right, bottom]) = self.region {
            study.regions = vec![Region::rectangle([[left, top], [right, bottom]], drawn_in)];
        }
        if !self.target.is_empty() {
            study.targets = self.target.iter().map(|shape| Region::new(shape.clone(), drawn_in)).collect();
        }
        study.clock.adapted_to_cd_m2 = self.adapted_to.or(study.clock.adapted_to_cd_m2);
        study.task.viewing_time_s = self.viewing_time.unwrap_or(study.task.viewing_time_s);
        study.task.required_level = self.required_level.unwrap_or(study.task.required_level);
    }
}

fn still_at(picture: LoadedPicture, time_s: f64) -> Result<LoadedPicture> {
    let Some(sequence) = picture.sequence() else { return Ok(picture) };
    log::warn!(
        "{}: it moves, and these measures are of its frame {}",
        sequence.path().display(),
        sequence.index_at(time_s) + 1
    );
    Ok(sequence.playhead().at(time_s)?)
}
