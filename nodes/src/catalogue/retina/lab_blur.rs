//! Blurs L* alone, across and then down, by a σ that each pixel sets (Luidolt 2020).
//!
//! σ comes from [`acuity`]. "Lightness" here is L*/116, with white at 100 cd/m². The colour waits for
//! the blur as its chroma, which takes two floats where the light itself would take three.

use entoptic_science::colour::{rgb_of, xyz_of};
use entoptic_science::fast::{self, LANES, Lanes, at_least};
use entoptic_science::{acuity, lab};

use crate::catalogue::prelude::*;

node! {
    /// The loss of sharpness in dim light: the darker a place, the more it is blurred.
    LabBlur("lab_blur", "Lab blur", Retina)
    inputs {
        /// The light on the retina.
        light: Signal = [SceneLight],
    }
    outputs {
        /// As sharp as the eye resolves it.
        blurred: SceneLight,
    }
    parameters {
        /// Measured acuity at every level, or Luidolt's slight blur below 0.11 cd/m².
        acuity: Acuity = one_of::<Acuity>(),
    }
}

choice! {
    enum Acuity {
        Krawczyk = "krawczyk",
        Thesis = "thesis",
    }
}

/// Keeps the bell from dividing by zero. One this narrow reaches no neighbour.
const LEAST_SIGMA_PIXELS: f32 = 0.1;
/// Bounds the work for one pixel.
const MOST_SIGMA_PIXELS: f32 = 80.0;
/// The bell is lowered to reach zero here, so that the result has no step where the radius does.
const REACH_SIGMAS: f32 = 3.0;
/// That leaves it this share of its standard deviation, so it is widened to make up.
const LOWERED_WIDTH: f32 = 0.958;

impl LabBlur {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, acuity } = self;
        let density = light.projections()?[0].pixels_per_degree(light.size());
        let sharp = plan.per_pixel(shaders::LIGHTNESS, light.size(), 1).reads(reads![light: Here]).twin(lightness);
        let chroma =
            plan.per_pixel(shaders::CHROMA, light.size(), 2).reads(reads![light: Here, sharp: Here]).twin(chroma);
        let across = blur(plan, sharp, acuity, UVec2::X, density.x);
        let lightness = blur(plan, across, acuity, UVec2::Y, density.y);
        let blurred = plan
            .per_pixel(shaders::WITH_LIGHTNESS, light.size(), 3)
            // If the chroma were fused into this stage, it is the light that would have to wait.
            .reads(reads![chroma: Anywhere, lightness: Here])
            .twin(with_lightness);
        Ok([light.with(blurred)])
    }
}

fn blur(plan: &mut Plan, lightness: Value, acuity: Acuity, axis: UVec2, pixels_per_degree: f32) -> Value {
    let params =
        Params { acuity, axis, pixels_per_degree, sharp_lightness: sharp_lightness(acuity, pixels_per_degree) };
    plan.per_pixel(shaders::ACUITY_BLUR, lightness.size, 1)
        .reads(reads![lightness: Anywhere])
        .constants(constants![LEAST_SIGMA_PIXELS, MOST_SIGMA_PIXELS, REACH_SIGMAS, LOWERED_WIDTH])
        .constants(acuity_constants())
        .params(params)
        .twin(acuity_blur)
}

/// From this lightness up, the bell reaches no neighbour.
fn sharp_lightness(acuity: Acuity, pixels_per_degree: f32) -> f32 {
    /// The lightnesses that are tried lie this factor apart, from that of the darkest light that acuity is known for.
    const STEP: f32 = 1.02;
    let reach_pixels = |lightness| REACH_SIGMAS * sigma_deg(acuity, lightness) * pixels_per_degree / LOWERED_WIDTH;
    let darkest = lab::compressed(acuity::DARKEST_CD_M2 / lab::WHITE_CD_M2.y);
    let mut tried = std::iter::successors(Some(darkest), |lightness| Some(lightness * STEP))
        .take_while(|&lightness| lightness < 1e3);
    tried.find(|&lightness| reach_pixels(lightness) < 1.0).unwrap_or(f32::MAX)
}

fn acuity_constants() -> Vec<Constant> {
    constants![
        acuity::MIDDLE_CYCLES_PER_DEG,
        acuity::SWING_CYCLES_PER_DEG,
        acuity::SLOPE_PER_DECADE,
        acuity::OFFSET,
        acuity::DARKEST_CD_M2,
        acuity::SIGMAS_PER_CYCLE,
        acuity::THESIS_PIXELS_PER_DEG,
    ]
}

