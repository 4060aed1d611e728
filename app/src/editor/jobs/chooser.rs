//! The system's file dialog, which is waited for on another thread.

use std::path::PathBuf;
use std::pin::Pin;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use entoptic_frontend::worker::Wake;

use crate::editor::action::Actions;
use crate::editor::dialogs::Dialog;
use crate::editor::files::{FileAction, Purpose, Replacing};

/// A system dialog that ends sooner than this never appeared.
const NO_DIALOG: Duration = Duration::from_millis(400);

pub struct Question {
    pub title: &'static str,
    pub folder: Option<PathBuf>,
    /// The name to suggest, if a file is written.
    pub new_name: Option<String>,
    pub endings: &'static [&'static str],
    pub takes_several: bool,
}

/// It gives no path if the user cancels.
pub type Choice = Pin<Box<dyn Future<Output = Vec<PathBuf>> + Send>>;
/// It is called on the window's thread, as macOS demands.
pub type Chooser = Box<dyn Fn(&Question) -> Choice>;

pub fn system_chooser() -> Chooser {
    Box::new(|question| {
        let mut dialog = rfd::AsyncFileDialog::new().set_title(question.title);
        if let Some(folder) = &question.folder {
            dialog = dialog.set_directory(folder);
        }
        for ending in question.endings {
            dialog = dialog.add_filter(format!(".{ending}"), &[ending]);
        }
        if question.takes_several {
            let files = dialog.pick_files();
            return Box::pin(async { files.await.into_iter().flatten().map(PathBuf::from).collect() });
        }
        let file: Pin<Box<dyn Future<Output = _> + Send>> = match &question.new_name {
            Some(name) => Box::pin(dialog.set_file_name(name).save_file()),
            None => Box::pin(dialog.pick_file()),
        };
        Box::pin(async { file.await.into_iter().map(PathBuf::from).collect() })
    })
}

pub struct Choosing {
    purpose: Purpose,
    /// Brings the chosen paths, and how long the dialog was open.
    chosen: mpsc::Receiver<(Vec<PathBuf>, Duration)>,
}

impl Choosing {
    pub fn new(choice: Choice, purpose: Purpose, wake: Wake) -> Self {
        let (sender, chosen) = mpsc::channel();
        let asked = Instant::now();
        std::thread::spawn(move || sender.send((pollster::block_on(choice), asked.elapsed())).map(|()| wake()));
        Self { purpose, chosen }
    }

    /// Gives itself back while the dialog is open.
    pub fn receive(self, actions: &mut Actions) -> Option<Self> {
        match self.chosen.try_recv() {
            Err(mpsc::TryRecvError::Empty) => return Some(self),
            Ok((frames, _)) if matches!(self.purpose, Purpose::Frames) && !frames.is_empty() => {
                actions.push(FileAction::Merge(frames));
            }
            Ok((mut paths, _)) if !paths.is_empty() => {
                actions.push(FileAction::Use(self.purpose, paths.remove(0), Replacing::Agreed));
            }
            Ok((_, lasted)) if lasted >= NO_DIALOG => {}
            _ => actions.push(Dialog::path(self.purpose)),
        }
        None
    }
}
