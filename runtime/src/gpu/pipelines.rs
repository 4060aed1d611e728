//! Compiles programs, and keeps each pipeline under its pass's shape.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash as _, Hasher as _};
use std::path::PathBuf;

use entoptic_nodes::plan::Form;

use super::{Host, Shaders, guarded, picture};
use crate::Error;
use crate::schedule::{Pass, Schedule};
use crate::wgsl::{self, Layout, Program, Use};

/// Bounds the memory of a long editing session. A schedule keeps its own pipelines alive.
const MAX_CACHED: usize = 512;
const DUMP_VARIABLE: &str = "ENTOPTIC_DUMP_WGSL";

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Compute(wgpu::ComputePipeline),
    Draw(wgpu::RenderPipeline),
}

#[derive(Clone, PartialEq)]
pub(super) struct Pipeline {
    pub kind: Kind,
    pub layout: wgpu::BindGroupLayout,
}

/// A pass's shape, and the format that it draws in.
pub(super) type Key = (u64, Option<wgpu::TextureFormat>);

/// All that it takes to compile a pass.
pub(super) struct Recipe {
    pub device: wgpu::Device,
    program: Program,
    layout: Layout,
    target: Option<wgpu::TextureFormat>,
}

impl Recipe {
    pub fn compile(&self) -> Pipeline {
        compile(&self.device, &self.program, &self.layout, self.target)
    }
}

/// A clone shares the pipelines.
#[derive(Clone)]
pub(crate) struct Pipelines {
    pub device: wgpu::Device,
    shaders: Shaders,
    /// Whether others compile for it.
    defers: bool,
    pub compiled: usize,
}

fn eyes_share_texture(host: Option<Host>) -> bool {
    host.is_none_or(|host| host.eyes_share_texture)
}

fn key_of(schedule: &Schedule, pass: &Pass, host: Option<Host>) -> Key {
    let target = host.filter(|_| schedule.form(pass) == Form::Present).map(|host| host.target_format);
    (wgsl::shape(schedule, pass, eyes_share_texture(host)), target)
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), shaders: Shaders::default(), defers: false, compiled: 0 }
    }

    pub fn defer_to(&mut self, shaders: &Shaders) {
        self.shaders = shaders.clone();
        self.defers = true;
    }

    /// If it defers, this lists what the schedule lacks, and refuses it.
    pub fn check_compiled(&self, schedule: &Schedule, host: Option<Host>) -> Result<(), Error> {
        if !self.defers {
            return Ok(());
        }
        let mut state = self.shaders.state();
        let mut lacking: HashMap<Key, &Pass> =
            schedule.passes.iter().map(|pass| (key_of(schedule, pass, host), pass)).collect();
        lacking.retain(|key, _| !state.compiled.contains_key(key) && !state.failed.contains(key));
        if lacking.is_empty() {
            return Ok(());
        }
        state.wanted = lacking.into_iter().map(|(key, pass)| (key, self.recipe(schedule, pass, host, key))).collect();
        Err(Error::NotCompiled)
    }

    /// Compiles all that a schedule will ask for.
    pub fn compile(&mut self, schedule: &Schedule, host: Option<Host>) -> Result<(), Error> {
        let device = self.device.clone();
        let outcome =
            guarded(&device, || schedule.passes.iter().for_each(|pass| drop(self.of_pass(schedule, pass, host))));
        outcome.inspect_err(|_| self.forget_all())
    }

    /// Only a pass of a new shape has its shader written.
    pub(super) fn of_pass(&mut self, schedule: &Schedule, pass: &Pass, host: Option<Host>) -> Pipeline {
        let key = key_of(schedule, pass, host);
        if let Some(pipeline) = self.shaders.state().compiled.get(&key) {
            return pipeline.clone();
        }
        // The lock is free meanwhile, so that a frame never waits for a thread that compiles ahead.
        let pipeline = self.recipe(schedule, pass, host, key).compile();
        self.compiled += 1;
        self.shaders.state().compiled.insert(key, pipeline.clone());
        pipeline
    }

    fn recipe(&self, schedule: &Schedule, pass: &Pass, host: Option<Host>, (_, target): Key) -> Recipe {
        let program = wgsl::program(schedule, pass, eyes_share_texture(host));
        Recipe { device: self.device.clone(), program, layout: Layout::of(schedule, pass), target }
    }

    /// Makes room. It is called once a schedule has its pipelines, so none that was compiled ahead is lost.
    pub fn trim(&self) {
        if self.shaders.state().compiled.len() > MAX_CACHED {
            self.forget_all();
        }
    }

    /// After an error of the device, there is no telling which pipelines are unusable.
    pub fn forget_all(&self) {
        self.shaders.state().compiled.clear();
    }
}

