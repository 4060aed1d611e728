//! What a study says of its report, other than the title and the notes.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::results::limits::Limits;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReportSettings {
    pub client: String,
    /// It stands as it is typed. If it is empty, the report has the day on which it is written.
    pub date: String,
    pub limits: Limits,
    pub firm: Firm,
}

/// What stays the same from one of a firm's reports to the next.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Firm {
    pub author: String,
    pub logo: Option<PathBuf>,
    pub without: BTreeSet<ReportSection>,
}

/// What a report may leave out. It always has its conclusion, and the ranking with its doubts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub enum ReportSection {
    Viewer,
    Pictures,
    Luminance,
    Visibility,
    CloseUps,
    Appendix,
}

impl ReportSection {
    pub const ALL: [Self; 6] =
        [Self::Viewer, Self::Pictures, Self::Luminance, Self::Visibility, Self::CloseUps, Self::Appendix];

    /// Its word in a flag.
    pub fn name(self) -> &'static str {
        match self {
            Self::Viewer => "viewer",
            Self::Pictures => "pictures",
            Self::Luminance => "luminance",
            Self::Visibility => "visibility",
            Self::CloseUps => "close-ups",
            Self::Appendix => "appendix",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Viewer => "Look around",
            Self::Pictures => "As seen",
            Self::Luminance => "Luminance",
            Self::Visibility => "What cannot be made out",
            Self::CloseUps => "Close-ups and plots",
            Self::Appendix => "Appendix",
        }
    }
}

impl ReportSettings {
    pub fn has(&self, section: ReportSection) -> bool {
        !self.firm.without.contains(&section)
    }
}
