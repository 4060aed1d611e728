//! Runs the sides of a study on one clock.
//!
//! A moment is reached in one of two ways. [`EvaluationMode::Exact`] lives through the study's past from time zero, without
//! drawing it, so its result depends on the request alone: a still preview, a saved picture and `entoptic render` agree.
//! [`EvaluationMode::Live`] goes on from the last frame, which is what keeps a drag or a running clock quick.

mod frames;
mod gpu;
mod held_eye;
pub mod output;
mod poles;
mod rendering;
mod request;
mod side;
mod sphere;

use std::sync::Arc;

use anyhow::Result;
use entoptic_runtime::{Error, Frame, Image, Projection, Renderer, Shaders};
use frames::Frames;
use glam::{Quat, Vec3};
pub use gpu::{Gpu, cpu_takes_over, renderer};
pub use held_eye::HeldEye;
pub use rendering::{Rendering, element_of_copy};
pub use request::{Request, SideRequest, full_size};
use side::{LastFrame, Side};
pub use sphere::Sphere;

use crate::graphs::{ports, roles};
use crate::pictures::{Eyes, LoadedPicture};
use crate::{EYE_DISTANCE_M, Look};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvaluationMode {
    Exact,
    Live,
}

/// What a renderer saves on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CachePolicy {
    /// Passes share memory, and all of them run in each frame.
    ShareMemory,
    /// Each result is kept, and only what changes runs again.
    KeepResults,
}

impl CachePolicy {
    /// Up to this size, every pass's result is worth keeping from frame to frame.
    const MAX_PIXELS_KEPT: u64 = 10_000_000;

    pub fn for_many_frames(request: &Request) -> Self {
        let pixels: u64 = request.sides.iter().map(|side| u64::from(side.size[0]) * u64::from(side.size[1])).sum();
        if pixels <= Self::MAX_PIXELS_KEPT { Self::KeepResults } else { Self::ShareMemory }
    }

    /// Even one picture takes many frames, if the eye has a past.
    pub fn for_one_picture(request: &Request) -> Self {
        if request.clock.past.is_empty() { Self::ShareMemory } else { Self::for_many_frames(request) }
    }
}

/// What the eye does during one frame.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub time_step_s: f32,
    pub look: Look,
    /// If not, only the eye's state and the numbers are brought up to date.
    pub is_drawn: bool,
    /// Has the last word on the frame, given the projection of the view.
    pub steer: Option<&'a dyn Fn(Frame, Projection) -> Frame>,
}

pub struct Evaluator {
    gpu: Option<Gpu>,
    gpu_failure: Option<String>,
    cache_policy: CachePolicy,
    /// There is one for each side that has been rendered so far.
    sides: Vec<Side>,
    /// It draws for a [`HeldEye`], so that the sides keep their state.
    turning: Option<Renderer>,
    frames: Frames,
    /// The request whose moment the renderers are at.
    evaluated: Option<Request>,
    /// Where its shaders are compiled, if it draws for a window.
    window_shaders: Option<Shaders>,
}

/// Whether the CPU may succeed where a GPU has failed like this.
pub fn is_beyond_gpu(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(Error::TooLarge(_) | Error::Device(_)))
}

/// Whether a frame was refused only because its shaders are still to be compiled.
pub fn lacks_shaders(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(Error::NotCompiled))
}

impl Evaluator {
    /// `None` stands for the CPU.
    pub fn new(gpu: Option<Gpu>, cache_policy: CachePolicy) -> Self {
        Self {
            gpu,
            gpu_failure: None,
            cache_policy,
            sides: Vec::new(),
            turning: None,
            frames: Frames::default(),
            evaluated: None,
            window_shaders: None,
        }
    }

    /// How many shaders have been compiled for its window.
    pub fn shaders_compiled(&self) -> usize {
        self.window_shaders.as_ref().map_or(0, Shaders::count)
    }

