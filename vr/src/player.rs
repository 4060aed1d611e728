//! What the player draws in each frame.

use std::sync::mpsc;
use std::time::Instant;

use anyhow::{Context as _, Result};
use entoptic_pictures::atomic;
use entoptic_runtime::{Eye, Frame, Projection, Runtime};
use entoptic_study::pictures::Panorama;
use entoptic_study::recording::Recording;
use glam::Vec3;

use crate::arguments::Arguments;
use crate::programme::{Change, Programme};
use crate::screenshot;
use crate::tracker::{Calibration, Tracker};
use crate::xr::{Headset, Sight};

/// After a pause, as when the headset was put down, the eye goes on from where it was.
const LONGEST_STEP_S: f64 = 0.25;

struct Player<'a> {
    arguments: &'a Arguments,
    device: wgpu::Device,
    queue: wgpu::Queue,
    runtime: Runtime,
    backdrop: Backdrop,
    changes: mpsc::Receiver<Result<Change>>,
    /// Whether the device has yet to take a reloaded graph.
    is_graph_on_trial: bool,
    tracker: Option<Tracker>,
    calibration: Option<Calibration>,
    recording: Option<Recording>,
    last_display_s: Option<f64>,
    time_s: f64,
    frames: u64,
}

/// A panorama on the device.
struct Backdrop {
    texture: wgpu::Texture,
    projection: Projection,
    scale_cd_m2: f32,
}

impl Backdrop {
    fn new(panorama: Panorama, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let texture = panorama.source.upload(device, queue).with_context(|| panorama.path.display().to_string())?;
        Ok(Self { texture, projection: panorama.projection, scale_cd_m2: panorama.scale_cd_m2 })
    }
}

pub fn play(arguments: &Arguments) -> Result<()> {
    let Programme { graph, panorama, changes } = Programme::open(arguments)?;
    let mut headset = Headset::open(arguments.resolution, arguments.screenshot.is_some())?;
    let device = headset.device().clone();
    let queue = headset.queue().clone();
    let backdrop = Backdrop::new(panorama, &device, &queue)?;
    let mut runtime = Runtime::new(&device, &queue, graph)?;
    runtime.assume_still_source(true);
    let tracker = arguments.pupil_capture.clone().map(|(host, port)| Tracker::connect(host, port));
    let mut player = Player {
        calibration: (tracker.is_some() && !arguments.no_pupil_calibration).then(Calibration::default),
        recording: arguments.record.as_deref().map(Recording::new).transpose()?,
        arguments,
        device,
        queue,
        runtime,
        backdrop,
        changes,
        is_graph_on_trial: false,
        tracker,
        last_display_s: None,
        time_s: 0.0,
        frames: 0,
    };
    headset.run(|sight, image| player.draw(sight, image))?;
    println!("{} frames submitted", player.frames);
    Ok(())
}

