//! A program written against the first release, which uses every documented item of the libraries.
//!
//! It has to compile and pass unchanged with every later release. What a later release adds gets a file of its own.
#![allow(clippy::unwrap_used, clippy::cmp_owned)]

use std::fmt::Debug;
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;

use entoptic_graphs::Preset;
use entoptic_nodes::{Graph, GraphError, ParameterValue, PortType, Projection, ProjectionKind};
use entoptic_pictures::{FileError, GlareSource, MeasureOptions, Measures, Picture, ReadOptions, SAMPLES};
use entoptic_runtime::{Error, Eye, Frame, Image, Layer, Renderer, Runtime, Source, wgpu};

const SIZE: [u32; 2] = [32, 16];
const FLOATS: usize = 3 * 32 * 16;

fn camera() -> Graph {
    Graph::from_ron(entoptic_graphs::find("camera").unwrap().ron).unwrap()
}

fn view() -> Projection {
    Projection::with_aspect(ProjectionKind::Perspective, 60.0, 2.0).unwrap()
}

fn device() -> (wgpu::Device, wgpu::Queue) {
    let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default())).unwrap();
    pollster::block_on(adapter.request_device(&Default::default())).unwrap()
}

fn is_near(found: f64, expected: f64) -> bool {
    (found / expected - 1.0).abs() < 0.02
}

/// These hold if they compile.
const _: () = {
    const fn is_data<T: Clone + Debug + Send + Sync>() {}
    const fn is_value<T: Clone + Debug + PartialEq + Send + Sync>() {}
    const fn is_plain<T: Copy + Debug>() {}
    const fn is_error<T: std::error::Error + Clone + PartialEq + Send + Sync + 'static>() {}
    const fn has_default<T: Default>() {}
    const fn is_exact<T: Eq>() {}
    const fn is_key<T: Eq + Hash>() {}
    const fn crosses_threads<T: Send + Sync>() {}

    is_data::<(Preset, Picture, Measures, GlareSource, Source, Image)>();
    is_value::<(Graph, ParameterValue, PortType, Projection, ProjectionKind, Frame, ReadOptions, MeasureOptions)>();
    is_plain::<(Preset, PortType, Projection, ProjectionKind, Frame, MeasureOptions, Layer<'static>, Eye<'static>)>();
    is_error::<GraphError>();
    is_error::<FileError>();
    is_error::<Error>();
    has_default::<(Graph, Frame, ReadOptions, MeasureOptions)>();
    is_exact::<ProjectionKind>();
    is_key::<PortType>();
    crosses_threads::<(Renderer, Runtime)>();

    // Each re-export is the same type.
    let _: fn(entoptic_runtime::Graph) -> Graph = |graph| graph;
    let _: fn(entoptic_runtime::GraphError) -> GraphError = |error| error;
    let _: fn(entoptic_runtime::ParameterValue) -> ParameterValue = |value| value;
    let _: fn(entoptic_runtime::PortType) -> PortType = |port_type| port_type;
    let _: fn(entoptic_runtime::Projection) -> entoptic_pictures::Projection = |projection: Projection| projection;
    let _: fn(entoptic_runtime::ProjectionKind) -> entoptic_pictures::ProjectionKind = |kind: ProjectionKind| kind;
};

#[test]
fn presets() {
    let released = "eye vr camera false-colour luidolt temporal-glare wernikowski baranovic dice dark-stereo";
    for wanted in released.split(' ') {
        let Preset { name, summary, ron, .. } = entoptic_graphs::find(wanted).unwrap();
        assert!(name == wanted && !summary.is_empty());
        assert_eq!(Graph::from_ron(ron).unwrap().check(), Ok(()));
    }
    let all: &'static [Preset] = entoptic_graphs::ALL;
    assert_eq!(all[0].name, "eye");
}

