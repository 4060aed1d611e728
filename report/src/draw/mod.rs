//! Turns what was seen into something to look at: pixels, labels, and the key that says how to read them.

mod bold_marks;
mod brush;
mod compose;
mod fonts;
mod histogram;
mod inspection;
mod key;
mod outline;
mod pixels;
mod placard;
mod profile;
pub mod ratio;
pub mod thumbnails;

use anyhow::Result;
pub(crate) use bold_marks::with_bold_marks;
pub(crate) use compose::{picture, srgb_of};
use entoptic_runtime::Image;
use entoptic_science::text;
use entoptic_study::evaluate::{Rendering, Request};
use entoptic_study::graphs::map;
use entoptic_study::{Layout, Mark, Overlays, Presentation};
pub use fonts::FontFace;
pub use histogram::Histogram;
use image::RgbImage;
pub use inspection::{Channel, Inspection};
pub use key::{Key, Legend};
pub use outline::{Outlines, place_of_source};
pub use placard::placard;
pub use profile::radial_profile;

/// This and the colours below are in sRGB.
pub const REGION_COLOUR: [u8; 3] = [255, 196, 84];
pub const TARGET_COLOUR: [u8; 3] = [120, 255, 170];
const LEFT_OUT_COLOUR: [u8; 3] = [190, 170, 255];
pub const SOURCE_COLOUR: [u8; 3] = [255, 60, 200];
pub const BACKDROP_COLOUR: [u8; 3] = [14; 3];
pub const INK_COLOUR: [u8; 3] = [230; 3];
/// Of the black plate under a label, out of 255.
pub const PLATE_OPACITY: u8 = 190;

/// Targets and edges are both what should be seen, and their shapes tell them apart.
pub fn colour_of(mark: Mark) -> [u8; 3] {
    match mark {
        Mark::Region => REGION_COLOUR,
        Mark::Target | Mark::Edge => TARGET_COLOUR,
        Mark::LeftOut => LEFT_OUT_COLOUR,
    }
}

/// What of a study is drawn over the sides, and so needs no new frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Annotations {
    pub overlays: Overlays,
    /// What is brighter than this is outlined as a source.
    pub threshold_cd_m2: f32,
    /// The label of each side, if there are two.
    pub labels: Option<[String; 2]>,
    /// The port that is shown in place of the output.
    pub port: Option<String>,
    pub inspection: Inspection,
    /// The dimmers in words, unless the labels give them.
    pub dimmers: Option<String>,
    /// If the sides' ratio is asked for: what it is a ratio of.
    pub ratio_of: Option<String>,
    /// How many points wide a composed picture is shown, if that is known. Its words and lines are sized for it.
    pub width_pt: Option<f32>,
    /// Whether outlines lie on black, so that they show on any colour in print.
    pub backs_outlines: bool,
}

/// The sides, ready to be laid out.
pub struct Composite {
    pub sides: Vec<CompositeSide>,
    /// One for all sides, so that equal colours mean equal values.
    pub key: Key,
}

pub struct CompositeSide {
    /// Two eyes lie side by side, and so do magnitude and phase.
    pub pixels: RgbImage,
    /// How many times the view or the grid lies side by side in them.
    pub copies: u32,
    pub label: Option<String>,
}

impl Annotations {
    pub fn of(presentation: &Presentation, port: Option<&str>) -> Self {
        let has_other_light = presentation.has_other_light();
        let light = port.unwrap_or(if has_other_light { "luminance" } else { "light on the retina" });
        Self {
            overlays: presentation.overlays,
            threshold_cd_m2: presentation.first().threshold_cd_m2,
            labels: presentation.labels(),
            port: port.map(str::to_owned),
            inspection: Inspection::default(),
            dimmers: presentation.first().picture.dimmers_in_words().filter(|_| !has_other_light),
            ratio_of: (presentation.layout() == Some(Layout::Ratio)).then(|| light.to_owned()),
            width_pt: None,
            backs_outlines: false,
        }
    }

