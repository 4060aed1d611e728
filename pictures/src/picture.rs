//! A picture in memory.

use std::sync::Arc;

use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec2, Vec3};
use rayon::prelude::*;

use crate::bad_pixels::{self, BadPixel, BadPixels, Depth};
use crate::{Diagnostic, Interface, Invalidates, Projection, ProjectionKind};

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
    /// Pixels that were NaN or infinite in the file, and are black here, or at least 65,504 if they had overflowed.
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
    pub diagnostics: Vec<Diagnostic>,
    /// Whether 1 stands for 100 cd/m² only because nothing says otherwise.
    #[doc(hidden)]
    pub has_default_scale: bool,
    /// Whether neither the file nor the user gave the kind of projection.
    #[doc(hidden)]
    pub has_assumed_projection: bool,
    /// How a merged picture was made, in a line for each fact.
    #[doc(hidden)]
    pub evidence: Vec<String>,
    /// Whether each pixel is known to be the mean over its area, so that a lamp spreads over all that it touches.
    pub(crate) is_box_filtered: bool,
    pub(crate) bad_pixels: BadPixels,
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
        self.add_diagnostic(Diagnostic::GuessedScale { scale_cd_m2: self.scale_cd_m2 });
    }

    #[doc(hidden)]
    pub fn add_diagnostic(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
        self.update_notices();
    }

    #[doc(hidden)]
    pub fn drop_diagnostics(&mut self, is_dropped: impl Fn(&Diagnostic) -> bool) {
        self.diagnostics.retain(|diagnostic| !is_dropped(diagnostic));
        self.update_notices();
    }

    pub(crate) fn update_notices(&mut self) {
        self.notices = self.diagnostics.iter().map(|diagnostic| diagnostic.advice(Interface::CommandLine)).collect();
    }

    /// Why the scale cannot be trusted, if it cannot.
    #[doc(hidden)]
    pub fn scale_diagnostic(&self) -> Option<Diagnostic> {
        let guess = self.diagnostics.iter().find(|diagnostic| matches!(diagnostic, Diagnostic::GuessedScale { .. }));
        let diagnostic = guess.cloned().unwrap_or(Diagnostic::NotCalibrated { scale_cd_m2: self.scale_cd_m2 });
        (!self.is_calibrated).then_some(diagnostic)
    }

    /// Whether its luminances are valid: it is calibrated, and nothing in its file speaks against them. If not,
    /// [`Picture::notices`] says why.
    pub fn is_trusted(&self) -> bool {
        self.is_calibrated
            && self.diagnostics.iter().all(|diagnostic| diagnostic.invalidates() != Invalidates::Everything)
    }

    /// Whether it is a perspective whose width nobody gave. A fisheye and a panorama have a usual one.
    #[doc(hidden)]
    pub fn has_guessed_angles(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| {
            matches!(
                diagnostic,
                Diagnostic::AssumedProjection { kind: ProjectionKind::Perspective, knows_width: false, .. }
            )
        })
    }

    /// The mean and the greatest luminance of the pixels, before the scale. One that was not finite counts as zero.
    #[doc(hidden)]
    pub fn mean_and_max(&self) -> (f64, f64) {
        let known = self
            .rgb
            .par_chunks_exact(3)
            .enumerate()
            .filter(|(index, _)| self.bad_pixels.at(*index) != BadPixel::Overflowed);
        let luminances = known.map(|(_, rgb)| f64::from(luminance_of(Vec3::from_slice(rgb))));
        let (sum, max) = luminances.map(|y| (y, y)).reduce(|| (0.0, 0.0), |a, b| (a.0 + b.0, a.1.max(b.1)));
        (sum / (self.rgb.len() / 3) as f64, max)
    }

    /// The mean luminance in cd/m², by solid angle, of the pixels that a rectangle touches. Its
    /// corners run from 0 to 1 from the top left. The blank corners of a fisheye do not count.
    pub fn mean_luminance_cd_m2(&self, corners: [[f32; 2]; 2]) -> f64 {
        let mut light = 0.0;
        let mut weight = 0.0;
        let field = self.field();
        for p in self.touched_by(corners) {
            let solid_angle = if field.holds(p) { self.solid_angle_sr(p) } else { 0.0 } + 1e-30;
            light += self.luminance_cd_m2(p) * solid_angle;
            weight += solid_angle;
        }
        light / weight
    }

    /// The pixels that such a rectangle touches: one at least.
    #[doc(hidden)]
    pub fn touched_by(&self, corners: [[f32; 2]; 2]) -> impl Iterator<Item = UVec2> + use<> {
        /// A side that runs between two pixels touches only the inner one, however its share was rounded.
        const ROUNDING_PIXELS: f32 = 0.01;
        let size = UVec2::from(self.size);
        let [a, b] = corners.map(|corner| Vec2::from(corner) * size.as_vec2());
        let first = (a.min(b) + ROUNDING_PIXELS).as_uvec2().min(size - 1);
        let end = (a.max(b) - ROUNDING_PIXELS).ceil().as_uvec2().clamp(first + 1, size);
        (first.y..end.y).flat_map(move |y| (first.x..end.x).map(move |x| UVec2::new(x, y)))
    }

    #[doc(hidden)]
    #[inline]
    pub fn solid_angle_sr(&self, p: UVec2) -> f64 {
        let size = UVec2::from(self.size);
        self.projection.solid_angle_sr((p.as_vec2() + 0.5) / size.as_vec2(), size).into()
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
        let bad_pixels = BadPixels::mend(&mut rgb, Depth::Other);
        Some(Self::with_bad_pixels(size, projection, rgb, bad_pixels))
    }

    /// `rgb` is of that size.
    pub(crate) fn with_bad_pixels(
        size: [u32; 2],
        projection: Projection,
        mut rgb: Vec<f32>,
        bad_pixels: BadPixels,
    ) -> Self {
        let negative_pixels = bad_pixels::bring_into_gamut(&mut rgb);
        let mut diagnostics = bad_pixels.diagnostics();
        diagnostics.extend((negative_pixels > 0).then_some(Diagnostic::NegativePixels(negative_pixels)));
        let mut picture = Self {
            size,
            rgb: rgb.into(),
            scale_cd_m2: 1.0,
            is_calibrated: true,
            projection,
            nonfinite_pixels: bad_pixels.nonfinite_pixels(),
            negative_pixels,
            layers: Vec::new(),
            layer: None,
            stereo_layers: None,
            notices: Vec::new(),
            diagnostics,
            has_default_scale: false,
            has_assumed_projection: false,
            evidence: Vec::new(),
            is_box_filtered: false,
            bad_pixels,
        };
        picture.update_notices();
        picture
    }
}
