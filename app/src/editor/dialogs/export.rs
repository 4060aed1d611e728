//! Says whether a graph is light enough for a headset.

use egui::Ui;
use entoptic_nodes::plan::{Frustum, Scene};
use entoptic_nodes::{Graph, GraphError, Projection};
use entoptic_runtime::schedule::{Cost, Options, PixelBytes, Schedule};
use entoptic_science::text::for_reading;
use entoptic_study::View;

use crate::editor::style;

const HEADSET_SIZE: [u32; 2] = [1440, 1600];
/// What the preset for headsets keeps to.
const MOST_DISPATCHES: u32 = 32;
const MOST_MEGABYTES: u64 = 600;

/// Checks the graph, and works out what a headset's frame would cost.
pub fn cost_of(graph: &Graph) -> Result<Cost, GraphError> {
    let projection = View::HEADSET.projection(View::aspect_of(HEADSET_SIZE)).unwrap_or(Projection::PANORAMA);
    let eye = Frustum { size: HEADSET_SIZE.into(), projections: [projection; 2] };
    let scene = Scene { eyes: 2, source: eye, view: eye, looks_around: false, depth: None, moves: false };
    graph.check()?;
    Ok(Schedule::presenting(graph, scene, false, Options::default())?.cost(PixelBytes { source: 16, target: 4 }))
}

fn megabytes(bytes: u64) -> u64 {
    bytes / 1_000_000
}

pub fn fits(cost: &Cost) -> bool {
    cost.dispatches <= MOST_DISPATCHES && megabytes(cost.bytes_moved) <= MOST_MEGABYTES
}

pub fn show(ui: &mut Ui, cost: &Result<Cost, GraphError>) {
    let cost = match cost {
        Ok(cost) => cost,
        Err(error) => {
            ui.colored_label(style::ERROR, for_reading(&format!("Not yet: {error}")));
            return;
        }
    };
    if fits(cost) {
        ui.strong("Yes. This graph is within a headset's budget.");
    } else {
        ui.colored_label(style::ACCENT, "It would run, but it is over a headset's budget and may stutter.");
        ui.label("The preset “What a person sees, for VR” is within it. It takes this observer, and none of your other changes.");
    }
    let [width, height] = HEADSET_SIZE;
    ui.weak(format!(
        "For two eyes of {width}×{height}, a frame takes {} dispatches, moves at least {} MB and needs {} MB of memory. \
        The budget is {MOST_DISPATCHES} dispatches and {MOST_MEGABYTES} MB moved.",
        cost.dispatches,
        megabytes(cost.bytes_moved),
        megabytes(cost.memory_bytes)
    ));
}
