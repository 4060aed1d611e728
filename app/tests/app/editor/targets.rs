//! Marking targets, the map's switch, and observers by name.

use entoptic_study::Shape;

use super::*;

fn with_square(folder: &Folder, backend: Backend) -> Driver {
    folder.square("in.exr", 1.5);
    Driver::start(folder, backend)
}

#[test]
fn a_dragged_target_gets_the_sentence_that_measure_gives_for_each_side() {
    let folder = Folder::new();
    let mut editor = with_square(&folder, Backend::Cpu);
    editor.click("Mark a target");
    editor.drag_in_square([0.47; 2], [0.53; 2]);
    editor.click("Compare");
    editor.click("With another observer");
    assert_eq!(editor.row("Its background", 2), ["1 cd/m²"; 2]);

    editor.choose(CONTROL, Key::S, &folder.path("mine.entoptic"));
    let sides = folder.json("measure mine.entoptic --json");
    for (side, age) in [(0, "At 25"), (1, "At 70")] {
        let sentence = sides[side]["targets"][0]["verdict"].as_str().unwrap();
        assert!(sentence.starts_with(age) && editor.shows(sentence), "{sentence}");
    }

    editor.click("Remove");
    assert!(editor.case().viewpoint.targets.is_empty());
    editor.press(CONTROL, Key::Z);
    assert_eq!(editor.case().viewpoint.targets.len(), 1);
}

#[test]
fn clicks_draw_a_polygon_and_escape_gives_one_up() {
    let folder = Folder::new();
    let mut editor = with_square(&folder, Backend::Cpu);
    let corners = [[0.2, 0.2], [0.7, 0.3], [0.4, 0.8]];
    editor.click("Mark a target");
    corners[1..].iter().for_each(|&corner| editor.drag_in_square(corner, corner));
    editor.press(Modifiers::NONE, Key::Escape);
    assert!(editor.case().viewpoint.targets.is_empty());

    editor.click("Mark a target");
    corners.iter().chain(&corners[..1]).for_each(|&corner| editor.drag_in_square(corner, corner));
    let Shape::Polygon(drawn) = &editor.case().viewpoint.targets[0].shape else { panic!("it is no polygon") };
    assert_eq!(drawn.len(), 3);
    assert!(drawn.iter().zip(corners).all(|(&found, wanted)| Pos2::from(found).distance(wanted.into()) < 0.02));
    assert!(editor.shows("Outside the model"));
}

#[test]
fn the_switch_marks_what_a_named_observer_loses_and_leaves_the_graph_alone() {
    for backend in [Backend::Cpu, Backend::Gpu] {
        let folder = Folder::new();
        let mut editor = with_square(&folder, backend);
        let red = |editor: &Driver| editor.pixels().pixels.iter().filter(|pixel| pixel.r() / 2 > pixel.g()).count();
        let graph = editor.graph();
        editor.click("Visibility");
        assert!(red(&editor) == 0 && editor.graph() == graph);

        editor.choose_in("Observer", "severe low vision");
        assert!(red(&editor) >= 20, "{}", red(&editor));
        editor.click("Visibility");
        assert_eq!(red(&editor), 0);
        editor.choose_in("Observer", "25 years");
        assert!(editor.graph() == graph);
    }
}
