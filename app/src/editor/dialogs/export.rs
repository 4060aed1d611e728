//! Says whether a graph is light enough for a headset.

use egui::Ui;
use entoptic_nodes::plan::{Frustum, Scene};
use entoptic_nodes::{Graph, GraphError, Projection};
use entoptic_runtime::schedule::{Cost, Options, PixelBytes, Schedule};
use entoptic_science::text::for_reading;
use entoptic_study::View;

use crate::editor::style;

const HEADSET_SIZE: [u32; 2] = [1440, 1600];
/// A little more than the preset `vr` takes, which is the one that has been timed on a graphics card.
const MOST_DISPATCHES: u32 = 32;
const MOST_MEGABYTES: u64 = 600;

/// That of the street sample, which `bench frame --panorama` looks into.
const PANORAMA_SIZE: [u32; 2] = [4096, 2048];
const PIXEL: PixelBytes = PixelBytes { source: 16, target: 4 };

/// What one frame of a headset costs.
pub struct Costs {
    /// The cost in a program that renders each eye's view itself.
    host: Cost,
    player: Cost,
}

impl Costs {
    /// Checks the graph too.
    pub fn of(graph: &Graph) -> Result<Self, GraphError> {
        graph.check()?;
        let projection = View::HEADSET.projection(View::aspect_of(HEADSET_SIZE)).unwrap_or(Projection::PANORAMA);
        let eye = Frustum { size: HEADSET_SIZE.into(), projections: [projection; 2] };
        let host = Scene { eyes: 2, source: eye, view: eye, looks_around: false, depth: None, moves: false };
        let panorama = Frustum { size: PANORAMA_SIZE.into(), projections: [Projection::PANORAMA; 2] };
        let player = Scene { source: panorama, looks_around: true, ..host };
        let keeping = Options { shares_memory: false, ..Options::default() };
        Ok(Self {
            host: Schedule::presenting(graph, host, false, Options::default())?.cost(PIXEL),
            player: Schedule::presenting(graph, player, false, keeping)?.cost_with_still_source(PIXEL),
        })
    }

    pub fn fit(&self) -> bool {
        self.host.dispatches <= MOST_DISPATCHES && megabytes(self.host.bytes_moved) <= MOST_MEGABYTES
    }
}

fn megabytes(bytes: u64) -> u64 {
    (bytes + 500_000) / 1_000_000
}

fn words(cost: Cost) -> String {
    let [moved, needed] = [cost.bytes_moved, cost.memory_bytes].map(megabytes);
    format!("takes {} dispatches, moves at least {moved} MB and needs {needed} MB of memory", cost.dispatches)
}

pub fn show(ui: &mut Ui, costs: &Result<Costs, GraphError>) {
    let costs = match costs {
        Ok(costs) => costs,
        Err(error) => {
            ui.colored_label(style::ERROR, for_reading(&format!("Not yet: {error}")));
            return;
        }
    };
    if costs.fit() {
        ui.strong("Yes. This graph is within a headset's budget.");
    } else {
        ui.colored_label(style::ACCENT, "It would run, but it is over a headset's budget and may stutter.");
        ui.label("The preset “What a person sees, for VR” is within it. It takes this observer, and none of your other changes.");
    }
    let [width, height] = HEADSET_SIZE;
    ui.weak(format!(
        "In your own program, a frame for two eyes of {width}×{height} {}. \
        The budget is {MOST_DISPATCHES} dispatches and {MOST_MEGABYTES} MB moved.",
        words(costs.host)
    ));
    ui.weak(format!("In the player, which also looks into a panorama, it {}.", words(costs.player)));
}
