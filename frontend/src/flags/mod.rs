//! The flags that the commands share, and the parsers of their values.

mod overrides;
mod picture;
mod task;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use entoptic_pictures::{Picture, ProjectionKind};
use entoptic_runtime::Source;
use entoptic_science::text;
use entoptic_study::pictures::projection_kind;
use entoptic_study::ranges::checked;
use entoptic_study::{Shape, View, paths};
pub use overrides::{CaseFlags, Job, Overrides};
pub use picture::PictureFlags;
use task::TaskFlags;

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

/// A number or a fraction in a range.
pub fn fraction_within(range: [f32; 2]) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |typed| checked(text::fraction(typed)?, range)
}

/// Numbers between commas, each in its range.
pub fn list<const N: usize>(typed: &str, ranges: [[f32; 2]; N]) -> Result<[f32; N], String> {
    let parts: Vec<&str> = typed.split(',').collect();
    let parts: [&str; N] = parts.try_into().map_err(|_| {
        format!("it takes {N} numbers between commas; write decimals with a full stop, not a decimal comma")
    })?;
    let mut numbers = [0.0; N];
    for ((number, part), range) in numbers.iter_mut().zip(parts).zip(ranges) {
        *number = within(range)(part)?;
    }
    Ok(numbers)
}

/// Points in a picture, from 0 to 1.
pub fn shares<const N: usize>(typed: &str) -> Result<[f32; N], String> {
    list(typed, [[0.0, 1.0]; N])
}

/// Two opposite corners of a rectangle, or three or more of a polygon.
pub fn shape(typed: &str) -> Result<Shape, String> {
    let numbers: Result<Vec<f32>, String> = typed.split(',').map(within([0.0, 1.0])).collect();
    let numbers =
        numbers.map_err(|cause| format!("{cause}; write shares of the picture, with a full stop as in 0.25"))?;
    let shape = match numbers.as_chunks() {
        (&[first, second], []) => Shape::Rectangle([first, second]),
        (corners, []) if (3..=Shape::MAX_CORNERS).contains(&corners.len()) => Shape::Polygon(corners.to_vec()),
        _ => {
            return Err(format!(
                "it takes X,Y for two corners of a rectangle, or for 3 to {} of a polygon",
                Shape::MAX_CORNERS
            ));
        }
    };
    if shape.is_degenerate() { Err("its corners lie on one line".to_owned()) } else { Ok(shape) }
}

/// The two ends of a line.
pub fn line(typed: &str) -> Result<Shape, String> {
    let [x0, y0, x1, y1] = shares(typed)?;
    let line = Shape::Line([[x0, y0], [x1, y1]]);
    if line.is_degenerate() { Err("its ends are the same point".to_owned()) } else { Ok(line) }
}

pub fn position(typed: &str) -> Result<[f32; 3], String> {
    list(typed, [[-10.0, 10.0]; 3])
}

pub fn view(typed: &str) -> Result<View, String> {
    let [yaw_deg, pitch_deg, width_deg] =
        list(typed, [View::YAW_RANGE_DEG, View::PITCH_RANGE_DEG, View::WIDTH_RANGE_DEG])?;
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
