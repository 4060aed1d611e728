//! Files that real cameras, converters and renderers have written, with the answers that they should give.

use serde_json::Value;

use crate::Folder;

/// The words, with `@` standing for the folder of these files.
fn in_faults(words: &str) -> String {
    let corpus = std::path::PathBuf::from(std::env::var_os("ENTOPTIC_CORPUS").unwrap());
    words.replace('@', &corpus.with_file_name("faults").to_str().unwrap().replace(' ', "~"))
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} for {expected}");
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn brackets_give_their_rooms_light() {
    let folder = Folder::new();
    let measured = |bracket: &str, calibration: &str| {
        folder.succeeds(&in_faults(&format!("merge @/{bracket}/* {calibration} -o out.exr")));
        folder.json("measure out.exr --json")
    };
    for (bracket, expected_lx) in [("linear_raw", 638.0), ("iso_65535", 70.2), ("odd_orientation", 1124.0)] {
        let found = measured(bracket, "--factor 1");
        assert_near(&found["vertical_illuminance"], expected_lx, 0.03 * expected_lx);
        assert_eq!(found["valid"], true, "{bracket}");
    }
    assert_near(&measured("odd_orientation", "--factor 1")["ugr"], 23.7, 0.5);
    assert_near(&measured("apex_aperture", "--illuminance 1124")["ugr"], 23.7, 0.5);
    let night = measured("night_curve", "--factor 1");
    assert_near(&night["vertical_illuminance"], 64.6, 2.0);
    assert_near(&night["ugr"], 32.6, 0.5);
    assert_eq!(measured("flicker", "--factor 1")["valid"], false);
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn renders_and_studies_give_the_right_number_or_none() {
    let folder = Folder::new();
    let measured = |words: &str| {
        let cases = folder.json(&in_faults(&format!("measure @/{words} --json")));
        // A study gives a list of its cases, with a dimmed one last.
        cases.as_array().and_then(|cases| cases.last()).unwrap_or(&cases).clone()
    };
    assert_eq!(measured("dual_fisheye.exr --scale 1")["valid"], false);
    assert_near(&measured("stereo_panorama.exr --scale 179 --projection equirect")["vertical_illuminance"], 266.0, 3.0);
    assert_near(&measured("denoised_groups/dimmed.entoptic")["vertical_illuminance"], 3.41, 0.1);
    assert_eq!(measured("dimmer-threshold/dim.entoptic")["ugr_valid"], false);
    let level =
        |name: &str| measured(&format!("pixel-phase/{name}.entoptic"))["targets"][0]["visibility_level"].clone();
    assert_near(&level("shifted"), level("aligned").as_f64().unwrap(), 0.2);

    let info = |words: &str| folder.json(&in_faults(&format!("info @/{words} --json")));
    assert_eq!(info("pfs_relative.exr")["calibrated"], false);
    assert_near(&info("acescg.exr --scale 1")["mean"], 0.464, 0.005);
    assert_eq!(info("composited.exr")["has_depth"], true);
    assert_eq!(info("blender_depth/room.exr --depth @/blender_depth/distance.exr")["has_depth"], true);
    assert_eq!([info("open_gop.mkv"), info("hidden_frames.webm")].map(|info| info["frames"].clone()), [60, 75]);
}
