//! The line at the bottom of the window.

use egui::{Align, Layout, RichText, Ui};

use super::context::Context;
use super::style;

pub enum Message {
    News(String),
    Error(String),
}

impl Message {
    pub fn error(error: impl std::fmt::Display) -> Self {
        Self::Error(format!("{error:#}"))
    }
}

pub fn show(ui: &mut Ui, context: &Context<'_>) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if let Some(shown) = context.preview.shown() {
            let [width, height] = shown.request().sides[0].size;
            let device = shown.work.gpu_name.as_deref().unwrap_or("the CPU");
            let label = ui.weak(format!("{width}×{height} in {:.0} ms on {device}", shown.work.total_ms));
            if let Some(failure) = &shown.work.gpu_failure {
                label.on_hover_text(style::sentence(failure));
            }
        }
        if let Some(progress) = &context.progress {
            ui.label(progress);
        }
        if context.pictures.is_reading() {
            ui.label("Loading…");
        } else if context.preview.is_behind() && !context.is_playing {
            ui.label("Rendering…");
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(egui::Label::new(words(context)).truncate()));
    });
}

fn words(context: &Context<'_>) -> RichText {
    let fault = context.document.fault().map(ToString::to_string).or(context.preview.error().map(str::to_owned));
    match (context.message, fault) {
        (Some(Message::Error(text)), _) => RichText::new(text).color(style::ERROR),
        (_, Some(fault)) => RichText::new(fault).color(style::ERROR),
        (Some(Message::News(text)), None) => text.into(),
        (None, None) => RichText::new("Click a node to see its output. Right-click the graph to add one.").weak(),
    }
}
