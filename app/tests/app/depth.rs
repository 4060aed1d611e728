//! Depth, and PNGs for an HDR display.

use entoptic_pictures::depth::{Kind, Location, Options};
use entoptic_study::file;

use crate::Folder;

impl Folder {
    /// For [`Folder::picture`].
    fn depth(&self, name: &str, distance: f32) {
        self.write(name, distance.to_le_bytes().repeat(96 * 64));
    }

    fn mean(&self, name: &str) -> f64 {
        self.json(&format!("info {name} --json"))["mean"].as_f64().unwrap()
    }
}

#[test]
fn radiances_depth_becomes_dioptres_in_any_unit() {
    let folder = Folder::new();
    folder.picture("a.hdr", 1.0, 1.0);
    for (distance, flags, dioptres) in [(4.0, "", 0.25), (500.0, " --depth-unit mm", 2.0), (1e10, "", 0.0)] {
        folder.depth("a.zbf", distance);
        folder.succeeds(&format!("render a.hdr --depth a.zbf{flags} --tap input.dioptres -o d.exr"));
        assert!((folder.mean("d.exr") - dioptres).abs() < 1e-6, "{distance}{flags}");
    }
    // The picture has been filtered down to half of a render of 192×129.
    folder.write("a.zbf", 4f32.to_le_bytes().repeat(192 * 129));
    folder.succeeds("render a.hdr --depth a.zbf --tap input.dioptres -o d.exr");
    assert!((folder.mean("d.exr") - 0.25).abs() < 1e-6);
    folder.depth("a.zbf", -2.0);
    assert!(String::from_utf8_lossy(&folder.run("info a.hdr --depth a.zbf").stderr).contains("no distance above zero"));
    folder.write("a.zbf", [0; 400]);
    assert!(folder.fails("render a.hdr --depth a.zbf --tap input.dioptres -o d.exr").contains("a.zbf"));
    assert!(folder.fails("render a.hdr --position 0.1,0,0 -o a.png").contains("--position needs"));
}

#[test]
fn a_study_keeps_its_depth_when_its_folder_moves() {
    let folder = Folder::new();
    folder.depth("old/a.zbf", 500.0);
    folder.picture("old/a.hdr", 1.0, 1.0);
    let mut study = file::open_or_begin(&folder.path("old/a.hdr"), Default::default()).unwrap();
    let origin = Some(Location::File(folder.path("old/a.zbf")));
    study.pictures_mut().next().unwrap().depth = Options { origin, unit_m: Some(0.001), kind: Some(Kind::Ray) };
    file::save(&study, &folder.path("old/a.entoptic")).unwrap();
    std::fs::rename(folder.path("old"), folder.path("new")).unwrap();
    folder.succeeds("render new/a.entoptic --tap input.dioptres -o d.exr");
    assert!((folder.mean("d.exr") - 2.0).abs() < 1e-6);
}

#[test]
fn a_sample_gains_stereo_and_a_recording_moves_the_head() {
    let folder = Folder::new();
    let render = |flags: &str| {
        folder.succeeds(&format!("render sample:office -g camera --size 160x90 {flags} -o a.png"));
        folder.png("a.png")
    };
    let eyes_differ = |both: image::RgbImage| (0..160).any(|x| both[(x, 70)] != both[(x + 160, 70)]);
    assert!(eyes_differ(render("--eyes 2")) && !eyes_differ(render("--eyes 2 --depth none")));
    folder.write("head.csv", "time_s,right_m,up_m,forward_m\n0,0.1,-0.05,0.02\n");
    assert!(render("--replay head.csv") == render("--position 0.1,-0.05,0.02"));
    assert!(render("--replay head.csv") != render("--position 0,0,0"));
}

#[test]
fn an_hdr_png_has_the_scenes_own_luminance_in_pq() {
    let folder = Folder::new();
    folder.picture("a.exr", 100.0, 1000.0);
    let codes = |flags: &str| {
        folder.succeeds(&format!("render a.exr {flags} --hdr -o a.png"));
        let png = image::open(folder.path("a.png")).unwrap();
        [(0, 0), (30, 20)].map(|place| f32::from(png.as_rgb16().unwrap()[place][1]) / 65535.0)
    };
    for flags in ["-g true-luminance --set tone.peak=4000", "--tap input.light"] {
        let [ground, lamp] = codes(flags);
        assert!((ground - 0.5081).abs() < 1e-4 && (lamp - 0.7518).abs() < 1e-4, "{flags}: {ground} and {lamp}");
    }
    assert!((codes("-g camera --set tone.exposure=20")[1] - 0.5807).abs() < 1e-4);
    let bytes = std::fs::read(folder.path("a.png")).unwrap();
    assert!(bytes.windows(8).any(|chunk| chunk == b"cICP\x09\x10\x00\x01"));
    assert!(folder.fails("measure a.png").contains("a PNG for an HDR display"));
}
