//! Works through a report's cases, and gathers all that the page holds of each.

use std::collections::HashMap;

use anyhow::Result;
use entoptic_science::scale::Scale;
use entoptic_study::evaluate::{CachePolicy, Evaluator, Gpu};
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::results::{Analyser, Results, sources};
use entoptic_study::{Case, Comparison, FalseColour, Layout, Presentation, ReportSection, Study};

use super::embedded::{Budget, Jpeg};
use super::figures::Figures;
use super::tour::Tour;
use super::{Plates, assumptions, close_ups};

pub(super) struct Writer<'a> {
    study: &'a Study,
    analyser: Analyser,
    evaluator: Evaluator,
    budget: Budget,
    /// How the study compares the report's two cases, if that calls for a figure of both.
    comparison: Option<Comparison>,
    /// Their pictures, which alone are kept.
    compared: Vec<LoadedPicture>,
    /// A viewpoint's options share the first one's scale, so that equal colours mean equal luminances.
    scales: HashMap<usize, Scale>,
    pub results: Vec<Results>,
    pub plates: Vec<Plates>,
    pub tour: Option<Tour>,
}

impl<'a> Writer<'a> {
    pub fn new(study: &'a Study, cases: &[Case], gpu: Option<Gpu>) -> Self {
        let shown = study.presentation();
        let are_shown = shown.cases.iter().map(|case| case.id).eq(cases.iter().map(|case| case.id));
        let needs_both = |own: &Comparison| are_shown && (own.locks_adaptation || own.layout == Layout::Ratio);
        Self {
            study,
            analyser: Analyser::default(),
            evaluator: Evaluator::new(gpu, CachePolicy::KeepResults),
            budget: Budget::of_cases(cases.len()),
            comparison: shown.comparison.filter(needs_both),
            compared: Vec::new(),
            scales: HashMap::new(),
            results: Vec::new(),
            plates: Vec::new(),
            tour: study.report.has(ReportSection::Viewer).then(|| Tour::new(cases)),
        }
    }

    pub fn add(&mut self, case: &Case, picture: &LoadedPicture) -> Result<Results> {
        let has = |section| self.study.report.has(section);
        let results = self.analyser.analyse(case, picture)?;
        let is_of_picture =
            |own: &Results| (own.case.id.option, own.case.id.viewpoint) == (case.id.option, case.id.viewpoint);
        let is_new_picture = !self.results.iter().any(is_of_picture);
        let shared_range = self.scales.get(&case.id.viewpoint).map(|scale| scale.range_cd_m2());
        let own_scale = self.study.overlays.scale;
        let false_colour = FalseColour { range_cd_m2: shared_range.or(own_scale.range_cd_m2), ..own_scale };

        let pictures = std::slice::from_ref(picture);
        let mut figures = Figures::new(Presentation::of_case(case.clone()), pictures, self.budget, &mut self.evaluator);
        let seen = has(ReportSection::Pictures).then(|| figures.as_seen()).transpose()?;
        let luminance = if is_new_picture { Some(figures.luminance(false_colour)?) } else { None };
        let map = has(ReportSection::Visibility).then(|| figures.map()).transpose()?;
        let lists_sources =
            is_new_picture && has(ReportSection::Appendix) && sources::plain_summary(&results).is_some();
        let sources = lists_sources.then(|| figures.sources()).transpose()?;

        let close_ups = match has(ReportSection::CloseUps) {
            true => close_ups::draw(case, picture, self.budget, &mut self.evaluator)?,
            false => Vec::new(),
        };
        if let Some((_, scale)) = luminance {
            self.scales.entry(case.id.viewpoint).or_insert(scale);
        }
        if let Some(tour) = &mut self.tour {
            tour.add(case, picture, self.scales[&case.id.viewpoint], self.budget, &mut self.evaluator)?;
        }
        let is_locked = self.comparison.is_some_and(|comparison| comparison.locks_adaptation);
        self.plates.push(Plates {
            seen: seen.and_then(|mut sides| sides.pop()),
            map: map.flatten(),
            has_hazards: picture.depth().is_some(),
            luminance: luminance.filter(|_| has(ReportSection::Luminance)),
            sources,
            close_ups,
            assumptions: assumptions::of(&results, &picture.frame_at(case.viewpoint.clock.time_s())?, is_locked),
        });
        self.compared.extend(self.comparison.map(|_| picture.clone()));
        self.results.push(results.clone());
        Ok(results)
    }

    /// Draws two sides that share an adaptation again, together. Gives the figure of their ratio, if there is one.
    pub fn draw_comparison(&mut self) -> Result<Option<Jpeg>> {
        let Some(comparison) = self.comparison else { return Ok(None) };
        let cases: Vec<Case> = self.results.iter().map(|results| results.case.clone()).collect();
        let both = Presentation {
            comparison: Some(comparison),
            cases: cases.clone(),
            ..Presentation::of_case(cases[0].clone())
        };
        let mut figures = Figures::new(both, &self.compared, self.budget, &mut self.evaluator);
        if comparison.locks_adaptation && self.study.report.has(ReportSection::Pictures) {
            for (plates, side) in self.plates.iter_mut().zip(figures.as_seen()?) {
                plates.seen = Some(side);
            }
        }
        let has_ratio = comparison.layout == Layout::Ratio && self.study.report.has(ReportSection::Luminance);
        has_ratio.then(|| figures.ratio()).transpose()
    }

    pub fn gpu_failure(&self) -> Option<String> {
        self.evaluator.gpu_failure().map(str::to_owned)
    }
}
