//! What the viewer says of a value, and what it keeps in view.

use super::*;

fn inspect(editor: &mut Driver, group: &str, member: &str) {
    editor.click_node(group);
    editor.click(member);
}

#[test]
fn a_value_has_its_size_its_range_and_what_is_under_the_pointer() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click_node("input");
    assert!(editor.shows("96×64, from 0.5 to 2e5 cd/m²") || editor.shows("96×64, from 0.5 to 200000 cd/m²"));
    // Halfway to the top of a 3:2 picture of 60° lies atan(tan(30°)/3).
    editor.point_at(0.5, 0.25);
    assert!(editor.shows("0.5 cd/m² (RGB 0.5, 0.5, 0.5) at x 0.00°, y 10.89°"));

    inspect(&mut editor, "Display", "Tone map (tone)");
    editor.point_at(0.502, 16.5 / 64.0);
    let [red, green, blue, _] = editor.pixels()[(48, 16)].to_array();
    assert!(editor.shows(&format!("sRGB {red}, {green}, {blue} at")) && !editor.shows("cd/m² in the scene"));

    inspect(&mut editor, "Optics of the eye", "Fresnel term (fresnel)");
    editor.point_at(0.4, 0.45);
    assert!(editor.shows("512×512, from 0 to 1") && editor.shows("i (magnitude") && editor.shows(" mm, y "));
    // In so narrow a pupil the phase stays below a quarter turn.
    editor.click("Imaginary");
    assert!(editor.pixels().size == [512, 512] && editor.shows("512×512, from 0 to 0."));
}

#[test]
fn a_channel_and_a_scale_are_held_from_node_to_node() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    inspect(&mut editor, "Optics of the eye", "Spectral sum (psf)");
    editor.click("Blue");
    editor.type_number("White", 0, "0.001");
    inspect(&mut editor, "Glare", "CIE level (level)");
    assert!(editor.shows("to white 0.001") && editor.pixels().pixels.iter().all(|pixel| pixel.r() == pixel.b()));
    editor.click("Hold");
    assert!(!editor.shows("to white 0.001"));

    editor.click_node("input");
    editor.type_number("Midtone", 0, "0.5");
    editor.click_node("Glare");
    assert!(editor.shows("half way to white at 0.5 cd/m²"));
    editor.press(Modifiers::NONE, Key::O);
    assert!(editor.pixels().pixels.iter().any(|pixel| pixel.r() != pixel.b()));
}

#[test]
fn the_psf_stays_beside_the_result_while_a_slider_moves_and_a_key_keeps_a_snapshot() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let young = editor.pixels();
    inspect(&mut editor, "Optics of the eye", "Spectral sum (psf)");
    editor.click("Keep beside the result");
    editor.click_node("observer");
    let young_psf = editor.0.state().kept_pixels().unwrap().clone();
    assert!(editor.pixels() == young);

    editor.press(Modifiers::NONE, Key::S);
    editor.type_number("Age", 0, "80");
    assert!(editor.pixels() != young && editor.side(1) == young && editor.shows("Snapshot"));
    assert!(*editor.0.state().kept_pixels().unwrap() != young_psf);
    editor.click("Put it away");
    assert!(editor.0.state().kept_pixels().is_none());
}
