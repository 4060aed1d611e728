//! Fourier transforms: generated WGSL for the GPU, and rustfft for the twins.
//!
//! # How it works
//!
//! A transform does little arithmetic for each value, so its cost is its trips through memory. Here one
//! workgroup transforms one whole line, in registers and workgroup memory (`stockham.rs`). A pass
//! then reads its input once and writes its output once, and a convolution takes three passes:
//!
//! 1. **Rows.** Two real rows travel as one complex row: the even row as its real part, the odd row as
//!    its imaginary part. Rows that are all padding are not transformed.
//! 2. **Columns.** A workgroup parts the pairs as it loads a column, transforms it, multiplies it by the
//!    kernel's spectrum, and transforms it back. The picture's spectrum is never stored. A real row's
//!    upper frequencies mirror its lower ones, so only half the columns are taken.
//! 3. **Result.** Rows are paired again, with their upper frequencies restored, and transformed back.
//!
//! There is only a forward transform. The inverse is a forward one between two conjugations: pass 2 does
//! the first, and the result is real, so it needs no second. The kernel's spectrum carries the 1/(W·H).
//!
//! # Layout
//!
//! The picture is cut into tiles ([`Tiling`]), and each channel of each tile is a *plane*, transformed
//! at W×H. This is one plane; in each buffer the planes lie one below the other. Every workgroup
//! writes one row, so pass 2 stores its columns as rows. Where a workgroup takes several channels together
//! ([`crate::tuning`]), those share a plane, and each element of the diagram is one for each of them.
//!
//! ```text
//!  light: real                          rows: complex
//!  x ─▶                  W              k ─▶      W/2       W
//!  ┌───┬─────────┬───┬───┐              ┌───────────────────┬───┐
//!  │      margin     │   │    1. rows   │ row 0 + i·row 1   │   │
//!  │   ┌─────────┐   │   │   ─────────▶ │ row 2 + i·row 3   │pad│
//!  │   │ stride  │   │   │              │ ...               │   │
//!  │   └─────────┘   │   │              └──┬─────────────┬──┴───┘
//!  ├─────────────────┘   │                 k           W - k
//!  │        zeros        │                 └──────┬──────┘
//!  └─────────────────────┘ H                      │ 2. columns:     spectrum: complex
//!                                                 │    part,        frequency ─▶     H
//!                                                 │    forward,     ┌────────────────┐
//!                                                 │    multiply, ◀──┤ k = 0 ... W/2  │
//!                                                 │    back         └────────────────┘
//!  gained: real                                   ▼                 one for each channel
//!      x ─▶                             y ─▶     stride
//!      ┌─────────┐          3. result   ┌───────────┬───┐
//!      │ stride  │         ◀─────────   │ k = 0     │   │
//!      └─────────┘                      │ ...       │pad│   columns: complex, conjugated
//!                                       │ k = W/2   │   │
//!                                       └───────────┴───┘
//! ```
//!
//! A tile gives its `stride`, and reads a `margin` of its neighbours around that (overlap-save). The
//! zeros take what the kernel spills, so that nothing wraps. The kernel's centre lies at its radius and
//! not at the origin, so the tile's own pixels come back shifted by `margin + radius`.
//!
//! # Turned down
//!
//! The textbook GPU transform has a pass for each radix-2 step, between two buffers. One short shader
//! serves every length, with no generator. But a 2048² convolution is then 44 trips through memory
//! and one to multiply, where this has three, and each side is padded to a power of two, which can
//! nearly quadruple the area. The price paid here is a shader for each of [`LENGTHS`], and tiles once
//! a line outgrows workgroup memory.

mod butterfly;
mod code;
mod convolve;
mod cpu;
mod line;
mod plane;
mod stockham;
mod tiling;
mod trade;

pub use convolve::{Convolver, Reach, corner_of};
pub use line::LENGTHS;
use line::Line;
pub use plane::{Axis, along};
pub(crate) use stockham::Transform;
pub use tiling::Tiling;

const FLOAT_BYTES: u32 = 4;
const COMPLEX_BYTES: u32 = 2 * FLOAT_BYTES;
