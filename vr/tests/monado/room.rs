//! Runs the player under Monado.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

pub const PLAYER: &str = env!("CARGO_BIN_EXE_entoptic-vr");

/// A folder with the programs in it, since that is all that the chroot sees.
pub struct Room(tempfile::TempDir);

impl Room {
    pub fn new() -> Self {
        let room = Self(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
        // `cargo test --workspace` builds both.
        for program in ["entoptic", "entoptic-vr"] {
            std::fs::hard_link(Path::new(PLAYER).with_file_name(program), room.path(program)).unwrap();
        }
        room
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn entoptic(&self, words: &str) {
        assert!(
            Command::new(self.path("entoptic"))
                .current_dir(self.0.path())
                .args(words.split(' '))
                .status()
                .unwrap()
                .success()
        );
    }

    /// Everything that a shell script prints while Monado runs, under Vulkan's validation layer.
    pub fn with_headset(&self, script: &str) -> String {
        self.with_monado(script, &[])
    }

    /// The same with a headset and controllers that the script drives.
    pub fn with_remote_headset(&self, script: &str) -> String {
        self.with_monado(script, &[("XR_REMOTE", "1")])
    }

    fn with_monado(&self, script: &str, variables: &[(&str, &str)]) -> String {
        static ONE_DISPLAY: Mutex<()> = Mutex::new(());
        let _turn = ONE_DISPLAY.lock();
        let mut command = Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/with-openxr"));
        command
            .current_dir(self.0.path())
            .env("XR_SCREENSHOT", self.path("compositor.png"))
            .envs(variables.iter().copied());
        let script =
            format!("export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation VK_LOADER_DEBUG=layer; exec 2>&1; {script}");
        let output = command.args(["timeout", "900", "bash", "-ec", &script]).output().unwrap();
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success() && !said.contains("Validation Error") && !said.contains("VUID"), "{said}");
        said
    }

    pub fn png(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }
}
