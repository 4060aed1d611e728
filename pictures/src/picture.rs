//! A picture in memory.

use std::sync::Arc;

use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec2, Vec3};
use rayon::prelude::*;

use crate::{Notice, Projection, Reader};

/// A picture with what is known of its unit and its directions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// Width and height.
    pub size: [u32; 2],
    /// Linear Rec. 709 in rows from the top, finite and not negative.
    pub rgb: Arc<Vec<f32>>,
    /// The luminance of the value 1.
    pub scale_cd_m2: f32,
    /// Whether that scale is known, not assumed.
    pub is_calibrated: bool,
    /// Which direction each pixel shows.
    pub projection: Projection,
    /// Pixels that were NaN or infinite in the file, and are black here.
    pub nonfinite_pixels: u64,
    /// Pixels that had a negative channel. They keep their luminance, or are black if it was negative.
    pub negative_pixels: u64,
    /// The file's layers of colour.
    pub layers: Vec<String>,
    /// The one that was read.
    pub layer: Option<String>,
    /// The layers for the left and the right eye, if the file is stereo.
    pub stereo_layers: Option<[String; 2]>,
    /// What was assumed or mended, and how to correct it.
    pub notices: Vec<String>,
    /// What `notices` puts in words.
    #[doc(hidden)]
    pub findings: Vec<Notice>,
    /// Whether 1 stands for 100 cd/m² only because nothing says otherwise.
    #[doc(hidden)]
    pub has_default_scale: bool,
    /// Whether neither the file nor the user gave the kind of projection.
    #[doc(hidden)]
    pub has_assumed_projection: bool,
}

impl Picture {
    /// The longest side that is read.
    pub const MAX_SIDE: u32 = 32768;
    /// The most pixels that are read: twice 16384×8192.
    pub const MAX_PIXELS: u64 = 1 << 28;

    /// Marks the scale as one that comes from the kind of scene.
    #[doc(hidden)]
    pub fn mark_scale_as_guess(&mut self) {
        self.is_calibrated = false;
        self.add_finding(Notice::GuessedScale { scale_cd_m2: self.scale_cd_m2 });
    }

    #[doc(hidden)]
    pub fn add_finding(&mut self, notice: Notice) {
        self.findings.push(notice);
        self.word_findings();
    }

    pub(crate) fn word_findings(&mut self) {
        self.notices = self.findings.iter().map(|notice| notice.advice(Reader::CommandLine)).collect();
    }

    /// Why the scale cannot be trusted, if it cannot.
    #[doc(hidden)]
    pub fn doubt_of_scale(&self) -> Option<Notice> {
        let guess = self.findings.iter().find(|notice| matches!(notice, Notice::GuessedScale { .. }));
        let doubt = guess.cloned().unwrap_or(Notice::NotCalibrated { scale_cd_m2: self.scale_cd_m2 });
        (!self.is_calibrated).then_some(doubt)
    }

    /// The mean and the greatest luminance of the pixels, before the scale.
    #[doc(hidden)]
    pub fn mean_and_max(&self) -> (f64, f64) {
        let luminances = self.rgb.par_chunks_exact(3).map(|rgb| f64::from(luminance_of(Vec3::from_slice(rgb))));
        let (sum, max) = luminances.map(|y| (y, y)).reduce(|| (0.0, 0.0), |a, b| (a.0 + b.0, a.1.max(b.1)));
        (sum / (self.rgb.len() / 3) as f64, max)
    }

    /// The mean luminance in cd/m², by solid angle, of the pixels that a rectangle touches. Its
    /// corners run from 0 to 1 from the top left.
    pub fn mean_luminance_cd_m2(&self, corners: [[f32; 2]; 2]) -> f64 {
        let [a, b] = corners.map(Vec2::from);
        let size = UVec2::from(self.size);
        let first = (a.min(b) * size.as_vec2()).as_uvec2().min(size - 1);
        let end = (a.max(b) * size.as_vec2()).ceil().as_uvec2().clamp(first + 1, size);
        let mut light = 0.0;
        let mut weight = 0.0;
        for p in (first.y..end.y).flat_map(|y| (first.x..end.x).map(move |x| UVec2::new(x, y))) {
            let solid_angle =
                f64::from(self.projection.solid_angle_sr((p.as_vec2() + 0.5) / size.as_vec2(), size)) + 1e-30;
            light += self.luminance_cd_m2(p) * solid_angle;
            weight += solid_angle;
        }
        light / weight
    }

    #[doc(hidden)]
    #[inline]
    pub fn luminance_cd_m2(&self, p: UVec2) -> f64 {
        let start = 3 * (p.y as usize * self.size[0] as usize + p.x as usize);
        f64::from(luminance_of(Vec3::from_slice(&self.rgb[start..]))) * f64::from(self.scale_cd_m2)
    }

    /// A calibrated picture from linear Rec. 709 in cd/m². `None` if `rgb` is not of that size.
    pub fn new(size: [u32; 2], projection: Projection, mut rgb: Vec<f32>) -> Option<Self> {
        if rgb.is_empty() || rgb.len() as u64 != 3 * u64::from(size[0]) * u64::from(size[1]) {
            return None;
        }
        let [nonfinite_pixels, negative_pixels] = mend(&mut rgb);
        Some(Self {
            size,
            rgb: rgb.into(),
            scale_cd_m2: 1.0,
            is_calibrated: true,
            projection,
            nonfinite_pixels,
            negative_pixels,
            layers: Vec::new(),
            layer: None,
            stereo_layers: None,
            notices: Vec::new(),
            findings: Vec::new(),
            has_default_scale: false,
            has_assumed_projection: false,
        })
    }
}

/// Keeps bad pixels from spreading, and counts the non-finite and the negative ones.
fn mend(rgb: &mut [f32]) -> [u64; 2] {
    let mend_run = |run: &mut [f32]| {
        let mut counts = [0; 2];
        for pixel in run.chunks_exact_mut(3).filter(|pixel| !pixel.iter().all(|value| (0.0..=f32::MAX).contains(value)))
        {
            let colour = Vec3::from_slice(pixel);
            let luminance = luminance_of(colour);
            let lowest = colour.min_element();
            // A colour outside Rec. 709 moves towards the grey of its luminance until it is inside.
            let inside = Vec3::splat(luminance).lerp(colour, luminance / (luminance - lowest)).max(Vec3::ZERO);
            if colour.is_finite() && luminance > 0.0 && inside.is_finite() { inside } else { Vec3::ZERO }
                .write_to_slice(pixel);
            counts[usize::from(colour.is_finite())] += 1;
        }
        counts
    };
    rgb.par_chunks_mut(3 << 14).map(mend_run).reduce(|| [0; 2], |a, b| [a[0] + b[0], a[1] + b[1]])
}
