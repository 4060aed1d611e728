//! What is shown instead of the scene: an even grey, perhaps with a target to look at.

use glam::{Vec3, Vec4};

use crate::painter::Painter;
use crate::xr::Sight;

/// The vertices of each eye's triangle.
const CORNERS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub struct Card {
    pub grey: f32,
    /// From between the eyes, and turning with the head.
    pub target_mm: Option<Vec3>,
}

impl Card {
    pub const BLACK: Self = Self { grey: 0.0, target_mm: None };

    /// As `card.wgsl` takes it.
    fn for_eye(self, sight: &Sight, eye: usize) -> [Vec4; 2] {
        let towards = self.target_mm.map_or(Vec3::ZERO, |target_mm| sight.in_view(eye, target_mm).normalize());
        [sight.projections[eye].edges(), towards.extend(self.grey)]
    }
}

pub struct CardPainter(Painter<[Vec4; 2]>);

impl CardPainter {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, format: wgpu::TextureFormat) -> Self {
        Self(Painter::new(device, queue, format, wgpu::include_wgsl!("card.wgsl"), &[]))
    }

    /// Into both layers of `image`.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, card: Card, sight: &Sight, image: &wgpu::Texture) {
        log::trace!("{card:?}");
        self.0.record(encoder, [0, 1].map(|eye| card.for_eye(sight, eye)), CORNERS, image);
    }
}

#[cfg(test)]
mod tests {
    use entoptic_frontend::device::Backend;
    use entoptic_runtime::Projection;
    use entoptic_study::evaluate::Gpu;
    use glam::{Quat, UVec2, uvec2, vec3};

    use super::*;

    const SIZE: UVec2 = uvec2(700, 600);

    fn painted(card: Card, sight: &Sight) -> image::RgbImage {
        let Gpu { device, queue, .. } = &Backend::Gpu.open().unwrap().unwrap();
        let image = crate::screenshot::test_image(device, SIZE.into());
        let mut encoder = device.create_command_encoder(&Default::default());
        CardPainter::new(device, queue, image.format()).record(&mut encoder, card, sight, &image);
        queue.submit([encoder.finish()]);
        image::load_from_memory(&crate::screenshot::png(device, queue, &image).unwrap()).unwrap().into_rgb8()
    }

    #[test]
    fn each_eye_sees_the_target_where_it_is_though_the_displays_are_canted() {
        let cants = [-10f32, 10.0].map(|degrees| Quat::from_rotation_y(degrees.to_radians()));
        let head = Quat::from_rotation_y(1.0) * Quat::from_rotation_x(0.3);
        let sight = Sight {
            display_s: 0.0,
            projections: [(-0.9, 0.6), (-0.6, 0.9)]
                .map(|(left, right)| Projection::asymmetric(left, right, 0.5, -0.7).unwrap()),
            orientations: cants.map(|cant| head * cant),
            gaze: None,
            position_m: Vec3::ZERO,
            eye_distance_mm: 64.0,
        };
        let picture = painted(Card { grey: 0.18, target_mm: Some(vec3(200.0, 300.0, 1000.0)) }, &sight);
        assert_eq!(picture[(0, 0)].0, [118; 3]);
        for (eye, from_eye_mm) in [(0, vec3(232.0, 300.0, 1000.0)), (1, vec3(168.0, 300.0, 1000.0))] {
            let white =
                picture.enumerate_pixels().filter(|(x, _, pixel)| (x / SIZE.x) as usize == eye && pixel[1] > 200);
            let points = white.map(|(x, y, _)| (uvec2(x % SIZE.x, y).as_vec2() + 0.5) / SIZE.as_vec2());
            let middle: Vec3 = points.map(|point| sight.projections[eye].direction(point)).sum();
            assert!((cants[eye] * middle).angle_between(from_eye_mm).to_degrees() < 0.1, "{eye}");
        }
    }
}
