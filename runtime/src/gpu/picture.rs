//! Binds the host's pictures, or uploads them from memory.

use entoptic_nodes::plan::Input;

use super::resources::{bind, uniform_buffer};
use super::store::float_texture;
use super::{GpuExecutor, guarded, pipelines};
use crate::wgsl::Use;
use crate::{DepthMap, Error, Layer, Source};

const LABEL: &str = "entoptic picture";
/// Bounds the memory that staging takes.
const BAND_ROWS: u32 = 256;

/// For each of [`Input::ALL`], the left and the right eye's. The light stands in for an input that is missing.
pub(crate) type Layers<'a> = [[Layer<'a>; 2]; Input::ALL.len()];

/// Group 1 of the passes that read a source.
pub(crate) struct PictureBinding {
    layers: Vec<(wgpu::Texture, u32)>,
    pub(super) bindings: wgpu::BindGroup,
}

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let stages = wgpu::ShaderStages::COMPUTE | wgpu::ShaderStages::FRAGMENT;
    let uses = [Use::Uniform].into_iter().chain([Use::ReadTexture; 2 * Input::ALL.len()]);
    pipelines::layout(device, LABEL, stages, uses.map(pipelines::binding_type))
}

impl PictureBinding {
    pub fn new(executor: &GpuExecutor, layers: Layers<'_>) -> Result<Self, Error> {
        let device = &executor.device;
        guarded(device, || {
            let view_of = |layer: &Layer<'_>| {
                layer.texture.create_view(&wgpu::TextureViewDescriptor {
                    dimension: Some(wgpu::TextureViewDimension::D2Array),
                    usage: Some(wgpu::TextureUsages::TEXTURE_BINDING),
                    aspect: layer.aspect(),
                    ..Default::default()
                })
            };
            let views: Vec<_> = layers.as_flattened().iter().map(view_of).collect();
            let indices = layers.map(|[left, right]| [left.index, right.index, 0, 0]);
            let uniform = uniform_buffer(device, LABEL, size_of_val(&indices));
            executor.queue.write_buffer(&uniform, 0, bytemuck::cast_slice(&indices));
            let resources =
                [uniform.as_entire_binding()].into_iter().chain(views.iter().map(wgpu::BindingResource::TextureView));
            Self {
                layers: layers.as_flattened().iter().map(|layer| (layer.texture.clone(), layer.index)).collect(),
                bindings: bind(device, LABEL, &layout(device), resources),
            }
        })
    }

    pub fn binds(&self, layers: Layers<'_>) -> bool {
        let mut pairs = self.layers.iter().zip(layers.as_flattened());
        pairs.all(|((texture, index), layer)| texture == layer.texture && *index == layer.index)
    }
}

fn new_texture(
    device: &wgpu::Device,
    format: wgpu::TextureFormat,
    size @ [width, height, _]: [u32; 3],
) -> Result<wgpu::Texture, Error> {
    let most = device.limits().max_texture_dimension_2d;
    if width.max(height) > most {
        return Err(Error::TooLarge(format!("the picture is {width}×{height}, and its textures end at {most}")));
    }
    guarded(device, || float_texture(device, LABEL, size, format, wgpu::TextureUsages::COPY_DST))
}

/// Writes whole rows of texels, from the row `y` on.
fn write_rows<Texel: bytemuck::Pod>(queue: &wgpu::Queue, layer: Layer<'_>, y: u32, texels: &[Texel]) {
    let width = layer.texture.width();
    queue.write_texture(
        wgpu::TexelCopyTextureInfo {
            origin: wgpu::Origin3d { x: 0, y, z: layer.index },
            ..layer.texture.as_image_copy()
        },
        bytemuck::cast_slice(texels),
        wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(size_of::<Texel>() as u32 * width),
            rows_per_image: None,
        },
        wgpu::Extent3d { width, height: texels.len() as u32 / width, depth_or_array_layers: 1 },
    );
    queue.submit([]);
}

impl Source {
    /// The pixels as a float texture with a layer for each eye, or one layer if both see the same.
    pub fn upload(&self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture, Error> {
        let texture = new_texture(device, wgpu::TextureFormat::Rgba32Float, self.texture_size())?;
        self.write_into(&texture, device, queue).map(|()| texture)
    }

    /// With its layers.
    fn texture_size(&self) -> [u32; 3] {
        let is_one_picture = std::sync::Arc::ptr_eq(&self.eyes[0], &self.eyes[self.eyes.len() - 1]);
        [self.size[0], self.size[1], if is_one_picture { 1 } else { 2 }]
    }

    /// Replaces the pixels of a texture of that size.
    #[doc(hidden)]
    pub fn write_into(&self, texture: &wgpu::Texture, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
        let [width, _, layers] = self.texture_size();
        guarded(device, || {
            for (z, rgb) in (0..layers).zip(&self.eyes) {
                for (y, band) in (0..).step_by(BAND_ROWS as usize).zip(rgb.chunks((3 * width * BAND_ROWS) as usize)) {
                    let rgba: Vec<[f32; 4]> = band.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 1.0]).collect();
                    write_rows(queue, (texture, z).into(), y, &rgba);
                }
            }
        })
    }
}

impl DepthMap {
    /// As a texture for [`crate::Depth::dioptres`].
    pub fn upload(&self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture, Error> {
        let [width, height] = self.size;
        let texture = new_texture(device, wgpu::TextureFormat::R32Float, [width, height, 1])?;
        self.write_into(&texture, device, queue).map(|()| texture)
    }

    /// Replaces the values of a texture of its size.
    #[doc(hidden)]
    pub fn write_into(&self, texture: &wgpu::Texture, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
        if [texture.width(), texture.height()] != self.size {
            return Err(Error::Input("the depth has changed its size".to_owned()));
        }
        let bands = (0..).step_by(BAND_ROWS as usize).zip(self.dioptres.chunks((self.size[0] * BAND_ROWS) as usize));
        guarded(device, || bands.for_each(|(y, band)| write_rows(queue, texture.into(), y, band)))
    }
}
