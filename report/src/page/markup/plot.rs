//! A level against age or distance, as a drawing within the page.

use std::ops::RangeInclusive;

use entoptic_science::scale::round_step;
use entoptic_science::text::short_number;
use entoptic_study::results::approach::LOWEST_LEVEL;
use glam::{Vec2, vec2};
use maud::{Markup, html};

/// The drawing's size, and the corners of its plot, in its own units.
const SIZE: Vec2 = vec2(300.0, 182.0);
const TOP_LEFT: Vec2 = vec2(50.0, 8.0);
const BOTTOM_RIGHT: Vec2 = vec2(290.0, 144.0);
/// Curves take these in turn. The first six are told apart with a colour deficiency too.
const COLOURS: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#7a6000", "#000000", "#56b4e9", "#e69f00", "#332288", "#882255",
    "#999933", "#888888",
];
const FINE_STEPS: [f32; 3] = [1.0, 2.0, 5.0];

pub struct Plot {
    /// The names of its axes. The upright one is logarithmic.
    pub across: &'static str,
    pub up: &'static str,
    pub limit: f32,
    pub starts_at_zero: bool,
    pub curves: Vec<Curve>,
}

pub struct Curve {
    /// It is empty if there is no other curve.
    pub label: String,
    pub line: Vec<[f32; 2]>,
    /// Outside this, the line is dotted.
    pub solid: RangeInclusive<f32>,
    pub dots: Vec<Dot>,
}

pub struct Dot {
    pub place: [f32; 2],
    pub is_hollow: bool,
}

/// What lies at the plot's corners, with the level as its logarithm.
struct Axes {
    least: Vec2,
    most: Vec2,
}

fn logarithmic([across, level]: [f32; 2]) -> Vec2 {
    vec2(across, level.max(LOWEST_LEVEL).log10())
}

/// The levels between two logarithms that are one of these steps in their decade.
fn levels(least: f32, most: f32, steps: &[f32]) -> Vec<f32> {
    let of_decade = |decade: i32| steps.iter().map(move |step| step * 10f32.powi(decade));
    let all = (least.floor() as i32..=most.floor() as i32).flat_map(of_decade);
    all.filter(|&level| level >= LOWEST_LEVEL && (least..=most).contains(&level.log10())).collect()
}

impl Plot {
    /// It is empty without a curve.
    pub fn markup(&self) -> Markup {
        let Some(axes) = self.axes() else { return html! {} };
        let limit = axes.place([0.0, self.limit]).y;
        let middle = TOP_LEFT.midpoint(BOTTOM_RIGHT);
        let coloured = || self.curves.iter().zip(COLOURS.into_iter().cycle());
        html! {
            figure.plot {
                svg viewBox={ "0 0 " (SIZE.x) " " (SIZE.y) } role="img" aria-label={ (self.up) " against " (self.across.to_lowercase()) } {
                    (axes.grid())
                    text x=(middle.x) y=(SIZE.y - 3.0) text-anchor="middle" { (self.across) }
                    text transform={ "translate(12 " (middle.y) ") rotate(-90)" } text-anchor="middle" { (self.up) }
                    line.limit x1=(TOP_LEFT.x) x2=(BOTTOM_RIGHT.x) y1=(limit) y2=(limit) {}
                    @for (curve, colour) in coloured() { (curve.markup(colour, &axes)) }
                }
                figcaption.legend {
                    @for (curve, colour) in coloured().filter(|(curve, _)| !curve.label.is_empty()) {
                        span { i.line style={ "color: " (colour) } {} (curve.label) }
                    }
                }
            }
        }
    }

    fn axes(&self) -> Option<Axes> {
        let places = |curve: &Curve| {
            curve.line.iter().copied().chain(curve.dots.iter().map(|dot| dot.place)).collect::<Vec<_>>()
        };
        let mut values: Vec<Vec2> = self.curves.iter().flat_map(places).map(logarithmic).collect();
        values.push(logarithmic([if self.starts_at_zero { 0.0 } else { values.first()?.x }, self.limit]));
        let least = values.iter().copied().reduce(Vec2::min)?;
        let most = values.iter().copied().reduce(Vec2::max)?;
        // The grid's steps are at most this far apart, so one of them lies beyond each end.
        const MARGIN_DECADES: f32 = 0.4;
        let grid = levels(least.y - MARGIN_DECADES, most.y + MARGIN_DECADES, &FINE_STEPS);
        Some(Axes { least: least.with_y(grid.first()?.log10()), most: most.with_y(grid.last()?.log10()) })
    }
}

impl Axes {
    fn place(&self, value: [f32; 2]) -> Vec2 {
        let share = (logarithmic(value) - self.least) / (self.most - self.least);
        (10.0 * (TOP_LEFT + vec2(share.x, 1.0 - share.y) * (BOTTOM_RIGHT - TOP_LEFT))).round() / 10.0
    }

    fn grid(&self) -> Markup {
        const ROUNDING_DECADES: f32 = 1e-3;
        let steps: &[f32] = if self.most.y - self.least.y > 3.0 { &[1.0] } else { &FINE_STEPS };
        html! {
            @for level in levels(self.least.y - ROUNDING_DECADES, self.most.y + ROUNDING_DECADES, steps) {
                @let y = self.place([0.0, level]).y;
                line.grid x1=(TOP_LEFT.x) x2=(BOTTOM_RIGHT.x) y1=(y) y2=(y) {}
                text x=(TOP_LEFT.x - 5.0) y=(y + 3.5) text-anchor="end" {
                    @if level <= LOWEST_LEVEL { "≤ " }
                    (short_number(level))
                }
            }
            @for across in self.round_numbers() {
                text x=(self.place([across, 1.0]).x) y=(BOTTOM_RIGHT.y + 16.0) text-anchor="middle" { (short_number(across)) }
            }
        }
    }

    /// Three to seven of them.
    fn round_numbers(&self) -> impl Iterator<Item = f32> {
        let step = round_step((self.most.x - self.least.x) / 7.0);
        ((self.least.x / step).ceil() as u16..=(self.most.x / step) as u16).map(move |count| f32::from(count) * step)
    }
}

impl Curve {
    fn markup(&self, colour: &str, axes: &Axes) -> Markup {
        let points = |is_drawn: &dyn Fn(f32) -> bool| {
            let places = self.line.iter().filter(|[across, _]| is_drawn(*across)).map(|&value| axes.place(value));
            places.map(|place| format!("{},{}", place.x, place.y)).collect::<Vec<_>>().join(" ")
        };
        html! {
            g stroke=(colour) {
                polyline.dotted points=(points(&|_| true)) {}
                polyline points=(points(&|across| self.solid.contains(&across))) {}
                @for dot in &self.dots {
                    @let place = axes.place(dot.place);
                    circle cx=(place.x) cy=(place.y) r="3" fill=(if dot.is_hollow { "white" } else { colour }) {}
                }
            }
        }
    }
}
