//! The one table of measures. A new measure is its formula and one row here.

use entoptic_pictures::{Diagnostic, Severity};
use entoptic_science::mesopic;
use entoptic_science::text::short_number;

use super::sources::RankedSource;
use super::{EdgeResults, RegionDiagnostic, RegionResults, Results, TargetResults};
use crate::Luminances;

/// What a number is called, and how it is written.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    /// Its key in JSON and its column in CSV. It never changes.
    pub key: &'static str,
    pub name: &'static str,
    pub help: &'static str,
    /// The unit has the space before it, if it takes one.
    pub unit: &'static str,
    /// Without a number of decimals, it has three significant digits.
    pub(super) decimals: Option<usize>,
    /// The JSON keys of its own validity and of its word, where it has them.
    pub(super) valid_key: Option<&'static str>,
    pub(super) category_key: Option<&'static str>,
    /// Which way is better, if a design can be ranked by it.
    pub better: Option<Better>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Better {
    Lower,
    Higher,
}

/// A number, and how far it can be relied on.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub value: f64,
    /// The command line gives a dark target's level a minus sign, as road lighting standards do.
    pub has_minus_sign: bool,
    /// A rating's word, such as "disturbing", or the words that make the number a lower bound.
    pub category: Option<&'static str>,
    /// `None` for a number that is valid.
    pub severity: Option<Severity>,
}

/// A quantity, and how it is read from the results of a view, a region, a target or a source.
pub struct Measure<Subject> {
    pub quantity: Quantity,
    /// Gives `None` where there is nothing to measure.
    pub read: fn(&Subject) -> Option<Cell>,
}

pub const ILLUMINANCE: Measure<Results> = row("vertical_illuminance", "Illuminance at the eye", " lx")
    .help("On a plane that faces the middle of the view")
    .read(|case| cell(case.measures.vertical_illuminance_lx, case.measures.is_valid()));
pub const DGP: Measure<Results> = rating("dgp", "DGP", 2, "dgp_valid")
    .category("dgp_category")
    .help("Daylight glare probability: the share of people who would be disturbed")
    .read(|case| rated(case.measures.dgp, case.measures.dgp_verdict()));
pub const UGR: Measure<Results> = rating("ugr", "UGR", 1, "ugr_valid")
    .category("ugr_category")
    .help("Unified glare rating from this place, and not a luminaire's table value. People notice a step of 3")
    .read(|case| rated(case.measures.ugr, case.measures.ugr_verdict()));
pub const VEIL: Measure<Results> = row("veiling_luminance", "Veil at the gaze", " cd/m²")
    .valid("veil_valid")
    .better(Better::Lower)
    .help("The light of the sources that this observer's eye scatters over what it looks at")
    .read(|Results { measures, .. }| {
        let is_bound = measures.diagnostics.contains(&Diagnostic::PartOfVeil);
        bounded(measures.veiling_luminance_cd_m2, measures.is_veil_valid(), is_bound)
    });
pub const BACKGROUND: Measure<Results> = row("background_luminance", "Background", " cd/m²")
    .help("The mean luminance of everything but the sources")
    .read(|case| cell(case.measures.background_luminance_cd_m2, case.measures.is_valid()));
pub const DGI: Measure<Results> = rating("dgi", "DGI", 1, "dgi_valid")
    .help(
        "Daylight glare index, for windows. Glare is commonly taken as perceptible from 18, and as disturbing from 24",
    )
    .read(|case| cell(case.measures.dgi, case.measures.is_ugr_valid()));
pub const CGI: Measure<Results> = rating("cgi", "CGI", 1, "cgi_valid")
    .help("CIE glare index, the forerunner of UGR with a similar scale")
    .read(|case| cell(case.measures.cgi, case.measures.is_ugr_valid()));
pub const VCP: Measure<Results> = rating("vcp", "VCP", 0, "vcp_valid")
    .unit("%")
    .better(Better::Higher)
    .help("Visual comfort probability: the share of people who would find electric light comfortable")
    .read(|case| cell(case.measures.vcp_percent, case.measures.is_ugr_valid()));

