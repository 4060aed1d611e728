//! Asks the workers for the preview, the thumbnails and the measures, and keeps their answers.

pub mod display;
mod render;
mod thumbnails;

use std::collections::HashMap;
use std::sync::{Arc, mpsc};

use anyhow::Result;
use egui::{TextureHandle, TextureOptions};
use entoptic_nodes::Graph;
use entoptic_pictures::{MeasureOptions, Measures, Picture};
use entoptic_runtime::Image;
pub use render::{Moment, Request, Shown, Side};
use thumbnails::Thumbnail;

use super::Editor;
use super::worker::Worker;
use crate::device::Gpu;

/// A preview slower than this drops in resolution while something is dragged or time runs.
const SMOOTH_MS: f64 = 70.0;

/// A picture that is the same as another only if it is that one.
#[derive(Clone)]
pub struct Same(pub Arc<Picture>);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// What the second half of a comparison differs in.
#[derive(Clone, Default, PartialEq)]
pub enum Against {
    #[default]
    Nothing,
    Observer {
        age_years: f32,
    },
    Graph(String, Arc<Graph>),
    Picture,
}

pub enum NodeFace {
    Picture(TextureHandle),
    Text(String),
}

pub struct Preview {
    context: egui::Context,
    gpu: Option<Gpu>,
    renders: Worker<Request, Shown>,
    thumbnails: Worker<Request, HashMap<String, Thumbnail>>,
    measurements: Worker<(Same, MeasureOptions), Measures>,
    saving: Option<mpsc::Receiver<Result<()>>>,
    /// The last good frame, and a texture for each of its sides.
    pub shown: Option<Shown>,
    pub textures: Vec<TextureHandle>,
    pub faces: HashMap<String, NodeFace>,
    pub measures: Option<Measures>,
    pub error: Option<String>,
    /// What a frame at full resolution took when last everything ran.
    full_frame_ms: f64,
    is_settled: bool,
}

impl Preview {
    pub fn new(context: &egui::Context, gpu: Option<Gpu>) -> Self {
        let mut untried = gpu.clone();
        Self {
            // After a failure of the device, the CPU goes on.
            renders: Worker::new(context, move || render::Renderers::new(untried.take()), render::Renderers::render),
            thumbnails: Worker::new(context, thumbnails::renderer, thumbnails::render),
            measurements: Worker::new(
                context,
                || (),
                |(), (picture, options): (Same, _)| Ok(picture.0.measure(&options)),
            ),
            context: context.clone(),
            gpu,
            saving: None,
            shown: None,
            textures: Vec::new(),
            faces: HashMap::new(),
            measures: None,
            error: None,
            full_frame_ms: 0.0,
            is_settled: false,
        }
    }

    pub fn is_settled(&self) -> bool {
        self.is_settled && self.saving.is_none()
    }

    pub fn status(&self) -> String {
        let Some(shown) = &self.shown else { return "Preparing the first picture…".to_owned() };
        let [width, height] = shown.light.size;
        let device = self.gpu.as_ref().filter(|_| shown.is_on_gpu).map_or("the CPU", |gpu| &gpu.name);
        format!(
            "{}{width}×{height} in {:.0} ms on {device}",
            if self.saving.is_some() { "Saving…   " } else { "" },
            shown.total_ms
        )
    }

    pub fn receive(&mut self, context: &egui::Context) {
        if let Some(answer) = self.renders.answer() {
            self.error = answer.as_ref().err().cloned();
            if let Ok(shown) = answer {
                // Close up, a designer wants to see the pixels.
                let options = TextureOptions {
                    magnification: if shown.is_draft { egui::TextureFilter::Linear } else { shown.magnification },
                    ..TextureOptions::LINEAR
                };
                self.textures = shown
                    .sides
                    .iter()
                    .map(|side| context.load_texture("preview", side.pixels.clone(), options))
                    .collect();
                if !shown.is_draft {
                    self.full_frame_ms = shown.total_ms.max(0.5 * self.full_frame_ms);
                }
                self.shown = Some(shown);
            }
        }
        if let Some(Ok(thumbnails)) = self.thumbnails.answer() {
            let face = |thumbnail| match thumbnail {
                Thumbnail::Pixels(pixels) => {
                    NodeFace::Picture(context.load_texture("thumbnail", pixels, TextureOptions::LINEAR))
                }
                Thumbnail::Text(text) => NodeFace::Text(text),
            };
            self.faces = thumbnails.into_iter().map(|(id, thumbnail)| (id, face(thumbnail))).collect();
        }
        if let Some(measures) = self.measurements.answer() {
            self.measures = measures.ok();
        }
    }

