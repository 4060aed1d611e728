//! Asks what is known of a bracket's camera and of a meter's reading.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use egui::{TextEdit, Ui};
use entoptic_pictures::ProjectionKind;
use entoptic_pictures::merge::{Calibration, Options};
use entoptic_science::text::{self, for_reading};
use entoptic_study::pictures::PictureSource;
use entoptic_study::{paths, ranges};

use crate::cameras::{Cameras, FACTOR_RANGE, ILLUMINANCE_RANGE_LX, VIGNETTING_RANGE};
use crate::editor::style;
use crate::merging::MergeRequest;

const FIELD_WIDTH_PT: f32 = 300.0;
const NO_CAMERA: &str = "none: find its curve from the frames";
const NO_PROJECTION: &str = "not known";

#[derive(Default)]
pub struct MergeForm {
    frames: Vec<PathBuf>,
    cameras: Option<Cameras>,
    camera_names: Vec<String>,
    /// Those of the chosen camera. The fields below start from them.
    options: Options,
    width_deg: String,
    vignetting: String,
    factor: String,
    illuminance_lx: String,
    new_camera_name: String,
    is_for_evalglare: bool,
    pub problem: Option<String>,
}

impl MergeForm {
    pub fn new(frames: Vec<PathBuf>, cameras: Option<Cameras>) -> Self {
        Self { frames, camera_names: cameras.iter().flat_map(Cameras::names).collect(), cameras, ..Self::default() }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let first = self.frames.first().map(|path| paths::file_name(path)).unwrap_or_default();
        ui.label(format!("{} frames, from {first}. Leave empty what you do not know.", self.frames.len()));
        ui.add_space(6.0);
        egui::Grid::new("merge").num_columns(2).show(ui, |ui| {
            self.camera_row(ui);
            self.projection_row(ui);
            text_row(ui, "Width of view", &mut self.width_deg, "in degrees; 180 for a fisheye");
            text_row(ui, "Vignetting", &mut self.vignetting, "from the middle to the rim: 1 0.95 0.8");
            text_row(ui, "Factor", &mut self.factor, "a meter's luminance over the picture's");
            text_row(ui, "Lux at the lens", &mut self.illuminance_lx, "for a fisheye; replaces the factor");
            if self.cameras.is_some() {
                text_row(ui, "Save the camera as", &mut self.new_camera_name, "a name, to choose it next time");
            }
        });
        if self.camera_names.iter().any(|name| name == self.new_camera_name.trim()) {
            ui.colored_label(style::ACCENT, "This replaces the saved camera of that name.");
        }
        ui.checkbox(&mut self.is_for_evalglare, "Write it for evalglare")
            .on_hover_text("As an angular fisheye of 180°, with at most 1200 pixels a side");
        if let Some(problem) = &self.problem {
            ui.colored_label(style::ERROR, for_reading(problem));
        }
    }

    fn camera_row(&mut self, ui: &mut Ui) {
        let present = self.options.saved_camera.as_ref().map(|saved| saved.name.clone());
        let mut chosen = present.clone();
        menu_row(ui, "Saved camera", present.as_deref().unwrap_or(NO_CAMERA), |ui| {
            ui.selectable_value(&mut chosen, None, NO_CAMERA);
            for name in &self.camera_names {
                ui.selectable_value(&mut chosen, Some(name.clone()), name);
            }
        });
        if chosen != present {
            let read = self.cameras.as_ref().zip(chosen).map(|(cameras, name)| cameras.read(&name));
            match read.transpose() {
                Ok(options) => self.start_from(options.unwrap_or_default()),
                Err(error) => self.problem = Some(format!("{error:#}")),
            }
        }
    }

    fn start_from(&mut self, options: Options) {
        self.width_deg = options.lens.width_deg.map(|width_deg| width_deg.to_string()).unwrap_or_default();
        self.vignetting = options.lens.vignetting.iter().map(f32::to_string).collect::<Vec<_>>().join(" ");
        self.factor = match options.calibration {
            Some(Calibration::Factor(factor)) => factor.to_string(),
            _ => String::new(),
        };
        self.options = options;
        self.problem = None;
    }

    fn projection_row(&mut self, ui: &mut Ui) {
        let projection = &mut self.options.lens.projection;
        menu_row(ui, "Lens", projection.map_or(NO_PROJECTION, ProjectionKind::name), |ui| {
            ui.selectable_value(projection, None, NO_PROJECTION);
            for &kind in ProjectionKind::ALL {
                ui.selectable_value(projection, Some(kind), kind.name());
            }
        });
    }

    pub fn request(&self) -> Result<MergeRequest> {
        let mut options = self.options.clone();
        options.lens.width_deg = number("Width of view", &self.width_deg, PictureSource::WIDTH_RANGE_DEG)?;
        let shares = self.vignetting.split_whitespace().map(|share| share.trim_end_matches([',', ';']));
        let shares = shares.filter_map(|share| number("Vignetting", share, VIGNETTING_RANGE).transpose());
        options.lens.vignetting = shares.collect::<Result<_>>()?;
        ensure!(options.lens.vignetting.len() != 1, "Vignetting needs at least two numbers, with spaces between them.");
        let factor = number("Factor", &self.factor, FACTOR_RANGE)?;
        let illuminance_lx = number("Lux at the lens", &self.illuminance_lx, ILLUMINANCE_RANGE_LX)?;
        options.calibration = illuminance_lx.map(Calibration::IlluminanceLx).or(factor.map(Calibration::Factor));

        let name = self.new_camera_name.trim();
        let saves_camera = self.cameras.clone().filter(|_| !name.is_empty()).map(|cameras| (cameras, name.to_owned()));
        if let Some((cameras, name)) = &saves_camera {
            cameras.path_of(name)?;
        }
        Ok(MergeRequest { frames: self.frames.clone(), options, is_for_evalglare: self.is_for_evalglare, saves_camera })
    }
}

fn menu_row(ui: &mut Ui, name: &str, selected: &str, choices: impl FnOnce(&mut Ui)) {
    let label = ui.label(name);
    let menu = egui::ComboBox::from_id_salt(("merge", name)).selected_text(selected).truncate().width(FIELD_WIDTH_PT);
    menu.show_ui(ui, choices).response.labelled_by(label.id);
    ui.end_row();
}

fn text_row(ui: &mut Ui, label: &str, typed: &mut String, hint: &str) {
    let label = ui.label(label);
    ui.add(TextEdit::singleline(typed).hint_text(hint).desired_width(FIELD_WIDTH_PT)).labelled_by(label.id);
    ui.end_row();
}

/// `None` for an empty field.
fn number(label: &str, typed: &str, range: [f32; 2]) -> Result<Option<f32>> {
    let parse = |typed| text::number(typed).and_then(|number| ranges::checked(number, range));
    Some(typed.trim())
        .filter(|typed| !typed.is_empty())
        .map(parse)
        .transpose()
        .map_err(|cause| anyhow!("{label}: {cause}"))
}
