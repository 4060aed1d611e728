//! Turns what was seen into something to look at: pixels, labels, and the key that says how to read them.

mod brush;
mod compose;
mod histogram;
mod key;
mod outline;
mod pixels;
mod profile;
pub mod thumbnails;

use anyhow::Result;
pub use histogram::Histogram;
use image::RgbImage;
pub use key::Key;
pub use outline::{Outline, outlines};
pub use profile::radial_profile;

use crate::evaluate::{Request, Seen};
use crate::graphs::map;
use crate::{Overlays, Study};

/// In sRGB.
pub const REGION_COLOUR: [u8; 3] = [255, 196, 84];
pub const TARGET_COLOUR: [u8; 3] = [120, 255, 170];
pub const SOURCE_COLOUR: [u8; 3] = [255, 60, 200];
pub const BACKDROP_COLOUR: [u8; 3] = [14; 3];
pub const INK_COLOUR: [u8; 3] = [230; 3];
/// Of the black plate under a label, out of 255.
pub const PLATE_OPACITY: u8 = 190;

/// What of a study is drawn over the sides, and so needs no new frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Dressing {
    pub overlays: Overlays,
    /// For each side, if there are two.
    pub labels: Option<[String; 2]>,
    /// The port that is shown in place of the output.
    pub port: Option<String>,
}

/// The sides, ready to be laid out.
pub struct Sheet {
    pub sides: Vec<SheetSide>,
    /// One for all sides, so that equal colours mean equal values.
    pub key: Key,
}

pub struct SheetSide {
    /// Two eyes lie side by side, and so do magnitude and phase.
    pub pixels: RgbImage,
    /// How many times the view or the grid lies side by side in them.
    pub copies: u32,
    pub label: Option<String>,
}

impl Dressing {
    pub fn of(study: &Study, port: Option<&str>) -> Self {
        Self { overlays: study.overlays, labels: study.labels(), port: port.map(str::to_owned) }
    }

    /// A number in cd/m² on a legend must not pass for calibrated if it is not.
    fn label(&self, request: &Request, side: usize, key: Key) -> Option<String> {
        let name = self.labels.as_ref().map(|labels| match &self.port {
            Some(port) if request.sides.len() == 1 => format!("{} alone: {} has no `{port}`", labels[0], labels[1]),
            _ => labels[side].clone(),
        });
        let asked = &request.sides[side];
        let shows_luminance = matches!(key, Key::FalseColour(_) | Key::Marked) || self.overlays.sources;
        let picture = asked.picture.picture();
        let doubt = if picture.is_calibrated { "not valid" } else { "not calibrated" };
        // A side without marks must not pass for one where nothing is lost.
        let lacks_map = self.overlays.marks_edges() && asked.shows_output() && !asked.shows_marks();
        let notes = [(shows_luminance && !picture.is_trusted()).then_some(doubt), lacks_map.then_some(map::NO_VEIL)];
        let parts: Vec<&str> = name.as_deref().into_iter().chain(notes.into_iter().flatten()).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}

impl Sheet {
    /// Overlays need a request [`Request::with_light`].
    pub fn new(request: &Request, seen: &[Seen], dressing: &Dressing) -> Self {
        let key = Key::of(request, seen, dressing.overlays);
        let side = |(index, seen): (usize, &Seen)| {
            let shown = key.value_of(seen);
            let mut pixels = pixels::of_value(shown, key);
            if let Some(light) = seen.light_under_image().filter(|_| dressing.overlays.sources) {
                pixels::outline_sources(&mut pixels, shown, light);
            }
            SheetSide { copies: pixels.width() / shown.size[0], pixels, label: dressing.label(request, index, key) }
        };
        Self { sides: seen.iter().enumerate().map(side).collect(), key }
    }
}

/// Adds to a request what [`png`] needs.
pub fn for_png(study: &Study, request: Request) -> Result<Request> {
    let request = request.with_marks(study.overlays);
    let has_outlines = !study.regions.is_empty() || !study.targets.is_empty();
    if study.overlays.false_colour || study.overlays.sources || has_outlines {
        request.with_light()
    } else {
        Ok(request)
    }
}

/// A file of what the viewer shows: the sides in their layout, with their overlays, regions, labels and key.
pub fn png(study: &Study, request: &Request, seen: &[Seen], dressing: &Dressing) -> Result<Vec<u8>, String> {
    let picture = compose::picture(study, request, seen, Sheet::new(request, seen, dressing), dressing.port.as_deref());
    entoptic_pictures::write::png(picture.dimensions().into(), &picture)
}
