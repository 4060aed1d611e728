//! Drives the editor's real widgets.

mod building;
mod calibrating;
mod canvas;
mod cases;
mod comparing;
mod dimming;
mod files;
mod graphs;
mod groups;
mod history;
mod inspecting;
mod jobs;
mod panoramas;
mod studies;
mod targets;
mod time;
mod window;

use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{ColorImage, Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT as _, Queryable as _};
use entoptic::device::Backend;
use entoptic::editor::document::Document;
use entoptic::editor::{Editor, Start};
use entoptic_nodes::Graph;
use entoptic_study::{Case, Study};

use crate::Folder;

const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const WINDOW: [f32; 2] = [1440.0, 900.0];

fn start_with(folder: &Folder, name: &str) -> Start {
    Start {
        files: vec![folder.path(name)],
        corrections: Default::default(),
        backend: Backend::Cpu,
        state_folder: Some(folder.path("state")),
        uses_system_dialogs: false,
    }
}

/// Where things lie in a window of that size that shows `in.exr`.
#[cfg(target_os = "linux")]
pub struct Places {
    pub lamp: Pos2,
    /// A few degrees from the lamp.
    pub beside_lamp: Pos2,
    /// The place on the slider of Age that stands for about 75 years.
    pub old_age: Pos2,
}

#[cfg(target_os = "linux")]
impl Places {
    pub fn in_window(size: [f32; 2]) -> Self {
        let folder = Folder::new();
        folder.picture("in.exr", 0.5, 2e5);
        let editor = Driver::new(start_with(&folder, "in.exr"), size, |editor| editor);
        let at_pixel = |x: f32| editor.in_picture(1.5, [x / 96.0, 20.5 / 64.0]);
        let rail = editor.0.get_by_role_and_label(Role::Slider, "Age").rect();
        Self { lamp: at_pixel(30.5), beside_lamp: at_pixel(42.5), old_age: rail.lerp_inside(vec2(0.85, 0.5)) }
    }
}

