//! The first page: who it is from and for, the conclusion, and the ranking.

use entoptic_science::text::capitalised;
use entoptic_study::results::conclusion::Summary;
use entoptic_study::results::ranking::{self, Ranking};
use entoptic_study::{Axis, Case};
use maud::{Markup, html};

use super::Report;
use super::readings::{self, Notes};
use super::whom::SEPARATOR;

/// A table with more columns than fit on a page goes on in another.
const MOST_COLUMNS: usize = 7;

pub fn header(report: &Report) -> Markup {
    let settings = &report.settings;
    let facts = [("Client", &settings.client), ("Prepared by", &settings.firm.author), ("Date", &settings.date)];
    html! {
        header {
            div.heading {
                h1 { (report.title) }
                @if let Some(logo) = &report.logo { img.logo src=(logo.url) alt="Logo"; }
            }
            dl {
                @for (name, value) in facts.into_iter().filter(|(_, value)| !value.trim().is_empty()) {
                    div { dt { (name) } dd { (value) } }
                }
            }
            nav {
                @if report.tour.is_some() { a.button #to-viewer href="#viewer" hidden { "Look around" } }
                button #print hidden { "Print, or save as PDF" }
            }
        }
    }
}

pub fn conclusion<'a>(report: &Report, rankings: &'a [Ranking<'a>]) -> Markup {
    let Summary { headline, standings, remarks } = Summary::of(rankings, &report.settings.limits);
    html! {
        section.conclusion {
            h2 { "Conclusion" }
            p.headline { (headline) }
            @if !report.notes.trim().is_empty() { p.notes { (report.notes.trim()) } }
            ul.standings {
                @for standing in &standings {
                    li { (readings::sign(standing.outcome)) p { b { (standing.option) ". " } (standing.sentences.join(" ")) } }
                }
            }
            @for remark in remarks { p { (remark) } }
        }
    }
}

/// Viewpoints that have the same columns share a table.
pub fn rankings(rankings: &[Ranking<'_>]) -> Markup {
    let headings = |own: &Ranking<'_>| own.columns.iter().map(|(column, _)| column.heading()).collect::<Vec<_>>();
    let rows = || rankings.iter().flat_map(|own| &own.rows);
    let has_limits = rankings.iter().flat_map(|own| &own.columns).any(|(_, limit)| limit.is_some());
    let first = rankings[0].rows[0].case.id;
    let differs = |axis: Axis| rows().any(|row| row.case.id.along(axis) != first.along(axis));
    let axes: Vec<Axis> =
        [Axis::Viewpoint, Axis::Observer, Axis::Option].into_iter().filter(|&axis| differs(axis)).collect();
    let mut notes = Notes::default();
    let mut tables = Vec::new();
    for alike in rankings.chunk_by(|a, b| headings(a) == headings(b)) {
        let count = alike[0].columns.len();
        let places: Vec<usize> = (0..count).collect();
        for places in places.chunks(count.div_ceil(count.div_ceil(MOST_COLUMNS))) {
            tables.push(table(alike, places, &axes, &mut notes));
        }
    }
    html! {
        section {
            h2 { @if has_limits { "Results against the limits" } @else { "Results" } }
            @for table in tables { (table) }
            (notes.markup())
            p.small {
                @if has_limits { (readings::key()) " " }
                @if rows().any(|row| row.rank.is_some()) {
                    @if has_limits { (ranking::EXPLAINED) } @else { (ranking::EXPLAINED_WITHOUT_LIMITS) }
                }
            }
        }
    }
}

/// It has the columns in these places. Where options are compared, each viewpoint and observer heads a group of them.
fn table(rankings: &[Ranking<'_>], places: &[usize], axes: &[Axis], notes: &mut Notes) -> Markup {
    let is_ranked = rankings.iter().flat_map(|own| &own.rows).any(|row| row.rank.is_some());
    let (of_group, of_row) = axes.split_at(if axes.contains(&Axis::Option) { axes.len() - 1 } else { 0 });
    let group_name = |case: &Case| of_group.iter().map(|&axis| case.name(axis)).collect::<Vec<_>>().join(SEPARATOR);
    html! {
        div.scrolls { table.ranking {
            thead { tr {
                @for axis in of_row { th.name scope="col" { (capitalised(axis.name())) } }
                @if is_ranked { th.rank scope="col" { "Rank" } }
                @for (column, limit) in places.iter().map(|&place| &rankings[0].columns[place]) {
                    th scope="col" {
                        @if let Some(title) = &column.title { span.subject { (title) } }
                        (column.quantity.name)
                        @if let Some(limit) = limit { span.limit { (limit.in_words(column.quantity)) } }
                    }
                }
            } }
            @for rivals in rankings.iter().flat_map(Ranking::by_observer) {
                tbody {
                    @if !of_group.is_empty() {
                        tr.group { th scope="rowgroup" colspan=(1 + usize::from(is_ranked) + places.len()) { (group_name(rivals[0].case)) } }
                    }
                    @for row in rivals {
                        tr.first[row.rank == Some(1)] {
                            @for &axis in of_row {
                                th.name scope="row" { (row.case.name(axis)) (notes.marks(row.other_view.clone())) }
                            }
                            @if is_ranked { td.rank { @if let Some(rank) = row.rank { (rank) } @else { "–" } } }
                            @for &place in places { td { (readings::with_notes(&row.readings[place], notes)) } }
                        }
                    }
                }
            }
        } }
    }
}
