//! A program written against the third release, which uses every item that was documented since the second.
//!
//! It has to compile and pass unchanged with every later release.
#![allow(clippy::unwrap_used)]

use entoptic_pictures::{DecodeError, MeasureOptions, Picture, ReadOptions};
use entoptic_runtime::{
    Compilation, Compiled, Error, Eye, Frame, Graph, Projection, ProjectionKind, Runtime, Source, wgpu,
};

#[test]
fn a_picture_in_memory_is_decoded_and_says_which_of_its_measures_hold() {
    let bytes = [&b"Pf\n16 16\n-1\n"[..], &2f32.to_le_bytes().repeat(256)].concat();
    let unknown = Picture::decode(&bytes, &ReadOptions::default()).unwrap();
    let guessed = unknown.measure(&MeasureOptions::default());
    assert!(!unknown.is_trusted() && !guessed.is_valid() && guessed.ugr_verdict().is_none());

    let mut options = ReadOptions::default();
    options.scale_cd_m2 = Some(10.0);
    options.projection = Some(ProjectionKind::Fisheye);
    options.field_of_view_deg = Some(180.0);
    let measures = Picture::decode(&bytes, &options).unwrap().measure(&MeasureOptions::default());
    assert!(measures.is_valid() && measures.is_ugr_valid() && measures.is_veil_valid());
    // An even 20 cd/m² give 63 lx, which is too dark for DGP, and no source of glare.
    assert!(!measures.is_dgp_valid() && measures.dgp_verdict().is_none());
    assert_eq!(measures.ugr_verdict(), Some("imperceptible"));
    assert_eq!([measures.dgi, measures.cgi, measures.vcp_percent], [0.0f64, 0.0, 100.0]);

    let error: DecodeError = Picture::decode(b"notes", &options).unwrap_err();
    assert!((&error as &dyn std::error::Error).to_string().contains("it is not"));
}

#[test]
fn a_graph_is_compiled_ahead_on_another_thread() {
    let preset = |name| Graph::from_ron(entoptic_graphs::find(name).unwrap().ron).unwrap();
    let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let view = Projection::with_aspect(ProjectionKind::Perspective, 60.0, 1.0).unwrap();
    let scene = Source::new([16, 16], view, vec![1.0; 3 * 256]).unwrap().upload(&device, &queue).unwrap();
    let target = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: scene.size(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    });
    let eyes = [Eye::new(&scene, &target, view)];

    let mut runtime = Runtime::new(&device, &queue, preset("camera")).unwrap();
    let compilation: Compilation = runtime.compilation(preset("false-colour"), &eyes).unwrap();
    let compiled: Result<Compiled, Error> = std::thread::spawn(move || compilation.run()).join().unwrap();
    assert_eq!(runtime.adopt(compiled.unwrap()), Ok(()));
    assert_eq!(*runtime.graph(), preset("false-colour"));
    let mut encoder = device.create_command_encoder(&Default::default());
    assert_eq!(runtime.record(&mut encoder, &Frame::default(), &eyes), Ok(()));
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
}
