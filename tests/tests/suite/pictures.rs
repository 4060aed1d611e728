//! Reading and writing pictures, on files that are made here.

use entoptic_pictures::{Picture, Projection, ProjectionKind, ReadOptions, SAMPLES};
use entoptic_tests::*;
use glam::Vec3;

fn decode(bytes: &[u8]) -> Result<Picture, String> {
    Picture::decode(bytes, &ReadOptions::default()).map_err(|error| error.cause)
}

fn luminances(picture: &Picture) -> Vec<f32> {
    picture
        .rgb
        .chunks(3)
        .map(|rgb| entoptic_science::colour::luminance_of(Vec3::from_slice(rgb)) * picture.scale_cd_m2)
        .collect()
}

#[test]
fn what_is_written_reads_back_with_its_luminance_projection_and_calibration() {
    let folder = tempfile::tempdir().unwrap();
    let centred = ProjectionKind::ALL.iter().map(|&kind| Projection::new(kind, 120.0, 70.0).unwrap());
    for (projection, is_calibrated) in
        centred.chain([Projection::asymmetric(-0.9, 0.6, 0.5, -0.7).unwrap()]).zip([true, false].into_iter().cycle())
    {
        let shape = Shape { size: [300, 41], projection };
        let mut picture = Picture::new(shape.size, projection, shape.pixels(|p| shape.night_pixel(p) * 8e4)).unwrap();
        picture.is_calibrated = is_calibrated;
        for (name, tolerance) in [("Büro 1.EXR", 1e-6), ("a.hdr", 0.012), ("a.PIC", 0.012)] {
            picture.write(folder.path().join(name)).unwrap();
            let back = Picture::read(folder.path().join(name), &ReadOptions::default()).unwrap();
            assert_eq!(
                (back.size, back.is_calibrated, back.projection.kind()),
                (shape.size, is_calibrated, projection.kind())
            );
            assert!(back.projection.edges().abs_diff_eq(projection.edges(), 1e-4));
            luminances(&back)
                .iter()
                .zip(luminances(&picture))
                .for_each(|(&back, original)| assert_close!(back, original, tolerance * 4.0, "{name}"));
            assert_close!(
                luminances(&back).iter().sum::<f32>(),
                luminances(&picture).iter().sum::<f32>(),
                tolerance / 2.0 + 1e-5
            );
        }
    }
}

#[test]
fn radiances_header_sets_the_luminance() {
    let pixel = [127, 63, 191, 129];
    let red = 127.5 / 128.0;
    let green = 63.5 / 128.0;
    let blue = 191.5 / 128.0;
    for (header, expected) in [
        (
            "EXPOSURE=4\n\tEXPOSURE=9\nEXPOSURE=0.5\n",
            179.0 / 2.0 * (0.265074 * red + 0.670115 * green + 0.064811 * blue),
        ),
        ("COLORCORR=2 1 0.5\n", 179.0 * (0.265074 * red / 2.0 + 0.670115 * green + 0.064811 * blue * 2.0)),
        (
            "PRIMARIES=0.64 0.33 0.3 0.6 0.15 0.06 0.3127 0.329\n",
            179.0 * (0.2126 * red + 0.7152 * green + 0.0722 * blue),
        ),
        ("FORMAT=32-bit_rle_xyze\n", green),
    ] {
        let picture = decode(&[format!("#?RADIANCE\n{header}\n-Y 1 +X 1\n").as_bytes(), &pixel].concat()).unwrap();
        assert_close!(luminances(&picture)[0], expected, 1e-3, "{header}");
        assert!(!picture.is_calibrated);
    }
}

#[test]
fn subsampled_chroma_and_renderers_layers_are_read() {
    let chroma = decode(include_bytes!("../../fixtures/luminance-chroma.exr")).unwrap();
    luminances(&chroma).iter().zip(1..).for_each(|(&found, y)| assert_close!(found, 100 * y, 1e-3));
    assert_eq!([chroma.rgb[3 * 5], chroma.rgb[3 * 7 + 2]], [1.5 * 6.0, 2.0 * 8.0]);

    let layers = include_bytes!("../../fixtures/tiled-layers.exr");
    let mut options = ReadOptions::default();
    assert_eq!(*decode(layers).unwrap().rgb, [2.0; 720]);
    options.layer = Some("View.Ambient".to_owned());
    assert_eq!(*Picture::decode(layers, &options).unwrap().rgb, [7.0; 720]);
    options.layer = Some("view.combind".to_owned());
    assert!(Picture::decode(layers, &options).unwrap_err().cause.contains("did you mean `View.Combined`"));
}

#[test]
fn pfm_is_read_from_the_bottom_up_and_bad_pixels_are_counted() {
    let floats = [1.0, f32::NAN, -2.0, f32::INFINITY, 5.0, 6.0f32];
    for (order, bytes) in [("-1.0", floats.map(f32::to_le_bytes)), ("1", floats.map(f32::to_be_bytes))] {
        let picture = decode(&[format!("Pf\n2 3\n{order}\n").as_bytes(), bytes.as_flattened()].concat()).unwrap();
        assert_eq!(picture.rgb.iter().step_by(3).copied().collect::<Vec<_>>(), [5.0, 6.0, 0.0, 65504.0, 1.0, 0.0]);
        assert_eq!((picture.nonfinite_pixels, picture.negative_pixels, picture.notices.len()), (2, 1, 5));
    }
}

#[test]
fn tiff_is_linear_and_png_and_jpeg_are_relative_with_a_notice() {
    let encoded = |picture: image::DynamicImage, format| {
        let mut file = std::io::Cursor::new(Vec::new());
        picture.write_to(&mut file, format).unwrap();
        decode(file.get_ref()).unwrap()
    };
    assert_eq!(
        encoded(image::Rgb32FImage::from_pixel(3, 2, [0.5, 2.0, 4e5].into()).into(), image::ImageFormat::Tiff).rgb[..3],
        [0.5, 2.0, 4e5]
    );
    assert_eq!(*decode(include_bytes!("../../fixtures/grey-float.tif")).unwrap().rgb, [[0.25; 3], [3e5; 3]].concat());
    for format in [image::ImageFormat::Png, image::ImageFormat::Jpeg] {
        let picture = encoded(image::RgbImage::from_pixel(3, 2, [188; 3].into()).into(), format);
        assert_close!(luminances(&picture)[0], 50.0, 0.01);
        assert!(!picture.is_calibrated && picture.notices[0].contains("not an HDR picture"));
    }
}

#[test]
fn a_file_that_is_cut_short_is_never_taken_as_whole() {
    for file in ["radiance", "pfm", "pf", "exr"].into_iter().flat_map(damage::good_files) {
        assert!((0..file.len()).all(|length| decode(&file[..length]).is_err()));
    }
}

#[test]
fn the_samples_are_calibrated_panoramas_of_a_night_and_a_day() {
    let [street, office] = [0, 1].map(|index| Picture::read(SAMPLES[index], &ReadOptions::default()).unwrap());
    assert!(
        [&street, &office]
            .iter()
            .all(|sample| sample.is_calibrated && sample.projection.is_panorama() && sample.notices.is_empty())
    );
    let brightest = |sample: &Picture| luminances(sample).into_iter().fold(0.0, f32::max);
    // The scene gives its headlights 179 times (320, 335, 390), and a low sun has some 10⁸ cd/m².
    assert_close!(brightest(&street), 179.0 * 334.6, 0.15);
    assert!(brightest(&office) > 1e8);
}
