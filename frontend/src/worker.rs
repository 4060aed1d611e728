//! A thread that always works on the latest request, and sleeps when there is none.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};

/// Tells whoever waits that there is something to receive.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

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
    /// `start` makes the thread's state, and makes it anew after a panic.
    pub fn new<State>(
        wake: Wake,
        mut start: impl FnMut() -> State + Send + 'static,
        work: impl Fn(&mut State, Request) -> anyhow::Result<Answer> + Send + 'static,
    ) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (outbox, answers) = mpsc::channel();
        let thread = std::thread::spawn(move || {
            let mut state = start();
            for request in inbox {
                let answer = catch_unwind(AssertUnwindSafe(|| work(&mut state, request))).unwrap_or_else(|_| {
                    state = start();
                    Err(anyhow::anyhow!("the preview failed; save your study and start Entoptic again"))
                });
                if outbox.send(answer.map_err(|error| format!("{error:#}"))).is_ok() {
                    wake();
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

    /// Has the next request answered even if it is the same as the last. A request at work stays as it is.
    pub fn forget_request(&mut self) {
        self.last.take_if(|_| !self.is_busy);
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// Gives the latest answer, with the request that it answers.
    pub fn answer(&mut self) -> Option<(Request, Result<Answer, String>)> {
        let answer = self.answers.try_recv().ok()?;
        self.is_busy = false;
        Some((self.last.clone()?, answer))
    }
}
