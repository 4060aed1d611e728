//! The edges in a picture's depth, and the marks on those that cannot be made out.

use entoptic_nodes::helpers::noise::random_at;
use entoptic_runtime::{Image, ProjectionKind, Renderer, Source};
use entoptic_science::marks::HAZARD_COLOUR;
use entoptic_study::View;
use entoptic_study::pictures::{Eyes, PictureSource};
use entoptic_tests::*;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles as _, vec2, vec3};

use crate::evalglare::run;

const EYE_M: f32 = 1.5;
const STEP_AHEAD_M: f32 = 3.0;
/// Above the eye.
const COLUMN_TOP_M: f32 = 2.5;
const COLUMN_M: Vec2 = vec2(-1.2, 2.2);

/// An endless floor under a grey sky. It may drop ahead, or rise from there as a ramp, and has a dark, round column.
#[derive(Clone, Copy)]
struct Ground {
    column_radius_m: f32,
    /// The most that a pixel is off, as a share.
    noise: f32,
    drop_m: f32,
    ramp_deg: f32,
    /// Of a strip of 12 cm along the edge, over that of the floor.
    nosing: Option<f32>,
}

impl Default for Ground {
    fn default() -> Self {
        Self { column_radius_m: 0.2, noise: 0.05, drop_m: 0.0, ramp_deg: 0.0, nosing: None }
    }
}

impl Ground {
    /// The luminance and the dioptres along a ray.
    fn hit(self, ray: Vec3) -> (f32, f32) {
        let along = ray.xz().dot(COLUMN_M) / ray.xz().length_squared();
        let inside_m2 = self.column_radius_m.powi(2) - (ray.xz() * along).distance_squared(COLUMN_M);
        let to_column_m = along - (inside_m2 / ray.xz().length_squared()).sqrt();
        let of_floor = -ray.y / EYE_M;
        if to_column_m > 0.0 && to_column_m * ray.y < COLUMN_TOP_M && to_column_m.recip() > of_floor {
            return (10.0, to_column_m.recip());
        }
        if ray.z <= STEP_AHEAD_M * of_floor {
            let is_on_nosing = ray.z > (STEP_AHEAD_M - 0.12) * of_floor;
            return (50.0 * self.nosing.filter(|_| is_on_nosing).unwrap_or(1.0), of_floor);
        }
        let slope = self.ramp_deg.to_radians().tan();
        let beyond = (slope * ray.z - ray.y) / (EYE_M + self.drop_m + slope * STEP_AHEAD_M);
        if beyond > 0.0 { (50.0, beyond) } else { (200.0, 0.0) }
    }

    /// With a renderer's jitter and noise, and with its depth rounded as half floats are.
    fn rendered(self, shape: Shape) -> Source {
        let random = |part: u32, p: UVec2| random_at(part, p.x + p.y * shape.size[0]);
        let hit = |p: UVec2| {
            let jitter = vec2(random(0, p), random(1, p)) / 3.0 / UVec2::from(shape.size).as_vec2();
            self.hit(shape.projection.direction(shape.point(p) + jitter))
        };
        let rounded = |dioptres: f32| f32::from_bits(dioptres.max(0.0).to_bits() & !0x1fff);
        let light = shape.source(|p| Vec3::splat(hit(p).0 * (1.0 + self.noise * random(2, p))));
        light.with_depth(shape.depth(|p| rounded(hit(p).1)))
    }
}

fn marked(renderer: &mut Renderer, source: &Source) -> Image {
    still(renderer, &preset("visibility", &["marks.legend=false", "observer.age=70"]), source, "output")
}

fn hazards(image: &Image) -> Vec<UVec2> {
    places(image.size).filter(|&p| rgb(image, p).distance(HAZARD_COLOUR) < 0.3).collect()
}

/// The share of some places that have a hazard's mark within 3 pixels.
fn share_marked(hazards: &[UVec2], positions: &[Vec2]) -> f32 {
    let is_marked = |position: &&Vec2| hazards.iter().any(|p| p.as_vec2().distance(**position) < 3.0);
    positions.iter().filter(is_marked).count() as f32 / positions.len() as f32
}

fn along_the_edge(shape: Shape) -> Vec<Vec2> {
    let direction = |step: i32| vec3(step as f32 / 20.0, -EYE_M, STEP_AHEAD_M).normalize();
    (-15..=30).map(|step| shape.projection.locate(direction(step)) * UVec2::from(shape.size).as_vec2()).collect()
}

fn shapes() -> [Shape; 3] {
    [Shape::perspective([600, 500], 90.0), Shape::new(ProjectionKind::Fisheye, [700; 2], 180.0), Shape::panorama(1400)]
}

#[test]
fn a_step_down_without_contrast_is_marked_in_any_projection_and_nothing_else_is() {
    for mut renderer in both() {
        for shape in shapes() {
            let found = hazards(&marked(&mut renderer, &Ground { drop_m: 0.17, ..Ground::default() }.rendered(shape)));
            let kind = shape.projection.kind();
            assert!(share_marked(&found, &along_the_edge(shape)) > 0.9, "{kind:?}");
            let off_edge_deg = |p: &UVec2| {
                let across_edge = vec3(0.0, STEP_AHEAD_M, EYE_M).normalize();
                shape.direction(*p).dot(across_edge).asin().to_degrees().abs()
            };
            assert_eq!(found.iter().filter(|p| off_edge_deg(p) > 1.0).count(), 0, "{kind:?}");
        }
    }
}

