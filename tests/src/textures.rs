//! A host's textures, and what a runtime draws into them.

use entoptic_runtime::{Error, Eye, Frame, Runtime};
use entoptic_science::colour::srgb_decoded;
use entoptic_study::evaluate::Gpu;
use wgpu::{TextureFormat as Format, TextureUsages as Usages};

pub fn texture(gpu: &Gpu, [width, height]: [u32; 2], format: Format, layers: u32, usage: Usages) -> wgpu::Texture {
    let size = wgpu::Extent3d { width, height, depth_or_array_layers: layers };
    let dimension = wgpu::TextureDimension::D2;
    gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension,
        format,
        usage,
        view_formats: &[],
    })
}

pub fn target(gpu: &Gpu, size: [u32; 2], format: Format, layers: u32) -> wgpu::Texture {
    texture(gpu, size, format, layers, Usages::RENDER_ATTACHMENT | Usages::COPY_SRC)
}

pub fn draw(gpu: &Gpu, runtime: &mut Runtime, frame: &Frame, eyes: &[Eye<'_>]) -> Result<(), Error> {
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    runtime.record(&mut encoder, frame, eyes)?;
    gpu.queue.submit([encoder.finish()]);
    Ok(())
}

/// Every layer's RGB, with bytes taken as sRGB. A row has to fill a multiple of 256 bytes.
pub fn shown(gpu: &Gpu, target: &wgpu::Texture) -> Vec<f32> {
    let stride = target.width() * target.format().block_copy_size(None).unwrap();
    let size = (stride * target.height() * target.depth_or_array_layers()).into();
    let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
    let buffer =
        &gpu.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
    let layout =
        wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: Some(target.height()) };
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(target.as_image_copy(), wgpu::TexelCopyBufferInfo { buffer, layout }, target.size());
    gpu.queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    gpu.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let bytes = buffer.get_mapped_range(..).unwrap();
    let rgba = match target.format() {
        Format::Rgba32Float => bytemuck::pod_collect_to_vec(&bytes),
        _ => bytes.iter().map(|&byte| srgb_decoded(f32::from(byte) / 255.0)).collect(),
    };
    rgba.chunks(4).flat_map(|pixel| pixel[..3].to_vec()).collect()
}
