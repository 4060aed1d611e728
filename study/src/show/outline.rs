//! The regions and the targets, as the viewer and a saved picture draw them.

use glam::Vec2;

use super::{REGION_COLOUR, TARGET_COLOUR};
use crate::evaluate::Request;
use crate::{Region, Study};

/// Its points run from 0 to 1 across a side's view.
pub struct Outline {
    pub lines: Vec<[Vec2; 2]>,
    pub colour: [u8; 3],
    /// A target's, with the point above which it stands.
    pub number: Option<(usize, Vec2)>,
}

pub fn outlines(study: &Study, request: &Request, side: usize) -> Vec<Outline> {
    let lines_of = |region: &Region| region.outline(request.sides[side].picture.picture(), request.framing(side));
    let regions =
        study.regions.iter().map(|region| Outline { lines: lines_of(region), colour: REGION_COLOUR, number: None });
    let targets = study.targets.iter().zip(1..).map(|(target, number)| {
        let lines = lines_of(target);
        let points = || lines.iter().flatten().copied();
        let bounds = points().reduce(Vec2::min).zip(points().reduce(Vec2::max));
        let number = bounds.map(|(min, max)| (number, min.midpoint(max).with_y(min.y)));
        Outline { lines, colour: TARGET_COLOUR, number }
    });
    regions.chain(targets).collect()
}
