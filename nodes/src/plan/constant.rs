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

/// A value that can be written in WGSL.
pub trait Literal: Copy {
    fn wgsl(self) -> String;
}

impl Literal for f32 {
    /// The shortest digits that give the same float back. Unlike `Display`, `Debug` never makes an integer of them.
    fn wgsl(self) -> String {
        format!("{self:?}")
    }
}

impl Literal for u32 {
    fn wgsl(self) -> String {
        format!("{self}u")
    }
}

impl Literal for i32 {
    fn wgsl(self) -> String {
        self.to_string()
    }
}

impl Literal for bool {
    fn wgsl(self) -> String {
        self.to_string()
    }
}

impl Literal for UVec2 {
    fn wgsl(self) -> String {
        format!("vec2u({}, {})", self.x, self.y)
    }
}

impl Literal for Vec3 {
    fn wgsl(self) -> String {
        format!("vec3f({:?}, {:?}, {:?})", self.x, self.y, self.z)
    }
}

impl Literal for Vec4 {
    fn wgsl(self) -> String {
        format!("vec4f({:?}, {:?}, {:?}, {:?})", self.x, self.y, self.z, self.w)
    }
}

impl Literal for ProjectionKind {
    fn wgsl(self) -> String {
        (self as i32).wgsl()
    }
}

/// A WGSL `const`. It displays as its declaration.
#[derive(Clone, Debug)]
pub struct Constant {
    name: String,
    value: String,
}

impl Constant {
    /// The name is the parts of `path` in capitals, joined by underscores.
    pub(crate) fn new(path: &[&str], value: impl Literal) -> Self {
        let name = path.join("_").replace('-', "_").to_uppercase();
        Self { name, value: value.wgsl() }
    }

    pub(crate) fn is_named_in(&self, shader: &Shader) -> bool {
        shader.source.contains(&self.name)
    }
}

impl fmt::Display for Constant {
    /// It has a line to itself, which is how the runtime finds the names that belong to a stage.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "const {} = {};", self.name, self.value)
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
