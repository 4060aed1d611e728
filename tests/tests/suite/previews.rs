//! What a renderer does for a window: it packs its colour, reads nothing twice, and waits for no shader.

use entoptic_runtime::{Error, Frame, Image, Shaders, Source};
use entoptic_science::colour::srgb_encoded;
use entoptic_tests::*;

#[test]
fn packed_colour_is_the_nearest_srgb_code() {
    let graph = preset("camera", &[]);
    let source = Shape::perspective([120, 90], 60.0).night();
    let floats = on_cpu(&graph, &source, "output").floats;
    for renderer in both() {
        let packed = still(&mut renderer.packing_colour(), &graph, &source, "output");
        assert!(packed.has_srgb_codes() && 3 * packed.floats.len() == floats.len());
        for (byte, &linear) in packed.floats.into_iter().flat_map(Image::srgb_of_code).zip(&floats) {
            assert!((f32::from(byte) - 255.0 * srgb_encoded(linear)).abs() < 0.6, "{byte} for {linear}");
        }
    }
}

#[test]
fn the_light_keeps_its_version_through_an_edit_of_the_eye_and_no_longer() {
    let shape = Shape::perspective([16, 16], 60.0);
    let source = shape.uniform(1.0);
    let mut brighter = Frame::default();
    brighter.scale_cd_m2 = 2.0;
    for mut renderer in both() {
        let mut version = |settings: &[&str], source: &Source, frame: &Frame| {
            renderer.advance(&preset("camera", settings), source, frame, &["output", "input"]).unwrap();
            renderer.version_of(1).unwrap()
        };
        let first = version(&[], &source, &Frame::default());
        assert_eq!(version(&["tone.exposure=1"], &source, &Frame::default()), first);
        assert_ne!(version(&[], &source, &brighter), first);
        assert_ne!(version(&[], &shape.uniform(3.0), &Frame::default()), first);
    }
}

#[test]
fn renderers_that_leave_their_compiling_to_others_share_it_and_compile_nothing() {
    let graph = preset("camera", &[]);
    let source = Shape::perspective([16, 16], 60.0).night();
    let device = device();
    let shaders = Shaders::default();
    let mut renderers = [(); 2].map(|()| entoptic_study::evaluate::renderer(Some(&device)).without_compiling(&shaders));
    let refusal = renderers[0].render(&graph, &source, &Frame::default(), &["output"]).unwrap_err();
    assert_eq!(refusal, Error::NotCompiled);

    std::thread::scope(|scope| drop(scope.spawn(|| while shaders.compile_next() {})));
    let expected = on_cpu(&graph, &source, "output");
    for renderer in &mut renderers {
        assert!(display_difference(&still(renderer, &graph, &source, "output").floats, &expected.floats) < 0.5);
        assert_eq!(renderer.shaders_compiled(), 0);
    }
}
