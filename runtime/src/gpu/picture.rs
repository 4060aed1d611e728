//! Binds the host's picture, or uploads one from memory.

use super::resources::{bind, uniform_buffer};
use super::store::float_texture;
use super::{GpuExecutor, guarded, pipelines};
use crate::wgsl::Use;
use crate::{Error, Layer, Source};

const LABEL: &str = "entoptic picture";

/// Each eye's texture and layer, as group 1 of the passes that read the source.
pub(crate) struct PictureBinding {
    eyes: [(wgpu::Texture, u32); 2],
    pub(super) bindings: wgpu::BindGroup,
}

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let stages = wgpu::ShaderStages::COMPUTE | wgpu::ShaderStages::FRAGMENT;
    pipelines::layout(
        device,
        LABEL,
        stages,
        [Use::ReadTexture, Use::ReadTexture, Use::Uniform].map(pipelines::binding_type),
    )
}

impl PictureBinding {
    pub fn new(executor: &GpuExecutor, eyes: [Layer<'_>; 2]) -> Result<Self, Error> {
        let device = &executor.device;
        guarded(device, || {
            let descriptor = wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2Array),
                ..Default::default()
            };
            let [left, right] = eyes.map(|eye| eye.texture.create_view(&descriptor));
            let layers = uniform_buffer(device, LABEL, size_of::<[u32; 4]>());
            executor.queue.write_buffer(&layers, 0, bytemuck::cast_slice(&eyes.map(|eye| eye.index)));
            let resources = [
                wgpu::BindingResource::TextureView(&left),
                wgpu::BindingResource::TextureView(&right),
                layers.as_entire_binding(),
            ];
            Self {
                eyes: eyes.map(|eye| (eye.texture.clone(), eye.index)),
                bindings: bind(device, LABEL, &layout(device), resources),
            }
        })
    }

    pub fn binds(&self, eyes: [Layer<'_>; 2]) -> bool {
        self.eyes.iter().zip(eyes).all(|((texture, index), eye)| texture == eye.texture && *index == eye.index)
    }
}

impl Source {
    /// The pixels as a float texture with a layer for each eye, or one layer if both see the same.
    pub fn upload(&self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture, Error> {
        /// Bounds the memory that staging takes.
        const BAND_ROWS: u32 = 256;
        let [width, height] = self.size;
        let most = device.limits().max_texture_dimension_2d;
        if width.max(height) > most {
            return Err(Error::TooLarge(format!("the picture is {width}×{height}, and its textures end at {most}")));
        }
        let layers = if std::sync::Arc::ptr_eq(&self.eyes[0], &self.eyes[self.eyes.len() - 1]) { 1 } else { 2 };
        guarded(device, || {
            let texture = float_texture(device, LABEL, [width, height, layers], wgpu::TextureUsages::COPY_DST);
            for (z, rgb) in (0..layers).zip(&self.eyes) {
                for (y, band) in (0..).step_by(BAND_ROWS as usize).zip(rgb.chunks((3 * width * BAND_ROWS) as usize)) {
                    let rgba: Vec<[f32; 4]> = band.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 1.0]).collect();
                    queue.write_texture(
                        wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x: 0, y, z }, ..texture.as_image_copy() },
                        bytemuck::cast_slice(&rgba),
                        wgpu::TexelCopyBufferLayout {
                            offset: 0,
                            bytes_per_row: Some(16 * width),
                            rows_per_image: None,
                        },
                        wgpu::Extent3d { width, height: rgba.len() as u32 / width, depth_or_array_layers: 1 },
                    );
                    queue.submit([]);
                }
            }
            texture
        })
    }
}
