//! Leads each wire from pin to pin around the boxes, and beside the other wires instead of along them.
//!
//! ```text
//!  pin ──┐                 pin ──┐  ┌───┐  ┌── pin
//!        └── pin                 │  │box│  │
//!                                │  └───┘  │
//!     one turn                   └─────────┘  a lane
//! ```
//!
//! The wires of one output share their way as far as they can.

use egui::{Pos2, Rect, Vec2, pos2};

/// The least distance from a box to a wire that passes it.
const CLEARANCE: f32 = 11.0;
/// Between wires that run side by side, and how many may do so next to one box.
const SPACING: f32 = 7.0;
const TRACKS: u8 = 6;
/// So many lanes are tried, the nearest first.
const LANES: usize = 48;
/// A wire goes no further out of its way.
const REACH: f32 = 300.0;
/// In a larger graph wires may share a track, which keeps dragging quick.
const MOST_WIRES_KEPT_APART: usize = 200;

/// What a way costs, as a length.
const BEHIND_A_BOX: f32 = 1e5;
const ALONG_ANOTHER: f32 = 2e3;
const ACROSS_ANOTHER: f32 = 15.0;
/// Of the length that it shares with a wire of the same output.
const SHARED_REBATE: f32 = 0.3;

#[derive(Clone, Copy, PartialEq)]
pub struct Ends {
    pub from: Pos2,
    pub to: Pos2,
}

/// The corners of a wire, with its ends.
pub type Route = Vec<Pos2>;

pub fn routes(wires: &[Ends], boxes: &[Rect]) -> Vec<Route> {
    let mut routes = vec![Route::new(); wires.len()];
    let mut shortest_first: Vec<usize> = (0..wires.len()).collect();
    shortest_first.sort_by_key(|&wire| (wires[wire].to.x - wires[wire].from.x).abs() as u32);
    let keeps_apart = wires.len() <= MOST_WIRES_KEPT_APART;
    // In a second round, the early wires know of the late ones.
    for &wire in shortest_first.iter().cycle().take(wires.len() * (1 + usize::from(keeps_apart))) {
        routes[wire].clear();
        routes[wire] = Surroundings::new(wires[wire], boxes, if keeps_apart { &routes } else { &[] }).best_route();
    }
    routes
}

/// Its straight segments, each as a rectangle without thickness.
pub fn segments(route: &[Pos2]) -> impl Iterator<Item = Rect> {
    route.windows(2).map(|ends| Rect::from_two_pos(ends[0], ends[1]))
}

/// A pin lies on its box's edge, which does not count.
pub fn passes_behind(route: &[Pos2], frame: Rect) -> bool {
    segments(route).any(|segment| segment.intersects(frame.shrink2(Vec2::new(1.0, -2.0))))
}

/// How far two segments run along each other; `None` if they do not meet.
pub fn shared_length(a: Rect, b: Rect) -> Option<f32> {
    let near = Vec2::splat(SPACING / 2.0 - 1.0);
    let overlap = a.max.min(b.max) - a.min.max(b.min);
    (overlap.x >= -near.x && overlap.y >= -near.y).then_some(overlap.max_elem().max(0.0))
}

/// All that lies near one wire.
struct Surroundings {
    ends: Ends,
    boxes: Vec<Rect>,
    /// The segments of other wires, each with whether it has the same output.
    others: Vec<(Rect, bool)>,
}

fn tracks() -> impl Iterator<Item = f32> {
    (0..TRACKS).map(|track| CLEARANCE + f32::from(track) * SPACING)
}

impl Surroundings {
    fn new(ends: Ends, boxes: &[Rect], routes: &[Route]) -> Self {
        let near = Rect::from_two_pos(ends.from, ends.to).expand2(Vec2::new(tracks().fold(0.0, f32::max), REACH));
        let others = routes.iter().flat_map(|route| segments(route).map(|segment| (segment, route[0] == ends.from)));
        Self {
            ends,
            boxes: boxes.iter().copied().filter(|frame| frame.intersects(near)).collect(),
            others: others.filter(|(segment, _)| segment.intersects(near)).collect(),
        }
    }

