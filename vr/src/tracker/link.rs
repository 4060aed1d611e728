//! The connection to Pupil Capture, over ZeroMQ. Pupil Remote answers requests, and names the port of the feed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, Weak};
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result};
use tokio::time::timeout;
use zeromq::{ReqSocket, Socket as _, SocketRecv as _, SocketSend as _, SubSocket, ZmqMessage};

use super::message::{self, Notification};
use super::{Request, Shared, locked};

/// For a connection or an answer.
const PATIENCE: Duration = Duration::from_secs(2);
/// While the feed is silent, Remote is asked this often whether it is still there.
const QUIET: Duration = Duration::from_millis(250);

/// Connects again and again, until nobody listens.
pub(super) fn keep(host: &str, port: u16, shared: &Weak<Mutex<Shared>>) {
    let mut is_first_try = true;
    loop {
        // The ZeroMQ crate panics on some replies. Then, too, the cure is to connect again.
        let ending = catch_unwind(AssertUnwindSafe(|| {
            tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(listen(host, port, shared))
        }));
        log::debug!("the link to Pupil Capture has ended: {ending:?}");
        let Some(shared) = shared.upgrade() else { return };
        let mut state = locked(&shared);
        if state.is_connected || is_first_try {
            state.notes.push(format!(
                "Pupil Capture does not answer at {host}:{port}; the pupil model and the headset stand in until it does"
            ));
        }
        state.is_connected = false;
        drop(state);
        is_first_try = false;
        std::thread::sleep(QUIET);
    }
}

async fn listen(host: &str, port: u16, shared: &Weak<Mutex<Shared>>) -> Result<()> {
    let (mut remote, mut feed) = timeout(PATIENCE, connect(host, port)).await??;
    loop {
        let shared = shared.upgrade().context("nobody listens")?;
        let request = {
            let mut state = locked(&shared);
            state.is_connected = true;
            state.requests.pop_front()
        };
        if let Some(request) = request {
            remote.carry_out(request).await?;
        }
        let Ok(frames) = timeout(QUIET, feed.recv()).await else {
            remote.clock().await?;
            continue;
        };
        let frames = frames?;
        if let Some(message) = frames.get(0).zip(frames.get(1)).and_then(|(topic, map)| message::parse(topic, map)) {
            locked(&shared).receive(message, Instant::now());
        }
    }
}

async fn connect(host: &str, port: u16) -> Result<(Remote, SubSocket)> {
    let mut remote = Remote(ReqSocket::new());
    remote.0.connect(&format!("tcp://{host}:{port}")).await?;
    let feed_port: u16 = remote.ask("SUB_PORT".into()).await?.parse()?;
    let mut feed = SubSocket::new();
    feed.connect(&format!("tcp://{host}:{feed_port}")).await?;
    for topic in message::TOPICS {
        feed.subscribe(topic).await?;
    }
    Ok((remote, feed))
}

struct Remote(ReqSocket);

impl Remote {
    async fn ask(&mut self, question: ZmqMessage) -> Result<String> {
        timeout(PATIENCE, self.0.send(question)).await??;
        let answer = timeout(PATIENCE, self.0.recv()).await??;
        Ok(String::try_from(answer).map_err(anyhow::Error::msg)?.trim().to_owned())
    }

    /// A moment, and what Capture's clock then showed. That clock is not set, since a recording may be running on it.
    async fn clock(&mut self) -> Result<(Instant, f64)> {
        let asked = Instant::now();
        let time_s = self.ask("t".into()).await?.parse()?;
        Ok((asked + asked.elapsed() / 2, time_s))
    }

    async fn notify(&mut self, notification: Notification) -> Result<()> {
        let mut frames = ZmqMessage::from(notification.topic());
        frames.push_back(notification.payload()?.into());
        self.ask(frames).await.map(drop)
    }

    async fn carry_out(&mut self, request: Request) -> Result<()> {
        let notifications = match request {
            Request::BeginCalibration { eye_distance_mm } => message::begin_calibration(eye_distance_mm),
            Request::EndCalibration(references) => {
                let (now, now_s) = self.clock().await?;
                let time_s = |then: Instant| now_s - now.saturating_duration_since(then).as_secs_f64();
                message::end_calibration(references.iter().map(|seen| (seen.target_mm, time_s(seen.moment))))
            }
        };
        for notification in notifications {
            self.notify(notification).await?;
        }
        Ok(())
    }
}
