//! `out(x) = L(x) + s·Σ_y K(x - y)·(L(y) - L(x))`, over the pixels y of the picture.
//!
//! That form keeps energy and keeps a uniform field uniform up to its edges. Unscattered light
//! never enters the FFT, where its rounding would streak. A calibrated kernel is kept right in
//! angle, as [`super::chart`] explains. Any other is laid on the image plane.
//!
//! The work is done in layers: the picture at some size, all of it or a window at the gaze.

mod charted;
mod flat;
mod taps;

use super::chart::Chart;
use crate::catalogue::prelude::*;

node! {
    /// Spreads the light of every point by a kernel: the glare, or bloom, near each lamp.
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
        strength: Live = share(1.0),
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
/// The glare fades between these distances from the gaze, in widths of the window. The second is its edge.
const FADE_START: f32 = 0.3;
const FADE_END: f32 = 0.5;

/// How much of the picture a layer convolves.
#[derive(Clone, Copy)]
enum Cover {
    Whole,
    Window { width_deg: f32 },
}

impl Cover {
    fn width_deg(self) -> Option<f32> {
        if let Self::Window { width_deg } = self { Some(width_deg) } else { None }
    }
}

/// All of the light, spread by a kernel.
pub(crate) fn of(plan: &mut Plan, light: Signal, kernel: Signal) -> Lowered<Value> {
    let [spread] =
        Convolution { light, kernel, gaze: None, region: Region::Frame, strength: 1.0.into() }.lower(plan)?;
    Ok(spread.value)
}

impl Convolution {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let layers = match self.region {
            Region::Frame => vec![(light.size(), Cover::Whole)],
            Region::Window => vec![(light.size(), Cover::Window { width_deg: WINDOW_DEG })],
            Region::Foveated => vec![
                (Plan::coarse_size(light.size(), light.projections()?[0]), Cover::Whole),
                (light.size(), Cover::Window { width_deg: FOVEA_DEG }),
            ],
        };
        let mut glared = light.value;
        for (size, cover) in layers {
            glared = self.with_layer(plan, size, cover, glared)?;
        }
        Ok([Signal { optics: self.kernel.optics, ..light.with(glared) }])
    }

    /// The light with the glare of the picture at `size`, fading to `outside` beyond its window.
    fn with_layer(&self, plan: &mut Plan, size: UVec2, cover: Cover, outside: Value) -> Lowered<Value> {
        let Self { light, kernel, strength, .. } = *self;
        let view = light.projections()?;
        let gaze = if cover.width_deg().is_some() { plan.gaze(self.gaze) } else { plan.list(&[Vec4::ZERO]) };
        let (Chart::Stereographic { true_stretch }, Some(falloff)) = (Chart::of(view), kernel.falloff) else {
            return flat::Layer::new(size, view[0], kernel, cover)?.lower(plan, self, outside, gaze);
        };
        let source = plan.reduced(light.value, size);
        let blur = if size == light.size() { 0.0 } else { taps::TENT_VARIANCE };
        let scene = charted::ChartedPicture { source, blur, view, true_stretch, kernel, falloff };
        charted::Layer::new(scene, cover)?.lower(plan, light.value, outside, gaze, strength)
    }
}
