//! Graph files, names and endings, and what is kept against a crash.

use std::path::PathBuf;

use entoptic::editor::Chooser;
use entoptic_nodes::ParameterValue;

use super::*;
use crate::frozen::fixture;

#[test]
fn a_graph_is_saved_reopened_and_exported_and_its_picture_is_what_render_gives() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag_slider("Age", 0.9);
    for (key, name) in [(Key::G, "mine.ron"), (Key::P, "editor.png")] {
        editor.press(Modifiers::COMMAND, key);
        editor.enter(folder.path(name).to_str().unwrap());
    }
    assert!(!editor.document().is_changed(), "the graph was all that had changed");
    editor.press(Modifiers::COMMAND, Key::E);
    assert!(editor.shows("dispatches"));
    editor.click("Export…");
    editor.enter(folder.path("for vr").to_str().unwrap());
    folder.succeeds("render in.exr -g for~vr.ron --backend cpu -o render.png");
    assert!(folder.png("editor.png") == folder.png("render.png"));

    let mut later = Driver::start(&folder, Backend::Cpu);
    later.click("File");
    later.click("Open recent ⏵");
    later.click("mine.ron");
    assert_eq!(later.graph(), editor.graph());
    later.press(Modifiers::COMMAND, Key::L);
    later.enter(folder.path("for vr.ron").to_str().unwrap());
    assert!(later.pixels() == editor.pixels() && later.place("output") != later.place("input"));
}

#[test]
fn unsaved_work_comes_back_after_a_crash_but_not_while_its_editor_runs() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag_slider("Age", 0.9);
    assert!(!Driver::start(&folder, Backend::Cpu).shows("Unsaved work was found"));
    editor.click("False colour");
    let study = editor.study();
    drop(editor);
    Driver::start(&folder, Backend::Cpu).press(Modifiers::NONE, Key::Escape);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Restore");
    assert!(editor.study() == study && editor.document().is_changed());
}

/// The files under `tests/fixtures/v1` are frozen. They must never be edited.
#[test]
fn settings_and_unsaved_work_of_version_1_open() {
    let folder = Folder::new();
    let fixtures = fixture("v1/editor");
    for name in ["settings.ron", "unsaved-1-1.ron"] {
        folder.write(&format!("state/{name}"), std::fs::read(fixtures.join(name)).unwrap());
    }
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Restore");
    assert_eq!(editor.graph().get("false_colour.maximum"), Ok(ParameterValue::Number(500.0)));
    assert_eq!(editor.case().picture.path, PathBuf::from("sample:office"));
    editor.click("File");
    editor.click("Open recent ⏵");
    assert!(editor.shows("Büro 2.hdr"));
}

#[test]
fn a_picture_reloads_when_it_is_rewritten_and_stays_when_it_is_damaged() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let night = editor.brightness();
    folder.write("in.exr", &std::fs::read(folder.path("in.exr")).unwrap()[..400]);
    editor.wait_until(|editor| editor.shows("still being written"));
    assert_eq!(editor.brightness(), night);
    folder.picture("in.exr", 500.0, 500.0);
    editor.wait_until(|editor| editor.brightness() > 2 * night);
    assert!(!editor.shows("still being written"));
}

#[test]
fn unsaved_work_of_version_2_opens() {
    let folder = Folder::new();
    folder.write("state/unsaved-1-1.ron", std::fs::read(fixture("editor-v2/unsaved-1-1.ron")).unwrap());
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Restore");
    let study = editor.study();
    assert_eq!(study.presentation().labels().unwrap(), ["25 years", "70 years"]);
    assert_eq!(editor.case().picture.calibration.unwrap().scale_cd_m2, 2.0);
    assert!(study.overlays.false_colour && study.viewpoint().regions.len() == 1);
    assert_eq!(editor.document().path(), Some("/projects/Büro 2.entoptic".as_ref()));
}

/// A system dialog in which the user types this path, and agrees to whatever it asks.
fn typing(path: PathBuf) -> Chooser {
    Box::new(move |_| Box::pin(std::future::ready(vec![path.clone()])))
}

#[test]
fn a_file_whose_ending_is_added_is_not_replaced_without_asking() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    let chooser = typing(folder.path("mine"));
    let mut editor = Driver::new(start_with(&folder, "in.exr"), WINDOW, |editor| editor.with_chooser(chooser));
    for (key, name) in [(Key::G, "mine.ron"), (Key::S, "mine.entoptic"), (Key::P, "mine.png")] {
        folder.write(name, "earlier");
        editor.press(CONTROL, key);
        assert!(editor.shows("Replace the file?"), "{name}");
        editor.click("Cancel");
        assert_eq!(folder.text(name), "earlier");
        editor.press(CONTROL, key);
        editor.click("Replace");
        assert!(std::fs::read(folder.path(name)).unwrap().len() > 100, "{name}");
    }
}

