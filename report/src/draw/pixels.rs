//! Colours a port's value by a key.

use std::f32::consts::TAU;

use entoptic_pictures::write::srgb_bytes;
use entoptic_runtime::Image;
use entoptic_science::colour::luminance_of;
use entoptic_science::mix;
use entoptic_science::scale::Scale;
use entoptic_study::evaluate::output::side_by_side;
use glam::{Vec2, Vec3};
use image::{Rgb, RgbImage};
use rayon::prelude::*;

use super::key::{DECADES, Key};
use super::{SOURCE_COLOUR, ratio};

/// Near enough to a screen's curve for steps to look even.
const GAMMA: f32 = 2.2;
/// Phase stays visible far into the dark, and fades only where there is nothing to have a phase.
const PHASE_FADE: f32 = 0.3;
/// Keeps a logarithm and a division finite.
const TINY: f32 = 1e-30;

pub(super) fn of_value(image: &Image, key: Key) -> RgbImage {
    let (size, floats) = side_by_side(image);
    let mapped = |colour: &(dyn Fn(Vec3) -> Vec3 + Sync)| {
        let elements = floats.par_chunks_exact(image.channels);
        let rgb: Vec<[f32; 3]> = elements.map(|element| colour(as_rgb(element)).to_array()).collect();
        from_linear(size, rgb.as_flattened())
    };
    match key {
        _ if image.has_srgb_codes() => from_codes(size, &floats),
        Key::AsSeen | Key::Marked { .. } => from_linear(size, &floats),
        Key::Exposed { midtone_cd_m2 } => mapped(&|rgb| rgb / (rgb + midtone_cd_m2)),
        Key::FalseColour(scale) => {
            let colours: Vec<Vec3> = (0..=u8::MAX).map(|step| Scale::colour(f32::from(step) / 255.0)).collect();
            mapped(&|rgb| colours[(255.0 * scale.share(luminance_of(rgb))).round() as usize])
        }
        Key::Ratio { end } => mapped(&|rgb| Scale::diverging_colour(ratio::share(rgb.x, end))),
        Key::Linear { black, white } => mapped(&|rgb| ((rgb - black) / (white - black)).map(perceptual)),
        Key::Logarithmic { black, white } => mapped(&|rgb| {
            let luminance = luminance_of(rgb).max(TINY);
            rgb / luminance * logarithmic(luminance / white, white.log10() - black.log10())
        }),
        Key::Complex { is_logarithmic, peak } => magnitude_and_phase(size, &floats, is_logarithmic, peak),
    }
}

/// The light in grey, with a line in the scale's own colour at each of its labels.
pub(super) fn contours(light: &Image, scale: Scale) -> RgbImage {
    /// The greys at the bottom and the top of the scale. They stay dark enough for every line to show.
    const GREYS: [f32; 2] = [0.1, 0.55];
    let (size, floats) = side_by_side(light);
    let width = size[0] as usize;
    let shares: Vec<f32> =
        floats.par_chunks_exact(3).map(|rgb| scale.share(luminance_of(Vec3::from_slice(rgb)))).collect();
    let levels: Vec<f32> = scale.ticks().into_iter().map(|(share, _)| share.clamp(TINY, 1.0)).collect();
    let colour = |index: usize| {
        let own = shares[index];
        let [first, last] = [index - index % width, index - index % width + width - 1];
        let beside =
            [index.saturating_sub(1).max(first), (index + 1).min(last), index.wrapping_sub(width), index + width];
        let neighbours = || beside.iter().filter_map(|&other| shares.get(other));
        let crossed = levels.iter().find(|&&level| neighbours().any(|&other| (own < level) != (other < level)));
        crossed.map_or(Vec3::splat(perceptual(mix(GREYS[0], GREYS[1], own))), |&level| Scale::colour(level)).to_array()
    };
    from_linear(size, (0..shares.len()).into_par_iter().map(colour).collect::<Vec<_>>().as_flattened())
}

fn from_linear([width, height]: [u32; 2], rgb: &[f32]) -> RgbImage {
    RgbImage::from_raw(width, height, srgb_bytes(rgb)).expect("each element has become a pixel")
}

fn from_codes([width, height]: [u32; 2], codes: &[f32]) -> RgbImage {
    let pixels: Vec<[u8; 3]> = codes.par_iter().map(|&code| Image::srgb_of_code(code)).collect();
    RgbImage::from_raw(width, height, pixels.into_flattened()).expect("each element has become a pixel")
}

fn as_rgb(element: &[f32]) -> Vec3 {
    if element.len() == 3 { Vec3::from_slice(element) } else { Vec3::splat(element[0]) }
}

fn perceptual(share: f32) -> f32 {
    share.clamp(0.0, 1.0).powf(GAMMA)
}

fn logarithmic(share: f32, decades: f32) -> f32 {
    perceptual(1.0 + share.max(TINY).log10() / decades)
}

fn magnitude_and_phase([width, height]: [u32; 2], floats: &[f32], is_logarithmic: bool, peak: f32) -> RgbImage {
    // An amplitude spans half of its intensity's decades.
    let brightness = |z: Vec2| {
        if is_logarithmic { logarithmic(z.length() / peak, DECADES / 2.0) } else { perceptual(z.length() / peak) }
    };
    let hue = |z: Vec2| {
        let wheel = Vec3::new(0.0, 1.0, 2.0).map(|third| 0.5 + 0.5 * (z.to_angle() - third * TAU / 3.0).cos());
        wheel.powf(GAMMA) * brightness(z).powf(PHASE_FADE)
    };
    let row = |row: &[f32]| {
        let elements = || row.chunks_exact(2).map(Vec2::from_slice);
        let magnitudes = elements().map(|z| Vec3::splat(brightness(z)));
        magnitudes.chain(elements().map(hue)).flat_map(|rgb| rgb.to_array()).collect::<Vec<_>>()
    };
    let rows: Vec<Vec<f32>> = floats.par_chunks(2 * width as usize).map(row).collect();
    from_linear([2 * width, height], &rows.concat())
}

/// Draws a line just outside everything that the measures count as a source of glare, for each eye.
pub(super) fn outline_sources(pixels: &mut RgbImage, image: &Image, light: &Image, threshold_cd_m2: f32) {
    let [width, height] = light.size;
    // A coarse grid over the view has too few pixels to hold a line.
    if image.size != light.size {
        return;
    }
    for eye in 0..pixels.width() / width {
        let luminances = light.eye(eye as usize).chunks_exact(3).map(|rgb| luminance_of(Vec3::from_slice(rgb)));
        let sources: Vec<bool> = luminances.map(|luminance| luminance > threshold_cd_m2).collect();
        let is_source = |&(x, y): &(u32, u32)| sources[y as usize * width as usize + x as usize];
        let places = |columns: std::ops::Range<u32>, rows: std::ops::Range<u32>| {
            rows.flat_map(move |y| columns.clone().map(move |x| (x, y)))
        };
        for (x, y) in places(0..width, 0..height).filter(is_source) {
            let around = places(x.saturating_sub(1)..width.min(x + 2), y.saturating_sub(1)..height.min(y + 2));
            for (x, y) in around.filter(|place| !is_source(place)) {
                pixels[(eye * width + x, y)] = Rgb(SOURCE_COLOUR);
            }
        }
    }
}
