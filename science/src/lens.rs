//! What the yellowing lens lets through, relative to the lens of a 32-year-old: CIE 203, as public implementations give it.

use glam::{Vec3, vec3};

use crate::mix;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    /// Of white light, for the cones and for the rods.
    pub luminous: f32,
    pub scotopic: f32,
    /// Of each channel.
    pub rgb: Vec3,
}

/// Each with its age in years.
const TABLE: [(f32, Lens); 7] = [
    (20.0, Lens { luminous: 1.028, scotopic: 1.070, rgb: vec3(1.005, 1.021, 1.158) }),
    (32.0, Lens::REFERENCE),
    (50.0, Lens { luminous: 0.939, scotopic: 0.859, rgb: vec3(0.992, 0.946, 0.711) }),
    (60.0, Lens { luminous: 0.897, scotopic: 0.772, rgb: vec3(0.988, 0.905, 0.553) }),
    (70.0, Lens { luminous: 0.851, scotopic: 0.684, rgb: vec3(0.985, 0.856, 0.410) }),
    (80.0, Lens { luminous: 0.803, scotopic: 0.599, rgb: vec3(0.981, 0.802, 0.289) }),
    (90.0, Lens { luminous: 0.753, scotopic: 0.519, rgb: vec3(0.976, 0.743, 0.192) }),
];

impl Lens {
    /// The lens that photometry counts on.
    pub const REFERENCE: Self = Self { luminous: 1.0, scotopic: 1.0, rgb: Vec3::ONE };

    /// Beyond the table's ends it stays as it is there.
    pub fn at(age_years: f32) -> Self {
        let next = TABLE.partition_point(|&(age, _)| age < age_years).clamp(1, TABLE.len() - 1);
        let (from_years, younger) = TABLE[next - 1];
        let (to_years, older) = TABLE[next];
        let share = ((age_years - from_years) / (to_years - from_years)).clamp(0.0, 1.0);
        Self {
            luminous: mix(younger.luminous, older.luminous, share),
            scotopic: mix(younger.scotopic, older.scotopic, share),
            rgb: younger.rgb.lerp(older.rgb, share),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::colour::luminance_of;

    #[test]
    fn the_channels_add_up_to_the_luminous_loss_at_every_age() {
        for lens in (1..=100).map(|age| Lens::at(age as f32)) {
            assert!((luminance_of(lens.rgb) / lens.luminous - 1.0).abs() < 2e-3, "{lens:?}");
        }
    }

    #[test]
    fn ages_between_the_rows_lie_between_their_values() {
        assert_eq!(Lens::at(32.0), Lens::REFERENCE);
        assert!((Lens::at(65.0).scotopic - (0.772 + 0.684) / 2.0).abs() < 1e-6);
        assert_eq!(Lens::at(100.0).scotopic, 0.519);
    }
}
