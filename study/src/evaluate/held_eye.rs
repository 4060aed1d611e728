//! An eye that keeps the adaptation and the pupil of one moment, and can be turned anywhere.

use anyhow::{Context as _, Result};
use entoptic_nodes::Graph;
use entoptic_runtime::{Frame, Image, Renderer, Source};
use glam::Quat;

use super::{Evaluator, Request};
use crate::graphs::{held, ports};
use crate::pictures::{Eyes, LoadedPicture};
use crate::{EYE_DISTANCE_M, View};

pub struct HeldEye<'a> {
    renderer: &'a mut Renderer,
    pub(super) graph: Graph,
    pub(super) picture: LoadedPicture,
    pub(super) eyes: Eyes,
    /// Where the head is.
    position_m: [f32; 3],
}

impl Evaluator {
    /// A side's eye as the last frame has left it. The side itself can go on from there.
    pub fn held_eye(&mut self, request: &Request, side: usize) -> Result<HeldEye<'_>> {
        let own = &mut self.sides[side];
        let last = own.last.as_ref().context("no frame has been made")?;
        let used = last.graph.upstream_order(request.sides[side].nodes()?.iter().map(String::as_str))?;
        let mut names = ports::numbers(&last.graph);
        names.retain(|name| last.graph.port(name).is_ok_and(|port| used.contains(&port.node.as_str())));

        let mut frame = last.frame;
        frame.time_step_s = 0.0;
        let mut numbers = Vec::new();
        if !names.is_empty() {
            let taps: Vec<&str> = names.iter().map(String::as_str).collect();
            // The ports of the request stay, or the state that only they need would be dropped.
            let kept = request.sides[side].ports.iter().map(String::as_str);
            own.renderer.skip_pictures(true);
            own.renderer.advance(
                &last.graph,
                &last.source,
                &frame,
                &taps.into_iter().chain(kept).collect::<Vec<_>>(),
            )?;
            let values = own.renderer.read_each(0..names.len())?;
            numbers.extend(names.into_iter().zip(values.iter().map(|value| value.floats[0])));
        }
        let graph = held::with_numbers(&last.graph, &numbers)?;
        let position_m = last.head_m;
        self.evaluated = None;
        let renderer = self.turning.get_or_insert_with(|| super::renderer(self.gpu.as_ref()).keeping_results());
        let picture = self.frames.shown()[side].clone();
        Ok(HeldEye { renderer, graph, picture, eyes: request.eyes, position_m })
    }
}

impl HeldEye<'_> {
    /// The value of a port in a view into the picture, with the gaze in its middle.
    pub fn look(&mut self, view: View, size: [u32; 2], port: &str) -> Result<Image> {
        let projection = view.projection(View::aspect_of(size))?;
        let source = self.whole_source()?.with_view_into_any(size, [projection; 2])?;
        Ok(self.draw(&source, view.turn(), &[port])?.remove(0))
    }

    pub(super) fn whole_source(&self) -> Result<Source> {
        self.picture.whole_source(self.eyes, |picture| picture.rgb.clone())
    }

    pub(super) fn draw(&mut self, source: &Source, turn: Quat, ports: &[&str]) -> Result<Vec<Image>> {
        let mut frame = Frame::default();
        frame.scale_cd_m2 = self.picture.picture().scale_cd_m2;
        frame.orientation = [turn.to_array(); 2];
        if self.picture.lets_eyes_move() {
            frame.position = [self.position_m; 2];
            if self.eyes == Eyes::Two {
                frame.sideways_m = [-0.5, 0.5].map(|share| share * EYE_DISTANCE_M);
            }
        }
        self.renderer.restart(None);
        Ok(self.renderer.render(&self.graph, source, &frame, ports)?)
    }
}
