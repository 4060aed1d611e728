//! Lays a sheet out as one picture, the way the viewer does.

use entoptic_nodes::plan::Domain;
use entoptic_pictures::GlareSource;
use entoptic_pictures::write::srgb_bytes;
use entoptic_runtime::Image;
use entoptic_science::marks;
use entoptic_study::evaluate::{Rendering, Request};
use entoptic_study::results::MeasureRequest;
use entoptic_study::{Layout, Presentation};
use glam::{Vec2, Vec3, vec2};
use image::imageops::{self, FilterType};
use image::{Rgb, RgbImage};

use super::brush::{Area, Brush, Text};
use super::{Annotations, BACKDROP_COLOUR, Composite, INK_COLOUR, Key, Legend, Outlines, PLATE_OPACITY};

/// Marks are laid out in points. A point is a pixel in a picture of this size, and grows with a larger one.
const REFERENCE_SIZE: Vec2 = vec2(1100.0, 560.0);
/// A smaller picture is enlarged by a whole factor, if it has to hold words.
const LEAST_SIZE: Vec2 = vec2(320.0, 240.0);
const LONGEST_ENLARGED_SIDE: f32 = 4096.0;
const MARGIN_PT: f32 = 8.0;
const PADDING_PT: Vec2 = vec2(6.0, 3.0);
const TEXT_PT: f32 = 16.0;
const LINE_PT: f32 = 1.5;
const BACKING_PT: f32 = 4.0;
const BAR_WIDTH_PT: f32 = 16.0;
const BAR_HEIGHT_PT: f32 = 190.0;

/// Where a side lies in the picture, and the part in which it shows.
struct Place {
    whole: Area,
    visible: Area,
}

pub fn picture(
    presentation: &Presentation,
    request: &Request,
    seen: &[Rendering],
    composite: Composite,
    annotations: &Annotations,
) -> RgbImage {
    let caption = [annotations.port.clone(), width_in_words(&seen[0].image), composite.key.words()];
    let caption = caption.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let eyes: Vec<u32> = composite.sides.iter().map(|side| side.copies).collect();
    let (mut sides, labels): (Vec<_>, Vec<_>) =
        composite.sides.into_iter().map(|side| (side.pixels, side.label)).unzip();
    let has_words = composite.key != Key::AsSeen || !caption.is_empty() || labels.iter().any(Option::is_some);
    if has_words {
        sides[0] = enlarged(std::mem::take(&mut sides[0]));
    }
    let (mut pixels, places) = laid_out(sides, presentation);
    let all = Area::of(&pixels);
    let usual_point = (all.size() / REFERENCE_SIZE).min_element().max(1.0);
    let point = annotations.width_pt.map_or(usual_point, |width_pt| all.size().x / width_pt);

    for (side, place) in places.iter().enumerate().filter(|(side, _)| seen[*side].light_under_image().is_some()) {
        let eye_size = place.whole.size() / vec2(eyes[side] as f32, 1.0);
        let sources = numbered_sources(presentation, &seen[side]);
        let size_of = |words: &str| Text::new(words, TEXT_PT).size;
        let outlines = Outlines::new(presentation, request, side, &sources, eye_size / point, size_of);
        for eye in (0..eyes[side]).map(|eye| Area::new(place.whole.min + Vec2::X * eye_size * eye as f32, eye_size)) {
            let mut brush = Brush::new(&mut pixels, eye.within(place.visible));
            if annotations.backs_outlines {
                for line in &outlines.lines {
                    brush.line(line.ends.map(|end| eye.min + end * point), BACKING_PT * point, [0; 3]);
                }
            }
            draw_outlines(&mut brush, &outlines, eye.min, point);
        }
    }

    let mut marks = Marks { brush: Brush::new(&mut pixels, all), all, point };
    if let Some(second) = places.get(1) {
        marks.divider(second.visible.min.x);
    }
    for (label, corner) in labels.iter().zip([Vec2::ZERO, Vec2::X]) {
        if let Some(label) = label {
            marks.tag(label, corner, 1.0 / labels.len() as f32);
        }
    }
    if let Some(legend) = composite.key.legend() {
        marks.legend(&legend);
    }
    if let Key::Marked { has_hazards } = composite.key {
        marks.key_to_edges(marks::key(has_hazards));
    }
    if !caption.is_empty() {
        marks.tag(&caption, Vec2::ONE, 1.0);
    }
    pixels
}

