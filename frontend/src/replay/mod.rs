//! Reads a recording of the gaze, the pupil and the head. `docs/vr.md` gives its columns.

mod table;

use std::path::Path;

use anyhow::Result;
use entoptic_nodes::Projection;
use entoptic_pictures::FileError;
use entoptic_runtime::Frame;
use entoptic_science::text;
use entoptic_study::View;
use glam::{Quat, Vec3};
use table::{Column, Table};

/// A frame at a sample's own time takes that sample, however its time was rounded.
const ROUNDING_S: f64 = 1e-6;

/// A value for each of [`Column::ALL`]; `None` for an empty cell.
#[derive(Debug, Default, PartialEq)]
struct Sample([Option<f64>; Column::ALL.len()]);

impl Sample {
    fn parse(cells: &[String], columns: &[Option<Column>]) -> Result<Self, String> {
        if cells.len() != columns.len() {
            let hint =
                if cells.len() > columns.len() { "; a decimal comma needs semicolons between the cells" } else { "" };
            return Err(format!("it has {} cells under {} headings{hint}", cells.len(), columns.len()));
        }
        let mut sample = Self::default();
        for (cell, column) in cells.iter().zip(columns).filter(|(cell, _)| !cell.is_empty()) {
            let Some(column) = *column else { continue };
            let name = column.heading();
            let [least, most] = column.range();
            let value = table::number(cell).ok_or_else(|| format!("{name}: `{cell}` is not a number"))?;
            // It is how an eye tracker writes a blink.
            if value.is_nan() && column != Column::Time {
                continue;
            }
            if !(least..=most).contains(&value) {
                return Err(format!("{name}: {cell} is outside its range, {least} to {most}"));
            }
            sample.0[column as usize] = Some(value);
        }
        sample.check().map(|()| sample)
    }

    fn check(&self) -> Result<(), String> {
        self.get(Column::Time).ok_or("it has no time_s")?;
        if self.get(Column::GazeX).is_some() != self.get(Column::GazeY).is_some() {
            return Err("it has only one of gaze_x and gaze_y".to_owned());
        }
        Ok(())
    }

    /// A part that is not given is zero, if any is.
    fn parts<const N: usize>(&self, columns: [Column; N]) -> Option<[f32; N]> {
        let parts = columns.map(|column| self.get(column));
        parts.iter().any(Option::is_some).then(|| parts.map(Option::unwrap_or_default))
    }

    fn get(&self, column: Column) -> Option<f32> {
        self.0[column as usize].map(|value| value as f32)
    }

    fn time_s(&self) -> f64 {
        self.0[Column::Time as usize].unwrap_or_default()
    }

    fn gaze(&self, view: Projection) -> Option<[f32; 2]> {
        let point = self.get(Column::GazeX).zip(self.get(Column::GazeY)).map(Into::into);
        let angles = self.parts([Column::GazeRight, Column::GazeUp]);
        point.or(angles.map(|[right_deg, up_deg]| view.locate(turn(right_deg, up_deg) * Vec3::Z).into()))
    }

    fn position_m(&self) -> Option<[f32; 3]> {
        self.parts([Column::Right, Column::Up, Column::Forward])
    }

    fn head(&self) -> Option<Quat> {
        let [yaw_deg, pitch_deg, roll_deg] = self.parts([Column::Yaw, Column::Pitch, Column::Roll])?;
        Some(turn(yaw_deg, pitch_deg) * Quat::from_rotation_z(roll_deg.to_radians()))
    }
}

fn turn(yaw_deg: f32, pitch_deg: f32) -> Quat {
    View { yaw_deg, pitch_deg, ..View::default() }.turn()
}

pub struct Replay {
    samples: Vec<Sample>,
    /// The headings that are none of ours.
    ignored: Vec<String>,
}

