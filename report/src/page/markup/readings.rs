//! A number with its verdict, and the notes that hold its doubts.

use entoptic_study::results::reading::{Outcome, Reading};
use maud::{Markup, html};

/// The doubts of a table or a figure, which stand right under it.
#[derive(Default)]
pub struct Notes(Vec<String>);

/// Notes have letters, since a raised digit would read as a power.
fn letters(place: usize) -> String {
    char::from(b'a' + (place % 26) as u8).to_string().repeat(1 + place / 26)
}

impl Notes {
    /// Gives the letters of these doubts, and adds those that are new.
    pub fn marks(&mut self, doubts: impl IntoIterator<Item = String>) -> Markup {
        let mut places = Vec::new();
        for doubt in doubts {
            places.push(self.0.iter().position(|known| *known == doubt).unwrap_or(self.0.len()));
            if places.last() == Some(&self.0.len()) {
                self.0.push(doubt);
            }
        }
        places.sort();
        html! { @if !places.is_empty() { sup { (places.into_iter().map(letters).collect::<Vec<_>>().join(",")) } } }
    }

    pub fn markup(&self) -> Markup {
        html! {
            @if !self.0.is_empty() {
                ul.footnotes { @for (place, doubt) in self.0.iter().enumerate() { li { sup { (letters(place)) } " " (doubt) } } }
            }
        }
    }
}

fn words(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Met => "meets the limit",
        Outcome::Missed => "misses the limit",
        Outcome::Open => "no verdict",
    }
}

/// Its shape tells the outcomes apart in grey too.
pub fn sign(outcome: Outcome) -> Markup {
    let (class, sign) = match outcome {
        Outcome::Met => ("met", "✓"),
        Outcome::Missed => ("missed", "✕"),
        Outcome::Open => ("open", "?"),
    };
    html! { span.sign.(class) role="img" aria-label=(words(outcome)) { (sign) } }
}

pub fn key() -> Markup {
    html! { @for outcome in [Outcome::Met, Outcome::Missed, Outcome::Open] { span.key { (sign(outcome)) (words(outcome)) } " " } }
}

pub fn with_notes(reading: &Reading, notes: &mut Notes) -> Markup {
    named(reading, None, notes)
}

/// It has its measure's name after it, where no heading gives that.
pub fn named(reading: &Reading, name: Option<&str>, notes: &mut Notes) -> Markup {
    let words: Vec<&str> = name.into_iter().chain(reading.label).collect();
    html! {
        span.reading {
            @if let Some(outcome) = reading.outcome { (sign(outcome)) }
            (reading.text)
            (notes.marks(reading.doubts.iter().cloned()))
        }
        @if !words.is_empty() { " " span.label { (words.join(", ")) } }
    }
}
