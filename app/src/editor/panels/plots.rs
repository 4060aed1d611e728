//! The editor's plots. A logarithmic axis holds logarithms and is labelled with the values.

use std::ops::RangeInclusive;

use egui::{RichText, Ui};
use egui_plot::{Bar, BarChart, GridInput, GridMark, HLine, Line, LineStyle, Plot, Points, VLine};
use entoptic_report::draw::Histogram;
use entoptic_science::adrian;
use entoptic_science::eyesight::Eyesight;
use entoptic_science::text::short_number;
use entoptic_study::graphs::roles;
use entoptic_study::results::approach::{Approach, Point};

use crate::editor::context::Context;
use crate::editor::preview::{PreviewFrame, Sample};
use crate::editor::style;

fn power_of_ten(mark: GridMark, _: &RangeInclusive<f64>) -> String {
    short_number(10f64.powf(mark.value) as f32)
}

/// At most about five marks, on whole decades where the range has them.
fn decades(input: GridInput) -> Vec<GridMark> {
    let span = input.bounds.1 - input.bounds.0;
    marks(input.bounds, if span > 1.5 { (span / 5.0).ceil() } else { span / 4.0 })
}

/// Two to four marks, on round numbers.
fn round_numbers(input: GridInput) -> Vec<GridMark> {
    let least = (input.bounds.1 - input.bounds.0) / 3.5;
    let decade = 10f64.powf(least.log10().floor());
    marks(input.bounds, decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least).unwrap_or(10.0))
}

fn marks((low, high): (f64, f64), step_size: f64) -> Vec<GridMark> {
    let marks =
        (0..8).map(|index| GridMark { value: ((low / step_size).ceil() + f64::from(index)) * step_size, step_size });
    marks.filter(|mark| mark.value <= high).collect()
}

fn still_plot(id: &str) -> Plot<'static> {
    let plot = Plot::new(id)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false);
    plot.show_x(false).show_y(false).grid_spacing(8.0..=120.0).grid_color(egui::Color32::from_gray(60))
}

fn bars(histogram: &Histogram) -> Vec<Bar> {
    let width = f64::from(Histogram::BINS_PER_DECADE.recip());
    // The square root keeps a few bright pixels visible beside the many.
    let bar = |(bin, share): (usize, &f32)| {
        Bar::new(f64::from(Histogram::decade_of(bin)) + width / 2.0, share.sqrt().into()).width(width)
    };
    histogram.0.iter().enumerate().filter(|(_, share)| **share > 0.0).map(bar).collect()
}

pub fn histogram(ui: &mut Ui, shown: &PreviewFrame) {
    ui.label("Luminance in the view, and a line at the adaptation");
    key_to_sides(ui, shown);
    let plot = still_plot("histogram").height(170.0).show_axes([true, false]).show_grid([true, false]);
    plot.x_grid_spacer(decades).x_axis_formatter(power_of_ten).x_axis_label("cd/m²").show(ui, |plot| {
        for (side, colour) in (0..shown.sides.len()).zip(style::SIDES) {
            let bar_colour = if shown.sides.len() == 2 { colour } else { style::SECOND };
            if let Some(histogram) = &shown.sides[side].histogram {
                plot.bar_chart(BarChart::new("pixels", bars(histogram)).color(bar_colour));
            }
            if let Some(level) = shown.seen[side].adaptation_cd_m2.filter(|&level| level > 0.0) {
                plot.vline(VLine::new("adaptation", level.log10()).color(colour).width(1.5));
            }
        }
    });
}

/// A target's visibility level on one side, against age or time.
pub struct Levels {
    pub curve: Vec<[f64; 2]>,
    /// The observer's own, now.
    pub own: [f64; 2],
}

/// What the plot against time spans.
pub const TIMES_S: [f64; 2] = [0.1, 1800.0];

/// Outside `modelled`, a curve is dotted.
fn levels(ui: &mut Ui, plot: Plot<'_>, sides: &[Levels], required_level: f32, modelled: RangeInclusive<f64>) {
    let plot = plot.height(130.0).y_axis_min_width(28.0).include_y(0.0).include_y(1.1 * required_level);
    plot.y_grid_spacer(round_numbers).show(ui, |plot| {
        plot.hline(HLine::new("required", required_level).color(style::INK).style(LineStyle::dashed_loose()));
        for (Levels { curve, own }, colour) in sides.iter().zip(style::SIDES) {
            let solid: Vec<_> = curve.iter().copied().filter(|[x, _]| modelled.contains(x)).collect();
            plot.line(Line::new("level", curve.clone()).color(colour).style(LineStyle::dotted_dense()).width(1.0));
            plot.line(Line::new("level", solid).color(colour).width(1.5));
            plot.points(Points::new("observer", vec![*own]).color(colour).radius(3.5));
        }
    });
}

