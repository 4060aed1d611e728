//! Runs a graph on pixels in memory, and reads values back.

use std::time::Duration;

use entoptic_engine::{Engine, Goal, Ready, Setting};
use entoptic_nodes::plan::{Domain, Signal};

use crate::backend::{Backend, PassTimes};
use crate::gpu::GpuExecutor;
use crate::schedule::{Options, Schedule};
use crate::{Error, Frame, Graph, PortType, Shaders, Source};

/// The value of a port.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    /// What the floats mean.
    pub port_type: PortType,
    /// Width and height; 1×1 for a number.
    pub size: [u32; 2],
    /// The floats in each element.
    pub channels: usize,
    /// In rows from the top. If the eyes differ, the right one's follow the left one's.
    pub floats: Vec<f32>,
    #[doc(hidden)]
    pub domain: Domain,
}

impl Image {
    /// One eye's floats: 0 for the left, 1 for the right.
    pub fn eye(&self, eye: usize) -> &[f32] {
        let length = self.size[0] as usize * self.size[1] as usize * self.channels;
        self.floats.chunks(length).take(eye + 1).next_back().unwrap_or_default()
    }

    /// Whether each float is a code from [`Renderer::packing_colour`].
    #[doc(hidden)]
    pub fn has_srgb_codes(&self) -> bool {
        self.port_type == PortType::DisplayColour && self.channels == 1
    }

    #[doc(hidden)]
    #[inline]
    pub fn srgb_of_code(code: f32) -> [u8; 3] {
        let [red, green, blue, _] = (code as u32).to_le_bytes();
        [red, green, blue]
    }
}

/// Renders frames of a graph and gives back the values of its ports.
pub struct Renderer {
    engine: Engine<Backend>,
    options: Options,
    /// The source whose pixels the backend has.
    loaded: Option<Source>,
    skips_pictures: bool,
    times_ms: PassTimes,
}

impl Renderer {
    fn new(backend: Backend, options: Options) -> Self {
        Self { engine: Engine::new(backend), options, loaded: None, skips_pictures: false, times_ms: Vec::new() }
    }

    /// Runs on all of the processor's cores, and needs no graphics driver.
    #[cfg(feature = "cpu")]
    pub fn on_cpu() -> Self {
        Self::new(Backend::Cpu(Default::default()), Options { fuses: false, ..Options::default() })
    }

    /// Runs on a device.
    pub fn on_gpu(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let executor = GpuExecutor::new(device, queue).into();
        Self::new(Backend::Gpu { executor, picture: None }, Options::default())
    }

    /// Starts time again, from an adaptation in cd/m² or else fully adapted to the next frame.
    pub fn restart(&mut self, adapted_to_cd_m2: Option<f32>) {
        self.engine.restart(adapted_to_cd_m2);
    }

    /// Makes the next frame and returns each of `ports`, given as `NODE` or `NODE.PORT`. The eye's
    /// state carries over from the last frame, even if the graph or the source has changed.
    pub fn render(
        &mut self,
        graph: &Graph,
        source: &Source,
        frame: &Frame,
        ports: &[&str],
    ) -> Result<Vec<Image>, Error> {
        self.advance(graph, source, frame, ports)?;
        self.read_each(0..ports.len())
    }

    fn load(&mut self, source: &Source) -> Result<(), Error> {
        if !self.loaded.as_ref().is_some_and(|loaded| loaded.has_pixels_of(source)) {
            self.loaded = None;
            self.engine.executor.load(source)?;
            self.engine.touch_source();
            self.loaded = Some(source.clone());
        }
        Ok(())
    }
}

#[doc(hidden)]
impl Renderer {
    /// Keeps every pass's result, so that an edit reruns only what is downstream.
    pub fn keeping_results(mut self) -> Self {
        self.options.shares_memory = false;
        self
    }

    /// Gives display colour as one float for each pixel, which [`Image::srgb_of_code`] takes apart.
    pub fn packing_colour(mut self) -> Self {
        self.options.packs_colour = true;
        self
    }

    /// Takes its pipelines from `shaders`, and refuses a frame with [`Error::NotCompiled`] where it would have to wait.
    pub fn without_compiling(mut self, shaders: &Shaders) -> Self {
        match &mut self.engine.executor {
            #[cfg(feature = "cpu")]
            Backend::Cpu(_) => {}
            Backend::Gpu { executor, .. } => executor.pipelines.defer_to(shaders),
        }
        self
    }

    pub fn without_fusion(mut self) -> Self {
        self.options.fuses = false;
        self
    }

