//! The language of the formula node.
//!
//! ```text
//! text ── tokens ──▶ tree ── types ──▶ steps on single floats ──▶ WGSL, or the CPU twin
//! ```
//!
//! A colour becomes three floats, and every function becomes a few of the [`Operation`](program::Operation)s, each of
//! which is finite for all finite operands. So no NaN can arise, and the two backends have little to disagree on. Passing
//! the text through naga was turned down: it would give no CPU twin, and would put the user's text into a shader.

mod functions;
mod parse;
mod program;
mod tokens;
mod typed;

use std::ops::Range;

pub use functions::names as function_names;
pub(crate) use program::{Program, Variable};
pub(crate) use typed::{Compiled, Shape};

/// The longest formula, in characters.
pub const MAX_LENGTH: usize = 1000;
/// The most brackets, calls and signs inside each other.
pub const MAX_DEPTH: usize = 32;
/// The most operations on single floats that a formula may come to.
pub const MAX_STEPS: usize = 2000;

/// What is wrong with a formula, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// In characters, counted from 0. It is empty at the end of the text.
    pub span: Range<usize>,
    pub message: String,
}

impl Mistake {
    fn new(span: &Range<usize>, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into() }
    }
}

/// `inputs` has the shape of each of `a` to `d` that has a wire.
pub(crate) fn compile(text: &str, inputs: [Option<Shape>; 4], wanted: Shape) -> Result<Compiled, Mistake> {
    let formula = parse::formula(&tokens::of(text)?)?;
    typed::compile(&formula, inputs, wanted)
}

#[cfg(test)]
mod tests;
