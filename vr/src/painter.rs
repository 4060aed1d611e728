//! Draws the player's own shaders over both eyes' pictures.

use std::marker::PhantomData;

/// `ForEye` is what the shader has at binding 0 for each of the two eyes.
pub struct Painter<ForEye> {
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    eyes: wgpu::Buffer,
    bindings: wgpu::BindGroup,
    content: PhantomData<ForEye>,
}

impl<ForEye: bytemuck::Pod> Painter<ForEye> {
    /// `resources` are the bindings from 1 on.
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        format: wgpu::TextureFormat,
        shader: wgpu::ShaderModuleDescriptor<'_>,
        resources: &[wgpu::BindingResource<'_>],
    ) -> Self {
        let label = shader.label;
        let module = &device.create_shader_module(shader);
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(format.into())],
            }),
            primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let eyes = device.create_buffer(&wgpu::BufferDescriptor {
            label,
            size: size_of::<[ForEye; 2]>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let all = [eyes.as_entire_binding()].into_iter().chain(resources.iter().cloned());
        let entries: Vec<_> =
            (0..).zip(all).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries: &entries });
        Self { queue: queue.clone(), pipeline, eyes, bindings, content: PhantomData }
    }

    /// Draws a strip of so many corners into each layer. The right eye's vertices are numbered after the left eye's.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, eyes: [ForEye; 2], corners: u32, image: &wgpu::Texture) {
        self.queue.write_buffer(&self.eyes, 0, bytemuck::cast_slice(&eyes));
        for eye in 0..2 {
            let view = &image.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2),
                base_array_layer: eye,
                array_layer_count: Some(1),
                ..Default::default()
            });
            let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
            let attachment = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(attachment)],
                ..Default::default()
            });
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &self.bindings, &[]);
            pass.draw(corners * eye..corners * (eye + 1), 0..1);
        }
    }
}
