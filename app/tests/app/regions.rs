//! A region's numbers on the command line, and which of them are marked.

use entoptic_pictures::{Picture, Projection, ProjectionKind};
use glam::{Vec2, uvec2};

use crate::Folder;
use crate::studies::typed;

const SIDE: u32 = 200;

impl Folder {
    /// `luminance_at` takes a place whose length is 1 on the rim.
    fn fisheye(&self, name: &str, kind: ProjectionKind, luminance_at: impl Fn(Vec2) -> f32) {
        let place = |index: u32| (uvec2(index % SIDE, index / SIDE).as_vec2() + 0.5) * 2.0 / SIDE as f32 - 1.0;
        let rgb = (0..SIDE * SIDE).flat_map(|index| [luminance_at(place(index)); 3]).collect();
        let projection = Projection::with_aspect(kind, 180.0, 1.0).unwrap();
        Picture::new([SIDE; 2], projection, rgb).unwrap().write(self.path(name)).unwrap();
    }
}

fn line<'a>(said: &'a str, name: &str) -> &'a str {
    said.lines().find(|line| line.trim_start().starts_with(name)).unwrap()
}

#[test]
fn the_blank_corners_of_a_fisheye_are_no_part_of_the_scene() {
    let folder = Folder::new();
    for (kind, corners_cd_m2, sky_cd_m2) in [
        (ProjectionKind::Fisheye, 0.0, 10.0),
        (ProjectionKind::Equisolid, 0.01, 10.0),
        (ProjectionKind::Stereographic, 0.0, 0.0),
    ] {
        folder.fisheye("in.exr", kind, |place| match place {
            _ if place.length() > 1.0 => corners_cd_m2,
            _ if place.y < 0.0 => sky_cd_m2,
            _ => 10.0,
        });
        let targets = "--target 0.83,0.83,0.85,0.85 --target 0.01,0.01,0.03,0.03";
        let measures = folder.json(&format!("measure in.exr --region 0,0.5,1,1 {targets} --json"));
        for key in ["region_luminance", "region_minimum"] {
            assert!((measures[key].as_f64().unwrap() - 10.0).abs() < 1e-3, "{kind:?}: {measures}");
        }
        let on_rim = &measures["targets"][0];
        assert!(
            on_rim["visibility_level"] == 0.0 && on_rim["warnings"].to_string().contains("ends within"),
            "{on_rim}"
        );
        assert!(measures["targets"][1]["visibility_level"].is_null());
    }
}

#[test]
fn the_corners_that_a_renderer_has_filled_count() {
    let folder = Folder::new();
    folder.fisheye("in.exr", ProjectionKind::Fisheye, |place| if place.length() > 1.0 { 3.0 } else { 10.0 });
    let corner = folder.json("measure in.exr --region 0,0,0.1,0.1 --json");
    assert!((corner["region_luminance"].as_f64().unwrap() - 3.0).abs() < 1e-3);
}

#[test]
fn a_threshold_increment_that_leaves_out_a_dim_lamp_is_marked() {
    let folder = Folder::new();
    // The lamp's veil is little beside the sky, and much beside the road.
    folder.fisheye("in.exr", ProjectionKind::Fisheye, |place| match place {
        _ if place.distance(Vec2::new(0.005, -0.205)) < 0.001 => 1990.0,
        _ if place.y < 0.0 => 1.0,
        _ => 0.05,
    });
    let words = "measure in.exr --region 0.45,0.55,0.55,0.6";
    let counted = folder.json(&format!("{words} --threshold 1000 --json"));
    assert!(counted["threshold_increment"].as_f64().unwrap() > 9.0 && counted["veil_valid"] == true, "{counted}");

    assert!(folder.json("measure in.exr --json")["veil_valid"] == true);
    assert!(folder.json(&format!("{words} --json"))["veil_valid"] == false);
    let said = folder.succeeds(words);
    assert!(line(&said, "threshold increment").ends_with("[not valid]") && said.contains("leaves out dim lamps"));

    let fields = r#"picture: (path: "in.exr"), regions: [(corners: ((0.45, 0.55), (0.55, 0.6)))],"#;
    folder.write("mine.entoptic", typed(fields));
    let words = folder.concluded("mine.entoptic");
    let increment = counted["threshold_increment"].as_f64().unwrap();
    let written = format!("{increment:.*}% a", usize::from(increment < 9.95));
    assert!(words.contains(&written) && words.contains("a It also counts lamps below"), "{words}");
    assert!(folder.text("page.csv").contains("threshold increment and GR are not valid"));
}

#[test]
fn a_regions_luminances_hold_in_a_picture_that_is_too_narrow_for_the_glare() {
    let folder = Folder::new();
    folder.picture("narrow.exr", 1.0, 1e5);
    let said = folder.succeeds("measure narrow.exr --region 0.5,0.5,1,1");
    assert!(line(&said, "threshold increment").ends_with("[not valid]") && line(&said, "uniformity").ends_with("1.00"));
}
