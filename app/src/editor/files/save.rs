//! Writes a study or a graph at once, and prepares a picture, a report or the numbers for another thread.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use entoptic_frontend::loader::Loader;
use entoptic_pictures::jpeg::Field;
use entoptic_pictures::write::{self, Format};
use entoptic_report::draw::{self, Annotations, Inspection};
use entoptic_report::page::Report;
use entoptic_study::evaluate::{
    CachePolicy, EvaluationMode, Evaluator, Gpu, Rendering, Request, Sphere, full_size, output,
};
use entoptic_study::pictures::{Eyes, LoadedPicture};
use entoptic_study::results::{Analyser, Results, spreadsheet};
use entoptic_study::{Case, Presentation, file, graphs, paths};

use crate::editor::action::{Action, Actions};
use crate::editor::document::Document;
use crate::editor::jobs::{Destination, Rendered, SaveJob, Work};
use crate::editor::pictures::Pictures;

pub fn check_is_no_input(document: &Document, path: &Path) -> Result<()> {
    let is_input = document.study().inputs().iter().any(|input| paths::is_same_file(input, path));
    ensure!(!is_input, "{}: the study reads that file; choose another name", path.display());
    Ok(())
}

pub fn study(document: &mut Document, path: &Path, actions: &mut Actions) -> Result<()> {
    file::save(document.study(), path)?;
    document.mark_saved(paths::absolute(path));
    tell_of(path, actions);
    Ok(())
}

pub fn graph(document: &mut Document, path: &Path, actions: &mut Actions) -> Result<()> {
    graphs::save(document.graph(), path)?;
    document.mark_graph_saved(paths::absolute(path));
    tell_of(path, actions);
    Ok(())
}

fn tell_of(path: &Path, actions: &mut Actions) {
    actions.push(Action::Remember(path.to_owned()));
    actions.say(format!("Saved {}", path.display()));
}

/// Gives a way to load each of `count` cases, which tells how far it has come.
fn counting<'a>(
    loader: &'a mut Loader,
    count: usize,
    tell: &'a dyn Fn(String),
) -> impl FnMut(&Case) -> Result<LoadedPicture> + 'a {
    let mut begun = 0;
    move |case| {
        begun += 1;
        if count > 2 {
            tell(format!("Case {} of {count}…", begun.min(count)));
        }
        loader.load_case(case)
    }
}

/// The work of measuring every case, and of writing the results down with `format`.
fn tabulating(document: &Document, pictures: &Pictures, format: fn(&[Results]) -> Result<String>) -> Result<Work> {
    let cases = document.study().reported_cases(&document.study().case_ids());
    let mut loader = pictures.loader(document.presentation(), Eyes::One)?;
    Ok(Box::new(move |_, tell| {
        let mut load = counting(&mut loader, cases.len(), tell);
        let mut analyser = Analyser::default();
        let results: Result<Vec<Results>> = cases.iter().map(|case| analyser.analyse(case, &load(case)?)).collect();
        Ok(Rendered { bytes: format(&results?)?.into(), gpu_failure: None })
    }))
}

pub fn numbers(document: &Document, pictures: &Pictures, path: &Path) -> Result<SaveJob> {
    Ok(SaveJob::of_file(path, tabulating(document, pictures, spreadsheet::file)?))
}

pub fn copied_numbers(document: &Document, pictures: &Pictures) -> Result<SaveJob> {
    Ok(SaveJob {
        destination: Destination::Clipboard,
        work: tabulating(document, pictures, |results| spreadsheet::tabbed(&spreadsheet::cells(results)))?,
        news: "The numbers are copied. Paste them into a spreadsheet.".to_owned(),
    })
}

pub fn report(document: &Document, pictures: &Pictures, path: &Path) -> Result<SaveJob> {
    let mut loader = pictures.loader(document.presentation(), Eyes::One)?;
    let study = document.study().clone();
    let work: Work = Box::new(move |gpu, tell| {
        let cases = study.reported_cases(&study.case_ids());
        let report = Report::new(&study, &cases, &mut counting(&mut loader, cases.len(), tell), gpu)?;
        Ok(Rendered { bytes: report.html()?.into(), gpu_failure: report.gpu_failure })
    });
    Ok(SaveJob { destination: Destination::Report(path.to_owned()), ..SaveJob::of_file(path, work) })
}

