//! A thread that always works on the latest request, and sleeps when there is none.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

pub struct Worker<Request, Answer> {
    requests: mpsc::Sender<Request>,
    answers: mpsc::Receiver<Result<Answer, String>>,
    /// The request at work, or else the last one answered.
    last: Option<Request>,
    is_busy: bool,
    /// Declared after `requests`, whose end is what stops the thread.
    _thread: Joined,
}

/// A thread that is still freeing the device when the process exits can crash the driver.
struct Joined(Option<std::thread::JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        // A panic there has been reported already.
        let _ = self.0.take().map(std::thread::JoinHandle::join);
    }
}

impl<Request: Clone + PartialEq + Send + 'static, Answer: Send + 'static> Worker<Request, Answer> {
    /// `start` makes the thread's state, and makes it anew after a panic, which wgpu raises on a lost device.
    pub fn new<State>(
        context: &egui::Context,
        mut start: impl FnMut() -> State + Send + 'static,
        work: impl Fn(&mut State, Request) -> anyhow::Result<Answer> + Send + 'static,
    ) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (outbox, answers) = mpsc::channel();
        let context = context.clone();
        let thread = std::thread::spawn(move || {
            let mut state = start();
            for request in inbox {
                let answer = catch_unwind(AssertUnwindSafe(|| work(&mut state, request))).unwrap_or_else(|_| {
                    state = start();
                    Err(anyhow::anyhow!("the preview failed; save your graph and start Entoptic again"))
                });
                if outbox.send(answer.map_err(|error| format!("{error:#}"))).is_ok() {
                    context.request_repaint();
                }
            }
        });
        Self { requests, answers, last: None, is_busy: false, _thread: Joined(Some(thread)) }
    }

    /// Call it every frame with what is wanted now. Says whether that is already answered.
    pub fn want(&mut self, request: Request) -> bool {
        if !self.is_busy && self.last.as_ref() != Some(&request) {
            self.is_busy = self.requests.send(request.clone()).is_ok();
            self.last = Some(request);
        }
        !self.is_busy
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    pub fn answer(&mut self) -> Option<Result<Answer, String>> {
        self.answers.try_recv().ok().inspect(|_| self.is_busy = false)
    }
}
