//! The OpenXR session: its life cycle, its frames and its poses.

mod controllers;
mod eye_gaze;
mod offer;
mod vulkan;

use std::time::Duration;

use anyhow::{Context as _, Result, bail};
use controllers::Controllers;
use entoptic_runtime::Projection;
use eye_gaze::EyeGaze;
use glam::{Quat, Vec3};
use openxr as xr;
use vulkan::{Graphics, Swapchain};

use crate::controls::Command;

const STEREO: xr::ViewConfigurationType = xr::ViewConfigurationType::PRIMARY_STEREO;
const IDLE: Duration = Duration::from_millis(50);
/// Outside these, a runtime has put both eyes in one place, or has another scale.
const PLAUSIBLE_EYE_DISTANCE_MM: std::ops::Range<f32> = 40.0..90.0;

/// What the eyes see in one frame. Directions have x to the right, y up and z ahead.
#[derive(Clone, Copy)]
pub struct Sight {
    pub display_s: f64,
    pub projections: [Projection; 2],
    /// From each view into the room.
    pub orientations: [Quat; 2],
    /// In the room, if the headset tracks the eyes.
    pub gaze: Option<Vec3>,
    /// Between the eyes, in the room.
    pub position_m: Vec3,
    pub eye_distance_mm: f32,
}

impl Sight {
    /// From the head into the room.
    pub fn head(&self) -> Quat {
        self.orientations[0].slerp(self.orientations[1], 0.5)
    }

    /// A point that is given from between the eyes, from one eye and along its display, which may be turned outwards.
    pub fn in_view(&self, eye: usize, point_mm: Vec3) -> Vec3 {
        let eye_mm = Vec3::X * self.eye_distance_mm * (eye as f32 - 0.5);
        self.orientations[eye].conjugate() * self.head() * (point_mm - eye_mm)
    }
}

/// What has been made of a [`Sight`].
pub struct Drawn {
    /// They may differ from the sight's own.
    pub projections: [Projection; 2],
    pub wants_more: bool,
}

/// Fills both layers of an image, and follows what the wearer has asked for.
pub trait Draw: FnMut(&Sight, &[Command], &wgpu::Texture) -> Result<Drawn> {}

impl<F: FnMut(&Sight, &[Command], &wgpu::Texture) -> Result<Drawn>> Draw for F {}

fn field_of(projection: Projection) -> xr::Fovf {
    let [angle_left, angle_up, angle_right, angle_down] = projection.edges().to_array().map(f32::atan);
    xr::Fovf { angle_left, angle_right, angle_up, angle_down }
}

/// OpenXR has z behind.
fn place_of(pose: xr::Posef) -> Vec3 {
    Vec3::new(pose.position.x, pose.position.y, -pose.position.z)
}

fn distance_mm(left: xr::Posef, right: xr::Posef) -> f32 {
    let distance_mm = 1000.0 * place_of(left).distance(place_of(right));
    if PLAUSIBLE_EYE_DISTANCE_MM.contains(&distance_mm) { distance_mm } else { 1000.0 * entoptic_study::EYE_DISTANCE_M }
}

/// OpenXR has z behind, which mirrors a turn.
fn turn_of(pose: xr::Posef) -> Quat {
    let xr::Quaternionf { x, y, z, w } = pose.orientation;
    Quat::from_vec4(glam::vec4(-x, -y, z, w).try_normalize().unwrap_or(glam::Vec4::W))
}

/// The fields drop in this order, the graphics last.
pub struct Headset {
    swapchain: Swapchain,
    eye_gaze: Option<EyeGaze>,
    controllers: Controllers,
    actions: xr::ActionSet,
    room: xr::Space,
    waiter: xr::FrameWaiter,
    stream: xr::FrameStream<xr::Vulkan>,
    session: xr::Session<xr::Vulkan>,
    blend_mode: xr::EnvironmentBlendMode,
    graphics: Graphics,
    instance: xr::Instance,
}

impl Headset {
    pub fn open(resolution: f32, is_readable: bool) -> Result<Self> {
        let (instance, offer) = offer::instance()?;
        let system = instance
            .system(xr::FormFactor::HEAD_MOUNTED_DISPLAY)
            .context("the OpenXR runtime finds no headset; connect one")?;

        let graphics = Graphics::new(&instance, system).context("the headset's GPU cannot be opened")?;
        let (session, waiter, stream) = graphics.start_session(&instance, system)?;
        let view = *instance
            .enumerate_view_configuration_views(system, STEREO)?
            .first()
            .context("the headset has no stereo view")?;
        let scaled = |recommended: u32, most: u32| ((recommended as f32 * resolution) as u32).max(16).min(most);
        let size = [
            scaled(view.recommended_image_rect_width, view.max_image_rect_width),
            scaled(view.recommended_image_rect_height, view.max_image_rect_height),
        ];
        let tracks_eyes = offer.may_track_eyes() && vulkan::supports_eye_gaze(&instance, system);
        if !tracks_eyes {
            log::warn!("{}, so without Pupil Capture the gaze follows the head", offer.why_no_gaze());
        }
        let actions = instance.create_action_set("player", "Player", 0)?;
        let controllers = Controllers::new(&instance, &actions)?;
        let eye_gaze = tracks_eyes.then(|| EyeGaze::new(&instance, &session, &actions)).transpose()?;
        session.attach_action_sets(&[&actions])?;
        Ok(Self {
            swapchain: graphics.swapchain(&session, size, is_readable)?,
            eye_gaze,
            controllers,
            actions,
            room: session.create_reference_space(xr::ReferenceSpaceType::LOCAL, xr::Posef::IDENTITY)?,
            blend_mode: offer::blend_mode(&instance.enumerate_environment_blend_modes(system, STEREO)?)?,
            waiter,
            stream,
            session,
            graphics,
            instance,
        })
    }

