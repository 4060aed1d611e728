//! `out(x) = L(x) + s·Σ_y K(x - y)·(L(y) - L(x))`, over the pixels y of the picture.
//!
//! That form keeps energy and keeps a uniform field uniform up to its edges. Unscattered light
//! never enters the FFT, where its rounding would streak. The kernel is laid on the picture at the
//! pixel density of the line of sight.
//!
//! The work is done in layers: the picture at some size, all of it or a window at the gaze.

mod blend;
mod layer;
mod taps;

use self::layer::{Cover, Layer};
use crate::catalogue::prelude::*;

node! {
    /// Spreads the light of every point by a kernel: the glare near each lamp.
    Convolution("convolution", "Convolution", Glare)
    inputs {
        /// The scene.
        light: Signal = [SceneLight],
        /// How a point spreads.
        kernel: Signal = [Kernel],
        /// Where the window lies. Without a wire, the viewer's gaze.
        gaze: Option<Signal> = [Gaze],
    }
    outputs {
        /// The scene with its glare.
        glared: SceneLight,
    }
    parameters {
        /// The whole frame; a 64° window at the gaze that fades out; or a 36° window with coarser glare around it.
        region: Region = one_of::<Region>(),
        /// The share of the kernel's scattering that takes place. A calibrated kernel needs 1.
        strength: f32 = share(1.0),
    }
}

choice! {
    enum Region {
        Frame = "frame",
        Window = "window",
        Foveated = "foveated",
    }
}

/// About what the 1024² window of Luidolt's thesis covers in a headset.
const WINDOW_DEG: f32 = 64.0;
/// A window can be narrower when there is coarse glare around it.
const FOVEA_DEG: f32 = 36.0;

impl Convolution {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let projection = light.projections()?[0];
        let layer = |size: UVec2, cover: Cover| Layer::new(size, projection, self.kernel, cover);
        let layers = match self.region {
            Region::Frame => vec![layer(light.size(), Cover::Whole)?],
            Region::Window => vec![layer(light.size(), Cover::Window { width_deg: WINDOW_DEG })?],
            Region::Foveated => vec![
                layer(Plan::coarse_size(light.size(), projection), Cover::Whole)?,
                layer(light.size(), Cover::Window { width_deg: FOVEA_DEG })?,
            ],
        };
        let mut glared = light.value;
        for layer in layers {
            glared = self.with_layer(plan, layer, glared);
        }
        Ok([light.with(glared)])
    }

    /// The light with a layer's glare, fading to `outside` beyond its window.
    fn with_layer(&self, plan: &mut Plan, layer: Layer, outside: Value) -> Value {
        let light = self.light.value;
        let gaze = if layer.has_window() { plan.gaze(self.gaze) } else { plan.list(&[Vec4::ZERO]) };
        let taps = taps::on_layer(plan, self.kernel.value, layer, layer.is_coarser_than(light));
        let sums = taps::summed(plan, taps);
        let spectrum = layer.convolver.spectrum(plan, taps);
        let source = plan.reduced(light, layer.size());
        let gained = layer.convolver.convolve(plan, source, spectrum, gaze, Some(sums));
        blend::Blend { light, outside, gained, sums, gaze }.lower(plan, layer, self.strength)
    }
}
