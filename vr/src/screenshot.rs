//! Reads a swapchain image back as a PNG.

use anyhow::{Result, anyhow, ensure};
use wgpu::TextureFormat::{Bgra8UnormSrgb, Rgba8UnormSrgb};

/// Both layers side by side. The image is left as OpenXR wants it back.
pub fn png(device: &wgpu::Device, queue: &wgpu::Queue, image: &wgpu::Texture) -> Result<Vec<u8>> {
    ensure!(
        matches!(image.format(), Rgba8UnormSrgb | Bgra8UnormSrgb),
        "a screenshot needs a headset with an sRGB format"
    );
    let width = image.width();
    let height = image.height();
    let stride = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let size = u64::from(2 * stride * height);
    let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
    let label = Some("screenshot");
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false });
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: Some(height) };
    let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
    encoder.copy_texture_to_buffer(image.as_image_copy(), wgpu::TexelCopyBufferInfo { buffer, layout }, image.size());
    let back = wgpu::TextureTransition { texture: image, selector: None, state: wgpu::TextureUses::COLOR_TARGET };
    encoder.transition_resources(std::iter::empty(), std::iter::once(back));
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    entoptic_runtime::wait::until_idle(device, queue)?;

    let bytes = buffer.get_mapped_range(..)?;
    let order = if image.format() == Bgra8UnormSrgb { [2, 1, 0] } else { [0, 1, 2] };
    let rows = (0..height).flat_map(|y| [y, y + height]).map(|y| &bytes[(y * stride) as usize..][..4 * width as usize]);
    let rgb: Vec<u8> =
        rows.flat_map(|row| row.chunks(4)).flat_map(|pixel| order.map(|channel| pixel[channel])).collect();
    entoptic_pictures::write::png([2 * width, height], &rgb).map_err(|cause| anyhow!(cause))
}

/// Stands for a swapchain's image.
#[cfg(test)]
pub fn test_image(device: &wgpu::Device, [width, height]: [u32; 2]) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 2 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    })
}
