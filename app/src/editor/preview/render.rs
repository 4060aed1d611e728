//! Renders the preview, on the worker's thread.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context as _, Result};
use egui::{ColorImage, TextureFilter};
use entoptic_nodes::plan::Domain;
use entoptic_nodes::{Graph, PortType};
use entoptic_pictures::Picture;
use entoptic_runtime::schedule::PixelBytes;
use entoptic_runtime::{Error, Frame, Image, Renderer, Source};
use entoptic_science::cie::Spread;

use super::Same;
use super::display::{self, Histogram, Key, Overlays};
use crate::device::{self, Gpu};
use crate::graphs;
use crate::view::{self, View};

#[derive(Clone, PartialEq)]
pub struct Side {
    pub graph: Arc<Graph>,
    pub picture: Same,
}

/// A point in the eye's time. At zero, the eye is as `adapted_to` says.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Moment {
    pub time_s: f64,
    /// In cd/m²; `None` for fully adapted.
    pub adapted_to: Option<f32>,
    /// An adaptation to take as it is, whatever the time.
    pub held_at: Option<f32>,
}

#[derive(Clone, PartialEq)]
pub struct Request {
    /// Two in a comparison.
    pub sides: Vec<Side>,
    pub size: [u32; 2],
    pub view: View,
    pub gaze: [f32; 2],
    pub is_stereo: bool,
    /// What to show instead of the output.
    pub port: Option<String>,
    pub moment: Moment,
    /// Whether the second side takes the first one's adaptation.
    pub locks_adaptation: bool,
    pub overlays: Overlays,
    pub is_draft: bool,
}

impl Request {
    pub fn source_and_frame(&self, picture: &Picture) -> Result<(Source, Frame)> {
        let mut frame = Frame::default();
        frame.scale_cd_m2 = picture.scale_cd_m2;
        frame.gaze = [self.gaze; 2];
        frame.look(self.view.yaw_deg, self.view.pitch_deg);
        Ok((view::source(picture, self.is_stereo.then_some(picture), self.view, Some(self.size))?, frame))
    }
}

pub struct ShownSide {
    pub image: Image,
    pub pixels: Arc<ColorImage>,
    pub key: Key,
}

pub struct PassRow {
    pub title: String,
    pub rate: &'static str,
    pub has_run: bool,
    /// From when it last ran.
    pub ms: Option<f64>,
    pub bytes_moved: u64,
    pub memory_bytes: u64,
}

pub struct Shown {
    pub request: Request,
    pub sides: Vec<ShownSide>,
    /// The first side's view before the eye, in cd/m².
    pub light: Picture,
    pub histogram: Histogram,
    pub numbers: Vec<(String, f32)>,
    pub observer: Spread,
    /// A kernel's mean per steradian against the angle in degrees.
    pub profile: Vec<[f64; 2]>,
    pub passes: Vec<PassRow>,
    pub memory_bytes: u64,
    pub shaders_compiled: usize,
    pub total_ms: f64,
    pub is_on_gpu: bool,
    pub is_draft: bool,
    pub magnification: TextureFilter,
}

impl Shown {
    pub fn number(&self, port: &str) -> Option<f32> {
        self.numbers.iter().find(|(name, _)| name == port).map(|(_, value)| *value)
    }
}

pub struct Renderers {
    sides: [Renderer; 2],
    is_on_gpu: bool,
    time_s: f64,
    last_ms: std::collections::HashMap<String, f64>,
}

impl Renderers {
    pub fn new(gpu: Option<Gpu>) -> Self {
        let mut sides = [(); 2].map(|()| device::renderer(gpu.as_ref()).keeping_results());
        sides[0].time_passes();
        Self { sides, is_on_gpu: gpu.is_some(), time_s: 0.0, last_ms: Default::default() }
    }

    pub fn render(&mut self, request: Request) -> Result<Shown> {
        match self.attempt(&request) {
            Err(error)
                if self.is_on_gpu && matches!(error.downcast_ref(), Some(Error::TooLarge(_) | Error::Device(_))) =>
            {
                *self = Self::new(None);
                self.attempt(&request)
            }
            result => result,
        }
    }

