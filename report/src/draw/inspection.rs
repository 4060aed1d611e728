//! How an inspected value is looked at: one channel of it, on a scale that the user holds.

use std::borrow::Cow;

use entoptic_runtime::{Image, PortType};
use entoptic_science::colour::{luminance_of, srgb_decoded};
use entoptic_science::text::short_number;
use glam::{Vec2, Vec3};

use super::Key;

/// It holds from one port to the next. What does not apply to a value is left aside.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inspection {
    pub channel: Option<Channel>,
    /// The scene light that is shown half way to white.
    pub midtone_cd_m2: Option<f32>,
    /// What is black and what is white, in a field or a kernel.
    pub range: Option<[f32; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Red,
    Green,
    Blue,
    Luminance,
    Real,
    Imaginary,
}

impl Channel {
    pub fn all_of(port_type: PortType) -> &'static [Self] {
        match port_type {
            PortType::SceneLight | PortType::DisplayColour | PortType::Kernel => {
                &[Self::Red, Self::Green, Self::Blue, Self::Luminance]
            }
            PortType::ComplexField => &[Self::Real, Self::Imaginary],
            _ => &[],
        }
    }

    fn of(self, element: &[f32]) -> f32 {
        match self {
            Self::Red | Self::Real => element[0],
            Self::Green | Self::Imaginary => element[1],
            Self::Blue => element[2],
            Self::Luminance => luminance_of(Vec3::from_slice(element)),
        }
    }
}

/// A display colour in linear RGB, however it was read back.
fn unpacked(image: &Image) -> Cow<'_, Image> {
    if !image.has_srgb_codes() {
        return Cow::Borrowed(image);
    }
    let linear: Vec<f32> = (0..=u8::MAX).map(|code| srgb_decoded(f32::from(code) / 255.0)).collect();
    let mut rgb = image.clone();
    rgb.channels = 3;
    rgb.floats =
        image.floats.iter().flat_map(|&code| Image::srgb_of_code(code).map(|code| linear[usize::from(code)])).collect();
    Cow::Owned(rgb)
}

impl Inspection {
    fn channel_in(self, image: &Image) -> Option<Channel> {
        self.channel.filter(|channel| Channel::all_of(image.port_type).contains(channel))
    }

    /// A channel of a colour stays that kind of colour, in grey. A part of a complex field becomes a real one.
    pub(super) fn shown<'a>(self, image: &'a Image) -> Cow<'a, Image> {
        let Some(channel) = self.channel_in(image) else { return Cow::Borrowed(image) };
        let mut shown = unpacked(image).into_owned();
        if shown.port_type == PortType::ComplexField {
            shown.floats = shown.floats.chunks_exact(2).map(|element| channel.of(element)).collect();
            shown.channels = 1;
            shown.port_type = PortType::RealField;
        } else {
            for element in shown.floats.chunks_exact_mut(3) {
                element.fill(channel.of(element));
            }
        }
        Cow::Owned(shown)
    }

    /// The form that suits the values, on the scale that is held. The channels of a colour share one scale.
    pub(super) fn key_of(self, images: &[&Image]) -> Key {
        let own = if images[0].port_type == PortType::ComplexField && self.channel_in(images[0]).is_some() {
            let parts: Vec<_> = images.iter().map(|image| self.shown(image)).collect();
            Key::linear(&parts.iter().map(AsRef::as_ref).collect::<Vec<_>>())
        } else {
            Key::of_values(images)
        };
        match (own, self.midtone_cd_m2, self.range) {
            (Key::Exposed { .. }, Some(midtone_cd_m2), _) => Key::Exposed { midtone_cd_m2 },
            (Key::Logarithmic { .. }, _, Some([black, white])) if black > 0.0 => Key::Logarithmic { black, white },
            (Key::Logarithmic { .. } | Key::Linear { .. }, _, Some([black, white])) => Key::Linear { black, white },
            (Key::Complex { is_logarithmic, .. }, _, Some([_, peak])) if peak > 0.0 => {
                Key::Complex { is_logarithmic, peak }
            }
            _ => own,
        }
    }

    /// The value's size, and the range of what is shown of it: a channel, a luminance or a magnitude.
    pub fn summary_of(self, image: &Image) -> String {
        let image = unpacked(image);
        let channel = self.channel_in(&image);
        let measure = |element: &[f32]| match (channel, element.len()) {
            (Some(channel), _) => channel.of(element),
            (None, 3) => Channel::Luminance.of(element),
            (None, 2) => Vec2::from_slice(element).length(),
            (None, _) => element[0],
        };
        let widen = |[least, most]: [f32; 2], value: f32| [least.min(value), most.max(value)];
        let range = image.floats.chunks_exact(image.channels).map(measure).fold([f32::MAX, f32::MIN], widen);
        let [least, most] = range.map(short_number);
        let [width, height] = image.size;
        let unit = if image.port_type == PortType::SceneLight { " cd/m²" } else { "" };
        format!("{width}×{height}, from {least} to {most}{unit}")
    }
}
