//! The viewer: the sides in their panes, with what is written over them.

mod banners;
mod comparing;
mod fit;
mod inspector;
mod keys;
mod layout;
mod marking;
mod pointer;
mod reading;
mod toolbar;
mod transport;

use egui::{Align2, Color32, Pos2, Rect, Response, Sense, Ui, Vec2, pos2, vec2};
use entoptic_nodes::plan::Domain;
use entoptic_report::draw::{Key, Outlines, place_of_source};
use entoptic_study::{DrawnIn, Framing, Layout, Presentation, paths};
pub use fit::Fit;
use layout::{Place, Zoom};

use super::action::{Action, Actions};
use super::context::Context;
use super::panels::plots;
use super::preview::PreviewFrame;
use super::style;

const UNIT: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
/// The gap between the edge of the room and a tag.
const INSET: f32 = 8.0;
/// Of the room, for a value that is kept beside the picture.
const BESIDE_SHARE: f32 = 0.36;

#[derive(Default)]
pub struct Viewer {
    zoom: Zoom,
    /// The room for pictures, in the screen's pixels.
    room: Option<Vec2>,
    draft: Option<marking::Draft>,
    /// Whether this drag has added its region.
    is_drawing_region: bool,
    has_welcomed: bool,
}

/// How many views lie side by side.
fn panes_of(presentation: &Presentation) -> f32 {
    let is_split = presentation.layout() == Some(Layout::SideBySide);
    f32::from((1 + u8::from(is_split)) * (1 + u8::from(presentation.overlays.stereo)))
}

impl Viewer {
    pub fn zoom_out(&mut self) {
        self.zoom = Zoom::default();
    }

    pub fn fit(&self, presentation: &Presentation) -> Option<Fit> {
        Some(Fit::new(
            self.room? / vec2(panes_of(presentation), 1.0),
            self.zoom.factor,
            presentation.viewpoint().aspect,
        ))
    }

    /// Gives the room that the pictures have.
    pub fn show(&mut self, ui: &mut Ui, context: &Context<'_>, actions: &mut Actions) -> Rect {
        let filling = self.fit(context.presentation).map(|fit| fit.aspect_of_pane());
        egui::Panel::top("viewer tools").show(ui, |ui| toolbar::show(ui, context, filling, actions));
        if let Some(port) = &context.selection.port {
            egui::Panel::top("inspected value").show(ui, |ui| inspector::row(ui, port, context, actions));
        }
        egui::Panel::bottom("time").show(ui, |ui| transport::show(ui, context, actions));
        if !self.has_welcomed && paths::is_sample(&context.case.picture.path) {
            self.has_welcomed = banners::welcome(ui, actions);
        }
        banners::show(ui, context, actions);
        let mut room = ui.available_rect_before_wrap();
        ui.painter().rect_filled(room, 0.0, style::BACKDROP);
        if let Some(port) = &context.selection.beside {
            let kept;
            (room, kept) = room.split_left_right_at_fraction(1.0 - BESIDE_SHARE);
            inspector::beside(ui, kept, port, context, actions);
        }
        self.room = Some(room.size() * ui.pixels_per_point());
        // Inspecting a value takes some room, but must not change what the view takes in.
        let is_inspecting = context.selection.port.is_some() || context.selection.beside.is_some();
        let follows_window = context.document.follows_window() && !is_inspecting;
        let aspect = self.fit(context.presentation).map(|fit| fit.aspect_of_pane());
        if let Some(aspect) = aspect.filter(|&aspect| aspect != context.viewpoint.aspect && follows_window) {
            actions.push(Action::Aspect(aspect));
        }
        if let Some(shown) = context.preview.shown() {
            self.pictures(ui, room, shown, context, actions);
        }
        room
    }

