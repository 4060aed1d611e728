//! The measures of one side. They come from the picture at its full size, whatever the graph does with it.

use anyhow::Result;
use entoptic_pictures::{MeasureOptions, Measures};
use entoptic_science::eyesight::Eyesight;

use crate::pictures::LoadedPicture;
use crate::{Framing, Luminances, Region, Side, Study, View};

/// What of a study bears on a side's measures.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasureRequest {
    pub view: View,
    pub aspect: f32,
    /// Where the veil is taken; `None` for the line of sight.
    pub gaze: Option<[f32; 2]>,
    pub eyesight: Eyesight,
    pub threshold_cd_m2: f32,
    pub regions: Vec<Region>,
}

#[derive(Clone, Debug)]
pub struct Measurements {
    pub measures: Measures,
    /// For each region; `None` if the picture does not show all of it.
    pub regions: Vec<Option<Luminances>>,
    /// Whether the picture's luminances hold, even if it covers too little for the measures.
    pub is_trusted: bool,
}

impl MeasureRequest {
    pub fn of(study: &Study, side: &Side) -> Result<Self> {
        Ok(Self {
            view: study.look.view,
            aspect: study.aspect,
            gaze: Some(study.look.gaze),
            eyesight: study.eyesight_on(side)?,
            threshold_cd_m2: MeasureOptions::default().threshold_cd_m2,
            regions: study.regions.iter().map(Region::unnamed).collect(),
        })
    }

    pub fn read(&self, loaded: &LoadedPicture) -> Result<Measurements> {
        let picture = loaded.picture();
        let mut options = MeasureOptions::default();
        let mut projection = picture.projection;
        if let Some(Framing { view, aspect }) = Framing::of(loaded, self.view, self.aspect) {
            options.yaw_deg = view.yaw_deg;
            options.pitch_deg = view.pitch_deg;
            projection = view.projection(aspect)?;
        }
        options.age_years = self.eyesight.scatter_age_years();
        options.threshold_cd_m2 = self.threshold_cd_m2;
        options.gaze = self.gaze.map_or(options.gaze, |point| projection.direction(point.into()).into());
        let regions: Vec<_> = self.regions.iter().map(|region| region.luminances(picture)).collect();
        let means_cd_m2 = regions.iter().flatten().map(|region| region.mean_cd_m2);
        options.darkest_region_cd_m2 = means_cd_m2.filter(|&mean| mean > 0.0).reduce(f64::min);
        Ok(Measurements { measures: picture.measure(&options), regions, is_trusted: picture.is_trusted() })
    }
}

impl Measurements {
    /// As if whatever may be a lamp counted as a source.
    pub(crate) fn with_dim_lamps(&self) -> Self {
        let measures = self.measures.with_dim_lamps.as_deref().unwrap_or(&self.measures).clone();
        Self { measures, ..self.clone() }
    }

    /// The one that was marked last.
    pub fn region(&self) -> Option<Luminances> {
        *self.regions.last()?
    }

    pub fn threshold_increment_percent(&self) -> Option<f64> {
        self.measures.threshold_increment_percent(self.region()?.mean_cd_m2)
    }

    pub fn glare_rating(&self) -> Option<f64> {
        self.measures.glare_rating(self.region()?.mean_cd_m2)
    }
}
