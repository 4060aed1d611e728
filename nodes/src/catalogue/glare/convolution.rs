//! `out(x) = L(x) + s·Σ_y K(x - y)·(L(y) - L(x))`, over the pixels y of the picture.
//!
//! That form keeps energy and keeps a uniform field uniform up to its edges. Unscattered light
//! never enters the FFT, where its rounding would streak. The kernel is laid on the picture at the
//! pixel density of the line of sight.
//!
//! The work is done in layers: the picture at some size, all of it or a window at the gaze.

use glam::BVec2;

use crate::Projection;
use crate::catalogue::prelude::*;
use crate::fft::{Convolver, Reach, Tiling};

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
        region: Word = Choice(&["frame", "window", "foveated"]),
        /// The share of the kernel's scattering that takes place. A calibrated kernel needs 1.
        strength: f32 = share(1.0),
    }
}

const WINDOW_DEG: f32 = 64.0;
const FOVEA_DEG: f32 = 36.0;

/// A convolution of the picture at one size.
#[derive(Clone, Copy)]
struct Layer {
    convolver: Convolver,
    /// The width of a pixel in the kernel's elements.
    elements_per_pixel: Vec2,
    /// The window's width in pixels, or zero for none.
    window: Vec2,
}

impl Layer {
    /// The layer of `size`, or of the first smaller size whose transforms fit a device.
    fn new(size: UVec2, projection: Projection, kernel: Signal, window_deg: Option<f32>) -> Lowered<Self> {
        let degrees_per_element = kernel.degrees_per_element()?;
        let attempt = |picture: UVec2| {
            let density = projection.pixels_per_degree(picture);
            let elements_per_pixel = (density * degrees_per_element).recip();
            let radius = ((kernel.size() / 2).as_vec2() / elements_per_pixel).ceil().as_uvec2().min(picture - 1);
            let window = density * window_deg.unwrap_or(0.0);
            let region = if window_deg.is_some() { (window.ceil().as_uvec2() + 2).min(picture) } else { picture };
            let reach = Reach { picture, region, radius, wraps: projection.wraps() };
            let tiling = Tiling::new(region, radius, region.cmplt(picture) | BVec2::new(reach.wraps, false))?;
            Some(Self { convolver: Convolver { reach, tiling }, elements_per_pixel, window })
        };
        // Pixels much finer than the kernel's own would add work and no detail.
        let least = ((projection.pixels_per_degree(size).min_element() * degrees_per_element) as u32).max(1);
        (least..least + 64)
            .find_map(|factor| attempt((size + factor - 1) / factor))
            .ok_or("has too large a kernel".into())
    }

    /// The kernel on this layer's pixels. The centre is zero at the picture's own size. In a coarser
    /// layer it stands for light that moves within one pixel, or each lamp would have a hole. There the
    /// taps at r pixels are also lowered by 1 + 1/r², which is what reducing and enlarging add to a
    /// glare's steep flank.
    fn taps(&self, plan: &mut Plan, kernel: Signal, is_coarse: bool) -> Value {
        let radius = self.convolver.reach.radius;
        let width = self.elements_per_pixel;

        plan.per_pixel(shaders::KERNEL_TAPS, 2 * radius + 1, 3)
            .reads(reads![kernel: Anywhere])
            .uniforms(uniforms![width])
            .constant("IS_COARSE", is_coarse)
            .twin(move |[kernel], output| {
                output.fill(|p| match (p.as_vec2() - radius.as_vec2(), is_coarse) {
                    (Vec2::ZERO, false) => Vec3::ZERO,
                    (Vec2::ZERO, true) => 2.0 * tap(kernel, Vec2::X, width),
                    (offset, false) => tap(kernel, offset, width),
                    (offset, true) => tap(kernel, offset, width) / (1.0 + offset.length_squared().recip()),
                });
            })
    }

