//! The threshold increment as road lighting's standards define it.
//!
//! It rates the installation, and not what a person sees on that road. So it is always for the standard's driver and
//! roof, whoever the observer is, and takes no light of what the user has left out.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;
use entoptic_pictures::{Diagnostic, MeasureOptions, Picture};
use entoptic_science::road::{CUTOFF_DEG, DRIVER_YEARS, GAZE_DOWN_DEG};
use entoptic_science::text::short_number;

use super::RegionDiagnostic;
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

/// What the standard's driver gets of the road's own lighting.
#[derive(Clone, Debug)]
pub(super) struct Road {
    pub veil_cd_m2: f64,
    /// What is brighter than this has counted.
    threshold_cd_m2: f64,
    /// The direction of travel, to the right of the picture's own.
    heading_deg: f32,
    pub diagnostics: Vec<RegionDiagnostic>,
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
        let factor_of = |name: &str| if self.groups.contains(name) { 0.0 } else { 1.0 };
        let remixed = if self.groups.is_empty() { None } else { frame.weighted(1.0, factor_of)? };
        Ok(remixed.unwrap_or_else(|| frame.picture().clone()))
    }

    pub fn measure(&self, frame: &LoadedPicture, view: View, threshold_cd_m2: f32) -> Result<Road> {
        let mut lighting = self.lighting(frame)?;
        let mut diagnostics = Vec::new();
        for outline in &self.outlines {
            let Some([inside]) = frame.locate(outline).patches(frame.picture(), [Zone::Inside]) else {
                diagnostics.push(RegionDiagnostic::LostOutline);
                continue;
            };
            let least_lamp_cd_m2 = threshold_cd_m2.min(DIMMEST_LUMINAIRE_CD_M2).into();
            if inside.parts().iter().all(|part| part.luminance_cd_m2 <= least_lamp_cd_m2) {
                diagnostics.push(RegionDiagnostic::EmptyOutline);
            }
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
        let measures = lighting.measure(&options);
        // A far lantern covers only a part of its pixel, and so falls below the usual threshold.
        let measures = measures.with_dim_lamps.as_deref().unwrap_or(&measures);
        diagnostics
            .extend(measures.diagnostics.contains(&Diagnostic::PartOfVeil).then_some(RegionDiagnostic::PartOfRoadVeil));
        diagnostics.dedup();
        Ok(Road {
            veil_cd_m2: measures.veiling_luminance_cd_m2,
            threshold_cd_m2: measures.threshold_cd_m2,
            heading_deg: level_view.yaw_deg,
            diagnostics,
        })
    }
}

/// The light groups that are left out, and that the case's picture has.
fn groups_in(case: &Case) -> impl Iterator<Item = &str> {
    case.picture.groups.iter().map(|group| group.name.as_str()).filter(|name| case.left_out_groups.contains(*name))
}

impl Road {
    /// Says whom the standard's threshold increment is for, and what it counts.
    pub fn in_words(&self, case: &Case) -> String {
        let heading = match self.heading_deg {
            0.0 => "straight ahead".to_owned(),
            ..0.0 => format!("{}° to the left, as the view is turned,", short_number(-self.heading_deg)),
            _ => format!("{}° to the right, as the view is turned,", short_number(self.heading_deg)),
        };
        let driver = format!(
            "The standard's TI is for a driver of {DRIVER_YEARS} who heads {heading} and looks {GAZE_DOWN_DEG}° down, under a roof at {CUTOFF_DEG}°."
        );
        let outlines = &case.viewpoint.left_out;
        let titles = outlines.iter().enumerate().map(|(index, own)| own.title(Mark::LeftOut, index));
        let names: Vec<String> =
            groups_in(case).map(str::to_owned).chain(titles).map(|name| format!("“{name}”")).collect();
        let exception =
            if names.is_empty() { "any headlights too".to_owned() } else { format!("except {}", names.join(", ")) };
        let counted = format!("It counts all above {} cd/m², {exception}.", short_number(self.threshold_cd_m2 as f32));
        let still_lit = if outlines.is_empty() {
            ""
        } else {
            " What an outlined lamp casts on the road stays, and lowers the figure."
        };
        format!("{driver} {counted}{still_lit}")
    }
}
