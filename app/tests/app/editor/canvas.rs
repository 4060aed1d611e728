//! Where boxes land, and what the canvas's menus and pins say.

use egui::Rect;

use super::*;

fn boxes(editor: &Driver) -> Vec<Rect> {
    editor.0.state().graph_drawing().0
}

fn assert_apart(editor: &Driver) {
    let boxes = boxes(editor);
    assert!(boxes.iter().enumerate().all(|(index, own)| boxes[..index].iter().all(|other| !other.intersects(*own))));
}

#[test]
fn the_unfolded_eye_lies_in_rows_and_arrange_brings_back_what_was_moved() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.press(Modifiers::NONE, Key::U);
    let all = boxes(&editor).into_iter().reduce(Rect::union).unwrap();
    assert!(all.aspect_ratio() < 5.0, "{all:?}");
    assert_apart(&editor);

    let arranged = editor.graph();
    editor.drag(PointerButton::Primary, Modifiers::NONE, editor.place("fft"), editor.place("pupil"));
    assert!(editor.graph() != arranged);
    editor.press(Modifiers::NONE, Key::L);
    assert!(editor.graph() == arranged);
}

#[test]
fn grouping_moves_no_other_node() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    let before = editor.graph().layout.positions;
    let members = ["weight", "fft", "mesopic"];
    for id in members {
        editor.drag(PointerButton::Primary, Modifiers::SHIFT, editor.place(id), editor.place(id));
    }
    editor.press(Modifiers::NONE, Key::G);
    assert!(editor.graph().layout.positions.iter().all(|(id, at)| members.contains(&id.as_str()) || before[id] == *at));
    assert_apart(&editor);
}

#[test]
fn a_paste_from_far_away_lands_in_view() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let far = r#"(version: 2, nodes: {"note": (kind: "note", parameters: {"text": "From Anna's graph"})},
        layout: (positions: {"note": (9000, -7000)}))"#;
    editor.0.event(Event::Paste(far.to_owned()));
    editor.settle();
    assert!(editor.0.state().canvas_area().contains(editor.place("note")) && editor.shows("From Anna's graph"));
    assert!(editor.graph().layout.positions["note"][0] < 2000.0);
    assert_apart(&editor);
}

#[test]
fn a_nodes_menu_is_wide_enough_and_the_add_menu_starts_at_its_top() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.press(CONTROL, Key::N);
    editor.drag(PointerButton::Secondary, Modifiers::NONE, editor.place("tone"), editor.place("tone"));
    assert!(editor.0.get_by_label("Duplicate").rect().aspect_ratio() > 2.0);
    editor.press(Modifiers::NONE, Key::Escape);

    let mut offset_of_first = |scrolls: bool| {
        editor.press(Modifiers::SHIFT, Key::A);
        let offset = editor.0.get_by_label("Basics").rect().top()
            - editor.0.get_by_role_and_label(Role::Label, "Add a node").rect().top();
        if scrolls {
            editor.0.get_by_label("Tunnel vision").scroll_to_me();
            editor.settle();
        }
        editor.press(Modifiers::NONE, Key::Escape);
        offset
    };
    assert_eq!(offset_of_first(true), offset_of_first(false));
}

#[test]
fn a_preset_that_is_changed_says_so_but_not_for_another_observer() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let title = |editor: &Driver| editor.0.get_by_role_and_label(Role::ComboBox, "Preset").value().unwrap();
    editor.choose_in("Observer", "70 years");
    editor.press(Modifiers::NONE, Key::U);
    assert_eq!(title(&editor), "What a person sees at a glance");
    editor.click_node("acuity");
    editor.press(Modifiers::NONE, Key::M);
    assert_eq!(title(&editor), "Changed from “What a person sees at a glance”");
}

#[test]
fn purkinjes_two_pins_are_needed_until_one_has_a_wire() {
    let mut graph = Graph::from_ron(entoptic_graphs::ALL[0].ron).unwrap();
    let pins = ["adaptation", "rods"].map(|name| graph.input_index("tint", name).unwrap());
    assert!(pins.iter().all(|&pin| !graph.nodes()["tint"].lacks_wire(pin)));
    graph.disconnect("tint", pins[1]);
    assert!(pins.iter().all(|&pin| graph.nodes()["tint"].lacks_wire(pin)));
}
