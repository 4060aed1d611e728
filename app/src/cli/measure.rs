//! `entoptic measure`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use entoptic_pictures::{GlareSource, MeasureOptions, Measures, Picture};
use entoptic_runtime::{Frame, Graph, Renderer};
use entoptic_science::text::short_number;
use serde_json::{Value, json};

use super::flags::{self, PictureFlags, within};
use super::table;
use crate::view::{self, View};

/// The sources that the report in words lists; JSON has them all.
const LISTED_SOURCES: usize = 10;

#[derive(clap::Args)]
pub struct Measure {
    /// Calibrated pictures that cover the hemisphere: fisheyes or panoramas
    #[arg(required = true, value_name = "PICTURE")]
    pictures: Vec<PathBuf>,
    /// Prints JSON: an object for one picture, a list for several
    #[arg(long)]
    json: bool,
    /// Prints CSV, a row for each picture
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Where to look in a panorama, in degrees. The width only frames --gaze and --region [default: 0,0,90]
    #[arg(long, value_name = "YAW,PITCH,FOV", value_parser = flags::view, allow_hyphen_values = true)]
    view: Option<View>,
    /// The observer's age, for the veiling luminance
    #[arg(long, value_name = "YEARS", default_value = "25", value_parser = within(1.0, 100.0))]
    age: f32,
    /// Where the veiling luminance is taken, from 0 to 1 from the top left [default: the line of sight]
    #[arg(long, value_name = "X,Y", value_parser = flags::shares::<2>)]
    gaze: Option<[f32; 2]>,
    /// Gives the threshold increment over this rectangle, from 0 to 1 from the top left
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = flags::shares::<4>)]
    region: Option<[f32; 4]>,
    /// What is brighter than this is a source of glare
    #[arg(long, value_name = "CD_M2", default_value = "2000", value_parser = within(1e-6, 1e12))]
    threshold: f32,
    #[command(flatten)]
    reading: PictureFlags,
}

struct Report<'a> {
    path: &'a Path,
    measures: Measures,
    region_cd_m2: Option<f64>,
}

impl Measure {
    pub fn run(&self) -> Result<String> {
        let mut reports = Vec::new();
        let mut errors = Vec::new();
        for path in &self.pictures {
            self.report(path).map_or_else(|error| errors.push(format!("{error:#}")), |report| reports.push(report));
        }
        if !errors.is_empty() {
            bail!("{}", errors.join("\nerror: "));
        }
        let objects: Vec<Value> = reports.iter().map(|report| self.object(report)).collect();
        Ok(match &objects[..] {
            [only] if self.json => format!("{only:#}\n"),
            _ if self.json => format!("{:#}\n", Value::from(objects)),
            _ if self.csv => csv(&objects)?,
            _ => reports.iter().map(|report| self.words(report)).collect::<Vec<_>>().join("\n"),
        })
    }

