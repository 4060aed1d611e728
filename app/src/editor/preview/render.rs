//! Renders the preview, on the worker's thread.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use egui::{ColorImage, TextureFilter};
use entoptic_nodes::plan::Domain;
use entoptic_report::draw::{self, Annotations, Composite, CompositeSide, Histogram, Key};
use entoptic_study::Presentation;
use entoptic_study::evaluate::{CachePolicy, EvaluationMode, Evaluator, Gpu, Rendering, Request, SideRequest};
use image::{RgbImage, imageops};

use super::stats::{FrameStats, Timings};

#[derive(Clone, PartialEq)]
pub struct RenderRequest {
    pub request: Request,
    pub annotations: Annotations,
    pub mode: EvaluationMode,
    /// Whether it has fewer pixels than the screen has room for.
    pub is_draft: bool,
    /// The most pixels along one side of a texture in the window.
    pub longest_side: u32,
}

impl RenderRequest {
    /// A still preview, with all that the panels need beside the picture.
    pub fn new(presentation: &Presentation, request: Request, port: Option<&str>, longest_side: u32) -> Result<Self> {
        let request = request
            .with_ratio(presentation)
            .with_marks(presentation.overlays)
            .with_light()?
            .with_numbers()
            .with_observer();
        Ok(Self {
            request,
            annotations: Annotations::of(presentation, port),
            mode: EvaluationMode::Exact,
            is_draft: false,
            longest_side,
        })
    }
}

pub struct PreviewFrame {
    pub render: RenderRequest,
    pub seen: Arc<[Rendering]>,
    pub sides: Vec<PreviewSide>,
    pub key: Key,
    pub stats: FrameStats,
}

pub struct PreviewSide {
    pub pixels: Arc<ColorImage>,
    /// How many times the view or the grid lies side by side in the pixels.
    pub copies: u32,
    /// The width over the height of all of them on the screen.
    pub aspect: f32,
    pub magnification: TextureFilter,
    pub label: Option<String>,
    /// The histogram of the light in the view.
    pub histogram: Option<Histogram>,
    /// A kernel's mean per steradian against the angle in degrees.
    pub profile: Vec<[f64; 2]>,
}

impl PreviewFrame {
    pub fn request(&self) -> &Request {
        &self.render.request
    }
}

pub struct PreviewRenderer {
    evaluator: Evaluator,
    timings: Timings,
    /// An overlay is drawn over the last frame, which need not be rendered again.
    last: Option<Rendered>,
}

struct Rendered {
    request: Request,
    mode: EvaluationMode,
    seen: Arc<[Rendering]>,
    stats: FrameStats,
}

impl PreviewRenderer {
    pub fn new(gpu: Option<Gpu>) -> Self {
        Self {
            evaluator: Evaluator::new(gpu, CachePolicy::KeepResults).timing_passes(),
            timings: Timings::default(),
            last: None,
        }
    }

    pub fn evaluator(&self) -> &Evaluator {
        &self.evaluator
    }

    pub fn paint(&mut self, render: RenderRequest) -> Result<PreviewFrame> {
        let fits = |last: &Rendered| {
            last.request == render.request
                && (last.mode == EvaluationMode::Exact || render.mode == EvaluationMode::Live)
        };
        let rendered = self.last.take().filter(fits).map_or_else(|| self.render(&render), Ok)?;
        let Rendered { seen, stats, .. } = self.last.insert(rendered);
        let composite = Composite::new(&render.request, seen, &render.annotations);
        let sides = composite.sides.into_iter().zip(seen.iter()).zip(&render.request.sides);
        let sides = sides.map(|((side, seen), asked)| shown_side(side, seen, asked, &render)).collect();
        Ok(PreviewFrame { render, seen: seen.clone(), sides, key: composite.key, stats: stats.clone() })
    }

    fn render(&mut self, render: &RenderRequest) -> Result<Rendered> {
        let start = Instant::now();
        let seen =
            self.evaluator.evaluate(&render.request, render.mode, |evaluator| evaluator.seen(&render.request))?.into();
        let stats = self.timings.stats_of(&self.evaluator, start.elapsed());
        Ok(Rendered { request: render.request.clone(), mode: render.mode, seen, stats })
    }
}

fn shown_side(side: CompositeSide, seen: &Rendering, asked: &SideRequest, render: &RenderRequest) -> PreviewSide {
    let CompositeSide { pixels, copies, label } = side;
    let (aspect, is_resampled) = match seen.image.domain {
        Domain::Picture([projection, _]) => {
            let extent = projection.extent();
            (copies as f32 * extent.x / extent.y, asked.size != asked.picture.picture().size)
        }
        _ => (pixels.width() as f32 / pixels.height() as f32, false),
    };
    PreviewSide {
        pixels: for_egui(&no_longer_than(pixels, render.longest_side)).into(),
        copies,
        aspect,
        // Close up, a designer wants to see the picture's own pixels.
        magnification: if is_resampled { TextureFilter::Linear } else { TextureFilter::Nearest },
        label,
        histogram: seen.light.as_ref().map(Histogram::of),
        profile: draw::radial_profile(&seen.image),
    }
}

fn no_longer_than(pixels: RgbImage, longest_side: u32) -> RgbImage {
    let (width, height) = pixels.dimensions();
    match width.max(height).div_ceil(longest_side) {
        1 => pixels,
        factor => imageops::thumbnail(&pixels, width.div_ceil(factor), height.div_ceil(factor)),
    }
}

pub fn for_egui(pixels: &RgbImage) -> ColorImage {
    ColorImage::from_rgb([pixels.width() as usize, pixels.height() as usize], pixels)
}
