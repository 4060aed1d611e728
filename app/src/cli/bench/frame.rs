//! `entoptic bench frame`: a host's frame, or the player's.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context as _, Result, ensure};
use entoptic_frontend::flags;
use entoptic_runtime::schedule::PixelBytes;
use entoptic_runtime::{Depth, DepthMap, Eye, Frame, Graph, Renderer, Runtime, Source};
use entoptic_study::evaluate::Gpu;
use entoptic_study::graphs::{self, Use};
use entoptic_study::{EYE_DISTANCE_M, View};
use serde_json::Value;

use super::timing::{self, PassTimes, Runs};
use super::{as_headset_view, street, street_view};

const PUPIL_MM_PER_S: f32 = 4.0;

#[derive(clap::Args)]
pub struct Work {
    /// A preset or a graph file
    #[arg(short, long, value_name = "NAME|FILE", default_value = "vr", value_parser = entoptic_frontend::wildcards::one())]
    graph: PathBuf,
    /// The size for each eye
    #[arg(long, value_name = "WxH", default_value = "1440x1600", value_parser = flags::size)]
    size: [u32; 2],
    /// The number of eyes
    #[arg(long, value_name = "N", default_value = "2", value_parser = clap::value_parser!(u32).range(1..=2))]
    eyes: u32,
    /// Times the player's frame instead: a head that turns in a still panorama of 4096×2048
    #[arg(long)]
    panorama: bool,
    /// Gives the panorama its depth, so that the head moves too
    #[arg(long, requires = "panorama")]
    depth: bool,
}

/// What the frames are made from.
struct Stock {
    source: Source,
    depth: Option<DepthMap>,
    scale_cd_m2: f32,
}

impl Work {
    pub fn time(&self, gpu: Option<&Gpu>, runs: Runs) -> Result<Value> {
        let graph = graphs::open(&self.graph, &[], Use::Picture)?.graph;
        let stock = if self.panorama { self.players_stock()? } else { self.hosts_stock()? };
        match gpu {
            Some(gpu) => self.time_on_gpu(Graph::clone(&graph), &stock, gpu, runs),
            None => self.time_on_cpu(&graph, &stock, runs),
        }
    }

    /// Each eye has pixels of its own.
    fn hosts_stock(&self) -> Result<Stock> {
        let rgb = street_view(self.size)?;
        let left = as_headset_view(self.size, rgb.clone())?;
        let source = if self.eyes == 2 { left.with_right_eye(rgb)? } else { left };
        Ok(Stock { source, depth: None, scale_cd_m2: 1.0 })
    }

    fn players_stock(&self) -> Result<Stock> {
        let street = street()?;
        let picture = street.picture();
        let depth = street.depth().filter(|_| self.depth).cloned();
        let left = Source::new(picture.size, picture.projection, picture.rgb.clone())?;
        let source = if self.eyes == 2 { left.with_right_eye(picture.rgb.clone())? } else { left };
        let source = source.with_view(self.size, [View::HEADSET.projection(View::aspect_of(self.size))?; 2])?;
        let source = depth.iter().cloned().fold(source, Source::with_depth);
        Ok(Stock { source, depth, scale_cd_m2: picture.scale_cd_m2 })
    }

    /// Whatever can change differs from the frame before. The pupil narrows and widens about as fast as one can.
    fn frame(&self, stock: &Stock, index: u32) -> Frame {
        let step = (index % 8) as f32;
        let mut frame = Frame::default();
        frame.scale_cd_m2 = stock.scale_cd_m2;
        frame.time_step_s = 1.0 / 90.0;
        frame.pupil_mm = Some(4.0 + PUPIL_MM_PER_S * frame.time_step_s * (index % 90).abs_diff(45) as f32);
        frame.gaze = [[0.45 + 0.01 * step, 0.5]; 2];
        if self.panorama {
            frame.look(step, 0.0);
        }
        if self.depth {
            frame.position = [-0.5, 0.5].map(|side| [side * EYE_DISTANCE_M + 0.01 * step, 0.0, 0.0]);
        }
        frame
    }

