//! The measures of one side. They come from the picture at its full size, whatever the graph does with it.

use anyhow::Result;
use entoptic_pictures::{MeasureOptions, Measures};

use crate::graphs::roles;
use crate::pictures::Loaded;
use crate::{Framing, Region, Side, Study, View};

/// What of a study bears on a side's measures.
#[derive(Clone, Debug, PartialEq)]
pub struct Survey {
    pub view: View,
    pub aspect: f32,
    /// Where the veil is taken; `None` for the line of sight.
    pub gaze: Option<[f32; 2]>,
    pub age_years: f32,
    pub threshold_cd_m2: f32,
    pub regions: Vec<Region>,
}

#[derive(Clone, Debug)]
pub struct Readings {
    pub measures: Measures,
    /// The mean of each region; `None` if the picture does not show all of it.
    pub regions_cd_m2: Vec<Option<f64>>,
}

impl Survey {
    pub fn of(study: &Study, side: &Side) -> Self {
        let usual = MeasureOptions::default();
        // A graph without an observer, such as a camera's, is measured for the person on the first side.
        let age_years = roles::age_years(&side.graph.graph).or(roles::age_years(&study.subject.graph.graph));
        Self {
            view: study.look.view,
            aspect: study.aspect,
            gaze: Some(study.look.gaze),
            age_years: age_years.unwrap_or(usual.age_years),
            threshold_cd_m2: usual.threshold_cd_m2,
            regions: study.regions.clone(),
        }
    }

    pub fn read(&self, loaded: &Loaded) -> Result<Readings> {
        let picture = loaded.picture();
        let mut options = MeasureOptions::default();
        let mut projection = picture.projection;
        if let Some(Framing { view, aspect }) = Framing::of(loaded, self.view, self.aspect) {
            options.yaw_deg = view.yaw_deg;
            options.pitch_deg = view.pitch_deg;
            projection = view.projection(aspect)?;
        }
        options.age_years = self.age_years;
        options.threshold_cd_m2 = self.threshold_cd_m2;
        options.gaze = self.gaze.map_or(options.gaze, |point| projection.direction(point.into()).into());
        let regions_cd_m2 = self.regions.iter().map(|region| region.mean_cd_m2(picture)).collect();
        Ok(Readings { measures: picture.measure(&options), regions_cd_m2 })
    }
}

impl Readings {
    /// The mean of the region that was marked last.
    pub fn region_cd_m2(&self) -> Option<f64> {
        *self.regions_cd_m2.last()?
    }
}
