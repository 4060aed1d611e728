//! `render --panorama`.

use entoptic_pictures::Picture;
use entoptic_science::cie::Spread;
use entoptic_science::colour::luminance_of;
use entoptic_science::{bearing_of, degrees_between};
use entoptic_study::View;
use entoptic_tests::{Shape, places};
use glam::{UVec2, Vec3, uvec2};

use crate::Folder;

fn direction(yaw_deg: f32, pitch_deg: f32) -> Vec3 {
    View { yaw_deg, pitch_deg, ..View::default() }.turn() * Vec3::Z
}

impl Folder {
    fn luminances(&self, name: &str) -> Vec<f32> {
        let picture = Picture::read(self.path(name), &Default::default()).unwrap();
        picture.rgb.chunks(3).map(|rgb| luminance_of(Vec3::from_slice(rgb)) * picture.scale_cd_m2).collect()
    }
}

/// The glare around a lamp of one pixel over that of CIE 135, in each octave from 1° to 64°.
fn octaves_over_cie(lamp: UVec2, shape: Shape, backend: &str) -> Vec<f64> {
    const LAMP_LX: f64 = 10.0;
    let folder = Folder::new();
    let lamp_cd_m2 = (LAMP_LX / shape.solid_angle_sr(lamp)) as f32;
    let rgb = shape.pixels(|p| Vec3::splat(if p == lamp { lamp_cd_m2 } else { 0.0 }));
    Picture::new(shape.size, shape.projection, rgb).unwrap().write(folder.path("lamp.exr")).unwrap();
    folder.succeeds(&format!("render lamp.exr --panorama --age 70 --tap retina --backend {backend} -o retina.exr"));

    let spread = Spread::new(70.0, 0.5);
    let mut sums = [[0.0; 2]; 6];
    for (p, drawn_cd_m2) in places(shape.size).zip(folder.luminances("retina.exr")) {
        let angle_deg = degrees_between(shape.direction(p), shape.direction(lamp));
        if (1.0..64.0).contains(&angle_deg) {
            let [drawn, expected] = &mut sums[(angle_deg as u32).ilog2() as usize];
            *drawn += f64::from(drawn_cd_m2) * shape.solid_angle_sr(p);
            *expected += LAMP_LX * f64::from(spread.per_sr(angle_deg)) * shape.solid_angle_sr(p);
        }
    }
    sums.iter().map(|[drawn, expected]| drawn / expected).collect()
}

#[test]
fn glare_is_within_12_per_cent_of_cie_at_the_seam_the_poles_and_the_joins() {
    let shape = Shape::panorama(1440);
    for (place, lamp, backend) in [
        ("the seam", uvec2(0, 330), "cpu"),
        ("the zenith", uvec2(500, 1), "cpu"),
        ("near the nadir", uvec2(1439, 690), "cpu"),
        ("a join of two faces", uvec2(900, 360), "cpu"),
        ("beside a face's border", uvec2(938, 360), "cpu"),
        ("a corner of three faces", uvec2(900, 219), "gpu"),
    ] {
        let ratios = octaves_over_cie(lamp, shape, backend);
        println!("{place}: {ratios:.3?}");
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() <= 0.12), "{place}: {ratios:.3?}");
    }
}

#[test]
fn every_direction_has_the_adaptation_of_the_view_and_no_join_shows() {
    let folder = Folder::new();
    // It is a hundred times as bright ahead as behind, so six views that adapted by themselves would not meet.
    folder.scene("around.exr", Shape::panorama(360), |direction| 30.0 * 10f32.powf(direction.z));
    folder.succeeds("render around.exr -g glance --view 70,0,60 --panorama --backend cpu -o sphere.png");
    folder.succeeds("render around.exr -g glance --view 70,0,60 --size 61x61 --backend cpu -o view.png");
    let sphere = folder.png("sphere.png");
    assert_eq!(sphere.dimensions(), (360, 180));
    assert!(sphere[(250, 90)].0[1].abs_diff(folder.png("view.png")[(30, 30)].0[1]) <= 2);
    assert!(sphere[(180, 90)].0[1] > sphere[(0, 90)].0[1] + 100);

    // The scene is the same all the way round its axis, through every face and join.
    for angle_deg in [30.0f32, 45.0, 55.0, 90.0, 135.0] {
        let (out, ahead) = angle_deg.to_radians().sin_cos();
        let code_at = |turn_deg: u16| {
            let own = (glam::Vec2::from_angle(f32::from(turn_deg).to_radians()) * out).extend(ahead);
            let point = Shape::panorama(360).projection.locate(own);
            let place = (point * glam::vec2(360.0, 180.0)).as_uvec2().min(uvec2(359, 179));
            sphere[place.into()].0[1]
        };
        let codes: Vec<u8> = (0..360).map(code_at).collect();
        assert!(codes.iter().max().unwrap() - codes.iter().min().unwrap() <= 3, "{angle_deg}°: {codes:?}");
    }
}

