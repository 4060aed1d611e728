//! `entoptic measure`, and what it says of its own numbers.

use std::f64::consts::PI;
use std::path::PathBuf;

use entoptic_pictures::{Picture, Projection, ProjectionKind};
use serde_json::Value;

use crate::Folder;

#[test]
fn a_number_that_is_not_valid_gets_no_verdict_in_any_form() {
    let folder = Folder::new();
    let street = folder.json("measure sample:street --json");
    assert!(street["dgp"].as_f64() > Some(0.45) && street["dgp_category"].is_null() && street["dgp_valid"] == false);
    assert!(street["ugr_category"] == "intolerable" && street["ugr_valid"] == true);
    for form in ["", " --csv"] {
        let said = folder.succeeds(&format!("measure sample:street{form}"));
        assert!(said.matches("intolerable").count() == 1 && said.contains("DGP is not valid below 380 lx"), "{said}");
    }
    folder.picture("narrow.exr", 100.0, 1e6);
    for form in ["", " --csv", " --json"] {
        let said = folder.succeeds(&format!("measure narrow.exr{form}"));
        assert!(said.contains("of the hemisphere; use a 180° fisheye"), "{said}");
        assert!(["perceptible", "disturbing", "intolerable"].iter().all(|word| !said.contains(word)), "{said}");
    }
}

#[test]
fn a_bad_file_in_a_batch_costs_only_its_own_row() {
    let folder = Folder::new();
    folder.panorama("good.exr");
    folder.write("bad.hdr", "#?RADIANCE\n");
    let run = |form: &str| {
        let output = folder.run(&format!("measure bad.hdr good.exr{form}"));
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("error: bad.hdr: ")
        );
        String::from_utf8(output.stdout).unwrap()
    };
    let rows: Value = serde_json::from_str(&run(" --json")).unwrap();
    assert!(rows[0]["valid"] == false && rows[0]["ugr"].is_null() && rows[0]["error"].is_string());
    assert!(rows[1] == folder.json("measure good.exr --json"));
    let csv = run(" --csv");
    let records: Vec<_> = csv::Reader::from_reader(csv.as_bytes()).into_records().map(Result::unwrap).collect();
    assert!(records.len() == 2 && records[0][1].is_empty() && records[1][1].parse::<f64>().is_ok());
    assert!(run("").contains("good.exr\n  illuminance"));
}

