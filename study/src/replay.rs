//! Reads a recording of the gaze, the pupil and the head. `docs/vr.md` gives its columns.

use std::path::Path;

use anyhow::{Result, anyhow};
use entoptic_nodes::Projection;
use entoptic_pictures::FileError;
use entoptic_runtime::Frame;
use entoptic_science::text;
use glam::{Quat, Vec3};

/// Each column with its range. After the first come three pairs.
const COLUMNS: [(&str, [f64; 2]); 9] = [
    ("time_s", [0.0, 1e10]),
    ("gaze_x", [0.0, 1.0]),
    ("gaze_y", [0.0, 1.0]),
    ("gaze_right_deg", [-180.0, 180.0]),
    ("gaze_up_deg", [-90.0, 90.0]),
    ("yaw_deg", [-360.0, 360.0]),
    ("pitch_deg", [-90.0, 90.0]),
    ("roll_deg", [-360.0, 360.0]),
    ("pupil_mm", [0.5, 10.0]),
];

/// In the order of [`COLUMNS`]; `None` for an empty cell.
type Sample = [Option<f64>; COLUMNS.len()];

pub struct Replay {
    samples: Vec<Sample>,
    /// The headings that are none of ours.
    ignored: Vec<String>,
}

impl Replay {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).map_err(|error| FileError::new(path, error))?;
        let replay = Self::from_bytes(&bytes).map_err(|cause| anyhow!("{}: {cause}", path.display()))?;
        replay.ignored.iter().for_each(|name| log::warn!("{}: the column `{name}` is ignored", path.display()));
        Ok(replay)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        Self::parse(&text::decode(bytes)?)
    }

    fn parse(csv: &str) -> Result<Self, String> {
        let is_content = |line: &str| !line.trim_matches([',', ';', '\t', ' ']).is_empty() && !is_comment(line);
        let lines = csv.lines().flat_map(|line| line.split('\r')).zip(1..);
        let mut lines = lines.filter(|(line, _)| is_content(line) && !line.starts_with("sep="));
        let (header, _) = lines.next().ok_or("the file is empty")?;
        let delimiter =
            [b';', b'\t'].into_iter().find(|&delimiter| header.trim().as_bytes().contains(&delimiter)).unwrap_or(b',');
        let header = cells(header, delimiter);
        let columns = columns(&header)?;
        let ignored = header.into_iter().zip(&columns).filter(|(name, column)| column.is_none() && !name.is_empty());
        let ignored: Vec<String> = ignored.map(|(name, _)| name).collect();

        let mut samples: Vec<Sample> = Vec::new();
        for (line, number) in lines {
            let sample = sample(&cells(line, delimiter), &columns).and_then(|sample| match samples.last() {
                Some(last) if last[0] > sample[0] => Err("its time is earlier than the line before".to_owned()),
                _ => Ok(sample),
            });
            samples.push(sample.map_err(|cause| format!("line {number}: {cause}"))?);
        }
        if samples.is_empty() { Err("it has no rows".to_owned()) } else { Ok(Self { samples, ignored }) }
    }

    pub fn duration_s(&self) -> f64 {
        self.samples.last().and_then(|last| last[0]).unwrap_or_default()
    }

    /// `frame` with the latest sample at that time. A gaze jumps, so nothing is interpolated.
    pub fn frame_at(&self, time_s: f64, mut frame: Frame, view: Projection) -> Frame {
        let later = self.samples.partition_point(|sample| sample[0] <= Some(time_s + 1e-6));
        let [_, x, y, right, up, yaw, pitch, roll, pupil_mm] =
            self.samples[later.saturating_sub(1)].map(|cell| cell.map(|value| value as f32));
        let by_angles = right.zip(up).map(|(right, up)| {
            view.locate(Quat::from_rotation_y(right.to_radians()) * Quat::from_rotation_x(-up.to_radians()) * Vec3::Z)
                .into()
        });
        frame.gaze = x.zip(y).map(Into::into).or(by_angles).map_or(frame.gaze, |gaze| [gaze; 2]);
        frame.pupil_mm = pupil_mm;
        if let Some((yaw, pitch)) = yaw.zip(pitch) {
            frame.look(yaw, pitch);
            let tilt = Quat::from_rotation_z(roll.unwrap_or(0.0).to_radians());
            frame.orientation = frame.orientation.map(|turn| (Quat::from_array(turn) * tilt).into());
        }
        frame
    }
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
    reader
        .records()
        .flatten()
        .flat_map(|record| record.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect::<Vec<_>>())
        .collect()
}

