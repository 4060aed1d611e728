//! Writes a study or a graph at once, and prepares a picture for another thread to render and write.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use entoptic_pictures::FileError;
use entoptic_study::evaluate::{Request, full_size};
use entoptic_study::pictures::Loaded;
use entoptic_study::show::{self, Dressing};
use entoptic_study::{Study, file, graphs, output, paths};

use crate::editor::action::{Action, Actions};
use crate::editor::document::Document;
use crate::editor::jobs::PictureJob;
use crate::editor::pictures::Pictures;

pub fn check_is_no_input(document: &Document, path: &Path) -> Result<()> {
    let is_input = document.study().inputs().iter().any(|input| paths::is_same_file(input, path));
    ensure!(!is_input, "{}: the study reads that file; choose another name", path.display());
    Ok(())
}

pub fn study(document: &mut Document, path: &Path, actions: &mut Actions) -> Result<()> {
    file::save(document.study(), path)?;
    document.mark_saved(paths::absolute(path));
    report(path, actions);
    Ok(())
}

pub fn graph(document: &mut Document, path: &Path, actions: &mut Actions) -> Result<()> {
    graphs::save(document.graph(), path)?;
    document.mark_graph_saved(paths::absolute(path));
    report(path, actions);
    Ok(())
}

fn report(path: &Path, actions: &mut Actions) {
    actions.push(Action::Remember(path.to_owned()));
    actions.say(format!("Saved {}", path.display()));
}

/// What the viewer shows, at full size.
pub fn picture(study: &Study, pictures: &Pictures, port: Option<&str>, path: &Path) -> Result<PictureJob> {
    let request = show::for_png(study, full_request(study, pictures, port)?)?;
    let dressing = Dressing::of(study, port);
    let study = study.clone();
    Ok(PictureJob {
        request,
        path: path.to_owned(),
        news: format!("Saved {}", path.display()),
        encode: Box::new(move |request, seen, path| {
            show::png(&study, request, seen, &dressing).map_err(|cause| FileError::new(path, cause))
        }),
    })
}

/// The floats of a port of the first side.
pub fn values(study: &Study, pictures: &Pictures, port: Option<&str>, path: &Path) -> Result<PictureJob> {
    let side = study.labels().map(|[first, _]| format!(", with the values of {first}")).unwrap_or_default();
    Ok(PictureJob {
        request: full_request(&Study { comparison: None, ..study.clone() }, pictures, port)?,
        path: path.to_owned(),
        news: format!("Saved {}{side}", path.display()),
        encode: Box::new(|request, seen, path| output::encode(&seen[0].image, request, path)),
    })
}

fn full_request(study: &Study, pictures: &Pictures, port: Option<&str>) -> Result<Request> {
    let loaded = |source| match pictures.loaded(source) {
        Some(loaded) => Ok(loaded.map_err(Clone::clone)?.clone()),
        None => bail!("{} is still being read", source.name()),
    };
    let loaded: Vec<Loaded> = study.pictures().into_iter().map(loaded).collect::<Result<_>>()?;
    Request::new(study, &loaded, port, |picture| full_size(picture, study.aspect))
}
