//! Colour deficiency as a matrix on linear RGB (Machado, Oliveira and Fernandes 2009), as public implementations give it.

use glam::Mat3;

/// The kind of cone that is shifted or missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cone {
    Long,
    Middle,
    Short,
}

type Rows = [[f32; 3]; 3];

/// For the severities 0.5 and 1.
const PROTAN: [Rows; 2] = [
    [[0.458064, 0.679578, -0.137642], [0.092785, 0.846313, 0.060902], [-0.007494, -0.016807, 1.024301]],
    [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
];
const DEUTAN: [Rows; 2] = [
    [[0.547494, 0.607765, -0.155259], [0.181692, 0.781742, 0.036566], [-0.010410, 0.027275, 0.983136]],
    [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
];
const TRITAN: [Rows; 2] = [
    [[1.017277, 0.027029, -0.044306], [-0.006113, 0.958479, 0.047634], [0.006379, 0.248708, 0.744913]],
    [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deficiency {
    pub cone: Cone,
    /// From 0 for none to 1, where that cone is missing.
    pub severity: f32,
}

impl Deficiency {
    /// The way from the identity to the full matrix is bent, so it is taken through the halfway one.
    pub fn matrix(self) -> Mat3 {
        let table = match self.cone {
            Cone::Long => PROTAN,
            Cone::Middle => DEUTAN,
            Cone::Short => TRITAN,
        };
        let [halfway, full] = table.map(|rows| Mat3::from_cols_array_2d(&rows).transpose());
        let end = if self.severity < 0.5 { Mat3::IDENTITY } else { full };
        let share = (2.0 * self.severity - 1.0).abs();
        halfway * (1.0 - share) + end * share
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn grey_stays_grey_and_no_severity_changes_nothing() {
        for cone in [Cone::Long, Cone::Middle, Cone::Short] {
            assert_eq!(Deficiency { cone, severity: 0.0 }.matrix(), Mat3::IDENTITY);
            for severity in [0.3, 0.5, 0.8, 1.0] {
                assert!((Deficiency { cone, severity }.matrix() * Vec3::ONE).abs_diff_eq(Vec3::ONE, 1e-5));
            }
        }
    }
}