    fn cost(&self, route: &[Pos2]) -> f32 {
        let behind = self.boxes.iter().filter(|&&frame| passes_behind(route, frame)).count();
        BEHIND_A_BOX * behind as f32 + segments(route).map(|segment| self.cost_of_segment(segment)).sum::<f32>()
    }

    fn cost_of_segment(&self, segment: Rect) -> f32 {
        let mut cost = segment.size().max_elem();
        let mut shared = 0.0f32;
        for &(other, has_same_output) in &self.others {
            match shared_length(segment, other) {
                Some(length) if has_same_output => shared = shared.max(length),
                Some(0.0) => cost += ACROSS_ANOTHER,
                Some(_) => cost += ALONG_ANOTHER,
                None => {}
            }
        }
        cost - SHARED_REBATE * shared
    }

    /// The choice whose route costs least; the first of equals.
    fn cheapest(&self, choices: impl Iterator<Item = f32>, route_of: impl Fn(f32) -> Route) -> Option<f32> {
        let costs = choices.map(|choice| (self.cost(&route_of(choice)), choice));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, choice)| choice)
    }

    fn best_route(&self) -> Route {
        let direct = self.with_one_turn();
        if let Some(route) = direct.as_ref().filter(|route| self.cost(route) < ALONG_ANOTHER) {
            return route.clone();
        }
        let by_lane = self.by_a_lane();
        direct.filter(|route| self.cost(route) <= self.cost(&by_lane)).unwrap_or(by_lane)
    }

    /// `None` for a wire that runs backwards.
    fn with_one_turn(&self) -> Option<Route> {
        let Ends { from, to } = self.ends;
        let middle = from.x.midpoint(to.x);
        let columns = [middle].into_iter().chain(tracks().flat_map(|track| [from.x + track, to.x - track]));
        let route_of = |x: f32| vec![from, pos2(x, from.y), pos2(x, to.y), to];
        self.cheapest(columns.filter(|x| (from.x..to.x).contains(x)), route_of).map(route_of)
    }

    /// Out from the pin, along a lane that no box lies in, and back to the other pin.
    fn by_a_lane(&self) -> Route {
        let Ends { from, to } = self.ends;
        let route_of = |out: f32, lane: f32, back: f32| {
            vec![from, pos2(out, from.y), pos2(out, lane), pos2(back, lane), pos2(back, to.y), to]
        };
        let beside = |frame: &Rect| {
            let frame = *frame;
            tracks().flat_map(move |track| [frame.top() - track, frame.bottom() + track])
        };
        let mut lanes: Vec<f32> = self.boxes.iter().flat_map(beside).map(f32::round).collect();
        let middle = from.y.midpoint(to.y);
        lanes.sort_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()).then(a.total_cmp(b)));
        lanes.dedup();
        let (mut out, mut back) = (from.x + CLEARANCE, to.x - CLEARANCE);
        let is_clear = |&lane: &f32| {
            let way = [pos2(out, lane), pos2(back, lane)];
            !self.boxes.iter().any(|frame| passes_behind(&way, frame.expand2(Vec2::Y * (CLEARANCE - 4.0))))
        };
        let lanes: Vec<f32> = lanes.into_iter().filter(is_clear).take(LANES).collect();

        let mut lane = middle;
        // The best lane depends on the columns, and they on it.
        for _ in 0..2 {
            lane = self.cheapest(lanes.iter().copied(), |lane| route_of(out, lane, back)).unwrap_or(lane);
            out = self.cheapest(tracks().map(|track| from.x + track), |out| route_of(out, lane, back)).unwrap_or(out);
            back = self.cheapest(tracks().map(|track| to.x - track), |back| route_of(out, lane, back)).unwrap_or(back);
        }
        route_of(out, lane, back)
    }
}
