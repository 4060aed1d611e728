//! The player against Monado's simulated headset, through `tests/with-openxr`.
#![cfg(target_os = "linux")]
#![allow(clippy::unwrap_used)]

#[path = "../capture/mod.rs"]
mod capture;
mod controls;
mod room;

use std::process::Command;

use capture::Capture;
use entoptic_frontend::device::Backend;
use entoptic_frontend::panorama::Panorama;
use entoptic_pictures::{Picture, Projection, ProjectionKind};
use entoptic_runtime::{Frame, Graph, Renderer};
use entoptic_science::degrees_between;
use entoptic_study::pictures::PictureSource;
use entoptic_study::{Study, file, graphs};
use glam::{Quat, Vec2, Vec3, vec2};
use room::{PLAYER, Room};

#[test]
fn with_no_runtime_it_says_what_to_install() {
    let output = Command::new(PLAYER).arg("vr").env("XR_RUNTIME_JSON", "none.json").output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("install libopenxr-loader1")
    );
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn both_eyes_show_their_own_panorama_upright_and_with_the_right_gamma() {
    let room = Room::new();
    // Top and bottom: a red sky for the left eye and a blue one for the right, over one grey ground.
    let bands = [[150.0, 10.0, 10.0], [40.0; 3], [10.0, 10.0, 150.0], [40.0; 3]];
    let rgb = bands.iter().flat_map(|band| band.repeat(256 * 64)).collect();
    Picture::new([256, 256], Projection::PANORAMA, rgb).unwrap().write(room.path("stereo.exr")).unwrap();
    room.entoptic("export camera -o graph.ron");
    let said =
        room.with_headset("./entoptic-vr graph.ron stereo.exr --frames 90 --resolution 0.25 --screenshot player.png");
    assert!(said.contains("90 frames submitted") && said.contains("VK_LAYER_KHRONOS_validation"), "{said}");

    let [compositor, player] = ["compositor.png", "player.png"].map(|name| {
        let picture = room.png(name);
        [(1, 1), (3, 1), (1, 3), (3, 3)].map(|(x, y)| picture[(picture.width() * x / 4, picture.height() * y / 4)].0)
    });
    let [left_sky, right_sky, ground, _] = compositor;
    assert!(
        left_sky[0] > left_sky[2] + 80 && right_sky[2] > right_sky[0] + 80 && ground[0].abs_diff(ground[2]) < 3,
        "{compositor:?}"
    );
    // A missing or doubled sRGB curve would move this grey by 40 or more; the head's sway moves it a little.
    assert!(
        compositor.as_flattened().iter().zip(player.as_flattened()).all(|(a, b)| a.abs_diff(*b) < 12),
        "{compositor:?} {player:?}"
    );
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn the_visibility_map_marks_lost_edges_in_both_eyes() {
    let room = Room::new();
    room.entoptic("export visibility --set observer.age=75 --set marks.legend=false -o graph.ron");
    room.with_headset("./entoptic-vr graph.ron sample:street --frames 3 --resolution 0.4 --screenshot player.png");
    let player = room.png("player.png");
    for eye in 0..2 {
        let own = player.enumerate_pixels().filter(|(x, ..)| 2 * x / player.width() == eye);
        let red = own.filter(|(.., pixel)| pixel[0] > 200 && pixel[1] < 100).count();
        assert!(red > 50, "{red}");
    }
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn a_group_with_a_formula_takes_the_edges_of_the_field_in_both_eyes() {
    let room = Room::new();
    let mut graph = Graph::from_ron(entoptic_graphs::find("vr").unwrap().ron).unwrap();
    graph.insert(&Graph::from_ron(entoptic_graphs::GROUPS[0].ron).unwrap(), [0.0; 2]).unwrap();
    graph.connect(graph.port("retina").unwrap(), "tunnel_loss", 0).unwrap();
    graph.connect(graph.port("Tunnel vision").unwrap(), "low_vision", 0).unwrap();
    std::fs::write(room.path("mine.ron"), graph.to_ron()).unwrap();
    room.entoptic("export mine.ron --set tunnel_depth.value=40 -o graph.ron");
    room.with_headset("./entoptic-vr graph.ron sample:street --frames 3 --resolution 0.4 --screenshot player.png");
    let player = room.png("player.png");
    let [width, height] = [player.width() / 2, player.height()];
    // The greatest step between neighbours in a band of rows, each given in tenths of the height.
    let sharpness = |eye: u32, [top, bottom]: [u32; 2]| {
        let places = (top * height / 10..bottom * height / 10)
            .flat_map(|y| (eye * width + 1..(eye + 1) * width).map(move |x| (x, y)));
        places.map(|(x, y)| player[(x, y)][1].abs_diff(player[(x - 1, y)][1])).max().unwrap()
    };
    for eye in 0..2 {
        assert!(sharpness(eye, [4, 6]) > 30 && sharpness(eye, [8, 10]) < 5);
    }
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn for_the_same_pose_the_picture_is_what_render_gives() {
    let room = Room::new();
    // With an eye that keeps up at once, the last frame depends on its own pose alone.
    room.entoptic("export vr --set adaptation.bypassed=true --set field.bypassed=true -o graph.ron");
    let said = room.with_headset(
        "./entoptic-vr graph.ron sample:office --frames 5 --resolution 0.4 --screenshot player.png --record head.csv",
    );
    let words: Vec<&str> =
        said.lines().find_map(|line| line.strip_prefix("each eye has ")).unwrap().split(' ').collect();
    let player = room.png("player.png");
    let [across, down] = [3, 5].map(|word| words[word].parse::<f32>().unwrap());
    // The headset's pixels are not square and `render`'s are, so both pictures are brought to one smaller size.
    let width = player.width() / 2;
    let half_tangent = |degrees: f32| (degrees / 2.0).to_radians().tan();
    let height = (width as f32 * half_tangent(down) / half_tangent(across)).round();
    room.entoptic(&format!("render sample:office -g graph.ron --eyes 2 --size {width}x{height} --view 0,0,{across} --replay head.csv --frames 1 --fps 0.01 -o render.png"));
    let [player, render] = [player, room.png("render.png")]
        .map(|picture| image::imageops::resize(&picture, 360, 200, image::imageops::Triangle));
    let differences = || player.iter().zip(render.iter()).map(|(a, b)| usize::from(a.abs_diff(*b)));
    let mean = differences().sum::<usize>() as f32 / player.len() as f32;
    let far_off = differences().filter(|&steps| steps > 2).count();
    println!("mean difference {mean}, {far_off} of {} beyond 2/255", player.len());
    assert!(mean < 0.5 && far_off * 50 < player.len());
}

/// The numbers that the player has last logged for an eye: 4 edges, 4 of the orientation, 2 of the gaze and 3 of the position.
fn logged_pose(said: &str, eye: usize) -> [f32; 13] {
    let (_, numbers) = said.lines().rev().find_map(|line| line.split_once(&format!("eye {eye}: "))).unwrap();
    let numbers = numbers.split(['[', ']', ',', ' ']).filter_map(|word| word.parse().ok());
    numbers.collect::<Vec<f32>>().try_into().unwrap()
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn at_full_size_and_the_headsets_own_projections_it_shows_what_renderer_gives() {
    // The head's pose differs from run to run, and in some poses two drivers round a pixel's ray to different surfaces or
    // numbers of samples. So this test calls itself in the chroot, where `Renderer` has the player's own driver.
    const IN_CHROOT: &str = "ENTOPTIC_TEST_IN_CHROOT";
    if std::env::var_os(IN_CHROOT).is_some() {
        return assert_screenshot_is_what_renderer_gives();
    }
    let room = Room::new();
    std::fs::hard_link(std::env::current_exe().unwrap(), room.path("tests")).unwrap();
    room.entoptic("export vr --set adaptation.bypassed=true -o graph.ron");
    let said = room.with_headset(&format!(
        "set -o pipefail
        ENTOPTIC_LOG=entoptic_vr=trace ./entoptic-vr graph.ron sample:street --frames 3 --screenshot player.png 2>&1 | tee player.log
        {IN_CHROOT}=1 ./tests --ignored --nocapture at_full_size"
    ));
    println!("{}", said.lines().find(|line| line.contains("/255 apart")).unwrap());
}

/// From the files that the player has left in the current folder.
fn assert_screenshot_is_what_renderer_gives() {
    let player = image::open("player.png").unwrap().into_rgb8();
    let size = [player.width() / 2, player.height()];
    let said = std::fs::read_to_string("player.log").unwrap();
    let poses = [0, 1].map(|eye| logged_pose(&said, eye));

    let street = Panorama::read(&PictureSource::new("sample:street")).unwrap();
    let mut frame = Frame::default();
    frame.scale_cd_m2 = street.scale_cd_m2;
    frame.orientation = poses.map(|pose| pose[4..8].try_into().unwrap());
    frame.gaze = poses.map(|pose| pose[8..10].try_into().unwrap());
    frame.position = poses.map(|pose| pose[10..].try_into().unwrap());
    let views =
        poses.map(|pose| Projection::from_edges(ProjectionKind::Perspective, pose[..4].try_into().unwrap()).unwrap());
    let source = street.source.with_depth(street.depth.unwrap()).with_view(size, views).unwrap();
    let graph = Graph::from_bytes(&std::fs::read("graph.ron").unwrap()).unwrap();
    let gpu = Backend::Gpu.open().unwrap().unwrap();
    let image =
        Renderer::on_gpu(&gpu.device, &gpu.queue).render(&graph, &source, &frame, &["output"]).unwrap().remove(0);

    let expected = entoptic_pictures::write::srgb_bytes(&entoptic_study::evaluate::output::side_by_side(&image).1);
    let differences = || player.iter().zip(&expected).map(|(a, b)| a.abs_diff(*b));
    let greatest = differences().max().unwrap();
    println!(
        "{size:?} for each eye, at most {greatest}/255 apart, {} beyond 2",
        differences().filter(|&steps| steps > 2).count()
    );
    assert!(size[0] > 800 && player.len() == expected.len() && greatest <= 2);
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn a_study_is_played_and_followed_with_its_picture() {
    let room = Room::new();
    for (name, colour) in [("red", [150.0, 10.0, 10.0]), ("blue", [10.0, 10.0, 150.0])] {
        let picture = Picture::new([64, 32], Projection::PANORAMA, colour.repeat(64 * 32)).unwrap();
        picture.write(room.path(&format!("{name}.exr"))).unwrap();
        let mut study = Study::of_picture(PictureSource::new(room.path(&format!("{name}.exr"))));
        study.graph = graphs::open("camera".as_ref(), &[], graphs::Use::Anywhere).unwrap();
        file::save(&study, &room.path(&format!("{name}.entoptic"))).unwrap();
    }
    let said = room.with_headset(
        "./entoptic-vr red.entoptic --frames 300 --resolution 0.05 --record head.csv --screenshot last.png & player=$!
        until [ -e head.csv ] && [ $(wc -l < head.csv) -gt 10 ]; do kill -0 $player; sleep 0.1; done
        mv blue.entoptic red.entoptic; wait $player",
    );
    let [red, _, blue] = room.png("last.png")[(5, 5)].0;
    assert!(said.contains("blue.exr: reloaded") && blue > red + 80, "{said}");
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn a_long_run_follows_its_graph_file_and_does_not_grow() {
    let room = Room::new();
    for name in ["camera", "dice", "dark-stereo"] {
        room.entoptic(&format!("export {name} -o {name}.ron"));
    }
    let said = room.with_headset(
        "cp camera.ron graph.ron; ./entoptic-vr graph.ron --frames 2400 --resolution 0.05 --record head.csv > log 2>&1 & player=$!
        frame() { until [ -e head.csv ] && [ $(wc -l < head.csv) -gt $1 ]; do kill -0 $player; sleep 0.1; done; }
        frame 20; cp dice.ron new; mv new graph.ron
        frame 120; echo '(version: 1, nodes: {' > new; mv new graph.ron
        frame 220; cp dark-stereo.ron new; mv new graph.ron
        frame 700; grep VmRSS /proc/$player/status; frame 2300; grep VmRSS /proc/$player/status
        wait $player; cat log",
    );
    assert!(
        said.matches("graph.ron: reloaded").count() == 2
            && said.contains("the last good graph goes on")
            && said.contains("2400 frames submitted"),
        "{said}"
    );
    let kilobytes: Vec<u64> =
        said.lines().filter_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok()).collect();
    println!("resident: {kilobytes:?} kB");
    assert!(kilobytes[1] < kilobytes[0] + 2048, "{kilobytes:?}");
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn shaders_compile_while_frames_go_on() {
    let room = Room::new();
    let said = room.with_headset("ENTOPTIC_LOG=entoptic=trace ./entoptic-vr vr --frames 3 --resolution 0.1");
    let lines: Vec<&str> = said.lines().collect();
    let compiles = |line: &&str| line.contains("compiling ");
    let first = lines.iter().position(compiles).unwrap();
    let last = lines.iter().rposition(compiles).unwrap();
    assert!(lines[first..last].iter().any(|line| line.contains("Card { grey: 0.0")), "{said}");
    assert_eq!(said.matches("a schedule of").count(), 1, "{said}");
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn pupil_capture_is_calibrated_and_then_its_gaze_is_followed() {
    let room = Room::new();
    let mut capture = Capture::start(0);
    capture.set(serde_json::json!({ "right_deg": 12, "up_deg": 8 }));
    let said = room.with_headset(&format!(
        "./entoptic-vr camera --pupil-capture 127.0.0.1:{} --resolution 0.05 --record look.csv & player=$!
        until [ -e look.csv ] && grep -q ',12.000,8.000,5.000,' look.csv; do kill -0 $player; sleep 0.1; done
        kill $player",
        capture.port
    ));
    assert!(said.contains("did not see the pupil narrow") && said.contains("the gaze is calibrated"), "{said}");
    // Monado's simulated eyes are 63 mm apart.
    let right_eye_mm = capture.notification("calibration.should_start")["translation_eye0"][0].as_f64().unwrap();
    assert!((right_eye_mm - 31.5).abs() < 0.1, "{right_eye_mm}");
}

/// Where the light of one channel lies in an eye's half of the player's picture, in that eye's own directions.
fn marker(picture: &image::RgbImage, pose: [f32; 13], eye: u32, channel: usize) -> Vec3 {
    let view = Projection::from_edges(ProjectionKind::Perspective, pose[..4].try_into().unwrap()).unwrap();
    let size = vec2(picture.width() as f32 / 2.0, picture.height() as f32);
    let own = picture.enumerate_pixels().filter(|(x, ..)| x / (picture.width() / 2) == eye);
    let weighted = |(x, y, pixel): (u32, u32, &image::Rgb<u8>)| {
        let point = (vec2(x as f32, y as f32) + 0.5) / size - Vec2::X * eye as f32;
        view.direction(point) * entoptic_science::colour::srgb_decoded(f32::from(pixel[channel]) / 255.0)
    };
    own.map(weighted).sum::<Vec3>().normalize()
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn the_wobbling_head_moves_near_things_more_than_far() {
    let room = Room::new();
    // A red patch at half a metre and a green one at ten. The green one is 20° up, where no sway lets the red one hide it.
    let patches = [([1000, 512], 0.5f32, Vec3::X), ([1100, 398], 10.0, Vec3::Y)];
    let patch_at = |index: i32| {
        patches
            .into_iter()
            .find(|([x, y], ..)| (x - 8..x + 8).contains(&(index % 2048)) && (y - 8..y + 8).contains(&(index / 2048)))
    };
    let all = || (0..2048 * 1024).map(patch_at);
    let rgb = all().flat_map(|patch| patch.map_or([0.0; 3], |(.., colour)| (500.0 * colour).into())).collect();
    Picture::new([2048, 1024], Projection::PANORAMA, rgb).unwrap().write(room.path("a.exr")).unwrap();
    let depth: Vec<u8> = all().flat_map(|patch| patch.map_or(1e10, |(_, metres, _)| metres).to_le_bytes()).collect();
    std::fs::write(room.path("a.zbf"), depth).unwrap();
    let said = room.with_headset(
        "ENTOPTIC_LOG=entoptic_vr=trace ./entoptic-vr true-luminance a.exr --depth a.zbf --frames 20 --resolution 0.5 \
         --screenshot player.png",
    );
    let head_m = [0, 1].map(|eye| Vec3::from_slice(&logged_pose(&said, eye)[10..])).into_iter().sum::<Vec3>() / 2.0;
    assert!(head_m.length() > 0.005, "{head_m}");
    for eye in 0..2 {
        let pose = logged_pose(&said, eye);
        let [near_deg, far_deg] = [0, 1].map(|channel| {
            let ([x, y], distance_m, _) = patches[channel];
            let taken = Projection::PANORAMA.direction(vec2(x as f32 / 2048.0, y as f32 / 1024.0));
            let seen = Quat::from_slice(&pose[4..]) * marker(&room.png("player.png"), pose, eye as u32, channel);
            let expected = (taken * distance_m - Vec3::from_slice(&pose[10..])).normalize();
            assert!(degrees_between(seen, expected) < 0.15, "{seen} for {expected}");
            degrees_between(seen, taken)
        });
        println!("with the head at {head_m}, the near patch has moved by {near_deg}° and the far one by {far_deg}°");
        assert!(near_deg > far_deg);
    }
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn a_cameras_marker_keeps_its_angle_in_both_eyes_and_a_stall_is_reported_while_frames_go_on() {
    let room = Room::new();
    // 60° wide. The marker's middle is 20° to the right.
    let middle = (160.0 + 160.0 * 20f32.to_radians().tan() / 30f32.to_radians().tan()).round() as i32;
    let code = |index: i32| {
        if (middle - 4..middle + 4).contains(&(index % 320)) && (116..124).contains(&(index / 320)) { 255 } else { 0 }
    };
    let pixels: Vec<u8> = (0..320 * 240).flat_map(|index| [code(index); 3]).collect();
    std::fs::write(room.path("marked.ppm"), [&b"P6\n320 240\n255\n"[..], &pixels].concat()).unwrap();
    std::fs::write(room.path("black.ppm"), [&b"P6\n320 240\n255\n"[..], &vec![0; pixels.len()]].concat()).unwrap();
    // A camera that gives a black frame, then the marker, and then nothing.
    let camera = "#!/bin/sh\ncat black.ppm; sleep 1; cat marked.ppm; exec sleep 100\n";
    std::fs::write(room.path("ffmpeg"), camera).unwrap();
    let said = room.with_headset(
        "chmod +x ffmpeg; PATH=$PWD:$PATH ENTOPTIC_LOG=entoptic_vr=trace ./entoptic-vr true-luminance --camera test \
         --fov 60 --frames 300 --resolution 0.3 --screenshot player.png",
    );
    let (_, after) = said.split_once("it has stalled").unwrap();
    assert!(after.contains("eye 1: ") && after.contains("300 frames submitted") && !after.contains("stalled"));
    for eye in 0..2 {
        let seen = marker(&room.png("player.png"), logged_pose(&said, eye), eye as u32, 1);
        let expected = Quat::from_rotation_y(20f32.to_radians()) * Vec3::Z;
        println!("eye {eye}: the marker is {}° off the axis", degrees_between(seen, Vec3::Z));
        assert!(degrees_between(seen, expected) < 0.2, "{seen}");
    }
}
