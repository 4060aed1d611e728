//! Why an edge's numbers may be wrong.

use std::fmt;

use entoptic_pictures::Severity;

use crate::target::{SURROUND_DEG, TargetDiagnostic};

/// It displays as its cause, in words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EdgeDiagnostic {
    /// It would hold for a target too.
    AsOfTarget(TargetDiagnostic),
    FewPixels,
    NoStep {
        reach_pixels: f32,
    },
    NarrowOrSoft,
    /// A second edge lies near the line, and has this contrast.
    Another {
        contrast: f32,
    },
    Uneven,
    CutSurround,
}

impl EdgeDiagnostic {
    pub fn severity(self) -> Severity {
        match self {
            Self::AsOfTarget(diagnostic) => diagnostic.severity(),
            Self::FewPixels => Severity::NotValid,
            _ => Severity::Warning,
        }
    }

    pub fn labelled(self) -> String {
        format!("{}: {self}", self.severity())
    }
}

impl fmt::Display for EdgeDiagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AsOfTarget(diagnostic) => diagnostic.fmt(out),
            Self::FewPixels => {
                write!(out, "the line is only a few pixels long; draw it longer, or render the picture larger")
            }
            Self::NoStep { reach_pixels } => write!(
                out,
                "the luminance has no clear step within {reach_pixels:.0} pixels of the line; if you can see one, draw the line nearer to it"
            ),
            Self::Another { contrast } => write!(
                out,
                "another edge, with a contrast of {contrast:.2}, lies a little further from the line; make sure that the line is on the one that you mean"
            ),
            Self::NarrowOrSoft => write!(
                out,
                "the edge is too soft, or a strip along it is too narrow to measure, so the contrast may be too low; render the picture larger"
            ),
            Self::Uneven => {
                write!(out, "a part of the line has far less contrast than all of it; draw a line for each part")
            }
            Self::CutSurround => {
                write!(out, "the picture ends within {SURROUND_DEG}° of the edge, and lamps beyond it add no veil")
            }
        }
    }
}
