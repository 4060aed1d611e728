//! Renders the preview, on the worker's thread.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use egui::{ColorImage, TextureFilter};
use entoptic_nodes::plan::Domain;
use entoptic_study::Study;
use entoptic_study::device::Gpu;
use entoptic_study::evaluate::{Evaluator, Pace, Request, Seen, SideRequest, Thrift};
use entoptic_study::show::{self, Dressing, Histogram, Key, Sheet, SheetSide};
use image::{RgbImage, imageops};

use super::work::{Timings, Work};

#[derive(Clone, PartialEq)]
pub struct Order {
    pub request: Request,
    pub dressing: Dressing,
    pub pace: Pace,
    /// Whether it has fewer pixels than the screen has room for.
    pub is_draft: bool,
    /// Of a texture in the window.
    pub longest_side: u32,
}

impl Order {
    /// A still preview, with all that the panels need beside the picture.
    pub fn new(study: &Study, request: Request, port: Option<&str>, longest_side: u32) -> Result<Self> {
        let request = request.with_ratio(study).with_marks(study.overlays).with_light()?.with_numbers().with_observer();
        Ok(Self { request, dressing: Dressing::of(study, port), pace: Pace::Exact, is_draft: false, longest_side })
    }
}

pub struct Shown {
    pub order: Order,
    pub seen: Arc<[Seen]>,
    pub sides: Vec<ShownSide>,
    pub key: Key,
    pub work: Work,
}

pub struct ShownSide {
    pub pixels: Arc<ColorImage>,
    /// How many times the view or the grid lies side by side in the pixels.
    pub copies: u32,
    /// The width over the height of all of them on the screen.
    pub aspect: f32,
    pub magnification: TextureFilter,
    pub label: Option<String>,
    /// Of the light in the view.
    pub histogram: Option<Histogram>,
    /// A kernel's mean per steradian against the angle in degrees.
    pub profile: Vec<[f64; 2]>,
}

impl Shown {
    pub fn request(&self) -> &Request {
        &self.order.request
    }
}

pub struct Painter {
    evaluator: Evaluator,
    timings: Timings,
    /// An overlay is drawn over the last frame, which need not be rendered again.
    last: Option<Rendered>,
}

struct Rendered {
    request: Request,
    pace: Pace,
    seen: Arc<[Seen]>,
    work: Work,
}

impl Painter {
    pub fn new(gpu: Option<Gpu>) -> Self {
        Self { evaluator: Evaluator::new(gpu, Thrift::Time).timing_passes(), timings: Timings::default(), last: None }
    }

    pub fn evaluator(&self) -> &Evaluator {
        &self.evaluator
    }

    pub fn paint(&mut self, order: Order) -> Result<Shown> {
        let fits =
            |last: &Rendered| last.request == order.request && (last.pace == Pace::Exact || order.pace == Pace::Live);
        let rendered = self.last.take().filter(fits).map_or_else(|| self.render(&order), Ok)?;
        let Rendered { seen, work, .. } = self.last.insert(rendered);
        let sheet = Sheet::new(&order.request, seen, &order.dressing);
        let sides = sheet.sides.into_iter().zip(seen.iter()).zip(&order.request.sides);
        let sides = sides.map(|((side, seen), asked)| shown_side(side, seen, asked, &order)).collect();
        Ok(Shown { order, seen: seen.clone(), sides, key: sheet.key, work: work.clone() })
    }

    fn render(&mut self, order: &Order) -> Result<Rendered> {
        let start = Instant::now();
        let seen = self.evaluator.reach(&order.request, order.pace, |evaluator| evaluator.seen(&order.request))?.into();
        let work = self.timings.work_of(&self.evaluator, start.elapsed());
        Ok(Rendered { request: order.request.clone(), pace: order.pace, seen, work })
    }
}

fn shown_side(side: SheetSide, seen: &Seen, asked: &SideRequest, order: &Order) -> ShownSide {
    let SheetSide { pixels, copies, label } = side;
    let (aspect, is_resampled) = match seen.image.domain {
        Domain::Picture([projection, _]) => {
            let extent = projection.extent();
            (copies as f32 * extent.x / extent.y, asked.size != asked.picture.picture().size)
        }
        _ => (pixels.width() as f32 / pixels.height() as f32, false),
    };
    ShownSide {
        pixels: for_egui(&no_longer_than(pixels, order.longest_side)).into(),
        copies,
        aspect,
        // Close up, a designer wants to see the picture's own pixels.
        magnification: if is_resampled { TextureFilter::Linear } else { TextureFilter::Nearest },
        label,
        histogram: seen.light.as_ref().map(Histogram::of),
        profile: show::radial_profile(&seen.image),
    }
}

fn no_longer_than(pixels: RgbImage, longest_side: u32) -> RgbImage {
    let (width, height) = pixels.dimensions();
    match width.max(height).div_ceil(longest_side) {
        1 => pixels,
        factor => imageops::thumbnail(&pixels, width.div_ceil(factor), height.div_ceil(factor)),
    }
}

pub fn for_egui(pixels: &RgbImage) -> ColorImage {
    ColorImage::from_rgb([pixels.width() as usize, pixels.height() as usize], pixels)
}
