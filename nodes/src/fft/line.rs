//! Generates the transform of one line by one workgroup.
//!
//! It is Stockham's algorithm in two or three steps of radix up to 16. Each thread holds its
//! butterflies in registers; between steps the threads trade values through workgroup memory.
//! Global memory is read once and written once.
//!
//! The generated `transform(lane)` calls the shader's `load(index)` and `save(index, value)`.

use super::butterfly::Code;

/// The lengths on offer: close enough together that little is lost to padding.
pub const LENGTHS: &[u32] = &[
    64, 96, 128, 160, 192, 256, 320, 384, 432, 512, 576, 640, 720, 768, 864, 960, 1024, 1152, 1280, 1440, 1536, 1728,
    1920, 2048, 2160, 2304, 2560, 2880, 3072, 3600, 3840, 4096,
];
/// None is below 4, which keeps every twiddle within the quarter turn that `twiddle` covers.
const RADICES: [u32; 9] = [16, 15, 12, 10, 9, 8, 6, 5, 4];
/// WebGPU's default limits.
const MAX_THREADS: u32 = 256;
const WORKGROUP_BYTES: u32 = 16384;

/// How a line of some length is transformed.
#[derive(Clone, Debug)]
pub struct Line {
    pub length: u32,
    pub threads: u32,
    radices: Vec<u32>,
}

/// One thread's part in a step: the butterfly's index, and the names of its values.
struct Round {
    index: String,
    /// Prefixes a statement that threads beyond the step's last butterfly must not run.
    guard: String,
    values: Vec<String>,
}

impl Line {
    /// The plan that leaves the fewest threads idle. `length` is one of [`LENGTHS`].
    pub fn new(length: u32) -> Self {
        let pairs = RADICES.into_iter().flat_map(|a| RADICES.map(|b| vec![a, b]));
        let triples = pairs.clone().flat_map(|pair| RADICES.map(|c| vec![pair[0], pair[1], c]));
        let plans =
            pairs.chain(triples).filter(|radices| radices.iter().product::<u32>() == length).flat_map(|radices| {
                let plan = |radix: &u32| Self { length, threads: length / radix, radices: radices.clone() };
                radices.iter().map(plan).collect::<Vec<_>>()
            });
        let slots = |plan: &Self| -> u32 {
            let rounds = |radix: u32| (length / radix).div_ceil(plan.threads);
            plan.radices.iter().map(|&radix| radix * rounds(radix) * plan.threads.next_multiple_of(8)).sum()
        };
        plans.filter(|plan| plan.threads <= MAX_THREADS).min_by_key(slots).expect("every offered length has a plan")
    }

    /// The forward transform.
    pub fn wgsl(&self) -> String {
        self.generate(false)
    }

    /// The forward transform, the shader's `filtered(index, value)`, and the forward transform
    /// again. The second runs its radices backwards, so it starts from the first one's registers.
    pub fn round_trip_wgsl(&self) -> String {
        self.generate(true)
    }

    fn generate(&self, round_trip: bool) -> String {
        let mut code = Code::default();
        let mut rounds = self.rounds(&mut code, self.radices[0]);
        self.for_each(&mut rounds, |_, at, value| *value = code.bind(format!("load({at})")));
        rounds = self.steps(&mut code, rounds, self.radices.iter().copied());
        if round_trip {
            self.for_each(&mut rounds, |_, at, value| *value = code.bind(format!("filtered({at}, {value})")));
            rounds = self.steps(&mut code, rounds, self.radices.iter().rev().copied());
        }
        self.for_each(&mut rounds, |guard, at, value| code.line(&format!("{guard}{{ save({at}, {value}); }}")));
        let element = if self.trades_whole_values() { "vec2f" } else { "f32" };
        format!(
            "const LENGTH = {0}u;\nvar<workgroup> trade: array<{element}, {0}>;\nfn transform(lane: u32) {{\n{1}}}\n",
            self.length, code.text
        )
    }

    /// The longest lines fit workgroup memory only as real parts first and imaginary parts after.
    fn trades_whole_values(&self) -> bool {
        self.length * 8 <= WORKGROUP_BYTES
    }

    fn rounds(&self, code: &mut Code, radix: u32) -> Vec<Round> {
        let butterflies = self.length / radix;
        let round = |first: u32| {
            let (index, guard) = if first + self.threads <= butterflies {
                (format!("lane + {first}u"), String::new())
            } else {
                (format!("min(lane + {first}u, {}u)", butterflies - 1), format!("if lane < {}u ", butterflies - first))
            };
            Round { index: code.bind(index), guard, values: vec![String::new(); radix as usize] }
        };
        (0..butterflies).step_by(self.threads as usize).map(round).collect()
    }

    /// Visits each value with its place in the line, before a step or after the last one.
    fn for_each(&self, rounds: &mut [Round], mut visit: impl FnMut(&str, &str, &mut String)) {
        for Round { index, guard, values } in rounds {
            let spacing = self.length as usize / values.len();
            for (leg, value) in values.iter_mut().enumerate() {
                visit(guard, &format!("{index} + {}u", leg * spacing), value);
            }
        }
    }

    fn steps(&self, code: &mut Code, mut rounds: Vec<Round>, radices: impl Iterator<Item = u32>) -> Vec<Round> {
        // The lengths of the transforms that are finished, before the last step and after it.
        let mut before = 1;
        let mut done = 1;
        for radix in radices {
            if done > 1 {
                rounds = self.trade(code, &rounds, before, radix);
                rounds.iter_mut().for_each(|round| twiddle(code, round, done));
            }
            rounds.iter_mut().for_each(|round| round.values = code.butterfly(&round.values));
            before = done;
            done = done * radix;
        }
        rounds
    }

    /// Hands the results of a step to the threads that need them for butterflies of `radix`.
    fn trade(&self, code: &mut Code, results: &[Round], spacing: u32, radix: u32) -> Vec<Round> {
        let mut rounds = self.rounds(code, radix);
        for part in if self.trades_whole_values() { &[""][..] } else { &[".x", ".y"] } {
            if code.text.contains("trade[") {
                code.line("workgroupBarrier();");
            }
            for Round { index, guard, values } in results {
                let span = spacing as usize * values.len();
                let first = code.bind(format!("{index} / {spacing}u * {span}u + {index} % {spacing}u"));
                for (offset, value) in (0..).step_by(spacing as usize).zip(values) {
                    code.line(&format!("{guard}{{ trade[spread_over_banks({first} + {offset}u)] = {value}{part}; }}"));
                }
            }
            code.line("workgroupBarrier();");
            self.for_each(&mut rounds, |_, at, value| {
                let read = format!("trade[spread_over_banks({at})]");
                *value = code.bind(if *part == ".y" { format!("vec2f({value}, {read})") } else { read });
            });
        }
        rounds
    }
}

/// Turns each leg of a butterfly, from one computed root of unity and products of its powers.
fn twiddle(code: &mut Code, round: &mut Round, done: u32) {
    let radix = round.values.len();
    let root =
        code.bind(format!("twiddle(f32({} % {done}u) * {:?})", round.index, 1.0 / f64::from(done * radix as u32)));
    let mut powers = vec![String::new(), root];
    for leg in 1..radix {
        if leg > 1 {
            powers.push(code.bind(format!("times({}, {})", powers[leg / 2], powers[leg - leg / 2])));
        }
        round.values[leg] = code.bind(format!("times({}, {})", round.values[leg], powers[leg]));
    }
}
