//! Adds what a pixel gains to what it keeps, and fades that out beyond the window at the gaze.

use super::layer::Layer;
use crate::catalogue::prelude::*;
use crate::fft::corner_of;

/// The glare fades between these distances from the gaze, in widths of the window. The second is its edge.
const FADE_START: f32 = 0.3;
const FADE_END: f32 = 0.5;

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
}

impl Blend {
    pub fn lower(self, plan: &mut Plan, layer: Layer, strength: f32) -> Value {
        let Self { light, outside, gained, sums, gaze } = self;
        let is_coarse = layer.is_coarser_than(light);
        let gained = if is_coarse { texture_of(plan, gained) } else { gained };
        let params = Params {
            strength,
            layer_size: layer.size(),
            window: layer.window.unwrap_or_default(),
            has_window: layer.has_window(),
            is_coarse,
        };
        plan.per_pixel(shaders::CONVOLUTION_BLEND, light.size, 3)
            .reads(reads![light: Here, outside: Here, gained: Anywhere, sums: Part(1), gaze: Here])
            .constants(constants![FADE_START, FADE_END])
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
        strength: f32,
        layer_size: UVec2,
        /// In the layer's pixels.
        window: Vec2,
        has_window: bool,
        is_coarse: bool,
    }
}

fn convolution_blend(params: Params, [light, outside, gained, sums, gaze]: [Grid<'_>; 5], output: &mut Canvas<'_>) {
    let layer_size = params.layer_size.as_vec2();
    let scale = layer_size / light.size.as_vec2();
    let looking = gaze.only::<Vec2>() * layer_size;
    let corner = corner_of(gained.size, params.layer_size, gaze.only());
    let kept = (1.0 - params.strength * sums.rgb(sums.size - 1)).max(Vec3::ZERO);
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
        let glared = light.rgb(p) * kept + scattered_in * params.strength;
        outside.rgb(p) * (1.0 - inside) + glared * inside
    });
}
