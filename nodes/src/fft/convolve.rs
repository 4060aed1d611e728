//! Convolves an RGB picture in three passes: rows, columns there and back, and rows back.
//!
//! Two real rows travel as one complex row, and the column pass parts them as it loads. Only
//! half the columns of a real picture's spectrum differ, and rows of padding are never
//! transformed. An inverse transform is a forward one between two conjugations.

use entoptic_shaders as shaders;
use glam::{IVec2, UVec2, Vec2, Vec4, Vec4Swizzles as _, uvec2, vec2};

use super::tiling::BAND_ROWS;
use super::{CpuLine, Line, Tiling, conjugate};
use crate::plan::Access::{Anywhere, Here, Part};
use crate::plan::{Canvas, Grid, Plan, Uniform, Value};

/// The twins take this many columns at a time, to use whole cache lines.
const BAND_COLUMNS: usize = 8;
/// Unused elements at the end of each stored line. The next pass reads across the lines, and at a
/// pitch that is a power of two all its reads would compete for the same few cache sets.
pub(super) const PITCH_PADDING: u32 = 8;

/// What a convolution covers.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The picture's size.
    pub picture: UVec2,
    /// The part of it that is convolved, which follows the gaze if it is smaller.
    pub region: UVec2,
    /// The kernel's radius in pixels.
    pub radius: UVec2,
    /// Whether the picture's left and right edges meet.
    pub wraps: bool,
}

impl Reach {
    /// The top left pixel of the region. `corner_of` in `tiles.wgsl` is the twin.
    pub fn corner(&self, gaze: Vec4) -> IVec2 {
        let centred = (gaze.xy() * self.picture.as_vec2() - self.region.as_vec2() / 2.0).floor().as_ivec2();
        centred.clamp(IVec2::ZERO, (self.picture - self.region).as_ivec2())
    }
}

/// Builds the stages of one convolution.
#[derive(Clone, Copy)]
pub struct Convolver {
    pub reach: Reach,
    pub tiling: Tiling,
}

impl Convolver {
    fn uniforms(&self) -> [Uniform; 6] {
        let Reach { region, radius, wraps, .. } = self.reach;
        let Tiling { tiles, stride, margin, .. } = self.tiling;
        let wraps = u32::from(wraps);
        uniforms![region, radius, wraps, tiles, stride, margin]
    }

    /// The spectrum of a kernel whose centre is at `radius`, scaled for the round trip.
    pub fn spectrum(&self, plan: &mut Plan, taps: Value) -> Value {
        let reach = Reach { picture: taps.size, region: taps.size, radius: UVec2::ZERO, wraps: false };
        let tiling = Tiling::whole(taps.size, self.tiling.length);
        let nowhere = plan.list(&[Vec4::ZERO]);
        let rows = Self { reach, tiling }.rows(plan, taps, nowhere);
        let line = Line::new(tiling.length.y);
        let scale = (tiling.length.element_product() as f32).recip();
        let width = tiling.length.x;
        plan.per_pixel(shaders::KERNEL_SPECTRUM, uvec2(line.length, 3 * tiling.columns()), 2)
            .reads(reads![rows: Anywhere])
            .uniforms(uniforms![scale, width])
            .preamble(&line.wgsl())
            .workgroups(uvec2(tiling.columns(), 3), line.threads)
            .twin(move |[rows], output| {
                forward_columns(rows, output, tiling, |columns, _, band| {
                    band.iter_mut().zip(&columns.samples).for_each(|(saved, &z)| *saved = z * scale);
                });
            })
    }

    /// The light that each pixel of the region gains. With `sums`, the kernel's summed-area
    /// table, a pixel also gets back what it would have scattered beyond the picture's edges.
    pub fn convolve(&self, plan: &mut Plan, light: Value, spectrum: Value, gaze: Value, sums: Option<Value>) -> Value {
        let rows = self.rows(plan, light, gaze);
        let columns = self.columns(plan, rows, spectrum);
        let this = *self;
        let Tiling { length, stride, .. } = self.tiling;
        let line = Line::new(length.x);
        let keeps_edges = sums.is_some();
        let sums = sums.unwrap_or_else(|| plan.table(UVec2::ONE, 3, [0.0; 3]));
        let Reach { region, radius, .. } = self.reach;
        let pixels = |size: UVec2| size.as_u64vec2().element_product();
        let edge_pixels = if keeps_edges { pixels(region) - pixels(region.saturating_sub(2 * radius)) } else { 0 };
        plan.per_pixel(shaders::CONVOLUTION_RESULT, region, 3)
            .reads(reads![columns: Anywhere, light: Part(edge_pixels), sums: Anywhere, gaze: Here])
            .uniforms(self.uniforms())
            .preamble(&line.wgsl())
            .constant("KEEPS_EDGES", keeps_edges)
            .workgroups(uvec2(3 * stride.y.div_ceil(2), self.tiling.tiles.element_product()), line.threads)
            .twin(move |[columns, light, sums, gaze], output| {
                this.inverse_rows(columns, output);
                if keeps_edges {
                    this.keep_edges(light, sums, this.reach.corner(gaze.only()), output);
                }
            })
    }

