//! Runs a graph on pixels in memory, and reads values back.

use std::sync::Arc;

use entoptic_nodes::graph::Port;
use entoptic_nodes::plan::{Domain, Frustum, Scene};

#[cfg(feature = "cpu")]
use crate::cpu::CpuExecutor;
use crate::frame::Timeline;
use crate::gpu::{GpuExecutor, Host, PictureBinding, Stopwatch, guarded};
use crate::schedule::{Options, Schedule};
use crate::{Error, Frame, Graph, Layer, PortType, Projection};

/// A picture in memory, and what of it the eyes see. Cloning it copies no pixels.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) size: [u32; 2],
    pub(crate) eyes: Vec<Arc<Vec<f32>>>,
    projection: Projection,
    view: Frustum,
}

impl Source {
    /// The longest side of a picture or a view.
    pub const MAX_SIDE: u32 = 32768;

    /// `rgb` is linear Rec. 709, in rows from the top. [`Frame::scale_cd_m2`] gives its unit.
    pub fn new(size: [u32; 2], projection: Projection, rgb: impl Into<Arc<Vec<f32>>>) -> Result<Self, Error> {
        let view = Frustum { size: size.into(), projections: [projection; 2] };
        Self { size, eyes: Vec::new(), projection, view }.with_size(size)?.with_eye(0, rgb.into())
    }

    /// Makes it stereo. Both eyes may share one picture.
    pub fn with_right_eye(self, rgb: impl Into<Arc<Vec<f32>>>) -> Result<Self, Error> {
        self.with_eye(1, rgb.into())
    }

    fn with_eye(mut self, eye: usize, rgb: Arc<Vec<f32>>) -> Result<Self, Error> {
        let [width, height] = self.size;
        if rgb.len() != 3 * width as usize * height as usize {
            return Err(Error::Input(format!("{} floats are not {width}×{height} RGB pixels", rgb.len())));
        }
        self.eyes.truncate(eye);
        self.eyes.push(rgb);
        Ok(self)
    }

    /// Has the eyes see it at another size, with the same field of view.
    pub fn with_size(mut self, [width, height]: [u32; 2]) -> Result<Self, Error> {
        if width.min(height) == 0 || width.max(height) > Self::MAX_SIDE {
            return Err(Error::Input(format!(
                "{width}×{height} is outside the range of sizes, 1 to {} a side",
                Self::MAX_SIDE
            )));
        }
        self.view.size = [width, height].into();
        Ok(self)
    }

    /// Has the eyes look into a panorama, each with its own field of view, turned by [`Frame::orientation`].
    pub fn with_view(mut self, size: [u32; 2], projections: [Projection; 2]) -> Result<Self, Error> {
        if !self.projection.is_panorama()
            || projections[0].is_panorama()
            || projections[0].kind() != projections[1].kind()
        {
            return Err(Error::Input(
                "a view looks into a panorama, with one kind of projection for both eyes".to_owned(),
            ));
        }
        self.view.projections = projections;
        self.with_size(size)
    }

    #[doc(hidden)]
    pub fn scene(&self) -> Scene {
        let source = Frustum { size: self.size.into(), projections: [self.projection; 2] };
        Scene { eyes: self.eyes.len() as u32, source, view: self.view }
    }

    fn has_pixels_of(&self, other: &Self) -> bool {
        self.size == other.size && self.eyes.iter().map(Arc::as_ptr).eq(other.eyes.iter().map(Arc::as_ptr))
    }
}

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
}

enum Backend {
    #[cfg(feature = "cpu")]
    Cpu(CpuExecutor),
    Gpu {
        executor: Box<GpuExecutor>,
        picture: Option<PictureBinding>,
        stopwatch: Option<Stopwatch>,
    },
}

/// Renders frames of a graph and gives back the values of its ports.
pub struct Renderer {
    backend: Backend,
    options: Options,
    timeline: Timeline,
    source: Option<Source>,
    picture_version: u64,
    /// What the schedule was compiled from.
    request: Option<(Graph, Scene, Vec<Port>)>,
    schedule: Option<Schedule>,
    is_timed: bool,
    skips_pictures: bool,
    times_ms: Vec<(usize, Option<f64>)>,
}

impl Renderer {
    fn new(backend: Backend, fuses: bool) -> Self {
        Self {
            backend,
            options: Options { fuses, shares_memory: true },
            timeline: Timeline::default(),
            source: None,
            picture_version: 0,
            request: None,
            schedule: None,
            is_timed: false,
            skips_pictures: false,
            times_ms: Vec::new(),
        }
    }

    /// Runs on all of the processor's cores, and needs no graphics driver.
    #[cfg(feature = "cpu")]
    pub fn on_cpu() -> Self {
        Self::new(Backend::Cpu(CpuExecutor::default()), false)
    }

    /// Runs on a device.
    pub fn on_gpu(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::new(
            Backend::Gpu { executor: GpuExecutor::new(device, queue).into(), picture: None, stopwatch: None },
            true,
        )
    }

    /// Starts time again, from an adaptation in cd/m² or else fully adapted to the next frame.
    pub fn restart(&mut self, adapted_to_cd_m2: Option<f32>) {
        self.timeline = Timeline::starting(adapted_to_cd_m2);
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
        (0..ports.len()).map(|tap| self.read(tap)).collect()
    }
}

#[doc(hidden)]
impl Renderer {
    /// Keeps every pass's result, so that an edit reruns only what is downstream.
    pub fn keeping_results(mut self) -> Self {
        self.options.shares_memory = false;
        self
    }

    pub fn without_fusion(mut self) -> Self {
        self.options.fuses = false;
        self
    }