/// A spreadsheet's errors, such as `#N/A` and `#DIV/0!`, start as a comment does.
fn is_comment(line: &str) -> bool {
    let first = line.trim_start().split([',', ';', '\t']).next().unwrap_or_default();
    first.starts_with('#')
        && !(first.len() > 1
            && first.len() < line.trim().len()
            && !first.contains(|c: char| c == ' ' || c.is_lowercase()))
}

/// Each cell's place in [`COLUMNS`]; `None` under another heading. One that is nearly ours is a mistake.
fn columns(header: &[String]) -> Result<Vec<Option<usize>>, String> {
    let mut columns = Vec::new();
    for name in header {
        let column = COLUMNS.iter().position(|(known, _)| known.eq_ignore_ascii_case(name));
        let stems = ["time", "gaze", "yaw", "pitch", "roll", "pupil"];
        if column.is_none() && stems.iter().any(|stem| name.to_lowercase().contains(stem)) {
            return Err(format!(
                "there is no column `{name}`; {}",
                text::suggest(name, COLUMNS.map(|(known, _)| known))
            ));
        }
        if column.is_some() && columns.contains(&column) {
            return Err(format!("the column `{name}` is there twice"));
        }
        columns.push(column);
    }
    if columns.contains(&Some(0)) { Ok(columns) } else { Err("its first line has no heading `time_s`".to_owned()) }
}

fn sample(cells: &[String], columns: &[Option<usize>]) -> Result<Sample, String> {
    if cells.len() != columns.len() {
        let hint =
            if cells.len() > columns.len() { "; a decimal comma needs semicolons between the cells" } else { "" };
        return Err(format!("it has {} cells under {} headings{hint}", cells.len(), columns.len()));
    }
    let mut sample = Sample::default();
    for (cell, column) in cells
        .iter()
        .zip(columns)
        .filter_map(|(cell, column)| Some((cell, (*column)?)))
        .filter(|(cell, _)| !cell.is_empty())
    {
        let (name, [least, most]) = COLUMNS[column];
        let value: f64 = cell
            .replace(',', ".")
            .replace('−', "-")
            .parse()
            .map_err(|_| format!("{name}: `{cell}` is not a number"))?;
        if !(least..=most).contains(&value) {
            return Err(format!("{name}: {cell} is outside its range, {least} to {most}"));
        }
        sample[column] = Some(value);
    }
    match [1, 3, 5].into_iter().find(|&first| sample[first].is_some() != sample[first + 1].is_some()) {
        _ if sample[0].is_none() => Err("it has no time_s".to_owned()),
        Some(first) => Err(format!("it has only one of {} and {}", COLUMNS[first].0, COLUMNS[first + 1].0)),
        None => Ok(sample),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spreadsheets_export_reads_as_the_plain_file_does() {
        let plain = Replay::parse("time_s,gaze_x,gaze_y,pupil_mm\n0,0.5,0.25,\n1.5,1,0,4.5\n").unwrap();
        let german = Replay::parse(
            "# Büro\r\n\"Time_s\";gaze_x;gaze_y;pupil_mm;Notiz\r\n0;0,5;0,25;;Tür\r\n;;;;\r\n1,5; 1 ;0;4,5;",
        )
        .unwrap();
        assert_eq!((&plain.samples, &german.ignored[..]), (&german.samples, &["Notiz".to_owned()][..]));
        assert_eq!(plain.frame_at(1.4, Frame::default(), Projection::PANORAMA).gaze, [[0.5, 0.25]; 2]);
        assert_eq!(plain.frame_at(1.5, Frame::default(), Projection::PANORAMA).pupil_mm, Some(4.5));
    }

    #[test]
    fn each_mistake_is_named() {
        for (csv, cause) in [
            ("time_s,pupil_mm\n0,4,5", "decimal comma"),
            ("time_s,pupil\n0,4", "did you mean `pupil_mm`"),
            ("time_s,pupil_mm\n0,45", "line 2: pupil_mm: 45 is outside its range, 0.5 to 10"),
            ("time_s,gaze_x\n0,0.5", "only one of gaze_x and gaze_y"),
            ("time_s\n2\n1", "line 3: its time is earlier"),
            ("time_s,pupil_mm\n#DIV/0!,4\n1,4", "line 2: time_s: `#DIV/0!` is not a number"),
            ("Report\ntime_s\n1", "no heading `time_s`"),
        ] {
            assert!(Replay::parse(csv).err().unwrap().contains(cause), "{csv}");
        }
    }
}
