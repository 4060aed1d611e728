//! What a CPU twin reads from and writes to.

use std::ops::{Add, Mul};

use glam::{UVec2, Vec2, Vec3, Vec4, uvec2};

use super::Value;

/// An element of a grid: one to four floats.
pub trait Element: Copy + Add<Output = Self> + Mul<f32, Output = Self> + Default {
    const CHANNELS: usize;
    fn load(floats: &[f32]) -> Self;
    fn store(self, floats: &mut [f32]);
}

impl Element for f32 {
    const CHANNELS: usize = 1;
    #[inline(always)]
    fn load(floats: &[f32]) -> Self {
        floats[0]
    }
    #[inline(always)]
    fn store(self, floats: &mut [f32]) {
        floats[0] = self;
    }
}

macro_rules! vector_elements {
    ($($vector:ty: $channels:literal),*) => {$(
        impl Element for $vector {
            const CHANNELS: usize = $channels;
            #[inline(always)]
            fn load(floats: &[f32]) -> Self {
                Self::from_slice(floats)
            }
            #[inline(always)]
            fn store(self, floats: &mut [f32]) {
                self.write_to_slice(floats);
            }
        }
    )*};
}
vector_elements!(Vec2: 2, Vec3: 3, Vec4: 4);

/// One eye's copy of a value. A single value answers for every place.
#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub floats: &'a [f32],
    pub size: UVec2,
    pub channels: usize,
    all_eyes: &'a [f32],
    /// The floats from one element to the next, across and down. Zero for a single value.
    strides: [usize; 2],
}

impl<'a> Grid<'a> {
    /// `all_eyes` holds one copy, or one for each eye.
    pub fn new(value: Value, all_eyes: &'a [f32], eye: usize) -> Self {
        let channels = value.channels as usize;
        let start = if all_eyes.len() > value.floats() { eye * value.floats() } else { 0 };
        let strides = if value.is_single() { [0, 0] } else { [channels, channels * value.size.x as usize] };
        Self { floats: &all_eyes[start..][..value.floats()], size: value.size, channels, all_eyes, strides }
    }

    /// Each eye's copy.
    pub fn eyes(self) -> impl Iterator<Item = Self> {
        self.all_eyes.chunks_exact(self.floats.len()).map(move |floats| Self { floats, ..self })
    }

    #[inline(always)]
    pub fn element(&self, p: UVec2) -> &'a [f32] {
        &self.floats[p.x as usize * self.strides[0] + p.y as usize * self.strides[1]..]
    }

    #[inline(always)]
    pub fn at<T: Element>(&self, p: UVec2) -> T {
        T::load(self.element(p))
    }

    #[inline(always)]
    pub fn scalar(&self, p: UVec2) -> f32 {
        self.at(p)
    }

    #[inline(always)]
    pub fn rgb(&self, p: UVec2) -> Vec3 {
        self.at(p)
    }

    /// The element of a single value.
    pub fn only<T: Element>(&self) -> T {
        T::load(self.floats)
    }

    #[inline]
    pub fn row(&self, y: u32) -> &'a [f32] {
        &self.floats[y as usize * self.strides[1]..][..self.size.x as usize * self.channels]
    }

    /// Bilinear, with element centres at halves and edges clamped.
    #[inline(always)]
    pub fn smooth<T: Element>(&self, position: Vec2) -> T {
        let last = self.size - 1;
        let position = (position - 0.5).max(Vec2::ZERO).min(last.as_vec2());
        let low = position.as_uvec2();
        let high = (low + 1).min(last);
        let t = position - low.as_vec2();
        let row = |y| self.at::<T>(uvec2(low.x, y)) * (1.0 - t.x) + self.at::<T>(uvec2(high.x, y)) * t.x;
        row(low.y) * (1.0 - t.y) + row(high.y) * t.y
    }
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
        let work = |scratch: &mut S, (band, floats): (usize, &mut [f32])| work(scratch, band as u32 * rows, floats);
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
        self.bands(1, || (), |(), y, row| work(y, row));
    }

    /// Replaces each element by a function of its place and its old value.
    pub fn update<T: Element>(&mut self, pixel: impl Fn(UVec2, T) -> T + Send + Sync) {
        debug_assert_eq!(T::CHANNELS, self.channels);
        self.rows(|y, row| {
            for (x, element) in row.chunks_exact_mut(T::CHANNELS).enumerate() {
                pixel(uvec2(x as u32, y), T::load(element)).store(element);
            }
        });
    }

    /// Sets each element to a function of its place.
    pub fn fill<T: Element>(&mut self, pixel: impl Fn(UVec2) -> T + Send + Sync) {
        self.update(|p, _| pixel(p));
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
        let columns: Vec<_> = (0..self.size.x).map(|x| Between::new(x, scale.x, coarse.size.x)).collect();
        self.bands(1, Vec::new, |line: &mut Vec<C>, y, row| {
            // Down first, once for the whole row, and then across.
            let down = Between::new(y, scale.y, coarse.size.y);
            let blended = |x: u32| down.mix(coarse.at::<C>(uvec2(x, down.low)), coarse.at(uvec2(x, down.high)));
            line.clear();
            line.extend((0..coarse.size.x).map(blended));
            for (x, (element, across)) in row.chunks_exact_mut(T::CHANNELS).zip(&columns).enumerate() {
                let enlarged = across.mix(line[across.low as usize], line[across.high as usize]);
                pixel(uvec2(x as u32, y), enlarged).store(element);
            }
        });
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
