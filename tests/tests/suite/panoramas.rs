//! Looking into a panorama.

use entoptic_runtime::{Frame, Image, Renderer, Source};
use entoptic_science::cie::Spread;
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{Quat, Vec3, uvec2};

fn look(renderer: &mut Renderer, panorama: &Source, view: Shape, [yaw_deg, pitch_deg]: [f32; 2], port: &str) -> Image {
    let mut frame = Frame::default();
    frame.look(yaw_deg, pitch_deg);
    next(
        renderer,
        &preset("eye", &[]),
        &panorama.clone().with_view(view.size, [view.projection; 2]).unwrap(),
        &frame,
        port,
    )
}

#[test]
fn every_pixel_shows_its_direction_across_the_seam_and_the_poles() {
    let around = Shape::panorama(256);
    let view = Shape::perspective([101, 81], 40.0);
    let panorama = around.source(|p| around.direction(p) + 1.0);
    for mut renderer in both() {
        for [yaw_deg, pitch_deg] in [[30.0, 20.0], [180.0, 0.0], [50.0, 90.0], [0.0, -90.0f32]] {
            let seen = look(&mut renderer, &panorama, view, [yaw_deg, pitch_deg], "input");
            let turn = Quat::from_rotation_y(yaw_deg.to_radians()) * Quat::from_rotation_x(-pitch_deg.to_radians());
            places(view.size).for_each(|p| {
                assert!(
                    rgb(&seen, p).abs_diff_eq(turn * view.direction(p) + 1.0, 1e-3),
                    "{yaw_deg}, {pitch_deg} at {p}"
                )
            });
        }
        let up_and_right = rgb(&look(&mut renderer, &panorama, view, [90.0, 30.0], "input"), uvec2(50, 40)) - 1.0;
        assert!(up_and_right.abs_diff_eq(Vec3::new(0.866, 0.5, 0.0), 1e-3));
    }
}

#[test]
fn a_small_lamp_keeps_its_energy_in_any_view() {
    let around = Shape::panorama(2048);
    for at in [uvec2(1031, 500), uvec2(0, 400), uvec2(700, 130)] {
        let panorama = around.lamp(at, 1e6, 0.0);
        let direction = around.direction(at);
        for (size, offset_deg) in [([64, 48], 3.3), ([200, 150], 11.7), ([900, 600], -7.1)] {
            let view = Shape::perspective(size, 70.0);
            let angles = [
                direction.x.atan2(direction.z).to_degrees() + offset_deg,
                direction.y.asin().to_degrees() - offset_deg,
            ];
            let seen = look(&mut Renderer::on_cpu(), &panorama, view, angles, "input");
            assert_close!(view.energy(&seen), 1e6 * around.solid_angle_sr(at), 0.04, "{at} in {size:?}");
        }
    }
}

#[test]
fn a_small_lamp_next_to_the_pole_keeps_its_energy() {
    let around = Shape::panorama(4096);
    let view = Shape::perspective([140, 140], 10.0);
    let at = uvec2(1500, 6);
    let panorama = around.lamp(at, 1e6, 0.0);
    for mut renderer in both() {
        // This pixel is a sliver, so the views are such that no row of their samples runs along it.
        for angles in [[0.0, 90.0], [33.0, 88.7], [140.0, 87.9], [20.0, 89.7]] {
            let seen = look(&mut renderer, &panorama, view, angles, "input");
            assert_close!(view.energy(&seen), 1e6 * around.solid_angle_sr(at), 0.06, "{angles:?}");
        }
    }
}

#[test]
fn a_lamp_outside_the_view_veils_it() {
    let around = Shape::panorama(1024);
    let view = Shape::perspective([120, 90], 40.0);
    let at = uvec2(620, 230);
    for mut renderer in both() {
        let retina = look(&mut renderer, &around.lamp(at, 1e7, 0.0), view, [0.0, 0.0], "retina");
        for p in [uvec2(0, 0), uvec2(60, 45), uvec2(119, 30)] {
            let per_lux = Spread::new(25.0, 0.5).per_sr(degrees_between(view.direction(p), around.direction(at)));
            assert_close!(luminance(&retina, p), f64::from(per_lux) * 1e7 * around.solid_angle_sr(at), 0.03);
        }
    }
}

#[test]
fn a_uniform_panorama_stays_uniform_at_the_pole() {
    let retina = look(
        &mut Renderer::on_cpu(),
        &Shape::panorama(512).uniform(20.0),
        Shape::perspective([160, 120], 100.0),
        [170.0, 80.0],
        "retina",
    );
    retina.floats.iter().for_each(|&value| assert_close!(value, 20.0, 0.005));
}

#[test]
fn a_view_into_any_projection_shows_what_a_panorama_would_and_black_beyond_it() {
    let light = |direction: glam::Vec3| 10.0 + 5.0 * direction;
    let view = Shape::perspective([48, 32], 40.0);
    let graph = preset("eye", &[]);
    for mut renderer in both() {
        for &kind in entoptic_runtime::ProjectionKind::ALL {
            let shape = Shape::new(kind, [200, 200], 150.0);
            let source = shape.source(|p| light(shape.direction(p)));
            let source = source.with_view_into_any(view.size, [view.projection; 2]).unwrap();
            let mut turned = frame(0.0);
            turned.look(30.0, -15.0);
            let seen = renderer.render(&graph, &source, &turned, &["input", "output"]).unwrap();
            for p in places(view.size) {
                let expected = light(glam::Quat::from_array(turned.orientation[0]) * view.direction(p));
                assert!(rgb(&seen[0], p).abs_diff_eq(expected, 0.01), "{kind:?}, {p}");
            }
            turned.look(180.0, 0.0);
            let behind = next(&mut renderer, &graph, &source, &turned, "input");
            assert!(behind.floats.iter().all(|&value| value == 0.0), "{kind:?}");
        }
    }
}
