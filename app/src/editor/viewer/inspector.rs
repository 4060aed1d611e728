//! The row that says what is inspected and how, and the value that stays beside the picture.

use egui::{Align2, Color32, Rect, Sense, Ui, vec2};
use entoptic_report::draw::{Channel, Inspection, Key};
use entoptic_science::text::short_number;
use entoptic_study::graphs::ports;

use super::{INSET, UNIT, keys, reading};
use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::files::{FileAction, Purpose};
use crate::editor::panels::controls::number_field;
use crate::editor::preview::PreviewFrame;
use crate::editor::selection::Select;
use crate::editor::style;

/// Of a held scale. No value in a graph is larger.
const FURTHEST: f32 = 1e13;
const DARKEST_MIDTONE_CD_M2: f32 = 1e-6;

pub fn row(ui: &mut Ui, port: &str, context: &Context<'_>, actions: &mut Actions) {
    let shown = context.preview.shown().filter(|shown| shown.render.annotations.port.as_deref() == Some(port));
    ui.horizontal_wrapped(|ui| {
        ui.colored_label(style::ACCENT, what_it_is(port, context));
        if let Some(shown) = shown {
            ui.label(shown.sides[0].summary.as_deref().unwrap_or_default());
            let inspection = how_it_is_shown(ui, shown, context.selection.inspection);
            if inspection != context.selection.inspection {
                actions.push(Select::Inspection(inspection));
            }
            ui.separator();
            if ui.button("Keep beside the result").on_hover_text("It stays in view while you set any node").clicked() {
                actions.push(Select::Beside(Some(port.to_owned())));
                actions.push(Select::Inspect(None));
                actions.push(Select::Pin(true));
            }
        }
        if ui.button("Save as EXR…").clicked() {
            actions.push(FileAction::Ask(Purpose::SaveValues));
        }
        if ui.button("Back to the output").clicked() {
            actions.push(Select::Inspect(None));
        }
    });
}

/// A port's name and type, or its value on each side if that is a number.
fn what_it_is(port: &str, context: &Context<'_>) -> String {
    let seen = context.preview.shown().into_iter().flat_map(|shown| shown.seen.iter());
    let values: Vec<String> = seen.map_while(|seen| seen.number(port)).map(short_number).collect();
    if values.is_empty() {
        return format!(
            "{port}: {}",
            ports::type_of(context.graph, port).map_or("not wired yet", |known| known.name())
        );
    }
    format!("{port} = {}", values.join(" and "))
}

/// Setting a scale holds it.
fn how_it_is_shown(ui: &mut Ui, shown: &PreviewFrame, mut inspection: Inspection) -> Inspection {
    let channels = Channel::all_of(shown.seen[0].image.port_type);
    if !channels.is_empty() {
        ui.separator();
    }
    for &channel in channels {
        let is_shown = inspection.channel == Some(channel);
        if ui.selectable_label(is_shown, format!("{channel:?}")).on_hover_text("Shows this alone").clicked() {
            inspection.channel = (!is_shown).then_some(channel);
        }
    }
    if let Key::Exposed { midtone_cd_m2 } = shown.key {
        let own = inspection.midtone_cd_m2.map(|held| [held]);
        inspection.midtone_cd_m2 =
            scale(ui, ["Midtone"], own, [midtone_cd_m2], DARKEST_MIDTONE_CD_M2).map(|[held]| held);
    } else if let Some(range) = shown.key.range() {
        let held = scale(ui, ["Black", "White"], inspection.range, range, -FURTHEST);
        if held.is_none_or(|[black, white]| black < white) {
            inspection.range = held;
        }
    }
    inspection
}

/// Gives the numbers that are held from now on.
fn scale<const N: usize>(
    ui: &mut Ui,
    names: [&str; N],
    held: Option<[f32; N]>,
    shown: [f32; N],
    least: f32,
) -> Option<[f32; N]> {
    let mut numbers = held.unwrap_or(shown);
    let mut is_held = held.is_some();
    ui.separator();
    for (name, number) in names.into_iter().zip(&mut numbers) {
        let label = ui.label(name);
        let field = number_field(number, [least, FURTHEST]).custom_formatter(|value, _| short_number(value as f32));
        is_held |= ui.add(field).labelled_by(label.id).changed();
    }
    ui.checkbox(&mut is_held, "Hold").on_hover_text("Keeps this scale as you go from node to node");
    is_held.then_some(numbers)
}

/// Draws the value that is kept beside the picture into `room`.
pub fn beside(ui: &mut Ui, room: Rect, port: &str, context: &Context<'_>, actions: &mut Actions) {
    let kept = context.preview.shown().and_then(|shown| shown.beside.as_ref()).zip(context.preview.texture_beside());
    if let Some((value, texture)) = kept {
        let pane = room - keys::AXIS_MARGIN - egui::Margin { top: 24, ..Default::default() };
        let size = texture.size_vec2() * (pane.size() / texture.size_vec2()).min_elem().max(0.0);
        let whole = Rect::from_center_size(pane.center(), size);
        let response = ui.interact(whole, ui.id().with("beside"), Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Kept value"));
        ui.painter().image(texture.id(), whole, UNIT, Color32::WHITE);
        let first = Rect::from_min_size(whole.min, size / vec2(value.copies as f32, 1.0));
        keys::axes(ui.painter(), first, pane, &value.image);

        let pointed = response.hover_pos().map(|pointer| {
            let share = (pointer - first.min) / first.size();
            reading::of_value(&value.image, share.x as usize, glam::vec2(share.x.fract(), share.y))
        });
        if let Some(words) = pointed.or(value.key.words()) {
            keys::tag(ui, room.shrink(INSET).right_bottom(), Align2::RIGHT_BOTTOM, &words);
        }
    }
    let mut heading = ui.new_child(egui::UiBuilder::new().max_rect(room.shrink(INSET)));
    heading.horizontal(|ui| {
        ui.colored_label(style::ACCENT, port);
        if ui.small_button("Put it away").clicked() {
            actions.push(Select::Beside(None));
            actions.push(Select::Pin(false));
        }
    });
}
