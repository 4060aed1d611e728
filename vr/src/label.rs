//! The words that say what is shown. They float below the middle of the view, and turn with the head.

use entoptic_report::draw;
use glam::{UVec2, Vec2, Vec3, Vec4, Vec4Swizzles as _, uvec2, vec2, vec3};
use image::RgbaImage;
use image::buffer::ConvertBuffer as _;

use crate::painter::Painter;
use crate::xr::Sight;

const PIXELS: UVec2 = uvec2(768, 112);
/// Near enough to lie before most of a scene, and 35° wide.
const CENTRE_MM: Vec3 = vec3(0.0, -300.0, 1000.0);
const WIDTH_MM: f32 = 640.0;
const CORNERS: [Vec2; 4] = [vec2(-0.5, 0.5), vec2(0.5, 0.5), vec2(-0.5, -0.5), vec2(0.5, -0.5)];

#[derive(Clone)]
pub struct Label {
    pub lines: [String; 2],
    /// A camera's view must never pass for the eye's, so its label does not go away.
    pub stays: bool,
    pixels: RgbaImage,
}

impl Label {
    /// Looking for a font can take long, so the frames' thread makes none after its start.
    pub fn new(lines: [String; 2], stays: bool) -> Self {
        Self { pixels: draw::placard(&lines, PIXELS).convert(), lines, stays }
    }
}

pub struct LabelPainter {
    queue: wgpu::Queue,
    texture: wgpu::Texture,
    painter: Painter<[Vec4; 4]>,
}

impl LabelPainter {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, format: wgpu::TextureFormat) -> Self {
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: Some("label"),
            size: wgpu::Extent3d { width: PIXELS.x, height: PIXELS.y, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8UnormSrgb,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let view = texture.create_view(&Default::default());
        let linear = wgpu::FilterMode::Linear;
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        let resources = [wgpu::BindingResource::TextureView(&view), wgpu::BindingResource::Sampler(&sampler)];
        let painter = Painter::new(device, queue, format, wgpu::include_wgsl!("label.wgsl"), &resources);
        Self { queue: queue.clone(), texture, painter }
    }

    pub fn write(&self, label: &Label) {
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * PIXELS.x), ..Default::default() };
        self.queue.write_texture(self.texture.as_image_copy(), &label.pixels, layout, self.texture.size());
    }

    /// Over both layers of `image`.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, sight: &Sight, image: &wgpu::Texture) {
        let size_mm = WIDTH_MM * PIXELS.as_vec2() / PIXELS.x as f32;
        let projected = |eye: usize, corner: Vec2| {
            let point = sight.in_view(eye, CENTRE_MM + (corner * size_mm).extend(0.0));
            let edges = sight.projections[eye].edges();
            let share = (point.truncate() / point.z - edges.xw()) / (edges.zy() - edges.xw());
            (2.0 * share - 1.0).extend(0.0).extend(1.0) * point.z
        };
        let eyes = [0, 1].map(|eye| CORNERS.map(|corner| projected(eye, corner)));
        self.painter.record(encoder, eyes, CORNERS.len() as u32, image);
    }
}
