//! The method, what was assumed, the numbers behind the verdicts, and every doubt.

use anyhow::Result;
use entoptic_study::Case;
use entoptic_study::results::reading::Reading;
use entoptic_study::results::{Column, Quantity, Results, Subject, sources, spreadsheet, suited};
use maud::{Markup, html};

use super::readings::{self, Notes};
use super::whom::labels;
use super::{Chapter, Report, image, whom};
use crate::page::embedded::data_url;

const METHOD: [&str; 4] = [
    "Every number comes from a picture of the luminance in each direction, at its full size. The results are only as right as its calibration. Glare is rated for one place and one direction, so a UGR here is not the table value of a luminaire.",
    "The observer is an average one of that age, whose eye scatters light as CIE 135 describes. The scattered light lies over the view as a veil, and lowers every contrast. Named eye conditions are examples, and no diagnoses.",
    "A target is judged by Adrian's model of the least contrast that can be seen, and an edge by its Michelson contrast and by how far that exceeds the observer's threshold.",
    "The map of what cannot be made out is good to a factor of two, and its loss with age is unchecked. The pictures at a glance, the hazards and an edge's visibility are Entoptic's own constructions, and have not been tried on people.",
];

/// A case with the columns that suit its viewpoint.
type Measured<'a> = (&'a Results, &'a [Column]);

