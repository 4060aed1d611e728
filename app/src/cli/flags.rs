//! The parsers of values that several commands take.

use std::path::Path;

use anyhow::{Result, ensure};
use entoptic_pictures::Picture;
use entoptic_runtime::Source;
use entoptic_study::View;
use entoptic_study::flags::within;

/// Refuses `--view` for a picture that has only its own.
pub fn check_view(view: Option<View>, picture: &Picture, path: &Path) -> Result<()> {
    let kind = picture.projection.kind().name();
    ensure!(
        view.is_none() || picture.projection.is_panorama(),
        "{}: --view looks into a panorama, and this is a {kind} picture",
        path.display()
    );
    Ok(())
}

/// Numbers between commas, each in its range.
fn list<const N: usize>(typed: &str, ranges: [[f32; 2]; N]) -> Result<[f32; N], String> {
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
