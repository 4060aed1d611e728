//! Merges a bracket on another thread, and opens the result.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

use anyhow::Result;
use entoptic_frontend::worker::Wake;
use entoptic_pictures::Interface;
use entoptic_pictures::merge::MergeDiagnostic;

use crate::editor::action::{Action, Actions};
use crate::editor::dialogs::Dialog;
use crate::editor::files::FileAction;
use crate::editor::style;
use crate::merging::{MergeOutcome, MergeRequest};

enum Progress {
    FramesRead(usize),
    Done(Result<MergeOutcome>),
}

pub struct Merging {
    path: PathBuf,
    frames: usize,
    frames_read: usize,
    progress_reports: mpsc::Receiver<Progress>,
    thread: Option<JoinHandle<()>>,
}

/// What makes the picture not valid comes first.
fn in_words(MergeOutcome { mut diagnostics, camera }: MergeOutcome) -> String {
    diagnostics.sort_by_key(|found| found.invalid_because().is_none());
    let advice = |found: &MergeDiagnostic| found.advice(Interface::Editor);
    let of_camera =
        camera.map(|saved| saved.map_or_else(|error| format!("{error:#}"), |_| "the camera is saved".to_owned()));
    diagnostics.iter().map(advice).chain(of_camera).map(style::sentence).collect::<Vec<_>>().join("\n\n")
}

impl Merging {
    pub fn start(request: Arc<MergeRequest>, path: &Path, wake: Wake) -> Self {
        let (sender, progress_reports) = mpsc::channel();
        let mut merging = Self {
            path: path.to_owned(),
            frames: request.frames.len(),
            frames_read: 0,
            progress_reports,
            thread: None,
        };
        let path = path.to_owned();
        merging.thread = Some(std::thread::spawn(move || {
            let tell = |report| sender.send(report).map_or((), |()| wake());
            tell(Progress::Done(request.run(&path, |read| tell(Progress::FramesRead(read)))));
        }));
        merging
    }

    pub fn progress(&self) -> String {
        format!("Merging: frame {} of {}…", self.frames_read, self.frames)
    }

    /// Gives itself back while it works.
    pub fn receive(mut self, actions: &mut Actions) -> Option<Self> {
        let outcome = loop {
            match self.progress_reports.try_recv() {
                Ok(Progress::FramesRead(read)) => self.frames_read = read,
                Ok(Progress::Done(outcome)) => break outcome,
                Err(mpsc::TryRecvError::Empty) => return Some(self),
                Err(mpsc::TryRecvError::Disconnected) => break Err(anyhow::anyhow!("the merge failed")),
            }
        };
        match outcome {
            Ok(outcome) => {
                actions.push(FileAction::open(self.path.clone()));
                actions.push(Action::Tell(Dialog::Info("The bracket is merged", in_words(outcome))));
            }
            Err(error) => {
                actions.push(Action::StayOpen);
                actions.push(Action::Tell(Dialog::Info("The bracket was not merged", format!("{error:#}"))));
            }
        }
        None
    }
}

/// However the window ends, what was asked for is written.
impl Drop for Merging {
    fn drop(&mut self) {
        // A panic there has been reported already.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
