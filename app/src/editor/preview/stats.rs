//! What the last preview cost, pass by pass, for the first side.

use std::collections::HashMap;
use std::time::Duration;

use entoptic_runtime::schedule::PixelBytes;
use entoptic_study::evaluate::Evaluator;

#[derive(Clone, Default)]
pub struct FrameStats {
    pub passes: Vec<PassRow>,
    pub memory_bytes: u64,
    pub shaders_compiled: usize,
    /// The time that all sides took together.
    pub total_ms: f64,
    /// `None` on the CPU.
    pub gpu_name: Option<String>,
    /// Whether the CPU drew it only because the GPU's shaders were not ready.
    pub lacks_shaders: bool,
    /// Why the CPU has taken over, if it has.
    pub gpu_failure: Option<String>,
}

#[derive(Clone)]
pub struct PassRow {
    pub title: String,
    pub rate: &'static str,
    pub has_run: bool,
    /// The time that it took when it last ran.
    pub ms: Option<f64>,
    pub bytes_moved: u64,
    pub memory_bytes: u64,
}

/// Each pass's last time in milliseconds, by its place and its title.
#[derive(Default)]
pub struct Timings(HashMap<(usize, String), f64>);

impl Timings {
    pub fn stats_of(&mut self, evaluator: &Evaluator, total: Duration) -> FrameStats {
        let gpu_name = evaluator.gpu().map(|gpu| gpu.name.clone());
        // A texture has four channels, and the CPU's picture three.
        let pixel = PixelBytes { source: if gpu_name.is_some() { 16 } else { 12 }, target: 0 };
        let gpu_failure = evaluator.gpu_failure().map(str::to_owned);
        let mut stats =
            FrameStats { gpu_name, gpu_failure, total_ms: total.as_secs_f64() * 1e3, ..FrameStats::default() };
        let Some(renderer) = evaluator.renderer(0) else { return stats };
        let Some(schedule) = renderer.schedule() else { return stats };
        for (index, pass) in schedule.passes.iter().enumerate() {
            let title = schedule.title(pass);
            let run = renderer.times_ms().iter().find(|(ran, _)| *ran == index);
            if let Some(&(_, Some(ms))) = run {
                self.0.insert((index, title.clone()), ms);
            }
            let slots = pass.outputs.iter().filter_map(|value| schedule.slot_of[value.index]);
            stats.passes.push(PassRow {
                ms: self.0.get(&(index, title.clone())).copied(),
                title,
                rate: pass.rate.name(),
                has_run: run.is_some(),
                bytes_moved: schedule.bytes_moved(pass, pixel),
                memory_bytes: slots.map(|slot| schedule.slots[slot].bytes).sum(),
            });
        }
        stats.memory_bytes = schedule.cost(pixel).memory_bytes;
        stats.shaders_compiled = evaluator.shaders_compiled();
        stats
    }
}
