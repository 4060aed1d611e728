//! The C interface, called from C. These tests need a C compiler and Vulkan's headers, and so are ignored by default.

#![expect(clippy::unwrap_used)]

use std::path::{Path, PathBuf};
use std::process::Command;

use entoptic_pictures::Picture;
use entoptic_runtime::{Depth, Eye, Frame, Graph, Projection, Runtime, Source};
use entoptic_tests::textures::{draw, shown, target};
use entoptic_tests::{device, display_difference, eye_with_group, preset};

const STRICT: [&str; 7] =
    ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-g", "-fsanitize=address,undefined"];

fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Cargo builds both libraries beside this test.
fn libraries() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?}: {said}");
    said
}

fn compiled(folder: &Path, sources: &[&str], library: &str) -> PathBuf {
    let program = folder.join("program");
    let mut command = Command::new("cc");
    command.args(STRICT).arg("-I").arg(own("include")).args(sources.iter().map(|source| own(source)));
    succeeds(command.arg(libraries().join(library)).args(["-lvulkan", "-lm", "-o"]).arg(&program));
    program
}

fn write_exported(graph: &Graph, path: &Path) {
    std::fs::write(path, graph.exported().unwrap().to_ron()).unwrap();
}

/// Both eyes of one of the example's pictures.
fn picture(folder: &Path, name: &str, number: u32) -> ([u32; 2], Vec<f32>) {
    let file = std::fs::read(folder.join(format!("{name}-{number:02}.pfm"))).unwrap();
    let picture = Picture::decode(&file, &Default::default()).unwrap();
    ([picture.size[0], picture.size[1] / 2], picture.rgb.to_vec())
}

/// What `example/main.c` does, on wgpu. It gives the greatest difference from the example's frames, in steps of 1/255.
fn difference_from_runtime(folder: &Path, first: Graph, second: &Graph) -> f32 {
    let gpu = device();
    let projections =
        [(-0.7, 0.6), (-0.6, 0.7)].map(|(left, right)| Projection::asymmetric(left, right, 0.5, -0.55).unwrap());
    let mut runtime = Runtime::new(&gpu.device, &gpu.queue, first).unwrap();
    let mut worst: f32 = 0.0;
    for number in 0..30 {
        let [light, depth] = ["light", "depth"].map(|name| {
            let (size, rgb) = picture(folder, name, number);
            let (left, right) = rgb.split_at(rgb.len() / 2);
            let source = Source::new(size, projections[0], left.to_vec()).unwrap().with_right_eye(right.to_vec());
            source.unwrap().upload(&gpu.device, &gpu.queue).unwrap()
        });
        let (size, seen) = picture(folder, "seen", number);
        assert!(seen.iter().any(|&value| value > 0.1), "frame {number} is black");
        let target = target(&gpu, size, wgpu::TextureFormat::Rgba32Float, 2);
        let eyes = [0, 1].map(|layer| {
            let mut eye = Eye::new((&light, layer), (&target, layer), projections[layer as usize]);
            eye.depth = Some(Depth::buffer((&depth, layer), f32::INFINITY, 0.1));
            eye
        });
        let mut frame = Frame::default();
        let x = 0.3 + 0.01 * number as f32;
        (frame.time_step_s, frame.scale_cd_m2, frame.gaze) = (1.0 / 90.0, 10.0, [[x, 0.5], [x - 0.05, 0.5]]);
        if number == 20 {
            runtime.set_graph(second.clone()).unwrap();
        }
        draw(&gpu, &mut runtime, &frame, &eyes).unwrap();
        worst = worst.max(display_difference(&shown(&gpu, &target), &seen));
    }
    worst
}

#[test]
#[ignore = "needs a C compiler and Vulkan's headers"]
fn the_example_on_plain_vulkan_matches_the_runtime_for_every_preset() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let example = compiled(folder, &["example/main.c", "example/host.c", "example/gpu.c"], "libentoptic_c.so");
    // It shares the adaptation of most presets, which so has to outlast the change.
    let second = preset("eye", &["observer.age=70"]);
    write_exported(&second, &folder.join("second.ron"));
    for name in entoptic_graphs::ALL.iter().map(|preset| preset.name) {
        write_exported(&preset(name, &[]), &folder.join("first.ron"));
        let mut command = Command::new(&example);
        command.current_dir(folder).args(["first.ron", "second.ron", "."]);
        // The driver keeps memory of its own to the end. `calls.c` looks for leaks, without a driver.
        command.env("ASAN_OPTIONS", "detect_leaks=0");
        assert_eq!(succeeds(&mut command), "", "{name}");
        let difference = difference_from_runtime(folder, preset(name, &[]), &second);
        println!("{name}: {difference:.3}/255");
        assert!(difference <= 1.0, "{name}: {difference}");
    }
}

#[test]
#[ignore = "needs a C compiler and Vulkan's headers"]
fn errors_are_values_a_number_changes_no_shader_and_nothing_leaks() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let calls = compiled(folder, &["tests/calls.c"], "libentoptic_c.a");
    write_exported(&eye_with_group("Tunnel vision"), &folder.join("grouped.ron"));
    let mut command = Command::new(calls);
    command.current_dir(folder).arg("grouped.ron");
    for name in entoptic_graphs::ALL.iter().map(|preset| preset.name) {
        write_exported(&preset(name, &[]), &folder.join(name));
        command.arg(name);
    }
    succeeds(&mut command);
}

#[test]
fn the_library_does_not_link_wgpu() {
    let mut tree = Command::new(env!("CARGO"));
    tree.args("tree --package entoptic-c --edges normal --prefix none --locked --offline".split(' '));
    let crates = succeeds(tree.current_dir(own("")));
    assert!(crates.contains("naga v") && !crates.contains("wgpu"), "{crates}");
}
