//! A rectangle, a polygon or a line, with its points from 0 to 1 from the top left.

use glam::{Vec2, vec2};

/// A turned view bends the edges, so each is drawn in this many pieces.
const PIECES_PER_EDGE: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Two opposite corners.
    Rectangle([[f32; 2]; 2]),
    /// Where it crosses itself, what lies inside an odd number of edges is inside.
    Polygon(Vec<[f32; 2]>),
    /// Its two ends. Only an edge has this shape.
    Line([[f32; 2]; 2]),
}

impl Shape {
    pub const MAX_CORNERS: usize = 200;

    /// Gives its corners in their order around it.
    pub fn corners(&self) -> Vec<Vec2> {
        match self {
            Self::Rectangle(corners) => {
                let [a, b] = corners.map(Vec2::from);
                let [min, max] = [a.min(b), a.max(b)];
                vec![min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
            }
            Self::Polygon(corners) => corners.iter().copied().map(Vec2::from).collect(),
            Self::Line(ends) => ends.map(Vec2::from).into(),
        }
    }

    /// Whether a line has no length, or the corners of any other shape lie on one line.
    pub fn is_degenerate(&self) -> bool {
        /// A ten-thousandth of the picture, squared.
        const LEAST_AREA: f32 = 1e-8;
        let corners = self.corners();
        if let Self::Line(_) = self {
            return corners[0].distance_squared(corners[1]) <= LEAST_AREA;
        }
        edges(&corners).all(|[from, to]| (from - corners[0]).perp_dot(to - corners[0]).abs() <= LEAST_AREA)
    }

    /// Its [`thickness`], if it covers so many pixels of a picture with that width over height.
    pub(super) fn thickness_pixels(&self, area_pixels: f32, aspect: f32) -> f32 {
        let corners: Vec<Vec2> = self.corners().into_iter().map(|corner| corner * vec2(aspect, 1.0)).collect();
        thickness(&corners) * (area_pixels / area(&corners).max(f32::MIN_POSITIVE)).sqrt()
    }

    pub(super) fn bounds(&self) -> [Vec2; 2] {
        let widened = |[min, max]: [Vec2; 2], corner: Vec2| [min.min(corner), max.max(corner)];
        self.corners().into_iter().fold([Vec2::MAX, Vec2::MIN], widened)
    }

    pub(super) fn middle(&self) -> Vec2 {
        let [min, max] = self.bounds();
        min.midpoint(max)
    }

    /// Points around its edge, the first one again at the end.
    pub(super) fn rim(&self) -> Vec<Vec2> {
        let corners = self.corners();
        let pieces = |[from, to]: [Vec2; 2]| {
            (0..PIECES_PER_EDGE).map(move |piece| from.lerp(to, piece as f32 / PIECES_PER_EDGE as f32))
        };
        edges(&corners).flat_map(pieces).chain(corners.first().copied()).collect()
    }
}

fn edges(corners: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

fn area(corners: &[Vec2]) -> f32 {
    edges(corners).map(|[from, to]| (from - corners[0]).perp_dot(to - corners[0])).sum::<f32>().abs() / 2.0
}

/// Twice a polygon's area over its perimeter: half the side of a square, and the width of a strip.
pub(super) fn thickness(corners: &[Vec2]) -> f32 {
    let perimeter: f32 = edges(corners).map(|[from, to]| from.distance(to)).sum();
    2.0 * area(corners) / perimeter.max(f32::MIN_POSITIVE)
}

/// Gives a point's distance from a polygon's edge, which is negative inside it.
pub(super) fn signed_distance(corners: &[Vec2], point: Vec2) -> f32 {
    let mut nearest2 = f32::MAX;
    let mut is_inside = false;
    for [from, to] in edges(corners) {
        let edge = to - from;
        let offset = point - from;
        let along = (offset.dot(edge) / edge.length_squared().max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
        nearest2 = nearest2.min(offset.distance_squared(edge * along));
        let crosses_row = (from.y > point.y) != (to.y > point.y);
        is_inside ^= crosses_row && offset.x < offset.y / edge.y * edge.x;
    }
    if is_inside { -nearest2.sqrt() } else { nearest2.sqrt() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notch_of_an_l_is_outside_whichever_way_it_is_drawn() {
        let mut corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 3.0], [4.0, 3.0], [4.0, 4.0], [0.0, 4.0]].map(Vec2::from);
        for _ in 0..2 {
            assert_eq!(signed_distance(&corners, vec2(3.0, 2.0)), 1.0);
            assert_eq!(signed_distance(&corners, vec2(0.25, 3.0)), -0.25);
            assert_eq!(thickness(&corners), 2.0 * 7.0 / 16.0);
            corners.reverse();
        }
    }

    #[test]
    fn corners_on_one_line_have_no_area() {
        assert!(Shape::Rectangle([[0.2, 0.1], [0.2, 0.9]]).is_degenerate());
        assert!(Shape::Polygon(vec![[0.0, 0.0], [0.5, 0.5], [1.0, 1.0]]).is_degenerate());
        assert!(!Shape::Polygon(vec![[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]).is_degenerate());
    }
}
