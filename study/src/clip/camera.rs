//! A live camera. Only its latest frame is kept, so that what is shown never falls behind.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError, Weak};
use std::time::Duration;

use entoptic_pictures::video::Codes;

use super::ffmpeg::{Decoder, Halt, PATIENCE};

const PREFIX: &str = "camera:";
/// The device that stands for ffmpeg's own test pattern.
const TEST: &str = "test";
/// Once a camera runs, a gap this long is a stall.
const LONGEST_GAP: Duration = Duration::from_secs(2);
/// How soon the thread notices that the camera is no longer wanted.
const POLL: Duration = Duration::from_millis(100);

/// The path that stands for a camera wherever a picture is named.
pub fn path(device: &str) -> PathBuf {
    format!("{PREFIX}{device}").into()
}

pub fn device(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(PREFIX)
}

fn input(device: &str) -> Vec<OsString> {
    let (options, name): (&[&str], String) = match device {
        TEST => (&["-re", "-f", "lavfi"], "testsrc2=size=640x480:rate=30".to_owned()),
        _ if cfg!(windows) => (&["-f", "dshow"], format!("video={device}")),
        _ if cfg!(target_os = "macos") => (&["-f", "avfoundation", "-framerate", "30"], format!("{device}:none")),
        _ => (&["-f", "v4l2"], device.to_owned()),
    };
    options.iter().copied().chain(["-i", &name]).map(OsString::from).collect()
}

#[derive(Debug, Default)]
struct Latest {
    count: u64,
    frame: Option<Arc<Codes>>,
    ending: Option<String>,
}

#[derive(Debug, Default)]
pub struct Camera {
    latest: Mutex<Latest>,
    news: Condvar,
}

impl Camera {
    pub fn open(device: &str) -> Result<Arc<Self>, String> {
        let decoder = Decoder::start(&input(device))?;
        let camera = Arc::new(Self::default());
        let weak = Arc::downgrade(&camera);
        std::thread::spawn(move || Self::follow(decoder, &weak));
        Ok(camera)
    }

    fn follow(mut decoder: Decoder, camera: &Weak<Self>) {
        loop {
            let next = decoder.next(POLL);
            let Some(camera) = camera.upgrade() else { return };
            let mut latest = camera.latest.lock().unwrap_or_else(PoisonError::into_inner);
            match next {
                Ok(frame) => *latest = Latest { count: latest.count + 1, frame: Some(frame.into()), ending: None },
                Err(Halt::Stalled) => continue,
                Err(Halt::Ended(words)) if latest.count == 0 => {
                    latest.ending = Some(format!("it cannot be opened{words}"))
                }
                Err(Halt::Ended(words)) => latest.ending = Some(format!("it has stopped{words}")),
            }
            camera.news.notify_all();
            if latest.ending.is_some() {
                return;
            }
        }
    }

    /// Waits for a frame after the `seen` first ones, and counts it.
    pub fn frame(&self, seen: &mut u64) -> Result<Arc<Codes>, String> {
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        let patience = if latest.count == 0 { PATIENCE } else { LONGEST_GAP };
        let is_waiting = |latest: &mut Latest| latest.count == *seen && latest.ending.is_none();
        let (latest, _) =
            self.news.wait_timeout_while(latest, patience, is_waiting).unwrap_or_else(PoisonError::into_inner);
        let stalled = || format!("it has stalled: no frame has come for {} seconds", patience.as_secs());
        let frame = latest.frame.clone().filter(|_| latest.count > *seen);
        *seen = latest.count;
        frame.ok_or_else(|| latest.ending.clone().unwrap_or_else(stalled))
    }
}
