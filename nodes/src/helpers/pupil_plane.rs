//! The grid on which the pupil is drawn. `pupil_plane.wgsl` is the twin.
//!
//! It is a scale model: what floats in the eye is drawn 9.5 times life size, and the diffraction
//! pattern is enlarged as much, which puts the lens's halo at its true angle.

use glam::{UVec2, Vec2, vec2};

use super::maths::places;
use super::noise::random_at;

pub const SIZE: UVec2 = UVec2::splat(512);
/// The element, across and down, that lies on the eye's axis.
pub const AXIS: f32 = (SIZE.x / 2) as f32;
/// A little more than the widest pupil.
pub const WIDTH_MM: f32 = 10.0;
pub const MM_PER_ELEMENT: f32 = WIDTH_MM / SIZE.x as f32;
/// Makes lens fibres, which are 10 µm apart, wide enough for the grid to draw.
pub const MAGNIFICATION: f32 = 9.5;
/// The wavelength for which the pattern is computed; the spectral sum scales it to the others.
pub const WAVELENGTH_NM: f32 = 575.0;
pub const WAVELENGTH_MM: f32 = WAVELENGTH_NM * 1e-6;
/// The side of the square in which the specks of lens and cornea lie: a pupil at its widest.
pub const SPECK_FIELD_MM: f32 = 8.0;

/// The angle between elements of the diffraction pattern.
pub fn degrees_per_element(magnification: f32) -> f32 {
    (WAVELENGTH_MM / WIDTH_MM).to_degrees() * magnification
}

#[inline]
pub fn place_mm(p: UVec2) -> Vec2 {
    (p.as_vec2() - AXIS) * MM_PER_ELEMENT
}

/// The position of a place, as `Grid::smooth` takes it.
#[inline]
pub fn position(place_mm: Vec2) -> Vec2 {
    place_mm / MM_PER_ELEMENT + (AXIS + 0.5)
}

/// The share of an element that is covered by a shape whose edge it lies `depth_mm` inside.
#[inline]
pub fn coverage(depth_mm: f32) -> f32 {
    (0.5 + depth_mm / MM_PER_ELEMENT).clamp(0.0, 1.0)
}

/// The transmission of opaque dots at seeded places in a square of `spread_mm`.
pub fn dots(count: u32, diameter_mm: f32, spread_mm: f32, seed: u32) -> Vec<f32> {
    let mut transmission = vec![1.0; SIZE.element_product() as usize];
    // A dot smaller than an element darkens it by less, not by a narrower patch.
    let radius_mm = diameter_mm.max(MM_PER_ELEMENT) / 2.0;
    let opacity = (diameter_mm / 2.0 / radius_mm).powi(2);
    for dot in 0..count {
        let centre_mm = vec2(random_at(seed, 2 * dot), random_at(seed, 2 * dot + 1)) * spread_mm / 2.0;
        let first = (position(centre_mm - radius_mm) - 1.0).as_uvec2();
        let last = position(centre_mm + radius_mm).as_uvec2().min(SIZE - 1);
        for p in places(first, last + 1) {
            let covered = coverage(radius_mm - place_mm(p).distance(centre_mm));
            transmission[(p.y * SIZE.x + p.x) as usize] *= 1.0 - opacity * covered;
        }
    }
    transmission
}
