//! The runtime inside a host's renderer.

use entoptic_runtime::{Error, Eye, Graph, Projection, Renderer, Runtime};
use entoptic_tests::textures::{draw, shown, target, texture};
use entoptic_tests::*;
use wgpu::{TextureFormat as Format, TextureUsages as Usages};

const SIZE: [u32; 2] = [64, 40];

#[test]
fn two_layers_or_two_textures_and_any_target_give_the_renderers_picture() {
    let gpu = device();
    let shape = Shape::perspective(SIZE, 70.0);
    let graph = preset("vr", &[]);
    let right = shape.pixels(|p| 3.0 * shape.night_pixel(p + 2));
    let source = shape.night().with_right_eye(right.clone()).unwrap();
    let expected = on_cpu(&graph, &source, "output").floats;
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, graph).unwrap();

    let layers = source.upload(&gpu.device, &gpu.queue).unwrap();
    for format in [Format::Rgba8UnormSrgb, Format::Rgba32Float, Format::Rgba8Unorm] {
        let target = target(&gpu, SIZE, format, 2);
        runtime.encode_srgb(format != Format::Rgba32Float);
        draw(
            &gpu,
            &mut runtime,
            &frame(0.0),
            &[0, 1].map(|eye| Eye::new((&layers, eye), (&target, eye), shape.projection)),
        )
        .unwrap();
        assert!(display_difference(&shown(&gpu, &target), &expected) < 1.5, "{format:?}");
    }

    let sources = [shape.night(), entoptic_runtime::Source::new(SIZE, shape.projection, right).unwrap()]
        .map(|eye| eye.upload(&gpu.device, &gpu.queue).unwrap());
    let targets = [(); 2].map(|()| target(&gpu, SIZE, Format::Rgba8UnormSrgb, 1));
    draw(&gpu, &mut runtime, &frame(0.0), &[0, 1].map(|eye| Eye::new(&sources[eye], &targets[eye], shape.projection)))
        .unwrap();
    assert!(display_difference(&targets.map(|target| shown(&gpu, &target)).concat(), &expected) < 1.5);
}

#[test]
fn half_floats_with_a_scale_reach_past_65504_and_parameters_change_by_name() {
    let gpu = device();
    let shape = Shape::perspective(SIZE, 70.0);
    let halves = texture(&gpu, SIZE, Format::Rgba16Float, 1, Usages::TEXTURE_BINDING | Usages::COPY_DST);
    let target = target(&gpu, SIZE, Format::Rgba32Float, 1);
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(8 * SIZE[0]), ..Default::default() };
    let two = 0x4000u16;
    gpu.queue.write_texture(
        halves.as_image_copy(),
        bytemuck::cast_slice(&vec![two; 4 * (SIZE[0] * SIZE[1]) as usize]),
        layout,
        halves.size(),
    );

    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, preset("false-colour", &[])).unwrap();
    let mut frame = frame(0.0);
    frame.scale_cd_m2 = 1e6;
    draw(&gpu, &mut runtime, &frame, &[Eye::new(&halves, &target, shape.projection)]).unwrap();
    let compiled = runtime.shaders_compiled();
    runtime.set("false_colour.maximum", 1e9).unwrap();
    draw(&gpu, &mut runtime, &frame, &[Eye::new(&halves, &target, shape.projection)]).unwrap();
    assert!(
        display_difference(&shown(&gpu, &target), &on_cpu(runtime.graph(), &shape.uniform(2e6), "output").floats) < 0.5
    );
    assert_eq!(runtime.shaders_compiled(), compiled);
}

