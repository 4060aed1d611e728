//! What one side saw in one frame.

use std::sync::Arc;

use entoptic_nodes::plan::Domain;
use entoptic_runtime::{Image, PortType};
use entoptic_science::cie::Spread;
use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec2, Vec3, Vec4};

use super::SideRequest;
use crate::graphs::roles;
use crate::pictures::LoadedPicture;

/// Beside the image, it has what the request asked for.
#[derive(Clone)]
pub struct Rendering {
    pub image: Image,
    /// The side's picture, or the frame of it.
    pub picture: LoadedPicture,
    /// The view before the eye, in cd/m².
    pub light: Option<Arc<Image>>,
    /// The value that is shown beside the image.
    pub beside: Option<Arc<Image>>,
    /// Every number in the graph, with its port's name.
    pub numbers: Vec<(String, f32)>,
    pub adaptation_cd_m2: Option<f32>,
    pub pupil_mm: Option<f32>,
    pub observer: Option<Spread>,
}

impl Rendering {
    /// `extras` are the values of the side's ports after the first.
    pub(super) fn new(side: &SideRequest, picture: &LoadedPicture, image: Image, extras: Vec<Arc<Image>>) -> Self {
        let mut seen = Self {
            image,
            picture: picture.clone(),
            light: None,
            beside: None,
            numbers: Vec::new(),
            adaptation_cd_m2: None,
            pupil_mm: None,
            observer: None,
        };
        for ((place, name), value) in side.ports.iter().enumerate().skip(1).zip(extras) {
            match value.port_type {
                _ if side.beside == Some(place) => seen.beside = Some(value),
                PortType::Number => seen.numbers.push((name.clone(), value.floats[0])),
                PortType::Observer => seen.observer = Some(Vec4::from_slice(&value.floats).into()),
                _ => seen.light = Some(value),
            }
        }
        seen.adaptation_cd_m2 = roles::adaptation(&side.graph).and_then(|id| seen.number(id));
        seen.pupil_mm = roles::pupil(&side.graph).and_then(|id| seen.number(id));
        seen
    }

    pub fn number(&self, port: &str) -> Option<f32> {
        self.numbers.iter().find(|(name, _)| name == port).map(|(_, value)| *value)
    }

    /// The light, if the image shows the same directions, and not a kernel or a whole panorama.
    pub fn light_under_image(&self) -> Option<&Image> {
        self.light
            .as_deref()
            .filter(|light| matches!(light.domain, Domain::Picture(_)) && light.domain == self.image.domain)
    }

    /// The scene's luminance at a point of the image, from 0 to 1 from the top left.
    pub fn scene_cd_m2(&self, eye: usize, point: Vec2) -> Option<f32> {
        Some(luminance_of(Vec3::from_slice(element_at(self.light_under_image()?, eye, point))))
    }
}

/// The floats at a point. After the eyes come their phases, so `copy` counts round them.
pub fn element_of_copy(image: &Image, copy: usize, point: Vec2) -> &[f32] {
    let eyes = image.floats.len() / image.eye(0).len();
    element_at(image, copy % eyes, point)
}

fn element_at(image: &Image, eye: usize, point: Vec2) -> &[f32] {
    let size = UVec2::from(image.size);
    let place = (point * size.as_vec2()).as_uvec2().min(size - 1);
    let index = place.y as usize * size.x as usize + place.x as usize;
    &image.eye(eye)[index * image.channels..][..image.channels]
}
