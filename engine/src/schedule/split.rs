//! Cuts a frame into submissions that are each soon done.
//!
//! Windows resets a GPU that takes two seconds over one submission, and every program then loses its device. A large
//! picture can take a laptop's GPU that long, even in one pass. So a pass is cut into bands of its workgroups.

use entoptic_nodes::plan::Form;
use glam::UVec2;

use super::{Pass, Schedule};
use crate::wgsl::PIXEL_GROUP;

/// About one picture of 1920×1080.
const MAX_SUBMITTED_ELEMENTS: u64 = 1 << 21;

/// Some of a pass's workgroups, for every eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Band {
    pub pass: usize,
    pub first_group: UVec2,
    pub groups: UVec2,
    pub is_last: bool,
}

impl Band {
    pub fn is_first(&self) -> bool {
        self.first_group == UVec2::ZERO
    }
}

impl Schedule {
    /// All of a pass's workgroups.
    pub fn whole(&self, index: usize) -> Band {
        let pass = &self.passes[index];
        let groups = match self.form(pass) {
            Form::Workgroups { count, .. } => count,
            _ => [0, 1].map(|axis| pass.root().size[axis].div_ceil(PIXEL_GROUP[axis])).into(),
        };
        Band { pass: index, first_group: UVec2::ZERO, groups, is_last: true }
    }

    /// The passes in order. Small ones share a submission, and no two bands of one pass do.
    pub fn submissions(&self, passes: &[usize]) -> Vec<Vec<Band>> {
        let mut submissions: Vec<Vec<Band>> = Vec::new();
        let mut room = 0;
        for &index in passes {
            let whole = self.whole(index);
            let elements = self.elements_touched(&self.passes[index]);
            match submissions.last_mut().filter(|_| elements <= room) {
                Some(submission) => {
                    submission.push(whole);
                    room -= elements;
                }
                None => {
                    let wanted = elements.div_ceil(MAX_SUBMITTED_ELEMENTS) as u32;
                    submissions.extend(bands(whole, wanted).map(|band| vec![band]));
                    room = MAX_SUBMITTED_ELEMENTS.saturating_sub(elements);
                }
            }
        }
        submissions
    }

    /// Stands for a pass's work: the most elements that it writes or reads of one value.
    fn elements_touched(&self, pass: &Pass) -> u64 {
        let read = pass.inputs.iter().map(|&input| self.elements_read(pass, input));
        let root = pass.root();
        u64::from(self.plan.layers(root)) * read.fold(super::cost::elements(root), u64::max)
    }
}

/// Cuts across the rows where there are enough of them, since neighbours in a row share the cache.
fn bands(whole: Band, wanted: u32) -> impl Iterator<Item = Band> {
    let axis = usize::from(whole.groups.y >= wanted.min(whole.groups.x));
    let length = whole.groups[axis];
    let count = wanted.clamp(1, length);
    (0..count).map(move |number| {
        let mut band = Band { is_last: number + 1 == count, ..whole };
        band.first_group[axis] = number * length / count;
        band.groups[axis] = (number + 1) * length / count - band.first_group[axis];
        band
    })
}

#[cfg(test)]
mod tests {
    use glam::uvec2;

    use super::*;

    #[test]
    fn bands_cover_each_workgroup_once() {
        for (groups, wanted, expected) in [([9, 7], 3, 3), ([9, 1], 4, 4), ([2, 3], 50, 3), ([5, 5], 1, 1)] {
            let whole = Band { pass: 0, first_group: UVec2::ZERO, groups: groups.into(), is_last: true };
            let bands: Vec<Band> = bands(whole, wanted).collect();
            assert_eq!(bands.len(), expected);
            for group in (0..groups[1]).flat_map(|y| (0..groups[0]).map(move |x| uvec2(x, y))) {
                let holds = |band: &&Band| group.wrapping_sub(band.first_group).cmplt(band.groups).all();
                assert_eq!(bands.iter().filter(holds).count(), 1);
            }
        }
    }
}
