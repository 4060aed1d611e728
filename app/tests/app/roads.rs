//! The driver's task, against CIE 140 and CIE 191 by hand.

use entoptic_pictures::{Picture, ProjectionKind};
use entoptic_science::adrian::Viewing;
use entoptic_tests::{Shape, assert_close};
use glam::{UVec2, Vec3, vec3};
use serde_json::Value;

use crate::Folder;

const ROAD: &str = "--region 0.45,0.6,0.55,0.7";
const ROAD_CD_M2: f32 = 1.5;

/// Its place from the eye in metres, and the illuminance that it gives a plane that faces it.
type Lamp = (Vec3, f64);

const LANTERNS: [Lamp; 2] = [(vec3(3.0, 6.5, 30.0), 6.0), (vec3(-3.0, 6.5, 60.0), 1.5)];
const OVER_THE_ROOF: Lamp = (vec3(3.0, 6.5, 12.0), 30.0);
/// It lies within 6° of the far lantern.
const HEADLIGHT: Lamp = (vec3(-3.0, 0.8, 30.0), 8.0);

/// Each lamp is one pixel.
fn write(folder: &Folder, name: &str, shape: Shape, ground_cd_m2: f32, lamps: &[Lamp]) {
    let pixel_of =
        |lamp: &Lamp| (shape.projection.locate(lamp.0.normalize()) * UVec2::from(shape.size).as_vec2()).as_uvec2();
    let pixels: Vec<UVec2> = lamps.iter().map(pixel_of).collect();
    let rgb = shape.pixels(|p| match pixels.iter().position(|&own| own == p) {
        Some(index) => Vec3::splat((lamps[index].1 / shape.solid_angle_sr(p)) as f32),
        None => Vec3::splat(ground_cd_m2),
    });
    Picture::new(shape.size, shape.projection, rgb).unwrap().write(folder.path(name)).unwrap();
}

fn all_lamps() -> Vec<Lamp> {
    [&LANTERNS[..], &[OVER_THE_ROOF, HEADLIGHT]].concat()
}

fn wide() -> Shape {
    Shape::new(ProjectionKind::Fisheye, [901; 2], 124.0)
}

fn veil_cd_m2(lamps: &[Lamp], age_years: f64, down_deg: f32) -> f64 {
    let gaze = vec3(0.0, -down_deg.to_radians().tan(), 1.0);
    let of_lamp = |(place, illuminance_lx): &Lamp| {
        let angle_rad = f64::from(place.angle_between(gaze));
        9.86 * (1.0 + (age_years / 66.4).powi(4)) * illuminance_lx * angle_rad.cos() / angle_rad.to_degrees().powi(2)
    };
    lamps.iter().map(of_lamp).sum()
}

fn standard_percent(lamps: &[Lamp]) -> f64 {
    65.0 * veil_cd_m2(lamps, 23.0, 1.0) / f64::from(ROAD_CD_M2).powf(0.8)
}

fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or_else(|| panic!("no {key} in {object}"))
}

#[test]
fn the_roof_keeps_a_lamp_out_of_the_veil_and_sixty_degrees_are_enough() {
    let folder = Folder::new();
    write(&folder, "in.exr", wide(), ROAD_CD_M2, &all_lamps());
    let [open, roofed] = ["", " --cutoff 20"].map(|flag| folder.json(&format!("measure in.exr --age 70 --json{flag}")));
    assert_close!(number(&open, "veiling_luminance"), veil_cd_m2(&all_lamps(), 70.0, 0.0), 0.02);
    let hidden_cd_m2 = number(&open, "veiling_luminance") - number(&roofed, "veiling_luminance");
    assert_close!(hidden_cd_m2, veil_cd_m2(&[OVER_THE_ROOF], 70.0, 0.0), 0.02);
    for own in [open, roofed] {
        assert!(
            own["veil_valid"] == true
                && own["ugr_valid"] == false
                && !own["warnings"].to_string().contains("lower bound")
        );
    }
}

#[test]
fn the_standards_increment_is_that_of_the_lanterns_for_its_own_driver() {
    let folder = Folder::new();
    write(&folder, "in.exr", wide(), ROAD_CD_M2, &all_lamps());
    let whoever = "--age 70 --gaze 0.4,0.4 --set observer.glass_transmission=0.7";
    let road =
        |flags: &str| folder.json(&format!("measure in.exr {ROAD} --task driver {flags} --json"))["regions"][0].clone();
    let own = road(&format!("--leave-out 0.43,0.47,0.48,0.51 {whoever}"));
    assert_close!(number(&own, "standard_threshold_increment"), standard_percent(&LANTERNS), 0.02);
    assert!(own["standard_threshold_increment_valid"] == true, "{own}");
    let with_headlight = standard_percent(&[&LANTERNS[..], &[HEADLIGHT]].concat());
    assert_close!(number(&road(whoever), "standard_threshold_increment"), with_headlight, 0.02);
    assert!(folder.succeeds(&format!("measure in.exr {ROAD} --task driver")).contains("any headlights too"));
    assert!(
        folder.json(&format!("measure in.exr {ROAD} --json"))["regions"][0]["standard_threshold_increment"].is_null()
    );
    assert!(!folder.run("measure in.exr --leave-out 0.43,0.47,0.48,0.51").status.success());
}

