//! Drives the editor's real widgets.

use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable as _;
use entoptic::device::Backend;
use entoptic::editor::{Editor, Start};
use entoptic_nodes::{Graph, ParameterValue};

use crate::Folder;

struct Driver(Harness<'static, Editor>);

impl Driver {
    fn start(folder: &Folder, backend: Backend) -> Self {
        if !folder.path("in.exr").exists() {
            folder.picture("in.exr", 0.5, 2e5);
        }
        let start = Start {
            files: vec![folder.path("in.exr")],
            reading: Default::default(),
            backend,
            state_folder: Some(folder.path("state")),
            uses_system_dialogs: false,
        };
        let builder = Harness::builder().with_size([1440.0, 900.0]).with_step_dt(0.05);
        let builder = if backend == Backend::Gpu { builder.wgpu() } else { builder };
        let mut driver = Self(builder.build_eframe(|creation| Editor::new(creation, start)));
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
        self.0.get_all_by_label(label).last().unwrap().click();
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

    fn drag_slider(&mut self, label: &str, share: f32) {
        let rail = self.0.get_by_role_and_label(Role::Slider, label).rect();
        self.drag(PointerButton::Primary, Modifiers::NONE, rail.center(), rail.lerp_inside(vec2(share, 0.5)));
    }

    fn empty_canvas(&self) -> Pos2 {
        self.place("pupil") + vec2(190.0, 0.0)
    }

    fn graph(&self) -> Graph {
        Graph::clone(self.0.state().document.graph())
    }

    fn pixels(&self) -> egui::ColorImage {
        self.0.state().shown_pixels().unwrap().clone()
    }

    fn brightness(&self) -> u32 {
        self.pixels().pixels.iter().map(|pixel| u32::from(pixel.g())).sum()
    }
}

#[test]
fn dragging_the_age_changes_the_preview_compiles_nothing_and_undoes_in_one_step() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Gpu);
    let young = editor.pixels();
    // The first drag may compile the shaders of its draft size.
    editor.drag_slider("Age", 1.0);
    assert_eq!(editor.graph().get("observer.age"), Ok(ParameterValue::Number(85.0)));
    assert!(editor.pixels() != young);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.pixels() == young && !editor.0.state().document.is_changed());

    let compiled = editor.0.state().last_work().1;
    editor.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    let (passes, compiled_now) = editor.0.state().last_work();
    assert!(compiled > 10 && compiled_now == compiled);
    assert!(passes.iter().any(|pass| pass.starts_with("level")) && !passes.iter().any(|pass| pass.contains("weight")));
    assert!(editor.0.run() < 4, "an idle editor asks for no frames");
}

#[test]
fn a_node_is_added_wired_set_copied_renamed_and_deleted() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let plain = editor.brightness();
    let spot = editor.empty_canvas();
    editor.drag(PointerButton::Secondary, Modifiers::NONE, spot, spot);
    editor.enter("const");
    editor.wire("constant.number", "tone.adaptation");
    assert!(editor.graph().to_ron().contains("\"adaptation\": \"constant\"") && editor.brightness() > plain);
    let adapted_to_one = editor.brightness();
    editor.click_node("constant");
    editor.drag_slider("Value", 1.0);
    assert!(editor.brightness() < adapted_to_one);
    editor.click("Default");
    assert_eq!(editor.brightness(), adapted_to_one);

    editor.press(Modifiers::NONE, Key::F2);
    editor.enter(" level");
    editor.press(Modifiers::COMMAND, Key::D);
    editor.0.event(Event::Copy);
    editor.0.step();
    let [egui::OutputCommand::CopyText(copied)] = &editor.0.output().platform_output.commands[..] else {
        panic!("nothing was copied")
    };
    editor.0.event(Event::Paste(copied.clone()));
    editor.settle();
    editor.press(Modifiers::NONE, Key::Delete);
    assert_eq!(editor.graph().nodes().keys().skip(21).collect::<Vec<_>>(), ["constant level", "constant level_2"]);
}

