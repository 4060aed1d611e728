//! Finds what has moved between two frames.
//!
//! Whatever the camera's curve and the exposures, a still scene keeps the order of its points by brightness. So a point's
//! rank in one frame says which code it should have in the other.

use entoptic_science::colour::luminance_of;
use glam::uvec2;

use super::frame::Sketch;

/// Noise, colour and sharpening move a code by up to this share of itself, and by this much more.
const SLACK_SHARE: f32 = 0.15;
const SLACK: f32 = 0.025;
/// Changed points count only where a block of so many a side holds several, since any edge has a lone one.
const BLOCK_SIDE: u32 = 4;
const CHANGED_PER_BLOCK: usize = 6;

struct Brightness {
    codes: Vec<f32>,
    sorted: Vec<f32>,
}

impl Brightness {
    fn of(sketch: &Sketch) -> Self {
        let codes: Vec<f32> = sketch.points.iter().copied().map(luminance_of).collect();
        let mut sorted = codes.clone();
        sorted.sort_unstable_by(f32::total_cmp);
        Self { codes, sorted }
    }

    fn rank_of(&self, code: f32) -> usize {
        self.sorted.partition_point(|&other| other < code).min(self.sorted.len() - 1)
    }
}

fn lowered(code: f32) -> f32 {
    code * (1.0 - SLACK_SHARE) - SLACK
}

fn raised(code: f32) -> f32 {
    code * (1.0 + SLACK_SHARE) + SLACK
}

/// Of the picture's area.
pub fn percent(longer: &Sketch, shorter: &Sketch) -> f32 {
    let size = longer.size;
    let [longer, shorter] = [longer, shorter].map(Brightness::of);
    let has_changed = |point: &usize| {
        let least = shorter.sorted[longer.rank_of(lowered(longer.codes[*point]))];
        let most = shorter.sorted[longer.rank_of(raised(longer.codes[*point]))];
        !(lowered(least)..=raised(most)).contains(&shorter.codes[*point])
    };
    let blocks = size / BLOCK_SIDE;
    let has_moved = |block: &u32| {
        let corner = uvec2(block % blocks.x, block / blocks.x) * BLOCK_SIDE;
        let places = (0..BLOCK_SIDE * BLOCK_SIDE).map(|place| corner + uvec2(place % BLOCK_SIDE, place / BLOCK_SIDE));
        places.map(|p| (p.y * size.x + p.x) as usize).filter(has_changed).count() >= CHANGED_PER_BLOCK
    };
    let moved = (0..blocks.element_product()).filter(has_moved).count();
    100.0 * moved as f32 / blocks.element_product().max(1) as f32
}
