//! The eye's clock.

use entoptic::editor::NodeThumbnail;

use super::*;

#[test]
fn time_runs_from_the_adaptation_that_is_set() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Time");
    editor.drag_slider("Adaptation", 1.0);
    let dazzled = editor.brightness();
    (0..4).for_each(|_| editor.click("Step"));
    assert!(editor.shows("0.4 s") && editor.brightness() > 2 * dazzled);
    editor.click("Reset");
    assert_eq!(editor.brightness(), dazzled);
}

/// The adaptation as its node shows it, and the green in the thumbnail of the tone curve.
fn thumbnail_textures(editor: &Driver) -> (f32, u32) {
    match ["adaptation", "tone"].map(|id| editor.0.state().thumbnail_of(id)) {
        [Some(NodeThumbnail::Text(level)), Some(NodeThumbnail::Picture(_, pixels))] => {
            (level.parse().unwrap(), pixels.pixels.iter().map(|pixel| u32::from(pixel.g())).sum())
        }
        _ => panic!("the nodes show nothing"),
    }
}

#[test]
fn node_values_and_thumbnails_follow_play_and_one_undo_takes_it_back() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Time");
    editor.drag_slider("Adaptation", 1.0);
    let before = editor.study();
    let (dazzled_cd_m2, dark) = thumbnail_textures(&editor);
    editor.0.get_by_label("Play").click();
    editor.wait_until(|editor| {
        let (level_cd_m2, green) = thumbnail_textures(editor);
        level_cd_m2 < dazzled_cd_m2 / 100.0 && green > 2 * dark
    });
    assert!(editor.shows("Pause"));
    editor.press(CONTROL, Key::Z);
    assert!(editor.study() == before && !editor.shows("Pause"));
}

#[test]
fn speed_lets_minutes_pass_and_the_scrubber_goes_back() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose_in("Coming from", "daylight");
    let at_first = editor.pixels();
    editor.choose_in("Speed", "60×");
    editor.0.get_by_label("Play").click();
    editor.wait_until(|editor| editor.case().viewpoint.clock.time_s() > 400.0);
    editor.drag_slider("Moment", 0.0);
    assert!(!editor.shows("Pause") && editor.case().viewpoint.clock.past.is_empty() && editor.pixels() == at_first);
}

#[test]
fn a_side_that_joins_during_play_is_at_the_same_moment() {
    let folder = Folder::new();
    folder.picture("twin.exr", 0.5, 2e5);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Time");
    editor.drag_slider("Adaptation", 1.0);
    (0..5).for_each(|_| editor.click("Step"));
    editor.0.get_by_label("Play").click();
    for label in ["Compare", "With a picture or graph file…"] {
        editor.0.run_steps(4);
        editor.0.get_by_label(label).click();
    }
    editor.0.run_steps(4);
    editor.0.event(Event::Text(folder.path("twin.exr").to_str().unwrap().to_owned()));
    editor.0.key_press(Key::Enter);
    editor.wait_until(|editor| editor.0.state().shown_pixels(1).is_some());
    assert!(editor.shows("Pause") && editor.side(0) == editor.side(1));
}

#[test]
fn a_saved_picture_is_of_the_moment_on_the_screen() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    // Its lens and its pupil move with time, beside the adaptation.
    editor.choose(CONTROL, Key::L, "temporal-glare".as_ref());
    editor.click("Time");
    editor.drag_slider("Adaptation", 0.8);
    (0..7).for_each(|_| editor.click("Step"));
    editor.choose(CONTROL, Key::P, &folder.path("seen.png"));
    let shown: Vec<u8> = editor.pixels().pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
    assert!(*folder.png("seen.png") == shown && editor.shows("0.7 s"));
}

#[test]
fn one_frame_leads_to_all_of_them_and_the_measures_follow_the_one_that_is_shown() {
    let folder = Folder::new();
    folder.drive();
    let mut editor = Driver::open(&folder, "shot0002.exr");
    let lit = editor.row("Illuminance at the eye", 1);
    editor.click("Picture");
    editor.click("Open all numbered frames");
    assert!(editor.shows("frame  1/12"));
    editor.click("Light");
    editor.click("Step");
    assert!(editor.shows("frame  3/12") && editor.row("Illuminance at the eye", 1) == lit);
    editor.click("Step");
    assert!(editor.shows("frame  6/12") && editor.row("Illuminance at the eye", 1) != lit);
    editor.click("Reset");
    assert_eq!(editor.row("Illuminance at the eye", 1), lit);
}
