//! Wiring, setting and inspecting nodes.

use entoptic_nodes::ParameterValue;

use super::*;

#[test]
fn dragging_the_age_changes_the_preview_compiles_nothing_and_undoes_in_one_step() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Gpu);
    let young = editor.pixels();
    // The first drag may compile the shaders of its draft size.
    editor.drag_slider("Age", 1.0);
    assert_eq!(editor.graph().get("observer.age"), Ok(ParameterValue::Number(85.0)));
    assert!(editor.pixels() != young);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.pixels() == young && !editor.document().is_changed());

    let compiled = editor.0.state().last_work().1;
    editor.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    let (passes, compiled_now) = editor.0.state().last_work();
    assert!(compiled > 10 && compiled_now == compiled);
    assert!(
        passes.iter().any(|pass| pass.starts_with("level")) && !passes.iter().any(|pass| pass.contains("survey")),
        "{passes:?}"
    );
    assert!(editor.0.run() < 4, "an idle editor asks for no frames");
}

#[test]
fn a_node_is_added_wired_set_copied_renamed_and_deleted() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    let plain = editor.brightness();
    let nodes = editor.graph().nodes().len();
    let spot = editor.empty_canvas();
    editor.drag(PointerButton::Secondary, Modifiers::NONE, spot, spot);
    editor.enter("const");
    editor.wire("constant.number", "tone.adaptation");
    assert!(editor.graph().to_ron().contains("\"adaptation\": \"constant\"") && editor.brightness() > plain);
    let adapted_to_one = editor.brightness();
    editor.click_node("constant");
    editor.drag_slider("Value", 1.0);
    assert!(editor.brightness() < adapted_to_one);
    editor.click("Default");
    assert_eq!(editor.brightness(), adapted_to_one);

    editor.press(Modifiers::NONE, Key::F2);
    editor.enter(" level");
    editor.press(Modifiers::COMMAND, Key::D);
    editor.0.event(Event::Copy);
    editor.0.step();
    let [egui::OutputCommand::CopyText(copied)] = &editor.0.output().platform_output.commands[..] else {
        panic!("nothing was copied")
    };
    editor.0.event(Event::Paste(copied.clone()));
    editor.settle();
    editor.press(Modifiers::NONE, Key::Delete);
    assert_eq!(editor.graph().nodes().keys().skip(nodes).collect::<Vec<_>>(), ["constant level", "constant level_2"]);
}

#[test]
fn selected_nodes_move_together_and_can_be_bypassed() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    let before = editor.graph().layout.positions;
    let glared = editor.brightness();
    editor.click_node("output");
    editor.click_node("glare");
    editor.drag(PointerButton::Primary, Modifiers::SHIFT, editor.place("retina"), editor.place("retina"));
    editor.drag(
        PointerButton::Primary,
        Modifiers::NONE,
        editor.place("glare"),
        editor.place("glare") - vec2(0.0, 30.0),
    );
    let moved: Vec<_> = editor
        .graph()
        .layout
        .positions
        .into_iter()
        .filter(|(id, place)| place[1] < before[id][1] - 20.0)
        .map(|(id, _)| id)
        .collect();
    assert_eq!(moved, ["glare", "retina"]);
    editor.press(Modifiers::NONE, Key::M);
    editor.click("Back to the output");
    assert!(editor.graph().nodes()["retina"].bypassed && editor.brightness() < glared);
}

#[test]
fn a_wrong_wire_is_refused_and_a_broken_graph_keeps_its_picture() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    let graph = editor.graph();
    let pixels = editor.pixels();
    editor.wire("pupil.diameter", "output.colour");
    assert!(editor.shows("“output.colour” takes display colour, but “pupil” gives number"));
    editor.wire("mesopic.seen", "acuity.light");
    assert!(editor.shows("would feed itself") && editor.graph() == graph);

    editor.drag(PointerButton::Secondary, Modifiers::NONE, editor.place("tone.light"), editor.place("tone.light"));
    assert!(editor.shows("“tone” needs a wire into “light”") && editor.pixels() == pixels);
    assert!(editor.shows("Out of date"));
}

#[test]
fn a_wire_dropped_on_nothing_offers_the_nodes_that_fit() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    editor.drag(PointerButton::Primary, Modifiers::NONE, editor.place("tint.tinted"), editor.empty_canvas());
    assert!(editor.shows("DiCE") && !editor.shows("Afterimage"));
    editor.click("DiCE");
    assert_eq!(editor.graph().nodes()["dice"].inputs[0].as_ref().unwrap().node, "tint");
}

#[test]
fn the_psf_is_inspected_and_saved() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    editor.click_node("fft");
    assert_eq!(editor.pixels().size, [1024, 512]);
    editor.click_node("psf");
    assert!(
        editor.shows("psf: kernel") && editor.shows("CIE 135 for its observer") && editor.pixels().size == [333, 333]
    );
    editor.click("Save as EXR…");
    editor.enter(folder.path("psf").to_str().unwrap());
    // A kernel sums to 1.
    assert!((folder.json("info psf.exr --json")["mean"].as_f64().unwrap() * 333.0 * 333.0 - 1.0).abs() < 0.03);
}

#[test]
fn every_popup_can_be_dismissed_and_changes_nothing() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    editor.drag_slider("Age", 0.9);
    editor.click_node("output");
    let graph = editor.graph();
    let none = Modifiers::NONE;
    let control = Modifiers::COMMAND;
    for (modifiers, key, title, button) in [
        (control, Key::O, "Open a picture, a study or a graph", Some("Cancel")),
        (control, Key::S, "Save the study", Some("Cancel")),
        (control, Key::G, "Save the graph", Some("Cancel")),
        (control, Key::P, "Save the picture", Some("Cancel")),
        (control, Key::T, "A report for your client", Some("Cancel")),
        (control, Key::E, "Ready for VR?", Some("Cancel")),
        (control, Key::Q, "Save your changes?", Some("Cancel")),
        (none, Key::F2, "Rename the node", Some("Cancel")),
        (none, Key::F1, "Remove a wire", Some("Close")),
        (Modifiers::SHIFT, Key::A, "Moving lens particles", None),
    ] {
        for way_out in 0..3 {
            editor.press(modifiers, key);
            assert!(editor.shows(title), "{title}");
            match (way_out, button) {
                (0, Some(button)) => editor.click(button),
                (1, _) => editor.drag(PointerButton::Primary, none, Pos2::new(1100.0, 8.0), Pos2::new(1100.0, 8.0)),
                _ => editor.press(none, Key::Escape),
            }
            assert!(!editor.shows(title), "{title}");
        }
    }
    for (menu, item) in [("File", "Export for VR"), ("Compare", "With another observer")] {
        editor.click(menu);
        assert!(editor.shows(item));
        editor.press(none, Key::Escape);
        assert!(!editor.shows(item));
    }
    assert_eq!(editor.graph(), graph);
}

#[test]
fn the_export_dialog_counts_what_the_benchmark_runs() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose_in("Preset", entoptic_graphs::find("vr").unwrap().title);
    editor.press(Modifiers::COMMAND, Key::E);
    for (work, whose) in [("frame", "1440×1600"), ("frame --panorama", "panorama, it")] {
        let ran = folder.json(&format!("bench {work} --backend gpu --runs 1 --json"));
        let megabytes = ran["bytes_moved"].as_f64().unwrap() / 1e6;
        let words = format!("{whose} takes {} dispatches, moves at least {megabytes:.0} MB", ran["dispatches"]);
        assert!(editor.shows(&words), "{words}");
    }
}
