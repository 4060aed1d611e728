//! The person who looks: age in years, and the eye's pigmentation as CIE 135-1999 counts it.

use crate::catalogue::prelude::*;
use entoptic_science::cie::Spread;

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
        age: f32 = number(25.0, "years", [20.0, 85.0], [1.0, 100.0]),
        /// A paler iris lets more stray light through.
        eye_colour: Word = Choice(&["brown", "black", "blue-green", "pale-blue"]),
    }
}

impl Person {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let pigmentation = match self.eye_colour {
            "black" => 0.0,
            "brown" => 0.5,
            "blue-green" => 1.0,
            _ => 1.2,
        };
        Ok([Signal::new(plan.list(&[Spread::new(self.age, pigmentation).into()]), Observer, Domain::Single)])
    }
}

/// The observer on a wire, or else one of 25 with brown eyes.
pub(crate) fn or_default(wired: Option<Signal>, plan: &mut Plan) -> Value {
    wired.map_or_else(|| plan.list(&[Spread::new(25.0, 0.5).into()]), Value::from)
}
