//! From a file's colours to Rec. 709.

use glam::{DMat3, DVec3, Mat3, Vec3, dvec3};
use rayon::prelude::*;

/// The x and y of red, green, blue and white.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Primaries(pub [[f64; 2]; 4]);

const EQUAL_ENERGY: [f64; 2] = [1.0 / 3.0; 2];

impl Primaries {
    pub const REC_709: Self = Self([[0.64, 0.33], [0.30, 0.60], [0.15, 0.06], [0.3127, 0.3290]]);
    pub const RADIANCE: Self = Self([[0.64, 0.33], [0.29, 0.60], [0.15, 0.06], EQUAL_ENERGY]);
    pub const XYZ: Self = Self([[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], EQUAL_ENERGY]);

    /// Those of a linear colour space of the scene, by its name in an EXR's `colorInteropID`.
    pub fn of_interop_id(name: &str) -> Option<Self> {
        const D65: [f64; 2] = Primaries::REC_709.0[3];
        const ACES_WHITE: [f64; 2] = [0.32168, 0.33767];
        Some(match name {
            "lin_rec709_scene" => Self::REC_709,
            "lin_ap1_scene" => Self([[0.713, 0.293], [0.165, 0.830], [0.128, 0.044], ACES_WHITE]),
            "lin_ap0_scene" => Self([[0.7347, 0.2653], [0.0, 1.0], [0.0001, -0.077], ACES_WHITE]),
            "lin_p3d65_scene" => Self([[0.680, 0.320], [0.265, 0.690], [0.150, 0.060], D65]),
            "lin_rec2020_scene" => Self([[0.708, 0.292], [0.170, 0.797], [0.131, 0.046], D65]),
            "lin_adobergb_scene" => Self([[0.64, 0.33], [0.21, 0.71], [0.15, 0.06], D65]),
            "lin_ciexyzd65_scene" => Self::XYZ,
            _ => return None,
        })
    }

    /// `None` for the zeros that some programs write when they know no primaries.
    pub fn stated(chromaticities: [[f64; 2]; 4]) -> Option<Self> {
        let [red, green, blue, white] = chromaticities;
        let white = if white == [0.0; 2] { Self::REC_709.0[3] } else { white };
        ([red, green, blue] != [[0.0; 2]; 3]).then_some(Self([red, green, blue, white]))
    }

    fn white(&self) -> DVec3 {
        let [x, y] = self.0[3];
        dvec3(x, y, 1.0 - x - y) / y
    }

    fn to_xyz(self) -> DMat3 {
        let [red, green, blue, _] = self.0.map(|[x, y]| dvec3(x, y, 1.0 - x - y));
        let unscaled = DMat3::from_cols(red, green, blue);
        unscaled * DMat3::from_diagonal(unscaled.inverse() * self.white())
    }

    pub fn luminance_weights(self) -> Vec3 {
        self.to_xyz().row(1).as_vec3()
    }

    /// Keeps luminance exactly. With `keeps_white`, the file's white becomes the display's, by
    /// Bradford's adaptation.
    pub fn to_rec_709(self, keeps_white: bool) -> Result<Mat3, String> {
        let cones =
            DMat3::from_cols_array(&[0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296]);
        let gains = if keeps_white { (cones * Self::REC_709.white()) / (cones * self.white()) } else { DVec3::ONE };
        let adapted = cones.inverse() * DMat3::from_diagonal(gains) * cones * self.to_xyz();
        // Adaptation shifts the luminance of colours a little; adding grey puts it back.
        let lost = self.to_xyz().row(1) - adapted.row(1);
        let white = Self::REC_709.white();
        let matrix = (Self::REC_709.to_xyz().inverse()
            * (adapted + DMat3::from_cols(white * lost.x, white * lost.y, white * lost.z)))
        .as_mat3();
        let is_sane = matrix.to_cols_array().iter().all(|factor| factor.abs() < 100.0);
        is_sane.then_some(matrix).ok_or_else(|| "its primaries do not span a colour space".to_owned())
    }

    pub fn is_near(self, other: Self) -> bool {
        self.0.as_flattened().iter().zip(other.0.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-4)
    }
}

pub fn convert(rgb: &mut [f32], matrix: Mat3) {
    rgb.par_chunks_mut(3 << 14).for_each(|run| {
        run.chunks_exact_mut(3).for_each(|pixel| (matrix * Vec3::from_slice(pixel)).write_to_slice(pixel));
    });
}

#[cfg(test)]
mod tests {
    use entoptic_science::colour::luminance_of;

    use super::*;

    #[test]
    fn radiance_colours_keep_their_luminance_and_their_white() {
        let matrix = Primaries::RADIANCE.to_rec_709(true).unwrap();
        assert!((matrix * Vec3::ONE).abs_diff_eq(Vec3::ONE, 1e-4));
        for (primary, weight) in [(Vec3::X, 0.265074), (Vec3::Y, 0.670115), (Vec3::Z, 0.064811)] {
            assert!((luminance_of(matrix * primary) - weight).abs() < 2e-4);
        }
    }
}
