//! One HTML file for a client, with its pictures, its numbers and its viewer inside.
//!
//! ```text
//!            ┌─ Analyser ─▶ Results ─▶ rankings, the conclusion, the appendix ─┐
//! each case ─┼─ figures, close-ups ─▶ Plates ──────────────────────────────────┼─▶ markup
//!            └─ spheres ─▶ Tour, which the script in `report/viewer` shows ────┘
//! ```
//!
//! The cases are worked through one by one, and only their JPEGs are kept, so a job of any size takes the memory of one picture.

mod assumptions;
mod close_ups;
mod embedded;
mod figures;
mod logo;
mod markup;
mod tour;
mod writer;

use anyhow::{Result, ensure};
use close_ups::CloseUp;
use embedded::Jpeg;
use entoptic_science::scale::Scale;
use entoptic_study::evaluate::Gpu;
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::results::Results;
use entoptic_study::{Case, ReportSection, ReportSettings, Study};
pub use logo::Logo;
use tour::Tour;
use writer::Writer;

pub const ENDING: &str = "html";
/// More would make a file that a phone does not open.
const MAX_CASES_IN_VIEWER: usize = 64;

pub struct Report {
    title: String,
    notes: String,
    settings: ReportSettings,
    logo: Option<Logo>,
    /// The results of every case, in the order in which the cases were given.
    pub results: Vec<Results>,
    /// The same under the names that the client reads.
    named: Vec<Results>,
    /// One for each of them.
    plates: Vec<Plates>,
    /// The ratio of two sides, if the study shows that.
    ratio: Option<Jpeg>,
    tour: Option<Tour>,
    /// Why the CPU has taken over from the GPU, if it has.
    pub gpu_failure: Option<String>,
}

/// What is drawn and noted for one case. What is the same for every observer is there for the first one alone.
struct Plates {
    seen: Option<Jpeg>,
    map: Option<Jpeg>,
    has_hazards: bool,
    luminance: Option<(Jpeg, Scale)>,
    sources: Option<Jpeg>,
    close_ups: Vec<CloseUp>,
    assumptions: assumptions::Assumptions,
}

/// Gives a case's picture. A report asks for each case once, in their order.
pub type LoadCase<'a> = &'a mut dyn FnMut(&Case) -> Result<LoadedPicture>;

impl Report {
    /// Reports some of a study's cases.
    pub fn new(study: &Study, cases: &[Case], load: LoadCase<'_>, gpu: Option<Gpu>) -> Result<Self> {
        let mut settings = study.report.clone();
        ensure!(
            cases.len() <= MAX_CASES_IN_VIEWER || !settings.has(ReportSection::Viewer),
            "a report's viewer holds at most {MAX_CASES_IN_VIEWER} cases, and there are {}; leave out the viewer",
            cases.len()
        );
        let logo = settings.firm.logo.as_deref().map(Logo::read).transpose()?;
        if settings.date.trim().is_empty() {
            settings.date = jiff::ZonedDateTime::now().strftime("%-d %B %Y").to_string();
        }

        let names = study.plain_option_names();
        let named = |case: &Case| Case { option_name: names[case.id.option].clone(), ..case.clone() };
        let mut writer = Writer::new(study, &cases.iter().map(named).collect::<Vec<_>>(), gpu);
        let mut results = Vec::new();
        for case in cases {
            let mut own = writer.add(&named(case), &load(case)?)?;
            own.case.option_name.clone_from(&case.option_name);
            results.push(own);
        }
        let ratio = writer.draw_comparison()?;
        let gpu_failure = writer.gpu_failure();
        let Writer { results: named, plates, tour, .. } = writer;
        let title = if study.title.trim().is_empty() { usual_title(&named) } else { study.title.clone() };
        Ok(Self { title, notes: study.notes.clone(), settings, logo, results, named, plates, ratio, tour, gpu_failure })
    }

    pub fn html(&self) -> Result<String> {
        markup::of(self)
    }
}

fn usual_title(cases: &[Results]) -> String {
    let first = &cases[0].case;
    if cases.iter().all(|own| own.case.id.option == first.id.option) {
        format!("{}: visibility and glare", first.option_name)
    } else {
        "Lighting options: visibility and glare".to_owned()
    }
}
