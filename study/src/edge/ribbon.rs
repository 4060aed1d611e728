//! A picture's luminance along a drawn line and on both sides of it, straightened out.

use std::ops::{Range, RangeInclusive};

use entoptic_pictures::Picture;
use glam::{UVec2, Vec2, Vec3};

use super::profile::Profile;

/// Offsets from the line are counted in steps of half a pixel.
pub const STEPS_PER_PIXEL: f32 = 2.0;
/// The line is crossed once for each pixel of its length, within these bounds.
const CROSSINGS: RangeInclusive<f32> = 6.0..=256.0;
/// Its length is summed over this many pieces, since a line may be bent in the picture.
const PIECES: u8 = 32;
/// The search tries no more than so many offsets to each side, for each end.
const MOST_TRIED: i32 = 16;
/// A step in the luminance is summed over so many offsets on each side of it.
const RISE_STEPS: i32 = 3;

pub struct Ribbon {
    pub length_pixels: f32,
    /// Each is a run across the line, from `-half_width` to `half_width`. It has no value outside the picture.
    crossings: Vec<Vec<Option<f32>>>,
    half_width: i32,
    /// The line's middle in the picture, and one offset from there, both in pixels.
    middle: [Vec2; 2],
}

/// The offsets of a straight course's two ends from the line.
#[derive(Clone, Copy)]
pub struct Course([i32; 2]);

impl Course {
    /// Of its middle from the line's.
    pub fn offset(self) -> f32 {
        (self.0[0] + self.0[1]) as f32 / 2.0
    }
}

impl Ribbon {
    /// `direction_at` gives the line's points, from 0 to 1 along it.
    pub fn along(picture: &Picture, direction_at: impl Fn(f32) -> Vec3, half_width: i32) -> Self {
        let size = UVec2::from(picture.size).as_vec2();
        let wraps = picture.projection.wraps();
        let position_at = |share: f32| picture.projection.locate(direction_at(share)) * size;
        let piece_around = |share: f32| {
            let half = 0.5 / f32::from(PIECES);
            let piece = position_at(share + half) - position_at(share - half);
            // A piece may cross a panorama's seam.
            if wraps { piece.with_x(piece.x - size.x * (piece.x / size.x).round()) } else { piece }
        };
        let shares = |count: usize| (0..count).map(move |index| (index as f32 + 0.5) / count as f32);
        let length_pixels: f32 = shares(PIECES.into()).map(|share| piece_around(share).length()).sum();

        let field = picture.field();
        let luminance_at = |position: Vec2| {
            let position = if wraps { position.with_x(position.x.rem_euclid(size.x)) } else { position };
            let pixel = position.as_uvec2();
            let is_shown = position.cmpge(Vec2::ZERO).all() && position.cmplt(size).all() && field.holds(pixel);
            is_shown.then(|| picture.luminance_cd_m2(pixel) as f32)
        };
        let across =
            |share: f32| [position_at(share), piece_around(share).normalize_or(Vec2::X).perp() / STEPS_PER_PIXEL];
        let crossing = |share: f32| {
            let [middle, step] = across(share);
            (-half_width..=half_width).map(|offset| luminance_at(middle + step * offset as f32)).collect()
        };
        let count = length_pixels.max(*CROSSINGS.start()).min(*CROSSINGS.end()) as usize;
        Self { length_pixels, crossings: shares(count).map(crossing).collect(), half_width, middle: across(0.5) }
    }

    /// All of its crossings.
    pub fn whole(&self) -> Range<usize> {
        0..self.crossings.len()
    }

    /// Of what runs at an offset from a course, in the picture's pixels.
    pub fn middle_of(&self, course: Course, offset: f32) -> Vec2 {
        let [middle, step] = self.middle;
        middle + step * (course.offset() + offset)
    }

    fn at(&self, Course([first, last]): Course, crossing: usize, offset: i32) -> Option<f32> {
        let share = (crossing as f32 + 0.5) / self.crossings.len() as f32;
        let own = (first as f32 + share * (last - first) as f32).round() as i32;
        *self.crossings[crossing].get(usize::try_from(self.half_width + own + offset).ok()?)?
    }

    /// The course with the sharpest step, of those whose ends lie within so many offsets of the line.
    pub fn find_edge(&self, reach: i32) -> Course {
        let mut best = Course([0; 2]);
        let mut reach = reach;
        // A wide reach is searched coarsely first, and then again around what that has found.
        loop {
            let stride = (reach + MOST_TRIED - 1) / MOST_TRIED;
            let Course([first, last]) = best;
            let moves = || (-reach / stride..=reach / stride).map(|count| count * stride);
            let courses = moves().flat_map(|a| moves().map(move |b| Course([first + a, last + b])));
            let rated = [best].into_iter().chain(courses).map(|course| (course, self.sharpness(course)));
            best = rated
                .reduce(|known, other| if other.1 > known.1 { other } else { known })
                .map_or(best, |(course, _)| course);
            if stride == 1 {
                return best;
            }
            reach = stride;
        }
    }

    /// Contrasts of opposite signs cancel, so noise and texture count for little.
    fn sharpness(&self, course: Course) -> f32 {
        let contrast = |crossing: usize, offset: i32| {
            let [before, after] = [-offset, offset].map(|offset| self.at(course, crossing, offset));
            Some((after? - before?) / (after? + before?).max(f32::MIN_POSITIVE))
        };
        let of_crossing = |crossing| (1..=RISE_STEPS).filter_map(move |offset| contrast(crossing, offset));
        self.whole().flat_map(of_crossing).sum::<f32>().abs()
    }

    pub fn profile(&self, course: Course) -> Profile {
        let median_at = |offset: i32| self.median_cd_m2(course, self.whole(), offset..=offset);
        Profile {
            luminances_cd_m2: (-self.half_width..=self.half_width).map(median_at).collect(),
            half_width: self.half_width,
        }
    }

    /// Of a strip beside a course. `None` if the picture shows nothing of it.
    pub fn median_cd_m2(&self, course: Course, crossings: Range<usize>, offsets: RangeInclusive<i32>) -> Option<f64> {
        let of_crossing = |crossing| offsets.clone().filter_map(move |offset| self.at(course, crossing, offset));
        let mut luminances: Vec<f32> = crossings.flat_map(of_crossing).collect();
        luminances.sort_by(f32::total_cmp);
        luminances.get(luminances.len() / 2).copied().map(f64::from)
    }
}
