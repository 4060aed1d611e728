//! What the page's viewer shows: a finished panorama for each state of its switches. `viewer/tour.js` reads it.
//!
//! The panoramas are of one eye, and a headset gets its second one from a small panorama of the depth. Two finished eyes
//! were turned down, since they would double both the time and the size.

use anyhow::Result;
use entoptic_runtime::Image;
use entoptic_science::scale::Scale;
use entoptic_study::evaluate::{EvaluationMode, Evaluator, Sphere};
use entoptic_study::graphs::map;
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::{Axis, Case, NamedGraph, Overlays, View};
use image::{Rgb, RgbImage};
use serde::Serialize;

use super::embedded::{Budget, Jpeg, Use};
use super::figures;
use super::markup::legend::Legend;
use crate::draw::{self, Inspection, Key};

/// The width of a whole panorama in a short report, and in a long one. Every browser's WebGL takes the first.
const WIDTHS: [u32; 2] = [4096, 3072];
/// The depth has this share of that.
const DEPTH_DIVISOR: u32 = 3;
/// Nothing is shown as nearer than 25 cm.
const NEAREST_DIOPTRES: f32 = 4.0;
/// A wider perspective is too distorted to begin with.
const WIDEST_DEG: f32 = 110.0;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Tour {
    options: Vec<Name>,
    observers: Vec<Name>,
    viewpoints: Vec<Viewpoint>,
    scenes: Vec<Scene>,
    /// The names of the observers whose graphs draw something that turns with the head.
    #[serde(skip)]
    pub left_out: Vec<String>,
}

/// `id` is its place in the study.
#[derive(Clone, PartialEq, Serialize)]
struct Name {
    id: usize,
    name: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Viewpoint {
    #[serde(flatten)]
    name: Name,
    yaw_deg: f32,
    pitch_deg: f32,
    width_deg: f32,
    luminance_legend: Legend,
}

/// One option from one viewpoint.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Scene {
    option: usize,
    viewpoint: usize,
    /// The longitudes and the latitudes that its panoramas span.
    extent_deg: [f32; 2],
    camera: Jpeg,
    luminance: Jpeg,
    depth: Option<Depth>,
    marks_legend: Legend,
    /// What has to be said wherever it is shown.
    caveat: Option<&'static str>,
    sights: Vec<Sight>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Depth {
    /// Its white is the nearest, and its black is infinitely far.
    jpeg: Jpeg,
    nearest_dioptres: f32,
}

/// A scene as one observer sees it.
#[derive(Serialize)]
struct Sight {
    observer: usize,
    /// It is named if it has no observer.
    graph: Option<String>,
    plain: Jpeg,
    marked: Option<Jpeg>,
}

fn name_of(case: &Case, axis: Axis) -> Name {
    Name { id: case.id.along(axis), name: case.name(axis).to_owned() }
}

fn names(cases: &[Case], axis: Axis) -> Vec<Name> {
    let mut names: Vec<Name> = cases.iter().map(|case| name_of(case, axis)).collect();
    names.sort_by_key(|name| name.id);
    names.dedup();
    names
}

impl Tour {
    pub fn new(cases: &[Case]) -> Self {
        let [options, observers] = [Axis::Option, Axis::Observer].map(|axis| names(cases, axis));
        Self { options, observers, viewpoints: Vec::new(), scenes: Vec::new(), left_out: Vec::new() }
    }

    pub fn add(
        &mut self,
        case: &Case,
        picture: &LoadedPicture,
        scale: Scale,
        budget: Budget,
        evaluator: &mut Evaluator,
    ) -> Result<()> {
        if self.viewpoints.iter().all(|known| known.name.id != case.id.viewpoint) {
            self.viewpoints.push(Viewpoint::new(case, picture, scale));
            self.viewpoints.sort_by_key(|viewpoint| viewpoint.name.id);
        }
        let mut drawing = Drawing { case, picture, budget, evaluator };
        let is_own = |scene: &Scene| (scene.option, scene.viewpoint) == (case.id.option, case.id.viewpoint);
        let place = self.scenes.iter().position(is_own).unwrap_or(self.scenes.len());
        if place == self.scenes.len() {
            self.scenes.push(drawing.scene(scale)?);
        }
        match drawing.sight()? {
            Some(sight) => self.scenes[place].sights.push(sight),
            None => self.leave_out(case),
        }
        Ok(())
    }

    pub fn has_viewpoints(&self) -> bool {
        self.viewpoints.len() > 1
    }

