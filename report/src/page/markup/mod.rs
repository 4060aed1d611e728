//! The report's markup. `html!` escapes all that is put into it, so a user's text stays text.

mod appendix;
mod chapter;
pub mod legend;
mod marks;
mod opening;
mod plot;
mod readings;
mod viewer;
mod whom;

use anyhow::Result;
use entoptic_study::results::{Results, approach, ranking};
use entoptic_study::{Axis, ReportSection};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::embedded::Jpeg;
use super::{Plates, Report};

const STYLES: [&str; 3] = [
    include_str!("../../../style/page.css"),
    include_str!("../../../style/viewer.css"),
    include_str!("../../../style/print.css"),
];
/// The page loads nothing from anywhere.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// The cases of one viewpoint. The options of one observer follow each other.
struct Chapter<'a> {
    cases: Vec<(&'a Results, &'a Plates)>,
}

impl<'a> Chapter<'a> {
    fn all_in(report: &'a Report) -> Vec<Self> {
        let mut cases: Vec<_> = report.named.iter().zip(&report.plates).collect();
        cases.sort_by_key(|(own, _)| (own.case.id.viewpoint, own.case.id.observer, own.case.id.option));
        let chapters = cases.chunk_by(|(a, _), (b, _)| a.case.id.viewpoint == b.case.id.viewpoint);
        chapters.map(|cases| Self { cases: cases.to_vec() }).collect()
    }

    fn results(&self) -> Vec<&'a Results> {
        self.cases.iter().map(|(results, _)| *results).collect()
    }

    fn first(&self) -> &'a Results {
        self.cases[0].0
    }

    /// How many options or observers it has.
    fn count(&self, axis: Axis) -> usize {
        self.cases.iter().map(|(own, _)| own.case.id.along(axis)).collect::<std::collections::HashSet<_>>().len()
    }
}

pub fn of(report: &Report) -> Result<String> {
    let rankings = ranking::of(&report.named, &report.settings.limits);
    let chapters = Chapter::all_in(report);
    let approaches = approach::of(&report.named.iter().collect::<Vec<_>>());
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (report.title) }
                style { @for style in STYLES { (PreEscaped(style)) } }
            }
            body {
                (opening::header(report))
                main {
                    (opening::conclusion(report, &rankings))
                    (opening::rankings(&rankings))
                    @if report.settings.has(ReportSection::CloseUps) { (marks::approaches(&approaches)) }
                    @if let Some(tour) = &report.tour { (viewer::section(tour)) }
                    @for (index, own) in chapters.iter().enumerate() { (chapter::of(report, own, index, chapters.len())) }
                    @if report.settings.has(ReportSection::Appendix) { (appendix::of(report, &chapters)?) }
                }
                footer { "Made with Entoptic " (env!("CARGO_PKG_VERSION")) }
                // The panoramas come last, so that a browser shows the text while it still reads them.
                (viewer::data_and_script(report.tour.as_ref())?)
            }
        }
    };
    Ok(page.into_string())
}

fn image(jpeg: &Jpeg, description: &str) -> Markup {
    html! { img src=(jpeg.url()) width=(jpeg.size[0]) height=(jpeg.size[1]) alt=(description); }
}

/// Each line of figures is a block of its own, since browsers break a page well between blocks and badly within a grid.
fn lines_of(figures: &[Markup], abreast: usize) -> Markup {
    html! { @for line in figures.chunks(abreast) { div.figures { @for figure in line { (figure) } } } }
}
