//! Asks the workers for the preview, the numbers and the thumbnails, and keeps their answers.
//!
//! The preview goes on from its last frame while anything moves. At rest it is made again from time zero, so that a
//! still screen is what the study's file gives.

mod compiler;
mod history;
mod numbers;
mod render;
mod stats;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use compiler::Compiler;
pub use compiler::compile_lacking;
use egui::{ColorImage, TextureHandle, TextureOptions};
use entoptic_frontend::worker::{Wake, Worker};
use entoptic_report::draw::Inspection;
use entoptic_report::draw::thumbnails::{self, Thumbnail};
use entoptic_runtime::Shaders;
use entoptic_science::text::short_number;
use entoptic_study::Presentation;
use entoptic_study::evaluate::{CachePolicy, EvaluationMode, Evaluator, Gpu, Request};
use entoptic_study::pictures::LoadedPicture;
pub use history::{History, Sample};
pub use numbers::Numbers;
use numbers::Question;
pub use render::{PreviewFrame, PreviewRenderer, PreviewSide, RenderRequest};
pub use stats::FrameStats;

use super::action::Actions;
use super::pictures::Pictures;
use super::style;
use super::viewer::Fit;

/// A preview slower than this drops in resolution while something is dragged or time runs.
const SMOOTH_MS: f64 = 70.0;
/// During Play, a slow machine gives the thumbnails and the numbers a turn this often.
const EXTRAS_INTERVAL: Duration = Duration::from_millis(500);

/// What the window would like to show.
pub struct PreviewInputs<'a> {
    pub presentation: &'a Presentation,
    pub pictures: &'a Pictures,
    pub port: Option<&'a str>,
    pub beside: Option<&'a str>,
    pub inspection: Inspection,
    /// `None` until the viewer knows its size.
    pub fit: Option<Fit>,
    pub is_dragging: bool,
    pub is_playing: bool,
}

/// What a node shows in its header.
pub enum NodeThumbnail<'a> {
    Picture(&'a TextureHandle, &'a ColorImage),
    Text(String),
}

enum ThumbnailTexture {
    Picture(TextureHandle, ColorImage),
    Text(String),
}

pub struct Preview {
    renders: Worker<RenderRequest, PreviewFrame>,
    compiler: Compiler,
    numbers: Numbers,
    thumbnails: Worker<(Request, EvaluationMode), HashMap<String, Thumbnail>>,
    /// The last good frame, and a texture for each of its sides.
    shown: Option<PreviewFrame>,
    textures: Vec<TextureHandle>,
    texture_beside: Option<TextureHandle>,
    /// The last request that was answered, well or not.
    answered: Option<Request>,
    error: Option<String>,
    thumbnail_textures: HashMap<String, ThumbnailTexture>,
    history: History,
    /// What a frame at full resolution took when last everything ran.
    full_frame_ms: f64,
    extras_asked: Instant,
    is_settled: bool,
    has_told_of_gpu_failure: bool,
}

impl Preview {
    pub fn new(wake: Wake, mut gpu: Option<Gpu>) -> Self {
        let draw_small = |evaluator: &mut Evaluator, (request, mode)| thumbnails::render(evaluator, request, mode);
        let shaders = Shaders::default();
        Self {
            compiler: Compiler::new(wake.clone(), shaders.clone()),
            // After a panic, the CPU goes on.
            renders: Worker::new(
                wake.clone(),
                move || PreviewRenderer::new(gpu.take(), shaders.clone()),
                PreviewRenderer::paint,
            ),
            numbers: Numbers::new(wake.clone()),
            thumbnails: Worker::new(wake, || Evaluator::new(None, CachePolicy::KeepResults), draw_small),
            shown: None,
            textures: Vec::new(),
            texture_beside: None,
            answered: None,
            error: None,
            thumbnail_textures: HashMap::new(),
            history: History::default(),
            full_frame_ms: 0.0,
            extras_asked: Instant::now(),
            is_settled: false,
            has_told_of_gpu_failure: false,
        }
    }

    pub fn shown(&self) -> Option<&PreviewFrame> {
        self.shown.as_ref()
    }

    pub fn textures(&self) -> &[TextureHandle] {
        &self.textures
    }

