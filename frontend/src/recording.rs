//! Records where the observer looked, in the columns that `entoptic render --replay` reads.

use std::fs::File;
use std::io::{LineWriter, Write as _};
use std::path::{Path, PathBuf};

use entoptic_pictures::FileError;
use glam::{EulerRot, Quat, Vec3};

/// Each row is written as it comes, so a run that is cut short keeps what it had.
pub struct Recording {
    path: PathBuf,
    file: LineWriter<File>,
}

impl Recording {
    /// An earlier recording cannot be made again, so it is never written over.
    pub fn new(path: &Path) -> Result<Self, FileError> {
        let file =
            File::create_new(path).map_err(|error| FileError::new(path, format!("cannot be written: {error}")))?;
        let mut recording = Self { path: path.to_owned(), file: LineWriter::new(file) };
        recording
            .line("time_s,gaze_right_deg,gaze_up_deg,pupil_mm,yaw_deg,pitch_deg,roll_deg,right_m,up_m,forward_m")
            .map(|()| recording)
    }

    fn line(&mut self, text: &str) -> Result<(), FileError> {
        writeln!(self.file, "{text}").map_err(|error| FileError::new(&self.path, format!("cannot be written: {error}")))
    }

    /// `gaze` is a direction in the view, which `head` turns into the panorama's.
    pub fn add(
        &mut self,
        time_s: f64,
        gaze: Vec3,
        pupil_mm: Option<f32>,
        head: Quat,
        position_m: Vec3,
    ) -> Result<(), FileError> {
        let right = gaze.x.atan2(gaze.z).to_degrees();
        let up = gaze.y.clamp(-1.0, 1.0).asin().to_degrees();
        let [yaw, down, roll] = <[f32; 3]>::from(head.to_euler(EulerRot::YXZ)).map(f32::to_degrees);
        let pupil = pupil_mm.map(|mm| format!("{mm:.3}")).unwrap_or_default();
        let Vec3 { x, y, z } = position_m;
        self.line(&format!(
            "{time_s:.5},{right:.3},{up:.3},{pupil},{yaw:.4},{:.4},{roll:.4},{x:.5},{y:.5},{z:.5}",
            -down
        ))
    }
}
