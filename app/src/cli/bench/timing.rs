//! Takes the times, and puts them into a report.

use std::time::Instant;

use anyhow::{Context as _, Result};
use entoptic_runtime::Renderer;
use entoptic_runtime::schedule::{PixelBytes, Schedule};
use serde_json::{Value, json};

/// They compile the shaders and fill the caches.
pub const WARMING_RUNS: u32 = 2;

/// `run` gets the number of each run.
pub fn median_ms(runs: u32, mut run: impl FnMut(u32) -> Result<()>) -> Result<f64> {
    let timed = |index| {
        let start = Instant::now();
        run(index).map(|()| start.elapsed().as_secs_f64() * 1e3)
    };
    let all: Vec<f64> = (0..WARMING_RUNS + runs).map(timed).collect::<Result<_>>()?;
    let mut times = all[WARMING_RUNS as usize..].to_vec();
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}

pub fn of_renderer(
    renderer: &mut Renderer,
    runs: u32,
    source_bytes: u64,
    run: impl Fn(&mut Renderer, u32) -> Result<()>,
) -> Result<Value> {
    let median_ms = median_ms(runs, |index| run(renderer, index))?;
    renderer.time_passes();
    run(renderer, WARMING_RUNS + runs)?;
    let schedule = renderer.schedule().context("nothing ran")?;
    Ok(report(median_ms, schedule, renderer.times_ms(), PixelBytes { source: source_bytes, target: 0 }))
}

/// `ran` is the passes of one more frame, with their times.
pub fn report(median_ms: f64, schedule: &Schedule, ran: &[(usize, Option<f64>)], pixel: PixelBytes) -> Value {
    let passes = || ran.iter().map(|&(index, ms)| (&schedule.passes[index], ms));
    let row = |(pass, ms)| json!({ "name": schedule.title(pass), "rate": pass.rate.name(), "ms": ms, "bytes_moved": schedule.bytes_moved(pass, pixel) });
    json!({
        "median_ms": median_ms,
        "dispatches": passes().map(|(pass, _)| schedule.dispatches(pass)).sum::<u32>(),
        "bytes_moved": passes().map(|(pass, _)| schedule.bytes_moved(pass, pixel)).sum::<u64>(),
        "memory_bytes": schedule.cost(pixel).memory_bytes,
        "passes": passes().map(row).collect::<Vec<_>>(),
    })
}

pub fn words(report: &Value) -> String {
    let number = |value: &Value, key: &str| value[key].as_f64().unwrap_or(f64::NAN);
    let line = |pass: &Value| {
        format!(
            "{:9.2} ms {:7.1} MB  {}\n",
            number(pass, "ms"),
            number(pass, "bytes_moved") / 1e6,
            pass["name"].as_str().unwrap_or_default()
        )
    };
    let passes: String = report["passes"].as_array().into_iter().flatten().map(line).collect();
    let median_ms = number(report, "median_ms");
    let megabytes = number(report, "bytes_moved") / 1e6;
    let device = report["device"].as_str().unwrap_or_default();
    format!(
        "{passes}median {median_ms:.2} ms, {} dispatches, at least {megabytes:.0} MB read and written, on {device}\n",
        report["dispatches"]
    )
}
