//! Hands a schedule out as plain data, for a host that runs it with its own graphics API.
//!
//! ```text
//! prepare(views) ─▶ Listing: resources, and passes with their shaders and bindings     when something has changed
//! advance(frame) ─▶ Work: uploads, and which of those passes to dispatch               in every frame
//! ```
//!
//! Running wgpu on the host's device was turned down, since it would submit work of its own in the middle of the host's
//! frame. Every pass is a dispatch, the last one too, so a host needs no render pass and one kind of pipeline.

mod lister;
mod shader;
mod views;

use entoptic_nodes::{Graph, ParameterValue};
use lister::Lister;
pub use lister::{Binding, Dispatch, Listing, Resource, ResourceId, ResourceKind, Upload};
pub use shader::{Language, Shader};
pub use views::{TargetFormat, Views};

use crate::{Checked, Engine, Error, Frame, Ready};

pub struct Dispatcher {
    engine: Engine<Lister>,
    graph: Graph,
    checked: Option<Checked<TargetFormat>>,
}

/// What one frame does: all uploads, and then the passes in these places of the listing.
pub struct Work<'a> {
    pub uploads: &'a [Upload],
    /// Holds the bytes of the uploads.
    pub bytes: &'a [u8],
    pub passes: &'a [usize],
}

impl Dispatcher {
    pub fn new(graph: Graph) -> Result<Self, Error> {
        graph.check_nodes()?;
        Ok(Self { engine: Engine::new(Lister::default()), graph, checked: None })
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// It holds from the next [`Dispatcher::prepare`] on. After an error the old graph stays.
    pub fn set_graph(&mut self, graph: Graph) -> Result<(), Error> {
        self.checked = self.engine.check(&graph)?;
        self.graph = graph;
        Ok(())
    }

    pub fn set(&mut self, path: &str, value: ParameterValue) -> Result<(), Error> {
        let mut graph = self.graph.clone();
        graph.set(path, value)?;
        if graph == self.graph { Ok(()) } else { self.set_graph(graph) }
    }

    pub fn restart(&mut self, adapted_to_cd_m2: Option<f32>) {
        self.engine.restart(adapted_to_cd_m2);
    }

    pub fn prepare(&mut self, views: &Views) -> Result<&Listing, Error> {
        let mut setting = views.setting()?;
        setting.scene = self.engine.steadied(setting.scene);
        self.engine.prepare_checked(&self.graph, setting, self.checked.take())?;
        Ok(self.listing())
    }

    pub fn listing(&self) -> &Listing {
        &self.engine.executor.listing
    }

    pub fn advance(&mut self, frame: &Frame) -> Result<Work<'_>, Error> {
        self.engine.touch_source();
        let Ready { executor, schedule, feeds } = self.engine.advance(frame)?;
        Ok(executor.begin_frame(schedule, &feeds))
    }
}
