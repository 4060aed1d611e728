//! The numbers of one view, and which of them are valid.

use entoptic_science::discomfort::{
    DGP_LIMITS, FieldOfView, LEAST_DGP, LEAST_DGP_ILLUMINANCE_LX, UGR_LIMITS, UGR_STEP, category,
};
use entoptic_science::mesopic::PHOTOPIC_CD_M2;
use entoptic_science::veil::{Veiling, threshold_increment_percent};

use super::GlareSource;
use crate::diagnostic::{TOO_DARK_FOR_DGP, TOO_LOW_FOR_DGP};
use crate::{Diagnostic, Invalidates, Picture};

/// Electric light seldom gives the eye more.
const DAYLIGHT_LX: f64 = 1000.0;
/// Unfolding a cube, or a box filter, widens a lamp by about a pixel. For one of fewer pixels than this, that costs nearly 1 of its UGR.
const FEWEST_SPREAD_PIXELS: u64 = 100;
/// Dim lamps matter to a rating's word if they change it, and the rating by more than it is good to.
const NOTICED_UGR: f64 = 1.0;
const NOTICED_DGP: f64 = 0.02;
/// Dim lamps matter to the veil if they raise it by this factor, and by this share of the background.
const NOTICED_VEIL_RATIO: f64 = 1.25;
const NOTICED_VEIL_SHARE: f64 = 0.1;
/// Or by that factor, and by this much of a threshold increment, whose limit is commonly 10%.
const NOTICED_INCREMENT_PERCENT: f64 = 1.0;

/// The light and the glare in one direction of view.
///
/// Every picture gets numbers, also one that is not calibrated or that covers too little. Before you show one, ask
/// [`Measures::is_valid`], or the check for that rating.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measures {
    /// On the plane at the eye that faces the line of sight.
    pub vertical_illuminance_lx: f64,
    /// Daylight glare probability, from 0 to 1.
    pub dgp: f64,
    /// Unified glare rating; 0 without a source.
    pub ugr: f64,
    /// Daylight glare index; 0 without a source.
    pub dgi: f64,
    /// CIE glare index; 0 without a source.
    pub cgi: f64,
    /// Visual comfort probability, from 0 to 100; 100 without a source.
    pub vcp_percent: f64,
    /// Of everything but the sources.
    pub background_luminance_cd_m2: f64,
    /// What the sources scatter onto the point of gaze.
    pub veiling_luminance_cd_m2: f64,
    /// The worst first.
    pub sources: Vec<GlareSource>,
    /// Why none of these numbers is valid for this picture; empty if they are.
    pub caveats: Vec<String>,
    /// Every diagnostic of the picture and of these numbers, those in `caveats` among them.
    #[doc(hidden)]
    pub diagnostics: Vec<Diagnostic>,
    /// At night and for a driver: each lamp by itself, the one with the most veil first.
    #[doc(hidden)]
    pub lamps: Option<Vec<GlareSource>>,
    /// The measures if whatever may be a lamp counts as a source. `None` if the threshold lets all of that count.
    #[doc(hidden)]
    pub with_dim_lamps: Option<Box<Measures>>,
    #[doc(hidden)]
    pub threshold_cd_m2: f64,
    veiling: Veiling,
}

impl Measures {
    /// The veil stays at zero until [`Measures::for_observer`] gives it an age.
    pub(super) fn new(
        field: &FieldOfView,
        sources: Vec<GlareSource>,
        threshold_cd_m2: f64,
        veiling: Veiling,
        diagnostics: Vec<Diagnostic>,
    ) -> Self {
        let invalidating = diagnostics.iter().filter(|diagnostic| diagnostic.invalidates() == Invalidates::Everything);
        let mut measures = Self {
            vertical_illuminance_lx: field.illuminance_lx(),
            dgp: field.dgp(),
            ugr: field.ugr(),
            dgi: field.dgi(),
            cgi: field.cgi(),
            vcp_percent: field.vcp_percent(),
            background_luminance_cd_m2: field.background_cd_m2(),
            veiling_luminance_cd_m2: 0.0,
            sources,
            caveats: invalidating.map(Diagnostic::to_string).collect(),
            diagnostics,
            lamps: None,
            with_dim_lamps: None,
            threshold_cd_m2,
            veiling,
        };
        measures.diagnostics.extend(measures.dgp_diagnostic());
        measures
    }

