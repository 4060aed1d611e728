//! The field in which a formula is typed, with its mistake marked where it is.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{RichText, Stroke, TextBuffer, TextEdit, TextFormat, TextStyle, Ui};
use entoptic_nodes::formula::{self, Mistake};
use entoptic_science::text::{for_reading, sentence};

use crate::editor::style;

const NAMES: &str = "a, b, c and d are the inputs; a.r is a colour's red. x and y are degrees from the middle of the view, \
    or mm in the pupil. eccentricity is degrees from the gaze, and gaze.x and gaze.y are its place. eye is 0 on the left \
    and 1 on the right. time is in seconds. “let r = 2 * x;” names a part.";

pub fn show(ui: &mut Ui, text: &mut String, mistake: Option<Mistake>, label: egui::Id) {
    let span = mistake.as_ref().map(|mistake| mistake.span.clone());
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        let mut job = marked(ui, text.as_str(), span.clone());
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let field = TextEdit::multiline(text).font(TextStyle::Monospace).desired_rows(2).desired_width(f32::INFINITY);
    ui.add(field.layouter(&mut layouter)).labelled_by(label);
    if let Some(mistake) = mistake {
        ui.colored_label(style::ERROR, for_reading(&sentence(mistake.message)));
    }
    ui.collapsing("Names and functions", |ui| {
        ui.label(RichText::new(NAMES).small());
        ui.label(RichText::new(formula::function_names().join(", ")).small().monospace());
    });
}

/// `span` is in characters. What is missing at the end is marked on the last one.
fn marked(ui: &Ui, text: &str, span: Option<Range<usize>>) -> LayoutJob {
    let plain = TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), ui.visuals().text_color());
    let wrong = TextFormat {
        color: style::ERROR,
        background: style::FAILURE,
        underline: Stroke::new(1.5, style::ERROR),
        ..plain.clone()
    };
    let Range { start, end } = span.map_or(0..0, |span| span.start.min(span.end.saturating_sub(1))..span.end);
    let [start, end] = [start, end].map(|place| text.char_indices().nth(place).map_or(text.len(), |(byte, _)| byte));
    let mut job = LayoutJob::default();
    job.append(&text[..start], 0.0, plain.clone());
    job.append(&text[start..end], 0.0, wrong);
    job.append(&text[end..], 0.0, plain);
    job
}