    fn rows(&self, plan: &mut Plan, light: Value, gaze: Value) -> Value {
        let Self { reach, tiling } = *self;
        let pairs = self.tiling.row_pairs();
        let line = Line::new(tiling.length.x);
        let span = tiling.stride + 2 * tiling.margin;
        plan.per_pixel(shaders::CONVOLUTION_ROWS, uvec2(line.length + PITCH_PADDING, pairs * tiling.planes()), 2)
            .reads(reads![light: Part((span * tiling.tiles).as_u64vec2().element_product()), gaze: Here])
            .uniforms(self.uniforms())
            .preamble(&line.wgsl())
            .workgroups(uvec2(3 * pairs, tiling.tiles.element_product()), line.threads)
            .twin(move |[light, gaze], output| {
                let corner = reach.corner(gaze.only());
                let size = light.size.as_ivec2();
                output.bands(
                    1,
                    || CpuLine::new(line.length, 1),
                    |packed, index, row| {
                        let tile = index / pairs / 3;
                        let channel = (index / pairs % 3) as usize;
                        let tile = uvec2(tile % tiling.tiles.x, tile / tiling.tiles.x);
                        let origin = corner + (tile * tiling.stride).as_ivec2() - tiling.margin.as_ivec2();
                        packed.samples.fill(Vec2::ZERO);
                        for part in 0..2 {
                            let y = 2 * (index % pairs) + part;
                            if y < span.y && (0..size.y).contains(&(origin.y + y as i32)) {
                                let pixels = light.row((origin.y + y as i32) as u32);
                                for (x, sample) in (origin.x..).zip(&mut packed.samples[..span.x as usize]) {
                                    let x = if reach.wraps { x.rem_euclid(size.x) } else { x };
                                    if (0..size.x).contains(&x) {
                                        sample[part as usize] = pixels[x as usize * 3 + channel];
                                    }
                                }
                            }
                        }
                        packed.transform();
                        row[..2 * packed.samples.len()].copy_from_slice(bytemuck::cast_slice(&packed.samples));
                    },
                );
            })
    }

    /// Each column of the output holds one frequency's rows, conjugated.
    fn columns(&self, plan: &mut Plan, rows: Value, spectrum: Value) -> Value {
        let tiling = self.tiling;
        let line = Line::new(self.tiling.length.y);
        let height = tiling.stride.y.next_multiple_of(2) + PITCH_PADDING;
        let shift = tiling.margin.y + self.reach.radius.y;
        let pairs = tiling.row_pairs();
        let width = tiling.length.x;
        plan.per_pixel(shaders::CONVOLUTION_COLUMNS, uvec2(height, tiling.columns() * tiling.planes()), 2)
            .reads(reads![rows: Anywhere, spectrum: Anywhere])
            .uniforms(uniforms![pairs, shift, width])
            .preamble(&line.round_trip_wgsl())
            .workgroups(uvec2(tiling.columns(), tiling.planes()), line.threads)
            .twin(move |[rows, spectrum], output| {
                let length = line.length as usize;
                forward_columns(rows, output, tiling, |columns, first, band| {
                    for (index, column) in (first..).zip(columns.samples.chunks_exact_mut(length)) {
                        let gains: &[Vec2] = bytemuck::cast_slice(spectrum.row(index % spectrum.size.y));
                        column.iter_mut().zip(gains).for_each(|(z, gain)| *z = conjugate(gain.rotate(*z)));
                    }
                    columns.transform();
                    for (saved, column) in
                        band.chunks_exact_mut(height as usize).zip(columns.samples.chunks_exact(length))
                    {
                        let shifted = column[shift as usize..].iter().chain(column);
                        saved.iter_mut().zip(shifted).for_each(|(saved, &z)| *saved = z);
                    }
                });
            })
    }

