//! Changes of resolution that several nodes share.

use entoptic_shaders as shaders;
use glam::{UVec2, Vec3, uvec2};

use super::Access::{Anywhere, Here};
use super::lower::copy;
use super::{Canvas, Domain, Grid, Plan, Shared, Signal, Value};
use crate::Projection;
use crate::helpers::maths::places;
use crate::tuning::Tuning;

/// The density that is enough for metering, the wide veil and glare far from the gaze.
const COARSE_PIXELS_PER_DEGREE: f32 = 2.5;
/// Keeps a narrow picture from shrinking to a few pixels.
const COARSE_MIN_SIDE: u32 = 128;
/// Bounds the work of one thread; a greater reduction takes several steps.
const MAX_FACTOR: u32 = 16;

/// A thread reduces this many cells, one below the other, so that each row of pixels is fetched once for two of them.
const STRIP_CELLS: u32 = 8;
const STRIP_THREADS: u32 = 64;
/// Or else a workgroup takes so many columns of pixels.
const COLUMN_THREADS: u32 = 128;

/// How a reduction shares out each pixel's light. Either way all of it is kept.
#[derive(Clone, Copy)]
enum Filter {
    /// Between the nearest cells, so that a moving lamp moves smoothly.
    Tent,
    /// By area, which is sharper.
    Box,
}

impl Plan {
    /// The size at which a picture is coarse.
    pub(crate) fn coarse_size(size: UVec2, projection: Projection) -> UVec2 {
        let wanted = (projection.pixels_per_degree(size) / COARSE_PIXELS_PER_DEGREE).round().as_uvec2();
        let factor = wanted.min(size / COARSE_MIN_SIDE).max(UVec2::ONE);
        UVec2::new(size.x.div_ceil(factor.x), size.y.div_ceil(factor.y))
    }

    /// Scene light at a smaller size, computed once for all who ask.
    pub(crate) fn reduced(&mut self, light: Value, size: UVec2) -> Value {
        self.once(Shared::Reduced(light, size), |plan| plan.rescale(light, size, Filter::Tent))
    }

    /// Scene light at any other size.
    pub(crate) fn resized(&mut self, light: Value, size: UVec2) -> Value {
        self.rescale(light, size, Filter::Box)
    }

    fn rescale(&mut self, mut light: Value, size: UVec2, filter: Filter) -> Value {
        while light.size != size {
            let next = size.max((light.size + MAX_FACTOR - 1) / MAX_FACTOR);
            light = match filter {
                Filter::Tent if Tuning::get().reduces_by_column => self.reduced_by_column(light, next),
                Filter::Tent => self.reduced_by_strip(light, next),
                Filter::Box => self.per_pixel(shaders::RESCALE, next, 3).reads(reads![light: Anywhere]).twin(rescale),
            };
        }
        light
    }

    fn reduced_by_strip(&mut self, light: Value, size: UVec2) -> Value {
        self.per_pixel(shaders::REDUCE, size, 3)
            .reads(reads![light: Anywhere])
            .constants(constants![STRIP_CELLS])
            .workgroups(uvec2(size.x.div_ceil(STRIP_THREADS), size.y.div_ceil(STRIP_CELLS)), STRIP_THREADS)
            .twin(reduce)
    }

    fn reduced_by_column(&mut self, light: Value, size: UVec2) -> Value {
        // The tents of a run of cells reach over one cell more, and rounding may add a pixel at each end.
        let run_cells = ((COLUMN_THREADS - 2) * size.x / light.size.x - 1).min(COLUMN_THREADS);
        self.per_pixel(shaders::REDUCE_BY_COLUMN, size, 3)
            .reads(reads![light: Anywhere])
            .workgroups(uvec2(size.x.div_ceil(run_cells), size.y), COLUMN_THREADS)
            .params(ByColumn { run_cells })
            .twin(|_, grids, output| reduce(grids, output))
    }

    /// Brings signals onto the same places. A single value fits anywhere, and a coarse picture is
    /// enlarged to a finer one of the same view. The first item has the places that they share.
    pub(crate) fn aligned<const N: usize>(&mut self, signals: [Signal; N]) -> Result<(Signal, [Signal; N]), String> {
        let rank = |signal: &Signal| (signal.domain != Domain::Single, signal.size().as_u64vec2().element_product());
        let finest = signals.into_iter().max_by_key(rank).ok_or("has nothing to combine")?;
        let mut aligned = signals;
        for signal in aligned.iter_mut().filter(|signal| signal.domain != Domain::Single) {
            let is_picture = matches!(signal.domain, Domain::Picture(_));
            if signal.domain != finest.domain || (signal.size() != finest.size() && !is_picture) {
                return Err(format!("cannot combine {} with {}", finest.describe(), signal.describe()));
            }
            if signal.size() != finest.size() {
                signal.value = self.enlarged(signal.value, finest.size());
            }
        }
        Ok((finest, aligned))
    }

