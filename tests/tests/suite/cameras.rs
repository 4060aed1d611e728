//! Brackets as cameras write them: with noise, JPEG's losses, their own curves, and what they state in EXIF.

use std::path::{Path, PathBuf};

use entoptic_nodes::helpers::noise::random_at;
use entoptic_pictures::merge::{self, Calibration, Lens, MergeDiagnostic, Merged, Options};
use entoptic_pictures::{Measures, Picture, Projection, ProjectionKind};
use entoptic_science::colour::{luminance_of, srgb_encoded};
use entoptic_science::discomfort::{FieldOfView, Source, position_index};
use entoptic_tests::*;
use exif::{Tag, Value};
use glam::{Mat3, Quat, UVec2, Vec2, Vec3, vec2, vec3};
use image::{ImageBuffer, Rgb};

use crate::brackets::{WHITE_CD_M2, diagnostics, filmic, real};

const SIDE: u32 = 240;

type Curve = fn(f32) -> f32;
type Fields = Vec<(Tag, Value)>;

fn ratio(number: f32) -> Value {
    let denominator = (1e6 / number).clamp(1.0, 4e9);
    Value::Rational(vec![((number * denominator).round() as u32, denominator as u32).into()])
}

fn timed(time_s: f32) -> Fields {
    vec![(Tag::ExposureTime, ratio(time_s))]
}

struct Camera {
    folder: tempfile::TempDir,
    frames: Vec<PathBuf>,
    curve: Curve,
    quality: u8,
    icc_profile: Option<Vec<u8>>,
}

impl Camera {
    fn new(curve: Curve) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), frames: Vec::new(), curve, quality: 95, icc_profile: None }
    }

    /// `gain_s` is the time that would give this exposure at f/1 and ISO 100.
    fn shoot(&mut self, gain_s: f32, fields: &Fields, scene: impl Fn(UVec2) -> Vec3) {
        const FULL_WELL_ELECTRONS: f32 = 20_000.0;
        const READ_NOISE_ELECTRONS: f32 = 4.0;
        let seed = self.frames.len() as u32;
        let codes = |x: u32, y: u32| {
            let electrons =
                (scene(UVec2::new(x, y)) * gain_s / WHITE_CD_M2).min(Vec3::splat(2.0)) * FULL_WELL_ELECTRONS;
            let chance =
                Vec3::from([0, 1, 2].map(|channel| random_at(3 * (y * SIDE + x) + channel, seed))) * 3f32.sqrt();
            let noisy = electrons + chance * (electrons + READ_NOISE_ELECTRONS.powi(2)).map(f32::sqrt);
            let linear = (noisy / FULL_WELL_ELECTRONS).clamp(Vec3::ZERO, Vec3::ONE);
            Rgb(linear.to_array().map(|linear| (255.0 * (self.curve)(linear)).round() as u8))
        };
        let path = self.folder.path().join(format!("{seed}.jpg"));
        let frame = ImageBuffer::from_fn(SIDE, SIDE, codes);
        std::fs::write(&path, files::jpeg(&frame, self.quality, fields, self.icc_profile.clone())).unwrap();
        self.frames.push(path);
    }

    /// Six frames of the room, two stops apart. `fields` takes a frame's number and its gain.
    fn shoot_room(&mut self, fields: impl Fn(i32, f32) -> Fields, scene: impl Fn(i32, UVec2) -> Vec3) -> Merged {
        for number in 0..6 {
            let gain_s = 0.05 / 4f32.powi(number);
            self.shoot(gain_s, &fields(number, gain_s), |p| scene(number, p));
        }
        self.merged(Lens::default())
    }

    fn merged(&self, lens: Lens) -> Merged {
        let options = Options { lens, calibration: Some(Calibration::Factor(1.0)), ..Options::default() };
        merge::merge(&self.frames, &options, drop).unwrap()
    }
}

const LAMP: UVec2 = UVec2::new(60, 40);

fn is_lamp(p: UVec2) -> bool {
    p.chebyshev_distance(LAMP) < 16
}

/// A wall from 3 to 300 cd/m², with a lamp of 2000.
fn room(p: UVec2) -> Vec3 {
    Vec3::splat(if is_lamp(p) { 2000.0 } else { 3.0 * 100f32.powf(p.element_sum() as f32 / (2 * SIDE) as f32) })
}

#[track_caller]
fn assert_lamp(merged: &Merged, expected_cd_m2: f32) {
    assert_eq!(diagnostics(merged), [""; 0]);
    assert_close!(luminance_of(merged.pixels[(LAMP.x, LAMP.y)].0.into()), expected_cd_m2, 0.03);
}

