//! The report's figures. Each is a viewpoint's view with other overlays.

use anyhow::{Context as _, Result, bail};
use entoptic_science::scale::Scale;
use entoptic_study::evaluate::{EvaluationMode, Evaluator, Request};
use entoptic_study::graphs::map;
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::{Case, Clock, Comparison, FalseColour, Layout, Look, Mark, Overlays, Presentation, View};

use super::embedded::{Budget, Jpeg, Use};
use crate::draw::{self, Annotations, Composite, Key};

/// A figure's longer side in a short report, and in a long one.
const LONGER_SIDE_PIXELS: [f32; 2] = [1280.0, 900.0];
/// A figure's width in the points that size its words, likewise. In print they are then about 6 points high.
const WIDTH_PT: [f32; 2] = [600.0, 420.0];
/// That of the figure of the sources, which is small.
const SOURCES_WIDTH_PT: f32 = 300.0;
/// Side by side, the editor's views are upright, and would leave half of each page empty.
const LEAST_ASPECT: f32 = 4.0 / 3.0;
const HEMISPHERE_DEG: f32 = 180.0;

/// Draws one case, or two that are compared.
pub struct Figures<'a> {
    shown: Presentation,
    pictures: &'a [LoadedPicture],
    budget: Budget,
    evaluator: &'a mut Evaluator,
}

impl<'a> Figures<'a> {
    pub fn new(
        mut shown: Presentation,
        pictures: &'a [LoadedPicture],
        budget: Budget,
        evaluator: &'a mut Evaluator,
    ) -> Self {
        if pictures.iter().all(|picture| picture.is_looked_into() && picture.has_gaze_in_view()) {
            shown.edit_viewpoint(|viewpoint| viewpoint.widen(LEAST_ASPECT));
        }
        Self { shown, pictures, budget, evaluator }
    }

    /// One for each side.
    pub fn as_seen(&mut self) -> Result<Vec<Jpeg>> {
        let mut apart = self.variant(Overlays::default(), &[]);
        apart.comparison = apart.comparison.map(|own| Comparison { layout: Layout::SideBySide, ..own });
        Ok(self.draw(&apart, None)?.0)
    }

    /// It has the outlines of all that is measured.
    pub fn luminance(&mut self, scale: FalseColour) -> Result<(Jpeg, Scale)> {
        let overlays = Overlays { false_colour: true, scale, ..Overlays::default() };
        let (jpeg, key) = self.draw_one(&self.variant(overlays, &[Mark::Region, Mark::Target, Mark::Edge]), None)?;
        let Key::FalseColour(scale) = key else {
            bail!("the graph draws no view of the picture, which a report needs")
        };
        Ok((jpeg, scale))
    }

    /// `None` if the graph has no wide veil, and so no map.
    pub fn map(&mut self) -> Result<Option<Jpeg>> {
        let (jpeg, key) =
            self.draw_one(&self.variant(Overlays { visibility: true, ..Overlays::default() }, &[]), None)?;
        Ok(matches!(key, Key::Marked { .. }).then_some(jpeg))
    }

    pub fn sources(&mut self) -> Result<Jpeg> {
        let left_out: &[Mark] = if self.shown.first().task.is_driving() { &[Mark::LeftOut] } else { &[] };
        let variant = with_sources(self.variant(Overlays::default(), left_out), self.pictures);
        Ok(self.draw_one(&variant, Some(SOURCES_WIDTH_PT))?.0)
    }

    pub fn ratio(&mut self) -> Result<Jpeg> {
        Ok(self.draw_one(&self.variant(Overlays::default(), &[]), None)?.0)
    }

    fn variant(&self, overlays: Overlays, kept: &[Mark]) -> Presentation {
        let mut variant = Presentation { overlays, ..self.shown.clone() };
        for mark in Mark::ALL.into_iter().filter(|mark| !kept.contains(mark)) {
            variant.edit_viewpoint(|viewpoint| viewpoint.marked_mut(mark).clear());
        }
        variant
    }

    fn draw_one(&mut self, presentation: &Presentation, width_pt: Option<f32>) -> Result<(Jpeg, Key)> {
        let (sides, key) = self.draw(presentation, width_pt)?;
        Ok((sides.into_iter().next().context("a figure has no side")?, key))
    }

    /// A JPEG of each side, and the key that they share.
    fn draw(&mut self, presentation: &Presentation, width_pt: Option<f32>) -> Result<(Vec<Jpeg>, Key)> {
        let length = usize::from(self.budget.is_long());
        let size_of =
            |picture: &LoadedPicture| size_of(picture, presentation.viewpoint().aspect, LONGER_SIDE_PIXELS[length]);
        let request = draw::for_picture(presentation, Request::new(presentation, self.pictures, None, size_of)?)?;
        let unmarked = map::unmarked_port(&request.sides[0].graph).filter(|_| presentation.overlays.visibility);
        let request = request.with_beside(unmarked.as_deref());
        let seen = self.evaluator.evaluate(&request, EvaluationMode::Exact, |evaluator| evaluator.seen(&request))?;
        let request = request.as_seen(&seen);
        let width_pt = width_pt.or(Some(WIDTH_PT[length]));
        let mut annotations =
            Annotations { width_pt, backs_outlines: true, dimmers: None, ..Annotations::of(presentation, None) };
        // The captions name the sides.
        annotations.labels.take_if(|_| annotations.ratio_of.is_none());
        let Composite { mut sides, key } = Composite::new(&request, &seen, &annotations);
        if let Some(plain) = &seen[0].beside {
            sides[0].pixels = draw::with_bold_marks(&sides[0].pixels, &draw::coloured(plain, Key::AsSeen));
        }
        // The page has one legend for a row of figures.
        let drawn_key = if matches!(key, Key::FalseColour(_) | Key::Marked { .. }) { Key::AsSeen } else { key };
        let alone = |(index, side)| {
            let request = Request { sides: request.sides[index..=index].to_vec(), ..request.clone() };
            let composite = Composite { sides: vec![side], key: drawn_key };
            let pixels = draw::picture(presentation, &request, &seen[index..=index], composite, &annotations);
            self.budget.jpeg(&pixels, Use::Figure)
        };
        Ok((sides.into_iter().enumerate().map(alone).collect::<Result<_>>()?, key))
    }
}

/// A request for a case's view that is only there to bring the eye into its state.
pub fn adapting(case: &Case, picture: &LoadedPicture) -> Result<Request> {
    const LONGER_SIDE_PIXELS: f32 = 640.0;
    let size_of = |picture: &LoadedPicture| size_of(picture, case.viewpoint.aspect, LONGER_SIDE_PIXELS);
    Request::new(&Presentation::of_case(case.clone()), std::slice::from_ref(picture), None, size_of)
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

fn size_of(picture: &LoadedPicture, view_aspect: f32, longer_side_pixels: f32) -> [u32; 2] {
    let extent = picture.picture().projection.extent();
    let aspect = if picture.is_looked_into() { view_aspect } else { (extent.x / extent.y).abs() };
    View::size_with(aspect, longer_side_pixels)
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
