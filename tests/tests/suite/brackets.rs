//! Merging a camera's bracket.

use std::path::{Path, PathBuf};

use entoptic_pictures::merge::{self, Calibration, Circle, Lens, MergeDiagnostic, Merged, Options, Response};
use entoptic_pictures::{Picture, ProjectionKind};
use entoptic_science::colour::{luminance_of, srgb_encoded};
use entoptic_tests::*;
use glam::{UVec2, Vec3, vec2};
use image::{ImageBuffer, Rgb};

const SIZE: [u32; 2] = [300, 200];
/// What a light meter's rule makes of a linear value of 1, in one second at f/1 and ISO 100.
pub const WHITE_CD_M2: f32 = 12.5 / 18.0;
const TIMES_S: [f32; 9] = [0.25, 0.1, 1.0 / 30.0, 1.0 / 60.0, 0.004, 0.001, 5e-4, 1.25e-4, 5e-5];

/// From 1 to 5000 cd/m², in changing colours.
fn ramp(p: UVec2) -> Vec3 {
    let tint = p.y as f32 / SIZE[1] as f32;
    Vec3::new(0.7 + 0.6 * tint, 1.0, 1.3 - 0.6 * tint) * 5000f32.powf((p.x as f32 + tint) / SIZE[0] as f32)
}

/// Steeper than sRGB in the middle, and with a shoulder.
pub fn filmic(linear: f32) -> f32 {
    (1.3 * linear / (linear + 0.3)).powf(0.7)
}

struct Bracket {
    paths: Vec<PathBuf>,
    _folder: tempfile::TempDir,
}

impl Bracket {
    /// `scene` takes the frame's number too. A TIFF has 16 bits, and a PNG 8.
    fn new(ending: &str, curve: fn(f32) -> f32, scene: impl Fn(usize, UVec2) -> Vec3) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut paths = Vec::new();
        for (number, time_s) in TIMES_S.into_iter().enumerate() {
            let codes = |x, y| (scene(number, UVec2::new(x, y)) * time_s / WHITE_CD_M2).min(Vec3::ONE).map(curve);
            let frame =
                image::DynamicImage::from(ImageBuffer::from_fn(SIZE[0], SIZE[1], |x, y| Rgb(codes(x, y).to_array())));
            let path = folder.path().join(format!("{number}.{ending}"));
            if ending == "tif" { frame.into_rgb16().save(&path) } else { frame.into_rgb8().save(&path) }.unwrap();
            paths.push(path);
        }
        Self { paths, _folder: folder }
    }

    fn merged_in(&self, order: [usize; 9], options: Options) -> Merged {
        let options = Options { times_s: Some(order.map(|frame| TIMES_S[frame]).into()), ..options };
        merge::merge(&order.map(|frame| self.paths[frame].clone()), &options, drop).unwrap()
    }

    fn merged(&self, options: Options) -> Merged {
        self.merged_in(std::array::from_fn(|frame| frame), options)
    }
}

fn luminance_at(merged: &Merged, p: UVec2) -> f32 {
    luminance_of(merged.pixels[(p.x, p.y)].0.into())
}

pub fn diagnostics(merged: &Merged) -> Vec<String> {
    merged.diagnostics.iter().filter_map(MergeDiagnostic::invalid_because).collect()
}

#[test]
fn a_bracket_gives_its_source_back_within_2_percent_in_any_order() {
    let linear: fn(f32) -> f32 = |linear| linear;
    for (ending, curve, diagnostic) in [
        ("png", srgb_encoded as fn(f32) -> f32, MergeDiagnostic::TakenAsSrgb),
        ("tif", linear, MergeDiagnostic::TakenAsLinear),
        ("tif", filmic, MergeDiagnostic::Recovered),
    ] {
        let bracket = Bracket::new(ending, curve, |_, p| ramp(p));
        let merged = bracket.merged(Options::default());
        assert!(
            merged.diagnostics.contains(&diagnostic) && diagnostics(&merged).is_empty(),
            "{:?}",
            merged.diagnostics
        );
        let error = |p| (luminance_at(&merged, p) / luminance_of(ramp(p)) - 1.0).abs();
        let worst = places(SIZE).map(error).fold(0.0, f32::max);
        println!("{diagnostic:?}: {worst}");
        assert!(worst < 0.02, "{diagnostic:?}: {worst}");
        assert_eq!(bracket.merged_in([4, 8, 0, 3, 7, 1, 2, 6, 5], Options::default()).pixels, merged.pixels);
    }
}

#[test]
fn frames_whose_white_is_below_the_highest_code_still_give_their_lamps() {
    let options = || Options { response: Some(Response::linear()), ..Options::default() };
    let with_headroom = Bracket::new("tif", |linear| 0.8 * linear, |_, p| ramp(p));
    for merged in [with_headroom.merged(options()), with_headroom.merged(Options::default())] {
        for p in places(SIZE) {
            assert_close!(luminance_at(&merged, p), 0.8 * luminance_of(ramp(p)), 0.02);
        }
    }
    let too_bright = Bracket::new("tif", |linear| 0.8 * linear, |_, p| 10.0 * ramp(p)).merged(options());
    assert!(diagnostics(&too_bright)[0].contains("clipped"));
}

#[test]
fn times_in_the_wrong_order_are_doubted() {
    let mut bracket = Bracket::new("tif", filmic, |_, p| ramp(p));
    bracket.paths.reverse();
    assert!(
        diagnostics(&bracket.merged(Options::default()))
            .iter()
            .any(|diagnostic| diagnostic.contains("yet it is darker"))
    );
}