    fn inverse_rows(&self, columns: Grid<'_>, output: &mut Canvas<'_>) {
        let Tiling { length, tiles, stride, margin } = self.tiling;
        let count = self.tiling.columns();
        let width = output.size.x as usize;
        let length_x = length.x as usize;
        let shift = (margin.x + self.reach.radius.x) as usize;
        output.bands(
            BAND_ROWS,
            || CpuLine::new(length.x, BAND_ROWS as usize / 2),
            |packed, top, band| {
                for (tile_x, channel) in (0..tiles.x).flat_map(|x| [(x, 0), (x, 1), (x, 2)]) {
                    let plane = (top / stride.y * tiles.x + tile_x) * 3 + channel;
                    for k in 0..count as usize {
                        let rows: &[Vec2] = bytemuck::cast_slice(columns.row(plane * count + k as u32));
                        let pairs = rows[(top % stride.y) as usize..].chunks_exact(2);
                        for (line, pair) in packed.samples.chunks_exact_mut(length_x).zip(pairs) {
                            line[if k == 0 { 0 } else { length_x - k }] =
                                conjugate(pair[0]) + conjugate(pair[1]).perp();
                            line[k] = pair[0] + pair[1].perp();
                        }
                    }
                    packed.transform();
                    for (y, row) in band.chunks_exact_mut(3 * width).enumerate() {
                        let line = &packed.samples[y / 2 * length_x..][shift..length_x];
                        let pixels = row.chunks_exact_mut(3).skip((tile_x * stride.x) as usize).take(stride.x as usize);
                        pixels.zip(line).for_each(|(pixel, z)| pixel[channel as usize] = z[y % 2].max(0.0));
                    }
                }
            },
        );
    }

    fn keep_edges(&self, light: Grid<'_>, sums: Grid<'_>, corner: IVec2, output: &mut Canvas<'_>) {
        let Reach { radius, wraps, .. } = self.reach;
        let taps = sums.size - 1;
        output.update(|p, gained: glam::Vec3| {
            let at = p + corner.as_uvec2();
            let mut low = (at + radius + 1).saturating_sub(light.size);
            let mut high = (at + radius + 1).min(taps);
            if wraps {
                low.x = 0;
                high.x = taps.x;
            }
            if low == UVec2::ZERO && high == taps {
                return gained;
            }
            let inside =
                sums.rgb(high) - sums.rgb(uvec2(low.x, high.y)) - sums.rgb(uvec2(high.x, low.y)) + sums.rgb(low);
            gained + light.rgb(at) * (sums.rgb(taps) - inside).max(glam::Vec3::ZERO)
        });
    }
}

/// Parts and transforms the columns of `rows`, and hands `finish` a few at a time, with the first
/// one's number and their place in the output.
fn forward_columns(
    rows: Grid<'_>,
    output: &mut Canvas<'_>,
    tiling: Tiling,
    finish: impl Fn(&mut CpuLine, u32, &mut [Vec2]) + Send + Sync,
) {
    let length = tiling.length;
    let count = tiling.columns();
    let pairs = tiling.row_pairs();
    let total = output.size.y;
    let spectra: &[Vec2] = bytemuck::cast_slice(rows.floats);
    output.bands(
        BAND_COLUMNS as u32,
        || CpuLine::new(length.y, BAND_COLUMNS),
        |columns, first, band| {
            let places: [[usize; 2]; BAND_COLUMNS] = std::array::from_fn(|offset| {
                let index = (first + offset as u32).min(total - 1);
                let start = index / count * pairs * rows.size.x;
                let k = index % count;
                [start + k, start + (length.x - k) % length.x].map(|place| place as usize)
            });
            columns.samples.fill(Vec2::ZERO);
            for pair in 0..pairs as usize {
                let row = &spectra[pair * rows.size.x as usize..];
                for (column, [k, mirror]) in columns.samples.chunks_exact_mut(length.y as usize).zip(places) {
                    let z = row[k];
                    let w = row[mirror];
                    column[2 * pair] = vec2(z.x + w.x, z.y - w.y) * 0.5;
                    column[2 * pair + 1] = vec2(z.y + w.y, w.x - z.x) * 0.5;
                }
            }
            columns.transform();
            finish(columns, first, bytemuck::cast_slice_mut(band));
        },
    );
}
