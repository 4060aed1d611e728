//! How values become colours, and the words for it.

use entoptic_nodes::plan::Domain;
use entoptic_runtime::{Image, PortType};
use entoptic_science::colour::luminance_of;
use entoptic_science::scale::Scale;
use entoptic_science::text::short_number;
use entoptic_study::Overlays;
use entoptic_study::evaluate::{Rendering, Request, SideRequest};
use glam::Vec3;

use super::{Histogram, Inspection};

/// What a pattern's logarithmic scale spans below its peak.
pub(super) const DECADES: f32 = 7.0;
/// Of a value that is zero all over. Its black is still a normal float.
const LEAST_WHITE: f32 = 1e-30;
/// Scene light is half way to white at this multiple of its geometric mean.
const MIDTONE_OVER_MEAN: f32 = 4.0;
/// That mean needs only a few of the pixels. A prime stride keeps them out of step with the rows.
const MEAN_STRIDE: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    AsSeen,
    /// As seen, under the marks of the visibility map.
    Marked {
        has_hazards: bool,
    },
    /// Scene light around its own mean.
    Exposed {
        midtone_cd_m2: f32,
    },
    FalseColour(Scale),
    /// The scale runs from 1 over `end` to `end`.
    Ratio {
        end: f32,
    },
    Linear {
        black: f32,
        white: f32,
    },
    Logarithmic {
        black: f32,
        white: f32,
    },
    /// Magnitude on the left, up to the peak, and phase on the right.
    Complex {
        is_logarithmic: bool,
        peak: f32,
    },
}

/// A bar of colours with its labels.
pub struct Legend {
    pub heading: &'static str,
    /// Each with its share of the bar, from the bottom.
    pub ticks: Vec<(f32, String)>,
    /// Gives the bar's colour at a share of its height, in linear RGB.
    pub colour: fn(f32) -> Vec3,
}

impl Key {
    pub(super) fn of(request: &Request, seen: &[Rendering], overlays: Overlays, inspection: Inspection) -> Self {
        if overlays.marks_edges() && request.sides.iter().any(SideRequest::shows_marks) {
            return Self::Marked { has_hazards: request.sides.iter().any(SideRequest::shows_hazards) };
        }
        let scale = overlays.false_colour.then(|| false_colour_scale(seen, overlays.scale.range_cd_m2)).flatten();
        scale.map_or_else(
            || inspection.key_of(&seen.iter().map(|seen| &seen.image).collect::<Vec<_>>()),
            Self::FalseColour,
        )
    }

    /// What of a side it colours.
    pub(super) fn value_of(self, seen: &Rendering) -> &Image {
        light_of(seen).filter(|_| matches!(self, Self::FalseColour(_))).unwrap_or(&seen.image)
    }

    /// The form that suits their type.
    pub(super) fn of_values(images: &[&Image]) -> Self {
        let elements = || images.iter().flat_map(|image| image.floats.chunks_exact(image.channels));
        let is_pattern = matches!(images[0].domain, Domain::Angles { .. });
        match images[0].port_type {
            PortType::DisplayColour => Self::AsSeen,
            PortType::SceneLight => {
                let luminances = elements().step_by(MEAN_STRIDE).map(|rgb| luminance_of(Vec3::from_slice(rgb)));
                let logarithms: Vec<f32> = luminances.filter(|&luminance| luminance > 0.0).map(f32::ln).collect();
                let mean = logarithms.iter().copied().map(f64::from).sum::<f64>() / logarithms.len().max(1) as f64;
                Self::Exposed { midtone_cd_m2: MIDTONE_OVER_MEAN * mean.exp() as f32 }
            }
            PortType::ComplexField => {
                let peak = elements().map(|z| z[0].hypot(z[1])).fold(f32::MIN_POSITIVE, f32::max);
                Self::Complex { is_logarithmic: is_pattern, peak }
            }
            _ if is_pattern => {
                let [_, white] = range_of(images);
                Self::Logarithmic { black: white / 10f32.powf(DECADES), white }
            }
            _ => Self::linear(images),
        }
    }

