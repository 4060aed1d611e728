//! A study's `report`.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::entries::Entries;
use super::stored_path;
use crate::results::limits::Limits;
use crate::{Firm, ReportSection, ReportSettings, paths};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct ReportEntry {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    client: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    author: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    date: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    logo: Option<String>,
    #[serde(default)]
    limits: Entries<f32>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    without: BTreeSet<ReportSection>,
}

impl ReportEntry {
    /// `None` if nothing is set.
    pub fn new(settings: &ReportSettings, folder: Option<&Path>) -> Result<Option<Self>, String> {
        if *settings == ReportSettings::default() {
            return Ok(None);
        }
        let ReportSettings { client, date, limits, firm: Firm { author, logo, without } } = settings.clone();
        let logo = logo.map(|path| stored_path(folder, &path)).transpose()?;
        let limits = Entries(limits.all().map(|(kind, limit)| (kind.key().to_owned(), limit.value)).collect());
        Ok(Some(Self { client, author, date, logo, limits, without }))
    }

    pub fn into_settings(self, folder: &Path) -> Result<ReportSettings, String> {
        let mut limits = Limits::default();
        for (key, value) in &self.limits.0 {
            limits.set(key, *value).map_err(|cause| format!("in the report's `limits`, {cause}"))?;
        }
        let logo = self.logo.map(|stored| paths::resolved(folder, &stored));
        let firm = Firm { author: self.author, logo, without: self.without };
        Ok(ReportSettings { client: self.client, date: self.date, limits, firm })
    }
}
