//! Videos, numbered frames and cameras.

use std::process::Command;

use crate::Folder;

impl Folder {
    fn ffmpeg(&self, words: &str) {
        let mut command = Command::new("ffmpeg");
        command.current_dir(self.path("")).args(["-v", "error", "-nostdin"]).args(words.split(' '));
        assert!(command.status().unwrap().success(), "{words}");
    }

    pub fn fails(&self, words: &str) -> String {
        let output = self.run(words);
        assert_eq!(output.status.code(), Some(1), "{words}");
        String::from_utf8(output.stderr).unwrap()
    }

    /// From a lit street into a dark one.
    pub fn drive(&self) {
        for number in 0..12 {
            let ground = if number < 4 { 100.0 } else { 1.0 };
            self.picture(&format!("shot{number:04}.exr"), ground, ground);
        }
    }

    fn column(&self, name: &str, heading: &str) -> Vec<f64> {
        let text = self.text(name);
        let place = text.lines().next().unwrap().split(',').position(|own| own == heading).unwrap();
        text.lines().skip(1).map(|line| line.split(',').nth(place).unwrap().parse().unwrap()).collect()
    }
}

#[test]
fn a_lossless_video_of_a_still_gives_the_stills_picture_whatever_its_name() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc2=size=96x64 -frames:v 1 -pix_fmt rgb24 still.png");
    folder.ffmpeg("-framerate 24 -loop 1 -i still.png -frames:v 5 -c:v ffv1 file:-é.mkv");
    let info = folder.json("info ./-é.mkv --json");
    assert_eq!((&info["frames"], &info["frames_per_s"]), (&5.into(), &24.0.into()));
    folder.succeeds("render still.png -g see-through -o a.png");
    folder.succeeds("render ./-é.mkv -g see-through -o b%d.png");
    assert!(folder.png("a.png") == folder.png("b5.png") && !folder.path("b6.png").exists());
    assert_eq!(folder.json("measure ./-é.mkv --scale 50 --json")["valid"], false);
}

#[test]
fn each_frame_of_a_compressed_video_comes_once_and_in_order() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i color=size=64x48:rate=30000/1001,geq=lum=20+5*N:cb=128:cr=128 -frames:v 40 ramp.mp4");
    folder.succeeds("render ramp.mp4 -g camera --trace t.csv -o last.png");
    let means = folder.column("t.csv", "average");
    assert_eq!(means.len(), 40);
    for (number, mean) in means.into_iter().enumerate() {
        // Video's black is 16, and its white 235.
        let code = 16.0 + 219.0 * entoptic_science::colour::srgb_encoded(mean as f32 / 100.0);
        assert!((code - 20.0 - 5.0 * number as f32).abs() < 2.5, "frame {number} has {code}");
    }
    assert!((folder.column("t.csv", "time_s")[29] - 1.001).abs() < 1e-4);
}

#[test]
fn a_file_that_leaves_out_its_frames_times_has_its_length_and_its_rate() {
    let folder = Folder::new();
    for (name, codec) in [("a.avi", "mpeg4"), ("b.avi", "libx264"), ("c.mpg", "mpeg2video"), ("d.flv", "libx264")] {
        folder.ffmpeg(&format!("-f lavfi -i testsrc2=size=96x64:rate=25 -frames:v 50 -c:v {codec} -bf 2 {name}"));
        let info = folder.json(&format!("info {name} --json"));
        assert_eq!(info["frames"], 50, "{name}");
        assert!((info["frames_per_s"].as_f64().unwrap() - 25.0).abs() < 0.01, "{name}: {info}");
        let said = folder.run(&format!("render {name} -g camera -o a.png"));
        assert!(said.status.success() && !String::from_utf8_lossy(&said.stderr).contains("more frames"), "{name}");
    }
}

