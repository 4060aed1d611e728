//! `entoptic report`, and its page in a real browser.

use std::process::Command;

use crate::Folder;
use crate::studies::typed;

const NAME: &str = "=1+1 <img src=x onerror=alert(1)> & \"駅\"";
const NOTES: &str = "</p><script>document.title = 'run'</script>";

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
    assert!(!page.contains("<img src=x") && page.matches("<script>").count() == 1 && !page.contains('`'));
}

#[test]
fn a_picture_that_is_not_calibrated_gets_no_verdict_on_the_page() {
    let folder = Folder::new();
    ["first.pfm", "second.pfm"].iter().for_each(|name| folder.write(name, crate::relative(30.0)));
    folder.succeeds("report first.pfm --against second.pfm -g camera -o page.html");
    let page = folder.text("page.html");
    assert!(
        page.contains("which is not valid")
            && page.contains("only a guess")
            && !page.contains("about the same")
            && !page.contains("Picture tab")
    );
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

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Chromium and poppler"]
fn chromium_shows_it_and_prints_all_of_it() {
    let folder = reported("cpu");
    let is_root = output_of(Command::new("id").arg("-u")).trim() == "0";
    let browse = |flag: String| {
        let quiet =
            ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"];
        let mut browser = Command::new("chromium");
        browser.args(["--headless", "--disable-gpu", &flag]).args(quiet).args(is_root.then_some("--no-sandbox"));
        output_of(
            browser.arg(format!("--user-data-dir={}", folder.path("profile").display())).arg(folder.path("page.html")),
        )
    };
    assert!(browse("--dump-dom".to_owned()).contains("<title>=1+1 &lt;img src=x"));

    let pdf = folder.path("page.pdf");
    browse(format!("--print-to-pdf={}", pdf.display()));
    let printed = output_of(Command::new("pdftotext").arg(&pdf).arg("-"));
    for words in
        [NOTES, "<img src=x", "What cannot be made out", "Difference", "Coming from daylight", "What was assumed"]
    {
        assert!(printed.contains(words), "{words}: {printed}");
    }
    assert!(!printed.contains("Copy the numbers") && printed.matches('\u{c}').count() <= 7);
    // Five pictures for each side, and their ratio.
    assert_eq!(output_of(Command::new("pdfimages").arg("-list").arg(&pdf)).matches("jpeg").count(), 11);
}
