//! Dimmers and light groups in a study's file.

use crate::Folder;
use crate::frozen::fixture;
use crate::studies::typed;

const WHOLE: &str = "regions: [(corners: ((0, 0), (1, 1)))],";

fn within(dimmers: &str) -> String {
    let path = fixture("light-groups-within.exr");
    let groups =
        r#"[(name: "lamp", from: Within("Room.Combined_lamp")), (name: "sky", from: Within("Room.Combined_sky"))]"#;
    typed(&format!(
        "picture: (path: {path:?}, layer: \"Room.Combined\", calibration: (scale_cd_m2: 1), light_groups: {groups}, dimmers: {dimmers}), {WHOLE}"
    ))
}

#[test]
fn groups_within_a_finished_picture_leave_the_rest_of_its_light_alone() {
    let folder = Folder::new();
    // Of 250, the lamp gives 170 and the sky 30.
    for (dimmers, expected) in [
        ("()", 250.0),
        (r#"(groups: {"lamp": 0.5})"#, 165.0),
        ("(own: 0)", 200.0),
        (r#"(all: 2, groups: {"sky": 0})"#, 440.0),
    ] {
        folder.write("mine.entoptic", within(dimmers));
        let measures = folder.json("measure mine.entoptic --json");
        assert!((measures["region_luminance"].as_f64().unwrap() - expected).abs() < 0.01, "{dimmers}: {measures}");
        assert_eq!(measures["warnings"].to_string().contains("changed by the dimmers"), dimmers != "()");
    }
}

#[test]
fn groups_that_hold_more_than_their_picture_make_it_not_valid() {
    let folder = Folder::new();
    folder.write("mine.entoptic", within("()").replace("\"Room.Combined\"", "\"Back.Combined\""));
    assert!(folder.succeeds("measure mine.entoptic").contains("not valid: its light groups hold 10 times"));
}

#[test]
fn what_cannot_be_added_or_dimmed_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    folder.square("square.exr", 1.0);
    folder.write("plain.pfm", [&b"Pf\n96 64\n-1\n"[..], &1f32.to_le_bytes().repeat(96 * 64)].concat());
    folder.drive();
    let adding = |picture: &str, file: &str| {
        typed(&format!(r#"picture: (path: "{picture}", light_groups: [(name: "more", from: File("{file}"))]),"#))
    };
    for (study, cause) in [
        (adding("in.exr", "square.exr"), "square.exr: it cannot be added to in.exr, because it is 200×200"),
        (adding("in.exr", "plain.pfm"), "it is not calibrated"),
        (adding("in.exr", "./in.exr"), "would count twice"),
        (adding("shot%04d.exr", "in.exr"), "only a still picture"),
        (within("()").replace("Within", "Layer"), "would count twice; it lies `Within` the finished picture"),
        (within(r#"(groups: {"lamps": 0.5})"#), "did you mean `lamp`"),
        (within("(all: 0)"), "`all`: 0 is outside its range"),
        (within(r#"(groups: {"sky": -1})"#), "`sky`: -1 is outside its range"),
    ] {
        folder.write("mine.entoptic", study);
        let refusal = folder.run("measure mine.entoptic");
        let said = String::from_utf8_lossy(&refusal.stderr);
        assert!(!refusal.status.success() && said.contains(cause), "{said}");
    }
}