#[test]
fn with_depth_each_eye_has_its_parallax_in_every_direction() {
    let folder = Folder::new();
    let shape = Shape::panorama(720);
    let lamps = [0.0, 45.0, 90.0, 160.0, -135.0].map(|yaw_deg| direction(yaw_deg, 0.0));
    let is_lamp = |own: Vec3| lamps.iter().any(|&lamp| degrees_between(own, lamp) < 2.0);
    folder.scene("around.hdr", shape, |own| if is_lamp(own) { 100.0 } else { 0.0 });
    folder.write("around.zbf", 0.5f32.to_le_bytes().repeat(720 * 360));
    let flags = "around.hdr --depth around.zbf --depth-kind ray -g camera --panorama";
    // An eye that is 31.5 mm to the left sees what is half a metre away further to the right.
    let parallax_deg = (0.0315f32 / 0.5).asin().to_degrees();
    for backend in ["cpu", "gpu"] {
        folder.succeeds(&format!("render {flags} --backend {backend} -o both.png"));
        let both = folder.png("both.png");
        assert_eq!(both.dimensions(), (720, 720));
        for (top, expected_deg) in [(0, parallax_deg), (360, -parallax_deg)] {
            for lamp in lamps {
                let near = places(shape.size).filter(|&p| degrees_between(shape.direction(p), lamp) < 10.0);
                let centroid: Vec3 = near.map(|p| shape.direction(p) * f32::from(both[(p.x, top + p.y)].0[1])).sum();
                let moved_deg = (bearing_of(centroid) - bearing_of(lamp)).map(f32::to_degrees);
                assert!(moved_deg.abs_diff_eq(glam::vec2(expected_deg, 0.0), 0.15), "{backend}, {lamp}: {moved_deg}");
            }
        }
    }
    folder.succeeds(&format!("render {flags} --eyes 1 --size 64x32 --backend cpu -o one.png"));
    assert_eq!(folder.png("one.png").dimensions(), (64, 32));
}

#[test]
fn only_a_panoramas_jpeg_has_the_tags_of_one() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let written = |flags: &str| {
        folder.succeeds(&format!("render around.exr -g camera --backend cpu --size 128x64 {flags}-o out.JPG"));
        assert_eq!(folder.png("out.JPG").dimensions(), (128, 64));
        String::from_utf8_lossy(&std::fs::read(folder.path("out.JPG")).unwrap()).into_owned()
    };
    assert!(!written("").contains("GPano"));
    let file = written("--panorama ");
    for tag in [r#"ProjectionType="equirectangular""#, r#"FullPanoWidthPixels="128""#, r#"ImageHeightPixels="64""#] {
        assert!(file.contains(tag) && file.contains("http://ns.adobe.com/xap/1.0/\0"), "{tag}");
    }
}

#[test]
fn a_fisheye_fills_half_of_the_sphere_and_its_copy_is_not_valid() {
    let folder = Folder::new();
    folder.room("room.exr", 50.0, &[]);
    let output = folder.run("render room.exr --panorama --size 72x36 --tap input --backend cpu -o around.exr");
    assert!(String::from_utf8_lossy(&output.stderr).contains("the rest of the sphere is black"));
    let light = folder.luminances("around.exr");
    assert!((light[18 * 72 + 50] - 50.0).abs() < 0.1 && light[18 * 72 + 60] == 0.0);
    assert_eq!(folder.json("measure around.exr --json")["valid"], false);
}

#[test]
fn what_a_sphere_cannot_show_is_refused() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    folder.write("tunnel.ron", entoptic_tests::eye_with_group("Tunnel vision").to_ron());
    for (flags, cause) in [
        ("--size 100x100 -o a.png", "--size: a panorama is twice as wide"),
        ("--size 20000x10000 -o a.png", "at most 16384"),
        ("--against around.exr -o a.png", "--side 1 or 2"),
        ("--tap psf -o a.exr", "around.exr: `psf` is no picture of the view"),
        ("-g tunnel.ron -o a.png", "turns with the head"),
    ] {
        let said = folder.fails(&format!("render around.exr --panorama --backend cpu {flags}"));
        assert!(said.contains(cause), "{said}");
        assert_eq!(folder.names(), ["around.exr", "tunnel.ron"]);
    }
}
