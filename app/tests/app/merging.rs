//! `entoptic merge`.

use crate::Folder;

/// A JPEG's segment of EXIF with an exposure time, an f-number and an ISO.
fn exif(time_s: [u32; 2], f_number: u32, iso: u16) -> Vec<u8> {
    let entry = |tag: u16, kind: u16, value: u32| {
        [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &[1, 0, 0, 0], &value.to_le_bytes()].concat()
    };
    let [short, long, ratio] = [3, 4, 5];
    let pointer = [&[1, 0][..], &entry(0x8769, long, 26), &[0; 4]].concat();
    let fields =
        [&[3, 0][..], &entry(0x829a, ratio, 68), &entry(0x829d, ratio, 76), &entry(0x8827, short, iso.into()), &[0; 4]]
            .concat();
    let ratios = [time_s[0], time_s[1], f_number, 1].map(u32::to_le_bytes).concat();
    let contents = [&b"Exif\0\0II*\0\x08\0\0\0"[..], &pointer, &fields, &ratios].concat();
    [&[0xff, 0xe1][..], &(contents.len() as u16 + 2).to_be_bytes(), &contents].concat()
}

impl Folder {
    /// Three sRGB frames of a ramp from 10 cd/m² to 1000, with time, aperture and ISO all changing.
    pub fn bracket(&self) {
        for (name, divisor, f_number, iso) in [("b.jpg", 2, 8, 200), ("c.jpg", 50, 4, 400), ("a.jpg", 125, 4, 100)] {
            let gain = f32::from(iso) / 100.0 / (divisor * f_number * f_number) as f32 / (12.5 / 18.0);
            let code =
                |x: u32| entoptic_science::colour::srgb_encoded((10.0 * 100f32.powf(x as f32 / 256.0) * gain).min(1.0));
            let frame = image::GrayImage::from_fn(256, 96, |x, _| [(255.0 * code(x)).round() as u8].into());
            let mut file = Vec::new();
            image::codecs::jpeg::JpegEncoder::new_with_quality(&mut file, 100).encode_image(&frame).unwrap();
            self.write(name, [&file[..2], &exif([1, divisor], f_number, iso), &file[2..]].concat());
        }
    }
}

#[test]
fn exposures_come_from_exif_and_only_a_factor_calibrates() {
    let folder = Folder::new();
    folder.bracket();
    folder.succeeds("merge *.jpg -o plain.hdr");
    assert_eq!(folder.json("info plain.hdr --json")["calibrated"], false);

    folder.succeeds("merge *.jpg --factor 2 --fov 70 -o room.exr");
    let info = folder.json("info room.exr --json");
    let mean_of_ramp = 990.0 / 100f64.ln();
    assert!((info["mean"].as_f64().unwrap() / (2.0 * mean_of_ramp) - 1.0).abs() < 0.02, "{info}");
    assert_eq!((&info["calibrated"], &info["field_of_view"][0]), (&true.into(), &70.0.into()));
}

#[test]
fn a_bracket_that_cannot_be_merged_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.bracket();
    folder.picture("render.exr", 1.0, 1.0);
    folder.write("cut.jpg", &std::fs::read(folder.path("a.jpg")).unwrap()[..200]);
    image::RgbImage::new(8, 8).save(folder.path("small.png")).unwrap();
    for (words, cause) in [
        ("a.jpg -o out.hdr", "2 to 255 frames"),
        ("a.jpg a.jpg -o out.hdr", "the same exposure"),
        ("a.jpg b.jpg -o nowhere/out.hdr", "there is no such folder"),
        ("a.jpg b.jpg -o out.png", ".hdr or .exr"),
        ("a.jpg b.jpg --times 1/30 -o out.hdr", "2 frames, but 1 times"),
        ("a.jpg small.png -o out.hdr", "small.png: it does not state its exposure time"),
        ("b.jpg cut.jpg -o out.hdr", "cut.jpg: it cannot be read"),
        ("small.png render.exr --times 2,1 -o out.hdr", "render.exr: it is an HDR picture already"),
        ("a.jpg b.jpg c.jpg --illuminance 500 -o out.hdr", "only a fisheye"),
        ("a.jpg b.jpg c.jpg --circle 900,50,80 -o out.hdr", "the circle does not lie in its 256×96"),
        ("a.jpg b.jpg --response none.rsp -o out.hdr", "none.rsp"),
    ] {
        let output = folder.run(&format!("merge {words}"));
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && said.contains(cause), "{words}: {said}");
    }
    assert!(!folder.path("out.hdr").exists());
}

/// Only there does a variable move the folder of the saved cameras.
#[cfg(target_os = "linux")]
#[test]
fn a_saved_camera_brings_its_curve_its_lens_and_its_factor() {
    let folder = Folder::new();
    folder.bracket();
    let merge = |words: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_entoptic"));
        command.current_dir(folder.path("")).env("XDG_DATA_HOME", folder.path("state"));
        let output = command.args(["merge", "*.jpg"]).args(words.split(' ')).output().unwrap();
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    };
    assert!(merge("--factor 2 --fov 70 --vignetting 1,0.5 --save-camera Büro -o first.exr").0);
    assert!(merge("--camera Büro -o second.exr").0);
    let [first, second] = ["first", "second"].map(|name| folder.json(&format!("info {name}.exr --json")));
    assert!((second["mean"].as_f64().unwrap() / first["mean"].as_f64().unwrap() - 1.0).abs() < 1e-4);
    assert_eq!((&second["calibrated"], &second["field_of_view"]), (&true.into(), &first["field_of_view"]));

    // The frozen camera is linear, so it does not fit these frames.
    folder.write(
        "state/entoptic/cameras/old.camera",
        std::fs::read(crate::frozen::fixture("camera-v1/linear.camera")).unwrap(),
    );
    let (is_merged, said) = merge("--camera old --save-camera new -o third.exr");
    assert!(!is_merged && said.contains("`new` is not saved, because the frames disagree"), "{said}");
    let without_aperture =
        folder.text("state/entoptic/cameras/Büro.camera").replace("has_aperture: true", "has_aperture: false");
    folder.write("state/entoptic/cameras/old.camera", without_aperture);
    assert!(merge("--camera old -o fourth.exr").1.contains("not valid: the saved camera's factor does not hold"));
    let evidence = folder.json("info third.exr --json")["evidence"].to_string();
    assert!(evidence.contains("factor of 1.25") && evidence.contains("corrected by 1, 0.9, 0.7"), "{evidence}");

    assert!(merge("--camera Buro -o out.exr").1.contains("(Büro, old)"));
    assert!(merge("--save-camera ../up -o out.exr").1.contains("a camera's name") && !folder.path("out.exr").exists());
}

#[test]
fn a_lens_that_the_merge_has_guessed_is_still_a_guess_in_the_file() {
    let folder = Folder::new();
    folder.bracket();
    folder.succeeds("merge *.jpg --fov 70 -o out.hdr");
    assert!(!String::from_utf8_lossy(&folder.run("info out.hdr").stderr).contains("it is taken as"));
    for (lens, is_guess) in [("", true), (" --projection fisheye --fov 180", false)] {
        folder.succeeds(&format!("merge *.jpg --circle 128,48,90{lens} -o out.hdr"));
        assert_eq!(
            String::from_utf8_lossy(&folder.run("info out.hdr").stderr).contains("it is taken as a 180°"),
            is_guess
        );
    }
}
