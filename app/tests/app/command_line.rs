//! The commands, with good input.

use std::path::Path;

use crate::Folder;

fn column(csv: &str, name: &str) -> Vec<f64> {
    let place = csv.lines().next().unwrap().split(',').position(|heading| heading == name).unwrap();
    csv.lines().skip(1).map(|row| row.split(',').nth(place).unwrap().parse().unwrap()).collect()
}

#[test]
fn a_sample_renders_with_no_graphics_driver() {
    let folder = Folder::new();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_entoptic"));
    command
        .env("VK_ICD_FILENAMES", folder.path("none.json"))
        .env("WGPU_BACKEND", "vulkan")
        .current_dir(folder.path(""));
    assert!(command.args(["render", "-o", "street.png"]).output().unwrap().status.success());
    assert_eq!(folder.png("street.png").dimensions(), (1280, 720));
    assert!(
        String::from_utf8_lossy(&command.args(["--backend", "gpu"]).output().unwrap().stderr)
            .contains("mesa-vulkan-drivers")
    );
}

#[test]
fn a_tap_keeps_its_calibration_and_its_projection() {
    let folder = Folder::new();
    folder.picture("in.exr", 7.0, 7.0);
    for name in ["out.exr", "out.hdr"] {
        folder.succeeds(&format!("render in.exr --scale 3 --size 48x32 --tap retina -o {name}"));
        let info = folder.json(&format!("info {name} --json"));
        assert!((info["mean"].as_f64().unwrap() / 21.0 - 1.0).abs() < 0.005);
        assert_eq!(
            (&info["width"], &info["calibrated"], &info["projection"], &info["field_of_view"][0]),
            (&48.into(), &true.into(), &"perspective".into(), &60.0.into())
        );
    }
    for (port, width) in [("psf", 333), ("Optics~of~the~eye", 333), ("fft", 512), ("pupil", 1), ("input.gaze", 1)] {
        for name in ["value.exr", "value.hdr"] {
            folder.succeeds(&format!("render in.exr --tap {port} -o {name}"));
            assert_eq!(folder.json(&format!("info {name} --json"))["width"], width);
        }
    }
}

#[test]
fn stereo_is_written_side_by_side_with_the_left_eye_first() {
    let folder = Folder::new();
    folder.picture("left.exr", 10.0, 10.0);
    folder.picture("right.hdr", 100.0, 100.0);
    folder.succeeds("render left.exr --right right.hdr -g camera -o out.png");
    let pair = folder.png("out.png");
    assert!(pair.dimensions() == (192, 64) && pair[(95, 0)][1] + 50 < pair[(96, 0)][1]);
}

#[test]
fn wernikowskis_table_holds() {
    let folder = Folder::new();
    folder.picture("dark.exr", 0.001, 0.001);
    for (curve, table, tolerance) in
        [("linear", [31.835, 1.013, 0.032, 0.001], 0.01), ("perceptual", [0.421, 0.016, 0.002, 0.001f64], 0.15)]
    {
        for backend in ["cpu", "gpu"] {
            let settings = format!("--set adaptation.curve={curve} --set adaptation.duration=20 --backend {backend}");
            folder.succeeds(&format!("render dark.exr -g wernikowski {settings} --adapted-to 1000 --frames 200 --fps 10 --trace t.csv -o out.png"));
            let levels = column(&folder.text("t.csv"), "adaptation");
            let times = column(&folder.text("t.csv"), "time_s");
            assert_eq!((times[0], times[199]), (0.1, 20.0));
            table.iter().zip([49, 99, 149, 199]).for_each(|(printed, row)| {
                assert!((levels[row] / printed).log10().abs() < tolerance, "{curve}: {}", levels[row])
            });
        }
    }
}

#[test]
fn baranovics_time_course_holds() {
    let folder = Folder::new();
    folder.picture("room.exr", 50.0, 50.0);
    for (from, left_each_second) in [(0.5, 0.1), (5000.0, 0.5f64)] {
        folder.succeeds(&format!(
            "render room.exr -g baranovic --adapted-to {from} --frames 90 --trace t.csv -o out.png"
        ));
        let trace = folder.text("t.csv");
        assert!(trace.starts_with("time_s,average,adaptation,panorama\n"));
        for (time_s, level) in column(&trace, "time_s").into_iter().zip(column(&trace, "adaptation")) {
            assert!((level / (50.0 + (from - 50.0) * left_each_second.powf(time_s)) - 1.0).abs() < 1e-3);
        }
    }
}

