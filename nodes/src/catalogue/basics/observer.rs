//! The person who looks, as an [`Eyesight`].

use entoptic_science::cie::{self, LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT};
use entoptic_science::deficiency::{Cone, Deficiency};
use entoptic_science::eyesight::Eyesight;
use entoptic_science::sensitivity::LowVision;

use crate::catalogue::prelude::*;
use crate::plan::Shared;

node! {
    /// The person who looks. Older and paler eyes scatter more light, and older pupils open less.
    Person("observer", "Observer", Basics)
    inputs {}
    outputs {
        /// For every stage that differs from person to person.
        observer: Observer,
    }
    parameters {
        /// The models were fitted to people from about 20 to 80.
        age: f32 = number(25.0, "years", [20.0, 85.0], [1.0, 100.0]),
        /// A paler iris lets more stray light through.
        eye_colour: EyeColour = one_of::<EyeColour>(),
        /// As a clinic measures it, from 0.5 up: about 0.9 in a young eye, and 1.2 to 1.5 with a cataract. 0 follows the age.
        straylight: f32 = number(0.0, "log s", [0.0, MOST_LOG_STRAYLIGHT], [0.0, MOST_LOG_STRAYLIGHT]),
        /// Shows the yellow cast of an older lens, which its owner has long adapted to. Its loss of light counts either way.
        lens_cast: bool = Switch(false),
        /// Of low vision: 0.3 is 6/12, and 1 is 6/60. 0 is a healthy eye.
        acuity: f32 = number(0.0, "logMAR", [0.0, 1.6], [0.0, 1.6]),
        /// Of low vision, as a Pelli-Robson score. 0 follows the acuity.
        contrast_sensitivity: f32 = number(0.0, "", [0.0, 2.0], [0.0, 2.3]),
        /// Protan and deutan eyes confuse red with green, and tritan eyes blue with green.
        colour_vision: ColourVision = one_of::<ColourVision>(),
        /// Of that deficiency. At 1, one kind of cone is missing.
        colour_severity: f32 = share(1.0) => colour_vision is ["protan", "deutan", "tritan"],
    }
}

choice! {
    enum EyeColour {
        Brown = "brown",
        Black = "black",
        BlueGreen = "blue-green",
        PaleBlue = "pale-blue",
    }
}

choice! {
    enum ColourVision {
        Normal = "normal",
        Protan = "protan",
        Deutan = "deutan",
        Tritan = "tritan",
    }
}

impl Person {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let eyesight = Eyesight {
            age_years: self.age,
            pigmentation: self.pigmentation(),
            straylight_log_s: self.straylight_log_s()?,
            sees_lens_cast: self.lens_cast,
            low_vision: self.low_vision(),
            deficiency: self.weak_cone().map(|cone| Deficiency { cone, severity: self.colour_severity }),
        };
        let spread = Signal::new(spread_of(eyesight, plan), Observer, Domain::Single);
        Ok([Signal { eyesight: Some(eyesight), ..spread }])
    }

    fn pigmentation(&self) -> f32 {
        match self.eye_colour {
            EyeColour::Black => cie::BLACK_EYES,
            EyeColour::Brown => cie::BROWN_EYES,
            EyeColour::BlueGreen => cie::BLUE_GREEN_EYES,
            EyeColour::PaleBlue => cie::PALE_BLUE_EYES,
        }
    }

    fn straylight_log_s(&self) -> Lowered<Option<f32>> {
        match self.straylight {
            0.0 => Ok(None),
            log_s @ LEAST_LOG_STRAYLIGHT.. => Ok(Some(log_s)),
            log_s => {
                Err(format!("needs its straylight to be 0, or {LEAST_LOG_STRAYLIGHT} or more: no eye has {log_s}"))
            }
        }
    }

    fn low_vision(&self) -> Option<LowVision> {
        if self.contrast_sensitivity > 0.0 {
            return Some(LowVision { acuity_log_mar: self.acuity, pelli_robson: self.contrast_sensitivity });
        }
        (self.acuity > 0.0).then(|| LowVision::of_acuity(self.acuity))
    }

    fn weak_cone(&self) -> Option<Cone> {
        match self.colour_vision {
            ColourVision::Normal => None,
            ColourVision::Protan => Some(Cone::Long),
            ColourVision::Deutan => Some(Cone::Middle),
            ColourVision::Tritan => Some(Cone::Short),
        }
    }
}

fn spread_of(eyesight: Eyesight, plan: &mut Plan) -> Value {
    plan.list(&[eyesight.spread().into()])
}

/// The spread function of the observer on a wire, or else of the one that a new node describes.
pub(crate) fn or_default(wired: Option<Signal>, plan: &mut Plan) -> Value {
    match wired {
        Some(observer) => observer.value,
        None => plan.once(Shared::UsualObserver, |plan| spread_of(Eyesight::default(), plan)),
    }
}

/// All of that observer.
pub(crate) fn eyesight(wired: Option<Signal>) -> Eyesight {
    wired.and_then(|observer| observer.eyesight).unwrap_or_default()
}
