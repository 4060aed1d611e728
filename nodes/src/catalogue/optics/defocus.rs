//! A point at D dioptres becomes a disc that is `pupil·|D - focus|` radians across.
//!
//! Each pixel gathers the discs that cover it. Of two pixels, the nearer one's disc decides how they mix. So a far blur
//! does not spread over a near sharp edge, and the background shows through a near blurred one.
//!
//! In a dense picture, wide discs are gathered on a coarser grid, which bounds the work.

use crate::catalogue::prelude::*;

node! {
    /// Blurs what is out of focus. A wider pupil blurs more, which is why older eyes need more light to read.
    Defocus("defocus", "Defocus", Optics)
    inputs {
        /// What is looked at.
        light: Signal = [SceneLight],
        /// How near each thing is, or one number for a flat picture.
        dioptres: Signal = [RealField, Number],
        /// Where the eye focuses, in dioptres.
        focus: Signal = [Number],
        /// Its diameter in mm.
        pupil: Signal = [Number],
    }
    outputs {
        /// As the retina gets it.
        blurred: SceneLight,
    }
    parameters {}
}

/// No disc is wider, and it is the side of the tiles that say how far to look.
const MOST_RADIUS_PIXELS: u32 = 24;
/// At this density such a disc is 2° across: a pupil of 7 mm that is 5 dioptres out.
const DENSEST_PIXELS_PER_DEG: f32 = 24.0;
/// A sharp point covers its own pixel alone.
const LEAST_RADIUS_PIXELS: f32 = 0.5;
/// The coarse grid takes over between these radii, in its own cells.
const COARSE_START_CELLS: f32 = 1.0;
const COARSE_END_CELLS: f32 = 2.0;

impl Defocus {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let density = light.projections()?[0].pixels_per_degree(light.size()).max_element();
        if self.dioptres.domain != Domain::Single && self.dioptres.domain != light.domain {
            return Err(format!("cannot take the depth of {} from {}", light.describe(), self.dioptres.describe()));
        }
        let factor = (density / DENSEST_PIXELS_PER_DEG).ceil().max(1.0) as u32;
        let most_radius = MOST_RADIUS_PIXELS as f32;
        let (fine, coarse) = if factor == 1 {
            (self.gathered(plan, light.value, most_radius)?, plan.list(&[Vec4::ZERO]))
        } else {
            let reduced = plan.reduced(light.value, (light.size() + factor - 1) / factor);
            let fine_radius = most_radius.min(COARSE_END_CELLS * factor as f32);
            (self.gathered(plan, light.value, fine_radius)?, self.gathered(plan, reduced, most_radius)?)
        };
        let blurred = plan
            .per_pixel(shaders::DEFOCUS, light.size(), 3)
            .reads(reads![fine: Here, coarse: Anywhere])
            .constants(constants![COARSE_START_CELLS, COARSE_END_CELLS])
            .twin(defocus);
        Ok([light.with(blurred)])
    }

    /// The blurred light, and the mean radius of the discs that it came from.
    fn gathered(&self, plan: &mut Plan, light: Value, most_radius_pixels: f32) -> Lowered<Value> {
        let Self { dioptres, focus, pupil, .. } = *self;
        let density = self.light.projections()?[0].pixels_per_degree(light.size);
        let radius_per_mm_dioptre = 0.5 * 1e-3f32.to_degrees() * density.max_element();
        let radii = plan
            .per_pixel(shaders::DEFOCUS_RADIUS, light.size, 1)
            .reads(reads![dioptres: Anywhere, focus: Here, pupil: Here])
            .params(Radius { radius_per_mm_dioptre, most_radius_pixels })
            .twin(defocus_radius);
        let widest = plan.greatest(radii, MOST_RADIUS_PIXELS);
        Ok(plan
            .per_pixel(shaders::DEFOCUS_GATHER, light.size, 4)
            .reads(reads![light: Anywhere, radii: Anywhere, widest: Anywhere])
            .constants(constants![MOST_RADIUS_PIXELS, LEAST_RADIUS_PIXELS])
            .params(Gather { pixel_sides: density.max_element() / density })
            .twin(defocus_gather))
    }
}

params! {
    struct Radius {
        radius_per_mm_dioptre: f32,
        most_radius_pixels: f32,
    }
}

/// In pixels. It is negative beyond the focus, so the greater of two is the nearer.
fn defocus_radius(params: Radius, [dioptres, focus, pupil]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let size = output.size;
    let per_dioptre = params.radius_per_mm_dioptre * pupil.only::<f32>().max(0.0);
    output.fill(|p| {
        let error = dioptres.scalar((2 * p + 1) * dioptres.size / (2 * size)) - focus.only::<f32>();
        (error * per_dioptre).clamp(-params.most_radius_pixels, params.most_radius_pixels)
    });
}

params! {
    struct Gather {
        /// In units of the shorter one, as the radii are.
        pixel_sides: Vec2,
    }
}

/// The places within `reach` of `p`, in a grid of `size`.
fn around(p: UVec2, reach: u32, size: UVec2) -> impl Iterator<Item = UVec2> {
    places(p.saturating_sub(UVec2::splat(reach)), (p + reach + 1).min(size))
}

fn defocus_gather(params: Gather, [light, radii, widest]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let tiles = around(p / MOST_RADIUS_PIXELS, 1, widest.size);
        let reach = tiles.map(|tile| widest.scalar(tile)).fold(0.0, f32::max) + 0.5;
        let own_radius = radii.scalar(p);
        let mut sum = Vec4::ZERO;
        let mut weights = 0.0;
        for from in around(p, reach as u32, light.size) {
            let radius = radii.scalar(from).max(own_radius).abs().max(LEAST_RADIUS_PIXELS);
            let distance = ((from.as_vec2() - p.as_vec2()) * params.pixel_sides).length();
            let cover = (radius - distance + 0.5).clamp(0.0, 1.0);
            // The area of a disc whose edge is one pixel soft, over π.
            let weight = cover / (radius * radius + 1.0 / 12.0);
            sum += light.rgb(from).extend(radius) * weight;
            weights += weight;
        }
        sum / weights
    });
}

fn defocus([fine, coarse]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill_with_enlarged(coarse, |p, wide: Vec4| {
        fine.rgb(p).lerp(wide.xyz(), smoothstep(COARSE_START_CELLS, COARSE_END_CELLS, wide.w))
    });
}
