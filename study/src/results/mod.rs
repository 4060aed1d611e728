//! A study's numbers as a designer reads them: in named rows, with a cell for each side and their difference.
//!
//! The editor's tables, the report and the CSV are all made from these, so they cannot disagree.

mod contest;
mod measurements;
mod regions;
pub mod sources;
pub mod spreadsheet;
mod targets;
mod view;

use anyhow::Result;
use entoptic_science::text::short_number;
pub use measurements::{MeasureRequest, Measurements};
pub use targets::TargetResults;
pub use view::in_brief;

use crate::Study;
use crate::pictures::LoadedPicture;
use crate::target::{Severity, TargetMeasurements};

/// Sides that differ by less than this share differ only by rounding.
const LEAST_DIFFERENCE: f64 = 1e-5;

/// The numbers of the view, of one region, of one target or of one source.
pub struct Section {
    pub title: String,
    pub verdicts: Vec<Remark>,
    pub rows: Vec<Row>,
    /// Whole sentences.
    pub diagnostics: Vec<String>,
    /// False if the sides' cells are of different things.
    has_differences: bool,
}

pub struct Remark {
    pub sentence: String,
    /// Whether it says that something falls short.
    pub is_bad: bool,
}

pub struct Row {
    pub quantity: Quantity,
    /// For each side; `None` where there is nothing to measure.
    pub cells: Vec<Option<Cell>>,
}

#[derive(Clone, Copy)]
pub struct Quantity {
    pub name: &'static str,
    pub help: &'static str,
    /// With the space before it, if it takes one.
    pub unit: &'static str,
    /// Without them, it has three significant digits.
    decimals: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub value: f64,
    /// A rating's word.
    pub verdict: Option<&'static str>,
    pub severity: Option<Severity>,
}

/// A quantity, and how it is read from what is known of one side.
struct Measure<Known>(Quantity, fn(&Known) -> Option<Cell>);

const fn quantity(name: &'static str, unit: &'static str, help: &'static str) -> Quantity {
    Quantity { name, help, unit, decimals: None }
}

const fn rating(name: &'static str, decimals: usize, help: &'static str) -> Quantity {
    Quantity { name, help, unit: "", decimals: Some(decimals) }
}

impl Quantity {
    pub fn text(self, value: f64) -> String {
        let number = self.decimals.map_or_else(|| short_number(value as f32), |decimals| format!("{value:.decimals$}"));
        number + self.unit
    }

    pub fn is_rating(self) -> bool {
        self.decimals.is_some()
    }

    /// With its sign, unless it reads as zero.
    pub fn text_of_difference(self, difference: f64) -> String {
        let sign = if difference < 0.0 { '−' } else { '+' };
        if self.rounds_to_zero(difference) { "0".to_owned() } else { format!("{sign}{}", self.text(difference.abs())) }
    }

    fn rounds_to_zero(self, value: f64) -> bool {
        self.text(value.abs()) == self.text(0.0)
    }
}

impl Cell {
    fn new(value: f64, is_valid: bool) -> Self {
        Self { value, verdict: None, severity: (!is_valid).then_some(Severity::NotValid) }
    }

    /// Why it cannot be relied on, or else its verdict.
    pub fn remark(self) -> Option<String> {
        self.severity.map(|severity| severity.to_string()).or(self.verdict.map(str::to_owned))
    }
}

impl Row {
    /// The second side less the first. It is as doubtful as the worse of them.
    pub fn difference(&self) -> Option<Cell> {
        let [Some(first), Some(second)] = self.cells[..] else { return None };
        let difference = second.value - first.value;
        let value = if difference.abs() > LEAST_DIFFERENCE * first.value.abs() { difference } else { 0.0 };
        Some(Cell { value, verdict: None, severity: first.severity.max(second.severity) })
    }
}

impl Section {
    /// A side is `None` if nothing is known of it. A row without a cell is left out.
    fn new<'a, Known: 'a>(
        title: String,
        measures: impl IntoIterator<Item = &'a Measure<Known>>,
        sides: &[Option<&Known>],
    ) -> Self {
        let row = |&Measure(quantity, read): &Measure<Known>| Row {
            quantity,
            cells: sides.iter().map(|side| side.and_then(read)).collect(),
        };
        let rows = measures.into_iter().map(row).filter(|row| row.cells.iter().any(Option::is_some)).collect();
        Self { title, verdicts: Vec::new(), rows, diagnostics: Vec::new(), has_differences: true }
    }
}

