//! The editor's plots. A logarithmic axis holds logarithms and is labelled with the values.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use egui::Ui;
use egui_plot::{Bar, BarChart, GridInput, GridMark, Legend, Line, Plot, VLine};
use entoptic_science::text::short_number;

use crate::editor::preview::Shown;
use crate::editor::preview::display::Histogram;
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

pub fn histogram(ui: &mut Ui, shown: &Shown) {
    ui.label("Luminance in the view");
    let width = f64::from(Histogram::BINS_PER_DECADE.recip());
    // The square root keeps a few bright pixels visible beside the many.
    let bar = |(bin, share): (usize, &f32)| {
        Bar::new(f64::from(Histogram::decade_of(bin)) + width / 2.0, share.sqrt().into()).width(width)
    };
    let bars = shown.histogram.0.iter().enumerate().filter(|(_, share)| **share > 0.0).map(bar).collect();
    let plot = still_plot("histogram")
        .height(170.0)
        .show_axes([true, false])
        .show_grid([true, false])
        .legend(Legend::default());
    plot.x_grid_spacer(decades).x_axis_formatter(power_of_ten).x_axis_label("cd/m²").show(ui, |plot| {
        plot.bar_chart(BarChart::new("pixels", bars).color(style::SECOND));
        if let Some(level) = shown.number("adaptation").filter(|&level| level > 0.0) {
            plot.vline(VLine::new("adaptation", level.log10()).color(style::ACCENT));
        }
    });
}

/// Adaptation, the pupil, and the number that is inspected.
pub fn over_time(ui: &mut Ui, history: &VecDeque<(f64, Vec<(String, f32)>)>, inspected: Option<&str>) {
    if history.len() < 2 {
        ui.weak("Press Play, then move the gaze. Or set the adaptation above to where the observer comes from, and press Play.");
    }
    let other = inspected.filter(|name| !["adaptation", "pupil"].contains(name)).map(|name| (name, name));
    for (name, title) in [("adaptation", "Adaptation in cd/m²"), ("pupil", "Pupil in mm")].into_iter().chain(other) {
        let is_logarithmic = name == "adaptation";
        let point = |(time_s, numbers): &(f64, Vec<(String, f32)>)| {
            let value = f64::from(numbers.iter().find(|(known, _)| known == name)?.1);
            Some([*time_s, if is_logarithmic { value.max(1e-6).log10() } else { value }])
        };
        let points: Vec<[f64; 2]> = history.iter().filter_map(point).collect();
        let Some(&[now_s, last]) = points.last() else { continue };
        ui.label(title);
        let plot =
            still_plot(name).height(170.0).x_axis_label("seconds").y_axis_min_width(36.0).include_x(now_s.max(2.0));
        let plot = plot.x_grid_spacer(round_numbers).y_grid_spacer(round_numbers);
        let plot = match name {
            "adaptation" => {
                plot.y_grid_spacer(decades).y_axis_formatter(power_of_ten).include_y(last - 1.0).include_y(last + 1.0)
            }
            "pupil" => plot.include_y(2.0).include_y(8.0),
            _ => plot,
        };
        plot.show(ui, |plot| plot.line(Line::new(title, points).color(style::ACCENT).width(1.5)));
    }
}

pub fn radial_profile(ui: &mut Ui, shown: &Shown) {
    let standard = |angle_deg: f64| f64::from(shown.observer.per_sr(angle_deg as f32));
    let lowest = shown.profile.last().map_or(0.0, |[angle_deg, _]| standard(*angle_deg) / 100.0);
    let visible = shown.profile.iter().filter(|[_, level]| *level > lowest);
    let own: Vec<[f64; 2]> = visible.map(|point| point.map(f64::log10)).collect();
    let cie: Vec<[f64; 2]> = shown
        .profile
        .iter()
        .map(|&[angle_deg, _]| [angle_deg, standard(angle_deg).max(1e-9)].map(f64::log10))
        .collect();
    let plot = still_plot("profile")
        .legend(Legend::default())
        .x_axis_label("degrees from the lamp")
        .y_axis_label("share of its light per steradian");
    plot.x_grid_spacer(decades)
        .y_grid_spacer(decades)
        .x_axis_formatter(power_of_ten)
        .y_axis_formatter(power_of_ten)
        .show(ui, |plot| {
            plot.line(
                Line::new(format!("CIE 135 at {:.0} years", shown.observer.age_years), cie)
                    .color(style::SECOND)
                    .width(1.5),
            );
            plot.line(Line::new("this kernel", own).color(style::ACCENT).width(1.5));
        });
}
