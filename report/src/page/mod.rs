//! One HTML page for a client, with its pictures and its numbers inside.

mod assumptions;
mod figures;
mod markup;
mod plot;

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use entoptic_study::evaluate::{CachePolicy, Evaluator, Gpu};
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::results::{Analyser, Results};
use entoptic_study::{Case, Presentation, Study};
use figures::{Figure, Subjects};

pub const ENDING: &str = "html";

pub struct Report {
    title: String,
    notes: String,
    chapters: Vec<Chapter>,
    /// The results of every case, in the order in which the cases were given.
    pub results: Vec<Results>,
    /// Why the CPU has taken over from the GPU, if it has.
    pub gpu_failure: Option<String>,
}

/// Cases of one viewpoint that stand side by side.
#[derive(Default)]
struct Chapter {
    /// It is empty in a report of one chapter.
    title: String,
    results: Vec<Results>,
    assumptions: Vec<assumptions::Assumptions>,
    figures: Vec<Figure>,
}

/// Gives a case's picture. A report asks for each case once, in their order, and keeps no picture.
pub type LoadCase<'a> = &'a mut dyn FnMut(&Case) -> Result<LoadedPicture>;

/// What goes on while a report is made.
struct Writer<'a> {
    load: LoadCase<'a>,
    analyser: Analyser,
    evaluator: Evaluator,
    results: Vec<Results>,
}

impl Report {
    /// Reports some of a study's cases. Two that the study compares are drawn as its viewer shows them.
    pub fn new(study: &Study, cases: &[Case], load: LoadCase<'_>, gpu: Option<Gpu>) -> Result<Self> {
        let evaluator = Evaluator::new(gpu, CachePolicy::KeepResults);
        let mut writer = Writer { load, analyser: Analyser::default(), evaluator, results: Vec::new() };
        let mut shown = study.presentation();
        shown.held_adaptation_cd_m2 = None;
        let chapters = if cases.iter().all(|case| shown.cases.contains(case)) {
            let mut chapter = Chapter::default();
            writer.add(&mut chapter, &shown, Subjects::All)?;
            vec![chapter]
        } else {
            writer.chapters_of_job(study, cases)?
        };
        let title = if study.title.trim().is_empty() { usual_title(study, cases) } else { study.title.clone() };
        let gpu_failure = writer.evaluator.gpu_failure().map(str::to_owned);
        Ok(Self { title, notes: study.notes.clone(), chapters, results: writer.results, gpu_failure })
    }

    pub fn html(&self) -> Result<String> {
        markup::of(self)
    }
}

fn usual_title(study: &Study, cases: &[Case]) -> String {
    if !study.has_several_cases() {
        return format!("What is seen in {}", cases[0].picture.name());
    }
    let mut options: Vec<&str> = cases.iter().map(|case| case.option_name.as_str()).collect();
    options.dedup();
    format!("What is seen with {}", options.join(", "))
}

impl Writer<'_> {
    /// Adds the sides of a presentation to a chapter. Gives the range of its false colour, if it has that.
    fn add(
        &mut self,
        chapter: &mut Chapter,
        presentation: &Presentation,
        subjects: Subjects,
    ) -> Result<Option<[f32; 2]>> {
        let pictures: Vec<LoadedPicture> = presentation.cases.iter().map(&mut *self.load).collect::<Result<_>>()?;
        for (case, picture) in presentation.cases.iter().zip(&pictures) {
            let results = self.analyser.analyse(case, picture)?;
            self.results.push(results.clone());
            chapter.results.push(results);
        }
        let presentation = figures::widened(presentation, &pictures);
        for (case, picture) in presentation.cases.iter().zip(&pictures) {
            let frame = picture.frame_at(case.viewpoint.clock.time_s())?;
            chapter.assumptions.push(assumptions::of(&presentation, case, &frame));
        }
        let (figures, range_cd_m2) = figures::draw(&presentation, &pictures, subjects, &mut self.evaluator)?;
        for figure in figures {
            match chapter.figures.iter_mut().find(|known| known.caption.title == figure.caption.title) {
                Some(known) => known.jpegs.extend(figure.jpegs),
                None => chapter.figures.push(figure),
            }
        }
        Ok(range_cd_m2)
    }

    /// A chapter for each viewpoint and observer has the options side by side. With one option, it has the observers.
    fn chapters_of_job(&mut self, study: &Study, cases: &[Case]) -> Result<Vec<Chapter>> {
        let has_options = cases.iter().any(|case| case.id.option != cases[0].id.option);
        let has_observers = cases.iter().any(|case| case.id.observer != cases[0].id.observer);
        let mut chapters = BTreeMap::<(usize, usize), Chapter>::new();
        let mut ranges_cd_m2 = HashMap::new();
        for case in cases {
            let viewpoint = case.id.viewpoint;
            let chapter = chapters.entry((viewpoint, if has_options { case.id.observer } else { 0 })).or_default();
            chapter.title.clone_from(&case.viewpoint.name);
            if has_options && has_observers {
                chapter.title += &format!(", for {}", case.observer.name);
            }
            // The options of a viewpoint share the first one's scale, so that equal colours mean equal luminances.
            let mut alone = Presentation::of_case(case.clone());
            alone.overlays.scale = study.overlays.scale;
            alone.overlays.scale.range_cd_m2 =
                ranges_cd_m2.get(&viewpoint).copied().or(study.overlays.scale.range_cd_m2);
            let subjects = if case.id.observer == cases[0].id.observer { Subjects::All } else { Subjects::OfObserver };
            if let Some(range_cd_m2) = self.add(chapter, &alone, subjects)? {
                ranges_cd_m2.entry(viewpoint).or_insert(range_cd_m2);
            }
        }
        Ok(chapters.into_values().collect())
    }
}
