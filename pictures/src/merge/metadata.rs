//! What a frame's EXIF says.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use exif::{Context, Exif, In, Tag, Value};

use crate::FileError;

/// The usual field for the ISO has 16 bits, and stops here.
const FULL_ISO_FIELD: f32 = 65535.0;
/// How a camera marks a JPEG in Adobe RGB, which it gives no colour profile.
const ADOBE_RGB_INDEX: &str = "R03";

#[derive(Clone, Default)]
pub struct Stated {
    pub time_s: Option<f32>,
    pub f_number: Option<f32>,
    pub iso: Option<f32>,
    /// Its maker and its model.
    pub camera: Option<String>,
    pub lens: Option<String>,
    pub date: Option<String>,
    pub is_adobe_rgb: bool,
}

impl Stated {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let file = File::open(path).map_err(|error| FileError::new(path, error))?;
        let mut reader = exif::Reader::new();
        // Makers' own fields are often malformed, and are not needed.
        let found = reader.continue_on_error(true).read_from_container(&mut BufReader::new(file));
        let Ok(exif) = found.or_else(|error| error.distill_partial_result(drop)) else { return Ok(Self::default()) };

        let positive = |tag: Tag| number(&exif, tag).filter(is_usable);
        // APEX counts the time and the aperture in stops.
        let apex = |tag: Tag, power: f32| number(&exif, tag).map(|stops| (power * stops).exp2()).filter(is_usable);
        let iso_tags = [Tag::RecommendedExposureIndex, Tag::StandardOutputSensitivity, Tag::ISOSpeed];
        let long_iso = iso_tags.into_iter().find_map(positive);
        let iso = match positive(Tag::PhotographicSensitivity) {
            Some(FULL_ISO_FIELD) if long_iso.is_none() => {
                return Err(FileError::new(path, "it states its ISO only as 65535 or more; use a lower one"));
            }
            Some(FULL_ISO_FIELD) | None => long_iso,
            short_iso => short_iso,
        };
        Ok(Self {
            time_s: positive(Tag::ExposureTime).or(apex(Tag::ShutterSpeedValue, -1.0)),
            f_number: positive(Tag::FNumber).or(apex(Tag::ApertureValue, 0.5)),
            iso,
            camera: camera(text(&exif, Tag::Make), text(&exif, Tag::Model)),
            lens: text(&exif, Tag::LensModel),
            date: [Tag::DateTimeOriginal, Tag::DateTime].into_iter().find_map(|tag| text(&exif, tag)),
            is_adobe_rgb: text(&exif, Tag::InteroperabilityIndex).is_some_and(|index| index == ADOBE_RGB_INDEX),
        })
    }
}

fn is_usable(number: &f32) -> bool {
    number.is_normal() && *number > 0.0
}

fn value(exif: &Exif, tag: Tag) -> Option<&Value> {
    // A TIFF may hold EXIF's fields among its own.
    let in_tiff = || exif.get_field(Tag(Context::Tiff, tag.number()), In::PRIMARY);
    exif.get_field(tag, In::PRIMARY).or_else(in_tiff).map(|field| &field.value)
}

fn number(exif: &Exif, tag: Tag) -> Option<f32> {
    match value(exif, tag)? {
        Value::Rational(ratios) => Some(ratios.first()?.to_f32()),
        Value::SRational(ratios) => Some(ratios.first()?.to_f32()),
        Value::Double(numbers) => Some(*numbers.first()? as f32),
        whole => Some(whole.get_uint(0)? as f32),
    }
}

fn text(exif: &Exif, tag: Tag) -> Option<String> {
    let Value::Ascii(texts) = value(exif, tag)? else { return None };
    let text = String::from_utf8_lossy(texts.first()?).replace(char::is_control, " ");
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// Many makers repeat their name in the model's.
fn camera(maker: Option<String>, model: Option<String>) -> Option<String> {
    match (maker, model) {
        (Some(maker), Some(model)) if maker.split(' ').next() != model.split(' ').next() => {
            Some(format!("{maker} {model}"))
        }
        (maker, model) => model.or(maker),
    }
}
