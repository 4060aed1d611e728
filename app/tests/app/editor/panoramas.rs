//! Looking around.

use entoptic_report::draw::REGION_COLOUR;

use super::*;

#[test]
fn a_region_stays_on_the_scene_as_the_view_turns() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let mut editor = Driver::open(&folder, "around.exr");
    editor.drag_in_viewer(Modifiers::SHIFT, [0.55, 0.3], [0.65, 0.4]);
    assert_eq!(editor.row("Mean luminance", 1), ["200 cd/m²"]);

    // Dragging to the right turns to the left, where it is dark.
    editor.drag_in_viewer(Modifiers::NONE, [0.3, 0.8], [0.55, 0.8]);
    let yaw_deg = editor.case().viewpoint.look.view.yaw_deg;
    assert!((-30.0..-20.0).contains(&yaw_deg), "{yaw_deg}");
    editor.point_at(0.6, 0.35);
    assert!(editor.shows("2 cd/m² in the scene"));
    assert_eq!(editor.row("Mean luminance", 1), ["200 cd/m²"]);

    // Its left edge was at a tangent of 0.1, in a view that reaches 1. The line stands 2.5 of 1100 points outside it.
    editor.choose(CONTROL, Key::P, &folder.path("seen.png"));
    let seen = folder.png("seen.png");
    let leftmost =
        seen.enumerate_pixels().filter(|(.., pixel)| pixel.0 == REGION_COLOUR).map(|(x, ..)| x).min().unwrap();
    let expected = 0.5 + 0.5 * (0.1f32.atan() - yaw_deg.to_radians()).tan() - 2.5 / 1100.0;
    assert!((leftmost as f32 / seen.width() as f32 - expected).abs() < 0.003, "{leftmost} {expected}");

    editor.press(CONTROL, Key::Z);
    assert!(editor.case().viewpoint.look.view.yaw_deg == 0.0 && editor.case().viewpoint.regions.len() == 1);
}

#[test]
fn the_measures_turn_with_the_view() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let mut editor = Driver::open(&folder, "around.exr");
    let lux = |editor: &Driver| editor.row("Illuminance at the eye", 1)[0].replace(" lx", "").parse::<f32>().unwrap();
    // Two half spaces, whose boundary is turned by the yaw, give π·(mean + half their difference·sin yaw).
    let expected = |yaw_deg: f32| std::f32::consts::PI * (101.0 + 99.0 * yaw_deg.to_radians().sin());
    assert!((lux(&editor) / expected(0.0) - 1.0).abs() < 0.01);
    editor.drag_in_viewer(Modifiers::NONE, [0.8, 0.8], [0.3, 0.8]);
    let yaw_deg = editor.case().viewpoint.look.view.yaw_deg;
    assert!(yaw_deg > 40.0 && (lux(&editor) / expected(yaw_deg) - 1.0).abs() < 0.01);
}

#[test]
fn a_run_of_the_wheel_is_one_undo_step() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let mut editor = Driver::open(&folder, "around.exr");
    editor.point_at(0.3, 0.3);
    for _ in 0..3 {
        let (unit, phase) = (egui::MouseWheelUnit::Point, egui::TouchPhase::Move);
        editor.0.event(Event::MouseWheel { unit, delta: vec2(0.0, 60.0), phase, modifiers: Modifiers::NONE });
        editor.settle();
    }
    assert!(editor.case().viewpoint.look.view.width_deg < 80.0);
    editor.press(CONTROL, Key::Z);
    assert!(!editor.document().is_changed() && !editor.document().can_undo());
}

#[test]
fn a_squeezed_lamp_has_a_banner_until_the_picture_is_looked_into() {
    let folder = Folder::new();
    crate::squeezed::write_squeezed_lamp(&folder);
    let mut editor = Driver::open(&folder, "lamp.exr");
    assert!(editor.shows(crate::squeezed::WARNING));
    editor.click("Details…");
    editor.click("Look around in it");
    assert!(!editor.shows(crate::squeezed::WARNING));
}

#[test]
fn the_saved_panorama_is_that_of_render() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let mut editor = Driver::open(&folder, "around.exr");
    editor.drag_in_viewer(Modifiers::NONE, [0.3, 0.8], [0.55, 0.8]);
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    editor.choose(CONTROL, Key::U, &folder.path("saved"));
    folder.succeeds("render mine.entoptic --panorama --backend cpu -o rendered.jpg");
    let [saved, rendered] = ["saved.jpg", "rendered.jpg"].map(|name| folder.png(name));
    assert_eq!(saved.dimensions(), (256, 128));
    assert!(saved.iter().zip(rendered.iter()).all(|(a, b)| a.abs_diff(*b) <= 2));
}
