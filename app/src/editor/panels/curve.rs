//! A curve that is drawn with the mouse.

use egui::{Align2, Color32, FontId, Pos2, Rect, Response, Sense, Shape, Ui, vec2};
use entoptic_nodes::curve::Curve;
use glam::Vec2;

use crate::editor::style;

const HEIGHT: f32 = 170.0;
/// Around the square, so that a point on its edge can be taken. The words for its ends lie below.
const MARGIN: egui::Margin = egui::Margin { left: 6, right: 6, top: 6, bottom: 18 };
/// How near the pointer has to be to a point to take it.
const REACH: f32 = 9.0;
/// Points lie on a grid of so many steps, which keeps their text short.
const STEPS: f32 = 1.0 / Curve::LEAST_GAP;

/// `ends` are the words for its left and its right end.
pub fn show(ui: &mut Ui, text: &mut String, ends: Vec<String>) {
    let Ok(mut curve) = text.parse::<Curve>() else { return };
    let (room, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "The curve"));
    let square = Square(room - MARGIN);
    if let Some(edited) = edited(ui, &response, square, &curve).and_then(|points| Curve::new(points).ok()) {
        *text = edited.to_string();
        curve = edited;
    }
    let pointed = response.hover_pos().and_then(|pointer| square.point_near(&curve, pointer));
    square.draw(ui, &curve, pointed, &ends);
}

/// The points, if the pointer changes them.
fn edited(ui: &Ui, response: &Response, square: Square, curve: &Curve) -> Option<Vec<Vec2>> {
    let pointer = response.interact_pointer_pos()?;
    let mut points = curve.points().to_vec();
    if response.secondary_clicked() {
        points.remove(square.point_near(curve, pointer)?);
        return Some(points);
    }
    if ui.input(|input| input.pointer.primary_pressed()) {
        let place = square.place_of(pointer);
        let taken = square.point_near(curve, pointer).unwrap_or_else(|| {
            let index = points.partition_point(|point| point.x < place.x);
            points.insert(index, place);
            index
        });
        // A press that could add no point must not drag a neighbour instead.
        let taken = Curve::new(points.clone()).is_ok().then_some(taken);
        ui.data_mut(|data| data.insert_temp(response.id, taken));
        return Some(points);
    }
    let taken = ui
        .data(|data| data.get_temp::<Option<usize>>(response.id))?
        .filter(|_| response.dragged_by(egui::PointerButton::Primary))?;
    let least = taken.checked_sub(1).map_or(0.0, |left| points[left].x + Curve::LEAST_GAP);
    let most = points.get(taken + 1).map_or(1.0, |right| right.x - Curve::LEAST_GAP);
    let place = square.place_of(pointer);
    *points.get_mut(taken)? = on_grid(place.with_x(place.x.max(least).min(most)));
    Some(points)
}

fn on_grid(place: Vec2) -> Vec2 {
    (place.clamp(Vec2::ZERO, Vec2::ONE) * STEPS.round()).round() / STEPS.round()
}

/// Where the unit square lies on the screen.
#[derive(Clone, Copy)]
struct Square(Rect);

impl Square {
    fn on_screen(self, place: Vec2) -> Pos2 {
        self.0.lerp_inside(vec2(place.x, 1.0 - place.y))
    }

    fn place_of(self, pointer: Pos2) -> Vec2 {
        let share = (pointer - self.0.min) / self.0.size();
        on_grid(Vec2::new(share.x, 1.0 - share.y))
    }

    fn point_near(self, curve: &Curve, pointer: Pos2) -> Option<usize> {
        let distances = curve.points().iter().map(|&point| self.on_screen(point).distance(pointer)).enumerate();
        distances.filter(|&(_, distance)| distance <= REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    fn draw(self, ui: &Ui, curve: &Curve, pointed: Option<usize>, ends: &[String]) {
        const SAMPLES: u8 = 128;
        let painter = ui.painter();
        painter.rect_filled(self.0, 2.0, ui.visuals().extreme_bg_color);
        for share in [0.25, 0.5, 0.75] {
            let place = self.on_screen(Vec2::splat(share));
            painter.vline(place.x, self.0.y_range(), (1.0, Color32::from_gray(48)));
            painter.hline(self.0.x_range(), place.y, (1.0, Color32::from_gray(48)));
        }
        let xs = (0..=SAMPLES).map(|sample| f32::from(sample) / f32::from(SAMPLES));
        painter.add(Shape::line(xs.map(|x| self.on_screen(Vec2::new(x, curve.at(x)))).collect(), (1.6, style::INK)));
        for (index, &point) in curve.points().iter().enumerate() {
            painter.circle_filled(self.on_screen(point), if pointed == Some(index) { 5.5 } else { 4.0 }, style::ACCENT);
        }
        let corners = [(self.0.left_bottom(), Align2::LEFT_TOP), (self.0.right_bottom(), Align2::RIGHT_TOP)];
        for (words, (corner, anchor)) in ends.iter().zip(corners) {
            painter.text(
                corner + vec2(0.0, 4.0),
                anchor,
                words,
                FontId::proportional(11.0),
                ui.visuals().weak_text_color(),
            );
        }
    }
}
