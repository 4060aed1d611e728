//! A calibration in a study's file, with the meter's reading that it comes from.

use std::path::Path;

use entoptic_pictures::StereoLayout;
use serde::{Deserialize, Serialize};

use super::stored_path;
use super::viewpoint::RegionEntry;
use crate::pictures::{Basis, Calibration, Dimmers, Lens, Meter, MeterReading, projection_kind};
use crate::{View, paths};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct CalibrationEntry {
    scale_cd_m2: f32,
    #[serde(default)]
    basis: Basis,
    #[serde(default)]
    is_guess: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    meter: Option<MeterEntry>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct MeterEntry {
    picture: String,
    reading: ReadingEntry,
    #[serde(default, skip_serializing_if = "Dimmers::are_untouched")]
    dimmers: Dimmers,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fitted_with: Option<LensEntry>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    saw_more: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
enum ReadingEntry {
    Illuminance {
        lx: f32,
        #[serde(default)]
        view: View,
    },
    Luminance {
        cd_m2: f32,
        region: RegionEntry,
    },
}

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct LensEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub projection: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width_deg: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stereo: Option<String>,
}

impl From<Lens> for LensEntry {
    fn from(lens: Lens) -> Self {
        Self {
            projection: lens.projection.map(|kind| kind.name().to_owned()),
            width_deg: lens.width_deg,
            stereo: lens.stereo.map(|layout| layout.name().to_owned()),
        }
    }
}

impl TryFrom<LensEntry> for Lens {
    type Error = String;

    fn try_from(entry: LensEntry) -> Result<Self, String> {
        Ok(Self {
            projection: entry.projection.as_deref().map(projection_kind).transpose()?,
            width_deg: entry.width_deg,
            stereo: entry.stereo.as_deref().map(StereoLayout::named).transpose()?,
        })
    }
}

impl CalibrationEntry {
    pub fn new(calibration: &Calibration, folder: Option<&Path>) -> Result<Self, String> {
        let &Calibration { scale_cd_m2, basis, is_guess, ref meter } = calibration;
        let meter = meter.as_deref().map(|meter| MeterEntry::new(meter, folder)).transpose()?;
        Ok(Self { scale_cd_m2, basis, is_guess, meter })
    }

    pub fn into_calibration(self, folder: &Path) -> Result<Calibration, String> {
        let meter = self.meter.map(|entry| entry.into_meter(folder).map(Box::new)).transpose()?;
        Ok(Calibration { scale_cd_m2: self.scale_cd_m2, basis: self.basis, is_guess: self.is_guess, meter })
    }
}

impl MeterEntry {
    fn new(meter: &Meter, folder: Option<&Path>) -> Result<Self, String> {
        let reading = match &meter.reading {
            &MeterReading::Illuminance { lx, view } => ReadingEntry::Illuminance { lx, view },
            MeterReading::Luminance { cd_m2, region } => {
                ReadingEntry::Luminance { cd_m2: *cd_m2, region: region.into() }
            }
        };
        Ok(Self {
            picture: stored_path(folder, &meter.picture)?,
            reading,
            dimmers: meter.dimmers.clone(),
            fitted_with: meter.fitted_with.map(LensEntry::from),
            saw_more: meter.saw_more,
        })
    }

    fn into_meter(self, folder: &Path) -> Result<Meter, String> {
        let reading = match self.reading {
            ReadingEntry::Illuminance { lx, view } => MeterReading::Illuminance { lx, view },
            ReadingEntry::Luminance { cd_m2, region } => MeterReading::Luminance { cd_m2, region: region.try_into()? },
        };
        Ok(Meter {
            picture: paths::resolved(folder, &self.picture),
            reading,
            dimmers: self.dimmers,
            fitted_with: self.fitted_with.map(Lens::try_from).transpose()?,
            saw_more: self.saw_more,
        })
    }
}