    /// It times each pass. On a GPU, it reads display colour back as sRGB codes, and leaves its compiling to `shaders`.
    pub fn for_window(gpu: Option<Gpu>, shaders: Shaders) -> Self {
        Self { window_shaders: Some(shaders), ..Self::new(gpu, CachePolicy::KeepResults) }
    }

    pub fn gpu(&self) -> Option<&Gpu> {
        self.gpu.as_ref()
    }

    /// `None` before that side's first frame.
    pub fn renderer(&self, side: usize) -> Option<&Renderer> {
        self.sides.get(side).map(|side| &side.renderer)
    }

    /// Why the CPU has taken over from the GPU, if it has.
    pub fn gpu_failure(&self) -> Option<&str> {
        self.gpu_failure.as_deref()
    }

    /// Draws the request's moment, and gives what `read` takes from it. What the GPU cannot do, the CPU does from then on.
    pub fn evaluate<T>(
        &mut self,
        request: &Request,
        mode: EvaluationMode,
        read: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match self.try_to_evaluate(request, mode).and_then(|()| read(self)) {
            Err(error) if self.gpu.is_some() && is_beyond_gpu(&error) => {
                let failure = self.gpu_failure.insert(cpu_takes_over(&error));
                log::warn!("{failure}");
                self.gpu = None;
                self.evaluated = None;
                self.sides.clear();
                self.turning = None;
                self.evaluate(request, mode, read)
            }
            result => result,
        }
    }

    fn try_to_evaluate(&mut self, request: &Request, mode: EvaluationMode) -> Result<()> {
        let earlier =
            self.evaluated.take().filter(|earlier| mode == EvaluationMode::Live && request.goes_on_from(earlier));
        let time_step_s = match earlier {
            Some(earlier) => (request.clock.time_s() - earlier.clock.time_s()) as f32,
            None => self.replay_past(request).map(|()| 0.0)?,
        };
        self.advance(request, Step { time_step_s, look: request.look, is_drawn: true, steer: None })?;
        self.evaluated = Some(request.clone());
        Ok(())
    }

    /// Starts at time zero and lives through the request's past. Its moment is then one step of no time away.
    pub fn replay_past(&mut self, request: &Request) -> Result<()> {
        self.sides.truncate(request.sides.len());
        while self.sides.len() < request.sides.len() {
            self.sides.push(Side::new(self.new_renderer()));
        }
        self.sides.iter_mut().for_each(|side| side.renderer.restart(request.clock.adapted_to_cd_m2));
        self.frames.rewind();
        for (step_s, look) in request.steps() {
            self.advance(request, Step { time_step_s: step_s as f32, look, is_drawn: false, steer: None })?;
        }
        Ok(())
    }

    fn new_renderer(&self) -> Renderer {
        let mut renderer = renderer(self.gpu.as_ref());
        if let Some(shaders) = &self.window_shaders {
            renderer.time_passes();
            if self.gpu.is_some() {
                renderer = renderer.packing_colour().without_compiling(shaders);
            }
        }
        if self.cache_policy == CachePolicy::KeepResults { renderer.keeping_results() } else { renderer }
    }