/// Saves what the viewer shows, at full size.
pub fn picture(
    presentation: &Presentation,
    pictures: &Pictures,
    inspected: Option<(&str, Inspection)>,
    path: &Path,
) -> Result<SaveJob> {
    let mut loader = pictures.loader(presentation, Eyes::Two)?;
    let presentation = presentation.clone();
    let (port, inspection) = inspected.unzip();
    let mut annotations = Annotations::of(&presentation, port);
    annotations.inspection = inspection.unwrap_or_default();
    let work: Work = Box::new(move |gpu, _| {
        let request = full_request(&presentation, &mut loader, annotations.port.as_deref())?;
        let request = draw::for_picture(&presentation, request)?;
        render(&request, gpu, |request, seen| {
            let pixels = draw::view(&presentation, request, seen, &annotations);
            write::png(pixels.dimensions().into(), &pixels).map_err(|cause| anyhow!(cause))
        })
    });
    Ok(SaveJob::of_file(path, work))
}

/// Saves what the first side sees all around, for both eyes if they would differ.
pub fn panorama(presentation: &Presentation, pictures: &Pictures, path: &Path) -> Result<SaveJob> {
    let mut first = presentation.first_alone();
    // Without its legend, false colour would say nothing.
    first.overlays.false_colour = false;
    let mut loader = pictures.loader(&first, Eyes::Two)?;
    let format = Format::of(path)?;
    let work: Work = Box::new(move |gpu, _| {
        let mut request = draw::for_picture(&first, full_request(&first, &mut loader, None)?)?;
        let picture = &request.sides[0].picture;
        let sphere = Sphere::whole_for(picture.picture());
        request.eyes = if picture.has_stereo() { Eyes::Two } else { Eyes::One };
        let mut evaluator = Evaluator::new(gpu, CachePolicy::for_one_picture(&request));
        let around = |evaluator: &mut Evaluator| evaluator.seen_around(&request, 0, sphere);
        let seen = evaluator.evaluate(&request, EvaluationMode::Exact, around)?;
        let (pixels, _) = draw::panorama(&request, &seen, &Annotations::of(&first, None));
        let encoded = format.encode_srgb(pixels.dimensions().into(), &pixels, Field::Sphere);
        let gpu_failure = evaluator.gpu_failure().map(str::to_owned);
        Ok(Rendered { bytes: encoded.map_err(|cause| anyhow!(cause))?, gpu_failure })
    });
    let mut job = SaveJob::of_file(path, work);
    job.news.extend(presentation.labels().map(|[first, _]| format!(", with the view of {first}")));
    Ok(job)
}

/// Saves the floats of a port of the first side.
pub fn values(presentation: &Presentation, pictures: &Pictures, port: Option<&str>, path: &Path) -> Result<SaveJob> {
    let first = presentation.first_alone();
    let mut loader = pictures.loader(&first, Eyes::Two)?;
    let port = port.map(str::to_owned);
    let own_path = path.to_owned();
    let work: Work = Box::new(move |gpu, _| {
        render(&full_request(&first, &mut loader, port.as_deref())?, gpu, |request, seen| {
            output::encode(&seen[0].image, request, &own_path).map_err(|error| anyhow!(error.cause))
        })
    });
    let mut job = SaveJob::of_file(path, work);
    job.news.extend(presentation.labels().map(|[first, _]| format!(", with the values of {first}")));
    Ok(job)
}

fn render(
    request: &Request,
    gpu: Option<Gpu>,
    encode: impl FnOnce(&Request, &[Rendering]) -> Result<Vec<u8>>,
) -> Result<Rendered> {
    let mut evaluator = Evaluator::new(gpu, CachePolicy::for_one_picture(request));
    let seen = evaluator.evaluate(request, EvaluationMode::Exact, |evaluator| evaluator.finish(request))?;
    let bytes = encode(&request.as_seen(&seen), &seen)?;
    Ok(Rendered { bytes, gpu_failure: evaluator.gpu_failure().map(str::to_owned) })
}

fn full_request(presentation: &Presentation, loader: &mut Loader, port: Option<&str>) -> Result<Request> {
    let aspect = presentation.viewpoint().aspect;
    Request::new(presentation, &loader.load_cases(&presentation.cases)?, port, |picture| full_size(picture, aspect))
}
