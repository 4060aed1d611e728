//! Measures regions, in the picture and in the other mixes of its light that their numbers need.

use anyhow::Result;
use entoptic_pictures::Picture;

use super::regions::{RegionDiagnostic, RegionMeasurements};
use super::road::LeftOut;
use crate::Region;
use crate::pictures::{LoadedPicture, SpRatios};

pub(super) struct RegionMeter<'a> {
    frame: &'a LoadedPicture,
    /// The frame without the observer's glass, as are the two mixes.
    bare: &'a Picture,
    /// Under the road's own lamps, for a driver.
    lighting: Option<Picture>,
    /// Each group times its S/P ratio, if they have ratios of their own.
    scotopic: Option<Picture>,
    sp_ratio_of_all: Option<f64>,
}

impl<'a> RegionMeter<'a> {
    pub fn new(
        frame: &'a LoadedPicture,
        bare: &'a LoadedPicture,
        left_out: Option<&LeftOut>,
        sp_ratios: Option<&SpRatios>,
    ) -> Result<Self> {
        let scotopic = match sp_ratios.filter(|ratios| !ratios.groups.is_empty()) {
            Some(ratios) => bare.weighted(ratios.all, |name| ratios.of_group(name))?,
            None => None,
        };
        Ok(Self {
            frame,
            bare: bare.picture(),
            lighting: left_out.map(|left_out| left_out.lighting(bare)).transpose()?,
            scotopic,
            sp_ratio_of_all: sp_ratios.map(|ratios| ratios.all.into()),
        })
    }

    pub fn measure(&self, region: &Region) -> RegionMeasurements {
        let frame = self.frame;
        let located = frame.locate(region);
        let luminances = located.luminances(frame.picture());
        let mean_in = |picture: &Picture| Some(located.luminances(picture)?.mean_cd_m2);
        let sp_ratio_of_mix = self.scotopic.as_ref().and_then(|own| Some(mean_in(own)? / mean_in(self.bare)?));
        let diagnostics = [
            (!frame.picture().is_trusted()).then_some(RegionDiagnostic::UntrustedPicture),
            frame.has_other_camera().then_some(RegionDiagnostic::OtherCamera),
            frame.shifts(region).then_some(RegionDiagnostic::Shifted),
        ];
        RegionMeasurements {
            luminances,
            road_cd_m2: self.lighting.as_ref().and_then(mean_in),
            // A black region has no ratio of its own.
            sp_ratio: sp_ratio_of_mix.filter(|ratio| ratio.is_finite()).or(self.sp_ratio_of_all),
            diagnostics: match luminances {
                Some(_) => diagnostics.into_iter().flatten().collect(),
                None => vec![RegionDiagnostic::NotShown],
            },
        }
    }
}
