//! Pictures as Blender, Unreal, V-Ray, pfstools and 360° cameras write them.

use entoptic_pictures::{Diagnostic, FileError, Picture, ProjectionKind, depth};
use entoptic_science::colour::luminance_of;
use entoptic_study::pictures::{Calibration, Eyes, GroupSource, LoadedPicture, PictureData, PictureSource};
use entoptic_tests::*;
use glam::{UVec2, Vec2, Vec3, vec2, vec3};

const SIZE: [u32; 2] = [32, 16];

type Channels = Vec<(String, Vec<f32>)>;

fn channel(name: &str, value: impl Fn(UVec2) -> f32) -> Channels {
    vec![(name.to_owned(), places(SIZE).map(value).collect())]
}

fn layer(prefix: &str, size: [u32; 2], colour: impl Fn(UVec2) -> Vec3) -> Channels {
    let values = |index: usize| places(size).map(|p| colour(p)[index]).collect();
    ["R", "G", "B"].iter().enumerate().map(|(index, name)| (format!("{prefix}{name}"), values(index))).collect()
}

fn grey(prefix: &str, value: impl Fn(UVec2) -> f32) -> Channels {
    layer(prefix, SIZE, |p| Vec3::splat(value(p)))
}

fn decoded(file: &[u8]) -> Picture {
    Picture::decode(file, &Default::default()).unwrap()
}

struct Render {
    source: PictureSource,
    folder: tempfile::TempDir,
}

impl Render {
    fn new(file: Vec<u8>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut source = PictureSource::new(folder.path().join("render.exr"));
        std::fs::write(&source.path, file).unwrap();
        source.calibration = Some(Calibration::of_scale(1.0));
        Self { source, folder }
    }

    fn of(layers: &[Channels]) -> Self {
        Self::new(files::exr(SIZE, layers.concat(), &[], None))
    }

    fn data(&self) -> Result<PictureData, FileError> {
        PictureData::read(&self.source, Eyes::Two, entoptic_frontend::video::open)
    }

    fn loaded(&self) -> LoadedPicture {
        self.source.settle(&self.data().unwrap()).unwrap()
    }

    fn dioptres(&self) -> f32 {
        let data = self.data().unwrap();
        data.depth().unwrap().dioptres(&self.source.depth, self.loaded().picture().projection).unwrap().0[0]
    }
}

#[test]
fn a_colour_space_is_taken_by_its_name_and_one_for_a_display_is_doubted() {
    let red_in =
        |space| decoded(&files::exr(SIZE, layer("", SIZE, |_| Vec3::X), &[("colorInteropID", space)], Some(1.0)));
    for (space, luminance) in [("lin_rec709_scene", 0.2126), ("lin_ap1_scene", 0.2722), ("lin_rec2020_scene", 0.2627)] {
        assert_close!(luminance_of(Vec3::from_slice(&red_in(space).rgb)), luminance, 1e-3);
        assert!(red_in(space).is_trusted());
    }
    assert!(!red_in("srgb_rec709_display").is_trusted());
}

#[test]
fn the_note_of_the_add_on_for_blender_calibrates_a_render_and_no_other_note_does() {
    let noted = |note: &str| {
        files::exr(
            SIZE,
            [grey("", |_| 2.0), grey("Combined_desk.", |_| 0.5), channel("Z", |_| 400.0)].concat(),
            &[("Note", note)],
            None,
        )
    };
    let facts = "scale_cd_m2: 683\nprojection: equirect -1 0.5 1 -0.5\ndepth_unit_m: 0.01\nyet_to_come: 1";
    let file = noted(&format!("Entoptic\n{facts}"));
    let picture = decoded(&file);
    assert!(picture.is_trusted() && picture.scale_cd_m2 == 683.0);
    assert_close!(picture.projection.field_of_view_deg()[0], 2f32.to_degrees(), 1e-5);
    let render = Render::new(file);
    assert_close!(render.dioptres(), 0.25, 1e-6);
    assert_eq!(render.loaded().picture().diagnostics, [], "nothing is assumed");

    assert!(!decoded(&noted(facts)).is_calibrated);
    assert!(!decoded(&noted(&format!("Entoptic\n{facts}\ndoubt: a lamp has no size"))).is_trusted());
    for damaged in ["scale_cd_m2: -1", "camera: 1 2 3", "depth_unit_m: x"] {
        assert!(Picture::decode(&noted(&format!("Entoptic\n{damaged}")), &Default::default()).is_err());
    }
}

