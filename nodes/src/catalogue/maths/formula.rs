//! A user's own arithmetic. [`crate::formula`] has the language.

use super::place;
use crate::PortType;
use crate::catalogue::operands::{ANY, LARGEST};
use crate::catalogue::prelude::*;
use crate::formula::{self, Compiled, Mistake, Shape, Variable};

node! {
    /// Works out a formula at each place, such as `luminance(a) > 2000`. It knows `a` to `d`, `x` and `y`, the
    /// `eccentricity` in degrees from the gaze, the `gaze`, the `eye` and the `time`.
    Formula("formula", "Formula", Maths)
    inputs {
        /// Any value. The result lies where the inputs do, or else in the view.
        a: Option<Signal> = ANY,
        /// Another one.
        b: Option<Signal> = ANY,
        /// A third.
        c: Option<Signal> = ANY,
        /// A fourth.
        d: Option<Signal> = ANY,
        /// Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
    }
    outputs {
        /// Of the type that `gives` names.
        result: AsChosen,
    }
    parameters {
        /// With the operators and the functions of WGSL. A comparison gives 1 or 0.
        expression: String = ParameterKind::Formula("a"),
        /// A number spreads over a colour. A mask is a real field.
        gives: PortType = ParameterKind::Choice(&["scene-light", "display-colour", "real-field", "complex-field", "number", "kernel"]),
    }
}

impl Formula {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let wires = [self.a, self.b, self.c, self.d];
        let shapes = wires.map(|wire| wire.map(|signal| Shape::of(signal.port_type)));
        let Compiled { mut program, numbers } =
            formula::compile(&self.expression, shapes, Shape::of(self.gives)).map_err(in_words)?;
        let is_light = matches!(self.gives, SceneLight | Kernel);
        program.limit(if is_light { 0.0 } else { -LARGEST }, LARGEST);

        let nothing = plan.number(0.0);
        let (finest, [a, b, c, d]) = plan.aligned(wires.map(|wire| wire.unwrap_or(Signal::number(nothing))))?;
        let (size, domain) = self.places(plan, finest)?;
        let needs_gaze = program.reads(Variable::Sight) || program.reads_channel(Variable::Place, 2);
        let gaze = plan.gaze(self.gaze);
        let place = match program.reads(Variable::Place) {
            true => place::of(plan, size, domain, gaze, needs_gaze)?,
            false => nothing,
        };
        let sight = if program.reads(Variable::Sight) { place::of_gaze(plan, gaze) } else { nothing };
        let clock = if program.reads(Variable::Clock) { plan.feed(Feed::Clock) } else { nothing };
        let side = if program.reads(Variable::Side) { plan.for_each_eye([Vec4::ZERO, Vec4::ONE]) } else { nothing };
        let numbers = if numbers.is_empty() { nothing } else { plan.table(uvec2(numbers.len() as u32, 1), 1, numbers) };
        let result = plan
            .per_pixel(shaders::FORMULA, size, program.channels())
            .reads(reads![a: Here, b: Here, c: Here, d: Here, place: Here, sight: Here, clock: Here, side: Here, numbers: Anywhere])
            .evaluates(program);
        Ok([Signal { domain, ..finest.with_type(result, self.gives) }])
    }

    /// Where the result lies, given the finest of the inputs.
    fn places(&self, plan: &Plan, finest: Signal) -> Lowered<(UVec2, Domain)> {
        match (self.gives, finest.domain) {
            (SceneLight | DisplayColour | RealField, Domain::Single) => Ok(plan.view()),
            (ComplexField, Domain::Single) => Ok((PupilPlane::STANDARD.size, Domain::Pupil)),
            (Number, Domain::Single)
            | (SceneLight | DisplayColour, Domain::Picture(_))
            | (Kernel, Domain::Angles { .. })
            | (RealField, _)
            | (ComplexField, Domain::Pupil | Domain::Angles { .. }) => Ok((finest.size(), finest.domain)),
            (gives, _) => Err(format!("cannot give {} from {}; change what it gives", gives.name(), finest.describe())),
        }
    }
}

fn in_words(Mistake { span, message }: Mistake) -> String {
    format!("has a mistake at character {} of its formula: {message}", span.start + 1)
}