    /// Renders the first side's port once, and hands it to `write`.
    pub fn save(&mut self, request: Request, write: impl FnOnce(&Image) -> Result<()> + Send + 'static) {
        let (sender, done) = mpsc::channel();
        let gpu = self.gpu.clone();
        let context = self.context.clone();
        std::thread::spawn(move || {
            let image = render::Renderers::new(gpu).render(request).map(|mut shown| shown.sides.swap_remove(0).image);
            sender.send(image.and_then(|image| write(&image))).map(|()| context.request_repaint())
        });
        self.saving = Some(done);
    }
}

impl Editor {
    pub(super) fn request_preview(&mut self) {
        if let Some(saved) = self.preview.saving.as_ref().and_then(|done| done.try_recv().ok()) {
            self.preview.saving = None;
            saved.unwrap_or_else(|error| self.complain(error));
            self.context.request_repaint();
        }
        if !self.preview.renders.is_busy() {
            self.viewer.time.tick(self.preview.shown.as_ref());
        }
        let Some(mut request) = self.request() else { return };
        let is_dragging = self.context.input(|input| input.pointer.any_down() && input.pointer.is_decidedly_dragging());
        let is_moving = is_dragging || self.viewer.time.is_playing();
        let thumbnails = Request {
            size: thumbnails::size(request.size),
            port: None,
            sides: request.sides[..1].to_vec(),
            ..request.clone()
        };
        // A drag that changes nothing in the picture, such as moving a node, leaves it sharp.
        let is_unchanged = self.preview.shown.as_ref().is_some_and(|shown| shown.request == request);
        if is_moving && !is_unchanged && self.preview.full_frame_ms > SMOOTH_MS {
            let factor = if self.preview.full_frame_ms > 6.0 * SMOOTH_MS { 3 } else { 2 };
            request.size = request.size.map(|side| side.div_ceil(factor));
            request.is_draft = true;
        }

        let mut options = MeasureOptions::default();
        let picture = request.sides[0].picture.clone();
        if picture.0.projection.is_panorama() {
            options.yaw_deg = request.view.yaw_deg;
            options.pitch_deg = request.view.pitch_deg;
        }
        options.age_years = self.age_years().unwrap_or(options.age_years);
        if let Some(shown) = &self.preview.shown {
            options.gaze = shown.light.projection.direction(request.gaze.into()).into();
        }
        let is_drawn = self.preview.renders.want(request);
        // On a slow machine the small things wait for the picture.
        let has_time =
            is_drawn && !is_moving || self.preview.full_frame_ms <= SMOOTH_MS && self.preview.shown.is_some();
        let are_extras_done =
            has_time && (self.preview.measurements.want((picture, options)) & self.preview.thumbnails.want(thumbnails));
        self.preview.is_settled = is_drawn && are_extras_done;
    }

    pub(super) fn age_years(&self) -> Option<f32> {
        if let Ok(entoptic_nodes::ParameterValue::Number(age)) = self.document.graph().get("observer.age") {
            Some(age)
        } else {
            None
        }
    }

    fn request(&self) -> Option<Request> {
        let viewer = &self.viewer;
        let picture = Same(self.files.scene.picture.clone()?);
        // Where nodes lie has no bearing on the picture.
        let mut graph = Graph::clone(self.document.graph());
        graph.layout = Default::default();
        let own = Side { graph: graph.clone().into(), picture };
        let other = match &viewer.against {
            Against::Nothing => None,
            Against::Observer { age_years } => {
                graph.set("observer.age", *age_years).ok().map(|()| Side { graph: graph.into(), ..own.clone() })
            }
            Against::Graph(_, graph) => Some(Side { graph: graph.clone(), ..own.clone() }),
            Against::Picture => {
                self.files.other.picture.clone().map(|picture| Side { picture: Same(picture), ..own.clone() })
            }
        };
        Some(Request {
            size: viewer.render_size(&own.picture.0, other.is_some())?,
            sides: [own].into_iter().chain(other).collect(),
            view: viewer.view,
            gaze: viewer.gaze.into(),
            is_stereo: viewer.is_stereo,
            port: viewer.port.clone(),
            moment: viewer.time.moment(),
            locks_adaptation: viewer.locks_adaptation,
            overlays: viewer.overlays,
            is_draft: false,
        })
    }

    /// What the viewer shows now, at the picture's own size, in the present state of adaptation.
    pub(super) fn full_size_request(&self, is_inspected: bool) -> Option<Request> {
        let mut request = self.request()?;
        request.sides.truncate(1);
        let picture = &request.sides[0].picture.0;
        let [width, height] = request.size;
        request.size =
            if picture.projection.is_panorama() { [1920, (1920 * height / width).max(1)] } else { picture.size };
        request.port = request.port.filter(|_| is_inspected);
        request.moment.held_at = self.preview.shown.as_ref()?.number("adaptation");
        request.overlays.shows_any_port = true;
        Some(request)
    }
}
