//! A video file: how long it is, and its frames in order.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use entoptic_pictures::video::Codes;
use entoptic_study::paths;
use entoptic_study::pictures::Video;

use super::ffmpeg::{self, Decoder, Halt, PATIENCE};

const ENDINGS: [&str; 18] = [
    "mp4", "m4v", "mov", "mkv", "webm", "avi", "mpg", "mpeg", "ts", "mts", "m2ts", "wmv", "ogv", "y4m", "nut", "mxf",
    "flv", "3gp",
];
/// How ffmpeg names what is not coded as for an ordinary display: PQ, HLG, linear light and floats.
const HDR_MARKS: [&str; 5] = ["smpte2084", "arib-std-b67", "/linear", "f32le", "f32be"];
/// Matroska counts time in these, so its rate is only about right.
const COARSE_TICK_S: f64 = 1e-3;
/// How ffmpeg lists a time that it does not know.
const NO_TIME: i64 = i64::MIN;

#[derive(Debug)]
pub struct VideoFile {
    path: PathBuf,
    frames: u32,
    frames_per_s: f64,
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
        let Some((frames, frames_per_s)) = count_and_rate(&String::from_utf8_lossy(&output.stdout)) else {
            return Err(format!("ffmpeg finds no video in it: {}", damage.as_deref().unwrap_or("it has no frames")));
        };
        Ok(Self { path: path.to_owned(), frames, frames_per_s, damage, position: Mutex::default() })
    }
}

/// The number of frames and how many come in a second, from ffmpeg's list of packets.
fn count_and_rate(listing: &str) -> Option<(u32, f64)> {
    let (ticks, per_s) = listing.lines().find_map(|line| line.strip_prefix("#tb 0: "))?.trim().split_once('/')?;
    let tick_s = ticks.parse::<f64>().ok()? / per_s.parse::<f64>().ok()?;
    // The stream, the time of decoding, the time of showing, and the duration.
    let span_of = |line: &str| {
        let mut numbers = line.split(',').skip(1).map(|field| field.trim().parse::<i64>().ok());
        let decoded = numbers.next()??;
        let start = numbers.next()?.filter(|&shown| shown != NO_TIME).unwrap_or(decoded.max(0)) as f64;
        Some([start, start + numbers.next()?? as f64])
    };
    // What lies before zero has been trimmed away, and is only there to decode the rest by.
    let spans: Vec<[f64; 2]> = listing.lines().filter_map(span_of).filter(|[start, _]| *start >= 0.0).collect();
    let start = spans.iter().map(|[start, _]| *start).reduce(f64::min)?;
    let end = spans.iter().map(|[_, end]| *end).reduce(f64::max)?;
    let frames = spans.len() as f64;
    let duration_s = (end - start) * tick_s;
    let rate = frames / duration_s;
    let may_be_whole = tick_s == COARSE_TICK_S && (frames / rate.round() - duration_s).abs() < 2.0 * tick_s;
    (end > start).then_some((frames as u32, if may_be_whole { rate.round() } else { rate }))
}

/// Goes forward by decoding, and back by starting again.
#[derive(Debug)]
struct Position {
    decoder: Decoder,
    decoded: u32,
}

impl Video for VideoFile {
    fn frames(&self) -> Option<u32> {
        Some(self.frames)
    }

    fn frames_per_s(&self) -> Option<f64> {
        Some(self.frames_per_s)
    }

    fn damage(&self) -> Option<&str> {
        self.damage.as_deref()
    }

    fn rewound(&self) -> Box<dyn Video> {
        Box::new(Self { path: self.path.clone(), damage: self.damage.clone(), position: Mutex::default(), ..*self })
    }

    fn frame(&mut self, index: u32) -> Result<Arc<Codes>, String> {
        let position = self.position.get_mut().unwrap_or_else(PoisonError::into_inner);
        let start = || Decoder::start(&input(&self.path)).map(|decoder| Position { decoder, decoded: 0 });
        let Position { mut decoder, decoded } =
            position.take().filter(|position| position.decoded <= index).map_or_else(start, Ok)?;
        let mut next = |count: u32| {
            decoder.next(PATIENCE).map_err(|halt| match halt {
                Halt::Stalled => format!("it has stalled after {count} frames"),
                Halt::Ended(words) => {
                    format!("it is cut short or damaged after {count} of its {} frames{words}", self.frames)
                }
            })
        };
        (decoded..index).try_for_each(|count| next(count).map(drop))?;
        let frame = next(index)?;
        if index + 1 == self.frames && next(index + 1).is_ok() {
            log::warn!("{}: it has more frames than it lists, and they are left out", self.path.display());
        }
        *position = Some(Position { decoder, decoded: index + 1 });
        Ok(frame.into())
    }
}
