//! How WGSL takes a constant from its home in Rust.
//!
//! `constants![DARKEST_CD_M2, cie::NEAR_DEG]` declares `DARKEST_CD_M2` and `CIE_NEAR_DEG` in WGSL. A
//! stage hands such a list to [`super::StageBuilder::constants`], and the lists of the shared
//! helpers are in [`crate::helpers::preamble`].
//!
//! A constant is part of a shader's text, so one that followed a slider would compile a shader for
//! each edit. The macro therefore takes only what Rust knows at compile time.

use std::fmt;

use entoptic_shaders::Shader;
use glam::{UVec2, Vec3, Vec4};

use crate::ProjectionKind;

/// A value that can be written in WGSL. Floats are kept as their bits, which can be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Bool(bool),
    I32(i32),
    U32(u32),
    F32(u32),
    UVec2(UVec2),
    Vec3([u32; 3]),
    Vec4([u32; 4]),
}

macro_rules! literals {
    ($($value:ident: $type:ty => $literal:expr,)*) => {$(
        impl From<$type> for Literal {
            fn from($value: $type) -> Self {
                $literal
            }
        }
    )*};
}
literals! {
    value: bool => Self::Bool(value),
    value: i32 => Self::I32(value),
    value: u32 => Self::U32(value),
    value: f32 => Self::F32(value.to_bits()),
    value: UVec2 => Self::UVec2(value),
    value: Vec3 => Self::Vec3(bytemuck::cast(value)),
    value: Vec4 => Self::Vec4(bytemuck::cast(value)),
    kind: ProjectionKind => Self::I32(kind as i32),
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The shortest digits that give the same float back. Unlike `Display`, `Debug` never makes an integer of them.
        let float = |&bits: &u32| format!("{:?}", f32::from_bits(bits));
        let floats = |parts: &[u32]| parts.iter().map(float).collect::<Vec<_>>().join(", ");
        match self {
            Self::Bool(value) => write!(out, "{value}"),
            Self::I32(value) => write!(out, "{value}"),
            Self::U32(value) => write!(out, "{value}u"),
            Self::F32(bits) => write!(out, "{}", float(bits)),
            Self::UVec2(value) => write!(out, "vec2u({}, {})", value.x, value.y),
            Self::Vec3(parts) => write!(out, "vec3f({})", floats(parts)),
            Self::Vec4(parts) => write!(out, "vec4f({})", floats(parts)),
        }
    }
}

/// A WGSL `const`. It displays as its declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constant {
    path: Vec<&'static str>,
    value: Literal,
}

impl Constant {
    pub(crate) fn new(path: &[&'static str], value: impl Into<Literal>) -> Self {
        Self { path: path.to_vec(), value: value.into() }
    }

    /// The parts of its path in capitals, joined by underscores.
    fn name(&self) -> String {
        self.path.join("_").replace('-', "_").to_uppercase()
    }

    pub(crate) fn is_named_in(&self, shader: &Shader) -> bool {
        shader.source.contains(&self.name())
    }
}

impl fmt::Display for Constant {
    /// It has a line to itself, which is how the runtime finds the names that belong to a stage.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "const {} = {};", self.name(), self.value)
    }
}

/// Names WGSL constants after Rust's: `constants![DARKEST_CD_M2, cie::NEAR_DEG]`.
macro_rules! constants {
    ($($($part:ident)::+),* $(,)?) => {
        vec![$($crate::plan::Constant::new(&[$(stringify!($part)),+], const { $($part)::+ })),*]
    };
}

#[cfg(test)]
mod tests {
    use entoptic_science::cie;

    #[test]
    fn a_constant_keeps_its_name_and_its_type() {
        const WHOLE_MM: f32 = 9.0;
        const RINGS: u32 = 48;
        let wgsl: String = constants![WHOLE_MM, RINGS, cie::NEAR_DEG].iter().map(ToString::to_string).collect();
        assert_eq!(wgsl, "const WHOLE_MM = 9.0;\nconst RINGS = 48u;\nconst CIE_NEAR_DEG = 5.2;\n");
    }
}
