//! `entoptic bench edit`: a drag of Age in the editor, from the edit to the pixels that its window is given.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context as _, Result};
use entoptic_frontend::flags;
use entoptic_frontend::loader::Loader;
use entoptic_runtime::Shaders;
use entoptic_runtime::schedule::PixelBytes;
use entoptic_study::Study;
use entoptic_study::evaluate::{Gpu, Request};
use entoptic_study::graphs::{self, Use, roles};
use entoptic_study::pictures::Eyes;
use serde_json::Value;

use super::timing::{PassTimes, Runs, in_ms};
use crate::editor::{PreviewRenderer, RenderRequest, compile_lacking};

const FIRST_AGE_YEARS: f32 = 30.0;

#[derive(clap::Args)]
pub struct Work {
    /// A preset or a graph file. The editor opens with `glance`
    #[arg(short, long, value_name = "NAME|FILE", default_value = "eye", value_parser = entoptic_frontend::wildcards::one())]
    graph: PathBuf,
    /// The size of the preview
    #[arg(long, value_name = "WxH", default_value = "1128x480", value_parser = flags::size)]
    size: [u32; 2],
}

impl Work {
    pub fn time(&self, gpu: Option<&Gpu>, runs: Runs) -> Result<Value> {
        let mut study = Study { graph: graphs::open(&self.graph, &[], Use::Picture)?, ..Study::default() };
        let pictures = Loader::new(Eyes::One).load_cases(&study.cases())?;
        let shaders = Shaders::default();
        let mut painter = PreviewRenderer::new(gpu.cloned(), shaders.clone());
        let mut request_at = |age_years: f32| {
            let graph = &mut study.graph.graph;
            *graph = Arc::new(roles::with_age(graph, age_years).context("the graph has no observer")?);
            let presentation = study.presentation();
            let request = Request::new(&presentation, &pictures, None, |_| self.size)?;
            RenderRequest::new(&presentation, request, None, u32::MAX)
        };

        let start = Instant::now();
        let mut frame = painter.paint(request_at(FIRST_AGE_YEARS)?)?;
        let first_picture = start.elapsed();
        while frame.stats.lacks_shaders {
            compile_lacking(&shaders);
            frame = painter.paint(frame.render)?;
        }
        let until_compiled = start.elapsed();

        let mut passes = PassTimes::default();
        let times = runs.time(|index| {
            painter.paint(request_at(FIRST_AGE_YEARS + 1.0 + (index % 50) as f32)?)?;
            passes.add(painter.evaluator().renderer(0).context("nothing ran")?.times_ms());
            Ok(())
        })?;
        let renderer = painter.evaluator().renderer(0).context("nothing ran")?;
        let schedule = renderer.schedule().context("nothing ran")?;
        let pixel = PixelBytes { source: if gpu.is_some() { 16 } else { 12 }, target: 0 };
        let mut report = times.report(schedule, renderer.times_ms(), &passes, pixel);
        report["first_picture_ms"] = in_ms(first_picture).into();
        report["first_ms"] = in_ms(until_compiled).into();
        Ok(report)
    }
}
