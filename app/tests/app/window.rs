//! The real window, under Xvfb and xdotool.

use std::io::{BufRead as _, BufReader};
use std::process::{Child, Command, Stdio};

use egui::Pos2;

use crate::editor::Places;
use crate::machines::use_failing_vulkan;
use crate::{Folder, eventually};

const PROGRAM: &str = env!("CARGO_BIN_EXE_entoptic");
/// The lamp is brighter than this, unless a dialog shades the window.
const LAMP_GREY: u8 = 200;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Screen {
    folder: Folder,
    display: String,
    _server: Running,
}

impl Screen {
    fn new() -> Self {
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-screen", "0", "1440x900x24", "-nolisten", "tcp", "-noreset"])
            .stdout(Stdio::piped());
        let mut server = Running(server.spawn().unwrap());
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { folder: Folder::new(), display: format!(":{number}"), _server: server }
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env("XDG_DATA_HOME", self.folder.path("state"))
            .current_dir(self.folder.path(""));
        command
    }

    fn open_on_gpu(&self, files: &[&str]) -> Running {
        let editor = Running(self.command(PROGRAM).args(files).args(["--backend", "gpu"]).spawn().unwrap());
        eventually("the window opens", || self.xdotool("search --name Entoptic windowfocus"));
        editor
    }

    fn xdotool(&self, words: &str) -> bool {
        self.command("xdotool").args(words.split(' ')).output().unwrap().status.success()
    }

    fn window_size(&self) -> Option<[u32; 2]> {
        let words = ["search", "--name", "Entoptic", "getwindowgeometry"];
        let said = String::from_utf8(self.command("xdotool").args(words).output().unwrap().stdout).unwrap();
        let (width, height) = said.split_once("Geometry: ")?.1.trim().split_once('x')?;
        Some([width.parse().ok()?, height.parse().ok()?])
    }

    /// Where things lie in the window, once that is there. An editor without a window finds them by their names.
    fn places(&self) -> Places {
        eventually("the window opens", || self.xdotool("search --name Entoptic windowfocus"));
        Places::in_window(self.window_size().unwrap().map(|side| side as f32))
    }

    fn screenshot(&self) -> image::RgbImage {
        assert!(
            self.command("import")
                .args(["-window", "root", "-quality", "10", "PNG24:screen.png"])
                .status()
                .unwrap()
                .success()
        );
        self.folder.png("screen.png")
    }

    fn grey_at(&self, place: Pos2) -> u8 {
        self.screenshot()[(place.x as u32, place.y as u32)][1]
    }

    /// Whether a tenth of the screen is bright, which the editor's own panels are not.
    fn shows_a_bright_picture(&self) -> bool {
        let screenshot = self.screenshot();
        screenshot.pixels().filter(|pixel| pixel[1] > 100).count() > screenshot.pixels().count() / 10
    }

    /// Waits for the lamp, ages the observer, and gives the veil beside the lamp from before that.
    fn age_the_observer(&self, places: &Places) -> u8 {
        eventually("the lamp shows", || self.grey_at(places.lamp) > LAMP_GREY);
        let young = self.grey_at(places.beside_lamp);
        assert!(self.xdotool(&format!("mousemove {:.0} {:.0} mousedown 1", places.old_age.x, places.old_age.y)));
        eventually("age veils the picture", || self.grey_at(places.beside_lamp) > young + 10);
        assert!(self.xdotool("mouseup 1"));
        young
    }

    /// Gives the editor's exit code.
    fn quit(&self, mut editor: Running) -> Option<i32> {
        eventually("it closes", || editor.0.try_wait().unwrap().is_some() || !self.xdotool("key ctrl+q"));
        editor.0.wait().unwrap().code()
    }
}

#[test]
fn under_a_window_manager_the_window_fits_the_screen_and_its_size_is_remembered() {
    let screen = Screen::new();
    screen.folder.picture("in.exr", 0.5, 2e5);
    let _manager = Running(screen.command("openbox").stderr(Stdio::null()).spawn().unwrap());
    eventually("the manager runs", || screen.xdotool("get_num_desktops"));
    let size = || screen.window_size();
    let editor = screen.open_on_gpu(&["in.exr", "camera"]);
    // The title bar has the rest.
    eventually("it fills the screen", || {
        size().is_some_and(|[width, height]| width == 1440 && (860..900).contains(&height))
    });

    // A double click on its title bar frees it.
    assert!(screen.xdotool("mousemove 700 8 click --repeat 2 --delay 80 1"));
    eventually("it is resized", || {
        screen.xdotool("search --name Entoptic windowsize 1100 700") && size() == Some([1100, 700])
    });
    assert_eq!(screen.quit(editor), Some(0));
    let _again = screen.open_on_gpu(&["in.exr", "camera"]);
    eventually("it comes back as it was", || size() == Some([1100, 700]));
}

