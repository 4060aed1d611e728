//! The transform of the twins.

use glam::Vec2;

/// Lines of one length, one after the other, and what it takes to transform them.
pub(super) struct CpuLines {
    pub samples: Vec<Vec2>,
    length: usize,
    engine: Engine,
}

impl CpuLines {
    pub fn new(length: u32, count: u32) -> Self {
        Self {
            samples: vec![Vec2::ZERO; length as usize * count as usize],
            length: length as usize,
            engine: Engine::new(length),
        }
    }

    /// Writes the lines from `first_line` on into `row` as its `channels`. It starts at the place `shift`, and goes round.
    #[inline]
    pub fn interleave(&self, first_line: usize, channels: usize, shift: usize, row: &mut [Vec2]) {
        let lines = self.samples.chunks_exact(self.length).skip(first_line).take(channels);
        for (channel, line) in lines.enumerate() {
            let (before, after) = line.split_at(shift);
            let (start, rest) = row.split_at_mut(row.len().min(after.len() * channels));
            for (values, elements) in [(after, start), (before, rest)] {
                for (&value, element) in values.iter().zip(elements.chunks_exact_mut(channels)) {
                    element[channel] = value;
                }
            }
        }
    }

    /// Replaces each line by its forward transform.
    pub fn transform(&mut self) {
        self.engine.transform(&mut self.samples);
    }
}

#[cfg(feature = "cpu")]
struct Engine {
    fft: std::sync::Arc<dyn rustfft::Fft<f32>>,
    scratch: Vec<num_complex::Complex32>,
}

#[cfg(feature = "cpu")]
impl Engine {
    fn new(length: u32) -> Self {
        use std::cell::RefCell;

        use rustfft::FftPlanner;

        // A planner remembers its plans.
        thread_local!(static PLANNER: RefCell<FftPlanner<f32>> = RefCell::new(FftPlanner::new()));
        let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(length as usize));
        let scratch = vec![Default::default(); fft.get_inplace_scratch_len()];
        Self { fft, scratch }
    }

    fn transform(&mut self, samples: &mut [Vec2]) {
        self.fft.process_with_scratch(bytemuck::cast_slice_mut(samples), &mut self.scratch);
    }
}

/// Without the `cpu` feature nothing runs a twin, so there is nothing to do.
#[cfg(not(feature = "cpu"))]
struct Engine;

#[cfg(not(feature = "cpu"))]
impl Engine {
    fn new(_length: u32) -> Self {
        Self
    }

    fn transform(&mut self, _samples: &mut [Vec2]) {}
}