    fn time_on_cpu(&self, graph: &Graph, stock: &Stock, runs: Runs) -> Result<Value> {
        let output = graph.port_name(&graph.output()?);
        let mut renderer = if self.panorama { Renderer::on_cpu().keeping_results() } else { Renderer::on_cpu() };
        runs.of_renderer(&mut renderer, 12, |renderer, index| {
            if !self.panorama {
                renderer.touch_source();
            }
            Ok(renderer.advance(graph, &stock.source, &self.frame(stock, index), &[&output])?)
        })
    }

    /// From 32-bit float layers into sRGB layers, as a host would call the runtime.
    fn time_on_gpu(&self, graph: Graph, stock: &Stock, Gpu { device, queue, .. }: &Gpu, runs: Runs) -> Result<Value> {
        let scene = stock.source.scene();
        let layers = stock.source.upload(device, queue)?;
        let dioptres = stock.depth.as_ref().map(|depth| depth.upload(device, queue)).transpose()?;
        let target = self.target(device)?;
        let eye = |index: u32| {
            let layer = index.min(layers.depth_or_array_layers() - 1);
            let mut eye = Eye::new((&layers, layer), (&target, index), scene.view.projections[0]);
            eye.panorama = self.panorama.then_some(scene.source.projections[0]);
            eye.depth = dioptres.as_ref().zip(stock.depth.as_ref()).map(|(texture, map)| {
                let mut depth = Depth::dioptres(texture);
                depth.nearest_m = map.nearest_m();
                depth
            });
            eye
        };
        let eyes: Vec<Eye> = (0..self.eyes).map(eye).collect();
        // It gives the host's time, which takes in the encoder's `finish`, since wgpu does most of its work there.
        let run = |runtime: &mut Runtime, index| -> Result<_> {
            let start = Instant::now();
            let mut encoder = device.create_command_encoder(&Default::default());
            runtime.record(&mut encoder, &self.frame(stock, index), &eyes)?;
            let commands = encoder.finish();
            let recording = start.elapsed();
            entoptic_runtime::wait::time_of(device, queue, commands)?;
            Ok(recording)
        };

        let mut runtime = Runtime::new(device, queue, graph)?;
        runtime.assume_still_source(self.panorama);
        let mut recordings = Vec::new();
        let times = runs.time(|index| run(&mut runtime, index).map(|recording| recordings.push(recording)))?;
        let mut passes = PassTimes::default();
        runtime.time_passes();
        for index in runs.for_passes().skip(1) {
            run(&mut runtime, index)?;
            passes.add(&runtime.times_ms()?);
        }
        let mut report_of = |index: u32| -> Result<Value> {
            run(&mut runtime, runs.for_passes().end + index)?;
            let ran = runtime.times_ms()?;
            passes.add(&ran);
            let schedule = runtime.schedule().context("nothing ran")?;
            let mut report = times.report(schedule, &ran, &passes, PixelBytes { source: 16, target: 4 });
            report["record_ms"] = timing::median_ms(&recordings).into();
            report["batched_ms"] = runs.batched_ms(|batch| Ok(runtime.replay(batch)?))?.into();
            Ok(report)
        };
        // Some passes run in only one of two frames, so the dearer one is reported.
        let cost = |report: &Value| ["dispatches", "bytes_moved"].map(|key| report[key].as_u64());
        Ok(std::cmp::max_by_key(report_of(0)?, report_of(1)?, cost))
    }

    fn target(&self, device: &wgpu::Device) -> Result<wgpu::Texture> {
        let [width, height] = self.size;
        let longest = device.limits().max_texture_dimension_2d;
        ensure!(width.max(height) <= longest, "this device draws at most {longest} pixels a side");
        Ok(device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: self.eyes },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8UnormSrgb,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        }))
    }
}