impl Player<'_> {
    /// Says whether more frames are wanted.
    fn draw(&mut self, sight: &Sight, image: &wgpu::Texture) -> Result<bool> {
        if self.frames == 0 {
            let [across, down] = sight.projections[0].field_of_view_deg();
            println!("each eye has {}x{} pixels and {across:.3} by {down:.3} degrees", image.width(), image.height());
        }
        let step_s = self
            .last_display_s
            .replace(sight.display_s)
            .map_or(0.0, |last| (sight.display_s - last).clamp(0.0, LONGEST_STEP_S));
        while let Ok(change) = self.changes.try_recv() {
            change.and_then(|change| self.follow(change)).unwrap_or_else(|error| refuse(&error));
        }
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("frame") });
        match self.calibration_grey(step_s) {
            Some(grey) => fill(&mut encoder, image, grey),
            None => self.record_scene(&mut encoder, sight, image, step_s)?,
        }
        self.queue.submit([encoder.finish()]);
        self.frames += 1;
        let is_last = Some(self.frames) == self.arguments.frames;
        if let Some(path) = self.arguments.screenshot.as_ref().filter(|_| is_last) {
            atomic::write(path, &screenshot::png(&self.device, &self.queue, image)?)?;
        }
        Ok(!is_last)
    }

    fn follow(&mut self, change: Change) -> Result<()> {
        match change {
            Change::Graph(graph) => {
                self.runtime.set_graph(graph).with_context(|| self.arguments.graph.display().to_string())?;
                self.is_graph_on_trial = true;
                log::warn!("{}: reloaded", self.arguments.graph.display());
            }
            Change::Panorama(panorama) => {
                let path = panorama.path.clone();
                self.backdrop = Backdrop::new(panorama, &self.device, &self.queue)?;
                self.runtime.forget_sources();
                log::warn!("{}: reloaded", path.display());
            }
        }
        Ok(())
    }

    /// What to show instead of the scene while the pupil is calibrated.
    fn calibration_grey(&mut self, step_s: f64) -> Option<f64> {
        let (calibration, tracker) = self.calibration.as_mut().zip(self.tracker.as_ref())?;
        let grey = calibration.advance(step_s, tracker.reading(Instant::now()).pupil_pixels);
        if grey.is_none() {
            match self.calibration.take()?.finish() {
                Some(ranges) => tracker.calibrate(ranges),
                None => log::warn!(
                    "the tracker did not see the pupil narrow, so its own millimetres are used, or else the pupil model"
                ),
            }
        }
        grey
    }

    fn record_scene(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        sight: &Sight,
        image: &wgpu::Texture,
        step_s: f64,
    ) -> Result<()> {
        let reading = self.tracker.as_ref().map(|tracker| tracker.reading(Instant::now())).unwrap_or_default();
        let [left, _] = sight.orientations;
        let tracked = reading.gaze.map(|point| left * sight.projections[0].direction(point));
        // In the panorama's directions: the tracker's, else the headset's, else straight ahead of the head.
        let gaze = tracked.or(sight.gaze).unwrap_or(left.slerp(sight.orientations[1], 0.5) * Vec3::Z);
        let mut frame = Frame::default();
        frame.gaze = [0, 1].map(|eye| sight.projections[eye].locate(sight.orientations[eye].conjugate() * gaze).into());
        frame.orientation = sight.orientations.map(Into::into);
        frame.time_step_s = step_s as f32;
        frame.pupil_mm = reading.pupil_mm;
        frame.scale_cd_m2 = self.backdrop.scale_cd_m2;

        for (eye, projection) in sight.projections.iter().enumerate() {
            log::trace!("eye {eye}: {} {:?} {:?}", projection.edges(), frame.orientation[eye], frame.gaze[eye]);
        }

        let Backdrop { texture, projection, .. } = &self.backdrop;
        let eyes = [0, 1].map(|index: u32| {
            let layer = index.min(texture.depth_or_array_layers() - 1);
            let mut eye = Eye::new((texture, layer), (image, index), sight.projections[index as usize]);
            eye.panorama = Some(*projection);
            eye
        });
        let was_on_trial = std::mem::take(&mut self.is_graph_on_trial);
        match self.runtime.record(encoder, &frame, &eyes) {
            // The runtime has gone back to the graph before.
            Err(error) if was_on_trial => {
                refuse(&error.into());
                self.runtime.record(encoder, &frame, &eyes)?;
            }
            recorded => recorded?,
        }
        self.time_s += step_s;
        self.recording
            .iter_mut()
            .try_for_each(|recording| recording.add(self.time_s, left.conjugate() * gaze, reading.pupil_mm, left))?;
        Ok(())
    }
}

fn refuse(error: &anyhow::Error) {
    log::warn!("{error:#}; the last good graph goes on, with the last good picture");
}

fn fill(encoder: &mut wgpu::CommandEncoder, image: &wgpu::Texture, grey: f64) {
    for base_array_layer in 0..2 {
        let layer = wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer,
            ..Default::default()
        };
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r: grey, g: grey, b: grey, a: 1.0 }),
            store: wgpu::StoreOp::Store,
        };
        let attachment = wgpu::RenderPassColorAttachment {
            view: &image.create_view(&layer),
            depth_slice: None,
            resolve_target: None,
            ops,
        };
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("pupil calibration"),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
    }
}
