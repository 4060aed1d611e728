//! What Entoptic's add-on for Blender states of a render. Blender lets it write just one attribute, the stamp's `Note`:
//!
//! ```text
//! Entoptic
//! scale_cd_m2: 683
//! projection: perspective -0.36 0.2025 0.36 -0.2025
//! ```

use glam::Vec3;

use crate::formats::{Decoded, parse_projection};
use crate::{CameraPose, Diagnostic, depth};

pub const ATTRIBUTE: &str = "Note";
/// Tells it from a note that a user has typed.
const FIRST_LINE: &str = "Entoptic";

/// Leaves `decoded` as it is if the note is somebody else's.
pub fn apply(note: &str, decoded: &mut Decoded) -> Result<(), String> {
    let mut lines = note.lines();
    if lines.next() != Some(FIRST_LINE) {
        return Ok(());
    }
    decoded.is_box_filtered = true;
    // The add-on renders one view layer, so the finished picture is no guess.
    decoded.diagnostics.retain(|diagnostic| !matches!(diagnostic, Diagnostic::LayerChosen { is_finished: true, .. }));
    for (key, value) in lines.filter_map(|line| line.split_once(": ")) {
        let unreadable = || format!("the {key} `{}` in its note cannot be read", value.escape_debug());
        let words = || value.replace(char::is_control, " ");
        match key {
            "scale_cd_m2" => {
                decoded.scale_cd_m2 = Some(positive(value).ok_or_else(unreadable)?);
                decoded.is_calibrated = true;
            }
            "projection" => decoded.projection = Some(parse_projection(value)?),
            "camera" => decoded.pose = Some(pose(value).ok_or_else(unreadable)?),
            "depth_unit_m" => decoded.depth_unit_m = Some(depth::unit_m(value).map_err(|_| unreadable())?),
            "noisy_layer" => decoded.noisy_layer = Some(words()),
            "made" => decoded.evidence.push(words()),
            "doubt" => decoded.diagnostics.push(Diagnostic::SpoiltScene { cause: words() }),
            // A later add-on may state more.
            _ => {}
        }
    }
    Ok(())
}

fn positive(value: &str) -> Option<f32> {
    value.parse().ok().filter(|number: &f32| number.is_normal() && *number > 0.0)
}

/// Reads the camera's place, its direction and its up.
fn pose(value: &str) -> Option<CameraPose> {
    let numbers: Vec<f32> = value.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (&[position, ahead, up], []) = numbers.as_chunks() else { return None };
    CameraPose::new(Vec3::from(position), Vec3::from(ahead), Vec3::from(up))
}
