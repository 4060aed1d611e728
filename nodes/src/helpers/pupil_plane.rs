//! The grid on which the pupil is drawn. `pupil_plane.wgsl` is the twin.
//!
//! It is a scale model: what floats in the eye is drawn 9.5 times life size, and the diffraction
//! pattern is enlarged as much, which puts the lens's halo at its true angle.
//!
//! The fine plane has four times the elements each way, and spends them in equal parts on two things. Its model is
//! half as large, so its speckles are half as wide. And it samples that model twice as finely, so its pattern reaches
//! twice as far.

use entoptic_science::cie::NEAR_DEG;
use glam::{UVec2, Vec2, vec2};

use super::maths::places;
use super::noise::random_at;

/// A little more than the widest pupil.
pub const WIDTH_MM: f32 = 10.0;
/// Makes lens fibres, which are 10 µm apart, wide enough for the standard grid to draw.
pub const MAGNIFICATION: f32 = 9.5;
/// The wavelength for which the pattern is computed; the spectral sum scales it to the others.
pub const WAVELENGTH_NM: f32 = 575.0;
pub const WAVELENGTH_MM: f32 = WAVELENGTH_NM * 1e-6;
/// The side of the square in which the specks of lens and cornea lie: a pupil at its widest.
pub const SPECK_FIELD_MM: f32 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PupilPlane {
    pub size: UVec2,
}

impl PupilPlane {
    pub const STANDARD: Self = Self { size: UVec2::splat(512) };
    pub const FINE: Self = Self { size: UVec2::splat(2048) };

    /// The one on which a field of that size lies.
    pub fn of(size: UVec2) -> Self {
        Self { size }
    }

    /// How many times as fine and as far its pattern is as the standard plane's.
    pub fn refinement(self) -> f32 {
        (self.size.x as f32 / Self::STANDARD.size.x as f32).sqrt()
    }

    /// How far the calibrated kernel of its pattern reaches.
    pub fn near_deg(self) -> f32 {
        NEAR_DEG * self.refinement()
    }

    #[inline]
    pub fn mm_per_element(self) -> f32 {
        WIDTH_MM / self.size.x as f32
    }

    /// The angle between elements of the diffraction pattern. `magnification` is the standard plane's.
    pub fn degrees_per_element(self, magnification: f32) -> f32 {
        (WAVELENGTH_MM / WIDTH_MM).to_degrees() * magnification / self.refinement()
    }

    /// The element in the middle lies on the eye's axis.
    #[inline]
    pub fn place_mm(self, p: UVec2) -> Vec2 {
        (p.as_vec2() - (self.size / 2).as_vec2()) * self.mm_per_element()
    }

    /// The position of a place, as `Grid::smooth` takes it.
    #[inline]
    pub fn position(self, place_mm: Vec2) -> Vec2 {
        place_mm / self.mm_per_element() + ((self.size / 2).as_vec2() + 0.5)
    }

    /// The share of an element that is covered by a shape whose edge it lies `depth_mm` inside.
    #[inline]
    pub fn coverage(self, depth_mm: f32) -> f32 {
        (0.5 + depth_mm / self.mm_per_element()).clamp(0.0, 1.0)
    }

    /// The transmission of opaque dots at seeded places in a square of `spread_mm`.
    ///
    /// Their count and their diameter are the standard plane's: a
    /// smaller model has more and smaller ones, which scatter as much light as far.
    pub fn dots(self, count: u32, diameter_mm: f32, spread_mm: f32, seed: u32) -> Vec<f32> {
        let mut transmission = vec![1.0; self.size.element_product() as usize];
        let diameter_mm = diameter_mm / self.refinement();
        // A dot smaller than an element darkens it by less, not by a narrower patch.
        let radius_mm = diameter_mm.max(self.mm_per_element()) / 2.0;
        let opacity = (diameter_mm / 2.0 / radius_mm).powi(2);
        for dot in 0..count * self.refinement().powi(2) as u32 {
            let centre_mm = vec2(random_at(seed, 2 * dot), random_at(seed, 2 * dot + 1)) * spread_mm / 2.0;
            let first = (self.position(centre_mm - radius_mm) - 1.0).as_uvec2();
            let last = self.position(centre_mm + radius_mm).as_uvec2().min(self.size - 1);
            for p in places(first, last + 1) {
                let covered = self.coverage(radius_mm - self.place_mm(p).distance(centre_mm));
                transmission[(p.y * self.size.x + p.x) as usize] *= 1.0 - opacity * covered;
            }
        }
        transmission
    }
}
