//! What a report's numbers rest on, side by side.

use entoptic_pictures::{Diagnostic, Picture};
use entoptic_science::text::{duration, for_reading, sentence, short_number};
use entoptic_study::graphs::roles::AdaptationCourse;
use entoptic_study::graphs::{ports, warnings};
use entoptic_study::pictures::{LoadedPicture, PictureSource};
use entoptic_study::{Case, Presentation, Viewpoint, paths};

/// They hold for every study.
pub const LIMITS: [&str; 5] = [
    "The results are only as right as the picture's calibration.",
    "The observer is an average one of that age. Named eye conditions are examples, not diagnoses.",
    "UGR is taken from the picture, for one place and one direction. It is not the table value of a luminaire.",
    "The map of what cannot be made out is good to a factor of two, and its loss with age is unchecked.",
    "The pictures at a glance, the hazards and an edge's visibility are Entoptic's own constructions, and have not been tried on people.",
];

/// Each assumption with its heading. All cases have the same headings.
pub type Assumptions = [(&'static str, String); 9];

pub fn of(presentation: &Presentation, case: &Case, frame: &LoadedPicture) -> Assumptions {
    let picture = frame.picture();
    let graph = &case.observer.graph;
    let of_picture = picture
        .diagnostics
        .iter()
        .filter(|diagnostic| !matches!(diagnostic, Diagnostic::Dimmed(_)))
        .map(ToString::to_string);
    let lacks_depth = frame.depth().is_none() && ports::uses_depth(&case.observer.graph.graph, None);
    let of_picture =
        of_picture.chain(frame.reference_diagnostic(case.viewpoint.look.view).map(|diagnostic| diagnostic.to_string()));
    let diagnostics = of_picture
        .chain(warnings::of_picture(&case.observer.graph.graph))
        .chain(warnings::of_numbers(&case.observer))
        .chain(lacks_depth.then(|| ports::NO_DEPTH.to_owned()));
    let diagnostics: Vec<String> = diagnostics.map(|words| sentence(for_reading(&words))).collect();
    [
        ("Picture", files(&case.picture, picture)),
        ("Calibration", calibration(&case.picture, frame)),
        ("Dimmers", case.picture.dimmers_in_words().unwrap_or("None".to_owned())),
        ("View", view(&case.viewpoint, frame)),
        ("Observer", case.observer.description.clone()),
        ("Adaptation", adaptation(presentation, case)),
        ("Sources of glare", sources(case)),
        (
            "Drawn by",
            format!(
                "The graph “{}”{}",
                graph.name,
                graph.preset().map(|_| format!(": {}", graph.title())).unwrap_or_default()
            ),
        ),
        (
            "Doubts",
            if diagnostics.is_empty() { "There is none about the picture.".to_owned() } else { diagnostics.join(" ") },
        ),
    ]
}

fn sources(case: &Case) -> String {
    let roof =
        case.task.cutoff_deg.map(|cutoff_deg| format!(". A roof keeps what lies above {cutoff_deg}° out of the veil"));
    format!("Everything brighter than {} cd/m²{}", case.threshold_cd_m2, roof.unwrap_or_default())
}

fn files(source: &PictureSource, picture: &Picture) -> String {
    let [width, height] = picture.size;
    let mut words = format!("{}, {width}×{height} pixels", source.name());
    if !source.groups.is_empty() {
        let names: Vec<&str> = source.groups.iter().map(|group| group.name.as_str()).collect();
        words += &format!(", with the light groups {}", names.join(", "));
    }
    for fact in &picture.evidence {
        words += &format!(". {}", for_reading(fact));
    }
    words
}

fn calibration(source: &PictureSource, frame: &LoadedPicture) -> String {
    let picture = frame.picture();
    let origin = match frame.applied_calibration().map(|calibration| calibration.meter.as_deref()) {
        _ if !picture.is_calibrated => "which is only a guess".to_owned(),
        Some(Some(meter)) => format!("from a meter's {} in {}", meter.reading, paths::file_name(&meter.picture)),
        Some(None) => "as the designer has set it".to_owned(),
        None => "as the file states".to_owned(),
    };
    format!("The value 1 is {} cd/m², {origin}", short_number(picture.scale_cd_m2 / source.dimmers.all))
}

fn view(viewpoint: &Viewpoint, frame: &LoadedPicture) -> String {
    let projection = frame.picture().projection;
    let view = viewpoint.look.view;
    let framing = if frame.is_looked_into() {
        format!("{:.0}° wide, turned {:.0}° to the right and {:.0}° up", view.width_deg, view.yaw_deg, view.pitch_deg)
    } else {
        format!("{:.0}° wide, {}", projection.field_of_view_deg()[0], projection.kind().name())
    };
    let [across, down] = viewpoint.look.gaze.map(|share| 100.0 * share);
    format!("{framing}. The gaze rests {across:.0}% from the left and {down:.0}% from the top")
}

fn adaptation(presentation: &Presentation, case: &Case) -> String {
    let clock = &case.viewpoint.clock;
    let since = duration(clock.time_s());
    let mut words = match clock.origin_in_words() {
        Some(origin) => format!("{since} after coming from {origin}"),
        None if clock.past.is_empty() => "Fully adapted".to_owned(),
        None => format!("{since} after being fully adapted"),
    };
    if let Some(course) = AdaptationCourse::of(&case.observer.graph.graph).filter(|_| *clock != Default::default()) {
        words += &format!(". The pictures show {}", course.words());
    }
    if presentation.comparison.is_some_and(|comparison| comparison.locks_adaptation) {
        words += ". Both sides are shown as seen with the first one's adaptation";
    }
    words
}