#[test]
fn adaptation_carries_through_numbered_frames() {
    let folder = Folder::new();
    folder.drive();
    folder.succeeds("render shot%04d.exr -g camera --fps 20 --trace t.csv -o out%02d.png");
    let adaptation = folder.column("t.csv", "adaptation");
    let time_constant_s = 0.1 + 0.3 * 0.04 / 1.04;
    assert_eq!(adaptation.len(), 12);
    for (index, found) in adaptation.into_iter().enumerate() {
        let dark_s = (index as f64 - 3.0).max(0.0) / 20.0;
        assert!((found / (1.0 + 99.0 * (-dark_s / time_constant_s).exp()) - 1.0).abs() < 1e-3, "{index}: {found}");
    }

    // A study's moment is that same frame, and so are its measures.
    let mut study = entoptic_study::file::open_or_begin(&folder.path("shot%04d.exr"), Default::default()).unwrap();
    study.pictures_mut().next().unwrap().frames_per_s = Some(20.0);
    study.viewpoint_mut().clock.advance(0.3, Default::default());
    entoptic_study::file::save(&study, &folder.path("drive.entoptic")).unwrap();
    folder.succeeds("render drive.entoptic -g camera -o moment.png");
    assert!(folder.png("moment.png") == folder.png("out06.png"));
    let illuminance = |name: &str| folder.json(&format!("measure {name} --json"))["vertical_illuminance"].as_f64();
    assert_eq!(illuminance("drive.entoptic").unwrap(), illuminance("shot0005.exr").unwrap());
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_length() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc2=size=320x240 -frames:v 200 -pix_fmt rgb24 shot%04d.png");
    let peak_kb = |frames: u32| {
        let script = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); \
            print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";
        let words = format!("render shot%04d.png -g camera --backend cpu --frames {frames} -o out%04d.png");
        let mut command = Command::new("python3");
        command.current_dir(folder.path("")).args(["-c", script, env!("CARGO_BIN_EXE_entoptic")]);
        let printed = command.args(words.split(' ')).output().unwrap().stdout;
        String::from_utf8(printed).unwrap().trim().parse::<u32>().unwrap()
    };
    // Each frame that was kept would take 900 kB.
    assert!(peak_kb(200) < peak_kb(20) + 15_000);
}

#[test]
fn a_written_frame_keeps_its_own_doubts() {
    let folder = Folder::new();
    folder.picture("shot1.exr", 1.0, 1.0);
    folder.picture("shot2.exr", 1.0, f32::NAN);
    folder.succeeds("render shot%d.exr --tap input.light -o out%d.exr");
    let is_doubted = |name: &str| String::from_utf8_lossy(&folder.run(&format!("info {name}")).stderr).contains("NaN");
    assert_eq!(["out1.exr", "out2.exr"].map(is_doubted), [false, true]);
}

#[test]
fn frames_that_do_not_belong_together_are_refused_and_none_is_written_over() {
    let folder = Folder::new();
    folder.drive();
    assert!(folder.fails("render shot%04d.exr -o shot%04d.exr").contains("uses that file already"));
    assert!(folder.fails("render shot%04d.exr --right shot0001.exr -o a.png").contains("is a still"));
    assert!(folder.fails("render shot%03d.exr -o a.png").contains("no such frame"));
    folder.panorama("shot0007.exr");
    assert!(folder.fails("render shot%04d.exr -g camera -o a%d.png").contains("its frame 8 is 256×128"));
    std::fs::remove_file(folder.path("shot0007.exr")).unwrap();
    assert!(folder.fails("render shot%04d.exr -o a.png").contains("shot0007.exr is missing"));
    assert_eq!(folder.names().len(), 11);
}

#[test]
fn stereo_comes_from_two_videos_or_from_the_halves_of_one() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc2=size=128x48 -frames:v 3 -c:v ffv1 -pix_fmt bgr0 both.mkv");
    folder.ffmpeg("-i both.mkv -vf crop=64:48:0:0 -c:v ffv1 left.mkv -vf crop=64:48:64:0 -c:v ffv1 right.mkv");
    folder.succeeds("render both.mkv --side-by-side -g camera -o a.png");
    folder.succeeds("render left.mkv --right right.mkv -g camera -o b.png");
    assert!(folder.png("a.png") == folder.png("b.png") && folder.png("a.png").width() == 128);
}

#[test]
fn a_video_that_is_cut_short_or_hdr_or_no_video_is_named() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc2=size=96x64 -frames:v 50 -c:v ffv1 whole.mkv");
    let whole = std::fs::read(folder.path("whole.mkv")).unwrap();
    folder.write("cut.mkv", &whole[..whole.len() / 2]);
    assert!(folder.fails("render cut.mkv -o a.png").contains("cut.mkv: it is cut short"));
    folder.succeeds("render cut.mkv -g camera --frames 3 -o a.png");
    folder.ffmpeg("-i whole.mkv -c:v ffv1 -color_trc smpte2084 pq.mkv");
    assert!(folder.fails("info pq.mkv").contains("pq.mkv: it is an HDR video"));
    folder.write("text.mp4", "no video");
    assert!(folder.fails("info text.mp4").contains("text.mp4: ffmpeg finds no video"));
}

#[test]
fn a_camera_gives_new_frames() {
    let folder = Folder::new();
    folder.succeeds("render --camera test -g camera --frames 2 -o f%d.png");
    assert!(folder.png("f1.png") != folder.png("f2.png"));
}