#[test]
fn at_a_headsets_rate_the_kernel_is_at_most_two_frames_late_and_a_jump_of_the_pupil_shows_at_once() {
    let gpu = device();
    let shape = Shape::perspective(SIZE, 6.0);
    let source = shape.lamp(glam::uvec2(32, 20), 1e5, 1.0);
    let graph = preset("vr", &[]);
    let frame_with = |pupil_mm: f32| {
        let mut frame = frame(1.0 / 90.0);
        frame.pupil_mm = Some(pupil_mm);
        frame
    };
    let pupils_mm = [3.0, 3.09, 3.18, 3.27, 3.36, 3.45, 3.45, 3.45, 3.45, 6.0];
    let exact = pupils_mm.map(|mm| next(&mut Renderer::on_cpu(), &graph, &source, &frame_with(mm), "output").floats);
    assert!(exact[..6].windows(2).all(|pair| display_difference(&pair[0], &pair[1]) > 1.0));

    let [layers, target] =
        [source.upload(&gpu.device, &gpu.queue).unwrap(), target(&gpu, SIZE, Format::Rgba32Float, 1)];
    for is_still in [false, true] {
        let mut runtime = Runtime::new(&gpu.device, &gpu.queue, graph.clone()).unwrap();
        runtime.assume_still_source(is_still);
        let mut lags = Vec::new();
        for (now, pupil_mm) in pupils_mm.into_iter().enumerate() {
            draw(&gpu, &mut runtime, &frame_with(pupil_mm), &[Eye::new(&layers, &target, shape.projection)]).unwrap();
            let shown = shown(&gpu, &target);
            lags.push((0..=now).find(|lag| display_difference(&shown, &exact[now - lag]) < 0.3));
        }
        assert_eq!(lags, [0, 1, 1, 2, 1, 2, 0, 0, 0, 0].map(Some), "{is_still}");
    }
}

#[test]
fn each_eye_looks_into_a_panorama_with_its_own_asymmetric_view() {
    let gpu = device();
    let around = Shape::panorama(200);
    let graph = preset("vr", &[]);
    let mut frame = frame(0.0);
    let views =
        [Projection::asymmetric(-0.9, 0.6, 0.5, -0.7).unwrap(), Projection::asymmetric(-0.6, 0.9, 0.5, -0.7).unwrap()];
    let panorama = around.night().upload(&gpu.device, &gpu.queue).unwrap();
    let target = target(&gpu, SIZE, Format::Rgba32Float, 2);
    let eyes = [0, 1].map(|index| {
        let mut eye = Eye::new(&panorama, (&target, index as u32), views[index]);
        eye.panorama = Some(Projection::PANORAMA);
        eye
    });
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, graph.clone()).unwrap();
    runtime.assume_still_source(true);
    let source = around
        .night()
        .with_right_eye(around.pixels(|p| around.night_pixel(p)))
        .unwrap()
        .with_view(SIZE, views)
        .unwrap();
    for yaw_deg in [10.0, 100.0] {
        frame.look(yaw_deg, 20.0);
        runtime.restart(None);
        draw(&gpu, &mut runtime, &frame, &eyes).unwrap();
        assert!(
            display_difference(
                &shown(&gpu, &target),
                &next(&mut Renderer::on_cpu(), &graph, &source, &frame, "output").floats
            ) < 2.0
        );
    }
}

