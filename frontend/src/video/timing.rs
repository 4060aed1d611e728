//! How many frames a video has and how fast they come, from ffmpeg's list of its packets.
//!
//! A packet is not a frame. Some only help to decode others, and share their time or have none. And a phone or a screen recorder
//! holds a frame for as long as it likes. So the frames are counted by their times, in the video's usual step.

/// Matroska counts time in these, so its rate is only about right.
const COARSE_TICK_S: f64 = 1e-3;
/// How ffmpeg lists a time that it does not know.
const NO_TIME: i64 = i64::MIN;

#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub frames: u32,
    pub frames_per_s: f64,
    /// Whether each packet is one frame and one step. If not, frames have to be taken by their times.
    pub is_even: bool,
}

impl Timing {
    pub fn of(listing: &str) -> Option<Self> {
        let (ticks, per_s) = listing.lines().find_map(|line| line.strip_prefix("#tb 0: "))?.trim().split_once('/')?;
        let tick_s = ticks.parse::<f64>().ok()? / per_s.parse::<f64>().ok()?;
        // What lies before zero has been trimmed away, and is only there to decode the rest by.
        let mut spans: Vec<[f64; 2]> = listing.lines().filter_map(span_of).filter(|[start, _]| *start >= 0.0).collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let end = spans.iter().map(|[_, end]| *end).reduce(f64::max)?;
        let times: Vec<f64> = spans.iter().map(|[start, _]| *start).chain([end]).collect();
        let steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();

        let usual_step = lower_quartile(steps.iter().copied().filter(|&step| step > 0.0).collect())?;
        let counts = || steps.iter().map(|step| (step / usual_step).round());
        let frames: f64 = counts().sum();
        let duration_s = (end - times[0]) * tick_s;
        let rate = frames / duration_s;
        let may_be_whole = tick_s == COARSE_TICK_S && (frames / rate.round() - duration_s).abs() < 2.0 * tick_s;
        Some(Self {
            frames: frames as u32,
            frames_per_s: if may_be_whole { rate.round() } else { rate },
            is_even: counts().all(|count| count == 1.0),
        })
    }
}

/// When a packet is shown and until when, in ticks. Its line has the stream, the times of decoding and showing, and the duration.
fn span_of(line: &str) -> Option<[f64; 2]> {
    let mut numbers = line.split(',').skip(1).map(|field| field.trim().parse::<i64>().ok());
    let decoded = numbers.next()??;
    let start = numbers.next()?.filter(|&shown| shown != NO_TIME).unwrap_or(decoded.max(0)) as f64;
    Some([start, start + numbers.next()?? as f64])
}

fn lower_quartile(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 4).copied()
}
