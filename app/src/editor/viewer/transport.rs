//! The row under the picture, which lets the eye's time run.

use egui::{Align, Button, Label, Layout, RichText, Sense, Slider, Ui};
use entoptic_science::text::duration;
use entoptic_study::graphs::roles::AdaptationCourse;
use entoptic_study::pictures::Sequence;

use crate::editor::action::{Actions, Show};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::panels::Tab;
use crate::editor::playback::TimeAction;

const STEP_S: f64 = 0.1;
/// By then an eye has got used to any darkness.
const LONGEST_S: f64 = 1800.0;
/// Fixed, so that the slider does not move under the pointer.
const TIME_WIDTH: f32 = 58.0;
const SPEEDS: [f64; 5] = [0.25, 1.0, 5.0, 20.0, 60.0];

pub fn show(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let clock = &context.viewpoint.clock;
    let loaded = context.pictures.loaded(&context.case.picture);
    let sequence = loaded.and_then(|loaded| loaded.ok()?.sequence()).map(AsRef::as_ref);
    ui.horizontal(|ui| {
        buttons(ui, context, actions);
        speed(ui, context.speed, actions);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(course) = AdaptationCourse::of(context.graph) {
                let button = ui.add(Button::new(course.words()).frame_when_inactive(false));
                if button
                    .on_hover_text("How fast this picture's eye gets used to the dark. The Time tab sets it")
                    .clicked()
                {
                    actions.push(Show::Tab(Tab::Time));
                }
            }
            if let Some((sequence, frames)) = sequence.and_then(|sequence| Some((sequence, sequence.frames()?))) {
                let digits = frames.to_string().len();
                ui.monospace(format!("frame {:digits$}/{frames}", sequence.index_at(clock.time_s()) + 1));
            }
            let time = Label::new(RichText::new(duration(clock.time_s())).monospace());
            ui.add_sized([TIME_WIDTH, ui.spacing().interact_size.y], time);
            scrubber(ui, clock.time_s(), sequence.and_then(Sequence::duration_s), actions);
        });
    });
}

fn buttons(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let play = Button::new(if context.is_playing { "Pause" } else { "Play" }).min_size(egui::vec2(46.0, 0.0));
    if ui.add(play).on_hover_text("Lets time run: the eye adapts with its own delay").clicked() {
        actions.push(TimeAction::PlayOrPause);
    }
    if ui.button("Step").on_hover_text("A tenth of a second").clicked() {
        actions.push(Edit::Wait(STEP_S));
    }
    if ui.button("Reset").on_hover_text("Back to time zero").clicked() {
        actions.push(Edit::Restart(context.viewpoint.clock.adapted_to_cd_m2));
    }
}

fn speed(ui: &mut Ui, present: f64, actions: &mut Actions) {
    let menu =
        egui::ComboBox::from_id_salt("speed").selected_text(format!("{present}×")).width(48.0).show_ui(ui, |ui| {
            for speed in SPEEDS {
                if ui.selectable_label(speed == present, format!("{speed}×")).clicked() {
                    actions.push(TimeAction::Speed(speed));
                }
            }
        });
    menu.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, "Speed"));
    menu.response.on_hover_text("The speed of Play");
}

/// For a still, seconds get as much of it as minutes do.
fn scrubber(ui: &mut Ui, present_s: f64, film_s: Option<f64>, actions: &mut Actions) {
    ui.spacing_mut().slider_width = ui.available_width().max(20.0);
    let mut time_s = present_s;
    let slider = Slider::new(&mut time_s, 0.0..=film_s.unwrap_or(LONGEST_S)).show_value(false);
    let slider = slider.logarithmic(film_s.is_none()).smallest_positive(STEP_S).clamping(egui::SliderClamping::Never);
    let response = ui.add(slider).on_hover_text("Drag to go to any moment");
    // A slider senses only drags, and would miss a tap that begins and ends within one frame.
    let _ = response.interact(Sense::click());
    response.widget_info(|| egui::WidgetInfo::slider(true, time_s, "Moment"));
    if response.changed() {
        actions.push(Edit::Seek(time_s.max(0.0)));
    }
}
