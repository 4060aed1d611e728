//! The keys to false colour and to the visibility marks, for the page and for its viewer.

use entoptic_science::marks;
use entoptic_science::scale::Scale;
use entoptic_science::text::short_number;
use glam::Vec3;
use maud::{Markup, html};
use serde::Serialize;

use crate::draw::srgb_of;

const GRADIENT_STEPS: u8 = 24;

/// Its colours are written as CSS has them.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Legend {
    /// Each label has its share of the bar.
    Bar {
        colours: Vec<String>,
        ticks: Vec<(f32, String)>,
    },
    Lines {
        lines: Vec<(String, &'static str)>,
    },
}

fn css_colour(linear: Vec3) -> String {
    let [red, green, blue] = srgb_of(linear);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Thousands and millions get a letter, so that the labels fit beside each other.
fn shortened(label: String) -> String {
    match label.parse::<f32>() {
        Ok(value @ 1e6..) => short_number(value / 1e6) + "M",
        Ok(value @ 1e3..) => short_number(value / 1e3) + "k",
        _ => label,
    }
}

impl Legend {
    pub fn of_scale(scale: Scale) -> Self {
        let colour = |step: u8| css_colour(Scale::colour(f32::from(step) / f32::from(GRADIENT_STEPS)));
        let tick = |(share, label): (f32, String)| (share, shortened(label));
        Self::Bar {
            colours: (0..=GRADIENT_STEPS).map(colour).collect(),
            ticks: scale.ticks().into_iter().map(tick).collect(),
        }
    }

    pub fn of_marks(has_hazards: bool) -> Self {
        Self::Lines {
            lines: marks::key(has_hazards).iter().map(|&(colour, words)| (css_colour(colour), words)).collect(),
        }
    }

    pub(super) fn markup(&self) -> Markup {
        html! {
            div.legend {
                @match self {
                    Self::Bar { colours, ticks } => {
                        span.bar style={ "background-image: linear-gradient(to right, " (colours.join(", ")) ")" } {
                            @for (share, label) in ticks { span style={ "left: " (100.0 * share) "%" } { (label) } }
                        }
                        span { "cd/m²" }
                    }
                    Self::Lines { lines } => {
                        @for (colour, words) in lines { span { i.line style={ "color: " (colour) } {} (words) } }
                    }
                }
            }
        }
    }
}
