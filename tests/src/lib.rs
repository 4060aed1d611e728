//! What the tests across crates share.
#![doc(hidden)]
#![allow(clippy::unwrap_used)]

pub mod damage;
pub mod files;
pub mod street;
pub mod textures;

use entoptic_frontend::device;
use entoptic_runtime::{DepthMap, Frame, Graph, Image, Projection, ProjectionKind, Renderer, Source};
use entoptic_science::colour::{luminance_of, srgb_encoded};
use entoptic_study::evaluate::{self, Gpu};
use glam::{UVec2, Vec2, Vec3, uvec2};

/// With no more than WebGPU promises everywhere. It fails where there is no adapter: a GPU test never skips.
pub fn device() -> Gpu {
    let adapter = device::adapter().expect(device::NO_ADAPTER);
    let descriptor =
        wgpu::DeviceDescriptor { required_limits: wgpu::Limits::default(), ..device::descriptor(&adapter) };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu { device, queue, name: adapter.get_info().name }
}

pub fn gpu() -> Renderer {
    evaluate::renderer(Some(&device()))
}

pub fn both() -> [Renderer; 2] {
    [Renderer::on_cpu(), gpu()]
}

/// A preset with settings such as `"observer.age=70"`.
pub fn preset(name: &str, settings: &[&str]) -> Graph {
    let mut graph = Graph::from_ron(entoptic_graphs::find(name).unwrap().ron).unwrap();
    for (path, value) in settings.iter().map(|setting| setting.split_once('=').unwrap()) {
        graph.set(path, value).unwrap();
    }
    graph
}

/// Wires `from` into `NODE.INPUT`.
pub fn wire(graph: &mut Graph, from: &str, into: &str) {
    let (id, input) = into.split_once('.').unwrap();
    graph.connect(graph.port(from).unwrap(), id, graph.input_index(id, input).unwrap()).unwrap();
}

/// Adds a node under its kind's name, with a wire from each `(port, input)`.
pub fn add(graph: &mut Graph, kind: &str, wires: &[(&str, &str)]) {
    graph.add_node(kind, kind).unwrap();
    wires.iter().for_each(|(from, input)| wire(graph, from, &format!("{kind}.{input}")));
}

pub fn places([width, height]: [u32; 2]) -> impl Iterator<Item = UVec2> {
    (0..height).flat_map(move |y| (0..width).map(move |x| uvec2(x, y)))
}

/// A picture's size and directions.
#[derive(Clone, Copy)]
pub struct Shape {
    pub size: [u32; 2],
    pub projection: Projection,
}

impl Shape {
    pub fn new(kind: ProjectionKind, size: [u32; 2], width_deg: f32) -> Self {
        Self { size, projection: Projection::with_aspect(kind, width_deg, size[0] as f32 / size[1] as f32).unwrap() }
    }

    pub fn perspective(size: [u32; 2], width_deg: f32) -> Self {
        Self::new(ProjectionKind::Perspective, size, width_deg)
    }

    pub fn panorama(width: u32) -> Self {
        Self { size: [width, width / 2], projection: Projection::PANORAMA }
    }

    pub fn point(&self, p: UVec2) -> Vec2 {
        (p.as_vec2() + 0.5) / UVec2::from(self.size).as_vec2()
    }

    pub fn direction(&self, p: UVec2) -> Vec3 {
        self.projection.direction(self.point(p))
    }

    pub fn solid_angle_sr(&self, p: UVec2) -> f64 {
        self.projection.solid_angle_sr(self.point(p), self.size.into()).into()
    }

    pub fn pixels(&self, pixel: impl Fn(UVec2) -> Vec3) -> Vec<f32> {
        places(self.size).flat_map(|p| pixel(p).to_array()).collect()
    }

    pub fn source(&self, pixel: impl Fn(UVec2) -> Vec3) -> Source {
        Source::new(self.size, self.projection, self.pixels(pixel)).unwrap()
    }

    pub fn depth(&self, dioptres: impl Fn(UVec2) -> f32) -> DepthMap {
        DepthMap::new(self.size, places(self.size).map(dioptres).collect::<Vec<_>>()).unwrap()
    }

    pub fn uniform(&self, luminance: f32) -> Source {
        self.source(|_| Vec3::splat(luminance))
    }