    pub fn device(&self) -> &wgpu::Device {
        &self.graphics.device
    }

    pub fn queue(&self) -> &wgpu::Queue {
        &self.graphics.queue
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.swapchain.images[0].format()
    }

    /// Follows the session until it ends.
    pub fn run(&mut self, mut draw: impl Draw) -> Result<()> {
        let mut events = xr::EventDataBuffer::new();
        let mut is_running = false;
        let mut wants_more = true;
        loop {
            while let Some(event) = self.instance.poll_event(&mut events)? {
                match event {
                    xr::Event::SessionStateChanged(change) => match change.state() {
                        xr::SessionState::READY => is_running = self.session.begin(STEREO).map(|_| true)?,
                        xr::SessionState::STOPPING => is_running = self.session.end().map(|_| false)?,
                        xr::SessionState::EXITING => return Ok(()),
                        xr::SessionState::LOSS_PENDING => bail!("the headset was lost"),
                        _ => {}
                    },
                    xr::Event::InstanceLossPending(_) => bail!("the OpenXR runtime is shutting down"),
                    _ => {}
                }
            }
            if !is_running {
                std::thread::sleep(IDLE);
            } else if !self.frame(wants_more.then_some(&mut draw))? {
                wants_more = false;
                self.session.request_exit()?;
            }
        }
    }

    /// One turn of the frame loop, which has to go on even when nothing is drawn.
    fn frame(&mut self, draw: Option<&mut impl Draw>) -> Result<bool> {
        let state = self.waiter.wait()?;
        self.stream.begin()?;
        let time = state.predicted_display_time;
        let (flags, views) = self.session.locate_views(STEREO, time, &self.room)?;
        let is_seen = state.should_render && flags.contains(xr::ViewStateFlags::ORIENTATION_VALID);
        let (true, Some(draw), &[left, right]) = (is_seen, draw, &views[..]) else {
            self.stream.end(time, self.blend_mode, &[])?;
            return Ok(true);
        };
        let projection = |xr::View { fov, .. }| {
            Projection::asymmetric(fov.angle_left, fov.angle_right, fov.angle_up, fov.angle_down)
                .context("the headset reports an impossible field of view")
        };
        self.session.sync_actions(&[(&self.actions).into()])?;
        let sight = Sight {
            display_s: time.as_nanos() as f64 / 1e9,
            projections: [projection(left)?, projection(right)?],
            orientations: [turn_of(left.pose), turn_of(right.pose)],
            gaze: self
                .eye_gaze
                .as_ref()
                .and_then(|gaze| gaze.locate(&self.room, time))
                .map(|pose| turn_of(pose) * Vec3::Z),
            position_m: place_of(left.pose).midpoint(place_of(right.pose)),
            eye_distance_mm: distance_mm(left.pose, right.pose),
        };
        let commands = self.controllers.commands(&self.session, sight.display_s)?;

        let Swapchain { images, handle } = &mut self.swapchain;
        let image = &images[handle.acquire_image()? as usize];
        handle.wait_image(xr::Duration::INFINITE)?;
        let Drawn { projections, wants_more } = draw(&sight, &commands, image)?;
        handle.release_image()?;

        let whole = xr::Rect2Di {
            offset: Default::default(),
            extent: xr::Extent2Di { width: image.width() as i32, height: image.height() as i32 },
        };
        let views = [(left, 0), (right, 1)].map(|(view, layer)| {
            let picture = xr::SwapchainSubImage::new().swapchain(handle).image_array_index(layer).image_rect(whole);
            xr::CompositionLayerProjectionView::new()
                .pose(view.pose)
                .fov(field_of(projections[layer as usize]))
                .sub_image(picture)
        });
        self.stream.end(
            time,
            self.blend_mode,
            &[&xr::CompositionLayerProjection::new().space(&self.room).views(&views)],
        )?;
        Ok(wants_more)
    }
}

impl Drop for Headset {
    fn drop(&mut self) {
        // The swapchain's images must be idle before they go. A lost device is as idle as it gets.
        let _ = entoptic_runtime::wait::until_idle(self.device(), self.queue());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_projection_gives_its_four_angles_back() {
        let field = field_of(Projection::asymmetric(-0.9, 0.6, 0.5, -0.7).unwrap());
        let angles = glam::vec4(field.angle_left, field.angle_right, field.angle_up, field.angle_down);
        assert!(angles.abs_diff_eq(glam::vec4(-0.9, 0.6, 0.5, -0.7), 1e-6));
    }

    #[test]
    fn a_head_that_turns_left_or_up_looks_left_or_up() {
        let pose = |turn: Quat| xr::Posef {
            orientation: xr::Quaternionf { x: turn.x, y: turn.y, z: turn.z, w: turn.w },
            ..xr::Posef::IDENTITY
        };
        // In OpenXR's right-handed frame, which looks along -z, positive turns about y and x go left and up.
        assert!(
            (turn_of(pose(Quat::from_rotation_y(0.5))) * Vec3::Z)
                .abs_diff_eq(Vec3::new(-0.5f32.sin(), 0.0, 0.5f32.cos()), 1e-6)
        );
        assert!(
            (turn_of(pose(Quat::from_rotation_x(0.5))) * Vec3::Z)
                .abs_diff_eq(Vec3::new(0.0, 0.5f32.sin(), 0.5f32.cos()), 1e-6)
        );
    }
}
