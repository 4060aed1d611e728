//! A blurred backlight behind a sharp panel (Zhong, section 4.2.2). With I = L/peak:
//!
//! ```text
//! B = Gaussian ∗ max over 3σ of √(greatest channel of I)      T = clamp(I/B, 1/contrast, 1)      shown = peak·B·T
//! ```
//!
//! Without the maximum, the blur would leave a small lamp a tenth of its light.

use crate::catalogue::prelude::*;

node! {
    /// What an HDR display with a dimmed backlight really shows: nothing above its peak, and a faint halo around lamps.
    DualModulation("dual_modulation", "Dual modulation", Display)
    inputs {
        /// What it is asked to show.
        light: Signal = [SceneLight],
    }
    outputs {
        /// What it shows.
        shown: SceneLight,
        /// The backlight, from 0 to 1.
        backlight: RealField,
    }
    parameters {
        /// The display's brightest white.
        peak: Live = number(3000.0, "cd/m²", [100.0, 10_000.0], [1.0, 1e6]),
        /// The panel's own white over its black.
        contrast: Live = number(1000.0, "", [100.0, 10_000.0], [1.0, 1e6]),
        /// The standard deviation of the backlight's blur.
        blur: f32 = number(0.3, "°", [0.05, 2.0], [0.0, 10.0]),
    }
}

/// The backlight has this many cells a degree, or else the picture's own pixels.
const CELLS_PER_DEG: f32 = 8.0;
/// Bounds the work for one cell.
const MOST_CELL_PIXELS: f32 = 16.0;
const MOST_SIGMA_CELLS: f32 = 80.0;
/// Keeps the bell from dividing by zero.
const LEAST_SIGMA_CELLS: f32 = 0.1;
const REACH_SIGMAS: f32 = 3.0;

impl DualModulation {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 2]> {
        let Self { light, peak, contrast, blur } = self;
        let density = light.projections()?[0].pixels_per_degree(light.size());
        let cell_pixels = (density.min_element() / CELLS_PER_DEG).floor().clamp(1.0, MOST_CELL_PIXELS);
        let brightest = plan.greatest(light.value, cell_pixels as u32);
        let mut cells = plan
            .per_pixel(shaders::BACKLIGHT_WANTED, brightest.size, 1)
            .reads(reads![brightest: Here])
            .params(Wanted { peak_cd_m2: peak })
            .twin(backlight_wanted);
        for is_maximum in [true, false] {
            for (axis, pixels_per_deg) in [(UVec2::X, density.x), (UVec2::Y, density.y)] {
                let sigma_cells = (blur * pixels_per_deg / cell_pixels).clamp(LEAST_SIGMA_CELLS, MOST_SIGMA_CELLS);
                // The maximum goes one cell further, as far as the enlargement reaches.
                let reach_cells = (REACH_SIGMAS * sigma_cells) as u32 + u32::from(is_maximum);
                cells = plan
                    .per_pixel(shaders::BACKLIGHT_SPREAD, cells.size, 1)
                    .reads(reads![cells: Anywhere])
                    .params(Spread { is_maximum, axis, sigma_cells, reach_cells })
                    .twin(backlight_spread);
            }
        }
        let backlight = plan
            .per_pixel(shaders::BACKLIGHT, light.size(), 1)
            .reads(reads![cells: Anywhere])
            .params(Cells { cell_pixels })
            .twin(backlight);
        let shown = plan
            .per_pixel(shaders::DUAL_MODULATION, light.size(), 3)
            .reads(reads![light: Here, backlight: Here])
            .params(Panel { peak_cd_m2: peak, contrast })
            .twin(dual_modulation);
        Ok([light.with(shown), light.with_type(backlight, RealField)])
    }
}

params! {
    struct Wanted {
        peak_cd_m2: Live,
    }
}

fn backlight_wanted(params: Wanted, [brightest]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| (brightest.scalar(p) / params.peak_cd_m2.get()).min(1.0).sqrt());
}

params! {
    struct Spread {
        is_maximum: bool,
        /// One step across, or one down.
        axis: UVec2,
        sigma_cells: f32,
        reach_cells: u32,
    }
}

fn backlight_spread(params: Spread, [cells]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let mut most = cells.scalar(p);
        let mut sum = most;
        let mut weights = 1.0;
        for away in 1..=params.reach_cells {
            let before = cells.scalar(p.saturating_sub(params.axis * away));
            let after = cells.scalar((p + params.axis * away).min(cells.size - 1));
            let weight = bell(away as f32 / params.sigma_cells);
            most = most.max(before).max(after);
            sum += weight * (before + after);
            weights += 2.0 * weight;
        }
        if params.is_maximum { most } else { sum / weights }
    });
}

params! {
    struct Cells {
        cell_pixels: f32,
    }
}

fn backlight(params: Cells, [cells]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| cells.smooth::<f32>((p.as_vec2() + 0.5) / params.cell_pixels));
}

params! {
    struct Panel {
        peak_cd_m2: Live,
        contrast: Live,
    }
}

fn dual_modulation(params: Panel, [light, backlight]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let white_cd_m2 = Vec3::splat(params.peak_cd_m2.get() * backlight.scalar(p));
        light.rgb(p).max(white_cd_m2 / params.contrast.get()).min(white_cd_m2)
    });
}
