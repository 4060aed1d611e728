//! Asks the workers for the preview, the readings, the targets and the thumbnails, and keeps their answers.
//!
//! The preview goes on from its last frame while anything moves. At rest it is made again from time zero, so that a
//! still screen is what the study's file gives.

mod history;
mod render;
mod sightings;
mod work;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use egui::{ColorImage, TextureHandle, TextureOptions};
use entoptic_science::text::short_number;
use entoptic_study::device::Gpu;
use entoptic_study::evaluate::{Evaluator, Pace, Request, Thrift};
use entoptic_study::pictures::Loaded;
use entoptic_study::show::thumbnails::{self, Thumbnail};
use entoptic_study::worker::{Wake, Worker};
use entoptic_study::{Against, Readings, Study, Survey};
pub use history::{History, Sample};
pub use render::{Order, Painter, Shown, ShownSide};
pub use sightings::Sightings;
pub use work::Work;

use super::action::Actions;
use super::pictures::Pictures;
use super::style;
use super::viewer::Fit;

/// A preview slower than this drops in resolution while something is dragged or time runs.
const SMOOTH_MS: f64 = 70.0;
/// During Play, a slow machine gives the thumbnails and the readings a turn this often.
const EXTRAS_INTERVAL: Duration = Duration::from_millis(500);

/// What the window would like to show.
pub struct Wish<'a> {
    pub study: &'a Study,
    pub pictures: &'a Pictures,
    pub port: Option<&'a str>,
    /// `None` until the viewer knows its size.
    pub fit: Option<Fit>,
    pub is_dragging: bool,
    pub is_playing: bool,
}

/// What a node shows in its header.
pub enum Face<'a> {
    Picture(&'a TextureHandle, &'a ColorImage),
    Text(String),
}

enum KeptFace {
    Picture(TextureHandle, ColorImage),
    Text(String),
}

#[derive(Clone, PartialEq)]
struct Surveyed {
    picture: Loaded,
    /// The same, or the frame of it that is shown.
    frame: Loaded,
    survey: Survey,
}

type Surveys = Vec<Surveyed>;

pub struct Preview {
    renders: Worker<Order, Shown>,
    surveys: Worker<Surveys, Vec<Readings>>,
    sightings: Sightings,
    thumbnails: Worker<(Request, Pace), HashMap<String, Thumbnail>>,
    /// The last good frame, and a texture for each of its sides.
    shown: Option<Shown>,
    textures: Vec<TextureHandle>,
    /// The last request that was answered, well or not.
    answered: Option<Request>,
    error: Option<String>,
    readings: Option<(Surveys, Vec<Readings>)>,
    wanted_surveys: Surveys,
    faces: HashMap<String, KeptFace>,
    history: History,
    /// What a frame at full resolution took when last everything ran.
    full_frame_ms: f64,
    extras_asked: Instant,
    is_settled: bool,
    has_told_of_gpu_failure: bool,
}

impl Preview {
    pub fn new(wake: Wake, mut gpu: Option<Gpu>) -> Self {
        let survey = |(): &mut (), surveys: Surveys| surveys.iter().map(|side| side.survey.read(&side.frame)).collect();
        let draw_small = |evaluator: &mut Evaluator, (request, pace)| thumbnails::render(evaluator, request, pace);
        Self {
            // After a panic, the CPU goes on.
            renders: Worker::new(wake.clone(), move || Painter::new(gpu.take()), Painter::paint),
            surveys: Worker::new(wake.clone(), || (), survey),
            sightings: Sightings::new(wake.clone()),
            thumbnails: Worker::new(wake, || Evaluator::new(None, Thrift::Time), draw_small),
            shown: None,
            textures: Vec::new(),
            answered: None,
            error: None,
            readings: None,
            wanted_surveys: Vec::new(),
            faces: HashMap::new(),
            history: History::default(),
            full_frame_ms: 0.0,
            extras_asked: Instant::now(),
            is_settled: false,
            has_told_of_gpu_failure: false,
        }
    }

    pub fn shown(&self) -> Option<&Shown> {
        self.shown.as_ref()
    }

    pub fn textures(&self) -> &[TextureHandle] {
        &self.textures
    }

    /// Why what is shown is not what the study asks for.
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// One for each side. They may be of the study as it was a moment ago, but never of other pictures.
    pub fn readings(&self) -> Option<&[Readings]> {
        let (surveys, readings) = self.readings.as_ref()?;
        let wanted = self.wanted_surveys.iter().map(|side| &side.picture);
        surveys.iter().map(|side| &side.picture).eq(wanted).then_some(readings)
    }

    pub fn sightings(&self) -> &Sightings {
        &self.sightings
    }

    pub fn are_readings_current(&self) -> bool {
        self.readings.as_ref().is_some_and(|(surveys, _)| *surveys == self.wanted_surveys)
    }

