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

use egui::Ui;

use super::action::Actions;
use super::context::Context;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Light,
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
        ui.horizontal(|ui| {
            for tab in [Tab::Light, Tab::Node, Tab::Time, Tab::Picture, Tab::Schedule] {
                ui.selectable_value(&mut self.tab, tab, format!("{tab:?}"));
            }
        });
        ui.separator();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match self.tab {
            Tab::Light => light::show(ui, context),
            Tab::Node => node::show(ui, context, actions),
            Tab::Time => plots::over_time(ui, context),
            Tab::Picture => self.picture.show(ui, context, actions),
            Tab::Schedule => context.preview.shown().into_iter().for_each(|shown| schedule::show(ui, &shown.work)),
        });
    }
}

/// A named menu, as a row of a grid.
fn menu_row(ui: &mut Ui, name: &str, selected: &str, choices: impl FnOnce(&mut Ui)) {
    const WIDTH: f32 = 170.0;
    let label = ui.label(name);
    let menu = egui::ComboBox::from_id_salt(name).selected_text(selected).truncate().width(WIDTH);
    menu.show_ui(ui, choices).response.labelled_by(label.id);
    ui.end_row();
}
