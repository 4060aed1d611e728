//! Whatever is doubted about a picture reaches its measures, with its remedy.

use entoptic_pictures::{Interface, MeasureOptions, Measures, Picture, ProjectionKind, ReadOptions};
use entoptic_tests::files::{self, little_endian};
use entoptic_tests::*;
use glam::{UVec2, Vec2, Vec3};

const SIDE: u32 = 64;
const FISHEYE: &str = "VIEW= -vta -vh 180 -vv 180";

/// A Radiance picture of 179 cd/m² inside a disc of this radius in pixels, and black outside it.
fn disc(header: &str, size: [u32; 2], radius: f32) -> Vec<u8> {
    let is_lit = |p: UVec2| (p.as_vec2() + 0.5).distance(UVec2::from(size).as_vec2() / 2.0) < radius;
    let pixels: Vec<u8> = places(size).flat_map(|p| if is_lit(p) { [128, 128, 128, 129] } else { [0; 4] }).collect();
    files::radiance(header, size, &pixels)
}

fn fisheye(header: &str) -> Vec<u8> {
    disc(header, [SIDE; 2], 32.0)
}

fn options(scale_cd_m2: Option<f32>, width_deg: Option<f32>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.scale_cd_m2 = scale_cd_m2;
    options.projection = width_deg.map(|_| ProjectionKind::Fisheye);
    options.field_of_view_deg = width_deg;
    options
}

fn measured(file: &[u8], options: &ReadOptions) -> Measures {
    Picture::decode(file, options).unwrap().measure(&MeasureOptions::default())
}

fn advice(measures: &Measures) -> String {
    measures.diagnostics.iter().map(|diagnostic| diagnostic.advice(Interface::CommandLine) + "\n").collect()
}

#[track_caller]
fn assert_void(measures: &Measures, words: &[&str]) {
    let advice = advice(measures);
    assert!(!measures.is_valid() && !measures.caveats.is_empty(), "{advice}");
    assert!(measures.ugr_verdict().is_none() && measures.dgp_verdict().is_none());
    assert!(words.iter().all(|word| advice.contains(word)), "{advice}");
}

#[track_caller]
fn assert_sound(measures: &Measures, luminance_cd_m2: f64) {
    assert!(measures.is_valid() && measures.caveats.is_empty(), "{}", advice(measures));
    assert_close!(measures.vertical_illuminance_lx, std::f64::consts::PI * luminance_cd_m2, 0.01);
}

#[test]
fn a_scale_mends_a_lost_exposure_but_not_tone_mapping_or_illuminance() {
    let lost = fisheye(&format!("a.hdr:\n\tEXPOSURE=0.5\npcomb a.hdr\n{FISHEYE}"));
    assert_void(&measured(&lost, &options(None, None)), &["EXPOSURE", "pcomb -o"]);
    assert_sound(&measured(&lost, &options(Some(358.0), None)), 358.0);
    for (command, word) in [("pcond -h a.hdr", "tone-mapped"), ("rpict -i", "illuminance")] {
        for scale_cd_m2 in [None, Some(179.0)] {
            assert_void(&measured(&fisheye(&format!("{FISHEYE}\n{command}")), &options(scale_cd_m2, None)), &[word]);
        }
    }
}

#[test]
fn what_radiance_has_rendered_needs_no_scale_and_one_that_drops_its_exposure_is_doubted() {
    let traced = fisheye("rtrace -ffc -x 64 -y 64\npfilt\nEXPOSURE=0.25");
    assert_sound(&measured(&traced, &options(None, Some(180.0))), 716.0);
    assert_void(&measured(&traced, &options(Some(179.0), Some(180.0))), &["EXPOSURE", "716"]);
    let corrected = measured(&traced, &options(Some(800.0), Some(180.0)));
    assert!(corrected.is_valid() && advice(&corrected).contains("overrides its EXPOSURE"));
}

#[test]
fn an_inherited_view_is_not_valid_until_it_is_given_and_follows_pinterp() {
    let composed = fisheye(&format!("a.hdr:\n\t{FISHEYE}\npcompos a.hdr 0 0"));
    assert_void(&measured(&composed, &options(None, None)), &["stale", "--projection"]);
    assert_sound(&measured(&composed, &options(None, Some(180.0))), 179.0);

    let cut = disc(&format!("a.hdr:\n\t{FISHEYE}\npinterp -vtv -vh 90 -vv 90 a.hdr 1"), [SIDE; 2], 99.0);
    let projection = Picture::decode(&cut, &options(None, None)).unwrap().projection;
    assert!(projection.kind() == ProjectionKind::Perspective && projection.field_of_view_deg()[0].round() == 90.0);
}

