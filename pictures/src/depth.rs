//! Reads a picture's depth: a channel of an EXR file, Radiance's `-z` output, or a grey picture of floats.

use std::path::{Path, PathBuf};

use entoptic_science::text;
use glam::{UVec2, uvec2};
use rayon::prelude::*;

use crate::formats::{Decoded, Format, exr};
use crate::{Diagnostic, FileError, Projection, ProjectionKind, SAMPLES, StereoLayout, read};

const SAMPLE_FILES: [&[u8]; SAMPLES.len()] =
    [include_bytes!("../samples/street-depth.exr"), include_bytes!("../samples/office-depth.exr")];
/// What renderers write for the sky: the largest half float, or from this on.
const LARGEST_HALF: f32 = 65504.0;
const SKY: f32 = 1e9;
/// With half of a scene outside these, the unit is probably another.
const PLAUSIBLE_MEDIAN_M: std::ops::Range<f32> = 0.1..300.0;
/// How far a depth's shape may be from its picture's, as a share.
const SHAPE_TOLERANCE: f32 = 0.02;
const CENTIMETRE_M: f32 = 0.01;

pub const UNIT_RANGE_M: [f32; 2] = [1e-6, 1e6];
pub const UNITS: [(&str, f32); 5] = [("m", 1.0), ("cm", CENTIMETRE_M), ("mm", 0.001), ("ft", 0.3048), ("in", 0.0254)];

/// What the user knows of a picture's depth.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// Without it, a sample's own depth is taken, or an EXR's channel that is named as depth.
    pub origin: Option<Location>,
    pub unit_m: Option<f32>,
    pub kind: Option<Kind>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Location {
    Nowhere,
    /// Of the picture's own file.
    Layer(String),
    File(PathBuf),
}

/// What a distance is measured along.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ray,
    /// The view's axis, so that a plane that faces it has one depth.
    Plane,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::Ray, Self::Plane];

    pub fn name(self) -> &'static str {
        if self == Self::Ray { "ray" } else { "plane" }
    }

    pub fn named(name: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            format!("there is no kind of depth `{name}`; {}", text::suggest(name, Self::ALL.map(Self::name)))
        })
    }
}

/// As a file has them.
#[derive(Debug)]
pub struct Distances {
    pub size: [u32; 2],
    values: Vec<f32>,
    /// `None` where the format leaves it open.
    kind: Option<Kind>,
    /// The one that the file states, or that of the renderer that names its depth so.
    usual_unit_m: f32,
    /// Whether the file says that this is its depth, and in which unit.
    pub is_stated: bool,
}

/// The sizes at which a picture may have been rendered, before `pfilt` divided them and rounded.
fn rendered_sizes([width, height]: [u32; 2]) -> impl Iterator<Item = [u32; 2]> {
    const MOST_OVERSAMPLING: u32 = 4;
    let of_factor = move |factor: u32| {
        let sides = move |side: u32| (factor * side + 1).saturating_sub(factor)..factor * (side + 1);
        sides(width).flat_map(move |x| sides(height).map(move |y| [x, y]))
    };
    (1..=MOST_OVERSAMPLING)
        .flat_map(of_factor)
        .filter(|&[x, y]| u64::from(x) * u64::from(y) <= crate::Picture::MAX_PIXELS)
}

/// Whether a layer or a file is named as Unreal's depth, which is in centimetres.
pub(crate) fn is_unreals(name: &str) -> bool {
    name.contains("WorldDepth")
}

impl Distances {
    /// The depth of the picture `path`, which has `picture_size`.
    pub fn read(path: &Path, picture_size: [u32; 2], origin: &Location) -> Result<Option<Self>, FileError> {
        let (path, read) = match origin {
            Location::Nowhere => return Ok(None),
            Location::Layer(name) => (path, Self::of_layer(path, name)),
            Location::File(file) => (file.as_path(), Self::of_file(file, picture_size)),
        };
        read.and_then(|distances| distances.fitting(picture_size))
            .map(Some)
            .map_err(|cause| FileError::new(path, cause))
    }

    /// The left eye's part, for a picture that holds both eyes in that layout.
    pub fn of_left_eye(self, layout: StereoLayout) -> Result<Self, String> {
        let Some(size) = layout.eye_size(self.size)? else { return Ok(self) };
        Ok(Self { size, values: layout.eye_of(&self.values, self.size, 0), ..self })
    }

    fn of_layer(path: &Path, name: &str) -> Result<Self, String> {
        if let Some(sample) = SAMPLES.iter().position(|sample| path == Path::new(sample)) {
            return exr::decode_depth(SAMPLE_FILES[sample], Some(name)).map(Self::of_first_channel);
        }
        let bytes = read::contents(path)?;
        match Format::of(&bytes)? {
            Format::Exr => exr::decode_depth(&bytes, Some(name)).map(Self::of_first_channel),
            _ => Err(format!("its depth `{name}` is no file, and only EXR files have layers")),
        }
    }

