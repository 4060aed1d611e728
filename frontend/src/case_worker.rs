//! Measures all the cases of a study in the background, one picture at a time, and again when a file is rewritten.

use std::collections::VecDeque;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use entoptic_study::Case;
use entoptic_study::pictures::{Eyes, PictureSource};
use entoptic_study::results::{MeasureRequest, Measurements};

use crate::loader::Loader;
use crate::watch::Watch;
use crate::worker::Wake;

/// How often the files of the finished cases are looked at.
const POLL: Duration = Duration::from_secs(1);

/// All that a case's measurements depend on. Its observer is not among that, so a change of age costs nothing.
#[derive(Clone, PartialEq)]
struct Question {
    picture: PictureSource,
    request: MeasureRequest,
}

impl Question {
    fn of(case: &Case) -> Self {
        Self { picture: case.picture.clone(), request: MeasureRequest::of(case) }
    }
}

/// A question that has been answered.
#[derive(Clone, PartialEq)]
struct Settled {
    question: Question,
    is_still: bool,
}

impl Settled {
    /// Whether its answer is that of `other` too. Time changes nothing in a still.
    fn covers(&self, other: &Question) -> bool {
        let Question { picture, request } = &self.question;
        *picture == other.picture
            && if self.is_still { request.is_same_but_for_time(&other.request) } else { *request == other.request }
    }
}

type Answer = Result<Arc<Measurements>, String>;

enum Event {
    Measured(Settled, Answer),
    /// One of the question's files has been rewritten, so its answer no longer holds.
    Outdated(Settled),
}

/// The thread ends once this is dropped and its present picture is done.
pub struct CaseWorker {
    wanted: mpsc::Sender<Vec<Case>>,
    events: mpsc::Receiver<Event>,
    questions: Vec<Question>,
    answers: Vec<(Settled, Answer)>,
}

impl CaseWorker {
    pub fn new(wake: Wake) -> Self {
        let (wanted, inbox) = mpsc::channel();
        let (outbox, events) = mpsc::channel();
        std::thread::spawn(move || work(&inbox, &|event| outbox.send(event).map_or((), |()| wake())));
        Self { wanted, events, questions: Vec::new(), answers: Vec::new() }
    }

    /// Has these cases measured, in their order. The answers for any others are let go.
    pub fn want(&mut self, cases: &[Case]) {
        let questions: Vec<Question> = cases.iter().map(Question::of).collect();
        if questions != self.questions {
            self.answers.retain(|(settled, _)| questions.iter().any(|question| settled.covers(question)));
            self.questions = questions;
            // If the thread has panicked, that has been reported already.
            let _ = self.wanted.send(cases.to_vec());
        }
    }

    /// Takes in what the thread has done, and says whether that was anything.
    pub fn receive(&mut self) -> bool {
        let events: Vec<Event> = self.events.try_iter().collect();
        for event in &events {
            let (Event::Measured(settled, _) | Event::Outdated(settled)) = event;
            self.answers.retain(|(known, _)| known != settled);
            if let Event::Measured(_, answer) = event {
                self.answers.push((settled.clone(), answer.clone()));
            }
        }
        !events.is_empty()
    }

    /// `None` until the case has been measured.
    pub fn answer(&self, case: &Case) -> Option<&Answer> {
        let question = Question::of(case);
        self.answers.iter().find(|(settled, _)| settled.covers(&question)).map(|(_, answer)| answer)
    }
}

fn work(inbox: &mpsc::Receiver<Vec<Case>>, tell: &dyn Fn(Event)) {
    let mut cases: Vec<Case> = Vec::new();
    let mut waiting: VecDeque<Case> = VecDeque::new();
    let mut done: Vec<(Settled, Watch)> = Vec::new();
    let mut reader = Reader::new();
    loop {
        match inbox.recv_timeout(if waiting.is_empty() { POLL } else { Duration::ZERO }) {
            Ok(wanted) => {
                let questions: Vec<Question> = wanted.iter().map(Question::of).collect();
                done.retain(|(settled, _)| questions.iter().any(|question| settled.covers(question)));
                cases = wanted;
                waiting = cases.clone().into();
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => return,
            Err(_) if let Some(case) = waiting.pop_front() => {
                let question = Question::of(&case);
                if !done.iter().any(|(settled, _)| settled.covers(&question)) {
                    let watch = watch_of(&case);
                    let (answer, is_still) = reader.measure(&case);
                    let settled = Settled { question, is_still };
                    tell(Event::Measured(settled.clone(), answer));
                    done.push((settled, watch));
                }
            }
            Err(_) => {
                // At rest it holds no picture.
                reader = Reader::new();
                for (settled, _) in done.extract_if(.., |(_, watch)| watch.has_changed_and_rested()) {
                    tell(Event::Outdated(settled));
                    waiting = cases.clone().into();
                }
            }
        }
    }
}

fn watch_of(case: &Case) -> Watch {
    Watch::new(case.picture.paths().chain(case.reference.iter().map(|first| first.path.as_path())))
}

/// A loader that forgets what it knows once any file that it has read changes.
struct Reader {
    loader: Loader,
    watches: Vec<Watch>,
}

impl Reader {
    fn new() -> Self {
        Self { loader: Loader::new(Eyes::One), watches: Vec::new() }
    }

    /// Also says whether the answer holds at any time, as that of a still or of a file that cannot be read does.
    fn measure(&mut self, case: &Case) -> (Answer, bool) {
        if self.watches.iter_mut().any(Watch::has_changed) {
            *self = Self::new();
        }
        self.watches.push(watch_of(case));
        let request = MeasureRequest::of(case);
        let mut without_depth = case.clone();
        without_depth.picture.seek_no_depth();
        let loaded = self.loader.load_case(&without_depth);
        let is_still = !loaded.as_ref().is_ok_and(|loaded| loaded.sequence().is_some());
        let measurements = loaded.and_then(|loaded| request.measure(&loaded.frame_at(request.time_s)?, None));
        (measurements.map(Arc::new).map_err(|error| format!("{error:#}")), is_still)
    }
}
