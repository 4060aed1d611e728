//! What the pointer is over, in words.

use egui::Response;
use entoptic_nodes::PortType;
use entoptic_nodes::helpers::pupil_plane::PupilPlane;
use entoptic_nodes::plan::Domain;
use entoptic_pictures::write::srgb_bytes;
use entoptic_report::draw::{Key, ratio};
use entoptic_runtime::Image;
use entoptic_science::bearing_of;
use entoptic_science::colour::luminance_of;
use entoptic_science::text::short_number;
use entoptic_study::evaluate::element_of_copy;
use glam::{UVec2, Vec2, vec2};

use super::layout::{Place, place_at, share_of};
use crate::editor::preview::PreviewFrame;

pub fn under_pointer(response: &Response, places: &[Place], shown: &PreviewFrame) -> Option<String> {
    let pointer = response.hover_pos()?;
    let place = place_at(places, pointer).filter(|place| place.whole.contains(pointer))?;
    let copy = place.copy_at(pointer);
    let point = <[f32; 2]>::from(share_of(place.copy(copy), pointer)).into();
    let copy = copy as usize;
    if matches!(shown.key, Key::Ratio { .. }) {
        return Some(format!("×{}", short_number(ratio::at(&shown.seen, copy, point))));
    }
    let seen = &shown.seen[place.side];
    let scene =
        seen.scene_cd_m2(copy, point).map(|luminance| format!("{} cd/m² in the scene", short_number(luminance)));
    let words = match (scene, &shown.render.annotations.port) {
        (Some(scene), None) => format!("{scene}, shown as {}", value_in_words(&seen.image, copy, point)),
        (Some(scene), Some(_)) if seen.image.port_type != PortType::DisplayColour => {
            format!("{}; {scene}", of_value(&seen.image, copy, point))
        }
        _ => of_value(&seen.image, copy, point),
    };
    Some(match &shown.render.annotations.labels {
        Some(labels) => format!("{}: {words}", labels[place.side]),
        None => words,
    })
}

/// The value at a point, from 0 to 1 from the top left, and that point's coordinates.
pub fn of_value(image: &Image, copy: usize, point: Vec2) -> String {
    format!("{} at {}", value_in_words(image, copy, point), place_in_words(image, copy, point))
}

fn value_in_words(image: &Image, copy: usize, point: Vec2) -> String {
    let srgb = |codes: &[u8]| format!("sRGB {}, {}, {}", codes[0], codes[1], codes[2]);
    match (image.port_type, element_of_copy(image, copy, point)) {
        (PortType::DisplayColour, &[code]) => srgb(&Image::srgb_of_code(code)),
        (PortType::DisplayColour, rgb) => srgb(&srgb_bytes(rgb)),
        (port_type, &[red, green, blue]) => {
            let unit = if port_type == PortType::SceneLight { " cd/m²" } else { "" };
            let luminance = short_number(luminance_of([red, green, blue].into()));
            format!("{luminance}{unit} (RGB {})", [red, green, blue].map(short_number).join(", "))
        }
        (_, &[real, imaginary]) => {
            let sign = if imaginary < 0.0 { '−' } else { '+' };
            let phase_deg = imaginary.atan2(real).to_degrees();
            let [magnitude, real, imaginary] = [real.hypot(imaginary), real, imaginary.abs()].map(short_number);
            format!("{real} {sign} {imaginary}i (magnitude {magnitude}, phase {phase_deg:.0}°)")
        }
        (_, element) => short_number(element[0]),
    }
}

/// As a formula has them.
fn place_in_words(image: &Image, copy: usize, point: Vec2) -> String {
    let size = UVec2::from(image.size);
    let element = (point * size.as_vec2()).as_uvec2().min(size - 1);
    let from_middle = (element.as_vec2() - (size / 2).as_vec2()) * vec2(1.0, -1.0);
    let (place, unit) = match image.domain {
        Domain::Picture(views) => (bearing_of(views[copy % 2].direction(point)).map(f32::to_degrees), "°"),
        Domain::Angles { degrees_per_element } => (from_middle * degrees_per_element, "°"),
        Domain::Pupil | Domain::Single => (from_middle * PupilPlane::of(size).mm_per_element(), " mm"),
    };
    // Adding zero drops the sign of what rounds to nothing.
    let [x, y] = place.to_array().map(|part| (100.0 * part).round() / 100.0 + 0.0);
    format!("x {x:.2}{unit}, y {y:.2}{unit}")
}
