//! Finds a viewpoint's gaze, regions and targets in each of its pictures.
//!
//! They are written as points of the viewpoint's first picture, the reference, and are carried to another picture by
//! their directions. Keeping the directions themselves was turned down: a target would slide off its pixels whenever a
//! guessed lens is corrected. A Radiance camera is no guess, so a mark that is drawn on such a picture keeps its lens, and
//! stays in place if the picture is rendered again with another.

use entoptic_pictures::{CameraPose, Diagnostic, Projection};

use super::{LoadedPicture, are_alike};
use crate::region::Camera;
use crate::{DrawnIn, Framing, Look, Region, View};

/// What decides the direction that each point of a picture shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometry {
    pub projection: Projection,
    /// If not, the picture is its own view.
    pub is_looked_into: bool,
    pub pose: Option<CameraPose>,
}

/// What a picture needs to know of its viewpoint's first one.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub name: String,
    /// `None` if that picture cannot be read.
    pub geometry: Option<Geometry>,
}

impl Geometry {
    /// What the points of the viewer are points of.
    pub fn view(&self, view: View, aspect: f32) -> DrawnIn {
        if self.is_looked_into { DrawnIn::View(Framing { view, aspect }) } else { DrawnIn::Lens(self.projection) }
    }

    /// The point of this picture's view that shows what `point` does in the view of `other`.
    pub(crate) fn point_from(&self, other: &Self, point: [f32; 2], view: View, aspect: f32) -> [f32; 2] {
        let is_same_view = self.is_looked_into == other.is_looked_into
            && (self.is_looked_into || are_alike(self.projection, other.projection));
        let [own, other] = [self, other].map(|geometry| Camera::new(geometry.projection, geometry.view(view, aspect)));
        match own.zip(other) {
            Some((own, other)) if !is_same_view => own.locate(other.direction(point.into())).into(),
            _ => point,
        }
    }

    /// Whether the two differ at most in how far up and down they reach.
    fn has_width_of(&self, other: &Self) -> bool {
        let widths = [self, other].map(|geometry| geometry.projection.extent().x);
        self.projection.kind() == other.projection.kind() && (widths[0] / widths[1] - 1.0).abs() < 1e-3
    }
}

impl LoadedPicture {
    fn reference_geometry(&self) -> Geometry {
        self.reference().and_then(|reference| reference.geometry).unwrap_or(self.geometry())
    }

    /// Whether a point of this picture shows the direction that it shows in the reference.
    fn has_directions_of_reference(&self) -> bool {
        are_alike(self.geometry().projection, self.reference_geometry().projection)
    }

    /// Whether a region lies at the same shares of this picture as of the reference, and so covers other directions.
    pub fn shifts(&self, region: &Region) -> bool {
        region.drawn_in == DrawnIn::EachPicture
            && self.geometry().has_width_of(&self.reference_geometry())
            && !self.has_directions_of_reference()
    }

    /// A region or a target of its viewpoint, as it is measured and drawn in this picture.
    pub fn locate(&self, region: &Region) -> Region {
        let drawn_in = match region.drawn_in {
            DrawnIn::Lens(lens) if are_alike(lens, self.geometry().projection) => DrawnIn::Picture,
            DrawnIn::View(_) | DrawnIn::Lens(_) => region.drawn_in,
            _ if self.has_directions_of_reference() || self.shifts(region) => DrawnIn::Picture,
            _ => DrawnIn::Lens(self.reference_geometry().projection),
        };
        Region { drawn_in, ..region.clone() }
    }

    /// What a shape is drawn in when the user draws it on this picture.
    pub fn drawing_surface(&self, view: View, aspect: f32) -> DrawnIn {
        let is_like_reference = !self.is_looked_into() && self.has_directions_of_reference();
        if is_like_reference && self.geometry().pose.is_none() {
            DrawnIn::Picture
        } else {
            self.geometry().view(view, aspect)
        }
    }

    /// Whether the viewpoint's gaze is a point of the view, and not of a whole picture.
    pub fn has_gaze_in_view(&self) -> bool {
        self.reference_geometry().is_looked_into
    }

    /// The viewpoint's gaze as a point of this picture's view. It may lie outside that.
    pub fn gaze(&self, look: Look, aspect: f32) -> [f32; 2] {
        self.geometry().point_from(&self.reference_geometry(), look.gaze, look.view, aspect)
    }

    /// The viewpoint's gaze that rests on a point of this picture's view, as far as the reference reaches.
    pub fn gaze_at(&self, point: [f32; 2], view: View, aspect: f32) -> [f32; 2] {
        self.reference_geometry().point_from(&self.geometry(), point, view, aspect).map(|share| share.clamp(0.0, 1.0))
    }

    /// Whether Radiance's headers show that this picture and the reference have different cameras.
    pub fn has_other_camera(&self) -> bool {
        self.geometry().pose.zip(self.reference_geometry().pose).is_some_and(|(own, first)| own.differs_from(&first))
    }

    /// Why this picture does not show what the reference does in that view, or may not.
    pub fn reference_diagnostic(&self, view: View) -> Option<Diagnostic> {
        let Reference { name, geometry } = self.reference()?.clone();
        let is_turned = view.yaw_deg != 0.0 || view.pitch_deg != 0.0;
        match geometry {
            None => Some(Diagnostic::UnreadReference(name)),
            Some(_) if self.has_other_camera() => Some(Diagnostic::OtherCamera(name)),
            Some(first) if is_turned && first.is_looked_into != self.is_looked_into() => {
                Some(Diagnostic::OtherDirection(name))
            }
            Some(_) => None,
        }
    }
}
