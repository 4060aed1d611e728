//! The runtime as a guest in someone else's renderer.

use entoptic_nodes::plan::{Frustum, Scene};
use glam::{UVec2, uvec2};

use crate::frame::Timeline;
use crate::gpu::{GpuExecutor, Host, PictureBinding, Stopwatch, guarded};
use crate::schedule::{Options, Schedule};
use crate::{Error, Frame, Graph, ParameterValue, Projection};

/// Enough views and bindings for two eyes' swapchains. Older ones are let go.
const MAX_REMEMBERED: usize = 8;

/// One layer of a 2D texture. Made from `&texture` for the first layer, or `(&texture, index)`.
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a> {
    pub(crate) texture: &'a wgpu::Texture,
    pub(crate) index: u32,
}

impl<'a> From<&'a wgpu::Texture> for Layer<'a> {
    fn from(texture: &'a wgpu::Texture) -> Self {
        Self { texture, index: 0 }
    }
}

impl<'a> From<(&'a wgpu::Texture, u32)> for Layer<'a> {
    fn from((texture, index): (&'a wgpu::Texture, u32)) -> Self {
        Self { texture, index }
    }
}

impl Layer<'_> {
    fn size(&self) -> UVec2 {
        uvec2(self.texture.width(), self.texture.height())
    }

    fn check(&self, role: &str, usage: wgpu::TextureUsages) -> Result<(), Error> {
        let texture = self.texture;
        let cause = if texture.dimension() != wgpu::TextureDimension::D2 || texture.sample_count() != 1 {
            "it is not a 2D texture with one sample".to_owned()
        } else if self.index >= texture.depth_or_array_layers() {
            format!("it has no layer {}", self.index)
        } else if !texture.usage().contains(usage) {
            format!("it lacks {usage:?}")
        } else if !matches!(texture.format().sample_type(None, None), Some(wgpu::TextureSampleType::Float { .. })) {
            format!("{:?} does not hold colour as floats", texture.format())
        } else {
            return Ok(());
        };
        Err(Error::Input(format!("the {role} texture cannot be used: {cause}")))
    }
}

/// What one eye sees, and where its picture goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Eye<'a> {
    /// Linear Rec. 709 in a float format, with `TEXTURE_BINDING`.
    pub source: Layer<'a>,
    /// Any colour format, with `RENDER_ATTACHMENT`. It gets linear values; an sRGB format encodes them.
    pub target: Layer<'a>,
    /// The eye's field of view.
    pub projection: Projection,
    /// Set if the source is not that view but a panorama, to look into by [`Frame::orientation`].
    pub panorama: Option<Projection>,
}

impl<'a> Eye<'a> {
    /// An eye whose source shows `projection`.
    pub fn new(source: impl Into<Layer<'a>>, target: impl Into<Layer<'a>>, projection: Projection) -> Self {
        Self { source: source.into(), target: target.into(), projection, panorama: None }
    }
}

/// What a schedule was compiled for.
#[derive(Clone, Copy, PartialEq)]
struct Setting {
    scene: Scene,
    host: Host,
    encodes_srgb: bool,
    has_still_source: bool,
}

/// Runs a graph on the host's device, from the host's textures into the host's encoder.
pub struct Runtime {
    graph: Graph,
    executor: GpuExecutor,
    compiled: Option<(Setting, Schedule)>,
    timeline: Timeline,
    pictures: Vec<PictureBinding>,
    views: Vec<(wgpu::Texture, u32, wgpu::TextureView)>,
    picture_version: u64,
    encodes_srgb: bool,
    has_still_source: bool,
    is_timed: bool,
    stopwatch: Option<Stopwatch>,
}

