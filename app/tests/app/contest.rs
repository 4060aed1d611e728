//! Which of two designs glares less, where the threshold of the sources could mislead.

use crate::Folder;

/// The report's words, and then its numbers as CSV, which has the designer's verdicts.
fn contest(folder: &Folder) -> String {
    folder.concluded("first.exr --against second.exr") + &folder.text("page.csv")
}

#[test]
fn a_lamp_just_below_the_threshold_does_not_win_at_night() {
    let folder = Folder::new();
    folder.room("first.exr", 0.05, &[([106, 100], 1, 1900.0)]);
    folder.room("second.exr", 0.05, &[([130, 100], 0, 2500.0)]);
    let page = contest(&folder);
    assert!(page.contains("With them, “second.exr” has less glare") && !page.contains("“first.exr” has less"));
    assert!(page.contains("“Second” has the least glare"), "{page}");

    let measured = folder.json("measure first.exr --json");
    assert_eq!((&measured["veiling_luminance"], &measured["veil_valid"]), (&0.0.into(), &false.into()));
    // CIE 140 for nine pixels of 0.9° at 5.9°: 10.06 · 1900 · 9 · (0.9π/180)²/5.9² = 1.2 cd/m².
    assert!(measured["warnings"].to_string().contains("it is 1.2"), "{measured}");
}

#[test]
fn a_window_that_crosses_the_threshold_decides_nothing() {
    let folder = Folder::new();
    for (name, window_cd_m2) in [("first.exr", 2002.0), ("second.exr", 1998.0)] {
        folder.room(name, 120.0, &[([112, 90], 1, 40_000.0), ([66, 90], 12, window_cd_m2)]);
    }
    let page = contest(&folder);
    assert!(
        page.contains("With them, the sides have about the same UGR") && !page.contains("its UGR is"),
        "{page:.6000}"
    );
    assert!(page.contains("The options do not differ in glare"), "{page}");
}

#[test]
fn panels_just_below_the_threshold_leave_the_ugr_without_a_word_and_without_a_difference() {
    let folder = Folder::new();
    for (name, panel_cd_m2) in [("first.exr", 3400.0), ("second.exr", 1900.0)] {
        folder.room(name, 40.0, &[([150, 100], 0, 9000.0), ([100, 80], 8, panel_cd_m2)]);
    }
    let dimmed = folder.json("measure second.exr --json");
    assert_eq!((&dimmed["ugr_valid"], &dimmed["valid"]), (&false.into(), &true.into()));
    let page = contest(&folder);
    let row = page.lines().find(|row| row.contains(",UGR,") && row.contains("not valid")).unwrap();
    assert!(row.ends_with(",,"), "{row}");
    assert!(page.contains("With them, “second.exr” has less glare: its UGR"), "{page:.6000}");
}
