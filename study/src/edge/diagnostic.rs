//! Why an edge's numbers may be wrong.

use std::fmt;

use entoptic_pictures::Severity;

use crate::target::{SURROUND_DEG, TargetDiagnostic};

/// It displays as its cause, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeDiagnostic {
    /// It would hold for a target too.
    AsOfTarget(TargetDiagnostic),
    FewPixels,
    NarrowOrSoft,
    Uneven,
    CutSurround,
}

impl EdgeDiagnostic {
    pub fn severity(self) -> Severity {
        match self {
            Self::AsOfTarget(diagnostic) => diagnostic.severity(),
            Self::FewPixels => Severity::NotValid,
            Self::NarrowOrSoft | Self::Uneven | Self::CutSurround => Severity::Warning,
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
            Self::NarrowOrSoft => write!(
                out,
                "the edge is blurred, or a strip along it is too narrow to measure, so the contrast may be too low; render the picture larger"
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
