//! The view from beside the place where a picture with depth was taken.

use entoptic_pictures::depth::Location;
use entoptic_runtime::{Frame, Image, Renderer, Source};
use entoptic_study::View;
use entoptic_study::pictures::Corrections;
use entoptic_study::pictures::{Eyes, PictureSource};
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2};

use crate::catalogue::assert_alike;

fn seen_from(renderer: &mut Renderer, source: &Source, position_m: [f32; 3], port: &str) -> Image {
    let mut frame = Frame::default();
    frame.position = [position_m; 2];
    next(renderer, &preset("camera", &[]), source, &frame, port)
}

fn view() -> Shape {
    Shape::perspective([400, 300], 40.0)
}

/// A lamp of 4×4 pixels straight ahead, in front of a black sky.
fn lamp_at(distance_m: f32) -> Source {
    let panorama = Shape::panorama(2048);
    let is_lamp = |p: UVec2| p.cmpge(uvec2(1022, 510)).all() && p.cmplt(uvec2(1026, 514)).all();
    let source = panorama.source(|p| Vec3::splat(if is_lamp(p) { 1e4 } else { 0.0 }));
    let depth = panorama.depth(|p| if is_lamp(p) { distance_m.recip() } else { 0.0 });
    source.with_depth(depth).with_view(view().size, [view().projection; 2]).unwrap()
}

fn azimuth_of_light_deg(image: &Image) -> f32 {
    let centroid: Vec3 = places(view().size).map(|p| view().direction(p) * luminance(image, p) as f32).sum();
    centroid.x.atan2(centroid.z).to_degrees()
}

#[test]
fn a_lamp_2_m_ahead_moves_by_its_parallax_and_keeps_its_energy() {
    let source = lamp_at(2.0);
    for mut renderer in both() {
        let energy = view().energy(&seen_from(&mut renderer, &source, [0.0; 3], "input.light"));
        for right_m in [0.1f32, -0.032, 0.3, 0.017, -0.13, 0.22] {
            let moved = seen_from(&mut renderer, &source, [right_m, 0.0, 0.0], "input.light");
            assert_close!(azimuth_of_light_deg(&moved), -(right_m / 2.0).atan().to_degrees(), 0.02);
            assert_close!(view().energy(&moved), energy, 0.04, "{right_m} m aside");
        }
    }
}

#[test]
fn without_depth_or_without_movement_the_picture_is_as_it_was() {
    let panorama = Shape::panorama(512);
    let flat = panorama.night().with_view(view().size, [view().projection; 2]).unwrap();
    let deep = flat.clone().with_depth(panorama.depth(|p| (p.x / 16 % 3) as f32));
    for mut renderer in both() {
        let expected = seen_from(&mut renderer, &flat, [0.0; 3], "output").floats;
        assert_eq!(seen_from(&mut renderer, &flat, [0.1, 0.2, 0.0], "output").floats, expected);
        assert_eq!(seen_from(&mut renderer, &deep, [0.0; 3], "output").floats, expected);
    }
}

#[test]
fn a_wall_comes_nearer_by_the_step_towards_it_on_both_backends() {
    let panorama = Shape::panorama(1024);
    let wall = panorama.depth(|p| panorama.direction(p).z.max(0.0) / 2.0);
    let source = panorama.source(|p| panorama.direction(p) + 2.0).with_depth(wall);
    let source = source.with_view(view().size, [view().projection; 2]).unwrap();
    let [light, _] = both().map(|mut renderer| {
        let dioptres = seen_from(&mut renderer, &source, [0.1, 0.05, 0.25], "input.dioptres");
        for p in [uvec2(200, 150), uvec2(10, 20)] {
            assert_close!(element(&dioptres, p)[0], view().direction(p).z / 1.75, 0.01);
        }
        seen_from(&mut renderer, &source, [0.1, 0.05, 0.25], "input.light")
    });
    assert_alike(&seen_from(&mut gpu(), &source, [0.1, 0.05, 0.25], "input.light"), &light, "the wall");
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS and Radiance"]
fn from_a_decimetre_aside_it_has_under_a_third_of_the_wrong_pixels_that_turning_has() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(crate::corpus::folder().join("../scenes/office.rad"), folder.path().join("office.rad")).unwrap();
    let rpict = "rpict -vd 0 -1 0 -vu 0 0 1 -ab 0 -av .6 .6 .6 -ps 1 -pj 0 -dj 0 -ss 0 -u-";
    // Looking south, the right is west.
    let script = format!(
        "oconv -f office.rad > o.oct
        {rpict} -vp 2.5 4.6 1.2 -vta -vh 140 -vv 140 -x 1400 -y 1400 -z wide.zbf o.oct > wide.hdr
        {rpict} -vp 2.4 4.6 1.2 -vtv -vh 80 -vv 80 -x 1200 -y 1200 o.oct > aside.hdr"
    );
    crate::evalglare::run(folder.path(), &script);
    let size = [400, 400];
    let source = |name: &str, corrections: Corrections| {
        let mut source = PictureSource::new(folder.path().join(name));
        source.correct(&corrections);
        source.is_looked_into = true;
        let view = View { width_deg: 80.0, ..View::default() };
        source.load(Eyes::One, entoptic_frontend::video::open).unwrap().source(Eyes::One, view, size).unwrap()
    };
    let mut corrections = Corrections::default();
    corrections.depth.origin = Some(Location::File(folder.path().join("wide.zbf")));
    let wide = source("wide.hdr", corrections);
    let truth = seen_from(&mut Renderer::on_cpu(), &source("aside.hdr", Corrections::default()), [0.0; 3], "input");

    for mut renderer in both() {
        let [turned, moved] = [0.0, 0.1].map(|right_m| {
            let found = seen_from(&mut renderer, &wide, [right_m, 0.0, 0.0], "input");
            let is_wrong = |p: &UVec2| (luminance(&found, *p) / luminance(&truth, *p) - 1.0).abs() > 0.1;
            100.0 * places(size).filter(is_wrong).count() as f32 / (size[0] * size[1]) as f32
        });
        println!("wrong by a tenth: {turned}% of the pixels turned, and {moved}% moved");
        assert!(3.0 * moved < turned, "{moved}% for {turned}%");
    }
}