    fn attempt(&mut self, request: &Request) -> Result<Shown> {
        let start = Instant::now();
        let Moment { time_s, adapted_to, held_at } = request.moment;
        if time_s == 0.0 || time_s < self.time_s || held_at.is_some() {
            self.sides.iter_mut().for_each(|side| side.restart(held_at.or(adapted_to)));
            self.time_s = 0.0;
        }
        let step_s =
            if held_at.is_some() { 0.0 } else { (time_s - std::mem::replace(&mut self.time_s, time_s)) as f32 };

        let graph = &request.sides[0].graph;
        let working = graphs::working_ports(graph);
        let first_of = |wanted| {
            working.iter().find(|(port, port_type)| *port_type == wanted && graph.nodes()[&port.node].inputs.is_empty())
        };
        let light = first_of(PortType::SceneLight)
            .map(|(port, _)| graph.port_name(port))
            .context("the graph has no picture node")?;
        let observer = first_of(PortType::Observer).map(|(port, _)| graph.port_name(port));
        let numbers = graphs::number_ports(graph);
        let extras: Vec<&str> = [&light].into_iter().chain(&numbers).chain(&observer).map(String::as_str).collect();
        let (image, mut extras) = self.side(request, 0, step_s, &extras)?;
        let observer = extras
            .pop_if(|_| observer.is_some())
            .map_or(Spread::new(25.0, 0.5), |value| glam::Vec4::from_slice(&value.floats).into());
        let numbers: Vec<_> = numbers.into_iter().zip(extras.drain(1..).map(|number| number.floats[0])).collect();
        let light = extras.pop().and_then(as_picture).context("the picture is empty")?;

        let mut images = vec![image];
        if request.sides.len() == 2 {
            let locked = numbers.iter().find(|(name, _)| name == "adaptation" && request.locks_adaptation);
            if let Some(&(_, level)) = locked {
                self.sides[1].restart(Some(level));
            }
            images.push(self.side(request, 1, if locked.is_some() { 0.0 } else { step_s }, &[])?.0);
        }
        let histogram = Histogram::of(&light);
        let profile = display::radial_profile(&images[0]);
        let scale = histogram.scale();
        let show = |image: Image| {
            let (pixels, key) = display::pixels(&image, &light, request.overlays, scale);
            ShownSide { image, pixels: pixels.into(), key }
        };
        let is_picture = matches!(images[0].domain, Domain::Picture(_));
        let (passes, memory_bytes) = self.passes();
        Ok(Shown {
            request: request.clone(),
            magnification: if is_picture && light.size != request.sides[0].picture.0.size {
                TextureFilter::Linear
            } else {
                TextureFilter::Nearest
            },
            sides: images.into_iter().map(show).collect(),
            light,
            histogram,
            numbers,
            observer,
            profile,
            passes,
            memory_bytes,
            shaders_compiled: self.sides[0].shaders_compiled(),
            total_ms: start.elapsed().as_secs_f64() * 1e3,
            is_on_gpu: self.is_on_gpu,
            is_draft: request.is_draft,
        })
    }

    /// The value to show, and those of `extras`.
    fn side(&mut self, request: &Request, index: usize, step_s: f32, extras: &[&str]) -> Result<(Image, Vec<Image>)> {
        let Side { graph, picture } = &request.sides[index];
        let (source, mut frame) = request.source_and_frame(&picture.0)?;
        frame.time_step_s = step_s;
        let types = graph.output_types();
        let is_shown = |name: &&String| {
            let port_type = graph.port(name).ok().map(|port| types[port.node.as_str()][port.output]);
            port_type
                .is_some_and(|port_type| request.overlays.shows_any_port || !port_type.is_some_and(display::is_single))
        };
        let shown = request
            .port
            .as_ref()
            .filter(is_shown)
            .map_or_else(|| graph.output().map(|port| graph.port_name(&port)), |name| Ok(name.clone()))?;
        let mut images = self.sides[index].render(graph, &source, &frame, &[extras, &[&shown]].concat())?;
        Ok((images.pop().context("nothing was rendered")?, images))
    }

    fn passes(&mut self) -> (Vec<PassRow>, u64) {
        let renderer = &self.sides[0];
        let pixel = PixelBytes { source: if self.is_on_gpu { 16 } else { 12 }, target: 0 };
        let Some(schedule) = renderer.schedule() else { return Default::default() };
        let row = |(index, pass)| {
            let title = schedule.title(pass);
            let run = renderer.times_ms().iter().find(|(ran, _)| *ran == index);
            let name = format!("{index} {title}");
            self.last_ms.extend(run.and_then(|(_, ms)| Some((name.clone(), (*ms)?))));
            let slots = pass.outputs.iter().filter_map(|value| schedule.slot_of[value.index]);
            let bytes_moved = schedule.bytes_moved(pass, pixel);
            let memory_bytes = slots.map(|slot| schedule.slots[slot].bytes).sum();
            PassRow {
                title,
                rate: pass.rate.name(),
                has_run: run.is_some(),
                ms: self.last_ms.get(&name).copied(),
                bytes_moved,
                memory_bytes,
            }
        };
        (schedule.passes.iter().enumerate().map(row).collect(), schedule.cost(pixel).memory_bytes)
    }
}

fn as_picture(mut light: Image) -> Option<Picture> {
    let Domain::Picture([projection, _]) = light.domain else { return None };
    light.floats.truncate(light.eye(0).len());
    Picture::new(light.size, projection, light.floats)
}
