//! The report's pictures. Each is the study with other overlays.

use anyhow::Result;
use entoptic_study::evaluate::{EvaluationMode, Evaluator, Request};
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::{Clock, Layout, Look, Overlays, Study, View};
use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;

use crate::draw::{self, Annotations, Composite};

const LONGER_SIDE_PIXELS: f32 = 1200.0;
/// The page's width, in the points that size a picture's words. In print they are then about 7 points high.
const PAGE_WIDTH_PT: f32 = 1100.0;
/// High enough for lines that are one pixel wide.
const JPEG_QUALITY: u8 = 92;
const HEMISPHERE_DEG: f32 = 180.0;

pub struct Caption {
    pub title: &'static str,
    pub explanation: &'static str,
    /// Whether each side has the page's whole width, instead of half.
    pub is_wide: bool,
}

const fn caption(title: &'static str, explanation: &'static str) -> Caption {
    Caption { title, explanation, is_wide: false }
}

const AS_SEEN: Caption = caption("As seen", "Paper and screens cannot dazzle, so take discomfort from the measures.");
const TARGETS: Caption = caption("The targets", "Each target is outlined and named.");
const LUMINANCE: Caption =
    caption("Luminance", "The light in the scene before it enters the eye, with any regions outlined.");
const SOURCES: Caption = caption(
    "The sources of glare",
    "On each side they are numbered from the worst, so one lamp may have two numbers. A panorama is shown 180° wide, as the measures take it.",
);
const RATIO: Caption =
    caption("The ratio of the sides", "Red is where the second side has more light, and blue where it has less.");
/// Its lines are too thin for half a page.
const MAP: Caption = Caption {
    is_wide: true,
    ..caption(
        "What cannot be made out",
        "Edges that a young eye would see clearly in good light, and this observer does not in a steady look. A target's level is stricter: it is for being sure at a glance.",
    )
};

pub struct Figure {
    pub caption: Caption,
    /// One for each side, or one for both.
    pub jpegs: Vec<Vec<u8>>,
}

pub fn draw(study: &Study, pictures: &[LoadedPicture], evaluator: &mut Evaluator) -> Result<Vec<Figure>> {
    let plain = Overlays { scale: study.overlays.scale, ..Overlays::default() };
    let mut apart = Study { overlays: plain, ..study.clone() };
    apart.comparison.iter_mut().for_each(|comparison| comparison.layout = Layout::SideBySide);
    let bare = Study { regions: Vec::new(), targets: Vec::new(), ..apart.clone() };

    let false_colour =
        Study { overlays: Overlays { false_colour: true, ..plain }, targets: Vec::new(), ..apart.clone() };
    let mut map = Study { overlays: Overlays { visibility: true, ..plain }, ..bare.clone() };
    map.comparison.iter_mut().for_each(|comparison| comparison.locks_adaptation = false);
    let targets = Study { targets: study.targets.clone(), ..bare.clone() };
    let ratio = Study { comparison: study.comparison.clone(), ..bare.clone() };
    let wanted = [
        (AS_SEEN, Some(bare.clone())),
        (TARGETS, (!study.targets.is_empty()).then_some(targets)),
        (LUMINANCE, Some(false_colour)),
        (SOURCES, Some(with_sources(bare, pictures))),
        (RATIO, (study.layout() == Some(Layout::Ratio)).then_some(ratio)),
        (MAP, Some(map)),
    ];
    let mut figures = Vec::new();
    for (caption, variant) in wanted {
        if let Some(variant) = variant {
            let width_pt = if caption.is_wide { PAGE_WIDTH_PT } else { PAGE_WIDTH_PT / 2.0 };
            figures.push(Figure { caption, jpegs: sides_of(&variant, pictures, width_pt, evaluator)? });
        }
    }
    Ok(figures)
}

/// The measures take in the whole hemisphere, so a view into a panorama is widened to it.
fn with_sources(mut study: Study, pictures: &[LoadedPicture]) -> Study {
    study.overlays = Overlays { sources: true, source_numbers: true, ..study.overlays };
    study.clock =
        if pictures.iter().any(|picture| picture.sequence().is_some()) { study.clock } else { Clock::default() };
    if pictures.iter().any(LoadedPicture::is_looked_into) {
        study.look = Look { view: View { width_deg: HEMISPHERE_DEG, ..study.look.view }, gaze: Look::AHEAD };
        study.aspect = 1.0;
    }
    study
}

fn sides_of(
    study: &Study,
    pictures: &[LoadedPicture],
    width_pt: f32,
    evaluator: &mut Evaluator,
) -> Result<Vec<Vec<u8>>> {
    let request = draw::for_png(study, Request::new(study, pictures, None, |picture| size_of(picture, study.aspect))?)?;
    let seen = evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| evaluator.seen(&request))?;
    let request = request.as_seen(&seen);
    let mut annotations = Annotations { width_pt: Some(width_pt), dimmers: None, ..Annotations::of(study, None) };
    // The captions name the sides.
    annotations.labels.take_if(|_| annotations.ratio_of.is_none());
    let Composite { sides, key } = Composite::new(&request, &seen, &annotations);
    let alone = |(index, side)| {
        let request = Request { sides: request.sides[index..=index].to_vec(), ..request.clone() };
        jpeg(&draw::picture(study, &request, &seen[index..=index], Composite { sides: vec![side], key }, &annotations))
    };
    sides.into_iter().enumerate().map(alone).collect()
}

fn size_of(picture: &LoadedPicture, view_aspect: f32) -> [u32; 2] {
    let extent = picture.picture().projection.extent();
    let aspect = if picture.is_looked_into() { view_aspect } else { (extent.x / extent.y).abs() };
    View::size_with(aspect, LONGER_SIDE_PIXELS)
}

fn jpeg(pixels: &RgbImage) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY).encode_image(pixels)?;
    Ok(bytes)
}