#[test]
fn the_standard_counts_a_lantern_below_the_threshold_and_names_its_heading_and_an_empty_outline() {
    let folder = Folder::new();
    let faint = (vec3(3.0, 6.5, 100.0), 0.005);
    write(&folder, "in.exr", wide(), ROAD_CD_M2, &[faint]);
    let road = &folder.json(&format!("measure in.exr {ROAD} --task driver --json"))["regions"][0];
    assert_close!(number(road, "standard_threshold_increment"), standard_percent(&[faint]), 0.03);
    let said =
        folder.succeeds(&format!("measure in.exr {ROAD} --task driver --view -3,0,60 --leave-out 0.1,0.7,0.2,0.8"));
    assert!(said.contains("heads 3° to the left") && said.contains("holds no lamp"), "{said}");
}

#[test]
fn a_narrow_picture_gives_a_driver_a_lower_bound_that_says_so() {
    let folder = Folder::new();
    write(&folder, "in.exr", Shape::perspective([801, 501], 50.0), ROAD_CD_M2, &LANTERNS);
    let words = format!("measure in.exr {ROAD} --task driver");
    let measured = folder.json(&format!("{words} --json"));
    assert_close!(number(&measured["regions"][0], "standard_threshold_increment"), standard_percent(&LANTERNS), 0.02);
    assert!(measured["veil_valid"] == true && measured["warnings"].to_string().contains("lower bounds"));
    let said = folder.succeeds(&words);
    assert!(said.lines().any(|line| line.trim().starts_with("standard's TI") && line.ends_with("or more")), "{said}");
}

#[test]
fn the_roof_stays_level_when_a_view_or_radiances_camera_is_tilted() {
    let folder = Folder::new();
    write(&folder, "round.exr", Shape::panorama(2400), ROAD_CD_M2, &[LANTERNS[0], OVER_THE_ROOF]);
    let tilted =
        |(place, illuminance_lx): Lamp| (glam::Quat::from_rotation_x(-15f32.to_radians()) * place, illuminance_lx);
    write(&folder, "tilted.hdr", wide(), ROAD_CD_M2, &[LANTERNS[0], OVER_THE_ROOF].map(tilted));
    let bytes = std::fs::read(folder.path("tilted.hdr")).unwrap();
    let level = b"-vp 0 0 0 -vd 0 1 0 -vu 0 0 1";
    let start = bytes.windows(level.len()).position(|own| own == level).unwrap();
    let camera = b"-vp 0 0 1.5 -vd 0 0.9659 -0.2588 -vu 0 0.2588 0.9659";
    folder.write("tilted.hdr", [&bytes[..start], camera, &bytes[start + level.len()..]].concat());
    for picture in ["round.exr --view 0,-15,90", "tilted.hdr"] {
        let road = &folder.json(&format!("measure {picture} {ROAD} --task driver --json"))["regions"][0];
        assert_close!(
            number(road, "standard_threshold_increment"),
            standard_percent(&LANTERNS[..1]),
            0.03,
            "{picture}"
        );
    }
}

#[test]
fn at_night_each_lamp_is_listed_by_its_share_of_the_veil() {
    let folder = Folder::new();
    write(&folder, "in.exr", wide(), ROAD_CD_M2, &all_lamps());
    let measured = folder.json("measure in.exr --json");
    let listed = measured["veil_sources"].as_array().unwrap();
    assert!(listed.len() == 4 && measured["sources"].as_array().unwrap().len() < 4);
    for (own, lamp) in listed.iter().zip([HEADLIGHT, LANTERNS[0], LANTERNS[1], OVER_THE_ROOF]) {
        assert_close!(
            number(own, "share"),
            100.0 * veil_cd_m2(&[lamp], 25.0, 0.0) / veil_cd_m2(&all_lamps(), 25.0, 0.0),
            0.03
        );
    }
    write(&folder, "day.exr", wide(), 100.0, &all_lamps());
    assert!(folder.json("measure day.exr --json")["veil_sources"].is_null());
}