#[test]
fn pfstools_is_believed_about_its_unit_and_its_brightest_pixel() {
    let written =
        |luminance| files::exr(SIZE, grey("", |p| 65504.0 / (1 + p.x) as f32), &[("LUMINANCE", luminance)], Some(3.0));
    assert!(decoded(&written("ABSOLUTE")).is_trusted());
    assert!(!decoded(&written("RELATIVE")).is_calibrated);
}

#[test]
fn depth_is_found_beside_a_composite_among_denoising_passes_and_in_unreals_centimetres() {
    let [composite, combined] = ["Composite.Combined.", "Room.Combined."].map(|prefix| grey(prefix, |_| 2.0));
    let passes = [channel("Room.Denoising Depth.Z", |_| 9.0), channel("Room.Depth.Z", |_| 4.0)].concat();
    let mut blender = Render::of(&[composite, combined, passes, grey("Room.Combined_desk.", |_| 0.5)]);
    assert_eq!(blender.dioptres(), 0.25);
    let data = blender.data().unwrap();
    blender.source.add_layers_as_groups(&data);
    assert_eq!(blender.source.groups[0].origin, GroupSource::Within("Room.Combined_desk".to_owned()));

    let unreal = Render::of(&[grey("", |_| 2.0), grey("FinalImageMovieRenderQueue_WorldDepth.", |_| 400.0)]);
    assert_close!(unreal.dioptres(), 0.25, 1e-6);
}

#[test]
fn a_depth_file_may_have_an_empty_name_and_one_that_ends_at_1_gets_a_note() {
    let mut render = Render::of(&[grey("", |_| 2.0)]);
    let path = render.folder.path().join("distance.exr");
    render.source.depth.origin = Some(depth::Location::File(path.clone()));
    for (distance, is_noted) in [(4.0, false), (0.5, true)] {
        std::fs::write(&path, files::exr(SIZE, grey("", |_| distance), &[("name", "")], None)).unwrap();
        assert_eq!(render.dioptres(), 1.0 / distance);
        assert_eq!(render.loaded().picture().diagnostics.contains(&Diagnostic::DepthUpToOne), is_noted);
    }
}

#[test]
fn a_noisy_group_is_dimmed_out_of_the_noisy_picture_or_else_doubted() {
    let noisy = |p: UVec2| if p.element_sum().is_multiple_of(2) { 2.0 } else { 18.0 };
    let layers =
        [grey("Room.Combined.", |_| 10.0), grey("Room.Combined_desk.", noisy), grey("Room.Noisy Image.", noisy)];
    let dimmed = |layers: &[Channels], dimmer: f32| {
        let mut render = Render::of(layers);
        render.source.add_group(GroupSource::Within("Room.Combined_desk".to_owned()));
        render.source.dimmers.groups.insert("Room.Combined_desk".to_owned(), dimmer);
        render.loaded().picture().clone()
    };
    assert_close!(dimmed(&layers, 0.02).mean_and_max().0, 0.2, 1e-4);
    assert_close!(dimmed(&layers, 1.0).mean_and_max().1, 10.0, 1e-6);
    assert!(dimmed(&layers, 0.02).is_trusted() && dimmed(&layers, 0.0).is_trusted());
    assert!(!dimmed(&layers[..2], 0.02).is_trusted());
}

#[test]
fn too_many_groups_are_refused_before_any_is_read() {
    let mut render = Render::of(&[grey("", |_| 2.0)]);
    (0..65).for_each(|number| render.source.add_group(GroupSource::File(format!("{number}.exr").into())));
    assert!(render.data().unwrap_err().to_string().contains("the limit is 64"));
}