#[test]
fn a_sequence_writes_every_frame_or_the_same_last_one() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1e5);
    for name in ["f%04d.png", "last.png"] {
        folder.succeeds(&format!("render in.exr -g temporal-glare --adapted-to 500 --frames 3 -o {name}"));
    }
    assert_eq!(folder.names(), ["f0001.png", "f0002.png", "f0003.png", "in.exr", "last.png"]);
    assert!(folder.png("last.png") == folder.png("f0003.png") && folder.png("f0001.png") != folder.png("f0003.png"));
}

#[test]
fn a_recording_moves_the_gaze_and_the_pupil() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1e6);
    folder.write("eyes.csv", "time_s,gaze_x,gaze_y,pupil_mm\n0,0.9,0.9,6.5\n0.2,0.32,0.32,\n");
    folder.succeeds("render in.exr -g luidolt --replay eyes.csv --fps 10 --trace t.csv -o out.png");
    let pupil = column(&folder.text("t.csv"), "pupil");
    let average = column(&folder.text("t.csv"), "average");
    assert!(pupil.len() == 2 && pupil[0] == 6.5 && pupil[1] < 4.0 && average[1] > 20.0 * average[0]);
}

#[test]
fn a_file_that_a_graph_names_is_found_beside_it_and_travels_with_its_export() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1e5);
    let iris = "\"iris\": (kind: \"aperture_picture\", parameters: {\"file\": \"Blenden/für 8.pfm\"}), \"spare\": (kind: \"add\"),";
    let ron = entoptic_graphs::find("luidolt")
        .unwrap()
        .ron
        .replace("nodes: {", &format!("nodes: {{{iris}"))
        .replace("\"opening\": \"aperture\"", "\"opening\": \"iris\"");
    folder.write("Büro 2/mine.ron", ron);
    folder.write(
        "Büro 2/Blenden/für 8.pfm",
        [&b"Pf\n2 1\n-1\n"[..], &1f32.to_le_bytes(), &0.5f32.to_le_bytes()].concat(),
    );
    folder.succeeds("render in.exr -g Büro~2/mine.ron --set tone.exposure=1 -o before.png");
    folder.succeeds("export Büro~2/mine.ron --set tone.exposure=1 -o out.ron");
    std::fs::remove_dir_all(folder.path("Büro 2")).unwrap();
    folder.succeeds("check out.ron");
    folder.succeeds("render in.exr -g out.ron -o after.png");
    assert!(folder.png("before.png") == folder.png("after.png"));
    assert!(!folder.text("out.ron").contains("layout") && !folder.text("out.ron").contains("spare"));
}

#[test]
fn the_embedding_example_gives_the_picture_that_render_gives() {
    let folder = Folder::new();
    let floats = (0..3 * 90 * 50)
        .flat_map(|index: u32| if index / 3 == 1234 { 900.0 } else { (index % 97) as f32 * 1e-4 }.to_le_bytes());
    folder.write("in.pfm", b"PF\n90 50\n-1.0\n".iter().copied().chain(floats).collect::<Vec<_>>());
    folder.succeeds("export eye --set observer.age=70 -o eye.ron");
    folder.succeeds("render in.pfm -g eye.ron --backend cpu -o render.png");
    // `cargo test --workspace` builds the examples.
    let example = Path::new(env!("CARGO_BIN_EXE_entoptic")).with_file_name("examples").join("embed");
    assert!(
        std::process::Command::new(example)
            .current_dir(folder.path(""))
            .args(["eye.ron", "in.pfm", "out.ppm"])
            .status()
            .unwrap()
            .success()
    );
    let embedded = std::fs::read(folder.path("out.ppm")).unwrap();
    let rendered = folder.png("render.png");
    let pixels = embedded.strip_prefix(b"P6\n90 50\n255\n").unwrap();
    assert!(pixels.len() == rendered.len() && pixels.iter().zip(rendered.iter()).all(|(a, b)| a.abs_diff(*b) <= 2));
}

#[test]
fn measure_takes_many_files_and_says_what_is_not_valid() {
    let folder = Folder::new();
    folder.picture("=1+1,2.exr", 100.0, 1e6);
    let csv = folder.succeeds("measure sample:office =1+1,2.exr --csv --region 0,0.5,1,1");
    let rows: Vec<&str> = csv.lines().collect();
    assert!(rows[0].starts_with("file,vertical_illuminance,dgp,") && rows[1].contains("intolerable"));
    assert!(rows[2].starts_with("\"'=1+1,2.exr\",") && rows[2].contains("of the hemisphere"));
    assert!(folder.succeeds("measure =1+1,2.exr").contains("[not valid]"));
    let [window, wall] =
        ["0", "-180"].map(|yaw| folder.json(&format!("measure sample:office --json --view {yaw},0,90")));
    assert!(window["dgp"].as_f64() > Some(0.45) && wall["dgp"].as_f64() < Some(0.35) && wall["sources"].is_array());
}

