//! Renders pictures at full size and writes them, one after the other.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread::JoinHandle;

use anyhow::{Context as _, Result, anyhow};
use entoptic_pictures::{FileError, atomic};
use entoptic_study::device::Gpu;
use entoptic_study::evaluate::{Evaluator, Pace, Request, Seen, Thrift};
use entoptic_study::worker::Wake;

use crate::editor::action::{Action, Actions};
use crate::editor::dialogs::Dialog;

type Encode = Box<dyn FnOnce(&Request, &[Seen], &Path) -> Result<Vec<u8>, FileError> + Send>;

pub struct PictureJob {
    pub request: Request,
    pub path: PathBuf,
    pub encode: Encode,
    /// What is said once the file is there.
    pub news: String,
}

impl PictureJob {
    fn run(self, gpu: Option<Gpu>) -> Result<String> {
        let mut evaluator = Evaluator::new(gpu, Thrift::for_one_picture(&self.request));
        let seen = evaluator.reach(&self.request, Pace::Exact, |evaluator| evaluator.finish(&self.request));
        let seen = seen.with_context(|| self.path.display().to_string())?;
        atomic::write(&self.path, &(self.encode)(&self.request.as_seen(&seen), &seen, &self.path)?)?;
        Ok(evaluator.gpu_failure().map_or(self.news.clone(), |failure| format!("{} ({failure})", self.news)))
    }
}

struct Running {
    thread: JoinHandle<()>,
    done: mpsc::Receiver<Result<String>>,
}

pub struct Saves {
    wake: Wake,
    gpu: Option<Gpu>,
    running: Option<Running>,
    waiting: VecDeque<PictureJob>,
}

impl Saves {
    pub fn new(wake: Wake, gpu: Option<Gpu>) -> Self {
        Self { wake, gpu, running: None, waiting: VecDeque::new() }
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn add(&mut self, job: PictureJob) {
        self.waiting.push_back(job);
        self.start_next();
    }

    fn start_next(&mut self) {
        if self.is_busy() {
            return;
        }
        let Some(job) = self.waiting.pop_front() else { return };
        let (sender, done) = mpsc::channel();
        let gpu = self.gpu.clone();
        let wake = self.wake.clone();
        let thread = std::thread::spawn(move || {
            if sender.send(job.run(gpu)).is_ok() {
                wake();
            }
        });
        self.running = Some(Running { thread, done });
    }

    pub fn receive(&mut self, actions: &mut Actions) {
        let result = match self.running.as_ref().map(|running| running.done.try_recv()) {
            None | Some(Err(mpsc::TryRecvError::Empty)) => return,
            Some(Err(mpsc::TryRecvError::Disconnected)) => Err(anyhow!("the picture could not be rendered")),
            Some(Ok(result)) => result,
        };
        match result {
            Ok(news) => actions.say(news),
            Err(error) => {
                actions.push(Action::StayOpen);
                actions.push(Dialog::Notice("The picture was not saved", format!("{error:#}")));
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
