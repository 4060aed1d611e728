//! Which direction each point of a picture shows. `projection.wgsl` is the twin.
//!
//! Directions have x to the right, y up and z along the line of sight. A picture is a rectangle
//! on an image plane, scaled so that one unit is one radian at the line of sight.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{UVec2, Vec2, Vec3, Vec4, vec2, vec3};

/// How directions map to the image plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProjectionKind {
    /// A pinhole camera; Radiance's `-vtv`.
    Perspective,
    /// Longitude and latitude.
    Equirectangular,
    /// An angular (equidistant) fisheye; `-vta`.
    Fisheye,
    /// A hemispherical (orthographic) fisheye; `-vth`.
    Hemispherical,
    /// A stereographic fisheye; `-vts`.
    Stereographic,
    /// Longitude across and perspective down; `-vtc`.
    Cylindrical,
    /// An equisolid fisheye, as most camera lenses are: every pixel has the same solid angle.
    Equisolid,
}

impl ProjectionKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Perspective,
        Self::Equirectangular,
        Self::Fisheye,
        Self::Hemispherical,
        Self::Stereographic,
        Self::Cylindrical,
        Self::Equisolid,
    ];

    /// The name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Perspective => "perspective",
            Self::Equirectangular => "equirect",
            Self::Fisheye => "fisheye",
            Self::Hemispherical => "hemispherical",
            Self::Stereographic => "stereographic",
            Self::Cylindrical => "cylindrical",
            Self::Equisolid => "equisolid",
        }
    }

    /// Whether the hemisphere is a disc in it.
    #[doc(hidden)]
    pub fn is_round(self) -> bool {
        matches!(self, Self::Fisheye | Self::Hemispherical | Self::Stereographic | Self::Equisolid)
    }

    /// The mappings from angle to distance on the image plane, across and down.
    fn axes(self) -> [Axis; 2] {
        match self {
            Self::Perspective => [Axis::Tangent; 2],
            Self::Equirectangular | Self::Fisheye => [Axis::Angle; 2],
            Self::Hemispherical => [Axis::Sine; 2],
            Self::Stereographic => [Axis::HalfTangent; 2],
            Self::Cylindrical => [Axis::Angle, Axis::Tangent],
            Self::Equisolid => [Axis::HalfSine; 2],
        }
    }
}

#[derive(Clone, Copy)]
enum Axis {
    Angle,
    Tangent,
    Sine,
    HalfTangent,
    HalfSine,
}

impl Axis {
    fn distance(self, degrees: f32) -> f32 {
        let radians = degrees.to_radians();
        match self {
            Self::Angle => radians,
            Self::Tangent => radians.tan(),
            Self::Sine => radians.sin(),
            Self::HalfTangent => 2.0 * (radians / 2.0).tan(),
            Self::HalfSine => 2.0 * (radians / 2.0).sin(),
        }
    }

    fn degrees(self, distance: f32) -> f32 {
        match self {
            Self::Angle => distance,
            Self::Tangent => distance.atan(),
            Self::Sine => distance.clamp(-1.0, 1.0).asin(),
            Self::HalfTangent => 2.0 * (distance / 2.0).atan(),
            Self::HalfSine => 2.0 * (distance / 2.0).clamp(-1.0, 1.0).asin(),
        }
        .to_degrees()
    }

    /// The tangents stop short of their poles.
    fn widest_deg(self) -> f32 {
        match self {
            Self::Angle | Self::HalfSine => 360.0,
            Self::Tangent => 179.0,
            Self::Sine => 180.0,
            Self::HalfTangent => 350.0,
        }
    }
}

const NARROWEST_DEG: f32 = 0.01;
/// From pole to pole, with room for rounding.
const TALLEST_PANORAMA_DEG: f32 = 180.01;
/// A headset's edges stop short of the tangent's pole: this is 89.4°.
const WIDEST_EDGE_RAD: f32 = 1.56;
/// Bounds on the image plane, outside which edges are taken for nonsense.
const FURTHEST_EDGE: f32 = 1e3;
const LEAST_EXTENT: f32 = 1e-5;
const LEAST_HALF_HEIGHT: f32 = 1e-9;
/// A picture that falls short of a full turn by no more than this still wraps.
const WIDEST_SEAM_RAD: f32 = 0.003;

/// A kind of projection and the field of view that a picture covers with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    kind: ProjectionKind,
    /// The picture's edges on the image plane: left, top, right, bottom.
    edges: [f32; 4],
}

impl Projection {
    /// A full panorama.
    pub const PANORAMA: Self = Self { kind: ProjectionKind::Equirectangular, edges: [-PI, FRAC_PI_2, PI, -FRAC_PI_2] };

    /// A centred view. `None` if the kind cannot cover such a field.
    pub fn new(kind: ProjectionKind, horizontal_deg: f32, vertical_deg: f32) -> Option<Self> {
        let [across, down] = kind.axes();
        let tallest_deg =
            if kind == ProjectionKind::Equirectangular { TALLEST_PANORAMA_DEG } else { down.widest_deg() };
        let possible = (NARROWEST_DEG..=across.widest_deg()).contains(&horizontal_deg)
            && (NARROWEST_DEG..=tallest_deg).contains(&vertical_deg);
        let right = across.distance(horizontal_deg / 2.0);
        let top = down.distance(vertical_deg / 2.0);
        possible.then_some(Self { kind, edges: [-right, top, right, -top] })
    }

