//! `entoptic bench`. Every timing waits for the device to finish.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context as _, Result};
use entoptic_nodes::fft::{Convolver, LENGTHS, Reach, Tiling};
use entoptic_nodes::plan::{Domain, Plan, Signal};
use entoptic_pictures::SAMPLES;
use entoptic_runtime::schedule::{PixelBytes, Schedule};
use entoptic_runtime::{Eye, Frame, Graph, PortType, Projection, Renderer, Runtime, Source};
use entoptic_study::View;
use entoptic_study::device::{self, Backend, Gpu};
use entoptic_study::graphs::{self, Use};
use entoptic_study::pictures::{Eyes, PictureSource};
use glam::{UVec2, Vec4};
use serde_json::{Value, json};

use super::flags;

#[derive(clap::Subcommand)]
pub enum Bench {
    /// Times an RGB picture's transform, multiplication and inverse transform, with the kernel's spectrum ready
    Convolution {
        /// The size of the transform
        #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = flags::size)]
        size: [u32; 2],
        #[command(flatten)]
        common: Common,
    },
    /// Times a whole frame of a 100° view, with a new picture, gaze and pupil each time
    Frame {
        /// A preset or a graph file
        #[arg(short, long, value_name = "NAME|FILE", default_value = "vr", value_parser = entoptic_study::wildcards::one())]
        graph: PathBuf,
        /// The size for each eye
        #[arg(long, value_name = "WxH", default_value = "1440x1600", value_parser = flags::size)]
        size: [u32; 2],
        /// The number of eyes
        #[arg(long, value_name = "N", default_value = "2", value_parser = clap::value_parser!(u32).range(1..=2))]
        eyes: u32,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
pub struct Common {
    /// Where it runs
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    /// How many runs the median is taken of, after two to warm up
    #[arg(long, value_name = "N", default_value = "11", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: u32,
    /// Prints JSON
    #[arg(long)]
    json: bool,
}

impl Common {
    fn median_ms(&self, mut run: impl FnMut(u32) -> Result<()>) -> Result<f64> {
        let mut timed = |index| {
            let start = Instant::now();
            run(index).map(|()| start.elapsed().as_secs_f64() * 1e3)
        };
        let mut times = (0..self.runs + 2).map(&mut timed).collect::<Result<Vec<_>>>()?.split_off(2);
        times.sort_by(f64::total_cmp);
        Ok(times[times.len() / 2])
    }
}

impl Bench {
    pub fn run(&self) -> Result<String> {
        let (Self::Convolution { common, .. } | Self::Frame { common, .. }) = self;
        let gpu = common.backend.open()?;
        let mut report = match self {
            Self::Convolution { size, .. } => convolution(*size, gpu.as_ref(), common)?,
            Self::Frame { graph, size, eyes, .. } => {
                let graph = graphs::open(graph, &[], Use::Picture)?.graph;
                let source = street(*size, *eyes)?;
                gpu.as_ref().map_or_else(
                    || frame_on_cpu(&graph, &source, common),
                    |gpu| frame_on_gpu(Graph::clone(&graph), &source, gpu, common),
                )?
            }
        };
        report["device"] = gpu.map_or("the CPU backend".to_owned(), |gpu| gpu.name).into();
        Ok(if common.json { format!("{report:#}\n") } else { words(&report) })
    }
}

/// A view of the street sample in cd/m², with its own pixels for each eye.
fn street(size: [u32; 2], eyes: u32) -> Result<Source> {
    let street = PictureSource::new(SAMPLES[0]).load(Eyes::One)?;
    let mut graph = Graph::default();
    let mut frame = Frame::default();
    graph.add_node("input", "input")?;
    frame.scale_cd_m2 = street.picture().scale_cd_m2;
    let light = Renderer::on_cpu()
        .render(&graph, &street.source(Eyes::One, View::HEADSET, size)?, &frame, &["input"])?
        .remove(0);
    let left = Source::new(size, View::HEADSET.projection(View::aspect_of(size))?, light.floats.clone())?;
    Ok(if eyes == 2 { left.with_right_eye(light.floats)? } else { left })
}

fn convolution(size: [u32; 2], gpu: Option<&Gpu>, common: &Common) -> Result<Value> {
    let [across, down] = size.map(|side| LENGTHS.iter().copied().find(|&length| length >= side));
    let length = UVec2::from(
        across.zip(down).context("one transform is at most 4096 a side; `bench frame` times larger pictures")?,
    );
    let source = street(size, 1)?;
    let mut plan = Plan::new(source.scene());
    let reach = Reach { picture: size.into(), region: size.into(), radius: UVec2::ZERO, wraps: false };
    let convolver = Convolver { reach, tiling: Tiling::whole(size.into(), length) };
    let light = plan.source();
    let taps = plan.table(UVec2::ONE, 3, [1.0; 3]);
    let gaze = plan.list(&[Vec4::ZERO]);
    let spectrum = convolver.spectrum(&mut plan, taps);
    let result = convolver.convolve(&mut plan, light, spectrum, gaze, None);

    let mut renderer = device::renderer(gpu);
    let taps = vec![Signal::new(result, PortType::SceneLight, Domain::Picture([Projection::PANORAMA; 2]))];
    renderer.set_schedule(Schedule::new(plan, taps, renderer.options()))?;
    timed_renderer(renderer, common, if gpu.is_some() { 16 } else { 12 }, |renderer, _| {
        Ok(renderer.run(&source, &Frame::default())?)
    })
}

fn changing_frame(index: u32) -> Frame {
    let mut frame = Frame::default();
    frame.time_step_s = 1.0 / 90.0;
    frame.pupil_mm = Some(4.0 + 0.25 * (index % 8) as f32);
    frame.gaze = [[0.45 + 0.01 * (index % 10) as f32, 0.5]; 2];
    frame
}

fn frame_on_cpu(graph: &Graph, source: &Source, common: &Common) -> Result<Value> {
    let output = graph.port_name(&graph.output()?);
    timed_renderer(Renderer::on_cpu(), common, 12, |renderer, index| {
        Ok(renderer.advance(graph, source, &changing_frame(index), &[&output])?)
    })
}

fn timed_renderer(
    mut renderer: Renderer,
    common: &Common,
    source_bytes: u64,
    run: impl Fn(&mut Renderer, u32) -> Result<()>,
) -> Result<Value> {
    let run = |renderer: &mut Renderer, index| {
        renderer.touch_source();
        run(renderer, index)
    };
    let median_ms = common.median_ms(|index| run(&mut renderer, index))?;
    renderer.time_passes();
    run(&mut renderer, common.runs + 2)?;
    Ok(report(
        median_ms,
        renderer.schedule().context("nothing ran")?,
        renderer.times_ms(),
        PixelBytes { source: source_bytes, target: 0 },
    ))
}

/// From 32-bit float layers into sRGB layers, as a host would call the runtime.
fn frame_on_gpu(graph: Graph, source: &Source, Gpu { device, queue, .. }: &Gpu, common: &Common) -> Result<Value> {
    let scene = source.scene();
    let layers = source.upload(device, queue)?;
    let target = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: layers.size(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    });
    let eyes: Vec<Eye> =
        (0..scene.eyes).map(|eye| Eye::new((&layers, eye), (&target, eye), scene.view.projections[0])).collect();
    let run = |runtime: &mut Runtime, index| {
        let mut encoder = device.create_command_encoder(&Default::default());
        runtime.record(&mut encoder, &changing_frame(index), &eyes)?;
        queue.submit([encoder.finish()]);
        Ok(entoptic_runtime::wait::until_idle(device, queue)?)
    };
    let mut runtime = Runtime::new(device, queue, graph)?;
    let median_ms = common.median_ms(|index| run(&mut runtime, index))?;
    runtime.time_passes();
    run(&mut runtime, common.runs + 2)?;
    Ok(report(
        median_ms,
        runtime.schedule().context("nothing ran")?,
        &runtime.times_ms()?,
        PixelBytes { source: 16, target: 4 },
    ))
}

/// `ran` is the passes of one more frame, with their times.
fn report(median_ms: f64, schedule: &Schedule, ran: &[(usize, Option<f64>)], pixel: PixelBytes) -> Value {
    let passes = || ran.iter().map(|&(index, ms)| (&schedule.passes[index], ms));
    let row = |(pass, ms)| json!({ "name": schedule.title(pass), "rate": pass.rate.name(), "ms": ms, "bytes_moved": schedule.bytes_moved(pass, pixel) });
    json!({
        "median_ms": median_ms,
        "dispatches": passes().map(|(pass, _)| schedule.dispatches(pass)).sum::<u32>(),
        "bytes_moved": passes().map(|(pass, _)| schedule.bytes_moved(pass, pixel)).sum::<u64>(),
        "memory_bytes": schedule.cost(pixel).memory_bytes,
        "passes": passes().map(row).collect::<Vec<_>>(),
    })
}

fn words(report: &Value) -> String {
    let number = |value: &Value, key: &str| value[key].as_f64().unwrap_or(f64::NAN);
    let line = |pass: &Value| {
        format!(
            "{:9.2} ms {:7.1} MB  {}\n",
            number(pass, "ms"),
            number(pass, "bytes_moved") / 1e6,
            pass["name"].as_str().unwrap_or_default()
        )
    };
    let passes: String = report["passes"].as_array().into_iter().flatten().map(line).collect();
    let median_ms = number(report, "median_ms");
    let megabytes = number(report, "bytes_moved") / 1e6;
    let device = report["device"].as_str().unwrap_or_default();
    format!(
        "{passes}median {median_ms:.2} ms, {} dispatches, {megabytes:.0} MB read and written, on {device}\n",
        report["dispatches"]
    )
}
