//! The plan and a frame's work as the header has them. Each is held together with all that it points to.

use std::ffi::{CString, c_char, c_void};

use entoptic_engine::dispatch::{self, Listing, ResourceKind};
use entoptic_engine::wgsl::Use;

use crate::error::c_text;

#[repr(C)]
struct Resource {
    id: u64,
    bytes: u64,
    kind: u32,
    size: [u32; 3],
}

#[repr(C)]
struct Binding {
    resource: u64,
    number: u32,
    usage: u32,
}

#[repr(C)]
struct Pass {
    shader: u64,
    name: *const c_char,
    bindings: *const Binding,
    binding_count: u32,
    groups: [u32; 3],
}

#[repr(C)]
pub struct Plan {
    pub(crate) revision: u64,
    resources: *const Resource,
    passes: *const Pass,
    resource_count: u32,
    pass_count: u32,
}

#[repr(C)]
struct Upload {
    resource: u64,
    data: *const c_void,
    bytes: usize,
}

#[repr(C)]
pub struct Work {
    uploads: *const Upload,
    passes: *const u32,
    upload_count: u32,
    pass_count: u32,
}

pub struct HeldPlan {
    pub plan: Plan,
    _resources: Vec<Resource>,
    _passes: Vec<Pass>,
    _of_passes: Vec<(CString, Vec<Binding>)>,
}

/// Its uploads point into the dispatcher, which keeps their bytes until the next frame.
pub struct HeldWork {
    pub work: Work,
    _uploads: Vec<Upload>,
    _passes: Vec<u32>,
}

impl From<&dispatch::Resource> for Resource {
    fn from(resource: &dispatch::Resource) -> Self {
        let (kind, size) = match resource.kind {
            ResourceKind::UniformBuffer => (0, [0; 3]),
            ResourceKind::StorageBuffer => (1, [0; 3]),
            ResourceKind::Image(size) => (2, size),
        };
        Self { id: resource.id.0, bytes: resource.bytes, kind, size }
    }
}

impl From<&dispatch::Binding> for Binding {
    fn from(binding: &dispatch::Binding) -> Self {
        let usage = match binding.usage {
            Use::Uniform => 0,
            Use::Read => 1,
            Use::Write => 2,
            Use::ReadTexture => 3,
            Use::WriteTexture => 4,
        };
        Self { resource: binding.resource.0, number: binding.number, usage }
    }
}

impl HeldPlan {
    pub fn of(listing: &Listing) -> Self {
        let resources: Vec<Resource> = listing.resources.iter().map(Resource::from).collect();
        let owned = |pass: &dispatch::Dispatch| (c_text(&pass.name), pass.bindings.iter().map(Binding::from).collect());
        let of_passes: Vec<(CString, Vec<Binding>)> = listing.passes.iter().map(owned).collect();
        let passes: Vec<Pass> = (listing.passes.iter().zip(&of_passes))
            .map(|(pass, (name, bindings))| Pass {
                shader: pass.shader.id,
                name: name.as_ptr(),
                bindings: bindings.as_ptr(),
                binding_count: bindings.len() as u32,
                groups: pass.groups.into(),
            })
            .collect();
        let plan = Plan {
            revision: listing.revision,
            resources: resources.as_ptr(),
            passes: passes.as_ptr(),
            resource_count: resources.len() as u32,
            pass_count: passes.len() as u32,
        };
        Self { plan, _resources: resources, _passes: passes, _of_passes: of_passes }
    }
}

impl HeldWork {
    pub fn of(work: &dispatch::Work<'_>) -> Self {
        let upload = |upload: &dispatch::Upload| {
            let bytes = &work.bytes[upload.bytes.clone()];
            Upload { resource: upload.resource.0, data: bytes.as_ptr().cast(), bytes: bytes.len() }
        };
        let uploads: Vec<Upload> = work.uploads.iter().map(upload).collect();
        let passes: Vec<u32> = work.passes.iter().map(|&place| place as u32).collect();
        let work = Work {
            uploads: uploads.as_ptr(),
            passes: passes.as_ptr(),
            upload_count: uploads.len() as u32,
            pass_count: passes.len() as u32,
        };
        Self { work, _uploads: uploads, _passes: passes }
    }
}