    pub fn time_passes(&mut self) {
        self.is_timed = true;
    }

    /// While set, frames advance only state and numbers, and no picture may be read.
    pub fn skip_pictures(&mut self, skips: bool) {
        self.skips_pictures = skips;
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn schedule(&self) -> Option<&Schedule> {
        self.schedule.as_ref()
    }

    /// Each pass that the last frame ran, with its time if that was measured.
    pub fn times_ms(&self) -> &[(usize, Option<f64>)] {
        &self.times_ms
    }

    pub fn shaders_compiled(&self) -> usize {
        match &self.backend {
            #[cfg(feature = "cpu")]
            Backend::Cpu(_) => 0,
            Backend::Gpu { executor, .. } => executor.shaders_compiled(),
        }
    }

    /// Has the next frame treat the source's pixels as new.
    pub fn touch_source(&mut self) {
        self.picture_version += 1;
    }

    /// [`Renderer::render`] without reading anything back.
    pub fn advance(&mut self, graph: &Graph, source: &Source, frame: &Frame, ports: &[&str]) -> Result<(), Error> {
        let ports = ports.iter().map(|port| graph.port(port)).collect::<Result<Vec<_>, _>>()?;
        let scene = source.scene();
        if self.request.as_ref().is_none_or(|old| (&old.0, old.1, &old.2) != (graph, scene, &ports)) {
            self.set_schedule(Schedule::tapping(graph, scene, &ports, self.options)?)?;
            self.request = Some((graph.clone(), scene, ports));
        }
        self.run(source, frame)
    }

    pub fn set_schedule(&mut self, schedule: Schedule) -> Result<(), Error> {
        self.request = None;
        self.schedule = None;
        let has_new_state = match &mut self.backend {
            #[cfg(feature = "cpu")]
            Backend::Cpu(executor) => executor.prepare(&schedule)?,
            Backend::Gpu { executor, stopwatch, .. } => {
                *stopwatch = None;
                executor.prepare(
                    &schedule,
                    Host { eyes_share_texture: true, target_format: wgpu::TextureFormat::Rgba8Unorm },
                )?
            }
        };
        if has_new_state {
            self.timeline.forget_state();
        }
        self.schedule = Some(schedule);
        Ok(())
    }

    /// Runs the schedule and waits for it.
    pub fn run(&mut self, source: &Source, frame: &Frame) -> Result<(), Error> {
        let Some(schedule) = &self.schedule else { return Ok(()) };
        let is_new = self.source.replace(source.clone()).is_none_or(|old| !old.has_pixels_of(source));
        self.picture_version += u64::from(is_new);
        let mut feeds = self.timeline.advance(frame, self.picture_version)?;
        feeds.is_shown = !self.skips_pictures;
        match &mut self.backend {
            #[cfg(feature = "cpu")]
            Backend::Cpu(executor) => {
                self.times_ms.clear();
                executor.run(schedule, &feeds, source, |pass, ms| self.times_ms.push((pass, Some(ms))));
            }
            Backend::Gpu { executor, picture, stopwatch } => {
                let device = executor.device.clone();
                let queue = executor.queue.clone();
                let picture = match picture.take().filter(|_| !is_new) {
                    Some(uploaded) => picture.insert(uploaded),
                    None => {
                        let texture = source.upload(&device, &queue)?;
                        let layers =
                            [0, texture.depth_or_array_layers() - 1].map(|index| Layer::from((&texture, index)));
                        picture.insert(PictureBinding::new(executor, layers)?)
                    }
                };
                if self.is_timed && stopwatch.is_none() {
                    *stopwatch = Stopwatch::new(&device, schedule);
                }
                guarded(&device, || {
                    let mut encoder = device.create_command_encoder(&Default::default());
                    executor.record(&mut encoder, schedule, &feeds, picture, &[], stopwatch.as_ref());
                    queue.submit([encoder.finish()]);
                })?;
                executor.wait()?;
                self.times_ms = executor.times_ms(stopwatch.as_ref())?;
            }
        }
        Ok(())
    }

    /// One of the last frame's ports, by its place among them.
    pub fn read(&self, tap: usize) -> Result<Image, Error> {
        let (schedule, signal) = self.tap(tap)?;
        let floats = match &self.backend {
            #[cfg(feature = "cpu")]
            Backend::Cpu(executor) => executor.floats(schedule, signal.value).to_vec(),
            Backend::Gpu { executor, .. } => executor.read(schedule, signal.value)?,
        };
        Ok(image(signal, floats))
    }

    /// [`Renderer::read`] for the last time, which on the CPU needs no copy.
    #[cfg(feature = "cpu")]
    pub fn finish(mut self, tap: usize) -> Result<Image, Error> {
        let (_, signal) = self.tap(tap)?;
        match (&mut self.backend, &self.schedule) {
            (Backend::Cpu(executor), Some(schedule)) => Ok(image(signal, executor.take(schedule, signal.value))),
            _ => self.read(tap),
        }
    }

    fn tap(&self, tap: usize) -> Result<(&Schedule, entoptic_nodes::plan::Signal), Error> {
        let found = self.schedule.as_ref().and_then(|schedule| Some((schedule, *schedule.taps.get(tap)?)));
        found.ok_or_else(|| Error::Input("no frame has been made with that port".to_owned()))
    }
}

fn image(signal: entoptic_nodes::plan::Signal, floats: Vec<f32>) -> Image {
    let size = signal.size().into();
    let channels = signal.value.channels as usize;
    Image { port_type: signal.port_type, size, channels, floats, domain: signal.domain }
}
