//! Edges on the command line and in a study.

use entoptic_nodes::helpers::noise::random_at;
use entoptic_tests::{Shape, assert_close, luminance, on_cpu, preset};
use glam::{Vec3, uvec2};
use serde_json::Value;

use crate::Folder;

const ACROSS: &str = "0.3,0.5,0.7,0.5";

fn view() -> Shape {
    Shape::perspective([400, 400], 50.0)
}

fn step(upper_cd_m2: f32, lower_cd_m2: f32) -> impl Fn(Vec3) -> f32 {
    move |direction| if direction.y > 0.0 { upper_cd_m2 } else { lower_cd_m2 }
}

fn edge(folder: &Folder, words: &str) -> Value {
    folder.json(&format!("measure {words} --json"))["edges"][0].clone()
}

fn number(edge: &Value, key: &str) -> f64 {
    edge[key].as_f64().unwrap_or_else(|| panic!("no {key} in {edge}"))
}

#[test]
fn the_contrast_is_michelsons_wherever_near_the_edge_and_however_long_the_line_is_drawn() {
    let folder = Folder::new();
    folder.scene("in.exr", view(), step(100.0, 50.0));
    // A pixel is 0.0025 of the picture.
    let lines = [ACROSS, "0.3,0.508,0.7,0.508", "0.7,0.493,0.3,0.507", "0.49,0.495,0.51,0.5", "0,0.5,1,0.5"];
    let flags = lines.map(|line| format!("--edge {line}")).join(" ");
    let edges = &folder.json(&format!("measure in.exr {flags} --age 85 --json"))["edges"];
    for (index, line) in lines.into_iter().enumerate() {
        let own = &edges[index];
        assert_close!(number(own, "michelson_contrast"), 1.0 / 3.0, 1e-5, "{line}");
        assert_close!(number(own, "visibility"), number(&edges[0], "visibility"), 0.02, "{line}");
        assert!(own["enough"] == true && own["valid"] == true, "{line}: {own}");
    }
    let stricter = edge(&folder, &format!("in.exr --edge {ACROSS} --required-contrast 0.34"));
    assert!(stricter["enough"] == false && stricter["verdict"].as_str().unwrap().contains("too little contrast"));
    assert!(
        folder
            .succeeds(&format!("measure in.exr --edge {ACROSS}"))
            .contains("Its contrast is 0.33, and the limit is 0.3")
    );
    assert!(folder.succeeds(&format!("measure in.exr --edge {ACROSS} --csv")).contains("edge_1_michelson_contrast"));
}

#[test]
fn a_slanted_noisy_edge_and_one_across_a_panoramas_seam_have_their_contrast() {
    let folder = Folder::new();
    let noise =
        |direction: Vec3| 1.0 + 0.2 * random_at(0, direction.x.to_bits() ^ direction.y.to_bits().rotate_left(9));
    folder.scene("slant.exr", view(), |own| noise(own) * if own.y > own.x / 2.0 { 30.0 } else { 10.0 });
    assert_close!(number(&edge(&folder, "slant.exr --edge 0.1,0.705,0.9,0.295"), "michelson_contrast"), 0.5, 0.03);
    folder.scene("even.exr", view(), |own| 10.0 * noise(own));
    assert!(number(&edge(&folder, &format!("even.exr --edge {ACROSS}")), "michelson_contrast") < 0.02);

    // The edge of a floor, 1 m down and 2 m behind, is a curve in the panorama.
    folder.scene(
        "round.exr",
        Shape::panorama(1200),
        |own| if own.z < 0.0 && own.y < own.z / 2.0 { 10.0 } else { 30.0 },
    );
    let behind = edge(&folder, "round.exr --view 180,-26.565,90 --edge 0.1,0.5,0.9,0.5");
    assert_close!(number(&behind, "michelson_contrast"), 0.5, 1e-5);
    assert_eq!(behind["warnings"], serde_json::json!([]));
}

#[test]
fn a_blurred_edge_keeps_its_contrast() {
    let folder = Folder::new();
    let pixel_rad = 2.0 * 25f32.to_radians().tan() / 400.0;
    for width_pixels in [0.5, 2.0, 5.0] {
        folder.scene("in.exr", view(), |own| 75.0 + 25.0 * (own.y / own.z / pixel_rad / width_pixels).tanh());
        let own = edge(&folder, "in.exr --edge 0.3,0.505,0.7,0.5");
        assert_close!(number(&own, "michelson_contrast"), 1.0 / 3.0, 0.03, "{width_pixels}");
    }
}

