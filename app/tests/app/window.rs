//! The real window, under Xvfb and xdotool.

use std::io::{BufRead as _, BufReader};
use std::process::{Child, Command, Stdio};

use crate::{Folder, eventually};

const PROGRAM: &str = env!("CARGO_BIN_EXE_entoptic");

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
        server.args(["-displayfd", "1", "-screen", "0", "1440x900x24", "-nolisten", "tcp"]).stdout(Stdio::piped());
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

    fn grey_at(&self, x: u32, y: u32) -> u8 {
        assert!(self.command("import").args(["-window", "root", "PNG24:screen.png"]).status().unwrap().success());
        self.folder.png("screen.png")[(x, y)][1]
    }

    /// Gives the editor's exit code.
    fn quit(&self, mut editor: Running) -> Option<i32> {
        eventually("it closes", || editor.0.try_wait().unwrap().is_some() || !self.xdotool("key ctrl+q sleep 2"));
        editor.0.wait().unwrap().code()
    }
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
    // The lamp, and the veil a few degrees from it.
    eventually("the lamp shows", || screen.grey_at(432, 198) > 200);
    // The panels find their sizes over the first few frames.
    assert!(screen.xdotool("sleep 3"));
    let young = screen.grey_at(500, 198);
    assert!(screen.xdotool("mousemove 1220 64 sleep 0.5 mousedown 1 sleep 0.5 mousemove 1315 64 sleep 0.5 mouseup 1"));
    eventually("age veils the picture", || screen.grey_at(500, 198) > young + 10);

    assert!(screen.xdotool("key ctrl+q sleep 2 key Escape sleep 1 key ctrl+z"));
    eventually("undo brings the picture back", || screen.grey_at(500, 198).abs_diff(young) <= 1);
    assert_eq!(screen.quit(editor), Some(0));
}

#[test]
fn the_window_is_resized_while_the_gpu_renders() {
    let screen = Screen::new();
    screen.folder.panorama("around.exr");
    // Each size of the window is another view to render.
    let mut editor = screen.open_on_gpu(&["around.exr", "camera"]);
    eventually("the panorama shows", || screen.grey_at(800, 200) > 100);
    for step in 0..300 {
        let size = format!("{} {}", 900 + step * 37 % 300, 600 + step * 53 % 200);
        screen.xdotool(&format!("search --name Entoptic windowsize {size} sleep 0.08"));
        assert_eq!(editor.0.try_wait().unwrap(), None, "after {step} resizes");
    }
    assert!(screen.xdotool("search --name Entoptic windowsize 1440 900"));
    eventually("it still draws", || screen.grey_at(1000, 200) > 100);
    assert_eq!(screen.quit(editor), Some(0));
}
