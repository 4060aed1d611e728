//! Takes the times, and puts them into a report.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result};
use entoptic_nodes::plan::Form;
use entoptic_runtime::Renderer;
use entoptic_runtime::schedule::{PixelBytes, Schedule};
use serde_json::{Value, json};

/// They compile the shaders and fill the caches.
const WARMING_RUNS: u32 = 2;
/// The median is taken of so many submissions of a batch.
const BATCHES: usize = 5;

#[derive(Clone, Copy, clap::Args)]
pub struct Runs {
    /// How many runs the median is taken of, after two to warm up
    #[arg(long = "runs", value_name = "N", default_value = "11", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub count: u32,
    /// Also times a GPU's compute passes alone, with N runs in one submission
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    pub batch: Option<u32>,
}

/// The times of whole runs.
pub struct Times {
    /// Of the very first run, which compiles the shaders.
    first: Duration,
    warm: Vec<Duration>,
}

/// Each pass's times in milliseconds, by its place in the schedule.
#[derive(Default)]
pub struct PassTimes(BTreeMap<usize, Vec<f64>>);

pub fn median_ms(times: &[Duration]) -> Option<f64> {
    median(times.iter().copied().map(in_ms).collect())
}

pub fn in_ms(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

impl Runs {
    /// `run` gets the number of each run.
    pub fn time(self, mut run: impl FnMut(u32) -> Result<()>) -> Result<Times> {
        let timed = |index| {
            let start = Instant::now();
            run(index).map(|()| start.elapsed())
        };
        let all: Vec<Duration> = (0..WARMING_RUNS + self.count).map(timed).collect::<Result<_>>()?;
        Ok(Times { first: all[0], warm: all[WARMING_RUNS as usize..].to_vec() })
    }

    /// The numbers of the runs that follow those of [`Runs::time`]. Timing each pass slows a frame, so it has runs of its own.
    pub fn for_passes(self) -> std::ops::Range<u32> {
        WARMING_RUNS + self.count..WARMING_RUNS + 2 * self.count
    }

    /// `replay` gives the mean time of a run in a batch of some size, if there is a GPU.
    pub fn batched_ms(self, mut replay: impl FnMut(u32) -> Result<Option<Duration>>) -> Result<Option<f64>> {
        let Some(batch) = self.batch else { return Ok(None) };
        let times: Option<Vec<Duration>> = (0..BATCHES).map(|_| replay(batch)).collect::<Result<_>>()?;
        Ok(times.as_deref().and_then(median_ms))
    }

    pub fn of_renderer(
        self,
        renderer: &mut Renderer,
        source_bytes: u64,
        run: impl Fn(&mut Renderer, u32) -> Result<()>,
    ) -> Result<Value> {
        let times = self.time(|index| run(renderer, index))?;
        let mut passes = PassTimes::default();
        renderer.time_passes();
        for index in self.for_passes() {
            run(renderer, index)?;
            passes.add(renderer.times_ms());
        }
        let schedule = renderer.schedule().context("nothing ran")?;
        let mut report =
            times.report(schedule, renderer.times_ms(), &passes, PixelBytes { source: source_bytes, target: 0 });
        report["batched_ms"] = self.batched_ms(|batch| Ok(renderer.replay(batch)?))?.into();
        Ok(report)
    }
}

impl PassTimes {
    pub fn add(&mut self, ran: &[(usize, Option<f64>)]) {
        for &(pass, ms) in ran {
            self.0.entry(pass).or_default().extend(ms);
        }
    }

    fn median_ms(&self, pass: usize) -> Option<f64> {
        median(self.0.get(&pass)?.clone())
    }
}

impl Times {
    /// `ran` is the passes of the frame that is reported.
    pub fn report(
        &self,
        schedule: &Schedule,
        ran: &[(usize, Option<f64>)],
        times: &PassTimes,
        pixel: PixelBytes,
    ) -> Value {
        let passes = || ran.iter().map(|&(index, _)| &schedule.passes[index]);
        let row = |&(index, _): &(usize, _)| {
            let pass = &schedule.passes[index];
            json!({
                "name": schedule.title(pass),
                "rate": pass.rate.name(),
                "draws": schedule.form(pass) == Form::Present,
                "ms": times.median_ms(index),
                "bytes_moved": schedule.bytes_moved(pass, pixel),
            })
        };
        json!({
            "median_ms": median_ms(&self.warm),
            "slowest_ms": self.warm.iter().copied().max().map(in_ms),
            "first_ms": in_ms(self.first),
            "dispatches": passes().map(|pass| schedule.dispatches(pass)).sum::<u32>(),
            "bytes_moved": passes().map(|pass| schedule.bytes_moved(pass, pixel)).sum::<u64>(),
            "memory_bytes": schedule.cost(pixel).memory_bytes,
            "passes": ran.iter().map(row).collect::<Vec<_>>(),
        })
    }
}

pub fn words(report: &Value) -> String {
    const OTHER_TIMES: [(&str, &str); 5] = [
        ("first_picture_ms", "the first picture, which waits for no shader"),
        ("first_ms", "the first run, with its compiling"),
        ("slowest_ms", "the slowest run"),
        ("record_ms", "the host's time in `record`"),
        ("batched_ms", "a run of the compute passes in a batch"),
    ];
    let megabytes = |value: &Value| value["bytes_moved"].as_f64().unwrap_or_default() / 1e6;
    let mut text = String::new();
    for pass in report["passes"].as_array().into_iter().flatten() {
        let ms = pass["ms"].as_f64().unwrap_or(f64::NAN);
        text += &format!("{ms:9.3} ms {:7.1} MB  {}\n", megabytes(pass), pass["name"].as_str().unwrap_or_default());
    }
    for (key, meaning) in OTHER_TIMES {
        if let Some(ms) = report[key].as_f64() {
            text += &format!("{ms:9.3} ms for {meaning}\n");
        }
    }
    let median_ms = report["median_ms"].as_f64().unwrap_or(f64::NAN);
    let device = report["device"].as_str().unwrap_or_default();
    format!(
        "{text}median {median_ms:.2} ms, {} dispatches, at least {:.0} MB read and written, on {device}\n",
        report["dispatches"],
        megabytes(report)
    )
}
