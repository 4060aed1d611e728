//! The line at the bottom of the window.

use egui::{Align, Layout, RichText, Ui};
use entoptic_science::text::for_reading;

use super::action::{Actions, Show};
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

pub fn show(ui: &mut Ui, has_graph: bool, context: &Context<'_>, actions: &mut Actions) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if let Some(shown) = context.preview.shown() {
            let [width, height] = shown.request().sides[0].size;
            let device = shown.stats.gpu_name.as_deref().unwrap_or("the CPU");
            let meanwhile = if shown.stats.lacks_shaders { ", while the GPU gets ready" } else { "" };
            let label = ui.weak(format!("{width}×{height} in {:.0} ms on {device}{meanwhile}", shown.stats.total_ms));
            if let Some(failure) = &shown.stats.gpu_failure {
                label.on_hover_text(style::sentence(failure));
            }
        }
        if let Some(progress) = &context.progress {
            ui.label(progress);
        }
        if let Some(progress) = context.pictures.progress() {
            ui.label(progress);
        } else if context.preview.is_behind() && !context.is_playing {
            ui.label("Rendering…");
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if ui.button(if has_graph { "Hide the graph" } else { "Show the graph" }).clicked() {
                actions.push(Show::GraphOrNot);
            }
            ui.add(egui::Label::new(words(has_graph, context)).truncate())
        });
    });
}

/// Errors stand over the picture instead.
fn words(has_graph: bool, context: &Context<'_>) -> RichText {
    match context.message {
        Some(Message::News(text)) => for_reading(text).into(),
        _ if has_graph => {
            RichText::new("The graph is the eye, stage by stage. Click a box to see what it gives.").weak()
        }
        _ => RichText::default(),
    }
}
