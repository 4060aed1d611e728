//! Puts wgpu on the Vulkan device that the OpenXR runtime makes. All of the player's `unsafe` is here.
#![allow(unsafe_code)]

use std::ffi::CStr;
use std::mem::transmute;

use anyhow::{Context as _, Result, ensure};
use ash::vk::{self, Handle as _};
use openxr as xr;
use wgpu::hal::{self, api::Vulkan};

/// The newest that wgpu uses. It calls whatever the device's own version offers up to this one.
const VULKAN_VERSION: u32 = vk::API_VERSION_1_3;
const LOADER_NAMES: [&str; 4] =
    ["libopenxr_loader.so.1", "libopenxr_loader.so", "openxr_loader.dll", "libopenxr_loader.dylib"];
/// In order of preference. The runtime shows a plain format as linear, which is what is written to it.
const FORMATS: [(vk::Format, wgpu::TextureFormat); 5] = [
    (vk::Format::R8G8B8A8_SRGB, wgpu::TextureFormat::Rgba8UnormSrgb),
    (vk::Format::B8G8R8A8_SRGB, wgpu::TextureFormat::Bgra8UnormSrgb),
    (vk::Format::R16G16B16A16_SFLOAT, wgpu::TextureFormat::Rgba16Float),
    (vk::Format::R8G8B8A8_UNORM, wgpu::TextureFormat::Rgba8Unorm),
    (vk::Format::B8G8R8A8_UNORM, wgpu::TextureFormat::Bgra8Unorm),
];

pub fn load_openxr() -> Option<xr::Entry> {
    // SAFETY: a library of this name is the Khronos loader, which conforms to OpenXR.
    LOADER_NAMES.iter().find_map(|name| unsafe { xr::Entry::load_from(name.as_ref(), &()) }.ok())
}

/// A runtime may list the extension and still have no eye tracker.
pub fn supports_eye_gaze(instance: &xr::Instance, system: xr::SystemId) -> bool {
    use xr::sys::{SystemEyeGazeInteractionPropertiesEXT as EyeGazeProperties, SystemProperties};
    let mut gaze = EyeGazeProperties {
        ty: EyeGazeProperties::TYPE,
        next: std::ptr::null_mut(),
        supports_eye_gaze_interaction: false.into(),
    };
    let mut properties = SystemProperties::out((&raw mut gaze).cast());
    // SAFETY: the handles are live, and both structures of the chain are typed and outlive the call.
    let result = unsafe { (instance.fp().get_system_properties)(instance.as_raw(), system, properties.as_mut_ptr()) };
    result == xr::sys::Result::SUCCESS && gaze.supports_eye_gaze_interaction.into()
}

pub struct Graphics {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    binding: xr::vulkan::SessionCreateInfo,
}

/// The textures come first, so that they drop before the images that they stand for.
pub struct Swapchain {
    pub images: Vec<wgpu::Texture>,
    pub handle: xr::Swapchain<xr::Vulkan>,
}

fn pointers(names: &[&CStr]) -> Vec<*const std::ffi::c_char> {
    names.iter().map(|name| name.as_ptr()).collect()
}

fn loader_function(entry: &ash::Entry) -> xr::sys::platform::VkGetInstanceProcAddr {
    // SAFETY: both crates declare the same C function, each with its own names for the handles.
    unsafe {
        transmute::<vk::PFN_vkGetInstanceProcAddr, xr::sys::platform::VkGetInstanceProcAddr>(
            entry.static_fn().get_instance_proc_addr,
        )
    }
}

