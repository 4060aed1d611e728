//! Renders pictures and reports and writes them, one after the other.

use std::collections::VecDeque;
use std::path::PathBuf;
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

pub struct SaveJob {
    pub path: PathBuf,
    pub render: Box<dyn FnOnce(Option<Gpu>) -> Result<Rendered> + Send>,
    /// What is said once the file is there.
    pub news: String,
    /// Whether the user is then asked to look at it.
    pub is_offered: bool,
}

impl SaveJob {
    fn run(self, gpu: Option<Gpu>) -> Result<String> {
        let Rendered { bytes, gpu_failure } = (self.render)(gpu).with_context(|| self.path.display().to_string())?;
        atomic::write(&self.path, &bytes)?;
        Ok(gpu_failure.map_or(self.news.clone(), |failure| format!("{} ({failure})", self.news)))
    }
}

struct Running {
    thread: JoinHandle<()>,
    done: mpsc::Receiver<Result<String>>,
    offered: Option<PathBuf>,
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

    pub fn add(&mut self, job: SaveJob) {
        self.waiting.push_back(job);
        self.start_next();
    }

    fn start_next(&mut self) {
        if self.is_busy() {
            return;
        }
        let Some(job) = self.waiting.pop_front() else { return };
        let (sender, done) = mpsc::channel();
        let offered = job.is_offered.then(|| job.path.clone());
        let gpu = self.gpu.clone();
        let wake = self.wake.clone();
        let thread = std::thread::spawn(move || {
            if sender.send(job.run(gpu)).is_ok() {
                wake();
            }
        });
        self.running = Some(Running { thread, done, offered });
    }

    pub fn receive(&mut self, actions: &mut Actions) {
        let result = match self.running.as_ref().map(|running| running.done.try_recv()) {
            None | Some(Err(mpsc::TryRecvError::Empty)) => return,
            Some(Err(mpsc::TryRecvError::Disconnected)) => Err(anyhow!("it could not be rendered")),
            Some(Ok(result)) => result,
        };
        match result {
            Ok(news) => {
                actions.say(news);
                let offered = self.running.as_mut().and_then(|running| running.offered.take());
                offered.into_iter().for_each(|path| actions.push(Action::Tell(Dialog::Saved(path))));
            }
            Err(error) => {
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
