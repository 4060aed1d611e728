//! Generates the transform of one line, or of a few together, by one workgroup.
//!
//! It is Stockham's algorithm in a few steps of radix up to 32. Each thread holds its
//! butterflies in registers; between steps the threads trade values through workgroup memory.
//!
//! ```text
//! load ─▶ butterflies ─▶ trade ─▶ twiddles, butterflies ─▶ trade ─▶ twiddles, butterflies ─▶ save
//! ```
//!
//! In a step of radix r, butterfly b takes the places b, b + length/r, b + 2·length/r and so on. A trade
//! also sorts, so the result is in order with no pass to reverse its bits.
//!
//! The generated `transform(lane)` calls the shader's `load(index)` and `save(index, value)`, for the line that
//! `line_of(group, lane)` gives.

use super::Line;
use super::butterfly::butterfly;
use super::code::Code;
use super::trade::Trade;

/// What a workgroup does to its line.
#[derive(Hash)]
pub(crate) struct Transform {
    pub line: Line,
    comes_back: bool,
}

impl Transform {
    pub fn forward(length: u32, interleaved: u32) -> Self {
        Self { line: Line::new(length, interleaved), comes_back: false }
    }

    /// The forward transform, the shader's `filtered(index, value)`, and the forward transform
    /// again. The second runs its radices backwards, so it starts from the first one's registers.
    pub fn round_trip(length: u32, interleaved: u32) -> Self {
        Self { line: Line::new(length, interleaved), comes_back: true }
    }

    pub fn wgsl(&self) -> String {
        let radices = self.line.radices.iter().copied();
        let mut writer = Writer::loading(&self.line);
        writer.transform(radices.clone());
        if self.comes_back {
            writer.replace_each(|place, value| format!("filtered({place}, {value})"));
            writer.transform(radices.rev());
        }
        writer.save()
    }
}

/// One butterfly for each thread. A step with more butterflies than threads takes several rounds.
struct Round {
    /// The name of the butterfly's index.
    index: String,
    /// Prefixes a statement that threads beyond the step's last butterfly must not run.
    guard: String,
    /// The names of the values on its legs.
    values: Vec<String>,
}

impl Round {
    /// Where a leg lies in the line, before a step or after the last one.
    fn place(&self, leg: usize, length: u32) -> String {
        let spacing = length as usize / self.values.len();
        format!("{} + {}u", self.index, leg * spacing)
    }
}

/// What of each value goes through workgroup memory at one time.
#[derive(Clone, Copy)]
enum Part {
    Whole,
    Real,
    Imaginary,
}

impl Part {
    fn swizzle(self) -> &'static str {
        match self {
            Self::Whole => "",
            Self::Real => ".x",
            Self::Imaginary => ".y",
        }
    }
}

struct Writer<'a> {
    line: &'a Line,
    code: Code,
    /// What each thread holds now.
    rounds: Vec<Round>,
    /// Whether other threads may still be reading workgroup memory.
    has_traded: bool,
}

impl<'a> Writer<'a> {
    fn loading(line: &'a Line) -> Self {
        let mut writer = Self { line, code: Code::default(), rounds: Vec::new(), has_traded: false };
        writer.rounds = writer.empty_rounds(line.radices[0]);
        writer.replace_each(|place, _| format!("load({place})"));
        writer
    }

    /// Saves every value, and gives the finished WGSL.
    fn save(mut self) -> String {
        let length = self.line.length;
        for round in &self.rounds {
            for (leg, value) in round.values.iter().enumerate() {
                self.code.line(&format!("{}{{ save({}, {value}); }}", round.guard, round.place(leg, length)));
            }
        }
        let together = self.line.together;
        let trade = self.line.memory.declaration();
        let body = self.code.text;
        format!(
            "const LENGTH = {length}u;
const LINES = {together}u;
{trade}
fn line_of(group: u32, lane: u32) -> u32 {{ return group * LINES + lane % LINES; }}
fn transform(lane: u32) {{
    let own_line = lane % LINES;
    let thread = lane / LINES;
{body}}}
"
        )
    }

