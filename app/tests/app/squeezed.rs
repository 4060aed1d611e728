//! A lamp where the picture's projection spoils its glare.

use std::sync::Arc;

use entoptic_frontend::panorama::Panorama;
use entoptic_pictures::ProjectionKind::{self, Equirectangular, Equisolid, Fisheye, Hemispherical, Stereographic};
use entoptic_pictures::{Diagnostic, Picture, Projection};
use entoptic_study::pictures::{Eyes, PictureSource, Sequence};
use glam::{Vec3, vec3};

use crate::Folder;

const SIDE: u32 = 201;
pub const WARNING: &str = "squeezes lamps";

fn upwards(angle_deg: f32) -> Vec3 {
    vec3(0.0, angle_deg.to_radians().sin(), angle_deg.to_radians().cos())
}

fn write_lamp(folder: &Folder, kind: ProjectionKind, width_deg: f32, direction: Vec3) {
    let projection = Projection::with_aspect(kind, width_deg, 1.0).unwrap();
    assert!(projection.shows(direction));
    let lamp = (projection.locate(direction) * SIDE as f32).as_uvec2();
    let rgb = (0..SIDE * SIDE).flat_map(|index| [if index == lamp.y * SIDE + lamp.x { 1e6 } else { 50.0 }; 3]);
    Picture::new([SIDE; 2], projection, rgb.collect()).unwrap().write(folder.path("lamp.exr")).unwrap();
}

pub fn write_squeezed_lamp(folder: &Folder) {
    write_lamp(folder, Hemispherical, 180.0, upwards(75.0));
}

fn warns(kind: ProjectionKind, width_deg: f32, direction: Vec3) -> bool {
    let folder = Folder::new();
    write_lamp(&folder, kind, width_deg, direction);
    let output = folder.run("render lamp.exr -o seen.png --backend cpu");
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    said.contains(WARNING)
}

#[test]
fn render_warns_of_a_lamp_where_shapes_are_squeezed_by_more_than_two() {
    // The angles solve cos θ = ½, cos²(θ/2) = ½ and θ = 2 sin θ.
    let limits = [
        (Hemispherical, 180.0, 60.0),
        (Equirectangular, 170.0, 60.0),
        (Equisolid, 240.0, 90.0),
        (Fisheye, 240.0, 108.6),
    ];
    for (kind, width_deg, limit_deg) in limits {
        assert!(!warns(kind, width_deg, upwards(limit_deg - 2.0)), "{kind:?}");
        assert!(warns(kind, width_deg, upwards(limit_deg + 2.0)), "{kind:?}");
    }
    assert!(!warns(Stereographic, 240.0, upwards(115.0)));
}

#[test]
fn a_lamp_behind_the_observer_in_a_fisheyes_corner_or_high_in_a_panorama_gets_no_warning() {
    assert!(!warns(Fisheye, 180.0, vec3(1.0, 1.0, -0.8).normalize()));

    let folder = Folder::new();
    let rgb = (0..256 * 128).flat_map(|index| [if index == 10 * 256 + 128 { 1e6 } else { 50.0 }; 3]).collect();
    Picture::new([256, 128], Projection::PANORAMA, rgb).unwrap().write(folder.path("sun.exr")).unwrap();
    let output = folder.run("render sun.exr -o seen.png --backend cpu");
    assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains(WARNING));
}

#[test]
fn the_report_has_the_warning_and_the_measures_stay_valid() {
    let folder = Folder::new();
    write_squeezed_lamp(&folder);
    folder.succeeds("report lamp.exr -o page.html --backend cpu");
    assert!(folder.text("page.html").contains(WARNING));
    let measures = folder.json("measure lamp.exr --json");
    assert!(measures["valid"] == true && !measures["warnings"].to_string().contains(WARNING), "{measures}");
}

#[test]
fn no_frame_of_a_film_has_the_warning_in_a_headset() {
    let folder = Folder::new();
    write_squeezed_lamp(&folder);
    for name in ["lamp1.exr", "lamp2.exr"] {
        std::fs::copy(folder.path("lamp.exr"), folder.path(name)).unwrap();
    }
    let warned_frames = |sequence: &Arc<Sequence>| {
        let frames = [0.0, sequence.duration_s().unwrap()].map(|time_s| sequence.playhead().at(time_s).unwrap());
        frames.map(|frame| frame.picture().diagnostics.contains(&Diagnostic::SqueezedLamps))
    };
    let source = PictureSource::new(folder.path("lamp%01d.exr"));
    assert_eq!(
        warned_frames(source.load(Eyes::One, entoptic_frontend::video::open).unwrap().sequence().unwrap()),
        [true; 2]
    );
    assert_eq!(warned_frames(&Panorama::read(&source).unwrap().sequence.unwrap()), [false; 2]);
}
