//! The controls of a picture that moves, or that is one of numbered frames.

use std::path::PathBuf;

use egui::{DragValue, Ui};
use entoptic_study::pictures::{Pattern, PictureSource, Sequence};

#[derive(Default)]
pub struct SequenceControls {
    /// The last file that was asked about, and its pattern. Asking a network drive in every frame would be slow.
    known: Option<(PathBuf, Option<PathBuf>)>,
}

impl SequenceControls {
    pub fn show(&mut self, ui: &mut Ui, sequence: Option<&Sequence>, source: &mut PictureSource) {
        match sequence {
            Some(sequence) if sequence.is_video() => {}
            Some(sequence) => rate(ui, sequence, source),
            None => self.offer_frames(ui, source),
        }
    }

    fn offer_frames(&mut self, ui: &mut Ui, source: &mut PictureSource) {
        self.known.take_if(|(file, _)| *file != source.path);
        let (_, pattern) = self.known.get_or_insert_with(|| (source.path.clone(), Pattern::around(&source.path)));
        let Some(pattern) = pattern else { return };
        if ui.button("Open all numbered frames").on_hover_text("Play then runs through them").clicked() {
            source.path = pattern.clone();
        }
    }
}

fn rate(ui: &mut Ui, sequence: &Sequence, source: &mut PictureSource) {
    ui.horizontal(|ui| {
        let label = ui.label("Frames a second");
        let [slowest, fastest] = PictureSource::RATE_RANGE_PER_S;
        let mut frames_per_s = sequence.frames_per_s() as f32;
        let field = DragValue::new(&mut frames_per_s).range(slowest..=fastest).update_while_editing(false);
        if ui.add(field).labelled_by(label.id).changed() {
            source.frames_per_s = Some(frames_per_s);
        }
    });
}