#[test]
fn mistakes_are_errors_and_the_runtime_goes_on() {
    let gpu = device();
    let view = Shape::perspective(SIZE, 70.0).projection;
    let good = texture(&gpu, SIZE, Format::Rgba16Float, 1, Usages::TEXTURE_BINDING);
    let out = target(&gpu, SIZE, Format::Rgba8UnormSrgb, 1);
    let whole_numbers = texture(&gpu, SIZE, Format::Rgba8Uint, 1, Usages::TEXTURE_BINDING);
    let both_ways = texture(&gpu, SIZE, Format::Rgba16Float, 1, Usages::TEXTURE_BINDING | Usages::RENDER_ATTACHMENT);
    let eye = Eye::new(&good, &out, view);
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, preset("camera", &[])).unwrap();
    for (eyes, step_s, cause) in [
        (vec![], 0.0, "one or two eyes"),
        (vec![Eye::new(&out, &out, view)], 0.0, "TEXTURE_BINDING"),
        (vec![Eye::new(&good, &good, view)], 0.0, "RENDER_ATTACHMENT"),
        (vec![Eye::new((&good, 1), &out, view)], 0.0, "no layer 1"),
        (vec![Eye::new(&whole_numbers, &out, view)], 0.0, "floats"),
        (vec![Eye::new(&both_ways, &both_ways, view)], 0.0, "both a source and a target"),
        (vec![eye, Eye::new(&good, &both_ways, view)], 0.0, "the eyes differ"),
        (vec![eye], f32::NAN, "time step"),
    ] {
        let error = draw(&gpu, &mut runtime, &frame(step_s), &eyes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(runtime.set("tone.exposure", 99.0).unwrap_err().to_string().contains("-20 to 20"));
    assert!(runtime.set_graph(Graph::default()).is_err());
    assert_eq!(draw(&gpu, &mut runtime, &frame(0.1), &[eye]), Ok(()));
}

#[test]
fn a_graph_that_does_not_show_the_view_is_refused_and_the_last_one_goes_on() {
    let gpu = device();
    let panorama = Shape::panorama(128).night().upload(&gpu.device, &gpu.queue).unwrap();
    let out = target(&gpu, SIZE, Format::Rgba8UnormSrgb, 1);
    let mut eye = Eye::new(&panorama, &out, Shape::perspective(SIZE, 70.0).projection);
    eye.panorama = Some(Projection::PANORAMA);
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, preset("camera", &[])).unwrap();
    draw(&gpu, &mut runtime, &frame(0.0), &[eye]).unwrap();

    let mut all_around = preset("camera", &[]);
    wire(&mut all_around, "input.surround", "tone.light");
    assert!(all_around.check().is_err() && runtime.set_graph(all_around).is_err());
    assert_eq!(draw(&gpu, &mut runtime, &frame(0.1), &[eye]), Ok(()));
}

#[test]
fn a_lost_device_is_an_error() {
    let gpu = device();
    let graph = preset("camera", &[]);
    let shape = Shape::perspective(SIZE, 70.0);
    let mut renderer = Renderer::on_gpu(&gpu.device, &gpu.queue);
    still(&mut renderer, &graph, &shape.night(), "output");
    let source = shape.night().upload(&gpu.device, &gpu.queue).unwrap();
    let out = target(&gpu, SIZE, Format::Rgba8UnormSrgb, 1);
    let eyes = [Eye::new(&source, &out, shape.projection)];
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, graph.clone()).unwrap();
    draw(&gpu, &mut runtime, &frame(0.0), &eyes).unwrap();

    gpu.device.destroy();
    let is_loss = |error: Error| matches!(error, Error::Device(cause) if cause.contains("lost"));
    assert!(is_loss(renderer.read(0).unwrap_err()));
    for graph in [graph, preset("dice", &[])] {
        for renderer in [&mut renderer, &mut Renderer::on_gpu(&gpu.device, &gpu.queue)] {
            assert!(is_loss(renderer.render(&graph, &shape.uniform(1.0), &frame(0.1), &["output"]).unwrap_err()));
        }
    }
    assert!(is_loss(draw(&gpu, &mut runtime, &frame(0.1), &eyes).unwrap_err()));
}

#[test]
fn a_trembling_field_of_view_keeps_its_schedule_and_another_one_does_not() {
    let gpu = device();
    let source = Shape::perspective(SIZE, 70.0).night().upload(&gpu.device, &gpu.queue).unwrap();
    let out = target(&gpu, SIZE, Format::Rgba8UnormSrgb, 1);
    let view = |change_deg: f32| Projection::asymmetric(-0.9, 0.6 + change_deg.to_radians(), 0.5, -0.7).unwrap();
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, preset("camera", &[])).unwrap();
    // A slow drift is followed too, since it is measured from the schedule and not from the last frame.
    for (change_deg, lowered_for_deg) in [(0.0, 0.0), (0.001, 0.0), (-0.015, 0.0), (0.015, 0.0), (0.03, 0.03)] {
        draw(&gpu, &mut runtime, &frame(0.0), &[Eye::new(&source, &out, view(change_deg))]).unwrap();
        assert_eq!(runtime.schedule().unwrap().plan.scene.view.projections[0], view(lowered_for_deg));
    }
}

