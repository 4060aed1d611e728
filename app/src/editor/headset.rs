//! "Open in headset": runs the player on a file that follows the graph.

use std::io::Read as _;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;

use anyhow::{Context as _, Result, anyhow, ensure};
use entoptic_pictures::atomic;

use super::Editor;

pub struct Headset {
    player: Child,
    folder: tempfile::TempDir,
    written_revision: u64,
    /// What the player said, once it has ended.
    last_words: mpsc::Receiver<String>,
}

const GRAPH_FILE: &str = "graph.ron";

impl Drop for Headset {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = (self.player.kill(), self.player.wait());
    }
}

impl Editor {
    pub(super) fn open_in_headset(&mut self) -> Result<()> {
        let scene = &self.files.scene;
        let picture = scene.picture.as_ref().context("there is no picture yet")?;
        ensure!(
            picture.projection.is_panorama() || picture.size[0] == picture.size[1],
            "a headset needs a panorama, and {} is not one",
            scene.name()
        );
        let folder = tempfile::tempdir()?;
        let graph = folder.path().join(GRAPH_FILE);
        atomic::write(&graph, self.document.graph().exported()?.to_ron().as_bytes())?;

        let name = format!("entoptic-vr{}", std::env::consts::EXE_SUFFIX);
        let beside = std::env::current_exe().ok().map(|own| own.with_file_name(&name)).filter(|player| player.exists());
        let mut command = Command::new(beside.unwrap_or(name.into()));
        command.args(scene.options.scale_cd_m2.map(|scale| format!("--scale={scale}")));
        command.args(scene.options.layer.as_ref().map(|layer| format!("--layer={layer}")));
        let started = command.arg("--").arg(graph).arg(&scene.path).stdin(Stdio::null()).stderr(Stdio::piped()).spawn();
        let mut player =
            started.map_err(|_| anyhow!("the player is not installed; build it with `cargo install --path vr`"))?;

        let (sender, last_words) = mpsc::channel();
        let context = self.context.clone();
        let errors = player.stderr.take();
        std::thread::spawn(move || {
            let mut said = String::new();
            errors.map(|mut errors| errors.read_to_string(&mut said));
            sender.send(said).map(|()| context.request_repaint())
        });
        self.headset = Some(Headset { player, folder, written_revision: self.document.revision(), last_words });
        self.say("The player is starting. Your edits show in the headset.");
        Ok(())
    }

    pub(super) fn follow_headset(&mut self) {
        let Some(headset) = &mut self.headset else { return };
        if let Ok(said) = headset.last_words.try_recv() {
            let has_failed = headset.player.wait().is_ok_and(|status| !status.success());
            self.headset = None;
            self.message = None;
            match said.rsplit_once("error: ").filter(|_| has_failed) {
                Some((_, cause)) => {
                    self.dialog =
                        Some(super::dialogs::Dialog::Notice("The player has stopped", cause.trim().to_owned()))
                }
                None => self.say("The player has stopped."),
            }
            self.context.request_repaint();
        } else if std::mem::replace(&mut headset.written_revision, self.document.revision()) != self.document.revision()
            && let Ok(graph) = self.document.graph().exported()
            && let Err(error) = atomic::write(&headset.folder.path().join(GRAPH_FILE), graph.to_ron().as_bytes())
        {
            self.complain(error);
        }
    }
}
