//! What a CPU twin writes to.
//!
//! Rows are shared out among the cores, and each runs with the widest vector instructions that the processor has. Only
//! code that is inlined there gets them, so a twin's hot closure, and all that it calls, is `#[inline(always)]`.

use bytemuck::Pod;
use glam::{UVec2, Vec2, Vec2Swizzles as _, uvec2};

use super::{Element, Grid};

/// Rust fuses no arithmetic by itself, so the result is the same to the last bit on any processor.
#[inline(always)]
fn vectorised(work: impl FnOnce()) {
    #[cfg(all(feature = "cpu", target_arch = "x86_64"))]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
        return fearless_simd::Simd::vectorize(avx2, work);
    }
    work();
}

/// The two coarse elements that a fine one lies between, along one axis.
struct Between {
    low: u32,
    high: u32,
    high_share: f32,
}

impl Between {
    fn new(place: u32, scale: f32, coarse_count: u32) -> Self {
        let last = coarse_count - 1;
        let position = ((place as f32 + 0.5) * scale - 0.5).clamp(0.0, last as f32);
        let low = position as u32;
        Self { low, high: (low + 1).min(last), high_share: position.fract() }
    }

    #[inline(always)]
    fn mix<T: Element>(&self, low: T, high: T) -> T {
        low * (1.0 - self.high_share) + high * self.high_share
    }
}

/// One eye's copy of a stage's output. It holds the last frame's values if the stage has state.
pub struct Canvas<'a> {
    pub floats: &'a mut [f32],
    pub size: UVec2,
    pub channels: usize,
    pub eye: usize,
}

