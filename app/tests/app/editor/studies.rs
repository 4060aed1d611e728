//! A study keeps everything on the screen.

use super::*;
use crate::relative;

/// Two panoramas side by side, with something of everything changed.
fn busy_editor(folder: &Folder) -> Driver {
    folder.panorama("job/renders/Büro 1.exr");
    folder.panorama("job/renders/Büro 2.exr");
    let mut editor = Driver::open(folder, "job/renders/Büro 1.exr");
    editor.click("Picture");
    editor.click("Apply");
    editor.click("Light");
    editor.compare_with(&folder.path("job/renders/Büro 2.exr"));
    editor.click("Side by side");
    editor.drag_slider("Age", 0.8);
    editor.drag_in_viewer(Modifiers::NONE, [0.1, 0.8], [0.2, 0.7]);
    editor.drag_in_viewer(Modifiers::NONE, [0.25, 0.5], [0.3, 0.3]);
    editor.drag_in_viewer(Modifiers::SHIFT, [0.6, 0.3], [0.9, 0.4]);
    editor.click("Time");
    editor.drag_slider("Adaptation", 0.9);
    editor.click("Step");
    editor.click("Step");
    editor.click("Light");
    editor
}

fn screen(editor: &Driver) -> ([ColorImage; 2], Vec<String>) {
    ([editor.side(0), editor.side(1)], editor.row("Illuminance at the eye", 23))
}

#[test]
fn a_moved_study_reopens_to_the_same_screen_and_render_gives_its_picture() {
    let folder = Folder::new();
    let mut editor = busy_editor(&folder);
    let study = editor.study();
    assert!(
        study.presentation().first().picture.calibration.is_some()
            && study.viewpoint().look.gaze != [0.5; 2]
            && study.viewpoint().look.view.yaw_deg != 0.0
    );
    editor.choose(CONTROL, Key::S, &folder.path("job/mine"));
    editor.choose(CONTROL, Key::P, &folder.path("editor.png"));
    assert!(!editor.document().is_changed());
    let before = screen(&editor);
    drop(editor);

    std::fs::rename(folder.path("job"), folder.path("moved")).unwrap();
    let later = Driver::open(&folder, "moved/mine.entoptic");
    assert!(screen(&later) == before && !later.document().is_changed() && !later.shows("Unsaved work"));
    folder.succeeds("render moved/mine.entoptic --backend cpu -o render.png");
    assert!(folder.png("editor.png") == folder.png("render.png"));

    let elsewhere = Driver::new(start_with(&folder, "moved/mine.entoptic"), [1200.0, 1000.0], |editor| editor);
    assert_eq!(screen(&elsewhere).1, before.1, "another window's shape moves neither the gaze nor the region");
}

#[test]
fn every_change_is_undone_and_comes_back_after_a_crash() {
    let folder = Folder::new();
    let editor = busy_editor(&folder);
    let before = screen(&editor);
    drop(editor);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Restore");
    assert!(screen(&editor) == before);
    editor.press(CONTROL, Key::Z);
    assert!(screen(&editor) == before && editor.document().is_changed(), "no undo throws the work away");

    let folder = Folder::new();
    let mut editor = busy_editor(&folder);
    let mut steps = 0;
    while editor.document().is_changed() {
        editor.press(CONTROL, Key::Z);
        steps += 1;
    }
    assert!(steps == 10 && !editor.document().can_undo(), "{steps}");
}

#[test]
fn a_saved_picture_has_both_sides_in_false_colour_with_labels_and_a_legend() {
    let folder = Folder::new();
    folder.picture("in.exr", 2.0, 2.0);
    folder.picture("bright.exr", 300.0, 300.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("bright.exr"));
    editor.click("False colour");
    editor.choose(CONTROL, Key::P, &folder.path("seen.png"));

    let seen = folder.png("seen.png");
    let (width, height) = seen.dimensions();
    let colours_in = |columns: std::ops::Range<u32>, rows: std::ops::Range<u32>| {
        let inside = seen.enumerate_pixels().filter(|(x, y, _)| columns.contains(x) && rows.contains(y));
        inside.map(|(.., pixel)| pixel.0).collect::<std::collections::BTreeSet<_>>()
    };
    for (side, x) in [(0, width * 2 / 5), (1, width * 3 / 5)] {
        assert_eq!(seen[(x, height / 2)].0, editor.side(side).pixels[0].to_array()[..3]);
    }
    assert!(colours_in(0..width / 3, 0..30).len() > 10 && colours_in(width * 2 / 3..width, 0..30).len() > 10, "labels");
    assert!(colours_in(20..21, height / 3..height).len() > 50, "a legend");
}

#[test]
fn a_missing_picture_is_asked_for_and_keeps_its_calibration() {
    let folder = Folder::new();
    folder.write("in.pfm", relative(0.25));
    let mut editor = Driver::open(&folder, "in.pfm");
    editor.click("Calibrate…");
    editor.click("Office");
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    let pixels = editor.pixels();
    std::fs::rename(folder.path("in.pfm"), folder.path("found.pfm")).unwrap();

    let mut later = Driver::start(&folder, Backend::Cpu);
    later.choose(CONTROL, Key::L, &folder.path("mine.entoptic"));
    assert!(later.shows("in.pfm: ") && later.0.state().shown_pixels(0).is_none() && !later.shows("Illuminance"));
    later.click("Locate…");
    later.enter(folder.path("found.pfm").to_str().unwrap());
    assert!(later.pixels() == pixels && later.document().is_changed());
}

