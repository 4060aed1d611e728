//! The picture, and the view into it if it is a panorama.

use glam::Quat;

use crate::Projection;
use crate::catalogue::prelude::*;
use crate::plan::Scene;

node! {
    /// The picture that is looked at.
    Input("input", "Picture", Basics)
    inputs {}
    outputs {
        /// The light in the view.
        light: SceneLight,
        /// All the light in the picture: in a panorama, what lies outside the view too.
        surround: SceneLight,
        /// Where the observer looks.
        gaze: Gaze,
    }
    parameters {}
}

/// The gap between samples in the panorama's pixels. Wider gaps let a small lamp flicker.
const SAMPLE_GAP: f32 = 0.35;
const MAX_SAMPLES_ACROSS: f32 = 12.0;

impl Input {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 3]> {
        let Scene { source, view, .. } = plan.scene;
        let whole = plan.source();
        let light = if plan.scene.looks_around() { look(plan, whole) } else { plan.resized(whole, view.size) };
        let light = Signal::new(light, SceneLight, Domain::Picture(view.projections));
        let surround = Signal::new(whole, SceneLight, Domain::Picture(source.projections));
        let gaze = Signal::new(plan.feed(Feed::Gaze), Gaze, Domain::Single);
        Ok([light, if plan.scene.looks_around() { surround } else { light }, gaze])
    }
}

fn look(plan: &mut Plan, whole: Value) -> Value {
    let Scene { source, view, .. } = plan.scene;
    // A far denser panorama is reduced first, so that a bounded number of samples finds every pixel.
    let density_ratio =
        source.projections[0].pixels_per_degree(source.size) / view.projections[0].pixels_per_degree(view.size);
    let factor = ((density_ratio.max_element() / 2.0) as u32).max(1);
    let panorama = plan.resized(whole, (source.size + factor - 1) / factor);
    let samples_per_radian = (panorama.size.as_vec2() / source.projections[0].extent()).max_element() / SAMPLE_GAP;
    let edges = plan.edges(view.projections);
    let panorama_edges = plan.edges(source.projections);
    let orientation = plan.feed(Feed::Orientation);
    plan.per_pixel(shaders::LOOK, view.size, 3)
        .reads(reads![panorama: Anywhere, edges: Here, panorama_edges: Here, orientation: Here])
        .uniforms(uniforms![samples_per_radian])
        .constant("KIND", view.projections[0].kind() as i32)
        .twin(move |[panorama, _, _, orientation], output| {
            let size = output.size.as_vec2();
            let turn = Quat::from_vec4(orientation.only());
            let projection = view.projections[output.eye];
            let around = source.projections[output.eye];
            output.fill(|p| {
                let at = |offset: Vec2| turn * projection.direction((p.as_vec2() + offset) / size);
                let centre = at(Vec2::splat(0.5));
                let across = at(vec2(1.5, 0.5)) - centre;
                let down = at(vec2(0.5, 1.5)) - centre;
                // Towards a pole the panorama's pixels get narrower.
                let wanted = vec2(across.length(), down.length()) * samples_per_radian / centre.xz().length().max(0.05);
                let samples = wanted.ceil().clamp(Vec2::ONE, Vec2::splat(MAX_SAMPLES_ACROSS));
                let sample = |index: UVec2| {
                    let offset = (index.as_vec2() + 0.5) / samples - 0.5;
                    sample_around(panorama, around, centre + across * offset.x + down * offset.y)
                };
                places(UVec2::ZERO, samples.as_uvec2()).map(sample).sum::<Vec3>() / samples.element_product()
            });
        })
}

/// Bilinear, across the seam and over the poles.
#[inline]
fn sample_around(panorama: Grid<'_>, projection: Projection, direction: Vec3) -> Vec3 {
    let size = panorama.size.as_ivec2();
    let position = projection.locate(direction) * size.as_vec2() - 0.5;
    let low = position.floor().as_ivec2();
    let t = position - position.floor();
    let row = |y: i32| {
        // Half a pixel past a pole lies its own row again, half a turn on. Further out is nothing.
        if y < -1 || y > size.y {
            return Vec3::ZERO;
        }
        let x = low.x + size.x + if y == -1 || y == size.y { size.x / 2 } else { 0 };
        let at = |x: i32| panorama.rgb(uvec2((x % size.x) as u32, y.clamp(0, size.y - 1) as u32));
        at(x).lerp(at(x + 1), t.x)
    };
    row(low.y).lerp(row(low.y + 1), t.y)
}
