//! The threshold increment as road lighting's standards define it.
//!
//! It rates the installation, and not what a person sees on that road. So it is always for the standard's driver and
//! roof, whoever the observer is, and takes no light of what the user has left out.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;
use entoptic_pictures::{MeasureOptions, Measures, Picture};
use entoptic_science::road::{CUTOFF_DEG, DRIVER_YEARS, GAZE_DOWN_DEG};

use crate::pictures::LoadedPicture;
use crate::region::Zone;
use crate::{Case, Mark, Region, View};

/// The driver looks straight at the road, so its markings and its sheen must not pass for lamps.
const DIMMEST_LUMINAIRE_CD_M2: f32 = 100.0;

/// What is not the road's own lighting.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LeftOut {
    groups: BTreeSet<String>,
    outlines: Vec<Region>,
}

/// A picture under the road's own lighting.
#[derive(Clone, Debug)]
pub(super) struct Road {
    pub measures: Measures,
    /// Whether one of the outlines lies outside the picture, wholly or in part.
    pub has_lost_outline: bool,
}

impl LeftOut {
    pub fn of(case: &Case) -> Self {
        Self {
            groups: groups_in(case).map(str::to_owned).collect(),
            outlines: case.viewpoint.left_out.iter().map(Region::unnamed).collect(),
        }
    }

    /// The picture without the light groups, which no longer light the road either.
    pub fn lighting(&self, frame: &LoadedPicture) -> Result<Picture> {
        if self.groups.is_empty() {
            return Ok(frame.picture().clone());
        }
        let remixed = frame.weighted(1.0, |name| if self.groups.contains(name) { 0.0 } else { 1.0 })?;
        Ok(remixed.unwrap_or_else(|| frame.picture().clone()))
    }

    /// `lighting` is what [`LeftOut::lighting`] gave.
    pub fn measure(&self, mut lighting: Picture, frame: &LoadedPicture, view: View, threshold_cd_m2: f32) -> Road {
        let mut has_lost_outline = false;
        for outline in &self.outlines {
            let Some([inside]) = frame.locate(outline).patches(&lighting, [Zone::Inside]) else {
                has_lost_outline = true;
                continue;
            };
            let width = lighting.size[0] as usize;
            let pixels = Arc::make_mut(&mut lighting.rgb).as_chunks_mut().0;
            for part in inside.parts() {
                pixels[part.pixel.y as usize * width + part.pixel.x as usize] = [0.0; 3];
            }
        }
        let level_view = View { yaw_deg: if frame.is_looked_into() { view.yaw_deg } else { 0.0 }, ..View::default() };
        let heading = frame.heading(view);
        let mut options = MeasureOptions::default();
        options.yaw_deg = level_view.yaw_deg;
        options.gaze = (level_view.turn().conjugate() * heading.drivers_gaze()).into();
        options.roof = Some(heading.roof(CUTOFF_DEG));
        options.dimmest_lamp_cd_m2 = DIMMEST_LUMINAIRE_CD_M2;
        options.age_years = DRIVER_YEARS;
        options.threshold_cd_m2 = threshold_cd_m2;
        Road { measures: lighting.measure(&options), has_lost_outline }
    }
}

/// The light groups that are left out, and that the case's picture has.
fn groups_in(case: &Case) -> impl Iterator<Item = &str> {
    case.picture.groups.iter().map(|group| group.name.as_str()).filter(|name| case.left_out_groups.contains(*name))
}

/// Says whom the standard's threshold increment is for, and what it counts.
pub(super) fn in_words(case: &Case) -> String {
    let outlines = case.viewpoint.left_out.iter().enumerate().map(|(index, own)| own.title(Mark::LeftOut, index));
    let names: Vec<String> =
        groups_in(case).map(str::to_owned).chain(outlines).map(|name| format!("“{name}”")).collect();
    let counted = if names.is_empty() {
        "Nothing is left out, so it counts any headlights too".to_owned()
    } else {
        format!("It leaves out {}", names.join(", "))
    };
    format!(
        "The standard's TI is for a driver of {DRIVER_YEARS} who looks {GAZE_DOWN_DEG}° down, under a roof at {CUTOFF_DEG}°. {counted}."
    )
}