    fn report<'a>(&self, path: &'a Path) -> Result<Report<'a>> {
        let picture = self.reading.read(path)?;
        let view = flags::view_of(self.view, &picture, path)?;
        let projection = view::source(&picture, None, view, None)?.scene().view.projections[0];
        let mut options = MeasureOptions::default();
        options.yaw_deg = view.yaw_deg;
        options.pitch_deg = view.pitch_deg;
        options.age_years = self.age;
        options.threshold_cd_m2 = self.threshold;
        options.gaze = self.gaze.map_or(options.gaze, |point| projection.direction(point.into()).into());
        let mean = |[left, top, right, bottom]: [f32; 4]| {
            as_viewed(&picture, view).map(|seen| seen.mean_luminance_cd_m2([[left, top], [right, bottom]]))
        };
        Ok(Report { path, measures: picture.measure(&options), region_cd_m2: self.region.map(mean).transpose()? })
    }

    fn object(&self, Report { path, measures, region_cd_m2 }: &Report<'_>) -> Value {
        let source = |source: &GlareSource| {
            json!({
                "x": source.position[0],
                "y": source.position[1],
                "pixels": source.pixels,
                "angle": source.angle_deg,
                "luminance": source.luminance_cd_m2,
                "solid_angle": source.solid_angle_sr,
                "position_index": source.position_index,
                "illuminance": source.illuminance_lx,
            })
        };
        json!({
            "file": path.to_string_lossy(),
            "vertical_illuminance": measures.vertical_illuminance_lx,
            "dgp": measures.dgp,
            "dgp_category": measures.dgp_category(),
            "ugr": measures.ugr,
            "ugr_category": measures.ugr_category(),
            "background_luminance": measures.background_luminance_cd_m2,
            "age": self.age,
            "veiling_luminance": measures.veiling_luminance_cd_m2,
            "region_luminance": region_cd_m2,
            "threshold_increment": region_cd_m2.and_then(|mean| measures.threshold_increment_percent(mean)),
            "valid": measures.caveats.is_empty(),
            "dgp_valid": measures.caveats.is_empty() && measures.dgp_caveat().is_none(),
            "warnings": measures.caveats.iter().map(String::as_str).chain(measures.dgp_caveat()).collect::<Vec<_>>(),
            "sources": measures.sources.iter().map(source).collect::<Vec<_>>(),
        })
    }

    fn words(&self, Report { path, measures, region_cd_m2 }: &Report<'_>) -> String {
        let number = |value: f64| short_number(value as f32);
        let dgp_caveat = measures.dgp_caveat().map(|caveat| format!("  ({caveat})")).unwrap_or_default();
        let mut lines = vec![
            ("illuminance at the eye".to_owned(), format!("{} lx", number(measures.vertical_illuminance_lx))),
            ("DGP".to_owned(), format!("{:.3}  {}{dgp_caveat}", measures.dgp, measures.dgp_category())),
            ("UGR".to_owned(), format!("{:.1}  {}", measures.ugr, measures.ugr_category())),
            ("background luminance".to_owned(), format!("{} cd/m²", number(measures.background_luminance_cd_m2))),
            (
                format!("veiling luminance at {}", self.age),
                format!("{} cd/m²", number(measures.veiling_luminance_cd_m2)),
            ),
        ];
        if let Some(mean) = *region_cd_m2 {
            let increment = measures
                .threshold_increment_percent(mean)
                .map(|percent| format!("{}% over {} cd/m²", number(percent), number(mean)));
            lines.push(("threshold increment".to_owned(), increment.unwrap_or("none: the region is black".to_owned())));
        }
        let mark = if measures.caveats.is_empty() { "" } else { "  [not valid]" };
        let mut text = format!("{}\n", path.display());
        text.extend(lines.iter().map(|(name, value)| format!("  {name:<26}{value}{mark}\n")));
        text.extend(measures.caveats.iter().map(|caveat| format!("  not valid: {caveat}\n")));
        text += &format!("  {:<26}{}\n", format!("sources over {} cd/m²", self.threshold), measures.sources.len());
        for source in measures.sources.iter().take(LISTED_SOURCES) {
            let [x, y] = source.position;
            let angle = source.angle_deg;
            let index = source.position_index;
            let luminance = number(source.luminance_cd_m2);
            let solid_angle = number(source.solid_angle_sr);
            text += &format!(
                "    at {x:5.0},{y:<5.0} {angle:5.1}° off {luminance:>9} cd/m² {solid_angle:>9} sr   position index {index:.2}\n"
            );
        }
        text
    }
}

/// The picture itself, or the view into it if it is a panorama.
fn as_viewed(picture: &Picture, view: View) -> Result<Picture> {
    if !picture.projection.is_panorama() {
        return Ok(picture.clone());
    }
    let source = view::source(picture, None, view, None)?;
    let mut graph = Graph::default();
    let mut frame = Frame::default();
    graph.add_node("input", "input")?;
    frame.scale_cd_m2 = picture.scale_cd_m2;
    frame.look(view.yaw_deg, view.pitch_deg);
    let light = Renderer::on_cpu().render(&graph, &source, &frame, &["input"])?.remove(0);
    Picture::new(light.size, source.scene().view.projections[0], light.floats)
        .ok_or(anyhow::anyhow!("the view is empty"))
}

/// The JSON's keys as columns, with the count of the sources.
fn csv(objects: &[Value]) -> Result<String> {
    let cell = |(key, value): (&String, &Value)| match value {
        Value::Array(sources) if key == "sources" => sources.len().to_string(),
        Value::Array(warnings) => warnings.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("; "),
        Value::String(text) => table::text_cell(text),
        Value::Null => String::new(),
        other => other.to_string(),
    };
    let records = objects.iter().filter_map(Value::as_object);
    let header = records.clone().take(1).map(|record| record.keys().cloned().collect());
    table::csv(&header.chain(records.map(|record| record.iter().map(cell).collect())).collect::<Vec<_>>())
}
