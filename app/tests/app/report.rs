//! `entoptic report`. `tests/browser` tries its page in Chromium.

use entoptic_study::{ReportSection, file};

use crate::Folder;
use crate::studies::typed;

const NAME: &str = "=1+1 <img src=x onerror=alert(1)> & \"駅\"";
const NOTES: &str = "</p><script>document.title = 'run'</script>";

impl Folder {
    /// The words of a page as they are read, without what a browser does not show.
    pub fn words(&self, name: &str) -> String {
        let page = self.text(name);
        let body = page.split_once("<body>").unwrap().1.split_once("<footer>").unwrap().0;
        let pieces = body.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
        pieces.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    /// The words of a report that has nothing to draw but its appendix.
    pub fn concluded(&self, flags: &str) -> String {
        let plain = "--without viewer,pictures,luminance,visibility,close-ups";
        self.succeeds(&format!("report {flags} -g camera --backend cpu {plain} -o page.html --csv page.csv"));
        self.words("page.html")
    }
}

/// Writes `page.html` and `page.csv`, for a study with something of everything.
fn reported(backend: &str) -> Folder {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let view = "(view: (yaw_deg: 0, pitch_deg: 0, width_deg: 90), aspect: 1.5)";
    let marked = format!("[(name: {NAME:?}, corners: ((0.4, 0.4), (0.5, 0.5)), drawn_in: {view})]");
    let fields = format!(
        r#"title: {NAME:?}, notes: {NOTES:?}, picture: (path: "around.exr"), regions: {marked}, targets: {marked},
        adapted_to_cd_m2: 3000, comparison: (against: Dimmed((all: 0.25)), layout: Ratio),"#
    );
    folder.write("mine.entoptic", typed(&fields));
    folder.succeeds(&format!("report mine.entoptic -o page.html --csv page.csv --backend {backend}"));
    folder
}

#[test]
fn its_numbers_are_those_of_measure_and_names_stay_text() {
    let folder = reported("gpu");
    let text = folder.text("page.csv");
    let mut table = csv::Reader::from_reader(text.strip_prefix('\u{feff}').unwrap().as_bytes());
    let rows: Vec<csv::StringRecord> = table.records().map(Result::unwrap).collect();
    let sides = folder.json("measure mine.entoptic --json");
    for (name, key) in [
        ("Illuminance at the eye", "/vertical_illuminance"),
        ("Mean luminance", "/region_luminance"),
        ("Veil on it", "/targets/0/veiling_luminance"),
        ("Lingering light", "/targets/0/lingering_luminance"),
    ] {
        let row = rows.iter().find(|row| &row[1] == name).unwrap();
        let [first, second] = [0, 1].map(|side| sides[side].pointer(key).unwrap().as_f64().unwrap());
        for (column, expected) in [(3, first), (5, second), (7, second - first)] {
            assert!((row[column].parse::<f64>().unwrap() - expected).abs() <= 1e-6 * expected.abs(), "{row:?}");
        }
    }
    assert!(rows.iter().any(|row| row[0] == format!("'{NAME}")) && rows.iter().all(|row| !row[0].starts_with('=')));
    let page = folder.text("page.html");
    assert!(!page.contains("<img src=x") && page.matches("<script").count() == 1);
    // Each side is seen, in false colour, mapped and close up, and they have one ratio. No lamp is a source.
    assert_eq!(page.matches("data:image/jpeg").count(), 9);
    let words = folder.words("page.html");
    assert!(words.contains("Coming from daylight") && !words.contains('`') && !words.contains("you asked"));
}

#[test]
fn a_picture_that_is_not_calibrated_gets_no_verdict_on_the_page() {
    let folder = Folder::new();
    ["first.pfm", "second.pfm"].iter().for_each(|name| folder.write(name, crate::relative(30.0)));
    let words = folder.concluded("first.pfm --against second.pfm --limit ugr=19");
    assert!(words.contains("No option is shown to meet every limit.") && words.contains("only a guess"), "{words}");
    assert!(!words.contains("There is none") && !words.contains("Rank") && !words.contains("--scale"), "{words}");
    // The doubt stays beside the verdict.
    let words = folder.concluded("first.pfm --limit ugr=19 --without appendix");
    assert!(words.contains("? not valid a") && words.contains("a The picture is not calibrated"), "{words}");
}

/// Rooms of 40 cd/m² with one lamp, whose UGR rises by 16 for a factor of ten.
fn rooms() -> (Folder, f64) {
    let folder = Folder::new();
    for (name, lamp_cd_m2) in [("soft_cove.exr", 3000.0), ("spots.exr", 30_000.0), ("flood.exr", 300_000.0)] {
        folder.room(name, 40.0, &[([130, 70], 2, lamp_cd_m2)]);
    }
    let ugr = folder.json("measure spots.exr --json")["ugr"].as_f64().unwrap();
    (folder, ugr)
}

fn job_of(folder: &Folder, files: &[&str]) {
    let options: Vec<String> =
        files.iter().map(|name| format!(r#"(pictures: {{"View": (path: "{name}")}})"#)).collect();
    folder.write("job.entoptic", format!("(version: 2, options: [{}])", options.join(", ")));
}

#[test]
fn it_opens_with_the_options_that_meet_the_limits_and_ranks_them() {
    let (folder, ugr) = rooms();
    job_of(&folder, &["flood.exr", "spots.exr", "soft_cove.exr"]);
    let with_limit = |limit: f64| folder.concluded(&format!("job.entoptic --limit UGR={limit:.1}"));
    let words = with_limit(ugr - 1.0);
    assert!(words.contains("Conclusion Only “Soft cove” meets every limit."), "{words}");
    assert!(words.contains(&format!("Glare is too strong (UGR {ugr:.1}; limit")), "{words}");
    let places = ["Soft cove 1 ✓", "Spots 2 ✕", "Flood 3 ✕"].map(|row| words.find(row).expect(row));
    assert!(places.is_sorted() && !words.split("Appendix").next().unwrap().contains(".exr"));

    let both = "“Soft cove” and “Spots” meet every limit. Of these, “Soft cove” has the least glare.";
    assert!(with_limit(ugr + 1.0).contains(both));
    assert!(folder.concluded("job.entoptic").contains("Conclusion “Soft cove” has the least glare."));
    assert!(folder.concluded("spots.exr").contains(&format!(": the UGR is {ugr:.1}. Results")));
}

#[test]
fn an_option_that_is_not_valid_or_lacks_a_viewpoint_does_not_win() {
    let (folder, _) = rooms();
    folder.write("unknown.pfm", crate::relative(1.0));
    job_of(&folder, &["unknown.pfm", "flood.exr"]);
    let words = folder.concluded("job.entoptic --limit ugr=19 --limit vertical_illuminance=1");
    assert!(words.contains("No option is shown to meet") && !words.contains("Rank"), "{words}");

    let soft = r#"(name: "Soft", pictures: {"Door": (path: "soft_cove.exr")})"#;
    let flood = r#"(name: "Flood", pictures: {"Door": (path: "flood.exr"), "Desk": (path: "flood.exr")})"#;
    folder.write("gap.entoptic", format!("(version: 2, options: [{soft}, {flood}])"));
    let words = folder.concluded("gap.entoptic --limit ugr=19");
    assert!(
        words.contains("No option is shown to meet") && words.contains("It was not assessed at “Desk”."),
        "{words}"
    );
}

#[test]
fn a_rating_that_leaves_out_dim_lamps_is_given_with_them_and_no_verdict_hangs_on_them() {
    let folder = Folder::new();
    folder.room("cove.exr", 40.0, &[([100, 70], 12, 1900.0)]);
    let ugr = folder.json("measure cove.exr --threshold 1000 --json")["ugr"].as_f64().unwrap();
    assert_eq!(folder.json("measure cove.exr --json")["ugr"], 0.0);
    let words = folder.concluded(&format!("cove.exr --limit ugr={:.0}", ugr - 2.0));
    assert!(words.contains(&format!("✕ {ugr:.1} a")) && words.contains("a It also counts lamps below"), "{words}");
    assert!(!words.contains("not valid") && !words.contains("There is none"), "{words}");
    assert!(folder.concluded("cove.exr --limit veiling_luminance=0.01").contains("does not meet every limit"));

    folder.room("mixed.exr", 40.0, &[([130, 70], 2, 30_000.0), ([70, 70], 5, 1900.0)]);
    let [usual, fuller] = ["", " --threshold 1000"].map(|flag| folder.json(&format!("measure mixed.exr --json{flag}")));
    assert_eq!(usual["ugr_valid"], true, "{usual} {fuller}");
    let between = usual["ugr"].as_f64().unwrap().midpoint(fuller["ugr"].as_f64().unwrap());
    let words = folder.concluded(&format!("mixed.exr --limit ugr={between}"));
    assert!(words.contains("cannot be told") && words.contains("With lamps below the threshold"), "{words}");
}

#[test]
fn a_road_gets_no_measure_of_a_room_or_a_pitch() {
    let folder = Folder::new();
    folder.room("road.exr", 0.5, &[([120, 90], 1, 20_000.0)]);
    let flags = "road.exr --task driver --region 0.4,0.55,0.6,0.7";
    let words = folder.concluded(&format!("{flags} --limit standard_threshold_increment=15%"));
    assert!(words.contains("Standard's TI at most 15%") && words.contains("Veil at the gaze"), "{words}");
    assert!(
        ["UGR ", "DGP", "GR,", "VCP"].iter().all(|name| !words.replace("a UGR here", "").contains(name)),
        "{words}"
    );
    assert!(folder.concluded(&format!("{flags} --limit glare_rating=50")).contains("GR, on a pitch"));
    let words = folder.concluded("road.exr --limit uniformity=0.4 --limit veiling_luminance=100");
    assert!(words.contains("every limit that was checked. No region is marked, so nothing was held"), "{words}");
}

#[test]
fn roads_are_ranked_by_their_threshold_increment_and_not_by_the_veil_alone() {
    // Twice the veil over ten times the luminance is 2/10^0.8 of the increment.
    let folder = Folder::new();
    folder.room("dark.exr", 0.2, &[([120, 90], 1, 20_000.0)]);
    folder.room("light.exr", 2.0, &[([120, 90], 1, 40_000.0)]);
    let flags = "dark.exr --against light.exr --task driver";
    let words = folder.concluded(&format!("{flags} --region 0.4,0.55,0.6,0.7"));
    assert!(words.contains("“Light” has the least glare.") && words.contains("Light 1 "), "{words}");
    let words = folder.concluded(flags);
    assert!(words.contains("No option is shown to have the least") && !words.contains("Rank"), "{words}");
}

#[test]
fn an_option_that_is_too_dim_to_rate_does_not_lose_to_one_with_more_glare() {
    let folder = Folder::new();
    folder.room("day.exr", 600.0, &[([130, 70], 2, 30_000.0)]);
    folder.room("evening.exr", 6.0, &[([130, 70], 2, 3000.0)]);
    let words = folder.concluded("day.exr --against evening.exr --limit dgp=0.35");
    assert!(words.contains("“Day” meets every limit. Of “Evening” that cannot be told."), "{words}");
    assert!(!words.contains("Rank"), "{words}");
}

#[test]
fn a_mild_rating_does_not_contradict_one_that_misses_its_limit() {
    let folder = Folder::new();
    folder.room("day.exr", 600.0, &[([130, 70], 2, 100_000.0)]);
    let words = folder.concluded("day.exr --limit dgp=0.6 --limit ugr=10");
    assert!(words.contains("Glare is too strong") && !words.contains(": the DGP is"), "{words}");
}

#[test]
fn the_conclusion_says_that_the_eye_has_just_arrived_and_a_camera_is_nobodys_sight() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    let flags = "--adapted-to 5000 --target 0.4,0.4,0.5,0.5 -g camera --without viewer,visibility --backend cpu";
    folder.succeeds(&format!("report around.exr {flags} -o page.html"));
    let words = folder.words("page.html");
    assert!(words.split("Results").next().unwrap().contains("after coming from"), "{words}");
    assert!(words.contains("As the graph “camera” draws it") && !words.contains("As seen"), "{words}");
}

#[test]
fn a_lower_bound_cannot_meet_an_upper_limit() {
    let folder = Folder::new();
    let shape = entoptic_tests::Shape::perspective([200, 200], 90.0);
    let lamp = glam::vec3(0.2, 0.1, 1.0).normalize();
    folder.scene("road.exr", shape, |direction| if direction.distance(lamp) < 0.01 { 20_000.0 } else { 0.5 });
    assert!(folder.concluded("road.exr --task driver --limit veiling_luminance=100").contains("cannot be told"));
    assert!(
        folder.concluded("road.exr --task driver --limit veiling_luminance=0.01").contains("does not meet every limit")
    );
    folder.scene("dimmer.exr", shape, |direction| if direction.distance(lamp) < 0.01 { 5000.0 } else { 0.5 });
    assert!(
        !folder.concluded("road.exr --against dimmer.exr --task driver --limit veiling_luminance=100").contains("Rank")
    );
}

#[test]
fn a_study_keeps_its_firm_and_its_limits_and_flags_change_them() {
    let (folder, _) = rooms();
    std::fs::create_dir(folder.path("old")).unwrap();
    image::RgbImage::from_pixel(3000, 500, [200, 0, 0].into()).save(folder.path("old/logo é.jpg")).unwrap();
    let report =
        r#"(client: "A & B", author: "Us", date: "May", logo: "logo é.jpg", limits: {"ugr": 22}, without: [Viewer])"#;
    let options = r#"[(pictures: {"View": (path: "../spots.exr")})]"#;
    folder.write("old/typed.entoptic", format!("(version: 2, report: {report}, options: {options})"));
    let study = file::open(&folder.path("old/typed.entoptic")).unwrap().study;
    file::save(&study, &folder.path("old/saved.entoptic")).unwrap();
    assert_eq!(file::open(&folder.path("old/saved.entoptic")).unwrap().study.report, study.report);
    assert!(!study.report.has(ReportSection::Viewer));

    std::fs::rename(folder.path("old"), folder.path("new")).unwrap();
    let words = folder.concluded("new/saved.entoptic --author Them");
    assert!(words.contains("Client A &amp; B Prepared by Them Date May") && words.contains("at most 22"), "{words}");
    assert!(folder.text("page.html").contains(r#"class="logo" src="data:image/png"#));
}

#[test]
fn a_bad_limit_or_logo_is_refused_by_name() {
    let (folder, _) = rooms();
    folder.write("logo.png", "no picture");
    folder.write(
        "typo.entoptic",
        r#"(version: 2, report: (limits: {"urg": 19}), options: [(pictures: {"A": (path: "spots.exr")})])"#,
    );
    for (flags, cause) in [
        ("spots.exr --limit ugr", "MEASURE=VALUE"),
        ("spots.exr --limit dgp=0,35", "decimal comma"),
        ("spots.exr --limit dgp=35", "0.2 to 1"),
        ("spots.exr --logo logo.png", "logo.png: a logo is a PNG, a JPEG or an SVG"),
        ("spots.exr --logo lost.svg", "lost.svg: the logo cannot be read"),
        ("typo.entoptic", "typo.entoptic: in the report's `limits`, there is no limit `urg`; did you mean `ugr`?"),
    ] {
        let output = folder.run(&format!("report {flags} --backend cpu -o page.html"));
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(said.contains(cause) && !folder.path("page.html").exists(), "{said}");
    }
}

#[test]
fn an_observer_whose_loss_turns_with_the_head_is_left_out_of_the_viewer_and_that_is_said() {
    let folder = Folder::new();
    folder.panorama("around.exr");
    folder.write("tunnel.ron", entoptic_tests::eye_with_group("Tunnel vision").to_ron());
    folder.succeeds("report around.exr -g tunnel.ron --without pictures,visibility --backend cpu -o page.html");
    assert!(folder.words("page.html").contains("turns with the head, and is shown in the figures alone"));
}

#[test]
fn it_writes_over_nothing_that_it_reads_and_leaves_nothing_when_it_fails() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    for flags in [
        "-o page.pdf",
        "-o page.html --csv in.exr",
        "-o page.html --csv no/page.csv",
        "-o page.html --against lost.exr",
    ] {
        assert!(!folder.run(&format!("report in.exr -g camera {flags}")).status.success(), "{flags}");
        assert_eq!(folder.names(), ["in.exr"]);
    }
}

#[test]
fn of_two_options_that_miss_a_limit_the_nearer_comes_first_even_with_more_glare() {
    let (folder, _) = rooms();
    let words = folder.concluded("soft_cove.exr --against spots.exr --limit vertical_illuminance=5000");
    assert!(words.contains("Spots 1 ") && words.contains("Soft cove 2 "), "{words}");
}
