//! The blur of an uncorrected eye: each point becomes an even ellipse, as [`Refraction`] gives it.
//!
//! It is a convolution of its own. In the pupil plane, which is a scale model, a phase would blur 9.5 times too much. The
//! ellipse is laid on the image plane, so it is true in angle in the middle of the view.

use entoptic_science::focus::Refraction;

use super::aperture::{NARROWEST_MM, WIDEST_MM};
use super::spectral_sum::total_of;
use crate::catalogue::basics::observer;
use crate::catalogue::glare::convolution;
use crate::catalogue::prelude::*;
use crate::plan::Optics;

/// The kernel is as fine as the picture, unless it would then be larger than this.
const MOST_RADIUS: f32 = 256.0;
/// Its radius grows in these steps, so that a slider seldom calls for another transform.
const RADIUS_STEP: u32 = 16;
/// An element is sampled so many times across and down.
const SAMPLES: u32 = 4;
/// A line is drawn this far to either side, in elements, so that some samples always lie in it.
const LEAST_RADIUS: f32 = 0.3;

/// The light as that observer's eye focuses it, through the pupil of `optics`.
pub(crate) fn blurred(plan: &mut Plan, light: Signal, optics: Optics, observer: Option<Signal>) -> Lowered<Signal> {
    let Some(refraction) = observer::eyesight(observer).refraction else { return Ok(light) };
    let pupil =
        optics.pupil.ok_or("needs glare that has come through an aperture, whose diameter sets the observer's blur")?;
    let pixels_per_deg = light.projections()?[0].pixels_per_degree(light.size()).max_element();
    let kernel = kernel(plan, refraction, pupil, pixels_per_deg);
    Ok(light.with(convolution::of(plan, light, kernel)?))
}

fn kernel(plan: &mut Plan, refraction: Refraction, pupil: Value, pixels_per_deg: f32) -> Signal {
    let radii_deg_per_mm = refraction.blur_deg_per_mm() / 2.0;
    let widest_deg = radii_deg_per_mm.max_element() * WIDEST_MM;
    let elements_per_deg = pixels_per_deg.min(MOST_RADIUS / widest_deg);
    let radius = ((widest_deg * elements_per_deg) as u32 + 1).next_multiple_of(RADIUS_STEP);
    let size = UVec2::splat(2 * radius + 1);
    let ellipse = plan
        .per_pixel(shaders::ELLIPSE, size, 1)
        .reads(reads![pupil: Here])
        .constants(constants![NARROWEST_MM, WIDEST_MM, SAMPLES, LEAST_RADIUS])
        .params(Params { radii_per_mm: radii_deg_per_mm * elements_per_deg, axis: refraction.axis_in_view() })
        .twin(ellipse);
    let total = total_of(plan, ellipse);
    let shares =
        plan.per_pixel(shaders::SHARE_OF_TOTAL, size, 3).reads(reads![ellipse: Here, total: Here]).twin(share_of_total);
    Signal::new(shares, Kernel, Domain::Angles { degrees_per_element: elements_per_deg.recip() })
}

params! {
    struct Params {
        /// In elements: along the axis, and across it.
        radii_per_mm: Vec2,
        axis: Vec2,
    }
}

fn ellipse(params: Params, [pupil]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let pupil_mm = pupil.only::<f32>().clamp(NARROWEST_MM, WIDEST_MM);
    let radii = (params.radii_per_mm * pupil_mm).max(Vec2::splat(LEAST_RADIUS));
    let centre = output.size.as_vec2() / 2.0;
    output.fill(|p| {
        let cover = |sample: UVec2| {
            let offset = p.as_vec2() + point_of(sample, UVec2::splat(SAMPLES)) - centre;
            let scaled = vec2(offset.dot(params.axis), params.axis.perp_dot(offset)) / radii;
            // The edge is as soft as the samples are far apart, so that the blur grows evenly with the pupil.
            let depth = (1.0 - scaled.length()) * scaled.length() / (scaled / radii).length();
            (0.5 + depth * SAMPLES as f32).clamp(0.0, 1.0)
        };
        places(UVec2::ZERO, UVec2::splat(SAMPLES)).map(cover).sum::<f32>()
    });
}

fn share_of_total([ellipse, total]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(|p| Vec3::splat(ellipse.scalar(p) / total.only::<f32>()));
}