    fn pictures(
        &mut self,
        ui: &mut Ui,
        mut room: Rect,
        shown: &PreviewFrame,
        context: &Context<'_>,
        actions: &mut Actions,
    ) {
        if !shown.sides[0].profile.is_empty() {
            let plot;
            (room, plot) = room.split_left_right_at_fraction(0.5);
            plots::radial_profile(&mut ui.new_child(egui::UiBuilder::new().max_rect(plot.shrink(10.0))), shown);
        }
        let response = ui.interact(room, ui.id().with("picture"), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Viewer"));
        let places = layout::places(room, shown, context.presentation.comparison.as_ref(), self.zoom);
        for (place, texture) in places.iter().zip(context.preview.textures()) {
            ui.painter_at(place.visible).image(texture.id(), place.whole, UNIT, Color32::WHITE);
        }
        places.iter().for_each(|place| draw_over_side(ui, place, shown, context));
        pointer::navigate(ui, &response, &places, &mut self.zoom, context, actions);
        if let Some(mark) = context.selection.marking {
            marking::show(ui, &response, &places, shown, mark, &mut self.draft, actions);
        } else {
            self.draft = None;
            pointer::region(ui, &response, &places, shown, context.viewpoint, &mut self.is_drawing_region, actions);
        }
        if let Some((comparison, second)) = context.presentation.comparison.as_ref().zip(places.get(1)) {
            pointer::wipe(ui, &places[0], second, comparison, context, actions);
        }
        // The gaze starts on the wipe's line, so its ring has to lie on top.
        pointer::gaze(ui, &response, &places, shown, context, actions);
        write_over_room(ui, &response, &places, shown, context);
    }
}

fn draw_outlines(ui: &Ui, place: &Place, shown: &PreviewFrame, context: &Context<'_>) {
    let results = context.preview.numbers().results().and_then(|sides| sides.get(place.side));
    let sources = results.map_or(&[][..], |results| results.measures.listed_sources());
    let view_size = <[f32; 2]>::from(place.copy(0).size()).into();
    let size_of = |words: &str| keys::size_of(ui.painter(), words);
    let outlines = Outlines::new(context.presentation, shown.request(), place.side, sources, view_size, size_of);
    for copy in place.copies() {
        keys::outlines(&ui.painter_at(copy.intersect(place.visible)), &outlines, copy);
    }
    let pointed = context.selection.source.filter(|&(side, _)| side == place.side).map(|(_, index)| index);
    let point = pointed.and_then(|index| place_of_source(sources.get(index)?, shown.request(), place.side));
    if let Some((index, point)) = pointed.zip(point) {
        let view = place.copy(0);
        keys::point_out(ui, index + 1, view.lerp_inside(vec2(point.x, point.y)), view.intersect(place.pane));
    }
}

/// What is marked on a picture, or the axes of a grid.
fn draw_over_side(ui: &Ui, place: &Place, shown: &PreviewFrame, context: &Context<'_>) {
    let seen = &shown.seen[place.side];
    if place.shows_view {
        draw_outlines(ui, place, shown, context);
    } else if !matches!(seen.image.domain, Domain::Picture(_)) && (place.side == 0 || !place.is_wiped) {
        keys::axes(ui.painter(), place.copy(0), place.pane, &seen.image);
    }
    if matches!(shown.key, Key::Complex { .. }) && place.side == 0 {
        let frame = place.whole.intersect(place.pane).shrink(6.0);
        keys::tag(ui, frame.left_bottom(), Align2::LEFT_BOTTOM, "magnitude");
        keys::tag(ui, frame.right_bottom(), Align2::RIGHT_BOTTOM, "phase");
    }
}

fn write_over_room(ui: &Ui, response: &Response, places: &[Place], shown: &PreviewFrame, context: &Context<'_>) {
    let room = response.rect.shrink(INSET);
    for (side, corner) in shown.sides.iter().zip([Align2::LEFT_TOP, Align2::RIGHT_TOP]) {
        if let Some(label) = &side.label {
            keys::tag(ui, corner.pos_in_rect(&room), corner, label);
        }
    }
    keys::key(ui, room, shown.key);
    if let Some(mark) = context.selection.marking {
        keys::tag(ui, room.center_bottom(), Align2::CENTER_BOTTOM, marking::hint(mark));
    }
    if let Some(reading) = reading::under_pointer(response, places, shown) {
        keys::tag(ui, room.right_bottom(), Align2::RIGHT_BOTTOM, &reading);
    }
}

/// What a shape is drawn in when the user draws it on this side.
fn drawing_surface(shown: &PreviewFrame, side: usize) -> DrawnIn {
    let request = shown.request();
    let Framing { view, aspect } = request.framing(side).unwrap_or(Framing { view: request.look.view, aspect: 1.0 });
    request.sides[side].picture.drawing_surface(view, aspect)
}
