//! `focus = clamp(D at the gaze, glasses, glasses + amplitude)` in dioptres, with the amplitude from [`focus`].

use entoptic_science::cie::Spread;
use entoptic_science::focus;

use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;

node! {
    /// The eye focuses on what it looks at, as far as its age allows. Past 50 it can hardly change its focus.
    Accommodation("accommodation", "Accommodation", Optics)
    inputs {
        /// How near each thing is.
        dioptres: Signal = [RealField],
        /// Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// 1 over the distance in metres that is sharp.
        focus: Number,
    }
    parameters {
        /// The strength of reading glasses, over an eye that sees sharply in the distance.
        glasses: Live = number(0.0, "dioptres", [0.0, 4.0], [0.0, 20.0]),
    }
}

impl Accommodation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let dioptres = self.dioptres;
        // Only a picture has a place for the gaze.
        dioptres.projections()?;
        let gaze = plan.gaze(self.gaze);
        let observer = observer::or_default(self.observer, plan);
        let focus = plan
            .single(shaders::ACCOMMODATION, 1)
            .reads(reads![dioptres: AllEyes, gaze: AllEyes, observer: Here])
            .constants(constants![
                focus::YOUNG_DIOPTRES,
                focus::DECLINE_PER_YEAR,
                focus::REFERENCE_YEARS,
                focus::OFFSET
            ])
            .params(Params { glasses_dioptres: self.glasses })
            .twin(accommodation);
        Ok([Signal::number(focus)])
    }
}

params! {
    struct Params {
        glasses_dioptres: Live,
    }
}

/// Both eyes focus together, on what the left one looks at.
fn accommodation(params: Params, [dioptres, gaze, observer]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let looked_at = (gaze.only::<Vec2>() * dioptres.size.as_vec2()).as_uvec2().min(dioptres.size - 1);
    let amplitude = focus::amplitude_dioptres(Spread::from(observer.only::<Vec4>()).age_years);
    output.set(
        dioptres.scalar(looked_at).clamp(params.glasses_dioptres.get(), params.glasses_dioptres.get() + amplitude),
    );
}
