//! The viewer: the picture, and the pointer's work on it.

mod keys;
mod time;
mod toolbar;

use egui::{Align2, Color32, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, pos2, vec2};
use entoptic_nodes::plan::Domain;
use entoptic_pictures::Picture;
use entoptic_science::text::short_number;

use super::panels::plots;
use super::preview::display::{Key, Overlays};
use super::preview::{Against, Shown};
use super::{Editor, style};
use crate::view::View;

/// The most pixels in a preview. "Save picture" has no such limit.
const MAX_PREVIEW_PIXELS: f32 = 4.2e6;
const UNIT: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

pub struct Viewer {
    /// What is shown instead of the output.
    pub port: Option<String>,
    pub view: View,
    pub gaze: Pos2,
    pub gaze_follows_pointer: bool,
    pub time: time::Time,
    pub against: Against,
    pub locks_adaptation: bool,
    pub is_stereo: bool,
    pub overlays: Overlays,
    /// The probed rectangle, from 0 to 1.
    pub region: Option<Rect>,
    is_side_by_side: bool,
    wipe: f32,
    zoom: f32,
    /// The point of the picture that lies in the middle of its pane.
    centre: Pos2,
    /// The room for pictures, in the screen's pixels.
    room: Option<Vec2>,
}

impl Default for Viewer {
    fn default() -> Self {
        Self {
            port: None,
            view: View::default(),
            gaze: UNIT.center(),
            gaze_follows_pointer: false,
            time: time::Time::default(),
            against: Against::Nothing,
            locks_adaptation: false,
            is_stereo: false,
            overlays: Overlays::default(),
            region: None,
            is_side_by_side: false,
            wipe: 0.5,
            zoom: 1.0,
            centre: UNIT.center(),
            room: None,
        }
    }
}

impl Viewer {
    pub fn frame_picture(&mut self) {
        self.zoom = 1.0;
        self.centre = UNIT.center();
        self.view = View::default();
        self.region = None;
    }

    /// A panorama's view fills its pane. Another picture is shrunk by a whole factor, to no less than is shown.
    pub fn render_size(&self, picture: &Picture, is_comparison: bool) -> Option<[u32; 2]> {
        let panes = (1 + u8::from(is_comparison && self.is_side_by_side)) * (1 + u8::from(self.is_stereo));
        let pane = (self.room? / vec2(panes.into(), 1.0)).max(Vec2::splat(16.0));
        let size = if picture.projection.is_panorama() {
            (pane * (MAX_PREVIEW_PIXELS / (pane.x * pane.y)).sqrt().min(1.0) / 8.0).round() * 8.0
        } else {
            let whole = vec2(picture.size[0] as f32, picture.size[1] as f32);
            let least = (whole.x * whole.y / MAX_PREVIEW_PIXELS).sqrt().ceil();
            (whole / ((whole / pane).max_elem() / self.zoom).floor().max(least)).ceil()
        };
        Some([size.x as u32, size.y as u32])
    }

    /// Where a picture of that shape lies in a pane.
    fn placed(&self, pane: Rect, aspect: f32, is_fixed: bool) -> Rect {
        let (zoom, centre) = if is_fixed { (1.0, UNIT.center()) } else { (self.zoom, self.centre) };
        let size = vec2(aspect, 1.0) * (pane.width() / aspect).min(pane.height()) * zoom;
        Rect::from_min_size(pane.center() - centre.to_vec2() * size, size)
    }