#[test]
fn graphs() {
    let mut graph = camera();
    graph.set("tone.exposure", 1.5).unwrap();
    graph.set("tone.curve", "aces").unwrap();
    graph.set("adaptation.bypassed", true).unwrap();
    assert_eq!(graph.get("tone.exposure"), Ok(ParameterValue::Number(1.5)));
    assert_eq!(graph.get("tone.curve"), Ok(ParameterValue::Text("aces".to_owned())));
    assert_eq!(graph.get("adaptation.bypassed"), Ok(ParameterValue::Switch(true)));
    assert_eq!(ParameterValue::from(1.5).to_string(), "1.5");

    let exported: Graph = graph.exported().unwrap();
    let ron: String = exported.to_ron();
    assert_eq!(Graph::from_bytes(ron.as_bytes()), Ok(exported));

    let error: GraphError = Graph::from_ron("(version: 1, nodes: {\n\"a\": (kind: \"b\")})").unwrap_err();
    let position: Option<(usize, usize)> = error.position();
    assert_eq!(error.node(), Some("a"));
    assert_eq!(position, Some((2, 7)));
}

#[test]
fn port_types() {
    use PortType::*;
    assert_eq!(
        [SceneLight, DisplayColour, RealField, ComplexField, Kernel, Number, Gaze, Observer].map(PortType::name),
        ["scene light", "display colour", "real field", "complex field", "kernel", "number", "gaze", "observer"]
    );
}

#[test]
fn projections() {
    use ProjectionKind::*;
    let kinds = [Perspective, Equirectangular, Fisheye, Hemispherical, Stereographic, Cylindrical];
    let names = ["perspective", "equirect", "fisheye", "hemispherical", "stereographic", "cylindrical"];
    assert_eq!(kinds.map(ProjectionKind::name), names);
    assert!(kinds.iter().all(|kind| ProjectionKind::ALL.contains(kind)));

    let fisheye: Option<Projection> = Projection::new(Fisheye, 180.0, 90.0);
    assert_eq!(fisheye.unwrap().field_of_view_deg().map(f32::round), [180.0, 90.0]);
    assert_eq!(Projection::asymmetric(-0.9, 0.6, 0.5, -0.7).unwrap().kind(), Perspective);
    assert_eq!(Projection::PANORAMA.kind(), Equirectangular);
}

#[test]
fn pictures() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grey.exr");
    Picture::new(SIZE, view(), vec![5.0; FLOATS]).unwrap().write(&path).unwrap();

    let mut options = ReadOptions::default();
    options.scale_cd_m2 = Some(2.0f32);
    options.projection = Some(ProjectionKind::Fisheye);
    options.field_of_view_deg = Some(120.0f32);
    options.layer = None::<String>;
    let picture = Picture::read(&path, &options).unwrap();
    let rgb: &Arc<Vec<f32>> = &picture.rgb;
    let stereo_layers: &Option<[String; 2]> = &picture.stereo_layers;
    let notices: &Vec<String> = &picture.notices;
    assert!(picture.size == SIZE && rgb[0] == 5.0 && picture.scale_cd_m2 == 2.0f32 && picture.is_calibrated);
    assert_eq!(picture.projection.kind(), ProjectionKind::Fisheye);
    assert_eq!([picture.nonfinite_pixels, picture.negative_pixels], [0u64; 2]);
    assert_eq!(picture.layers, Vec::from_iter(picture.layer.clone()));
    assert!(stereo_layers.is_none() && notices.is_empty());
    assert!(is_near(picture.mean_luminance_cd_m2([[0.0, 0.0], [1.0, 0.5]]), 10.0));
    assert!(Picture::MAX_PIXELS / u64::from(Picture::MAX_SIDE) >= 8192);

    let FileError { path, cause, .. } = Picture::read("sample:none", &options).unwrap_err();
    let cause: String = cause;
    assert!(path == PathBuf::from("sample:none") && cause.contains(SAMPLES[0]) && SAMPLES.contains(&"sample:office"));
}

