//! `embed GRAPH.ron IN.pfm OUT.ppm`: a 60° picture, where 1 is 100 cd/m², as a person sees it.
use entoptic_runtime::wgpu::{self, BufferUsages, TextureUsages};
use entoptic_runtime::{Eye, Frame, Graph, Projection, ProjectionKind, Runtime, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, graph, input, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: embed GRAPH.ron IN.pfm OUT.ppm".into());
    };
    // A host has all this already: a device, its scene in a float texture, and a target.
    let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let pfm = std::fs::read(input)?;
    let parts: Vec<_> = pfm.splitn(5, u8::is_ascii_whitespace).collect();
    let [b"PF", width, height, [b'-', ..], pixels] = parts[..] else { return Err("not a little-endian PFM".into()) };
    let width: u32 = str::from_utf8(width)?.parse()?;
    let height: u32 = str::from_utf8(height)?.parse()?;
    let floats = pixels.rchunks(12 * width.max(1) as usize).flat_map(|row| row.as_chunks().0);
    let rgb: Vec<f32> = floats.map(|&bytes| f32::from_le_bytes(bytes)).collect();
    let view = Projection::with_aspect(ProjectionKind::Perspective, 60.0, width as f32 / height as f32);
    let view = view.ok_or("the picture is empty")?;
    let scene = Source::new([width, height], view, rgb)?.upload(&device, &queue)?;
    let target = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: scene.size(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
        view_formats: &[],
    });

    // Once: load the graph.
    let mut runtime = Runtime::new(&device, &queue, Graph::from_bytes(&std::fs::read(graph)?)?)?;

    // Each frame: say what has changed, and record.
    let mut frame = Frame::default();
    frame.time_step_s = 1.0 / 30.0;
    frame.scale_cd_m2 = 100.0;
    let mut encoder = device.create_command_encoder(&Default::default());
    runtime.record(&mut encoder, &frame, &[Eye::new(&scene, &target, view)])?;

    // A host would now show the target. This one saves it.
    let stride = (4 * width).next_multiple_of(256);
    let size = (stride * height).into();
    let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
    encoder.copy_texture_to_buffer(target.as_image_copy(), wgpu::TexelCopyBufferInfo { buffer, layout }, scene.size());
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    let mut ppm = format!("P6\n{width} {height}\n255\n").into_bytes();
    for row in buffer.get_mapped_range(..)?.chunks(stride as usize) {
        ppm.extend(row.chunks(4).take(width as usize).flat_map(|rgba| &rgba[..3]));
    }
    Ok(std::fs::write(output, ppm)?)
}
