//! Dimmers, light groups, the ratio, and false colour's scale.

use super::*;

fn with_region(editor: &mut Driver) {
    editor.drag_in_viewer(Modifiers::SHIFT, [0.55, 0.6], [0.6, 0.7]);
}

fn mean_after(editor: &mut Driver, dimmer: &str, percent: &str) -> String {
    editor.click("Dimmers");
    editor.type_number(dimmer, 0, percent);
    editor.click("Regions");
    editor.row("Mean luminance", 1).remove(0)
}

#[test]
fn a_files_light_groups_add_up_and_each_has_its_dimmer() {
    let folder = Folder::new();
    let mut start = start_with(&folder, crate::frozen::fixture("light-groups.exr").to_str().unwrap());
    start.corrections.scale_cd_m2 = Some(1.0);
    let mut editor = Driver::new(start, WINDOW, |editor| editor);
    with_region(&mut editor);
    editor.click("Dimmers");
    editor.click("Use this file's light groups");
    // The lamp gives 170 and the sky 30.
    assert_eq!(mean_after(&mut editor, "Combined_sky", "200"), "230 cd/m²");
    assert_eq!(mean_after(&mut editor, "Combined_lamp", "0"), "60 cd/m²");
    assert_eq!(mean_after(&mut editor, "All light", "50"), "30 cd/m²");
    assert!(
        editor.shows("all light at 50%, Combined_lamp at 0%, Combined_sky at 200%")
            && !editor.shows("may not be the finished")
    );
}

#[test]
fn an_added_picture_is_dimmed_on_one_side_and_a_calibration_holds_for_both() {
    let folder = Folder::new();
    folder.picture("in.exr", 20.0, 20.0);
    folder.picture("desk.hdr", 80.0, 80.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Dimmers");
    editor.click("Add a picture…");
    editor.enter(folder.path("desk.hdr").to_str().unwrap());
    editor.click("Compare");
    editor.click("With the lights dimmed");
    editor.type_number("desk.hdr", 1, "0");
    with_region(&mut editor);
    assert!((editor.number("Mean luminance", 0) - 100.0).abs() < 1.0 && editor.number("Mean luminance", 1) == 10.0);

    editor.click("Swap");
    editor.click("Picture");
    editor.0.get_all_by_label("Apply").next().unwrap().click();
    editor.settle();
    editor.click("Regions");
    assert!(editor.number("Mean luminance", 0) == 100.0 && (editor.number("Mean luminance", 1) - 1000.0).abs() <= 10.0);
}

#[test]
fn the_ratio_is_the_second_side_over_the_first_and_is_saved_as_shown() {
    let folder = Folder::new();
    folder.picture("in.exr", 20.0, 20.0);
    folder.picture("bright.exr", 60.0, 60.0);
    let mut editor = Driver::start(&folder, Backend::Gpu);
    editor.compare_with(&folder.path("bright.exr"));
    editor.click("Ratio");
    editor.point_at(0.6, 0.4);
    let colour = editor.pixels().pixels[0];
    assert!(editor.shows("bright.exr ÷ in.exr") && editor.shows("×3") && colour.r() > 2 * colour.b());
    editor.choose(CONTROL, Key::P, &folder.path("ratio.png"));
    let saved = folder.png("ratio.png");
    assert_eq!(saved[(saved.width() / 2, saved.height() / 2)].0, colour.to_array()[..3]);
    editor.click("Swap");
    editor.point_at(0.6, 0.4);
    assert!(editor.shows("in.exr ÷ bright.exr") && editor.shows("×0.333"));
}

#[test]
fn a_fixed_scale_holds_for_the_next_picture_and_a_contour_lies_where_a_label_is_crossed() {
    let folder = Folder::new();
    folder.square("in.exr", 30.0);
    folder.square("other.exr", 3e5);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("False colour");
    editor.type_number("From", 0, "0.1");
    editor.type_number("to", 0, "100");
    let ground = editor.pixels().pixels[0];
    editor.click("Contours");
    // Only 10 lies between the ground and the square. Its line is one pixel wide on either side of the square's 40.
    let coloured = editor.pixels().pixels.iter().filter(|pixel| pixel.r() != pixel.b()).count();
    assert_eq!(coloured, 40 + 36);
    editor.click("Contours");
    editor.choose(CONTROL, Key::L, &folder.path("other.exr"));
    assert_eq!(editor.pixels().pixels[0], ground);
    editor.click("Fixed");
    assert_ne!(editor.pixels().pixels[0], ground);
}

#[test]
fn regions_are_many_and_keep_their_names() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    (0..2).for_each(|_| with_region(&mut editor));
    editor.0.get_all_by_role(Role::TextInput).next().unwrap().focus();
    editor.settle();
    editor.enter(": desk");
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    let regions = folder.json("measure mine.entoptic --json")["regions"].clone();
    assert!(
        regions[0]["name"] == "Region 1" && regions[1]["name"] == "Region 2: desk" && regions[1]["luminance"] == 0.5
    );
}