#[test]
fn measures() {
    let mut options = MeasureOptions::default();
    options.yaw_deg = 30.0f32;
    options.pitch_deg = 10.0f32;
    options.gaze = [0.0f32, 0.1, 1.0];
    options.age_years = 70.0f32;
    options.threshold_cd_m2 = 1000.0f32;
    let sky = Picture::new([128, 64], Projection::PANORAMA, vec![100.0; 3 * 128 * 64]).unwrap();
    let even: Measures = sky.measure(&options);
    let caveats: &Vec<String> = &even.caveats;
    let words: [&'static str; 2] = [even.dgp_category(), even.ugr_category()];
    let dgp_caveat: Option<&'static str> = even.dgp_caveat();
    assert!(is_near(even.vertical_illuminance_lx, 100.0 * std::f64::consts::PI));
    assert!(is_near(even.background_luminance_cd_m2, 100.0) && is_near(even.dgp, 0.177));
    assert_eq!([even.ugr, even.veiling_luminance_cd_m2], [0.0f64; 2]);
    assert_eq!(even.threshold_increment_percent(1.0), Some(0.0f64));
    assert!(caveats.is_empty() && words == ["imperceptible"; 2] && dgp_caveat.is_some());

    let office = Picture::read(SAMPLES[1], &ReadOptions::default()).unwrap().measure(&options);
    let sources: Vec<GlareSource> = office.sources;
    let worst = &sources[0];
    let position: [f32; 2] = worst.position;
    assert!(position[0] > 0.0 && worst.pixels > 0u64 && worst.angle_deg < 90.0f64 && worst.position_index >= 1.0f64);
    let most_lx: f64 = worst.luminance_cd_m2 * worst.solid_angle_sr;
    assert!(worst.illuminance_lx <= most_lx);
}

#[test]
fn renderers() {
    let (device, queue) = device();
    let right = Arc::new(vec![3.0; FLOATS]);
    let panorama = Source::new(SIZE, Projection::PANORAMA, vec![1.0; FLOATS]).unwrap().with_right_eye(right).unwrap();
    let source = panorama.with_view([8, 4], [view(); 2]).unwrap().with_size([16, 8]).unwrap();
    let mut frame = Frame::default();
    frame.time_step_s = 0.0f32;
    frame.scale_cd_m2 = 10.0f32;
    frame.gaze = [[0.25f32, 0.5]; 2];
    frame.pupil_mm = Some(4.0f32);
    frame.orientation = [[0.0f32, 0.0, 0.0, 1.0]; 2];
    frame.look(40.0, 10.0);
    for mut renderer in [Renderer::on_cpu(), Renderer::on_gpu(&device, &queue)] {
        renderer.restart(Some(500.0));
        let images: Vec<Image> = renderer.render(&camera(), &source, &frame, &["input.light", "adaptation"]).unwrap();
        let light = &images[0];
        let floats: &Vec<f32> = &images[1].floats;
        assert!(light.port_type == PortType::SceneLight && light.size == [16u32, 8] && light.channels == 3usize);
        assert!(is_near(light.eye(0)[0].into(), 10.0) && is_near(light.eye(1)[0].into(), 30.0));
        assert!(is_near(floats[0].into(), 500.0));
        assert!(matches!(renderer.render(&camera(), &source, &frame, &["none"]), Err(Error::Graph(_))));
    }
    assert!(matches!(source.with_size([Source::MAX_SIDE + 1, 1]), Err(Error::Input(_))));
}

#[test]
fn errors() {
    let describe = |error: Error| match error {
        Error::Graph(error) => error.to_string(),
        Error::Input(cause) | Error::TooLarge(cause) | Error::Device(cause) => cause,
        Error::OutOfMemory { mebibytes, .. } => u64::to_string(&mebibytes),
        other => other.to_string(),
    };
    assert!(describe(Graph::default().check().unwrap_err().into()).contains("no output"));
    assert_eq!(describe(Error::Device("lost".to_owned())), "lost");
}

#[test]
fn runtimes() {
    let (device, queue) = device();
    let source = Source::new(SIZE, Projection::PANORAMA, vec![1.0; FLOATS]).unwrap();
    let scene: wgpu::Texture = source.upload(&device, &queue).unwrap();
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
    let mut eye = Eye::new(&scene, (&target, 0), view());
    eye.source = Layer::from((&scene, 0));
    eye.target = Layer::from(&target);
    eye.projection = view();
    eye.panorama = Some(Projection::PANORAMA);

    let mut runtime = Runtime::new(&device, &queue, camera()).unwrap();
    runtime.set_graph(camera()).unwrap();
    runtime.set("tone.exposure", 2.0).unwrap();
    runtime.restart(None);
    runtime.encode_srgb(true);
    runtime.assume_still_source(true);
    let mut encoder = device.create_command_encoder(&Default::default());
    assert_eq!(runtime.record(&mut encoder, &Frame::default(), &[eye]), Ok(()));
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    assert_eq!(runtime.graph().get("tone.exposure"), Ok(2.0.into()));
}
