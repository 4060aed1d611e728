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

#[test]
fn a_dragged_edge_gets_the_verdict_that_measure_gives_against_the_limit_that_is_typed() {
    let folder = Folder::new();
    folder.scene(
        "in.exr",
        entoptic_tests::Shape::perspective([200; 2], 50.0),
        |own| if own.y > 0.0 { 100.0 } else { 50.0 },
    );
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Targets");
    editor.click("Mark an edge");
    editor.drag_in_square([0.2, 0.51], [0.8, 0.495]);
    assert!(editor.shows("It has enough contrast. Its contrast is 0.33"));
    editor.type_number("Required contrast", 0, "0.4");
    editor.click("Walker");

    editor.choose(CONTROL, Key::S, &folder.path("mine.entoptic"));
    let measured = folder.json("measure mine.entoptic --json");
    let sentence = measured["edges"][0]["verdict"].as_str().unwrap();
    assert!(sentence.contains("too little contrast") && editor.shows(sentence), "{sentence}");
    assert_eq!(editor.study().task.required_level, 4.0);
}

#[test]
fn a_region_is_rated_as_a_road_without_the_lamp_that_is_left_out() {
    let folder = Folder::new();
    folder.room("in.exr", 1.0, &[([90, 100], 1, 1e4), ([115, 88], 1, 1e4)]);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Regions");
    editor.click("Mark a region");
    editor.drag_in_square([0.4, 0.6], [0.6, 0.8]);
    editor.click("As a road");
    editor.click("Driver");
    editor.click("Mesopic");
    let with_both = editor.number("Standard's TI", 0);
    editor.click("Leave out lamps");
    editor.drag_in_square([0.41, 0.46], [0.48, 0.54]);
    let with_one = editor.number("Standard's TI", 0);
    assert!(with_one < with_both / 2.0 && editor.number("Mesopic luminance", 0) > 1.0);

    editor.choose(CONTROL, Key::S, &folder.path("mine.entoptic"));
    let road = &folder.json("measure mine.entoptic --json")["regions"][0];
    assert!((road["standard_threshold_increment"].as_f64().unwrap() / with_one - 1.0).abs() < 0.01);
    assert!(road["sp_ratio"].is_number());
}

#[test]
fn the_table_of_all_cases_plots_a_level_against_the_distance_that_is_typed() {
    let folder = Folder::new();
    crate::roads::write_approach(&folder, "Box");
    let mut editor = Driver::open(&folder, "mine.entoptic");
    editor.click("Targets");
    editor.type_number("Distance", 0, "45");
    if !editor.shows("level against distance") {
        editor.click("All cases");
    }
    editor.wait_until(|editor| editor.shows("It is seen well enough from 20 m to 45 m."));
}
