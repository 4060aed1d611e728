//! Keeps the label true to the picture, and shows it for a while after it has changed.

use crate::label::{Label, LabelPainter};
use crate::scene::Progress;
use crate::xr::Sight;

const SHOWN_S: f64 = 5.0;

pub struct Caption {
    painter: LabelPainter,
    /// It waits for its graph and its picture.
    next: Option<Label>,
    refusal: Label,
    stays: bool,
    left_s: f64,
}

impl Caption {
    pub fn new(painter: LabelPainter) -> Self {
        let refusal = ["That cannot be shown on this GPU", "This is the last picture that could be"];
        Self { painter, next: None, refusal: Label::new(refusal.map(str::to_owned), true), stays: false, left_s: 0.0 }
    }

    pub fn want(&mut self, label: Label) {
        self.next = Some(label);
    }

    pub fn wake(&mut self) {
        self.left_s = SHOWN_S;
    }

    /// A label that is awake stays so while it waits.
    pub fn advance(&mut self, progress: Progress, step_s: f64) {
        if let Some(next) = self.next.take_if(|_| progress != Progress::Changing) {
            let label = if progress == Progress::Refused { &self.refusal } else { &next };
            self.painter.write(label);
            self.stays = label.stays;
            println!("{}", label.lines.join("   "));
        } else if self.next.is_none() {
            self.left_s -= step_s;
        }
    }

    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, sight: &Sight, image: &wgpu::Texture) {
        if self.stays || self.left_s > 0.0 {
            self.painter.record(encoder, sight, image);
        }
    }
}
