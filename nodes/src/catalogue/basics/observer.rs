//! The person who looks: age in years, and the eye's pigmentation as CIE 135-1999 counts it.

use entoptic_science::cie::{self, Spread};

use crate::catalogue::prelude::*;

node! {
    /// The person who looks. Older and paler eyes scatter more light, and older pupils open less.
    Person("observer", "Observer", Basics)
    inputs {}
    outputs {
        /// For the pupil and the glare.
        observer: Observer,
    }
    parameters {
        /// The models were fitted to people from about 20 to 80.
        age: f32 = number(DEFAULT_AGE_YEARS, "years", [20.0, 85.0], [1.0, 100.0]),
        /// A paler iris lets more stray light through.
        eye_colour: EyeColour = one_of::<EyeColour>(),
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

/// A young adult.
const DEFAULT_AGE_YEARS: f32 = 25.0;

impl Person {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        Ok([Signal::new(self.value(plan), Observer, Domain::Single)])
    }

    fn value(self, plan: &mut Plan) -> Value {
        let pigmentation = match self.eye_colour {
            EyeColour::Black => cie::BLACK_EYES,
            EyeColour::Brown => cie::BROWN_EYES,
            EyeColour::BlueGreen => cie::BLUE_GREEN_EYES,
            EyeColour::PaleBlue => cie::PALE_BLUE_EYES,
        };
        plan.list(&[Spread::new(self.age, pigmentation).into()])
    }
}

/// The observer on a wire, or else the one that a new node describes.
pub(crate) fn or_default(wired: Option<Signal>, plan: &mut Plan) -> Value {
    match wired {
        Some(observer) => observer.value,
        None => Person { age: DEFAULT_AGE_YEARS, eye_colour: EyeColour::Brown }.value(plan),
    }
}
