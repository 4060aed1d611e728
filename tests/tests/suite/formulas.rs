//! The formula node: what it knows, what it costs, and that no text breaks it.

use entoptic_nodes::formula::function_names;
use entoptic_runtime::{Graph, ProjectionKind, Renderer};
use entoptic_science::degrees_between;
use entoptic_tests::*;
use glam::{Vec3, uvec2};
use proptest::prelude::*;

use crate::catalogue::{seeded, stereo_night};

fn with_formula(gives: &str, expression: &str) -> Graph {
    let mut graph = preset("camera", &[]);
    add_formula(&mut graph, "f", gives, expression, &["input.light"]);
    graph
}

#[test]
fn one_node_masks_what_is_above_2000_cd_m2() {
    let shape = Shape::perspective([70, 3], 60.0);
    let source = shape.source(|p| Vec3::splat(1965.0 + p.x as f32 + 0.5));
    for mut renderer in both() {
        let mask = still(&mut renderer, &with_formula("real-field", "luminance(a) > 2000"), &source, "f");
        assert!(places(shape.size).all(|p| luminance(&mask, p) == f64::from(p.x >= 35)));
    }
}

#[test]
fn its_places_are_true_angles_in_every_projection_and_it_knows_the_eye_and_the_time() {
    let mut glance = frame(1.5);
    glance.gaze = [[0.3, 0.6]; 2];
    let graph = with_formula("display-colour", "vec3(eccentricity, y - gaze.y, x + 1000 * eye + time)");
    for mut renderer in both() {
        for &kind in ProjectionKind::ALL {
            let shape = Shape::new(kind, [40, 30], 100.0);
            let source = shape.uniform(1.0).with_right_eye(shape.pixels(|_| Vec3::ONE)).unwrap();
            renderer.restart(None);
            let image = next(&mut renderer, &graph, &source, &glance, "f");
            let sight = shape.projection.direction(glance.gaze[0].into());
            let p = uvec2(31, 8);
            let own = shape.direction(p);
            let up_deg = own.y.asin().to_degrees() - sight.y.asin().to_degrees();
            let expected = Vec3::new(degrees_between(sight, own), up_deg, (own.x / own.z).atan().to_degrees() + 1.5);
            assert!(rgb(&image, p).abs_diff_eq(expected, 0.01) && expected.min_element() > 10.0, "{kind:?}");
            assert_close!(image.eye(1)[2] - image.eye(0)[2], 1000.0, 1e-5);
        }
    }
}

#[test]
fn it_fuses_with_its_neighbours_and_another_number_in_it_compiles_nothing() {
    let source = stereo_night();
    let mut renderer = gpu();
    let mut graph = with_formula("scene-light", "a * exp(-eccentricity / 20)");
    still(&mut renderer, &graph, &source, "output");
    let passes = renderer.schedule().unwrap().passes.len();
    wire(&mut graph, "f", "tone.light");
    let before = still(&mut renderer, &graph, &source, "output");
    assert_eq!(renderer.schedule().unwrap().passes.len(), passes);

    let compiled = renderer.shaders_compiled();
    graph.set("f.expression", "a * exp(-eccentricity / 5)").unwrap();
    assert_ne!(still(&mut renderer, &graph, &source, "output").floats, before.floats);
    assert_eq!(renderer.shaders_compiled(), compiled);
}

#[test]
fn every_function_agrees_on_both_backends() {
    let shape = Shape::perspective([67, 5], 40.0);
    let source = shape.source(|p| Vec3::new(0.137 * p.x as f32 + 0.011, 0.7 * p.y as f32 + 0.23, 1.3));
    let mut gpu = gpu();
    for name in function_names() {
        let calls = ["(u)", "(u, v)", "(u, v, 0.3)"]
            .map(|operands| format!("let u = a.r - 4; let v = a.g - 1; length({name}{operands})"));
        let graphs = calls.iter().map(|call| with_formula("real-field", call));
        let graph = graphs.into_iter().rfind(|graph| graph.signal_at("f").is_ok()).expect(name);
        let expected = on_cpu(&graph, &source, "f");
        for (found, expected) in still(&mut gpu, &graph, &source, "f").floats.iter().zip(expected.floats) {
            assert!((found - expected).abs() <= 1e-4 * expected.abs().max(1.0), "{name}: {found} is not {expected}");
        }
    }
}

fn any_expression() -> impl Strategy<Value = String> {
    let leaves = ["a", "a.r", "-a", "0", "1", "1e19", "-1e19", "1e-19", "1e-44", "0.5", "x", "eccentricity", "time"];
    prop::sample::select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(4, 24, 3, |inner| {
        let of = |words: &'static str| prop::sample::select(words.split(' ').collect::<Vec<_>>());
        let unary = of("sqrt log exp tan asin acos tanh inverseSqrt normalize length fract sin sign");
        prop_oneof![
            (inner.clone(), of("+ - * / % < == &&"), inner.clone())
                .prop_map(|(a, sign, b)| format!("({a} {sign} {b})")),
            (unary, inner.clone()).prop_map(|(name, a)| format!("{name}({a})")),
            (of("pow atan2 dot"), inner.clone(), inner.clone()).prop_map(|(name, a, b)| format!("{name}({a}, {b})")),
            (of("mix smoothstep clamp"), [inner.clone(), inner.clone(), inner])
                .prop_map(|(name, operands)| format!("{name}({})", operands.join(", "))),
        ]
    })
}

#[test]
fn no_formula_gives_a_nan_or_negative_light() {
    let shape = Shape::perspective([12, 4], 50.0);
    let source = shape.source(|p| Vec3::new([0.0, 1e-38, 3e38, 1.0][p.x as usize % 4], 0.0, p.y as f32));
    let renderers = std::cell::RefCell::new(both());
    let check = |expression: String| {
        for renderer in renderers.borrow_mut().iter_mut() {
            let light = still(renderer, &with_formula("scene-light", &expression), &source, "f");
            prop_assert!(light.floats.iter().all(|value| (0.0..=1e13).contains(value)));
        }
        Ok(())
    };
    seeded(100).run(&any_expression(), check).unwrap();
}

#[test]
fn a_formula_that_cannot_run_says_where_and_why() {
    for (gives, expression, words) in [
        (
            "scene-light",
            "a * lumnance(a)",
            "character 5 of its formula: there is no function `lumnance`; did you mean `luminance`",
        ),
        ("number", "luminance(a)", "cannot give number from a"),
        ("complex-field", "1", "cannot give complex field"),
    ] {
        let graph = with_formula(gives, expression);
        let error = Renderer::on_cpu().render(&graph, &stereo_night(), &frame(0.0), &["f"]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    let error = with_formula("number", "1").set("f.expression", "1+".repeat(501).as_str()).unwrap_err();
    assert!(error.to_string().contains("at most 1000"));
}
