//! A marked part of the scene. It stays where it is when the view turns.

mod coverage;
mod patch;
mod shape;

pub use coverage::Zone;
use entoptic_pictures::{Picture, Projection};
use glam::{Quat, Vec2, Vec3};
pub use patch::{Luminances, Part, Patch};
use serde::{Deserialize, Serialize};
pub use shape::Shape;

use crate::View;
use crate::pictures::LoadedPicture;

/// The share of a region that may lie outside a picture that still counts as showing it.
const EDGE_TOLERANCE: f32 = 1e-3;

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// It may be empty.
    pub name: String,
    pub shape: Shape,
    pub drawn_in: DrawnIn,
}

/// What a shape's corners are points of, which decides their directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawnIn {
    /// The first picture of its viewpoint. If that picture's lens is corrected, the shape stays on the same pixels.
    Picture,
    /// The same, and also each picture that differs from the first only in its height. Version 1 placed regions so.
    EachPicture,
    /// A view into a panorama.
    View(Framing),
    /// A whole picture in this projection.
    Lens(Projection),
}

impl From<Option<Framing>> for DrawnIn {
    fn from(framing: Option<Framing>) -> Self {
        framing.map_or(Self::Picture, Self::View)
    }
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
pub struct Camera {
    turn: Quat,
    projection: Projection,
}

impl Camera {
    pub fn new(own: Projection, drawn_in: DrawnIn) -> Option<Self> {
        Some(match drawn_in {
            DrawnIn::View(Framing { view, aspect }) => {
                Self { turn: view.turn(), projection: view.projection(aspect).ok()? }
            }
            DrawnIn::Lens(projection) => Self { turn: Quat::IDENTITY, projection },
            DrawnIn::Picture | DrawnIn::EachPicture => Self { turn: Quat::IDENTITY, projection: own },
        })
    }

    pub fn direction(&self, point: Vec2) -> Vec3 {
        self.turn * self.projection.direction(point)
    }

    pub fn locate(&self, direction: Vec3) -> Vec2 {
        self.projection.locate(self.turn.conjugate() * direction)
    }
}

fn is_shown(picture: &Picture, direction: Vec3) -> bool {
    (picture.projection.locate(direction) - 0.5).abs().max_element() <= 0.5 + EDGE_TOLERANCE
}

impl Framing {
    /// `None` for a picture that is its own view.
    pub fn of(picture: &LoadedPicture, view: View, aspect: f32) -> Option<Self> {
        picture.is_looked_into().then_some(Self { view, aspect })
    }

    /// Whether the picture shows every direction of this view.
    pub fn lies_in(self, picture: &Picture) -> bool {
        Region::rectangle([[0.0; 2], [1.0; 2]], Some(self)).camera_if_shown(picture).is_some()
    }
}

/// What a region is marked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Its luminances are wanted.
    Region,
    /// It is to be judged for whether it is seen.
    Target,
    /// It is a line along a step or a kerb, whose contrast is wanted.
    Edge,
    /// Its lamps are not the road's own, and do not count for the standard's threshold increment.
    LeftOut,
}

impl Mark {
    pub const ALL: [Self; 4] = [Self::Region, Self::Target, Self::Edge, Self::LeftOut];

    /// What one without a name is called, before its number.
    pub fn title(self) -> &'static str {
        match self {
            Self::Region => "Region",
            Self::Target => "Target",
            Self::Edge => "Edge",
            Self::LeftOut => "Left out",
        }
    }
}

/// Where a point of a picture lies in a view into it, or else in itself. Both run from 0 to 1, and the result may lie outside.
pub fn point_in_view(picture: &Picture, point: Vec2, view: Option<Framing>) -> Option<Vec2> {
    view.map_or(Some(point), |_| {
        Some(Camera::new(picture.projection, view.into())?.locate(picture.projection.direction(point)))
    })
}

impl Region {
    pub fn new(shape: Shape, drawn_in: impl Into<DrawnIn>) -> Self {
        Self { name: String::new(), shape, drawn_in: drawn_in.into() }
    }

    pub fn rectangle(corners: [[f32; 2]; 2], drawn_in: Option<Framing>) -> Self {
        Self::new(Shape::Rectangle(corners), drawn_in)
    }

    /// All that bears on its numbers.
    pub fn unnamed(&self) -> Self {
        Self::new(self.shape.clone(), self.drawn_in)
    }

    /// Its name, or else its kind and its number. `index` counts from 0.
    pub fn title(&self, mark: Mark, index: usize) -> String {
        if self.name.trim().is_empty() { format!("{} {}", mark.title(), index + 1) } else { self.name.clone() }
    }

    /// Whether its corners are points of the very picture that it is measured in.
    fn is_in_pixels(&self) -> bool {
        matches!(self.drawn_in, DrawnIn::Picture | DrawnIn::EachPicture)
    }

    /// The camera that it was drawn through, if the picture shows all of it.
    fn camera_if_shown(&self, picture: &Picture) -> Option<Camera> {
        let own = Camera::new(picture.projection, self.drawn_in)?;
        let is_in_picture = |point: Vec2| is_shown(picture, own.direction(point));
        (self.is_in_pixels() || self.shape.rim().into_iter().all(is_in_picture)).then_some(own)
    }

