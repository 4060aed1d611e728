//! Damages good files at random and feeds them to the readers.

use std::path::Path;

use entoptic_frontend::replay::Replay;
use entoptic_nodes::helpers::noise::scrambled;
use entoptic_pictures::write::{Meaning, Raster, Validity};
use entoptic_pictures::{Picture, ReadOptions};
use entoptic_runtime::{Frame, Graph, Projection, Renderer};
use entoptic_study::{Study, file};

use crate::Shape;
use crate::files::{self, Tag};

pub const READERS: [&str; 9] = ["radiance", "pfm", "pf", "tiff", "exr", "graph", "formula", "study", "csv"];

/// Measuring a larger picture would take most of the time.
const MOST_MEASURED_FLOATS: usize = 3 * 16;

/// Pieces that mean something to one of the readers.
const WORDS: &[&str] = &[
    "0",
    "-1",
    "1e38",
    "1e-45",
    "NaN",
    "inf",
    "4294967296",
    "32768",
    ",",
    ";",
    "\n",
    "\r\n",
    "\"",
    "(",
    ")",
    "{",
    "[",
    "\\",
    "é",
    "\u{feff}",
    "EXPOSURE=",
    "COLORCORR=1 1 ",
    "PIXASPECT=",
    "PRIMARIES=0 0 0 0 0 0 0 0",
    "VIEW= -vth -vh 1e-9 -vs 9",
    "-X ",
    "+Y ",
    "\u{1}\u{1}\u{1}",
    "\u{2}\u{2}",
    "bypassed: true,",
    "\"input.gaze\"",
    "\"output\"",
    "\"multiply\"",
    "roll_deg",
];

/// Small good files for a reader.
pub fn good_files(reader: &str) -> Vec<Vec<u8>> {
    let picture = |size: [u32; 2], name: &str| {
        let shape = Shape::perspective(size, 60.0);
        let floats = &shape.pixels(|p| shape.night_pixel(p));
        let projection = Some(shape.projection);
        let meaning = Meaning::Light(Validity { is_calibrated: true, ..Validity::default() });
        Raster { meaning, size, floats, projection }.encode(Path::new(name)).unwrap()
    };
    match reader {
        "radiance" => vec![
            picture([24, 5], "a.hdr"),
            picture([5, 4], "a.hdr"),
            files::radiance(
                "a.hdr:\n\trpict -i-\n\tVIEW= -vta\n\tEXPOSURE=2\npcomb -o a.hdr\npinterp -vh 9",
                [1, 1],
                &[130; 4],
            ),
            files::radiance("NCOMP=4\nWAVELENGTH_SPLITS= 780 588 480 380\nFORMAT=Radiance_spectra", [2, 1], &[130; 10]),
            files::radiance("NCOMP=3\nBigEndian=0\nCOLORCORR=1 2 1\nPIXASPECT=2\nFORMAT=float", [1, 2], &[62; 24]),
        ],
        "pf" => vec![files::pf([3, 2], &[5.0; 6])],
        "tiff" => vec![
            include_bytes!("../fixtures/grey-float.tif").to_vec(),
            files::tiff([2, 1], &[62; 12], &[(258, Tag::Short(16)), (262, Tag::Short(2)), (277, Tag::Short(3))]),
            files::tiff([2, 3], &[62; 24], &[(274, Tag::Short(6)), (37439, Tag::Double(179.0))]),
        ],
        "pfm" => vec![[&b"PF\n2 2\n-1.0\n"[..], &[62; 48]].concat(), [&b"Pf\n3 1\n1\n"[..], &[63; 12]].concat()],
        "exr" => vec![
            picture([9, 20], "a.exr"),
            include_bytes!("../fixtures/luminance-chroma.exr").to_vec(),
            include_bytes!("../fixtures/tiled-layers.exr").to_vec(),
        ],
        "graph" => {
            let with_group = crate::eye_with_group("Smeared glass").to_ron();
            entoptic_graphs::ALL.iter().map(|preset| preset.ron.into()).chain([with_group.into()]).collect()
        }
        "formula" => vec![
            b"a * smoothstep(2, 2e1, eccentricity) + pow(a.r, -0.5) % 3".to_vec(),
            b"let r = length(vec2(x, y) - gaze); // \xc2\xb0\nselect(a, vec3(abs(complex(r, time))), !(r <= 1.) && eye == 0)".to_vec(),
        ],
        "study" => vec![
            file::to_text(&Study::default(), None).unwrap().into(),
            include_bytes!("../fixtures/study-v1/targets.entoptic").to_vec(),
            include_bytes!("../fixtures/study-v2/job.entoptic").to_vec(),
        ],
        _ => vec![
            b"time_s,gaze_x,gaze_y,pupil_mm\n0,0.5,0.5,\n1,0.2,1,4\n".to_vec(),
            b"time_s;gaze_right_deg;gaze_up_deg;yaw_deg;pitch_deg\r\n0,5;10;-5;170;90\r\n".to_vec(),
        ],
    }
}