    /// A number in cd/m² on a legend must not pass for calibrated if it is not.
    fn label(&self, request: &Request, side: usize, key: Key) -> Option<String> {
        let name = self.labels.as_ref().map(|labels| match &self.port {
            Some(port) if request.sides.len() == 1 => format!("{} alone: {} has no “{port}”", labels[0], labels[1]),
            _ => labels[side].clone(),
        });
        let asked = &request.sides[side];
        let shows_luminance = matches!(key, Key::FalseColour(_) | Key::Marked { .. }) || self.overlays.sources;
        let picture = asked.picture.picture();
        let diagnostic = if picture.is_calibrated { "not valid" } else { "not calibrated" };
        // A side without marks must not pass for one where nothing is lost.
        let lacks_map = self.overlays.marks_edges() && asked.shows_output() && !asked.shows_marks();
        let lacks_hazards = key == Key::Marked { has_hazards: true } && asked.shows_marks() && !asked.shows_hazards();
        let held =
            request.held_adaptation_cd_m2.filter(|_| side == 0 && matches!(key, Key::AsSeen | Key::Marked { .. }));
        let held = held.map(|level| format!("adaptation held at {} cd/m²", text::short_number(level)));
        let notes = [
            held.as_deref(),
            self.dimmers.as_deref(),
            (shows_luminance && !picture.is_trusted()).then_some(diagnostic),
            lacks_map.then_some(map::NO_VEIL),
            lacks_hazards.then_some("not searched for hazards"),
            (self.ratio_of.is_some() && side == 1)
                .then_some("no ratio: that takes the light of one view on both sides"),
        ];
        let parts: Vec<&str> = name.as_deref().into_iter().chain(notes.into_iter().flatten()).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    /// `None` unless a ratio is asked for.
    fn ratio_label(&self, request: &Request) -> Option<String> {
        let [first, second] = self.labels.as_ref()?;
        let is_trusted = request.sides.iter().all(|side| side.picture.picture().is_trusted());
        let diagnostic = if is_trusted { "" } else { " (not valid)" };
        Some(format!("{}{diagnostic}: {second} ÷ {first}", text::capitalised(self.ratio_of.as_ref()?)))
    }
}

impl Composite {
    /// Overlays need a request [`Request::with_light`].
    pub fn new(request: &Request, seen: &[Rendering], annotations: &Annotations) -> Self {
        if let Some(label) = annotations.ratio_label(request).filter(|_| ratio::can_be_taken(seen)) {
            return Self::of_ratio(seen, label);
        }
        let key = Key::of(request, seen, annotations.overlays, annotations.inspection);
        let side = |(index, seen): (usize, &Rendering)| {
            let shown = &*annotations.inspection.shown(key.value_of(seen));
            let mut pixels = match key {
                Key::FalseColour(scale) if annotations.overlays.scale.contours => pixels::contours(shown, scale),
                _ => pixels::of_value(shown, key),
            };
            if let Some(light) = seen.light_under_image().filter(|_| annotations.overlays.sources) {
                pixels::outline_sources(&mut pixels, shown, light, annotations.threshold_cd_m2);
            }
            CompositeSide {
                copies: pixels.width() / shown.size[0],
                pixels,
                label: annotations.label(request, index, key),
            }
        };
        Self { sides: seen.iter().enumerate().map(side).collect(), key }
    }

    fn of_ratio(seen: &[Rendering], label: String) -> Self {
        let ratios = ratio::image(seen);
        let key = Key::Ratio { end: ratio::end_for(&ratios) };
        let pixels = pixels::of_value(&ratios, key);
        Self { sides: vec![CompositeSide { copies: pixels.width() / ratios.size[0], pixels, label: Some(label) }], key }
    }
}

/// A value by itself, on the scale that suits it.
pub fn value(image: &Image, inspection: Inspection) -> (RgbImage, Key) {
    let key = inspection.key_of(&[image]);
    (pixels::of_value(&inspection.shown(image), key), key)
}

/// A value in the colours of a key.
pub(crate) fn coloured(image: &Image, key: Key) -> RgbImage {
    pixels::of_value(image, key)
}

/// Adds to a request what [`view`] and [`panorama`] need.
pub fn for_picture(presentation: &Presentation, request: Request) -> Result<Request> {
    let request = request.with_ratio(presentation).with_marks(presentation.overlays);
    let viewpoint = presentation.viewpoint();
    let has_outlines = viewpoint.has_marks() || presentation.overlays.source_numbers;
    if presentation.overlays.false_colour || presentation.overlays.sources || has_outlines {
        request.with_light()
    } else {
        Ok(request)
    }
}

/// What the viewer shows: the sides in their layout, with their overlays, regions, labels and key.
pub fn view(presentation: &Presentation, request: &Request, seen: &[Rendering], annotations: &Annotations) -> RgbImage {
    compose::picture(presentation, request, seen, Composite::new(request, seen, annotations), annotations)
}

/// The one side of a request all around, with its overlays. It has no words, since a viewer would bend them.
pub fn panorama(request: &Request, seen: &Rendering, annotations: &Annotations) -> (RgbImage, Key) {
    let Composite { mut sides, key } = Composite::new(request, std::slice::from_ref(seen), annotations);
    (sides.remove(0).pixels, key)
}
