//! The program on a machine whose driver or file system fails it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Folder;

const PROGRAM: &str = env!("CARGO_BIN_EXE_entoptic");

fn compile(folder: &Folder, stand_in: &str, library: &str, definitions: &[String]) -> PathBuf {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/stand-ins").join(stand_in);
    let library = folder.path(library);
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o"]).args([&library, &source]).args(definitions);
    assert!(compiler.status().unwrap().success());
    library
}

/// Has a command use `failing_vulkan.c`, which says how to make it fail.
pub fn use_failing_vulkan(command: &mut Command, folder: &Folder) {
    if !folder.path("libvulkan.so.1").exists() {
        let real = Command::new("cc").arg("-print-file-name=libvulkan.so.1").output().unwrap().stdout;
        let definition = format!("-DREAL_VULKAN={:?}", String::from_utf8(real).unwrap().trim());
        compile(folder, "failing_vulkan.c", "libvulkan.so.1", &[definition]);
    }
    command.env("LD_LIBRARY_PATH", folder.path("")).env("WGPU_BACKEND", "vulkan");
}

#[test]
fn whenever_the_driver_loses_the_device_the_cpu_draws_the_picture_and_says_why() {
    let folder = Folder::new();
    folder.picture("in.exr", 0.5, 2e5);
    folder.succeeds("render in.exr -g camera --frames 2 --backend cpu -o cpu.png");
    // From the upload, through a frame and the wait for it, to the next frame.
    for submissions in 0..8 {
        let mut render = Command::new(PROGRAM);
        use_failing_vulkan(&mut render, &folder);
        render.current_dir(folder.path("")).args("render in.exr -g camera --frames 2 -o auto.png".split(' '));
        let output = render.env("LOSE_AFTER_SUBMISSIONS", submissions.to_string()).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !said.contains("panic"), "{submissions}: {said}");
        assert!(said.contains("lost") && said.contains("the CPU takes over"), "{submissions}: {said}");
        assert_eq!(folder.png("auto.png"), folder.png("cpu.png"));
    }
}

#[test]
fn a_share_that_cannot_flush_takes_the_file_and_a_full_disk_does_not() {
    const NOT_SUPPORTED: &str = "95";
    const NO_SPACE: &str = "28";
    let folder = Folder::new();
    let share = compile(&folder, "network_share.c", "share.so", &[]);
    for (error, is_written) in [(NOT_SUPPORTED, true), (NO_SPACE, false)] {
        folder.write("graph.ron", "old");
        let mut export = Command::new(PROGRAM);
        export.current_dir(folder.path("")).args(["export", "eye", "-o", "graph.ron"]);
        let output = export.env("LD_PRELOAD", &share).env("SHARE_ERROR", error).output().unwrap();
        assert_eq!((output.status.success(), folder.text("graph.ron") != "old"), (is_written, is_written), "{error}");
    }
}
