//! What a CPU twin reads from.

use std::ops::{Add, Mul};

use bytemuck::Pod;
use entoptic_science::fast::{self, LANES, Lanes, lanes};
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

    /// A row as elements. A loop over these has no bounds to check, so it can become vector instructions.
    #[inline(always)]
    pub fn row_of<T: Element + Pod>(&self, y: u32) -> &'a [T] {
        bytemuck::cast_slice(self.row(y))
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

    /// [`Grid::smooth`] at many places, in a grid of such elements. Their indices and weights are found side by side.
    #[inline(always)]
    pub fn smooth_lanes<T: Element>(&self, across: Lanes, down: Lanes) -> [T; LANES] {
        debug_assert_eq!(T::CHANNELS, self.channels);
        let [columns, rows] = [Neighbours::new(across, self.size.x), Neighbours::new(down, self.size.y)];
        let mut values = [T::default(); LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            let at =
                |x: u32, y: u32| T::load(&self.floats[(y * self.size.x + x) as usize * T::CHANNELS..][..T::CHANNELS]);
            let t = columns.high_share[lane];
            let row = |y: u32| at(columns.low[lane], y) * (1.0 - t) + at(columns.high[lane], y) * t;
            *value = row(rows.low[lane]) * (1.0 - rows.high_share[lane]) + row(rows.high[lane]) * rows.high_share[lane];
        }
        values
    }

    /// The same for the first channel of any grid.
    #[inline(always)]
    pub fn smooth_scalar_lanes(&self, across: Lanes, down: Lanes) -> Lanes {
        let [columns, rows] = [Neighbours::new(across, self.size.x), Neighbours::new(down, self.size.y)];
        let [upper_left, upper_right] = [self.scalars(columns.low, rows.low), self.scalars(columns.high, rows.low)];
        let [lower_left, lower_right] = [self.scalars(columns.low, rows.high), self.scalars(columns.high, rows.high)];
        let upper = columns.mix(upper_left, upper_right);
        let lower = columns.mix(lower_left, lower_right);
        rows.mix(upper, lower)
    }

    #[inline(always)]
    fn scalars(&self, xs: [u32; LANES], ys: [u32; LANES]) -> Lanes {
        lanes(|lane| self.floats[xs[lane] as usize * self.strides[0] + ys[lane] as usize * self.strides[1]])
    }
}

/// The two elements that each of some positions lies between, along one axis.
pub struct Neighbours {
    pub low: [u32; LANES],
    pub high: [u32; LANES],
    pub high_share: Lanes,
}

impl Neighbours {
    #[inline(always)]
    pub fn new(positions: Lanes, count: u32) -> Self {
        let mut neighbours = Self { low: [0; LANES], high: [0; LANES], high_share: [0.0; LANES] };
        for (lane, position) in positions.into_iter().enumerate() {
            let position = fast::clamp(position - 0.5, 0.0, (count - 1) as f32);
            let low = fast::whole_part(position);
            neighbours.low[lane] = low;
            neighbours.high[lane] = (low + 1).min(count - 1);
            neighbours.high_share[lane] = position - low as i32 as f32;
        }
        neighbours
    }

    #[inline(always)]
    fn mix(&self, low: Lanes, high: Lanes) -> Lanes {
        lanes(|lane| low[lane] * (1.0 - self.high_share[lane]) + high[lane] * self.high_share[lane])
    }
}
