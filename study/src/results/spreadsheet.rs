//! Writes tables that a spreadsheet cannot mistake for formulas.

/// A user's text as a cell.
pub fn text_cell(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}") } else { text.to_owned() }
}

pub fn csv(rows: &[Vec<String>]) -> anyhow::Result<String> {
    parted_by(b',', rows)
}

/// As spreadsheets take a table from the clipboard.
pub fn tabbed(rows: &[Vec<String>]) -> anyhow::Result<String> {
    parted_by(b'\t', rows)
}

fn parted_by(delimiter: u8, rows: &[Vec<String>]) -> anyhow::Result<String> {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}
