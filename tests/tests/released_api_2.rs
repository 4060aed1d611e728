//! A program written against the second release, which uses every item that was documented since the first.
//!
//! It has to compile and pass unchanged with every later release.
#![allow(clippy::unwrap_used)]

use std::fmt::Debug;
use std::sync::Arc;

use entoptic_pictures::{MeasureOptions, Picture};
use entoptic_runtime::{
    Depth, DepthMap, Error, Eye, Frame, Graph, Layer, Projection, ProjectionKind, Renderer, Runtime, Source, wgpu,
};

const SIZE: [u32; 2] = [32, 16];
const PIXELS: usize = 32 * 16;

/// These hold if they compile.
const _: () = {
    const fn is_data<T: Clone + Debug + Send + Sync>() {}
    const fn is_plain<T: Copy + Debug>() {}

    is_data::<DepthMap>();
    is_plain::<Depth<'static>>();
};

fn preset(name: &str) -> Graph {
    Graph::from_ron(entoptic_graphs::find(name).unwrap().ron).unwrap()
}

fn view() -> Projection {
    Projection::with_aspect(ProjectionKind::Perspective, 60.0, 2.0).unwrap()
}

#[test]
fn presets_have_titles() {
    let title: &'static str = entoptic_graphs::find("eye").unwrap().title;
    assert!(!title.is_empty());
}

#[test]
fn an_equisolid_fisheye_has_a_glare_rating() {
    let kind = ProjectionKind::Equisolid;
    assert!(kind.name() == "equisolid" && ProjectionKind::ALL.contains(&kind));
    let rgb = (0..64 * 64).flat_map(|index| [if index == 20 * 64 + 32 { 1e6 } else { 1.0 }; 3]).collect();
    let picture = Picture::new([64, 64], Projection::with_aspect(kind, 180.0, 1.0).unwrap(), rgb).unwrap();
    let measures = picture.measure(&MeasureOptions::default());
    let ratings: [Option<f64>; 2] = [1.0f64, 10.0].map(|pitch_cd_m2| measures.glare_rating(pitch_cd_m2));
    // By CIE 112, a pitch that is ten times as bright lowers the rating by 24 × 0.9.
    assert!((ratings[0].unwrap() - ratings[1].unwrap() - 21.6).abs() < 1e-6);
    assert_eq!(measures.glare_rating(0.0), None);
}

#[test]
fn renderers_take_depth_and_a_position() {
    let depth = DepthMap::new(SIZE, Arc::new(vec![0.5f32; PIXELS])).unwrap();
    let nearest_m: f32 = depth.nearest_m();
    assert_eq!(nearest_m, 2.0);
    assert!(matches!(DepthMap::new(SIZE, vec![0.5; 3]), Err(Error::Input(_))));

    let panorama = Source::new(SIZE, Projection::PANORAMA, vec![1.0; 3 * PIXELS]).unwrap();
    let source = panorama.with_depth(depth).with_view([8, 4], [view(); 2]).unwrap();
    let mut frame = Frame::default();
    frame.position = [[0.01f32, 0.0, 0.0]; 2];
    let images = Renderer::on_cpu().render(&preset("camera"), &source, &frame, &["input.dioptres"]).unwrap();
    assert!(images[0].floats.iter().all(|dioptres| (dioptres - 0.5).abs() < 0.02));
}

#[test]
fn runtimes_take_depth_and_look_into_any_picture() {
    let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let scene = Source::new(SIZE, view(), vec![1.0; 3 * PIXELS]).unwrap().upload(&device, &queue).unwrap();
    let dioptres: wgpu::Texture = DepthMap::new(SIZE, vec![0.5; PIXELS]).unwrap().upload(&device, &queue).unwrap();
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

    let mut own = Depth::dioptres(&dioptres);
    assert_eq!(own.nearest_m, Depth::USUAL_NEAREST_M);
    own.nearest_m = 1.0f32;
    let buffer = Depth::buffer(Layer::from((&dioptres, 0)), f32::INFINITY, 0.1f32);
    let mut runtime = Runtime::new(&device, &queue, preset("camera")).unwrap();
    for (depth, panorama) in [(own, Some(view())), (buffer, None)] {
        let mut eye = Eye::new(&scene, &target, view());
        eye.depth = Some(depth);
        eye.panorama = panorama;
        let mut encoder = device.create_command_encoder(&Default::default());
        assert_eq!(runtime.record(&mut encoder, &Frame::default(), &[eye]), Ok(()));
        queue.submit([encoder.finish()]);
    }
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
}
