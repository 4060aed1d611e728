//! A probed part of the scene. It stays where it is when the view turns.

use entoptic_pictures::{Picture, Projection};
use entoptic_science::degrees_between;
use glam::{Quat, UVec2, Vec2, Vec3, vec2};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::View;
use crate::pictures::Loaded;

/// A turned view bends a region's edges, so each is drawn in this many pieces.
const PIECES_PER_EDGE: usize = 32;
/// A region is sampled at least this finely from corner to corner, so that its edge cuts through pixels fairly.
const LEAST_SAMPLES_ACROSS: f32 = 256.0;
const MAX_SAMPLES_ACROSS_PIXEL: f32 = 64.0;
/// The share of a region that may lie outside a picture that still counts as showing it.
const EDGE_TOLERANCE: f32 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Region {
    /// Two opposite corners, from 0 to 1 from the top left.
    pub corners: [[f32; 2]; 2],
    /// The view into a panorama that the corners lie in. Without one they lie in the picture itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawn_in: Option<Framing>,
}

/// A view with its shape.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Framing {
    pub view: View,
    /// Width over height.
    pub aspect: f32,
}

/// Maps between points in a picture or a view, and directions in the scene.
#[derive(Clone, Copy)]
struct Camera {
    turn: Quat,
    projection: Projection,
}

impl Camera {
    fn new(picture: &Picture, framing: Option<Framing>) -> Option<Self> {
        Some(match framing {
            Some(Framing { view, aspect }) => Self { turn: view.turn(), projection: view.projection(aspect).ok()? },
            None => Self { turn: Quat::IDENTITY, projection: picture.projection },
        })
    }

    fn direction(&self, point: Vec2) -> Vec3 {
        self.turn * self.projection.direction(point)
    }

    fn locate(&self, direction: Vec3) -> Vec2 {
        self.projection.locate(self.turn.conjugate() * direction)
    }
}

fn is_shown(picture: &Picture, direction: Vec3) -> bool {
    (picture.projection.locate(direction) - 0.5).abs().max_element() <= 0.5 + EDGE_TOLERANCE
}

impl Framing {
    /// `None` for a picture that is its own view.
    pub fn of(picture: &Loaded, view: View, aspect: f32) -> Option<Self> {
        picture.is_looked_into().then_some(Self { view, aspect })
    }

    /// Whether the picture shows every direction of this view.
    pub fn lies_in(self, picture: &Picture) -> bool {
        let whole = Region { corners: [[0.0; 2], [1.0; 2]], drawn_in: Some(self) };
        Camera::new(picture, Some(self))
            .is_some_and(|own| whole.rim().into_iter().all(|point| is_shown(picture, own.direction(point))))
    }
}

impl Region {
    fn bounds(&self) -> [Vec2; 2] {
        let [a, b] = self.corners.map(Vec2::from);
        [a.min(b), a.max(b)]
    }

    /// Points around its edge, the first one again at the end.
    fn rim(&self) -> Vec<Vec2> {
        let [min, max] = self.bounds();
        let corners = [min, vec2(max.x, min.y), max, vec2(min.x, max.y), min];
        let edge = |ends: &[Vec2]| {
            let (from, to) = (ends[0], ends[1]);
            (0..PIECES_PER_EDGE).map(move |piece| from.lerp(to, piece as f32 / PIECES_PER_EDGE as f32))
        };
        corners.windows(2).flat_map(edge).chain([min]).collect()
    }

    /// The lines of its edge in `shown_in`, or else in the picture, from 0 to 1. They may reach outside.
    pub fn outline(&self, picture: &Picture, shown_in: Option<Framing>) -> Vec<[Vec2; 2]> {
        let mut rim = self.rim();
        if self.drawn_in != shown_in {
            let Some((own, shown)) = Camera::new(picture, self.drawn_in).zip(Camera::new(picture, shown_in)) else {
                return Vec::new();
            };
            rim.iter_mut().for_each(|point| *point = shown.locate(own.direction(*point)));
        }
        // What lies behind the observer is located far away, and a line to there would cross the view.
        let is_near = |point: &Vec2| (*point - 0.5).abs().max_element() < 2.0;
        rim.windows(2).map(|ends| [ends[0], ends[1]]).filter(|ends| ends.iter().all(is_near)).collect()
    }

    /// Its mean luminance by solid angle. `None` if the picture does not show all of it.
    pub fn mean_cd_m2(&self, picture: &Picture) -> Option<f64> {
        if self.drawn_in.is_none() {
            return Some(picture.mean_luminance_cd_m2(self.corners));
        }
        let own = Camera::new(picture, self.drawn_in)?;
        let rim: Vec<Vec3> = self.rim().into_iter().map(|point| own.direction(point)).collect();
        rim.iter().all(|&direction| is_shown(picture, direction)).then(|| self.mean_through(own, &rim, picture))
    }

