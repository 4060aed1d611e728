//! How pictures begin a study or join one.

use std::path::PathBuf;

use entoptic_study::pictures::PictureSource;
use entoptic_study::{Against, CaseId, Clock, Placement, Study, Viewpoint};

fn paths_of(sources: &[PictureSource]) -> Vec<PathBuf> {
    sources.iter().map(|source| source.path.clone()).collect()
}

/// Gives each placed picture the corrections that it has among `sources`.
fn corrected(mut placements: Vec<Placement>, sources: &[PictureSource]) -> Vec<Placement> {
    for placed in &mut placements {
        if let Some(source) = sources.iter().find(|source| source.path == placed.picture.path) {
            placed.picture = source.clone();
        }
    }
    placements
}

/// A study of these pictures. It is still the same people who look, in the same way, at what is now another scene.
pub fn begin(earlier: &Study, sources: Vec<PictureSource>) -> Result<Study, String> {
    let first = sources.first().ok_or("a study needs a picture")?;
    let Viewpoint { aspect, clock, .. } = earlier.viewpoint();
    let mut study = Study {
        observers: earlier.observers.clone(),
        graph: earlier.graph.clone(),
        task: earlier.task,
        shown: CaseId { observer: earlier.shown.observer, ..CaseId::default() },
        comparison: earlier.comparison.filter(|comparison| matches!(comparison.against, Against::Observer(_))),
        overlays: earlier.overlays,
        ..Study::of_picture(first.clone())
    };
    study.viewpoint_mut().aspect = *aspect;
    if sources.len() > 1 {
        study.arrange(&corrected(Placement::sorted(&paths_of(&sources)), &sources))?;
    }
    for viewpoint in &mut study.viewpoints {
        viewpoint.clock = Clock::starting(clock.adapted_to_cd_m2);
    }
    study.calibrate_all(first.calibration.clone());
    Ok(study)
}

/// Adds those that the study lacks, and shows the first of them.
pub fn add(study: &mut Study, sources: &[PictureSource]) -> Result<(), String> {
    let known = study.placements().len();
    let mut placements = study.placements_with(&paths_of(sources));
    let added = corrected(placements.split_off(known), sources);
    let Some(first) = added.first().map(|placed| placed.picture.path.clone()) else { return Ok(()) };
    study.arrange(&[placements, added].concat())?;
    if let Some(id) = study.case_of_file(&first) {
        study.show(id);
    }
    Ok(())
}
