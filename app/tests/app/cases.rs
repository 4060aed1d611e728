//! Studies of several options, viewpoints and observers on the command line.

use entoptic_frontend::loader::Loader;
use entoptic_pictures::{Picture, Projection, ProjectionKind};
use entoptic_study::pictures::{Basis, Calibration, Dimmers, Eyes};
use entoptic_study::results::{MeasureRequest, Results, overview};
use entoptic_study::{Axis, Observer, Placement, Study, file};
use serde_json::Value;

use crate::studies::typed;
use crate::{Folder, relative};

fn number(case: &Value, key: &str) -> f64 {
    case.pointer(key).and_then(Value::as_f64).unwrap_or_else(|| panic!("{key}: {case}"))
}

fn is_near(found: f64, expected: f64, share: f64) -> bool {
    (found / expected - 1.0).abs() < share
}

/// Two options from two viewpoints, seen at 25 and at 70.
fn write_job(folder: &Folder) {
    let mut paths = Vec::new();
    for (option, lamp_cd_m2) in [("bare", 8e4), ("opal", 1e4)] {
        for (viewpoint, x) in [("desk", 100), ("door", 140)] {
            let name = format!("{option}_{viewpoint}.exr");
            folder.room(&name, 80.0, &[([x, 70], 2, lamp_cd_m2)]);
            paths.push(folder.path(&name));
        }
    }
    let mut study = Study::default();
    study.arrange(&Placement::sorted(&paths)).unwrap();
    study.add_observer(Observer::aged(70.0));
    file::save(&study, &folder.path("job.entoptic")).unwrap();
}

#[test]
fn each_case_of_a_job_measures_as_its_picture_does_alone() {
    let folder = Folder::new();
    write_job(&folder);
    let cases = folder.json("measure job.entoptic --json");
    assert_eq!(cases.as_array().unwrap().len(), 8);
    for case in cases.as_array().unwrap() {
        let [option, viewpoint, observer] = ["option", "viewpoint", "observer"].map(|key| case[key].as_str().unwrap());
        let alone = folder.json(&format!("measure {option}_{viewpoint}.exr --age {} --json", &observer[..2]));
        for key in ["vertical_illuminance", "dgp", "ugr", "dgi", "cgi", "vcp", "veiling_luminance"] {
            assert!(case[key].is_number() && case[key] == alone[key], "{key}: {case}");
        }
    }
    let chosen = folder.json("measure job.entoptic --option opal --viewpoint 2 --observer 70~years --json");
    assert_eq!(chosen["ugr"], cases[7]["ugr"]);
    let refusal = folder.run("render job.entoptic --option opel -o out.png");
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("did you mean `opal`"));
}

#[test]
fn a_report_takes_every_flag_of_measure_and_gives_the_same_numbers() {
    let folder = Folder::new();
    let flags_of = |command: &str| -> Vec<String> {
        let help = folder.succeeds(&format!("{command} --help"));
        let flag = |line: &str| line.split_whitespace().take(2).find(|word| word.starts_with("--")).map(str::to_owned);
        help.lines().filter(|line| line.trim_start().starts_with('-')).filter_map(flag).collect()
    };
    let of_report = flags_of("report");
    let of_measure = flags_of("measure");
    assert!(of_measure.len() > 15);
    assert_eq!(of_measure.iter().find(|flag| !of_report.contains(flag)), None);

    write_job(&folder);
    let flags = "job.entoptic --viewpoint door --observer 2 --threshold 20000 --region 0.4,0.6,0.6,0.7 --json";
    let reported = folder.json(&format!("report {flags} --backend cpu -o job.html"));
    assert_eq!(reported, folder.json(&format!("measure {flags}")));
    // Only the bare lamp is above that threshold.
    assert_eq!([0, 1].map(|case| reported[case]["sources"].as_array().unwrap().len()), [1, 0]);
}

