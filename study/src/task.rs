//! How the marks are looked at, and what counts as enough.

use entoptic_science::adrian::USUAL_VIEWING_TIME_S;
use entoptic_science::{marks, road};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct Task {
    pub viewing_time_s: f32,
    /// The visibility level that counts as enough for a target.
    pub required_level: f32,
    /// The Michelson contrast that counts as enough for an edge.
    pub required_contrast: f32,
    /// A driver has a roof, which hides the lamps above this angle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cutoff_deg: Option<f32>,
}

/// Someone with a usual way of looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traveller {
    Driver,
    Walker,
}

impl Task {
    pub const VIEWING_TIME_RANGE_S: [f32; 2] = [0.01, 60.0];
    pub const LEVEL_RANGE: [f32; 2] = [0.1, 1000.0];
    pub const CONTRAST_RANGE: [f32; 2] = [0.01, 0.99];
    pub const CUTOFF_RANGE_DEG: [f32; 2] = [1.0, 90.0];

    pub fn is_usual(&self) -> bool {
        *self == Self::default()
    }

    /// A driver's regions also get the standard's threshold increment.
    pub fn is_driving(self) -> bool {
        self.cutoff_deg.is_some()
    }

    /// The usual task. The limit for edges stays, since that comes from a code and not from who looks.
    pub fn for_anyone(self) -> Self {
        Self { required_contrast: self.required_contrast, ..Self::default() }
    }

    pub fn for_traveller(self, traveller: Traveller) -> Self {
        /// A walker has time for a second fixation, and is judged as the visibility map judges an edge.
        const WALKERS_TIME_S: f32 = 0.5;
        let usual = self.for_anyone();
        match traveller {
            Traveller::Driver => Self { cutoff_deg: Some(road::CUTOFF_DEG), ..usual },
            Traveller::Walker => Self { viewing_time_s: WALKERS_TIME_S, required_level: marks::USUAL_LEVEL, ..usual },
        }
    }
}

impl Default for Task {
    /// Road lighting's glance and level, in the open air.
    fn default() -> Self {
        Self { viewing_time_s: USUAL_VIEWING_TIME_S, required_level: 7.0, required_contrast: 0.3, cutoff_deg: None }
    }
}