impl Graphics {
    pub fn new(openxr: &xr::Instance, system: xr::SystemId) -> Result<Self> {
        // OpenXR requires this call before a session.
        let oldest = openxr.graphics_requirements::<xr::Vulkan>(system)?.min_api_version_supported;
        let version = VULKAN_VERSION.max(vk::make_api_version(0, oldest.major().into(), oldest.minor().into(), 0));
        // SAFETY: the system's Vulkan loader conforms to Vulkan.
        let entry = unsafe { ash::Entry::load() }.context("Vulkan is not installed")?;
        let flags = wgpu::InstanceFlags::empty();
        let extensions = hal::vulkan::Instance::desired_extensions(&entry, version, flags)?;
        let application = vk::ApplicationInfo::default().application_name(c"Entoptic").api_version(version);
        let names = pointers(&extensions);
        let create = vk::InstanceCreateInfo::default().application_info(&application).enabled_extension_names(&names);
        // SAFETY: `create` and what it points to outlive the call.
        let raw_instance =
            unsafe { openxr.create_vulkan_instance(system, loader_function(&entry), (&raw const create).cast()) }?
                .map_err(vk::Result::from_raw)?;
        // SAFETY: the handle has just been made through this entry.
        let instance = unsafe { ash::Instance::load(entry.static_fn(), vk::Instance::from_raw(raw_instance as u64)) };
        // SAFETY: it is the instance that OpenXR made for this system.
        let raw_physical = unsafe { openxr.vulkan_graphics_device(system, raw_instance) }?;
        let physical = vk::PhysicalDevice::from_raw(raw_physical as u64);
        // SAFETY: the instance was made with this version, these flags and wgpu's extensions. wgpu now owns it.
        let hal_instance = unsafe {
            hal::vulkan::Instance::from_raw(
                entry.clone(),
                instance.clone(),
                version,
                0,
                None,
                extensions,
                flags,
                Default::default(),
                false,
                None,
            )
        }?;
        let exposed = hal_instance.expose_adapter(physical).context("it lacks what wgpu needs")?;

        // SAFETY: the physical device belongs to the instance.
        let families = unsafe { instance.get_physical_device_queue_family_properties(physical) };
        let can_do_all = |family: &vk::QueueFamilyProperties| {
            family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
        };
        let family = families.iter().position(can_do_all).context("it has no graphics queue")? as u32;
        let descriptor =
            wgpu::DeviceDescriptor { required_limits: exposed.capabilities.limits.clone(), ..Default::default() };
        let extensions = exposed.adapter.required_device_extensions(descriptor.required_features);
        let mut features = exposed.adapter.physical_device_features(&extensions, descriptor.required_features);
        let queues = [vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])];
        let names = pointers(&extensions);
        let create = features.add_to_device_create(
            vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_extension_names(&names),
        );
        // SAFETY: `create` and what it points to outlive the call, and the physical device is OpenXR's choice.
        let raw_device = unsafe {
            openxr.create_vulkan_device(system, loader_function(&entry), raw_physical, (&raw const create).cast())
        }?
        .map_err(vk::Result::from_raw)?;
        // SAFETY: the handle has just been made from this instance.
        let device = unsafe { ash::Device::load(instance.fp_v1_0(), vk::Device::from_raw(raw_device as u64)) };
        let wgpu::DeviceDescriptor { required_features, required_limits, memory_hints, .. } = &descriptor;
        // SAFETY: the device was made from this adapter with these extensions, features and queue. wgpu now owns it.
        let open = unsafe {
            exposed.adapter.device_from_raw(
                device,
                None,
                &extensions,
                *required_features,
                required_limits,
                memory_hints,
                family,
                0,
            )
        }?;
        // SAFETY: each object was made from the one before it.
        let (device, queue) = unsafe {
            wgpu::Instance::from_hal::<Vulkan>(hal_instance)
                .create_adapter_from_hal(exposed)
                .create_device_from_hal(open, &descriptor)
        }?;
        let binding = xr::vulkan::SessionCreateInfo {
            instance: raw_instance,
            physical_device: raw_physical,
            device: raw_device,
            queue_family_index: family,
            queue_index: 0,
        };
        Ok(Self { device, queue, binding })
    }

    pub fn start_session(
        &self,
        openxr: &xr::Instance,
        system: xr::SystemId,
    ) -> xr::Result<(xr::Session<xr::Vulkan>, xr::FrameWaiter, xr::FrameStream<xr::Vulkan>)> {
        // SAFETY: the handles are those that OpenXR made, and the guard keeps them alive as long as the session.
        unsafe { openxr.create_session_with_guard::<xr::Vulkan>(system, &self.binding, Box::new(self.device.clone())) }
    }

    /// With a layer for each eye.
    pub fn swapchain(
        &self,
        session: &xr::Session<xr::Vulkan>,
        [width, height]: [u32; 2],
        is_readable: bool,
    ) -> Result<Swapchain> {
        let offered = session.enumerate_swapchain_formats()?;
        let found = FORMATS.into_iter().find(|(vulkan, _)| offered.contains(&(vulkan.as_raw() as u32)));
        let (vulkan_format, format) = found.context("the headset offers no usable colour format")?;
        let mut usages = (
            xr::SwapchainUsageFlags::COLOR_ATTACHMENT,
            wgpu::TextureUses::COLOR_TARGET,
            wgpu::TextureUsages::RENDER_ATTACHMENT,
        );
        if is_readable {
            usages = (
                usages.0 | xr::SwapchainUsageFlags::TRANSFER_SRC,
                usages.1 | wgpu::TextureUses::COPY_SRC,
                usages.2 | wgpu::TextureUsages::COPY_SRC,
            );
        }
        let handle = session.create_swapchain(&xr::SwapchainCreateInfo {
            create_flags: xr::SwapchainCreateFlags::EMPTY,
            usage_flags: usages.0,
            format: vulkan_format.as_raw() as u32,
            sample_count: 1,
            width,
            height,
            face_count: 1,
            array_size: 2,
            mip_count: 1,
        })?;
        let label = None;
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 2 };
        let dimension = wgpu::TextureDimension::D2;
        let mip_level_count = 1;
        let sample_count = 1;
        let memory_flags = hal::MemoryFlags::empty();
        let raw = hal::TextureDescriptor {
            label,
            size,
            mip_level_count,
            sample_count,
            dimension,
            format,
            usage: usages.1,
            memory_flags,
            view_formats: Vec::new(),
        };
        let descriptor = wgpu::TextureDescriptor {
            label,
            size,
            mip_level_count,
            sample_count,
            dimension,
            format,
            usage: usages.2,
            view_formats: &[],
        };
        let texture = |image: u64| {
            // SAFETY: the image is this device's and matches both descriptors. OpenXR owns it, so the
            // callback that stands in for its destruction does nothing, and `Swapchain` outlives its use.
            unsafe {
                let hal_device = self.device.as_hal::<Vulkan>()?;
                let texture = hal_device.texture_from_raw(
                    vk::Image::from_raw(image),
                    &raw,
                    Some(Box::new(|| ())),
                    hal::vulkan::TextureMemory::External,
                );
                Some(self.device.create_texture_from_hal::<Vulkan>(
                    texture,
                    &descriptor,
                    wgpu::TextureUses::UNINITIALIZED,
                ))
            }
        };
        let images: Vec<_> = handle.enumerate_images()?.into_iter().map_while(texture).collect();
        ensure!(!images.is_empty(), "the headset's swapchain has no images");
        Ok(Swapchain { images, handle })
    }
}
