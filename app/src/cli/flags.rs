//! The flags that several commands take: their parsers, and what they do to a study.

use std::path::Path;

use anyhow::{Result, ensure};
use entoptic_frontend::flags::within;
use entoptic_pictures::Picture;
use entoptic_runtime::Source;
use entoptic_study::graphs::{self, UncheckedGraph, Use};
use entoptic_study::pictures::{Eyes, LoadedPicture};
use entoptic_study::{Against, Shape, Study, View, file, observers};
use glam::Vec3;

/// What an error in the first side's graph names. `opened` is the picture or the study.
pub fn graph_origin<'a>(opened: &'a Path, graph: Option<&'a Path>) -> &'a Path {
    graph.unwrap_or(if file::is_study(opened) { opened } else { "eye".as_ref() })
}

/// Gives the first side `graph` and `settings`, checks both sides' graphs, and logs what they leave out.
pub fn ready_graphs(study: &mut Study, opened: &Path, graph: Option<&Path>, settings: &[String]) -> Result<()> {
    let found = graph.map_or_else(|| Ok(UncheckedGraph::from(&study.subject.graph)), graphs::find)?;
    study.subject.graph = found.ready(graph_origin(opened, graph), settings, Use::Picture)?;
    if let Some(Against::Graph(other)) = study.comparison.as_mut().map(|comparison| &mut comparison.against) {
        *other = UncheckedGraph::from(&*other).ready(opened, &[], Use::Picture)?;
    }
    if study.comparison.is_some() && study.sides().len() == 1 {
        log::warn!("{}: the graph has no observer, so there is no other one to compare", opened.display());
    }
    for side in study.sides() {
        if let Some(unshown) = observers::unshown_in(&side.graph.graph) {
            log::warn!("{}: {unshown}", side.graph.name);
        }
    }
    Ok(())
}

/// Reads those of [`Study::side_pictures`], and refuses a view whose line of sight one of them does not show.
pub fn load_pictures(study: &Study, eyes: Eyes) -> Result<Vec<LoadedPicture>> {
    let view = study.look.view;
    let mut pictures = Vec::new();
    for source in study.side_pictures() {
        let loaded = source.load(eyes, entoptic_frontend::video::open)?;
        let projection = loaded.picture().projection;
        let [across, down] = projection.field_of_view_deg();
        ensure!(
            !source.is_looked_into || projection.is_panorama() || projection.shows(view.turn() * Vec3::Z),
            "{}: --view looks {}° to the right and {}° up, outside this {} picture of {across:.0}° by {down:.0}°",
            source.path.display(),
            view.yaw_deg,
            view.pitch_deg,
            projection.kind().name()
        );
        pictures.push(loaded);
    }
    Ok(pictures)
}

/// Numbers between commas, each in its range.
pub fn list<const N: usize>(typed: &str, ranges: [[f32; 2]; N]) -> Result<[f32; N], String> {
    let parts: Vec<&str> = typed.split(',').collect();
    let parts: [&str; N] = parts.try_into().map_err(|_| {
        format!("it takes {N} numbers between commas; write decimals with a full stop, not a decimal comma")
    })?;
    let mut numbers = [0.0; N];
    for ((number, part), range) in numbers.iter_mut().zip(parts).zip(ranges) {
        *number = within(range)(part)?;
    }
    Ok(numbers)
}

/// Points in a picture, from 0 to 1.
pub fn shares<const N: usize>(typed: &str) -> Result<[f32; N], String> {
    list(typed, [[0.0, 1.0]; N])
}

/// Two opposite corners of a rectangle, or three or more of a polygon.
pub fn shape(typed: &str) -> Result<Shape, String> {
    let numbers: Result<Vec<f32>, String> = typed.split(',').map(within([0.0, 1.0])).collect();
    let numbers =
        numbers.map_err(|cause| format!("{cause}; write shares of the picture, with a full stop as in 0.25"))?;
    let shape = match numbers.as_chunks() {
        (&[first, second], []) => Shape::Rectangle([first, second]),
        (corners, []) if (3..=Shape::MAX_CORNERS).contains(&corners.len()) => Shape::Polygon(corners.to_vec()),
        _ => {
            return Err(format!(
                "it takes X,Y for two corners of a rectangle, or for 3 to {} of a polygon",
                Shape::MAX_CORNERS
            ));
        }
    };
    if shape.has_area() { Ok(shape) } else { Err("its corners lie on one line".to_owned()) }
}

pub fn position(typed: &str) -> Result<[f32; 3], String> {
    list(typed, [[-10.0, 10.0]; 3])
}

pub fn view(typed: &str) -> Result<View, String> {
    let [yaw_deg, pitch_deg, width_deg] =
        list(typed, [View::YAW_RANGE_DEG, View::PITCH_RANGE_DEG, View::WIDTH_RANGE_DEG])?;
    Ok(View { yaw_deg, pitch_deg, width_deg })
}

pub fn size(typed: &str) -> Result<[u32; 2], String> {
    let sides = typed
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([width.trim().parse().ok()?, height.trim().parse().ok()?]));
    let [width, height]: [u32; 2] = sides.ok_or("write it as WIDTHxHEIGHT, as in 1920x1080")?;
    if width.min(height) == 0
        || width.max(height) > Source::MAX_SIDE
        || u64::from(width) * u64::from(height) > Picture::MAX_PIXELS
    {
        return Err(format!(
            "it is outside its range: 1 to {} a side, and {} million pixels",
            Source::MAX_SIDE,
            Picture::MAX_PIXELS / 1_000_000
        ));
    }
    Ok([width, height])
}
