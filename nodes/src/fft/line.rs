//! Chooses the steps and the threads with which one workgroup transforms one line.

/// The lengths on offer: close enough together that little is lost to padding.
pub const LENGTHS: &[u32] = &[
    64, 96, 128, 160, 192, 256, 320, 384, 432, 512, 576, 640, 720, 768, 864, 960, 1024, 1152, 1280, 1440, 1536, 1728,
    1920, 2048, 2160, 2304, 2560, 2880, 3072, 3600, 3840, 4096,
];
/// None is below 4, which keeps every twiddle within the quarter turn that `twiddle` covers.
const RADICES: [u32; 9] = [16, 15, 12, 10, 9, 8, 6, 5, 4];
/// These take twice the registers. They are worth it only where they save a whole trade through workgroup memory.
const WIDE_RADICES: [u32; 6] = [32, 30, 27, 24, 20, 18];
/// WebGPU's default limit.
const MAX_THREADS: u32 = 256;
/// Threads run in lockstep in groups of at least this many, so a group that is partly idle costs as much as a full one.
const LOCKSTEP_THREADS: u32 = 8;

/// How a line of some length is transformed.
#[derive(Clone, Debug, Hash)]
pub struct Line {
    pub length: u32,
    pub threads: u32,
    /// One for each step. Their product is the length.
    pub(super) radices: Vec<u32>,
}

impl Line {
    /// The plan that leaves the fewest threads idle. `length` is one of [`LENGTHS`].
    pub fn new(length: u32) -> Self {
        let mut plans = Vec::new();
        for radices in factorings(length) {
            // One step gets a thread for each of its butterflies.
            for radix in &radices {
                plans.push(Self { length, threads: length / radix, radices: radices.clone() });
            }
        }
        plans.retain(|plan| plan.threads <= MAX_THREADS);
        plans.into_iter().min_by_key(Self::cost).expect("every offered length has a plan")
    }

    /// The values that threads handle, counting idle threads as if they worked.
    fn cost(&self) -> u32 {
        let mut cost = 0;
        for radix in &self.radices {
            let rounds = (self.length / radix).div_ceil(self.threads);
            cost += radix * rounds * self.threads.next_multiple_of(LOCKSTEP_THREADS);
        }
        cost
    }
}

/// Every way to write `length` as a product of two radices, and then of three.
fn factorings(length: u32) -> Vec<Vec<u32>> {
    let any_radix = || RADICES.into_iter().chain(WIDE_RADICES);
    let pairs = any_radix().flat_map(|first| any_radix().map(move |second| [first, second]));
    let with_third = |first, second| RADICES.map(|third| [first, second, third]);
    let triples =
        RADICES.into_iter().flat_map(|first| RADICES.into_iter().flat_map(move |second| with_third(first, second)));
    let fits = |radices: &[u32]| radices.iter().product::<u32>() == length;
    let pairs = pairs.filter(|radices| fits(radices)).map(Vec::from);
    pairs.chain(triples.filter(|radices| fits(radices)).map(Vec::from)).collect()
}