#[test]
fn the_benchmarks_report_their_figures() {
    let folder = Folder::new();
    let convolution = folder.json("bench convolution --size 64x96 --backend gpu --runs 1 --json");
    assert!(convolution["median_ms"].is_f64() && convolution["dispatches"] == 3);
    for backend in ["cpu", "gpu"] {
        let padded =
            folder.json(&format!("bench convolution --size 70x50 --radius 20 --backend {backend} --runs 1 --json"));
        assert!(padded["max_error"].as_f64().unwrap() < 1e-5);
        let [turning, moving] = ["--panorama", "--panorama --depth"].map(|flags| {
            let words = format!("bench frame -g false-colour --size 64x48 {flags} --backend {backend} --runs 1 --json");
            folder.json(&words)["bytes_moved"].as_u64().unwrap()
        });
        assert!(moving > turning);
        let frame =
            folder.json(&format!("bench frame -g camera --size 64x48 --eyes 2 --backend {backend} --runs 1 --json"));
        let bytes: u64 =
            frame["passes"].as_array().unwrap().iter().map(|pass| pass["bytes_moved"].as_u64().unwrap()).sum();
        assert!(frame["bytes_moved"] == bytes && bytes > 2 * 64 * 48 * 32);
    }
    let wide =
        folder.json("bench convolution --size 70x50 --radius 20 --backend gpu --runs 1 --batch 2 --tuning wide --json");
    assert!(wide["max_error"].as_f64().unwrap() < 1e-5 && wide["batched_ms"].is_f64());
    // The picture is the same at any age, so it is not looked into again.
    let edit = folder.json("bench edit --size 96x48 --backend cpu --runs 1 --json")["passes"].to_string();
    assert!(edit.contains("(cie_level)") && !edit.contains("(look)"), "{edit}");
    let at_a_glance = folder.json("bench edit -g glance --size 96x48 --backend cpu --runs 1 --json").to_string();
    assert!(at_a_glance.contains("(glance)") && !edit.contains("(glance)"), "{at_a_glance}");
}

#[test]
fn the_page_of_nodes_is_current() {
    let page = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/nodes.md")).unwrap();
    assert!(Folder::new().succeeds("nodes") == page, "run `cargo run -- nodes > docs/nodes.md`");
}

#[test]
fn a_flag_for_an_age_that_comes_by_a_wire_is_refused() {
    let folder = Folder::new();
    folder.picture("in.exr", 7.0, 7.0);
    let nodes = r#"
        "input": (kind: "input"),
        "years": (kind: "constant", parameters: {"value": 70}),
        "observer": (kind: "observer", inputs: {"age": "years"}),
        "colours": (kind: "false_colour", inputs: {"light": "input"}),
        "output": (kind: "output", inputs: {"colour": "colours"}),"#;
    folder.write("wired.ron", format!("(version: 2, nodes: {{{nodes}}})"));
    folder.succeeds("measure in.exr -g wired.ron");
    let output = folder.run("measure in.exr -g wired.ron --age 30");
    assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains("from the wire from `years`"));
}

#[test]
fn export_writes_every_shader_that_the_c_interface_asks_for_at_those_views() {
    use entoptic_engine::dispatch::{Dispatcher, Language, TargetFormat, Views};
    let folder = Folder::new();
    folder.succeeds("export reading -o eye.ron --shaders shaders --for 64x48,80 --for 96x96,-50,40,45,-55");
    let edges = |left: f32, right: f32| {
        let [left, right, up, down] = [left, right, 45.0, -55.0].map(f32::to_radians);
        entoptic_runtime::Projection::asymmetric(left, right, up, down).unwrap()
    };
    let views = Views {
        eyes: 2,
        size: [96, 96].into(),
        projections: [edges(-50.0, 40.0), edges(-40.0, 50.0)],
        depth: Some(entoptic_nodes::plan::DepthCoding::of_buffer(0.05, 300.0)),
        target_format: TargetFormat::Rgba8,
        encodes_srgb: true,
    };
    let mut dispatcher = Dispatcher::new(entoptic_runtime::Graph::from_ron(&folder.text("eye.ron")).unwrap()).unwrap();
    dispatcher.set("observer.age", 70.0.into()).unwrap();
    for pass in &dispatcher.prepare(&views).unwrap().passes {
        for (language, ending) in [(Language::Spirv, "spv"), (Language::Hlsl, "hlsl")] {
            let file = std::fs::read(folder.path(&format!("shaders/{:016x}.{ending}", pass.shader.id)));
            assert!(file.expect(&pass.name) == pass.shader.code(language).unwrap());
        }
    }
    assert!(!folder.run("export eye -o eye.ron --shaders shaders --for 64x48,50,40,45,55").status.success());
}