pub fn levels_by_age(ui: &mut Ui, sides: &[Levels], required_level: f32) {
    ui.small("Level against age; dotted outside the model's ages. The dashes are what you asked for");
    let plot = still_plot("by age").x_grid_spacer(|input| marks(input.bounds, 20.0));
    levels(ui, plot, sides, required_level, adrian::AGES_YEARS);
}

pub fn levels_by_time(ui: &mut Ui, sides: &[Levels], required_level: f32) {
    ui.small("Level against the seconds since arriving. The dashes are what you asked for");
    let plot = still_plot("by time").x_grid_spacer(decades).x_axis_formatter(power_of_ten);
    levels(ui, plot, sides, required_level, f64::MIN..=f64::MAX);
}

/// Levels span decades along a road, so this axis is logarithmic.
pub fn levels_by_distance(ui: &mut Ui, approach: &Approach) {
    const SIZE: egui::Vec2 = egui::vec2(420.0, 170.0);
    ui.strong(approach.heading());
    let coloured = || approach.curves.iter().zip(style::CURVES.into_iter().cycle());
    ui.horizontal_top(|ui| {
        let plot = still_plot("by distance").width(SIZE.x).height(SIZE.y).x_axis_label("metres").y_axis_min_width(36.0);
        let plot = plot.x_grid_spacer(round_numbers).y_grid_spacer(decades).y_axis_formatter(power_of_ten);
        plot.include_x(0.0).include_y(0.0).include_y(2.0).show(ui, |plot| {
            let required = HLine::new("required", approach.required_level.log10());
            plot.hline(required.color(style::INK).style(LineStyle::dashed_loose()));
            for (curve, colour) in coloured() {
                let place = |point: &Point| point.place().map(f64::from);
                plot.line(
                    Line::new("level", curve.points.iter().map(place).collect::<Vec<_>>()).color(colour).width(1.5),
                );
                for point in &curve.points {
                    let dot = Points::new("level", vec![place(point)]).color(colour).radius(3.5);
                    plot.points(dot.filled(point.level.severity.is_none()));
                }
            }
        });
        ui.vertical(|ui| {
            for (curve, colour) in coloured() {
                ui.colored_label(colour, curve.sentence());
            }
            ui.small("The dashes are what you asked for. A hollow point is outside the model, or not valid");
        });
    });
    ui.separator();
}

/// The key to a plot's colours. It stands above the plot, where it hides nothing.
fn key_to_sides(ui: &mut Ui, shown: &PreviewFrame) {
    if let Some(labels) = shown.render.annotations.labels.as_ref().filter(|_| shown.seen.len() == 2) {
        ui.horizontal_wrapped(|ui| {
            for (label, colour) in labels.iter().zip(style::SIDES) {
                ui.label(RichText::new(format!("● {label}")).small().color(colour));
            }
        });
    }
}

/// A plot against time is at least this long.
const SHORTEST_SPAN_S: f64 = 2.0;

/// A number that is plotted against time.
#[derive(Clone, Copy)]
enum Series<'a> {
    Adaptation,
    Pupil,
    Port(&'a str),
}

impl Series<'_> {
    fn title(&self) -> &str {
        match self {
            Self::Adaptation => "Adaptation in cd/m²",
            Self::Pupil => "Pupil in mm",
            Self::Port(name) => name,
        }
    }

    fn point(self, sample: &Sample) -> Option<[f64; 2]> {
        let height = match self {
            Self::Adaptation => sample.adaptation_cd_m2?.max(1e-6).log10(),
            Self::Pupil => sample.pupil_mm?,
            Self::Port(name) => sample.numbers.iter().find(|(known, _)| known == name)?.1,
        };
        Some([sample.time_s, height.into()])
    }
}

