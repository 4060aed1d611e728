//! The flags with which both programs read a picture, and the parser of a number in a range.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use entoptic_pictures::{ProjectionKind, ReadOptions};
use entoptic_science::text::{self, short_number};

use crate::pictures::{Calibration, PictureSource, projection_kind};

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
}

pub fn projection() -> impl TypedValueParser<Value = ProjectionKind> {
    PossibleValuesParser::new(ProjectionKind::ALL.iter().map(|kind| kind.name())).try_map(|name| projection_kind(&name))
}

pub fn within(range: [f32; 2]) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |typed| checked(text::number(typed)?, range)
}

pub fn checked(number: f32, [least, most]: [f32; 2]) -> Result<f32, String> {
    if (least..=most).contains(&number) {
        Ok(number)
    } else {
        Err(format!("{number} is outside its range, {} to {}", short_number(least), short_number(most)))
    }
}
