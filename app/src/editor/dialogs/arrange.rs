//! Lets the user say which picture is which option and which viewpoint, and who looks.

use egui::{Button, DragValue, TextEdit, Ui};
use entoptic_science::text::for_reading;
use entoptic_study::graphs::roles;
use entoptic_study::{Axis, Observer, Placement, Study};

use crate::editor::action::{Action, Actions};
use crate::editor::context::Context;
use crate::editor::document::Edit;
use crate::editor::{cases, style};

const NAME_WIDTH: f32 = 150.0;

pub struct Arrangement {
    /// What the study had when the typing began.
    before: Vec<Placement>,
    typed: Vec<Placement>,
    pub problem: Option<String>,
}

impl Arrangement {
    pub fn of(study: &Study) -> Self {
        Self { before: study.placements(), typed: study.placements(), problem: None }
    }

    /// It is `None` if nothing was changed.
    pub fn edit(&self) -> Option<Edit> {
        (self.typed != self.before).then(|| Edit::Arrange(self.typed.clone()))
    }

    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        // Pictures that were still being read may have joined since.
        if context.study.placements() != self.before {
            *self = Self::of(context.study);
        }
        ui.label(
            "Pictures with the same option are one design. Those with the same viewpoint share its view and its marks.",
        );
        let height = (ui.ctx().content_rect().height() - 200.0).max(120.0);
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            self.pictures(ui);
            ui.separator();
            observers(ui, context, actions);
        });
        if let Some(problem) = &self.problem {
            ui.colored_label(style::ERROR, for_reading(&style::sentence(problem)));
        }
    }

    fn pictures(&mut self, ui: &mut Ui) {
        egui::Grid::new("placements").striped(true).min_col_width(NAME_WIDTH / 3.0).show(ui, |ui| {
            for heading in ["Picture", "Option", "Viewpoint"] {
                ui.strong(heading);
            }
            ui.end_row();
            self.typed.retain_mut(|placed| {
                let name = placed.picture.name();
                ui.scope(|ui| {
                    ui.set_width(NAME_WIDTH);
                    ui.add(egui::Label::new(&name).truncate()).on_hover_text(placed.picture.path.display().to_string());
                });
                field(ui, &mut placed.option, &format!("Option of {name}"), "");
                field(ui, &mut placed.viewpoint, &format!("Viewpoint of {name}"), "");
                let is_removed = ui.small_button("Remove").clicked();
                ui.end_row();
                !is_removed
            });
        });
        if ui.button("Swap options and viewpoints").clicked() {
            for placed in &mut self.typed {
                std::mem::swap(&mut placed.option, &mut placed.viewpoint);
            }
        }
    }
}

/// `name` is what a screen reader calls it.
fn field(ui: &mut Ui, text: &mut String, name: &str, hint: &str) {
    let response = ui.add_sized([NAME_WIDTH, 18.0], TextEdit::singleline(text).hint_text(hint));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(name));
}

/// Unlike the pictures' rows, these take effect at once, since no entry depends on another.
fn observers(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    let study = context.study;
    ui.strong("Observers");
    egui::Grid::new("observers").show(ui, |ui| {
        for (index, (present, name)) in study.observers.iter().zip(study.names(Axis::Observer)).enumerate() {
            let mut observer: Observer = present.clone();
            field(ui, &mut observer.name, &format!("Name of observer {}", index + 1), &name);
            if let Some(mut age_years) = roles::age_years(&study.graph_of(index).graph) {
                let [youngest, oldest] = roles::AGE_RANGE_YEARS;
                let age = DragValue::new(&mut age_years).range(youngest..=oldest).speed(0.3).max_decimals(0);
                if ui.add(age.suffix(" years").update_while_editing(false)).changed() {
                    observer.set("age", age_years);
                }
            }
            if observer != *present {
                actions.push(Action::MergedEdit(Edit::Observer(index, observer)));
            }
            if ui.add_enabled(study.observers.len() > 1, Button::new("Remove").small()).clicked() {
                actions.push(Edit::RemoveObserver(index));
            }
            ui.end_row();
        }
    });
    if ui
        .button("Add an observer")
        .on_hover_text("The panel beside the picture sets the eyes of the one who is shown")
        .clicked()
    {
        actions.push(Edit::AddObserver(cases::another_observer(context)));
    }
}