#[test]
fn a_fisheye_is_found_cropped_freed_of_vignetting_and_calibrated() {
    let circle = Circle { centre: vec2(158.0, 97.0), diameter: 180.0 };
    let bracket = Bracket::new("png", srgb_encoded, |_, p| {
        let outwards = (p.as_vec2() + 0.5).distance(circle.centre) / 90.0;
        Vec3::splat(if outwards <= 1.0 { 100.0 * (1.0 - 0.5 * outwards) } else { 0.5 })
    });
    let lens = Lens { vignetting: vec![1.0, 0.75, 0.5], ..Lens::default() };
    let calibration = Some(Calibration::IlluminanceLx(std::f32::consts::PI * 200.0));
    let merged = bracket.merged(Options { lens, calibration, ..Options::default() });
    let is_found = |diagnostic: &MergeDiagnostic| matches!(diagnostic, MergeDiagnostic::CircleFound(found) if found.centre.distance(circle.centre) < 0.5 && (found.diameter - 180.0).abs() < 1.0);
    assert!(merged.diagnostics.iter().any(is_found), "{:?}", merged.diagnostics);
    // An even field of L gives an illuminance of πL.
    for p in [[90, 90], [40, 60], [90, 175]] {
        assert_close!(luminance_at(&merged, p.into()), 200.0, 0.02);
    }
    let path = bracket.paths[0].with_extension("hdr");
    std::fs::write(&path, merged.encode(&path).unwrap()).unwrap();
    assert!(Picture::read(&path, &Default::default()).unwrap().measure(&Default::default()).is_valid());
}

#[test]
fn a_clipped_lamp_a_walker_and_a_dimmed_frame_are_doubted_in_the_file_too() {
    let is_in = |p: UVec2, left: u32| (left..left + 30).contains(&p.x) && (80..130).contains(&p.y);
    let lamp = |_, p: UVec2| if p == UVec2::splat(50) { Vec3::splat(1e6) } else { ramp(p) };
    let walker = |frame, p| if is_in(p, 100 + 20 * frame as u32) { Vec3::ONE } else { ramp(p) };
    let dimmed = |frame, p| ramp(p) * if frame == 3 { 0.6 } else { 1.0 };
    type Scene<'a> = &'a dyn Fn(usize, UVec2) -> Vec3;
    let scenes: [(Scene<'_>, &str); 3] =
        [(&lamp, "1 pixel is clipped"), (&walker, "moved"), (&dimmed, "of what their exposures say")];
    for (scene, words) in scenes {
        let bracket = Bracket::new("png", srgb_encoded, scene);
        let merged = bracket.merged(Options { calibration: Some(Calibration::Factor(1.0)), ..Options::default() });
        let path = bracket.paths[0].with_extension("exr");
        std::fs::write(&path, merged.encode(&path).unwrap()).unwrap();
        let picture = Picture::read(&path, &Default::default()).unwrap();
        assert!(!picture.is_trusted() && picture.notices.concat().contains(words), "{:?}", picture.notices);
    }
}

pub fn real(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(&std::env::var_os("ENTOPTIC_CORPUS").unwrap()).with_file_name("brackets").join(folder);
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| merge::has_exposure(path)).collect()
}

fn agreement(merged: &Merged) -> [f32; 2] {
    merged
        .diagnostics
        .iter()
        .find_map(|diagnostic| if let MergeDiagnostic::Agreement(range) = diagnostic { Some(*range) } else { None })
        .unwrap()
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn a_real_fisheye_bracket_agrees_with_a_second_implementation() {
    let frames = real("canon");
    let response = Some(Response::read(&frames[0].with_file_name("response.rsp")).unwrap());
    let given = Circle { centre: vec2(706.25, 466.0), diameter: 903.0 };
    for (kind, expected_lx) in [(ProjectionKind::Fisheye, 516.0), (ProjectionKind::Equisolid, 564.0)] {
        for circle in [Some(given), None] {
            let lens = Lens { circle, projection: Some(kind), width_deg: Some(186.0), vignetting: Vec::new() };
            let merged =
                merge::merge(&frames, &Options { lens, response: response.clone(), ..Options::default() }, drop)
                    .unwrap();
            assert_eq!(diagnostics(&merged), [""; 0]);
            let picture =
                Picture::new(merged.pixels.dimensions().into(), merged.projection.unwrap(), merged.pixels.to_vec());
            let found_lx = picture.unwrap().measure(&Default::default()).vertical_illuminance_lx;
            println!("{kind:?}, {circle:?}: {found_lx} lx");
            assert_close!(found_lx, expected_lx, 0.03);
        }
    }
    let [least, most] = agreement(&merge::merge(&frames, &Options::default(), drop).unwrap());
    assert!(least >= 0.89 && most <= 1.18, "{least} to {most}");
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn a_shaken_camera_and_people_who_walk_are_noticed_and_a_tripod_is_not() {
    for (folder, has_moved) in [("shaken", true), ("ghost", true), ("room", false)] {
        let merged = merge::merge(&real(folder), &Options::default(), drop).unwrap();
        assert_eq!(diagnostics(&merged).concat().contains("disagree"), has_moved, "{folder}: {:?}", merged.diagnostics);
        assert_eq!(merged.projection, None);
    }
}
