//! A curve through points in the unit square. Graph files hold it as text: `0 0; 0.5 0.7; 1 1`.
//!
//! It is a monotone cubic (Fritsch and Butland 1984), so it never overshoots a point. A tone curve that did would turn
//! contrast round.

use std::fmt;
use std::str::FromStr;

use entoptic_science::text;
use glam::{Vec2, vec2};

/// It has at least two points, from left to right.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(Vec<Vec2>);

impl Curve {
    pub const MAX_POINTS: usize = 32;
    /// Between neighbours, across. The table that a node makes of the curve resolves no less.
    pub const LEAST_GAP: f32 = 0.002;

    pub fn new(points: Vec<Vec2>) -> Result<Self, String> {
        if !(2..=Self::MAX_POINTS).contains(&points.len()) {
            return Err(format!("a curve has 2 to {} points, not {}", Self::MAX_POINTS, points.len()));
        }
        if let Some(outside) = points.iter().find(|point| point.clamp(Vec2::ZERO, Vec2::ONE) != **point) {
            return Err(format!("the point `{} {}` lies outside 0 to 1", outside.x, outside.y));
        }
        // A little slack lets through the gaps that were typed as just enough.
        if points.array_windows().any(|[left, right]| right.x - left.x < 0.99 * Self::LEAST_GAP) {
            return Err(format!("each point has to lie at least {} to the right of the last", Self::LEAST_GAP));
        }
        Ok(Self(points))
    }

    pub fn points(&self) -> &[Vec2] {
        &self.0
    }

    /// It is level before its first point and after its last.
    pub fn at(&self, x: f32) -> f32 {
        let right = self.0.partition_point(|point| point.x < x).clamp(1, self.0.len() - 1);
        let [start, end] = [self.0[right - 1], self.0[right]];
        let width = end.x - start.x;
        let t = ((x - start.x) / width).clamp(0.0, 1.0);
        let rise = end.y - start.y;
        let [start_bend, end_bend] = [right - 1, right].map(|point| self.slope(point) * width - rise);
        start.y + t * rise + t * (1.0 - t) * ((1.0 - t) * start_bend - t * end_bend)
    }

    fn slope(&self, point: usize) -> f32 {
        let secant = |left: usize| {
            let step = self.0[left + 1] - self.0[left];
            step.y / step.x
        };
        let before = secant(point.saturating_sub(1));
        let after = secant(point.min(self.0.len() - 2));
        if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
    }
}

impl FromStr for Curve {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let point = |pair: &str| match pair.split_whitespace().collect::<Vec<_>>()[..] {
            [x, y] => Ok(vec2(text::number(x)?, text::number(y)?)),
            _ => Err(format!("`{}` is not a point; write a curve as `0 0; 0.5 0.7; 1 1`", pair.trim())),
        };
        Self::new(typed.split(';').filter(|pair| !pair.trim().is_empty()).map(point).collect::<Result<_, _>>()?)
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<String> = self.0.iter().map(|point| format!("{} {}", point.x, point.y)).collect();
        out.write_str(&pairs.join("; "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_passes_through_its_points_and_never_falls_between_rising_ones() {
        let curve: Curve = "0.1 0; 0.5 0.02; 0.52 0.9; 1 1".parse().unwrap();
        assert!(curve.points().iter().all(|point| (curve.at(point.x) - point.y).abs() < 1e-6));
        let values: Vec<f32> = (0..=1000).map(|step| curve.at(step as f32 / 1000.0)).collect();
        assert!(values.is_sorted_by(|a, b| *a <= b + 1e-6) && values[0] == 0.0);
    }

    #[test]
    fn two_points_make_a_straight_line() {
        assert!(("0 1; 1 0".parse::<Curve>().unwrap().at(0.3) - 0.7).abs() < 1e-6);
    }

    #[test]
    fn a_bad_curve_is_refused_with_its_cause() {
        for (typed, cause) in [
            ("0 0", "2 to 32"),
            ("0 0; 0,5 1", "comma"),
            ("0 0; 1 2", "outside"),
            ("1 0; 0 1", "right"),
            ("0", "point"),
        ] {
            assert!(typed.parse::<Curve>().unwrap_err().contains(cause), "{typed}");
        }
    }
}