#[test]
fn a_view_that_does_not_fit_the_lit_disc_is_not_valid() {
    let wide = disc(FISHEYE, [96, SIDE], 32.0);
    assert_void(&measured(&wide, &options(None, None)), &["cropped", "--fov"]);
    assert_sound(&measured(&wide, &options(None, Some(270.0))), 179.0);
    assert_void(&measured(&disc(FISHEYE, [SIDE; 2], 26.0), &options(None, None)), &["black outside a disc", "--fov"]);
    for header in ["VIEW= -vtv -vh 112 -vv 112", "rtrace"] {
        assert_void(&measured(&fisheye(header), &options(None, None)), &["black corners", "--projection fisheye"]);
    }
    // A lamp in the dark is no lens's disc.
    assert!(measured(&disc(FISHEYE, [SIDE; 2], 5.0), &options(None, None)).is_valid());
}

/// A float panorama of varied light below 1, with one pixel straight ahead.
fn panorama_with(ahead: f32) -> Vec<u8> {
    let value = |p: UVec2| if p == UVec2::new(32, 16) { ahead } else { 0.2 + p.x as f32 / 100.0 };
    [&b"Pf\n64 32\n-1\n"[..], &little_endian(&places([64, 32]).map(value).collect::<Vec<_>>())].concat()
}

#[test]
fn light_that_has_overflowed_or_is_clipped_or_unknown_voids_only_a_view_that_has_it() {
    let mut behind = MeasureOptions::default();
    behind.yaw_deg = 180.0;
    for (ahead, word) in
        [(f32::INFINITY, "overflowed"), (65504.0, "clipped at 65504"), (1.0, "clipped at 1"), (f32::NAN, "NaN")]
    {
        let picture = Picture::decode(&panorama_with(ahead), &options(Some(100.0), None)).unwrap();
        assert_void(&picture.measure(&MeasureOptions::default()), &[word]);
        assert!(picture.measure(&behind).is_valid(), "{word}");
    }
    assert!(measured(&panorama_with(1e6), &options(Some(100.0), None)).is_valid());
}

#[test]
fn a_sun_that_has_overflowed_is_the_brightest_thing_and_its_doubt_is_not_lost_in_a_copy() {
    let picture = Picture::decode(&panorama_with(f32::INFINITY), &options(Some(1.0), None)).unwrap();
    assert_eq!(picture.rgb.iter().copied().fold(0.0, f32::max), 65504.0);
    let folder = tempfile::tempdir().unwrap();
    picture.write(folder.path().join("copy.hdr")).unwrap();
    let copy = Picture::read(folder.path().join("copy.hdr"), &options(Some(179.0), None)).unwrap();
    assert_void(&copy.measure(&MeasureOptions::default()), &["overflowed"]);
}

#[test]
fn no_scale_makes_a_png_valid() {
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(8, 8, [200; 3].into()).write_to(&mut png, image::ImageFormat::Png).unwrap();
    assert_void(&measured(png.get_ref(), &options(Some(600.0), Some(180.0))), &["not an HDR picture"]);
}

#[test]
fn the_finished_layer_is_read_and_a_guess_at_one_is_not_valid() {
    let layers = include_bytes!("../../fixtures/passes.exr");
    let picture = Picture::decode(layers, &options(Some(1.0), Some(180.0))).unwrap();
    assert_eq!(picture.layer.as_deref(), Some("FinalImage"));
    assert_sound(&picture.measure(&MeasureOptions::default()), 200.0);

    let unnamed = include_bytes!("../../fixtures/light-groups.exr");
    let mut options = options(Some(1.0), Some(180.0));
    assert_void(&measured(unnamed, &options), &["`Combined_lamp` is read", "--layer"]);
    options.layer = Some("Combined_sky".to_owned());
    assert_sound(&measured(unnamed, &options), 30.0);
}

