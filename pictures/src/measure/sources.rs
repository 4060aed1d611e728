//! Gathers bright pixels into sources of glare, in a way that no order of reading changes.
//!
//! Pixels that touch form a patch, and patches whose centroids lie within 0.1 rad form a source.
//! Pixels from 50,000 cd/m² up, such as the sun's, gather only with each other.

use std::collections::BTreeMap;

use entoptic_science::degrees_between;
use glam::{DVec3, UVec2, Vec2, Vec3};

const PEAK_CD_M2: f64 = 50_000.0;
const JOINING_RAD: f64 = 0.1;

/// Something in the view that is bright enough to glare.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GlareSource {
    /// Its centroid, in pixels from the picture's top left.
    pub position: [f32; 2],
    /// How many pixels it has.
    pub pixels: u64,
    /// Its centroid's angle from the line of sight.
    pub angle_deg: f64,
    /// Its mean by solid angle.
    pub luminance_cd_m2: f64,
    /// Its size.
    pub solid_angle_sr: f64,
    /// Guth's index at its centroid: 1 on the line of sight, up to 16.
    pub position_index: f64,
    /// Its part of the illuminance at the eye.
    pub illuminance_lx: f64,
}

impl GlareSource {
    pub(super) fn glare(&self) -> f64 {
        (self.luminance_cd_m2 / self.position_index).powi(2) * self.solid_angle_sr
    }
}

pub(super) struct SourcePixel {
    pub place: UVec2,
    /// With z along the line of sight.
    pub direction: Vec3,
    pub luminance: f64,
    pub solid_angle: f64,
}

#[derive(Clone, Copy, Default)]
struct Patch {
    is_peak: bool,
    pixels: u64,
    solid_angle: f64,
    /// Σ L·ω, and Σ L·ω·direction.
    light: f64,
    flow: DVec3,
    /// Σ ω·direction.
    moment: DVec3,
}

impl Patch {
    fn of(pixel: &SourcePixel) -> Self {
        let light = pixel.luminance * pixel.solid_angle;
        let direction = pixel.direction.as_dvec3();
        let solid_angle = pixel.solid_angle;
        Self {
            is_peak: pixel.luminance >= PEAK_CD_M2,
            pixels: 1,
            solid_angle,
            light,
            flow: direction * light,
            moment: direction * solid_angle,
        }
    }

    fn absorb(&mut self, other: Self) {
        self.is_peak = other.is_peak;
        self.pixels += other.pixels;
        self.solid_angle += other.solid_angle;
        self.light += other.light;
        self.flow += other.flow;
        self.moment += other.moment;
    }
}

/// Disjoint sets of indices.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.0[a.max(b)] = a.min(b);
    }

    fn merged(mut self, patches: impl Iterator<Item = Patch>) -> Vec<Patch> {
        let mut merged = BTreeMap::<usize, Patch>::new();
        patches.enumerate().for_each(|(index, patch)| merged.entry(self.root(index)).or_default().absorb(patch));
        merged.into_values().collect()
    }
}

/// `pixels` is in reading order. `wrap_width` is the picture's width if its edges meet.
pub(super) fn gather(
    pixels: &[SourcePixel],
    wrap_width: Option<u32>,
    locate: impl Fn(Vec3) -> Vec2,
) -> Vec<GlareSource> {
    let source = |patch: Patch| {
        let centroid = patch.moment.as_vec3().normalize_or(Vec3::Z);
        GlareSource {
            position: locate(centroid).into(),
            pixels: patch.pixels,
            angle_deg: degrees_between(centroid, Vec3::Z).into(),
            luminance_cd_m2: patch.light / patch.solid_angle,
            solid_angle_sr: patch.solid_angle,
            position_index: position_index(centroid),
            illuminance_lx: patch.flow.z,
        }
    };
    let mut sources: Vec<_> = join_neighbours(touching(pixels, wrap_width)).into_iter().map(source).collect();
    sources.sort_by(|a, b| b.glare().total_cmp(&a.glare()));
    sources
}

fn touching(pixels: &[SourcePixel], wrap_width: Option<u32>) -> Vec<Patch> {
    let mut sets = Sets::new(pixels.len());
    let mut join_if_alike = |a: usize, b: usize| {
        if (pixels[a].luminance >= PEAK_CD_M2) == (pixels[b].luminance >= PEAK_CD_M2) {
            sets.join(a, b);
        }
    };
    let key = |index: usize| (i64::from(pixels[index].place.y), i64::from(pixels[index].place.x));
    let mut above = 0;
    for index in 0..pixels.len() {
        let (y, x) = key(index);
        while key(above) < (y - 1, x - 1) {
            above += 1;
        }
        let left = index.checked_sub(1).filter(|&left| key(left) == (y, x - 1));
        (above..index)
            .take_while(|&other| key(other) <= (y - 1, x + 1))
            .chain(left)
            .for_each(|other| join_if_alike(index, other));
        if let Some(width) = wrap_width.filter(|_| x == 0) {
            let across_seam = |y| {
                pixels.binary_search_by_key(&(y, width - 1), |pixel| (i64::from(pixel.place.y), pixel.place.x)).ok()
            };
            (y - 1..=y + 1).filter_map(across_seam).for_each(|other| join_if_alike(index, other));
        }
    }
    sets.merged(pixels.iter().map(Patch::of))
}

fn join_neighbours(mut patches: Vec<Patch>) -> Vec<Patch> {
    let centroid = |patch: &Patch| patch.moment.normalize_or(DVec3::Z);
    patches.sort_by(|a, b| centroid(a).x.total_cmp(&centroid(b).x));
    let centroids: Vec<_> = patches.iter().map(centroid).collect();
    let mut sets = Sets::new(patches.len());
    for (a, first) in centroids.iter().enumerate() {
        for b in (a + 1..patches.len()).take_while(|&b| centroids[b].x - first.x < JOINING_RAD) {
            if first.dot(centroids[b]) > JOINING_RAD.cos() && patches[a].is_peak == patches[b].is_peak {
                sets.join(a, b);
            }
        }
    }
    sets.merged(patches.into_iter())
}

/// Guth's index at and above the line of sight, and its extension below.
fn position_index(direction: Vec3) -> f64 {
    let DVec3 { x, y, z } = direction.as_dvec3();
    let off_axis = x.hypot(y).atan2(z);
    let around = x.abs().atan2(y);
    let theta = off_axis.to_degrees();
    let tau = around.to_degrees();
    let logarithm = if y >= 0.0 {
        (35.2 - 0.31889 * tau - 1.22 * (-2.0 * tau / 9.0).exp()) * theta / 1e3
            + (21.0 + 0.26667 * tau - 0.002963 * tau * tau) * theta * theta / 1e5
    } else {
        let beta = (off_axis.tan().abs() * (1.0 + 0.3225 * around.cos().powi(2)).sqrt()).atan().to_degrees();
        6.49 * beta / 1e3 + 21.0 * beta * beta / 1e5
    };
    logarithm.exp().min(16.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_position_index_has_its_reference_values() {
        for (theta, tau, index) in
            [(30f32, 0f32, 3.348), (30.0, 90.0, 1.468), (30.0, 180.0, 1.576), (60.0, 90.0, 3.146), (60.0, 180.0, 3.503)]
        {
            let (sine, cosine) = theta.to_radians().sin_cos();
            let (across, up) = tau.to_radians().sin_cos();
            assert!(
                (position_index(Vec3::new(sine * across, sine * up, cosine)) - index).abs() < 3e-3,
                "{theta}, {tau}"
            );
        }
    }
}
