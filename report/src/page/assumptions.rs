//! What a report's numbers rest on.

use entoptic_pictures::Picture;
use entoptic_science::text::{duration, for_reading, sentence, short_number};
use entoptic_study::graphs::roles::AdaptationCourse;
use entoptic_study::graphs::{ports, warnings};
use entoptic_study::pictures::{LoadedPicture, PictureSource};
use entoptic_study::results::Results;
use entoptic_study::results::reading::about_picture;
use entoptic_study::{Case, Viewpoint, paths};

pub struct Assumptions {
    /// All cases have the same headings.
    pub facts: [(&'static str, Option<String>); 11],
    /// Those that bear on what is drawn and on no measure, in a sentence each.
    pub doubts: Vec<String>,
}

/// `is_locked` if the case is one of two that are drawn with one adaptation.
pub fn of(results: &Results, frame: &LoadedPicture, is_locked: bool) -> Assumptions {
    let case = &results.case;
    let picture = frame.picture();
    let named = &case.observer.graph;
    let lacks_depth = frame.depth().is_none() && ports::uses_depth(&named.graph, None);
    let doubts = warnings::of_picture(&named.graph)
        .into_iter()
        .chain(warnings::of_numbers(&case.observer))
        .chain(lacks_depth.then(|| ports::NO_DEPTH.to_owned()));
    let beside_measures = picture.diagnostics.iter().filter(|own| !results.measures.diagnostics.contains(own));
    let evidence: Vec<String> = picture.evidence.iter().map(|fact| for_reading(fact)).collect();
    let title = named.preset().map(|_| format!(": {}", named.title())).unwrap_or_default();
    let has_targets = !case.viewpoint.targets.is_empty();
    let facts = [
        ("Pictures", Some(files(&case.picture, picture))),
        ("Survey", (!evidence.is_empty()).then(|| evidence.join(". "))),
        ("Calibration", Some(calibration(&case.picture, frame))),
        ("Dimmers", case.picture.dimmers_in_words()),
        ("View", Some(view(&case.viewpoint, frame))),
        ("Observers", Some(case.observer.description.clone())),
        ("Adaptation", Some(adaptation(case, is_locked))),
        ("Targets", has_targets.then(|| format!("Each is looked at for {} s", case.task.viewing_time_s))),
        ("Sources of glare", Some(sources(case))),
        ("Road", results.road_assumptions()),
        ("Drawn by", Some(format!("The graph “{}”{title}", named.name))),
    ];
    Assumptions { facts, doubts: beside_measures.map(about_picture).chain(doubts.map(sentence)).collect() }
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
    let turn = |angle_deg: f32, [one_way, other_way]: [&str; 2]| match angle_deg.round() {
        0.0 => String::new(),
        angle_deg => format!(", {}° {}", angle_deg.abs(), if angle_deg > 0.0 { one_way } else { other_way }),
    };
    let framing = if frame.is_looked_into() {
        let turns = turn(view.yaw_deg, ["to the right", "to the left"]) + &turn(view.pitch_deg, ["up", "down"]);
        format!("{:.0}° wide{turns}", view.width_deg)
    } else {
        format!("{:.0}° wide, {}", projection.field_of_view_deg()[0], projection.kind().name())
    };
    match viewpoint.look.gaze.map(|share| (100.0 * share).round()) {
        [50.0, 50.0] => format!("{framing}, with the gaze in its middle"),
        [across, down] => format!("{framing}, with the gaze {across}% from the left and {down}% from the top"),
    }
}

fn adaptation(case: &Case, is_locked: bool) -> String {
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
    if is_locked {
        words += ". Both figures “As seen” have the first one's adaptation";
    }
    words
}
