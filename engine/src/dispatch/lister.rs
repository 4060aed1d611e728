//! The executor that runs nothing: it numbers a schedule's memory, and lists what a host has to do.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use entoptic_nodes::plan::{Form, Input};
use glam::UVec3;

use super::{Shader, TargetFormat, Work};
use crate::schedule::{Pass, Schedule};
use crate::wgsl::{self, Layout, Use};
use crate::{Destination, Error, Executor, FeedRows, Feeds, Host, Ledger};

/// Bounds the memory of a long session.
const MAX_CACHED: usize = 512;

/// No number is given twice, so a host may keep what it has made for one as long as that is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResourceId(pub u64);

impl ResourceId {
    /// The host's own images.
    pub const SOURCE: Self = Self(1);
    pub const DEPTH: Self = Self(2);
    pub const TARGET: Self = Self(3);
    const FEEDS: Self = Self(4);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResourceKind {
    UniformBuffer,
    StorageBuffer,
    /// Its width, height and layers. It has four floats a texel.
    Image([u32; 3]),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    pub id: ResourceId,
    pub kind: ResourceKind,
    pub bytes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binding {
    pub number: u32,
    pub usage: Use,
    pub resource: ResourceId,
}

#[derive(PartialEq)]
pub struct Dispatch {
    pub name: String,
    pub shader: Arc<Shader>,
    pub bindings: Vec<Binding>,
    pub groups: UVec3,
}

#[derive(Default)]
pub struct Listing {
    /// It rises whenever the rest changes.
    pub revision: u64,
    pub resources: Vec<Resource>,
    pub passes: Vec<Dispatch>,
}

/// It fills a buffer from its start. No frame has two for one buffer.
pub struct Upload {
    pub resource: ResourceId,
    pub bytes: Range<usize>,
}

/// A pass's uniform buffer, with what it is to hold.
struct Uniforms {
    id: ResourceId,
    contents: Vec<u8>,
    is_uploaded: bool,
}

#[derive(Default)]
pub(super) struct Lister {
    pub listing: Listing,
    ledger: Ledger<ResourceId>,
    ids: Ids,
    uniforms: Vec<Uniforms>,
    shaders: HashMap<(u64, Option<TargetFormat>), Arc<Shader>>,
    uploads: Vec<Upload>,
    upload_bytes: Vec<u8>,
}

#[derive(Default)]
struct Ids {
    given: u64,
}

impl Ids {
    fn next(&mut self) -> ResourceId {
        self.given += 1;
        ResourceId(ResourceId::FEEDS.0 + self.given)
    }
}

impl Executor for Lister {
    type Format = TargetFormat;

    fn prepare(&mut self, schedule: &Schedule, host: Option<Host<TargetFormat>>) -> Result<(), Error> {
        if self.shaders.len() > MAX_CACHED {
            self.shaders.clear();
        }
        self.ledger.place(schedule, |_| self.ids.next());
        let layouts: Vec<Layout> = schedule.passes.iter().map(|pass| Layout::of(schedule, pass)).collect();
        self.renew_uniforms(&layouts);
        let mut passes = Vec::new();
        for (index, (pass, layout)) in schedule.passes.iter().zip(&layouts).enumerate() {
            let presents = schedule.form(pass) == Form::Present;
            let shader = self.shader(schedule, pass, host.filter(|_| presents).map(|host| host.target_format))?;
            let mut bindings = self.bindings(schedule, layout, self.uniforms[index].id);
            bindings.retain(|binding| shader.uses(binding.number));
            let layers = if presents { schedule.plan.scene.eyes } else { schedule.plan.layers(pass.root()) };
            let groups = schedule.whole(index).groups.extend(layers);
            passes.push(Dispatch { name: schedule.title(pass), shader, bindings, groups });
        }
        let resources = self.resources(schedule);
        if (&resources, &passes) != (&self.listing.resources, &self.listing.passes) {
            self.listing = Listing { revision: self.listing.revision + 1, resources, passes };
        }
        Ok(())
    }
}

impl Lister {
    /// A pass keeps the buffer of the one that was in its place, if that fits, so an edit of a number lists nothing new.
    fn renew_uniforms(&mut self, layouts: &[Layout]) {
        let mut old = std::mem::take(&mut self.uniforms).into_iter();
        for layout in layouts {
            let contents: Vec<u8> = bytemuck::cast_slice(&layout.uniforms).to_vec();
            let fitting = old.next().filter(|old| old.contents.len() == contents.len());
            let id = fitting.map_or_else(|| self.ids.next(), |old| old.id);
            self.uniforms.push(Uniforms { id, contents, is_uploaded: false });
        }
    }

    fn shader(&mut self, schedule: &Schedule, pass: &Pass, target: Option<TargetFormat>) -> Result<Arc<Shader>, Error> {
        let key = (wgsl::shape(schedule, pass, true), target);
        if let Some(known) = self.shaders.get(&key) {
            return Ok(known.clone());
        }
        let program = wgsl::plain_program(schedule, pass, target.map(TargetFormat::in_wgsl));
        let shader = Arc::new(Shader::new(program)?);
        self.shaders.insert(key, shader.clone());
        Ok(shader)
    }

    /// In the order of [`wgsl::plain_program`].
    fn bindings(&self, schedule: &Schedule, layout: &Layout, uniforms: ResourceId) -> Vec<Binding> {
        let numbers = [uniforms, ResourceId::FEEDS].map(|id| (Use::Uniform, id));
        let stores = (layout.stores.iter())
            .filter_map(|&(value, usage)| Some((usage, *self.ledger.store(schedule.slot_of[value.index]?))));
        let inputs = Input::ALL.map(|input| match input {
            Input::Light => (Use::ReadTexture, ResourceId::SOURCE),
            Input::Depth => (Use::ReadTexture, ResourceId::DEPTH),
        });
        let all = numbers.into_iter().chain(stores).chain(inputs).chain([(Use::WriteTexture, ResourceId::TARGET)]);
        (0..).zip(all).map(|(number, (usage, resource))| Binding { number, usage, resource }).collect()
    }

    fn resources(&self, schedule: &Schedule) -> Vec<Resource> {
        let uniform = |id, bytes: usize| Resource { id, kind: ResourceKind::UniformBuffer, bytes: bytes as u64 };
        let mut resources = vec![uniform(ResourceId::FEEDS, size_of::<FeedRows>())];
        resources.extend(self.uniforms.iter().map(|own| uniform(own.id, own.contents.len())));
        resources.extend(schedule.slots.iter().enumerate().map(|(index, slot)| Resource {
            id: *self.ledger.store(index),
            kind: slot.texture.map_or(ResourceKind::StorageBuffer, ResourceKind::Image),
            bytes: slot.bytes,
        }));
        resources
    }

    pub fn begin_frame(&mut self, schedule: &Schedule, feeds: &Feeds) -> Work<'_> {
        self.uploads.clear();
        self.upload_bytes.clear();
        let mut upload = |resource: ResourceId, bytes: &[u8]| {
            let start = self.upload_bytes.len();
            self.upload_bytes.extend_from_slice(bytes);
            self.uploads.push(Upload { resource, bytes: start..self.upload_bytes.len() });
        };
        self.ledger.begin_frame(schedule, feeds, |destination, bytes| match destination {
            Destination::Feeds => upload(ResourceId::FEEDS, bytes),
            Destination::Slot(&id) => upload(id, bytes),
            Destination::Uniforms { pass, offset_bytes } => {
                let own = &mut self.uniforms[pass];
                own.contents[offset_bytes as usize..][..bytes.len()].copy_from_slice(bytes);
                own.is_uploaded = false;
            }
        });
        for own in self.uniforms.iter_mut().filter(|own| !own.is_uploaded) {
            upload(own.id, &own.contents);
            own.is_uploaded = true;
        }
        Work { uploads: &self.uploads, bytes: &self.upload_bytes, passes: self.ledger.due() }
    }
}
