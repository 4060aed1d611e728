//! How much light each frame let in.

use std::path::PathBuf;

use super::MergeDiagnostic;
use super::metadata::Stated;
use super::stack::MOST_FRAMES;
use crate::FileError;

pub const USUAL_ISO: f32 = 100.0;

pub struct Exposure {
    pub path: PathBuf,
    pub time_s: f32,
    /// t/N², which the light on the sensor is in proportion to.
    pub opening_s: f32,
    pub iso: f32,
    pub stated: Stated,
}

impl Exposure {
    /// What a frame's linear values are in proportion to.
    pub fn gain(&self) -> f32 {
        self.opening_s * self.iso / USUAL_ISO
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

pub fn longest_first(
    paths: &[PathBuf],
    times_s: Option<&[f32]>,
    diagnostics: &mut Vec<MergeDiagnostic>,
) -> Result<Vec<Exposure>, FileError> {
    let of_bracket =
        |cause: String| FileError::new(paths.first().map_or("the bracket".as_ref(), PathBuf::as_path), cause);
    if !(2..=MOST_FRAMES).contains(&paths.len()) {
        return Err(of_bracket(format!("a bracket has 2 to {MOST_FRAMES} frames, not {}", paths.len())));
    }
    if let Some(times_s) = times_s.filter(|times_s| times_s.len() != paths.len()) {
        return Err(of_bracket(format!("there are {} frames, but {} times", paths.len(), times_s.len())));
    }
    let stated = paths.iter().map(|path| Stated::read(path)).collect::<Result<Vec<_>, _>>()?;
    let has_apertures = stated.iter().any(|frame| frame.f_number.is_some());
    let has_isos = stated.iter().any(|frame| frame.iso.is_some());
    diagnostics.extend((!has_apertures).then_some(MergeDiagnostic::NoAperture));

    let mut exposures = Vec::new();
    for (index, (path, stated)) in paths.iter().zip(stated).enumerate() {
        let lacks = |what: &str| FileError::new(path, format!("it does not state its {what}"));
        let time_s = times_s.map(|times_s| times_s[index]).or(stated.time_s);
        let time_s = time_s.ok_or_else(|| lacks("exposure time; give each frame's with `entoptic merge --times`"))?;
        let f_number = stated.f_number.or((!has_apertures).then_some(1.0));
        let f_number = f_number.ok_or_else(|| lacks("aperture, as the other frames do"))?;
        let iso =
            stated.iso.or((!has_isos).then_some(USUAL_ISO)).ok_or_else(|| lacks("ISO, as the other frames do"))?;
        let opening_s = time_s / (f_number * f_number);
        exposures.push(Exposure { path: path.clone(), time_s, opening_s, iso, stated });
    }
    // The path settles a tie, so that the order in which they are given never matters.
    exposures.sort_by(|a, b| b.gain().total_cmp(&a.gain()).then_with(|| a.path.cmp(&b.path)));
    if exposures[0].gain() == exposures[exposures.len() - 1].gain() {
        return Err(of_bracket("all the frames have the same exposure, so they are no bracket".to_owned()));
    }
    Ok(exposures)
}
