//! Draws what a held eye sees in every direction, as one panorama.
//!
//! The graph cannot run on the panorama itself, which stretches glare without bound towards the poles. So it runs on the
//! six faces of a cube, and they are blended where they overlap.
//!
//! ```text
//!   0°                         42°   48°     54°
//!   ├──── this face alone ──────┼blend┼───────┤    from the face's axis
//!                                      the near glare of a lamp out here still reaches the blend
//! ```
//!
//! Each face is stereographic, which keeps a halo round and is stretched 1.17 times at a join. A perspective, as in a cube
//! map, was turned down: it is stretched 2 times there, and so needs 1.6 times the pixels.

use anyhow::{Context as _, Result, bail, ensure};
use entoptic_nodes::plan::Domain;
use entoptic_pictures::{Picture, ProjectionKind};
use entoptic_runtime::{Image, Projection};
use entoptic_science::{bearing_of, mix, smoothstep};
use glam::{Mat3, Quat, UVec2, Vec2, Vec3, uvec2, vec2};
use rayon::prelude::*;

use super::{HeldEye, poles};
use crate::View;
use crate::pictures::Eyes;

const FACE_WIDTH_DEG: f32 = 108.0;
/// The yaw and the pitch of each face.
const FACES_DEG: [[f32; 2]; 6] = [[0.0, 0.0], [90.0, 0.0], [180.0, 0.0], [270.0, 0.0], [0.0, 90.0], [0.0, -90.0]];
/// A face fades out where its axis leads a direction's other components by less than this, which is 3° at a join.
const BLEND_LEAD: f32 = 0.07;

/// The directions that a panorama covers, and its pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// It is equirectangular.
    pub projection: Projection,
    /// For each eye.
    pub size: [u32; 2],
}

impl Sphere {
    pub const MAX_WIDTH: u32 = 16384;
    /// A picture's own density is followed up to this width.
    const WIDEST_USUAL: u32 = 8192;

    /// All directions.
    pub fn whole([width, height]: [u32; 2]) -> Result<Self> {
        ensure!(width == 2 * height, "a panorama is twice as wide as it is high, as in 4096x2048");
        ensure!(width <= Self::MAX_WIDTH, "a panorama may be at most {} pixels wide", Self::MAX_WIDTH);
        Ok(Self { projection: Projection::PANORAMA, size: [width, height] })
    }

    /// All directions, as sharp as the picture.
    pub fn whole_for(picture: &Picture) -> Self {
        Self::over(Projection::PANORAMA, picture, Self::WIDEST_USUAL)
    }

    /// Just the longitudes and latitudes that a picture shows, in at most the pixels of a whole panorama of that width.
    pub fn around(picture: &Picture, widest: u32) -> Self {
        const STEPS: u32 = 64;
        let own = picture.projection;
        let points = (0..=STEPS).flat_map(|y| (0..=STEPS).map(move |x| uvec2(x, y).as_vec2() / STEPS as f32));
        let bearings = points.map(|point| bearing_of(own.direction(point)).abs());
        let [across_deg, down_deg] = (2.0 * bearings.fold(Vec2::ZERO, Vec2::max)).to_array().map(f32::to_degrees);
        let part = Projection::new(ProjectionKind::Equirectangular, across_deg, down_deg);
        // A picture that reaches a pole or the seam has longitudes that the points above may have missed.
        let goes_around = [Vec3::Y, Vec3::NEG_Y, Vec3::NEG_Z].into_iter().any(|direction| own.shows(direction));
        Self::over(part.filter(|_| !goes_around && !own.wraps()).unwrap_or(Projection::PANORAMA), picture, widest)
    }

    fn over(projection: Projection, picture: &Picture, widest: u32) -> Self {
        let extent = projection.extent();
        let own_density = (UVec2::from(picture.size).as_vec2() / picture.projection.extent()).max_element();
        let most_pixels = uvec2(widest, widest / 2).as_vec2();
        let density = own_density.min((most_pixels / extent).min_element());
        let height = (extent.y * density).round().max(1.0);
        Self { projection, size: vec2(height * extent.x / extent.y, height).round().max(Vec2::ONE).as_uvec2().into() }
    }

