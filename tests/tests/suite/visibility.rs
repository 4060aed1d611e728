//! The visibility map against measured thresholds, and the marks that are drawn from it.

use std::collections::BTreeMap;
use std::f32::consts::TAU;

use entoptic_pictures::Picture;
use entoptic_runtime::{Graph, Image, ProjectionKind, Renderer, Source};
use entoptic_science::marks::LOST_COLOUR;
use entoptic_tests::street::{BY_THE_HEADLIGHTS, Lighting, ON_THE_CROSSING};
use entoptic_tests::*;
use glam::{Quat, UVec2, Vec2, Vec3, uvec2};

/// A row of `thresholds.csv`.
struct Threshold {
    study: String,
    shape: String,
    luminance_cd_m2: f32,
    cycles_per_deg: f32,
    radius_deg: f32,
    contrast: f32,
}

impl Threshold {
    fn all() -> Vec<Self> {
        let table = std::fs::read_to_string(crate::corpus::folder().join("../data/thresholds.csv")).unwrap();
        let row = |line: &str| {
            let cells: Vec<&str> = line.split(',').collect();
            let [luminance_cd_m2, cycles_per_deg, radius_deg, contrast] =
                [2, 3, 4, 5].map(|at| cells[at].parse().unwrap());
            Self {
                study: cells[0].into(),
                shape: cells[1].into(),
                luminance_cd_m2,
                cycles_per_deg,
                radius_deg,
                contrast,
            }
        };
        table.lines().skip(1).map(row).collect()
    }

