//! Where the values of a workgroup's lines lie in its memory, while its threads trade them.
//!
//! The lines are interleaved, like their threads. After the first step each thread writes a short transform of its own, and
//! at an even pitch all would queue at the same few banks. Either a gap follows each such transform, or places are shuffled.
//! Gaps take more memory, but leave every leg at a constant distance from its butterfly's first.

use super::{COMPLEX_BYTES, FLOAT_BYTES, Line};
use crate::tuning::Tuning;

#[derive(Clone, Copy, Debug, Hash)]
pub(super) struct Memory {
    lines: u32,
    /// For each line, gaps included.
    places: u32,
    has_gaps: bool,
    room_bytes: u32,
}

impl Memory {
    /// `None` if the lines do not fit.
    pub fn new(length: u32, lines: u32) -> Option<Self> {
        let memory = Self { lines, places: length, has_gaps: false, room_bytes: Tuning::get().fft_bytes };
        memory.fits(FLOAT_BYTES).then_some(memory)
    }

    /// As far as they are asked for, and fit. A round trip starts with either end of the radices.
    pub fn with_gaps(self, Line { length, radices, .. }: &Line) -> Self {
        let least_radix = radices[0].min(radices[radices.len() - 1]);
        let wider = Self { places: length + length / least_radix, has_gaps: true, ..self };
        if Tuning::get().fft_gaps && wider.fits(FLOAT_BYTES) { wider } else { self }
    }

    fn fits(self, element_bytes: u32) -> bool {
        self.places * self.lines * element_bytes <= self.room_bytes
    }

    /// If not, real parts go first and imaginary parts after.
    pub fn holds_whole_values(self) -> bool {
        self.fits(COMPLEX_BYTES)
    }

    pub fn declaration(self) -> String {
        let element = if self.holds_whole_values() { "vec2f" } else { "f32" };
        format!("var<workgroup> trade: array<{element}, {}>;", self.places * self.lines)
    }

    /// For the trade after a step that has finished transforms of the length `done`.
    pub fn trade(self, done: u32, is_first: bool) -> Trade {
        Trade { memory: self, done, gap: u32::from(self.has_gaps && is_first && done.is_multiple_of(2)) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Trade {
    memory: Memory,
    pub done: u32,
    gap: u32,
}

impl Trade {
    /// The element of this thread's line that lies `offset` places after `first`. The two places lie in one finished
    /// transform, or a whole number of them apart.
    pub fn element(self, first: &str, offset: u32) -> String {
        let Self { done, gap, .. } = self;
        let place = match (self.memory.has_gaps, gap) {
            (false, _) => format!("spread_over_banks({first} + {offset}u)"),
            (true, 0) => format!("({first} + {offset}u)"),
            (true, _) => format!("({first} + {first} / {done}u + {}u)", offset + offset / done),
        };
        match self.memory.lines {
            1 => format!("trade[{place}]"),
            lines => format!("trade[{place} * {lines}u + own_line]"),
        }
    }
}
