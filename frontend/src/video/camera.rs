//! A live camera. Only its latest frame is kept, so that what is shown never falls behind.

use std::ffi::OsString;
use std::sync::{Arc, Condvar, Mutex, PoisonError, Weak};
use std::time::Duration;

use entoptic_pictures::video::Codes;
use entoptic_study::pictures::Video;

use super::ffmpeg::{Decoder, Halt, PATIENCE};

/// The device that stands for ffmpeg's own test pattern.
const TEST: &str = "test";
/// Once a camera runs, a gap this long is a stall.
const LONGEST_GAP: Duration = Duration::from_secs(2);
/// How soon the thread notices that the camera is no longer wanted.
const POLL: Duration = Duration::from_millis(100);

/// A Mac opens a camera only at a rate that it has, and ffmpeg has no way to ask for any.
const MAC_RATES: [&str; 8] = ["30", "30000/1001", "25", "24", "60", "60000/1001", "50", "15"];

type Input = Vec<OsString>;

/// The ways to open a device, in the order in which they are tried.
fn inputs(device: &str) -> Vec<Input> {
    let input = |options: &[&str], name: &str| options.iter().chain(&["-i", name]).map(OsString::from).collect();
    let on_mac = |rate| input(&["-f", "avfoundation", "-framerate", rate], &format!("{device}:none"));
    match device {
        TEST => vec![input(&["-re", "-f", "lavfi"], "testsrc2=size=640x480:rate=30")],
        _ if cfg!(windows) => vec![input(&["-f", "dshow"], &format!("video={device}"))],
        _ if cfg!(target_os = "macos") => MAC_RATES.map(on_mac).into(),
        _ => vec![input(&["-f", "v4l2"], device)],
    }
}

#[derive(Debug, Default)]
struct Latest {
    count: u64,
    frame: Option<Arc<Codes>>,
    ending: Option<String>,
}

#[derive(Debug, Default)]
struct Camera {
    latest: Mutex<Latest>,
    frame_arrived: Condvar,
}

impl Camera {
    fn open(inputs: Vec<Input>) -> Result<Arc<Self>, String> {
        let mut decoders = inputs.into_iter().map(|input| Decoder::start(&input, &[]));
        let decoder = decoders.next().ok_or("there is no way to open it")??;
        let camera = Arc::new(Self::default());
        let weak = Arc::downgrade(&camera);
        std::thread::spawn(move || Self::follow(decoder, decoders.flatten(), &weak));
        Ok(camera)
    }

    /// `others` are started one by one, for as long as no frame has come.
    fn follow(mut decoder: Decoder, mut others: impl Iterator<Item = Decoder>, camera: &Weak<Self>) {
        loop {
            let next = decoder.next(POLL);
            let Some(camera) = camera.upgrade() else { return };
            let mut latest = camera.latest.lock().unwrap_or_else(PoisonError::into_inner);
            match next {
                Ok(frame) => *latest = Latest { count: latest.count + 1, frame: Some(frame.into()), ending: None },
                Err(Halt::Stalled) => continue,
                Err(Halt::Ended(words)) if latest.count == 0 => match others.next() {
                    Some(other) => decoder = other,
                    None => latest.ending = Some(format!("it cannot be opened{words}")),
                },
                Err(Halt::Ended(words)) => latest.ending = Some(format!("it has stopped{words}")),
            }
            camera.frame_arrived.notify_all();
            if latest.ending.is_some() {
                return;
            }
        }
    }

    /// Waits for a frame after the `seen` first ones, and counts it.
    fn frame(&self, seen: &mut u64) -> Result<Arc<Codes>, String> {
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        let patience = if latest.count == 0 { PATIENCE } else { LONGEST_GAP };
        let is_waiting = |latest: &mut Latest| latest.count == *seen && latest.ending.is_none();
        let (latest, _) =
            self.frame_arrived.wait_timeout_while(latest, patience, is_waiting).unwrap_or_else(PoisonError::into_inner);
        let stalled = || format!("it has stalled: no frame has come for {} seconds", patience.as_secs());
        let frame = latest.frame.clone().filter(|_| latest.count > *seen);
        *seen = latest.count;
        frame.ok_or_else(|| latest.ending.clone().unwrap_or_else(stalled))
    }
}

/// One of the readers that share a camera.
#[derive(Debug)]
pub struct CameraReader {
    camera: Arc<Camera>,
    frames_seen: u64,
}

impl CameraReader {
    pub fn open(device: &str) -> Result<Self, String> {
        Ok(Self { camera: Camera::open(inputs(device))?, frames_seen: 0 })
    }
}

impl Video for CameraReader {
    fn frames(&self) -> Option<u32> {
        None
    }

    fn frames_per_s(&self) -> Option<f64> {
        None
    }

    fn damage(&self) -> Option<&str> {
        None
    }

    fn rewound(&self) -> Box<dyn Video> {
        Box::new(Self { camera: self.camera.clone(), frames_seen: 0 })
    }

    fn frame(&mut self, _index: u32) -> Result<Arc<Codes>, String> {
        self.camera.frame(&mut self.frames_seen)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_camera_that_refuses_one_way_is_opened_in_the_next() {
        let refused: Input = ["-f", "lavfi", "-i", "testsrc2=rate=none"].map(OsString::from).into();
        let camera = Camera::open([vec![refused.clone()], inputs(TEST)].concat()).unwrap();
        assert_eq!(camera.frame(&mut 0).unwrap().bytes.len(), 3 * 640 * 480);
        assert!(Camera::open(vec![refused; 2]).unwrap().frame(&mut 0).unwrap_err().contains("cannot be opened"));
    }
}