#[test]
fn an_aperture_in_stops_an_iso_past_its_field_and_one_odd_orientation_are_read() {
    let fields = |number: i32, gain_s: f32| {
        let iso = 102_400;
        vec![
            (Tag::ExposureTime, ratio(gain_s * 2f32.powi(number + 4) * 100.0 / iso as f32)),
            (Tag::ApertureValue, ratio(number as f32 + 4.0)),
            (Tag::PhotographicSensitivity, Value::Short(vec![u16::MAX])),
            (Tag::RecommendedExposureIndex, Value::Long(vec![iso])),
            (Tag::Orientation, Value::Short(vec![if number == 3 { 6 } else { 1 }])),
        ]
    };
    assert_lamp(&Camera::new(srgb_encoded).shoot_room(fields, |_, p| room(p)), 2000.0);
}

#[test]
fn a_red_lamp_keeps_its_luminance_in_a_wider_colour_space() {
    // From Rec. 709, as the two standards' primaries give them.
    let to_adobe = Mat3::from_cols(vec3(0.7151, 0.0, 0.0), vec3(0.2849, 1.0, 0.0412), vec3(0.0, 0.0, 0.9588));
    let to_p3 = Mat3::from_cols(vec3(0.8225, 0.0332, 0.0171), vec3(0.1775, 0.9668, 0.0724), vec3(0.0, 0.0, 0.9105));
    let adobe_curve: Curve = |linear| linear.powf(256.0 / 563.0);
    let red = vec3(1.0, 0.02, 0.02);
    for (matrix, curve, profile) in [
        (to_adobe, adobe_curve, Some(moxcms::ColorProfile::new_adobe_rgb())),
        (to_adobe, adobe_curve, None),
        (to_p3, srgb_encoded, Some(moxcms::ColorProfile::new_display_p3())),
    ] {
        // Without a profile, a camera marks Adobe RGB in EXIF.
        let mark = profile.is_none().then(|| (Tag::InteroperabilityIndex, Value::Ascii(vec![b"R03".to_vec()])));
        let mut camera = Camera { icc_profile: profile.map(|profile| profile.encode().unwrap()), ..Camera::new(curve) };
        let fields = |_, gain_s| timed(gain_s).into_iter().chain(mark.clone()).collect();
        let merged = camera.shoot_room(fields, |_, p| matrix * (room(p) * if is_lamp(p) { red } else { Vec3::ONE }));
        assert_lamp(&merged, 2000.0 * luminance_of(red));
    }
}

#[test]
fn a_lamp_that_flickers_beside_steady_walls_is_doubted() {
    let ripple = |number: i32| [1.0, 1.0, 1.0, 1.2, 1.5, 0.6][number as usize];
    let scene = |number, p| room(p) * if is_lamp(p) { ripple(number) } else { 1.0 };
    let merged = Camera::new(srgb_encoded).shoot_room(|_, gain_s| timed(gain_s), scene);
    assert!(diagnostics(&merged).concat().contains("the light changes"), "{:?}", merged.diagnostics);
}

#[test]
fn frames_that_show_only_the_foot_of_the_curve_do_not_fix_it() {
    let mut camera = Camera::new(filmic);
    for gain_s in [1e-4, 2.5e-5] {
        camera.shoot(gain_s, &timed(gain_s), |p| room(p).min(Vec3::splat(300.0)));
    }
    let merged = camera.merged(Lens::default());
    assert!(merged.diagnostics.iter().any(|found| matches!(found, MergeDiagnostic::CurveNotFixed { .. })));
}

#[test]
fn both_kinds_of_file_keep_the_evidence() {
    let text = |text: &str| Value::Ascii(vec![text.as_bytes().to_vec()]);
    let stated = [
        (Tag::Make, text("Acme")),
        (Tag::Model, text("Acme X1")),
        (Tag::DateTimeOriginal, text("2026:03:04 21:15:00")),
    ];
    let mut camera = Camera::new(srgb_encoded);
    let merged = camera.shoot_room(|_, gain_s| [timed(gain_s), stated.to_vec()].concat(), |_, p| room(p));
    for name in ["room.hdr", "room.exr"] {
        let evidence = Picture::decode(&merged.encode(name.as_ref()).unwrap(), &Default::default()).unwrap().evidence;
        for fact in
            ["Camera: Acme X1", "Taken: 2026-03-04 21:15:00", "1.jpg 1/80 s", "factor of 1", "corrected: vignetting"]
        {
            assert!(evidence.concat().contains(fact), "{name}: {evidence:?}");
        }
    }
}

fn measured(merged: &Merged, threshold_cd_m2: f32) -> Measures {
    let picture = Picture::new(merged.pixels.dimensions().into(), merged.projection.unwrap(), merged.pixels.to_vec());
    measures_of(&picture.unwrap(), threshold_cd_m2)
}

