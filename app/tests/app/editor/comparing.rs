//! Each side of a comparison is its own.

use entoptic_report::draw::SOURCE_COLOUR;

use super::*;
use crate::relative;

#[test]
fn with_adaptation_locked_a_dimmer_design_looks_dimmer() {
    let folder = Folder::new();
    folder.picture("in.exr", 1000.0, 1000.0);
    folder.picture("dim.exr", 100.0, 100.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("dim.exr"));
    let gap = |editor: &Driver| editor.pixels().pixels[0].g() - editor.side(1).pixels[0].g();
    assert!(gap(&editor) < 15);
    editor.click("Lock adaptation");
    assert!(gap(&editor) > 70);

    editor.click_node("Adaptation");
    editor.click("Temporal adaptation (adaptation)");
    editor.press(Modifiers::NONE, Key::F2);
    editor.enter(" of the driver");
    assert!(editor.graph().node("adaptation").is_err() && gap(&editor) > 70);
}

fn outlined(pixels: &ColorImage) -> usize {
    pixels.pixels.iter().filter(|pixel| pixel.to_array()[..3] == SOURCE_COLOUR).count()
}

/// Comparing A with B must show what comparing B with A shows, the other way round.
fn assert_sides_are_their_own(backend: Backend) {
    let folder = Folder::new();
    folder.picture("in.exr", 0.5, 2e5);
    folder.picture("plain.exr", 300.0, 300.0);
    let mut editors = [["in.exr", "plain.exr"], ["plain.exr", "in.exr"]].map(|[first, second]| {
        let mut editor = Driver::new(Start { backend, ..start_with(&folder, first) }, WINDOW, |editor| editor);
        editor.compare_with(&folder.path(second));
        editor
    });
    // One switch at a time, through all eight states of the three.
    for switch in
        ["False colour", "Sources", "False colour", "Stereo", "False colour", "Sources", "False colour", "Stereo"]
    {
        editors.iter_mut().for_each(|editor| editor.click(switch));
        let [forth, back] = &editors;
        let overlays = forth.study().overlays;
        assert!(forth.side(0) == back.side(1) && forth.side(1) == back.side(0), "{overlays:?}");
        assert!(forth.side(0).pixels[0] != forth.side(1).pixels[0], "{overlays:?}");
        let eyes = 1 + usize::from(overlays.stereo);
        assert_eq!(forth.side(1).size, [96 * eyes, 64]);
        // Eight pixels lie around the lamp's one.
        let expected = [if overlays.sources { 8 * eyes } else { 0 }, 0];
        assert_eq!([outlined(&forth.side(0)), outlined(&forth.side(1))], expected, "{overlays:?}");
    }
}

#[test]
fn under_every_overlay_each_side_shows_its_own_picture() {
    assert_sides_are_their_own(Backend::Cpu);
}

#[test]
fn under_every_overlay_each_side_shows_its_own_picture_on_the_gpu() {
    assert_sides_are_their_own(Backend::Gpu);
}

#[test]
fn the_pointer_and_a_region_read_each_side() {
    let folder = Folder::new();
    folder.picture("in.exr", 20.0, 20.0);
    folder.picture("bright.exr", 300.0, 300.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("bright.exr"));
    for layout in ["Wipe", "Side by side", "Stereo"] {
        editor.click(layout);
        editor.point_at(0.4, 0.45);
        assert!(editor.shows("in.exr: 20 cd/m²"), "{layout}");
        editor.point_at(0.6, 0.45);
        assert!(editor.shows("bright.exr: 300 cd/m²"), "{layout}");
    }
    editor.drag_in_viewer(Modifiers::SHIFT, [0.8, 0.45], [0.85, 0.55]);
    assert_eq!(editor.row("Mean luminance", 2), ["20 cd/m²", "300 cd/m²"]);
}

#[test]
fn the_second_picture_is_read_like_the_first_and_can_be_calibrated() {
    let folder = Folder::new();
    folder.write("first.pfm", relative(1.0));
    folder.write("second.pfm", relative(2.0));
    let mut start = start_with(&folder, "first.pfm");
    start.corrections.scale_cd_m2 = Some(7.0);
    start.corrections.lens.width_deg = Some(33.0);
    let mut editor = Driver::new(start, WINDOW, |editor| editor);
    editor.compare_with(&folder.path("second.pfm"));
    editor.drag_in_viewer(Modifiers::SHIFT, [0.4, 0.3], [0.45, 0.4]);
    assert_eq!(editor.row("Mean luminance", 2), ["7 cd/m²", "14 cd/m²"]);
    assert_eq!(editor.document().presentation().cases[1].picture.lens.width_deg, Some(33.0));

    editor.click("Picture");
    editor.0.get_by_role_and_label(Role::Button, "second.pfm").click();
    editor.settle();
    editor.0.get_all_by_label("Apply").next().unwrap().click();
    editor.settle();
    editor.click("Regions");
    assert_eq!(editor.row("Mean luminance", 2), ["7 cd/m²", "100 cd/m²"]);
}

#[test]
fn a_second_picture_that_cannot_be_read_starts_no_comparison() {
    let folder = Folder::new();
    folder.write("notes.hdr", "not a picture");
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("notes.hdr"));
    assert!(editor.shows("notes.hdr: it is not an OpenEXR") && !editor.document().is_changed());
}

#[test]
fn the_next_render_of_the_first_side_is_read_like_the_one_before() {
    let folder = Folder::new();
    ["first.pfm", "second.pfm", "next.pfm"].iter().for_each(|name| folder.write(name, relative(1.0)));
    let mut start = start_with(&folder, "first.pfm");
    start.corrections.scale_cd_m2 = Some(7.0);
    let mut editor = Driver::new(start, WINDOW, |editor| editor);
    editor.compare_with(&folder.path("second.pfm"));
    editor.drag_in_viewer(Modifiers::SHIFT, [0.4, 0.3], [0.45, 0.4]);
    editor.choose(CONTROL, Key::L, &folder.path("next.pfm"));
    editor.click("Add to this study");
    assert_eq!(editor.case().picture.name(), "next.pfm");
    assert_eq!(editor.row("Mean luminance", 2), ["7 cd/m²"; 2]);
}