    pub(super) fn linear(images: &[&Image]) -> Self {
        let [black, white] = range_of(images);
        Self::Linear { black, white }
    }

    /// What is black and what is white, where the user may set that.
    pub fn range(self) -> Option<[f32; 2]> {
        match self {
            Self::Linear { black, white } | Self::Logarithmic { black, white } => Some([black, white]),
            Self::Complex { peak, .. } => Some([0.0, peak]),
            _ => None,
        }
    }

    /// What stands in for the legend of a panorama, which has none in its pixels.
    pub fn range_in_words(self) -> Option<String> {
        let Self::FalseColour(scale) = self else { return None };
        let [bottom, top] = scale.range_cd_m2().map(short_number);
        Some(format!("its false colour runs from {bottom} to {top} cd/m², in equal steps for equal factors"))
    }

    pub fn legend(self) -> Option<Legend> {
        match self {
            Self::FalseColour(scale) => Some(Legend { heading: "cd/m²", ticks: scale.ticks(), colour: Scale::colour }),
            Self::Ratio { end } => {
                let [most, half] = [end, end.sqrt()].map(short_number);
                let labels =
                    [format!("÷{most}"), format!("÷{half}"), "same".to_owned(), format!("×{half}"), format!("×{most}")];
                let ticks = [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().zip(labels).collect();
                Some(Legend { heading: "ratio", ticks, colour: Scale::diverging_colour })
            }
            _ => None,
        }
    }

    /// `None` where there is nothing to say, or where a legend says it.
    pub fn words(&self) -> Option<String> {
        let range = |black: f32, white: f32| format!("black {} to white {}", short_number(black), short_number(white));
        Some(match *self {
            Self::AsSeen | Self::Marked { .. } | Self::FalseColour(_) | Self::Ratio { .. } => return None,
            Self::Exposed { midtone_cd_m2 } => {
                format!("scene light, half way to white at {} cd/m²", short_number(midtone_cd_m2))
            }
            Self::Linear { black: 0.0, white: LEAST_WHITE } => "0 all over".to_owned(),
            Self::Linear { black, white } => range(black, white),
            Self::Logarithmic { black, white } => format!("log scale, {}", range(black, white)),
            Self::Complex { is_logarithmic, peak } => {
                let scale = if is_logarithmic { "log" } else { "linear" };
                format!("{scale} scale up to {}; red is a phase of 0°", short_number(peak))
            }
        })
    }
}

/// It always takes in zero, and is never empty.
fn range_of(images: &[&Image]) -> [f32; 2] {
    let floats = images.iter().flat_map(|image| &image.floats);
    floats.fold([0.0, LEAST_WHITE], |[least, most], &value| [least.min(value), most.max(value)])
}

/// What false colour shows of a side: the port itself if it is light, and else the light in the view.
fn light_of(seen: &Rendering) -> Option<&Image> {
    if seen.image.port_type == PortType::SceneLight { Some(&seen.image) } else { seen.light_under_image() }
}

/// Unless it is fixed, it goes by the light in the view, so it stays the same from port to port.
fn false_colour_scale(seen: &[Rendering], fixed_cd_m2: Option<[f32; 2]>) -> Option<Scale> {
    let decades =
        |seen: &Rendering| light_of(seen).and(seen.light.as_deref()).map(|light| Histogram::of(light).decades());
    let ranges: Vec<[f32; 2]> = seen.iter().map(decades).collect::<Option<_>>()?;
    let [bottom, top] = ranges.into_iter().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let [bottom_cd_m2, top_cd_m2] = fixed_cd_m2.unwrap_or([bottom, top].map(|decade| 10f32.powf(decade)));
    Scale::new(bottom_cd_m2, top_cd_m2, true).ok()
}
