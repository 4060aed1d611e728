//! Shows a port's value in the form that suits its type.

use egui::{Color32, ColorImage};
use entoptic_nodes::plan::Domain;
use entoptic_pictures::write::srgb_bytes;
use entoptic_pictures::{MeasureOptions, Picture};
use entoptic_runtime::{Image, PortType};
use entoptic_science::colour::luminance_of;
use entoptic_science::scale::Scale;
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use crate::output::side_by_side;

/// What a pattern's logarithmic scale spans below its peak.
const DECADES: f32 = 7.0;
const OUTLINE: Color32 = Color32::from_rgb(255, 60, 200);

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Overlays {
    pub is_false_colour: bool,
    pub outlines_sources: bool,
    /// Whether a number, a gaze or an observer replaces the output too, as it does when it is saved.
    pub shows_any_port: bool,
}

/// How to read the colours.
#[derive(Clone, Copy)]
pub enum Key {
    AsSeen,
    /// Scene light around its own mean.
    Exposed,
    FalseColour(Scale),
    /// From black at the first value to white at the second.
    Linear(f32, f32),
    Logarithmic(f32, f32),
    /// Magnitude on the left, logarithmic or not up to the peak, and phase on the right.
    Complex {
        is_logarithmic: bool,
        peak: f32,
    },
}

pub fn is_single(port_type: PortType) -> bool {
    matches!(port_type, PortType::Number | PortType::Gaze | PortType::Observer)
}

/// The share of pixels at each luminance, in tenths of a decade from 10⁻⁶ to 10¹⁰ cd/m².
pub struct Histogram(pub Vec<f32>);

impl Histogram {
    pub const BINS_PER_DECADE: f32 = 10.0;
    pub const LOWEST_DECADE: f32 = -6.0;

    pub fn of(light: &Picture) -> Self {
        let mut bins = vec![0.0; 160];
        let share = 3.0 / light.rgb.len() as f32;
        let mut counts = [0u32; 160];
        for luminance in light
            .rgb
            .chunks_exact(3)
            .map(|rgb| luminance_of(Vec3::from_slice(rgb)))
            .filter(|&luminance| luminance > 0.0)
        {
            counts[(((luminance.log10() - Self::LOWEST_DECADE) * Self::BINS_PER_DECADE) as usize).min(159)] += 1;
        }
        bins.iter_mut().zip(counts).for_each(|(bin, count)| *bin = count as f32 * share);
        Self(bins)
    }

    /// The logarithm of the luminance at which a bin starts.
    pub fn decade_of(bin: usize) -> f32 {
        Self::LOWEST_DECADE + bin as f32 / Self::BINS_PER_DECADE
    }

    /// Whole decades that hold all but the darkest and the very brightest pixels.
    pub fn scale(&self) -> Option<Scale> {
        let decade_below = |share: f32| {
            let mut sums = self.0.iter().scan(0.0, |sum, bin| Some(*sum + bin).inspect(|next| *sum = *next));
            Self::decade_of(sums.position(|sum| sum >= share * self.0.iter().sum::<f32>()).unwrap_or(0))
        };
        let bottom = decade_below(0.01).floor();
        Scale::new(10f32.powf(bottom), 10f32.powf((decade_below(0.9995) + 0.1).ceil().max(bottom + 2.0)), true).ok()
    }
}

fn from_linear(size: [u32; 2], rgb: &[f32]) -> ColorImage {
    ColorImage::from_rgb(size.map(|side| side as usize), &srgb_bytes(rgb))
}

fn mapped(size: [u32; 2], floats: &[f32], channels: usize, colour: impl Fn(&[f32]) -> Vec3 + Sync) -> ColorImage {
    let rgb: Vec<[f32; 3]> = floats.par_chunks_exact(channels).map(|element| colour(element).to_array()).collect();
    from_linear(size, rgb.as_flattened())
}

fn as_rgb(element: &[f32]) -> Vec3 {
    if element.len() == 3 { Vec3::from_slice(element) } else { Vec3::splat(element[0]) }
}

/// Even steps of the result look even on the screen.
fn perceptual(share: f32) -> f32 {
    share.clamp(0.0, 1.0).powf(2.2)
}

fn logarithmic(value: f32, peak: f32, decades: f32) -> f32 {
    perceptual(1.0 + (value / peak).max(1e-30).log10() / decades)
}

/// `light` is the view before the eye, and `scale` the range for false colour.
pub fn pixels(image: &Image, light: &Picture, overlays: Overlays, scale: Option<Scale>) -> (ColorImage, Key) {
    let is_view = matches!(image.domain, Domain::Picture(_)) && image.size == light.size;
    let (mut pixels, key) = match scale.filter(|_| overlays.is_false_colour) {
        Some(scale) if is_view || image.port_type == PortType::SceneLight => {
            let (size, floats) = if image.port_type == PortType::SceneLight {
                side_by_side(image)
            } else {
                (light.size, light.rgb[..].into())
            };
            let colours: Vec<Vec3> = (0..=255).map(|step| Scale::colour(step as f32 / 255.0)).collect();
            (
                mapped(size, &floats, 3, |rgb| colours[(255.0 * scale.share(luminance_of(as_rgb(rgb)))) as usize]),
                Key::FalseColour(scale),
            )
        }
        _ => plain_pixels(image),
    };
    if overlays.outlines_sources && is_view {
        outline_sources(&mut pixels, light);
    }
    (pixels, key)
}

