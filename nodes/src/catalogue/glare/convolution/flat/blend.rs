//! Adds what a pixel gains to what it keeps, and fades that out beyond the window at the gaze.

use entoptic_science::fast;

use super::Layer;
use crate::catalogue::glare::convolution::{FADE_END, FADE_START};
use crate::catalogue::prelude::*;
use crate::fft::corner_of;

/// Bounds the weight where a projection's stretch has no bound, so that a pixel never loses more than it has.
const MOST_WEIGHT: f32 = 1.4;
/// Any smaller solid angle for a unit of the image plane gives that weight.
const LEAST_DENSITY: f32 = 1e-3;

/// What is blended.
pub(super) struct Blend {
    pub light: Value,
    /// What shows beyond the window.
    pub outside: Value,
    /// The light that is scattered into each pixel of the layer's region.
    pub gained: Value,
    /// The taps' summed-area table, whose last element is the share that a pixel scatters.
    pub sums: Value,
    pub gaze: Value,
    pub strength: Live,
    /// A calibrated kernel's, which is weighted by the stretch at each pixel as `chart.rs` explains.
    pub falloff: Option<f32>,
}

impl Blend {
    pub fn lower(self, plan: &mut Plan, layer: Layer, view: [Projection; 2]) -> Value {
        let Self { light, outside, gained, sums, gaze, strength, falloff } = self;
        let edges = plan.edges(view);
        let is_coarse = layer.is_coarser_than(light);
        let gained = if is_coarse { texture_of(plan, gained) } else { gained };
        let params = Params {
            strength,
            layer_size: layer.size(),
            window: layer.window.unwrap_or_default(),
            has_window: layer.has_window(),
            is_coarse,
            view,
            is_weighted: falloff.is_some(),
            // The stretch is the density to the power of -1/2.
            density_power: 1.0 - falloff.unwrap_or_default() / 2.0,
        };
        plan.per_pixel(shaders::CONVOLUTION_BLEND, light.size, 3)
            .reads(reads![light: Here, outside: Here, gained: Anywhere, sums: Part(1), gaze: Here, edges: Here])
            .constants(constants![FADE_START, FADE_END, MOST_WEIGHT, LEAST_DENSITY])
            .params(params)
            .twin(convolution_blend)
    }
}

fn texture_of(plan: &mut Plan, colour: Value) -> Value {
    plan.per_pixel(shaders::AS_TEXTURE, colour.size, 4).reads(reads![colour: Here]).in_texture().twin(as_texture)
}

fn as_texture([colour]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.fill(|p| colour.rgb(p).extend(0.0));
}

params! {
    struct Params {
        strength: Live,
        layer_size: UVec2,
        /// In the layer's pixels.
        window: Vec2,
        has_window: bool,
        is_coarse: bool,
        view: [Projection; 2],
        is_weighted: bool,
        density_power: f32,
    }
}

fn convolution_blend(
    params: Params,
    [light, outside, gained, sums, gaze, _edges]: [Grid<'_>; 6],
    output: &mut Canvas<'_>,
) {
    let layer_size = params.layer_size.as_vec2();
    let scale = layer_size / light.size.as_vec2();
    let looking = gaze.only::<Vec2>() * layer_size;
    let corner = corner_of(gained.size, params.layer_size, gaze.only());
    let scattered = sums.rgb(sums.size - 1);
    let view = params.view[output.eye];
    output.fill(|p| {
        let position = (p.as_vec2() + 0.5) * scale;
        let mut inside = 1.0;
        if params.has_window {
            inside -= smoothstep(FADE_START, FADE_END, ((position - looking) / params.window).length());
            if inside == 0.0 {
                return outside.rgb(p);
            }
        }
        let scattered_in: Vec3 =
            if params.is_coarse { gained.smooth(position - corner.as_vec2()) } else { gained.at(p - corner) };
        let mut strength = params.strength.get();
        if params.is_weighted {
            let density = view.solid_angle_density(point_of(p, light.size)).max(LEAST_DENSITY);
            strength *= fast::exp(params.density_power * fast::ln(density)).min(MOST_WEIGHT);
        }
        let glared = light.rgb(p) * (1.0 - strength * scattered).max(Vec3::ZERO) + scattered_in * strength;
        outside.rgb(p) * (1.0 - inside) + glared * inside
    });
}