/// The measures of the whole view.
pub const VIEW: [Measure<Results>; 9] = [
    ILLUMINANCE,
    DGP,
    UGR,
    BACKGROUND,
    VEIL,
    // In JSON, the list of the sources takes the place of this count.
    row("sources", "Glare sources", "")
        .help("How many things are brighter than the threshold of the sources")
        .read(|case| cell(case.measures.sources.len() as f64, case.measures.is_valid())),
    DGI,
    CGI,
    VCP,
];

pub const MEAN_LUMINANCE: Measure<RegionResults> = row("luminance", "Mean luminance", " cd/m²")
    .help("By solid angle")
    .read(|region| region.cell(|all| all.mean_cd_m2));
pub const THRESHOLD_INCREMENT: Measure<RegionResults> = row("threshold_increment", "Threshold increment", "%")
    .better(Better::Lower)
    .help("How much more contrast the veil at the gaze calls for, if the region is the background of what is looked at")
    .read(|region| region.cell_of_veil(region.threshold_increment_percent?));
pub const STANDARD_INCREMENT: Measure<RegionResults> = row("standard_threshold_increment", "Standard's TI", "%")
    .valid("standard_threshold_increment_valid")
    .better(Better::Lower)
    .help("The threshold increment of the road's own lamps for the driver of CIE 140, if the region is the road")
    .read(|region| region.cell_of_road(region.standard_increment_percent?));
pub const UNIFORMITY: Measure<RegionResults> = row("uniformity", "Uniformity", "")
    .decimals(2)
    .help("Its minimum over its mean")
    .read(|region| cell(region.measurements.luminances?.uniformity()?, region.is_valid()));
pub const GLARE_RATING: Measure<RegionResults> = row("glare_rating", "GR, on a pitch", "")
    .decimals(0)
    .help("CIE 112's glare rating at the gaze, if the region is the lit area. 50 is just admissible")
    .read(|region| region.cell_of_veil(region.glare_rating?));

/// The measures of a region.
pub const REGION: [Measure<RegionResults>; 12] = [
    MEAN_LUMINANCE,
    row("minimum", "Minimum", " cd/m²").help("Its darkest pixel").read(|region| region.cell(|all| all.minimum_cd_m2)),
    row("percentile_5", "5th percentile", " cd/m²")
        .help("A twentieth of it is darker")
        .read(|region| region.cell(|all| all.percentiles_cd_m2[0])),
    row("percentile_50", "Median", " cd/m²")
        .help("Half of it is darker")
        .read(|region| region.cell(|all| all.percentiles_cd_m2[1])),
    row("percentile_95", "95th percentile", " cd/m²")
        .help("A twentieth of it is brighter")
        .read(|region| region.cell(|all| all.percentiles_cd_m2[2])),
    row("maximum", "Maximum", " cd/m²").help("Its brightest pixel").read(|region| region.cell(|all| all.maximum_cd_m2)),
    UNIFORMITY,
    row("mesopic_luminance", "Mesopic luminance", " cd/m²")
        .help("Its mean by CIE 191, as the rods and the cones take it together away from the line of sight")
        .read(|region| {
            let mean = region.cell(|all| all.mean_cd_m2)?;
            let mesopic_cd_m2 = mesopic::of_ratio(mean.value as f32, region.measurements.sp_ratio? as f32);
            Some(Cell { value: mesopic_cd_m2.into(), ..mean })
        }),
    row("sp_ratio", "S/P ratio", "")
        .help("The scotopic over the photopic luminance of its light, from what was stated of the lamps")
        .read(|region| Some(Cell { value: region.measurements.sp_ratio?, ..region.cell(|all| all.mean_cd_m2)? })),
    THRESHOLD_INCREMENT,
    STANDARD_INCREMENT,
    GLARE_RATING,
];

pub const VISIBILITY_LEVEL: Measure<TargetResults> = row("visibility_level", "Visibility level", "")
    .better(Better::Higher)
    .help("How many times its contrast exceeds the threshold")
    .read(|target| {
        Some(Cell { has_minus_sign: target.verdict.level < 0.0, ..target.modelled(target.verdict.level.abs())? })
    });