    /// A centred view whose height follows from the picture's width over its height.
    pub fn with_aspect(kind: ProjectionKind, horizontal_deg: f32, aspect: f32) -> Option<Self> {
        let mut projection = Self::new(kind, horizontal_deg, 1.0)?;
        let mut top = projection.edges[2] / aspect;
        if kind == ProjectionKind::Equirectangular {
            top = top.min(Self::PANORAMA.edges[1]);
        }
        projection.edges[1] = top;
        projection.edges[3] = -top;
        (top.is_finite() && top > LEAST_HALF_HEIGHT).then_some(projection)
    }

    /// A headset's perspective view, from the angles of its edges in radians as OpenXR gives
    /// them: left and down are negative. `None` unless they enclose a view.
    pub fn asymmetric(left: f32, right: f32, up: f32, down: f32) -> Option<Self> {
        let is_ahead = [left, right, up, down].iter().all(|angle| angle.abs() < WIDEST_EDGE_RAD);
        let is_open = (right - left).min(up - down) >= NARROWEST_DEG.to_radians();
        let edges = [left, up, right, down].map(f32::tan);
        (is_ahead && is_open).then_some(Self { kind: ProjectionKind::Perspective, edges })
    }

    /// The kind of projection.
    pub fn kind(&self) -> ProjectionKind {
        self.kind
    }

    /// The horizontal and vertical field of view in degrees.
    pub fn field_of_view_deg(&self) -> [f32; 2] {
        let [across, down] = self.kind.axes();
        let [left, top, right, bottom] = self.edges;
        [across.degrees(right) - across.degrees(left), down.degrees(top) - down.degrees(bottom)]
    }
}

/// A point "in the picture" runs from 0 to 1 from the top left.
#[doc(hidden)]
impl Projection {
    /// The cosine of 2.5°. A direction that comes back further off than this was not located where it is.
    pub const ROUND_TRIP_COSINE: f32 = 0.999;
    /// Keeps the centre of a fisheye from dividing zero by zero.
    pub const LEAST_RADIUS: f32 = 1e-9;
    /// Sends a direction that a projection cannot show far outside the picture, and not to infinity.
    pub const LEAST_DIVISOR: f32 = 1e-4;
    /// Does the same for what lies behind a hemisphere.
    pub const FAR_OUTSIDE: f32 = 1e4;
    /// Within this of its centre, a fisheye's pixels all have one solid angle.
    pub const FLAT_CENTRE_RAD: f32 = 1e-3;
    /// Bounds the solid angle of a pixel on a hemisphere's rim, where the cosine reaches zero.
    pub const LEAST_RIM_COSINE2: f32 = 1e-3;

    /// The edges on the image plane, as shaders take them.
    pub fn edges(&self) -> Vec4 {
        self.edges.into()
    }

    /// `None` unless the edges (left, top, right, bottom) enclose a view.
    pub fn from_edges(kind: ProjectionKind, edges: [f32; 4]) -> Option<Self> {
        let projection = Self { kind, edges };
        let is_bounded = edges.iter().all(|edge| edge.abs() < FURTHEST_EDGE);
        let is_open = projection.extent().min_element() > LEAST_EXTENT;
        (is_bounded && is_open).then_some(projection)
    }

    /// Width and height on the image plane.
    pub fn extent(&self) -> Vec2 {
        vec2(self.edges[2] - self.edges[0], self.edges[1] - self.edges[3])
    }

    /// The density of a picture of `size` at the line of sight.
    pub fn pixels_per_degree(&self, size: UVec2) -> Vec2 {
        size.as_vec2() / self.extent() * 1f32.to_radians()
    }

    /// Whether the left and right edges meet.
    pub fn wraps(&self) -> bool {
        matches!(self.kind, ProjectionKind::Equirectangular | ProjectionKind::Cylindrical)
            && self.extent().x > TAU - WIDEST_SEAM_RAD
    }

    /// Whether this is a panorama to look into, not a view to show.
    pub fn is_panorama(&self) -> bool {
        self.kind == ProjectionKind::Equirectangular && self.wraps()
    }

    /// Where a point in the picture lies on the image plane.
    #[inline]
    pub fn plane(&self, point: Vec2) -> Vec2 {
        let [left, top, right, bottom] = self.edges;
        vec2(left, top) + point * vec2(right - left, bottom - top)
    }

