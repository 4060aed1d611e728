//! A designer makes stages that Entoptic does not ship.

use entoptic_runtime::ParameterValue;

use super::*;

/// As tall as the longest node's parameters.
fn tall_editor(folder: &Folder) -> Driver {
    folder.picture("in.exr", 0.5, 2e5);
    Driver::new(start_with(folder, "in.exr"), [1440.0, 1800.0], |editor| editor)
}

fn white_pixels(editor: &Driver) -> usize {
    editor.pixels().pixels.iter().filter(|pixel| pixel.g() == u8::MAX).count()
}

#[test]
fn a_mask_above_2000_cd_m2_is_one_node_whose_mistakes_show_as_they_are_typed() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.add_after("input.light", "formula");
    editor.click("real-field");
    editor.retype("Expression", 0, "luminanse(a) > 2000");
    assert!(editor.shows("did you mean “luminance”") && !editor.shows("out of date"));
    editor.fill_in("Expression", 0, "luminance(a) > 2000");
    assert!(!editor.shows("did you mean"));
    editor.click_node("formula");
    assert!(editor.shows("96×64, from 0 to 1"));
    assert_eq!(white_pixels(&editor), 1);
}

#[test]
fn a_tone_curve_of_ones_own_is_drawn_with_the_mouse() {
    let folder = Folder::new();
    let mut editor = tall_editor(&folder);
    editor.press(CONTROL, Key::N);
    editor.add_after("input.light", "tone curve");
    editor.wire("adaptation.luminance", "tone_curve.adaptation");
    editor.wire("tone_curve.colour", "output.colour");
    let usual = editor.brightness();

    let square = editor.0.get_by_label("The curve").rect();
    let points = |editor: &Driver| editor.graph().get("tone_curve.points").unwrap().to_string().split(';').count();
    let [start, end] = [0.8, 0.4].map(|down| square.lerp_inside(vec2(0.12, down)));
    editor.drag(PointerButton::Primary, Modifiers::NONE, start, end);
    assert!(points(&editor) == 6 && editor.brightness() > usual);
    editor.drag(PointerButton::Secondary, Modifiers::NONE, end, end);
    assert!(points(&editor) == 5 && editor.brightness() == usual);
    editor.press(CONTROL, Key::Z);
    editor.press(CONTROL, Key::Z);
    assert!(points(&editor) == 5 && editor.graph().check().is_ok());
}

/// Builds it from nodes, in a new graph, and saves it among the user's groups.
fn make_glaucoma(editor: &mut Driver) {
    editor.press(CONTROL, Key::N);
    editor.add_after("input.light", "field loss");
    editor.wire("field_loss.seen", "tone.light");
    editor.add("formula");
    editor.click("real-field");
    editor.fill_in("Expression", 0, "b * smoothstep(0.6 * a, 1.4 * a, eccentricity)");
    editor.wire("formula.result", "field_loss.loss");
    for (name, input, value) in [("radius", "formula.a", "8"), ("depth", "formula.b", "30")] {
        editor.add("constant");
        editor.type_number("Value", 0, value);
        editor.press(Modifiers::NONE, Key::F2);
        editor.press(CONTROL, Key::A);
        editor.enter(name);
        editor.wire(&format!("{name}.number"), input);
    }
    for id in ["radius", "formula", "field_loss"] {
        editor.drag(PointerButton::Primary, Modifiers::SHIFT, editor.place(id), editor.place(id));
    }
    editor.press(Modifiers::NONE, Key::G);
    editor.fill_in("Title of the group", 0, "Glaucoma");
    for name in ["radius", "depth"] {
        editor.click(&format!("Constant ({name})"));
        editor.click("Expose");
        editor.click_node("Glaucoma");
    }
    editor.type_number("to", 0, "60");
    editor.type_number("to", 1, "40");
    editor.fill_in("unit", 0, "°");
    editor.fill_in("Output 1", 0, "left");
    editor.click("Save to my groups");
}

#[test]
fn glaucoma_is_saved_as_a_group_with_two_sliders_and_used_in_a_second_graph() {
    let folder = Folder::new();
    make_glaucoma(&mut tall_editor(&folder));
    std::fs::write(folder.path("state/groups/broken.ron"), "(version: 2, nodes: {").unwrap();

    let mut editor = Driver::start(&folder, Backend::Gpu);
    if editor.shows("were not saved") {
        editor.click("Discard");
    }
    let healthy = editor.pixels();
    editor.add("glaucoma");
    let on_wire = editor.place("retina.retina").lerp(editor.place("low_vision.light"), 0.9);
    editor.drag(PointerButton::Primary, Modifiers::NONE, editor.place("Glaucoma"), on_wire);
    assert_eq!(editor.graph().nodes()["low_vision"].inputs[0], editor.graph().port("Glaucoma.left").ok());
    assert!(editor.pixels() != healthy);

    editor.press(Modifiers::NONE, Key::H);
    editor.click("Light");
    assert!(editor.shows("The measures and the targets ignore “Glaucoma”"));
    editor.drag_slider("Radius", 0.99);
    assert!(matches!(editor.graph().get("Glaucoma.radius"), Ok(ParameterValue::Number(55.0..=60.0))));
    editor.click("Glaucoma");
    assert!(editor.pixels() == healthy && !editor.shows("ignore"));
    editor.click("Glaucoma");

    editor.press(CONTROL, Key::E);
    editor.click("Export…");
    editor.enter(folder.path("glaucoma.ron").to_str().unwrap());
    folder.succeeds("render in.exr --graph glaucoma.ron --set Glaucoma.radius=5 --set Glaucoma.depth=20 -o seen.png");
}

#[test]
fn astigmatism_behind_a_dirty_windscreen_changes_the_picture_and_the_numbers() {
    let folder = Folder::new();
    let mut editor = tall_editor(&folder);
    let clear = editor.pixels();
    let clear_lux = editor.number("Illuminance at the eye", 0);
    let node_count = editor.graph().nodes().len();
    editor.add("astigmatism");
    assert_eq!(editor.graph().nodes().len(), node_count);
    for (label, value) in [("Cylinder", "-4"), ("Axis", "90"), ("Glass transmission", "0.5"), ("Glass haze", "1.2")] {
        editor.type_number(label, 0, value);
    }
    assert_eq!(
        editor.case().observer.description,
        "25 years, sphere +0 cylinder -4 axis 90, behind glass that passes 50%, haze 1.2"
    );
    editor.click("Light");
    assert!((editor.number("Illuminance at the eye", 0) / clear_lux - 0.5).abs() < 0.01);
    assert!(editor.pixels() != clear);

    editor.click_node("Glare");
    editor.press(Modifiers::NONE, Key::M);
    assert!(editor.shows("does not show the observer's hazy glass or sphere and cylinder"));
}

#[test]
fn a_number_is_wired_into_a_parameter_by_dropping_its_wire_on_the_box() {
    let folder = Folder::new();
    let mut editor = tall_editor(&folder);
    editor.press(CONTROL, Key::N);
    let usual = editor.brightness();
    editor.add("constant");
    editor.wire("constant.number", "tone");
    editor.enter("exposure");
    assert!(editor.brightness() > usual && editor.0.state().place_of("tone.exposure").is_some());
    editor.click_node("tone");
    editor.click("Remove the wire");
    editor.press(Modifiers::NONE, Key::O);
    assert_eq!(editor.brightness(), usual);
}
