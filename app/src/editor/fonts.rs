//! Gives the window a font for each script that it meets, so that no name is drawn as boxes.

use std::collections::HashSet;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{FontData, FontFamily, LayerId, Shape};
use entoptic_report::draw::FontFace;

#[derive(Default)]
pub struct FallbackFonts {
    met: HashSet<char>,
}

impl FallbackFonts {
    /// Call it after drawing. It goes by what was drawn, so no panel has to think of it.
    pub fn follow(&mut self, window: &egui::Context) {
        let layers: Vec<LayerId> = window.memory(|memory| memory.layer_ids().collect());
        let mut new = Vec::new();
        window.graphics(|graphics| {
            let lists = layers.into_iter().chain([LayerId::background()]).filter_map(|layer| graphics.get(layer));
            lists.flat_map(|list| list.all_entries()).for_each(|entry| self.meet(&entry.shape, &mut new));
        });
        new.retain(|&character| !window.fonts_mut(|fonts| fonts.has_glyph(&egui::FontId::default(), character)));
        for face in new.into_iter().map(FontFace::of) {
            let Some(name) = &face.system_name else { continue };
            let families = [FontFamily::Proportional, FontFamily::Monospace];
            let families = families.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
            let data = FontData { index: face.index, ..FontData::from_static(face.bytes) };
            window.add_font(FontInsert::new(name, data, families.into()));
            window.request_repaint();
        }
    }

    fn meet(&mut self, shape: &Shape, new: &mut Vec<char>) {
        match shape {
            Shape::Text(text) => {
                new.extend(
                    text.galley.text().chars().filter(|&character| !character.is_ascii() && self.met.insert(character)),
                );
            }
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| self.meet(shape, new)),
            _ => {}
        }
    }
}