/// The measures of a target.
pub const TARGET: [Measure<TargetResults>; 8] = [
    VISIBILITY_LEVEL,
    row("luminance", "Luminance", " cd/m²")
        .help("The target's mean")
        .read(|target| target.measured(target.measurements.luminance_cd_m2)),
    row("background_luminance", "Its background", " cd/m²")
        .help("The mean of a band around it, without any lamp or pool of light that touches it")
        .read(|target| target.measured(target.measurements.background_cd_m2)),
    row("veiling_luminance", "Veil on it", " cd/m²")
        .help("With the gaze on it")
        .read(|target| target.measured(target.verdict.veil_cd_m2)),
    row("size_arcmin", "Size", " arcmin")
        .help("The side of a square of the same solid angle")
        .read(|target| target.measured(target.measurements.size_arcmin)),
    row("lingering_luminance", "Lingering light", " cd/m²")
        .help("What is left in the eye of the place that the observer came from")
        .read(|target| target.waits.and(target.measured(target.verdict.lingering_cd_m2))),
    row("threshold_after", "Made out after", " s")
        .help("When it reaches the threshold")
        .read(|target| target.modelled(target.waits?.threshold_s?)),
    row("enough_after", "Seen well after", " s")
        .help("When it reaches the required level")
        .read(|target| target.modelled(target.waits?.enough_s?)),
];

pub const EDGE_CONTRAST: Measure<EdgeResults> = row("michelson_contrast", "Contrast", "")
    .better(Better::Higher)
    .help("Michelson's: the difference between the two sides of an edge over their sum")
    .read(|edge| edge.measured(edge.verdict.contrast));
pub const EDGE_VISIBILITY: Measure<EdgeResults> = row("visibility", "Visibility", "")
    .better(Better::Higher)
    .help("How many times an edge exceeds this observer's threshold in a steady look. Below 4 it counts as lost")
    .read(|edge| Some(Cell { severity: edge.verdict.severity(), ..cell(edge.verdict.visibility, true)? }));

/// The measures of an edge.
pub const EDGE: [Measure<EdgeResults>; 6] = [
    EDGE_CONTRAST,
    row("veiled_contrast", "With the veil", "")
        .help("An edge's contrast once this observer's veil lies over both of its sides")
        .read(|edge| edge.measured(edge.verdict.veiled_contrast)),
    EDGE_VISIBILITY,
    row("darker_luminance", "Darker side", " cd/m²")
        .help("The median of a strip along the edge")
        .read(|edge| edge.measured(edge.measurements.darker_cd_m2)),
    row("lighter_luminance", "Lighter side", " cd/m²")
        .help("The median of a strip along its other side")
        .read(|edge| edge.measured(edge.measurements.lighter_cd_m2)),
    row("veiling_luminance", "Veil on it", " cd/m²")
        .help("With the gaze on it")
        .read(|edge| edge.measured(edge.verdict.veil_cd_m2)),
];

/// The measures of a source of glare.
pub const SOURCE: [Measure<RankedSource>; 4] = [
    row("share", "Share", "%")
        .decimals(0)
        .help("Its part of the glare that DGP and UGR count; at night and for a driver, its part of the veil")
        .read(|ranked| cell(ranked.percent, ranked.is_valid)),
    row("luminance", "Luminance", " cd/m²")
        .help("Its mean")
        .read(|ranked| cell(ranked.source.luminance_cd_m2, ranked.is_valid)),
    row("solid_angle", "Size", " sr")
        .help("Its solid angle")
        .read(|ranked| cell(ranked.source.solid_angle_sr, ranked.is_valid)),
    row("angle", "Angle", "°")
        .decimals(0)
        .help("From the line of sight")
        .read(|ranked| cell(ranked.source.angle_deg, ranked.is_valid)),
];

const fn row(key: &'static str, name: &'static str, unit: &'static str) -> Quantity {
    Quantity { key, name, help: "", unit, decimals: None, valid_key: None, category_key: None, better: None }
}

/// A rating of glare, which has no unit and is better when lower.
const fn rating(key: &'static str, name: &'static str, decimals: usize, valid_key: &'static str) -> Quantity {
    row(key, name, "").decimals(decimals).valid(valid_key).better(Better::Lower)
}

