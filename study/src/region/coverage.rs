//! Which of a picture's pixels a region covers, and how much of each.
//!
//! It goes through the picture's pixels, not the view's, so that a lamp of one pixel counts exactly once. Lengths are on
//! the image plane that the region was drawn in.

use std::ops::Range;

use entoptic_pictures::Picture;
use entoptic_science::degrees_between;
use glam::{UVec2, Vec2, uvec2};
use rayon::prelude::*;

use super::shape::{signed_distance, thickness};
use super::{Camera, Patch, Region};

/// A pixel that an edge cuts through is sampled so finely that this many samples span the region's thickness.
const SAMPLES_ACROSS_REGION: f32 = 128.0;
const SAMPLES_ACROSS_PIXEL: Range<f32> = 8.0..64.0;
/// A pixel whose middle is nearer to the region's edge than this holds some of the region's light, or its blur.
const BAND_GAP_PIXELS: f32 = 0.9;
/// A narrower band would hold little beyond that gap.
const NARROWEST_BAND_PIXELS: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    Inside,
    /// As wide as the region is thick, as far as the picture shows it, without the pixels that border on the region.
    Band,
}

struct Coverage<'a> {
    picture: &'a Picture,
    own: Camera,
    /// Whether the region was drawn in the picture itself.
    is_direct: bool,
    corners: Vec<Vec2>,
    band_width: f32,
    samples_across: u32,
}

impl Region {
    /// `None` if the picture does not show all of the region.
    pub fn patches<const N: usize>(&self, picture: &Picture, zones: [Zone; N]) -> Option<[Patch; N]> {
        let own = self.camera_if_shown(picture)?;
        let corners: Vec<Vec2> = self.shape.corners().into_iter().map(|corner| own.projection.plane(corner)).collect();
        let pixel_side = (picture.projection.extent() / UVec2::from(picture.size).as_vec2()).max_element();
        let thickness = thickness(&corners);
        let wanted_samples = (SAMPLES_ACROSS_REGION * pixel_side / thickness).ceil();
        let coverage = Coverage {
            picture,
            own,
            is_direct: self.is_in_pixels(),
            corners,
            band_width: thickness.max(NARROWEST_BAND_PIXELS * pixel_side),
            samples_across: wanted_samples.clamp(SAMPLES_ACROSS_PIXEL.start, SAMPLES_ACROSS_PIXEL.end) as u32,
        };
        let near = self.pixels_near(&coverage, coverage.band_width + 2.0 * pixel_side);
        Some(zones.map(|zone| coverage.patch(&near, zone)))
    }

    /// Gives every pixel that lies within `margin` of the region, and perhaps a few more.
    fn pixels_near(&self, Coverage { picture, own, is_direct, .. }: &Coverage<'_>, margin: f32) -> Vec<UVec2> {
        if *is_direct {
            let [min, max] = self.shape.bounds();
            let margin = margin / own.projection.extent();
            return picture.touched_by([(min - margin).into(), (max + margin).into()]).collect();
        }
        let middle = own.direction(self.shape.middle());
        let angles_deg = self.shape.rim().into_iter().map(|point| degrees_between(middle, own.direction(point)));
        let radius_deg = angles_deg.fold(0.0, f32::max) + margin.to_degrees();
        picture.pixels_around(middle, radius_deg)
    }
}

impl Coverage<'_> {
    fn patch(&self, pixels: &[UVec2], zone: Zone) -> Patch {
        let shares = pixels.par_iter().map(|&pixel| (pixel, self.share_of(pixel, zone)));
        Patch::new(self.picture, shares.filter(|&(_, share)| share > 0.0).collect())
    }

    /// Finds a position in the picture's pixels on the surface that the region was drawn in.
    fn place_of(&self, position: Vec2) -> Vec2 {
        let point = position / UVec2::from(self.picture.size).as_vec2();
        let own_point = if self.is_direct { point } else { self.own.locate(self.picture.projection.direction(point)) };
        self.own.projection.plane(own_point)
    }

    /// How much of a pixel lies in a zone.
    fn share_of(&self, pixel: UVec2, zone: Zone) -> f32 {
        let corner = pixel.as_vec2();
        let middle = self.place_of(corner + 0.5);
        let reach = self.place_of(corner).distance(middle) + self.place_of(corner + Vec2::X).distance(middle);
        let distance = signed_distance(&self.corners, middle);
        let pixel_side = reach / std::f32::consts::SQRT_2;
        let distances = match zone {
            Zone::Inside => f32::MIN..0.0,
            Zone::Band if distance < BAND_GAP_PIXELS * pixel_side => return 0.0,
            Zone::Band => 0.0..self.band_width,
        };
        if [distances.start, distances.end].iter().all(|limit| (distance - limit).abs() > reach) {
            return distances.contains(&distance).into();
        }
        let across = self.samples_across;
        let is_within = |index: &u32| {
            let offset = (uvec2(index % across, index / across).as_vec2() + 0.5) / across as f32;
            distances.contains(&signed_distance(&self.corners, self.place_of(corner + offset)))
        };
        (0..across * across).filter(is_within).count() as f32 / (across * across) as f32
    }
}
