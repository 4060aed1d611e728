//! A video file: how long it is, and its frames in order.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use entoptic_pictures::video::Codes;
use entoptic_study::paths;
use entoptic_study::pictures::Video;

use super::ffmpeg::{self, Decoder, Halt, PATIENCE};
use super::timing::Timing;

const ENDINGS: [&str; 18] = [
    "mp4", "m4v", "mov", "mkv", "webm", "avi", "mpg", "mpeg", "ts", "mts", "m2ts", "wmv", "ogv", "y4m", "nut", "mxf",
    "flv", "3gp",
];
/// How ffmpeg names what is not coded as for an ordinary display: PQ, HLG, linear light and floats.
const HDR_MARKS: [&str; 5] = ["smpte2084", "arib-std-b67", "/linear", "f32le", "f32be"];
/// How ffmpeg's names of the matrices from YUV to RGB start.
const MATRICES: [&str; 6] = ["bt709", "bt470bg", "bt2020", "smpte", "fcc", "ycgco"];
/// Players take a video that states no matrix as Rec. 709 if it is higher or wider than this, and ffmpeg never does.
const LARGEST_STANDARD_SIZE: [u32; 2] = [1279, 576];

#[derive(Debug)]
pub struct VideoFile {
    path: PathBuf,
    timing: Timing,
    is_taken_as_rec_709: bool,
    damage: Option<String>,
    /// It is never locked. The mutex only lets threads share a video, of which each reads its own copy.
    position: Mutex<Option<Position>>,
}

pub fn is_video(path: &Path) -> bool {
    paths::has_any_ending(path, &ENDINGS)
}

/// With `file:`, no name can be taken for an option or an address.
fn input(path: &Path) -> [OsString; 2] {
    let mut named = OsString::from("file:");
    named.push(path);
    ["-i".into(), named]
}

impl VideoFile {
    /// Lists its packets, which needs no decoding.
    pub fn probe(path: &Path) -> Result<Self, String> {
        std::fs::metadata(path).map_err(|error| error.to_string())?;
        let listing = ["-map", "0:v:0", "-c", "copy", "-f", "framecrc", "-"];
        // AVI and MPEG files leave out some frames' times.
        let with_times = [&["-fflags".into(), "+genpts".into()][..], &input(path)].concat();
        let output = ffmpeg::command(&with_times).args(listing).output().map_err(ffmpeg::unstarted)?;
        let log = String::from_utf8_lossy(&output.stderr);
        let damage = log.lines().find_map(ffmpeg::complaint);
        let coding = log.lines().find_map(|line| Some(line.split_once(": Video: ")?.1)).unwrap_or_default();
        if HDR_MARKS.iter().any(|mark| coding.contains(mark)) {
            return Err("it is an HDR video, which is not read; export its frames as numbered EXR files".to_owned());
        }
        let listing = String::from_utf8_lossy(&output.stdout);
        let Some(timing) = Timing::of(&listing) else {
            return Err(format!("ffmpeg finds no video in it: {}", damage.as_deref().unwrap_or("it has no frames")));
        };
        let is_taken_as_rec_709 = lacks_matrix(coding) && is_high_definition(&listing);
        Ok(Self { path: path.to_owned(), timing, is_taken_as_rec_709, damage, position: Mutex::default() })
    }

    fn filters(&self) -> Vec<String> {
        // The last frame is held, since the decoder does not know for how long it is shown.
        let by_time = format!("setpts=PTS-STARTPTS,fps={},tpad=stop_mode=clone:stop=-1", self.timing.frames_per_s);
        let filters = [
            (!self.timing.is_even).then_some(by_time),
            self.is_taken_as_rec_709.then(|| "setparams=colorspace=bt709".to_owned()),
        ];
        filters.into_iter().flatten().collect()
    }
}

/// ffmpeg describes a coding as in `yuv420p(tv, bt709/unknown/unknown)`, with the matrix first.
fn lacks_matrix(coding: &str) -> bool {
    let Some((_, details)) = coding.split_once(", yuv") else { return false };
    !details.split(['(', ',', ' ']).any(|word| MATRICES.iter().any(|matrix| word.starts_with(matrix)))
}

fn is_high_definition(listing: &str) -> bool {
    let size = listing.lines().find_map(|line| line.strip_prefix("#dimensions 0: ")).unwrap_or_default();
    let sides = size.trim().split('x').filter_map(|side| side.parse::<u32>().ok());
    sides.zip(LARGEST_STANDARD_SIZE).any(|(side, largest)| side > largest)
}

/// Goes forward by decoding, and back by starting again.
#[derive(Debug)]
struct Position {
    decoder: Decoder,
    decoded: u32,
}

impl Video for VideoFile {
    fn frames(&self) -> Option<u32> {
        Some(self.timing.frames)
    }

    fn frames_per_s(&self) -> Option<f64> {
        Some(self.timing.frames_per_s)
    }

    fn damage(&self) -> Option<&str> {
        self.damage.as_deref()
    }

    fn is_taken_as_rec_709(&self) -> bool {
        self.is_taken_as_rec_709
    }

    fn rewound(&self) -> Box<dyn Video> {
        Box::new(Self { path: self.path.clone(), damage: self.damage.clone(), position: Mutex::default(), ..*self })
    }

    fn frame(&mut self, index: u32) -> Result<Arc<Codes>, String> {
        let filters = self.filters();
        let position = self.position.get_mut().unwrap_or_else(PoisonError::into_inner);
        let start = || Decoder::start(&input(&self.path), &filters).map(|decoder| Position { decoder, decoded: 0 });
        let Position { mut decoder, decoded } =
            position.take().filter(|position| position.decoded <= index).map_or_else(start, Ok)?;
        let mut next = |count: u32| {
            decoder.next(PATIENCE).map_err(|halt| match halt {
                Halt::Stalled => format!("it has stalled after {count} frames"),
                Halt::Ended(words) => {
                    format!("it is cut short or damaged after {count} of its {} frames{words}", self.timing.frames)
                }
            })
        };
        (decoded..index).try_for_each(|count| next(count).map(drop))?;
        let frame = next(index)?;
        if self.timing.is_even && index + 1 == self.timing.frames && next(index + 1).is_ok() {
            log::warn!("{}: it has more frames than it lists, and they are left out", self.path.display());
        }
        *position = Some(Position { decoder, decoded: index + 1 });
        Ok(frame.into())
    }
}
