//! Files as other programs write them.

use entoptic_pictures::{Picture, ReadOptions};
use entoptic_tests::files::{self, Tag, little_endian};
use entoptic_tests::*;
use glam::uvec2;

fn decode(bytes: &[u8]) -> Picture {
    Picture::decode(bytes, &ReadOptions::default()).unwrap()
}

fn luminances(picture: &Picture) -> Vec<f32> {
    places(picture.size).map(|p| (picture.luminance_cd_m2(p) * 1e3).round() as f32 / 1e3).collect()
}

/// Grey of the value 1, to half a step of its mantissa.
const ONE: [u8; 4] = [128, 128, 128, 129];

#[test]
fn zero_primaries_are_no_primaries_and_a_zero_exposure_is_no_unit() {
    let zeros = decode(&files::radiance("EXPOSURE=0.01\nPRIMARIES=0 0 0 0 0 0 0 0", [1, 1], &ONE));
    assert_close!(zeros.luminance_cd_m2(uvec2(0, 0)), 17900.0, 0.005);
    for exposure in ["0", "0.000000e+00", "-1", "nan", "2\nEXPOSURE=0"] {
        let picture = decode(&files::radiance(&format!("VIEW= -vta\nEXPOSURE={exposure}"), [1, 1], &ONE));
        assert!(!picture.is_calibrated && picture.has_default_scale && picture.notices[0].contains("EXPOSURE"));
        assert_close!(picture.mean_and_max().0, 1.0, 0.005);
    }
}

#[test]
fn a_flat_spectrum_is_179_candelas_and_white_and_the_longest_band_comes_first() {
    let header =
        "rtrace -co+ -cs 20\nNCOMP=20\nWAVELENGTH_SPLITS= 780 588 480 380\nFORMAT=Radiance_spectra\nEXPOSURE=4";
    let flat = decode(&files::radiance(header, [1, 1], &[[128; 20].as_slice(), &[129]].concat()));
    assert_close!(flat.luminance_cd_m2(uvec2(0, 0)), 179.0 / 4.0 * 128.5 / 128.0, 1e-4);
    assert!(flat.is_calibrated && flat.rgb.iter().all(|value| (value / flat.rgb[1] - 1.0).abs() < 1e-3));

    // From 560 to 540 nm V(λ) is 0.985 in the mean, of an integral of 106.86 nm.
    let green: Vec<f32> = (0..20).map(|band| f32::from(band == 11)).collect();
    let band = decode(&files::radiance("NCOMP=20\nBigEndian=0\nFORMAT=float", [1, 1], &little_endian(&green)));
    assert_close!(band.luminance_cd_m2(uvec2(0, 0)), 179.0 * 0.985 * 20.0 / 106.86, 0.01);
}

#[test]
fn radiances_floats_are_read_in_their_own_unit() {
    let big_endian_doubles: Vec<u8> = [2f64; 3].iter().flat_map(|double| double.to_be_bytes()).collect();
    for (header, data, expected) in [
        ("rtrace -ff\nNCOMP=3\nBigEndian=0\nFORMAT=float  ", little_endian(&[2.0; 3]), Some(358.0)),
        ("rtrace -fd\nNCOMP=3\nBigEndian=1\nFORMAT=double", big_endian_doubles, Some(358.0)),
        ("rtrace -pXYZ\nPRIMARIES= 1 0 0 1 0 0 0.3333 0.3333\nFORMAT=float", little_endian(&[2.0; 3]), Some(2.0)),
        ("rtrace -pY\nNCOMP=1\nFORMAT=float", little_endian(&[2.0]), Some(2.0)),
        ("rpict\npvalue -b -df\nNCOMP=1\nFORMAT=float", little_endian(&[2.0]), Some(358.0)),
        ("rtrace -pS\nNCOMP=1\nFORMAT=float", little_endian(&[2.0]), None),
    ] {
        let picture = decode(&files::radiance(header, [1, 1], &data));
        assert_eq!(picture.is_calibrated.then(|| luminances(&picture)[0].round()), expected, "{header}");
    }
    let matrix = [&b"#?RADIANCE\nNROWS=1\nNCOLS=2\nNCOMP=3\nFORMAT=float\n\n"[..], &little_endian(&[1.0; 6])].concat();
    assert_eq!(decode(&matrix).size, [2, 1]);
}