pub(super) fn layout(
    device: &wgpu::Device,
    label: &str,
    visibility: wgpu::ShaderStages,
    types: impl IntoIterator<Item = wgpu::BindingType>,
) -> wgpu::BindGroupLayout {
    let entries: Vec<_> = (0..)
        .zip(types)
        .map(|(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
        .collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries: &entries })
}

pub(super) fn binding_type(usage: Use) -> wgpu::BindingType {
    let view_dimension = wgpu::TextureViewDimension::D2Array;
    let ty = match usage {
        Use::ReadTexture => {
            let sample_type = wgpu::TextureSampleType::Float { filterable: false };
            return wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false };
        }
        Use::WriteTexture => {
            let access = wgpu::StorageTextureAccess::WriteOnly;
            let format = wgpu::TextureFormat::Rgba32Float;
            return wgpu::BindingType::StorageTexture { access, format, view_dimension };
        }
        Use::Uniform => wgpu::BufferBindingType::Uniform,
        Use::Read | Use::Write => wgpu::BufferBindingType::Storage { read_only: usage == Use::Read },
    };
    wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }
}

/// Writes a program into the folder that [`DUMP_VARIABLE`] names, if it names one.
fn dump(program: &Program) {
    let Some(folder) = std::env::var_os(DUMP_VARIABLE).map(PathBuf::from) else { return };
    let mut hasher = DefaultHasher::new();
    program.wgsl.hash(&mut hasher);
    let last_stage = program.name.rsplit('+').next().unwrap_or_default();
    let path = folder.join(format!("{last_stage}-{:08x}.wgsl", hasher.finish() as u32));
    let text = format!("// {}\n{}", program.name, program.wgsl);
    if let Err(error) = std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, text)) {
        log::warn!("{}: cannot be written: {error}", path.display());
    }
}

/// With a `target` format the program draws; without one it computes.
fn compile(device: &wgpu::Device, program: &Program, bound: &Layout, target: Option<wgpu::TextureFormat>) -> Pipeline {
    log::debug!("compiling {}", program.name);
    dump(program);
    let label = Some(program.name.as_str());
    let visibility = if target.is_some() { wgpu::ShaderStages::FRAGMENT } else { wgpu::ShaderStages::COMPUTE };
    let uses = [Use::Uniform; 2].into_iter().chain(bound.stores.iter().map(|&(_, usage)| usage));
    let own = layout(device, &program.name, visibility, uses.map(binding_type));
    let source = picture::layout(device);
    let groups = [Some(&own), Some(&source)];
    let bind_group_layouts = &groups[..1 + usize::from(bound.reads_source)];
    let layout =
        device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { label, bind_group_layouts, immediate_size: 0 });
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label,
        source: wgpu::ShaderSource::Wgsl(program.wgsl.as_str().into()),
    });
    // Every shader writes its workgroup memory before reading it.
    let compilation_options =
        wgpu::PipelineCompilationOptions { zero_initialize_workgroup_memory: false, ..Default::default() };
    let layout = Some(&layout);
    let entry_point = Some("main");
    let kind = match target {
        None => Kind::Compute(device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout,
            module,
            entry_point,
            compilation_options,
            cache: None,
        })),
        Some(format) => Kind::Draw(device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("cover"),
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point,
                compilation_options,
                targets: &[Some(format.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })),
    };
    Pipeline { kind, layout: own }
}