impl Runtime {
    /// Checks the graph. Its shaders are compiled in the first frame, when the textures are known.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, graph: Graph) -> Result<Self, Error> {
        graph.check()?;
        Ok(Self {
            graph,
            executor: GpuExecutor::new(device, queue),
            compiled: None,
            timeline: Timeline::default(),
            pictures: Vec::new(),
            views: Vec::new(),
            picture_version: 0,
            encodes_srgb: false,
            has_still_source: false,
            is_timed: false,
            stopwatch: None,
        })
    }

    /// The graph as it runs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Goes on with another graph, and with the state of the nodes that both have. After an error
    /// the old one still runs.
    pub fn set_graph(&mut self, graph: Graph) -> Result<(), Error> {
        graph.check()?;
        self.graph = graph;
        self.compiled = None;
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
        self.timeline = Timeline::starting(adapted_to_cd_m2);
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
        let (pair, setting) = self.setting(eyes)?;
        let picture = self.picture(pair.map(|eye| eye.source))?;
        let targets = [self.view(pair[0].target)?, self.view(pair[1].target)?];
        let schedule = match self.compiled.take().filter(|(compiled_for, _)| *compiled_for == setting) {
            Some((_, schedule)) => schedule,
            None => self.compile(setting)?,
        };
        let (_, schedule) = self.compiled.insert((setting, schedule));
        let feeds = self.timeline.advance(frame, self.picture_version)?;
        self.executor.record(
            encoder,
            schedule,
            &feeds,
            &self.pictures[picture],
            &targets[..eyes.len()],
            self.stopwatch.as_ref(),
        );
        Ok(())
    }

    fn compile(&mut self, setting: Setting) -> Result<Schedule, Error> {
        let options = Options { shares_memory: !setting.has_still_source, ..Options::default() };
        let schedule = Schedule::presenting(&self.graph, setting.scene, setting.encodes_srgb, options)?;
        if self.executor.prepare(&schedule, setting.host)? {
            self.timeline.forget_state();
        }
        self.stopwatch = self.is_timed.then(|| Stopwatch::new(&self.executor.device, &schedule)).flatten();
        Ok(schedule)
    }

    fn setting<'a>(&self, eyes: &[Eye<'a>]) -> Result<([Eye<'a>; 2], Setting), Error> {
        let pair @ [left, right] = match *eyes {
            [only] => [only; 2],
            [left, right] => [left, right],
            _ => return Err(Error::Input(format!("a frame has one or two eyes, not {}", eyes.len()))),
        };
        for eye in eyes {
            eye.source.check("source", wgpu::TextureUsages::TEXTURE_BINDING)?;
            eye.target.check("target", wgpu::TextureUsages::RENDER_ATTACHMENT)?;
            if eyes.iter().any(|other| other.source.texture == eye.target.texture) {
                return Err(Error::Input("a texture cannot be both a source and a target".to_owned()));
            }
            if eye.panorama.is_some_and(|panorama| !panorama.is_panorama()) {
                return Err(Error::Input("a panorama is equirectangular and 360° wide".to_owned()));
            }
        }
        let traits = |eye: Eye<'_>| {
            (eye.source.size(), eye.target.size(), eye.target.texture.format(), eye.projection.kind(), eye.panorama)
        };
        if traits(left) != traits(right) {
            return Err(Error::Input("the eyes differ in size, format or kind of projection".to_owned()));
        }
        let scene = Scene {
            eyes: eyes.len() as u32,
            source: Frustum {
                size: left.source.size(),
                projections: pair.map(|eye| eye.panorama.unwrap_or(eye.projection)),
            },
            view: Frustum { size: left.target.size(), projections: pair.map(|eye| eye.projection) },
        };
        let host = Host {
            eyes_share_texture: left.source.texture == right.source.texture,
            target_format: left.target.texture.format(),
        };
        let encodes_srgb = self.encodes_srgb && !host.target_format.is_srgb();
        Ok((pair, Setting { scene, host, encodes_srgb, has_still_source: self.has_still_source }))
    }

    /// Brings the binding of these layers to the end of the list, and gives its place.
    fn picture(&mut self, sources: [Layer<'_>; 2]) -> Result<usize, Error> {
        let known = self.pictures.iter().position(|picture| picture.binds(sources));
        if !self.has_still_source || known.is_none_or(|place| place + 1 != self.pictures.len()) {
            self.picture_version += 1;
        }
        let picture = known
            .map_or_else(|| PictureBinding::new(&self.executor, sources), |place| Ok(self.pictures.remove(place)))?;
        Ok(remember(&mut self.pictures, picture))
    }

    fn view(&mut self, target: Layer<'_>) -> Result<wgpu::TextureView, Error> {
        if let Some((.., view)) =
            self.views.iter().find(|(texture, index, _)| texture == target.texture && *index == target.index)
        {
            return Ok(view.clone());
        }
        let descriptor = wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            usage: Some(wgpu::TextureUsages::RENDER_ATTACHMENT),
            mip_level_count: Some(1),
            base_array_layer: target.index,
            array_layer_count: Some(1),
            ..Default::default()
        };
        let view = guarded(&self.executor.device, || target.texture.create_view(&descriptor))?;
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
        self.compiled.as_ref().map(|(_, schedule)| schedule)
    }

    pub fn shaders_compiled(&self) -> usize {
        self.executor.shaders_compiled()
    }

    pub fn time_passes(&mut self) {
        self.is_timed = true;
        self.compiled = None;
    }

    /// Each pass that the last frame ran, once that frame is submitted.
    pub fn times_ms(&self) -> Result<Vec<(usize, Option<f64>)>, Error> {
        self.executor.times_ms(self.stopwatch.as_ref())
    }
}