    fn navigate(&mut self, ui: &Ui, response: &Response, picture: Rect, looks_around: bool) {
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta.y, input.zoom_delta()));
        let magnify = if response.contains_pointer() { pinch * (scroll / 500.0).exp() } else { 1.0 };
        let drag = if ui.input(|input| input.modifiers.shift) { Vec2::ZERO } else { response.drag_delta() };
        if looks_around {
            let degrees =
                drag / picture.width() * 2.0 * (self.view.width_deg.min(120.0) / 2.0).to_radians().tan().to_degrees();
            self.view.yaw_deg = (self.view.yaw_deg - degrees.x + 180.0).rem_euclid(360.0) - 180.0;
            self.view.pitch_deg = (self.view.pitch_deg + degrees.y).clamp(-90.0, 90.0);
            self.view.width_deg = (self.view.width_deg / magnify).clamp(10.0, 140.0);
        } else {
            let zoom = (self.zoom * magnify).clamp(1.0, 64.0);
            let anchor = response.hover_pos().map_or(self.centre, |pointer| share_of(picture, pointer));
            let centre = anchor + (self.centre - anchor) * self.zoom / zoom - drag / picture.size();
            self.zoom = zoom;
            self.centre = if zoom == 1.0 { UNIT.center() } else { UNIT.clamp(centre) };
        }
        if response.double_clicked() {
            self.frame_picture();
        }
    }

    /// The gaze marker and the probed region, on one eye's picture.
    fn markers(&mut self, ui: &Ui, response: &Response, eye: Rect) {
        let painter = ui.painter_at(response.rect);
        let handle =
            Rect::from_center_size(eye.lerp_inside(self.gaze.to_vec2()), Vec2::splat(24.0)).intersect(response.rect);
        let marker = ui.interact(
            handle,
            ui.id().with("gaze"),
            if self.gaze_follows_pointer { Sense::hover() } else { Sense::drag() },
        );
        marker.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "Gaze marker"));
        let followed = response.hover_pos().filter(|pointer| self.gaze_follows_pointer && eye.contains(*pointer));
        if let Some(pointer) = marker.interact_pointer_pos().filter(|_| marker.dragged()).or(followed) {
            self.gaze = UNIT.clamp(share_of(eye, pointer));
        }
        for stroke in [
            Stroke::new(3.0, Color32::from_black_alpha(110)),
            Stroke::new(1.2, style::port_colour(Some(entoptic_nodes::PortType::Gaze))),
        ] {
            painter.circle_stroke(
                eye.lerp_inside(self.gaze.to_vec2()),
                if marker.hovered() { 11.0 } else { 9.0 },
                stroke,
            );
        }
        marker.on_hover_cursor(egui::CursorIcon::Grab).on_hover_text("Where the observer looks. Drag it.");

        if let (true, Some(start), Some(end)) = ui.input(|input| {
            (input.modifiers.shift && response.dragged(), input.pointer.press_origin(), input.pointer.latest_pos())
        }) {
            self.region = Some(Rect::from_two_pos(UNIT.clamp(share_of(eye, start)), UNIT.clamp(share_of(eye, end))));
        } else if response.clicked() {
            self.region = None;
        }
        if let Some(region) = self.region {
            let shown =
                Rect::from_min_max(eye.lerp_inside(region.min.to_vec2()), eye.lerp_inside(region.max.to_vec2()));
            painter.rect_stroke(shown, 0.0, (1.5, style::ACCENT), egui::StrokeKind::Outside);
        }
    }

    fn wipe_handle(&mut self, ui: &Ui, pane: Rect) {
        let x = pane.lerp_inside(vec2(self.wipe, 0.0)).x;
        let handle =
            ui.interact(Rect::from_x_y_ranges(x - 6.0..=x + 6.0, pane.y_range()), ui.id().with("wipe"), Sense::drag());
        self.wipe = (self.wipe + handle.drag_delta().x / pane.width()).clamp(0.02, 0.98);
        ui.painter().vline(x, pane.y_range(), (if handle.hovered() { 3.0 } else { 1.5 }, Color32::from_gray(230)));
        handle.on_hover_cursor(egui::CursorIcon::ResizeHorizontal);
    }
}

fn share_of(rect: Rect, point: Pos2) -> Pos2 {
    ((point - rect.min) / rect.size()).to_pos2()
}

/// The shape of a side's pixels on the screen, and how many copies of the grid lie side by side in them.
fn shape(shown: &Shown, side: usize) -> (f32, f32) {
    let image = &shown.sides[side].image;
    let [width, height] = shown.sides[side].pixels.size.map(|side| side as f32);
    let copies = width / image.size[0] as f32;
    match image.domain {
        Domain::Picture([projection, _]) => (copies * projection.extent().x / projection.extent().y, copies),
        _ => (width / height, copies),
    }
}

/// What the pointer is over.
fn probe(shown: &Shown, point: Pos2) -> String {
    let image = &shown.sides[0].image;
    let [x, y] = [(point.x, 0), (point.y, 1)]
        .map(|(share, axis)| ((share * image.size[axis] as f32) as usize).min(image.size[axis] as usize - 1));
    let element = &image.eye(0)[(y * image.size[0] as usize + x) * image.channels..][..image.channels];
    let value = match *element {
        [r, g, b] => short_number(entoptic_science::colour::luminance_of([r, g, b].into())),
        [real, imaginary] => format!(
            "magnitude {}, phase {:.0}°",
            short_number(real.hypot(imaginary)),
            imaginary.atan2(real).to_degrees()
        ),
        _ => short_number(element[0]),
    };
    let scene = || format!("{} cd/m²", short_number(shown.light.mean_luminance_cd_m2([point.into(); 2]) as f32));
    match (image.domain, image.port_type) {
        (Domain::Picture(_), entoptic_nodes::PortType::DisplayColour) => scene(),
        (Domain::Picture(_), entoptic_nodes::PortType::SceneLight) => {
            format!("{value} cd/m² here, {} in the scene", scene())
        }
        (Domain::Picture(_), _) => format!("{value} here, {} in the scene", scene()),
        _ => value,
    }
}

