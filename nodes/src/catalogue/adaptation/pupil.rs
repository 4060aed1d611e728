//! The pupil's diameter in mm: fixed, tracked, or by the formula in [`entoptic_science::pupil`].

use entoptic_science::cie::Spread;
use entoptic_science::pupil;

use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;

node! {
    /// The pupil's size from the light and the observer's age, unless an eye tracker measures it.
    Pupil("pupil", "Pupil", Adaptation)
    inputs {
        /// In cd/m².
        adaptation: Signal = [Number],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// In mm.
        diameter: Number,
    }
    parameters {
        /// The width of the round field that has that luminance.
        field: f32 = number(60.0, "°", [10.0, 180.0], [0.1, 180.0]) => fixed is ["false"] => formula is ["watson-yellott"],
        /// Holds the pupil at `diameter`, whatever the light.
        fixed: bool = Switch(false),
        /// The size of a fixed pupil.
        diameter: Live = number(5.0, "mm", [2.0, 8.0], [1.0, 9.0]) => fixed is ["true"],
        /// Watson and Yellott's knows the age and the field. Moon and Spencer's, which Ritschel uses, knows neither.
        formula: Formula = one_of::<Formula>() => fixed is ["false"],
    }
}

choice! {
    enum Formula {
        WatsonYellott = "watson-yellott",
        MoonSpencer = "moon-spencer",
    }
}

impl Pupil {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        if self.fixed {
            return Ok([Signal::number(self.diameter.value(plan))]);
        }
        let adaptation = self.adaptation;
        let observer = observer::or_default(self.observer, plan);
        let tracked = plan.feed(Feed::TrackedPupil);
        let diameter = plan
            .single(shaders::PUPIL, 1)
            .reads(reads![adaptation: Here, observer: Here, tracked: Here])
            .constants(pupil_constants())
            .params(Params { formula: self.formula, area_deg2: pupil::field_area_deg2(self.field) })
            .twin(pupil);
        Ok([Signal::number(diameter)])
    }
}

fn pupil_constants() -> Vec<Constant> {
    constants![
        pupil::DARK_MM,
        pupil::NARROWING_MM,
        pupil::UNIT_FLUX_CD_M2_DEG2,
        pupil::FLUX_EXPONENT,
        pupil::HALF_DRIVE,
        pupil::REFERENCE_YEARS,
        pupil::GROWTH_MM_PER_YEAR,
        pupil::SHRINKING_PER_YEAR,
        pupil::LEAST_FLUX_CD_M2_DEG2,
        pupil::MOON_MIDDLE_MM,
        pupil::MOON_SWING_MM,
        pupil::MOON_SLOPE_PER_DECADE,
    ]
}

params! {
    struct Params {
        formula: Formula,
        area_deg2: f32,
    }
}

fn pupil(params: Params, [adaptation, observer, tracked]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let age_years = Spread::from(observer.only::<Vec4>()).age_years;
    let modelled_mm = match params.formula {
        Formula::WatsonYellott => pupil::diameter_mm(adaptation.only(), params.area_deg2, age_years),
        Formula::MoonSpencer => pupil::moon_spencer_mm(adaptation.only()),
    };
    let tracked_mm = tracked.only::<f32>();
    output.set(if tracked_mm > 0.0 { tracked_mm } else { modelled_mm });
}
