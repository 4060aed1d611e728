//! Writes a study or a graph at once, and prepares a picture or a report for another thread to render and write.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use entoptic_pictures::atomic;
use entoptic_report::draw::{self, Annotations};
use entoptic_report::page::{self, Report};
use entoptic_study::evaluate::{CachePolicy, EvaluationMode, Evaluator, Rendering, Request, full_size, output};
use entoptic_study::results::Results;
use entoptic_study::{Study, file, graphs, paths};

use crate::editor::action::{Action, Actions};
use crate::editor::document::Document;
use crate::editor::jobs::{Rendered, SaveJob};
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

pub fn results(study: &Study, pictures: &Pictures) -> Result<Results> {
    Results::of(study, &study.frames(&pictures.all_of(study)?)?)
}

pub fn numbers(study: &Study, pictures: &Pictures, path: &Path, actions: &mut Actions) -> Result<()> {
    atomic::write(path, page::csv(&results(study, pictures)?)?.as_bytes())?;
    actions.say(format!("Saved {}", path.display()));
    Ok(())
}

pub fn report(study: &Study, pictures: &Pictures, path: &Path) -> Result<SaveJob> {
    let loaded = pictures.all_of(study)?;
    let study = study.clone();
    let render = move |gpu| {
        let report = Report::new(&study, &loaded, gpu)?;
        Ok(Rendered { bytes: report.html()?.into(), gpu_failure: report.gpu_failure })
    };
    Ok(SaveJob {
        path: path.to_owned(),
        render: Box::new(render),
        news: format!("Saved {}", path.display()),
        is_offered: true,
    })
}

/// What the viewer shows, at full size.
pub fn picture(study: &Study, pictures: &Pictures, port: Option<&str>, path: &Path) -> Result<SaveJob> {
    let request = draw::for_png(study, full_request(study, pictures, port)?)?;
    let annotations = Annotations::of(study, port);
    let study = study.clone();
    let encode = move |request: &Request, seen: &[Rendering]| {
        draw::png(&study, request, seen, &annotations).map_err(|cause| anyhow!(cause))
    };
    Ok(job_for(request, path, encode))
}

/// The floats of a port of the first side.
pub fn values(study: &Study, pictures: &Pictures, port: Option<&str>, path: &Path) -> Result<SaveJob> {
    let request = full_request(&Study { comparison: None, ..study.clone() }, pictures, port)?;
    let own_path = path.to_owned();
    let encode = move |request: &Request, seen: &[Rendering]| {
        output::encode(&seen[0].image, request, &own_path).map_err(|error| anyhow!(error.cause))
    };
    let mut job = job_for(request, path, encode);
    job.news.extend(study.labels().map(|[first, _]| format!(", with the values of {first}")));
    Ok(job)
}

fn job_for(
    request: Request,
    path: &Path,
    encode: impl FnOnce(&Request, &[Rendering]) -> Result<Vec<u8>> + Send + 'static,
) -> SaveJob {
    let render = move |gpu| {
        let mut evaluator = Evaluator::new(gpu, CachePolicy::for_one_picture(&request));
        let seen = evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| evaluator.finish(&request))?;
        Ok(Rendered {
            bytes: encode(&request.as_seen(&seen), &seen)?,
            gpu_failure: evaluator.gpu_failure().map(str::to_owned),
        })
    };
    SaveJob {
        path: path.to_owned(),
        render: Box::new(render),
        news: format!("Saved {}", path.display()),
        is_offered: false,
    }
}

fn full_request(study: &Study, pictures: &Pictures, port: Option<&str>) -> Result<Request> {
    Request::new(study, &pictures.all_of(study)?, port, |picture| full_size(picture, study.aspect))
}
