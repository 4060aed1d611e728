//! Says what becomes of the pictures that the user has chosen or dropped.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use entoptic_pictures::{depth, merge};
use entoptic_study::pictures::{Corrections, GroupSource, PictureSource};
use entoptic_study::{CaseId, Study, Viewpoint, paths};

use super::FileAction;
use crate::editor::action::{Action, Actions, Show};
use crate::editor::dialogs::Dialog;
use crate::editor::document::Edit;
use crate::editor::pictures::{Intent, PendingPicture, Pictures};

/// A bracket is several JPEGs or PNGs, or several TIFFs from a camera. Other TIFFs may be renders.
pub fn is_bracket(dropped: &[PathBuf]) -> bool {
    let is_frame = |path: &PathBuf| {
        paths::has_any_ending(path, &["jpg", "jpeg", "png"])
            || paths::has_any_ending(path, &["tif", "tiff"]) && merge::has_exposure(path)
    };
    dropped.len() > 1 && dropped.iter().all(is_frame)
}

/// Each of Radiance's depth files belongs to the picture of the same name.
pub fn sources(files: &[PathBuf], depths: &[PathBuf], corrections: &Corrections) -> Result<Vec<PictureSource>> {
    let mut sources: Vec<PictureSource> = files.iter().map(|file| PictureSource::new(paths::absolute(file))).collect();
    for source in &mut sources {
        ensure!(!source.path.is_dir(), "{}: that is a folder; choose the pictures in it", source.path.display());
        source.correct(corrections);
    }
    for file in depths {
        let file = paths::absolute(file);
        let is_its_own = |source: &&mut PictureSource| source.path.with_extension("") == file.with_extension("");
        let Some(source) = sources.iter_mut().find(is_its_own) else {
            bail!("{}: no picture of that name came with this depth", file.display());
        };
        source.depth.origin = Some(depth::Location::File(file));
    }
    Ok(sources)
}

/// Opens pictures. The user is asked whether they join the study only if that has something to keep for them.
pub fn open(study: &Study, sources: Vec<PictureSource>, corrections: &Corrections, actions: &mut Actions) {
    let has_sample = study.pictures().chain(&sources).any(|picture| paths::is_sample(&picture.path));
    let known = match &sources[..] {
        [] => return,
        [source] if !has_sample => study.case_of_file(&source.path),
        _ => None,
    };
    if let Some(id) = known {
        // A picture that the study has already keeps its corrections and its marks.
        actions.push(Edit::Show(id));
        correct(study, id, actions, |source| source.correct(corrections));
    } else if !has_sample && has_something_to_keep(study) {
        actions.push(Action::Tell(Dialog::AddOrBegin(sources)));
    } else {
        actions.push(FileAction::Begin(sources));
    }
}

fn has_something_to_keep(study: &Study) -> bool {
    let is_calibrated = study.calibration.is_some() || study.pictures().any(|picture| picture.calibration.is_some());
    study.pictures().count() > 1 || is_calibrated || study.viewpoints.iter().any(Viewpoint::has_marks)
}

/// A whole job opens at once, since reading it may take minutes. Its table tells of any picture that fails.
pub fn begin(mut sources: Vec<PictureSource>, pictures: &mut Pictures, actions: &mut Actions) {
    pictures.begin_again();
    if sources.len() == 1 {
        actions.push(PendingPicture { source: sources.remove(0), intent: Intent::Open });
    } else {
        actions.push(Edit::Begin(sources));
        actions.push(Show::WholePicture);
    }
}

pub fn join(study: &Study, sources: Vec<PictureSource>, actions: &mut Actions) {
    let layer = study.model_for_new_pictures().layer;
    for mut source in sources {
        source.layer = source.layer.or(layer.clone());
        actions.push(PendingPicture { source, intent: Intent::Join });
    }
}

fn correct(study: &Study, id: CaseId, actions: &mut Actions, change: impl FnOnce(&mut PictureSource)) {
    if let Some(mut source) = study.picture(id) {
        change(&mut source);
        actions.push(PendingPicture { source, intent: Intent::Correct(id) });
    }
}

/// A picture that has been found at another place keeps its corrections.
pub fn located(study: &Study, id: CaseId, path: &Path, actions: &mut Actions) {
    correct(study, id, actions, |lost| {
        lost.path = paths::absolute(path);
        if let Some(right) = lost.right.as_mut().filter(|right| !right.exists()) {
            *right = lost.path.with_file_name(right.file_name().unwrap_or_default());
        }
    });
}

pub fn depth(study: &Study, id: CaseId, path: &Path, actions: &mut Actions) {
    correct(study, id, actions, |source| source.depth.origin = Some(depth::Location::File(paths::absolute(path))));
}

pub fn light_group(study: &Study, id: CaseId, path: &Path, actions: &mut Actions) {
    correct(study, id, actions, |source| source.add_group(GroupSource::File(paths::absolute(path))));
}
