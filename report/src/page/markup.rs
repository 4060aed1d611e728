//! The report's markup. `html!` escapes all that is put into it, so a user's text stays text.

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine as _};
use entoptic_study::labels;
use entoptic_study::results::overview::{self, Overview};
use entoptic_study::results::{Cell, Results, Row, Section, Sections, approach, in_brief, sources, spreadsheet};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::assumptions::{self, Assumptions};
use super::{Chapter, Figure, Report, plot};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// The page loads nothing from anywhere.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A chapter's sections, in the order of the page.
fn in_order(sections: &Sections) -> impl Iterator<Item = &Section> {
    sections.targets.iter().chain(&sections.edges).chain([&sections.view]).chain(&sections.regions)
}

pub fn of(report: &Report) -> Result<String> {
    let Report { title, notes, chapters, results, .. } = report;
    let sections: Vec<Sections> = chapters.iter().map(|chapter| Sections::of(&chapter.results)).collect();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { (title) }
                @if !notes.trim().is_empty() { p.notes { (notes) } }
                (tools(results)?)
                @if results.len() > 2 || chapters.len() > 1 { (all_cases(results)) }
                @for own in approach::of(&results.iter().collect::<Vec<_>>()) { (plot::of_approach(&own)) }
                @for (own, sections) in chapters.iter().zip(&sections) { (chapter(own, sections)) }
                ul.small { @for limit in assumptions::LIMITS { li { (limit) } } }
                (terms(sections.iter().flat_map(in_order)))
                footer { "Made with Entoptic " (env!("CARGO_PKG_VERSION")) }
                script { (PreEscaped(SCRIPT)) }
            }
        }
    };
    Ok(page.into_string())
}

fn data_url(kind: &str, bytes: &[u8]) -> String {
    format!("data:{kind};base64,{}", BASE64_STANDARD.encode(bytes))
}

fn tools(results: &[Results]) -> Result<Markup> {
    Ok(html! {
        nav {
            button #copy data-table=(spreadsheet::tabbed(&spreadsheet::cells(results))?) { "Copy the numbers" }
            a download="numbers.csv" href=(data_url("text/csv;charset=utf-8", spreadsheet::file(results)?.as_bytes())) {
                "Save them as CSV"
            }
            button #print { "Print, or save as PDF" }
        }
    })
}

fn all_cases(results: &[Results]) -> Markup {
    let cases: Vec<_> = results.iter().map(|results| (&results.case, Some(results))).collect();
    html! {
        h2 { "All cases" }
        @for Overview { viewpoint, columns, rows } in overview::of(&cases) {
            section.overview {
                table {
                    tr { th scope="col" { (viewpoint) } @for column in &columns { th scope="col" { (column.heading) } } }
                    @for row in &rows {
                        tr {
                            th scope="row" { (row.label) }
                            @for (column, entry) in columns.iter().zip(&row.entries) {
                                (cell(entry.cell, entry.is_best, |value| column.quantity.text(value)))
                            }
                        }
                    }
                }
                @for row in &rows {
                    @if let Some(diagnostic) = &row.diagnostic { p.small.doubt { (row.label) ": " (diagnostic) "." } }
                }
            }
        }
        p.small { (overview::BEST_EXPLAINED) }
    }
}

fn chapter(chapter: &Chapter, sections: &Sections) -> Markup {
    let labels = labels(chapter.results.iter().map(|results| &results.case));
    let viewing_time_s = chapter.results[0].case.task.viewing_time_s;
    html! {
        @if !chapter.title.is_empty() { h1.chapter { (chapter.title) } }
        (summary(&chapter.results, sections, &labels))
        (figures(&chapter.figures, &labels))
        @for target in &sections.targets { (numbers(target, &labels, Some(viewing_time_s))) }
        @for section in in_order(sections).skip(sections.targets.len()) { (numbers(section, &labels, None)) }
        (source_lists(&chapter.results, &labels))
        (assumed(&chapter.assumptions, &labels))
    }
}

/// A case's label in bold, if there are several.
fn lead(labels: &[String], index: usize) -> Markup {
    html! { @if labels.len() > 1 { b { (labels[index]) ". " } } }
}

