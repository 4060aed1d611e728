//! The transforms against rustfft, and the convolution against a direct sum.

use entoptic_nodes::fft::{self, Convolver, LENGTHS, Reach, Tiling};
use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_nodes::helpers::noise::random_at;
use entoptic_nodes::plan::{Domain, Plan, Signal, Value};
use entoptic_runtime::schedule::Schedule;
use entoptic_runtime::{Frame, Graph, Image, PortType, ProjectionKind, Renderer, Source};
use entoptic_tests::*;
use glam::{IVec2, UVec2, Vec3, Vec4, uvec2};
use rustfft::num_complex::Complex64;

fn run(renderer: &mut Renderer, source: &Source, build: impl FnOnce(&mut Plan) -> Value) -> Image {
    let mut plan = Plan::new(source.scene());
    let tap = Signal::new(build(&mut plan), PortType::RealField, Domain::Pupil);
    renderer.set_schedule(Schedule::new(plan, vec![tap], renderer.options())).unwrap();
    renderer.run(source, &Frame::default()).unwrap();
    renderer.read(0).unwrap()
}

fn random_rgb(seed: u32, p: UVec2) -> Vec3 {
    Vec3::from_array([0, 1, 2].map(|channel| 1.0 + random_at(3 * seed + channel, p.y * 10_000 + p.x)))
}

#[test]
fn the_gpu_transform_matches_rustfft_at_every_length() {
    let mut gpu = gpu();
    let source = Shape::perspective([1, 1], 60.0).uniform(0.0);
    for &length in LENGTHS {
        let floats: Vec<f32> = (0..2 * length).map(|index| random_at(length, index)).collect();
        let found = run(&mut gpu, &source, |plan| {
            let field = plan.table(uvec2(length, 1), 2, &floats[..]);
            fft::along(plan, field, fft::Axis::Across)
        });
        let mut expected: Vec<_> =
            floats.chunks(2).map(|z| Complex64::new(z[0].into(), z[1].into()) / f64::from(length).sqrt()).collect();
        expected.rotate_left(length as usize / 2);
        rustfft::FftPlanner::new().plan_fft_forward(length as usize).process(&mut expected);
        expected.rotate_left(length as usize / 2);
        let peak = expected.iter().map(|z| z.norm()).fold(0.0, f64::max);
        for (z, expected) in found.floats.chunks(2).zip(expected) {
            assert!((Complex64::new(z[0].into(), z[1].into()) - expected).norm() < 1e-5 * peak, "length {length}");
        }
    }
}

#[test]
fn the_round_trip_is_exact_at_every_length() {
    let mut gpu = gpu();
    for &length in LENGTHS {
        let size = uvec2(5, length - 1);
        let found = run(&mut gpu, &Shape::perspective(size.into(), 0.1).source(|p| random_rgb(0, p)), |plan| {
            let reach = Reach { picture: size, region: size, radius: UVec2::Y, wraps: false };
            let convolver = Convolver { reach, tiling: Tiling::whole(size, uvec2(64, length)) };
            let one_row_down = plan.table(uvec2(1, 3), 3, [[0.0; 3], [0.0; 3], [1.0; 3]].concat());
            let light = plan.source();
            let spectrum = convolver.spectrum(plan, one_row_down);
            let gaze = plan.list(&[Vec4::ZERO]);
            convolver.convolve(plan, light, spectrum, gaze, None)
        });
        for p in places(size.into()) {
            let expected = if p.y == 0 { Vec3::ZERO } else { random_rgb(0, p - UVec2::Y) };
            assert!(rgb(&found, p).abs_diff_eq(expected, 2e-5), "length {length} at {p}");
        }
    }
}

const KERNEL: [u32; 2] = [13, 9];

