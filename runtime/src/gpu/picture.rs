//! Binds the host's pictures.

use entoptic_nodes::plan::Input;

use super::resources::{bind, uniform_buffer};
use super::{GpuExecutor, guarded, pipelines};
use crate::wgsl::Use;
use crate::{Error, Layer};

const LABEL: &str = "entoptic picture";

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