#[test]
fn selected_nodes_move_together_and_can_be_bypassed() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let before = editor.graph().layout.positions;
    let glared = editor.brightness();
    editor.click_node("output");
    editor.click_node("glare");
    editor.drag(PointerButton::Primary, Modifiers::SHIFT, editor.place("retina"), editor.place("retina"));
    editor.drag(
        PointerButton::Primary,
        Modifiers::NONE,
        editor.place("glare"),
        editor.place("glare") - vec2(0.0, 30.0),
    );
    let moved: Vec<_> = editor
        .graph()
        .layout
        .positions
        .into_iter()
        .filter(|(id, place)| place[1] < before[id][1] - 20.0)
        .map(|(id, _)| id)
        .collect();
    assert_eq!(moved, ["glare", "retina"]);
    editor.press(Modifiers::NONE, Key::M);
    editor.click("Back to the output");
    assert!(editor.graph().nodes()["retina"].bypassed && editor.brightness() < glared);
}

#[test]
fn a_wrong_wire_is_refused_and_a_broken_graph_keeps_its_picture() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let graph = editor.graph();
    let pixels = editor.pixels();
    editor.wire("pupil.diameter", "output.colour");
    assert!(editor.shows("`output.colour` takes display colour, but `pupil` gives number"));
    editor.wire("mesopic.seen", "acuity.light");
    assert!(editor.shows("would feed itself") && editor.graph() == graph);

    editor.drag(PointerButton::Secondary, Modifiers::NONE, editor.place("tone.light"), editor.place("tone.light"));
    assert!(editor.shows("`tone` needs a wire into `light`") && editor.pixels() == pixels);
}

#[test]
fn a_wire_dropped_on_nothing_offers_the_nodes_that_fit() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag(PointerButton::Primary, Modifiers::NONE, editor.place("tint.tinted"), editor.empty_canvas());
    assert!(editor.shows("DiCE") && !editor.shows("Afterimage"));
    editor.click("DiCE");
    assert_eq!(editor.graph().nodes()["dice"].inputs[0].as_ref().unwrap().node, "tint");
}

#[test]
fn the_psf_is_inspected_and_saved() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click_node("fft");
    assert_eq!(editor.pixels().size, [1024, 512]);
    editor.click_node("psf");
    assert!(editor.shows("psf: kernel") && editor.shows("CIE 135 at 25 years") && editor.pixels().size == [333, 333]);
    editor.click("Save as EXR…");
    editor.enter(folder.path("psf").to_str().unwrap());
    // A kernel sums to 1.
    assert!((folder.json("info psf.exr --json")["mean"].as_f64().unwrap() * 333.0 * 333.0 - 1.0).abs() < 0.03);
}

#[test]
fn a_graph_is_saved_reopened_and_exported_and_its_picture_is_what_render_gives() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag_slider("Age", 0.9);
    for (key, name) in [(Key::S, "mine.ron"), (Key::P, "editor.png")] {
        editor.press(Modifiers::COMMAND, key);
        editor.enter(folder.path(name).to_str().unwrap());
    }
    editor.press(Modifiers::COMMAND, Key::E);
    assert!(editor.shows("dispatches"));
    editor.click("Export…");
    editor.enter(folder.path("for vr").to_str().unwrap());
    folder.succeeds("render in.exr -g for~vr.ron --backend cpu -o render.png");
    assert!(folder.png("editor.png") == folder.png("render.png"));

    let mut later = Driver::start(&folder, Backend::Cpu);
    later.click("File");
    later.click("Open recent ⏵");
    later.click("mine.ron");
    assert_eq!(later.graph(), editor.graph());
    later.press(Modifiers::COMMAND, Key::L);
    later.enter(folder.path("for vr.ron").to_str().unwrap());
    assert!(later.pixels() == editor.pixels() && later.place("output") != later.place("input"));
}

#[test]
fn every_popup_can_be_dismissed_and_changes_nothing() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag_slider("Age", 0.9);
    editor.click_node("output");
    let graph = editor.graph();
    let none = Modifiers::NONE;
    let control = Modifiers::COMMAND;
    for (modifiers, key, title, button) in [
        (control, Key::O, "Open a picture or a graph", Some("Cancel")),
        (control, Key::S, "Save the graph", Some("Cancel")),
        (control, Key::P, "Save the picture", Some("Cancel")),
        (control, Key::E, "Ready for VR?", Some("Cancel")),
        (control, Key::Q, "Save your changes?", Some("Cancel")),
        (none, Key::F2, "Rename the node", Some("Cancel")),
        (none, Key::F1, "Remove a wire", Some("Close")),
        (Modifiers::SHIFT, Key::A, "Moving lens particles", None),
    ] {
        for way_out in 0..3 {
            editor.press(modifiers, key);
            assert!(editor.shows(title), "{title}");
            match (way_out, button) {
                (0, Some(button)) => editor.click(button),
                (1, _) => editor.drag(PointerButton::Primary, none, Pos2::new(1100.0, 8.0), Pos2::new(1100.0, 8.0)),
                _ => editor.press(none, Key::Escape),
            }
            assert!(!editor.shows(title), "{title}");
        }
    }
    for (menu, item) in [("File", "Export for VR"), ("Compare", "With another observer")] {
        editor.click(menu);
        assert!(editor.shows(item));
        editor.press(none, Key::Escape);
        assert!(!editor.shows(item));
    }
    assert_eq!(editor.graph(), graph);
}

