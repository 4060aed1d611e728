//! Finds the table in a recording as a person or a spreadsheet has written it.

use entoptic_science::text;

/// A quote that is not closed within so many line breaks is a stray one.
const MOST_BREAKS_IN_CELL: usize = 200;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Time,
    GazeX,
    GazeY,
    GazeRight,
    GazeUp,
    Yaw,
    Pitch,
    Roll,
    Pupil,
    Right,
    Up,
    Forward,
}

impl Column {
    pub const ALL: [Self; 12] = [
        Self::Time,
        Self::GazeX,
        Self::GazeY,
        Self::GazeRight,
        Self::GazeUp,
        Self::Yaw,
        Self::Pitch,
        Self::Roll,
        Self::Pupil,
        Self::Right,
        Self::Up,
        Self::Forward,
    ];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Time => "time_s",
            Self::GazeX => "gaze_x",
            Self::GazeY => "gaze_y",
            Self::GazeRight => "gaze_right_deg",
            Self::GazeUp => "gaze_up_deg",
            Self::Yaw => "yaw_deg",
            Self::Pitch => "pitch_deg",
            Self::Roll => "roll_deg",
            Self::Pupil => "pupil_mm",
            Self::Right => "right_m",
            Self::Up => "up_m",
            Self::Forward => "forward_m",
        }
    }

    pub fn range(self) -> [f64; 2] {
        match self {
            Self::Time => [0.0, 1e10],
            Self::GazeX | Self::GazeY => [0.0, 1.0],
            Self::GazeRight => [-180.0, 180.0],
            Self::GazeUp | Self::Pitch => [-90.0, 90.0],
            Self::Yaw | Self::Roll => [-360.0, 360.0],
            Self::Pupil => [0.5, 10.0],
            Self::Right | Self::Up | Self::Forward => [-10.0, 10.0],
        }
    }

    /// The ways to write its unit, as [`plain`] leaves them.
    fn units(self) -> &'static [&'static str] {
        match self {
            Self::Time => &["s", "sec", "secs", "second", "seconds"],
            Self::GazeX | Self::GazeY => {
                &["", "01", "0to1", "1", "share", "fraction", "norm", "normalised", "normalized"]
            }
            Self::Pupil => &["mm", "millimetre", "millimetres", "millimeter", "millimeters"],
            Self::Right | Self::Up | Self::Forward => &["m", "metre", "metres", "meter", "meters"],
            _ => &["deg", "degree", "degrees"],
        }
    }

    /// The column whose name, followed by one of its units, is these words.
    fn named(words: &str) -> Option<Self> {
        let words = plain(words);
        let is_named = |column: &Self| {
            let heading = plain(column.heading());
            let name = heading.strip_suffix(column.units()[0]).unwrap_or(&heading);
            words.strip_prefix(name).is_some_and(|unit| column.units().contains(&unit))
        };
        Self::ALL.into_iter().find(is_named)
    }
}

/// Gives the words in lower case, without spaces and signs.
fn plain(words: &str) -> String {
    words.replace(['°', 'º'], "deg").to_lowercase().replace(|character: char| !character.is_alphanumeric(), "")
}

/// A line with its number in the file.
pub type Line<'a> = (usize, &'a str);

pub struct Table<'a> {
    /// For each cell of a row; `None` under a heading that is not ours.
    pub columns: Vec<Option<Column>>,
    /// The headings that are not ours.
    pub ignored: Vec<String>,
    pub delimiter: u8,
    pub rows: Vec<Line<'a>>,
}

impl<'a> Table<'a> {
    /// The headings are the first line that names the time. Whatever comes before is a title.
    pub fn find(csv: &'a str) -> Result<Self, String> {
        let is_content = |line: &str| !line.trim_matches([',', ';', '\t', ' ']).is_empty() && !is_comment(line);
        let lines: Vec<Line<'_>> =
            records(csv).into_iter().filter(|(_, line)| is_content(line) && !line.starts_with("sep=")).collect();
        if lines.is_empty() {
            return Err("the file is empty".to_owned());
        }
        let headed = (0..lines.len()).find_map(|start| Self::headed_by(&lines[start..]));
        headed.unwrap_or_else(|| {
            let first = cells(lines[0].1, delimiter_of(lines[0].1));
            let hint = first.iter().find(|cell| plain(cell).starts_with("time")).map(|cell| unknown(cell));
            Err(hint.unwrap_or("no line has the heading `time_s`".to_owned()))
        })
    }