#[test]
fn a_flat_floor_a_column_a_gentle_ramp_and_a_step_with_a_nosing_get_no_marks() {
    let flat = Ground::default();
    let mut renderer = Renderer::on_cpu();
    for shape in shapes() {
        assert_eq!(hazards(&marked(&mut renderer, &flat.rendered(shape))).len(), 0, "{:?}", shape.projection.kind());
    }
    let [shape, ..] = shapes();
    for ground in [Ground { ramp_deg: 8.0, ..flat }, Ground { drop_m: 0.17, nosing: Some(2.0), ..flat }] {
        let found = hazards(&marked(&mut renderer, &ground.rendered(shape)));
        assert_eq!(share_marked(&found, &along_the_edge(shape)), 0.0);
    }
}

#[test]
fn a_thin_pole_of_470_pixels_gets_no_line_and_at_most_a_speck() {
    let [shape, ..] = shapes();
    for column_radius_m in [0.02, 0.035, 0.05, 0.08] {
        let pole = Ground { column_radius_m, ..Ground::default() };
        let found = hazards(&marked(&mut Renderer::on_cpu(), &pole.rendered(shape)));
        assert!(found.len() < 5, "{column_radius_m} m: {found:?}");
    }
}

#[test]
fn a_crease_of_30_degrees_and_a_jump_of_3_centimetres_are_marked() {
    let [shape, ..] = shapes();
    for ground in [Ground { ramp_deg: 30.0, ..Ground::default() }, Ground { drop_m: 0.03, ..Ground::default() }] {
        let found = hazards(&marked(&mut Renderer::on_cpu(), &ground.rendered(shape)));
        assert!(share_marked(&found, &along_the_edge(shape)) > 0.8, "{} m", ground.drop_m);
    }
}

#[test]
fn heavy_noise_neither_hides_a_step_nor_drowns_a_nosing() {
    let [shape, ..] = shapes();
    let step = Ground { drop_m: 0.17, noise: 0.3, ..Ground::default() };
    let [bare, with_nosing] = [step, Ground { nosing: Some(2.0), ..step }].map(|ground| {
        share_marked(&hazards(&marked(&mut Renderer::on_cpu(), &ground.rendered(shape))), &along_the_edge(shape))
    });
    assert!(bare > 0.9 && with_nosing < 0.1, "{bare} {with_nosing}");
}

#[test]
fn a_view_into_a_panorama_has_the_marks_of_the_panorama() {
    let view = Shape::perspective([800, 640], 80.0);
    let panorama = Ground { drop_m: 0.17, ..Ground::default() }.rendered(Shape::panorama(1400));
    let source = panorama.with_view_into_any(view.size, [view.projection; 2]).unwrap();
    for mut renderer in both() {
        assert!(share_marked(&hazards(&marked(&mut renderer, &source)), &along_the_edge(view)) > 0.9);
    }
}

#[test]
#[ignore = "needs Radiance"]
fn in_radiances_corridor_the_step_is_a_hazard_until_it_has_a_nosing() {
    let folder = tempfile::tempdir().unwrap();
    let corridor = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/corridor.rad");
    let nosing =
        "void plastic white 0 0 5 .8 .8 .7 0 0 white polygon nosing 0 0 12 -1 3.93 .001 1 3.93 .001 1 4 .001 -1 4 .001";
    let shape = Shape::perspective([600, 600], 60.0);
    let step = |index: i32| vec3(index as f32 / 20.0, -EYE_M, 4.0).normalize();
    let edge: Vec<Vec2> = (-15..=15).map(|index| shape.projection.locate(step(index)) * 600.0).collect();
    for (added, expected_share) in [("", 1.0), (nosing, 0.0)] {
        let view = "-vp 0 0 1.5 -vd 0 1 0 -vh 60 -vv 60 -x 600 -y 600";
        let script = format!(
            "echo '{added}' | oconv '{corridor}' - > scene.oct
            rpict {view} -ab 1 -ad 2048 -aa .15 -av .1 .1 .1 -ps 1 -u- -z view.zbf scene.oct > view.hdr"
        );
        run(folder.path(), &script);
        let mut picture = PictureSource::new(folder.path().join("view.hdr"));
        picture.depth.origin = Some(entoptic_pictures::depth::Location::File(folder.path().join("view.zbf")));
        let loaded = picture.load(Eyes::One, entoptic_frontend::video::open).unwrap();
        let mut frame = frame(0.0);
        frame.scale_cd_m2 = loaded.picture().scale_cd_m2;
        let source = loaded.source(Eyes::One, View::default(), shape.size).unwrap();
        let graph = preset("visibility", &["marks.legend=false", "observer.age=80"]);
        let found = hazards(&next(&mut Renderer::on_cpu(), &graph, &source, &frame, "output"));
        assert_eq!(share_marked(&found, &edge), expected_share);
        let elsewhere = found.iter().filter(|p| (p.y as f32 - edge[0].y).abs() > 4.0).count();
        assert!(elsewhere < 60, "{elsewhere}");
    }
}