    pub fn texture_beside(&self) -> Option<&TextureHandle> {
        self.texture_beside.as_ref()
    }

    /// Why what is shown is not what the study asks for.
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn numbers(&self) -> &Numbers {
        &self.numbers
    }

    /// Whether the viewer has caught up with this picture on its first side.
    pub fn shows(&self, picture: &LoadedPicture) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.request().sides[0].picture == *picture)
    }

    /// A number is that of the picture in the viewer, which the thumbnails only come close to.
    pub fn thumbnail(&self, id: &str) -> Option<NodeThumbnail<'_>> {
        let seen = self.shown.as_ref().filter(|_| self.error.is_none()).map(|shown| &shown.seen[0]);
        if let Some(number) = seen.and_then(|seen| seen.number(id)) {
            return Some(NodeThumbnail::Text(short_number(number)));
        }
        Some(match self.thumbnail_textures.get(id)? {
            ThumbnailTexture::Picture(texture, pixels) => NodeThumbnail::Picture(texture, pixels),
            ThumbnailTexture::Text(text) => NodeThumbnail::Text(text.clone()),
        })
    }

    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// Whether the viewer lags behind the study for long enough to be worth a word.
    pub fn is_behind(&self) -> bool {
        self.renders.is_busy() && (self.shown.is_none() || self.full_frame_ms > SMOOTH_MS)
    }

    pub fn is_ready_for_a_frame(&self) -> bool {
        !self.renders.is_busy() && self.error.is_none() && self.shown.is_some()
    }

    pub fn receive(&mut self, window: &egui::Context, actions: &mut Actions) {
        if let Some((render, answer)) = self.renders.answer() {
            self.answered = Some(render.request);
            self.error = answer.as_ref().err().cloned();
            if let Ok(shown) = answer {
                self.tell_of_gpu_failure(&shown.stats, actions);
                if shown.stats.lacks_shaders {
                    self.compiler.start_round();
                }
                self.take(window, shown);
            }
        }
        self.compiler.receive();
        self.numbers.receive();
        if let Some((_, answer)) = self.thumbnails.answer() {
            let keep = |thumbnail| match thumbnail {
                Thumbnail::Pixels(pixels) => {
                    let pixels = render::for_egui(&pixels);
                    ThumbnailTexture::Picture(
                        window.load_texture("thumbnail", pixels.clone(), TextureOptions::LINEAR),
                        pixels,
                    )
                }
                Thumbnail::Text(text) => ThumbnailTexture::Text(text),
            };
            self.thumbnail_textures =
                answer.into_iter().flatten().map(|(id, thumbnail)| (id, keep(thumbnail))).collect();
        }
    }

    /// Every later frame reports the same failure, so only the first is told of.
    fn tell_of_gpu_failure(&mut self, stats: &FrameStats, actions: &mut Actions) {
        if let Some(failure) = stats.gpu_failure.as_ref().filter(|_| !self.has_told_of_gpu_failure) {
            self.has_told_of_gpu_failure = true;
            actions.complain(style::sentence(failure));
        }
    }

    fn take(&mut self, window: &egui::Context, shown: PreviewFrame) {
        let texture = |side: &PreviewSide| {
            let options = TextureOptions { magnification: side.magnification, ..TextureOptions::LINEAR };
            window.load_texture("preview", side.pixels.clone(), options)
        };
        self.textures = shown.sides.iter().map(texture).collect();
        self.texture_beside = shown
            .beside
            .as_ref()
            .map(|kept| window.load_texture("beside", kept.pixels.clone(), TextureOptions::LINEAR));
        if !shown.render.is_draft {
            self.full_frame_ms = shown.stats.total_ms.max(0.5 * self.full_frame_ms);
        }
        self.history.add(&shown, self.shown.as_ref());
        self.shown = Some(shown);
    }

    /// Call it every frame.
    pub fn ask(&mut self, window: &egui::Context, inputs: &PreviewInputs<'_>) {
        let loaded = inputs.pictures.at_hand(inputs.presentation);
        let Some((fit, first)) = inputs.fit.zip(loaded.first()) else {
            self.show_nothing();
            let has_failed =
                inputs.pictures.loaded(&inputs.presentation.first().picture).is_some_and(|loaded| loaded.is_err());
            self.is_settled = has_failed && !self.renders.is_busy();
            return;
        };
        let is_whole = loaded.len() == inputs.presentation.cases.len();
        let presentation = if is_whole { inputs.presentation.clone() } else { inputs.presentation.first_alone() };
        let is_drawn = match self.render(window, &presentation, &loaded, fit, inputs) {
            Ok(render) => self.renders.want(render),
            Err(error) => {
                self.error = Some(format!("{error:#}"));
                self.renders.forget_request();
                !self.renders.is_busy()
            }
        };

        let cases = &presentation.cases;
        let questions = cases.iter().zip(&loaded).map(|(case, own)| Question::new(case, own, self.shown_frame(own)));
        let has_current_pictures = cases.iter().all(|case| inputs.pictures.is_current(&case.picture));
        self.numbers.aim(cases, questions.collect(), has_current_pictures);
        self.is_settled = false;
        if self.has_time_for_extras(is_drawn, inputs) {
            self.extras_asked = Instant::now();
            let mode = if inputs.is_playing { EvaluationMode::Live } else { EvaluationMode::Exact };
            let is_measured = self.numbers.ask();
            let has_thumbnails = self.thumbnails.want((thumbnails::request(&presentation, first), mode));
            self.is_settled = is_drawn && is_measured && has_thumbnails && !self.compiler.is_busy();
        }
    }

    fn shown_frame<'a>(&'a self, picture: &'a LoadedPicture) -> &'a LoadedPicture {
        let mut sides = self.shown.iter().flat_map(|shown| shown.request().sides.iter().zip(shown.seen.iter()));
        sides.find(|(side, _)| side.picture == *picture).map_or(picture, |(_, seen)| &seen.picture)
    }

    /// Another study's picture and numbers must not stand in for one that is missing.
    fn show_nothing(&mut self) {
        self.renders.forget_request();
        self.thumbnails.forget_request();
        self.shown = None;
        self.error = None;
        self.textures.clear();
        self.thumbnail_textures.clear();
        self.numbers.aim(&[], Vec::new(), false);
    }

    /// On a slow machine the small things wait for the picture.
    fn has_time_for_extras(&self, is_drawn: bool, inputs: &PreviewInputs<'_>) -> bool {
        let is_quick = self.full_frame_ms <= SMOOTH_MS && self.shown.is_some();
        if inputs.is_playing {
            is_quick || self.extras_asked.elapsed() >= EXTRAS_INTERVAL
        } else {
            is_quick || is_drawn && !inputs.is_dragging
        }
    }

    fn render(
        &self,
        window: &egui::Context,
        presentation: &Presentation,
        loaded: &[LoadedPicture],
        fit: Fit,
        inputs: &PreviewInputs<'_>,
    ) -> Result<RenderRequest> {
        let request = Request::new(presentation, loaded, inputs.port, |picture| fit.size_of(picture))?;
        let longest_side = window.input(|input| input.max_texture_side) as u32;
        let mut render = RenderRequest::new(presentation, request, inputs.port, longest_side)?;
        render.request = render.request.with_beside(inputs.beside);
        render.inspection_beside = inputs.inspection;
        if inputs.port.is_some() {
            render.annotations.inspection = inputs.inspection;
        }
        render.shader_rounds = self.compiler.rounds();
        // A drag that changes nothing in the picture, such as moving a node, leaves it sharp.
        let is_new = self.answered.as_ref() != Some(&render.request);
        let is_moving = inputs.is_playing || inputs.is_dragging && is_new;
        if (is_moving || is_new) && !presentation.viewpoint().clock.past.is_empty() {
            render.mode = EvaluationMode::Live;
        }
        if is_moving && self.full_frame_ms > SMOOTH_MS {
            let factor = if self.full_frame_ms > 6.0 * SMOOTH_MS { 3 } else { 2 };
            render
                .request
                .sides
                .iter_mut()
                .for_each(|side| side.size = side.size.map(|length| length.div_ceil(factor)));
            render.is_draft = true;
        }
        Ok(render)
    }
}
