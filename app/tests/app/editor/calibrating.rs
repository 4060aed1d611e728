//! Calibration, and what becomes of it.

use super::*;
use crate::relative;

#[test]
fn a_relative_picture_is_calibrated_by_a_region_or_a_kind_of_scene() {
    let folder = Folder::new();
    folder.write("in.exr", relative(0.25));
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let middle = editor.0.get_by_label("Viewer").rect().center();
    editor.drag(PointerButton::Primary, Modifiers::SHIFT, middle + vec2(40.0, 40.0), middle + vec2(140.0, 90.0));
    assert!(editor.shows("25 cd/m²"));
    editor.click("Calibrate…");
    editor.0.get_all_by_label("Apply").next().unwrap().click();
    editor.settle();
    assert!(editor.shows("1.0 is 400 cd/m²") && !editor.shows("not calibrated"));
    editor.click("Lit street");
    assert!(editor.shows("1.0 is 4 cd/m²") && editor.shows("a guess from the kind of scene"));

    editor.press(CONTROL, Key::Z);
    assert!(editor.shows("1.0 is 400 cd/m²"));
    editor.press(CONTROL, Key::Q);
    assert!(editor.shows("Save your changes?"));
    editor.click("Cancel");
    editor.press(CONTROL, Key::Z);
    assert!(editor.shows("1.0 is 100 cd/m²") && editor.shows("not calibrated"));
}

/// A uniform Radiance picture of the value 1, at that exposure.
fn exposed(exposure: u8) -> Vec<u8> {
    let header = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE={exposure}\n\n-Y 4 +X 6\n");
    let pixel = [128, 128, 128, 129 + exposure.ilog2() as u8];
    [header.as_bytes(), &pixel.repeat(24)].concat()
}

#[test]
fn a_calibration_means_the_same_light_after_a_reload_with_another_exposure() {
    let folder = Folder::new();
    folder.write("in.hdr", exposed(1));
    let mut editor = Driver::open(&folder, "in.hdr");
    editor.drag_in_viewer(Modifiers::SHIFT, [0.4, 0.3], [0.6, 0.4]);
    editor.click("Picture");
    editor.0.get_all_by_label("Apply").next().unwrap().click();
    editor.settle();
    assert!(editor.shows("now 100 cd/m²"));

    folder.write("in.hdr", exposed(16));
    editor.wait_until(|editor| editor.shows("is read again"));
    editor.settle();
    assert!(editor.shows("now 100 cd/m²"));

    folder.write("in.hdr", relative(0.25));
    editor.wait_until(|editor| editor.shows("its earlier calibration is not applied"));
}

#[test]
fn a_meters_illuminance_is_not_held_against_a_part_of_the_hemisphere() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Picture");
    editor.click("Apply");
    assert!(editor.shows("it needs a 180° view") && !editor.document().is_changed());
}

#[test]
fn a_doubt_of_the_file_shows_over_the_picture_and_takes_the_verdicts() {
    let folder = Folder::new();
    let header = "#?RADIANCE\nrpict -i\nVIEW= -vta -vh 180 -vv 180\n\n-Y 40 +X 40\n";
    folder.write("lux.hdr", [header.as_bytes(), &[128, 128, 128, 131].repeat(1600)].concat());
    let editor = Driver::open(&folder, "lux.hdr");
    assert!(editor.shows("lux.hdr: “rpict -i” gives illuminance") && editor.shows("render it again"));
    assert!(["DGP", "UGR"].iter().all(|name| editor.row(name, 1)[0].ends_with("not valid")));
}