    /// Goes through the picture's pixels, not the view's, so that a lamp of one pixel counts exactly once.
    fn mean_through(&self, own: Camera, rim: &[Vec3], picture: &Picture) -> f64 {
        let [min, max] = self.bounds();
        let size = UVec2::from(picture.size);
        let centre = own.direction(min.midpoint(max));
        let radius_deg = rim.iter().map(|&direction| degrees_between(centre, direction)).fold(0.0, f32::max);
        let pixel_deg = picture.projection.pixels_per_degree(size).recip().length();
        let least_cosine = (radius_deg + 2.0 * pixel_deg).min(180.0).to_radians().cos();
        let samples = (LEAST_SAMPLES_ACROSS * pixel_deg / (2.0 * radius_deg)).ceil().min(MAX_SAMPLES_ACROSS_PIXEL);

        let direction_at = |pixel: Vec2| picture.projection.direction(pixel / size.as_vec2());
        let covered_sr = |pixel: UVec2| {
            let middle = pixel.as_vec2() + 0.5;
            if direction_at(middle).dot(centre) < least_cosine - f32::EPSILON {
                return 0.0;
            }
            let is_inside = |index: &u32| {
                let offset = (UVec2::new(index % samples as u32, index / samples as u32).as_vec2() + 0.5) / samples;
                let point = own.locate(direction_at(pixel.as_vec2() + offset));
                point.cmpge(min).all() && point.cmple(max).all()
            };
            let share = (0..(samples * samples) as u32).filter(is_inside).count() as f32 / (samples * samples);
            f64::from(share * picture.projection.solid_angle_sr(middle / size.as_vec2(), size))
        };
        let sum_row = |y: u32| {
            let mut sums = [0.0; 2];
            for pixel in (0..size.x).map(|x| UVec2::new(x, y)) {
                let solid_angle_sr = covered_sr(pixel);
                sums[0] += solid_angle_sr * picture.luminance_cd_m2(pixel);
                sums[1] += solid_angle_sr;
            }
            sums
        };
        let rows: Vec<[f64; 2]> = (0..size.y).into_par_iter().map(sum_row).collect();
        let [light, solid_angle_sr] = [0, 1].map(|sum| rows.iter().map(|row| row[sum]).sum::<f64>());
        if solid_angle_sr > 0.0 {
            light / solid_angle_sr
        } else {
            picture.mean_luminance_cd_m2([picture.projection.locate(centre).into(); 2])
        }
    }
}

#[cfg(test)]
mod tests {
    use entoptic_pictures::ProjectionKind;

    use super::*;

    fn panorama(luminance_at: impl Fn(u32, u32) -> f32) -> Picture {
        let rgb = (0..360 * 180).flat_map(|index| [luminance_at(index % 360, index / 360); 3]).collect();
        Picture::new([360, 180], Projection::PANORAMA, rgb).unwrap()
    }

    fn facing(yaw_deg: f32, pitch_deg: f32) -> Option<Framing> {
        Some(Framing { view: View { yaw_deg, pitch_deg, width_deg: 90.0 }, aspect: 1.0 })
    }

    const MIDDLE: [[f32; 2]; 2] = [[0.25; 2], [0.75; 2]];

    #[test]
    fn a_lamp_of_one_pixel_counts_by_its_solid_angle() {
        let picture = panorama(|x, y| if (x, y) == (225, 90) { 1e6 } else { 0.0 });
        // A square on the tangent plane at distance 1, with half a side of a, subtends 4·asin(a²/(1 + a²)).
        let expected = 1e6 * 1f64.to_radians().powi(2) / (4.0 * (0.25f64 / 1.25).asin());
        let mean = Region { corners: MIDDLE, drawn_in: facing(40.0, 10.0) }.mean_cd_m2(&picture).unwrap();
        assert!((mean / expected - 1.0).abs() < 0.005, "{mean} {expected}");
    }

    #[test]
    fn a_region_may_lie_across_the_seam_or_over_a_pole() {
        let picture = panorama(|x, _| if x < 180 { 10.0 } else { 30.0 });
        for drawn_in in [facing(180.0, 0.0), facing(0.0, 90.0)] {
            assert!((Region { corners: MIDDLE, drawn_in }.mean_cd_m2(&picture).unwrap() - 20.0).abs() < 0.05);
        }
    }

    #[test]
    fn a_region_without_an_area_reads_its_pixel() {
        let picture = panorama(|x, _| x as f32);
        let point = Region { corners: [[0.5; 2]; 2], drawn_in: facing(20.5, 0.3) };
        assert!((point.mean_cd_m2(&picture).unwrap() - 200.0).abs() < 0.01);
    }

    #[test]
    fn a_picture_that_does_not_show_a_region_gives_no_mean() {
        let narrow = Projection::new(ProjectionKind::Perspective, 60.0, 60.0).unwrap();
        let picture = Picture::new([2, 2], narrow, vec![5.0; 12]).unwrap();
        assert!(Region { corners: MIDDLE, drawn_in: facing(0.0, 0.0) }.mean_cd_m2(&picture).is_some());
        assert!(Region { corners: MIDDLE, drawn_in: facing(20.0, 0.0) }.mean_cd_m2(&picture).is_none());
    }

    #[test]
    fn the_outline_moves_against_the_view_and_is_not_seen_from_behind() {
        let picture = panorama(|_, _| 1.0);
        let region = Region { corners: [[0.5; 2], [0.6; 2]], drawn_in: facing(0.0, 0.0) };
        let corner = region.outline(&picture, facing(30.0, 0.0))[0][0];
        assert!(corner.distance(vec2(0.5 - 0.5 * 30f32.to_radians().tan(), 0.5)) < 1e-5);
        assert!(region.outline(&picture, facing(180.0, 0.0)).is_empty());
    }
}