    /// The directions in the picture of the points of its surface, if the picture shows all of it.
    pub(crate) fn directions_in(&self, picture: &Picture) -> Option<impl Fn(Vec2) -> Vec3> {
        self.camera_if_shown(picture).map(|own| move |point| own.direction(point))
    }

    /// The directions of points around its edge, if the picture shows all of it.
    pub fn rim_in(&self, picture: &Picture) -> Option<Vec<Vec3>> {
        Some(self.shape.rim().into_iter().map(self.directions_in(picture)?).collect())
    }

    /// The width and the height of the surface that it was drawn in, on its image plane.
    pub(crate) fn surface_extent(&self, picture: &Picture) -> Vec2 {
        Camera::new(picture.projection, self.drawn_in).map_or(picture.projection, |own| own.projection).extent()
    }

    /// Half of a square's side or the width of a strip, in pixels, if it covers so many of them.
    pub(crate) fn thickness_pixels(&self, picture: &Picture, area_pixels: f32) -> f32 {
        let extent = self.surface_extent(picture);
        self.shape.thickness_pixels(area_pixels, extent.x / extent.y)
    }

    /// The lines of its edge in `shown_in`, or else in the picture, from 0 to 1. They may reach outside.
    pub fn outline(&self, picture: &Picture, shown_in: Option<Framing>) -> Vec<[Vec2; 2]> {
        let mut rim = self.shape.rim();
        if self.drawn_in != shown_in.into() {
            let Some((own, shown)) =
                Camera::new(picture.projection, self.drawn_in).zip(Camera::new(picture.projection, shown_in.into()))
            else {
                return Vec::new();
            };
            rim.iter_mut().for_each(|point| *point = shown.locate(own.direction(*point)));
        }
        // What lies behind the observer is located far away, and a line to there would cross the view.
        let is_near = |point: &Vec2| (*point - 0.5).abs().max_element() < 2.0;
        rim.windows(2).map(|ends| [ends[0], ends[1]]).filter(|ends| ends.iter().all(is_near)).collect()
    }

    /// `None` if the picture does not show all of it. A rectangle in the picture itself counts each pixel that it touches in
    /// full, and a region without an area reads its pixel.
    pub fn luminances(&self, picture: &Picture) -> Option<Luminances> {
        if let (&Shape::Rectangle(corners), true) = (&self.shape, self.is_in_pixels()) {
            return Patch::of_whole_pixels(picture, picture.touched_by(corners)).luminances();
        }
        let [inside] = self.patches(picture, [Zone::Inside])?;
        inside.luminances().or_else(|| {
            let point = picture.projection.locate(self.camera_if_shown(picture)?.direction(self.shape.middle()));
            Patch::of_whole_pixels(picture, picture.touched_by([point.into(); 2])).luminances()
        })
    }
}

#[cfg(test)]
mod tests {
    use entoptic_pictures::ProjectionKind;
    use glam::vec2;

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
        let mean = Region::rectangle(MIDDLE, facing(40.0, 10.0)).luminances(&picture).unwrap().mean_cd_m2;
        assert!((mean / expected - 1.0).abs() < 0.005, "{mean} {expected}");
    }

    #[test]
    fn a_region_may_lie_across_the_seam_or_over_a_pole() {
        let picture = panorama(|x, _| if x < 180 { 10.0 } else { 30.0 });
        for drawn_in in [facing(180.0, 0.0), facing(0.0, 90.0)] {
            assert!((Region::rectangle(MIDDLE, drawn_in).luminances(&picture).unwrap().mean_cd_m2 - 20.0).abs() < 0.05);
        }
    }

    #[test]
    fn a_region_without_an_area_reads_its_pixel() {
        let picture = panorama(|x, _| x as f32);
        let point = Region::rectangle([[0.5; 2]; 2], facing(20.5, 0.3));
        assert!((point.luminances(&picture).unwrap().mean_cd_m2 - 200.0).abs() < 0.01);
        assert_eq!(point.luminances(&picture).unwrap().uniformity(), None);
    }

    #[test]
    fn a_picture_that_does_not_show_a_region_gives_no_mean() {
        let narrow = Projection::new(ProjectionKind::Perspective, 60.0, 60.0).unwrap();
        let picture = Picture::new([2, 2], narrow, vec![5.0; 12]).unwrap();
        assert!(Region::rectangle(MIDDLE, facing(0.0, 0.0)).luminances(&picture).is_some());
        assert!(Region::rectangle(MIDDLE, facing(20.0, 0.0)).luminances(&picture).is_none());
    }

    #[test]
    fn the_outline_moves_against_the_view_and_is_not_seen_from_behind() {
        let picture = panorama(|_, _| 1.0);
        let region = Region::rectangle([[0.5; 2], [0.6; 2]], facing(0.0, 0.0));
        let corner = region.outline(&picture, facing(30.0, 0.0))[0][0];
        assert!(corner.distance(vec2(0.5 - 0.5 * 30f32.to_radians().tan(), 0.5)) < 1e-5);
        assert!(region.outline(&picture, facing(180.0, 0.0)).is_empty());
    }
}