/// Adaptation, the pupil, and the number that is inspected.
pub fn over_time(ui: &mut Ui, context: &Context<'_>) {
    let Some(shown) = context.preview.shown() else { return };
    let sides = &context.preview.history().0;
    if sides.iter().all(|samples| samples.len() < 2) {
        ui.weak("Choose where the observer comes from, or move the gaze, and press Play.");
    }
    key_to_sides(ui, shown);
    let has_own_plot =
        |name: &&str| [roles::adaptation(context.graph), roles::pupil(context.graph)].contains(&Some(name));
    let inspected = context.selection.port.as_deref().filter(|name| !has_own_plot(name)).map(Series::Port);
    for series in [Series::Adaptation, Series::Pupil].into_iter().chain(inspected) {
        let line = |samples: &Vec<Sample>| samples.iter().filter_map(|sample| series.point(sample)).collect();
        let lines: Vec<Vec<[f64; 2]>> = sides.iter().map(line).collect();
        let Some(&[now_s, last]) = lines.iter().find_map(|points| points.last()) else { continue };
        ui.label(series.title());
        let plot = still_plot(series.title()).height(170.0).x_axis_label("seconds").y_axis_min_width(36.0);
        let plot = plot.include_x(now_s.max(SHORTEST_SPAN_S)).x_grid_spacer(round_numbers).y_grid_spacer(round_numbers);
        let plot = match series {
            Series::Adaptation => {
                plot.y_grid_spacer(decades).y_axis_formatter(power_of_ten).include_y(last - 1.0).include_y(last + 1.0)
            }
            Series::Pupil => plot.include_y(2.0).include_y(8.0),
            Series::Port(_) => plot,
        };
        plot.show(ui, |plot| {
            for (points, colour) in lines.into_iter().zip(style::SIDES) {
                for run in runs(&points) {
                    plot.line(Line::new(series.title(), run.to_vec()).color(colour).width(1.5));
                    plot.points(
                        Points::new(series.title(), vec![run[0], run[run.len() - 1]]).color(colour).radius(2.5),
                    );
                }
            }
        });
    }
}

/// The stretches of a course that were watched. A line across a jump in time would show a course that the eye never took.
fn runs(points: &[[f64; 2]]) -> impl Iterator<Item = &[[f64; 2]]> {
    const LONGEST_STEP_SHARE: f64 = 0.1;
    let span_s = points.last().map_or(0.0, |[now_s, _]| now_s.max(SHORTEST_SPAN_S));
    points.chunk_by(move |[before_s, _], [after_s, _]| after_s - before_s <= LONGEST_STEP_SHARE * span_s)
}

/// Each side's kernel, with the standard for its observer as a dashed line.
pub fn radial_profile(ui: &mut Ui, shown: &PreviewFrame) {
    ui.label("This kernel, and in dashes CIE 135 for its observer");
    key_to_sides(ui, shown);
    let plot = still_plot("profile")
        .x_axis_label("degrees from the lamp")
        .y_axis_label("share of its light per steradian")
        .x_grid_spacer(decades)
        .y_grid_spacer(decades)
        .x_axis_formatter(power_of_ten)
        .y_axis_formatter(power_of_ten);
    plot.show(ui, |plot| {
        for (side, colour) in (0..shown.sides.len()).zip(style::SIDES) {
            let profile = &shown.sides[side].profile;
            let observer = shown.seen[side].observer.unwrap_or_else(|| Eyesight::default().spread());
            let standard = |angle_deg: f64| f64::from(observer.per_sr(angle_deg as f32)).max(1e-9);
            // Far below the standard there is only rounding, which would stretch the axis.
            let lowest = profile.last().map_or(0.0, |[angle_deg, _]| standard(*angle_deg) / 100.0);
            let own: Vec<_> =
                profile.iter().filter(|[_, level]| *level > lowest).map(|point| point.map(f64::log10)).collect();
            let cie: Vec<_> =
                profile.iter().map(|&[angle_deg, _]| [angle_deg, standard(angle_deg)].map(f64::log10)).collect();
            plot.line(Line::new("CIE 135", cie).color(colour).style(LineStyle::dashed_loose()).width(1.5));
            plot.line(Line::new("kernel", own).color(colour).width(1.5));
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_line_crosses_a_jump_in_time() {
        let points = [0.0, 0.1, 0.2, 60.0, 60.1].map(|time_s| [time_s, 1.0]);
        assert_eq!(runs(&points).collect::<Vec<_>>(), [&points[..3], &points[3..]]);
    }
}
