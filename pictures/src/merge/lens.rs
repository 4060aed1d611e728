//! What the lens does to a picture: its circle, its projection and its vignetting.

use glam::{IVec2, UVec2, Vec2, Vec3, ivec2};
use image::Rgb32FImage;
use rayon::prelude::*;

use super::{Circle, MergeDiagnostic, circle};
use crate::{Picture, Projection, ProjectionKind};

pub const USUAL_FISHEYE_DEG: f32 = 180.0;
/// A circle may reach past the frame by this share of its width, where hardly any light counts.
const HARMLESS_CUT: f32 = 0.005;

#[derive(Clone, Default)]
pub struct Lens {
    pub circle: Option<Circle>,
    pub projection: Option<ProjectionKind>,
    /// Across the circle, or else across the frame.
    pub width_deg: Option<f32>,
    /// The light that the lens passes, at even steps from the middle to the circle's rim, or else to the corners.
    pub vignetting: Vec<f32>,
}

impl Lens {
    /// A fisheye is cropped to its circle. Any other picture has no projection unless one is given.
    pub(super) fn apply(
        &self,
        mut pixels: Rgb32FImage,
        diagnostics: &mut Vec<MergeDiagnostic>,
    ) -> Result<(Rgb32FImage, Option<Projection>), String> {
        let circle = self.circle(&pixels, diagnostics)?;
        if let Some(circle) = circle {
            pixels = cropped(&pixels, circle, diagnostics)?;
            diagnostics.extend(self.vignetting.is_empty().then_some(MergeDiagnostic::NoVignetting));
        }
        let size = UVec2::from(pixels.dimensions()).as_vec2();
        let rim = if circle.is_some() { size.x / 2.0 } else { size.length() / 2.0 };
        self.correct_vignetting(&mut pixels, rim);
        Ok((pixels, self.projection(circle.is_some(), size.x / size.y, diagnostics)?))
    }

    fn circle(&self, pixels: &Rgb32FImage, diagnostics: &mut Vec<MergeDiagnostic>) -> Result<Option<Circle>, String> {
        match (self.circle, self.projection.filter(|kind| !kind.is_round())) {
            (Some(_), Some(kind)) => Err(format!("a {} picture has no circle", kind.name())),
            (None, Some(_)) => Ok(None),
            (Some(given), None) => Ok(Some(given)),
            (None, None) => {
                Ok(circle::find(pixels).inspect(|&found| diagnostics.push(MergeDiagnostic::CircleFound(found))))
            }
        }
    }

    fn projection(
        &self,
        has_circle: bool,
        aspect: f32,
        diagnostics: &mut Vec<MergeDiagnostic>,
    ) -> Result<Option<Projection>, String> {
        let usual_kind = if has_circle { ProjectionKind::Fisheye } else { ProjectionKind::Perspective };
        let kind = self.projection.unwrap_or(usual_kind);
        let width_deg = match self.width_deg {
            Some(width_deg) => width_deg,
            None if kind.is_round() => USUAL_FISHEYE_DEG,
            None if kind == ProjectionKind::Equirectangular => 360.0,
            None if self.projection.is_none() => return Ok(None),
            None => return Err(format!("a {} picture needs its width in degrees; give it with --fov", kind.name())),
        };
        if kind.is_round() && (self.projection.is_none() || self.width_deg.is_none()) {
            diagnostics.push(MergeDiagnostic::AssumedLens { kind, width_deg });
        }
        let projection = Projection::with_aspect(kind, width_deg, aspect);
        projection.map(Some).ok_or_else(|| format!("a {} picture cannot be {width_deg}° wide", kind.name()))
    }

    /// `rim` is in pixels from the middle.
    fn correct_vignetting(&self, pixels: &mut Rgb32FImage, rim: f32) {
        let [middle, ..] = self.vignetting[..] else { return };
        let steps = self.vignetting.len() - 1;
        let passed_at = |radius: f32| {
            let position = (radius / rim).min(1.0) * steps as f32;
            let inner = position as usize;
            entoptic_science::mix(self.vignetting[inner], self.vignetting[steps.min(inner + 1)], position.fract())
                / middle
        };
        let centre = UVec2::from(pixels.dimensions()).as_vec2() / 2.0;
        for_each_pixel(pixels, |p, rgb| rgb / passed_at((p.as_vec2() + 0.5).distance(centre)));
    }
}

fn for_each_pixel(pixels: &mut Rgb32FImage, change: impl Fn(IVec2, Vec3) -> Vec3 + Sync) {
    let row_length = 3 * pixels.width() as usize;
    pixels.par_chunks_mut(row_length).enumerate().for_each(|(y, row)| {
        for (x, rgb) in (0..).zip(row.as_chunks_mut::<3>().0) {
            *rgb = change(ivec2(x, y as i32), Vec3::from(*rgb)).to_array();
        }
    });
}

/// To the nearest pixel, so that no lamp is resampled. It is black outside the circle.
fn cropped(
    pixels: &Rgb32FImage,
    circle: Circle,
    diagnostics: &mut Vec<MergeDiagnostic>,
) -> Result<Rgb32FImage, String> {
    let size = UVec2::from(pixels.dimensions());
    let side = circle.diameter.round();
    let is_inside = circle.centre.cmpgt(Vec2::ZERO).all() && circle.centre.cmplt(size.as_vec2()).all();
    if !is_inside || !(1.0..=size.as_vec2().length().ceil()).contains(&side) || side * side > Picture::MAX_PIXELS as f32
    {
        return Err(format!("the circle does not lie in its {}×{} pixels", size.x, size.y));
    }
    let corner = (circle.centre - side / 2.0).round();
    let overhang = (-corner).max(corner + side - size.as_vec2()).max_element();
    diagnostics.extend((overhang > HARMLESS_CUT * side).then_some(MergeDiagnostic::CircleCut));

    let mut square = Rgb32FImage::new(side as u32, side as u32);
    for_each_pixel(&mut square, |p, black| {
        let is_in_circle = (p.as_vec2() + 0.5).distance(Vec2::splat(side / 2.0)) <= side / 2.0 + 0.5;
        let from = (corner.as_ivec2() + p).as_uvec2();
        pixels.get_pixel_checked(from.x, from.y).filter(|_| is_in_circle).map_or(black, |rgb| rgb.0.into())
    });
    Ok(square)
}
