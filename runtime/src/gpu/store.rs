//! A slot's memory on the device.

use wgpu::{BufferUsages, TextureUsages};

use super::resources::buffer;
use crate::schedule::Slot;

#[derive(Clone, PartialEq)]
pub(super) enum Store {
    Buffer(wgpu::Buffer),
    Texture(wgpu::TextureView),
}

impl Store {
    pub fn new(device: &wgpu::Device, slot: &Slot) -> Self {
        let layers =
            wgpu::TextureViewDescriptor { dimension: Some(wgpu::TextureViewDimension::D2Array), ..Default::default() };
        let label = slot.name.to_string();
        match slot.texture {
            Some(size) => {
                let format = wgpu::TextureFormat::Rgba32Float;
                Self::Texture(
                    float_texture(device, &label, size, format, TextureUsages::STORAGE_BINDING).create_view(&layers),
                )
            }
            None => Self::Buffer(buffer(
                device,
                &label,
                slot.bytes,
                BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
            )),
        }
    }

    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::Texture(view) => wgpu::BindingResource::TextureView(view),
        }
    }
}

/// One that shaders read, and that is filled through `usage`.
pub(super) fn float_texture(
    device: &wgpu::Device,
    label: &str,
    [width, height, layers]: [u32; 3],
    format: wgpu::TextureFormat,
    usage: TextureUsages,
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    })
}
