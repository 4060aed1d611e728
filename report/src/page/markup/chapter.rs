//! A viewpoint's figures, with its options side by side.

use entoptic_study::results::Results;
use entoptic_study::{Axis, ReportSection, Viewpoint};
use maud::{Markup, html};

use super::legend::Legend;
use super::whom::labels;
use super::{Chapter, Jpeg, Report, image, lines_of, marks};
use crate::page::embedded::Budget;

const AS_SEEN: &str = "Paper and screens cannot dazzle, so take discomfort from the measures.";
const NO_SIGHT: &str = "This graph has no observer, so its pictures do not show what an eye sees.";
const LUMINANCE: &str = "The light in the scene before it enters the eye, with an outline on all that is measured.";
const RATIO: &str = "Red is where the second has more light, and blue where it has less.";
const MAP: &str = "Edges that a young eye sees clearly in good light, and this observer does not in a steady look. A hazard is a step or a corner that is not made out.";

/// Figures of one kind.
struct Row<'a> {
    title: String,
    explanation: &'static str,
    /// Each with its caption, which is empty if it stands alone.
    figures: Vec<(String, &'a Jpeg)>,
    legend: Option<Legend>,
}

pub fn of(report: &Report, chapter: &Chapter<'_>, index: usize, chapters: usize) -> Markup {
    let viewpoint = &chapter.first().case.viewpoint;
    let is_long = Budget::of_cases(report.named.len()).is_long();
    let rows = rows(report, chapter);
    let has_marks = report.settings.has(ReportSection::CloseUps) && marks::has_any(chapter);
    // What is compared stands in one line.
    let abreast = if chapter.count(Axis::Option) > 1 { chapter.count(Axis::Option) } else { chapter.cases.len() };
    html! {
        @if !rows.is_empty() || has_marks {
            section.chapter {
                h2 {
                    @if viewpoint.name == Viewpoint::USUAL_NAME && chapters == 1 { "What is seen" }
                    @else { span.kicker { "Viewpoint" @if chapters > 1 { " " (index + 1) } } " " (viewpoint.name) }
                }
                @for line in lines(rows, abreast, is_long) {
                    div.rows { @for (row, columns) in line { (row.markup(columns, index == 0)) } }
                }
                @if has_marks { (marks::of(report, chapter, is_long, index == 0)) }
            }
        }
    }
}

/// Gives each row its columns. Rows that do not fill the page's width share it.
fn lines(rows: Vec<Row<'_>>, abreast: usize, is_long: bool) -> Vec<Vec<(Row<'_>, usize)>> {
    let mut lines: Vec<Vec<(Row<'_>, usize)>> = Vec::new();
    for (place, row) in rows.into_iter().enumerate() {
        let columns = columns(abreast, place == 0, is_long);
        let has_room = |line: &&mut Vec<(Row<'_>, usize)>| {
            line[0].1 == columns
                && line.iter().map(|(own, _)| own.figures.len()).sum::<usize>() + row.figures.len() <= columns
        };
        match lines.last_mut().filter(has_room) {
            Some(line) => line.push((row, columns)),
            None => lines.push(vec![(row, columns)]),
        }
    }
    lines
}

/// How many figures fit across the page, if so many are compared. A long report has smaller ones, but for its first row.
fn columns(abreast: usize, is_first_row: bool, is_long: bool) -> usize {
    match abreast {
        3 | 5 | 6 => 3,
        1 if is_long => 3,
        1 if is_first_row => 1,
        2 if is_first_row => 2,
        1 | 2 | 4 if !is_long => 2,
        _ => 4,
    }
}

fn rows<'a>(report: &'a Report, chapter: &Chapter<'a>) -> Vec<Row<'a>> {
    let cases = || chapter.cases.iter().copied();
    let row = |section: ReportSection, explanation, figures: Vec<(&Results, &'a Jpeg)>, legend| {
        let captions =
            if figures.len() > 1 { labels(figures.iter().map(|(own, _)| &own.case)) } else { vec![String::new()] };
        let figures = captions.into_iter().zip(figures.into_iter().map(|(_, jpeg)| jpeg)).collect();
        Row { title: section.title().to_owned(), explanation, figures, legend }
    };
    let seen = cases().filter_map(|(own, plates)| Some((own, plates.seen.as_ref()?))).collect();
    let maps = cases().filter_map(|(own, plates)| Some((own, plates.map.as_ref()?))).collect();
    let luminances = cases().filter_map(|(own, plates)| Some((own, &plates.luminance.as_ref()?.0))).collect();
    let scale = cases().find_map(|(_, plates)| Some(plates.luminance.as_ref()?.1));
    let has_hazards = cases().any(|(_, plates)| plates.has_hazards);
    let ratio = report.ratio.iter().map(|jpeg| (String::new(), jpeg)).collect();
    let mut drawn = row(ReportSection::Pictures, AS_SEEN, seen, None);
    if let Some(graph) = cases().map(|(own, _)| &own.case.observer.graph).find(|graph| !graph.draws_an_observer()) {
        drawn = Row { title: format!("As the graph “{}” draws it", graph.name), explanation: NO_SIGHT, ..drawn };
    }
    let mut rows = vec![
        drawn,
        row(ReportSection::Luminance, LUMINANCE, luminances, scale.map(Legend::of_scale)),
        Row { title: "The ratio of the two".to_owned(), explanation: RATIO, figures: ratio, legend: None },
        row(ReportSection::Visibility, MAP, maps, Some(Legend::of_marks(has_hazards))),
    ];
    rows.retain(|row| !row.figures.is_empty());
    rows
}

impl Row<'_> {
    fn markup(&self, columns: usize, is_explained: bool) -> Markup {
        let own = self.figures.len().min(columns);
        let figure = |(caption, jpeg): &(String, &Jpeg)| {
            html! { figure { (image(jpeg, &self.title)) @if !caption.is_empty() { figcaption { (caption) } } } }
        };
        html! {
            section.row.alone[columns == 1] style={ "--columns: " (columns) "; --own: " (own) } {
                h3 { (self.title) }
                (lines_of(&self.figures.iter().map(figure).collect::<Vec<_>>(), own))
                div.under {
                    @if let Some(legend) = &self.legend { (legend.markup()) }
                    @if is_explained { p.small { (self.explanation) } }
                }
            }
        }
    }
}
