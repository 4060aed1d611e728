//! The window's size and its panels' sizes, which are kept from run to run.

use egui::{Color32, CursorIcon, Rangef, Rect, Sense, Ui, Vec2, ViewportCommand, vec2};
use serde::{Deserialize, Serialize};

use super::style;

const USUAL_WINDOW: Vec2 = vec2(1440.0, 900.0);
/// A screen of 1920×1080 at a scale of 2 has room for it.
pub const LEAST_WINDOW: Vec2 = vec2(800.0, 460.0);
/// What a title bar and a task bar take of a screen.
const SYSTEM_BARS: Vec2 = vec2(0.0, 80.0);
/// A lower window gives the picture all of its height, until the user asks for the graph.
const LEAST_HEIGHT_WITH_GRAPH: f32 = 720.0;
const LEAST_VIEWER: Vec2 = vec2(420.0, 260.0);
const LEAST_SIDE_WIDTH: f32 = 300.0;
const LEAST_GRAPH_HEIGHT: f32 = 90.0;
const DIVIDER_THICKNESS: f32 = 7.0;

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct WindowLayout {
    /// While it is not maximised.
    window: [f32; 2],
    pub is_maximised: bool,
    side_width: f32,
    graph_height: f32,
    /// `None` until the user chooses.
    pub shows_graph: Option<bool>,
    /// Whether the table of all cases stands in the graph's place.
    #[serde(skip)]
    pub shows_cases: bool,
    #[serde(skip)]
    has_fitted_screen: bool,
    /// From then on, the graph gets no more height than the user gave it.
    #[serde(skip)]
    has_dragged_divider: bool,
}

impl Default for WindowLayout {
    fn default() -> Self {
        Self {
            window: USUAL_WINDOW.into(),
            is_maximised: false,
            side_width: 340.0,
            graph_height: 240.0,
            shows_graph: None,
            shows_cases: false,
            has_fitted_screen: false,
            has_dragged_divider: false,
        }
    }
}

impl WindowLayout {
    pub fn window_size(&self) -> Vec2 {
        /// No texture may be much larger.
        const LARGEST: Vec2 = Vec2::splat(8000.0);
        Vec2::from(self.window).max(LEAST_WINDOW).min(LARGEST)
    }

    /// Call it every frame. Only the system knows how much of a screen is free, so a window that may be too large is maximised.
    pub fn follow(&mut self, window: &egui::Context) {
        let viewport = window.input(|input| input.viewport().clone());
        self.is_maximised = viewport.maximized.unwrap_or_default();
        if let Some(screen) = viewport.monitor_size.filter(|_| !self.has_fitted_screen) {
            self.has_fitted_screen = true;
            let fitting = self.window_size().min((screen - SYSTEM_BARS).max(LEAST_WINDOW));
            if fitting != self.window_size() {
                self.window = fitting.into();
                window.send_viewport_cmd(ViewportCommand::InnerSize(fitting));
                window.send_viewport_cmd(ViewportCommand::Maximized(true));
            }
        } else if !self.is_maximised && viewport.minimized != Some(true) {
            self.window = (window.content_rect().size() * window.zoom_factor()).into();
        }
    }

    pub fn has_graph(&self, window: &egui::Context) -> bool {
        !self.shows_cases && self.shows_graph.unwrap_or(window.content_rect().height() >= LEAST_HEIGHT_WITH_GRAPH)
    }

    pub fn show_graph(&mut self, is_shown: bool) {
        self.shows_graph = Some(is_shown);
        self.shows_cases = false;
    }

    pub fn side_panel(&mut self, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
        let range = Rangef::new(LEAST_SIDE_WIDTH, (ui.available_width() - LEAST_VIEWER.x).max(LEAST_SIDE_WIDTH));
        let width = within(self.side_width, range);
        still(egui::Panel::right("inspector"), width).show(ui, contents);
        if let Some(offset) =
            divider(ui, egui::Panel::right("side divider"), CursorIcon::ResizeHorizontal, "Side divider")
        {
            self.side_width = within(width - offset.x, range);
        }
    }

    /// The panel under the viewer, for the graph or the table of all cases. A graph of several rows may take up to
    /// half of the height, for as long as it has `wanted_height`.
    pub fn lower_panel(&mut self, ui: &mut Ui, wanted_height: f32, contents: impl FnOnce(&mut Ui)) {
        if !self.has_graph(ui.ctx()) && !self.shows_cases {
            return;
        }
        let range = Rangef::new(LEAST_GRAPH_HEIGHT, (ui.available_height() - LEAST_VIEWER.y).max(LEAST_GRAPH_HEIGHT));
        let may_grow = !(self.has_dragged_divider || self.shows_cases);
        let granted = if may_grow { wanted_height.min(ui.available_height() / 2.0) } else { 0.0 };
        let height = within(self.graph_height.max(granted), range);
        still(egui::Panel::bottom("graph"), height).frame(egui::Frame::NONE).show(ui, contents);
        if let Some(offset) =
            divider(ui, egui::Panel::bottom("graph divider"), CursorIcon::ResizeVertical, "Graph divider")
        {
            self.graph_height = within(height - offset.y, range);
            self.has_dragged_divider = true;
        }
    }
}

/// Unlike a clamp, it mends a size that is not a number.
fn within(size: f32, range: Rangef) -> f32 {
    range.min.max(size).min(range.max)
}

fn still(panel: egui::Panel, size: f32) -> egui::Panel {
    panel.resizable(false).show_separator_line(false).exact_size(size)
}

/// A bar with a grip. While it is dragged, it gives the pointer's offset from its middle.
fn divider(ui: &mut Ui, panel: egui::Panel, cursor: CursorIcon, name: &str) -> Option<Vec2> {
    const GRIP: Vec2 = Vec2::splat(44.0);
    let shown = still(panel, DIVIDER_THICKNESS).frame(egui::Frame::NONE).show(ui, |ui| {
        let bar = ui.max_rect();
        let response = ui.allocate_rect(bar, Sense::drag()).on_hover_cursor(cursor);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, name));
        let is_held = response.hovered() || response.dragged();
        ui.painter().rect_filled(bar, 0.0, Color32::from_gray(if is_held { 80 } else { 52 }));
        let grip = Rect::from_center_size(bar.center(), GRIP).intersect(bar.shrink(2.0));
        ui.painter().rect_filled(grip, 1.5, if is_held { style::INK } else { Color32::from_gray(140) });
        response.interact_pointer_pos().filter(|_| response.dragged()).map(|pointer| pointer - bar.center())
    });
    shown.inner
}