    /// Takes every side one frame further, after [`Evaluator::replay_past`].
    pub fn advance(&mut self, request: &Request, step: Step<'_>) -> Result<()> {
        self.evaluated = None;
        let mut held_cd_m2 = request.held_adaptation_cd_m2;
        let pictures = self.frames.advance(request, step.time_step_s)?;
        for ((side, picture), Side { renderer, last, .. }) in request.sides.iter().zip(pictures).zip(&mut self.sides) {
            let source = picture.source(request.eyes, step.look.view, side.size)?;
            let mut frame = Frame::default();
            frame.time_step_s = step.time_step_s;
            frame.scale_cd_m2 = side.picture.picture().scale_cd_m2;
            frame.gaze = [side.gaze(step.look); 2];
            if side.picture.is_looked_into() {
                frame.look(step.look.view.yaw_deg, step.look.view.pitch_deg);
            }
            if let Some(steer) = step.steer {
                frame = steer(frame, source.scene().view.projections[0]);
            }
            let head_m = frame.position[0];
            frame.position = eye_positions(&frame, &side.picture, request.eyes);

            let adaptation =
                roles::adaptation(&side.graph).filter(|_| request.locks_adaptation || held_cd_m2.is_some());
            let held =
                adaptation.zip(held_cd_m2).map(|(id, level)| roles::with_held_adaptation(&side.graph, id, level));
            let graph = held.transpose()?.map_or_else(|| side.graph.clone(), Arc::new);
            let ports: Vec<&str> = side.ports.iter().map(String::as_str).chain(adaptation).collect();
            renderer.skip_pictures(!step.is_drawn);
            renderer.advance(&graph, &source, &frame, &ports)?;
            *last = Some(LastFrame { graph, source, frame, head_m });
            if adaptation.is_some() {
                held_cd_m2 = Some(renderer.read(side.ports.len())?.floats[0]);
            }
        }
        Ok(())
    }

    /// The value of one of a side's ports in the last frame.
    pub fn read(&self, side: usize, port: usize) -> Result<Image> {
        Ok(self.sides[side].renderer.read(port)?)
    }

    /// What each side saw in the last frame, which was drawn.
    pub fn seen(&mut self, request: &Request) -> Result<Vec<Rendering>> {
        let seen = |((side, picture), own): ((&SideRequest, &LoadedPicture), &mut Side)| {
            Ok(Rendering::new(side, picture, own.renderer.read(0)?, own.extras(side)?))
        };
        request.sides.iter().zip(self.frames.shown()).zip(&mut self.sides).map(seen).collect()
    }

    /// What a side would see all around, with its eye as the last frame has left it.
    pub fn seen_around(&mut self, request: &Request, side: usize, sphere: Sphere) -> Result<Rendering> {
        let mut asked = request.sides[side].clone();
        let is_number = |port: &String| ports::type_of(&asked.graph, port).is_some_and(ports::is_single);
        let extras = asked.ports[1..].iter().filter(|port| !is_number(port));
        asked.ports = asked.ports[..1].iter().chain(extras).cloned().collect();

        let mut eye = self.held_eye(request, side)?;
        let mut values = eye.sphere(sphere, &asked.ports.iter().map(String::as_str).collect::<Vec<_>>())?;
        let image = values.remove(0);
        Ok(Rendering::new(&asked, &eye.picture, image, values.into_iter().map(Arc::new).collect()))
    }

    /// [`Evaluator::seen`] for the last time, which on the CPU copies no picture.
    pub fn finish(&mut self, request: &Request) -> Result<Vec<Rendering>> {
        let finish = |((side, picture), mut own): ((&SideRequest, &LoadedPicture), Side)| {
            let extras = own.extras(side)?;
            Ok(Rendering::new(side, picture, own.renderer.finish(0)?, extras))
        };
        self.evaluated = None;
        request.sides.iter().zip(self.frames.shown()).zip(self.sides.drain(..)).map(finish).collect()
    }
}

/// `frame` has the head's position. Two eyes lie on either side of it, wherever the picture has something there to show.
fn eye_positions(frame: &Frame, picture: &LoadedPicture, eyes: Eyes) -> [[f32; 3]; 2] {
    if !picture.lets_eyes_move() {
        return Default::default();
    }
    let head_m = Vec3::from(frame.position[0]);
    let parts_eyes = eyes == Eyes::Two && (picture.is_looked_into() || head_m != Vec3::ZERO);
    let to_right_eye_m =
        if parts_eyes { Quat::from_array(frame.orientation[0]) * Vec3::X * EYE_DISTANCE_M / 2.0 } else { Vec3::ZERO };
    [head_m - to_right_eye_m, head_m + to_right_eye_m].map(Into::into)
}
