//! The flags that correct how a picture is read.

use std::path::{Path, PathBuf};

use entoptic_pictures::{ProjectionKind, StereoLayout, depth};
use entoptic_study::paths;
use entoptic_study::pictures::{Calibration, Corrections, Lens, PictureSource};

use super::{projection, within};

#[derive(Clone, Default, clap::Args)]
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
    /// How the file holds two eyes, the left one first [default: top-bottom for a square panorama, else mono]
    #[arg(long, value_name = "mono|side-by-side|top-bottom", value_parser = StereoLayout::named)]
    stereo: Option<StereoLayout>,
    /// The same as --stereo side-by-side
    #[arg(long, conflicts_with = "stereo")]
    side_by_side: bool,
}

impl PictureFlags {
    pub fn corrections(&self) -> Corrections {
        let stereo = self.stereo.or(self.side_by_side.then_some(StereoLayout::SideBySide));
        let origin = self.depth.as_deref().map(depth_origin);
        Corrections {
            scale_cd_m2: self.scale,
            lens: Lens { projection: self.projection, width_deg: self.fov, stereo },
            layer: self.layer.clone(),
            depth: depth::Options { origin, unit_m: self.depth_unit, kind: self.depth_kind },
            frames_per_s: None,
        }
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
