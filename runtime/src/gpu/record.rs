//! Records a frame's passes into an encoder.

use std::time::Duration;

use entoptic_engine::{Destination, Feeds};
use entoptic_nodes::plan::Form;

use super::pipelines::Kind;
use super::{GpuExecutor, PictureBinding, Step, Store, guarded, resources, wait};
use crate::Error;
use crate::schedule::{Band, Schedule};
use crate::wgsl::FIRST_GROUP_OFFSET_BYTES;

/// The vertices of the one triangle that covers a target. Each eye has its own three.
const CORNERS: u32 = 3;

impl GpuExecutor {
    /// Runs a schedule that draws nothing, and waits for it.
    pub fn run(&mut self, schedule: &Schedule, feeds: &Feeds, picture: &PictureBinding) -> Result<(), Error> {
        let device = self.device.clone();
        guarded(&device, || {
            self.begin_frame(schedule, feeds);
            for bands in schedule.submissions(self.ledger.due()) {
                bands.iter().for_each(|band| self.start_at(band));
                let mut encoder = resources::encoder(&device, "entoptic frame");
                self.dispatch(&mut encoder, schedule, &bands, picture);
                self.queue.submit([encoder.finish()]);
            }
        })?;
        wait::until_idle(&device, &self.queue)
    }

    /// Records the passes whose results are out of date. `targets` has a view for each eye if the schedule presents.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        schedule: &Schedule,
        feeds: &Feeds,
        picture: &PictureBinding,
        targets: &[wgpu::TextureView],
    ) {
        self.begin_frame(schedule, feeds);
        let is_draw = |index: usize| schedule.form(&schedule.passes[index]) == Form::Present;
        for run in self.ledger.due().chunk_by(|&a, &b| !is_draw(a) && !is_draw(b)) {
            if is_draw(run[0]) {
                self.draw(encoder, run[0], picture, targets);
            } else {
                let bands: Vec<Band> = run.iter().map(|&index| schedule.whole(index)).collect();
                self.dispatch(encoder, schedule, &bands, picture);
            }
        }
    }

    /// Runs the last frame's compute passes again, so many `times` in one submission, and gives the mean time of one run.
    /// It counts from the submission to its end, so that the host's share is next to nothing.
    pub fn replay(&mut self, schedule: &Schedule, picture: &PictureBinding, times: u32) -> Result<Duration, Error> {
        let computes =
            self.ledger.due().iter().filter(|&&index| schedule.form(&schedule.passes[index]) != Form::Present);
        let bands: Vec<Band> = computes.map(|&index| schedule.whole(index)).collect();
        bands.iter().for_each(|band| self.start_at(band));
        let stopwatch = self.stopwatch.take();
        let mut encoder = resources::encoder(&self.device, "entoptic replay");
        self.dispatch(&mut encoder, schedule, &bands.repeat(times as usize), picture);
        self.stopwatch = stopwatch;
        Ok(wait::time_of(&self.device, &self.queue, encoder.finish())? / times)
    }

    /// Writes the frame's numbers, and lists the passes that have to run.
    fn begin_frame(&mut self, schedule: &Schedule, feeds: &Feeds) {
        self.ledger.begin_frame(schedule, feeds, |destination, bytes| match destination {
            Destination::Feeds => self.queue.write_buffer(&self.feeds, 0, bytes),
            Destination::Uniforms { pass, offset_bytes } => {
                self.queue.write_buffer(&self.steps[pass].uniforms, offset_bytes, bytes);
            }
            Destination::Slot(Store::Buffer(buffer)) => self.queue.write_buffer(buffer, 0, bytes),
            // Only passes write textures.
            Destination::Slot(Store::Texture(_)) => {}
        });
    }

    /// Tells a pass where its band starts in the next submission.
    fn start_at(&mut self, band: &Band) {
        let step = &mut self.steps[band.pass];
        if step.first_group != band.first_group {
            self.queue.write_buffer(&step.uniforms, FIRST_GROUP_OFFSET_BYTES, bytemuck::bytes_of(&band.first_group));
            step.first_group = band.first_group;
        }
    }

    fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        schedule: &Schedule,
        bands: &[Band],
        picture: &PictureBinding,
    ) {
        // Timestamps exist only at the ends of a wgpu pass, so timed dispatches get one each.
        for run in bands.chunk_by(|_, _| self.stopwatch.is_none()) {
            let timestamp_writes = self.stopwatch.as_ref().and_then(|stopwatch| stopwatch.around_dispatch(run[0]));
            let label = Some(if let [only] = run { self.steps[only.pass].label.as_str() } else { "entoptic" });
            let mut recorder = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label, timestamp_writes });
            for band in run {
                let step = &self.steps[band.pass];
                let Kind::Compute(pipeline) = &step.pipeline.kind else { continue };
                recorder.push_debug_group(&step.label);
                recorder.set_pipeline(pipeline);
                for (group, bindings) in (0..).zip(bind_groups(step, picture)) {
                    recorder.set_bind_group(group, bindings, &[]);
                }
                let eyes = schedule.plan.layers(schedule.passes[band.pass].root());
                recorder.dispatch_workgroups(band.groups.x, band.groups.y, eyes);
                recorder.pop_debug_group();
            }
        }
    }

    fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        pass: usize,
        picture: &PictureBinding,
        targets: &[wgpu::TextureView],
    ) {
        let step = &self.steps[pass];
        let Kind::Draw(pipeline) = &step.pipeline.kind else { return };
        for (eye, view) in targets.iter().enumerate() {
            let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store: wgpu::StoreOp::Store };
            let attachment = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
            let mut recorder = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label: Some(&step.label),
                color_attachments: &[Some(attachment)],
                timestamp_writes: self.stopwatch.as_ref().map(|watch| watch.around_draws(pass, eye, targets.len())),
                ..Default::default()
            });
            recorder.set_pipeline(pipeline);
            for (group, bindings) in (0..).zip(bind_groups(step, picture)) {
                recorder.set_bind_group(group, bindings, &[]);
            }
            let first_corner = CORNERS * eye as u32;
            recorder.draw(first_corner..first_corner + CORNERS, 0..1);
        }
    }
}

fn bind_groups<'a>(step: &'a Step, picture: &'a PictureBinding) -> impl Iterator<Item = &'a wgpu::BindGroup> {
    std::iter::once(&step.bindings).chain(step.reads_source.then_some(&picture.bindings))
}
