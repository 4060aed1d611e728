//! Each target and edge: its close-ups with their verdicts, and its plots.

use entoptic_pictures::Severity;
use entoptic_science::adrian;
use entoptic_study::Axis;
use entoptic_study::results::approach::Approach;
use entoptic_study::results::reading::Reading;
use entoptic_study::results::{Column, Results, Subject, ages, measures};
use glam::{Vec2, vec2};
use maud::{Markup, html};

use super::plot::{Curve, Dot, Plot};
use super::readings::{self, Notes};
use super::whom::labels;
use super::{Chapter, Plates, Report, image, lines_of};
use crate::page::close_ups::{self, CloseUp, MAX_CLOSE_UPS};
use crate::page::embedded::Budget;

const EXPLAINED: &str = "A level or a visibility of 1 can only just be seen. In the plots, a line is for healthy eyes and is dotted outside the model's ages, a dot is an observer, and the dashes are the limit.";

pub fn has_any(chapter: &Chapter<'_>) -> bool {
    close_ups::subjects(&chapter.first().case.viewpoint).next().is_some()
}

pub fn of(report: &Report, chapter: &Chapter<'_>, is_long: bool, is_explained: bool) -> Markup {
    let viewpoint = &chapter.first().case.viewpoint;
    let subjects: Vec<Subject> = close_ups::subjects(viewpoint).collect();
    let in_a_line = if is_long && chapter.cases.len() <= 2 { 2 } else { 1 };
    html! {
        @for line in subjects.chunks(in_a_line) {
            @let mut notes = Notes::default();
            div.marks.paired[in_a_line == 2] { @for &subject in line { (mark(report, chapter, subject, &mut notes)) } }
            (notes.markup())
        }
        @if is_explained { p.small.under { (EXPLAINED) } }
        @if viewpoint.targets.len() + viewpoint.edges.len() > MAX_CLOSE_UPS {
            p.small { "Only the first " (MAX_CLOSE_UPS) " marks have close-ups. The tables have them all." }
        }
    }
}

fn mark(report: &Report, chapter: &Chapter<'_>, subject: Subject, notes: &mut Notes) -> Markup {
    let case = &chapter.first().case;
    let quantities = match subject {
        Subject::Edge(_) => vec![measures::EDGE_VISIBILITY.quantity, measures::EDGE_CONTRAST.quantity],
        _ => vec![measures::VISIBILITY_LEVEL.quantity],
    };
    let columns: Vec<Column> = quantities.into_iter().map(|own| Column::new(subject, own, &case.viewpoint)).collect();
    let limits = &report.settings.limits;
    let title = subject.title(&case.viewpoint).unwrap_or_default();
    let labels = labels(chapter.results().into_iter().map(|own| &own.case));
    let abreast = match (chapter.count(Axis::Option), labels.len()) {
        (3, _) | (_, 3 | 5 | 6 | 9) => 3,
        (_, count) => count.min(4),
    };
    // The answer in words fits only under figures that are large.
    let has_room = labels.len() == 1 || !Budget::of_cases(report.named.len()).is_long() && labels.len() <= 4;
    let figure = |((results, plates), label): (&(&Results, &Plates), &String)| {
        html! {
            figure {
                @if let Some(own) = plates.close_ups.iter().find(|own| own.subject == subject) { (close_up(own, &title)) }
                figcaption {
                    @if labels.len() > 1 { b { (label) } }
                    @for column in &columns {
                        span.verdict { (readings::named(&Reading::new(column, results, limits), Some(&short_name(column)), notes)) }
                    }
                    @if has_room { span.answer { (results.answer(subject)) } }
                }
            }
        }
    };
    let figures: Vec<Markup> = chapter.cases.iter().zip(&labels).map(figure).collect();
    html! {
        section.mark style={ "--own: " (abreast) } {
            h3 { (title) }
            @if let Some(limit) = columns[0].limit(case.task, limits) { (against_age(chapter, &columns[0], limit.value)) }
            (lines_of(&figures, abreast))
            @for (results, label) in chapter.results().into_iter().zip(&labels) {
                @if let Some(words) = results.waits_in_words(subject) {
                    p.small { @if labels.len() > 1 { b { (label) ". " } } (words) }
                }
            }
        }
    }
}

fn short_name(column: &Column) -> String {
    column.quantity.name_in_sentence().replace("visibility level", "level")
}

/// Its corners stand off the mark, since a line on that would make it easier to see.
fn close_up(close_up: &CloseUp, title: &str) -> Markup {
    const STAND_OFF: Vec2 = vec2(0.06, 0.08);
    let [min, max] =
        [close_up.bounds[0] - STAND_OFF, 1.0 - close_up.bounds[1] - STAND_OFF].map(|own| 100.0 * own.max(Vec2::ZERO));
    let inset = format!("inset: {:.1}% {:.1}% {:.1}% {:.1}%", min.y, max.x, max.y, min.x);
    html! { div.close-up { (image(&close_up.jpeg, title)) span.corners style=(inset) {} } }
}

/// A line for each option, and a dot for each case.
fn against_age(chapter: &Chapter<'_>, column: &Column, limit: f32) -> Markup {
    let mut cases: Vec<&Results> = chapter.results();
    cases.sort_by_key(|own| own.case.id.option);
    let modelled = match column.subject {
        Subject::Target(_) => *adrian::AGES_YEARS.start() as f32..=*adrian::AGES_YEARS.end() as f32,
        _ => 0.0..=f32::MAX,
    };
    let curve = |alike: &[&Results]| {
        let dot = |own: &&Results| {
            let cell = column.read(own).filter(|cell| cell.severity != Some(Severity::NotValid))?;
            Some(Dot { place: [own.eyesight.age_years, cell.value as f32], is_hollow: cell.severity.is_some() })
        };
        Curve {
            label: if alike.len() < cases.len() { alike[0].case.option_name.clone() } else { String::new() },
            line: ages::levels(alike[0], column.subject),
            solid: modelled.clone(),
            dots: alike.iter().filter_map(dot).collect(),
        }
    };
    let mut curves: Vec<Curve> = cases.chunk_by(|a, b| a.case.id.option == b.case.id.option).map(curve).collect();
    if curves.iter().all(|own| own.line.is_empty()) {
        curves.clear();
    }
    Plot { across: "Age in years", up: column.quantity.name, limit, starts_at_zero: false, curves }.markup()
}

pub fn approaches(approaches: &[Approach]) -> Markup {
    html! {
        @for approach in approaches {
            section.mark.approach {
                h3 { (approach.heading()) }
                (against_distance(approach))
                @for curve in &approach.curves { p { (curve.sentence()) } }
                p.small { "The dashes are the limit. A hollow dot is an estimate or is not valid; the table above says why." }
            }
        }
    }
}

fn against_distance(approach: &Approach) -> Markup {
    let mut curves = Vec::new();
    for curve in &approach.curves {
        let dots = curve.points.iter().map(|point| Dot {
            place: [point.distance_m, point.level.value as f32],
            is_hollow: point.level.severity.is_some(),
        });
        let dots: Vec<Dot> = dots.collect();
        let line = dots.iter().map(|dot| dot.place).collect();
        curves.push(Curve { label: curve.label.clone(), line, solid: 0.0..=f32::MAX, dots });
    }
    let up = measures::VISIBILITY_LEVEL.quantity.name;
    Plot { across: "Distance in metres", up, limit: approach.required_level, starts_at_zero: true, curves }.markup()
}