#[test]
#[cfg(unix)]
fn a_missing_ffmpeg_and_a_camera_that_stalls_or_stops_are_reported() {
    use std::os::unix::fs::PermissionsExt as _;
    let folder = Folder::new();
    let said = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_entoptic"));
        command.current_dir(folder.path("")).env("PATH", folder.path(""));
        let output = command.args("render --camera test -g camera --frames 3 -o a.png".split(' ')).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(said().contains("install it with"));
    for (then, expected) in [("exec /bin/sleep 60", "camera:test: it has stalled"), ("exit", "it has stopped")] {
        folder.write("ffmpeg", format!("#!/bin/sh\nprintf 'P6\\n1 1\\n255\\nabc'\n{then}\n"));
        std::fs::set_permissions(folder.path("ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
        assert!(said().contains(expected), "{expected}");
    }
}

#[test]
fn a_video_is_counted_and_played_by_its_frames_times() {
    let folder = Folder::new();
    // The first second has 20 frames, and the next two only four. The light goes down at one second.
    let source = "-f lavfi -i color=size=64x48:rate=20,geq=lum=200-150*gte(T\\,1):cb=128:cr=128 -t 3.05";
    folder.ffmpeg(&format!("{source} -vf select=lt(t\\,1)+not(mod(n\\,10)) -vsync vfr -bf 0 uneven.mp4"));
    folder.succeeds("render uneven.mp4 -g camera --trace t.csv -o last.png");
    let means = folder.column("t.csv", "average");
    let first_dark = means.iter().position(|&mean| mean < means[0] / 2.0).unwrap();
    assert!((folder.column("t.csv", "time_s")[first_dark] - 1.05).abs() < 0.01 && means.len() == 61, "{means:?}");

    // VP8 keeps frames that are never shown.
    for pass in [1, 2] {
        let coding = "-c:v libvpx -auto-alt-ref 1 -lag-in-frames 16 -y hidden.webm";
        folder.ffmpeg(&format!("-f lavfi -i testsrc2=size=160x96:rate=25 -frames:v 75 -pass {pass} {coding}"));
    }
    folder.succeeds("render hidden.webm -g camera --size 16x10 --trace t.csv -o last.png");
    assert_eq!(folder.column("t.csv", "time_s").len(), 75);
}

#[test]
fn a_large_video_that_states_no_matrix_is_taken_as_rec_709_with_a_note() {
    let folder = Folder::new();
    // Rec. 709's codes for pure green.
    folder.ffmpeg("-f lavfi -i color=size=1280x720,geq=lum=173:cb=42:cr=26 -frames:v 1 -crf 0 green.mp4");
    let output = folder.run("info green.mp4 --scale 1 --json");
    let info: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!((info["mean"].as_f64().unwrap() - 0.7152).abs() < 0.02, "{info}");
    assert!(String::from_utf8_lossy(&output.stderr).contains("taken as Rec. 709"));
}

#[test]
fn a_rate_may_be_a_fraction_and_an_earlier_runs_frames_are_pointed_out() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    let run = |frames: u32| {
        folder.run(&format!("render in.exr -g camera --fps 30000/1001 --frames {frames} --trace t.csv -o f%d.png"))
    };
    assert!(!String::from_utf8_lossy(&run(3).stderr).contains("earlier"));
    assert!((folder.column("t.csv", "time_s")[2] - 0.1001).abs() < 1e-5);
    assert!(
        String::from_utf8_lossy(&run(2).stderr).contains("f3.png: this frame and any after it are from an earlier")
    );
}

#[test]
fn an_mp4_has_the_frames_and_the_rate_of_numbered_pictures() {
    let folder = Folder::new();
    folder.drive();
    let flags = "shot%04d.exr -g false-colour --fps 24 --size 95x63 --backend cpu";
    folder.succeeds(&format!("render {flags} -o frame%d.png"));
    folder.succeeds(&format!("render {flags} -o ./-a~film.MP4"));
    let info = folder.json("info ./-a~film.MP4 --json");
    assert_eq!((&info["frames"], &info["frames_per_s"]), (&12.into(), &24.0.into()));

    std::fs::rename(folder.path("-a film.MP4"), folder.path("film.mp4")).unwrap();
    folder.ffmpeg("-i film.mp4 back%d.png");
    for number in [1, 4, 5, 12] {
        let [drawn, back] = ["frame", "back"].map(|name| folder.png(&format!("{name}{number}.png"))[(80, 10)].0);
        assert!(drawn.iter().zip(back).all(|(a, b)| a.abs_diff(b) <= 5), "{number}: {drawn:?} {back:?}");
    }
}

#[test]
fn an_mp4_that_fails_leaves_no_file() {
    let folder = Folder::new();
    folder.picture("still.exr", 1.0, 1.0);
    assert!(folder.fails("render still.exr -o film.mp4").contains("film.mp4: the picture does not move"));
    let mut without_ffmpeg = Command::new(env!("CARGO_BIN_EXE_entoptic"));
    without_ffmpeg.current_dir(folder.path("")).env("PATH", "");
    let output =
        without_ffmpeg.args("render still.exr --frames 2 --backend cpu -o film.mp4".split(' ')).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("film.mp4: video is read and written through ffmpeg"));
    assert_eq!(folder.names(), ["still.exr"]);
}
