//! A designer's three questions, each from a render to a page.

use entoptic_science::adrian::Viewing;
use entoptic_science::recovery;

use super::*;

impl Driver {
    fn report(&mut self, folder: &Folder) -> String {
        self.click("Report…");
        self.click("Save the report…");
        self.enter(folder.path("report").to_str().unwrap());
        assert!(self.shows("The report is saved"));
        self.click("Close");
        folder.words("report.html")
    }

    /// The first sentence on the screen that has these words.
    fn sentence(&self, words: &str) -> String {
        self.0.get_all_by_label_contains(words).next().unwrap().accesskit_node().value().unwrap()
    }
}

#[test]
fn can_a_driver_of_70_see_the_pedestrian_and_what_if_the_lamps_are_dimmed_by_half() {
    let folder = Folder::new();
    folder.square("in.exr", 1.5);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.choose_in("Observer", "70 years");
    editor.click("Mark a target");
    editor.drag_in_square([0.475; 2], [0.525; 2]);
    editor.click("Compare");
    editor.click("With the lights dimmed");

    let levels = [0, 1, 2].map(|column| editor.number("Visibility level", column));
    for (level, light) in levels.into_iter().zip([1.0, 0.5]) {
        let expected =
            Viewing { adaptation_cd_m2: light, size_arcmin: 30.0, time_s: 0.2, age_years: 70.0 }.level(0.5 * light);
        // The pointer finds the square's edge only to a pixel of the screen.
        assert!((level / expected - 1.0).abs() < 0.1, "{level} {expected}");
    }
    assert!(levels[2] < 0.0 && (levels[1] - levels[0] - levels[2]).abs() < 0.02);
    let verdict = editor.sentence("all light at 50%: It is seen");
    let answer = verdict.split_once(": ").unwrap().1.split_inclusive('.').next().unwrap();
    let words = editor.report(&folder);
    let close_up = words.split("In, all light at 50% ").filter(|part| part.contains(" level It is")).last().unwrap();
    let level: f64 = close_up.split(' ').nth(1).unwrap().parse().unwrap();
    assert!((level / levels[1] - 1.0).abs() < 0.05 && close_up.contains(answer), "{close_up}");
}

#[test]
fn which_of_two_offices_glares_less_and_which_source_is_to_blame() {
    let folder = Folder::new();
    for (name, right_cd_m2) in [("in.exr", 15_000.0), ("louvres.exr", 2500.0)] {
        folder.room(name, 60.0, &[([60, 70], 2, 5000.0), ([139, 70], 2, right_cd_m2)]);
    }
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.compare_with(&folder.path("louvres.exr"));

    // Mirrored lamps count by the square of their luminance: 8·log((1 + 0.25)/(1 + 9)).
    assert_eq!(editor.row("UGR", 3)[2], "−7.2");
    let verdict = "“louvres.exr” has less glare: its UGR is 7.2 lower.";
    assert!(
        editor.shows(verdict) && editor.shows("Source 1 gives 90% of the glare") && editor.shows("Source 1 gives 80%")
    );
    editor.0.get_all_by_label("Source 1").next().unwrap().click();
    editor.settle();
    let viewer = editor.0.get_by_label("Viewer").rect();
    let ring = editor.0.output().shapes.iter().find_map(|clipped| match &clipped.shape {
        egui::Shape::Circle(circle) if circle.radius > 20.0 => Some(circle.center),
        _ => None,
    });
    let across_first_side = (ring.unwrap().x - viewer.left()) / (viewer.width() / 2.0);
    assert!((0.6..0.8).contains(&across_first_side), "{across_first_side}");
    let words = editor.report(&folder);
    assert!(words.contains("“Louvres” has the least glare.") && words.contains("Source 1 gives 90% of the glare"));
}

#[test]
fn how_long_after_leaving_a_lit_room_can_the_steps_be_seen() {
    let folder = Folder::new();
    folder.square("in.exr", 0.4);
    let mut start = start_with(&folder, "in.exr");
    start.corrections.scale_cd_m2 = Some(0.02);
    let mut editor = Driver::new(start, WINDOW, |editor| editor);
    editor.click("Mark a target");
    editor.drag_in_square([0.475; 2], [0.525; 2]);
    editor.type_number("Required level", 0, "2");
    let adapted = (editor.number("Visibility level", 0), editor.brightness());
    assert!(editor.shows("quick recovery: people need minutes"));

    editor.choose_in("Coming from", "a lit room");
    assert!(editor.shows("real recovery") && editor.number("Visibility level", 0) < 0.05);
    let answer = editor.sentence("Coming from a lit room (100 cd/m²), it can just be made out after about");
    // By the published course, the level that is asked for is reached then.
    let progress = editor.number("Seen well after", 0) as f32 / 1200.0;
    let lingering_cd_m2 = 100.0 * 10f64.powf(6.0 * f64::from(recovery::remaining(progress)) - 6.0);
    let then = Viewing { adaptation_cd_m2: 0.02 + lingering_cd_m2, size_arcmin: 30.0, time_s: 0.2, age_years: 25.0 };
    assert!((then.level(-0.012) / -2.0 - 1.0).abs() < 0.2, "{}", then.level(-0.012));
    editor.click("Go to the moment when it is seen");
    assert_eq!(editor.number("Visibility level", 0), 2.0);
    assert!(editor.brightness() < adapted.1);

    editor.drag_slider("Moment", 1.0);
    assert!(editor.shows("30 min") && editor.number("Visibility level", 0) == adapted.0);
    assert!(editor.report(&folder).contains(&answer));
}

#[test]
fn a_report_that_ends_waits_for_the_question_that_is_open() {
    let folder = Folder::new();
    folder.square("in.exr", 1.5);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Report…");
    editor.click("Save the report…");
    editor.0.event(egui::Event::Text(folder.path("page").display().to_string()));
    editor.0.key_press(Key::Enter);
    editor.0.run_steps(2);
    editor.choose(Modifiers::COMMAND, Key::S, &folder.path("mine.entoptic"));
    assert!(editor.shows("The report is saved"));
    assert!(folder.path("page.html").exists() && folder.path("mine.entoptic").exists());
}

#[test]
fn the_editor_remembers_the_firm_for_the_next_study_and_not_the_client() {
    let folder = Folder::new();
    folder.room("room.exr", 40.0, &[([130, 70], 2, 300_000.0)]);
    folder.write("logo.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>"#);
    let mut editor = Driver::open(&folder, "room.exr");
    editor.click("Report…");
    editor.fill_in("Client", 0, "The town");
    editor.fill_in("Author", 0, "Our firm");
    for label in ["Limits", "UGR, at most", "Sections", "Look around", "Choose a logo…"] {
        editor.click(label);
    }
    editor.enter(folder.path("logo.svg").to_str().unwrap());
    editor.click("Save the report…");
    editor.enter(folder.path("first").to_str().unwrap());
    let words = folder.words("first.html");
    assert!(words.contains("Client The town Prepared by Our firm") && words.contains("limit 19)"), "{words}");
    editor.click("Close");
    editor.choose(CONTROL, Key::S, &folder.path("first"));
    drop(editor);

    let words = Driver::open(&folder, "room.exr").report(&folder);
    assert!(words.contains("Prepared by Our firm") && !words.contains("The town") && !words.contains("at most"));
    assert!(!words.contains("Look around") && folder.text("report.html").contains("data:image/svg+xml"));
}