#[test]
fn nothing_is_saved_over_the_picture_or_under_another_kind_of_name() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let before = folder.names();
    for (modifiers, key, name, cause) in [
        (CONTROL_SHIFT, Key::P, "in", "the study reads that file"),
        (CONTROL, Key::S, "mine.ron", "Save graph saves the graph alone"),
        (CONTROL, Key::P, "seen.jpg", "has to end in .png"),
        (CONTROL, Key::S, "nowhere/mine", "mine.entoptic: cannot be written"),
    ] {
        editor.choose(modifiers, key, &folder.path(name));
        assert!(editor.shows(cause), "{cause}");
        editor.click("Cancel");
    }
    assert_eq!(folder.names(), before);
}

#[test]
#[cfg(unix)]
fn a_picture_is_called_saved_only_once_it_is_written_and_quitting_waits_for_it() {
    let folder = Folder::new();
    // Writing into a pipe lasts until it is read.
    assert!(std::process::Command::new("mkfifo").arg(folder.path("slow.png")).status().unwrap().success());
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::P, &folder.path("slow.png"));
    editor.0.get_by_label("Replace").click();
    editor.0.key_press_modifiers(CONTROL, Key::Q);
    let closes = |editor: &mut Driver| {
        editor.0.step();
        let viewport = &editor.0.output().viewport_output[&egui::ViewportId::ROOT];
        viewport.commands.contains(&egui::ViewportCommand::Close)
    };
    let has_closed_early = (0..20).any(|_| closes(&mut editor));
    let says_saving = editor.shows("Saving…") && !editor.shows("Saved");

    let written = std::fs::read(folder.path("slow.png")).unwrap();
    assert!(says_saving && !has_closed_early && image::load_from_memory(&written).is_ok());
    crate::eventually("it closes", || closes(&mut editor));
    editor.settle();
    assert!(editor.shows("Saved"));
}

#[test]
fn a_picture_that_cannot_be_written_is_not_called_saved() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::P, &folder.path("nowhere/seen.png"));
    assert!(editor.shows("The file was not saved") && !editor.shows("Saved "));
}

#[test]
fn save_as_undo_and_save_keep_a_kernels_path() {
    let folder = Folder::new();
    folder.kernel_graph("first/mine.ron");
    std::fs::create_dir(folder.path("second")).unwrap();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::L, &folder.path("first/mine.ron"));
    for (key, name) in [(Key::G, "second/mine.ron"), (Key::S, "second/mine.entoptic")] {
        editor.drag_slider("Age", 0.9);
        editor.choose(CONTROL_SHIFT, key, &folder.path(name));
        editor.press(CONTROL, Key::Z);
        editor.press(CONTROL, key);
        assert!(folder.text(name).contains("\"../first/lens.exr\"") && folder.text(name).contains("\"age\": 25"));
        folder.succeeds(&format!("check {name}"));
    }
}

#[test]
fn another_graph_does_not_take_the_place_of_unsaved_wiring_without_asking() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click_node("Display");
    editor.press(CONTROL, Key::D);
    let wired = editor.graph();
    editor.choose(CONTROL, Key::L, "camera".as_ref());
    assert!(editor.shows("The graph “glance” has changes"));
    editor.click("Save");
    editor.enter(folder.path("mine").to_str().unwrap());
    assert_eq!(Graph::from_ron(&folder.text("mine.ron")).unwrap(), wired);
    assert_eq!(editor.study().graph.name, "camera");
}

#[test]
fn a_bracket_is_merged_and_opened_with_what_was_assumed() {
    let folder = Folder::new();
    folder.bracket();
    let files = ["a.jpg", "b.jpg", "c.jpg"].map(|name| folder.path(name)).into();
    let mut editor = Driver::new(Start { files, ..start_with(&folder, "") }, WINDOW, |editor| editor);
    editor.click("Merge…");
    editor.enter(folder.path("room").to_str().unwrap());
    assert_eq!(editor.case().picture.path, folder.path("room.hdr"));
    assert!(editor.shows("The bracket is merged") && editor.shows("calibrate it with a meter's reading"));
}

#[test]
fn a_camera_is_saved_with_one_merge_and_chosen_for_the_next() {
    let folder = Folder::new();
    folder.bracket();
    let mut editor = Driver::new(Start { files: Vec::new(), ..start_with(&folder, "") }, WINDOW, |editor| editor);
    let fill = |editor: &mut Driver, label: &str, text: &str| {
        editor.0.get_by_role_and_label(Role::TextInput, label).focus();
        editor.settle();
        editor.0.get_by_role_and_label(Role::TextInput, label).type_text(text);
        editor.settle();
    };
    editor.choose(CONTROL, Key::B, &folder.path("*.jpg"));
    fill(&mut editor, "Factor", "2");
    fill(&mut editor, "Width of view", "70");
    fill(&mut editor, "Save the camera as", "Mine");
    editor.click("Merge…");
    editor.enter(folder.path("first").to_str().unwrap());
    editor.click("Close");

    editor.choose(CONTROL, Key::B, &folder.path("*.jpg"));
    editor.choose_in("Saved camera", "Mine");
    editor.click("Merge…");
    editor.enter(folder.path("second").to_str().unwrap());
    let info = folder.json("info second.hdr --json");
    assert_eq!((&info["calibrated"], &info["field_of_view"][0]), (&true.into(), &70.0.into()));
    assert!((info["mean"].as_f64().unwrap() / (2.0 * 990.0 / 100f64.ln()) - 1.0).abs() < 0.02, "{info}");
}
