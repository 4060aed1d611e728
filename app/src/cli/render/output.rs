//! Turns each frame that is written into its file, or into a part of a video.

use std::path::Path;

use anyhow::Result;
use entoptic_frontend::video::encoder::Encoder;
use entoptic_pictures::FileError;
use entoptic_pictures::atomic::Staged;
use entoptic_pictures::jpeg::Field;
use entoptic_pictures::write::Format;
use entoptic_report::draw::{self, Annotations};
use entoptic_study::evaluate::{Rendering, Request, output};
use image::RgbImage;

use super::destination::Destination;
use super::job::RenderJob;

pub struct Output<'a> {
    job: &'a RenderJob,
    files: Vec<Staged>,
    video: Option<Encoder>,
}

impl<'a> Output<'a> {
    pub fn new(job: &'a RenderJob) -> Self {
        Self { job, files: Vec::new(), video: None }
    }

    /// `seen` has just the sides that are written.
    pub fn add(&mut self, number: u32, seen: &[Rendering]) -> Result<()> {
        let job = self.job;
        let mut request = job.request.clone();
        if let Some(side) = job.side {
            request.sides = vec![request.sides.swap_remove(side)];
        }
        let request = request.as_seen(seen);
        if let Destination::Video(path) = &job.destination {
            let pixels = self.pixels(&request, seen, number);
            let size = pixels.dimensions().into();
            let video = self.video.take().map_or_else(|| Encoder::start(path, size, job.step_s.recip()), Ok)?;
            self.video.insert(video).add(size, &pixels)?;
        } else if let Some(path) = job.destination.path(number, job.frames) {
            self.files.push(Staged::new(&path, &self.encoded(&request, seen, number, &path)?)?);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<Staged>> {
        self.files.extend(self.video.map(Encoder::finish).transpose()?);
        Ok(self.files)
    }

    fn encoded(&self, request: &Request, seen: &[Rendering], number: u32, path: &Path) -> Result<Vec<u8>, FileError> {
        let format = Format::of(path)?;
        if self.job.is_hdr {
            return output::hdr_png(&seen[0].image, request, path);
        }
        if !format.is_for_display() {
            return output::encode(&seen[0].image, request, path);
        }
        let pixels = self.pixels(request, seen, number);
        let field = if self.job.sphere.is_some() { Field::Sphere } else { Field::Flat };
        format.encode_srgb(pixels.dimensions().into(), &pixels, field).map_err(|cause| FileError::new(path, cause))
    }

    fn pixels(&self, request: &Request, seen: &[Rendering], number: u32) -> RgbImage {
        let job = self.job;
        let mut annotations = Annotations::of(&job.presentation, None);
        annotations.labels.take_if(|_| job.side.is_some());
        if job.sphere.is_none() {
            return draw::view(&job.presentation, request, seen, &annotations);
        }
        let (pixels, key) = draw::panorama(request, &seen[0], &annotations);
        if let Some(words) = key.range_in_words().filter(|_| number == job.frames) {
            log::warn!("a panorama has no legend; {words}");
        }
        pixels
    }
}
