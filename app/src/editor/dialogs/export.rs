//! Says whether a graph is light enough for a headset.

use std::collections::BTreeMap;

use egui::Ui;
use entoptic_nodes::plan::{Frustum, Scene};
use entoptic_nodes::{Graph, GraphError, Projection};
use entoptic_runtime::schedule::{Cost, Options, PixelBytes, Rate, Schedule};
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

/// The kind of node, the parameter and the word of each setting that saves much and changes little.
const LIGHTER: [(&str, &str, &str); 3] =
    [("aperture", "plane", "standard"), ("convolution", "region", "foveated"), ("glance", "bypassed", "true")];

/// What one frame of a headset costs.
pub struct Costs {
    /// The cost in a program that renders each eye's view itself.
    host: Cost,
    player: Cost,
    /// The node that takes the greatest share of what the host's frame has too much of, and that share.
    dearest: Option<(String, f64)>,
    pub remedy: Option<Remedy>,
}

pub struct Remedy {
    /// Each `NODE.PARAMETER` with its word.
    pub settings: Vec<(String, &'static str)>,
    /// Whether the graph is within the budget with them.
    does_fit: bool,
}

fn host_scene() -> Scene {
    let projection = View::HEADSET.projection(View::aspect_of(HEADSET_SIZE)).unwrap_or(Projection::PANORAMA);
    let eye = Frustum { size: HEADSET_SIZE.into(), projections: [projection; 2] };
    Scene { eyes: 2, source: eye, view: eye, looks_around: false, depth: None, moves: false }
}

fn host_schedule(graph: &Graph) -> Result<Schedule, GraphError> {
    Schedule::presenting(graph, host_scene(), false, Options::default())
}

/// The greater of its shares of the two budgets.
fn load(cost: Cost) -> f64 {
    (f64::from(cost.dispatches) / f64::from(MOST_DISPATCHES))
        .max(megabytes(cost.bytes_moved) as f64 / MOST_MEGABYTES as f64)
}

impl Costs {
    /// Checks the graph too.
    pub fn of(graph: &Graph) -> Result<Self, GraphError> {
        graph.check()?;
        let panorama = Frustum { size: PANORAMA_SIZE.into(), projections: [Projection::PANORAMA; 2] };
        let player = Scene { source: panorama, looks_around: true, ..host_scene() };
        let keeping = Options { shares_memory: false, ..Options::default() };
        let schedule = host_schedule(graph)?;
        let host = schedule.cost(PIXEL);
        Ok(Self {
            host,
            player: Schedule::presenting(graph, player, false, keeping)?.cost_with_still_source(PIXEL),
            dearest: dearest_node(&schedule, megabytes(host.bytes_moved) > MOST_MEGABYTES),
            remedy: remedy(graph, host)?,
        })
    }

    pub fn fit(&self) -> bool {
        load(self.host) <= 1.0
    }
}

fn dearest_node(schedule: &Schedule, goes_by_bytes: bool) -> Option<(String, f64)> {
    let mut by_node: BTreeMap<&str, u64> = BTreeMap::new();
    for pass in schedule.passes.iter().filter(|pass| pass.rate != Rate::Parameters) {
        let cost = if goes_by_bytes { schedule.bytes_moved(pass, PIXEL) } else { schedule.dispatches(pass).into() };
        *by_node.entry(&schedule.entry(pass.root()).node).or_default() += cost;
    }
    let total: u64 = by_node.values().sum();
    by_node.into_iter().max_by_key(|&(_, cost)| cost).map(|(id, cost)| (id.to_owned(), cost as f64 / total as f64))
}

/// The settings that each make the graph lighter, until it is light enough.
fn remedy(graph: &Graph, mut cost: Cost) -> Result<Option<Remedy>, GraphError> {
    let mut lighter = graph.clone();
    let mut settings = Vec::new();
    for (kind, parameter, word) in LIGHTER {
        for id in graph.feeding_output().into_iter().filter(|id| graph.nodes()[*id].kind.name == kind) {
            if load(cost) <= 1.0 {
                break;
            }
            let path = format!("{id}.{parameter}");
            let mut tried = lighter.clone();
            tried.set(&path, word)?;
            let tried_cost = host_schedule(&tried)?.cost(PIXEL);
            if tried_cost.bytes_moved < cost.bytes_moved {
                (lighter, cost) = (tried, tried_cost);
                settings.push((path, word));
            }
        }
    }
    Ok((!settings.is_empty()).then_some(Remedy { settings, does_fit: load(cost) <= 1.0 }))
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
        if let Some((id, share)) = &costs.dearest {
            ui.label(format!("The costliest node is “{id}”, with {:.0}% of the work.", 100.0 * share));
        }
        if let Some(Remedy { settings, does_fit }) = &costs.remedy {
            let settings: Vec<String> = settings.iter().map(|(path, word)| format!("{path}={word}")).collect();
            let outcome = if *does_fit { "is within the budget" } else { "is lighter, though still over the budget" };
            ui.label(format!("With {} it {outcome}. All your other changes stay.", settings.join(" and ")));
        }
    }
    let [width, height] = HEADSET_SIZE;
    ui.weak(format!(
        "In your own program, a frame for two eyes of {width}×{height} {}. \
        The budget is {MOST_DISPATCHES} dispatches and {MOST_MEGABYTES} MB moved.",
        words(costs.host)
    ));
    ui.weak(format!("In the player, which also looks into a panorama, it {}.", words(costs.player)));
}
