//! The real window, under Xvfb and xdotool.

use std::io::{BufRead as _, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::Folder;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(300), "never: {what}");
        std::thread::sleep(Duration::from_millis(500));
    }
}

#[test]
fn the_window_previews_on_its_own_device_and_asks_before_it_closes() {
    let folder = Folder::new();
    folder.picture("in.exr", 0.5, 2e5);
    let mut server = Running(
        Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", "1440x900x24", "-nolisten", "tcp"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let display = format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());
    let on_screen = |program: &str| {
        let mut command = Command::new(program);
        command
            .env("DISPLAY", &display)
            .env_remove("WAYLAND_DISPLAY")
            .env("XDG_DATA_HOME", folder.path("state"))
            .current_dir(folder.path(""));
        command
    };
    let xdotool = |words: &str| on_screen("xdotool").args(words.split(' ')).output().unwrap().status.success();
    let grey_at = |x: u32, y: u32| {
        assert!(on_screen("import").args(["-window", "root", "PNG24:screen.png"]).status().unwrap().success());
        folder.png("screen.png")[(x, y)][1]
    };

    let without_adapter = on_screen(env!("CARGO_BIN_EXE_entoptic"))
        .env("VK_ICD_FILENAMES", "none.json")
        .env("WGPU_BACKEND", "vulkan")
        .output()
        .unwrap();
    assert!(
        without_adapter.status.code() == Some(1)
            && String::from_utf8_lossy(&without_adapter.stderr).contains("mesa-vulkan-drivers")
    );

    let mut editor =
        Running(on_screen(env!("CARGO_BIN_EXE_entoptic")).args(["in.exr", "--backend", "gpu"]).spawn().unwrap());
    eventually("the window opens", || xdotool("search --name Entoptic windowfocus"));
    // The lamp, and the veil a few degrees from it.
    eventually("the lamp shows", || grey_at(432, 198) > 200);
    // The panels find their sizes over the first few frames.
    assert!(xdotool("sleep 3"));
    let young = grey_at(500, 198);
    assert!(xdotool("mousemove 1220 64 sleep 0.5 mousedown 1 sleep 0.5 mousemove 1315 64 sleep 0.5 mouseup 1"));
    eventually("age veils the picture", || grey_at(500, 198) > young + 10);

    assert!(xdotool("key ctrl+q sleep 2 key Escape sleep 1 key ctrl+z"));
    eventually("undo brings the picture back", || grey_at(500, 198).abs_diff(young) <= 1);
    eventually("it closes", || editor.0.try_wait().unwrap().is_some() || !xdotool("key ctrl+q sleep 2"));
    assert_eq!(editor.0.wait().unwrap().code(), Some(0));
}