pub fn of(report: &Report, chapters: &[Chapter<'_>]) -> Result<Markup> {
    let columns: Vec<Vec<Column>> =
        chapters.iter().map(|own| suited::columns(&own.results(), &report.settings.limits)).collect();
    let mut cases: Vec<Measured<'_>> = Vec::new();
    for (chapter, columns) in chapters.iter().zip(&columns) {
        cases.extend(chapter.results().into_iter().map(|results| (results, &columns[..])));
    }
    Ok(html! {
        section.appendix {
            h2 { "Appendix" }
            h3 { "Method" }
            div.columns { @for paragraph in METHOD { p { (paragraph) } } }
            (assumed(report))
            (doubts(report, &cases))
            (measures(report, &cases))
            (downloads(&report.named)?)
            (source_lists(chapters))
            (terms(columns.iter().flatten()))
        }
    })
}

fn all_cases(report: &Report) -> Vec<&Case> {
    report.named.iter().map(|results| &results.case).collect()
}

fn said_of(whom: &str, words: &str) -> Markup {
    html! { @if !whom.is_empty() { b { (whom) ": " } } (words) }
}

fn assumed(report: &Report) -> Markup {
    let all = all_cases(report);
    let facts = |row: usize| {
        let own = all.iter().zip(&report.plates);
        whom::grouped(own.filter_map(|(case, plates)| Some((*case, plates.assumptions.facts[row].1.clone()?))), &all)
    };
    html! {
        h3 { "What was assumed" }
        dl.assumed {
            @for (row, (heading, _)) in report.plates[0].assumptions.facts.iter().enumerate() {
                @let facts = facts(row);
                @if !facts.is_empty() {
                    div { dt { (heading) } dd { @for (whom, words) in facts { p { (said_of(&whom, &words)) } } } }
                }
            }
        }
    }
}

fn doubts(report: &Report, cases: &[Measured<'_>]) -> Markup {
    let all = all_cases(report);
    let mut said = Vec::new();
    for &(results, columns) in cases {
        said.extend(results.doubts(columns).into_iter().map(|doubt| (&results.case, doubt)));
    }
    for (&case, plates) in all.iter().zip(&report.plates) {
        said.extend(plates.assumptions.doubts.iter().map(|doubt| (case, doubt.clone())));
    }
    let doubts = whom::grouped(said, &all);
    html! {
        h3 { "Doubts" }
        @if doubts.is_empty() { p { "There is none beyond the limits of the method." } }
        ul.doubts { @for (whom, words) in &doubts { li { (said_of(whom, words)) } } }
    }
}

/// A table for the whole view, and one for each kind of mark.
fn measures(report: &Report, cases: &[Measured<'_>]) -> Markup {
    let kinds = [
        ("The whole view", Subject::View),
        ("Targets", Subject::Target(0)),
        ("Edges", Subject::Edge(0)),
        ("Regions", Subject::Region(0)),
    ];
    let labels = labels(cases.iter().map(|(results, _)| &results.case));
    let mut tables = Vec::new();
    for (title, kind) in kinds {
        let mut rows: Vec<(String, &Results, &[Column])> = Vec::new();
        for (&(results, columns), label) in cases.iter().zip(&labels) {
            let subjects = columns.chunk_by(|a, b| a.subject == b.subject);
            for own in subjects.filter(|own| std::mem::discriminant(&own[0].subject) == std::mem::discriminant(&kind)) {
                let names = own[0].title.iter().chain((cases.len() > 1 || kind == Subject::View).then_some(label));
                rows.push((names.cloned().collect::<Vec<_>>().join(whom::SEPARATOR), results, own));
            }
        }
        if !rows.is_empty() {
            tables.push(table(report, title, &rows));
        }
    }
    html! { h3 { "Measures" } @for table in tables { (table) } }
}

fn table(report: &Report, title: &str, rows: &[(String, &Results, &[Column])]) -> Markup {
    let quantities = distinct(rows.iter().flat_map(|(.., columns)| columns.iter()));
    let mut notes = Notes::default();
    let mut cell = |results: &Results, column: &Column| {
        let mut reading = Reading::new(column, results, &report.settings.limits);
        // The doubts about a mark stand above, and would repeat on each of its numbers.
        reading.doubts.retain(|_| column.rests_on().is_some());
        readings::with_notes(&reading, &mut notes)
    };
    let body = html! {
        @for (label, results, columns) in rows {
            tr {
                th scope="row" { (label) }
                @for quantity in &quantities {
                    td { @if let Some(column) = columns.iter().find(|own| own.quantity.key == quantity.key) { (cell(results, column)) } }
                }
            }
        }
    };
    html! {
        div.scrolls { table.measures {
            thead { tr { th.name scope="col" { (title) } @for quantity in &quantities { th scope="col" { (quantity.name) } } } }
            tbody { (body) }
        } }
        (notes.markup())
    }
}

/// Each quantity once.
fn distinct<'a>(columns: impl Iterator<Item = &'a Column>) -> Vec<Quantity> {
    let mut quantities: Vec<Quantity> = Vec::new();
    for column in columns {
        if quantities.iter().all(|known| known.name != column.quantity.name) {
            quantities.push(column.quantity);
        }
    }
    quantities
}

fn downloads(results: &[Results]) -> Result<Markup> {
    let csv = data_url("text/csv;charset=utf-8", spreadsheet::file(results)?.as_bytes());
    Ok(html! {
        nav {
            a.button download="numbers.csv" href=(csv) { "Save all numbers as CSV" }
            button #copy hidden data-table=(spreadsheet::tabbed(&spreadsheet::cells(results))?) { "Copy them" }
        }
    })
}

fn source_lists(chapters: &[Chapter<'_>]) -> Markup {
    let cases = || chapters.iter().flat_map(|chapter| &chapter.cases);
    let lists: Vec<_> = cases().filter_map(|(results, plates)| Some((*results, plates.sources.as_ref()?))).collect();
    // The first observers of all pictures are named along with the others, so that a lone list still has its name.
    let firsts: Vec<&Case> = cases()
        .map(|(own, _)| &own.case)
        .filter(|own| own.id.observer == chapters[0].first().case.id.observer)
        .collect();
    let label_of = |case: &Case| {
        firsts.iter().zip(labels(firsts.iter().copied())).find(|(own, _)| own.id == case.id).map(|(_, label)| label)
    };
    html! {
        @if !lists.is_empty() {
            h3 { "The sources of glare, worst first" }
            div.sources {
                @for (results, jpeg) in lists {
                    figure {
                        figcaption { b { (label_of(&results.case).unwrap_or_default()) ". " } (sources::plain_summary(results).unwrap_or_default()) }
                        (image(jpeg, "The sources of glare"))
                        table {
                            tr { th {} @for heading in sources::plain_headings() { th scope="col" { (heading.name) } } }
                            @for (source, number) in sources::listed(results).iter().zip(1u8..) {
                                tr { th scope="row" { (number) } @for text in source.plain_texts() { td { (text) } } }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn terms<'a>(columns: impl Iterator<Item = &'a Column>) -> Markup {
    html! {
        h3 { "Terms" }
        div.columns.terms { @for quantity in distinct(columns) { p { b { (quantity.name) ". " } (quantity.help) "." } } }
    }
}
