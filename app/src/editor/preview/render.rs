//! Renders the preview, on the worker's thread.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use egui::{Color32, ColorImage, TextureFilter};
use entoptic_nodes::plan::Domain;
use entoptic_report::draw::{self, Annotations, Composite, CompositeSide, Histogram, Inspection, Key};
use entoptic_runtime::{Image, Shaders};
use entoptic_study::Presentation;
use entoptic_study::evaluate::{EvaluationMode, Evaluator, Gpu, Rendering, Request, SideRequest, lacks_shaders};
use image::{RgbImage, imageops};
use rayon::prelude::*;

use super::stats::{FrameStats, Timings};

#[derive(Clone, PartialEq)]
pub struct RenderRequest {
    pub request: Request,
    pub annotations: Annotations,
    /// For the value beside the picture.
    pub inspection_beside: Inspection,
    pub mode: EvaluationMode,
    /// Whether it has fewer pixels than the screen has room for.
    pub is_draft: bool,
    /// The most pixels along one side of a texture in the window.
    pub longest_side: u32,
    /// Counts the times that shaders were compiled. After each, a frame that the CPU drew meanwhile is asked for again.
    pub shader_rounds: u64,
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
            inspection_beside: Inspection::default(),
            mode: EvaluationMode::Exact,
            is_draft: false,
            longest_side,
            shader_rounds: 0,
        })
    }
}

pub struct PreviewFrame {
    pub render: RenderRequest,
    pub seen: Arc<[Rendering]>,
    pub sides: Vec<PreviewSide>,
    pub key: Key,
    pub beside: Option<KeptValue>,
    pub stats: FrameStats,
}

/// What stays in view beside the picture.
pub struct KeptValue {
    pub image: Arc<Image>,
    pub pixels: Arc<ColorImage>,
    /// How many times the view or the grid lies side by side in the pixels.
    pub copies: u32,
    pub key: Key,
}

pub struct PreviewSide {
    pub pixels: Arc<ColorImage>,
    /// How many times the view or the grid lies side by side in the pixels.
    pub copies: u32,
    /// The width over the height of all of them on the screen.
    pub aspect: f32,
    pub magnification: TextureFilter,
    pub label: Option<String>,
    /// The size and the range of an inspected value.
    pub summary: Option<String>,
    /// The histogram of the light in the view.
    pub histogram: Option<Arc<Histogram>>,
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
    /// Draws on the CPU while the GPU's shaders are compiled.
    stand_in: Option<Evaluator>,
    timings: Timings,
    /// An overlay is drawn over the last frame, which need not be rendered again.
    last: Option<Rendered>,
}

struct Rendered {
    request: Request,
    mode: EvaluationMode,
    seen: Arc<[Rendering]>,
    histograms: Vec<Option<Arc<Histogram>>>,
    stats: FrameStats,
}

impl Rendered {
    /// An edit of the eye leaves the light as it is, and so its histogram.
    fn histogram_of(&self, light: &Arc<Image>) -> Option<Arc<Histogram>> {
        let has_light = |seen: &Rendering| seen.light.as_ref().is_some_and(|own| Arc::ptr_eq(own, light));
        self.histograms[self.seen.iter().position(has_light)?].clone()
    }
}

impl PreviewRenderer {
    /// It compiles no shader, but leaves those that it lacks in `shaders`.
    pub fn new(gpu: Option<Gpu>, shaders: Shaders) -> Self {
        Self { evaluator: Evaluator::for_window(gpu, shaders), stand_in: None, timings: Timings::default(), last: None }
    }

    /// The one that drew the last frame.
    pub fn evaluator(&self) -> &Evaluator {
        self.stand_in.as_ref().unwrap_or(&self.evaluator)
    }

    pub fn paint(&mut self, render: RenderRequest) -> Result<PreviewFrame> {
        let fits = |last: &Rendered| {
            last.request == render.request
                && (last.mode == EvaluationMode::Exact || render.mode == EvaluationMode::Live)
                && !last.stats.lacks_shaders
        };
        let rendered = match self.last.take() {
            Some(last) if fits(&last) => last,
            last => self.render(&render, last.as_ref())?,
        };
        let Rendered { seen, histograms, stats, .. } = self.last.insert(rendered);
        let composite = Composite::new(&render.request, seen, &render.annotations);
        let shown = |(index, side)| {
            shown_side(side, &seen[index], Option::clone(&histograms[index]), &render.request.sides[index], &render)
        };
        let sides = composite.sides.into_iter().enumerate().map(shown).collect();
        let beside = seen[0].beside.clone().map(|image| kept_value(image, &render));
        Ok(PreviewFrame { render, seen: seen.clone(), sides, key: composite.key, beside, stats: stats.clone() })
    }

    fn render(&mut self, render: &RenderRequest, last: Option<&Rendered>) -> Result<Rendered> {
        let start = Instant::now();
        let seen = self.evaluate(render)?;
        let evaluator = self.stand_in.as_ref().unwrap_or(&self.evaluator);
        let stats =
            FrameStats { lacks_shaders: self.stand_in.is_some(), ..self.timings.stats_of(evaluator, start.elapsed()) };
        let histogram_of = |light: &Arc<Image>| {
            last.and_then(|last| last.histogram_of(light)).unwrap_or_else(|| Histogram::of(light).into())
        };
        let histograms = seen.iter().map(|seen| seen.light.as_ref().map(histogram_of)).collect();
        Ok(Rendered { request: render.request.clone(), mode: render.mode, seen: seen.into(), histograms, stats })
    }

    fn evaluate(&mut self, RenderRequest { request, mode, .. }: &RenderRequest) -> Result<Vec<Rendering>> {
        let seen_by =
            |evaluator: &mut Evaluator| evaluator.evaluate(request, *mode, |evaluator| evaluator.seen(request));
        match seen_by(&mut self.evaluator) {
            Err(error) if lacks_shaders(&error) => {
                seen_by(self.stand_in.get_or_insert_with(|| Evaluator::for_window(None, Shaders::default())))
            }
            outcome => {
                self.stand_in = None;
                outcome
            }
        }
    }
}

fn kept_value(image: Arc<Image>, render: &RenderRequest) -> KeptValue {
    let (pixels, key) = draw::value(&image, render.inspection_beside);
    let copies = pixels.width() / image.size[0];
    KeptValue { pixels: for_egui(&no_longer_than(pixels, render.longest_side)).into(), image, copies, key }
}

fn shown_side(
    side: CompositeSide,
    seen: &Rendering,
    histogram: Option<Arc<Histogram>>,
    asked: &SideRequest,
    render: &RenderRequest,
) -> PreviewSide {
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
        summary: render.annotations.port.as_ref().map(|_| render.annotations.inspection.summary_of(&seen.image)),
        histogram,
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
    let colours = pixels.as_chunks().0.par_iter().map(|&[red, green, blue]| Color32::from_rgb(red, green, blue));
    ColorImage::new([pixels.width() as usize, pixels.height() as usize], colours.collect())
}