impl Replay {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).map_err(|error| FileError::new(path, error))?;
        let replay = Self::from_bytes(&bytes).map_err(|cause| FileError::new(path, cause))?;
        replay.ignored.iter().for_each(|name| log::warn!("{}: the column `{name}` is ignored", path.display()));
        Ok(replay)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        // Excel's plain CSV is in the system's code page. All that counts in it is ASCII, but for the degree sign.
        let is_narrow = !bytes.contains(&0) && str::from_utf8(bytes).is_err();
        let as_latin_1 = || bytes.iter().copied().map(char::from).collect();
        Self::parse(&if is_narrow { as_latin_1() } else { text::decode(bytes)? })
    }

    pub fn turns_head(&self) -> bool {
        self.samples.iter().filter_map(Sample::head).any(|head| head != Quat::IDENTITY)
    }

    /// The furthest that the head goes from where the picture was taken.
    pub fn furthest_m(&self) -> f32 {
        self.samples
            .iter()
            .filter_map(Sample::position_m)
            .map(|position| Vec3::from(position).length())
            .fold(0.0, f32::max)
    }

    fn parse(csv: &str) -> Result<Self, String> {
        let Table { columns, ignored, delimiter, rows } = Table::find(csv)?;
        let mut samples: Vec<Sample> = Vec::new();
        for (number, line) in rows {
            let sample =
                Sample::parse(&table::cells(line, delimiter), &columns).and_then(|sample| match samples.last() {
                    Some(last) if last.time_s() > sample.time_s() => {
                        Err("its time is earlier than the line before".to_owned())
                    }
                    _ => Ok(sample),
                });
            samples.push(sample.map_err(|cause| format!("line {number}: {cause}"))?);
        }
        if samples.is_empty() { Err("it has no rows".to_owned()) } else { Ok(Self { samples, ignored }) }
    }

    pub fn duration_s(&self) -> f64 {
        self.samples.last().map_or(0.0, Sample::time_s)
    }

    /// `frame` with the latest sample at that time. A gaze jumps, so nothing is interpolated.
    pub fn frame_at(&self, time_s: f64, mut frame: Frame, view: Projection) -> Frame {
        let later = self.samples.partition_point(|sample| sample.time_s() <= time_s + ROUNDING_S);
        let sample = &self.samples[later.saturating_sub(1)];
        frame.gaze = sample.gaze(view).map_or(frame.gaze, |gaze| [gaze; 2]);
        frame.orientation = sample.head().map_or(frame.orientation, |head| [head.into(); 2]);
        frame.position = sample.position_m().map_or(frame.position, |position| [position; 2]);
        frame.pupil_mm = sample.get(Column::Pupil);
        frame
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_start(csv: &str) -> Frame {
        Replay::parse(csv).unwrap().frame_at(0.0, Frame::default(), Projection::PANORAMA)
    }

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
    fn titles_units_and_any_spelling_of_the_headings_change_nothing() {
        let plain = Replay::parse("time_s,gaze_x,gaze_y,yaw_deg,pupil_mm\n0,0.5,0.25,30,4").unwrap();
        for head in [
            "Walk down the hall\nObserver 3; time of day,12:00\n\ntime_s,gaze_x,gaze_y,yaw_deg,pupil_mm",
            "TIME_S,Gaze X,gaze-y,YawDeg, Pupil  mm ",
            "Time (s),Gaze x,Gaze y,Yaw [°],Pupil (mm)",
            "time_s,gaze_x,gaze_y,yaw_deg,pupil_mm\ns,0..1,-,degrees,[mm]",
            "Report,,,,\nTime,Gaze x,Gaze y,Yaw,Pupil\n(s),,,°,mm",
        ] {
            assert_eq!(Replay::parse(&format!("{head}\n0,0.5,0.25,30,4")).unwrap().samples, plain.samples, "{head}");
        }
    }

    #[test]
    fn a_yaw_without_a_pitch_turns_the_head_level() {
        let ahead = Quat::from_array(at_start("time_s,yaw_deg\n0,90").orientation[0]) * Vec3::Z;
        assert!(ahead.abs_diff_eq(Vec3::X, 1e-6));
        let ahead = Quat::from_array(at_start("time_s,pitch_deg\n0,90").orientation[0]) * Vec3::Z;
        assert!(ahead.abs_diff_eq(Vec3::Y, 1e-6));
    }

    #[test]
    fn a_blink_a_lone_angle_of_gaze_and_excels_code_page_are_read() {
        let plain = Replay::parse("time_s,gaze_right_deg,pupil_mm\n0,90,4\n1,,").unwrap();
        let excel = Replay::from_bytes(b"Time (s);Gaze right (\xb0);Pupil (mm)\n0;90;4\n1;NaN;nan").unwrap();
        assert_eq!(excel.samples, plain.samples);
        let [x, y] = at_start("time_s,gaze_right_deg\n0,90").gaze[0];
        assert!((x - 0.75).abs() < 1e-6 && (y - 0.5).abs() < 1e-6);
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
            ("time_s,yaw_deg\ns,rad\n0,1", "`yaw_deg` is in `rad`"),
            ("time_s,gaze_x,gaze_y\ns,%,%\n0,1,1", "`gaze_x` is in `%`"),
            ("Time (ms),yaw_deg\n0,1", "no column `Time (ms)` (a column's numbers have to be in the unit"),
            ("Report\nyaw_deg\n1", "no line has the heading `time_s`"),
        ] {
            assert!(Replay::parse(csv).err().unwrap().contains(cause), "{csv}");
        }
    }
}
