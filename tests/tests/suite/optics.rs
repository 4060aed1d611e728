//! The diffraction pattern against wave optics.

use entoptic_nodes::graph::EmbeddedPicture;
use entoptic_nodes::plan::Domain;
use entoptic_runtime::{Graph, Image, Renderer};
use entoptic_tests::*;
use glam::{UVec2, Vec3, uvec2};

pub fn pattern(graph: &Graph, port: &str) -> Image {
    on_cpu(graph, &Shape::perspective([8, 8], 60.0).uniform(1.0), port)
}

pub fn step_deg(pattern: &Image) -> f64 {
    let Domain::Angles { degrees_per_element } = pattern.domain else { panic!("not a pattern") };
    degrees_per_element.into()
}

/// The elements between two angles from the centre.
pub fn ring(pattern: &Image, from_deg: f64, to_deg: f64) -> impl Iterator<Item = UVec2> {
    let centre = (UVec2::from(pattern.size) / 2).as_dvec2();
    let step = step_deg(pattern);
    places(pattern.size).filter(move |p| (from_deg..to_deg).contains(&(p.as_dvec2().distance(centre) * step)))
}

pub fn ring_mean(pattern: &Image, from_deg: f64, to_deg: f64) -> f64 {
    ring(pattern, from_deg, to_deg).map(|p| luminance(pattern, p)).sum::<f64>()
        / ring(pattern, from_deg, to_deg).count() as f64
}

/// Where the amplitude along the row through the centre first changes its sign, in radians.
fn first_zero_rad(wave: &Image) -> f64 {
    let amplitude = |x: u32| f64::from(element(wave, uvec2(256 + x, 256))[0]);
    let before = (0..).find(|&x| amplitude(x + 1) < 0.0).unwrap();
    ((f64::from(before) + amplitude(before) / (amplitude(before) - amplitude(before + 1))) * step_deg(wave))
        .to_radians()
}

#[test]
fn a_clear_aperture_gives_the_airy_pattern() {
    let source = Shape::perspective([8, 8], 60.0).uniform(1.0);
    for mut renderer in both() {
        for diameter_mm in [2.0, 3.0] {
            let diameter = format!("pupil.diameter={diameter_mm}");
            let graph = preset(
                "luidolt",
                &["pupil.fixed=true", &diameter, "particles.count=0", "fresnel.defocus=0", "fft.magnification=1"],
            );
            assert_close!(
                first_zero_rad(&still(&mut renderer, &graph, &source, "fft")),
                1.22 * 575e-6 / diameter_mm,
                0.03
            );
        }
    }
}

#[test]
fn a_square_from_a_file_has_its_first_zero_at_wavelength_over_side() {
    let mut graph = preset("luidolt", &["fresnel.defocus=0", "fft.magnification=1"]);
    add(&mut graph, "aperture_picture", &[]);
    wire(&mut graph, "aperture_picture", "fresnel.opening");
    graph.attach_picture("white", EmbeddedPicture::new([4, 4], &[7.0; 48]).unwrap().into());
    graph.set("aperture_picture.file", "white").unwrap();
    graph.set("aperture_picture.width", 2.0).unwrap();
    assert_close!(first_zero_rad(&pattern(&graph, "fft")), 575e-6 / 2.0, 0.01);
}

#[test]
fn defocus_spreads_light_over_the_geometric_blur_circle() {
    let graph = preset(
        "luidolt",
        &["pupil.fixed=true", "pupil.diameter=6", "particles.count=0", "fresnel.defocus=1", "fft.magnification=1"],
    );
    let intensity = pattern(&graph, "intensity");
    let radius_deg = 3e-3f64.to_degrees();
    let within = |angle_deg| ring(&intensity, 0.0, angle_deg).map(|p| luminance(&intensity, p)).sum::<f64>();
    assert_close!(within(radius_deg / 2.0) / within(10.0), 0.25, 0.1);
    assert!(within(1.15 * radius_deg) / within(10.0) > 0.97);
}

