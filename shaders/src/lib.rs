//! The WGSL sources of Entoptic's nodes. This crate is internal to Entoptic: it has no stable API.
//!
//! A file declares no bindings and no entry point. The compiler in `entoptic-runtime` supplies
//! them, which is what lets it fuse several files into one shader. A file defines either
//!
//! - `fn pixel(p: vec2u) -> T`, the value of one element of its output, or
//! - `fn workgroup(group: vec2u, lane: u32)`, which writes its output with `store`.
//!
//! A line `// Uses: a, b` brings in shared helpers. These names are provided:
//!
//! | name | meaning |
//! |---|---|
//! | `params.x` | the number `x` in the stage's `params!` |
//! | `x(p)` | an element of the value that the node reads as `x`; `x(ONLY)` if it has just one |
//! | `x_size()`, `output_size()` | width and height |
//! | `x_smooth(position)` | bilinear, with element centres at halves and edges clamped |
//! | `x_weighted(first, across, down)` | the sum of the 4×4 elements from `first`, with a weight for each column and row |
//! | `x_last` | the last element, fetched once for each thread |
//! | `x_channel(p, c)` | one channel |
//! | `x_of_eye(e, p)` | an element of a given eye's value |
//! | `store(p, value)`, `store_channel(p, c, value)` | writes the output, in `workgroup` |
//! | `previous(p)`, `previous_channel(p, c)` | what the output holds: in a stage with state, its value in the frame before |
//! | `sum_over_threads(lane, value)` | for the first thread, the sum over its workgroup, whose size is a power of two |
//! | `Element`, `eye`, `EYES` | the output's type, the eye at work, the number of eyes |
//!
//! A file declares no constants outside its functions either. It takes them from Rust, where its CPU
//! twin finds them too. A stage's are listed where its node builds it, and a helper's in
//! `helpers/constants.rs` of `entoptic-nodes`:
//!
//! | in Rust | in WGSL |
//! |---|---|
//! | `.constants(constants![DARKEST_CD_M2, cie::NEAR_DEG])` | `DARKEST_CD_M2`, `CIE_NEAR_DEG` |
//! | `curve: Curve`, a choice in its `params!` | `CURVE`, and `CURVE_ACES` and `CURVE_SOFT` to compare it with |
//! | `has_window: bool` there | `HAS_WINDOW` |
//! | `view: [Projection; 2]` there | `VIEW_KIND`, for the functions of `projection.wgsl` |
//! | `.workgroups(count, threads)` | `THREADS` |
#![doc(hidden)]

/// One WGSL file.
#[derive(Clone, Copy, Debug)]
pub struct Shader {
    /// The file's name without its ending.
    pub name: &'static str,
    /// The file's text.
    pub source: &'static str,
    /// The helpers that it calls.
    pub uses: &'static [Shader],
}

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