#[test]
fn a_missing_second_picture_leaves_the_first_alone_and_is_not_saved_as_it() {
    let folder = Folder::new();
    folder.picture("other.exr", 5.0, 5.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("other.exr"));
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    std::fs::remove_file(folder.path("other.exr")).unwrap();

    let mut later = Driver::open(&folder, "mine.entoptic");
    assert!(later.shows("Locate…") && later.pixels() == editor.pixels() && later.0.state().shown_pixels(1).is_none());
    later.choose(CONTROL, Key::P, &folder.path("seen.png"));
    assert!(!folder.path("seen.png").exists());
}

#[test]
fn opening_a_study_asks_about_the_one_at_work() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::S, &folder.path("plain"));
    editor.click("Sources");
    editor.choose(CONTROL, Key::L, &folder.path("plain.entoptic"));
    assert!(editor.shows("The study “plain.entoptic” has changes") && editor.study().overlays.sources);
    editor.click("Discard");
    assert!(!editor.study().overlays.sources && !editor.document().is_changed());
}

#[test]
fn once_the_gaze_has_moved_no_window_and_no_layout_moves_a_number() {
    let folder = Folder::new();
    let mut editor = Driver::new(Start { files: Vec::new(), ..start_with(&folder, "") }, WINDOW, |editor| editor);
    editor.drag_in_viewer(Modifiers::NONE, [0.5, 0.5], [0.6, 0.35]);
    let veil = editor.row("Veil at the gaze", 1);
    editor.0.set_size(vec2(1000.0, 900.0));
    editor.settle();
    editor.click("Stereo");
    assert_eq!(editor.row("Veil at the gaze", 1), veil);
    let aspect = editor.case().viewpoint.aspect;
    editor.click("Fill");
    assert!(editor.case().viewpoint.aspect < aspect / 2.0 && editor.row("Veil at the gaze", 1) == veil);
}

#[test]
fn the_wipe_is_saved_where_it_lies_on_the_picture() {
    let folder = Folder::new();
    folder.picture("in.exr", 2.0, 2.0);
    folder.picture("bright.exr", 300.0, 300.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("bright.exr"));
    editor.drag_in_viewer(Modifiers::NONE, [0.5, 0.8], [0.3, 0.8]);
    // The picture is 3:2, and as high as the viewer.
    let viewer = editor.0.get_by_label("Viewer").rect();
    let expected = 0.5 - 0.2 * viewer.aspect_ratio() / 1.5;
    assert!((editor.study().comparison.unwrap().wipe - expected).abs() < 0.01);
}

#[test]
fn another_picture_makes_another_study_which_is_not_saved_over_the_first() {
    let folder = Folder::new();
    folder.picture("other.exr", 5.0, 5.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    editor.choose(CONTROL, Key::L, &folder.path("other.exr"));
    editor.press(CONTROL, Key::S);
    assert!(editor.shows("Save the study") && folder.text("mine.entoptic").contains("in.exr"));
}

#[test]
fn saving_takes_what_is_being_typed() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose(CONTROL, Key::S, &folder.path("mine"));
    editor.0.get_by(|node| node.role() == Role::SpinButton && node.value().as_deref() == Some("25 years")).click();
    editor.settle();
    editor.0.event(Event::Text("61".to_owned()));
    editor.settle();
    editor.press(CONTROL, Key::S);
    assert!(folder.text("mine.entoptic").contains("\"age\": 61"));
}

/// Writes a study of one option from these viewpoints, and its pictures.
fn render_job(folder: &Folder, name: &str, viewpoints: &[&str]) {
    viewpoints.iter().for_each(|viewpoint| folder.picture(&format!("{viewpoint}.exr"), 5.0, 50.0));
    let pictures: String = viewpoints.iter().map(|name| format!(r#""{name}": (path: "{name}.exr"),"#)).collect();
    folder.write(name, format!(r#"(version: 2, options: [(name: "Cove", pictures: {{{pictures}}})])"#));
}

#[test]
fn a_job_that_is_rendered_again_joins_the_open_study_and_its_unsaved_work() {
    let folder = Folder::new();
    render_job(&folder, "room.entoptic", &["door", "desk"]);
    let mut editor = Driver::open(&folder, "room.entoptic");
    editor.drag_in_viewer(Modifiers::SHIFT, [0.4, 0.3], [0.6, 0.4]);

    render_job(&folder, "new.entoptic", &["door", "sofa"]);
    folder.succeeds("renew room.entoptic --rendered new.entoptic --outdated desk.exr");
    editor.wait_until(|editor| editor.study().names(entoptic_study::Axis::Viewpoint) == ["door", "sofa"]);
    assert!(editor.study().viewpoint().regions.len() == 1 && editor.document().is_changed());
    editor.press(CONTROL, Key::S);
    assert!(!editor.document().is_changed(), "it saves without asking");

    render_job(&folder, "new.entoptic", &["door", "sofa", "bar"]);
    folder.succeeds("renew room.entoptic --rendered new.entoptic");
    editor.wait_until(|editor| editor.study().viewpoints.len() == 3);
    assert!(editor.study().viewpoint().regions.len() == 1 && !editor.document().is_changed());
}

#[test]
fn other_programs_can_tell_for_how_long_a_study_is_open() {
    let folder = Folder::new();
    render_job(&folder, "room.entoptic", &["door"]);
    let state_folder = start_with(&folder, "").state_folder.unwrap();
    let is_open = || entoptic::editor::is_open(&folder.path("room.entoptic"), &state_folder);
    assert!(!is_open());
    let editor = Driver::open(&folder, "room.entoptic");
    crate::eventually("the study is open", is_open);
    drop(editor);
    crate::eventually("the study is closed", || !is_open());
}