    /// Why the worst source is too small for its ratings in this picture, if it is.
    pub(super) fn small_lamp_diagnostic(&self, picture: &Picture) -> Option<Diagnostic> {
        self.sources.first().filter(|worst| worst.pixels < FEWEST_SPREAD_PIXELS)?;
        let of_cube = self.diagnostics.contains(&Diagnostic::CubeStrip).then_some(Diagnostic::SpreadLamp);
        of_cube.or(picture.is_box_filtered.then_some(Diagnostic::CoarseLamp))
    }

    /// The same measures at another age, without going through the pixels again. `darkest_region_cd_m2` is the mean of
    /// the darkest region whose threshold increment is wanted, since a fainter veil matters over it.
    #[doc(hidden)]
    pub fn for_observer(mut self, age_years: f32, darkest_region_cd_m2: Option<f64>) -> Self {
        self.veiling_luminance_cd_m2 = self.veiling.cd_m2(age_years);
        if let Some(with_dim_lamps) = self.with_dim_lamps.take() {
            let with_dim_lamps = with_dim_lamps.for_observer(age_years, darkest_region_cd_m2);
            self.diagnostics.retain(|known| {
                !matches!(
                    known,
                    Diagnostic::DimSources { .. } | Diagnostic::DimSourcesOfDgp { .. } | Diagnostic::DimVeil { .. }
                )
            });
            self.diagnostics.extend(self.dim_lamp_diagnostics(&with_dim_lamps, darkest_region_cd_m2));
            self.with_dim_lamps = Some(with_dim_lamps.into());
        }
        self
    }

    /// Says where lamps below the threshold would change a rating or the veil enough to matter. `all` counts them.
    fn dim_lamp_diagnostics(&self, all: &Self, region_cd_m2: Option<f64>) -> Vec<Diagnostic> {
        let threshold_cd_m2 = all.threshold_cd_m2 as f32;
        let has_sources = !self.sources.is_empty();
        let raise_ugr = all.ugr > self.ugr + UGR_STEP && (all.ugr >= UGR_LIMITS[0] || !has_sources);
        let changes_ugr = all.ugr_category() != self.ugr_category() && (all.ugr - self.ugr).abs() > NOTICED_UGR;
        let changes_dgp = all.dgp_category() != self.dgp_category() && (all.dgp - self.dgp).abs() > NOTICED_DGP;
        let veil_cd_m2 = all.veiling_luminance_cd_m2;
        let added_cd_m2 = veil_cd_m2 - self.veiling_luminance_cd_m2;
        let added_percent = region_cd_m2.and_then(|region| threshold_increment_percent(added_cd_m2, region));
        let is_noticed = added_cd_m2 > NOTICED_VEIL_SHARE * all.background_luminance_cd_m2
            || added_percent > Some(NOTICED_INCREMENT_PERCENT);
        let raise_veil = is_noticed && veil_cd_m2 > NOTICED_VEIL_RATIO * self.veiling_luminance_cd_m2;
        let of_ugr = (raise_ugr || changes_ugr).then_some(Diagnostic::DimSources { threshold_cd_m2, ugr: all.ugr });
        let of_dgp = changes_dgp.then_some(Diagnostic::DimSourcesOfDgp { threshold_cd_m2, dgp: all.dgp });
        let of_veil = raise_veil.then_some(Diagnostic::DimVeil { threshold_cd_m2, veil_cd_m2 });
        [of_ugr, of_dgp, of_veil].into_iter().flatten().collect()
    }

    /// The share of the hemisphere that the picture shows. The measures take the rest as black.
    fn shown_share(&self) -> f64 {
        let of_diagnostic = |diagnostic: &Diagnostic| match diagnostic {
            Diagnostic::PartOfHemisphere { percent, .. } => Some(percent.max(1.0) / 100.0),
            _ => None,
        };
        self.diagnostics.iter().find_map(of_diagnostic).unwrap_or(1.0)
    }

    #[doc(hidden)]
    pub fn is_daylit(&self) -> bool {
        self.vertical_illuminance_lx / self.shown_share() >= DAYLIGHT_LX
    }

    #[doc(hidden)]
    pub fn is_night(&self) -> bool {
        !self.is_daylit() && self.background_luminance_cd_m2 / self.shown_share() < PHOTOPIC_CD_M2.into()
    }