fn cell(value: f64, is_valid: bool) -> Option<Cell> {
    Some(Cell { value, has_minus_sign: false, category: None, severity: (!is_valid).then_some(Severity::NotValid) })
}

/// A number that `is_bound` may be too low.
fn bounded(value: f64, is_valid: bool, is_bound: bool) -> Option<Cell> {
    Some(Cell { category: is_bound.then_some("or more"), ..cell(value, is_valid)? })
}

/// A rating that has no word is not valid.
fn rated(value: f64, category: Option<&'static str>) -> Option<Cell> {
    Some(Cell { category, ..cell(value, category.is_some())? })
}

impl Quantity {
    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    const fn decimals(self, decimals: usize) -> Self {
        Self { decimals: Some(decimals), ..self }
    }

    const fn valid(self, key: &'static str) -> Self {
        Self { valid_key: Some(key), ..self }
    }

    const fn category(self, key: &'static str) -> Self {
        Self { category_key: Some(key), ..self }
    }

    const fn better(self, better: Better) -> Self {
        Self { better: Some(better), ..self }
    }

    const fn read<Subject>(self, read: fn(&Subject) -> Option<Cell>) -> Measure<Subject> {
        Measure { quantity: self, read }
    }

    /// The value, rounded, with its unit.
    pub fn text(self, value: f64) -> String {
        let number = self.decimals.map_or_else(|| short_number(value as f32), |decimals| format!("{value:.decimals$}"));
        number + self.unit
    }

    /// The same for a difference, which has its sign unless it reads as zero.
    pub fn text_of_difference(self, difference: f64) -> String {
        let sign = if difference < 0.0 { '−' } else { '+' };
        if self.rounds_to_zero(difference) { "0".to_owned() } else { format!("{sign}{}", self.text(difference.abs())) }
    }

    pub(super) fn rounds_to_zero(self, value: f64) -> bool {
        self.text(value.abs()) == self.text(0.0)
    }

    pub fn is_rating(self) -> bool {
        self.decimals.is_some()
    }

    /// Its name as it stands within a sentence. An abbreviation keeps its capitals.
    pub fn name_in_sentence(self) -> String {
        let is_abbreviation = self.name.chars().nth(1).is_some_and(|second| !second.is_lowercase());
        let (first, rest) = self.name.split_at(1);
        if is_abbreviation { self.name.to_owned() } else { first.to_lowercase() + rest }
    }
}

impl Cell {
    pub fn signed_value(self) -> f64 {
        if self.has_minus_sign { -self.value } else { self.value }
    }

    /// What stands beside the number: why it cannot be relied on, or else its category.
    pub fn label(self) -> Option<String> {
        self.severity.map(|severity| severity.to_string()).or(self.category.map(str::to_owned))
    }
}

impl RegionResults {
    fn has(&self, diagnostic: RegionDiagnostic) -> bool {
        self.diagnostics.contains(&diagnostic)
    }

    fn cell(&self, pick: fn(Luminances) -> f64) -> Option<Cell> {
        cell(pick(self.measurements.luminances?), self.is_valid())
    }

    fn cell_of_veil(&self, value: f64) -> Option<Cell> {
        bounded(value, self.is_valid() && !self.has(RegionDiagnostic::Veil), self.has(RegionDiagnostic::PartOfVeil))
    }

    fn cell_of_road(&self, value: f64) -> Option<Cell> {
        let is_valid = self.is_valid() && !self.has(RegionDiagnostic::LostOutline);
        bounded(value, is_valid, self.has(RegionDiagnostic::PartOfRoadVeil))
    }
}

impl EdgeResults {
    /// A number from the picture, which holds outside the model too.
    fn measured(&self, value: f64) -> Option<Cell> {
        cell(value, self.verdict.severity() != Some(Severity::NotValid))
    }
}

impl TargetResults {
    /// A number from the picture, which holds outside the model too.
    fn measured(&self, value: f64) -> Option<Cell> {
        cell(value, self.verdict.severity() != Some(Severity::NotValid))
    }

    /// A number from the model.
    fn modelled(&self, value: f64) -> Option<Cell> {
        Some(Cell { severity: self.verdict.severity(), ..cell(value, true)? })
    }
}
