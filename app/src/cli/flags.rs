//! Flags that several commands share, and the parsers of their values.

use std::path::Path;

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser as _};
use entoptic_pictures::{Picture, ProjectionKind, ReadOptions};
use entoptic_runtime::Source;
use entoptic_science::text;

use crate::view::View;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the picture")]
pub struct PictureFlags {
    /// The luminance of the value 1.0, overriding the file
    #[arg(long, value_name = "CD_M2", value_parser = within(1e-30, 1e30), allow_negative_numbers = true)]
    scale: Option<f32>,
    /// The picture's projection, overriding the file
    #[arg(long, value_parser = projection_kind(), ignore_case = true)]
    projection: Option<ProjectionKind>,
    /// The picture's horizontal field of view, overriding the file
    #[arg(long, value_name = "DEG", value_parser = within(0.01, 360.0), allow_negative_numbers = true)]
    fov: Option<f32>,
    /// The layer of an EXR file
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
}

impl PictureFlags {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.scale_cd_m2 = self.scale;
        options.projection = self.projection;
        options.field_of_view_deg = self.fov;
        options.layer.clone_from(&self.layer);
        options
    }

    /// Reads a picture, and says what was assumed of it.
    pub fn read(&self, path: &Path) -> Result<Picture> {
        let picture = Picture::read(path, &self.options())?;
        picture.notices.iter().for_each(|notice| eprintln!("note: {}: {notice}", path.display()));
        Ok(picture)
    }
}

/// Refuses `--view` for a picture that has only its own.
pub fn view_of(view: Option<View>, picture: &Picture, path: &Path) -> Result<View> {
    let kind = picture.projection.kind().name();
    ensure!(
        view.is_none() || picture.projection.is_panorama(),
        "{}: --view looks into a panorama, and this is a {kind} picture",
        path.display()
    );
    Ok(view.unwrap_or_default())
}

fn projection_kind() -> impl clap::builder::TypedValueParser<Value = ProjectionKind> {
    let named = |name: String| {
        ProjectionKind::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(&name)).ok_or("unknown")
    };
    PossibleValuesParser::new(ProjectionKind::ALL.iter().map(|kind| kind.name())).try_map(named)
}

pub fn within(least: f32, most: f32) -> impl Fn(&str) -> Result<f32, String> + Clone {
    let short = entoptic_science::text::short_number;
    move |typed| match text::number(typed)? {
        number if (least..=most).contains(&number) => Ok(number),
        number => Err(format!("{number} is outside its range, {} to {}", short(least), short(most))),
    }
}

/// Numbers between commas, each in its range.
fn list<const N: usize>(typed: &str, ranges: [[f32; 2]; N]) -> Result<[f32; N], String> {
    let parts: Vec<&str> = typed.split(',').collect();
    let parts: [&str; N] = parts.try_into().map_err(|_| {
        format!("it takes {N} numbers between commas; write decimals with a full stop, not a decimal comma")
    })?;
    let mut numbers = [0.0; N];
    for ((number, part), [least, most]) in numbers.iter_mut().zip(parts).zip(ranges) {
        *number = within(least, most)(part)?;
    }
    Ok(numbers)
}

/// Points in a picture, from 0 to 1.
pub fn shares<const N: usize>(typed: &str) -> Result<[f32; N], String> {
    list(typed, [[0.0, 1.0]; N])
}

pub fn view(typed: &str) -> Result<View, String> {
    let [yaw_deg, pitch_deg, width_deg] = list(typed, [[-360.0, 360.0], [-90.0, 90.0], [1.0, 360.0]])?;
    Ok(View { yaw_deg, pitch_deg, width_deg })
}

pub fn size(typed: &str) -> Result<[u32; 2], String> {
    let sides = typed
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([width.trim().parse().ok()?, height.trim().parse().ok()?]));
    let [width, height]: [u32; 2] = sides.ok_or("write it as WIDTHxHEIGHT, as in 1920x1080")?;
    if width.min(height) == 0
        || width.max(height) > Source::MAX_SIDE
        || u64::from(width) * u64::from(height) > Picture::MAX_PIXELS
    {
        return Err(format!(
            "it is outside its range: 1 to {} a side, and {} million pixels",
            Source::MAX_SIDE,
            Picture::MAX_PIXELS / 1_000_000
        ));
    }
    Ok([width, height])
}
