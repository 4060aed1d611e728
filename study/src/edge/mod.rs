//! Does a step or a kerb stand out? An [`EdgeMeasurements`] is what the picture says of an edge, and a [`Verdict`] what
//! that comes to for one observer.
//!
//! The user's limit is one of contrast, as access codes have it. An edge that reaches it may still be lost in glare or to
//! low vision, so it also has to be as visible as the visibility map asks, by the map's own model.

mod diagnostic;
mod measurements;
mod profile;
mod ribbon;

pub use diagnostic::EdgeDiagnostic;
use entoptic_pictures::Severity;
use entoptic_science::eyesight::{DARKEST_CD_M2, Eyesight};
use entoptic_science::marks::{HARD_OVER_LOST, USUAL_LEVEL};
use entoptic_science::text::short_number;
pub use measurements::{EdgeError, EdgeMeasurements};

use crate::Task;
use crate::target::{Arrival, TargetDiagnostic, rounded};

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub age_years: f32,
    /// Michelson's.
    pub contrast: f64,
    pub required_contrast: f32,
    pub veil_cd_m2: f64,
    /// With that veil on both sides.
    pub veiled_contrast: f64,
    /// In multiples of the observer's threshold.
    pub visibility: f64,
    pub diagnostics: Vec<EdgeDiagnostic>,
}

/// It is 0 between two blacks.
fn michelson_contrast(a_cd_m2: f64, b_cd_m2: f64) -> f64 {
    (a_cd_m2 - b_cd_m2).abs() / (a_cd_m2 + b_cd_m2).max(f64::MIN_POSITIVE)
}

impl EdgeMeasurements {
    /// Without an arrival, the eye is fully adapted.
    pub fn verdict(&self, eyesight: &Eyesight, task: Task, arrival: Option<Arrival>) -> Verdict {
        let Self { darker_cd_m2, lighter_cd_m2, .. } = *self;
        let veil_cd_m2 = self.veiling.cd_m2(eyesight.scatter_age_years());
        let settled_cd_m2 = darker_cd_m2.midpoint(lighter_cd_m2) + veil_cd_m2;
        let lingering_cd_m2 = arrival.map_or(0.0, |arrival| arrival.lingering_cd_m2(settled_cd_m2));
        let background_cd_m2 = (settled_cd_m2 + lingering_cd_m2).max(DARKEST_CD_M2.into());
        let sensitivity = f64::from(eyesight.sensitivity_to_edge(background_cd_m2 as f32));
        let of_observer = [
            eyesight.refraction.map(|_| TargetDiagnostic::Refraction),
            eyesight.deficiency.map(|_| TargetDiagnostic::ColourDeficiency),
            arrival.and_then(|arrival| arrival.diagnostic(settled_cd_m2)),
        ];
        let of_observer = of_observer.into_iter().flatten().map(EdgeDiagnostic::AsOfTarget);
        Verdict {
            age_years: eyesight.age_years,
            contrast: michelson_contrast(darker_cd_m2, lighter_cd_m2),
            required_contrast: task.required_contrast,
            veil_cd_m2,
            veiled_contrast: michelson_contrast(darker_cd_m2 + veil_cd_m2, lighter_cd_m2 + veil_cd_m2),
            visibility: sensitivity * (lighter_cd_m2 - darker_cd_m2) / background_cd_m2,
            diagnostics: of_observer.chain(self.diagnostics.iter().copied()).collect(),
        }
    }
}

impl Verdict {
    fn has_contrast(&self) -> bool {
        // Luminances are single floats, so a contrast that was built to meet the limit may miss it by their rounding.
        const ROUNDING: f64 = 1e-6;
        self.contrast + ROUNDING >= self.required_contrast.into()
    }

    fn is_of_sharper_eyes(&self) -> bool {
        self.diagnostics.contains(&EdgeDiagnostic::AsOfTarget(TargetDiagnostic::Refraction))
    }

    /// The gravest of its diagnostics, if that is more than a warning.
    pub fn severity(&self) -> Option<Severity> {
        let gravest = self.diagnostics.iter().map(|diagnostic| diagnostic.severity()).max();
        gravest.filter(|&gravest| gravest > Severity::Warning)
    }

    /// `None` if the numbers say nothing of this picture or of this observer.
    pub fn is_enough(&self) -> Option<bool> {
        let is_enough = self.has_contrast() && self.visibility >= USUAL_LEVEL.into();
        // An eye that is out of focus sees no better than the model's.
        let is_telling = self.severity() != Some(Severity::NotValid) && !(is_enough && self.is_of_sharper_eyes());
        is_telling.then_some(is_enough)
    }

    /// The answer to "does it stand out?".
    pub fn answer(&self) -> &'static str {
        let is_hard_to_see = self.visibility < (HARD_OVER_LOST * USUAL_LEVEL).into();
        match self.is_enough() {
            None => "There is no verdict.",
            Some(true) if is_hard_to_see => "It has enough contrast, but is hard to see.",
            Some(true) => "It has enough contrast.",
            Some(false) if self.has_contrast() => "It has the contrast, but is lost to this observer.",
            Some(false) => "It has too little contrast.",
        }
    }

    pub fn sentence(&self) -> String {
        let Self { age_years, required_contrast, .. } = *self;
        let words = |value: f32| if value == 0.0 { "less than 0.01".to_owned() } else { short_number(value) };
        let at_least = if self.has_contrast() { required_contrast } else { 0.0 };
        let contrast = words(rounded(self.contrast, required_contrast).max(at_least));
        let times = words(rounded(self.visibility, USUAL_LEVEL));
        let whose = if self.is_of_sharper_eyes() { " with eyes in focus" } else { "" };
        format!(
            "Its contrast is {contrast}, and the limit is {required_contrast}. At {age_years}{whose}, the edge is {times} times the least that can be seen."
        )
    }
}