    fn pixels_per_radian(self) -> f32 {
        self.size[0] as f32 / self.projection.extent().x
    }
}

/// A drawn view, with a value for each port.
struct Face {
    /// From the scene's directions to its own.
    into_own: Mat3,
    projection: Projection,
    is_of_cube: bool,
    values: Vec<Image>,
}

impl HeldEye<'_> {
    /// The id of a node that keeps it from drawing `port` on a sphere, if there is one.
    pub fn node_fixed_to_head(&self, port: &str) -> Option<String> {
        self.graph.node_fixed_to_head(port)
    }

    /// The panorama of each port. With two eyes, the right one's lies below the left one's.
    pub fn sphere(&mut self, sphere: Sphere, ports: &[&str]) -> Result<Vec<Image>> {
        if let Some(id) = ports.iter().find_map(|port| self.node_fixed_to_head(port)) {
            bail!("`{id}` draws something that turns with the head, which a panorama cannot show; use the player");
        }
        let is_panorama = self.picture.picture().projection.is_panorama();
        let faces = if is_panorama { self.cube(sphere, ports)? } else { vec![self.own_view(sphere, ports)?] };
        for (port, value) in ports.iter().zip(&faces[0].values) {
            let is_view = matches!(value.domain, Domain::Picture([own, _]) if own == faces[0].projection);
            ensure!(is_view, "`{port}` is no picture of the view, and so has no panorama");
        }
        let eyes = if self.eyes == Eyes::Two { 2 } else { 1 };
        Ok(blended(&faces, sphere, eyes))
    }

    /// The same for one eye, and far sooner, if each pixel of these ports depends on no other, as a camera's does.
    pub fn sphere_pixel_by_pixel(&mut self, sphere: Sphere, ports: &[&str]) -> Result<Vec<Image>> {
        if !self.picture.picture().projection.is_panorama() {
            return self.sphere(sphere, ports);
        }
        self.draw(&self.whole_source()?.with_size(sphere.size)?, Quat::IDENTITY, ports)
    }

    fn cube(&mut self, sphere: Sphere, ports: &[&str]) -> Result<Vec<Face>> {
        let projection = Projection::with_aspect(ProjectionKind::Stereographic, FACE_WIDTH_DEG, 1.0)
            .context("a face has no projection")?;
        let size = (projection.extent() * sphere.pixels_per_radian()).ceil().as_uvec2().into();
        let source = self.picture.whole_source(self.eyes, poles::widened)?.with_view(size, [projection; 2])?;
        let face = |[yaw_deg, pitch_deg]: [f32; 2]| {
            let turn = View { yaw_deg, pitch_deg, ..View::default() }.turn();
            let values = self.draw(&source, turn, ports)?;
            Ok(Face { into_own: Mat3::from_quat(turn.conjugate()), projection, is_of_cube: true, values })
        };
        FACES_DEG.into_iter().map(face).collect()
    }

    /// A picture that ends somewhere is drawn as it is, so that its border does not pass for an edge in the scene.
    fn own_view(&mut self, sphere: Sphere, ports: &[&str]) -> Result<Face> {
        let Picture { projection, size, .. } = *self.picture.picture();
        let wanted = (projection.extent() * sphere.pixels_per_radian()).ceil().as_uvec2();
        let source = self.whole_source()?.with_size(wanted.min(size.into()).into())?;
        let values = self.draw(&source, Quat::IDENTITY, ports)?;
        Ok(Face { into_own: Mat3::IDENTITY, projection, is_of_cube: false, values })
    }
}

impl Face {
    /// A quick test, which spares most of a cube's faces the rest.
    fn may_show(&self, direction: Vec3) -> bool {
        /// Below the cosine of a cube's corner, with room for the blend.
        const LEAST_COSINE: f32 = 0.5;
        !self.is_of_cube || self.into_own.row(2).dot(direction) > LEAST_COSINE
    }

