//! A kernel against the angle from its centre.

use entoptic_nodes::plan::Domain;
use entoptic_runtime::{Image, PortType};
use entoptic_science::colour::luminance_of;
use glam::{UVec2, Vec3, uvec2};

#[derive(Clone, Default)]
struct Ring {
    sum: f64,
    elements: u32,
}

/// Each ring's angle in degrees, with its mean luminance per steradian. Empty for anything but a kernel.
pub fn radial_profile(image: &Image) -> Vec<[f64; 2]> {
    let (Domain::Angles { degrees_per_element }, PortType::Kernel) = (image.domain, image.port_type) else {
        return Vec::new();
    };
    let size = UVec2::from(image.size);
    let mut rings = vec![Ring::default(); (size.min_element() / 2) as usize];
    for (index, rgb) in (0..).zip(image.eye(0).chunks_exact(3)) {
        let radius = uvec2(index % size.x, index / size.x).as_vec2().distance((size / 2).as_vec2());
        if let Some(ring) = rings.get_mut(radius.round() as usize) {
            ring.sum += f64::from(luminance_of(Vec3::from_slice(rgb)));
            ring.elements += 1;
        }
    }
    let step_deg = f64::from(degrees_per_element);
    let element_sr = step_deg.to_radians().powi(2);
    let point =
        |(radius, ring): (usize, &Ring)| [radius as f64 * step_deg, ring.sum / f64::from(ring.elements) / element_sr];
    rings.iter().enumerate().skip(1).map(point).filter(|[_, level]| *level > 0.0).collect()
}
