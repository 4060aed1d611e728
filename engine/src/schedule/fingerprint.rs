//! Hashes that say whether a value would come out as it did before.

use std::hash::{DefaultHasher, Hash, Hasher};

use entoptic_nodes::plan::{Entry, Feed, Origin};

use super::Schedule;
use crate::frame::Feeds;

/// The part of a fingerprint that no frame changes.
pub(super) fn recipe(entry: &Entry) -> u64 {
    let mut hasher = DefaultHasher::new();
    (entry.value.size, entry.value.channels, entry.per_eye).hash(&mut hasher);
    match &entry.origin {
        Origin::OfGaze(_) => {}
        Origin::Source(input) => input.hash(&mut hasher),
        Origin::Feed(feed) => feed.hash(&mut hasher),
        Origin::Table(floats) => hasher.write(bytemuck::cast_slice(floats)),
        Origin::Stage(stage) => {
            (stage.shader.name, &stage.preamble).hash(&mut hasher);
            stage.uniforms.iter().for_each(|uniform| uniform.bits.hash(&mut hasher));
        }
    }
    hasher.finish()
}

impl Schedule {
    /// Fills `fingerprints` with one for each entry of the plan. `held` gives that of what a slot holds now, which
    /// stays the value's own if its pass sits this frame out.
    pub fn fingerprint(&self, feeds: &Feeds, held: impl Fn(usize) -> Option<u64>, fingerprints: &mut Vec<u64>) {
        let waiting =
            || self.passes.iter().filter(|pass| pass.sits_out(feeds.turn)).flat_map(|pass| self.output_slots(pass));
        fingerprints.clear();
        for (entry, recipe) in self.plan.entries.iter().zip(&self.recipes) {
            let mut hasher = DefaultHasher::new();
            (recipe, self.plan.scene.eyes).hash(&mut hasher);
            let mut hash_feed = |feed| hasher.write(bytemuck::cast_slice(&feeds.for_each_eye(feed)));
            match &entry.origin {
                Origin::Source(_) => {
                    hash_feed(Feed::Scale);
                    hasher.write_u64(feeds.picture);
                }
                Origin::Feed(feed) => {
                    hash_feed(*feed);
                    feeds.moment.filter(|_| *feed == Feed::Clock).hash(&mut hasher);
                }
                Origin::OfGaze(function) => hasher.write(bytemuck::cast_slice(&feeds.of_gaze(function))),
                Origin::Table(_) => {}
                Origin::Stage(stage) => {
                    stage.reads.iter().for_each(|read| hasher.write_u64(fingerprints[read.value.index]))
                }
            }
            let kept = waiting().find(|&(value, _)| value == entry.value).and_then(|(_, slot)| held(slot));
            fingerprints.push(kept.unwrap_or_else(|| hasher.finish()));
        }
    }
}
