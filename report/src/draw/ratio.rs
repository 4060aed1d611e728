//! The second side's luminance over the first one's, place by place.

use entoptic_nodes::plan::Domain;
use entoptic_runtime::{Image, PortType};
use entoptic_science::colour::luminance_of;
use entoptic_study::evaluate::{Rendering, element_of_copy};
use entoptic_study::pictures::are_alike;
use glam::{UVec2, Vec2, Vec3, uvec2};
use rayon::prelude::*;

/// Black over black is no change.
const DARKEST_CD_M2: f32 = 1e-9;
/// The scale ends at the first of these that takes in nearly all pixels.
const ENDS: [f32; 4] = [4.0, 16.0, 100.0, 1e4];
const NEARLY_ALL: f32 = 0.98;

/// Whether the two sides show light, and in the same directions.
pub fn can_be_taken(seen: &[Rendering]) -> bool {
    let [first, second] = seen else { return false };
    let shows_light = |side: &Rendering| side.image.port_type == PortType::SceneLight;
    let (Domain::Picture([a, _]), Domain::Picture([b, _])) = (first.image.domain, second.image.domain) else {
        return false;
    };
    shows_light(first) && shows_light(second) && are_alike(a, b)
}

/// At a point from 0 to 1, for sides of which it [`can_be_taken`].
pub fn at(seen: &[Rendering], eye: usize, point: Vec2) -> f32 {
    let luminance =
        |side: &Rendering| luminance_of(Vec3::from_slice(element_of_copy(&side.image, eye, point))).max(DARKEST_CD_M2);
    luminance(&seen[1]) / luminance(&seen[0])
}

/// In the first side's pixels, with the ratio in each channel.
pub(super) fn image(seen: &[Rendering]) -> Image {
    let mut image = seen[0].image.clone();
    let size = UVec2::from(image.size);
    let pixels = size.element_product() as usize;
    image.floats.par_chunks_exact_mut(3).enumerate().for_each(|(index, rgb)| {
        let place = (index % pixels) as u32;
        let point = (uvec2(place % size.x, place / size.x).as_vec2() + 0.5) / size.as_vec2();
        rgb.fill(at(seen, index / pixels, point));
    });
    image
}

/// The factor, up or down, at which the scale ends.
pub(super) fn end_for(ratios: &Image) -> f32 {
    let holds = |end: &f32| {
        let within = ratios.floats.iter().filter(|&&ratio| ratio.max(ratio.recip()) <= *end).count();
        within as f32 >= NEARLY_ALL * ratios.floats.len() as f32
    };
    ENDS.into_iter().find(holds).unwrap_or(ENDS[ENDS.len() - 1])
}

/// From 0 at the bottom of that scale to 1 at its top.
pub(super) fn share(ratio: f32, end: f32) -> f32 {
    (0.5 + 0.5 * ratio.log(end)).clamp(0.0, 1.0)
}