    fn empty_rounds(&mut self, radix: u32) -> Vec<Round> {
        let butterflies = self.line.length / radix;
        let mut rounds = Vec::new();
        for first in (0..butterflies).step_by(self.line.threads as usize) {
            let busy_threads = butterflies - first;
            let mut index = format!("thread + {first}u");
            let mut guard = String::new();
            if busy_threads < self.line.threads {
                // The others repeat the last butterfly, so that all reach every barrier.
                index = format!("min({index}, {}u)", butterflies - 1);
                guard = format!("if thread < {busy_threads}u ");
            }
            rounds.push(Round { index: self.code.bind(index), guard, values: vec![String::new(); radix as usize] });
        }
        rounds
    }

    /// Replaces each value by an expression in its place and itself.
    fn replace_each(&mut self, expression: impl Fn(&str, &str) -> String) {
        for round in &mut self.rounds {
            for leg in 0..round.values.len() {
                let place = round.place(leg, self.line.length);
                round.values[leg] = self.code.bind(expression(&place, &round.values[leg]));
            }
        }
    }

    fn transform(&mut self, radices: impl Iterator<Item = u32>) {
        // The length of the transforms that the steps so far have finished.
        let mut done = 1;
        for radix in radices {
            if done > 1 {
                self.trade(done, radix);
                for round in &mut self.rounds {
                    twiddle(&mut self.code, round, done);
                }
            }
            for round in &mut self.rounds {
                round.values = butterfly(&mut self.code, &round.values);
            }
            done *= radix;
        }
    }

    /// Hands the results of a step to the threads that need them for butterflies of `radix`.
    fn trade(&mut self, done: u32, radix: u32) {
        let next = self.empty_rounds(radix);
        let results = std::mem::replace(&mut self.rounds, next);
        let memory = self.line.memory;
        let trade = memory.trade(done, done as usize == results[0].values.len());
        let parts: &[Part] = if memory.holds_whole_values() { &[Part::Whole] } else { &[Part::Real, Part::Imaginary] };
        for &part in parts {
            if self.has_traded {
                self.code.line("workgroupBarrier();");
            }
            for round in &results {
                scatter(&mut self.code, round, trade, part);
            }
            self.code.line("workgroupBarrier();");
            for round in &mut self.rounds {
                gather(&mut self.code, round, trade, self.line.length / radix, part);
            }
            self.has_traded = true;
        }
    }
}

/// Writes a butterfly's results to their places in the finished transform that they belong to.
fn scatter(code: &mut Code, round: &Round, trade: Trade, part: Part) {
    let Round { index, guard, values } = round;
    let spacing = trade.done / values.len() as u32;
    let first = code.bind(format!("{index} / {spacing}u * {}u + {index} % {spacing}u", trade.done));
    for (leg, value) in (0..).zip(values) {
        code.line(&format!("{guard}{{ {} = {value}{}; }}", trade.element(&first, leg * spacing), part.swizzle()));
    }
}

/// Reads the legs of a butterfly, which lie `spacing` places apart.
fn gather(code: &mut Code, round: &mut Round, trade: Trade, spacing: u32, part: Part) {
    for (leg, value) in (0..).zip(&mut round.values) {
        let traded = trade.element(&round.index, leg * spacing);
        *value = code.bind(match part {
            Part::Whole | Part::Real => traded,
            Part::Imaginary => format!("vec2f({value}, {traded})"),
        });
    }
}

/// Turns each leg of a butterfly, from one computed root of unity and products of its powers.
fn twiddle(code: &mut Code, round: &mut Round, done: u32) {
    let radix = round.values.len();
    let turns_per_index = 1.0 / f64::from(done * radix as u32);
    let root = code.bind(format!("twiddle(f32({} % {done}u) * {turns_per_index:?})", round.index));
    // The first leg is not turned, so the zeroth power has no name.
    let mut powers = vec![String::new(), root];
    for leg in 1..radix {
        if leg > 1 {
            // From two halves, so that rounding builds up over few products.
            powers.push(code.bind(format!("times({}, {})", powers[leg / 2], powers[leg - leg / 2])));
        }
        round.values[leg] = code.bind(format!("times({}, {})", round.values[leg], powers[leg]));
    }
}
