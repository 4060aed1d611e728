//! Measures all the cases of a study in the background, one picture at a time, and again when a file is rewritten.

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

type Answer = Result<Arc<Measurements>, String>;

enum Event {
    Measured(Question, Answer),
    /// One of the question's files has been rewritten, so its answer no longer holds.
    Outdated(Question),
}

/// The thread ends once this is dropped and its present picture is done.
pub struct CaseWorker {
    wanted: mpsc::Sender<Vec<Case>>,
    events: mpsc::Receiver<Event>,
    questions: Vec<Question>,
    answers: Vec<(Question, Answer)>,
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
            self.answers.retain(|(asked, _)| questions.contains(asked));
            self.questions = questions;
            // If the thread has panicked, that has been reported already.
            let _ = self.wanted.send(cases.to_vec());
        }
    }

    /// Takes in what the thread has done, and says whether that was anything.
    pub fn receive(&mut self) -> bool {
        let events: Vec<Event> = self.events.try_iter().collect();
        for event in &events {
            let (Event::Measured(question, _) | Event::Outdated(question)) = event;
            self.answers.retain(|(asked, _)| asked != question);
            if let Event::Measured(_, answer) = event {
                self.answers.push((question.clone(), answer.clone()));
            }
        }
        !events.is_empty()
    }

    /// `None` until the case has been measured.
    pub fn answer(&self, case: &Case) -> Option<&Answer> {
        let question = Question::of(case);
        self.answers.iter().find(|(asked, _)| *asked == question).map(|(_, answer)| answer)
    }
}

fn work(inbox: &mpsc::Receiver<Vec<Case>>, tell: &dyn Fn(Event)) {
    let mut cases: Vec<Case> = Vec::new();
    let mut done: Vec<(Question, Watch)> = Vec::new();
    let mut loader = Loader::new(Eyes::One);
    loop {
        let is_open = |case: &&Case| {
            let question = Question::of(case);
            done.iter().all(|(known, _)| *known != question)
        };
        let next = cases.iter().find(is_open);
        match (inbox.recv_timeout(if next.is_some() { Duration::ZERO } else { POLL }), next) {
            (Ok(wanted), _) => {
                let questions: Vec<Question> = wanted.iter().map(Question::of).collect();
                done.retain(|(known, _)| questions.contains(known));
                cases = wanted;
            }
            (Err(mpsc::RecvTimeoutError::Disconnected), _) => return,
            (Err(_), Some(case)) => {
                let watch =
                    Watch::new(case.picture.paths().chain(case.reference.iter().map(|first| first.path.as_path())));
                tell(Event::Measured(Question::of(case), measure(case, &mut loader)));
                done.push((Question::of(case), watch));
            }
            (Err(_), None) => {
                // At rest it holds no picture, and forgets what it knew of files that may change.
                loader = Loader::new(Eyes::One);
                for (question, _) in done.extract_if(.., |(_, watch)| watch.has_changed_and_rested()) {
                    tell(Event::Outdated(question));
                }
            }
        }
    }
}

fn measure(case: &Case, loader: &mut Loader) -> Answer {
    let request = MeasureRequest::of(case);
    let mut without_depth = case.clone();
    without_depth.picture.seek_no_depth();
    let measure =
        |loader: &mut Loader| request.measure(&loader.load_case(&without_depth)?.frame_at(request.time_s)?, None);
    measure(loader).map(Arc::new).map_err(|error| format!("{error:#}"))
}
