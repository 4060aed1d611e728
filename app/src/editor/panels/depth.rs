//! The rows that say where a picture's depth comes from.

use egui::Ui;
use entoptic_pictures::depth::{Kind, Location, UNITS};
use entoptic_pictures::{Picture, ProjectionKind};
use entoptic_study::paths;
use entoptic_study::pictures::{PictureData, PictureSource};

use super::menu_row;

/// Says whether the user wants to choose a file.
pub fn rows(ui: &mut Ui, picture: &Picture, data: &PictureData, source: &mut PictureSource) -> bool {
    let stored = data.stored();
    let depth = &mut source.depth;
    let selected = match &depth.origin {
        Some(Location::File(path)) => paths::file_name(path),
        Some(Location::Layer(name)) => name.clone(),
        Some(Location::Nowhere) => "none".to_owned(),
        None => stored.own_depth_layer().map_or("none", String::as_str).to_owned(),
    };
    let mut wants_file = false;
    menu_row(ui, "Depth", &selected, |ui| {
        ui.selectable_value(&mut depth.origin, Some(Location::Nowhere), "none");
        for layer in &stored.depth_layers {
            ui.selectable_value(&mut depth.origin, Some(Location::Layer(layer.clone())), layer);
        }
        wants_file = ui.button("From a file…").clicked();
    });
    let Some(distances) = data.depth() else { return wants_file };

    let unit_m = distances.unit_m(depth);
    let unit = UNITS
        .iter()
        .find(|(_, metres)| *metres == unit_m)
        .map_or(format!("{unit_m} m"), |(name, _)| (*name).to_owned());
    menu_row(ui, "Its unit", &unit, |ui| {
        for (name, metres) in UNITS {
            ui.selectable_value(&mut depth.unit_m, Some(metres), name);
        }
    });
    if picture.projection.kind() == ProjectionKind::Perspective {
        let words = |kind| if kind == Kind::Ray { "each ray" } else { "the view's axis" };
        menu_row(ui, "Measured along", words(distances.kind(depth, picture.projection)), |ui| {
            for kind in Kind::ALL {
                ui.selectable_value(&mut depth.kind, Some(kind), words(kind));
            }
        });
    }
    wants_file
}
