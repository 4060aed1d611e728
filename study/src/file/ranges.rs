//! Refuses a study whose numbers mean nothing, by the name that the field has in the file.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use entoptic_science::text;

use crate::Task;
use crate::pictures::{Basis, Calibration, Dimmers, LightGroup, MeterReading, PictureSource, SpRatios};
use crate::ranges::checked;
use crate::{Axis, Clock, DrawnIn, FalseColour, LightingOption, Look, Mark, Region, Shape, Study, View, Viewpoint};

const SHARE: [f32; 2] = [0.0, 1.0];
const ASPECT: [f32; 2] = [1e-3, 1e3];
/// The longest step that a frame may take.
const LATEST_S: f64 = 1e6;
const MAX_ENTRIES: usize = Viewpoint::MAX_MARKS;

fn within(field: &str, number: f32, range: [f32; 2]) -> Result<(), String> {
    checked(number, range).map(drop).map_err(|cause| format!("`{field}`: {cause}"))
}

/// The numbers of options, viewpoints and observers, in that order.
pub fn counts(counts: [usize; 3]) -> Result<(), String> {
    Axis::ALL.into_iter().zip(counts).try_for_each(|(axis, count)| axis.check_count(count))
}

/// Refuses a study in which a name stands for two things, or in which an option or a viewpoint has no picture.
pub fn structure(study: &Study) -> Result<(), String> {
    counts(Axis::ALL.map(|axis| study.count(axis)))?;
    if study.options.is_empty() {
        return Err("`options` is empty, and a study needs a picture".to_owned());
    }
    distinct("options", study.options.iter().map(|option| option.name.as_str()).filter(|name| !name.is_empty()))?;
    distinct("viewpoints", study.viewpoints.iter().map(|viewpoint| viewpoint.name.as_str()))?;
    distinct(
        "observers",
        study.observers.iter().map(|observer| observer.name.as_str()).filter(|name| !name.is_empty()),
    )?;
    if let Some(index) = study.options.iter().position(|option| option.pictures.iter().all(Option::is_none)) {
        let name = &study.options[index].name;
        return Err(format!(
            "the option `{}` has no picture",
            if name.is_empty() { (index + 1).to_string() } else { name.clone() }
        ));
    }
    match (0..study.viewpoints.len()).find(|&index| study.first_picture(index).is_none()) {
        Some(index) => Err(format!("no option has a picture for the viewpoint `{}`", study.viewpoints[index].name)),
        None => Ok(()),
    }
}

fn distinct<'a>(field: &str, names: impl Iterator<Item = &'a str>) -> Result<(), String> {
    let mut known = HashSet::new();
    match names.into_iter().find(|name| !known.insert(*name)) {
        Some(twice) => Err(format!("two `{field}` have the name `{twice}`")),
        None => Ok(()),
    }
}

pub fn check(study: &Study) -> Result<(), String> {
    structure(study)?;
    // With several of a kind, an error has to say which one it is in.
    let located = |axis: Axis, index: usize, cause: String| match study.count(axis) {
        1 => cause,
        _ => format!("in the {} `{}`: {cause}", axis.name(), study.names(axis)[index]),
    };
    study.calibration.as_ref().map_or(Ok(()), calibration)?;
    for (index, own) in study.options.iter().enumerate() {
        option(own).map_err(|cause| located(Axis::Option, index, cause))?;
    }
    for (index, own) in study.viewpoints.iter().enumerate() {
        viewpoint(own).map_err(|cause| located(Axis::Viewpoint, index, cause))?;
    }
    for index in 0..study.observers.len() {
        study.check_settings(index).map_err(|error| located(Axis::Observer, index, format!("`set`: {error}")))?;
    }
    study.overlays.scale.range_cd_m2.map_or(Ok(()), luminances)?;
    within("viewing_time_s", study.task.viewing_time_s, Task::VIEWING_TIME_RANGE_S)?;
    within("required_level", study.task.required_level, Task::LEVEL_RANGE)?;
    within("required_contrast", study.task.required_contrast, Task::CONTRAST_RANGE)?;
    if let Some(cutoff_deg) = study.task.cutoff_deg {
        within("cutoff_deg", cutoff_deg, Task::CUTOFF_RANGE_DEG)?;
    }
    within("threshold_cd_m2", study.threshold_cd_m2, Study::THRESHOLD_RANGE_CD_M2)?;
    if let Some(level) = study.held_adaptation_cd_m2 {
        within("held_adaptation_cd_m2", level, Clock::ADAPTATION_RANGE_CD_M2)?;
    }
    study.comparison.map_or(Ok(()), |comparison| within("wipe", comparison.wipe, SHARE))
}

fn viewpoint(viewpoint: &Viewpoint) -> Result<(), String> {
    let counts = Mark::ALL.map(|mark| viewpoint.marked(mark).len());
    if counts.into_iter().chain([viewpoint.clock.past.len()]).any(|count| count > MAX_ENTRIES) {
        return Err(format!(
            "`regions`, `targets`, `edges`, `left_out` and `past` may each have at most {MAX_ENTRIES} entries"
        ));
    }
    if let Some(distance_m) = viewpoint.distance_m {
        within("distance_m", distance_m, Viewpoint::DISTANCE_RANGE_M)?;
    }
    look(&viewpoint.look)?;
    within("aspect", viewpoint.aspect, ASPECT)?;
    clock(&viewpoint.clock).map_err(|cause| format!("in the eye's time, {cause}"))?;
    viewpoint.regions.iter().try_for_each(region).map_err(|cause| format!("in a region, {cause}"))?;
    viewpoint.targets.iter().try_for_each(region).map_err(|cause| format!("in a target, {cause}"))?;
    viewpoint.left_out.iter().try_for_each(region).map_err(|cause| format!("in `left_out`, {cause}"))?;
    viewpoint.edges.iter().try_for_each(edge).map_err(|cause| format!("in an edge, {cause}"))
}