fn plain_pixels(image: &Image) -> (ColorImage, Key) {
    let (size, floats) = side_by_side(image);
    let channels = image.channels;
    let is_pattern = matches!(image.domain, Domain::Angles { .. });
    let (least, most) =
        floats.iter().fold((0.0f32, f32::MIN_POSITIVE), |(least, most), &value| (least.min(value), most.max(value)));
    match image.port_type {
        PortType::DisplayColour => (from_linear(size, &floats), Key::AsSeen),
        PortType::SceneLight => {
            let sparse = || {
                floats
                    .chunks_exact(3)
                    .step_by(7)
                    .map(|rgb| luminance_of(as_rgb(rgb)))
                    .filter(|&luminance| luminance > 0.0)
            };
            let white = 4.0 * (sparse().map(f32::ln).sum::<f32>() / sparse().count().max(1) as f32).exp();
            (mapped(size, &floats, 3, |rgb| as_rgb(rgb) / (as_rgb(rgb) + white)), Key::Exposed)
        }
        PortType::ComplexField => complex_pixels(size, &floats, is_pattern),
        _ if is_pattern => {
            let pixels = mapped(size, &floats, channels, |element| {
                let luminance = luminance_of(as_rgb(element)).max(1e-30);
                as_rgb(element) / luminance * logarithmic(luminance, most, DECADES)
            });
            (pixels, Key::Logarithmic(most / 10f32.powf(DECADES), most))
        }
        _ => (
            mapped(size, &floats, channels, |element| Vec3::splat(perceptual((element[0] - least) / (most - least)))),
            Key::Linear(least, most),
        ),
    }
}

fn complex_pixels([width, height]: [u32; 2], floats: &[f32], is_logarithmic: bool) -> (ColorImage, Key) {
    let peak = floats.chunks_exact(2).map(|z| z[0].hypot(z[1])).fold(f32::MIN_POSITIVE, f32::max);
    let brightness = |z: Vec2| {
        if is_logarithmic { logarithmic(z.length(), peak, DECADES / 2.0) } else { perceptual(z.length() / peak) }
    };
    // Phase goes round the colour wheel, and fades where there is nothing to have a phase.
    let hue = |z: Vec2| {
        Vec3::new(0.0, 2.094, 4.189).map(|offset| 0.5 + 0.5 * (z.to_angle() - offset).cos()).powf(2.2)
            * brightness(z).powf(0.3)
    };
    let row = |row: &[f32]| {
        let elements = || row.chunks_exact(2).map(Vec2::from_slice);
        elements()
            .map(|z| Vec3::splat(brightness(z)))
            .chain(elements().map(hue))
            .flat_map(|rgb| rgb.to_array())
            .collect::<Vec<_>>()
    };
    let rows: Vec<Vec<f32>> = floats.par_chunks(2 * width as usize).map(row).collect();
    (from_linear([2 * width, height], &rows.concat()), Key::Complex { is_logarithmic, peak })
}

/// Draws a line just outside everything that the measures count as a source of glare.
fn outline_sources(pixels: &mut ColorImage, light: &Picture) {
    let [width, height] = light.size.map(|side| side as usize);
    let threshold = MeasureOptions::default().threshold_cd_m2;
    let is_source: Vec<bool> = light.rgb.chunks_exact(3).map(|rgb| luminance_of(as_rgb(rgb)) > threshold).collect();
    for (x, y) in (0..is_source.len()).filter(|&index| is_source[index]).map(|index| (index % width, index / width)) {
        let around = (y.saturating_sub(1)..height.min(y + 2))
            .flat_map(|y| (x.saturating_sub(1)..width.min(x + 2)).map(move |x| (x, y)));
        around.filter(|(x, y)| !is_source[y * width + x]).for_each(|place| pixels[place] = OUTLINE);
    }
}

/// For a thumbnail. A complex field gives its phase in the pupil and its magnitude beyond.
pub fn small_pixels(image: &Image, width: usize) -> ColorImage {
    let mut small = image.clone();
    let step = (image.size[0] as usize).div_ceil(width);
    let rows = image
        .eye(0)
        .chunks(image.size[0] as usize * image.channels)
        .skip(image.size[1] as usize / 2 % step)
        .step_by(step);
    let rows: Vec<Vec<f32>> = rows
        .map(|row| {
            row.chunks(image.channels)
                .skip(image.size[0] as usize / 2 % step)
                .step_by(step)
                .flatten()
                .copied()
                .collect()
        })
        .collect();
    small.size = [(rows[0].len() / image.channels) as u32, rows.len() as u32];
    small.floats = rows.concat();
    let (pixels, key) = plain_pixels(&small);
    let size = small.size.map(|side| side as usize);
    pixels.region_by_pixels(
        [if matches!(key, Key::Complex { is_logarithmic: false, .. }) { size[0] } else { 0 }, 0],
        size,
    )
}

/// A kernel's mean luminance per steradian on each ring, against the ring's angle in degrees.
pub fn radial_profile(image: &Image) -> Vec<[f64; 2]> {
    let (Domain::Angles { degrees_per_element }, PortType::Kernel) = (image.domain, image.port_type) else {
        return Vec::new();
    };
    let size = glam::UVec2::from(image.size);
    let step_deg = f64::from(degrees_per_element);
    let mut rings = vec![(0.0, 0.0); (size.min_element() / 2) as usize];
    for (index, rgb) in (0..).zip(image.eye(0).chunks_exact(3)) {
        let radius = glam::uvec2(index % size.x, index / size.x).as_vec2().distance((size / 2).as_vec2());
        if let Some((sum, count)) = rings.get_mut(radius.round() as usize) {
            *sum = *sum + f64::from(luminance_of(as_rgb(rgb)));
            *count = *count + 1.0;
        }
    }
    let point = |(ring, (sum, count)): (usize, (f64, f64))| {
        [ring as f64 * step_deg, sum / count / step_deg.to_radians().powi(2)]
    };
    rings.into_iter().enumerate().skip(1).map(point).filter(|[_, level]| *level > 0.0).collect()
}
