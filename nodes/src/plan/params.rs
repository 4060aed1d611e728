//! What a node tells a stage: one struct, which the shader and its twin both get.
//!
//! A field's type decides how it reaches the shader. Numbers are uniforms, so no slider can call for a
//! new pipeline; the rest are constants, so a shader holds only the code that it runs.
//!
//! | field | in WGSL |
//! |---|---|
//! | `gain: f32`, or another number or vector | `params.gain` |
//! | `strength: Live` | `params.strength`, which is read from its wire if it has one |
//! | `has_window: bool` | `HAS_WINDOW` |
//! | `curve: Curve`, a `choice!` | `CURVE`, and `CURVE_ACES` and `CURVE_SOFT` to compare it with |
//! | `view: [Projection; 2]` | `VIEW_KIND`. The edges differ by eye, and come from [`super::Plan::edges`] |

use glam::{UVec2, Vec2, Vec4};

use super::{Constant, Stage, Uniform};
use crate::Projection;
use crate::choice::Choice;

/// Something that a shader can be told.
pub(crate) trait Param: Copy + Send + Sync + 'static {
    /// Makes this known to the stage's shader as `name`. A struct's fields go by their own names.
    fn declare(self, name: &'static str, stage: &mut Stage);

    /// This for the twin, with what the wires bring in this frame, in the order in which they were declared.
    fn with_wired(self, _numbers: &mut impl Iterator<Item = f32>) -> Self {
        self
    }
}

/// Declares a struct of [`Param`]s, which is one itself.
macro_rules! params {
    ($(#[$attribute:meta])* struct $name:ident { $( $(#[$field_attribute:meta])* $field:ident: $type:ty, )+ }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        struct $name {
            $( $(#[$field_attribute])* $field: $type, )+
        }

        impl $crate::plan::Param for $name {
            fn declare(self, _: &'static str, stage: &mut $crate::plan::Stage) {
                $( $crate::plan::Param::declare(self.$field, stringify!($field), stage); )+
            }

            fn with_wired(self, numbers: &mut impl Iterator<Item = f32>) -> Self {
                Self { $( $field: $crate::plan::Param::with_wired(self.$field, numbers), )+ }
            }
        }
    };
}

macro_rules! uniform_types {
    ($($rust:ty => $wgsl:literal,)*) => {$(
        impl Param for $rust {
            fn declare(self, name: &'static str, stage: &mut Stage) {
                let mut bits = [0; 4];
                bytemuck::bytes_of_mut(&mut bits)[..size_of::<Self>()].copy_from_slice(bytemuck::bytes_of(&self));
                stage.uniforms.push(Uniform { name, wgsl_type: $wgsl, bits });
            }
        }
    )*};
}
uniform_types! {
    f32 => "f32",
    u32 => "u32",
    Vec2 => "vec2f",
    UVec2 => "vec2u",
    Vec4 => "vec4f",
}

impl Param for bool {
    fn declare(self, name: &'static str, stage: &mut Stage) {
        stage.define(Constant::new(&[name], self));
    }
}

impl<C: Choice> Param for C {
    fn declare(self, name: &'static str, stage: &mut Stage) {
        for (index, word) in (0u32..).zip(C::WORDS) {
            stage.define(Constant::new(&[name, word], index));
        }
        stage.define(Constant::new(&[name], self.index() as u32));
    }
}

impl Param for [Projection; 2] {
    fn declare(self, name: &'static str, stage: &mut Stage) {
        stage.define(Constant::new(&[name, "kind"], self[0].kind()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::{Frustum, Origin, Plan, Scene};

    choice! {
        enum Lamp {
            Sodium = "sodium",
            WhiteLed = "white-led",
        }
    }

    params! {
        struct Params {
            gain: f32,
            is_lit: bool,
            lamp: Lamp,
        }
    }

    #[test]
    fn only_choices_and_switches_enter_the_shaders_text() {
        let view = Frustum { size: UVec2::ONE, projections: [Projection::PANORAMA; 2] };
        let mut plan = Plan::new(Scene { eyes: 1, source: view, view, looks_around: false, depth: None, moves: false });
        let params = Params { gain: 2.0, is_lit: true, lamp: Lamp::WhiteLed };
        let value = plan.single(entoptic_shaders::COPY, 1).params(params).twin(|_, _, _| {});

        let Origin::Stage(stage) = &plan.entries[value.index].origin else { panic!("not a stage") };
        assert_eq!(stage.uniforms, [Uniform { name: "gain", wgsl_type: "f32", bits: [2f32.to_bits(), 0, 0, 0] }]);
        let text = "const IS_LIT = true;\nconst LAMP_SODIUM = 0u;\nconst LAMP_WHITE_LED = 1u;\nconst LAMP = 1u;\n";
        assert_eq!(stage.preamble.to_string(), text);
    }
}
