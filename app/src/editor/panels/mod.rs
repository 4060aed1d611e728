//! The panel beside the viewer: the few controls that matter, and tabs for the rest.

mod calibrate;
pub mod controls;
mod curve;
mod depth;
mod dimmers;
mod formula;
mod group;
mod light;
pub mod marks;
mod node;
mod parameter;
mod picture;
pub mod plots;
mod regions;
mod road;
mod schedule;
mod sequence;
mod table;
mod targets;
mod task;
mod time;

use egui::Ui;

use super::action::Actions;
use super::context::Context;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tab {
    #[default]
    Light,
    Regions,
    Targets,
    Dimmers,
    Time,
    Picture,
    Node,
    Passes,
}

const TABS: [[Tab; 4]; 2] =
    [[Tab::Light, Tab::Regions, Tab::Targets, Tab::Dimmers], [Tab::Time, Tab::Picture, Tab::Node, Tab::Passes]];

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

    pub fn show_regions(&mut self) {
        if self.tab != Tab::Picture {
            self.tab = Tab::Regions;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) {
        ui.add_space(6.0);
        controls::show(ui, context, actions);
        group::exposed_parameters(ui, context, actions);
        ui.separator();
        for row in TABS {
            ui.columns(row.len(), |columns| {
                for (ui, tab) in columns.iter_mut().zip(row) {
                    ui.vertical_centered_justified(|ui| ui.selectable_value(&mut self.tab, tab, format!("{tab:?}")));
                }
            });
        }
        ui.separator();
        egui::ScrollArea::vertical().id_salt(self.tab).auto_shrink(false).show(ui, |ui| match self.tab {
            Tab::Light => light::show(ui, context, actions),
            Tab::Regions => regions::show(ui, context, actions),
            Tab::Targets => targets::show(ui, context, actions),
            Tab::Dimmers => dimmers::show(ui, context, actions),
            Tab::Time => time::show(ui, context, actions),
            Tab::Picture => self.picture.show(ui, context, actions),
            Tab::Node => node::show(ui, context, actions),
            Tab::Passes => {
                if let Some(shown) = context.preview.shown() {
                    schedule::show(ui, &shown.stats);
                }
            }
        });
    }
}

/// A named menu, as a row of a grid.
fn menu_row(ui: &mut Ui, name: &str, selected: &str, choices: impl FnOnce(&mut Ui)) -> egui::Response {
    /// The longest name leaves this much of the panel.
    const NAME_WIDTH: f32 = 112.0;
    let label = ui.label(name);
    let width = ui.clip_rect().width() - NAME_WIDTH;
    let menu = egui::ComboBox::from_id_salt(name).selected_text(selected).truncate().width(width).height(400.0);
    ui.allocate_ui(egui::vec2(width, ui.spacing().interact_size.y), |ui| {
        menu.show_ui(ui, choices).response.labelled_by(label.id)
    });
    ui.end_row();
    label
}
