//! How much brighter the rods find an option's lamps than the cones do.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Each is the scotopic over the photopic luminance, from a lamp's data sheet. A picture's RGB does not tell it.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct SpRatios {
    /// For all light that has none of its own.
    pub all: f32,
    /// Each stands under the name of its light group.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub groups: BTreeMap<String, f32>,
}

impl SpRatios {
    /// From deep red to deep blue.
    pub const RANGE: [f32; 2] = [0.01, 30.0];

    pub fn of_all(ratio: f32) -> Self {
        Self { all: ratio, groups: BTreeMap::new() }
    }

    pub fn of_group(&self, name: &str) -> f32 {
        self.groups.get(name).copied().unwrap_or(self.all)
    }
}
