//! The report's pictures. Each is the study with other overlays.

use anyhow::Result;
use entoptic_study::evaluate::{EvaluationMode, Evaluator, Request};
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::{Clock, Comparison, Layout, Look, Mark, Overlays, Presentation, View};
use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;

use crate::draw::{self, Annotations, Composite, Key};

const LONGER_SIDE_PIXELS: f32 = 1200.0;
/// The page's width, in the points that size a picture's words. In print they are then about 7 points high.
const PAGE_WIDTH_PT: f32 = 1100.0;
/// High enough for lines that are one pixel wide.
const JPEG_QUALITY: u8 = 92;
/// Side by side, the editor's views are upright, and would leave half of each page empty.
const LEAST_ASPECT: f32 = 4.0 / 3.0;
const HEMISPHERE_DEG: f32 = 180.0;
const TO_BE_SEEN: [Mark; 2] = [Mark::Target, Mark::Edge];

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
const TARGETS: Caption = caption("The targets", "Each target and edge is outlined and named.");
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
        "Edges that a young eye would see clearly in good light, and this observer does not in a steady look. In a picture with depth, a hazard is a step or a corner that is not made out. A target's level is stricter: it is for being sure at a glance.",
    )
};

pub struct Figure {
    pub caption: Caption,
    /// One for each case, or just one where that serves them all.
    pub jpegs: Vec<Vec<u8>>,
}

/// Which figures are drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Subjects {
    All,
    /// Just the figures that differ from one observer to the next.
    OfObserver,
}

/// Gives a view into a panorama a shape that suits a page.
pub fn widened(presentation: &Presentation, pictures: &[LoadedPicture]) -> Presentation {
    let mut wide = presentation.clone();
    if pictures.iter().all(|picture| picture.is_looked_into() && picture.has_gaze_in_view()) {
        wide.edit_viewpoint(|viewpoint| viewpoint.widen(LEAST_ASPECT));
    }
    wide
}

/// Also gives the range of the false colour, if that is drawn.
pub fn draw(
    shown: &Presentation,
    pictures: &[LoadedPicture],
    subjects: Subjects,
    evaluator: &mut Evaluator,
) -> Result<(Vec<Figure>, Option<[f32; 2]>)> {
    let plain = Overlays { scale: shown.overlays.scale, ..Overlays::default() };
    let apart = shown.comparison.map(|comparison| Comparison { layout: Layout::SideBySide, ..comparison });
    let variant = |overlays: Overlays, comparison: Option<Comparison>, kept: &[Mark]| {
        let mut variant = Presentation { overlays, comparison, ..shown.clone() };
        for mark in Mark::ALL.into_iter().filter(|mark| !kept.contains(mark)) {
            variant.edit_viewpoint(|viewpoint| viewpoint.marked_mut(mark).clear());
        }
        variant
    };
    let shows_scene = subjects == Subjects::All;
    let has_targets = shows_scene && TO_BE_SEEN.iter().any(|&mark| !shown.viewpoint().marked(mark).is_empty());
    let left_out: &[Mark] = if shown.first().task.is_driving() { &[Mark::LeftOut] } else { &[] };
    let unlocked = apart.map(|comparison| Comparison { locks_adaptation: false, ..comparison });
    let wanted = [
        (AS_SEEN, Some(variant(plain, apart, &[]))),
        (TARGETS, has_targets.then(|| variant(plain, apart, &TO_BE_SEEN))),
        (LUMINANCE, shows_scene.then(|| variant(Overlays { false_colour: true, ..plain }, apart, &[Mark::Region]))),
        (SOURCES, shows_scene.then(|| with_sources(variant(plain, apart, left_out), pictures))),
        (RATIO, (shown.layout() == Some(Layout::Ratio)).then(|| variant(plain, shown.comparison, &[]))),
        (MAP, Some(variant(Overlays { visibility: true, ..plain }, unlocked, &[]))),
    ];
    let mut figures = Vec::new();
    let mut range_cd_m2 = None;
    for (caption, variant) in wanted {
        let Some(variant) = variant else { continue };
        let width_pt = if caption.is_wide { PAGE_WIDTH_PT } else { PAGE_WIDTH_PT / 2.0 };
        let (jpegs, key) = sides_of(&variant, pictures, width_pt, evaluator)?;
        if let Key::FalseColour(scale) = key {
            range_cd_m2 = Some(scale.ends().to_array().map(|decade| 10f32.powf(decade)));
        }
        figures.push(Figure { caption, jpegs });
    }
    Ok((figures, range_cd_m2))
}

