//! What a display makes of the codes that it is sent: its primaries, and its transfer function.

use glam::{Mat3, Vec2, Vec3, vec2};

/// The chromaticities of a display's red, green, blue and white.
#[derive(Clone, Copy, Debug)]
pub struct Gamut {
    pub primaries: [Vec2; 3],
    pub white: Vec2,
}

const D65: Vec2 = vec2(0.3127, 0.329);

impl Gamut {
    pub const REC_709: Self = Self { primaries: [vec2(0.64, 0.33), vec2(0.3, 0.6), vec2(0.15, 0.06)], white: D65 };
    pub const REC_2020: Self =
        Self { primaries: [vec2(0.708, 0.292), vec2(0.17, 0.797), vec2(0.131, 0.046)], white: D65 };

    /// From its linear RGB to XYZ. There is none unless its white lies inside its primaries.
    fn to_xyz(self) -> Option<Mat3> {
        /// A flatter triangle has no inverse to speak of.
        const LEAST_DETERMINANT: f32 = 1e-3;
        let with_z = |xy: Vec2| xy.extend(1.0 - xy.x - xy.y);
        let [red, green, blue] = self.primaries.map(with_z);
        let unscaled = Mat3::from_cols(red, green, blue);
        if unscaled.determinant().abs() < LEAST_DETERMINANT {
            return None;
        }
        let shares = unscaled.inverse() * (with_z(self.white) / self.white.y);
        (shares.min_element() > LEAST_DETERMINANT).then(|| unscaled * Mat3::from_diagonal(shares))
    }

    /// From linear Rec. 709 to the linear RGB that gives the same light here.
    pub fn matrix_from_rec_709(self) -> Option<Mat3> {
        Some(self.to_xyz()?.inverse() * Self::REC_709.to_xyz()?)
    }
}

/// The perceptual quantiser of SMPTE ST 2084: a code from 0 to 1 for up to 10,000 cd/m².
pub fn pq_encoded(cd_m2: Vec3) -> Vec3 {
    const PEAK_CD_M2: f32 = 10_000.0;
    const M1: f32 = 2610.0 / 16384.0;
    const M2: f32 = 2523.0 / 32.0;
    const C2: f32 = 2413.0 / 128.0;
    const C3: f32 = 2392.0 / 128.0;
    const C1: f32 = C3 - C2 + 1.0;
    let power = (cd_m2 / PEAK_CD_M2).clamp(Vec3::ZERO, Vec3::ONE).powf(M1);
    ((C1 + C2 * power) / (1.0 + C3 * power)).powf(M2)
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    #[test]
    fn the_quantiser_has_the_standards_codes() {
        assert!(pq_encoded(vec3(100.0, 203.0, 1000.0)).abs_diff_eq(vec3(0.5081, 0.5807, 0.7518), 1e-4));
    }

    /// ITU-R BT.2087 prints this matrix.
    #[test]
    fn rec_709s_red_has_its_place_in_rec_2020() {
        let red = Gamut::REC_2020.matrix_from_rec_709().map(|matrix| matrix * Vec3::X);
        assert!(red.is_some_and(|red| red.abs_diff_eq(vec3(0.6274, 0.0691, 0.0164), 1e-4)));
    }
}