#[test]
fn lamps_below_the_threshold_leave_the_ugr_without_a_verdict() {
    let shape = Shape::new(ProjectionKind::Fisheye, [200, 200], 180.0);
    let is_lamp = |p: UVec2| shape.point(p).distance(Vec2::new(0.5, 0.35)) < 0.04;
    let pixels = shape.pixels(|p| Vec3::splat(if is_lamp(p) { 1500.0 } else { 20.0 }));
    let picture = Picture::new(shape.size, shape.projection, pixels).unwrap();
    let usual = picture.measure(&MeasureOptions::default());
    let mut lower = MeasureOptions::default();
    lower.threshold_cd_m2 = 1000.0;
    let counted = picture.measure(&lower);
    assert!(usual.ugr == 0.0 && usual.ugr_verdict().is_none() && counted.ugr_verdict().is_some());
    assert!(advice(&usual).contains(&format!("the UGR is {:.1}; count them with --threshold", counted.ugr)));
}

#[test]
fn values_that_a_command_has_turned_into_candelas_are_not_multiplied_again() {
    for command in
        ["rmtxop -fc -c Y a.hdr", "rcomb -c 47.4 119.9 11.6 a.hdr", "pcomb -e lo=li(1)*179 a.hdr", "pcomb -s 179 a.hdr"]
    {
        let file = fisheye(&format!("{command}\n{FISHEYE}"));
        assert_void(&measured(&file, &options(None, None)), &["changed the unit", "--scale"]);
        assert!(measured(&file, &options(Some(1000.0), None)).is_valid());
    }
    assert_sound(&measured(&fisheye(&format!("rcomb -fc -c RGB 179.hsr\n{FISHEYE}")), &options(None, None)), 179.0);
}

#[test]
fn no_scale_mends_a_copy_of_a_picture_that_holds_no_luminance() {
    let folder = tempfile::tempdir().unwrap();
    let mut picture = Picture::decode(&fisheye(&format!("rpict -i\n{FISHEYE}")), &options(None, None)).unwrap();
    for name in ["copy.exr", "copy-of-copy.hdr"] {
        picture.write(folder.path().join(name)).unwrap();
        picture = Picture::read(folder.path().join(name), &options(Some(1.0), None)).unwrap();
        assert_void(&picture.measure(&MeasureOptions::default()), &["not valid (`rpict -i` gives illuminance"]);
    }
}

#[test]
fn a_fisheye_that_is_pasted_on_black_is_not_valid_until_the_frame_is_accounted_for() {
    let pasted = |corner: u32| {
        let is_lit = |p: UVec2| p.min_element() >= corner && p.max_element() < corner + 48;
        let pixels: Vec<u8> =
            places([SIDE; 2]).flat_map(|p| if is_lit(p) { [128, 128, 128, 129] } else { [0; 4] }).collect();
        files::radiance(FISHEYE, [SIDE; 2], &pixels)
    };
    assert_void(&measured(&pasted(0), &options(None, None)), &["away from the middle", "crop"]);
    assert_void(&measured(&pasted(8), &options(None, None)), &["135° wide"]);
    assert_sound(&measured(&pasted(8), &options(None, Some(240.0))), 179.0);
}

#[test]
fn one_of_several_finished_layers_or_pages_is_not_valid_and_nor_is_a_chosen_pass() {
    let layers = include_bytes!("../../fixtures/view-layers.exr");
    let mut options = options(Some(1.0), Some(180.0));
    let diagnostics = |file: &[u8], options: &ReadOptions| {
        let picture = Picture::decode(file, options).map_err(|error| error.cause)?;
        Ok::<_, String>(picture.validity().invalid_because.unwrap_or_default())
    };
    assert!(diagnostics(include_bytes!("../../fixtures/two-pages.tif"), &options).unwrap().contains("several pages"));
    assert!(diagnostics(layers, &options).unwrap().contains("may not be the finished picture"));
    options.layer = Some("Room.Combined".to_owned());
    assert_eq!(diagnostics(layers, &options).unwrap(), "");
    options.layer = Some("Room.AO".to_owned());
    assert!(diagnostics(layers, &options).unwrap().contains("holds no luminance"));
    options.layer = Some("Combined".to_owned());
    assert!(diagnostics(layers, &options).unwrap_err().contains("did you mean `Room.Combined`"));
}
