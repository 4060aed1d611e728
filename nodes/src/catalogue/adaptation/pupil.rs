//! The pupil's diameter in mm for two eyes (Watson and Yellott 2012), fitted from 20 to 83 years.
//!
//! ```text
//! x = (F/846)^0.41     d = 7.75 - 5.75x/(x + 2)     diameter = d + (A - 28.58)(0.021323 - 0.0095623d)
//! ```
//!
//! F is luminance in cd/m² times the field's area in deg², and A the age in years.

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
        field: f32 = number(60.0, "°", [10.0, 180.0], [0.1, 180.0]),
        /// Holds the pupil at `diameter`, whatever the light.
        fixed: bool = Switch(false),
        /// The size of a fixed pupil.
        diameter: f32 = number(5.0, "mm", [2.0, 8.0], [1.0, 9.0]),
    }
}

fn diameter_mm(luminance_times_area: f32, age_years: f32) -> f32 {
    let x = (luminance_times_area.max(1e-12) / 846.0).powf(0.41);
    let d = 7.75 - 5.75 * x / (x + 2.0);
    d + (age_years - 28.58) * (0.021_323 - 0.009_562_3 * d)
}

impl Pupil {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        if self.fixed {
            return Ok([Signal::number(plan.number(self.diameter))]);
        }
        let adaptation = self.adaptation;
        let area_deg2 = std::f32::consts::FRAC_PI_4 * self.field * self.field;
        let observer = observer::or_default(self.observer, plan);
        let tracked = plan.feed(Feed::TrackedPupil);
        let diameter = (plan.single(shaders::PUPIL, 1).reads(reads![adaptation: Here, observer: Here, tracked: Here]))
            .uniforms(uniforms![area_deg2])
            .twin(move |[adaptation, observer, tracked], output| {
                let modelled = diameter_mm(adaptation.only::<f32>() * area_deg2, observer.only());
                output.set(if tracked.only::<f32>() > 0.0 { tracked.only() } else { modelled });
            });
        Ok([Signal::number(diameter)])
    }
}
