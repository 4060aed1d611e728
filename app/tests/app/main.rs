//! The program as its users meet it.
#![allow(clippy::unwrap_used)]

mod bad_input;
mod cases;
mod command_line;
mod contest;
mod depth;
mod dimming;
mod edges;
mod editor;
mod faults;
mod frozen;
#[cfg(target_os = "linux")]
mod machines;
mod measuring;
mod merging;
mod moving;
mod regions;
mod report;
mod roads;
mod spheres;
mod squeezed;
mod studies;
mod targets;
#[cfg(target_os = "linux")]
mod window;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use entoptic_nodes::Graph;
use entoptic_pictures::{Picture, Projection, ProjectionKind};
use entoptic_tests::Shape;
use glam::Vec3;

/// An empty folder to run the program in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// Words are parted by spaces, and `~` stands for a space within one.
    fn run(&self, words: &str) -> Output {
        let words = words.split(' ').map(|word| word.replace('~', " "));
        Command::new(env!("CARGO_BIN_EXE_entoptic")).current_dir(self.0.path()).args(words).output().unwrap()
    }

    fn succeeds(&self, words: &str) -> String {
        let output = self.run(words);
        assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, words: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeeds(words)).unwrap()
    }

    fn png(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    /// A calibrated 60° picture of 96×64 with one lamp, or none if it is as bright as the ground.
    fn picture(&self, name: &str, ground: f32, lamp: f32) {
        write_picture(&self.path(name), ground, lamp);
    }

    /// A fisheye of an even luminance with squares in it, each with its middle and half of its side in pixels.
    fn room(&self, name: &str, walls_cd_m2: f32, lamps: &[([u32; 2], u32, f32)]) {
        let luminance_at = |index: u32| {
            let holds = |[x, y]: [u32; 2], half: u32| (index % 200).abs_diff(x).max((index / 200).abs_diff(y)) <= half;
            lamps.iter().find(|lamp| holds(lamp.0, lamp.1)).map_or(walls_cd_m2, |lamp| lamp.2)
        };
        let rgb = (0..200 * 200).flat_map(|index| [luminance_at(index); 3]).collect();
        let projection = Projection::with_aspect(ProjectionKind::Fisheye, 180.0, 1.0).unwrap();
        Picture::new([200, 200], projection, rgb).unwrap().write(self.path(name)).unwrap();
    }

    /// A calibrated panorama of 2 cd/m² to the left of straight ahead, and 200 to the right.
    fn panorama(&self, name: &str) {
        let rgb = (0..256 * 128).flat_map(|index| [if index % 256 < 128 { 2.0 } else { 200.0 }; 3]).collect();
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        Picture::new([256, 128], Projection::PANORAMA, rgb).unwrap().write(self.path(name)).unwrap();
    }

    /// A picture 10° wide of 1 cd/m², with a square of half a degree in its middle.
    fn square(&self, name: &str, square_cd_m2: f32) {
        let is_in_square = |index: u32| [index % 200, index / 200].iter().all(|at| (95..105).contains(at));
        let rgb = (0..200 * 200).flat_map(|index| [if is_in_square(index) { square_cd_m2 } else { 1.0 }; 3]).collect();
        let projection = Projection::with_aspect(ProjectionKind::Perspective, 10.0, 1.0).unwrap();
        Picture::new([200, 200], projection, rgb).unwrap().write(self.path(name)).unwrap();
    }

    /// A calibrated picture with the luminance that each direction has.
    fn scene(&self, name: &str, shape: Shape, luminance_at: impl Fn(Vec3) -> f32) {
        let rgb = shape.pixels(|p| Vec3::splat(luminance_at(shape.direction(p))));
        Picture::new(shape.size, shape.projection, rgb).unwrap().write(self.path(name)).unwrap();
    }

    /// `eye` with its kernel from the file `lens.exr` beside it.
    fn kernel_graph(&self, name: &str) {
        let mut graph = Graph::from_ron(entoptic_graphs::ALL[0].ron).unwrap();
        graph.add_node("lens", "kernel_picture").unwrap();
        graph.set("lens.file", "lens.exr").unwrap();
        graph.connect(graph.port("lens").unwrap(), "glare", graph.input_index("glare", "kernel").unwrap()).unwrap();
        self.write(name, graph.to_ron());
        write_picture(&self.path(name).with_file_name("lens.exr"), 1.0, 1e4);
    }
}

/// A uniform picture that says nothing of its scale or its view.
fn relative(value: f32) -> Vec<u8> {
    [&b"Pf\n8 6\n-1\n"[..], &value.to_le_bytes().repeat(48)].concat()
}

fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    use std::time::{Duration, Instant};

    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(300), "never: {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

fn write_picture(path: &Path, ground: f32, lamp: f32) {
    let rgb = (0..96 * 64).flat_map(|index| [if index == 20 * 96 + 30 { lamp } else { ground }; 3]).collect();
    Picture::new([96, 64], Projection::with_aspect(ProjectionKind::Perspective, 60.0, 1.5).unwrap(), rgb)
        .unwrap()
        .write(path)
        .unwrap();
}