/// The measures take in the whole hemisphere, so a view into a panorama is widened to it.
fn with_sources(mut presentation: Presentation, pictures: &[LoadedPicture]) -> Presentation {
    presentation.overlays = Overlays { sources: true, source_numbers: true, ..presentation.overlays };
    presentation.edit_viewpoint(|viewpoint| {
        if pictures.iter().all(|picture| picture.sequence().is_none()) {
            viewpoint.clock = Clock::default();
        }
        if pictures.iter().any(LoadedPicture::is_looked_into) {
            viewpoint.look = as_hemisphere(viewpoint.look, viewpoint.aspect, pictures[0].has_gaze_in_view());
            viewpoint.aspect = 1.0;
        }
    });
    presentation
}

/// At night the sources are ranked by their veil at the gaze, so that keeps its direction.
fn as_hemisphere(Look { view, gaze }: Look, aspect: f32, has_gaze_in_view: bool) -> Look {
    let wide = View { width_deg: HEMISPHERE_DEG, ..view };
    let gaze = match (view.projection(aspect), wide.projection(1.0)) {
        (Ok(before), Ok(after)) if has_gaze_in_view => after.locate(before.direction(gaze.into())).into(),
        _ => gaze,
    };
    Look { view: wide, gaze }
}

/// A JPEG of each side, and the key that they share.
fn sides_of(
    presentation: &Presentation,
    pictures: &[LoadedPicture],
    width_pt: f32,
    evaluator: &mut Evaluator,
) -> Result<(Vec<Vec<u8>>, Key)> {
    let aspect = presentation.viewpoint().aspect;
    let request = Request::new(presentation, pictures, None, |picture| size_of(picture, aspect))?;
    let request = draw::for_picture(presentation, request)?;
    let seen = evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| evaluator.seen(&request))?;
    let request = request.as_seen(&seen);
    let mut annotations =
        Annotations { width_pt: Some(width_pt), dimmers: None, ..Annotations::of(presentation, None) };
    // The captions name the sides.
    annotations.labels.take_if(|_| annotations.ratio_of.is_none());
    let Composite { sides, key } = Composite::new(&request, &seen, &annotations);
    let alone = |(index, side)| {
        let request = Request { sides: request.sides[index..=index].to_vec(), ..request.clone() };
        let composite = Composite { sides: vec![side], key };
        jpeg(&draw::picture(presentation, &request, &seen[index..=index], composite, &annotations))
    };
    Ok((sides.into_iter().enumerate().map(alone).collect::<Result<_>>()?, key))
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

#[cfg(test)]
mod tests {
    use entoptic_study::Study;
    use entoptic_study::pictures::Eyes;
    use entoptic_study::results::MeasureRequest;

    use super::*;

    #[test]
    fn the_figure_of_the_sources_ranks_them_as_their_list_does() {
        let mut study = Study::default();
        study.viewpoint_mut().look.gaze = [0.63, 0.3];
        let shown = study.presentation();
        let pictures = [shown.first().picture.load(Eyes::One, |_| Ok(None)).unwrap()];
        let [listed, drawn] = [shown.clone(), with_sources(shown, &pictures)].map(|own| {
            let measured = MeasureRequest::of_whole_view(own.first()).measure(&pictures[0], None).unwrap();
            measured.measures().listed_sources().iter().map(|source| source.position).collect::<Vec<_>>()
        });
        assert_eq!(listed, drawn);
    }
}
