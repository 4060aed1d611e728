//! The report's markup. `html!` escapes all that is put into it, so a user's text stays text.

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine as _};
use entoptic_study::results::{Cell, Results, Row, Section, in_brief, sources, spreadsheet};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Figure, Report, assumptions};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// The page loads nothing from anywhere.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn of(report: &Report) -> Result<String> {
    let Report { study, results, .. } = report;
    let usual_title = format!("What is seen in {}", study.subject.picture.name());
    let title = if study.title.trim().is_empty() { &usual_title } else { &study.title };
    let sections = || results.targets.iter().chain([&results.view]).chain(&results.regions);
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
                @if !study.notes.trim().is_empty() { p.notes { (study.notes) } }
                (tools(results)?)
                (summary(results))
                (figures(&report.figures, &results.labels))
                @for section in sections() { (numbers(section, results, study.task.viewing_time_s)) }
                (source_lists(results))
                (assumed(report))
                (terms(sections()))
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

fn tools(results: &Results) -> Result<Markup> {
    Ok(html! {
        nav {
            button #copy data-table=(spreadsheet::tabbed(&results.cells())?) { "Copy the numbers" }
            a download="numbers.csv" href=(data_url("text/csv;charset=utf-8", super::csv(results)?.as_bytes())) {
                "Save them as CSV"
            }
            button #print { "Print, or save as PDF" }
        }
    })
}

/// A side's label, if there are two.
fn label(labels: &[String], side: usize) -> Option<&String> {
    labels.get(side).filter(|_| labels.len() == 2)
}

/// Every verdict, and the measures of glare of each side.
fn summary(results: &Results) -> Markup {
    // Of two sides, each verdict starts with its side's label.
    let after_title = if results.is_compared() { ", " } else { ". " };
    html! {
        section {
            h2 { "In brief" }
            ul {
                @for target in &results.targets {
                    @for verdict in &target.verdicts { li.bad[verdict.is_bad] { b { (target.title) (after_title) } (verdict.sentence) } }
                }
                @for verdict in &results.view.verdicts { li { (verdict.sentence) } }
                @for (side, readings) in results.readings.iter().enumerate() {
                    li {
                        @if let Some(label) = label(&results.labels, side) { b { (label) ". " } }
                        @for sentence in in_brief(&results.readings, side) { (sentence) " " }
                        (sources::summary(readings))
                    }
                }
            }
        }
    }
}

fn figures(figures: &[Figure], labels: &[String]) -> Markup {
    html! {
        div.figures.paired[labels.len() == 2] {
            @for figure in figures {
                section.wide[figure.caption.is_wide] {
                    h2 { (figure.caption.title) }
                    div.sides {
                        @for (side, jpeg) in figure.jpegs.iter().enumerate() {
                            figure {
                                img src=(data_url("image/jpeg", jpeg)) alt=(figure.caption.title);
                                @if figure.jpegs.len() == 2 { figcaption { (labels[side]) } }
                            }
                        }
                    }
                    p.small { (figure.caption.explanation) }
                }
            }
        }
    }
}

fn cell(cell: Option<Cell>, text: impl Fn(f64) -> String) -> Markup {
    html! {
        td.diagnostic[cell.is_some_and(|cell| cell.severity.is_some())] {
            (cell.map_or("–".to_owned(), |cell| text(cell.value)))
            @if let Some(remark) = cell.and_then(Cell::remark) { " " small { (remark) } }
        }
    }
}

fn numbers(section: &Section, results: &Results, viewing_time_s: f32) -> Markup {
    let is_compared = results.is_compared();
    let is_target = results.targets.iter().any(|target| std::ptr::eq(target, section));
    html! {
        section {
            h2 { (section.title) }
            @for verdict in &section.verdicts { p.bad[verdict.is_bad] { (verdict.sentence) } }
            table {
                tr {
                    th {}
                    @for label in &results.labels { th scope="col" { (label) } }
                    @if is_compared { th scope="col" { "Difference" } }
                }
                @for row in &section.rows {
                    tr {
                        th scope="row" { (row.quantity.name) }
                        @for &own in &row.cells { (cell(own, |value| row.quantity.text(value))) }
                        @if is_compared { (cell(row.difference(), |value| row.quantity.text_of_difference(value))) }
                    }
                }
            }
            @if is_target { p.small { "It is looked at for " (viewing_time_s) " s." } }
            @for diagnostic in &section.diagnostics { p.small.diagnostic { (diagnostic) } }
        }
    }
}

fn source_lists(results: &Results) -> Markup {
    html! {
        section {
            h2 { "The sources of glare, worst first" }
            div.sides {
                @for (side, readings) in results.readings.iter().enumerate() {
                    div {
                        p { @if let Some(label) = label(&results.labels, side) { b { (label) ". " } } (sources::summary(readings)) }
                        @if !readings.measures.sources.is_empty() {
                            table.sources {
                                tr { th {} @for heading in sources::headings() { th scope="col" { (heading.name) } } }
                                @for (source, number) in sources::ranked(readings).iter().zip(1u8..) {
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

fn assumed(Report { study, results, frames, .. }: &Report) -> Markup {
    let sides: Vec<_> =
        study.sides().iter().zip(frames).map(|(side, frame)| assumptions::of(study, side, frame)).collect();
    html! {
        section {
            h2 { "What was assumed" }
            table.words {
                @if sides.len() == 2 { tr { th {} @for label in &results.labels { th scope="col" { (label) } } } }
                @for (row, (heading, words)) in sides[0].iter().enumerate() {
                    tr {
                        th scope="row" { (heading) }
                        @if sides.iter().all(|side| side[row].1 == *words) {
                            td colspan=(sides.len()) { (words) }
                        } @else {
                            @for side in &sides { td { (side[row].1) } }
                        }
                    }
                }
            }
            ul.small { @for limit in assumptions::LIMITS { li { (limit) } } }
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
