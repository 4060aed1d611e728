//! A whole job in the editor: options, viewpoints and observers, and what a study keeps when pictures come and go.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{DroppedFile, Key, Modifiers};
use entoptic::device::Backend;
use entoptic_study::{Axis, CaseId, DrawnIn, Placement, Region, Study, file};

use super::{CONTROL, Driver, WINDOW, start_with};
use crate::{Folder, relative};

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("the editor reads the file itself".to_owned())
    }
}

impl Driver {
    fn drop_files(&mut self, folder: &Folder, names: &[String]) {
        for name in names {
            self.0.input_mut().dropped_files.push(Arc::new(Dropped(folder.path(name))));
        }
        self.settle();
    }

    fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    fn illuminance_lx(&self) -> f64 {
        self.number("Illuminance at the eye", 0)
    }
}

/// Three designs from two places. The walls differ in brightness, and `louvre` has the dimmest lamp.
fn six_renders(folder: &Folder) -> Vec<String> {
    let mut names = Vec::new();
    for (option, walls_cd_m2, lamp_cd_m2) in [("bare", 100.0, 8e4), ("louvre", 50.0, 5e3), ("opal", 25.0, 2e4)] {
        for (viewpoint, x) in [("desk", 100), ("door", 130)] {
            names.push(format!("{option}_{viewpoint}.exr"));
            folder.room(names.last().unwrap(), walls_cd_m2, &[([x, 70], 1, lamp_cd_m2)]);
        }
    }
    names
}

#[test]
fn six_dropped_renders_become_a_job_that_is_flipped_through_saved_and_measured() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    assert!(!editor.shows("All cases") && !editor.shows("Cases") && !editor.shows("Viewpoint"));
    editor.drop_files(&folder, &six_renders(&folder));
    assert_eq!(editor.study().names(Axis::Option), ["bare", "louvre", "opal"]);
    assert_eq!(editor.study().names(Axis::Viewpoint), ["desk", "door"]);
    assert!(editor.shows("3 options from 2 viewpoints") && editor.shows("★"));

    // With the adaptation held, walls of half the luminance look darker than they do once the eye has adapted.
    editor.drag_in_viewer(Modifiers::SHIFT, [0.45, 0.6], [0.55, 0.7]);
    editor.key(Key::N);
    assert_eq!(editor.row("Mean luminance", 1), ["50 cd/m²"]);
    let held = editor.brightness();
    editor.click("Release");
    assert!(editor.case().option_name == "louvre" && editor.brightness() > held);

    editor.click("opal, door");
    assert!(editor.case().picture.name() == "opal_door.exr" && editor.case().viewpoint.regions.is_empty());
    editor.click("Arrange…");
    editor.click("Add an observer");
    editor.click("OK");
    editor.key(Key::B);
    editor.drag_slider("Age", 1.0);
    assert_eq!(editor.study().names(Axis::Observer), ["25 years", "85 years"]);

    editor.choose(CONTROL, Key::S, &folder.path("job"));
    editor.choose(super::CONTROL_SHIFT, Key::T, &folder.path("editor.csv"));
    let cases = folder.json("measure job.entoptic --json");
    assert_eq!(cases.as_array().unwrap().len(), 12);
    for case in cases.as_array().unwrap() {
        let veil_cd_m2 = case["veiling_luminance"].as_f64().unwrap() as f32;
        assert!(folder.text("editor.csv").contains(&format!(",{veil_cd_m2},")), "{case}");
    }
    assert_eq!(Driver::open(&folder, "job.entoptic").study(), editor.study());
}

#[test]
fn a_wrong_sorting_is_corrected_and_a_clash_is_refused() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drop_files(&folder, &six_renders(&folder));
    editor.click("Arrange…");
    editor.fill_in("Option of opal_desk.exr", 0, "bare");
    editor.click("OK");
    assert!(editor.shows("both have the option") && editor.study().options.len() == 3);
    editor.fill_in("Option of opal_desk.exr", 0, "opal");
    editor.click("Swap options and viewpoints");
    editor.click("OK");
    assert_eq!(editor.study().names(Axis::Option), ["desk", "door"]);
    editor.press(CONTROL, Key::Z);
    assert_eq!(editor.study().names(Axis::Viewpoint), ["desk", "door"]);
}

#[test]
fn the_next_option_keeps_the_targets_and_the_calibration() {
    let folder = Folder::new();
    folder.write("a.pfm", relative(1.0));
    folder.write("b.pfm", relative(3.0));
    let mut editor = Driver::open(&folder, "a.pfm");
    editor.click("Picture");
    editor.type_number("Scale", 0, "179");
    assert_eq!(editor.study().calibration.unwrap().scale_cd_m2, 179.0);
    editor.drag_in_viewer(Modifiers::SHIFT, [0.4, 0.3], [0.45, 0.4]);
    editor.click("Mark a target");
    editor.drag_in_viewer(Modifiers::NONE, [0.55, 0.3], [0.6, 0.4]);
    editor.choose(CONTROL, Key::L, &folder.path("b.pfm"));
    editor.click("Add to this study");
    editor.click("Regions");
    assert_eq!(editor.row("Mean luminance", 1), ["537 cd/m²"]);
    assert!(editor.case().picture.name() == "b.pfm" && editor.case().viewpoint.targets.len() == 1);
}