fn lightness([light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.rows(
        #[inline(always)]
        |y, row| {
            for (value, &rgb) in row.iter_mut().zip(light.row_of(y)) {
                *value = lab::compressed(at_least(luminance_of(rgb), 0.0) / lab::WHITE_CD_M2.y);
            }
        },
    );
}

fn chroma([light, sharp]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec2]| {
            for ((chroma, rgb), &lightness) in row.iter_mut().zip(light.row_of::<Vec3>(y)).zip(sharp.row(y)) {
                let ratios = xyz_of(rgb.max(Vec3::ZERO)) / lab::WHITE_CD_M2;
                *chroma = vec2(lab::compressed(ratios.x), lab::compressed(ratios.z)) - lightness;
            }
        },
    );
}

params! {
    struct Params {
        acuity: Acuity,
        /// One step across, or one down.
        axis: UVec2,
        pixels_per_degree: f32,
        sharp_lightness: f32,
    }
}

fn acuity_blur(params: Params, [lightness]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.rows(
        #[inline(always)]
        |y, row| {
            for (x, pixels) in (0..).step_by(LANES).zip(row.chunks_mut(LANES)) {
                let blurred = blurred_lanes(params, lightness, uvec2(x, y).as_ivec2());
                pixels.copy_from_slice(&blurred[..pixels.len()]);
            }
        },
    );
}

#[inline(always)]
fn sigma_deg(acuity: Acuity, lightness: f32) -> f32 {
    match acuity {
        Acuity::Krawczyk => acuity::blur_sigma_deg(lab::WHITE_CD_M2.y * lab::expanded(lightness)),
        Acuity::Thesis => acuity::thesis_blur_sigma_deg(lab::LIGHTNESS_SCALE * lightness),
    }
}

/// The shader's `pixel`, for a run of pixels from `first`. All go as far as the widest bell among them.
#[inline(always)]
fn blurred_lanes(params: Params, lightness: Grid<'_>, first: IVec2) -> Lanes {
    /// Beyond the bell's reach, and within the range of `fast::exp`.
    const LEAST_EXPONENT: f32 = -REACH_SIGMAS * REACH_SIGMAS;

    let centres = lanes_at(lightness, first);
    if !fast::any_lane(|lane| centres[lane] < params.sharp_lightness) {
        return centres;
    }
    let mut sigmas = [0.0; LANES];
    for lane in 0..LANES {
        let sigma = sigma_deg(params.acuity, centres[lane]) * params.pixels_per_degree / LOWERED_WIDTH;
        sigmas[lane] = fast::clamp(sigma, LEAST_SIGMA_PIXELS, MOST_SIGMA_PIXELS);
    }
    let widest = sigmas.into_iter().fold(0.0, at_least);
    let radius = (REACH_SIGMAS * widest) as i32;
    if radius == 0 {
        return centres;
    }

    let lowering = bell(REACH_SIGMAS);
    let mut sums = centres.map(|centre| centre * (1.0 - lowering));
    let mut weights = [1.0 - lowering; LANES];
    for away in 1..=radius {
        let offset = params.axis.as_ivec2() * away;
        let before = lanes_at(lightness, first - offset);
        let after = lanes_at(lightness, first + offset);
        for lane in 0..LANES {
            let exponent = -0.5 * (away * away) as f32 / (sigmas[lane] * sigmas[lane]);
            let weight = at_least(fast::exp(at_least(exponent, LEAST_EXPONENT)) - lowering, 0.0);
            sums[lane] += weight * (before[lane] + after[lane]);
            weights[lane] += weight * 2.0;
        }
    }
    std::array::from_fn(|lane| sums[lane] / weights[lane])
}

/// A run of pixels from `start`, with the edges clamped.
#[inline(always)]
fn lanes_at(lightness: Grid<'_>, start: IVec2) -> Lanes {
    let last = lightness.size.as_ivec2() - 1;
    let row = lightness.row(start.y.clamp(0, last.y) as u32);
    let inside = usize::try_from(start.x).ok().and_then(|x| row.get(x..)?.first_chunk());
    match inside {
        Some(&lanes) => lanes,
        None => std::array::from_fn(|lane| row[(start.x + lane as i32).clamp(0, last.x) as usize]),
    }
}

fn with_lightness([chroma, lightness]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec3]| {
            for ((rgb, chroma), &lightness) in row.iter_mut().zip(chroma.row_of::<Vec2>(y)).zip(lightness.row(y)) {
                let compressed = vec3(chroma.x, 0.0, chroma.y) + lightness;
                *rgb = rgb_of(compressed.map(lab::expanded) * lab::WHITE_CD_M2).max(Vec3::ZERO);
            }
        },
    );
}