    fn leave_out(&mut self, case: &Case) {
        for observer in self.observers.extract_if(.., |observer| observer.id == case.id.observer) {
            log::warn!(
                "the viewer leaves out “{}”, whose graph draws something that turns with the head",
                observer.name
            );
            self.left_out.push(observer.name);
        }
    }
}

impl Viewpoint {
    fn new(case: &Case, picture: &LoadedPicture, scale: Scale) -> Self {
        let own_width_deg = picture.picture().projection.field_of_view_deg()[0];
        let whole = View { width_deg: own_width_deg, ..Default::default() };
        let view = if picture.is_looked_into() { case.viewpoint.look.view } else { whole };
        Self {
            name: name_of(case, Axis::Viewpoint),
            yaw_deg: view.yaw_deg,
            pitch_deg: view.pitch_deg,
            width_deg: view.width_deg.min(WIDEST_DEG),
            luminance_legend: Legend::of_scale(scale),
        }
    }
}

struct Drawing<'a> {
    case: &'a Case,
    picture: &'a LoadedPicture,
    budget: Budget,
    evaluator: &'a mut Evaluator,
}

impl Drawing<'_> {
    fn sphere(&self, divisor: u32) -> Sphere {
        Sphere::around(self.picture.picture(), WIDTHS[usize::from(self.budget.is_long())] / divisor)
    }

    /// All that is the same for every observer, which a camera's graph gives.
    fn scene(&mut self, scale: Scale) -> Result<Scene> {
        let mut case = self.case.clone();
        case.observer.graph = NamedGraph::camera();
        let request = figures::adapting(&case, self.picture)?;
        let [whole, coarse] = [1, DEPTH_DIVISOR].map(|divisor| self.sphere(divisor));
        let has_depth = self.picture.lets_eyes_move();
        let (camera, light, dioptres) = self.evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| {
            let mut eye = evaluator.held_eye(&request, 0)?;
            let mut draw =
                |sphere: Sphere, port: &str| anyhow::Ok(eye.sphere_pixel_by_pixel(sphere, &[port])?.remove(0));
            let dioptres = has_depth.then(|| draw(coarse, "input.dioptres")).transpose()?;
            Ok((draw(whole, &request.sides[0].ports[0])?, draw(whole, "input.light")?, dioptres))
        })?;
        let picture = self.picture.picture();
        let caveat = if picture.is_calibrated { "not valid" } else { "not calibrated" };
        Ok(Scene {
            option: case.id.option,
            viewpoint: case.id.viewpoint,
            extent_deg: whole.projection.field_of_view_deg(),
            camera: self.budget.jpeg(&draw::coloured(&camera, Key::AsSeen), Use::CameraSphere)?,
            luminance: self.budget.jpeg(&draw::coloured(&light, Key::FalseColour(scale)), Use::LuminanceSphere)?,
            depth: dioptres.map(|dioptres| self.depth(&dioptres)).transpose()?,
            marks_legend: Legend::of_marks(self.picture.depth().is_some()),
            caveat: (!picture.is_trusted()).then_some(caveat),
            sights: Vec::new(),
        })
    }

    fn depth(&self, dioptres: &Image) -> Result<Depth> {
        let nearest_dioptres = dioptres.floats.iter().copied().fold(f32::MIN_POSITIVE, f32::max).min(NEAREST_DIOPTRES);
        let [width, height] = dioptres.size;
        let code_at =
            |x: u32, y: u32| (255.0 * dioptres.floats[(y * width + x) as usize] / nearest_dioptres).round() as u8;
        let pixels = RgbImage::from_fn(width, height, |x, y| Rgb([code_at(x, y); 3]));
        Ok(Depth { jpeg: self.budget.jpeg(&pixels, Use::DepthSphere)?, nearest_dioptres })
    }

    /// `None` if the observer's graph cannot be drawn on a sphere.
    fn sight(&mut self) -> Result<Option<Sight>> {
        let with_marks = Overlays { visibility: true, ..Overlays::default() };
        let request = figures::adapting(self.case, self.picture)?.with_marks(with_marks);
        let side = &request.sides[0];
        let unmarked = map::unmarked_port(&side.graph);
        let ports: Vec<&str> = unmarked.iter().chain([&side.ports[0]]).map(String::as_str).collect();
        let sphere = self.sphere(1);
        let values = self.evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| {
            let mut eye = evaluator.held_eye(&request, 0)?;
            eye.node_fixed_to_head(&side.ports[0]).is_none().then(|| eye.sphere(sphere, &ports)).transpose()
        })?;
        let Some(values) = values else { return Ok(None) };
        let jpeg =
            |value: &Image, purpose: Use| self.budget.jpeg(&draw::value(value, Inspection::default()).0, purpose);
        let graph = &self.case.observer.graph;
        Ok(Some(Sight {
            observer: self.case.id.observer,
            graph: (!graph.draws_an_observer()).then(|| graph.name.clone()),
            plain: jpeg(&values[0], Use::Sphere)?,
            marked: values.get(1).map(|marked| jpeg(marked, Use::MarkedSphere)).transpose()?,
        }))
    }
}
