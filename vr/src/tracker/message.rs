//! Pupil Capture's messages. Each is a topic and a map in MessagePack.
//!
//! | topic | what is read or written |
//! |---|---|
//! | `pupil.*` | `id`, `diameter` in pixels, perhaps `diameter_3d` in mm, `confidence` and `timestamp` |
//! | `gaze.*` | `gaze_point_3d`, `confidence` and `timestamp`. Its `norm_pos` is a point in a camera that a headset lacks |
//! | `notify.*` | Commands and news, each with its `subject` |
//!
//! Points are in mm from between the eyes, with x to the right and z ahead. Capture takes a headset's targets with y up,
//! but turns them over for its fit, and so gives the gaze with y down.

use glam::{Vec3, vec3};
use rmpv::Value;

use super::steady::{Datum, Sample};

const SUCCEEDED: &str = "notify.calibration.successful";
const FAILED: &str = "notify.calibration.failed";
pub const TOPICS: [&str; 4] = ["pupil.", "gaze.", SUCCEEDED, FAILED];
const MAX_DEPTH: usize = 32;

pub enum Message {
    Datum(Datum),
    /// On a calibration, with the reason if it has failed.
    Verdict(Result<(), String>),
}

/// `None` for one that is not understood.
pub fn parse(topic: &[u8], mut payload: &[u8]) -> Option<Message> {
    let map = rmpv::decode::read_value_with_max_depth(&mut payload, MAX_DEPTH).ok()?;
    Some(match std::str::from_utf8(topic).ok()? {
        SUCCEEDED => Message::Verdict(Ok(())),
        FAILED => Message::Verdict(Err(map["reason"].as_str().unwrap_or("it gives no reason").to_owned())),
        topic => Message::Datum(Datum {
            sample: if topic.starts_with("gaze.") { gaze(&map)? } else { pupil(&map)? },
            confidence: number(&map["confidence"])?,
            time_s: map["timestamp"].as_f64().filter(|time_s| time_s.is_finite())?,
        }),
    })
}

fn number(value: &Value) -> Option<f32> {
    value.as_f64().map(|number| number as f32).filter(|number| number.is_finite())
}

fn gaze(map: &Value) -> Option<Sample> {
    let point_mm = &map["gaze_point_3d"];
    let upright_mm = vec3(number(&point_mm[0])?, -number(&point_mm[1])?, number(&point_mm[2])?);
    upright_mm.try_normalize().filter(|direction| direction.z > 0.0).map(Sample::Gaze)
}

fn pupil(map: &Value) -> Option<Sample> {
    Some(Sample::Pupil {
        eye: map["id"].as_u64().filter(|&id| id < 2)? as usize,
        pixels: number(&map["diameter"])?,
        mm: number(&map["diameter_3d"]),
    })
}

pub struct Notification {
    subject: &'static str,
    fields: Vec<(&'static str, Value)>,
}

impl Notification {
    pub fn topic(&self) -> String {
        format!("notify.{}", self.subject)
    }

    pub fn payload(self) -> anyhow::Result<Vec<u8>> {
        let fields = [("subject", self.subject.into())].into_iter().chain(self.fields);
        let mut payload = Vec::new();
        rmpv::encode::write_value(&mut payload, &map_of(fields))?;
        Ok(payload)
    }
}

fn map_of(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    Value::Map(fields.into_iter().map(|(key, value)| (key.into(), value)).collect())
}

fn point(mm: Vec3) -> Value {
    Value::Array(mm.to_array().map(|part| f64::from(part).into()).into())
}

/// Chooses Capture's calibration for headsets, and starts it.
pub fn begin_calibration(eye_distance_mm: f32) -> [Notification; 2] {
    let right_eye_mm = Vec3::X * eye_distance_mm / 2.0;
    [
        Notification {
            subject: "start_plugin",
            fields: vec![("name", "HMD3DChoreographyPlugin".into()), ("args", map_of([]))],
        },
        Notification {
            subject: "calibration.should_start",
            // Its eye 0 is the right one.
            fields: vec![("translation_eye0", point(right_eye_mm)), ("translation_eye1", point(-right_eye_mm))],
        },
    ]
}

/// Says where the eyes looked at each moment of Capture's clock, and has it fit its model.
pub fn end_calibration(references: impl Iterator<Item = (Vec3, f64)>) -> [Notification; 2] {
    let data =
        references.map(|(target_mm, time_s)| map_of([("mm_pos", point(target_mm)), ("timestamp", time_s.into())]));
    [
        Notification { subject: "calibration.add_ref_data", fields: vec![("ref_data", Value::Array(data.collect()))] },
        Notification { subject: "calibration.should_stop", fields: Vec::new() },
    ]
}
