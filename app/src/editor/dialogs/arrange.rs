//! Lets the user say which picture is which option and which viewpoint, and who looks.

use egui::{Button, TextEdit, Ui};
use entoptic_science::text::for_reading;
use entoptic_study::graphs::roles;
use entoptic_study::{Axis, LightingOption, Observer, Placement, Study, Viewpoint};

use crate::editor::document::Edit;
use crate::editor::panels::controls::age_field;
use crate::editor::{cases, style};

const NAME_WIDTH: f32 = 150.0;

/// Nothing of it enters the study until the user says OK.
pub struct Arrangement {
    /// What the study had when the typing began.
    before: (Vec<Placement>, Vec<Observer>),
    typed: Vec<Placement>,
    /// The edits of the observers so far, and a copy of the study that has them.
    edits: Vec<Edit>,
    draft: Box<Study>,
    pub problem: Option<String>,
}

fn arrangement_of(study: &Study) -> (Vec<Placement>, Vec<Observer>) {
    (study.placements(), study.observers.clone())
}

impl Arrangement {
    pub fn of(study: &Study) -> Self {
        let draft = study.clone().into();
        Self { before: arrangement_of(study), typed: study.placements(), edits: Vec::new(), draft, problem: None }
    }

    /// It is `None` if nothing was changed.
    pub fn edit(&self) -> Option<Edit> {
        let of_pictures = (self.typed != self.before.0).then(|| Edit::Arrange(self.typed.clone()));
        let edits: Vec<Edit> = of_pictures.into_iter().chain(self.edits.clone()).collect();
        (!edits.is_empty()).then_some(Edit::Several(edits))
    }

    pub fn show(&mut self, ui: &mut Ui, study: &Study) {
        // Pictures that were still being read may have joined since.
        if arrangement_of(study) != self.before {
            *self = Self::of(study);
        }
        ui.label(
            "Pictures with the same option are one design. Those with the same viewpoint share its view and its marks.",
        );
        let height = (ui.ctx().content_rect().height() - 200.0).max(120.0);
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            self.pictures(ui);
            ui.separator();
            if let Some(edit) = observers(ui, &self.draft) {
                self.stage(edit);
            }
        });
        let lost = losses(study, &self.typed);
        if !lost.is_empty() {
            ui.colored_label(style::ACCENT, format!("This arrangement has no place for {}.", lost.join(", ")));
        }
        if let Some(problem) = &self.problem {
            ui.colored_label(style::ERROR, for_reading(&style::sentence(problem)));
        }
    }

    fn stage(&mut self, edit: Edit) {
        let mut next = self.draft.clone();
        self.problem = edit.clone().apply(&mut next).err().map(|error| error.to_string());
        if self.problem.is_none() {
            self.draft = next;
            self.edits.push(edit);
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

/// Names the marks and the dimmers that the study would lose, as when two viewpoints become one.
fn losses(study: &Study, placements: &[Placement]) -> Vec<String> {
    let mut after = study.clone();
    if after.arrange(placements).is_err() {
        return Vec::new();
    }
    let has_lost_marks =
        |then: &&Viewpoint| then.has_marks() && !after.viewpoints.iter().any(|now| now.has_marks_of(then));
    let marks = study.viewpoints.iter().filter(has_lost_marks).map(|then| format!("the marks of “{}”", then.name));
    let has_lost_dimmers = |(then, _): &(&LightingOption, String)| {
        then.dimmers != Default::default() && after.options.iter().all(|now| now.dimmers != then.dimmers)
    };
    let dimmed = study.options.iter().zip(study.names(Axis::Option)).filter(has_lost_dimmers);
    marks.chain(dimmed.map(|(_, name)| format!("the dimmers of “{name}”"))).collect()
}

/// `name` is what a screen reader calls it.
fn field(ui: &mut Ui, text: &mut String, name: &str, hint: &str) {
    let response = ui.add_sized([NAME_WIDTH, 18.0], TextEdit::singleline(text).hint_text(hint));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(name));
}

/// Gives what the user has changed.
fn observers(ui: &mut Ui, study: &Study) -> Option<Edit> {
    let mut edit = None;
    ui.strong("Observers");
    egui::Grid::new("observers").show(ui, |ui| {
        for (index, (present, name)) in study.observers.iter().zip(study.names(Axis::Observer)).enumerate() {
            let mut observer: Observer = present.clone();
            field(ui, &mut observer.name, &format!("Name of observer {}", index + 1), &name);
            if let Some(mut age_years) = roles::age_years(&study.graph_of(index).graph)
                && ui.add(age_field(&mut age_years).update_while_editing(false)).changed()
            {
                observer.set("age", age_years);
            }
            if observer != *present {
                edit = Some(Edit::Observer(index, observer));
            }
            if ui.add_enabled(study.observers.len() > 1, Button::new("Remove").small()).clicked() {
                edit = Some(Edit::RemoveObserver(index));
            }
            ui.end_row();
        }
    });
    if ui
        .button("Add an observer")
        .on_hover_text("The panel beside the picture sets the eyes of the one who is shown")
        .clicked()
    {
        edit = Some(Edit::AddObserver(cases::another_observer(study)));
    }
    edit
}
