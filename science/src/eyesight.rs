//! All that is known of one person's eyes.

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use glam::Vec3;

use crate::cie::{self, Spread};
use crate::deficiency::Deficiency;
use crate::focus::Refraction;
use crate::lens::Lens;
use crate::sensitivity::{self, LowVision};

/// The one number that is fitted, to the measured thresholds of Gabor patches and discs.
const OCTAVE_GAIN: f32 = 1.85;
/// No eye sees below it.
pub const DARKEST_CD_M2: f32 = 1e-6;
/// No threshold was measured on a brighter background, where the fit would fall so far as to hide the sun.
pub const BRIGHTEST_CD_M2: f32 = 1e4;
/// Coarser patterns are shading, and no detail.
const COARSEST_CYCLES_PER_DEG: f32 = 0.25;
/// A straight edge of contrast 1 has this pooled contrast in every octave.
const EDGE_CONTRAST: f32 = 0.24;
/// From 1/128 to 512 cycles a degree, which takes in all that any eye sees.
const EDGE_OCTAVES: RangeInclusive<i32> = -7..=9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Eyesight {
    pub age_years: f32,
    pub pigmentation: f32,
    /// As a clinic measures it. Without it, the straylight follows the age.
    pub straylight_log_s: Option<f32>,
    /// If not, the person has adapted to it.
    pub sees_lens_cast: bool,
    pub low_vision: Option<LowVision>,
    pub deficiency: Option<Deficiency>,
    pub refraction: Option<Refraction>,
    pub glass: Glass,
}

/// What is looked through: spectacles, a visor or a windscreen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glass {
    /// The share of each colour that it passes.
    pub transmission: Vec3,
    /// Its straylight s, in deg²/sr, which adds to the eye's.
    pub haze_s: f32,
}

impl Glass {
    pub const NONE: Self = Self { transmission: Vec3::ONE, haze_s: 0.0 };

    pub fn dims(&self) -> bool {
        self.transmission != Vec3::ONE
    }

    pub fn scatters(&self) -> bool {
        self.haze_s > 0.0
    }
}

impl Default for Eyesight {
    /// A young adult's.
    fn default() -> Self {
        Self {
            age_years: 25.0,
            pigmentation: cie::BROWN_EYES,
            straylight_log_s: None,
            sees_lens_cast: false,
            low_vision: None,
            deficiency: None,
            refraction: None,
            glass: Glass::NONE,
        }
    }
}

impl Eyesight {
    /// Of the eye and its glass together.
    pub fn spread(&self) -> Spread {
        if self.glass.scatters() {
            return Spread::with_straylight(self.age_years, self.total_straylight_log_s());
        }
        self.own_spread()
    }

    pub fn total_straylight_log_s(&self) -> f32 {
        (self.own_spread().straylight_s() + self.glass.haze_s).log10()
    }

    fn own_spread(&self) -> Spread {
        match self.straylight_log_s {
            Some(log_s) => Spread::with_straylight(self.age_years, log_s),
            None => Spread::new(self.age_years, self.pigmentation),
        }
    }

    /// The age at which a healthy eye scatters as much light as this one, for formulas that know only the age.
    pub fn scatter_age_years(&self) -> f32 {
        if self.straylight_log_s.is_none() && !self.glass.scatters() {
            return self.age_years;
        }
        cie::AGED_YEARS * self.spread().ageing.max(0.0).powf(0.25)
    }

    pub fn lens(&self) -> Lens {
        Lens::at(self.age_years)
    }

    /// To the contrast in one octave, pooled over a period, on a background of that luminance.
    pub fn sensitivity(&self, cycles_per_deg: f32, background_cd_m2: f32) -> f32 {
        let pooled_area_deg2 = TAU / (cycles_per_deg * cycles_per_deg);
        let passed_cd_m2 = background_cd_m2.min(BRIGHTEST_CD_M2) * self.lens().luminous;
        let young = sensitivity::young(cycles_per_deg, passed_cd_m2, pooled_area_deg2);
        let healthy = OCTAVE_GAIN * young * sensitivity::left_by_age(cycles_per_deg, self.age_years);
        // Low vision's curve is one of thresholds already, and takes no gain.
        self.low_vision.map_or(healthy, |low| healthy.min(low.sensitivity(cycles_per_deg)))
    }

    /// The same to the patterns that count as detail. It fades over the octave below the coarsest, so that a sum over
    /// octaves is the same wherever they lie.
    pub fn sensitivity_to_detail(&self, cycles_per_deg: f32, background_cd_m2: f32) -> f32 {
        let octaves_above = (cycles_per_deg / self.coarsest_cycles_per_deg()).log2();
        self.sensitivity(cycles_per_deg, background_cd_m2) * (octaves_above + 1.0).clamp(0.0, 1.0).sqrt()
    }

    /// To a long, straight edge, whose contrast is its step over its background.
    pub fn sensitivity_to_edge(&self, background_cd_m2: f32) -> f32 {
        let of_octave = |octave: i32| self.sensitivity_to_detail(2f32.powi(octave), background_cd_m2);
        EDGE_CONTRAST * EDGE_OCTAVES.map(|octave| of_octave(octave).powi(2)).sum::<f32>().sqrt()
    }

    /// Of the octaves that count as detail. Severe low vision sees best below the usual limit.
    pub fn coarsest_cycles_per_deg(&self) -> f32 {
        self.low_vision.map_or(COARSEST_CYCLES_PER_DEG, |low| low.peak_cycles_per_deg().min(COARSEST_CYCLES_PER_DEG))
    }
}
