//! A whole merge as the command line and the editor ask for it, from the frames to the files.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use entoptic_pictures::merge::{self, MergeDiagnostic, Options};
use entoptic_pictures::write::Format;
use entoptic_pictures::{FileError, atomic};
use entoptic_study::paths;

use crate::cameras::Cameras;

#[derive(Clone)]
pub struct MergeRequest {
    pub frames: Vec<PathBuf>,
    pub options: Options,
    pub is_for_evalglare: bool,
    /// Where the camera is saved, and under what name.
    pub saves_camera: Option<(Cameras, String)>,
}

pub struct MergeOutcome {
    pub diagnostics: Vec<MergeDiagnostic>,
    /// The camera's file, if it was to be saved. The picture is written even where that fails.
    pub camera: Option<Result<PathBuf>>,
}

impl MergeRequest {
    /// Refuses what would fail only after the merge.
    pub fn check(&self, output: &Path) -> Result<()> {
        let name = output.display();
        let format = Format::of(output).ok().filter(|format| !format.is_for_display());
        ensure!(format.is_some(), "{name}: a merged picture is written as .hdr or .exr");
        ensure!(!self.is_for_evalglare || format == Some(Format::Radiance), "{name}: evalglare reads only .hdr");
        ensure!(paths::folder_of(output).is_dir(), "{name}: there is no such folder");
        let is_read = self.frames.iter().any(|frame| paths::is_same_file(frame, output));
        ensure!(!is_read, "{name}: this command reads that file; write to another");
        self.saves_camera.as_ref().map_or(Ok(()), |(cameras, name)| cameras.path_of(name).map(drop))
    }

    /// `progress` hears how many frames have been read.
    pub fn run(&self, output: &Path, progress: impl Fn(usize)) -> Result<MergeOutcome> {
        self.check(output)?;
        let mut merged = merge::merge(&self.frames, &self.options, progress)?;
        if self.is_for_evalglare {
            merged.fit_for_evalglare().map_err(|cause| FileError::new(&self.frames[0], cause))?;
        }
        atomic::write(output, &merged.encode(output)?)?;
        let camera = self.saves_camera.as_ref().map(|(cameras, name)| cameras.save(name, &self.options, &merged));
        Ok(MergeOutcome { diagnostics: merged.diagnostics, camera })
    }
}
