//! Studies on the command line.

use entoptic_study::{Study, file};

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

/// Every value in a RON text, after the keys and the places that lead to it, as in `regions/0/corners/1/0:0.7`.
fn values_at_their_keys(ron: &str) -> Vec<String> {
    let mut values = Vec::new();
    let mut open: Vec<(String, usize)> = vec![(String::new(), 0)];
    let mut word = String::new();
    let mut is_quoted = false;
    for letter in ron.chars() {
        is_quoted ^= letter == '"' && !word.ends_with('\\');
        let (path, place) = open.last().unwrap().clone();
        let keyed =
            |word: &str| if word.contains(':') { format!("{path}{word}") } else { format!("{path}{place}:{word}") };
        match letter {
            _ if is_quoted => word.push(letter),
            '(' | '[' | '{' if open.len() == 1 => open.push((String::new(), 0)),
            '(' | '[' | '{' => open.push((format!("{}/", keyed(&std::mem::take(&mut word)).trim_end_matches(':')), 0)),
            ',' | ')' | ']' | '}' => {
                values.extend((!word.is_empty()).then(|| keyed(&std::mem::take(&mut word))));
                open.last_mut().unwrap().1 += 1;
                open.truncate(open.len() - usize::from(letter != ','));
            }
            _ if letter.is_whitespace() => {}
            _ => word.push(letter),
        }
    }
    values
}

/// Opens a frozen study, and holds each of its values at the key that `moved` gives it in today's file.
fn assert_opens_whole(name: &str, moved: impl Fn(&str) -> Option<String>) -> Study {
    let path = fixture(name);
    let opened = file::open(&path).unwrap();
    let again = values_at_their_keys(&file::to_text(&opened.study, path.parent()).unwrap());
    let frozen = values_at_their_keys(&std::fs::read_to_string(&path).unwrap());
    assert!(opened.unread.is_empty() && frozen.len() > 30, "{name}");
    let expected = frozen.iter().filter(|value| !value.starts_with("version:")).filter_map(|value| moved(value));
    assert_eq!(expected.filter(|value| !again.contains(value)).collect::<Vec<_>>(), [""; 0], "{name}");
    opened.study
}

#[test]
fn studies_of_version_1_open_whole() {
    let renamed = [
        ("picture/dimmers/", "options/0/dimmers/"),
        ("picture/", r#"options/0/pictures/"View"/"#),
        ("comparison/against:Picture/0/", r#"options/1/pictures/"View"/"#),
        ("comparison/against:Dimmed/0/", "options/1/dimmers/"),
        ("comparison/against:Graph/0/", "observers/1/graph/"),
        ("comparison/against:Age/0", r#"observers/1/set/"observer.age""#),
    ];
    let of_viewpoint = ["view/", "aspect", "gaze", "adapted_to", "past", "regions", "targets"];
    let moved = |value: &str| {
        let rename = |(old, new): &(&str, &str)| Some(format!("{new}{}", value.strip_prefix(old)?));
        let is_of_viewpoint = of_viewpoint.iter().any(|key| value.starts_with(key));
        let kept = if is_of_viewpoint { format!("viewpoints/0/{value}") } else { value.to_owned() };
        // An example observer is now written as their values, which are checked below.
        (!value.starts_with("comparison/against:Observer")).then(|| renamed.iter().find_map(rename).unwrap_or(kept))
    };
    for name in ["ages", "graphs", "pictures", "targets", "dimmers"] {
        let study = assert_opens_whole(&format!("study-v1/{name}.entoptic"), moved);
        let labels = study.presentation().labels().unwrap();
        assert_eq!(labels[1] == "80 with cataract", name == "targets");
    }
}

#[test]
fn a_study_of_version_2_opens_whole() {
    let study = assert_opens_whole("study-v2/job.entoptic", |value| Some(value.to_owned()));
    assert_eq!(study.case_ids().len(), 9);
}
