//! Writes tables that a spreadsheet cannot mistake for formulas, and the numbers of a study as such a table.

use super::section::labels_of;
use super::{Cell, Results, Row, Section, Sections};

/// A user's text as a cell.
pub fn text_cell(text: &str) -> String {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

pub fn csv(rows: &[Vec<String>]) -> anyhow::Result<String> {
    parted_by(b',', rows)
}

/// Parts the cells by tabs, which is how spreadsheets take a table from the clipboard.
pub fn tabbed(rows: &[Vec<String>]) -> anyhow::Result<String> {
    parted_by(b'\t', rows)
}

fn parted_by(delimiter: u8, rows: &[Vec<String>]) -> anyhow::Result<String> {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// The file of [`cells`]. Without the byte-order mark, Excel would take cd/m² for another code page.
pub fn file(cases: &[Results]) -> anyhow::Result<String> {
    Ok(format!("\u{feff}{}", csv(&cells(cases))?))
}

/// A heading, and then a row for each number, conclusion and diagnostic. Each case has two columns, of which the first
/// keeps all of the number's digits. Each viewpoint has rows of its own.
pub fn cells(cases: &[Results]) -> Vec<Vec<String>> {
    let mut cases = cases.to_vec();
    cases.sort_by_key(|results| results.case.id.viewpoint);
    let viewpoints: Vec<&[Results]> = cases.chunk_by(|a, b| a.case.id.viewpoint == b.case.id.viewpoint).collect();
    let has_difference = cases.len() == 2 && viewpoints.len() == 1;

    let mut heading: Vec<String> = ["of", "measure", "unit"].map(str::to_owned).into();
    let columns = labels_of(&cases).into_iter().chain(has_difference.then(|| "difference".to_owned()));
    heading.extend(columns.flat_map(|label| [text_cell(&label), text_cell(&format!("{label}: remark"))]));
    let mut rows = Vec::new();
    let mut cases_before = 0;
    for own in &viewpoints {
        let Sections { targets, edges, view, regions } = Sections::of(own);
        for mut section in [view].into_iter().chain(targets).chain(edges).chain(regions).chain(Section::of_sources(own))
        {
            if viewpoints.len() > 1 {
                section.title = format!("{}: {}", own[0].case.viewpoint.name, section.title);
            }
            section.has_differences &= has_difference;
            rows.extend(rows_of(&section, cases_before));
        }
        cases_before += own.len();
    }
    rows.iter_mut().for_each(|row| row.resize(heading.len(), String::new()));
    rows.insert(0, heading);
    rows
}

fn rows_of(section: &Section, cases_before: usize) -> Vec<Vec<String>> {
    let title = text_cell(&section.title);
    let pair = |cell: Option<Cell>| {
        [cell.map(|cell| (cell.value as f32).to_string()), cell.and_then(Cell::label)].map(Option::unwrap_or_default)
    };
    let of_row = |row: &Row| {
        let difference = row.difference().filter(|_| section.has_differences).map(Some);
        let cells = std::iter::repeat_n(None, cases_before).chain(row.cells.iter().copied()).chain(difference);
        let names = [title.clone(), row.quantity.name.to_owned(), row.quantity.unit.trim().to_owned()];
        names.into_iter().chain(cells.flat_map(pair)).collect()
    };
    let sentences = section.conclusions.iter().map(|conclusion| &conclusion.sentence).chain(&section.diagnostics);
    let sentences = sentences.map(|sentence| vec![title.clone(), text_cell(sentence)]);
    section.rows.iter().map(of_row).chain(sentences).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_is_guarded_behind_spaces_too() {
        assert_eq!([" =1+1", "=1+1", "a = 1"].map(text_cell), ["' =1+1", "'=1+1", "a = 1"]);
    }
}