fn region(region: &Region) -> Result<(), String> {
    match &region.shape {
        Shape::Rectangle(corners) => points("corners", corners, region),
        Shape::Polygon(corners) => points("polygon", corners, region),
        Shape::Line(_) => Err("`ends` enclose nothing; list a line under `edges`".to_owned()),
    }
}

fn edge(edge: &Region) -> Result<(), String> {
    let Shape::Line(ends) = &edge.shape else { return Err("write the line's two `ends`".to_owned()) };
    points("ends", ends, edge)
}

fn points(field: &str, corners: &[[f32; 2]], region: &Region) -> Result<(), String> {
    corners.as_flattened().iter().try_for_each(|&share| within(field, share, SHARE))?;
    let DrawnIn::View(framing) = region.drawn_in else { return Ok(()) };
    view(&framing.view).and(within("aspect", framing.aspect, ASPECT))
}

fn luminances([bottom, top]: [f32; 2]) -> Result<(), String> {
    within("range_cd_m2", bottom, FalseColour::LIMITS_CD_M2)?;
    within("range_cd_m2", top, FalseColour::LIMITS_CD_M2)?;
    if bottom < top { Ok(()) } else { Err(format!("`range_cd_m2`: {bottom} is not below {top}")) }
}

fn option(option: &LightingOption) -> Result<(), String> {
    let pictures = || option.pictures.iter().flatten();
    pictures().try_for_each(picture)?;
    let groups = pictures().flat_map(|picture| &picture.groups).map(|group| group.name.as_str()).collect();
    if let Some(ratios) = &option.sp_ratios {
        sp_ratios(ratios, &groups).map_err(|cause| format!("in `sp_ratios`, {cause}"))?;
    }
    dimmers(&option.dimmers, groups)
}

fn sp_ratios(ratios: &SpRatios, names: &BTreeSet<&str>) -> Result<(), String> {
    within("all", ratios.all, SpRatios::RANGE)?;
    of_groups(&ratios.groups, names, SpRatios::RANGE)
}

fn of_groups(values: &BTreeMap<String, f32>, names: &BTreeSet<&str>, range: [f32; 2]) -> Result<(), String> {
    for (name, &value) in values {
        if !names.contains(name.as_str()) {
            let nearest = text::suggest(name, names.iter().copied());
            return Err(format!("the picture has no light group `{name}`; {nearest}"));
        }
        within(name, value, range)?;
    }
    Ok(())
}

/// `names` are those of the light groups that may be dimmed.
fn dimmers(dimmers: &Dimmers, names: BTreeSet<&str>) -> Result<(), String> {
    within("all", dimmers.all, Dimmers::ALL_RANGE)?;
    within("own", dimmers.own, Dimmers::GROUP_RANGE)?;
    if names.is_empty() && dimmers.own != 1.0 {
        return Err("`own` is for a picture with `light_groups`; dim any other with `all`".to_owned());
    }
    of_groups(&dimmers.groups, &names, Dimmers::GROUP_RANGE)
}

fn picture(source: &PictureSource) -> Result<(), String> {
    if source.groups.len() > LightGroup::MAX_COUNT {
        return Err(format!("a picture may have at most {} `light_groups`", LightGroup::MAX_COUNT));
    }
    distinct("light_groups", source.groups.iter().map(|group| group.name.as_str()))?;
    if let Some(width_deg) = source.lens.width_deg {
        within("width_deg", width_deg, PictureSource::WIDTH_RANGE_DEG)?;
    }
    if let Some(rate) = source.frames_per_s {
        within("frames_per_s", rate, PictureSource::RATE_RANGE_PER_S)?;
    }
    if let Some(unit_m) = source.depth.unit_m {
        within("depth_unit_m", unit_m, entoptic_pictures::depth::UNIT_RANGE_M)?;
    }
    source.calibration.as_ref().map_or(Ok(()), calibration)
}

fn calibration(calibration: &Calibration) -> Result<(), String> {
    within("scale_cd_m2", calibration.scale_cd_m2, Calibration::RANGE_CD_M2)?;
    if let Basis::Scale(scale_cd_m2) = calibration.basis {
        within("basis", scale_cd_m2, [f32::MIN_POSITIVE, f32::MAX])?;
    }
    let Some(meter) = &calibration.meter else { return Ok(()) };
    if let Some(width_deg) = meter.fitted_with.and_then(|lens| lens.width_deg) {
        within("width_deg", width_deg, PictureSource::WIDTH_RANGE_DEG)?;
    }
    // A group may have gone since the reading was entered, so any name will do.
    dimmers(&meter.dimmers, meter.dimmers.groups.keys().map(String::as_str).chain([""]).collect())?;
    match &meter.reading {
        MeterReading::Illuminance { lx, view: facing } => within("lx", *lx, MeterReading::RANGE).and(view(facing)),
        MeterReading::Luminance { cd_m2, region: own } => within("cd_m2", *cd_m2, MeterReading::RANGE).and(region(own)),
    }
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
