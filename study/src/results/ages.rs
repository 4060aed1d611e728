//! How well a target or an edge is seen at each age.

use std::ops::RangeInclusive;

use entoptic_pictures::Severity;
use entoptic_science::eyesight::Eyesight;

use super::{Results, Subject};

/// What a plot against age spans.
pub const AGES_YEARS: RangeInclusive<u8> = 20..=85;

/// A target's level or an edge's visibility, for healthy eyes behind the case's glass. It is empty if the picture gives no
/// valid one.
pub fn levels(results: &Results, subject: Subject) -> Vec<[f32; 2]> {
    let (task, arrival) = (results.case.task, results.case.viewpoint.clock.arrival());
    let Eyesight { glass, pigmentation, .. } = results.eyesight;
    let point = |age_years: f32| {
        let eyesight = Eyesight { age_years, glass, pigmentation, ..Eyesight::default() };
        let (level, severity) = match subject {
            Subject::Target(index) => {
                let verdict = results.targets[index].as_ref().ok()?.measurements.verdict(&eyesight, task, arrival);
                (verdict.level.abs(), verdict.severity())
            }
            Subject::Edge(index) => {
                let verdict = results.edges[index].as_ref().ok()?.measurements.verdict(&eyesight, task, arrival);
                (verdict.visibility, verdict.severity())
            }
            Subject::View | Subject::Region(_) => return None,
        };
        (severity != Some(Severity::NotValid)).then_some([age_years, level as f32])
    };
    AGES_YEARS.map(f32::from).filter_map(point).collect()
}