impl Canvas<'_> {
    /// Hands out bands of `rows` rows, in parallel, each with its first row's number and with
    /// working memory from `scratch`.
    pub fn bands<S>(
        &mut self,
        rows: u32,
        scratch: impl Fn() -> S + Send + Sync,
        work: impl Fn(&mut S, u32, &mut [f32]) + Send + Sync,
    ) {
        let length = self.size.x as usize * self.channels * rows as usize;
        let work = |scratch: &mut S, (band, floats): (usize, &mut [f32])| {
            vectorised(
                #[inline(always)]
                || work(scratch, band as u32 * rows, floats),
            )
        };
        #[cfg(feature = "cpu")]
        {
            use rayon::prelude::*;
            self.floats.par_chunks_mut(length).enumerate().for_each_init(scratch, work);
        }
        #[cfg(not(feature = "cpu"))]
        {
            let mut scratch = scratch();
            self.floats.chunks_mut(length).enumerate().for_each(|band| work(&mut scratch, band));
        }
    }

    /// Hands out each row, in parallel.
    pub fn rows(&mut self, work: impl Fn(u32, &mut [f32]) + Send + Sync) {
        self.bands(
            1,
            || (),
            #[inline(always)]
            |(), y, row| work(y, row),
        );
    }

    /// The same, as elements.
    pub fn rows_of<T: Element + Pod>(&mut self, work: impl Fn(u32, &mut [T]) + Send + Sync) {
        debug_assert_eq!(T::CHANNELS, self.channels);
        self.rows(
            #[inline(always)]
            |y, row| work(y, bytemuck::cast_slice_mut(row)),
        );
    }

    /// Replaces each element by a function of its place and its old value.
    pub fn update<T: Element>(&mut self, pixel: impl Fn(UVec2, T) -> T + Send + Sync) {
        debug_assert_eq!(T::CHANNELS, self.channels);
        self.rows(
            #[inline(always)]
            |y, row| {
                for (x, element) in row.chunks_exact_mut(T::CHANNELS).enumerate() {
                    pixel(uvec2(x as u32, y), T::load(element)).store(element);
                }
            },
        );
    }

    /// Sets each element to a function of its place.
    pub fn fill<T: Element>(&mut self, pixel: impl Fn(UVec2) -> T + Send + Sync) {
        self.update(
            #[inline(always)]
            |p, _| pixel(p),
        );
    }

    /// The same for a single row of dear elements, which are shared out one by one.
    pub fn fill_each<T: Element>(&mut self, element: impl Fn(UVec2) -> T + Send + Sync) {
        debug_assert_eq!(self.size.y, 1);
        let mut column = Canvas { floats: self.floats, size: self.size.yx(), ..*self };
        column.fill(|p| element(p.yx()));
    }

    /// Sets each element to a function of its place and of `coarse`, stretched bilinearly over the canvas.
    pub fn fill_with_enlarged<C: Element, T: Element>(
        &mut self,
        coarse: Grid<'_>,
        pixel: impl Fn(UVec2, C) -> T + Send + Sync,
    ) {
        self.fill_with_expanded(coarse, coarse.size.as_vec2() / self.size.as_vec2(), pixel);
    }

    /// The same, with `scale` coarse elements to each of the canvas's, counted from the top left.
    pub fn fill_with_expanded<C: Element, T: Element>(
        &mut self,
        coarse: Grid<'_>,
        scale: Vec2,
        pixel: impl Fn(UVec2, C) -> T + Send + Sync,
    ) {
        let set_row = |y: u32, expanded: &[C], row: &mut [f32]| {
            for (x, (element, &expanded)) in (0..).zip(row.chunks_exact_mut(T::CHANNELS).zip(expanded)) {
                pixel(uvec2(x, y), expanded).store(element);
            }
        };
        self.rows_with_expanded(coarse, scale, set_row);
    }

    /// Hands out each row as elements, with that of `coarse` stretched bilinearly over the canvas.
    pub fn rows_with_enlarged<C: Element, T: Pod>(
        &mut self,
        coarse: Grid<'_>,
        work: impl Fn(u32, &[C], &mut [T]) + Send + Sync,
    ) {
        let scale = coarse.size.as_vec2() / self.size.as_vec2();
        self.rows_with_expanded(
            coarse,
            scale,
            #[inline(always)]
            |y, enlarged, row| work(y, enlarged, bytemuck::cast_slice_mut(row)),
        );
    }

    /// Hands out each row, with that of `coarse` as [`Canvas::fill_with_expanded`] takes it.
    pub fn rows_with_expanded<C: Element>(
        &mut self,
        coarse: Grid<'_>,
        scale: Vec2,
        work: impl Fn(u32, &[C], &mut [f32]) + Send + Sync,
    ) {
        let columns: Vec<_> = (0..self.size.x).map(|x| Between::new(x, scale.x, coarse.size.x)).collect();
        let scratch = || (vec![C::default(); coarse.size.x as usize], vec![C::default(); columns.len()]);
        self.bands(
            1,
            scratch,
            #[inline(always)]
            |(line, expanded), y, row| {
                // Down first, once for the whole row, and then across.
                let down = Between::new(y, scale.y, coarse.size.y);
                let [above, below] = [down.low, down.high].map(|y| coarse.row(y).chunks_exact(coarse.channels));
                for (blended, (above, below)) in line.iter_mut().zip(above.zip(below)) {
                    *blended = down.mix(C::load(above), C::load(below));
                }
                for (expanded, across) in expanded.iter_mut().zip(&columns) {
                    *expanded = across.mix(line[across.low as usize], line[across.high as usize]);
                }
                work(y, expanded, row);
            },
        );
    }

    /// Sets each channel of each element.
    pub fn fill_channels(&mut self, channel: impl Fn(UVec2, usize) -> f32 + Send + Sync) {
        let channels = self.channels;
        self.rows(|y, row| {
            for (x, element) in row.chunks_exact_mut(channels).enumerate() {
                for (index, float) in element.iter_mut().enumerate() {
                    *float = channel(uvec2(x as u32, y), index);
                }
            }
        });
    }

    /// Sets one element.
    #[inline]
    pub fn store(&mut self, p: UVec2, value: impl Element) {
        let index = p.y as usize * self.size.x as usize + p.x as usize;
        value.store(&mut self.floats[index * self.channels..]);
    }

    /// Sets a single value.
    pub fn set(&mut self, value: impl Element) {
        value.store(self.floats);
    }
}
