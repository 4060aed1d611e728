//! An observer's sensitivity as tables, so that its formulas need no twin in WGSL.
//!
//! A row is a background luminance and a column a frequency, both in even steps of their logarithm.

pub use entoptic_science::eyesight::DARKEST_CD_M2;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::fast;

use crate::catalogue::prelude::*;

pub const ROWS_PER_DECADE: f32 = 4.0;
/// Up to [`entoptic_science::eyesight::BRIGHTEST_CD_M2`].
pub const ROWS: u32 = 41;

pub const COARSEST_CYCLES_PER_DEG: f32 = 1.0 / 128.0;
const COLUMNS_PER_OCTAVE: u32 = 5;
pub const COLUMNS_PER_DECADE: f32 = COLUMNS_PER_OCTAVE as f32 * std::f32::consts::LOG2_10;
/// Up to 512 cycles a degree, where nothing is left.
const COLUMNS: u32 = 16 * COLUMNS_PER_OCTAVE + 1;

/// Where to read a table for a background.
#[inline]
pub fn row_of(background_cd_m2: f32) -> f32 {
    fast::log10(background_cd_m2 / DARKEST_CD_M2) * ROWS_PER_DECADE + 0.5
}

#[inline]
pub fn column_of(cycles_per_deg: f32) -> f32 {
    fast::log10(cycles_per_deg / COARSEST_CYCLES_PER_DEG) * COLUMNS_PER_DECADE + 0.5
}

pub fn background_cd_m2(row: u32) -> f32 {
    DARKEST_CD_M2 * 10f32.powf(row as f32 / ROWS_PER_DECADE)
}

fn at(eyesight: &Eyesight, p: UVec2) -> f32 {
    eyesight.sensitivity(cycles_per_deg(p.x), background_cd_m2(p.y))
}

fn cycles_per_deg(column: u32) -> f32 {
    COARSEST_CYCLES_PER_DEG * (column as f32 / COLUMNS_PER_OCTAVE as f32).exp2()
}

fn table(plan: &mut Plan, size: UVec2, entry: impl Fn(UVec2) -> f32) -> Value {
    plan.table(size, 1, places(UVec2::ZERO, size).map(entry).collect::<Vec<_>>())
}

/// To every pattern. The very coarsest are the level of the light, which is always seen.
pub fn to_patterns(plan: &mut Plan, eyesight: &Eyesight) -> Value {
    const ALWAYS_SEEN: f32 = 1e4;
    let is_level = |p: UVec2| cycles_per_deg(p.x) < super::coarsest_needed_cycles_per_deg(eyesight);
    table(plan, uvec2(COLUMNS, ROWS), |p| if is_level(p) { ALWAYS_SEEN } else { at(eyesight, p) })
}

/// To the patterns that count as detail.
pub fn to_detail(plan: &mut Plan, eyesight: &Eyesight) -> Value {
    table(plan, uvec2(COLUMNS, ROWS), |p| eyesight.sensitivity_to_detail(cycles_per_deg(p.x), background_cd_m2(p.y)))
}

/// To a long, straight edge: one column.
pub fn to_edges(plan: &mut Plan, eyesight: &Eyesight) -> Value {
    table(plan, uvec2(1, ROWS), |p| eyesight.sensitivity_to_edge(background_cd_m2(p.y)))
}