/// A lopsided kernel whose elements are the picture's pixels.
fn convolution_graph(shape: Shape) -> Graph {
    let mut graph = Graph::default();
    add(&mut graph, "input", &[]);
    add(&mut graph, "kernel_picture", &[]);
    add(&mut graph, "convolution", &[("input.light", "light"), ("kernel_picture", "kernel")]);
    let elements: Vec<f32> = places(KERNEL).flat_map(|p| random_rgb(1, p).to_array()).collect();
    graph.attach_picture("kernel", EmbeddedPicture::new(KERNEL, &elements).unwrap().into());
    graph.set("kernel_picture.file", "kernel").unwrap();
    graph
        .set("kernel_picture.width", KERNEL[0] as f32 / shape.projection.pixels_per_degree(shape.size.into()).x)
        .unwrap();
    graph
}

fn direct_sum(shape: Shape, p: UVec2) -> Vec3 {
    let total: Vec3 = places(KERNEL).map(|k| random_rgb(1, k)).sum();
    let size = UVec2::from(shape.size).as_ivec2();
    let term = |k: UVec2| {
        let mut from = p.as_ivec2() - (k.as_ivec2() - UVec2::from(KERNEL).as_ivec2() / 2);
        from.x = if shape.projection.wraps() { from.x.rem_euclid(size.x) } else { from.x };
        (from.cmpge(IVec2::ZERO).all() && from.cmplt(size).all())
            .then(|| random_rgb(1, k) / total * (random_rgb(2, from.as_uvec2()) - random_rgb(2, p)))
    };
    random_rgb(2, p) + places(KERNEL).filter_map(term).sum::<Vec3>()
}

#[test]
fn convolution_matches_a_direct_sum_and_does_not_wrap() {
    let primes = [61, 47];
    let tiny = [3, 1];
    let tiled_across = [4111, 7];
    let tiled_down = [17, 4099];
    let mut shapes = [(primes, 40.0), (tiny, 2.0), (tiled_across, 100.0), (tiled_down, 0.4)]
        .map(|(size, deg)| Shape::perspective(size, deg))
        .to_vec();
    shapes.push(Shape::new(ProjectionKind::Cylindrical, [131, 23], 360.0));
    for mut renderer in both() {
        for &shape in &shapes {
            let found =
                still(&mut renderer, &convolution_graph(shape), &shape.source(|p| random_rgb(2, p)), "convolution");
            for p in places(shape.size) {
                assert!(rgb(&found, p).abs_diff_eq(direct_sum(shape, p), 2e-4), "{:?} at {p}", shape.size);
            }
        }
    }
}

#[test]
fn a_4k_picture_convolves_within_the_smallest_binding() {
    let shape = Shape::perspective([3840, 2160], 60.0);
    let found = still(&mut gpu(), &convolution_graph(shape), &shape.source(|p| random_rgb(2, p)), "convolution");
    for p in places(shape.size).step_by(997) {
        assert!(rgb(&found, p).abs_diff_eq(direct_sum(shape, p), 2e-4), "{p}");
    }
}

#[test]
fn a_window_has_the_glare_at_the_gaze_and_none_far_from_it() {
    let shape = Shape::new(ProjectionKind::Fisheye, [320, 200], 160.0);
    let mut graph = convolution_graph(shape);
    let source = shape.source(|p| random_rgb(2, p));
    let mut frame = Frame::default();
    graph.set("convolution.region", "window").unwrap();
    for mut renderer in both() {
        for gaze in [uvec2(90, 100), uvec2(2, 197)] {
            frame.gaze = [shape.point(gaze).into(); 2];
            let found = next(&mut renderer, &graph, &source, &frame, "convolution");
            for p in places(shape.size) {
                match p.as_vec2().distance(gaze.as_vec2()) {
                    ..38.0 => assert!(rgb(&found, p).abs_diff_eq(direct_sum(shape, p), 2e-4), "{p}"),
                    65.0.. => assert_eq!(rgb(&found, p), random_rgb(2, p)),
                    _ => {}
                }
            }
        }
    }
}
