//! Works out pictures, reports and tables of numbers and hands them over, one after the other.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread::JoinHandle;

use anyhow::{Context as _, Result, anyhow};
use entoptic_frontend::worker::Wake;
use entoptic_pictures::atomic;
use entoptic_study::evaluate::Gpu;

use crate::editor::action::{Action, Actions};
use crate::editor::dialogs::Dialog;

pub struct Rendered {
    pub bytes: Vec<u8>,
    /// Why the CPU has taken over from the GPU, if it has.
    pub gpu_failure: Option<String>,
}

/// It runs on a thread of its own, and may say in words how far it has come.
pub type Work = Box<dyn FnOnce(Option<Gpu>, &dyn Fn(String)) -> Result<Rendered> + Send>;

#[derive(Clone)]
pub enum Destination {
    File(PathBuf),
    /// A file that the user is then asked to look at.
    Report(PathBuf),
    Clipboard,
}

pub struct SaveJob {
    pub destination: Destination,
    pub work: Work,
    /// What is said once it is done.
    pub news: String,
}

enum Event {
    Progress(String),
    Done(Result<Finished>),
}

struct Finished {
    news: String,
    /// Only the window's thread may put this on the clipboard.
    copied: Option<String>,
}

impl SaveJob {
    pub fn of_file(path: &Path, work: Work) -> Self {
        Self { destination: Destination::File(path.to_owned()), work, news: format!("Saved {}", path.display()) }
    }

    fn run(self, gpu: Option<Gpu>, tell: &dyn Fn(String)) -> Result<Finished> {
        let rendered = (self.work)(gpu, tell);
        let (Destination::File(path) | Destination::Report(path)) = &self.destination else {
            return Ok(Finished { news: self.news, copied: Some(String::from_utf8(rendered?.bytes)?) });
        };
        let Rendered { bytes, gpu_failure } = rendered.with_context(|| path.display().to_string())?;
        atomic::write(path, &bytes)?;
        let news = gpu_failure.map_or(self.news.clone(), |failure| format!("{} ({failure})", self.news));
        Ok(Finished { news, copied: None })
    }
}

struct Running {
    thread: JoinHandle<()>,
    events: mpsc::Receiver<Event>,
    destination: Destination,
    progress: String,
}

pub struct Saves {
    wake: Wake,
    gpu: Option<Gpu>,
    running: Option<Running>,
    waiting: VecDeque<SaveJob>,
}

impl Saves {
    pub fn new(wake: Wake, gpu: Option<Gpu>) -> Self {
        Self { wake, gpu, running: None, waiting: VecDeque::new() }
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn progress(&self) -> Option<String> {
        self.running.as_ref().map(|running| running.progress.clone())
    }

    pub fn add(&mut self, job: SaveJob) {
        self.waiting.push_back(job);
        self.start_next();
    }

    fn start_next(&mut self) {
        if self.is_busy() {
            return;
        }
        let Some(job) = self.waiting.pop_front() else { return };
        let (sender, events) = mpsc::channel();
        let destination = job.destination.clone();
        let gpu = self.gpu.clone();
        let wake = self.wake.clone();
        let thread = std::thread::spawn(move || {
            let tell = |event| sender.send(event).map_or((), |()| wake());
            tell(Event::Done(job.run(gpu, &|words| tell(Event::Progress(words)))));
        });
        let progress = if matches!(destination, Destination::Clipboard) { "Measuring…" } else { "Saving…" };
        self.running = Some(Running { thread, events, destination, progress: progress.to_owned() });
    }

    pub fn receive(&mut self, actions: &mut Actions) {
        let Some(running) = &mut self.running else { return };
        let result = loop {
            match running.events.try_recv() {
                Ok(Event::Progress(words)) => running.progress = words,
                Ok(Event::Done(result)) => break result,
                Err(mpsc::TryRecvError::Empty) => return,
                Err(mpsc::TryRecvError::Disconnected) => break Err(anyhow!("it could not be rendered")),
            }
        };
        match (result, &running.destination) {
            (Ok(Finished { news, copied }), destination) => {
                actions.say(news);
                if let Some(text) = copied {
                    actions.push(Action::Copy(text));
                }
                if let Destination::Report(path) = destination {
                    actions.push(Action::Tell(Dialog::Saved(path.clone())));
                }
            }
            (Err(error), Destination::Clipboard) => actions.complain(error),
            (Err(error), _) => {
                actions.push(Action::StayOpen);
                actions.push(Action::Tell(Dialog::Info("The file was not saved", format!("{error:#}"))));
            }
        }
        self.go_on();
    }

    /// Waits for the running job, and starts the next.
    fn go_on(&mut self) {
        // A panic there has been reported already.
        let _ = self.running.take().map(|running| running.thread.join());
        self.start_next();
    }
}

/// However the window ends, what was asked for is written.
impl Drop for Saves {
    fn drop(&mut self) {
        while self.is_busy() {
            self.go_on();
        }
    }
}
