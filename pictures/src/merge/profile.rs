//! What a frame's colour profile says of its primaries and its curve.

use entoptic_science::colour::{luminance_of, srgb_decoded};
use glam::{DMat3, Mat3, Vec3};
use moxcms::{ColorProfile, DataColorSpace, ToneReprCurve};

use super::Response;

/// Profiles of one colour space differ by this much, from their rounding.
const TOLERANCE: f32 = 0.005;

/// The default is sRGB.
#[derive(Clone, Default)]
pub struct Profile {
    pub to_rec_709: Option<Mat3>,
    pub curve: Option<Response>,
}

impl Profile {
    pub fn from_icc(bytes: &[u8]) -> Result<Self, String> {
        Self::new(&ColorProfile::new_from_slice(bytes).map_err(unreadable)?)
    }

    pub fn adobe_rgb() -> Result<Self, String> {
        Self::new(&ColorProfile::new_adobe_rgb())
    }

    fn new(profile: &ColorProfile) -> Result<Self, String> {
        if let Some(curve) = profile.gray_trc.as_ref().filter(|_| profile.color_space == DataColorSpace::Gray) {
            return Ok(Self { to_rec_709: None, curve: unless_srgb(curve)? });
        }
        let Some(curve) = profile.green_trc.as_ref().filter(|_| profile.is_matrix_shaper()) else {
            return Err("its colour profile has no primaries; save it in sRGB or Adobe RGB".to_owned());
        };
        let rows = profile.transform_matrix(&ColorProfile::new_srgb()).v;
        let matrix = DMat3::from_cols_array_2d(&rows).transpose().as_mat3();
        if !(0.5..2.0).contains(&luminance_of(matrix * Vec3::ONE)) {
            return Err(unreadable("its primaries do not add up to white"));
        }
        let to_rec_709 = (!matrix.abs_diff_eq(Mat3::IDENTITY, TOLERANCE)).then_some(matrix);
        Ok(Self { to_rec_709, curve: unless_srgb(curve)? })
    }

    pub fn has_primaries_of(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|profile| profile.to_rec_709.unwrap_or(Mat3::IDENTITY));
        own.abs_diff_eq(other, TOLERANCE)
    }
}

fn unreadable(cause: impl std::fmt::Display) -> String {
    format!("its colour profile cannot be read: {cause}")
}

fn unless_srgb(curve: &ToneReprCurve) -> Result<Option<Response>, String> {
    let curve = curve.make_linear_evaluator().map_err(unreadable)?;
    let is_srgb =
        [0.1, 0.5].iter().all(|&code| (curve.evaluate_value(code) / srgb_decoded(code) - 1.0).abs() < TOLERANCE);
    Ok((!is_srgb).then(|| Response::new(|code| Vec3::splat(curve.evaluate_value(code)))))
}
