//! The runtime as a guest in someone else's renderer.

use std::time::Duration;

use entoptic_engine::{Checked, Engine, Goal, Ready};

use crate::ahead::{Compilation, Compiled};
use crate::eye::{checked_pair, layers_of, scene_of};
use crate::gpu::{GpuExecutor, Host, Layers, PictureBinding, Setting, guarded, wait};
use crate::schedule::{Options, Schedule};
use crate::{Error, Eye, Frame, Graph, Layer, ParameterValue};

/// Enough views and bindings for two eyes' swapchains. Older ones are let go.
const MAX_REMEMBERED: usize = 8;

/// Runs a graph on the host's device, from the host's textures into the host's encoder.
pub struct Runtime {
    engine: Engine<GpuExecutor>,
    graph: Graph,
    /// What to go back to, until the device has taken a new graph.
    last_good_graph: Option<Graph>,
    checked: Option<Checked<wgpu::TextureFormat>>,
    pictures: Vec<PictureBinding>,
    views: Vec<(wgpu::Texture, u32, wgpu::TextureView)>,
    encodes_srgb: bool,
    has_still_source: bool,
}

impl Runtime {
    /// Checks the graph. Its shaders are compiled in the first frame, when the textures are known.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, graph: Graph) -> Result<Self, Error> {
        graph.check_nodes()?;
        Ok(Self {
            engine: Engine::new(GpuExecutor::new(device, queue)),
            graph,
            last_good_graph: None,
            checked: None,
            pictures: Vec::new(),
            views: Vec::new(),
            encodes_srgb: false,
            has_still_source: false,
        })
    }

    /// The graph as it runs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Goes on with another graph, and with the state of the nodes that both have. After an error
    /// the old one still runs.
    pub fn set_graph(&mut self, graph: Graph) -> Result<(), Error> {
        self.checked = self.engine.check(&graph)?;
        let replaced = std::mem::replace(&mut self.graph, graph);
        self.last_good_graph.get_or_insert(replaced);
        Ok(())
    }

    /// Hands out the work that [`Runtime::record`] would otherwise do in its first frame with this graph and such eyes.
    /// Run it on any thread while the present graph goes on, and give the result to [`Runtime::adopt`].
    pub fn compilation(&self, graph: Graph, eyes: &[Eye<'_>]) -> Result<Compilation, Error> {
        let setting = self.setting(checked_pair(eyes)?, eyes.len());
        Ok(Compilation { graph, setting, pipelines: self.engine.executor.pipelines.clone() })
    }

    /// Goes on with a graph that was compiled ahead. After an error the old one still runs.
    pub fn adopt(&mut self, Compiled { from, schedule }: Compiled) -> Result<(), Error> {
        if from.pipelines.device != self.engine.executor.device {
            return Err(Error::Input("the graph was compiled for another device".to_owned()));
        }
        self.engine.executor.pipelines = from.pipelines;
        self.engine.adopt_compiled(schedule, from.graph.clone(), from.setting)?;
        self.graph = from.graph;
        self.last_good_graph = None;
        self.checked = None;
        Ok(())
    }

    /// Sets `NODE.PARAMETER`, such as `observer.age`, from the next frame on.
    pub fn set(&mut self, path: &str, value: impl Into<ParameterValue>) -> Result<(), Error> {
        let mut graph = self.graph.clone();
        graph.set(path, value)?;
        if graph == self.graph { Ok(()) } else { self.set_graph(graph) }
    }

    /// Starts time again, from an adaptation in cd/m² or else fully adapted to the next frame.
    pub fn restart(&mut self, adapted_to_cd_m2: Option<f32>) {
        self.engine.restart(adapted_to_cd_m2);
    }

    /// Applies the sRGB curve in the shader, for a target that is shown as sRGB but has a plain format.
    pub fn encode_srgb(&mut self, encodes: bool) {
        self.encodes_srgb = encodes;
    }

    /// Promises that a source texture's pixels never change. Work that depends on them alone is
    /// then done once, at the price of more memory.
    pub fn assume_still_source(&mut self, is_still: bool) {
        self.has_still_source = is_still;
    }

    /// Records one frame for one or two eyes, left first. Submit `encoder` before the next call.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, frame: &Frame, eyes: &[Eye<'_>]) -> Result<(), Error> {
        let pair = checked_pair(eyes)?;
        wait::check(&self.engine.executor.device)?;
        let picture = self.picture(layers_of(pair))?;
        let targets = [self.view(pair[0].target)?, self.view(pair[1].target)?];
        self.prepare(self.setting(pair, eyes.len()))?;
        let Ready { executor, schedule, feeds } = self.engine.advance(frame)?;
        executor.record(encoder, schedule, &feeds, &self.pictures[picture], &targets[..eyes.len()]);
        Ok(())
    }

    fn prepare(&mut self, setting: Setting) -> Result<(), Error> {
        let prepared = self.engine.prepare_checked(&self.graph, setting, self.checked.take());
        let last_good_graph = self.last_good_graph.take();
        if let Some(graph) = last_good_graph.filter(|_| prepared.is_err()) {
            self.graph = graph;
        }
        prepared
    }

    fn setting(&self, pair @ [left, _]: [Eye<'_>; 2], eyes: usize) -> Setting {
        let target_format = left.target.texture.format();
        let host = Host {
            eyes_share_texture: layers_of(pair).iter().all(|[left, right]| left.texture == right.texture),
            target_format,
            encodes_srgb: self.encodes_srgb && !target_format.is_srgb(),
        };
        let options = Options { shares_memory: !self.has_still_source, ..Options::default() };
        let scene = self.engine.steadied(scene_of(pair, eyes));
        Setting { scene, goal: Goal::Targets(host), options }
    }

    /// Brings the binding of these layers to the end of the list, and gives its place.
    fn picture(&mut self, sources: Layers<'_>) -> Result<usize, Error> {
        let is_as_before = self.pictures.last().is_some_and(|picture| picture.binds(sources));
        if !(self.has_still_source && is_as_before) {
            self.engine.touch_source();
        }
        let picture = match self.pictures.iter().position(|picture| picture.binds(sources)) {
            Some(place) => self.pictures.remove(place),
            None => PictureBinding::new(&self.engine.executor, sources)?,
        };
        Ok(remember(&mut self.pictures, picture))
    }

    fn view(&mut self, target: Layer<'_>) -> Result<wgpu::TextureView, Error> {
        if let Some((.., view)) =
            self.views.iter().find(|(texture, index, _)| texture == target.texture && *index == target.index)
        {
            return Ok(view.clone());
        }
        let descriptor = wgpu::TextureViewDescriptor {
            label: Some("entoptic target"),
            dimension: Some(wgpu::TextureViewDimension::D2),
            usage: Some(wgpu::TextureUsages::RENDER_ATTACHMENT),
            mip_level_count: Some(1),
            base_array_layer: target.index,
            array_layer_count: Some(1),
            ..Default::default()
        };
        let view = guarded(&self.engine.executor.device, || target.texture.create_view(&descriptor))?;
        remember(&mut self.views, (target.texture.clone(), target.index, view.clone()));
        Ok(view)
    }
}

fn remember<T>(recent: &mut Vec<T>, item: T) -> usize {
    if recent.len() == MAX_REMEMBERED {
        recent.remove(0);
    }
    recent.push(item);
    recent.len() - 1
}

#[doc(hidden)]
impl Runtime {
    pub fn schedule(&self) -> Option<&Schedule> {
        self.engine.schedule()
    }

    pub fn shaders_compiled(&self) -> usize {
        self.engine.executor.shaders_compiled()
    }

    pub fn time_passes(&mut self) {
        self.engine.executor.time_passes();
    }

    /// The mean time of the last frame's compute passes, run again so many `times` in one submission.
    pub fn replay(&mut self, times: u32) -> Result<Option<Duration>, Error> {
        let (executor, schedule) = self.engine.parts();
        schedule
            .zip(self.pictures.last())
            .map(|(schedule, picture)| executor.replay(schedule, picture, times))
            .transpose()
    }

    /// Lets go of the source textures of earlier frames, which will not come again.
    pub fn forget_sources(&mut self) {
        self.pictures.clear();
    }

    /// Each pass that the last frame ran, once that frame is submitted.
    pub fn times_ms(&self) -> Result<Vec<(usize, Option<f64>)>, Error> {
        self.engine.executor.times_ms()
    }
}