#[test]
fn a_view_turns_in_a_fisheye_and_says_what_it_no_longer_covers() {
    let folder = Folder::new();
    let projection = Projection::new(ProjectionKind::Equisolid, 260.0, 260.0).unwrap();
    let is_right = |index: u32| index % 300 >= 150;
    let rgb = (0..300 * 300).flat_map(|index| [if is_right(index) { 200.0 } else { 2.0 }; 3]).collect();
    Picture::new([300, 300], projection, rgb).unwrap().write(folder.path("wide.hdr")).unwrap();

    let turned = folder.json("measure wide.hdr --view 30,0,90 --json");
    let expected = PI * (101.0 + 99.0 * 0.5);
    assert!(
        (turned["vertical_illuminance"].as_f64().unwrap() / expected - 1.0).abs() < 0.01 && turned["valid"] == true
    );
    assert!(folder.json("measure wide.hdr --view 80,0,90 --json")["valid"] == false);

    folder.succeeds("render wide.hdr --view 60,10,40 --size 32x24 --tap input --backend cpu -o view.exr");
    let view = folder.json("info view.exr --json");
    assert!((view["mean"].as_f64().unwrap() / 200.0 - 1.0).abs() < 0.01 && view["projection"] == "perspective");
    let past_edge = folder.run("render wide.hdr --view 120,0,60 --size 32x24 -g camera --backend cpu -o view.png");
    assert!(String::from_utf8_lossy(&past_edge.stderr).contains("the view reaches past the picture"));
    folder.succeeds("render wide.hdr --view 90,0,180 --size 64x64 --tap input --backend cpu -o turned.hdr");
    assert!(folder.json("measure turned.hdr --json")["valid"] == false);

    folder.write("turn.csv", "time_s,yaw_deg\n0,30");
    let unturned = folder.run("render wide.hdr --replay turn.csv --size 32x32 -g camera --backend cpu -o view.png");
    assert!(String::from_utf8_lossy(&unturned.stderr).contains("turns only in a panorama, or with --view"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_that_succeeds_without_a_desktop_prints_no_error() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    for backend in ["auto", "gpu"] {
        let mut render = std::process::Command::new(env!("CARGO_BIN_EXE_entoptic"));
        render.current_dir(folder.path("")).env_remove("XDG_RUNTIME_DIR").env_remove("DISPLAY");
        let output =
            render.args(["render", "in.exr", "-g", "camera", "-o", "out.png", "--backend", backend]).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

const FISHEYE: &str = "--projection fisheye --fov 180";

/// The JSON of a command on one of the files that lie in `cases`, beside the corpus.
fn of_case(command: &str, words: &str) -> Value {
    let cases =
        PathBuf::from(std::env::var_os("ENTOPTIC_CORPUS").expect("ENTOPTIC_CORPUS is not set")).join("../cases");
    let folder = cases.to_str().unwrap().replace(' ', "~");
    Folder::new().json(&format!("{command} --json {folder}/{}", words.replace("FISH", FISHEYE)))
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn the_files_that_go_wrong_elsewhere_get_their_warnings() {
    for (words, is_valid, warning) in [
        ("sun_infinite.exr FISH", false, "overflowed"),
        ("sun_clamped.exr FISH", false, "65504"),
        ("clipped_8bit.jpg FISH --scale 600", false, "not an HDR picture"),
        ("pcomb_exposure.hdr", false, "pcomb -o"),
        ("irradiance.hdr", false, "rpict -i"),
        ("pcond.hdr", false, "tone-mapped"),
        ("stale_view.hdr", false, "stale"),
        ("uncropped.hdr", false, "cropped"),
        ("vtv_on_fisheye.hdr", false, "black corners of a fisheye, and is not read as one; give --projection fisheye"),
        ("rtrace_no_view.hdr FISH --scale 179", false, "EXPOSURE"),
        ("dim_luminaires.hdr", true, "--threshold"),
    ] {
        let report = of_case("measure", words);
        assert!(report["valid"] == is_valid && report["ugr_category"].is_null(), "{words}");
        assert!(report["warnings"].to_string().contains(warning), "{words}: {}", report["warnings"]);
    }
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn the_files_that_go_wrong_elsewhere_get_their_numbers() {
    for (command, words, key, expected, tolerance) in [
        ("measure", "veil_on_axis.hdr", "veiling_luminance", 1208.0, 12.0),
        ("measure", "stale_view.hdr", "vertical_illuminance", 640.0, 1.0),
        ("measure", "uncropped.hdr --fov 270", "vertical_illuminance", 1123.0, 1.0),
        ("measure", "wrong_layer.exr FISH --scale 1", "vertical_illuminance", 1123.0, 1.0),
        ("measure", "rtrace_no_view.hdr FISH", "vertical_illuminance", 1123.0, 1.0),
        ("measure", "equisolid.hdr --projection equisolid --fov 180", "vertical_illuminance", 1456.0, 1.0),
        ("measure", "dim_luminaires.hdr --threshold 1000", "ugr", 19.3, 0.3),
        ("measure", "grey_orientation.tif FISH --scale 1", "ugr", 19.6, 0.3),
        ("measure", "ugr_gap.hdr", "ugr", 18.3, 0.3),
        ("info", "primaries_zero.hdr", "mean", 281.9, 2.0),
        ("info", "exposure_zero.hdr", "mean", 1.575, 0.01),
        ("info", "xyz_channels.exr", "mean", 281.9, 0.5),
        ("info", "bigtiff.tif", "mean", 281.9, 0.5),
        ("info", "tiff_half_or_double.tif", "mean", 281.9, 0.5),
        ("info", "stonits.tif", "mean", 281.9, 0.5),
        ("info", "spectral.hsr", "mean", 18.9, 0.19),
    ] {
        let found = of_case(command, words)[key].as_f64().unwrap();
        println!("{words}: {found}");
        assert!((found - expected).abs() <= tolerance, "{words}: {found}");
    }
}

#[test]
fn wildcards_that_the_shell_has_left_are_expanded() {
    let folder = Folder::new();
    for name in ["b.exr", "a.exr", "a1.exr", "a[1].exr", "._a.exr"] {
        folder.panorama(&format!("Büro [neu]/{name}"));
    }
    let names = |pattern: &str| -> Vec<String> {
        let table = String::from_utf8(folder.run(&format!("measure --csv {pattern}")).stdout).unwrap();
        let name = |row: &str| row.split(',').next().unwrap().rsplit(['/', '\\']).next().unwrap().to_owned();
        table.lines().skip(1).map(name).collect()
    };
    assert_eq!(names("Büro~[neu]/*.exr"), ["a.exr", "a1.exr", "a[1].exr", "b.exr"]);
    assert_eq!(names("Bü*/?.exr"), ["a.exr", "b.exr"]);
    assert_eq!(names("Büro~[neu]/a[1].e?r *.hdr"), ["a[1].exr", "*.hdr"]);

    folder.succeeds("info */b.*");
    for (words, cause) in [("measure *.hdr", "*.hdr: no file matches"), ("render */a*.exr -o a.png", "3 files match")] {
        let output = folder.run(words);
        assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains(cause), "{words}");
    }
}

#[test]
fn a_resampled_copy_keeps_its_illuminance_and_gives_no_valid_rating() {
    let folder = Folder::new();
    folder.room("room.exr", 200.0, &[([120, 90], 1, 90_000.0)]);
    let original = folder.json("measure room.exr --json");
    for (size, name, is_valid) in
        [("200x200", "copy.exr", true), ("150x150", "copy.exr", false), ("300x300", "copy.hdr", false)]
    {
        folder.succeeds(&format!("render room.exr --tap input --size {size} --backend cpu -o {name}"));
        let copy = folder.json(&format!("measure {name} --json"));
        let share = copy["vertical_illuminance"].as_f64().unwrap() / original["vertical_illuminance"].as_f64().unwrap();
        assert!(copy["valid"] == true && (share - 1.0).abs() < 0.03, "{copy}");
        assert_eq!((&copy["ugr_valid"], &copy["dgp_valid"]), (&is_valid.into(), &is_valid.into()), "{size}");
    }
}
