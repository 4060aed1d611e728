//! A meter's reading that calibrates a picture.
//!
//! The scale follows from the reading and from the picture's lens, so it is fitted again when the lens is corrected. It is
//! not fitted again when the file is rewritten: a new render of a brighter design has to come out brighter.

use std::fmt;
use std::path::PathBuf;

use entoptic_pictures::{Diagnostic, FileError, MeasureOptions, Picture};

use super::{Basis, Calibration, Dimmers, Lens, PictureData, PictureSource};
use crate::{Region, View};

#[derive(Clone, Debug, PartialEq)]
pub struct Meter {
    /// The picture that the reading is of. Other pictures may share its scale.
    pub picture: PathBuf,
    pub reading: MeterReading,
    /// The dimmers that the picture had when the reading was entered.
    pub dimmers: Dimmers,
    /// The lens that the scale was fitted with; `None` until it is.
    pub fitted_with: Option<Lens>,
    /// Whether the picture, with that lens, shows less than the meter saw. The scale then means nothing.
    pub saw_more: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum MeterReading {
    /// The illuminance on a plane at the eye that faces the middle of `view`.
    Illuminance { lx: f32, view: View },
    /// The mean luminance of a region.
    Luminance { cd_m2: f32, region: Region },
}

impl MeterReading {
    pub const RANGE: [f32; 2] = [1e-6, 1e10];

    /// The reading over what the picture gives. `None` if the picture is black there, or does not show all of it.
    fn over(&self, picture: &Picture) -> Option<f64> {
        let (reading, measured) = match self {
            Self::Luminance { cd_m2, region } => (cd_m2, region.luminances(picture)?.mean_cd_m2),
            Self::Illuminance { lx, view } => {
                let mut options = MeasureOptions::default();
                options.yaw_deg = view.yaw_deg;
                options.pitch_deg = view.pitch_deg;
                let measures = picture.measure(&options);
                if measures.diagnostics.iter().any(|known| matches!(known, Diagnostic::PartOfHemisphere { .. })) {
                    return None;
                }
                (lx, measures.vertical_illuminance_lx)
            }
        };
        (measured > 0.0).then(|| f64::from(*reading) / measured)
    }
}

impl fmt::Display for MeterReading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Illuminance { lx, .. } => write!(out, "{lx} lx"),
            Self::Luminance { cd_m2, .. } => write!(out, "{cd_m2} cd/m²"),
        }
    }
}

impl PictureSource {
    /// Has the picture calibrated by this reading when it is next loaded.
    pub fn enter_reading(&mut self, reading: MeterReading) {
        let meter = Meter {
            picture: self.path.clone(),
            reading,
            dimmers: self.dimmers.clone(),
            fitted_with: None,
            saw_more: false,
        };
        self.calibration = Some(Calibration { meter: Some(meter.into()), ..Calibration::of_scale(1.0) });
    }

    /// The meter that was read in this very picture, if it is calibrated by one.
    fn own_meter(&self) -> Option<&Meter> {
        self.calibration.as_ref()?.meter.as_deref().filter(|meter| meter.picture == self.path)
    }

    pub fn is_metered(&self) -> bool {
        self.own_meter().is_some()
    }

    pub(crate) fn has_stale_meter(&self) -> bool {
        self.own_meter().is_some_and(|meter| meter.fitted_with != Some(self.lens))
    }

    /// Its calibration, with the scale fitted to its meter's reading if that is due.
    pub(super) fn fitted_calibration(&self, data: &PictureData) -> Result<Option<Calibration>, FileError> {
        let Some(meter) = self.own_meter().filter(|_| self.has_stale_meter()) else {
            return Ok(self.calibration.clone());
        };
        let unit =
            Self { calibration: Some(Calibration::of_scale(1.0)), dimmers: meter.dimmers.clone(), ..self.clone() };
        let [least, most] = Calibration::RANGE_CD_M2;
        let scale_cd_m2 = meter.reading.over(&unit.mixed(data)?).map(|scale| scale as f32);
        let scale_cd_m2 = scale_cd_m2.filter(|scale| (least..=most).contains(scale));
        let meter = Meter { fitted_with: Some(self.lens), saw_more: scale_cd_m2.is_none(), ..meter.clone() };
        Ok(Some(Calibration {
            scale_cd_m2: scale_cd_m2.or(self.calibration.as_ref().map(|earlier| earlier.scale_cd_m2)).unwrap_or(1.0),
            basis: Basis::of(data.stored()),
            is_guess: false,
            meter: Some(meter.into()),
        }))
    }
}
