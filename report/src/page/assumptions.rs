//! What a report's numbers rest on, side by side.

use entoptic_pictures::{Diagnostic, Picture};
use entoptic_science::text::{duration, sentence, short_number};
use entoptic_study::graphs::ports;
use entoptic_study::graphs::roles::AdaptationCourse;
use entoptic_study::pictures::{LoadedPicture, PictureSource};
use entoptic_study::{Side, Study, observers};

/// They hold for every study.
pub const LIMITS: [&str; 4] = [
    "The results are only as right as the picture's calibration.",
    "The observer is an average one of that age. Named eye conditions are examples, not diagnoses.",
    "UGR is taken from the picture, for one place and one direction. It is not the table value of a luminaire.",
    "The map of what cannot be made out is good to a factor of two, and its loss with age is unchecked.",
];

/// Each with its heading. All sides have the same headings.
pub fn of(study: &Study, side: &Side, frame: &LoadedPicture) -> [(&'static str, String); 8] {
    let picture = frame.picture();
    let observer = observers::name_in(&side.graph.graph).or_else(|| observers::name_in(&study.subject.graph.graph));
    let preset = entoptic_graphs::find(&side.graph.name);
    let notices = picture
        .diagnostics
        .iter()
        .filter(|diagnostic| !matches!(diagnostic, Diagnostic::Dimmed(_)))
        .map(ToString::to_string);
    let lacks_depth = frame.depth().is_none() && ports::uses_depth(&side.graph.graph, None);
    let remarks =
        notices.chain(observers::unshown_in(&side.graph.graph)).chain(lacks_depth.then(|| ports::NO_DEPTH.to_owned()));
    let remarks: Vec<String> = remarks.map(sentence).collect();
    [
        ("Picture", files(&side.picture, picture)),
        ("Calibration", calibration(&side.picture, picture)),
        ("Dimmers", side.picture.dimmers_in_words().unwrap_or("None".to_owned())),
        ("View", view(study, frame)),
        ("Observer", observer.unwrap_or("25 years".to_owned())),
        ("Adaptation", adaptation(study, side)),
        (
            "Drawn by",
            format!(
                "The graph “{}”{}",
                side.graph.name,
                preset.map(|preset| format!(": {}", preset.title)).unwrap_or_default()
            ),
        ),
        ("Doubts", if remarks.is_empty() { "There is none about the picture.".to_owned() } else { remarks.join(" ") }),
    ]
}

fn files(source: &PictureSource, picture: &Picture) -> String {
    let [width, height] = picture.size;
    let mut words = format!("{}, {width}×{height} pixels", source.name());
    if !source.groups.is_empty() {
        let names: Vec<&str> = source.groups.iter().map(|group| group.name.as_str()).collect();
        words += &format!(", with the light groups {}", names.join(", "));
    }
    words
}

fn calibration(source: &PictureSource, picture: &Picture) -> String {
    let origin = match source.calibration {
        _ if !picture.is_calibrated => "which is only a guess",
        Some(_) if !picture.diagnostics.contains(&Diagnostic::LapsedCalibration) => "as the designer has set it",
        _ => "as the file states",
    };
    format!("The value 1 is {} cd/m², {origin}", short_number(picture.scale_cd_m2 / source.dimmers.all))
}

fn view(study: &Study, frame: &LoadedPicture) -> String {
    let projection = frame.picture().projection;
    let view = study.look.view;
    let framing = if frame.is_looked_into() {
        format!("{:.0}° wide, turned {:.0}° to the right and {:.0}° up", view.width_deg, view.yaw_deg, view.pitch_deg)
    } else {
        format!("{:.0}° wide, {}", projection.field_of_view_deg()[0], projection.kind().name())
    };
    let [across, down] = study.look.gaze.map(|share| 100.0 * share);
    format!("{framing}. The gaze rests {across:.0}% from the left and {down:.0}% from the top")
}

fn adaptation(study: &Study, side: &Side) -> String {
    let clock = &study.clock;
    let since = duration(clock.time_s());
    let mut words = match clock.origin_in_words() {
        Some(origin) => format!("{since} after coming from {origin}"),
        None if clock.past.is_empty() => "Fully adapted".to_owned(),
        None => format!("{since} after being fully adapted"),
    };
    if let Some(course) = AdaptationCourse::of(&side.graph.graph).filter(|_| *clock != Default::default()) {
        words += &format!(". The pictures show {}", course.words());
    }
    if study.comparison.as_ref().is_some_and(|comparison| comparison.locks_adaptation) {
        words += ". Both sides are shown as seen with the first one's adaptation";
    }
    words
}