    pub fn time_passes(&mut self) {
        self.engine.executor.time_passes();
    }

    /// While set, frames advance only state and numbers, and no picture may be read.
    pub fn skip_pictures(&mut self, skips: bool) {
        self.skips_pictures = skips;
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn schedule(&self) -> Option<&Schedule> {
        self.engine.schedule()
    }

    /// Each pass that the last frame ran, with its time if that was measured.
    pub fn times_ms(&self) -> &[(usize, Option<f64>)] {
        &self.times_ms
    }

    pub fn shaders_compiled(&self) -> usize {
        self.engine.executor.shaders_compiled()
    }

    /// Has the next frame treat the source's pixels as new.
    pub fn touch_source(&mut self) {
        self.engine.touch_source();
    }

    /// [`Renderer::render`] without reading anything back.
    pub fn advance(&mut self, graph: &Graph, source: &Source, frame: &Frame, ports: &[&str]) -> Result<(), Error> {
        let ports = ports.iter().map(|port| graph.port(port)).collect::<Result<_, _>>()?;
        self.engine.prepare(
            graph,
            Setting { scene: source.scene_in(frame), goal: Goal::Ports(ports), options: self.options },
        )?;
        self.run(source, frame)
    }

    /// The mean time of the last frame's passes, run again so many `times` in one submission. `None` on the CPU.
    pub fn replay(&mut self, times: u32) -> Result<Option<Duration>, Error> {
        match self.engine.parts() {
            (Backend::Gpu { executor, picture: Some(picture) }, Some(schedule)) => {
                executor.replay(schedule, picture, times).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn set_schedule(&mut self, schedule: Schedule) -> Result<(), Error> {
        self.engine.adopt(schedule, None)
    }

    /// Runs the schedule and waits for it.
    pub fn run(&mut self, source: &Source, frame: &Frame) -> Result<(), Error> {
        self.load(source)?;
        let Ready { executor, schedule, mut feeds } = self.engine.advance(frame)?;
        feeds.is_shown = !self.skips_pictures;
        self.times_ms = executor.run(schedule, &feeds, source)?;
        Ok(())
    }

    /// One of the last frame's ports, by its place among them.
    pub fn read(&self, tap: usize) -> Result<Image, Error> {
        Ok(self.read_each([tap])?.remove(0))
    }

    /// Several of them, which on a GPU is quicker than one by one.
    pub fn read_each(&self, taps: impl IntoIterator<Item = usize>) -> Result<Vec<Image>, Error> {
        let signals: Vec<Signal> =
            taps.into_iter().map(|tap| Ok(tapped(self.schedule(), tap)?.1)).collect::<Result<_, Error>>()?;
        let Some(schedule) = self.schedule() else { return Ok(Vec::new()) };
        let values: Vec<_> = signals.iter().map(|signal| signal.value).collect();
        let floats = self.engine.executor.read(schedule, &values)?;
        Ok(signals.into_iter().zip(floats).map(|(signal, floats)| image(signal, floats)).collect())
    }

    /// While this stays the same, so does what [`Renderer::read`] gives for a port that depends on no state.
    pub fn version_of(&self, tap: usize) -> Option<(u64, Domain)> {
        let (schedule, signal) = tapped(self.schedule(), tap).ok()?;
        Some((self.engine.executor.held_in(schedule.slot_of[signal.value.index]?)?, signal.domain))
    }

    /// [`Renderer::read`] for the last time, which on the CPU needs no copy.
    #[cfg(feature = "cpu")]
    pub fn finish(self, tap: usize) -> Result<Image, Error> {
        let (backend, schedule) = self.engine.into_parts();
        let (schedule, signal) = tapped(schedule.as_ref(), tap)?;
        let floats = match backend {
            Backend::Cpu(executor) => executor.into_floats(schedule, signal.value),
            Backend::Gpu { .. } => backend.read(schedule, &[signal.value])?.remove(0),
        };
        Ok(image(signal, floats))
    }
}

fn tapped(schedule: Option<&Schedule>, tap: usize) -> Result<(&Schedule, Signal), Error> {
    let found = schedule.and_then(|schedule| Some((schedule, *schedule.taps.get(tap)?)));
    found.ok_or_else(|| Error::Input("no frame has been made with that port".to_owned()))
}

fn image(signal: Signal, floats: Vec<f32>) -> Image {
    let channels = signal.value.channels as usize;
    Image { port_type: signal.port_type, size: signal.size().into(), channels, floats, domain: signal.domain }
}