/// Where the sources lie does not depend on who looks or on what is marked, so the first side's case serves both.
fn numbered_sources(presentation: &Presentation, seen: &Rendering) -> Vec<GlareSource> {
    let request = presentation.overlays.source_numbers.then(|| MeasureRequest::of_whole_view(presentation.first()));
    let measurements = request.and_then(|request| request.measure(&seen.picture, None).ok());
    measurements.map_or_else(Vec::new, |measured| measured.measures().listed_sources().to_vec())
}

/// `origin` and `point` are in pixels.
fn draw_outlines(brush: &mut Brush<'_>, outlines: &Outlines, origin: Vec2, point: f32) {
    let in_pixels = |place: Vec2| origin + place * point;
    for line in &outlines.lines {
        brush.line(line.ends.map(in_pixels), LINE_PT * point, line.colour);
    }
    for tag in &outlines.tags {
        let [min, max] = tag.corners.map(in_pixels);
        let text = Text::new(&tag.words, TEXT_PT * point);
        brush.fill(Area { min, max }, [0; 3], f32::from(PLATE_OPACITY) / 255.0);
        brush.text(min.midpoint(max) - text.size / 2.0, &text, tag.colour);
    }
}

pub(crate) fn srgb_of(linear: Vec3) -> [u8; 3] {
    let bytes = srgb_bytes(&linear.to_array());
    [bytes[0], bytes[1], bytes[2]]
}

/// What the viewer's axes say of a pattern.
fn width_in_words(image: &Image) -> Option<String> {
    let Domain::Angles { degrees_per_element } = image.domain else { return None };
    Some(format!("{:.1}° wide", degrees_per_element * image.size[0] as f32))
}

fn enlarged(pixels: RgbImage) -> RgbImage {
    let size = Area::of(&pixels).size();
    let factor = (LEAST_SIZE / size).max_element().ceil().min((LONGEST_ENLARGED_SIDE / size.max_element()).floor());
    resized(pixels, size * factor.max(1.0))
}

/// Pixels that are enlarged stay squares, as they do in the viewer.
fn resized(pixels: RgbImage, size: Vec2) -> RgbImage {
    let size = size.round().max(Vec2::ONE).as_uvec2();
    if pixels.dimensions() == size.into() {
        return pixels;
    }
    let filter = if size.x > pixels.width() { FilterType::Nearest } else { FilterType::Triangle };
    imageops::resize(&pixels, size.x, size.y, filter)
}

/// The first side keeps its pixels. The second is brought to its height, or in a wipe into its frame.
fn laid_out(mut sides: Vec<RgbImage>, presentation: &Presentation) -> (RgbImage, Vec<Place>) {
    let first = sides.remove(0);
    let frame = Area::of(&first);
    let Some((second, comparison)) = sides.pop().zip(presentation.comparison.as_ref()) else {
        return (first, vec![Place { whole: frame, visible: frame }]);
    };
    let own_size = Area::of(&second).size();
    let ratio = frame.size() / own_size;
    let (whole, parting_x) = match comparison.layout {
        Layout::SideBySide => {
            (Area::new(Vec2::X * frame.max, (own_size * ratio.y).round().max(Vec2::ONE)), frame.max.x)
        }
        Layout::Wipe | Layout::Ratio => {
            let size = (own_size * ratio.min_element()).round().max(Vec2::ONE);
            (Area::new(((frame.size() - size) / 2.0).floor(), size), (comparison.wipe * frame.max.x).round())
        }
    };
    let second = resized(second, whole.size());
    let size = frame.max.max(whole.max);
    let pixel_at = |x: u32, y: u32| {
        if (x as f32) < parting_x {
            return first[(x, y)];
        }
        let place = x.checked_sub(whole.min.x as u32).zip(y.checked_sub(whole.min.y as u32));
        place.and_then(|(x, y)| second.get_pixel_checked(x, y)).copied().unwrap_or(Rgb(BACKDROP_COLOUR))
    };
    let left = Place { whole: frame, visible: Area { min: Vec2::ZERO, max: vec2(parting_x, size.y) } };
    let right = Place { whole, visible: Area { min: vec2(parting_x, 0.0), max: size } };
    (RgbImage::from_fn(size.x as u32, size.y as u32, pixel_at), vec![left, right])
}