/// With that side's label before it, if there are two.
fn on_side(study: &Study, side: usize, sentence: &str) -> String {
    study.labels().map_or(sentence.to_owned(), |labels| format!("{}: {sentence}", labels[side]))
}

/// Each side's sentences. What holds for every side is said once.
fn merged(study: &Study, sides: &[Vec<String>]) -> Vec<String> {
    let mut sentences = Vec::new();
    for (side, own) in sides.iter().enumerate() {
        for sentence in own {
            match sides.iter().all(|other| other.contains(sentence)) {
                true if side == 0 => sentences.push(sentence.clone()),
                true => {}
                false => sentences.push(on_side(study, side, sentence)),
            }
        }
    }
    sentences
}

/// All of a study's numbers.
pub struct Results {
    /// One for each side.
    pub labels: Vec<String>,
    pub view: Section,
    pub targets: Vec<Section>,
    pub regions: Vec<Section>,
    pub readings: Vec<Measurements>,
}

impl Results {
    /// `frames` has the still that each side looks at.
    pub fn of(study: &Study, frames: &[LoadedPicture]) -> Result<Self> {
        let sides = study.sides();
        let read = |(side, frame)| MeasureRequest::of(study, side)?.read(frame);
        let readings: Vec<Measurements> = sides.iter().zip(frames).map(read).collect::<Result<_>>()?;
        let mut targets = Vec::new();
        for (index, target) in study.targets.iter().enumerate() {
            let judged = |(side, frame): (_, &LoadedPicture)| {
                Ok(TargetResults::new(study, TargetMeasurements::of(target, frame.picture()), study.eyesight_on(side)?))
            };
            let judged: Vec<_> = sides.iter().zip(frames).map(judged).collect::<Result<_>>()?;
            targets.push(Section::of_target(study, index, &judged));
        }
        Ok(Self {
            labels: study.labels().map_or_else(|| vec![study.subject.picture.name()], Vec::from),
            view: Section::of_view(study, &readings, None),
            targets,
            regions: (0..study.regions.len()).map(|index| Section::of_region(study, index, &readings)).collect(),
            readings,
        })
    }

    pub fn is_compared(&self) -> bool {
        self.labels.len() == 2
    }

    /// For a spreadsheet: a heading, and then a row for each number, verdict and doubt. Numbers keep all of their digits.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let sources = Section::of_sources(&self.readings);
        let sections = [&self.view].into_iter().chain(&self.targets).chain(&self.regions).chain(&sources);
        let of_side =
            |label: &String| [spreadsheet::text_cell(label), spreadsheet::text_cell(&format!("{label}: remark"))];
        let mut heading: Vec<String> = ["of", "measure", "unit"].map(str::to_owned).into();
        heading.extend(self.labels.iter().flat_map(of_side));
        if self.is_compared() {
            heading.extend(of_side(&"difference".to_owned()));
        }
        let mut rows: Vec<Vec<String>> = sections.flat_map(Section::cells).collect();
        rows.iter_mut().for_each(|row| row.resize(heading.len(), String::new()));
        rows.insert(0, heading);
        rows
    }
}

impl Section {
    fn cells(&self) -> Vec<Vec<String>> {
        let title = spreadsheet::text_cell(&self.title);
        let pair = |cell: Option<Cell>| {
            [cell.map(|cell| (cell.value as f32).to_string()), cell.and_then(Cell::remark)]
                .map(Option::unwrap_or_default)
        };
        let of_row = |row: &Row| {
            let cells = row.cells.iter().copied().chain(row.difference().filter(|_| self.has_differences).map(Some));
            let names = [title.clone(), row.quantity.name.to_owned(), row.quantity.unit.trim().to_owned()];
            names.into_iter().chain(cells.flat_map(pair)).collect()
        };
        let sentences = self.verdicts.iter().map(|verdict| &verdict.sentence).chain(&self.diagnostics);
        let sentences = sentences.map(|sentence| vec![title.clone(), spreadsheet::text_cell(sentence)]);
        self.rows.iter().map(of_row).chain(sentences).collect()
    }
}