fn measures_of(picture: &Picture, threshold_cd_m2: f32) -> Measures {
    let mut options = entoptic_pictures::MeasureOptions::default();
    options.threshold_cd_m2 = threshold_cd_m2;
    picture.measure(&options)
}

fn fisheye() -> Projection {
    Projection::new(ProjectionKind::Fisheye, 180.0, 180.0).unwrap()
}

/// A fisheye's view of a panorama, through a lens that blurs over two pixels.
fn cut_from(panorama: &Picture, yaw_deg: f32) -> Vec<Vec3> {
    let turn = Quat::from_rotation_y(yaw_deg.to_radians());
    let size = UVec2::from(panorama.size);
    let light_at = |position: Vec2| {
        let direction = fisheye().direction(position / SIDE as f32);
        let pixel = (panorama.projection.locate(turn * direction) * size.as_vec2()).as_uvec2().min(size - 1);
        let light = Vec3::from_slice(&panorama.rgb[3 * (pixel.y * size.x + pixel.x) as usize..]);
        if direction.z > 0.0 { light * panorama.scale_cd_m2 } else { Vec3::ZERO }
    };
    let around = |p: UVec2| places([4, 4]).map(move |step| p.as_vec2() + (step.as_vec2() - 0.5) / 2.0);
    places([SIDE; 2]).map(|p| around(p).map(light_at).sum::<Vec3>() / 16.0).collect()
}

