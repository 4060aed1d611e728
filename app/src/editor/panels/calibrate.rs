//! Calibrates a picture by a meter's reading, or roughly by its kind of scene.

use egui::{Button, DragValue, Ui};
use entoptic_pictures::{Diagnostic, Picture};
use entoptic_science::text::short_number;
use entoptic_study::Measurements;
use entoptic_study::pictures::{Basis, Calibration, PictureSource};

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
    luminance_cd_m2: f64,
    illuminance_lx: f64,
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
    /// `readings` must be of the picture as it is now.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        picture: &Picture,
        readings: Option<&Measurements>,
        basis: Basis,
        PictureSource { calibration, dimmers, .. }: &mut PictureSource,
    ) {
        let mut multiply = |factor: f64, is_guess: bool| {
            let scale_cd_m2 = (f64::from(picture.scale_cd_m2 / dimmers.all) * factor) as f32;
            let [least, most] = Calibration::RANGE_CD_M2;
            if (least..=most).contains(&scale_cd_m2) {
                *calibration = Some(Calibration { scale_cd_m2, basis, is_guess });
            }
        };
        ui.strong("Calibrate");
        let region = readings.ok_or(MEASURING).and_then(|side| side.region().ok_or("Shift+drag a region first"));
        let region = region.map(|region| region.mean_cd_m2);
        let illuminance = readings.ok_or(MEASURING).and_then(whole_illuminance_lx);
        let by_region = known(ui, "The last region's true luminance", &mut self.luminance_cd_m2, " cd/m²", region);
        let by_eye = known(ui, "The true illuminance at the eye", &mut self.illuminance_lx, " lx", illuminance);
        if let Some(factor) = by_region.or(by_eye) {
            multiply(factor, false);
        }
        ui.label("Or roughly, by the kind of scene");
        ui.horizontal_wrapped(|ui| {
            for (name, mean_cd_m2) in KINDS_OF_SCENE {
                if ui.button(name).on_hover_text(format!("A mean of {mean_cd_m2} cd/m²")).clicked() {
                    multiply(mean_cd_m2 / picture.mean_luminance_cd_m2([[0.0; 2], [1.0; 2]]), true);
                }
            }
        });
        if ui.add_enabled(calibration.is_some(), Button::new("Use the file's own scale")).clicked() {
            *calibration = None;
        }
    }
}

/// A meter sees the whole hemisphere, so a picture of less cannot be held against it.
fn whole_illuminance_lx(readings: &Measurements) -> Measured {
    let is_partial = readings
        .measures
        .diagnostics
        .iter()
        .any(|diagnostic| matches!(diagnostic, Diagnostic::PartOfHemisphere { .. }));
    if is_partial { Err("it needs a 180° view") } else { Ok(readings.measures.vertical_illuminance_lx) }
}

/// The factor that takes `measured` to the typed value, once the user applies it.
fn known(ui: &mut Ui, label: &str, typed: &mut f64, unit: &str, measured: Measured) -> Option<f64> {
    let label = ui.label(label);
    let measured = measured.and_then(|now| if now > 0.0 { Ok(now) } else { Err("it is black") });
    let row = ui.horizontal(|ui| {
        let speed = *typed * 0.01;
        let field = DragValue::new(typed).range(1e-6..=1e10).speed(speed).max_decimals(6).suffix(unit);
        ui.add(field).labelled_by(label.id);
        let is_applied = ui.add_enabled(measured.is_ok(), Button::new("Apply")).clicked();
        ui.weak(measured.map_or_else(str::to_owned, |now| format!("now {}{unit}", short_number(now as f32))));
        measured.ok().filter(|_| is_applied).map(|now| *typed / now)
    });
    row.inner
}
