//! How much of its light each part of a picture gives.

use std::collections::BTreeMap;

use entoptic_science::text::short_number;
use serde::{Deserialize, Serialize};

/// Each is a factor on the light as it was rendered.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct Dimmers {
    /// A factor on all light, on top of the other dimmers.
    pub all: f32,
    /// For the picture's light that is in none of its groups.
    pub own: f32,
    /// Each group's factor stands under its name. A group that is left out is at 1.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub groups: BTreeMap<String, f32>,
}

impl Default for Dimmers {
    fn default() -> Self {
        Self { all: 1.0, own: 1.0, groups: BTreeMap::new() }
    }
}

impl Dimmers {
    /// A picture cannot be switched off, since it would lose its calibration.
    pub const ALL_RANGE: [f32; 2] = [0.001, 100.0];
    pub const GROUP_RANGE: [f32; 2] = [0.0, 100.0];

    pub fn of_group(&self, name: &str) -> f32 {
        self.groups.get(name).copied().unwrap_or(1.0)
    }

    pub fn are_untouched(&self) -> bool {
        *self == Self::default()
    }

    /// Lists the dimmers that are not at 1, if there are any. `own_name` is the name of the light in no group.
    pub fn words(&self, own_name: &str) -> Option<String> {
        let groups = self.groups.iter().map(|(name, &level)| (name.as_str(), level));
        let levels = [("all light", self.all), (own_name, self.own)].into_iter().chain(groups);
        let changed = levels.filter(|&(_, level)| level != 1.0);
        let parts: Vec<String> =
            changed.map(|(name, level)| format!("{name} at {}%", short_number(100.0 * level))).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}
