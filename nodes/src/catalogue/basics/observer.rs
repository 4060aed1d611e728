//! The person who looks, as an [`Eyesight`].

use entoptic_science::cie::{self, LEAST_LOG_STRAYLIGHT, MOST_LOG_STRAYLIGHT};
use entoptic_science::deficiency::{Cone, Deficiency};
use entoptic_science::eyesight::{Eyesight, Glass};
use entoptic_science::focus::Refraction;
use entoptic_science::sensitivity::LowVision;

use crate::catalogue::prelude::*;
use crate::colour_code::ColourCode;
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
        /// The error of focus that is left uncorrected: -2 is a short-sighted person without glasses, looking far.
        sphere: f32 = number(0.0, "dioptres", [-6.0, 6.0], [-20.0, 20.0]),
        /// Uncorrected astigmatism, as on a prescription.
        cylinder: f32 = number(0.0, "dioptres", [-4.0, 4.0], [-10.0, 10.0]),
        /// Of that cylinder, as on a prescription. With no sphere, 180 draws lamps out upwards and downwards.
        axis: f32 = number(180.0, "°", [0.0, 180.0], [0.0, 180.0]),
        /// The share of the light that passes glass in front of the eye: about 0.75 for a windscreen. It dims the picture.
        glass_transmission: f32 = number(1.0, "", [0.05, 1.0], [1e-6, 1.0]),
        /// How white looks through that glass. A tint takes light away too, on top of the transmission.
        glass_tint: ColourCode = ParameterKind::Colour("#ffffff"),
        /// The straylight of that glass, which adds to the eye's. 0.7 about doubles the veil at 25 years. 0 is none.
        glass_haze: f32 = number(0.0, "log s", [0.0, 1.5], [0.0, 1.7]),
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
            refraction: self.refraction(),
            glass: self.glass()?,
        };
        if eyesight.glass.scatters() && eyesight.total_straylight_log_s() > MOST_LOG_STRAYLIGHT {
            return Err(format!(
                "needs its straylight and its glass's haze to come to at most {MOST_LOG_STRAYLIGHT}, where the model ends; they come to {:.2}",
                eyesight.total_straylight_log_s()
            ));
        }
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

    fn refraction(&self) -> Option<Refraction> {
        let Self { sphere, cylinder, axis, .. } = *self;
        (sphere != 0.0 || cylinder != 0.0).then_some(Refraction {
            sphere_dioptres: sphere,
            cylinder_dioptres: cylinder,
            axis_deg: axis,
        })
    }

    fn glass(&self) -> Lowered<Glass> {
        let tint = self.glass_tint.linear();
        if tint == Vec3::ZERO {
            return Err("needs its glass to have another tint than black".to_owned());
        }
        let haze_s = if self.glass_haze > 0.0 { 10f32.powf(self.glass_haze) } else { 0.0 };
        Ok(Glass { transmission: tint * self.glass_transmission, haze_s })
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