    /// With room around the pattern, and at least five pixels to a cycle.
    fn drawn(&self) -> Source {
        const SIDE: u32 = 256;
        let Self { cycles_per_deg, radius_deg, .. } = *self;
        let room_deg =
            if cycles_per_deg > 0.0 { (8.0 * radius_deg).max(4.0 / cycles_per_deg) } else { 14.0 * radius_deg };
        let width_deg = room_deg.min(SIDE as f32 / (5.0 * cycles_per_deg));
        let shape = Shape::new(ProjectionKind::Fisheye, [SIDE; 2], width_deg);
        shape.source(|p| {
            let place_deg = (shape.point(p) - 0.5) * width_deg;
            let envelope = match self.shape.as_str() {
                "gabor" => (-place_deg.length_squared() / (2.0 * radius_deg * radius_deg)).exp(),
                "disc" => (place_deg.length() < radius_deg).into(),
                "square" => (place_deg.abs().max_element() < radius_deg).into(),
                other => panic!("no such shape: {other}"),
            };
            let pattern = envelope * (TAU * cycles_per_deg * place_deg.x).cos();
            Vec3::splat(self.luminance_cd_m2 * (1.0 + self.contrast * pattern))
        })
    }
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn patterns_at_their_measured_thresholds_have_a_visibility_of_1_to_a_factor_of_two() {
    let graph = preset("visibility", &["observer.age=24"]);
    for mut renderer in both() {
        let mut errors = BTreeMap::<String, Vec<f32>>::new();
        for threshold in Threshold::all() {
            let map = still(&mut renderer, &graph, &threshold.drawn(), "visibility");
            errors.entry(threshold.study).or_default().push(map.floats.iter().copied().fold(0.0, f32::max).log10());
        }
        assert!(errors.len() >= 3);
        for (study, logs) in errors {
            let count = logs.len() as f32;
            let mean = logs.iter().sum::<f32>() / count;
            let rms = (logs.iter().map(|log| log * log).sum::<f32>() / count).sqrt();
            println!("{study}: {count} thresholds, mean {mean:+.2}, rms {rms:.2} log");
            assert!(rms <= 0.35, "{study}");
        }
    }
}

/// The map in the middle of a Gabor patch that lies in the direction `turn·Z`, with its stripes turned too.
fn of_gabor(renderer: &mut Renderer, shape: Shape, turn: Quat, cycles_per_deg: f32) -> f64 {
    let source = shape.source(|p| {
        let direction = turn.conjugate() * shape.direction(p);
        let cycles = direction.truncate() * cycles_per_deg.to_degrees();
        let envelope = if direction.z > 0.0 { (-cycles.length_squared() / 8.0).exp() } else { 0.0 };
        Vec3::splat(10.0 * (1.0 + 0.05 * envelope * (TAU * cycles.x).cos()))
    });
    let middle = shape.projection.locate(turn * Vec3::Z) * UVec2::from(shape.size).as_vec2();
    luminance(&still(renderer, &preset("visibility", &[]), &source, "visibility"), middle.as_uvec2())
}

#[test]
fn a_pattern_is_as_visible_in_any_projection_off_its_axis_and_at_any_slant() {
    let shapes = [
        Shape::perspective([900, 900], 120.0),
        Shape::new(ProjectionKind::Fisheye, [900, 900], 180.0),
        Shape::new(ProjectionKind::Hemispherical, [900, 900], 180.0),
        Shape::new(ProjectionKind::Stereographic, [900, 900], 180.0),
        Shape::panorama(1800),
    ];
    for mut renderer in both() {
        let expected = of_gabor(&mut renderer, Shape::perspective([500, 500], 40.0), Quat::IDENTITY, 0.5);
        for shape in shapes {
            for [yaw_deg, pitch_deg, slant_deg] in
                [[0.0f32, 0.0, 45.0], [45.0, 0.0, 0.0], [0.0, 45.0, 0.0], [0.0, 45.0, 90.0]]
            {
                let turn = Quat::from_euler(
                    glam::EulerRot::YXZ,
                    yaw_deg.to_radians(),
                    pitch_deg.to_radians(),
                    slant_deg.to_radians(),
                );
                let found = of_gabor(&mut renderer, shape, turn, 0.5);
                assert_close!(found, expected, 0.15, "{:?} {yaw_deg} {pitch_deg} {slant_deg}", shape.projection.kind());
            }
        }
    }
}

fn mean_near(map: &Image, walker: [[f32; 2]; 2]) -> f64 {
    let values: Vec<f64> = street::pixels_of(walker, map.size, map.size[0] / 160).map(|p| luminance(map, p)).collect();
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn two_resolutions_agree_on_the_octaves_that_both_hold() {
    // Twelve gratings from 0.3 to 2 cycles a degree, in light that falls a hundredfold across the picture.
    let scene = |place_deg: Vec2| {
        let grating = |index: u8| {
            let cycles_per_deg = 0.3 * 1.188f32.powi(index.into()) * Vec2::from_angle(2.4 * f32::from(index));
            (TAU * cycles_per_deg.dot(place_deg) + f32::from(index)).cos()
        };
        10f32.powf(place_deg.x / 20.0) * (1.0 + 0.02 * (0..12).map(grating).sum::<f32>())
    };
    let graph = preset("visibility", &[]);
    for mut renderer in both() {
        let [coarse, others @ ..] = [480, 700, 960].map(|side| {
            let shape = Shape::perspective([side; 2], 40.0);
            still(
                &mut renderer,
                &graph,
                &shape.source(|p| Vec3::splat(scene(40.0 * shape.point(p)) / 10.0)),
                "visibility",
            )
        });
        for fine in others {
            let ratio_at = |p: UVec2| luminance(&fine, (2 * p + 1) * fine.size[0] / (2 * 480)) / luminance(&coarse, p);
            let worst = places([400; 2]).map(|p| (ratio_at(p + 40) - 1.0).abs()).fold(0.0, f64::max);
            println!("{:?}: {worst:.3}", fine.size);
            assert!(worst <= 0.15, "{:?}", fine.size);
        }
    }
}

#[test]
fn on_the_street_age_glare_and_dimming_each_lower_the_map_and_the_resolution_does_not_matter() {
    let built = Lighting::AS_BUILT.picture();
    let around_walkers = |picture: &Picture, setting: &str, size| {
        let map = on_cpu(&preset("visibility", &[setting]), &street::view(picture, size), "visibility");
        [BY_THE_HEADLIGHTS, ON_THE_CROSSING].map(|walker| mean_near(&map, walker))
    };
    let young = around_walkers(&built, "observer.age=25", [1280, 720]);
    for (picture, setting) in [
        (&built, "observer.age=50"),
        (&built, "observer.age=75"),
        (&built, "observer.straylight=1.48"),
        (&Lighting::DAZZLING.picture(), "observer.age=25"),
        (&Lighting::DIMMED.picture(), "observer.age=25"),
    ] {
        let found = around_walkers(picture, setting, [1280, 720]);
        println!("{setting}: {found:.1?} for {young:.1?}");
        assert!(found[0] < young[0] && found[1] < young[1], "{setting}");
    }
    // The panorama is coarser than either.
    let finer = around_walkers(&built, "observer.age=25", [1920, 1080]);
    println!("finer: {finer:.1?}");
    finer.into_iter().zip(young).for_each(|(finer, young)| assert_close!(finer, young, 0.15));
}

/// The pixels that carry a mark, each with whether it says "lost".
fn marks(renderer: &mut Renderer, graph: &Graph, source: &Source) -> Vec<(UVec2, bool)> {
    let [plain, marked] = ["tint", "marks"].map(|port| still(renderer, graph, source, port));
    let is_marked = |p: &UVec2| rgb(&marked, *p).distance(rgb(&plain, *p)) > 0.1;
    let is_lost = |p: UVec2| rgb(&marked, p).normalize().distance(LOST_COLOUR.normalize()) < 0.5;
    places(marked.size).filter(is_marked).map(|p| (p, is_lost(p))).collect()
}

#[test]
fn the_walker_beside_the_headlights_is_lost_and_the_one_on_the_crossing_is_harder_to_see_at_75() {
    let size = [1280, 720];
    let source = street::view(&Lighting::AS_BUILT.picture(), size);
    for mut renderer in both() {
        let [young, old] = ["observer.age=25", "observer.age=75"]
            .map(|age| marks(&mut renderer, &preset("visibility", &[age, "marks.legend=false"]), &source));
        let on = |marks: &[(UVec2, bool)], walker| {
            let near: Vec<UVec2> = street::pixels_of(walker, size, 2).collect();
            marks.iter().filter(|(p, _)| near.contains(p)).map(|&(_, is_lost)| is_lost).collect::<Vec<_>>()
        };
        for marks in [&young, &old] {
            // Each of the walker's sides is some 60 pixels long.
            let lost = on(marks, BY_THE_HEADLIGHTS).into_iter().filter(|&is_lost| is_lost).count();
            println!("lost {lost}, crossing {}, all {}", on(marks, ON_THE_CROSSING).len(), marks.len());
            assert!(lost >= 60, "{lost}");
            assert!(marks.len() < (size[0] * size[1] / 20) as usize, "the picture can no longer be read");
        }
        assert!(on(&old, ON_THE_CROSSING).len() > on(&young, ON_THE_CROSSING).len() + 20);
    }
}

#[test]
fn an_edge_is_marked_by_one_thin_line_where_it_is_lost_and_no_ring_lies_around_a_strong_one() {
    let shape = Shape::perspective([400, 300], 40.0);
    let radius_of = |p: UVec2| (p.as_vec2() + 0.5).distance(uvec2(200, 150).as_vec2());
    let disc = |inside: f32, outside: f32| {
        shape.source(|p| Vec3::splat(outside + (inside - outside) * (60.5 - radius_of(p)).clamp(0.0, 1.0)))
    };
    let graph = preset("visibility", &["marks.legend=false"]);
    for mut renderer in both() {
        for (inside, outside) in [(140.0, 100.0), (1e4, 1.0), (0.01, 1.0), (1.0, 1.0), (1e-5, 1e-5)] {
            assert_eq!(marks(&mut renderer, &graph, &disc(inside, outside)), [], "{inside} on {outside}");
        }
        let in_starlight = marks(&mut renderer, &graph, &disc(1.4e-5, 1e-5));
        assert!(in_starlight.iter().all(|&(p, is_lost)| is_lost && (radius_of(p) - 60.0).abs() < 1.5));
        assert!(in_starlight.len() as f32 > TAU * 60.0, "{}", in_starlight.len());
    }
}

#[test]
fn black_and_the_smallest_pictures_have_a_map_without_holes() {
    let graph = preset("visibility", &["observer.acuity=1.6"]);
    for mut renderer in both() {
        for size in [[1, 1], [2, 3], [33, 1], [31, 17]] {
            let shape = Shape::perspective(size, 30.0);
            assert!(
                still(&mut renderer, &graph, &shape.uniform(0.0), "visibility")
                    .floats
                    .iter()
                    .all(|&value| value == 0.0)
            );
            let output = still(&mut renderer, &graph, &shape.lamp(UVec2::ZERO, 1e9, 0.0), "output");
            assert!(output.floats.iter().all(|value| value.is_finite()), "{size:?}");
        }
    }
}

#[test]
fn what_lingers_of_a_brighter_place_lowers_the_map_as_an_even_veil_does() {
    let shape = Shape::perspective([200, 200], 20.0);
    let stripes = |veil: f32| shape.source(|p| Vec3::splat(veil + 0.1 + 0.05 * (p.x as f32 * TAU / 10.0).sin()));
    let graph = preset("visibility", &[]);
    let middle = uvec2(100, 100);
    for mut renderer in both() {
        let veiled = luminance(&still(&mut renderer, &graph, &stripes(9.9), "visibility"), middle);
        renderer.restart(Some(10.0));
        let arriving = next(&mut renderer, &graph, &stripes(0.0), &frame(0.0), "visibility");
        assert_close!(luminance(&arriving, middle), veiled, 0.02);
    }
}
