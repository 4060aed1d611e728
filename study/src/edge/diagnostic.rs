//! Why an edge's numbers may be wrong.

use std::fmt;

use entoptic_pictures::Severity;

use crate::target::{SURROUND_DEG, TargetDiagnostic};

/// It displays as its cause, and then any remedy.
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

    pub fn cause(self) -> String {
        match self {
            Self::AsOfTarget(diagnostic) => diagnostic.cause(),
            Self::FewPixels => "the line is only a few pixels long".to_owned(),
            Self::NoStep { reach_pixels } => {
                format!("the luminance has no clear step within {reach_pixels:.0} pixels of the line")
            }
            Self::Another { contrast } => {
                format!("another edge, with a contrast of {contrast:.2}, lies a little further from the line")
            }
            Self::NarrowOrSoft => {
                "the edge is too soft, or a strip along it is too narrow to measure, so the contrast may be too low"
                    .to_owned()
            }
            Self::Uneven => "a part of the line has far less contrast than all of it".to_owned(),
            Self::CutSurround => {
                format!("the picture ends within {SURROUND_DEG}° of the edge, and lamps beyond it add no veil")
            }
        }
    }

    fn remedy(self) -> Option<&'static str> {
        match self {
            Self::AsOfTarget(diagnostic) => diagnostic.remedy(),
            Self::FewPixels => Some("draw it longer, or render the picture larger"),
            Self::NoStep { .. } => Some("if you can see one, draw the line nearer to it"),
            Self::Another { .. } => Some("make sure that the line is on the one that you mean"),
            Self::NarrowOrSoft => Some("render the picture larger"),
            Self::Uneven => Some("draw a line for each part"),
            Self::CutSurround => None,
        }
    }
}

impl fmt::Display for EdgeDiagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.cause())?;
        self.remedy().map_or(Ok(()), |remedy| write!(out, "; {remedy}"))
    }
}
