//! The panel beside the viewer: the few controls that matter, and tabs for the rest.

mod calibrate;
mod controls;
mod depth;
mod film;
mod light;
mod node;
mod picture;
pub mod plots;
mod schedule;
pub mod targets;

use egui::{Label, RichText, Ui};

use super::action::Actions;
use super::context::Context;
use super::style;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Light,
    Targets,
    Node,
    Time,
    Picture,
    Schedule,
}

#[derive(Default)]
pub struct Panels {
    tab: Tab,
    picture: picture::PictureTab,
}

impl Panels {
    pub fn show_tab(&mut self, tab: Tab) {
        self.tab = tab;
    }

    pub fn show_picture(&mut self, index: usize) {
        self.tab = Tab::Picture;
        self.picture.index = index;
    }

    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        ui.add_space(6.0);
        controls::show(ui, context, actions);
        ui.add_space(4.0);
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for tab in [Tab::Light, Tab::Targets, Tab::Node, Tab::Time, Tab::Picture, Tab::Schedule] {
                ui.selectable_value(&mut self.tab, tab, format!("{tab:?}"));
            }
        });
        ui.separator();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match self.tab {
            Tab::Light => light::show(ui, context),
            Tab::Targets => targets::show(ui, context, actions),
            Tab::Node => node::show(ui, context, actions),
            Tab::Time => plots::over_time(ui, context),
            Tab::Picture => self.picture.show(ui, context, actions),
            Tab::Schedule => context.preview.shown().into_iter().for_each(|shown| schedule::show(ui, &shown.work)),
        });
    }
}

/// A column of names, and one for each side under its label.
fn table_of_sides(ui: &mut Ui, id: &str, sides: usize, labels: Option<&[String]>, rows: impl FnOnce(&mut Ui)) {
    let columns = 1 + sides;
    let width = ui.available_width() / columns as f32 - ui.spacing().item_spacing.x;
    let grid = egui::Grid::new((id, columns)).num_columns(columns).min_col_width(width).max_col_width(width);
    grid.striped(true).show(ui, |ui| {
        if let Some(labels) = labels {
            ui.label("");
            for (label, colour) in labels.iter().zip(style::SIDES) {
                ui.add(Label::new(RichText::new(label).color(colour)).wrap());
            }
            ui.end_row();
        }
        rows(ui);
    });
}

/// A named menu, as a row of a grid.
fn menu_row(ui: &mut Ui, name: &str, selected: &str, choices: impl FnOnce(&mut Ui)) {
    const WIDTH: f32 = 170.0;
    let label = ui.label(name);
    let menu = egui::ComboBox::from_id_salt(name).selected_text(selected).truncate().width(WIDTH);
    menu.show_ui(ui, choices).response.labelled_by(label.id);
    ui.end_row();
}