    /// Its weight in one of its own directions.
    fn weight(&self, own: Vec3) -> f32 {
        if self.is_of_cube {
            smoothstep(-BLEND_LEAD, BLEND_LEAD, own.z - own.x.abs().max(own.y.abs()))
        } else {
            self.projection.shows(own).into()
        }
    }
}

/// The panorama of each of the faces' values.
fn blended(faces: &[Face], Sphere { projection, size }: Sphere, eyes: u32) -> Vec<Image> {
    let [width, height] = size.map(|side| side as usize);
    let bearing_at =
        |x: usize, y: usize| projection.plane((vec2(x as f32, y as f32) + 0.5) / UVec2::from(size).as_vec2());
    let longitudes: Vec<(f32, f32)> = (0..width).map(|x| bearing_at(x, 0).x.sin_cos()).collect();

    let blank = |of_face: &Image| {
        let mut image = of_face.clone();
        image.size = [size[0], eyes * size[1]];
        image.domain = Domain::Picture([projection; 2]);
        image.floats = vec![0.0; width * height * image.channels * eyes as usize];
        image
    };
    let mut images: Vec<Image> = faces[0].values.iter().map(blank).collect();
    let mut rows: Vec<Vec<&mut [f32]>> = (0..height * eyes as usize).map(|_| Vec::new()).collect();
    for image in &mut images {
        rows.iter_mut().zip(image.floats.chunks_mut(width * image.channels)).for_each(|(all, own)| all.push(own));
    }
    rows.into_par_iter().enumerate().for_each(|(y, row_of_each_port)| {
        let (up, level) = bearing_at(0, y % height).y.sin_cos();
        let directions = longitudes.iter().map(|&(right, ahead)| Vec3::new(right * level, up, ahead * level));
        let samples = samples_of(faces, directions);
        for (port, row) in row_of_each_port.into_iter().enumerate() {
            let channels = row.len() / width;
            let grids: Vec<&[f32]> = faces.iter().map(|face| face.values[port].eye(y / height)).collect();
            for &Sample { x, face, point, weight } in &samples {
                let size = faces[face].values[port].size.into();
                add_sample(&mut row[x * channels..][..channels], grids[face], size, point, weight);
            }
        }
    });
    images
}

/// What a pixel of a row takes from one face.
struct Sample {
    x: usize,
    face: usize,
    point: Vec2,
    weight: f32,
}

/// Each direction's weights sum to 1, if any face shows it.
fn samples_of(faces: &[Face], directions: impl Iterator<Item = Vec3>) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (x, direction) in directions.enumerate() {
        let first = samples.len();
        for (index, face) in faces.iter().enumerate().filter(|(_, face)| face.may_show(direction)) {
            let own = face.into_own * direction;
            let weight = face.weight(own);
            if weight > 0.0 {
                samples.push(Sample { x, face: index, point: face.projection.locate(own), weight });
            }
        }
        let total: f32 = samples[first..].iter().map(|sample| sample.weight).sum();
        samples[first..].iter_mut().for_each(|sample| sample.weight /= total);
    }
    samples
}

/// Adds a grid's bilinear value at a point from 0 to 1.
#[inline]
fn add_sample(sum: &mut [f32], floats: &[f32], size: UVec2, point: Vec2, weight: f32) {
    let position = (point * size.as_vec2() - 0.5).max(Vec2::ZERO);
    let first = position.as_uvec2().min(size - 1);
    let last = (first + 1).min(size - 1);
    let share = position - first.as_vec2();
    let channels = sum.len();
    let element = |x: u32, y: u32| &floats[(y as usize * size.x as usize + x as usize) * channels..][..channels];
    let [upper_left, upper_right] = [element(first.x, first.y), element(last.x, first.y)];
    let [lower_left, lower_right] = [element(first.x, last.y), element(last.x, last.y)];
    for (channel, total) in sum.iter_mut().enumerate() {
        let upper = mix(upper_left[channel], upper_right[channel], share.x);
        let lower = mix(lower_left[channel], lower_right[channel], share.x);
        *total += weight * mix(upper, lower, share.y);
    }
}
