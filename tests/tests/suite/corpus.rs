//! Real files against OpenEXR's, Radiance's and evalglare's own readings. `ENTOPTIC_CORPUS` names their folder.

use std::path::PathBuf;

use entoptic_pictures::{FileError, MeasureOptions, Picture, ReadOptions};
use entoptic_runtime::{Renderer, Source};
use entoptic_tests::*;
use serde_json::Value;

pub fn folder() -> PathBuf {
    std::env::var_os("ENTOPTIC_CORPUS").expect("ENTOPTIC_CORPUS is not set").into()
}

fn corpus() -> impl Iterator<Item = (String, Value, Result<Picture, FileError>)> {
    let folder = folder();
    let expected: serde_json::Map<String, Value> =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    assert!(expected.len() > 80, "the corpus has {} files", expected.len());
    expected
        .into_iter()
        .map(move |(name, values)| (name.clone(), values, Picture::read(folder.join(name), &ReadOptions::default())))
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn every_file_has_its_size_and_luminance_the_right_way_up() {
    for (name, expected, picture) in corpus() {
        if let Some(cause) = expected["refused"].as_str() {
            assert!(picture.unwrap_err().cause.contains(cause), "{name}");
            continue;
        }
        let picture = picture.unwrap();
        let number = |key: &str| expected[key].as_f64().unwrap();
        let (mean, max) = picture.mean_and_max();
        let scale = if picture.has_default_scale { 1.0 } else { f64::from(picture.scale_cd_m2) };
        assert_eq!(picture.size.map(f64::from), [number("width"), number("height")], "{name}");
        assert_close!(mean * scale, number("mean"), 0.01, "{name}");
        assert_close!(max * scale, number("max"), 0.01, "{name}");
        assert_eq!(picture.nonfinite_pixels, expected["nonfinite_pixels"].as_u64().unwrap_or(0), "{name}");
        let [width, height] = picture.size;
        let mut sums = [(0.0, 0.0); 4];
        for (p, rgb) in places(picture.size).zip(picture.rgb.chunks(3)) {
            let (sum, count) = &mut sums[usize::from(p.x >= width / 2) + 2 * usize::from(p.y >= height / 2)];
            *sum += f64::from(entoptic_science::colour::luminance_of(glam::Vec3::from_slice(rgb)));
            *count += 1.0;
        }
        for ((sum, count), quadrant) in
            sums.into_iter().zip(expected["quadrant_means"].as_array().into_iter().flatten())
        {
            assert_close!(sum / count * scale, quadrant.as_f64().unwrap(), 0.01, "{name}");
        }
    }
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn the_measures_of_real_pictures_match_evalglare_and_are_valid() {
    let mut compared = 0;
    for (name, expected, picture) in corpus().filter(|(_, expected, _)| expected["evalglare"].is_object()) {
        let measures = picture.unwrap().measure(&MeasureOptions::default());
        let [illuminance, dgp, ugr] =
            ["vertical_illuminance", "dgp", "ugr"].map(|key| expected["evalglare"][key].as_f64().unwrap());
        println!("{name}: DGP {:.3} for {dgp:.3}, UGR {:.2} for {ugr:.2}", measures.dgp, measures.ugr);
        assert_close!(measures.vertical_illuminance_lx, illuminance, 0.001, "{name}");
        assert!((measures.dgp - dgp).abs() <= 0.002 && (measures.ugr - ugr).abs() <= 0.3, "{name}");
        assert!(measures.is_valid(), "{name}: {:?}", measures.caveats);
        compared += 1;
    }
    assert!(compared >= 7);
}

#[test]
#[ignore = "needs Radiance's pvalue"]
fn pvalue_reads_our_hdr_as_we_do() {
    let folder = tempfile::tempdir().unwrap();
    let shape = Shape::perspective([64, 48], 60.0);
    let path = folder.path().join("ours.hdr");
    let rgb = shape.pixels(|p| shape.night_pixel(p));
    Picture::new(shape.size, shape.projection, rgb).unwrap().write(&path).unwrap();
    let printed =
        std::process::Command::new("pvalue").args(["-o", "-b", "-h", "-H", "-d"]).arg(path).output().unwrap().stdout;
    let radiances: Vec<f64> =
        String::from_utf8(printed).unwrap().split_whitespace().map(|number| number.parse().unwrap()).collect();
    assert_eq!(radiances.len(), 64 * 48);
    for (radiance, p) in radiances.into_iter().zip(places(shape.size)) {
        let colour = shape.night_pixel(p);
        // One step of the shared exponent's mantissa is up to 1/128 of the largest channel.
        let error = 179.0 * radiance - f64::from(entoptic_science::colour::luminance_of(colour));
        assert!(error.abs() < f64::from(colour.max_element()) / 200.0, "{p}");
    }
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS"]
fn every_file_renders_through_the_eye() {
    let graph = preset("eye", &[]);
    let mut frame = frame(0.0);
    for (name, picture) in corpus().filter_map(|(name, _, picture)| Some((name, picture.ok()?))) {
        let mut source = Source::new(picture.size, picture.projection, picture.rgb.clone()).unwrap();
        let view = Shape::perspective([640, 360], 90.0);
        if picture.projection.is_panorama() {
            source = source.with_view(view.size, [view.projection; 2]).unwrap();
        }
        frame.scale_cd_m2 = picture.scale_cd_m2;
        let images = Renderer::on_cpu().render(&graph, &source, &frame, &["retina", "output"]).unwrap();
        assert!(
            images.iter().flat_map(|image| &image.floats).all(|value| value.is_finite() && *value >= 0.0),
            "{name}"
        );
        assert_eq!(images[1].floats.iter().any(|&value| value > 0.01), picture.mean_and_max().1 > 0.0, "{name}");
    }
}