    /// The unit direction at a point in the picture.
    #[inline(always)]
    pub fn direction(&self, point: Vec2) -> Vec3 {
        let at = self.plane(point);
        let squared = at.length_squared();
        match self.kind {
            ProjectionKind::Perspective => at.extend(1.0).normalize(),
            ProjectionKind::Equirectangular => vec3(at.x.sin() * at.y.cos(), at.y.sin(), at.x.cos() * at.y.cos()),
            ProjectionKind::Fisheye => {
                let angle = squared.sqrt().max(Self::LEAST_RADIUS);
                (at * (angle.sin() / angle)).extend(angle.cos())
            }
            ProjectionKind::Hemispherical => at.extend((1.0 - squared).max(0.0).sqrt()).normalize(),
            ProjectionKind::Stereographic => at.extend(1.0 - squared / 4.0).normalize(),
            ProjectionKind::Cylindrical => vec3(at.x.sin(), at.y, at.x.cos()).normalize(),
            ProjectionKind::Equisolid => {
                (at * (1.0 - squared / 4.0).max(0.0).sqrt()).extend(1.0 - squared / 2.0).normalize()
            }
        }
    }

    /// The point that shows a unit direction; outside 0 to 1 if the picture does not.
    #[inline]
    pub fn locate(&self, direction: Vec3) -> Vec2 {
        let Vec3 { x, y, z } = direction;
        let across = vec2(x, y);
        let at = match self.kind {
            ProjectionKind::Perspective => across / z.max(Self::LEAST_DIVISOR),
            ProjectionKind::Equirectangular => crate::bearing_of(direction),
            ProjectionKind::Fisheye => across * (across.length().atan2(z) / across.length().max(Self::LEAST_RADIUS)),
            ProjectionKind::Hemispherical => across * if z < 0.0 { Self::FAR_OUTSIDE } else { 1.0 },
            ProjectionKind::Stereographic => 2.0 * across / (1.0 + z).max(Self::LEAST_DIVISOR),
            ProjectionKind::Cylindrical => vec2(x.atan2(z), y / vec2(x, z).length().max(Self::LEAST_DIVISOR)),
            ProjectionKind::Equisolid => across * (2.0 / (1.0 + z).max(Self::LEAST_DIVISOR)).sqrt(),
        };
        let [left, top, right, bottom] = self.edges;
        (at - vec2(left, top)) / vec2(right - left, bottom - top)
    }

    /// Whether the picture shows a unit direction.
    pub fn shows(&self, direction: Vec3) -> bool {
        let point = self.locate(direction);
        // Straight behind the observer, some projections locate a direction back inside the picture.
        let is_inside = point.cmpge(Vec2::ZERO).all() && point.cmple(Vec2::ONE).all();
        is_inside && self.direction(point).dot(direction) > Self::ROUND_TRIP_COSINE
    }

    /// The solid angle of the pixel at a point in a picture of `size`; zero where it shows nothing.
    #[inline]
    pub fn solid_angle_sr(&self, point: Vec2, size: UVec2) -> f32 {
        self.solid_angle_density(point) * (self.extent() / size.as_vec2()).element_product()
    }

    /// The solid angle of a unit of the image plane at a point.
    #[inline]
    pub fn solid_angle_density(&self, point: Vec2) -> f32 {
        let at = self.plane(point);
        let squared = at.length_squared();
        let density = match self.kind {
            ProjectionKind::Perspective => (1.0 + squared).sqrt().powi(-3),
            ProjectionKind::Equirectangular => at.y.cos(),
            ProjectionKind::Fisheye => {
                let angle = squared.sqrt().clamp(Self::FLAT_CENTRE_RAD, PI);
                angle.sin() / angle
            }
            ProjectionKind::Hemispherical if squared >= 1.0 => 0.0,
            ProjectionKind::Hemispherical => (1.0 - squared).max(Self::LEAST_RIM_COSINE2).sqrt().recip(),
            ProjectionKind::Stereographic => (1.0 + squared / 4.0).powi(-2),
            ProjectionKind::Cylindrical => (1.0 + at.y * at.y).sqrt().powi(-3),
            ProjectionKind::Equisolid => f32::from(squared < 4.0),
        };
        density.max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locate_undoes_direction() {
        for &kind in ProjectionKind::ALL {
            let projection = Projection::new(kind, 100.0, 70.0).unwrap();
            for point in [vec2(0.5, 0.5), vec2(0.1, 0.8), vec2(0.95, 0.02)] {
                assert!(projection.locate(projection.direction(point)).distance(point) < 1e-5, "{kind:?}");
            }
            let right_edge = projection.direction(vec2(1.0, 0.5));
            assert!((right_edge.x.atan2(right_edge.z).to_degrees() - 50.0).abs() < 1e-3, "{kind:?}");
        }
    }

    #[test]
    fn a_cone_has_its_solid_angle_in_every_projection() {
        let size = UVec2::splat(500);
        let half_angle = 50f32.to_radians();
        for &kind in ProjectionKind::ALL {
            let projection = Projection::new(kind, 120.0, 120.0).unwrap();
            let total: f64 = (0..500 * 500)
                .map(|i| (UVec2::new(i % 500, i / 500).as_vec2() + 0.5) / 500.0)
                .filter(|&point| projection.direction(point).z > half_angle.cos())
                .map(|point| f64::from(projection.solid_angle_sr(point, size)))
                .sum();
            assert!((total as f32 / (2.0 * PI * (1.0 - half_angle.cos())) - 1.0).abs() < 2e-3, "{kind:?}");
        }
    }
}
