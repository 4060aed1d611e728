//! Calibrates a picture by its scale, by a meter's reading, or roughly by its kind of scene.

use egui::{Button, Ui};
use entoptic_pictures::Diagnostic;
use entoptic_science::text::short_number;
use entoptic_study::View;
use entoptic_study::pictures::{Basis, Calibration, LoadedPicture, MeterReading, PictureSource};
use entoptic_study::results::Results;

use super::controls::{is_entered, number_field};

/// Rough mean luminances in cd/m², good to a factor of about three.
const KINDS_OF_SCENE: [(&str, f64); 7] = [
    ("Moonlight", 0.02),
    ("Lit street", 1.0),
    ("Living room", 30.0),
    ("Office", 120.0),
    ("Sunset", 400.0),
    ("Overcast day", 2000.0),
    ("Sunny day", 8000.0),
];

/// What the user has typed from a meter.
pub struct Meter {
    luminance_cd_m2: f32,
    illuminance_lx: f32,
}

impl Default for Meter {
    fn default() -> Self {
        Self { luminance_cd_m2: 100.0, illuminance_lx: 300.0 }
    }
}

/// What the picture gives now, or why it gives nothing.
type Measured = Result<f64, &'static str>;

const MEASURING: &str = "measuring…";

impl Meter {
    /// `results` must be of the picture as it is now. `shared` is the study's calibration, if the picture has one of its own.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        loaded: &LoadedPicture,
        results: Option<&Results>,
        basis: Basis,
        shared: Option<&Calibration>,
        source: &mut PictureSource,
    ) {
        let picture = loaded.picture();
        let present_cd_m2 = picture.scale_cd_m2 / source.dimmers.all;
        let of_scale = |scale_cd_m2, is_guess| Some(Calibration { scale_cd_m2, basis, is_guess, meter: None });
        ui.strong("Calibrate");
        ui.horizontal(|ui| {
            let label = ui.label("Scale").on_hover_text("The luminance that the value 1.0 stands for in the file");
            let mut scale_cd_m2 = present_cd_m2;
            let field = number_field(&mut scale_cd_m2, Calibration::RANGE_CD_M2).suffix(" cd/m²");
            let field = ui.add(field).labelled_by(label.id);
            if scale_cd_m2 != present_cd_m2 || is_entered(ui, &field) && !picture.is_calibrated {
                source.calibration = of_scale(scale_cd_m2, false);
            }
            if let Some(meter) = source.calibration.as_ref().and_then(|calibration| calibration.meter.as_ref()) {
                ui.weak(format!("from a reading of {}", meter.reading));
            }
        });
        if let Some(reading) = self.reading(ui, loaded, results) {
            source.enter_reading(reading);
        }
        ui.label("Or roughly, by the kind of scene");
        ui.horizontal_wrapped(|ui| {
            for (name, mean_cd_m2) in KINDS_OF_SCENE {
                if ui.button(name).on_hover_text(format!("A mean of {mean_cd_m2} cd/m²")).clicked() {
                    let factor = mean_cd_m2 / picture.mean_luminance_cd_m2([[0.0; 2], [1.0; 2]]);
                    let scale_cd_m2 = (f64::from(present_cd_m2) * factor) as f32;
                    let [least, most] = Calibration::RANGE_CD_M2;
                    if (least..=most).contains(&scale_cd_m2) {
                        source.calibration = of_scale(scale_cd_m2, true);
                    }
                }
            }
        });
        // Without a calibration the picture would take the study's, so then the file's scale has to be stated.
        let would_share = shared.is_some_and(|shared| shared.scale_cd_m2_of(basis).is_some());
        let files_own = match basis {
            _ if !would_share => Some(None),
            Basis::Scale(scale_cd_m2) => Some(of_scale(scale_cd_m2, false)),
            Basis::NoScale | Basis::AnyFile => None,
        };
        let is_for_others = source.shares_calibration && loaded.applied_calibration().is_none();
        let change = files_own.filter(|own| *own != source.calibration && !is_for_others);
        if ui.add_enabled(change.is_some(), Button::new("Use the file's own scale")).clicked() {
            source.calibration = change.flatten();
        }
    }

    /// Gives the reading that the user has applied.
    fn reading(&mut self, ui: &mut Ui, loaded: &LoadedPicture, results: Option<&Results>) -> Option<MeterReading> {
        let region = results.ok_or(MEASURING).and_then(last_region_cd_m2);
        let illuminance = results.ok_or(MEASURING).and_then(whole_illuminance_lx);
        let by_region = row(ui, "The last region's true luminance", &mut self.luminance_cd_m2, " cd/m²", region);
        let by_eye = row(ui, "The true illuminance at the eye", &mut self.illuminance_lx, " lx", illuminance);
        let viewpoint = &results?.case.viewpoint;
        if by_region {
            let region = loaded.locate(&viewpoint.regions.last()?.unnamed());
            return Some(MeterReading::Luminance { cd_m2: self.luminance_cd_m2, region });
        }
        let view = if loaded.is_looked_into() { viewpoint.look.view } else { View::default() };
        by_eye.then_some(MeterReading::Illuminance { lx: self.illuminance_lx, view })
    }
}

fn last_region_cd_m2(results: &Results) -> Measured {
    let region = results.regions.last().ok_or("Shift+drag a region first")?;
    Ok(region.measurements.luminances.ok_or("the picture does not show it")?.mean_cd_m2)
}

/// A meter sees the whole hemisphere, so a picture of less cannot be held against it.
fn whole_illuminance_lx(Results { measures, .. }: &Results) -> Measured {
    let is_partial = measures.diagnostics.iter().any(|known| matches!(known, Diagnostic::PartOfHemisphere { .. }));
    if is_partial { Err("it needs a 180° view") } else { Ok(measures.vertical_illuminance_lx) }
}

/// A field for a reading. Says whether the user has applied it.
fn row(ui: &mut Ui, label: &str, typed: &mut f32, unit: &str, measured: Measured) -> bool {
    let label = ui.label(label);
    let measured = measured.and_then(|now| if now > 0.0 { Ok(now) } else { Err("it is black") });
    let row = ui.horizontal(|ui| {
        ui.add(number_field(typed, MeterReading::RANGE).update_while_editing(true).suffix(unit)).labelled_by(label.id);
        let is_applied = ui.add_enabled(measured.is_ok(), Button::new("Apply")).clicked();
        ui.weak(measured.map_or_else(str::to_owned, |now| format!("now {}{unit}", short_number(now as f32))));
        is_applied
    });
    row.inner
}
