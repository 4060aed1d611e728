//! The window's arrangement, its messages and its first screen.

use eframe::App as _;

use super::*;

#[test]
fn a_low_window_gives_the_picture_its_height_and_the_arrangement_is_remembered() {
    let folder = Folder::new();
    folder.picture("in.exr", 0.5, 2e5);
    let open = || Driver::new(start_with(&folder, "in.exr"), [1024.0, 640.0], |editor| editor);
    let viewer = |editor: &Driver| editor.0.get_by_label("Viewer").rect();
    let mut editor = open();
    let whole = viewer(&editor);
    assert!(whole.height() > 500.0);

    editor.click("Show the graph");
    for (name, offset) in [("Graph divider", vec2(0.0, 60.0)), ("Side divider", vec2(-80.0, 0.0))] {
        let bar = editor.0.get_by_label(name).rect();
        assert!(bar.size().min_elem() >= 6.0);
        editor.drag(PointerButton::Primary, Modifiers::NONE, bar.center(), bar.center() + offset);
    }
    let arranged = viewer(&editor);
    assert!(arranged.width() < whole.width() - 70.0 && arranged.height() < whole.height() - 150.0);
    editor.0.state_mut().on_exit();
    assert_eq!(viewer(&open()), arranged);
}

#[test]
fn an_error_stands_over_the_picture_until_it_is_dismissed() {
    let folder = Folder::new();
    folder.write("notes.hdr", "not a picture");
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::L, &folder.path("notes.hdr"));
    let error = editor.0.get_by_label_contains("it is not an OpenEXR").rect();
    assert!(editor.0.get_by_label("Viewer").rect().contains_rect(error));
    editor.click("Dismiss");
    assert!(!editor.shows("it is not an OpenEXR"));
}

#[test]
fn the_first_screen_invites_a_render_and_the_title_names_it_in_any_script() {
    let folder = Folder::new();
    folder.picture("駅前.exr", 0.5, 2e5);
    let mut editor =
        Driver::new(Start { files: Vec::new(), ..start_with(&folder, "") }, [900.0, 600.0], |editor| editor);
    let has_glyphs =
        |editor: &Driver| editor.0.ctx.fonts_mut(|fonts| fonts.has_glyphs(&egui::FontId::default(), "駅前"));
    assert!(editor.shows("The ring is where the observer looks") && !has_glyphs(&editor));
    editor.click("Open your render…");
    editor.enter(folder.path("駅前.exr").to_str().unwrap());
    editor.click("Picture");
    assert!(!editor.shows("This is a sample") && has_glyphs(&editor));
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    assert_eq!(editor.0.state().title(), "mine.entoptic – 駅前.exr – Entoptic");
}

#[test]
fn no_tab_and_no_nodes_help_shows_a_backtick() {
    let folder = Folder::new();
    let mut editor = Driver::unfolded(&folder);
    for id in editor.graph().nodes().keys() {
        editor.click_node(id);
        assert!(!editor.shows("`"), "{id}");
    }
    editor.choose(CONTROL, Key::L, &crate::frozen::fixture("light-groups.exr"));
    for tab in ["Light", "Regions", "Targets", "Dimmers", "Time", "Picture", "Passes"] {
        editor.click(tab);
        assert!(editor.shows("“Combined_lamp” is read") && !editor.shows("`"), "{tab}");
    }
}

#[test]
fn export_gives_a_verdict_and_offers_the_fix_for_the_costly_node_with_all_other_changes() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose_in("Observer", "70 years");
    editor.press(CONTROL, Key::E);
    assert!(editor.shows("over a headset's budget"));
    assert!(
        editor.shows("The costliest node is “glare”")
            && editor.shows("With glare.region=foveated and glance.bypassed=true it is within")
    );
    editor.click("Export it with that…");
    editor.enter(folder.path("offered.ron").to_str().unwrap());
    folder.succeeds(
        "export glance --set glare.region=foveated --set glance.bypassed=true --set observer.age=70 -o asked.ron",
    );
    assert_eq!(folder.text("offered.ron"), folder.text("asked.ron"));

    editor.choose_in("Preset", "What a person sees, for VR");
    editor.press(CONTROL, Key::E);
    assert!(editor.shows("This graph is within a headset's budget"));
}