#[test]
fn a_picture_that_a_study_is_compared_with_shares_its_calibration() {
    let folder = Folder::new();
    folder.write("a.pfm", relative(1.0));
    folder.write("b.pfm", relative(4.0));
    folder.write("s.entoptic", typed(r#"picture: (path: "a.pfm", calibration: (scale_cd_m2: 50)),"#));
    let sides = folder.json("report s.entoptic --against b.pfm --region 0,0,1,1 --backend cpu -o s.html --json");
    assert!(is_near(number(&sides[0], "/regions/0/luminance"), 50.0, 1e-5));
    assert!(is_near(number(&sides[1], "/regions/0/luminance"), 200.0, 1e-5));
}

#[test]
fn a_target_keeps_its_direction_in_a_picture_of_another_projection() {
    let folder = Folder::new();
    let fisheye = Projection::with_aspect(ProjectionKind::Fisheye, 180.0, 1.0).unwrap();
    // A disc of 30 cd/m² and 8° radius lies 45° to the right, on a ground of 10.
    let centre = glam::vec3(1.0, 0.0, 1.0).normalize();
    for (name, [width, height], projection) in
        [("fish.exr", [360, 360], fisheye), ("pano.exr", [720, 360], Projection::PANORAMA)]
    {
        let luminance = |index: u32| {
            let point =
                (glam::uvec2(index % width, index / width).as_vec2() + 0.5) / glam::uvec2(width, height).as_vec2();
            if projection.direction(point).angle_between(centre) < 8f32.to_radians() { 30.0 } else { 10.0 }
        };
        let rgb = (0..width * height).flat_map(|index| [luminance(index); 3]).collect();
        Picture::new([width, height], projection, rgb).unwrap().write(folder.path(name)).unwrap();
    }
    let sides = folder
        .json("measure fish.exr --against pano.exr --target 0.73,0.48,0.77,0.52 --region 0.73,0.48,0.77,0.52 --json");
    for side in 0..2 {
        assert!(is_near(number(&sides[side], "/regions/0/luminance"), 30.0, 1e-3), "{side}");
    }
    assert!(is_near(number(&sides[1], "/targets/0/luminance"), 30.0, 1e-3));
}

/// An even Radiance fisheye from a camera at `x`.
pub fn radiance_view(folder: &Folder, name: &str, x: f32) {
    let header = format!(
        "#?RADIANCE\nVIEW= -vta -vp {x} 1 1.2 -vd 0 1 0 -vu 0 0 1 -vh 180 -vv 180\nFORMAT=32-bit_rle_rgbe\n\n-Y 4 +X 4\n"
    );
    folder.write(name, [header.as_bytes(), &[128, 128, 128, 128].repeat(16)].concat());
}

#[test]
fn pictures_and_light_groups_from_different_cameras_are_said_to_be() {
    let folder = Folder::new();
    for (name, x) in [("a.hdr", 1.0), ("same.hdr", 1.0), ("moved.hdr", 3.0)] {
        radiance_view(&folder, name, x);
    }
    let says_camera = |arguments: &str| folder.succeeds(&format!("measure {arguments} --json")).contains("camera");
    assert!(says_camera("a.hdr --against moved.hdr") && !says_camera("a.hdr --against same.hdr"));
    for name in ["same", "moved"] {
        let groups = format!(r#"picture: (path: "a.hdr", light_groups: [(name: "sky", from: File("{name}.hdr"))]),"#);
        folder.write(&format!("{name}.entoptic"), typed(&groups));
    }
    assert!(says_camera("moved.entoptic") && !says_camera("same.entoptic"));
}

#[test]
fn adapted_to_starts_a_studys_time_again_in_measure_as_in_render() {
    let folder = Folder::new();
    folder.square("in.exr", 1.2);
    let fields = r#"picture: (path: "in.exr"), targets: [(corners: ((0.475, 0.475), (0.525, 0.525)))],"#;
    folder.write("fresh.entoptic", typed(fields));
    let mut study = file::open(&folder.path("fresh.entoptic")).unwrap().study;
    study.viewpoint_mut().clock.advance(600.0, Default::default());
    file::save(&study, &folder.path("later.entoptic")).unwrap();
    let targets = |name: &str| folder.json(&format!("measure {name} --adapted-to 5000 --json"))["targets"].clone();
    assert_eq!(targets("later.entoptic"), targets("fresh.entoptic"));
    assert_ne!(targets("later.entoptic"), folder.json("measure later.entoptic --json")["targets"]);
}

#[test]
fn against_says_that_it_leaves_the_rest_of_a_job_out() {
    let folder = Folder::new();
    write_job(&folder);
    folder.room("other.exr", 80.0, &[]);
    let said =
        |flags: &str| String::from_utf8(folder.run(&format!("measure {flags} --against other.exr")).stderr).unwrap();
    assert!(said("job.entoptic").contains("of its 8 cases, --against compares only the shown one"));
    assert!(!said("job.entoptic --option opal --viewpoint door --observer 1").contains("only the shown one"));
}

#[test]
fn only_a_level_within_the_model_is_marked_as_the_best() {
    let folder = Folder::new();
    folder.square("faint.exr", 1.2);
    folder.square("clear.exr", 1.6);
    let job = r#"(version: 2,
        viewpoints: [(name: "Door", targets: [(corners: ((0.475, 0.475), (0.525, 0.525)))])],
        options: [(name: "Faint", pictures: {"Door": (path: "faint.exr")}), (name: "Clear", pictures: {"Door": (path: "clear.exr")})],
        observers: [(set: {"observer.age": 70}), (set: {"observer.age": 80})],
    )"#;
    folder.write("job.entoptic", job);
    let cases = file::open(&folder.path("job.entoptic")).unwrap().study.cases();
    let mut loader = Loader::new(Eyes::One);
    let mut judge = |case| {
        let measurements = MeasureRequest::of(case).measure(&loader.load_case(case).unwrap(), None).unwrap();
        Results::new(case, &measurements).unwrap()
    };
    let results: Vec<Results> = cases.iter().map(&mut judge).collect();
    let table = overview::of(&cases.iter().zip(results.iter().map(Some)).collect::<Vec<_>>()).remove(0);
    let level = table.columns.iter().position(|column| column.heading().contains("visibility level")).unwrap();
    // Adrian's model ends at 75 years, so the second observer's levels are estimates.
    let marks: Vec<bool> = table.rows.iter().map(|row| row.entries[level].is_best).collect();
    assert_eq!(marks, [false, true, false, false]);
}

#[test]
fn a_trait_that_a_flag_sets_is_the_shown_observers_alone() {
    let folder = Folder::new();
    write_job(&folder);
    let veils = |flags: &str| {
        let cases = folder.json(&format!("measure job.entoptic --option bare --viewpoint desk --json{flags}"));
        [0, 1].map(|observer| number(&cases[observer], "/veiling_luminance"))
    };
    let [plain, by_set, by_flag] = ["", " --set observer.straylight=1.5", " --straylight 1.5"].map(veils);
    assert!(by_set == by_flag && by_set[0] > plain[0] && by_set[1] == plain[1], "{by_set:?}");
}

#[test]
fn a_study_opens_again_when_a_typed_name_equals_a_generated_one() {
    let folder = Folder::new();
    let mut study = Study::default();
    study.observers[0].name = "70 years".to_owned();
    study.compare_with_observer(Observer::aged(70.0));
    file::save(&study, &folder.path("s.entoptic")).unwrap();
    assert_eq!(file::open(&folder.path("s.entoptic")).unwrap().study.compared(), study.compared());
}

#[test]
fn the_name_of_a_dimmed_copy_still_follows_its_dimmer_after_arranging() {
    let mut study = Study::default();
    study.compare_with_dimmed(Dimmers { all: 0.5, ..Dimmers::default() });
    study.arrange(&study.placements()).unwrap();
    study.options[1].dimmers.all = 0.2;
    assert_eq!(study.names(Axis::Option), ["not dimmed", "all light at 20%"]);
}

#[test]
fn two_cameras_get_no_winner() {
    let folder = Folder::new();
    for (name, x, code) in [("a.hdr", 1.0, 133), ("same.hdr", 1.0, 134), ("moved.hdr", 3.0, 134)] {
        let header = format!("#?RADIANCE\nVIEW= -vta -vp {x} 1 1 -vd 0 1 0 -vh 180 -vv 180\n\n-Y 7 +X 7\n");
        let pixels = (0..49).flat_map(|index| [128, 128, 128, if index == 17 { code } else { 127 }]);
        folder.write(name, header.bytes().chain(pixels).collect::<Vec<u8>>());
    }
    let has_winner = |other: &str| {
        let words = folder.concluded(&format!("a.hdr --against {other}"));
        assert_eq!(words.contains("has the least glare"), folder.text("page.csv").contains("has less glare"));
        words.contains("has the least glare")
    };
    assert!(has_winner("same.hdr") && !has_winner("moved.hdr"));
}

#[test]
fn a_report_credits_a_shared_calibration_only_where_it_holds() {
    let folder = Folder::new();
    folder.write("a.pfm", relative(1.0));
    radiance_view(&folder, "b.hdr", 1.0);
    let mut study = Study::default();
    study.arrange(&Placement::sorted(&["a.pfm", "b.hdr"].map(|name| folder.path(name)))).unwrap();
    study.calibration = Some(Calibration { basis: Basis::NoScale, ..Calibration::of_scale(50.0) });
    file::save(&study, &folder.path("job.entoptic")).unwrap();
    folder.succeeds("report job.entoptic --backend cpu -o job.html");
    let page = folder.text("job.html");
    assert!(page.contains("50 cd/m², as the designer has set it") && page.contains("179 cd/m², as the file states"));
}