/// What is written over the whole picture.
struct Marks<'a> {
    brush: Brush<'a>,
    all: Area,
    /// The size of one point, in pixels.
    point: f32,
}

impl Marks<'_> {
    fn text(&self, words: &str) -> Text {
        Text::new(words, TEXT_PT * self.point)
    }

    /// A dark plate of this size in a corner, given from 0 to 1.
    fn plate(&mut self, size: Vec2, corner: Vec2) -> Area {
        let margin = MARGIN_PT * self.point;
        let plate = Area::new(margin + corner * (self.all.size() - size - 2.0 * margin), size);
        self.brush.fill(plate, [0; 3], f32::from(PLATE_OPACITY) / 255.0);
        plate
    }

    fn divider(&mut self, x: f32) {
        self.brush.line([vec2(x, 0.0), vec2(x, self.all.max.y)], LINE_PT * self.point, INK_COLOUR);
    }

    /// It is set smaller if it would not fit in its share of the width.
    fn tag(&mut self, words: &str, corner: Vec2, share: f32) {
        let padding = PADDING_PT * self.point;
        let room = share * self.all.size().x - 2.0 * (padding.x + MARGIN_PT * self.point);
        let natural = self.text(words).size;
        let text = Text::new(words, natural.y * (room / natural.x).clamp(0.5, 1.0));
        let plate = self.plate(text.size + 2.0 * padding, corner);
        self.brush.text(plate.min + padding, &text, INK_COLOUR);
    }

    fn key_to_edges(&mut self, key: marks::Key) {
        let margin = MARGIN_PT * self.point;
        let line_length = BAR_WIDTH_PT * self.point;
        let rows: Vec<_> = key.iter().map(|&(colour, words)| (srgb_of(colour), self.text(words))).collect();
        let row = rows.iter().map(|(_, words)| words.size).fold(Vec2::ZERO, Vec2::max);
        let size = vec2(row.x + line_length + 3.0 * margin, row.y * rows.len() as f32 + margin);
        let mut corner = self.plate(size, Vec2::Y).min + vec2(margin, margin / 2.0);
        for (colour, words) in &rows {
            let start = corner + Vec2::Y * row.y / 2.0;
            self.brush.line([start, start + Vec2::X * line_length], LINE_PT * self.point, *colour);
            self.brush.text(corner + Vec2::X * (line_length + margin), words, INK_COLOUR);
            corner.y += row.y;
        }
    }

    fn legend(&mut self, legend: &Legend) {
        let margin = MARGIN_PT * self.point;
        let unit = self.text(legend.heading);
        let ticks: Vec<(f32, Text)> = legend.ticks.iter().map(|(share, label)| (*share, self.text(label))).collect();
        let widest = ticks.iter().map(|(_, label)| label.size.x).fold(unit.size.x, f32::max);
        let heading = unit.size.y + 3.0 * margin;
        let room = self.all.size().y - 2.0 * heading - 2.0 * margin;
        let bar_size = vec2(BAR_WIDTH_PT * self.point, room.min(BAR_HEIGHT_PT * self.point).max(1.0)).round();
        let plate = self.plate(bar_size + vec2(widest + 3.0 * margin, heading + 1.5 * margin), Vec2::Y);
        let bar = Area::new((plate.min + vec2(margin, heading)).round(), bar_size);

        self.brush.text(plate.min + margin, &unit, INK_COLOUR);
        for row in (0..bar_size.y as u32).map(|row| row as f32) {
            let colour = srgb_of((legend.colour)(1.0 - (row + 0.5) / bar_size.y));
            let strip = Area::new(bar.min + Vec2::Y * row, vec2(bar_size.x, 1.0));
            self.brush.fill(strip, colour, 1.0);
        }
        for (share, label) in &ticks {
            let level = bar.at(vec2(1.0, 1.0 - share));
            self.brush.line([level, level + Vec2::X * margin / 2.0], self.point, INK_COLOUR);
            self.brush.text(level + vec2(margin, -label.size.y / 2.0), label, INK_COLOUR);
        }
    }
}