    /// `light` with this layer's glare, fading to `outside` beyond the window.
    fn apply(self, plan: &mut Plan, node: &Convolution, outside: Value) -> Value {
        let Self { convolver, window, .. } = self;
        let light = node.light.value;
        let reach = convolver.reach;
        let strength = node.strength;
        let is_coarse = reach.picture != light.size;
        let has_window = window != Vec2::ZERO;
        let gaze = if has_window { plan.gaze(node.gaze) } else { plan.list(&[Vec4::ZERO]) };
        let taps = self.taps(plan, node.kernel, is_coarse);
        let sums = summed_area(plan, taps);
        let spectrum = convolver.spectrum(plan, taps);
        let source = plan.reduced(light, reach.picture);
        let gained = convolver.convolve(plan, source, spectrum, gaze, Some(sums));
        let gained = if is_coarse { as_texture(plan, gained) } else { gained };
        let layer_size = reach.picture;
        plan.per_pixel(shaders::CONVOLUTION_BLEND, light.size, 3)
            .reads(reads![light: Here, outside: Here, gained: Anywhere, sums: Part(1), gaze: Here])
            .uniforms(uniforms![strength, layer_size, window])
            .constant("IS_COARSE", is_coarse)
            .constant("HAS_WINDOW", has_window)
            .twin(move |[light, outside, gained, sums, gaze], output| {
                let kept = (1.0 - strength * sums.rgb(sums.size - 1)).max(Vec3::ZERO);
                let corner = reach.corner(gaze.only());
                let looking = gaze.only::<Vec2>() * layer_size.as_vec2();
                let scale = layer_size.as_vec2() / light.size.as_vec2();
                output.fill(|p| {
                    let position = (p.as_vec2() + 0.5) * scale;
                    let inside = if has_window {
                        1.0 - smoothstep(0.3, 0.5, ((position - looking) / window).length())
                    } else {
                        1.0
                    };
                    if inside == 0.0 {
                        return outside.rgb(p);
                    }
                    let gained: Vec3 = if is_coarse {
                        gained.smooth(position - corner.as_vec2())
                    } else {
                        gained.at(p - corner.as_uvec2())
                    };
                    outside.rgb(p) * (1.0 - inside) + (light.rgb(p) * kept + gained * strength) * inside
                });
            })
    }
}

/// The kernel's energy in the pixel at `offset`, leaving out its unscattered centre.
fn tap(kernel: Grid<'_>, offset: Vec2, width: Vec2) -> Vec3 {
    // A pixel narrower than an element takes its share of a box one element wide.
    let centre = kernel.size / 2;
    let span = width.max(Vec2::ONE);
    let low = centre.as_vec2() + 0.5 + offset * width - span / 2.0;
    let high = low + span;
    let term = |at: UVec2| {
        let overlap = (at.as_vec2() + 1.0).min(high) - at.as_vec2().max(low);
        kernel.rgb(at).clamp(Vec3::ZERO, Vec3::ONE) * overlap.element_product()
    };
    let covered = places(low.as_uvec2(), high.ceil().as_uvec2().min(kernel.size));
    covered.filter(|&at| at != centre).map(term).sum::<Vec3>() * (width / span).element_product()
}

fn as_texture(plan: &mut Plan, colour: Value) -> Value {
    (plan.per_pixel(shaders::AS_TEXTURE, colour.size, 4).reads(reads![colour: Here]).in_texture())
        .twin(|[colour], output| output.fill(|p| colour.rgb(p).extend(0.0)))
}

/// At each place, the sum of the taps above it and to its left.
fn summed_area(plan: &mut Plan, taps: Value) -> Value {
    plan.per_pixel(shaders::SUMMED_AREA, taps.size + 1, 3)
        .reads(reads![taps: Anywhere])
        .workgroups(UVec2::ONE, 256)
        .twin(|[taps], output| {
            let mut above = vec![Vec3::ZERO; taps.size.x as usize];
            output.floats.fill(0.0);
            for (y, row) in (0..).zip(output.floats.chunks_exact_mut(3 * output.size.x as usize).skip(1)) {
                let mut sum = Vec3::ZERO;
                for ((x, column), saved) in (0..).zip(&mut above).zip(row.chunks_exact_mut(3).skip(1)) {
                    *column += taps.rgb(uvec2(x, y));
                    sum += *column;
                    sum.write_to_slice(saved);
                }
            }
        })
}

impl Convolution {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let projection = self.light.projections()?[0];
        let mut glared = light.value;
        let layers: &[_] = match self.region {
            "frame" => &[(light.size(), None)],
            "window" => &[(light.size(), Some(WINDOW_DEG))],
            _ => &[(Plan::coarse_size(light.size(), projection), None), (light.size(), Some(FOVEA_DEG))],
        };
        for &(size, window_deg) in layers {
            glared = Layer::new(size, projection, self.kernel, window_deg)?.apply(plan, &self, glared);
        }
        Ok([light.with(glared)])
    }
}