#[test]
fn another_picture_never_saves_over_a_study_with_a_comparison() {
    let folder = Folder::new();
    for name in ["second.exr", "other.exr"] {
        folder.picture(name, 1.0, 1.0);
    }
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("second.exr"));
    editor.choose(CONTROL, Key::S, &folder.path("job"));
    let saved = folder.text("job.entoptic");
    editor.choose(CONTROL, Key::L, &folder.path("other.exr"));
    editor.click("Start a new study");
    editor.press(CONTROL, Key::S);
    assert!(editor.shows("Save the study") && folder.text("job.entoptic") == saved);
}

#[test]
fn a_study_that_another_editor_has_saved_is_not_replaced_unasked() {
    let folder = Folder::new();
    let mut first = Driver::start(&folder, Backend::Cpu);
    first.choose(CONTROL, Key::S, &folder.path("job"));
    let mut second = Driver::open(&folder, "job.entoptic");
    let saved = || file::open(&folder.path("job.entoptic")).unwrap().study.overlays;
    first.click("False colour");
    first.press(CONTROL, Key::S);
    second.click("Sources");
    second.press(CONTROL, Key::S);
    assert!(second.shows("The file has changed") && saved().false_colour && !saved().sources);
    second.click("Replace");
    assert!(saved().sources && !second.document().is_changed());
}

#[test]
fn a_meters_reading_still_holds_after_the_lens_is_corrected() {
    let folder = Folder::new();
    // It is brighter towards its rim, where the two kinds of fisheye differ most.
    let value = |index: u32| 1.0 + ((index % 64) as f32 - 31.5).powi(2);
    let values: Vec<u8> = (0..64 * 64).flat_map(|index| value(index).to_le_bytes()).collect();
    folder.write("bracket.pfm", [&b"Pf\n64 64\n-1\n"[..], &values].concat());
    let mut start = start_with(&folder, "bracket.pfm");
    start.corrections.lens.projection = Some(entoptic_pictures::ProjectionKind::Fisheye);
    let mut editor = Driver::new(start, WINDOW, |editor| editor);
    editor.click("Picture");
    editor.type_number("The true illuminance at the eye", 0, "560");
    editor.click("Apply");
    let scale_cd_m2 = |editor: &Driver| editor.case().picture.calibration.unwrap().scale_cd_m2;
    let before_cd_m2 = scale_cd_m2(&editor);
    editor.choose_in("Projection", "hemispherical");
    editor.click("Light");
    assert!(editor.illuminance_lx() == 560.0 && (scale_cd_m2(&editor) / before_cd_m2 - 1.0).abs() > 0.05);
}

#[test]
fn a_square_panorama_is_split_into_its_eyes_unless_the_user_says_otherwise() {
    let folder = Folder::new();
    let rgb = (0..128 * 128).flat_map(|index| [if index < 64 * 128 { 10.0 } else { 30.0 }; 3]).collect();
    let square = entoptic_pictures::Picture::new([128, 128], entoptic_pictures::Projection::PANORAMA, rgb).unwrap();
    square.write(folder.path("pair.exr")).unwrap();
    let mut editor = Driver::open(&folder, "pair.exr");
    // The left eye's even 10 cd/m² give π times that in lux. Unsplit, half of the view has 30.
    assert!((editor.illuminance_lx() - 31.4).abs() < 0.1);
    editor.click("Picture");
    editor.choose_in("Eyes", "one");
    editor.click("Light");
    assert!((editor.illuminance_lx() - 62.8).abs() < 0.1);
}

#[test]
fn the_window_goes_on_while_the_numbers_are_worked_out_for_the_clipboard() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let key = egui::Event::Key { key: Key::K, physical_key: None, pressed: true, repeat: false, modifiers: CONTROL };
    editor.0.input_mut().events.push(key);
    editor.0.step();
    assert!(!editor.0.state().is_settled());
    editor.settle();
    assert!(editor.shows("The numbers are copied"));
}

#[test]
fn arranging_says_what_would_be_lost_and_cancel_changes_nothing() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drop_files(&folder, &six_renders(&folder));
    for x in [0.45, 0.5] {
        editor.drag_in_viewer(Modifiers::SHIFT, [x, 0.6], [0.55, 0.7]);
        editor.key(Key::V);
    }
    let before = editor.study();
    editor.click("Arrange…");
    editor.click("Add an observer");
    editor.click("Swap options and viewpoints");
    assert!(editor.shows("no place for the marks of “door”"));
    editor.click("Cancel");
    assert_eq!(editor.study(), before);
}

