//! Adrian's thresholds as tables, so that the picture and a target's level agree, and his formulas need no twin in WGSL.
//!
//! The rows are the backgrounds of the octaves' [`table`], and a column is a size, in even steps of its logarithm.

use std::sync::{Arc, LazyLock};

use entoptic_science::adrian::{Polarity, Viewing};
use entoptic_science::fast;

use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::table;

pub const SMALLEST_ARCMIN: f32 = 0.25;
pub const COLUMNS_PER_DECADE: f32 = 8.0;
/// Up to 7°.
const SIZE: UVec2 = uvec2(27, table::ROWS);

/// The octave that answers most to a square holds this share of its contrast.
const SHARE_IN_OCTAVE: f32 = 0.25;
/// Adrian's thresholds are of the scene's contrast, and about this share of a small square's reaches the retina.
const PASSED_SHARE: f32 = 0.8;

/// Whoever looks at the display is taken to be young, and to have time.
const VIEWER_YEARS: f32 = 25.0;
const VIEWER_TIME_S: f32 = 2.0;
pub const DISPLAY_CD_M2: f32 = 200.0;

/// Each is the contrast in an octave that is just seen.
#[derive(Clone, Copy)]
pub struct Thresholds {
    pub observer: Value,
    pub viewer: Value,
}

impl Thresholds {
    pub fn new(plan: &mut Plan, age_years: f32, time_s: f32) -> Self {
        static VIEWER: LazyLock<Arc<[f32]>> = LazyLock::new(|| contrasts(VIEWER_YEARS, VIEWER_TIME_S, 1.0));
        Self {
            observer: plan.table(SIZE, 1, contrasts(age_years, time_s, PASSED_SHARE)),
            viewer: plan.table(SIZE, 1, VIEWER.clone()),
        }
    }
}

fn contrasts(age_years: f32, time_s: f32, passed_share: f32) -> Arc<[f32]> {
    /// Keeps every threshold finite.
    const SHORTEST_TIME_S: f32 = 1e-3;
    let contrast = |p: UVec2| {
        let viewing = Viewing {
            adaptation_cd_m2: table::background_cd_m2(p.y).into(),
            size_arcmin: (SMALLEST_ARCMIN * 10f32.powf(p.x as f32 / COLUMNS_PER_DECADE)).into(),
            time_s: time_s.max(SHORTEST_TIME_S).into(),
            age_years: age_years.into(),
        };
        let weber_contrast = (viewing.threshold_cd_m2(Polarity::Lighter) / viewing.adaptation_cd_m2) as f32;
        SHARE_IN_OCTAVE * (passed_share * weber_contrast).ln_1p()
    };
    places(UVec2::ZERO, SIZE).map(contrast).collect()
}

/// Where to read a table for a size.
#[inline(always)]
pub fn column_of(size_arcmin: f32) -> f32 {
    fast::log10(size_arcmin / SMALLEST_ARCMIN) * COLUMNS_PER_DECADE + 0.5
}

/// Where to read it for the natural logarithm of a background in cd/m².
#[inline(always)]
pub fn row_of(level: f32) -> f32 {
    (level - table::DARKEST_CD_M2.ln()) * std::f32::consts::LOG10_E * table::ROWS_PER_DECADE + 0.5
}
