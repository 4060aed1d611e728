//! Writes an MP4 through ffmpeg.

use std::ffi::OsString;
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::thread::JoinHandle;

use entoptic_pictures::FileError;
use entoptic_pictures::atomic::Staged;

use super::ffmpeg;

pub const ENDING: &str = "mp4";
/// What every player shows: colour at half the resolution, and so even sides, in Rec. 709's matrix.
const FOR_PLAYERS: &str = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd,format=yuv420p \
    -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -crf 16 -movflags +faststart -f mp4 -y";

/// Takes frames of one size. If it is dropped unfinished, ffmpeg ends and no file is left.
pub struct Encoder {
    path: PathBuf,
    size: [u32; 2],
    process: Process,
    first_complaint: Option<JoinHandle<Option<String>>>,
    file: Staged,
}

/// It ends before its file is removed, which Windows needs.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Encoder {
    pub fn start(path: &Path, [width, height]: [u32; 2], frames_per_s: f64) -> Result<Self, FileError> {
        let file = Staged::new(path, &[])?;
        let temporary = file.temporary_path().ok_or_else(|| FileError::new(path, "a video needs an ordinary file"))?;
        let input =
            format!("-f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {frames_per_s} -i -");
        let mut command = ffmpeg::command(&input.split(' ').map(OsString::from).collect::<Vec<_>>());
        // Without its protocol, a name with a colon would be taken for an address.
        let mut output = OsString::from("file:");
        output.push(temporary);
        command.args(FOR_PLAYERS.split(' ')).arg(output).stdin(Stdio::piped()).stdout(Stdio::null());
        let mut process = command.spawn().map_err(|error| FileError::new(path, ffmpeg::unstarted(error)))?;
        let first_complaint = process.stderr.take().map(ffmpeg::first_complaint);
        Ok(Self { path: path.to_owned(), size: [width, height], process: Process(process), first_complaint, file })
    }

    pub fn add(&mut self, size: [u32; 2], srgb: &[u8]) -> Result<(), FileError> {
        if size != self.size {
            return Err(FileError::new(&self.path, "its frames differ in size; write numbered pictures instead"));
        }
        match self.process.0.stdin.as_mut().map(|pipe| pipe.write_all(srgb)) {
            Some(Ok(())) => Ok(()),
            _ => Err(self.failure()),
        }
    }

    pub fn finish(mut self) -> Result<Staged, FileError> {
        // Waiting closes its input, which tells it that the last frame has come.
        match self.process.0.wait() {
            Ok(status) if status.success() => Ok(self.file),
            _ => Err(self.failure()),
        }
    }

    fn failure(&mut self) -> FileError {
        let words = self.first_complaint.take().and_then(|reader| reader.join().ok()?);
        let detail = words.map(|words| format!(" ({words})")).unwrap_or_default();
        FileError::new(&self.path, format!("ffmpeg could not write it{detail}"))
    }
}
