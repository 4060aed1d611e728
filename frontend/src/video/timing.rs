//! How many frames a video has and how fast they come, from ffmpeg's list of its packets.
//!
//! A packet is not a frame. Some only help to decode others, and share their time or have none. And a phone or a screen recorder
//! holds a frame for as long as it likes. So the frames are counted by their times, and an uneven video is played at the rate of its
//! shortest frame.

/// Matroska counts time in these, so its rate is only about right.
const COARSE_TICK_S: f64 = 1e-3;
/// Packets that are closer than this give one frame, unless all are.
const SHORTEST_FRAME_S: f64 = 1.0 / 250.0;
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
        let mut starts: Vec<f64> = spans.iter().map(|[start, _]| start * tick_s).collect();
        let end_s = end * tick_s;
        let duration_s = Some(end_s - starts[0]).filter(|&duration_s| duration_s > 0.0)?;

        let is_even = are_even(&starts, duration_s);
        if !is_even {
            starts.dedup_by(|later, earlier| *later - *earlier < SHORTEST_FRAME_S);
        }
        let frames = if are_even(&starts, duration_s) {
            starts.len() as f64
        } else {
            (duration_s / shortest_step_s(&starts, duration_s)).round()
        };
        let rate = frames / duration_s;
        let may_be_whole = tick_s == COARSE_TICK_S && (frames / rate.round() - duration_s).abs() < 2.0 * tick_s;
        Some(Self { frames: frames as u32, frames_per_s: if may_be_whole { rate.round() } else { rate }, is_even })
    }
}

fn shortest_step_s(starts_s: &[f64], duration_s: f64) -> f64 {
    starts_s.windows(2).map(|pair| pair[1] - pair[0]).fold(duration_s, f64::min)
}

/// Whether each frame starts within half of the shortest one of where a steady rate puts it.
fn are_even(starts_s: &[f64], duration_s: f64) -> bool {
    let step_s = duration_s / starts_s.len() as f64;
    let slack_s = shortest_step_s(starts_s, duration_s) / 2.0;
    starts_s.iter().enumerate().all(|(index, start_s)| (start_s - starts_s[0] - index as f64 * step_s).abs() < slack_s)
}

/// When a packet is shown and until when, in ticks. Its line has the stream, the times of decoding and showing, and the duration.
fn span_of(line: &str) -> Option<[f64; 2]> {
    let mut numbers = line.split(',').skip(1).map(|field| field.trim().parse::<i64>().ok());
    let decoded = numbers.next()??;
    let start = numbers.next()?.filter(|&shown| shown != NO_TIME).unwrap_or(decoded.max(0)) as f64;
    Some([start, start + numbers.next()?? as f64])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of frames that last so many ticks of 1/600 s each.
    fn timing(durations: impl IntoIterator<Item = u32>) -> (u32, f64, bool) {
        let mut listing = "#tb 0: 1/600\n".to_owned();
        let mut start = 0;
        for duration in durations {
            listing += &format!("0, {start}, {start}, {duration}, 9, 0x0\n");
            start += duration;
        }
        let timing = Timing::of(&listing).unwrap();
        (timing.frames, timing.frames_per_s.round(), timing.is_even)
    }

    #[test]
    fn a_rate_that_changes_a_little_or_briefly_gives_the_fastest_one() {
        assert_eq!(timing([19, 21].repeat(30)), (60, 30.0, true));
        assert_eq!(timing([[25; 48].as_slice(), &[20; 60]].concat()), (120, 30.0, false));
        assert_eq!(timing([300, 300, 30, 270, 300]), (40, 20.0, false));
    }
}