/// One of `files` with up to four injuries. The same seed gives the same file.
pub fn damaged(files: &[Vec<u8>], seed: u32) -> Vec<u8> {
    let mut state = scrambled(seed);
    let mut below = |limit: usize| {
        state = scrambled(state.wrapping_add(0x9e37_79b9));
        state as usize % limit.max(1)
    };
    let mut bytes = files[below(files.len())].clone();
    for _ in 0..=below(4) {
        // Headers are short and hold most of what can go wrong.
        let reach = if below(2) == 0 { bytes.len().min(500) } else { bytes.len() };
        let at = below(reach);
        let word = WORDS[below(WORDS.len())].as_bytes();
        let end = bytes.len().min(at + 1);
        let span = bytes.len().min(at + below(12));
        let (range, replacement) = match below(12) {
            0 => (at..bytes.len(), Vec::new()),
            1 => (at..span, Vec::new()),
            2 => (at..at, bytes[at..span].to_vec()),
            3 | 4 => (at..at, word.to_vec()),
            5 | 6 => (at..bytes.len().min(at + word.len()), word.to_vec()),
            7 | 8 => (at..end, vec![[0, 1, 2, 0x7f, 0x80, 0xff][below(6)]]),
            _ => (at..end, vec![below(256) as u8]),
        };
        bytes.splice(range, replacement);
    }
    bytes
}

/// Reads `bytes`, and asserts that whatever comes of it is sound. Says whether it was accepted.
pub fn read(reader: &str, bytes: &[u8]) -> bool {
    match reader {
        "graph" => Graph::from_bytes(bytes).is_ok_and(|graph| {
            assert_eq!(Graph::from_ron(&graph.to_ron()).as_ref(), Ok(&graph));
            graph.check().is_ok()
        }),
        "formula" => {
            let mut graph = Graph::default();
            crate::add(&mut graph, "input", &[]);
            crate::add_formula(&mut graph, "f", "scene-light", "a", &["input.light"]);
            let is_taken = graph.set("f.expression", &*String::from_utf8_lossy(bytes)).is_ok();
            let source = Shape::perspective([3, 2], 60.0).night();
            let drawn = Renderer::on_cpu().render(&graph, &source, &Frame::default(), &["f"]);
            assert!(drawn.iter().flatten().flat_map(|image| &image.floats).all(|value| value.is_finite()));
            is_taken && drawn.is_ok()
        }
        "study" => file::from_bytes(bytes, Path::new("no such folder")).is_ok_and(|opened| {
            let text = file::to_text(&opened.study, None).unwrap();
            assert_eq!(file::from_bytes(text.as_bytes(), Path::new("elsewhere")).unwrap().study, opened.study);
            true
        }),
        "csv" => Replay::from_bytes(bytes).is_ok_and(|replay| {
            let frame = replay.frame_at(replay.duration_s(), Frame::default(), Projection::PANORAMA);
            assert!(
                frame.gaze.as_flattened().iter().chain(frame.orientation.as_flattened()).all(|value| value.is_finite())
            );
            true
        }),
        _ => Picture::decode(bytes, &ReadOptions::default()).is_ok_and(|picture| {
            assert!(picture.rgb.iter().all(|value| value.is_finite() && *value >= 0.0));
            if picture.rgb.len() <= MOST_MEASURED_FLOATS {
                let measures = picture.measure(&Default::default());
                assert!(measures.vertical_illuminance_lx.is_finite() && !measures.ugr.is_nan());
            }
            assert!(
                picture.scale_cd_m2.is_finite()
                    && picture.projection.field_of_view_deg().iter().all(|deg| deg.is_finite())
            );
            true
        }),
    }
}
