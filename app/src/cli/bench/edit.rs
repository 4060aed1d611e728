//! `entoptic bench edit`: a drag of Age in the editor, from the edit to the pixels that its window is given.

use std::sync::Arc;

use anyhow::{Context as _, Result};
use entoptic_frontend::flags;
use entoptic_frontend::loader::Loader;
use entoptic_runtime::schedule::PixelBytes;
use entoptic_study::Study;
use entoptic_study::evaluate::{Gpu, Request};
use entoptic_study::graphs::roles;
use entoptic_study::pictures::Eyes;
use serde_json::Value;

use super::timing;
use crate::editor::{PreviewRenderer, RenderRequest};

#[derive(clap::Args)]
pub struct Work {
    /// The size of the preview
    #[arg(long, value_name = "WxH", default_value = "1128x480", value_parser = flags::size)]
    size: [u32; 2],
}

impl Work {
    pub fn time(&self, gpu: Option<&Gpu>, runs: u32) -> Result<Value> {
        let mut study = Study::default();
        let pictures = Loader::new(Eyes::One).load_cases(&study.cases())?;
        let mut painter = PreviewRenderer::new(gpu.cloned());
        let median_ms = timing::median_ms(runs, |index| {
            let graph = &mut study.graph.graph;
            let age_years = 30.0 + (index % 50) as f32;
            *graph = Arc::new(roles::with_age(graph, age_years).context("the graph has no observer")?);
            let presentation = study.presentation();
            let request = Request::new(&presentation, &pictures, None, |_| self.size)?;
            painter.paint(RenderRequest::new(&presentation, request, None, u32::MAX)?).map(drop)
        })?;
        let renderer = painter.evaluator().renderer(0).context("nothing ran")?;
        let schedule = renderer.schedule().context("nothing ran")?;
        let pixel = PixelBytes { source: if gpu.is_some() { 16 } else { 12 }, target: 0 };
        Ok(timing::report(median_ms, schedule, renderer.times_ms(), pixel))
    }
}
