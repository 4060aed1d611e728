//! "Open in headset": runs the player on a study file that follows the first side.

use std::io::{BufRead as _, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;

use anyhow::{Context as _, Result, anyhow};
use entoptic_frontend::panorama::Panorama;
use entoptic_frontend::worker::Wake;
use entoptic_study::{Presentation, Study, file};

use crate::editor::action::{Action, Actions};
use crate::editor::dialogs::Dialog;
use crate::editor::pictures::Pictures;

const NO_PLAYER: &str = if cfg!(windows) {
    "the player cannot be started; unpack the whole zip, so that entoptic-vr.exe lies beside this program"
} else {
    "the player cannot be started; put entoptic-vr from the download beside this program, or build it with \
    `cargo install --path vr`"
};

pub struct Headset {
    player: Child,
    folder: tempfile::TempDir,
    /// What was last offered to the player.
    study: Study,
    /// What the player prints. The channel closes when it ends.
    lines: mpsc::Receiver<String>,
    error: Option<String>,
}

impl Drop for Headset {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.player.kill();
        let _ = self.player.wait();
    }
}

/// Gives a study with all of the first side that the player needs.
fn study_for_player(presentation: &Presentation) -> Study {
    Study { graph: presentation.graph_as_shown(), ..Study::of_picture(presentation.first().picture.clone()) }
}

/// Gives the file's path.
fn write_study(presentation: &Presentation, pictures: &Pictures, folder: &Path) -> Result<PathBuf> {
    let source = &presentation.first().picture;
    let loaded = pictures.loaded(source).context("the picture is still being read")?.map_err(Clone::clone)?;
    Panorama::check(source, loaded)?;
    let mut study = study_for_player(presentation);
    study.graph.graph = study.graph.graph.exported()?.into();
    let path = folder.join("headset").with_extension(file::ENDING);
    file::save(&study, &path)?;
    Ok(path)
}

/// The one beside this program, or else any on the path.
fn player_program() -> PathBuf {
    let name = format!("entoptic-vr{}", std::env::consts::EXE_SUFFIX);
    let beside = std::env::current_exe().ok().map(|own| own.with_file_name(&name));
    beside.filter(|player| player.exists()).unwrap_or(name.into())
}

fn player_command() -> Command {
    let mut command = entoptic_frontend::child::command(player_program());
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    command
}

impl Headset {
    pub fn open(presentation: &Presentation, pictures: &Pictures, wake: Wake) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let study = write_study(presentation, pictures, folder.path())?;
        let mut player = player_command().arg(study).spawn().map_err(|error| anyhow!("{NO_PLAYER} ({error})"))?;

        let (sender, lines) = mpsc::channel();
        let errors = BufReader::new(player.stderr.take().context("the player cannot be heard")?);
        std::thread::spawn(move || {
            for line in errors.split(b'\n').map_while(Result::ok) {
                if sender.send(String::from_utf8_lossy(&line).trim().to_owned()).is_ok() {
                    wake();
                }
            }
            drop(sender);
            wake();
        });
        Ok(Self { player, folder, study: study_for_player(presentation), lines, error: None })
    }

    pub fn follow(&mut self, presentation: &Presentation, pictures: &Pictures) -> Result<()> {
        let study = study_for_player(presentation);
        if study == self.study || !pictures.is_current(&presentation.first().picture) {
            return Ok(());
        }
        self.study = study;
        write_study(presentation, pictures, self.folder.path()).map(drop)
    }

    /// Gives itself back while the player runs.
    pub fn receive(mut self, actions: &mut Actions) -> Option<Self> {
        loop {
            match self.lines.try_recv() {
                Ok(line) => self.hear(&line, actions),
                Err(mpsc::TryRecvError::Empty) => return Some(self),
                Err(mpsc::TryRecvError::Disconnected) => break,
            }
        }
        let has_failed = self.player.wait().is_ok_and(|status| !status.success());
        actions.say("The player has stopped.");
        if let Some(cause) = self.error.take().filter(|_| has_failed) {
            actions.push(Action::Tell(Dialog::Info("The player has stopped", cause)));
        }
        None
    }

    /// The player's lines start with their kind. Any other is a driver's.
    fn hear(&mut self, line: &str, actions: &mut Actions) {
        if let Some(note) = line.strip_prefix("note: ") {
            actions.say(format!("The player: {note}."));
        } else if let Some(cause) = line.strip_prefix("error: ") {
            self.error = Some(cause.to_owned());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use entoptic_pictures::ProjectionKind;
    use entoptic_study::pictures::{Basis, Calibration, Lens, PictureSource};

    use super::*;
    use crate::editor::document::{Document, Edit};

    #[test]
    fn the_player_gets_the_picture_with_all_of_its_corrections() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("around.pfm");
        // At 3:1 nothing would take it for a panorama.
        std::fs::write(&path, [&b"Pf\n12 4\n-1\n"[..], &1f32.to_le_bytes().repeat(48)].concat()).unwrap();
        let source = PictureSource {
            lens: Lens { projection: Some(ProjectionKind::Equirectangular), width_deg: Some(360.0), stereo: None },
            calibration: Some(Calibration { basis: Basis::NoScale, ..Calibration::of_scale(7.0) }),
            ..PictureSource::new(path)
        };
        let mut document = Document::default();
        document.apply(Edit::Begin(vec![source.clone()])).unwrap();
        let mut pictures = Pictures::new(Arc::new(|| {}));
        while pictures.loaded(&source).is_none() {
            pictures.keep(&document, false, &mut Actions::default());
        }
        let written = write_study(document.presentation(), &pictures, folder.path()).unwrap();
        let played = Panorama::read(&file::open(&written).unwrap().study.presentation().first().picture).unwrap();
        assert!(played.projection.is_panorama() && played.scale_cd_m2 == 7.0);
    }
}