#[test]
fn without_an_adapter_it_says_what_to_install() {
    let screen = Screen::new();
    let output =
        screen.command(PROGRAM).env("VK_ICD_FILENAMES", "none.json").env("WGPU_BACKEND", "vulkan").output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("mesa-vulkan-drivers"));
}

#[test]
fn the_window_previews_on_the_gpu_and_asks_before_it_closes() {
    let screen = Screen::new();
    screen.folder.picture("in.exr", 0.5, 2e5);
    let editor = screen.open_on_gpu(&["in.exr"]);
    let places = screen.places();
    let young = screen.age_the_observer(&places);

    assert!(screen.xdotool("key ctrl+q"));
    eventually("it asks", || screen.grey_at(places.lamp) < LAMP_GREY);
    assert!(screen.xdotool("key Escape"));
    eventually("it stays open", || screen.grey_at(places.lamp) > LAMP_GREY);
    assert!(screen.xdotool("key ctrl+z"));
    eventually("undo brings the picture back", || screen.grey_at(places.beside_lamp).abs_diff(young) <= 1);
    assert_eq!(screen.quit(editor), Some(0));
}

/// An editor on a driver that fails on demand. What it prints goes into the file `log`.
struct Doomed {
    screen: Screen,
    _editor: Running,
    places: Places,
    /// The veil beside the lamp, before the observer is aged.
    young: u8,
}

impl Doomed {
    fn with_aged_observer() -> Self {
        let screen = Screen::new();
        screen.folder.picture("in.exr", 0.5, 2e5);
        let mut command = screen.command(PROGRAM);
        use_failing_vulkan(&mut command, &screen.folder);
        let log = std::fs::File::create(screen.folder.path("log")).unwrap();
        let editor = Running(command.arg("in.exr").stderr(log).spawn().unwrap());
        let places = screen.places();
        let young = screen.age_the_observer(&places);
        Self { screen, _editor: editor, places, young }
    }

    /// An idle editor submits nothing, and so notices nothing. `keys` gives it work.
    fn lose(&self, trigger: &str, keys: &str, expected_words: &str) {
        self.screen.folder.write(trigger, "");
        assert!(self.screen.xdotool(keys));
        eventually("it says why", || {
            let log = self.screen.folder.text("log");
            assert!(!log.contains("panic"), "{trigger}: {log}");
            log.contains(expected_words)
        });
    }
}

#[test]
fn when_the_previews_device_is_lost_the_cpu_goes_on() {
    let doomed = Doomed::with_aged_observer();
    doomed.lose("lose-workers", "key ctrl+z", "the CPU takes over");
    eventually("the undone edit shows", || {
        doomed.screen.grey_at(doomed.places.beside_lamp).abs_diff(doomed.young) <= 1
    });
}

#[test]
fn when_the_windows_device_is_lost_another_window_goes_on_with_the_work() {
    for trigger in ["lose-all", "lose-in-paint"] {
        let doomed = Doomed::with_aged_observer();
        doomed.lose(trigger, "mousemove_relative 0 40", "Your work is as you left it");
        let Doomed { screen, places, young, .. } = &doomed;
        let is_lit = || {
            screen.xdotool("search --name Entoptic windowfocus key Escape") && screen.grey_at(places.lamp) > LAMP_GREY
        };
        eventually("the edit is still there", || is_lit() && screen.grey_at(places.beside_lamp) > young + 10);
    }
}

#[test]
fn the_window_is_resized_while_the_gpu_renders() {
    let screen = Screen::new();
    screen.folder.panorama("around.exr");
    // Each size of the window is another view to render.
    let mut editor = screen.open_on_gpu(&["around.exr", "camera"]);
    eventually("the panorama shows", || screen.shows_a_bright_picture());
    for step in 0..300 {
        let size = format!("{} {}", 900 + step * 37 % 300, 600 + step * 53 % 200);
        screen.xdotool(&format!("search --name Entoptic windowsize {size} sleep 0.08"));
        assert_eq!(editor.0.try_wait().unwrap(), None, "after {step} resizes");
    }
    assert!(screen.xdotool("search --name Entoptic windowsize 1440 900"));
    eventually("it still draws", || screen.shows_a_bright_picture());
    assert_eq!(screen.quit(editor), Some(0));
}
