//! Targets and the visibility map on the command line.

use entoptic_science::adrian::Viewing;

use crate::Folder;
use crate::studies::typed;

const SQUARE: &str = "0.475,0.475,0.525,0.525";

#[test]
fn a_target_gets_its_numbers_and_its_sentence_in_every_form() {
    let folder = Folder::new();
    folder.square("in.exr", 1.2);
    let words = format!("measure in.exr --target {SQUARE} --age 70 --viewing-time 2 --required-level 10");
    let target = folder.json(&format!("{words} --json"))["targets"][0].clone();
    let level = Viewing { adaptation_cd_m2: 1.0, size_arcmin: 30.08, time_s: 2.0, age_years: 70.0 }.level(0.2);
    for (key, expected) in
        [("luminance", 1.2), ("background_luminance", 1.0), ("size_arcmin", 30.08), ("visibility_level", level)]
    {
        assert!((target[key].as_f64().unwrap() / expected - 1.0).abs() < 0.002, "{key}: {target}");
    }
    let sentence = format!("At 70, this is {} times the threshold; you asked for 10.", (level * 10.0).round() / 10.0);
    assert!(target["verdict"] == *sentence && target["enough"] == false && target["valid"] == true, "{target}");
    assert!(folder.succeeds(&words).contains(&format!("{sentence}\n")));
    let table = folder.succeeds(&format!("{words} --csv"));
    assert!(table.contains("target_1_visibility_level") && table.contains(&sentence), "{table}");

    let polygon = "0.475,0.475,0.525,0.475,0.525,0.525,0.475,0.525";
    let both = folder.json(&format!("{words} --target {polygon} --json"));
    assert!((both["targets"][1]["visibility_level"].as_f64().unwrap() / level - 1.0).abs() < 0.002);
}

#[test]
fn a_loose_outline_gets_a_warning_and_an_arrival_its_wait() {
    let folder = Folder::new();
    folder.square("in.exr", 2.0);
    assert!(folder.succeeds("measure in.exr --target 0.45,0.45,0.55,0.55").contains("outline it closely"));
    assert!(!folder.succeeds(&format!("measure in.exr --target {SQUARE}")).contains("outline it closely"));

    let target = |from: u32| {
        folder.json(&format!("measure in.exr --target {SQUARE} --adapted-to {from} --json"))["targets"][0].clone()
    };
    let waits_s = [1, 100, 3000].map(|from| target(from)["enough_after"].as_f64().unwrap());
    assert!(waits_s[0] == 0.0 && 0.0 < waits_s[1] && 10.0 * waits_s[1] < waits_s[2], "{waits_s:?}");
    assert!((target(100)["lingering_luminance"].as_f64().unwrap() - 99.0).abs() < 0.01);
    assert!(target(100)["valid"] == true && target(0)["valid"] == false);
}

#[test]
fn beyond_the_model_a_level_says_so() {
    let folder = Folder::new();
    folder.square("in.exr", 1.2);
    for (flags, cause) in [
        (format!("--target {SQUARE} --age 80"), "holds from 23 to 75 years"),
        ("--target 0.3,0.3,0.7,0.7".to_owned(), "holds up to 60 arcminutes"),
    ] {
        let said = folder.succeeds(&format!("measure in.exr {flags}"));
        assert!(said.contains("[outside the model]") && said.contains(cause), "{said}");
        assert_eq!(folder.json(&format!("measure in.exr {flags} --json"))["targets"][0]["valid"], false);
    }
}

#[test]
fn a_target_that_is_none_is_refused() {
    let folder = Folder::new();
    folder.square("in.exr", 1.2);
    for (flags, named) in [
        ("--target 0.1,0.2", "--target"),
        ("--target 0.1,0.2,0.3,0.4,0.5", "--target"),
        ("--target 0.1,0.2,0.3,1.4", "--target"),
        ("--target 0.1,0.2,0.3,nan", "--target"),
        ("--target 0.1,0.2,0.1,0.4", "--target"),
        ("--target 0.1,0.2,0.3,0.4 --viewing-time 0", "--viewing-time"),
        ("--straylight 0.2", "straylight"),
    ] {
        let refusal = folder.run(&format!("measure in.exr {flags}"));
        let said = String::from_utf8_lossy(&refusal.stderr);
        assert!(!refusal.status.success() && said.contains(named), "{flags}: {said}");
    }
}

#[test]
fn a_study_is_judged_for_each_sides_own_observer() {
    let folder = Folder::new();
    folder.square("in.exr", 1.2);
    let fields = r#"picture: (path: "in.exr"), comparison: (against: Observer(Cataract)),
        targets: [(corners: ((0.475, 0.475), (0.525, 0.525)))], task: (required_level: 3),"#;
    folder.write("mine.entoptic", typed(fields));
    let sides = folder.json("measure mine.entoptic --json");
    for (side, flags) in [(0, "--age 25"), (1, "--age 80 --straylight 1.48")] {
        let of_flags = folder.json(&format!("measure in.exr --target {SQUARE} --required-level 3 {flags} --json"));
        assert_eq!(sides[side]["targets"], of_flags["targets"]);
    }
}

