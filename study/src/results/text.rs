//! Results as lines for a terminal.

use entoptic_pictures::Interface;
use entoptic_science::text::{duration, short_number};

use super::approach::Approach;
use super::measures::{self, Measure};
use super::overview::{Entry, Overview};
use super::sources::{self, RankedSource};
use super::targets::COLOUR_DOES_NOT_COUNT;
use super::{Cell, Column, Quantity, Results};

/// Where the values start, counted from the margin.
const VALUE_COLUMN: usize = 28;

fn line(indent: usize, name: &str, value: &str) -> String {
    let width = VALUE_COLUMN - indent;
    format!("{:indent$}{name:<width$}{value}", "").trim_end().to_owned() + "\n"
}

fn value(quantity: Quantity, cell: Cell) -> String {
    let number = quantity.text(cell.signed_value());
    match (cell.severity, cell.category) {
        (Some(severity), _) => format!("{number}  [{severity}]"),
        (None, Some(category)) => format!("{number}  {category}"),
        (None, None) => number,
    }
}

fn rows<Subject>(indent: usize, measures: &[Measure<Subject>], subject: &Subject) -> String {
    let row = |Measure { quantity, read }: &Measure<Subject>| {
        Some(line(indent, &quantity.name_in_sentence(), &value(*quantity, read(subject)?)))
    };
    measures.iter().filter_map(row).collect()
}

/// All of a case's numbers, indented to stand under a heading.
pub fn of_case(results: &Results) -> String {
    let Results { case, measures, .. } = results;
    let mut text = rows(2, &measures::VIEW, results);
    text += &line(2, "observer", &case.observer.description);
    for diagnostic in &measures.diagnostics {
        text += &format!("  {}: {}\n", diagnostic.severity(), diagnostic.advice(Interface::CommandLine));
    }
    text += &source_list(results);
    for (index, region) in results.regions.iter().enumerate() {
        text += &line(2, &format!("region {}", index + 1), &case.viewpoint.regions[index].name);
        text += &rows(4, &measures::REGION, region);
        text.extend(region.diagnostics.iter().map(|diagnostic| format!("    {diagnostic}\n")));
        text.extend(results.road_in_words(region).map(|words| format!("    {words}\n")));
    }
    text.extend((0..results.targets.len()).map(|index| target(results, index)));
    text.extend((0..results.edges.len()).map(|index| edge(results, index)));
    text
}

fn source_list(results: &Results) -> String {
    let is_by_veil = results.measures.lamps.is_some();
    let row = |RankedSource { source, percent, .. }: RankedSource| {
        let [x, y] = source.position;
        let angle = source.angle_deg;
        let [luminance, size] = [source.luminance_cd_m2, source.solid_angle_sr].map(|value| short_number(value as f32));
        let weight = if is_by_veil {
            format!("{percent:.0}% of the veil")
        } else {
            format!("position index {:.2}", source.position_index)
        };
        format!("    at {x:5.0},{y:<5.0} {angle:5.1}° off {luminance:>9} cd/m² {size:>9} sr   {weight}\n")
    };
    let rows: String = sources::listed(results).into_iter().map(row).collect();
    if rows.is_empty() { rows } else { format!("  sources over {} cd/m²\n{rows}", results.case.threshold_cd_m2) }
}

fn edge(results: &Results, index: usize) -> String {
    let heading = format!("edge {}", index + 1);
    let edge = match &results.edges[index] {
        Ok(edge) => edge,
        Err(cause) => return line(2, &heading, &format!("none: {cause}")),
    };
    let mut text = line(2, &heading, &edge.conclusion().sentence);
    let name = &results.case.viewpoint.edges[index].name;
    if !name.is_empty() {
        text += &line(4, "name", name);
    }
    text += &rows(4, &measures::EDGE, edge);
    text.extend(edge.verdict.diagnostics.iter().map(|diagnostic| format!("    {}\n", diagnostic.labelled())));
    text
}

fn target(results: &Results, index: usize) -> String {
    let viewpoint = &results.case.viewpoint;
    let heading = format!("target {}", index + 1);
    let target = match &results.targets[index] {
        Ok(target) => target,
        Err(cause) => return line(2, &heading, &format!("none: {cause}")),
    };
    let verdict = &target.verdict;
    let mark = verdict.severity().map(|severity| format!("  [{severity}]")).unwrap_or_default();
    let mut text = line(2, &heading, &format!("{} {}{mark}", verdict.answer(), verdict.sentence()));
    if !viewpoint.targets[index].name.is_empty() {
        text += &line(4, "name", &viewpoint.targets[index].name);
    }
    text += &line(4, "viewing time", &format!("{} s", results.case.task.viewing_time_s));
    if let Some((waits, origin)) = target.waits.zip(viewpoint.clock.origin_in_words()) {
        text += &line(4, "time since arriving", &duration(viewpoint.clock.time_s()));
        text += &format!("    {}\n", waits.sentence(&origin));
    }
    text += &rows(4, &measures::TARGET, target);
    text.extend(verdict.diagnostics.iter().map(|diagnostic| format!("    {}\n", diagnostic.labelled())));
    text.extend(results.case.sp_ratios.as_ref().map(|_| format!("    {COLOUR_DOES_NOT_COUNT}\n")));
    text
}

/// Each curve's sentence, and under it the level at each distance.
pub fn of_approach(approach: &Approach) -> String {
    let mut text = approach.heading() + "\n";
    for curve in &approach.curves {
        text += &format!("  {}\n", curve.sentence());
        for point in &curve.points {
            let distance = format!("{} m", short_number(point.distance_m));
            text += &line(4, &distance, &value(measures::VISIBILITY_LEVEL.quantity, point.level));
        }
    }
    text
}

/// One viewpoint's table of all cases, in aligned columns.
pub fn of_overview(overview: &Overview) -> String {
    let headings = overview.columns.iter().map(Column::heading);
    let mut table: Vec<Vec<String>> = vec![[overview.viewpoint.clone()].into_iter().chain(headings).collect()];
    for row in &overview.rows {
        let text = |(column, entry): (&Column, &Entry)| {
            let best = if entry.is_best { " *" } else { "" };
            entry
                .cell
                .map_or("–".to_owned(), |cell| value(column.quantity, Cell { has_minus_sign: false, ..cell }) + best)
        };
        let cells = overview.columns.iter().zip(&row.entries).map(text);
        table.push([format!("  {}", row.label)].into_iter().chain(cells).collect());
    }
    let width_of =
        |column: usize| table.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table[0].len()).map(width_of).collect();
    let aligned = |row: &Vec<String>| {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}")).collect();
        cells.join("   ").trim_end().to_owned() + "\n"
    };
    table.iter().map(aligned).collect()
}