    fn of_file(path: &Path, picture_size @ [width, height]: [u32; 2]) -> Result<Self, String> {
        let length = std::fs::metadata(path).map_err(|error| error.to_string())?.len();
        // Radiance's has no header, so only its length tells.
        let has_length = |&[x, y]: &[u32; 2]| length == size_of::<f32>() as u64 * u64::from(x) * u64::from(y);
        if let Some(size) = rendered_sizes(picture_size).find(has_length) {
            let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
            let values = bytes.as_chunks().0.iter().map(|&float| f32::from_le_bytes(float)).collect();
            return Ok(Self { size, values, kind: Some(Kind::Ray), usual_unit_m: 1.0, is_stated: false });
        }
        let no_depth =
            || format!("it is neither a picture of floats nor the depth of {width}×{height} pixels from `rpict -z`");
        let bytes = read::contents(path).map_err(|_| no_depth())?;
        let decoded = match Format::of(&bytes)? {
            Format::Exr => exr::decode_depth(&bytes, None)?,
            Format::Radiance => {
                return Err(format!("{}; convert a .dpt with `rcode_depth -r -ff -ho -Ho`", no_depth()));
            }
            format => format.decode(&bytes, None)?,
        };
        if decoded.diagnostics.contains(&Diagnostic::NotHdr) {
            Err(no_depth())
        } else if is_unreals(&path.file_name().unwrap_or_default().to_string_lossy()) {
            Ok(Self { usual_unit_m: CENTIMETRE_M, ..Self::of_first_channel(decoded) })
        } else {
            Ok(Self::of_first_channel(decoded))
        }
    }

    fn of_first_channel(decoded: Decoded) -> Self {
        let renderers_unit_m = if decoded.layer.as_deref().is_some_and(is_unreals) { CENTIMETRE_M } else { 1.0 };
        let usual_unit_m = decoded.depth_unit_m.unwrap_or(renderers_unit_m);
        let values = decoded.rgb.into_iter().step_by(3).collect();
        Self { size: decoded.size, values, kind: None, usual_unit_m, is_stated: decoded.depth_unit_m.is_some() }
    }

    /// The user's, or else the renderer's.
    pub fn unit_m(&self, options: &Options) -> f32 {
        options.unit_m.unwrap_or(self.usual_unit_m)
    }

    fn fitting(self, [width, height]: [u32; 2]) -> Result<Self, String> {
        let [own_width, own_height] = self.size;
        let ratio = own_width as f32 * height as f32 / (own_height as f32 * width as f32);
        if ratio.ln().abs() > SHAPE_TOLERANCE {
            return Err(format!(
                "a depth of {own_width}×{own_height} has another shape than its picture of {width}×{height}"
            ));
        }
        Ok(self)
    }

    /// The user's, or the format's. Otherwise renderers measure along the axis of a perspective, and else along the ray.
    pub fn kind(&self, options: &Options, projection: Projection) -> Kind {
        let usual = if projection.kind() == ProjectionKind::Perspective { Kind::Plane } else { Kind::Ray };
        options.kind.or(self.kind).unwrap_or(usual)
    }

    /// Along each ray, with 0 where nothing was hit. With it comes a diagnostic, if there is one.
    pub fn dioptres(
        &self,
        options: &Options,
        projection: Projection,
    ) -> Result<(Vec<f32>, Option<Diagnostic>), String> {
        let is_planar = self.kind(options, projection) == Kind::Plane;
        if is_planar && projection.kind() != ProjectionKind::Perspective {
            return Err(format!(
                "the depth of a {} picture is along the ray, and not to a plane",
                projection.kind().name()
            ));
        }
        let unit_m = self.unit_m(options);
        let size = UVec2::from(self.size);
        let is_hit = |distance: &f32| *distance > 0.0 && *distance < SKY && *distance != LARGEST_HALF;
        let dioptres_at = |(index, distance): (usize, &f32)| {
            let point = (uvec2(index as u32 % size.x, index as u32 / size.x).as_vec2() + 0.5) / size.as_vec2();
            let cosine = if is_planar { projection.direction(point).z } else { 1.0 };
            if is_hit(distance) { cosine / (distance * unit_m) } else { 0.0 }
        };
        let dioptres = self.values.par_iter().enumerate().map(dioptres_at).collect();
        let median_m = self.median(is_hit).map(|median| median * unit_m);
        let odd_m = median_m.filter(|median_m| !PLAUSIBLE_MEDIAN_M.contains(median_m));
        let emptiness = (!self.values.iter().any(is_hit)).then_some(Diagnostic::EmptyDepth);
        let ends_at_one = options.unit_m.is_none()
            && !self.is_stated
            && self.values.iter().filter(|value| is_hit(value)).all(|&value| value <= 1.0);
        let odd_range = ends_at_one.then_some(Diagnostic::DepthUpToOne);
        Ok((dioptres, emptiness.or(odd_range).or(odd_m.map(|median_m| Diagnostic::OddDepth { median_m }))))
    }

    /// Of some of the distances.
    fn median(&self, is_hit: impl Fn(&f32) -> bool) -> Option<f32> {
        /// A prime, so that the samples fall on every column.
        const STRIDE: usize = 37;
        let mut some: Vec<f32> = self.values.iter().step_by(STRIDE).copied().filter(is_hit).collect();
        some.sort_unstable_by(f32::total_cmp);
        some.get(some.len() / 2).copied()
    }
}

/// A unit's name, or its length in metres.
pub fn unit_m(typed: &str) -> Result<f32, String> {
    let named = UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed.trim())).map(|&(_, metres)| metres);
    let given = || text::number(typed).ok().filter(|metres| (UNIT_RANGE_M[0]..=UNIT_RANGE_M[1]).contains(metres));
    named.or_else(given).ok_or_else(|| "it is m, cm, mm, ft, in, or a length in metres".to_owned())
}
