//! Fourier transforms: generated WGSL for the GPU, and rustfft for the twins.

mod butterfly;
mod convolve;
mod line;
mod plane;
mod tiling;

use glam::Vec2;

pub use convolve::{Convolver, Reach};
pub use line::{LENGTHS, Line};
pub use plane::along;
pub use tiling::Tiling;

/// A forward transform of one length on the CPU, with its working memory.
struct CpuLine {
    samples: Vec<Vec2>,
    #[cfg(feature = "cpu")]
    engine: (std::sync::Arc<dyn rustfft::Fft<f32>>, Vec<num_complex::Complex32>),
}

impl CpuLine {
    /// Holds `count` lines of `length`, one after the other.
    fn new(length: u32, count: usize) -> Self {
        Self {
            samples: vec![Vec2::ZERO; length as usize * count],
            #[cfg(feature = "cpu")]
            engine: {
                use std::cell::RefCell;
                thread_local!(static PLANNER: RefCell<rustfft::FftPlanner<f32>> = RefCell::new(rustfft::FftPlanner::new()));
                let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(length as usize));
                let scratch = vec![Default::default(); fft.get_inplace_scratch_len()];
                (fft, scratch)
            },
        }
    }

    /// Without the `cpu` feature nothing runs a twin, so there is nothing to do.
    fn transform(&mut self) {
        #[cfg(feature = "cpu")]
        self.engine.0.process_with_scratch(bytemuck::cast_slice_mut(&mut self.samples), &mut self.engine.1);
    }
}

fn conjugate(z: Vec2) -> Vec2 {
    Vec2::new(z.x, -z.y)
}
