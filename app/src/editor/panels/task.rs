//! Who looks, for how long, and what counts as enough.

use egui::{DragValue, Ui};
use entoptic_study::{Task, Traveller, Viewpoint};

use crate::editor::action::Actions;
use crate::editor::context::Context;
use crate::editor::document::Edit;

pub fn travellers(ui: &mut Ui, present: Task, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        ui.label("Task");
        for (traveller, name, help) in [
            (
                Traveller::Driver,
                "Driver",
                "0.2 s and a level of 7, under a car's roof. A region gets the standard's TI",
            ),
            (Traveller::Walker, "Walker", "0.5 s and a level of 4"),
        ] {
            let own = present.for_traveller(traveller);
            let is_chosen = if traveller == Traveller::Driver { present.is_driving() } else { present == own };
            if ui.selectable_label(is_chosen, name).on_hover_text(help).clicked() {
                actions.push(Edit::Task(if is_chosen { present.for_anyone() } else { own }));
            }
        }
        if let Some(cutoff_deg) = present.cutoff_deg {
            let help = "Lamps above a plane that rises by this angle give no veil";
            if let Some(cutoff_deg) = field(ui, "Roof", help, cutoff_deg, Task::CUTOFF_RANGE_DEG, 0.1, "°") {
                actions.push(Edit::Task(Task { cutoff_deg: Some(cutoff_deg), ..present }));
            }
        }
    });
}

pub fn of_targets(ui: &mut Ui, present: Task, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        let help = "Road lighting counts on a glance of 0.2 s. The picture at a glance follows it too";
        if let Some(viewing_time_s) =
            field(ui, "Viewing time", help, present.viewing_time_s, Task::VIEWING_TIME_RANGE_S, 0.01, " s")
        {
            actions.push(Edit::Task(Task { viewing_time_s, ..present }));
        }
        let help =
            "1 is the threshold of someone in a laboratory who knows where to look. A driver needs several times that";
        if let Some(required_level) =
            field(ui, "Required level", help, present.required_level, Task::LEVEL_RANGE, 0.1, "")
        {
            actions.push(Edit::Task(Task { required_level, ..present }));
        }
    });
}

pub fn of_edges(ui: &mut Ui, present: Task, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        let help = "Michelson's. Access codes ask for about 0.3, each by a formula of its own";
        if let Some(required_contrast) =
            field(ui, "Required contrast", help, present.required_contrast, Task::CONTRAST_RANGE, 0.005, "")
        {
            actions.push(Edit::Task(Task { required_contrast, ..present }));
        }
    });
}

pub fn distance(ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
    const FIRST_M: f32 = 50.0;
    let present = context.viewpoint.distance_m;
    ui.horizontal_wrapped(|ui| {
        let mut has_one = present.is_some();
        let help = "With a distance for each viewpoint, All cases plots the level of each target that has the same \
                    name in them";
        if ui.checkbox(&mut has_one, "On an approach").on_hover_text(help).changed() {
            actions.push(Edit::Distance(has_one.then_some(FIRST_M)));
        }
        let help = "From this viewpoint to its targets";
        let edited = present.and_then(|own| field(ui, "Distance", help, own, Viewpoint::DISTANCE_RANGE_M, 0.5, " m"));
        if let Some(distance_m) = edited {
            actions.push(Edit::Distance(Some(distance_m)));
        }
    });
}

/// Gives the new value, if the user has changed it.
pub fn field(
    ui: &mut Ui,
    name: &str,
    help: &str,
    present: f32,
    [least, most]: [f32; 2],
    speed: f32,
    unit: &str,
) -> Option<f32> {
    let mut value = present;
    let label = ui.label(name).on_hover_text(help);
    let field = DragValue::new(&mut value).range(least..=most).speed(speed).suffix(unit);
    ui.add(field.update_while_editing(false)).labelled_by(label.id);
    (value != present && value.is_finite()).then_some(value)
}
