//! The tracker's client against a stand-in for Pupil Capture on loopback.
#![allow(clippy::unwrap_used)]

use std::time::{Duration, Instant};

use entoptic_vr::tracker::{Reading, Tracker};
use rmpv::Value;
use zeromq::{Endpoint, PubSocket, RepSocket, Socket as _, SocketRecv as _, SocketSend as _, ZmqMessage};

struct Capture {
    feed: PubSocket,
    remote: tokio::task::JoinHandle<()>,
    port: u16,
}

fn port_of(endpoint: Endpoint) -> u16 {
    if let Endpoint::Tcp(_, port) = endpoint { port } else { unreachable!() }
}

impl Capture {
    async fn start(port: u16) -> Self {
        let mut feed = PubSocket::new();
        let mut remote = RepSocket::new();
        let feed_port = port_of(feed.bind("tcp://127.0.0.1:0").await.unwrap());
        let port = port_of(remote.bind(&format!("tcp://127.0.0.1:{port}")).await.unwrap());
        let remote = tokio::spawn(async move {
            loop {
                if remote.recv().await.is_ok_and(|request| request.get(0).unwrap() == "SUB_PORT") {
                    let _ = remote.send(feed_port.to_string().into()).await;
                }
            }
        });
        Self { feed, remote, port }
    }

    async fn publish(&mut self, topic: &str, payload: Vec<u8>) {
        let mut message = ZmqMessage::from(topic);
        message.push_back(payload.into());
        self.feed.send(message).await.unwrap();
    }

    async fn see(&mut self, confidence: f32, pupil_mm: f32, [x, y]: [f32; 2]) {
        let pupil = [("id", 0.into()), ("diameter", (12.0 * pupil_mm).into()), ("diameter_3d", pupil_mm.into())];
        for (topic, fields) in
            [("pupil.0.3d", &pupil[..]), ("gaze.3d.01.", &[("norm_pos", Value::Array(vec![x.into(), y.into()]))])]
        {
            let datum = fields
                .iter()
                .cloned()
                .chain([("confidence", confidence.into())])
                .map(|(key, value)| (key.into(), value));
            let mut payload = Vec::new();
            rmpv::encode::write_value(&mut payload, &Value::Map(datum.collect())).unwrap();
            self.publish(topic, payload).await;
        }
        tokio::time::sleep(Duration::from_millis(5)).await;
    }

    async fn see_until(&mut self, tracker: &Tracker, pupil_mm: f32, is_so: impl Fn(Reading) -> bool) {
        let start = Instant::now();
        while !is_so(tracker.reading(Instant::now())) {
            assert!(start.elapsed() < Duration::from_secs(120));
            self.see(0.95, pupil_mm, [0.25, 0.75]).await;
        }
    }
}

#[test]
fn the_client_holds_through_dropouts_lets_go_after_a_disconnect_and_comes_back() {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let mut capture = Capture::start(0).await;
        let port = capture.port;
        let tracker = Tracker::connect("127.0.0.1".to_owned(), capture.port);
        capture.see_until(&tracker, 5.0, |reading| reading.gaze.is_some() && reading.pupil_mm.is_some()).await;

        // Asking as of the moment before the blink keeps a slow machine from ending the hold.
        let before = Instant::now();
        for _ in 0..40 {
            capture.see(0.1, 1.2, [0.9, 0.0]).await;
            capture.publish("pupil.1.3d", vec![0xc1, 0xff]).await;
            let reading = tracker.reading(before);
            assert_eq!((reading.pupil_mm, reading.gaze), (Some(5.0), Some([0.25, 0.25].into())));
        }

        capture.remote.abort();
        capture.feed.close().await;
        while tracker.reading(Instant::now()).pupil_mm.is_some() {
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
        Capture::start(port).await.see_until(&tracker, 3.0, |reading| reading.pupil_mm == Some(3.0)).await;
    });
}