    /// A number is that of the picture in the viewer, which the thumbnails only come close to.
    pub fn face(&self, id: &str) -> Option<Face<'_>> {
        let seen = self.shown.as_ref().filter(|_| self.error.is_none()).map(|shown| &shown.seen[0]);
        if let Some(number) = seen.and_then(|seen| seen.number(id)) {
            return Some(Face::Text(short_number(number)));
        }
        Some(match self.faces.get(id)? {
            KeptFace::Picture(texture, pixels) => Face::Picture(texture, pixels),
            KeptFace::Text(text) => Face::Text(text.clone()),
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
        if let Some((order, answer)) = self.renders.answer() {
            self.answered = Some(order.request);
            self.error = answer.as_ref().err().cloned();
            if let Ok(shown) = answer {
                self.tell_of_gpu_failure(&shown.work, actions);
                self.take(window, shown);
            }
        }
        if let Some((surveys, answer)) = self.surveys.answer() {
            self.readings = answer.ok().map(|readings| (surveys, readings));
        }
        self.sightings.receive();
        if let Some((_, answer)) = self.thumbnails.answer() {
            let keep = |thumbnail| match thumbnail {
                Thumbnail::Pixels(pixels) => {
                    let pixels = render::for_egui(&pixels);
                    KeptFace::Picture(window.load_texture("thumbnail", pixels.clone(), TextureOptions::LINEAR), pixels)
                }
                Thumbnail::Text(text) => KeptFace::Text(text),
            };
            self.faces = answer.into_iter().flatten().map(|(id, thumbnail)| (id, keep(thumbnail))).collect();
        }
    }

    /// Once.
    fn tell_of_gpu_failure(&mut self, work: &Work, actions: &mut Actions) {
        if let Some(failure) = work.gpu_failure.as_ref().filter(|_| !self.has_told_of_gpu_failure) {
            self.has_told_of_gpu_failure = true;
            actions.complain(style::sentence(failure));
        }
    }

    fn take(&mut self, window: &egui::Context, shown: Shown) {
        let texture = |side: &ShownSide| {
            let options = TextureOptions { magnification: side.magnification, ..TextureOptions::LINEAR };
            window.load_texture("preview", side.pixels.clone(), options)
        };
        self.textures = shown.sides.iter().map(texture).collect();
        if !shown.order.is_draft {
            self.full_frame_ms = shown.work.total_ms.max(0.5 * self.full_frame_ms);
        }
        self.history.add(&shown, self.shown.as_ref());
        self.shown = Some(shown);
    }

    /// Call it every frame.
    pub fn ask(&mut self, window: &egui::Context, wish: &Wish<'_>) {
        let loaded = wish.pictures.at_hand(wish.study);
        let Some((fit, first)) = wish.fit.zip(loaded.first()) else {
            self.show_nothing();
            let has_failed = wish.pictures.loaded(&wish.study.subject.picture).is_some_and(|loaded| loaded.is_err());
            self.is_settled = has_failed && !self.renders.is_busy();
            return;
        };
        let mut study = wish.study.clone();
        if study.against().is_some_and(Against::has_other_light) && loaded.len() < 2 {
            study.comparison = None;
        }
        let is_drawn = match self.order(window, &study, &loaded, fit, wish) {
            Ok(order) => self.renders.want(order),
            Err(error) => {
                self.error = Some(format!("{error:#}"));
                self.renders.forget_request();
                !self.renders.is_busy()
            }
        };

        let survey = |(side, picture): (_, &Loaded)| {
            let survey = Survey::of(&study, &side).ok()?;
            Some(Surveyed { picture: picture.clone(), frame: self.shown_frame(picture).clone(), survey })
        };
        // An observer that is refused has no measures, and the graph's fault says why.
        let surveys: Option<Surveys> = study.sides().into_iter().zip(loaded.iter().cycle()).map(survey).collect();
        self.wanted_surveys = surveys.unwrap_or_default();
        self.sightings.aim(self.wanted_surveys.iter().map(|side| (&side.picture, &side.frame)), &study.targets);
        self.is_settled = false;
        if self.has_time_for_extras(is_drawn, wish) {
            self.extras_asked = Instant::now();
            let pace = if wish.is_playing { Pace::Live } else { Pace::Exact };
            let is_measured = self.surveys.want(self.wanted_surveys.clone());
            let is_sighted = self.sightings.ask();
            let has_faces = self.thumbnails.want((thumbnails::request(&study, first), pace));
            self.is_settled = is_drawn && is_measured && is_sighted && has_faces;
        }
    }

    fn shown_frame<'a>(&'a self, picture: &'a Loaded) -> &'a Loaded {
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
        self.faces.clear();
        self.wanted_surveys.clear();
        self.sightings.aim(std::iter::empty(), &[]);
    }

    /// On a slow machine the small things wait for the picture.
    fn has_time_for_extras(&self, is_drawn: bool, wish: &Wish<'_>) -> bool {
        let is_quick = self.full_frame_ms <= SMOOTH_MS && self.shown.is_some();
        if wish.is_playing {
            is_quick || self.extras_asked.elapsed() >= EXTRAS_INTERVAL
        } else {
            is_quick || is_drawn && !wish.is_dragging
        }
    }

    fn order(
        &self,
        window: &egui::Context,
        study: &Study,
        loaded: &[Loaded],
        fit: Fit,
        wish: &Wish<'_>,
    ) -> Result<Order> {
        let request = Request::new(study, loaded, wish.port, |picture| fit.size_of(picture))?;
        let longest_side = window.input(|input| input.max_texture_side) as u32;
        let mut order = Order::new(study, request, wish.port, longest_side)?;
        // A drag that changes nothing in the picture, such as moving a node, leaves it sharp.
        let is_new = self.answered.as_ref() != Some(&order.request);
        let is_moving = wish.is_playing || wish.is_dragging && is_new;
        if (is_moving || is_new) && !study.clock.past.is_empty() {
            order.pace = Pace::Live;
        }
        if is_moving && self.full_frame_ms > SMOOTH_MS {
            let factor = if self.full_frame_ms > 6.0 * SMOOTH_MS { 3 } else { 2 };
            order.request.sides.iter_mut().for_each(|side| side.size = side.size.map(|length| length.div_ceil(factor)));
            order.is_draft = true;
        }
        Ok(order)
    }
}
