//! Draws rectangles, lines and text on pixels.

use ab_glyph::{Font as _, FontRef, ScaleFont as _, point};
use glam::{IVec2, Vec2, ivec2, vec2};
use image::RgbImage;

use super::FontFace;

/// A rectangle of a picture, in pixels.
#[derive(Clone, Copy)]
pub struct Area {
    pub min: Vec2,
    pub max: Vec2,
}

impl Area {
    pub fn new(min: Vec2, size: Vec2) -> Self {
        Self { min, max: min + size }
    }

    pub fn of(pixels: &RgbImage) -> Self {
        Self::new(Vec2::ZERO, vec2(pixels.width() as f32, pixels.height() as f32))
    }

    pub fn size(&self) -> Vec2 {
        self.max - self.min
    }

    /// Gives the point at shares of its size, from 0 to 1 from its top left.
    pub fn at(&self, share: Vec2) -> Vec2 {
        self.min + share * self.size()
    }

    pub fn within(&self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    fn pixels(&self) -> impl Iterator<Item = IVec2> + use<> {
        let min = self.min.round().as_ivec2();
        let max = self.max.round().as_ivec2();
        (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| ivec2(x, y)))
    }
}

pub struct Brush<'a> {
    pixels: &'a mut RgbImage,
    /// Nothing is drawn outside it.
    clip: Area,
}

/// A line of text of some height, in the editor's fonts, so that a saved picture reads like the screen.
pub struct Text {
    /// Each glyph is kept with the font that has it.
    glyphs: Vec<(ab_glyph::Glyph, &'static FontRef<'static>)>,
    pub size: Vec2,
}

impl Text {
    pub fn new(words: &str, height: f32) -> Self {
        let baseline = FontFace::usual().font.as_scaled(height).ascent();
        let mut glyphs = Vec::new();
        let mut width = 0.0;
        for character in words.chars() {
            let font = &FontFace::of(character).font;
            let glyph = font.glyph_id(character).with_scale_and_position(height, point(width, baseline));
            width += font.as_scaled(height).h_advance(glyph.id);
            glyphs.push((glyph, font));
        }
        Self { glyphs, size: vec2(width, height) }
    }
}

impl<'a> Brush<'a> {
    pub fn new(pixels: &'a mut RgbImage, clip: Area) -> Self {
        Self { clip: clip.within(Area::of(pixels)), pixels }
    }

    fn blend(&mut self, place: IVec2, colour: [u8; 3], opacity: f32) {
        let middle = place.as_vec2() + 0.5;
        if middle.cmpge(self.clip.min).all() && middle.cmplt(self.clip.max).all() {
            let pixel = &mut self.pixels[(place.x as u32, place.y as u32)];
            for (under, over) in pixel.0.iter_mut().zip(colour) {
                *under =
                    entoptic_science::mix(f32::from(*under), f32::from(over), opacity.clamp(0.0, 1.0)).round() as u8;
            }
        }
    }

    pub fn fill(&mut self, area: Area, colour: [u8; 3], opacity: f32) {
        area.within(self.clip).pixels().for_each(|place| self.blend(place, colour, opacity));
    }

    pub fn line(&mut self, [from, to]: [Vec2; 2], width: f32, colour: [u8; 3]) {
        let along = to - from;
        let bounds = Area { min: from.min(to) - width, max: from.max(to) + width };
        for place in bounds.within(self.clip).pixels() {
            let offset = place.as_vec2() + 0.5 - from;
            let nearest = along * (offset.dot(along) / along.length_squared().max(f32::EPSILON)).clamp(0.0, 1.0);
            self.blend(place, colour, (width + 1.0) / 2.0 - offset.distance(nearest));
        }
    }

    pub fn text(&mut self, top_left: Vec2, text: &Text, colour: [u8; 3]) {
        for outline in text.glyphs.iter().filter_map(|(glyph, font)| font.outline_glyph(glyph.clone())) {
            let corner = outline.px_bounds().min;
            let origin = (top_left + vec2(corner.x, corner.y)).round().as_ivec2();
            // The font is thin, and coverage that is blended in sRGB would thin it further.
            outline.draw(|x, y, coverage| self.blend(origin + ivec2(x as i32, y as i32), colour, coverage.sqrt()));
        }
    }
}
