//! The wires between the boxes: where they run, which one the pointer is on, and how they are drawn.

use egui::{Color32, Pos2, Rect, Shape};
use entoptic_nodes::Graph;
use entoptic_nodes::graph::Port;

use super::nodes::Drawn;
use super::routing::{self, Ends, Route};
use crate::editor::document::boxes::NodeBox;
use crate::editor::style;

const CORNER_RADIUS: f32 = 6.0;

pub struct Wire {
    pub source: Port,
    pub inputs: Vec<(String, usize)>,
    pub route: Route,
    colour: Color32,
    /// Whether it has found no way around a box, and so is drawn over it.
    pub is_blocked: bool,
}

/// The routes of all wires, in the graph's own coordinates.
#[derive(Default)]
pub struct Wires {
    pub all: Vec<Wire>,
    /// What the routes were found for. They are found again only when that changes.
    routed: (Vec<Ends>, Vec<Rect>),
}

impl Wires {
    /// `obstacles` are what they keep clear of.
    pub fn follow(&mut self, graph: &Graph, boxes: &[NodeBox], drawn: &Drawn, obstacles: Vec<Rect>) {
        let mut ends = Vec::new();
        let mut wired = Vec::new();
        for inlet in boxes.iter().flat_map(|node_box| &node_box.inlets) {
            let from = inlet.source.as_ref().and_then(|port| Some((port, *drawn.outputs.get(port)?)));
            if let Some(((port, from), &to)) = from.zip(drawn.inputs.get(&inlet.inputs[0])) {
                ends.push(Ends { from, to });
                wired.push((port, &inlet.inputs));
            }
        }
        let asked = (ends, obstacles);
        let routes = if asked == self.routed {
            self.all.drain(..).map(|wire| wire.route).collect()
        } else {
            routing::routes(&asked.0, &asked.1)
        };
        let types = graph.output_types();
        let wire = |((source, inputs), route): ((&Port, &Vec<_>), Route)| Wire {
            source: source.clone(),
            inputs: inputs.clone(),
            colour: style::port_colour(types[source.node.as_str()][source.output]),
            is_blocked: drawn.frames.iter().any(|&(_, frame)| routing::passes_behind(&route, frame)),
            route,
        };
        self.all = wired.into_iter().zip(routes).map(wire).collect();
        self.routed = asked;
    }

    pub fn bounds(&self) -> Rect {
        self.all.iter().flat_map(|wire| routing::segments(&wire.route)).fold(Rect::NOTHING, Rect::union)
    }

    /// The places of those within `reach` of a point, the nearest first.
    pub fn near(&self, point: Pos2, reach: f32) -> Vec<usize> {
        let distance = |wire: &Wire| {
            routing::segments(&wire.route).map(|segment| segment.distance_to_pos(point)).fold(f32::MAX, f32::min)
        };
        let mut near: Vec<(usize, f32)> =
            self.all.iter().map(distance).enumerate().filter(|&(_, distance)| distance <= reach).collect();
        near.sort_by(|a, b| a.1.total_cmp(&b.1));
        near.into_iter().map(|(index, _)| index).collect()
    }
}

impl Wire {
    pub fn touches(&self, nodes: &[String]) -> bool {
        nodes.contains(&self.source.node) || self.inputs.iter().any(|(id, _)| nodes.contains(id))
    }

    pub fn runs_under(&self, frame: Rect) -> bool {
        routing::passes_behind(&self.route, frame)
    }

    pub fn shape(&self, stands_out: bool) -> Shape {
        let stroke =
            if stands_out { (2.6, self.colour) } else { (1.5, self.colour.lerp_to_gamma(super::BACKGROUND, 0.3)) };
        Shape::line(rounded(&self.route), stroke)
    }
}

fn rounded(route: &[Pos2]) -> Vec<Pos2> {
    // A turn of less than a point would only make a knot in the line.
    if let &[from, _, _, to] = route
        && (from.y - to.y).abs() < 1.0
    {
        return vec![from, to];
    }
    let mut points = Vec::from_iter(route.first().copied());
    for &[before, corner, after] in route.array_windows() {
        let radius = CORNER_RADIUS.min(corner.distance(before).min(corner.distance(after)) / 2.0);
        let [start, end] = [before, after].map(|other| corner + (other - corner).normalized() * radius);
        points
            .extend([0.0, 0.33, 0.67, 1.0].map(|share| start.lerp(corner, share).lerp(corner.lerp(end, share), share)));
    }
    points.extend(route.last());
    points.dedup();
    points
}
