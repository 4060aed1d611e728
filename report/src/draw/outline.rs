//! The marks and the numbers of the sources, as the viewer and a saved picture draw them.

use entoptic_pictures::GlareSource;
use entoptic_study::evaluate::Request;
use entoptic_study::results::sources::LISTED_SOURCES;
use entoptic_study::{Mark, Presentation, point_in_view};
use glam::{UVec2, Vec2, vec2};

use super::colour_of;

/// Paler than their outlines, to be read in print.
const SOURCE_NUMBER_COLOUR: [u8; 3] = [255, 175, 235];
/// A line runs this far outside what it marks, so that the edge itself can be judged.
const STAND_OFF_PT: f32 = 2.5;
/// A source's number stands this far above it, clear of a small lamp.
const SOURCE_CLEARANCE_PT: f32 = 9.0;
/// Around the words of a tag.
const PADDING_PT: Vec2 = vec2(3.0, 0.0);

pub struct Line {
    pub ends: [Vec2; 2],
    pub colour: [u8; 3],
}

/// Words on a plate.
pub struct Tag {
    pub words: String,
    pub colour: [u8; 3],
    /// The plate's top left and bottom right. The words lie in its middle.
    pub corners: [Vec2; 2],
}

/// What is drawn over a side, in points from the top left of its view.
pub struct Outlines {
    pub lines: Vec<Line>,
    pub tags: Vec<Tag>,
    view_size: Vec2,
}

/// Gives a source's place in a side's view, from 0 to 1. A source beside the view lies outside that range.
pub fn place_of_source(source: &GlareSource, request: &Request, side: usize) -> Option<Vec2> {
    let picture = request.sides[side].picture.picture();
    point_in_view(picture, Vec2::from(source.position) / UVec2::from(picture.size).as_vec2(), request.framing(side))
}

impl Outlines {
    /// `sources` are that side's, and `size_of` measures words.
    pub fn new(
        presentation: &Presentation,
        request: &Request,
        side: usize,
        sources: &[GlareSource],
        view_size: Vec2,
        size_of: impl Fn(&str) -> Vec2,
    ) -> Self {
        let mut outlines = Self { lines: Vec::new(), tags: Vec::new(), view_size };
        let viewpoint = presentation.viewpoint();
        let picture = &request.sides[side].picture;
        for mark in Mark::ALL {
            let colour = colour_of(mark);
            for (index, region) in viewpoint.marked(mark).iter().enumerate() {
                let rim = picture.locate(region).outline(picture.picture(), request.framing(side));
                let rim: Vec<[Vec2; 2]> = rim.into_iter().map(|ends| ends.map(|end| end * view_size)).collect();
                // A lone region without a name is a plain probe.
                let is_plain = mark == Mark::Region && region.name.is_empty() && viewpoint.regions.len() == 1;
                if let Some(anchor) = outlines.anchor_of(mark, &rim).filter(|_| !is_plain) {
                    let words = region.title(mark, index);
                    outlines.add_tag(size_of(&words), words, colour, anchor - Vec2::Y * STAND_OFF_PT, STAND_OFF_PT);
                }
                let rim = if is_plain { rim } else { moved_outwards(straightened(rim)) };
                outlines.lines.extend(rim.into_iter().map(|ends| Line { ends, colour }));
            }
        }
        let numbered = sources.iter().take(LISTED_SOURCES).zip(1u8..).filter(|_| presentation.overlays.source_numbers);
        for (source, number) in numbered {
            let place = place_of_source(source, request, side).map(|place| place * view_size);
            if let Some(place) = place.filter(|&place| outlines.shows(place)) {
                let words = number.to_string();
                outlines.add_tag(size_of(&words), words, SOURCE_NUMBER_COLOUR, place, SOURCE_CLEARANCE_PT);
            }
        }
        outlines
    }

    fn shows(&self, point: Vec2) -> bool {
        point.cmpge(Vec2::ZERO).all() && point.cmple(self.view_size).all()
    }

    /// Where its tag goes: above the middle of what is in view of it, or on the middle of a line.
    fn anchor_of(&self, mark: Mark, rim: &[[Vec2; 2]]) -> Option<Vec2> {
        let points = || rim.iter().flatten().copied().filter(|&point| self.shows(point));
        let (min, max) = points().reduce(Vec2::min).zip(points().reduce(Vec2::max))?;
        let middle = min.midpoint(max);
        Some(if mark == Mark::Edge { middle } else { middle.with_y(min.y) })
    }

    /// At the nearest free place above a point, or else below it. A line leads to it from further off.
    fn add_tag(&mut self, words_size: Vec2, words: String, colour: [u8; 3], point: Vec2, clearance: f32) {
        const ROWS_TRIED: u8 = 6;
        let size = words_size + 2.0 * PADDING_PT;
        let left = (point.x - size.x / 2.0).min(self.view_size.x - size.x).max(0.0);
        let distances = || (0..ROWS_TRIED).map(|row| clearance + f32::from(row) * (size.y + 1.0));
        let above = distances().map(|distance| point.y - distance - size.y).filter(|&top| top >= 0.0);
        let below = distances().map(|distance| point.y + distance);
        let is_free = |min: &Vec2| {
            self.tags.iter().all(|tag| min.cmpge(tag.corners[1]).any() || (*min + size).cmple(tag.corners[0]).any())
        };
        let min = above.chain(below).map(|top| vec2(left, top)).find(is_free).unwrap_or(vec2(left, point.y));
        let nearest = point.clamp(min, min + size);
        if nearest.distance(point) > 2.0 * STAND_OFF_PT {
            self.lines.push(Line { ends: [nearest, point.move_towards(nearest, STAND_OFF_PT)], colour });
        }
        self.tags.push(Tag { words, colour, corners: [min, min + size] });
    }
}

/// Joins the pieces that run on in one line, since many short ones would look dotted.
fn straightened(mut rim: Vec<[Vec2; 2]>) -> Vec<[Vec2; 2]> {
    const STRAIGHT_RAD: f32 = 0.01;
    rim.dedup_by(|&mut [from, to], earlier| {
        let runs_on = earlier[1] == from && (from - earlier[0]).angle_to(to - from).abs() < STRAIGHT_RAD;
        if runs_on {
            earlier[1] = to;
        }
        runs_on
    });
    rim
}

/// The pieces of a rim, each moved away from what it encloses, and joined up again.
fn moved_outwards(rim: Vec<[Vec2; 2]>) -> Vec<[Vec2; 2]> {
    let Some(&[start, _]) = rim.first() else { return rim };
    let turn = rim.iter().map(|&[from, to]| (from - start).perp_dot(to - start)).sum::<f32>().signum();
    let moved = |[from, to]: [Vec2; 2]| {
        let outwards = (from - to).normalize_or_zero().perp() * turn * STAND_OFF_PT;
        [from + outwards, to + outwards]
    };
    let mut lines = Vec::new();
    for (&piece, &next) in rim.iter().zip(rim.iter().cycle().skip(1)) {
        lines.push(moved(piece));
        if piece[1] == next[0] {
            lines.push([moved(piece)[1], moved(next)[0]]);
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_stays_outside_whichever_way_round_it_runs() {
        let mut corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0], [0.0, 0.0]].map(Vec2::from);
        for _ in 0..2 {
            let lines = moved_outwards(corners.windows(2).map(|ends| [ends[0], ends[1]]).collect());
            assert!(lines.iter().flatten().all(|end| (*end - 5.0).abs().max_element() == 5.0 + STAND_OFF_PT));
            corners.reverse();
        }
    }
}