#[test]
fn a_studys_switch_draws_the_presets_marks() {
    let folder = Folder::new();
    folder.write("mine.entoptic", typed(r#"picture: (path: "sample:street"), overlays: (visibility: true),"#));
    folder.succeeds("render mine.entoptic --size 640x360 --backend cpu -o switch.png");
    folder.succeeds("render sample:street -g visibility --size 640x360 --backend cpu -o preset.png");
    folder.succeeds("render sample:street --size 640x360 --backend cpu -o plain.png");
    // The legend lies lower.
    let upper = |name: &str| folder.png(name).as_raw()[..640 * 285 * 3].to_vec();
    assert!(upper("switch.png") == upper("preset.png") && upper("switch.png") != upper("plain.png"));
}

#[test]
fn a_guessed_width_of_view_gives_no_verdict_even_in_a_copy() {
    let folder = Folder::new();
    let values = (0..200 * 200).map(|index| if index / 200 < 103 { 1f32 } else { 2.0 });
    folder.write("plain.pfm", [b"Pf\n200 200\n-1\n".to_vec(), values.flat_map(f32::to_le_bytes).collect()].concat());
    let target =
        |picture: &str| folder.json(&format!("measure {picture} --target {SQUARE} --json"))["targets"][0].clone();
    for ending in ["exr", "hdr"] {
        folder.succeeds(&format!("render plain.pfm --scale 1 --tap input --backend cpu -o guessed.{ending}"));
        folder.succeeds(&format!("render plain.pfm --scale 1 --fov 10 --tap input --backend cpu -o known.{ending}"));
        assert!(target(&format!("known.{ending}"))["valid"] == true);
    }
    for picture in ["plain.pfm --scale 1", "guessed.exr", "guessed.hdr", "guessed.hdr --projection perspective"] {
        let guessed = target(picture);
        assert!(guessed["enough"].is_null(), "{picture}: {guessed}");
        assert!(guessed["warnings"].to_string().contains("view is a guess"), "{picture}: {guessed}");
        assert!(target(&format!("{picture} --fov 10"))["valid"] == true);
    }
    assert!(folder.succeeds("measure plain.pfm --fov 10").contains("picture; give its kind with --projection\n"));
}

#[test]
fn what_is_not_seen_on_arrival_is_not_said_to_be_seen_at_once() {
    let folder = Folder::new();
    folder.square("in.exr", 2.0);
    let mut brief_waits = 0;
    for from_cd_m2 in (0..12).map(|step| 50.0 * 1.3f32.powi(step)) {
        let said = folder.succeeds(&format!("measure in.exr --target {SQUARE} --adapted-to {from_cd_m2}"));
        assert_eq!(said.contains("at once"), !said.contains("It is not seen"), "{said}");
        brief_waits += usize::from(said.contains("made out within a tenth of a second"));
    }
    assert!(brief_waits > 0);
}

#[test]
fn the_picture_at_a_glance_and_its_export_follow_the_viewing_time() {
    let folder = Folder::new();
    folder.square("in.exr", 1.1);
    let drawn = |words: &str| {
        folder.succeeds(&format!("render {words} --backend cpu -o out.png"));
        folder.png("out.png")
    };
    let square_over_ground = |picture: &image::RgbImage| picture[(100, 100)][1] - picture[(100, 120)][1];
    let at_leisure = drawn("in.exr -g glance --viewing-time 2");
    assert!(square_over_ground(&at_leisure) > square_over_ground(&drawn("in.exr -g glance")));
    assert!(at_leisure == drawn("in.exr -g glance --set glance.viewing_time=2"));

    let study = r#"(version: 2, options: [(pictures: {"A": (path: "in.exr")})], task: (viewing_time_s: 2), graph: (name: "glance"))"#;
    folder.write("mine.entoptic", study);
    folder.succeeds("export mine.entoptic -o out.ron");
    assert!(at_leisure == drawn("in.exr -g out.ron"));
}

#[test]
fn a_held_adaptation_makes_the_picture_at_a_glance_darker_and_hides_nothing() {
    let folder = Folder::new();
    folder.square("in.exr", 1.3);
    let shown = r#"shown: (held_adaptation_cd_m2: 10), graph: (name: "glance")"#;
    folder
        .write("mine.entoptic", format!(r#"(version: 2, options: [(pictures: {{"A": (path: "in.exr")}})], {shown})"#));
    let [free, held] = ["in.exr -g glance", "mine.entoptic"].map(|words| {
        folder.succeeds(&format!("render {words} --backend cpu -o out.exr"));
        let rgb = entoptic_pictures::Picture::read(folder.path("out.exr"), &Default::default()).unwrap().rgb;
        [100, 120].map(|row| rgb[(row * 200 + 100) * 3 + 1])
    });
    assert!(held[1] < 0.7 * free[1] && held[0] / held[1] > 0.95 * free[0] / free[1], "{free:?} {held:?}");
}