    /// `None` if the first line is not the headings.
    fn headed_by(lines: &[Line<'a>]) -> Option<Result<Self, String>> {
        let delimiter = delimiter_of(lines[0].1);
        let headings = cells(lines[0].1, delimiter);
        let units = lines.get(1).map(|(_, line)| cells(line, delimiter)).filter(|cells| are_units(cells));
        let unit_of = |index: usize| units.as_ref().and_then(|units| units.get(index)).map_or("", String::as_str);
        let column_of = |(index, heading): (usize, &String)| {
            Column::named(heading).or_else(|| Column::named(&format!("{heading} {}", unit_of(index))))
        };
        let columns: Vec<Option<Column>> = headings.iter().enumerate().map(column_of).collect();
        if !columns.contains(&Some(Column::Time)) {
            return None;
        }
        let checked =
            (0..columns.len()).try_for_each(|index| check(&headings[index], unit_of(index), &columns[..=index]));
        let ignored = headings.iter().zip(&columns).filter(|(heading, column)| column.is_none() && !heading.is_empty());
        let ignored = ignored.map(|(heading, _)| heading.clone()).collect();
        let rows = lines[1 + usize::from(units.is_some())..].to_vec();
        Some(checked.map(|()| Self { columns, ignored, delimiter, rows }))
    }
}

/// The file's lines. A line break within a cell's quotes does not end one.
fn records(csv: &str) -> Vec<Line<'_>> {
    let mut records = Vec::new();
    let mut number = 1;
    let mut rest = csv;
    while !rest.is_empty() {
        let mut ends = rest.match_indices(['\n', '\r']).map(|(end, _)| end).chain([rest.len()]);
        let first_end = ends.next().unwrap_or(rest.len());
        let goes_on = !is_comment(&rest[..first_end]) && ends_within_quotes(&rest[..first_end]);
        let later_end = || ends.take(MOST_BREAKS_IN_CELL).find(|&end| !ends_within_quotes(&rest[..end]));
        let (record, after) = rest.split_at(goes_on.then(later_end).flatten().unwrap_or(first_end));
        records.push((number, record));
        number += record.replace("\r\n", "\n").matches(['\n', '\r']).count() + 1;
        rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or_default();
    }
    records
}

/// A quote opens a cell only at its start. Elsewhere it is an inch sign.
fn ends_within_quotes(text: &str) -> bool {
    let mut is_within = false;
    let mut may_open = true;
    for character in text.chars() {
        let is_quote = character == '"' && (is_within || may_open);
        is_within ^= is_quote;
        may_open = is_quote || [',', ';', '\t'].contains(&character);
    }
    is_within
}

fn unknown(heading: &str) -> String {
    format!(
        "there is no column `{heading}` (a column's numbers have to be in the unit of its name); {}",
        text::suggest(&heading.to_lowercase(), Column::ALL.map(Column::heading))
    )
}

/// Checks the last of `columns`. A heading that is nearly ours is a mistake, and so is another unit.
fn check(heading: &str, unit: &str, columns: &[Option<Column>]) -> Result<(), String> {
    const STEMS: [&str; 6] = ["time", "gaze", "yaw", "pitch", "roll", "pupil"];
    let Some((&column, earlier)) = columns.split_last() else { return Ok(()) };
    match column {
        None if STEMS.iter().any(|stem| plain(heading).contains(stem)) => Err(unknown(heading)),
        Some(_) if earlier.contains(&column) => Err(format!("the column `{heading}` is there twice")),
        Some(known)
            if unit.contains('%') || !plain(unit).is_empty() && !known.units().contains(&plain(unit).as_str()) =>
        {
            Err(format!("the column `{heading}` is in `{unit}`, and has to be as in `{}`", known.heading()))
        }
        _ => Ok(()),
    }
}

/// A row of units has no number in it, but for a range such as `0..1`. A spreadsheet's errors are no units.
fn are_units(cells: &[String]) -> bool {
    cells.iter().all(|cell| number(cell).is_none() && !cell.starts_with('#'))
}

pub fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('−', "-").parse().ok()
}

fn delimiter_of(line: &str) -> u8 {
    [b';', b'\t'].into_iter().find(|delimiter| line.trim().as_bytes().contains(delimiter)).unwrap_or(b',')
}

pub fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    record.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect()
}

/// A spreadsheet's errors, such as `#N/A` and `#DIV/0!`, start as a comment does.
fn is_comment(line: &str) -> bool {
    let first = line.trim_start().split([',', ';', '\t']).next().unwrap_or_default();
    let is_one_cell_of_many = first.len() > 1 && first.len() < line.trim().len();
    let is_error =
        is_one_cell_of_many && !first.contains(|character: char| character == ' ' || character.is_lowercase());
    first.starts_with('#') && !is_error
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_within_quotes_stays_in_its_cell_and_a_stray_quote_takes_no_rows() {
        let csv = "0,\"a \"\"b\"\"\r\nc\"\r\n1,5\" lens\r2,\"open\n3,x";
        assert_eq!(records(csv), [(1, "0,\"a \"\"b\"\"\r\nc\""), (3, "1,5\" lens"), (4, "2,\"open"), (5, "3,x")]);
    }
}