/// The lanterns give the road two thirds of its light, and the car one third.
fn study_with_car(folder: &Folder, option_fields: &str, fields: &str) {
    write(folder, "lanterns.exr", wide(), ROAD_CD_M2, &LANTERNS);
    write(folder, "car.exr", wide(), ROAD_CD_M2 / 2.0, &[HEADLIGHT]);
    let picture = r#"(path: "lanterns.exr", light_groups: [(name: "Car", from: File("car.exr"))])"#;
    folder.write(
        "mine.entoptic",
        format!(r#"(version: 2, options: [(pictures: {{"A": {picture}}}, {option_fields})], {fields})"#),
    );
}

#[test]
fn a_light_group_that_is_left_out_neither_veils_nor_lights_the_standards_road() {
    let folder = Folder::new();
    study_with_car(&folder, "", r#"task: (cutoff_deg: 20), left_out_groups: ["Car"]"#);
    let road = &folder.json(&format!("measure mine.entoptic {ROAD} --json"))["regions"][0];
    assert_close!(number(road, "standard_threshold_increment"), standard_percent(&LANTERNS), 0.02);
    assert_close!(number(road, "luminance"), 1.5 * ROAD_CD_M2, 1e-3);
    let refusal = folder.run("measure mine.entoptic --leave-out-group Cat").stderr;
    assert!(String::from_utf8(refusal).unwrap().contains("`Car`"));
    study_with_car(&folder, "", r#"left_out_groups: ["car"]"#);
    assert!(!folder.run("measure mine.entoptic").status.success());
}

#[test]
fn a_region_has_cie_191s_luminance_for_the_stated_ratios_and_a_target_keeps_its_level() {
    let folder = Folder::new();
    folder.square("in.exr", 2.0);
    let words = "measure in.exr --region 0.1,0.1,0.3,0.3 --target 0.475,0.475,0.525,0.525";
    let [plain, stated] = ["", " --sp-ratio 2"].map(|flag| folder.json(&format!("{words} --json{flag}")));
    assert_close!(number(&stated["regions"][0], "mesopic_luminance"), 1.1013, 3e-3);
    assert!(plain["regions"][0]["mesopic_luminance"].is_null() && plain["targets"] == stated["targets"]);
    assert!(folder.succeeds(&format!("{words} --sp-ratio 2")).contains("colour leaves a target's level alone"));

    study_with_car(&folder, r#"sp_ratios: (all: 0.6, groups: {"Car": 1.8})"#, "");
    let road = &folder.json(&format!("measure mine.entoptic {ROAD} --json"))["regions"][0];
    assert_close!(number(road, "sp_ratio"), (2.0 * 0.6 + 1.8) / 3.0, 1e-3);
}

/// A square of 0.2 m with a contrast of 0.5, from 20, 40 and 80 m.
pub fn write_approach(folder: &Folder, target: &str) {
    let shape = Shape::perspective([400, 400], 2.0 * 0.02f32.atan().to_degrees());
    let mut viewpoints = String::new();
    let mut pictures = String::new();
    for distance_m in [40.0, 20.0, 80.0] {
        let half_side = 0.1 / distance_m;
        let name = format!("{distance_m}.exr");
        folder.scene(&name, shape, |own| {
            if (own / own.z).truncate().abs().max_element() < half_side * 1.001 { 1.5 } else { 1.0 }
        });
        let [first, last] = [-1.0, 1.0].map(|side| 0.5 + side * half_side / 0.04);
        let marks = format!("targets: [(name: {target:?}, corners: (({first}, {first}), ({last}, {last})))]");
        viewpoints += &format!("(name: {name:?}, distance_m: {distance_m}, {marks}),");
        pictures += &format!("{name:?}: (path: {name:?}),");
    }
    folder.write(
        "mine.entoptic",
        format!("(version: 2, viewpoints: [{viewpoints}], options: [(pictures: {{{pictures}}})])"),
    );
}

#[test]
fn viewpoints_with_distances_give_a_targets_level_against_distance() {
    let folder = Folder::new();
    write_approach(&folder, "<b>Box</b>");
    let level_at = |distance_m: f64| {
        let size_arcmin = (0.2 / distance_m).to_degrees() * 60.0;
        Viewing { adaptation_cd_m2: 1.0, size_arcmin, time_s: 0.2, age_years: 25.0 }.level(0.5)
    };
    assert!(level_at(40.0) > 7.0 && level_at(80.0) < 7.0);
    let sentence = "It is seen well enough from 20 m to 40 m. It is not seen well enough at 80 m.";
    assert!(folder.succeeds("measure mine.entoptic").contains(sentence));
    folder.succeeds("report mine.entoptic --without viewer,pictures,visibility --backend cpu -o page.html");
    let page = folder.text("page.html");
    let plot =
        page.split("<svg").find(|plot| plot.contains("Distance in metres")).unwrap().split("</svg").next().unwrap();
    assert!(page.contains(sentence) && plot.matches("<circle").count() == 3 && !page.contains("<b>Box"));
    assert!(page.contains("The graph “glance”"));
}