#[test]
fn of_a_nosings_two_edges_the_nearer_is_measured_and_the_other_is_named() {
    let folder = Folder::new();
    let nosing_height = 4.0 * 2.0 * 25f32.to_radians().tan() / 400.0;
    folder.scene("in.exr", view(), |own| if own.y / own.z < -nosing_height { 20.0 } else { step(70.0, 100.0)(own) });
    for (row, expected, other) in
        [(0.5, 30.0 / 170.0, "0.67"), (0.5025, 30.0 / 170.0, "0.67"), (0.51, 80.0 / 120.0, "0.18")]
    {
        let own = edge(&folder, &format!("in.exr --edge 0.3,{row},0.7,{row}"));
        assert_close!(number(&own, "michelson_contrast"), expected, 1e-5, "{row}");
        assert!(own["warnings"].to_string().contains(other), "{row}: {own}");
    }
    assert!(
        edge(&folder, "in.exr --edge 0.3,0.45,0.7,0.45")["warnings"]
            .to_string()
            .contains("no clear step within 4 pixels")
    );
}

#[test]
fn an_edges_visibility_is_the_maps() {
    let folder = Folder::new();
    let shape = Shape::perspective([800, 800], 20.0);
    for (mean_cd_m2, setting) in [(100.0, "observer.age=25"), (0.5, "observer.age=80"), (50.0, "observer.acuity=0.7")] {
        let scene = step(1.05 * mean_cd_m2, 0.95 * mean_cd_m2);
        folder.scene("in.exr", shape, &scene);
        let source = shape.source(|p| Vec3::splat(scene(shape.direction(p))));
        let map = on_cpu(&preset("visibility", &[setting]), &source, "visibility");
        let own = edge(&folder, &format!("in.exr --edge {ACROSS} --set {setting}"));
        assert_close!(number(&own, "visibility"), luminance(&map, uvec2(400, 400)), 0.25, "{setting}");
    }
}

#[test]
fn an_edge_with_enough_contrast_is_not_enough_where_glare_or_low_vision_takes_it() {
    let folder = Folder::new();
    let lamp = Vec3::new(0.0, 0.1, 1.0).normalize();
    folder.scene("glare.exr", view(), |own| if own.dot(lamp) > 0.99995 { 3e5 } else { step(0.2, 0.1)(own) });
    let own = edge(&folder, &format!("glare.exr --edge {ACROSS}"));
    let veil_cd_m2 = number(&own, "veiling_luminance");
    // 94 lx from 5.7°, by CIE 140.
    assert_close!(veil_cd_m2, 9.86 * 1.02 * 3e5 * std::f64::consts::TAU * 5e-5 / 5.71f64.powi(2), 0.08);
    assert_close!(number(&own, "veiled_contrast"), 0.1 / (0.3 + 2.0 * veil_cd_m2), 1e-4);

    folder.scene("plain.exr", view(), step(100.0, 50.0));
    let low = edge(
        &folder,
        &format!("plain.exr --edge {ACROSS} --set observer.acuity=1.3 --set observer.contrast_sensitivity=0.4"),
    );
    for own in [own, low] {
        assert!(own["enough"] == false && own["verdict"].as_str().unwrap().contains("lost to this observer"), "{own}");
    }
}

#[test]
fn a_strip_too_narrow_to_measure_and_an_edge_that_ends_halfway_say_so() {
    let folder = Folder::new();
    folder.scene("thin.exr", view(), |own| if (0.0..0.002).contains(&(own.y / own.z)) { 200.0 } else { 50.0 });
    assert!(edge(&folder, &format!("thin.exr --edge {ACROSS}"))["warnings"].to_string().contains("too narrow"));
    folder.scene("half.exr", view(), |own| if own.x < 0.06 { step(150.0, 50.0)(own) } else { 50.0 });
    assert!(
        edge(&folder, &format!("half.exr --edge {ACROSS}"))["verdict"]
            .to_string()
            .contains("A part of it has far less")
    );
    assert!(edge(&folder, "half.exr --edge 0.3,0.5,0.303,0.5")["enough"].is_null());
}

#[test]
fn a_line_that_is_none_is_refused_on_the_command_line_and_in_a_study() {
    let folder = Folder::new();
    folder.scene("in.exr", view(), step(100.0, 50.0));
    let study = |marks: &str| {
        let text = format!(
            r#"(version: 2, viewpoints: [(name: "A", {marks})], options: [(pictures: {{"A": (path: "in.exr")}})])"#
        );
        folder.write("mine.entoptic", text);
        "mine.entoptic"
    };
    let refusal = |words: &str| String::from_utf8(folder.run(&format!("measure {words}")).stderr).unwrap();
    for flags in ["--edge 0.5,0.5,0.5,0.5", "--edge 0.1,0.2,0.3", "--edge 0,0,1,2", "--required-contrast 30"] {
        assert!(refusal(&format!("in.exr {flags}")).contains(flags.split(' ').next().unwrap()), "{flags}");
    }
    assert!(refusal(study("edges: [(corners: ((0, 0), (1, 1)))]")).contains("two `ends`"));
    assert!(refusal(study("targets: [(ends: ((0, 0), (1, 1)))]")).contains("under `edges`"));
    let typed = edge(&folder, study(r#"edges: [(name: "Step", ends: ((0.3, 0.5), (0.7, 0.5)))]"#));
    assert!(typed["name"] == "Step" && typed["enough"] == true);
}