#[test]
fn a_tiff_of_any_floats_is_upright_and_calibrated_by_its_tags() {
    let values = [1.0f32, 2.0, 3.0, 4.0, 5.0, 6.0];
    let halves = [0x3c00u16, 0x4000, 0x4200, 0x4400, 0x4500, 0x4600].map(u16::to_le_bytes).concat();
    let doubles = values.map(|value| f64::from(value).to_le_bytes()).concat();
    for (bits, data) in [(16, halves), (32, little_endian(&values)), (64, doubles)] {
        for (orientation, expected) in [(1, [1, 2, 3, 4, 5, 6]), (4, [4, 5, 6, 1, 2, 3]), (6, [4, 1, 5, 2, 6, 3])] {
            let tags = [(258, Tag::Short(bits)), (274, Tag::Short(orientation)), (37439, Tag::Double(10.0))];
            let picture = decode(&files::tiff([3, 2], &data, &tags));
            assert_eq!(luminances(&picture), expected.map(|value| 10.0 * value as f32), "{bits}, {orientation}");
            assert!(picture.is_calibrated);
        }
    }
}

#[test]
fn a_tiff_may_have_alpha_or_a_plane_for_each_colour() {
    assert_eq!(*decode(include_bytes!("../../fixtures/planar-float.tif")).rgb, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(*decode(include_bytes!("../../fixtures/alpha-half.tif")).rgb, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    let tiled = decode(include_bytes!("../../fixtures/planar-tiles.tif"));
    assert!(tiled.size == [18, 20] && tiled.rgb.iter().zip(0..).all(|(&value, count)| value == count as f32));
}

#[test]
fn xyz_channels_are_colour_in_the_picture_and_not_in_a_normal() {
    let picture = decode(include_bytes!("../../fixtures/xyz.exr"));
    assert!(picture.layers == ["main"] && picture.rgb.iter().all(|value| (value / 50.0 - 1.0).abs() < 2e-3));
}

#[test]
fn a_luminance_cameras_picture_is_in_candelas_from_the_top() {
    let picture = decode(&files::pf([3, 2], &[1.0, 2.0, 3.0, 4.0, 5.0, 6e6]));
    assert!(picture.is_calibrated && picture.size == [3, 2]);
    assert_eq!(picture.rgb.iter().step_by(3).copied().collect::<Vec<_>>(), [1.0, 2.0, 3.0, 4.0, 5.0, 6e6]);
}

#[test]
fn what_is_not_read_is_refused_by_its_name() {
    let tiff = |tag: u16, value: u16| files::tiff([1, 1], &[0; 4], &[(tag, Tag::Short(value))]);
    let exr = |code: u8| {
        let mut file = include_bytes!("../../fixtures/luminance-chroma.exr").to_vec();
        let name = file.windows(24).position(|name| name == b"compression\0compression\0").unwrap();
        file[name + 28] = code;
        file
    };
    for (file, name) in [
        (exr(13), "Zstandard"),
        (exr(11), "HTJ2K"),
        (tiff(262, 32845), "LogLuv"),
        (tiff(50706, 1), "DNG"),
        (tiff(259, 50000), "Zstandard"),
        (tiff(339, 1), "32-bit whole numbers"),
        (files::radiance("FORMAT=Radiance_octree", [1, 1], &ONE), "octree"),
        (b"Typ=Pic98::TPlane<Pic98::TRGBFloatPixel>\r\n\0".to_vec(), "TRGBFloatPixel"),
        (b"\0\0\0\x18ftypheic".to_vec(), "HEIC"),
        (b"RIFF\0\0\0\0WEBP".to_vec(), "WebP"),
        (b"version https://git-lfs.github.com/spec/v1".to_vec(), "Git LFS"),
    ] {
        let cause = Picture::decode(&file, &ReadOptions::default()).unwrap_err().cause;
        assert!(cause.contains(name) && !cause.contains("damaged"), "{name}: {cause}");
    }
}