struct Driver(Harness<'static, Editor>);

impl Driver {
    fn start(folder: &Folder, backend: Backend) -> Self {
        if !folder.path("in.exr").exists() {
            folder.picture("in.exr", 0.5, 2e5);
        }
        Self::new(Start { backend, ..start_with(folder, "in.exr") }, WINDOW, |editor| editor)
    }

    fn open(folder: &Folder, name: &str) -> Self {
        Self::new(start_with(folder, name), WINDOW, |editor| editor)
    }

    fn new(start: Start, window: [f32; 2], prepare: impl FnOnce(Editor) -> Editor) -> Self {
        let builder = Harness::builder().with_size(window).with_step_dt(0.05);
        let builder = if start.backend == Backend::Gpu { builder.wgpu() } else { builder };
        let mut driver = Self(builder.build_eframe(|creation| prepare(Editor::new(creation, start))));
        driver.settle();
        driver
    }

    fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        self.0.run_steps(8);
        while !is_done(self) {
            assert!(start.elapsed() < Duration::from_secs(300), "the editor hangs");
            std::thread::sleep(Duration::from_millis(10));
            self.0.step();
        }
        self.0.run_steps(2);
    }

    fn settle(&mut self) {
        self.wait_until(|driver| driver.0.state().is_settled());
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    fn click(&mut self, label: &str) {
        let is_control = |node: &egui_kittest::Node<'_>| node.accesskit_node().role() != Role::Label;
        self.0.get_all_by_label(label).rfind(is_control).unwrap().click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn enter(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_owned()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn place(&self, name: &str) -> Pos2 {
        self.0.state().place_of(name).unwrap()
    }

    /// With `from` as `to`, a click.
    fn drag(&mut self, button: PointerButton, modifiers: Modifiers, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers };
        let moves = (1..=4).map(|step| Event::PointerMoved(from.lerp(to, step as f32 / 4.0))).filter(|_| from != to);
        for event in [Event::PointerMoved(from), button(from, true)].into_iter().chain(moves).chain([button(to, false)])
        {
            self.0.input_mut().events.push(Event::ModifiersChanged(modifiers));
            self.0.input_mut().events.push(event);
            self.0.step();
        }
        self.0.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    fn wire(&mut self, from: &str, to: &str) {
        self.drag(PointerButton::Primary, Modifiers::NONE, self.place(from), self.place(to));
    }

    fn click_node(&mut self, id: &str) {
        self.wire(id, id);
    }

    /// Adds what the menu finds for these words, near the canvas's upper left corner.
    fn add(&mut self, search: &str) {
        let spot = self.0.state().canvas_area().min + vec2(12.0, 4.0);
        self.drag(PointerButton::Secondary, Modifiers::NONE, spot, spot);
        self.enter(search);
        self.press(Modifiers::NONE, Key::L);
    }

    /// Lets a wire from a pin go over nothing, and adds what the menu finds for these words.
    fn add_after(&mut self, port: &str, search: &str) {
        let spot = self.0.state().canvas_area().min + vec2(12.0, 4.0);
        self.drag(PointerButton::Primary, Modifiers::NONE, self.place(port), spot);
        self.enter(search);
        self.press(Modifiers::NONE, Key::L);
    }

    /// Types in the place of what a field holds, and stays in it.
    fn retype(&mut self, label: &str, index: usize, text: &str) {
        let is_field = |node: &egui_kittest::Node<'_>| node.accesskit_node().role() != Role::Label;
        self.0.get_all_by_label(label).filter(is_field).nth(index).unwrap().focus();
        self.settle();
        self.press(CONTROL, Key::A);
        self.0.event(Event::Text(text.to_owned()));
        self.settle();
    }

    /// The same, and leaves the field.
    fn fill_in(&mut self, label: &str, index: usize, text: &str) {
        self.retype(label, index, text);
        self.0.ctx.memory_mut(|memory| memory.stop_text_input());
        self.0.key_press(Key::F20);
        self.settle();
    }

    fn drag_slider(&mut self, label: &str, share: f32) {
        let rail = self.0.get_by_role_and_label(Role::Slider, label).rect();
        self.drag(PointerButton::Primary, Modifiers::NONE, rail.center(), rail.lerp_inside(vec2(share, 0.5)));
    }

    fn empty_canvas(&self) -> Pos2 {
        self.0.get_by_label("Graph divider").rect().center() + vec2(-300.0, 14.0)
    }

    /// With every group of `eye` open, in a window that is wide enough to reach each pin.
    fn unfolded(folder: &Folder) -> Self {
        folder.picture("in.exr", 0.5, 2e5);
        let mut editor = Self::new(start_with(folder, "in.exr"), [4800.0, 900.0], |editor| editor);
        editor.press(Modifiers::NONE, Key::U);
        editor
    }

    fn choose_in(&mut self, menu: &str, entry: &str) {
        self.0.get_by_role_and_label(Role::ComboBox, menu).click();
        self.settle();
        self.click(entry);
    }

    /// A point of a picture of that shape, which is as high as the viewer.
    fn in_picture(&self, aspect: f32, [x, y]: [f32; 2]) -> Pos2 {
        let viewer = self.0.get_by_label("Viewer").rect();
        viewer.center() + vec2((x - 0.5) * aspect, y - 0.5) * viewer.height()
    }

    fn drag_in_square(&mut self, from: [f32; 2], to: [f32; 2]) {
        self.drag(PointerButton::Primary, Modifiers::NONE, self.in_picture(1.0, from), self.in_picture(1.0, to));
    }

    /// Types into the field for a number, in the place of what it holds.
    fn type_number(&mut self, label: &str, index: usize, number: &str) {
        let fields: Vec<_> =
            self.0.query_all_by(|node| matches!(node.role(), Role::Slider | Role::SpinButton)).collect();
        let named = self
            .0
            .get_all_by_label(label)
            .filter(|node| node.accesskit_node().role() != Role::Label)
            .nth(index)
            .unwrap();
        // A slider's field follows it, and has no name.
        let mut from_named = fields.iter().skip_while(|field| field.rect() != named.rect());
        from_named.find(|field| field.accesskit_node().role() == Role::SpinButton).unwrap().focus();
        self.settle();
        self.enter(number);
    }

    /// The first number of a row's cell.
    fn number(&self, row: &str, column: usize) -> f64 {
        let cell = self.row(row, column + 1).pop().unwrap().replace('−', "-");
        cell.split([' ', '%']).next().unwrap().parse().unwrap()
    }

    /// Answers the dialog that a key opens with a path.
    fn choose(&mut self, modifiers: Modifiers, key: Key, path: &std::path::Path) {
        self.press(modifiers, key);
        self.enter(path.to_str().unwrap());
    }

    fn compare_with(&mut self, path: &std::path::Path) {
        self.click("Compare");
        self.click("With a picture or graph file…");
        self.enter(path.to_str().unwrap());
    }

    /// A point of the viewer, from 0 to 1.
    fn in_viewer(&self, x: f32, y: f32) -> Pos2 {
        self.0.get_by_label("Viewer").rect().lerp_inside(vec2(x, y))
    }

    fn drag_in_viewer(&mut self, modifiers: Modifiers, from: [f32; 2], to: [f32; 2]) {
        let [from, to] = [from, to].map(|[x, y]| self.in_viewer(x, y));
        self.drag(PointerButton::Primary, modifiers, from, to);
    }

    fn point_at(&mut self, x: f32, y: f32) {
        self.0.event(Event::PointerMoved(self.in_viewer(x, y)));
        self.settle();
    }

    /// The words of the labels that follow the one called `name`.
    fn row(&self, name: &str, count: usize) -> Vec<String> {
        let labels = self.0.query_all_by_role(Role::Label).filter_map(|label| label.accesskit_node().value());
        labels.skip_while(|words| words != name).skip(1).take(count).collect()
    }

    fn document(&self) -> &Document {
        self.0.state().document()
    }

    fn study(&self) -> Study {
        self.document().study().clone()
    }

    /// The case on the first side.
    fn case(&self) -> Case {
        self.document().presentation().first().clone()
    }

    fn graph(&self) -> Graph {
        Graph::clone(self.document().graph())
    }

    fn side(&self, side: usize) -> ColorImage {
        self.0.state().shown_pixels(side).unwrap().clone()
    }

    fn pixels(&self) -> ColorImage {
        self.side(0)
    }

    fn brightness(&self) -> u32 {
        self.pixels().pixels.iter().map(|pixel| u32::from(pixel.g())).sum()
    }
}
