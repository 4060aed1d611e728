//! Studies on the command line.

use crate::frozen::fixture;
use crate::{Folder, relative};

/// A study as a user would type it, with the preset `eye` and these fields.
pub fn typed(fields: &str) -> String {
    format!(
        "(\n  version: 1,\n  {fields}\n  graph: (name: \"eye\", contents: {}),\n)\n",
        entoptic_graphs::ALL[0].ron.trim()
    )
}

#[test]
fn a_study_gives_what_its_flags_give() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    folder.write(
        "mine.entoptic",
        typed(
            r#"picture: (path: "around.exr", calibration: (scale_cd_m2: 3)),
            view: (yaw_deg: 20, pitch_deg: -5, width_deg: 70), gaze: (0.2, 0.6),
            regions: [(corners: ((0.1, 0.1), (0.4, 0.3)), drawn_in: (view: (yaw_deg: 20, pitch_deg: -5, width_deg: 70), aspect: 1.7777778))],"#,
        ),
    );
    let flags = "around.exr --scale 3 --view 20,-5,70 --gaze 0.2,0.6";
    folder.succeeds("render mine.entoptic --size 64x36 --tap retina --backend cpu -o study.exr");
    folder.succeeds(&format!("render {flags} --size 64x36 --tap retina --backend cpu -o flags.exr"));
    assert_eq!(std::fs::read(folder.path("study.exr")).unwrap(), std::fs::read(folder.path("flags.exr")).unwrap());

    let of_study = folder.json("measure mine.entoptic --json");
    let of_flags = folder.json(&format!("measure {flags} --region 0.1,0.1,0.4,0.3 --json"));
    for (key, value) in of_flags.as_object().unwrap().iter().filter(|(key, _)| *key != "file") {
        assert_eq!(of_study[key], *value, "{key}");
    }
}

#[test]
fn each_side_is_measured_and_its_values_are_written_alone() {
    let folder = Folder::new();
    folder.write("a.pfm", relative(1.0));
    folder.write("b.pfm", relative(4.0));
    folder
        .write("mine.entoptic", typed(r#"picture: (path: "a.pfm"), comparison: (against: Picture((path: "b.pfm"))),"#));
    let sides = folder.json("measure mine.entoptic --scale 10 --json");
    let lux = [0, 1].map(|side| sides[side]["vertical_illuminance"].as_f64().unwrap());
    assert!((lux[1] / lux[0] - 4.0).abs() < 1e-5 && sides[1]["side"] == 2);

    let refusal = folder.run("render mine.entoptic --tap input.light -o out.exr");
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("choose it with --side"));
    folder.succeeds("render mine.entoptic --scale 10 --side 2 --tap input.light --backend cpu -o out.exr");
    assert!((folder.json("info out.exr --json")["mean"].as_f64().unwrap() - 40.0).abs() < 1e-3);
}

#[test]
fn each_mistake_in_a_study_gets_its_cause() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    let picture = r#"picture: (path: "in.exr"),"#;
    for (text, cause) in [
        (typed(picture).replacen("version: 1", "version: 3, dimmers: []", 1), "from a newer Entoptic"),
        (typed(&format!("{picture} gase: (0.5, 0.5),")), "did you mean `gaze`"),
        (typed(&format!("{picture} gaze: (0.5, 1.5),")), "`gaze`: 1.5 is outside its range"),
        (typed(&format!("{picture} comparison: (against: Age(170)),")), "`Age`: 170 is outside its range"),
        (typed(r#"picture: (path: "in.exr", projection: "fishy"),"#), "did you mean `fisheye`"),
        (typed(picture).replace("\"age\"", "\"aeg\""), "line 13, column 18: `observer` has no parameter `aeg`"),
        (entoptic_graphs::ALL[0].ron.to_owned(), "it is a graph, where a study is expected"),
        (String::new(), "mine.entoptic: "),
    ] {
        folder.write("mine.entoptic", text);
        let output = folder.run("render mine.entoptic -o out.png");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && said.contains("mine.entoptic: ") && said.contains(cause),
            "{cause}: {said}"
        );
    }
}

#[test]
fn studies_of_version_1_open_whole() {
    for name in ["ages", "graphs", "pictures", "targets", "dimmers"] {
        let path = fixture(&format!("study-v1/{name}.entoptic"));
        let opened = entoptic_study::file::open(&path).unwrap();
        assert!(opened.unread.is_empty() && opened.study.presentation().cases.len() == 2, "{name}");
        let again = entoptic_study::file::to_text(&opened.study, path.parent()).unwrap();
        let reopened = entoptic_study::file::from_bytes(again.as_bytes(), path.parent().unwrap()).unwrap();
        assert!(reopened.study == opened.study, "{name}");
        // Every value is written again under its key. Only the picture and the second side have other names.
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        let (again, frozen) = (squeezed(&again), squeezed(&std::fs::read_to_string(&path).unwrap()));
        let is_renamed = |entry: &str| entry == "picture:" || entry.starts_with("against:") || entry == "Cataract";
        let lost = frozen.split([',', '(', ')', '[', ']']).find(|entry| !is_renamed(entry) && !again.contains(entry));
        assert_eq!(lost, None, "{name}");
    }
}

#[test]
fn a_study_of_version_2_opens_whole() {
    let path = fixture("study-v2/job.entoptic");
    let opened = entoptic_study::file::open(&path).unwrap();
    let again = entoptic_study::file::to_text(&opened.study, path.parent()).unwrap();
    let frozen = std::fs::read_to_string(&path).unwrap();
    let is_kept = |line: &&str| line.contains("version") || again.contains(line.trim());
    assert!(opened.unread.is_empty() && opened.study.case_ids().len() == 9);
    assert_eq!(frozen.lines().find(|line| !is_kept(line)), None);
}
