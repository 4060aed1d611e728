//! A target's level against distance, as a drawing within the page.

use entoptic_science::text::short_number;
use entoptic_study::results::approach::{Approach, Curve};
use glam::{Vec2, vec2};
use maud::{Markup, html};

/// The drawing's size, and the corners of its plot, in its own units.
const SIZE: Vec2 = vec2(640.0, 250.0);
const TOP_LEFT: Vec2 = vec2(52.0, 10.0);
const BOTTOM_RIGHT: Vec2 = vec2(620.0, 208.0);
/// Curves take these in turn. They are told apart with a colour deficiency too.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#7a6000", "#000000"];

/// What lies at the plot's corners: the distance in metres, and the logarithm of the level.
struct Axes {
    least: Vec2,
    most: Vec2,
}

impl Axes {
    fn of(approach: &Approach) -> Self {
        let start = vec2(0.0, approach.required_level.log10());
        let values = || approach.curves.iter().flat_map(|curve| &curve.points).map(|point| Vec2::from(point.place()));
        let least = values().fold(start, Vec2::min);
        let most = values().fold(start, Vec2::max);
        Self { least: least.with_y(least.y.floor().min(0.0)), most: most.with_y(most.y.ceil().max(1.0)) }
    }

    fn place(&self, value: Vec2) -> Vec2 {
        let share = (value - self.least) / (self.most - self.least);
        (TOP_LEFT + vec2(share.x, 1.0 - share.y) * (BOTTOM_RIGHT - TOP_LEFT)).round()
    }

    fn height_of(&self, decade: f32) -> f32 {
        self.place(vec2(0.0, decade)).y
    }

    /// The grid, its numbers and the axes' names.
    fn scales(&self) -> Markup {
        let middle = TOP_LEFT.midpoint(BOTTOM_RIGHT);
        html! {
            @for decade in self.least.y as i32..=self.most.y as i32 {
                @let y = self.height_of(decade as f32);
                line x1=(TOP_LEFT.x) x2=(BOTTOM_RIGHT.x) y1=(y) y2=(y) stroke="#ddd" {}
                text x=(TOP_LEFT.x - 6.0) y=(y + 4.0) text-anchor="end" { (short_number(10f32.powi(decade))) }
            }
            @for distance_m in self.distances_m() {
                @let x = self.place(vec2(distance_m, 0.0)).x;
                text x=(x) y=(BOTTOM_RIGHT.y + 16.0) text-anchor="middle" { (short_number(distance_m)) }
            }
            text x=(middle.x) y=(SIZE.y - 6.0) text-anchor="middle" { "Distance in metres" }
            text transform={ "translate(12 " (middle.y) ") rotate(-90)" } text-anchor="middle" { "Visibility level" }
        }
    }

    /// Four to ten round distances.
    fn distances_m(&self) -> impl Iterator<Item = f32> {
        let decade_m = 10f32.powf((self.most.x / 2.0).log10().floor());
        let step_m = if self.most.x > 10.0 * decade_m {
            2.0 * decade_m
        } else if self.most.x < 4.0 * decade_m {
            decade_m / 2.0
        } else {
            decade_m
        };
        (0..=(self.most.x / step_m) as u8).map(move |count| f32::from(count) * step_m)
    }
}

pub fn of_approach(approach: &Approach) -> Markup {
    let axes = Axes::of(approach);
    let required = axes.height_of(approach.required_level.log10());
    let coloured = || approach.curves.iter().zip(COLOURS.into_iter().cycle());
    html! {
        section {
            h2 { (approach.heading()) }
            svg.plot viewBox={ "0 0 " (SIZE.x) " " (SIZE.y) } role="img" aria-label=(approach.heading()) {
                (axes.scales())
                line x1=(TOP_LEFT.x) x2=(BOTTOM_RIGHT.x) y1=(required) y2=(required)
                    stroke="#444" stroke-dasharray="6 4" {}
                @for (own, colour) in coloured() { (curve(own, colour, &axes)) }
            }
            @for (own, colour) in coloured() { p { span style={ "color: " (colour) } { "● " } (own.sentence()) } }
            p.small {
                "The dashes are the level of " (approach.required_level) " that counts as enough. "
                "A hollow point is outside the model or not valid; that viewpoint's table says why."
            }
        }
    }
}

fn curve(curve: &Curve, colour: &str, axes: &Axes) -> Markup {
    let places: Vec<Vec2> = curve.points.iter().map(|point| axes.place(point.place().into())).collect();
    html! {
        polyline points={ @for place in &places { (place.x) "," (place.y) " " } }
            fill="none" stroke=(colour) stroke-width="1.5" {}
        @for (point, place) in curve.points.iter().zip(&places) {
            @let fill = if point.level.severity.is_some() { "white" } else { colour };
            circle cx=(place.x) cy=(place.y) r="3.5" stroke=(colour) fill=(fill) {}
        }
    }
}