#[test]
fn a_graph_that_is_compiled_on_another_thread_leaves_nothing_for_its_first_frame() {
    let gpu = device();
    let shape = Shape::perspective(SIZE, 70.0);
    let source = shape.night().upload(&gpu.device, &gpu.queue).unwrap();
    let out = target(&gpu, SIZE, Format::Rgba32Float, 1);
    let eyes = [Eye::new(&source, &out, shape.projection)];
    let next_graph = preset("vr", &[]);
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, preset("false-colour", &[])).unwrap();
    let compilation = runtime.compilation(next_graph.clone(), &eyes).unwrap();
    let compiled = std::thread::spawn(move || compilation.run()).join().unwrap().unwrap();

    let shaders = compiled.shaders_compiled();
    runtime.adopt(compiled).unwrap();
    draw(&gpu, &mut runtime, &frame(0.0), &eyes).unwrap();
    assert!(shaders > 10 && runtime.shaders_compiled() == shaders);
    assert!(display_difference(&shown(&gpu, &out), &on_cpu(&next_graph, &shape.night(), "output").floats) < 1.0);
}

#[test]
fn the_runtime_adds_at_most_15_crates_to_wgpus() {
    let crates = |package: &str| {
        let arguments = [
            "tree",
            "--offline",
            "--edges",
            "normal,build",
            "--prefix",
            "none",
            "--format",
            "{p}",
            "--package",
            package,
        ];
        let listing = std::process::Command::new(env!("CARGO")).args(arguments).output().unwrap();
        assert!(listing.status.success());
        String::from_utf8(listing.stdout)
            .unwrap()
            .lines()
            .map(|line| line.split(' ').next().unwrap().to_owned())
            .collect::<std::collections::BTreeSet<_>>()
    };
    let ours = crates("entoptic-runtime");
    let wgpus = crates("wgpu");
    let added: Vec<_> = ours.difference(&wgpus).collect();
    println!("{added:?}");
    assert!(
        added.len() <= 15 && !["winit", "exr", "image", "rayon", "rustfft"].iter().any(|heavy| ours.contains(*heavy)),
        "{added:?}"
    );
}

#[test]
fn a_hosts_depth_buffer_gives_what_its_distances_give() {
    let gpu = device();
    let shape = Shape::perspective(SIZE, 6.0);
    let graph = preset("reading", &["observer.age=70"]);
    // A wall at 0.4 m, in a reversed buffer that starts at 0.1 m and has no end.
    let source = shape.night().with_depth(shape.depth(|p| shape.direction(p).z / 0.4));
    let buffer = texture(&gpu, SIZE, Format::Depth32Float, 1, Usages::RENDER_ATTACHMENT | Usages::TEXTURE_BINDING);
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    let depth_stencil_attachment = Some(wgpu::RenderPassDepthStencilAttachment {
        view: &buffer.create_view(&Default::default()),
        depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.25), store: wgpu::StoreOp::Store }),
        stencil_ops: None,
    });
    drop(encoder.begin_render_pass(&wgpu::RenderPassDescriptor { depth_stencil_attachment, ..Default::default() }));
    gpu.queue.submit([encoder.finish()]);

    let light = source.upload(&gpu.device, &gpu.queue).unwrap();
    let target = target(&gpu, SIZE, Format::Rgba32Float, 1);
    let mut eye = Eye::new(&light, &target, shape.projection);
    eye.depth = Some(entoptic_runtime::Depth::buffer(&buffer, f32::INFINITY, 0.1));
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, graph.clone()).unwrap();
    draw(&gpu, &mut runtime, &frame(0.0), &[eye]).unwrap();
    let found = shown(&gpu, &target);
    assert!(display_difference(&found, &on_cpu(&graph, &source, "output").floats) <= 1.0);
    assert!(display_difference(&found, &on_cpu(&graph, &shape.night(), "output").floats) > 10.0);
}