impl Editor {
    pub(super) fn picture_viewer(&mut self, ui: &mut Ui) {
        egui::Panel::top("viewer tools").show(ui, |ui| self.viewer_toolbar(ui));
        self.calibration_notice(ui);
        let mut room = ui.available_rect_before_wrap();
        self.viewer.room = Some(room.size() * ui.pixels_per_point());
        ui.painter().rect_filled(room, 0.0, style::BACKDROP);
        let names = self.side_names();
        let (viewer, Some(shown)) = (&mut self.viewer, &self.preview.shown) else { return };

        let domain = shown.sides[0].image.domain;
        let key = shown.sides[0].key;
        if !shown.profile.is_empty() {
            let plot;
            (room, plot) = room.split_left_right_at_fraction(0.5);
            plots::radial_profile(&mut ui.new_child(egui::UiBuilder::new().max_rect(plot.shrink(10.0))), shown);
        }
        let is_picture = matches!(domain, Domain::Picture(_));
        let looks_around = is_picture && shown.request.sides[0].picture.0.projection.is_panorama();
        let response = ui.interact(room, ui.id().with("picture"), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Viewer"));
        let panes: [Rect; 2] = if shown.sides.len() == 2 && viewer.is_side_by_side {
            room.split_left_right_at_fraction(0.5).into()
        } else {
            [room; 2]
        };
        let panes = panes.map(|pane| if is_picture { pane } else { pane - keys::AXIS_MARGIN });

        let placed = |viewer: &Viewer, side: usize| viewer.placed(panes[side], shape(shown, side).0, looks_around);
        viewer.navigate(ui, &response, placed(viewer, 0), looks_around);
        for (side, texture) in self.preview.textures.iter().enumerate() {
            let is_wiped = side == 1 && !viewer.is_side_by_side;
            let clip = if is_wiped { panes[1].split_left_right_at_fraction(viewer.wipe).1 } else { panes[side] };
            ui.painter_at(clip).image(texture.id(), placed(viewer, side), UNIT, Color32::WHITE);
        }
        let whole = placed(viewer, 0);
        let first = whole.with_max_x(whole.left() + whole.width() / shape(shown, 0).1);
        let painter = ui.painter_at(room);
        if shown.sides.len() == 2 {
            keys::tag(&painter, room.left_top() + vec2(8.0, 8.0), Align2::LEFT_TOP, &names[0]);
            keys::tag(&painter, room.right_top() + vec2(-8.0, 8.0), Align2::RIGHT_TOP, &names[1]);
            if !viewer.is_side_by_side {
                viewer.wipe_handle(ui, panes[0]);
            }
        }
        if is_picture {
            viewer.markers(ui, &response, first);
        } else {
            keys::axes(&painter, first, panes[0], &shown.sides[0].image);
        }
        if let Key::Complex { .. } = key {
            keys::tag(&painter, whole.intersect(panes[0]).left_top() + vec2(6.0, 6.0), Align2::LEFT_TOP, "magnitude");
            keys::tag(&painter, whole.intersect(panes[0]).right_top() + vec2(-6.0, 6.0), Align2::RIGHT_TOP, "phase");
        }
        keys::key(&painter, room, key);
        if let Some(pointer) =
            response.hover_pos().filter(|pointer| whole.contains(*pointer) && panes[0].contains(*pointer))
        {
            let point = share_of(first, pointer);
            keys::tag(
                &painter,
                room.right_bottom() - vec2(8.0, 8.0),
                Align2::RIGHT_BOTTOM,
                &probe(shown, pos2(point.x.fract(), point.y)),
            );
        }
    }

    fn side_names(&self) -> [String; 2] {
        match &self.viewer.against {
            Against::Observer { age_years } => {
                [self.age_years().unwrap_or_default(), *age_years].map(|age| format!("{age:.0} years"))
            }
            Against::Graph(name, _) => [self.document.name().to_owned(), name.clone()],
            Against::Picture | Against::Nothing => [self.files.scene.name(), self.files.other.name()],
        }
    }
}