/// The UGR with each of these pixels as a source of its own. The usual one jumps where noise joins two sources into one.
fn ugr_of_pixels(luminances_cd_m2: &[f32], is_source: impl Fn(usize) -> bool) -> f64 {
    let shape = Shape::new(ProjectionKind::Fisheye, [SIDE; 2], 180.0);
    let mut field = FieldOfView { sources: Vec::new(), background_lx: 0.0, mean_cd_m2: 0.0 };
    for (pixel, p) in places(shape.size).enumerate().filter(|(_, p)| shape.direction(*p).z > 0.0) {
        let luminance_cd_m2 = f64::from(luminances_cd_m2[pixel]);
        let solid_angle_sr = shape.solid_angle_sr(p);
        let illuminance_lx = luminance_cd_m2 * solid_angle_sr * f64::from(shape.direction(p).z);
        if is_source(pixel) {
            let position_index = position_index(shape.direction(p));
            field.sources.push(Source { luminance_cd_m2, solid_angle_sr, position_index, illuminance_lx });
        } else {
            field.background_lx += illuminance_lx;
        }
    }
    field.ugr()
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn brackets_cut_from_real_pictures_are_within_10_percent_and_1_ugr_or_not_valid() {
    const BRACKETS: u32 = 84;
    let contrasty: Curve = |linear| {
        let code = srgb_encoded(linear);
        code.midpoint(code * code * (3.0 - 2.0 * code))
    };
    let rec_709: Curve = |linear| if linear < 0.018 { 4.5 * linear } else { 1.099 * linear.powf(0.45) - 0.099 };
    let curves: [Curve; 5] = [srgb_encoded, |linear| linear.powf(1.0 / 2.2), rec_709, filmic, contrasty];
    let scenes = Path::new(&std::env::var_os("ENTOPTIC_CORPUS").unwrap()).join("scenes");
    let files =
        ["blender", "pmndrs", "polyhaven"].iter().flat_map(|folder| std::fs::read_dir(scenes.join(folder)).unwrap());
    let mut paths: Vec<PathBuf> = files.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let panoramas: Vec<Picture> = paths.iter().map(|path| Picture::read(path, &Default::default()).unwrap()).collect();

    let mut valid = [0, 0];
    let mut worst = Vec2::ZERO;
    let mut regrouped = 0;
    for number in 0..BRACKETS {
        let chance = |part: u32| 0.5 + random_at(part, number) / 2.0;
        let scene = cut_from(&panoramas[number as usize % panoramas.len()], 360.0 * chance(0));
        let mut lit: Vec<f32> = scene.iter().map(|rgb| rgb.max_element()).filter(|&light| light > 0.0).collect();
        lit.sort_by(f32::total_cmp);

        // At night even the longest frame is mostly dark.
        let is_night = chance(1) < 0.5;
        let median_share = if is_night { 0.01 + 0.05 * chance(2) } else { 0.5 + 2.0 * chance(2) };
        let step = [2.0, 4.0, 4.0, 8.0][(4.0 * chance(3)) as usize];
        let mut camera =
            Camera { quality: 85 + (14.0 * chance(4)) as u8, ..Camera::new(curves[number as usize % curves.len()]) };
        let mut gain_s = step * median_share * WHITE_CD_M2 / lit[lit.len() / 2];
        while gain_s * lit[lit.len() - 1] > 0.8 * WHITE_CD_M2 || camera.frames.len() < 3 {
            gain_s /= step;
            // The ISO keeps the shortest time within what EXIF's ratios hold.
            let fields = [timed(100.0 * gain_s), vec![(Tag::PhotographicSensitivity, Value::Short(vec![1]))]].concat();
            camera.shoot(gain_s, &fields, |p| scene[(p.y * SIDE + p.x) as usize]);
        }
        let circle = merge::Circle { centre: Vec2::splat(SIDE as f32 / 2.0), diameter: SIDE as f32 };
        let merged = camera.merged(Lens { circle: Some(circle), ..Lens::default() });

        // The threshold follows each picture's level, so that the same lamps count in both.
        let truth = Picture::new([SIDE; 2], fisheye(), scene.iter().flat_map(Vec3::to_array).collect()).unwrap();
        let threshold_of = |measures: Measures| 5.0 * measures.vertical_illuminance_lx as f32 / std::f32::consts::PI;
        let expected = measures_of(&truth, threshold_of(measures_of(&truth, f32::MAX)));
        let found = measured(&merged, threshold_of(measured(&merged, f32::MAX)));
        let share = found.vertical_illuminance_lx / expected.vertical_illuminance_lx - 1.0;
        let truths: Vec<f32> = scene.iter().copied().map(luminance_of).collect();
        let merges: Vec<f32> = merged.pixels.pixels().map(|rgb| luminance_of(rgb.0.into())).collect();
        let threshold_cd_m2 = threshold_of(expected.clone());
        let [true_ugr, ugr] =
            [&truths, &merges].map(|lights| ugr_of_pixels(lights, |pixel| truths[pixel] > threshold_cd_m2));
        let errors = vec2(share as f32, (ugr - true_ugr) as f32);
        println!(
            "{number}, night {is_night}, step {step}: {errors:.2} of UGR {:.0} {:?}",
            expected.ugr,
            diagnostics(&merged)
        );
        if diagnostics(&merged).is_empty() {
            valid[usize::from(is_night)] += 1;
            worst = worst.max(errors.abs());
            regrouped += u32::from((found.ugr - expected.ugr).abs() > 1.0);
        }
    }
    println!("valid by day and by night: {valid:?}; the worst: {worst}; with other sources: {regrouped}");
    assert!(worst.x <= 0.1 && worst.y <= 1.0, "{worst}");
    assert!(regrouped <= BRACKETS / 20, "{regrouped}");
    assert!(valid[0] >= BRACKETS / 3 && valid[1] >= BRACKETS / 5, "{valid:?}");
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn parts_of_a_real_bracket_recover_what_the_cameras_own_curve_gives() {
    let mut frames = real("canon");
    frames.sort();
    let circle = merge::Circle { centre: vec2(706.25, 466.0), diameter: 903.0 };
    let lens = Lens { circle: Some(circle), width_deg: Some(186.0), ..Lens::default() };
    for (first, step) in [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3), (5, 1)] {
        let part: Vec<PathBuf> = frames.iter().skip(first).step_by(step).cloned().collect();
        let merged = merge::merge(&part, &Options { lens: lens.clone(), ..Options::default() }, drop).unwrap();
        let found_lx = measured(&merged, 2000.0).vertical_illuminance_lx;
        println!("from {first}, every {step}: {found_lx:.0} lx {:?}", diagnostics(&merged));
        assert_close!(found_lx, 516.0, 0.1);
        assert!(step > 1 || diagnostics(&merged).is_empty());
    }
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS and Radiance"]
fn evalglare_takes_an_equisolid_fisheye_that_is_written_for_it() {
    let frames = real("canon");
    let response = Some(merge::Response::read(&frames[0].with_file_name("response.rsp")).unwrap());
    let lens = Lens { projection: Some(ProjectionKind::Equisolid), width_deg: Some(186.0), ..Lens::default() };
    let mut merged = merge::merge(&frames, &Options { lens, response, ..Options::default() }, drop).unwrap();
    let expected_lx = measured(&merged, 2000.0).vertical_illuminance_lx;
    merged.fit_for_evalglare().unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("office.hdr"), merged.encode("office.hdr".as_ref()).unwrap()).unwrap();
    // With -V it ends with 1 even where all is well.
    let found_lx: f64 = crate::evalglare::run(folder.path(), "evalglare -V office.hdr || true").trim().parse().unwrap();
    assert_close!(found_lx, expected_lx, 0.01);
}
