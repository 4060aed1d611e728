//! What earlier releases saved still draws as it did.
//!
//! `v1`, `v2`, `study-v1`, `study-v2` and `editor-v2` in `tests/fixtures` are never edited. A file in `v1-drawn` is replaced only to
//! correct a wrong result, in a commit that says why.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Folder;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures").join(name)
}

/// A folder with copies of the frozen files, and of the pictures that they are drawn on.
fn frozen_folder() -> Folder {
    let folder = Folder::new();
    for entry in ["v1", "v1-drawn"].into_iter().flat_map(|name| std::fs::read_dir(fixture(name)).unwrap()) {
        let entry = entry.unwrap();
        if entry.path().is_file() {
            folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
    }
    folder
}

/// One step of 1/255 is left for the rounding of another processor.
pub fn assert_draws(folder: &Folder, arguments: &str, frozen_name: &str) {
    folder.succeeds(&format!("render {arguments} --backend cpu -o now.png"));
    let now = folder.png("now.png");
    let frozen = folder.png(frozen_name);
    assert_eq!(now.dimensions(), frozen.dimensions(), "{frozen_name}");
    let greatest = now.iter().zip(frozen.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!(greatest <= 1, "{frozen_name} has changed by {greatest}/255");
}

fn assert_graphs_draw(ending: &str, arguments: &str) {
    let folder = frozen_folder();
    let graphs: Vec<String> = folder.names().into_iter().filter(|name| name.ends_with(ending)).collect();
    assert_eq!(graphs.len(), 11);
    for name in graphs {
        assert_draws(&folder, &format!("{arguments} -g {name}"), &name.replace(".ron", ".png"));
    }
}

#[test]
fn saved_graphs_draw_a_night_street_as_they_did() {
    assert_graphs_draw(".saved.ron", "street.hdr");
}

#[test]
fn exported_graphs_draw_a_panorama_in_stereo_and_over_time_as_they_did() {
    assert_graphs_draw(
        ".exported.ron",
        "office.hdr --view 20,-5,100 --size 96x64 --eyes 2 --gaze 0.3,0.6 --adapted-to 30 --frames 3",
    );
}

#[test]
fn graphs_of_version_2_draw_as_they_did() {
    let folder = frozen_folder();
    for form in ["saved", "exported"] {
        let graph = word_of(&format!("v2/own-stages.{form}.ron"));
        let arguments = format!("street.hdr -g {graph} --gaze 0.4,0.6 --frames 3 --set Glaucoma.radius=12");
        assert_draws(&folder, &arguments, "own-stages.png");
    }
}

#[test]
fn a_recording_replays_as_it_did() {
    let arguments = "office.hdr -g eye.saved.ron --size 96x64 --replay recording.csv --fps 10";
    assert_draws(&frozen_folder(), arguments, "recording.png");
}

#[test]
fn the_graph_in_unsaved_work_draws_as_it_did() {
    #[derive(serde::Deserialize)]
    struct Work {
        graph: String,
    }
    let work: Work = ron::from_str(&std::fs::read_to_string(fixture("v1/editor/unsaved-1-1.ron")).unwrap()).unwrap();
    // The work was left before it had an output.
    let output = r#"nodes: {"output": (kind: "output", inputs: {"colour": "false_colour"}),"#;
    let folder = frozen_folder();
    folder.write("work.ron", work.graph.replace("nodes: {", output));
    assert_draws(&folder, "office.hdr -g work.ron --size 256x160", "unsaved-1-1.png");
}

/// Each frozen study's version and name.
const STUDIES: [(u32, &str); 7] =
    [(1, "ages"), (1, "graphs"), (1, "pictures"), (1, "targets"), (1, "dimmers"), (2, "job"), (2, "road")];

/// The path of a frozen file, as a word of a command.
fn word_of(name: &str) -> String {
    fixture(name).to_str().unwrap().replace(' ', "~")
}

fn frozen_study(version: u32, name: &str) -> String {
    word_of(&format!("study-v{version}/{name}.entoptic"))
}

#[test]
fn studies_draw_as_they_did() {
    let folder = frozen_folder();
    for (version, name) in STUDIES {
        assert_draws(&folder, &format!("{} --size 320x240", frozen_study(version, name)), &format!("study-{name}.png"));
    }
}

/// A veil that cancels to nothing leaves this much.
const ROUNDING_OF_ZERO: f64 = 1e-12;

/// Holds every frozen value at its key. A later release may add keys.
fn assert_holds(now: &Value, frozen: &Value, key: &str) {
    match frozen {
        Value::Object(entries) => {
            for (name, value) in entries {
                let key = format!("{key}/{name}");
                assert_holds(now.get(name).unwrap_or_else(|| panic!("{key} is gone")), value, &key);
            }
        }
        Value::Array(entries) => {
            assert_eq!(now.as_array().map(Vec::len), Some(entries.len()), "{key}: {now}");
            for (index, value) in entries.iter().enumerate() {
                assert_holds(&now[index], value, &format!("{key}/{index}"));
            }
        }
        Value::Number(number) => {
            // A millionth is left for the rounding of another processor.
            let expected = number.as_f64().unwrap();
            let is_near = |found: f64| (found - expected).abs() <= (1e-6 * expected.abs()).max(ROUNDING_OF_ZERO);
            assert!(now.as_f64().is_some_and(is_near) && now.is_u64() == number.is_u64(), "{key}: {now} for {frozen}");
        }
        Value::String(path) if key.ends_with("/file") || key.ends_with("/study") => {
            assert!(Path::new(now.as_str().unwrap()).ends_with(path), "{key}: {now}");
        }
        _ => assert_eq!(now, frozen, "{key}"),
    }
}

#[test]
fn studies_measure_as_they_did() {
    let folder = frozen_folder();
    for (version, name) in STUDIES {
        let frozen = serde_json::from_str(&folder.text(&format!("study-{name}.json"))).unwrap();
        assert_holds(&folder.json(&format!("measure {} --json", frozen_study(version, name))), &frozen, name);
    }
}

#[test]
fn a_frozen_study_keeps_its_report() {
    let folder = Folder::new();
    for name in ["report.entoptic", "logo.svg"] {
        folder.write(name, std::fs::read(fixture("study-v2").join(name)).unwrap());
    }
    folder.succeeds("report report.entoptic --backend cpu -o page.html");
    let words = folder.words("page.html");
    for kept in ["Client The town Prepared by A firm Date In May", "UGR at most 22", "limit on uniformity", "Appendix"]
    {
        assert!(words.contains(kept), "{kept}: {words}");
    }
    assert!(!words.contains("What is seen") && folder.text("page.html").contains("data:image/svg+xml"));
}
