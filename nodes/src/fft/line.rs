//! Chooses the steps and the threads with which one workgroup transforms its lines.

use super::trade::Memory;
use crate::tuning::Tuning;

/// The lengths on offer: close enough together that little is lost to padding.
pub const LENGTHS: &[u32] = &[
    64, 96, 128, 160, 192, 256, 320, 384, 432, 512, 576, 640, 720, 768, 864, 960, 1024, 1152, 1280, 1440, 1536, 1728,
    1920, 2048, 2160, 2304, 2560, 2880, 3072, 3600, 3840, 4096,
];
/// None is below 4, which keeps every twiddle within the quarter turn that `twiddle` covers.
const RADICES: [u32; 15] = [16, 15, 12, 10, 9, 8, 6, 5, 4, 32, 30, 27, 24, 20, 18];
/// Wider ones take twice the registers. They are worth it only where they save a whole trade through workgroup memory.
const USUAL_RADIX: u32 = 16;
/// Threads run in lockstep in groups of at least this many, so a group that is partly idle costs as much as a full one.
const LOCKSTEP_THREADS: u32 = 8;

/// How a line of some length is transformed.
#[derive(Clone, Debug, Hash)]
pub struct Line {
    pub length: u32,
    /// How many lines a workgroup takes together. Neighbouring threads have the same place in neighbouring lines.
    pub together: u32,
    /// The threads for each line.
    pub threads: u32,
    /// One for each step. Their product is the length.
    pub(super) radices: Vec<u32>,
    pub(super) memory: Memory,
}

impl Line {
    /// `length` is one of [`LENGTHS`]. A workgroup takes all of `interleaved` lines if they fit, or else a divisor.
    pub fn new(length: u32, interleaved: u32) -> Self {
        let tuning = Tuning::get();
        let mut divisors =
            (1..=interleaved.min(tuning.fft_lines)).rev().filter(|&count| interleaved.is_multiple_of(count));
        let best = divisors.find_map(|together| Self::best(length, together, tuning.fft_radix));
        best.or_else(|| Self::best(length, 1, USUAL_RADIX)).expect("every offered length has a plan")
    }

    /// The plan that leaves the fewest threads idle.
    fn best(length: u32, together: u32, most_radix: u32) -> Option<Self> {
        let memory = Memory::new(length, together)?;
        let mut factorings = factorings(length, most_radix);
        factorings.retain(|radices| radices.len() == 2 || radices.iter().all(|&radix| radix <= USUAL_RADIX));
        let mut plans = Vec::new();
        for radices in factorings {
            // One step gets a thread for each of its butterflies.
            for radix in &radices {
                plans.push(Self { length, together, threads: length / radix, radices: radices.clone(), memory });
            }
        }
        plans.retain(|plan| plan.workgroup_threads() <= Tuning::get().fft_threads);
        let best = plans.into_iter().min_by_key(|plan| (plan.cost(), plan.radices.len()))?;
        Some(Self { memory: memory.with_gaps(&best), ..best })
    }

    pub fn workgroup_threads(&self) -> u32 {
        self.threads * self.together
    }

    /// The values that threads handle, counting idle threads as if they worked.
    fn cost(&self) -> u32 {
        let mut cost = 0;
        for radix in &self.radices {
            let rounds = (self.length / radix).div_ceil(self.threads);
            cost += radix * rounds * self.workgroup_threads().next_multiple_of(LOCKSTEP_THREADS);
        }
        cost
    }
}

/// Every way to write `length` as a product of radices.
fn factorings(length: u32, most_radix: u32) -> Vec<Vec<u32>> {
    if length == 1 {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for radix in RADICES.into_iter().filter(|&radix| radix <= most_radix && length.is_multiple_of(radix)) {
        for rest in factorings(length / radix, most_radix) {
            all.push([&[radix], &rest[..]].concat());
        }
    }
    all
}
