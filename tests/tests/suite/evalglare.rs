//! Many views of two scenes, rendered by Radiance and measured by us and by evalglare.

use std::f64::consts::PI;
use std::path::Path;
use std::process::Command;

use entoptic_nodes::helpers::noise::random_at;
use entoptic_pictures::{MeasureOptions, Picture};
use entoptic_science::discomfort::{FieldOfView, Source};

const OFFICE_VIEWS: u32 = 45;
const ROAD_VIEWS: u32 = 15;
const ROAD: &str = "-av 1e-4 1e-4 1e-4 -x 400 -y 400 road.oct";
/// The places and directions of the only two that are further off than 0.3, among 93 more views. evalglare leaves single
/// pixels of their lamps as sources by themselves.
const WORST_KNOWN: [&str; 2] = ["-vp -1.13 36.57 1.3 -vd 0.5322 0.8466 0", "-vp 2.04 -4.48 1.3 -vd -0.7427 0.6696 0"];

pub fn run(folder: &Path, script: &str) -> String {
    let output = Command::new("sh").current_dir(folder).args(["-ec", script]).output().unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The options of `rpict` for a view from a place and a heading that chance has picked.
fn view(number: u32) -> String {
    let between = |part: u32, least: f32, most: f32| least + (most - least) * (0.5 + random_at(part, number) / 2.0);
    let (place, heading_deg, rest) = if number < OFFICE_VIEWS {
        let place = [between(0, 0.6, 4.3), between(1, 0.6, 5.6), between(2, 1.2, 1.7)];
        (
            place,
            between(3, 0.0, 360.0),
            "-ab 1 -ad 256 -as 0 -aa .3 -ar 64 -av .6 .6 .6 -af office.amb -x 300 -y 300 office.oct",
        )
    } else {
        let place = [between(0, -2.0, 3.0), between(1, -10.0, 50.0), 1.3];
        (place, between(3, -50.0, 50.0), ROAD)
    };
    let [x, y, z] = place;
    let (east, north) = heading_deg.to_radians().sin_cos();
    format!("-vp {x} {y} {z} -vd {east} {north} 0 {rest}")
}

/// Reads the table of sources that `evalglare -d` prints. Without a source, it has one row of zeros.
fn sources_in(printed: &str) -> Vec<Source> {
    let source = |row: &str| {
        let cells: Vec<f64> = row.split_whitespace().take(7).map(|cell| cell.parse().ok()).collect::<Option<_>>()?;
        let [.., luminance_cd_m2, solid_angle_sr, position_index] = cells[..] else { return None };
        (solid_angle_sr > 0.0).then_some(Source {
            luminance_cd_m2,
            solid_angle_sr,
            position_index,
            illuminance_lx: 0.0,
        })
    };
    printed.lines().filter_map(source).collect()
}

/// How far our illuminance, as a share, and our DGP, UGR, DGI, CGI and VCP are from evalglare's. Then come the
/// differences in DGI and VCP that remain when our formulas are given evalglare's own sources.
fn differences(folder: &Path, view: &str) -> [f64; 8] {
    let script = format!("rpict -vta -vh 180 -vv 180 -ps 1 -pj 0 -u- {view} > view.hdr; evalglare -d view.hdr");
    let printed = run(folder, &script);
    let (names, values) = printed.lines().last().unwrap().split_once(':').unwrap();
    let theirs = |name: &str| {
        let place = names.split(',').position(|own| own == name).unwrap();
        values.split_whitespace().nth(place).unwrap().parse::<f64>().unwrap()
    };
    let ours = Picture::read(folder.join("view.hdr"), &Default::default()).unwrap().measure(&MeasureOptions::default());
    // Without a source, evalglare's logarithmic ratings have no lower bound.
    let ratings = [(ours.ugr, "ugr"), (ours.dgi, "dgi"), (ours.cgi, "cgi")];
    let [ugr, dgi, cgi] = ratings.map(|(rating, name)| rating - theirs(name).max(0.0));
    let illuminance = ours.vertical_illuminance_lx / theirs("E_v") - 1.0;
    let field = FieldOfView {
        sources: sources_in(&printed),
        background_lx: PI * theirs("lum_backg"),
        mean_cd_m2: theirs("av_lum"),
    };
    // evalglare makes VCP jump to 100 below a DGR of 20, and to 0 above one of 750. The formula does not jump.
    let vcp_percent = match theirs("dgr") {
        ..20.0 if field.vcp_percent() > 99.2 => 100.0,
        750.0.. if field.vcp_percent() < 0.9 => 0.0,
        _ => field.vcp_percent(),
    };
    let [own_dgi, own_vcp] = [field.dgi() - theirs("dgi").max(0.0), vcp_percent - theirs("vcp")];
    [illuminance, ours.dgp - theirs("dgp"), ugr, dgi, cgi, ours.vcp_percent - theirs("vcp"), own_dgi, own_vcp]
        .map(f64::abs)
}

#[test]
#[ignore = "needs ENTOPTIC_CORPUS and Radiance"]
fn over_60_views_the_measures_are_as_near_to_evalglare_as_the_readme_says() {
    let folder = tempfile::tempdir().unwrap();
    for scene in ["office", "road"] {
        let name = format!("{scene}.rad");
        std::fs::copy(crate::corpus::folder().join("../scenes").join(&name), folder.path().join(&name)).unwrap();
        run(folder.path(), &format!("oconv -f -r 16384 {name} > {scene}.oct"));
    }
    let views: Vec<[f64; 8]> =
        (0..OFFICE_VIEWS + ROAD_VIEWS).map(|number| differences(folder.path(), &view(number))).collect();
    let hard = WORST_KNOWN.map(|place| differences(folder.path(), &format!("{place} {ROAD}")));
    // The median, the worst, and the worst known.
    let limits = [
        ("Ev", [0.001; 3]),
        ("DGP", [0.0005, 0.002, 0.015]),
        ("UGR", [0.05, 0.3, 1.3]),
        ("DGI", [0.05, 2.0, 3.3]),
        ("CGI", [0.05, 0.3, 1.3]),
        ("VCP", [0.3, 8.5, 8.5]),
        ("DGI of its sources", [0.01; 3]),
        ("VCP of its sources", [0.1; 3]),
    ];
    for (measure, (name, limits)) in limits.into_iter().enumerate() {
        let mut gaps: Vec<f64> = views.iter().map(|view| view[measure]).collect();
        gaps.sort_by(f64::total_cmp);
        let found = [gaps[gaps.len() / 2], gaps[gaps.len() - 1], hard[0][measure].max(hard[1][measure])];
        println!("{name}: {found:.4?}");
        assert!(found.iter().zip(limits).all(|(gap, limit)| *gap <= limit), "{name}: {found:?}");
    }
}