#[test]
fn unsaved_work_comes_back_after_a_crash_but_not_while_its_editor_runs() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag_slider("Age", 0.9);
    assert!(!Driver::start(&folder, Backend::Cpu).shows("Unsaved work was found"));
    let graph = editor.graph();
    drop(editor);
    Driver::start(&folder, Backend::Cpu).press(Modifiers::NONE, Key::Escape);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Restore");
    assert!(editor.graph() == graph && editor.0.state().document.is_changed());
}

/// The files under `tests/fixtures/v1` are frozen. They must never be edited.
#[test]
fn settings_and_unsaved_work_of_version_1_open() {
    let folder = Folder::new();
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/v1/editor");
    for name in ["settings.ron", "unsaved-1-1.ron"] {
        folder.write(&format!("state/{name}"), std::fs::read(fixtures.join(name)).unwrap());
    }
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Restore");
    assert_eq!(editor.graph().get("false_colour.maximum"), Ok(ParameterValue::Number(500.0)));
    editor.click("File");
    editor.click("Open recent ⏵");
    assert!(editor.shows("Büro 2.hdr"));
}

#[test]
fn a_picture_reloads_when_it_is_rewritten_and_stays_when_it_is_damaged() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let night = editor.brightness();
    folder.write("in.exr", &std::fs::read(folder.path("in.exr")).unwrap()[..400]);
    editor.wait_until(|editor| editor.shows("still being written"));
    assert_eq!(editor.brightness(), night);
    folder.picture("in.exr", 500.0, 500.0);
    editor.wait_until(|editor| editor.brightness() > 2 * night);
    assert!(!editor.shows("still being written"));
}

#[test]
fn a_relative_picture_is_calibrated_by_a_region_or_a_kind_of_scene() {
    let folder = Folder::new();
    folder.write("in.exr", [&b"Pf\n8 6\n-1\n"[..], &0.25f32.to_le_bytes().repeat(48)].concat());
    let mut editor = Driver::start(&folder, Backend::Cpu);
    let middle = editor.0.get_by_label("Viewer").rect().center();
    editor.drag(PointerButton::Primary, Modifiers::SHIFT, middle + vec2(40.0, 40.0), middle + vec2(140.0, 90.0));
    assert!(editor.shows("25 cd/m²"));
    editor.click("Calibrate…");
    editor.0.get_all_by_label("Apply").next().unwrap().click();
    editor.settle();
    assert!(editor.shows("1.0 is 400 cd/m²") && !editor.shows("not calibrated"));
    editor.click("Lit street");
    assert!(editor.shows("1.0 is 4 cd/m²"));
}

#[test]
fn with_adaptation_locked_a_dimmer_design_looks_dimmer() {
    let folder = Folder::new();
    folder.picture("in.exr", 1000.0, 1000.0);
    folder.picture("dim.exr", 100.0, 100.0);
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.click("Compare");
    editor.click("With a picture or graph file…");
    editor.enter(folder.path("dim.exr").to_str().unwrap());
    let gap =
        |editor: &Driver| editor.pixels().pixels[0].g() - editor.0.state().compared_pixels().unwrap().pixels[0].g();
    assert!(gap(&editor) < 15);
    editor.click("Lock adaptation");
    assert!(gap(&editor) > 70);
}

#[test]
fn time_runs_from_the_adaptation_that_is_set() {
    let folder = Folder::new();
    let mut editor = Driver::start(&folder, Backend::Cpu);
    editor.drag_slider("Adaptation", 1.0);
    let dazzled = editor.brightness();
    (0..4).for_each(|_| editor.click("Step"));
    assert!(editor.shows("0.4 s") && editor.brightness() > 2 * dazzled);
    editor.click("Reset");
    assert_eq!(editor.brightness(), dazzled);
}
