//! Folding, grouping, inserting, and wires that can be followed.

use egui::Rect;

use super::*;

fn pieces(route: &[Pos2]) -> impl Iterator<Item = Rect> {
    route.windows(2).map(|ends| Rect::from_two_pos(ends[0], ends[1]))
}

fn assert_can_be_followed(editor: &Driver, name: &str) {
    let (boxes, wires) = editor.0.state().graph_drawing();
    for wire in &wires {
        let is_behind = |piece: Rect| boxes.iter().any(|frame| frame.shrink(1.0).intersects(piece));
        assert!(!pieces(wire).any(is_behind), "{name}: {wire:?} passes behind a box");
        for other in wires.iter().filter(|other| other[0] != wire[0]) {
            let runs_along =
                |a: Rect, b: Rect| a.expand(1.0).intersects(b) && a.expand(1.0).intersect(b).size().max_elem() > 4.0;
            assert!(
                !pieces(wire).any(|a| pieces(other).any(|b| runs_along(a, b))),
                "{name}: {wire:?} runs along {other:?}"
            );
        }
    }
}

#[test]
fn in_every_preset_folded_or_not_no_wire_passes_behind_a_box_or_along_another() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    for preset in entoptic_graphs::ALL {
        editor.choose(CONTROL, Key::L, preset.name.as_ref());
        assert_can_be_followed(&editor, preset.name);
        editor.press(Modifiers::NONE, Key::U);
        assert_can_be_followed(&editor, preset.name);
    }
    editor.choose(CONTROL, Key::L, &crate::frozen::fixture("v1/eye.saved.ron"));
    let (boxes, wires) = editor.0.state().graph_drawing();
    assert!(
        wires
            .iter()
            .flat_map(|wire| pieces(wire))
            .all(|piece| boxes.iter().all(|frame| !frame.shrink(1.0).intersects(piece)))
    );
}

#[test]
fn the_eye_reads_from_left_to_right_in_seven_boxes_and_a_group_opens_and_closes() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let folded = editor.graph();
    let (boxes, wires) = editor.0.state().graph_drawing();
    assert!(boxes.len() == 7 && wires.iter().all(|wire| wire.is_sorted_by(|a, b| a.x <= b.x)));

    let button = editor.place("Optics of the eye") + vec2(10.0, 22.0);
    editor.drag(PointerButton::Primary, Modifiers::NONE, button, button);
    assert!(!editor.shows("Back to the output"));
    assert_eq!(editor.0.state().graph_drawing().0.len(), 14);
    editor.click_node("Optics of the eye");
    assert_eq!(editor.graph(), folded);
}

#[test]
fn one_wire_into_a_folded_group_feeds_all_that_its_pin_stands_for() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click_node("observer");
    editor.press(CONTROL, Key::D);
    editor.press(Modifiers::NONE, Key::F);
    assert_can_be_followed(&editor, "with a copy");
    editor.wire("observer_2.observer", "mesopic.observer");
    let text = editor.graph().to_ron();
    assert_eq!(text.matches("\"observer\": \"observer_2\"").count(), 3);
}

#[test]
fn a_new_graph_takes_a_node_that_is_dropped_on_a_wire_and_a_group_of_ones_own_is_saved() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.press(CONTROL, Key::N);
    assert!(editor.graph().check().is_ok() && editor.graph().nodes().len() == 4);
    let spot = editor.empty_canvas();
    editor.drag(PointerButton::Secondary, Modifiers::NONE, spot, spot);
    editor.enter("purkinje");
    editor.press(Modifiers::NONE, Key::F);
    let on_wire = editor.place("tone").lerp(editor.place("output.colour"), 0.9);
    editor.drag(PointerButton::Primary, Modifiers::NONE, editor.place("purkinje"), on_wire);
    let graph = editor.graph();
    let first_source = |id: &str| graph.nodes()[id].inputs[0].clone().map(|port| port.node);
    assert_eq!(["purkinje", "output"].map(first_source), ["tone", "purkinje"].map(|id| Some(id.to_owned())));
    editor.press(Modifiers::NONE, Key::F);
    assert_can_be_followed(&editor, "inserted");

    editor.drag(PointerButton::Primary, Modifiers::SHIFT, editor.place("tone"), editor.place("tone"));
    editor.press(Modifiers::NONE, Key::G);
    editor.0.get_by_role_and_label(Role::TextInput, "Title of the group").focus();
    editor.settle();
    editor.enter(" of \"mine\"");
    editor.choose(CONTROL, Key::G, &folder.path("mine.ron"));
    let saved = Graph::from_ron(&folder.text("mine.ron")).unwrap();
    let [group] = saved.groups() else { panic!("it has no one group") };
    assert!(group.is_folded && group.nodes.len() == 2 && group.title.contains("\"mine\""));
}

#[test]
fn a_right_click_removes_the_wire_that_is_drawn_there() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let on_wire = editor.place("level.psf") - vec2(20.0, 0.0);
    editor.drag(PointerButton::Secondary, Modifiers::NONE, on_wire, on_wire);
    assert!(editor.shows("“level” needs a wire into “psf”"));
}

#[test]
fn a_pinned_viewer_keeps_its_picture_and_only_parameters_that_apply_are_shown() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let output = editor.pixels();
    editor.click("Pin the viewer");
    editor.click_node("Optics of the eye");
    editor.click("Spectral sum (psf)");
    assert!(editor.pixels() == output && editor.shows("Wavelengths") && !editor.shows("Temperature"));
    editor.click("temperature");
    assert!(editor.shows("Temperature"));
}
