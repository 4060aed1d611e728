//! Merges a dropped bracket on another thread, and opens the result.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

use anyhow::Result;
use entoptic_frontend::worker::Wake;
use entoptic_pictures::merge::{self, MergeDiagnostic};
use entoptic_pictures::{Interface, atomic};

use crate::editor::action::{Action, Actions};
use crate::editor::dialogs::Dialog;
use crate::editor::files::FileAction;
use crate::editor::style;

enum Progress {
    FramesRead(usize),
    Done(Result<Vec<MergeDiagnostic>>),
}

pub struct Merging {
    path: PathBuf,
    frames: usize,
    frames_read: usize,
    progress_reports: mpsc::Receiver<Progress>,
    thread: Option<JoinHandle<()>>,
}

fn merge_into(path: &Path, frames: &[PathBuf], progress: impl Fn(usize)) -> Result<Vec<MergeDiagnostic>> {
    let merged = merge::merge(frames, &merge::Options::default(), progress)?;
    atomic::write(path, &merged.encode(path)?)?;
    Ok(merged.diagnostics)
}

impl Merging {
    pub fn start(frames: Arc<[PathBuf]>, path: &Path, wake: Wake) -> Self {
        let (sender, progress_reports) = mpsc::channel();
        let mut merging =
            Self { path: path.to_owned(), frames: frames.len(), frames_read: 0, progress_reports, thread: None };
        let path = path.to_owned();
        merging.thread = Some(std::thread::spawn(move || {
            let tell = |report| sender.send(report).map_or((), |()| wake());
            tell(Progress::Done(merge_into(&path, &frames, |read| tell(Progress::FramesRead(read)))));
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
            Ok(diagnostics) => {
                let sentences: Vec<String> =
                    diagnostics.iter().map(|found| style::sentence(found.advice(Interface::Editor))).collect();
                actions.push(FileAction::open(self.path.clone()));
                actions.push(Action::Tell(Dialog::Info("The bracket is merged", sentences.join("\n\n"))));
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
