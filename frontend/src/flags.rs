//! The flags with which both programs read a picture, and the parser of a number in a range.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use entoptic_pictures::{ProjectionKind, ReadOptions, depth};
use entoptic_science::text;
use entoptic_study::paths;
use entoptic_study::pictures::{Calibration, PictureSource, projection_kind};
use entoptic_study::ranges::checked;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the picture")]
pub struct PictureFlags {
    /// The luminance of the value 1.0, overriding the file
    #[arg(long, value_name = "CD_M2", value_parser = within(Calibration::RANGE_CD_M2), allow_negative_numbers = true)]
    scale: Option<f32>,
    /// The picture's projection, overriding the file
    #[arg(long, value_parser = projection(), ignore_case = true)]
    projection: Option<ProjectionKind>,
    /// The picture's horizontal field of view, overriding the file
    #[arg(long, value_name = "DEG", value_parser = within(PictureSource::WIDTH_RANGE_DEG), allow_negative_numbers = true)]
    fov: Option<f32>,
    /// The layer of an EXR file
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// The picture's depth: a channel of its EXR file, a file such as Radiance's .zbf, or none
    /// [default: an EXR's Z or depth]
    #[arg(long, value_name = "FILE|LAYER")]
    depth: Option<PathBuf>,
    /// m, cm, mm, ft, in, or a length in metres [default: m]
    #[arg(long, value_name = "UNIT", value_parser = depth::unit_m)]
    depth_unit: Option<f32>,
    /// Whether depth is along each ray, or along the view's axis [default: plane for a perspective's EXR, else ray]
    #[arg(long, value_name = "ray|plane", value_parser = depth::Kind::named)]
    depth_kind: Option<depth::Kind>,
    /// The video or the camera has the left eye's picture beside the right eye's
    #[arg(long)]
    side_by_side: bool,
}

impl PictureFlags {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.scale_cd_m2 = self.scale;
        options.projection = self.projection;
        options.field_of_view_deg = self.fov;
        options.layer.clone_from(&self.layer);
        options.depth = depth::Options {
            origin: self.depth.as_deref().map(depth_origin),
            unit_m: self.depth_unit,
            kind: self.depth_kind,
        };
        options.is_side_by_side = self.side_by_side;
        options
    }
}

/// A layer's name may have a dot in it too, so a file is known by being there, or by its ending.
fn depth_origin(typed: &Path) -> depth::Location {
    let has_a_files_ending = paths::has_any_ending(typed, &["zbf", "exr", "pfm", "tif", "tiff"]);
    if typed.is_file() || has_a_files_ending {
        depth::Location::File(paths::absolute(typed))
    } else if typed.as_os_str().eq_ignore_ascii_case("none") {
        depth::Location::Nowhere
    } else {
        depth::Location::Layer(typed.to_string_lossy().into_owned())
    }
}

/// The path that stands for the camera of that name.
pub fn camera(device: &str) -> Result<PathBuf, &'static str> {
    if device.is_empty() { Err("name the camera") } else { Ok(paths::of_camera(device)) }
}

pub fn projection() -> impl TypedValueParser<Value = ProjectionKind> {
    PossibleValuesParser::new(ProjectionKind::ALL.iter().map(|kind| kind.name())).try_map(|name| projection_kind(&name))
}

pub fn within(range: [f32; 2]) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |typed| checked(text::number(typed)?, range)
}