#[test]
fn two_fisheyes_side_by_side_are_no_panorama() {
    let is_lit = |p: UVec2| (vec2((p.x % 64) as f32, p.y as f32) + 0.5).distance(Vec2::splat(32.0)) < 32.0;
    let discs = layer("", [128, 64], |p| Vec3::splat(if is_lit(p) { 100.0 } else { (p.x % 4) as f32 }));
    let mut render = Render::new(files::exr([128, 64], discs, &[], None));
    assert!(render.loaded().picture().diagnostics.contains(&Diagnostic::TwoFisheyes));

    render.source.lens.stereo = Some(entoptic_pictures::StereoLayout::SideBySide);
    render.source.lens.projection = Some(ProjectionKind::Fisheye);
    let measures = render.loaded().picture().measure(&Default::default());
    assert!(measures.is_valid());
    assert_close!(measures.vertical_illuminance_lx, 100.0 * std::f64::consts::PI, 0.01);
}

#[test]
fn a_strip_of_a_cubes_faces_is_a_panorama_however_they_are_turned() {
    const SIDE: u32 = 48;
    let sky = |direction: Vec3| 10.0 + direction.normalize().dot(vec3(2.0, 5.0, 3.0));
    // Each face's middle, its right and its top.
    let faces = |top_turn: f32| {
        [
            [Vec3::X, -Vec3::Z, Vec3::Y],
            [-Vec3::X, Vec3::Z, Vec3::Y],
            [Vec3::Y, Vec3::X * top_turn, -Vec3::Z * top_turn],
            [-Vec3::Y, Vec3::X * top_turn, Vec3::Z * top_turn],
            [Vec3::Z, Vec3::X, Vec3::Y],
            [-Vec3::Z, -Vec3::X, Vec3::Y],
        ]
    };
    for (eyes, mirror, top_turn) in [(1, 1.0, 1.0), (2, -1.0, 1.0), (1, 1.0, -1.0)] {
        let size = [eyes * 6 * SIDE, SIDE];
        let colour = |p: UVec2| {
            let [middle, right, top] = faces(top_turn)[(p.x / SIDE % 6) as usize];
            let point = ((p % SIDE).as_vec2() + 0.5) / SIDE as f32 * 2.0 - 1.0;
            Vec3::splat(sky(middle + right * point.x * mirror - top * point.y) * (1 + p.x / (6 * SIDE)) as f32)
        };
        let loaded = Render::new(files::exr(size, layer("", size, colour), &[], None)).loaded();
        let panorama = Shape::panorama(4 * SIDE);
        for (eye, picture) in (1..=eyes).zip(loaded.pair()) {
            assert!(picture.is_trusted() && picture.size == panorama.size);
            for p in places(picture.size) {
                assert_close!(picture.luminance_cd_m2(p), sky(panorama.direction(p)) * eye as f32, 0.02);
            }
        }
    }
    let size = [6 * SIDE, SIDE];
    let ramp = decoded(&files::exr(size, layer("", size, |p| Vec3::splat((1 + p.x + 9 * p.y) as f32)), &[], Some(1.0)));
    assert!(ramp.size == size && ramp.diagnostics.contains(&Diagnostic::FacesDoNotMeet));
}

#[test]
fn a_lamp_of_one_pixel_in_a_cubes_face_keeps_its_light_and_gives_no_valid_ugr() {
    const SIDE: u32 = 64;
    let size = [6 * SIDE, SIDE];
    for lamp in [[32, 32], [41, 17], [9, 50], [58, 5]].map(UVec2::from) {
        let colour = |p: UVec2| Vec3::splat(if p == lamp + UVec2::X * 4 * SIDE { 1e5 } else { 1e-3 });
        let picture = decoded(&files::exr(size, layer("", size, colour), &[], Some(1.0)));
        // A patch of a plane at distance 1 gives its area times the fourth power of the cosine.
        let point = (lamp.as_vec2() + 0.5) / SIDE as f32 * 2.0 - 1.0;
        let expected_lx = 1e5 * (2.0 / SIDE as f32).powi(2) / (1.0 + point.length_squared()).powi(2);
        let measures = picture.measure(&Default::default());
        assert_close!(measures.vertical_illuminance_lx, expected_lx, 0.05);
        assert!(measures.is_valid() && !measures.is_ugr_valid());
    }
}