#[test]
fn particles_cover_their_own_area() {
    let clear = |count: &str| {
        pattern(&preset("luidolt", &["pupil.fixed=true", "pupil.diameter=8", count]), "particles")
            .floats
            .iter()
            .map(|&open| f64::from(open))
            .sum::<f64>()
    };
    assert_close!(
        1.0 - clear("particles.count=1000") / clear("particles.count=0"),
        1000.0 * std::f64::consts::PI * 0.021 * 0.021 / 64.0,
        0.12
    );
}

#[test]
fn a_white_lamps_glare_is_white_overall() {
    for spectrum in ["equal", "daylight", "temperature", "white-led"] {
        let psf = pattern(&preset("luidolt", &["psf.light=all", &format!("psf.spectrum={spectrum}")]), "psf");
        let total = places(psf.size).map(|p| rgb(&psf, p).as_dvec3()).sum::<glam::DVec3>().as_vec3();
        assert!(total.abs_diff_eq(Vec3::ONE, 0.025), "{spectrum}: {total}");
    }
    let shape = Shape::perspective([201, 201], 20.0);
    let seen = on_cpu(&preset("eye", &[]), &shape.lamp(uvec2(100, 100), 1e5, 0.0), "retina");
    let glare: Vec3 = places(shape.size).filter(|&p| p != uvec2(100, 100)).map(|p| rgb(&seen, p)).sum();
    assert!(glare.max_element() / glare.min_element() < 1.05, "{glare}");
}

#[test]
fn the_halo_lies_at_3_3_degrees_and_needs_a_wide_pupil() {
    let with = |settings: &[&str]| pattern(&preset("eye", &[&["pupil.fixed=true"], settings].concat()), "intensity");
    let wide = with(&["pupil.diameter=7"]);
    let without_fibres = with(&["pupil.diameter=7", "fibres.depth=0"]);
    let gain = |angle_deg: f64| {
        ring_mean(&wide, angle_deg - 0.05, angle_deg + 0.05)
            / ring_mean(&without_fibres, angle_deg - 0.05, angle_deg + 0.05)
    };
    let strongest = (20..100).map(|ring| f64::from(ring) * 0.05).max_by(|&a, &b| gain(a).total_cmp(&gain(b)));
    assert_close!(strongest.unwrap(), 3.3, 0.03);
    assert!(gain(3.3) > 2.0);
    assert_eq!(with(&["pupil.diameter=2.9"]).floats, with(&["pupil.diameter=2.9", "fibres.depth=0"]).floats);
}

#[test]
fn a_tracked_pupil_overrides_the_model() {
    let mut frame = frame(0.0);
    frame.pupil_mm = Some(6.5);
    let pupil = next(
        &mut Renderer::on_cpu(),
        &preset("eye", &[]),
        &Shape::perspective([8, 8], 60.0).uniform(1e4),
        &frame,
        "pupil",
    );
    assert_eq!(pupil.floats, [6.5]);
}

#[test]
fn in_luidolt_a_wider_pupil_passes_more_light_and_glares_more() {
    let shape = Shape::perspective([201, 201], 20.0);
    let source = shape.lamp(uvec2(100, 100), 1e6, 0.0);
    let [narrow, wide] = [2, 8].map(|diameter_mm| {
        let graph = preset("luidolt", &["pupil.fixed=true", &format!("pupil.diameter={diameter_mm}")]);
        let retina = on_cpu(&graph, &source, "retina");
        let is_glare = |p: &UVec2| p.as_vec2().distance([100.0; 2].into()) > 5.0;
        places(shape.size).filter(is_glare).map(|p| luminance(&retina, p)).sum::<f64>()
    });
    println!("{} times the glare", wide / narrow);
    // The area is 16 times as great, and the narrow pupil's own diffraction is wider.
    assert!((4.0..16.0).contains(&(wide / narrow)), "{}", wide / narrow);
}