/// Every conclusion, and the measures of glare of each case.
fn summary(cases: &[Results], sections: &Sections, labels: &[String]) -> Markup {
    // With several cases, each conclusion starts with its case's label.
    let after_title = if labels.len() > 1 { ", " } else { ". " };
    html! {
        section {
            h2 { "In brief" }
            ul {
                @for mark in sections.targets.iter().chain(&sections.edges) {
                    @for conclusion in &mark.conclusions {
                        li.bad[conclusion.is_bad] { b { (mark.title) (after_title) } (conclusion.sentence) }
                    }
                }
                @for conclusion in &sections.view.conclusions { li { (conclusion.sentence) } }
                @for (index, results) in cases.iter().enumerate() {
                    li {
                        (lead(labels, index))
                        @for sentence in in_brief(cases, index) { (sentence) " " }
                        (sources::summary(results))
                    }
                }
            }
        }
    }
}

fn figures(figures: &[Figure], labels: &[String]) -> Markup {
    html! {
        div.figures.paired[labels.len() > 1] {
            @for figure in figures {
                section.wide[figure.caption.is_wide] {
                    h2 { (figure.caption.title) }
                    div.sides {
                        @for (jpeg, label) in figure.jpegs.iter().zip(labels) {
                            figure {
                                img src=(data_url("image/jpeg", jpeg)) alt=(figure.caption.title);
                                @if figure.jpegs.len() > 1 { figcaption { (label) } }
                            }
                        }
                    }
                    p.small { (figure.caption.explanation) }
                }
            }
        }
    }
}

fn cell(cell: Option<Cell>, is_best: bool, text: impl Fn(f64) -> String) -> Markup {
    html! {
        td.doubt[cell.is_some_and(|cell| cell.severity.is_some())].best[is_best] {
            (cell.map_or("–".to_owned(), |cell| text(cell.value)))
            @if is_best { " ★" }
            @if let Some(label) = cell.and_then(Cell::label) { " " small { (label) } }
        }
    }
}

/// Only a target has a viewing time.
fn numbers(section: &Section, labels: &[String], viewing_time_s: Option<f32>) -> Markup {
    let has_difference = labels.len() == 2;
    html! {
        section {
            h2 { (section.title) }
            @for conclusion in &section.conclusions { p.bad[conclusion.is_bad] { (conclusion.sentence) } }
            table {
                tr {
                    th {}
                    @for label in labels { th scope="col" { (label) } }
                    @if has_difference { th scope="col" { "Difference" } }
                }
                @for row in &section.rows {
                    tr {
                        th scope="row" { (row.quantity.name) }
                        @for &own in &row.cells { (cell(own, false, |value| row.quantity.text(value))) }
                        @if has_difference { (cell(row.difference(), false, |value| row.quantity.text_of_difference(value))) }
                    }
                }
            }
            @if let Some(time_s) = viewing_time_s { p.small { "It is looked at for " (time_s) " s." } }
            @for diagnostic in &section.diagnostics { p.small.doubt { (diagnostic) } }
        }
    }
}

fn source_lists(cases: &[Results], labels: &[String]) -> Markup {
    html! {
        section {
            h2 { "The sources of glare, worst first" }
            div.sides {
                @for (index, results) in cases.iter().enumerate() {
                    div {
                        p { (lead(labels, index)) (sources::summary(results)) }
                        @if !results.measures.sources.is_empty() {
                            table.sources {
                                tr { th {} @for heading in sources::headings() { th scope="col" { (heading.name) } } }
                                @for (source, number) in sources::listed(results).iter().zip(1u8..) {
                                    tr { th scope="row" { (number) } @for text in source.texts() { td { (text) } } }
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn assumed(cases: &[Assumptions], labels: &[String]) -> Markup {
    html! {
        section {
            h2 { "What was assumed" }
            table.words {
                @if cases.len() > 1 { tr { th {} @for label in labels { th scope="col" { (label) } } } }
                @for (row, (heading, words)) in cases[0].iter().enumerate() {
                    tr {
                        th scope="row" { (heading) }
                        @if cases.iter().all(|case| case[row].1 == *words) {
                            td colspan=(cases.len()) { (words) }
                        } @else {
                            @for case in cases { td { (case[row].1) } }
                        }
                    }
                }
            }
        }
    }
}

/// Each quantity that the page has, once.
fn terms<'a>(sections: impl Iterator<Item = &'a Section>) -> Markup {
    let mut rows: Vec<&Row> = Vec::new();
    for row in sections.flat_map(|section| &section.rows) {
        if rows.iter().all(|known| known.quantity.name != row.quantity.name) {
            rows.push(row);
        }
    }
    html! {
        section {
            h2 { "The terms" }
            div.terms.small { @for row in rows { p { b { (row.quantity.name) ". " } (row.quantity.help) "." } } }
        }
    }
}
