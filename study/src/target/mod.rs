//! Can this person see it? A [`TargetMeasurements`] is what the picture says of a target, and a [`Verdict`] what
//! [Adrian's model](entoptic_science::adrian) makes of that for one observer.

mod arrival;
mod diagnostic;
mod measurements;

pub use arrival::{Arrival, Waits};
pub use diagnostic::TargetDiagnostic;
use entoptic_pictures::Severity;
use entoptic_science::adrian::{AGES_YEARS, Viewing};
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::short_number;
pub(crate) use measurements::SURROUND_DEG;
pub use measurements::{TargetError, TargetMeasurements};

use crate::Task;

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub age_years: f32,
    pub veil_cd_m2: f64,
    /// What is left in the eye of a brighter place that the observer has come from.
    pub lingering_cd_m2: f64,
    /// Negative for a target that is darker than its background.
    pub level: f64,
    pub required_level: f32,
    pub diagnostics: Vec<TargetDiagnostic>,
}

/// Luminances that differ by less than this share differ only by rounding.
const LEAST_CONTRAST: f64 = 1e-6;

impl TargetMeasurements {
    fn difference_cd_m2(&self) -> f64 {
        let difference = self.luminance_cd_m2 - self.background_cd_m2;
        if difference.abs() > LEAST_CONTRAST * self.background_cd_m2 { difference } else { 0.0 }
    }

    /// Without an arrival, the eye is fully adapted.
    pub fn verdict(&self, eyesight: &Eyesight, task: Task, arrival: Option<Arrival>) -> Verdict {
        let veil_cd_m2 = self.veiling.cd_m2(eyesight.scatter_age_years());
        let settled_cd_m2 = self.background_cd_m2 + veil_cd_m2;
        let lingering_cd_m2 = arrival.map_or(0.0, |arrival| arrival.lingering_cd_m2(settled_cd_m2));
        let viewing = Viewing {
            adaptation_cd_m2: settled_cd_m2 + lingering_cd_m2,
            size_arcmin: self.size_arcmin,
            time_s: task.viewing_time_s.into(),
            age_years: eyesight.age_years.into(),
        };
        let of_observer = [
            (!AGES_YEARS.contains(&viewing.age_years)).then_some(TargetDiagnostic::Age),
            eyesight.low_vision.map(|_| TargetDiagnostic::LowVision),
            eyesight.refraction.map(|_| TargetDiagnostic::Refraction),
            eyesight.deficiency.map(|_| TargetDiagnostic::ColourDeficiency),
            arrival.and_then(|arrival| arrival.diagnostic(settled_cd_m2)),
        ];
        Verdict {
            age_years: eyesight.age_years,
            veil_cd_m2,
            lingering_cd_m2,
            level: viewing.level(self.difference_cd_m2()),
            required_level: task.required_level,
            diagnostics: of_observer.into_iter().flatten().chain(self.diagnostics.iter().copied()).collect(),
        }
    }
}

impl Verdict {
    fn is_of_healthier_eyes(&self) -> bool {
        [TargetDiagnostic::LowVision, TargetDiagnostic::Refraction].iter().any(|cause| self.diagnostics.contains(cause))
    }

    /// `None` if the level says nothing of this picture or of this observer.
    pub fn is_enough(&self) -> Option<bool> {
        let is_telling = self.severity() != Some(Severity::NotValid) && !self.is_of_healthier_eyes();
        is_telling.then_some(self.level.abs() >= f64::from(self.required_level))
    }

    /// The answer to "can this person see it?".
    pub fn answer(&self) -> &'static str {
        match self.is_enough() {
            None => "There is no verdict.",
            Some(true) => "It is seen well enough.",
            Some(false) if self.level.abs() < 1.0 => "It is not seen.",
            Some(false) => "It is seen, but not well enough.",
        }
    }

    /// The gravest of its diagnostics, if that is more than a warning.
    pub fn severity(&self) -> Option<Severity> {
        self.diagnostics
            .iter()
            .map(|diagnostic| diagnostic.severity())
            .max()
            .filter(|&gravest| gravest > Severity::Warning)
    }

    /// Whether the picture can be trusted, and the model holds.
    pub fn is_valid(&self) -> bool {
        self.severity().is_none()
    }

    pub fn sentence(&self) -> String {
        let Self { age_years, required_level, .. } = self;
        let times = match rounded(self.level.abs(), *required_level) {
            0.0 => "less than 0.01".to_owned(),
            1.0 => "1.0".to_owned(),
            times => short_number(times),
        };
        let whose = if self.is_of_healthier_eyes() { " with healthy eyes" } else { "" };
        format!("At {age_years}{whose}, this is {times} times the threshold; you asked for {required_level}.")
    }
}

/// To two digits, and never up to a level that it does not reach: the least that is given, the threshold or the one asked for.
pub(crate) fn rounded(level: f64, required_level: f32) -> f32 {
    /// Less is nothing.
    const FINEST_STEP: f64 = 0.01;
    let step = 10f64.powf(level.log10().floor() - 1.0).max(FINEST_STEP);
    let nearest = ((level / step).round() * step) as f32;
    let flatters = |limit: f32| level < limit.into() && nearest >= limit;
    let limits = [FINEST_STEP as f32, 1.0, required_level];
    if limits.into_iter().any(flatters) { ((level / step).floor() * step) as f32 } else { nearest }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sentence_never_rounds_a_level_up_to_what_was_asked() {
        for (level, times) in [
            (-1.43, "1.4"),
            (6.97, "6.9"),
            (0.996, "0.99"),
            (0.0, "less than 0.01"),
            (1.02, "1.0"),
            (11.97, "12"),
            (1234.0, "1200"),
        ] {
            let verdict = Verdict {
                age_years: 70.0,
                veil_cd_m2: 0.0,
                lingering_cd_m2: 0.0,
                level,
                required_level: 7.0,
                diagnostics: Vec::new(),
            };
            assert_eq!(verdict.sentence(), format!("At 70, this is {times} times the threshold; you asked for 7."));
        }
    }
}
