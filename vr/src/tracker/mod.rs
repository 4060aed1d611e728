//! Gaze and pupil size from Pupil Capture, over ZeroMQ and MessagePack.
//!
//! Pupil Remote answers `SUB_PORT` with the port of its feed. Each message there is a topic and a
//! map: `pupil.*` has `id`, `confidence`, `diameter` in pixels and perhaps `diameter_3d` in mm;
//! `gaze.*` has `confidence` and `norm_pos`, from 0 to 1 from the bottom left.

mod calibration;
mod steady;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result};
pub use calibration::Calibration;
use rmpv::Value;
pub use steady::{Reading, Sample, Steady};
use tokio::time::timeout;
use zeromq::{ReqSocket, Socket as _, SocketRecv as _, SocketSend as _, SubSocket};

/// A tracker that is silent for this long is asked for its port again, which changes when it restarts.
const PATIENCE: Duration = Duration::from_secs(1);

/// Listens on its own thread until it is dropped.
pub struct Tracker {
    steady: Arc<Mutex<Steady>>,
}

fn locked(steady: &Mutex<Steady>) -> MutexGuard<'_, Steady> {
    steady.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Tracker {
    /// Keeps trying, so the tracker may come and go.
    pub fn connect(host: String, port: u16) -> Self {
        let steady = Arc::new(Mutex::new(Steady::default()));
        let shared = Arc::downgrade(&steady);
        std::thread::spawn(move || {
            let mut has_complained = false;
            while shared.strong_count() > 0 {
                let mut was_heard = false;
                // The ZeroMQ crate panics on some replies. Then, too, the cure is to connect again.
                let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(listen(
                        &host,
                        port,
                        &shared,
                        &mut was_heard,
                    ))
                }));
                if shared.strong_count() > 0 && (was_heard || !std::mem::replace(&mut has_complained, true)) {
                    has_complained = true;
                    log::warn!(
                        "Pupil Capture does not answer at {host}:{port}; the pupil model and the headset stand in until it does"
                    );
                }
                std::thread::sleep(PATIENCE / 4);
            }
        });
        Self { steady }
    }

    pub fn reading(&self, now: Instant) -> Reading {
        locked(&self.steady).reading(now)
    }

    pub fn calibrate(&self, ranges: [Option<[f32; 2]>; 2]) {
        locked(&self.steady).calibrate(ranges);
    }
}

async fn listen(host: &str, port: u16, steady: &Weak<Mutex<Steady>>, was_heard: &mut bool) -> Result<()> {
    let subscribe = async {
        let mut remote = ReqSocket::new();
        remote.connect(&format!("tcp://{host}:{port}")).await?;
        remote.send("SUB_PORT".into()).await?;
        let feed_port: u16 = String::try_from(remote.recv().await?).map_err(anyhow::Error::msg)?.trim().parse()?;
        let mut feed = SubSocket::new();
        feed.connect(&format!("tcp://{host}:{feed_port}")).await?;
        feed.subscribe("pupil.").await?;
        feed.subscribe("gaze.").await?;
        anyhow::Ok(feed)
    };
    let mut feed = timeout(PATIENCE, subscribe).await??;
    loop {
        let message = timeout(PATIENCE, feed.recv()).await??;
        let steady = steady.upgrade().context("nobody listens")?;
        *was_heard = true;
        if let Some((confidence, sample)) =
            message.get(0).zip(message.get(1)).and_then(|(topic, payload)| parse(topic, payload))
        {
            locked(&steady).add(sample, confidence, Instant::now());
        }
    }
}

/// A message's confidence and content. `None` for one that is not understood.
fn parse(topic: &[u8], mut payload: &[u8]) -> Option<(f32, Sample)> {
    let datum = rmpv::decode::read_value_with_max_depth(&mut payload, 32).ok()?;
    let number = |value: &Value| value.as_f64().map(|number| number as f32).filter(|number| number.is_finite());
    let sample = match topic.starts_with(b"gaze") {
        true => Sample::Gaze(glam::vec2(number(&datum["norm_pos"][0])?, 1.0 - number(&datum["norm_pos"][1])?)),
        false => Sample::Pupil {
            eye: datum["id"].as_u64().filter(|&id| id < 2)? as usize,
            pixels: number(&datum["diameter"])?,
            mm: number(&datum["diameter_3d"]),
        },
    };
    Some((number(&datum["confidence"])?, sample))
}