    /// One white pixel on a grey ground.
    pub fn lamp(&self, at: UVec2, luminance: f32, ground: f32) -> Source {
        self.source(|p| Vec3::splat(if p == at { luminance } else { ground }))
    }

    /// Σ L·ω.
    pub fn energy(&self, image: &Image) -> f64 {
        places(self.size).map(|p| luminance(image, p) * self.solid_angle_sr(p)).sum()
    }

    /// Coloured squares from starlight to a lit room, and a few lamps.
    pub fn night_pixel(&self, p: UVec2) -> Vec3 {
        let random = |part: u32| entoptic_nodes::helpers::noise::random_at(part, p.x / 5 + p.y / 4 * 1000);
        let level = if p % uvec2(37, 29) == uvec2(20, 11) {
            2e4
        } else {
            10f32.powf(4.0 * self.point(p).x - 3.0 + 0.5 * random(0))
        };
        Vec3::new(1.1 + random(1), 1.1 + random(2), 1.1 + random(3)) * level
    }

    pub fn night(&self) -> Source {
        self.source(|p| self.night_pixel(p))
    }
}

pub fn element(image: &Image, p: UVec2) -> &[f32] {
    &image.floats[(p.y * image.size[0] + p.x) as usize * image.channels..][..image.channels]
}

pub fn rgb(image: &Image, p: UVec2) -> Vec3 {
    Vec3::from_slice(element(image, p))
}

/// Of a colour, or a real field's own value.
pub fn luminance(image: &Image, p: UVec2) -> f64 {
    if image.channels == 3 { luminance_of(rgb(image, p)) } else { element(image, p)[0] }.into()
}

pub fn frame(step_s: f32) -> Frame {
    let mut frame = Frame::default();
    frame.time_step_s = step_s;
    frame
}

/// The next frame's value of a port.
pub fn next(renderer: &mut Renderer, graph: &Graph, source: &Source, frame: &Frame, port: &str) -> Image {
    renderer.render(graph, source, frame, &[port]).unwrap().remove(0)
}

/// A port's value, fully adapted.
pub fn still(renderer: &mut Renderer, graph: &Graph, source: &Source, port: &str) -> Image {
    renderer.restart(None);
    next(renderer, graph, source, &Frame::default(), port)
}

pub fn on_cpu(graph: &Graph, source: &Source, port: &str) -> Image {
    still(&mut Renderer::on_cpu(), graph, source, port)
}

/// The greatest difference on a display, in steps of 1/255.
pub fn display_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(&a, &b)| 255.0 * (srgb_encoded(a) - srgb_encoded(b)).abs()).max_by(f32::total_cmp).unwrap()
}

/// Asserts that `found` is within the share `tolerance` of `expected`.
#[macro_export]
macro_rules! assert_close {
    ($found:expr, $expected:expr, $tolerance:expr $(, $($context:tt)+)?) => {{
        let found = f64::from($found);
        let expected = f64::from($expected);
        let context: Option<String> = None $(.or(Some(format!($($context)+))))?;
        assert!((found - expected).abs() <= $tolerance * expected.abs(), "{found} is not {expected}: {}", context.unwrap_or_default());
    }};
}

/// Adds a formula under `id`, with a wire from each port in turn.
pub fn add_formula(graph: &mut Graph, id: &str, gives: &str, expression: &str, from: &[&str]) {
    graph.add_node(id, "formula").unwrap();
    graph.set(&format!("{id}.gives"), gives).unwrap();
    graph.set(&format!("{id}.expression"), expression).unwrap();
    for (port, input) in from.iter().zip(["a", "b", "c", "d"]) {
        wire(graph, port, &format!("{id}.{input}"));
    }
}

/// The eye with the shipped group of that title after its glare.
pub fn eye_with_group(title: &str) -> Graph {
    let mut parts = entoptic_graphs::GROUPS.iter().map(|group| Graph::from_ron(group.ron).unwrap());
    let mut graph = preset("eye", &[]);
    graph.insert(&parts.find(|part| part.groups()[0].title == title).unwrap(), [0.0; 2]).unwrap();
    for (id, input) in graph.inputs_of(graph.groups().last().unwrap()).remove(0).readers {
        graph.connect(graph.port("retina").unwrap(), &id, input).unwrap();
    }
    wire(&mut graph, title, "low_vision.light");
    graph
}