    /// A grid of four channels, kept where a large stage interpolates it fastest.
    pub(crate) fn as_texture(&mut self, original: Value) -> Value {
        self.per_pixel(shaders::COPY, original.size, 4).reads(reads![original: Here]).in_texture().twin(copy)
    }

    /// The greatest magnitude of any channel, in each square of `side` elements.
    pub(crate) fn greatest(&mut self, fine: Value, side: u32) -> Value {
        self.per_pixel(shaders::GREATEST, (fine.size + side - 1) / side, 1)
            .reads(reads![fine: Anywhere])
            .params(Greatest { side, channels: fine.channels })
            .twin(greatest)
    }

    /// The same, in the whole grid.
    pub(crate) fn greatest_of_all(&mut self, fine: Value) -> Value {
        let mut coarse = self.greatest(fine, MAX_FACTOR);
        while !coarse.is_single() {
            coarse = self.greatest(coarse, MAX_FACTOR);
        }
        coarse
    }

    pub(crate) fn enlarged(&mut self, coarse: Value, size: UVec2) -> Value {
        self.per_pixel(shaders::ENLARGE, size, coarse.channels).reads(reads![coarse: Anywhere]).twin(enlarge)
    }
}

params! {
    struct Greatest {
        side: u32,
        channels: u32,
    }
}

fn greatest(Greatest { side, channels }: Greatest, [fine]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let square = places(p * side, ((p + 1) * side).min(fine.size));
        let values = square.flat_map(|at| &fine.element(at)[..channels as usize]);
        values.fold(0.0, |most: f32, value| most.max(value.abs()))
    });
}

fn enlarge([coarse]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    match coarse.channels {
        3 => output.fill_with_enlarged(coarse, |_, rgb: Vec3| rgb),
        _ => output.fill_with_enlarged(coarse, |_, value: f32| value),
    }
}

/// What the pixel that starts at `x` counts for in the cell around `centre`, along one axis.
fn weight(x: f32, centre: f32, pixels_per_cell: f32, cells: f32, filter: Filter) -> f32 {
    match filter {
        Filter::Tent => {
            // Light beyond the outermost centres goes wholly to the edge cells.
            let position = ((x + 0.5) / pixels_per_cell).clamp(0.5, cells - 0.5);
            (1.0 - (position - centre).abs()).max(0.0)
        }
        Filter::Box => {
            let start = x.max((centre - 0.5) * pixels_per_cell);
            let end = (x + 1.0).min((centre + 0.5) * pixels_per_cell);
            (end - start).max(0.0)
        }
    }
}

/// The pixels that count towards a cell, along one axis.
struct Footprint {
    first: u32,
    /// From `first` on. They sum to 1.
    weights: Vec<f32>,
}

impl Footprint {
    fn new(cell: u32, pixels: u32, cells: u32, filter: Filter) -> Self {
        let pixels_per_cell = pixels as f32 / cells as f32;
        let centre = cell as f32 + 0.5;
        let reach_cells = match filter {
            Filter::Tent => 1.0,
            Filter::Box => 0.5,
        };
        let first = ((centre - reach_cells) * pixels_per_cell) as u32;
        let end = ((centre + reach_cells) * pixels_per_cell).ceil() as u32;
        let weight_at = |x: u32| weight(x as f32, centre, pixels_per_cell, cells as f32, filter);
        let mut weights: Vec<f32> = (first..end.min(pixels)).map(weight_at).collect();
        let total: f32 = weights.iter().sum();
        for weight in &mut weights {
            *weight /= total;
        }
        Self { first, weights }
    }
}

params! {
    struct ByColumn {
        /// The cells that one workgroup takes.
        run_cells: u32,
    }
}

fn reduce([light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    filter_into(Filter::Tent, light, output);
}

fn rescale([light]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    filter_into(Filter::Box, light, output);
}

/// Sums down first, whole rows at a time, and then across.
fn filter_into(filter: Filter, light: Grid<'_>, output: &mut Canvas<'_>) {
    let size = output.size;
    let columns: Vec<_> = (0..size.x).map(|x| Footprint::new(x, light.size.x, size.x, filter)).collect();
    output.bands(
        1,
        Vec::new,
        #[inline(always)]
        |line: &mut Vec<f32>, y, row| {
            line.clear();
            line.resize(light.size.x as usize * 3, 0.0);
            let down = Footprint::new(y, light.size.y, size.y, filter);
            for (source_y, weight) in (down.first..).zip(down.weights) {
                for (sum, value) in line.iter_mut().zip(light.row(source_y)) {
                    *sum += weight * value;
                }
            }
            for (cell, across) in row.chunks_exact_mut(3).zip(&columns) {
                let pixels = line[across.first as usize * 3..].chunks_exact(3);
                let mut sum = Vec3::ZERO;
                for (rgb, &weight) in pixels.zip(&across.weights) {
                    sum += Vec3::from_slice(rgb) * weight;
                }
                sum.write_to_slice(cell);
            }
        },
    );
}
