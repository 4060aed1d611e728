//! The user's word on what a picture's values mean.

use std::path::Path;

use entoptic_pictures::StoredPicture;
use serde::{Deserialize, Serialize};

use super::Meter;

#[derive(Clone, Debug, PartialEq)]
pub struct Calibration {
    /// The luminance of the value 1, in the file as it was then.
    pub scale_cd_m2: f32,
    pub basis: Basis,
    /// Whether it comes from the kind of scene, and not from a meter.
    pub is_guess: bool,
    /// The reading that the scale was fitted to, if it was.
    pub meter: Option<Box<Meter>>,
}

/// What the file said of its own scale when it was calibrated. A renderer may since have rewritten it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Basis {
    /// Not known: the scale holds whatever the file says, as `--scale` does.
    #[default]
    AnyFile,
    NoScale,
    /// The file said that the value 1 is so many cd/m².
    Scale(f32),
}

impl Basis {
    pub fn of(stored: &StoredPicture) -> Self {
        stored.stated_scale_cd_m2().map_or(Self::NoScale, Self::Scale)
    }
}

impl Calibration {
    pub const RANGE_CD_M2: [f32; 2] = [1e-30, 1e30];

    /// A scale that holds whatever a file says.
    pub fn of_scale(scale_cd_m2: f32) -> Self {
        Self { scale_cd_m2, basis: Basis::AnyFile, is_guess: false, meter: None }
    }

    pub fn is_metered_in(&self, picture: &Path) -> bool {
        self.meter.as_ref().is_some_and(|meter| meter.picture == picture)
    }

    /// The scale of a file as it is now. A new exposure changes the values and not the light, so the correction is
    /// kept as a ratio. `None` if the file has gained or lost its scale, which leaves nothing to relate the two by.
    pub fn scale_cd_m2_of(&self, now: Basis) -> Option<f32> {
        match (self.basis, now) {
            (Basis::AnyFile, _) | (Basis::NoScale, Basis::NoScale) => Some(self.scale_cd_m2),
            (Basis::Scale(then), Basis::Scale(now)) => Some(self.scale_cd_m2 * (now / then)),
            _ => None,
        }
    }

    /// Gives the calibration for another picture of the job. `None` if only one of the two states a scale, since they
    /// are then not in one unit.
    pub fn carried_to(self, other: Basis) -> Option<Self> {
        match (self.basis, other) {
            (Basis::NoScale, Basis::Scale(_)) | (Basis::Scale(_), Basis::NoScale) => None,
            _ => Some(self),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_correction_follows_the_exposure_and_lapses_when_the_unit_changes() {
        let doubled = Calibration { basis: Basis::Scale(179.0), ..Calibration::of_scale(358.0) };
        assert_eq!(doubled.scale_cd_m2_of(Basis::Scale(179.0 / 4.0)), Some(358.0 / 4.0));
        assert_eq!(doubled.scale_cd_m2_of(Basis::NoScale), None);
        assert_eq!(Calibration { basis: Basis::NoScale, ..doubled.clone() }.scale_cd_m2_of(Basis::Scale(1.0)), None);
        assert_eq!(Calibration { basis: Basis::AnyFile, ..doubled }.scale_cd_m2_of(Basis::Scale(1.0)), Some(358.0));
    }
}