#[test]
fn a_mark_on_a_render_keeps_its_direction_when_that_is_rendered_with_another_lens() {
    let folder = Folder::new();
    crate::cases::radiance_view(&folder, "a.hdr", 1.0);
    let mut editor = Driver::open(&folder, "a.hdr");
    editor.drag_in_viewer(Modifiers::SHIFT, [0.45, 0.6], [0.55, 0.7]);
    let is_fisheye = |lens: entoptic_pictures::Projection| lens.kind() == entoptic_pictures::ProjectionKind::Fisheye;
    assert!(matches!(editor.case().viewpoint.regions[0].drawn_in, DrawnIn::Lens(lens) if is_fisheye(lens)));
}

#[test]
fn the_scale_of_a_file_without_a_unit_leaves_the_calibrated_ones_alone() {
    let folder = Folder::new();
    folder.write("a.pfm", relative(1.0));
    folder.picture("b.exr", 20.0, 20.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drop_files(&folder, &["a.pfm".to_owned(), "b.exr".to_owned()]);
    editor.click("Picture");
    editor.type_number("Scale", 0, "150");
    editor.key(Key::N);
    assert!(editor.shows("1.0 is 1 cd/m²") && !editor.shows("earlier calibration"));
    editor.type_number("Scale", 0, "2");
    assert!(editor.shows("1.0 is 2 cd/m²"));
    editor.key(Key::N);
    assert!(editor.shows("1.0 is 150 cd/m²"));
}

#[test]
fn a_shared_lens_refits_a_meter_and_is_undone_in_one_step() {
    let folder = Folder::new();
    let names = ["a.exr", "b.exr"].map(str::to_owned);
    for name in &names {
        folder.room(name, 50.0, &[([100, 70], 10, 1e3)]);
    }
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drop_files(&folder, &names);
    editor.click("Picture");
    editor.click("Apply");
    editor.key(Key::N);
    editor.choose_in("Projection", "equisolid");
    let before = editor.study();
    editor.click("Use this lens for the whole viewpoint");
    let metered = |study: &entoptic_study::Study| study.pictures().next().unwrap().calibration.clone().unwrap();
    assert_ne!(metered(&editor.study()).scale_cd_m2, metered(&before).scale_cd_m2);
    editor.press(CONTROL, Key::Z);
    assert_eq!(editor.study(), before);
}

#[test]
fn a_picture_that_becomes_a_viewpoints_first_leaves_its_gaze_and_its_marks_in_place() {
    let folder = Folder::new();
    let names = ["cove_door.exr", "spots_door.exr", "spots_lounge.exr"].map(str::to_owned);
    for name in &names {
        folder.room(name, 50.0, &[([120, 100], 4, 400.0), ([100, 70], 1, 8e4)]);
    }
    let mut study = Study::default();
    study.arrange(&Placement::sorted(&names.map(|name| folder.path(&name)))).unwrap();
    study.show(CaseId { option: 1, viewpoint: 1, observer: 0 });
    study.viewpoint_mut().look.gaze = [0.55, 0.4];
    study.viewpoint_mut().regions.push(Region::rectangle([[0.59, 0.49], [0.61, 0.51]], None));
    file::save(&study, &folder.path("job.entoptic")).unwrap();
    let spots = || folder.json("measure job.entoptic --option spots --viewpoint lounge --json");
    let before = spots();

    folder.picture("cove_lounge.exr", 50.0, 50.0);
    let mut editor = Driver::open(&folder, "job.entoptic");
    editor.drop_files(&folder, &["cove_lounge.exr".to_owned()]);
    editor.click("Add to this study");
    editor.press(CONTROL, Key::S);
    assert_eq!(editor.study().first_picture(1).unwrap().name(), "cove_lounge.exr");
    let after = spots();
    for key in ["/veiling_luminance", "/regions/0/luminance"] {
        let [before, after] = [&before, &after].map(|case| case.pointer(key).unwrap().as_f64().unwrap());
        assert!((after / before - 1.0).abs() < 1e-3, "{key}: {before} has become {after}");
    }
}

#[test]
fn a_compared_study_keeps_its_own_scale_and_a_picture_can_go_back_to_its_files() {
    let folder = Folder::new();
    for name in ["in", "other"] {
        folder.room(&format!("{name}.exr"), 100.0, &[]);
    }
    folder.write("other.entoptic", crate::studies::typed(r#"picture: (path: "other.exr"),"#));
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Picture");
    editor.type_number("Scale", 0, "2");
    editor.compare_with(&folder.path("other.entoptic"));
    editor.click("Light");
    let lux = |editor: &Driver| [0, 1].map(|side| editor.number("Illuminance at the eye", side));
    assert_eq!(lux(&editor), [628.0, 314.0]);

    editor.click("Swap");
    editor.click("Picture");
    editor.type_number("Scale", 0, "3");
    editor.click("Use the file's own scale");
    editor.click("Light");
    assert_eq!(lux(&editor), [314.0, 628.0]);
}

#[test]
fn two_observers_cannot_get_one_name() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drop_files(&folder, &six_renders(&folder));
    editor.click("Arrange…");
    editor.click("Add an observer");
    editor.fill_in("Name of observer 1", 0, "Client");
    editor.fill_in("Name of observer 2", 0, "Client");
    editor.click("OK");
    assert!(editor.shows("have the name") && editor.study().observers.len() == 1);
}
