//! Refuses a study whose numbers mean nothing, by the name that the field has in the file.

use entoptic_science::text;

use crate::graphs::roles::AGE_RANGE_YEARS;
use crate::pictures::{Basis, Calibration, Dimmers, LightGroup, PictureSource};
use crate::ranges::checked;
use crate::target::Task;
use crate::{Against, Clock, FalseColour, Look, Region, Shape, Study, View};

const SHARE: [f32; 2] = [0.0, 1.0];
const ASPECT: [f32; 2] = [1e-3, 1e3];
/// The longest step that a frame may take.
const LATEST_S: f64 = 1e6;
const MAX_ENTRIES: usize = 10_000;

fn within(field: &str, number: f32, range: [f32; 2]) -> Result<(), String> {
    checked(number, range).map(drop).map_err(|cause| format!("`{field}`: {cause}"))
}

pub fn check(study: &Study) -> Result<(), String> {
    if study.regions.len().max(study.targets.len()).max(study.clock.past.len()) > MAX_ENTRIES {
        return Err(format!("`regions`, `targets` and `past` may each have at most {MAX_ENTRIES} entries"));
    }
    study.side_pictures().iter().try_for_each(picture)?;
    study.overlays.scale.range_cd_m2.map_or(Ok(()), luminances)?;
    look(&study.look)?;
    within("aspect", study.aspect, ASPECT)?;
    clock(&study.clock).map_err(|cause| format!("in the eye's time, {cause}"))?;
    study.regions.iter().try_for_each(region).map_err(|cause| format!("in a region, {cause}"))?;
    study.targets.iter().try_for_each(region).map_err(|cause| format!("in a target, {cause}"))?;
    within("viewing_time_s", study.task.viewing_time_s, Task::VIEWING_TIME_RANGE_S)?;
    within("required_level", study.task.required_level, Task::LEVEL_RANGE)?;
    if let Some(comparison) = &study.comparison {
        within("wipe", comparison.wipe, SHARE)?;
        if let Against::Observer { age_years } = comparison.against {
            within("Age", age_years, AGE_RANGE_YEARS)?;
        }
    }
    Ok(())
}

fn region(region: &Region) -> Result<(), String> {
    let (field, corners) = match &region.shape {
        Shape::Rectangle(corners) => ("corners", &corners[..]),
        Shape::Polygon(corners) => ("polygon", &corners[..]),
    };
    corners.as_flattened().iter().try_for_each(|&share| within(field, share, SHARE))?;
    region.drawn_in.map_or(Ok(()), |framing| view(&framing.view).and(within("aspect", framing.aspect, ASPECT)))
}

fn luminances([bottom, top]: [f32; 2]) -> Result<(), String> {
    within("range_cd_m2", bottom, FalseColour::LIMITS_CD_M2)?;
    within("range_cd_m2", top, FalseColour::LIMITS_CD_M2)?;
    if bottom < top { Ok(()) } else { Err(format!("`range_cd_m2`: {bottom} is not below {top}")) }
}

fn dimmers(PictureSource { groups, dimmers, .. }: &PictureSource) -> Result<(), String> {
    let names: Vec<&str> = groups.iter().map(|group| group.name.as_str()).collect();
    if names.len() > LightGroup::MAX_COUNT {
        return Err(format!("a picture may have at most {} `light_groups`", LightGroup::MAX_COUNT));
    }
    if let Some((_, twice)) = names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
        return Err(format!("two `light_groups` have the name `{twice}`"));
    }
    within("all", dimmers.all, Dimmers::ALL_RANGE)?;
    within("own", dimmers.own, Dimmers::GROUP_RANGE)?;
    if names.is_empty() && dimmers.own != 1.0 {
        return Err("`own` is for a picture with `light_groups`; dim any other with `all`".to_owned());
    }
    for (name, &level) in &dimmers.groups {
        if !names.contains(&name.as_str()) {
            return Err(format!("the picture has no light group `{name}`; {}", text::suggest(name, names)));
        }
        within(name, level, Dimmers::GROUP_RANGE)?;
    }
    Ok(())
}

fn picture(source: &PictureSource) -> Result<(), String> {
    dimmers(source)?;
    if let Some(width_deg) = source.width_deg {
        within("width_deg", width_deg, PictureSource::WIDTH_RANGE_DEG)?;
    }
    if let Some(rate) = source.frames_per_s {
        within("frames_per_s", rate, PictureSource::RATE_RANGE_PER_S)?;
    }
    if let Some(unit_m) = source.depth.unit_m {
        within("depth_unit_m", unit_m, entoptic_pictures::depth::UNIT_RANGE_M)?;
    }
    if let Some(calibration) = source.calibration {
        within("scale_cd_m2", calibration.scale_cd_m2, Calibration::RANGE_CD_M2)?;
        if let Basis::Scale(scale_cd_m2) = calibration.basis {
            within("basis", scale_cd_m2, [f32::MIN_POSITIVE, f32::MAX])?;
        }
    }
    Ok(())
}

fn view(view: &View) -> Result<(), String> {
    within("yaw_deg", view.yaw_deg, View::YAW_RANGE_DEG)?;
    within("pitch_deg", view.pitch_deg, View::PITCH_RANGE_DEG)?;
    within("width_deg", view.width_deg, View::WIDTH_RANGE_DEG)?;
    view.projection(1.0).map(drop).map_err(|error| error.to_string())
}

fn look(look: &Look) -> Result<(), String> {
    view(&look.view)?;
    look.gaze.iter().try_for_each(|&share| within("gaze", share, SHARE))
}

fn clock(clock: &Clock) -> Result<(), String> {
    if let Some(level) = clock.adapted_to_cd_m2 {
        within("adapted_to_cd_m2", level, Clock::ADAPTATION_RANGE_CD_M2)?;
    }
    let mut since_s = 0.0;
    for glance in &clock.past {
        let until_s = glance.until_s;
        if !(until_s > since_s && until_s <= LATEST_S) {
            return Err(format!("`until_s`: {until_s} is not after {since_s} and up to {LATEST_S}"));
        }
        look(&glance.look)?;
        since_s = until_s;
    }
    Ok(())
}