    /// What a list shows and a picture numbers, the worst first.
    #[doc(hidden)]
    pub fn listed_sources(&self) -> &[GlareSource] {
        self.lamps.as_ref().unwrap_or(&self.sources)
    }

    fn dgp_diagnostic(&self) -> Option<Diagnostic> {
        if self.vertical_illuminance_lx < LEAST_DGP_ILLUMINANCE_LX {
            Some(Diagnostic::TooDarkForDgp)
        } else {
            (self.dgp < LEAST_DGP).then_some(Diagnostic::TooLowForDgp)
        }
    }

    fn is_valid_for(&self, measure: Invalidates) -> bool {
        self.causes_against(measure).next().is_none()
    }

    /// Why a measure is not valid.
    #[doc(hidden)]
    pub fn causes_against(&self, measure: Invalidates) -> impl Iterator<Item = &Diagnostic> {
        let invalidates_it = move |diagnostic: &&Diagnostic| match diagnostic.invalidates() {
            _ if matches!(diagnostic, Diagnostic::PartOfHemisphere { spares_veil: true, .. }) => {
                measure != Invalidates::Veil
            }
            Invalidates::Everything => true,
            Invalidates::Ratings => matches!(measure, Invalidates::Dgp | Invalidates::Ugr) && !self.sources.is_empty(),
            own => own == measure,
        };
        self.diagnostics.iter().filter(invalidates_it)
    }

    /// Whether the picture can be trusted and covers the hemisphere. The illuminance, the background and the sources are
    /// then valid. If not, [`Measures::caveats`] says why, and no number is, except perhaps the veil.
    pub fn is_valid(&self) -> bool {
        self.is_valid_for(Invalidates::Everything)
    }

    /// Whether the DGP is valid. It also has to lie in the range that it was fitted on.
    pub fn is_dgp_valid(&self) -> bool {
        self.is_valid_for(Invalidates::Dgp)
    }

    /// Whether the UGR is valid, and with it the DGI, the CGI and the VCP. They are not if lamps below the
    /// threshold would raise the UGR by 3, or change its word.
    pub fn is_ugr_valid(&self) -> bool {
        self.is_valid_for(Invalidates::Ugr)
    }

    /// Whether the veil is valid, and with it the threshold increment and the glare rating. They are not if the threshold
    /// leaves out a lamp that matters. They need only the 60° around the gaze, and not the whole hemisphere.
    pub fn is_veil_valid(&self) -> bool {
        self.is_valid_for(Invalidates::Veil)
    }

    /// The usual word for the DGP, such as "disturbing", or `None` if the DGP is not valid.
    pub fn dgp_verdict(&self) -> Option<&'static str> {
        self.is_dgp_valid().then(|| self.dgp_category())
    }

    /// The usual word for the UGR, or `None` if the UGR is not valid.
    pub fn ugr_verdict(&self) -> Option<&'static str> {
        self.is_ugr_valid().then(|| self.ugr_category())
    }

    /// The usual word for the DGP, whether or not that is valid. Show [`Measures::dgp_verdict`] instead.
    pub fn dgp_category(&self) -> &'static str {
        category(self.dgp, DGP_LIMITS)
    }

    /// The usual word for the UGR, whether or not that is valid. Show [`Measures::ugr_verdict`] instead.
    pub fn ugr_category(&self) -> &'static str {
        category(self.ugr, UGR_LIMITS)
    }

    /// Why the DGP, in particular, is outside the range that it was fitted on.
    pub fn dgp_caveat(&self) -> Option<&'static str> {
        let words =
            |diagnostic| if diagnostic == Diagnostic::TooDarkForDgp { TOO_DARK_FOR_DGP } else { TOO_LOW_FOR_DGP };
        self.dgp_diagnostic().map(words)
    }

    /// Threshold increment in per cent, over a region of that mean luminance. `None` if it is black.
    pub fn threshold_increment_percent(&self, region_cd_m2: f64) -> Option<f64> {
        threshold_increment_percent(self.veiling_luminance_cd_m2, region_cd_m2)
    }

    /// CIE 112's glare rating at the gaze, over a pitch of that mean luminance. Its scale runs from 10 to 90, and it is
    /// given as no less than 0. `None` if the pitch is black, or if no source lies between 1.5° and 60°.
    pub fn glare_rating(&self, pitch_cd_m2: f64) -> Option<f64> {
        self.veiling.glare_rating(pitch_cd_m2)
    }
}
