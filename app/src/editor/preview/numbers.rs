//! The numbers of the sides that are shown. A worker measures the pixels, and they are judged here for each side's
//! observer, so that Age moves a verdict at once.

use anyhow::Result;
use entoptic_frontend::worker::{Wake, Worker};
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::results::{MeasureRequest, Measurements, Results};
use entoptic_study::{Case, Mark};

/// What is to be measured on one side.
#[derive(Clone, PartialEq)]
pub struct Question {
    picture: LoadedPicture,
    /// The same picture, or the frame of it that is shown.
    frame: LoadedPicture,
    request: MeasureRequest,
}

impl Question {
    pub fn new(case: &Case, picture: &LoadedPicture, frame: &LoadedPicture) -> Self {
        let mut request = MeasureRequest::of(case);
        // The frame stands for the moment, so time that passes over a still asks nothing new.
        request.time_s = 0.0;
        Self { picture: picture.clone(), frame: frame.clone(), request }
    }
}

type Answers = Vec<(Question, Measurements)>;

pub struct Numbers {
    worker: Worker<Vec<Question>, Answers>,
    answers: Answers,
    wanted: Vec<Question>,
    /// The cases that `wanted` is of.
    cases: Vec<Case>,
    results: Vec<Results>,
    /// False while a picture still has the corrections that it had a moment ago.
    has_current_pictures: bool,
}

impl Numbers {
    pub fn new(wake: Wake) -> Self {
        Self {
            worker: Worker::new(wake, Answers::new, measure),
            answers: Vec::new(),
            wanted: Vec::new(),
            cases: Vec::new(),
            results: Vec::new(),
            has_current_pictures: false,
        }
    }

    /// There is one for each side. They may be of the study as it was a moment ago, but never of other pictures.
    pub fn results(&self) -> Option<&[Results]> {
        (!self.results.is_empty()).then_some(&self.results)
    }

    pub fn are_current(&self) -> bool {
        self.has_current_pictures && self.answers.iter().map(|(asked, _)| asked).eq(&self.wanted)
    }

    /// Whether each place in the results' list of such marks is that of the same one in the study.
    pub fn have_all(&self, mark: Mark) -> bool {
        let fits = |((asked, _), wanted): (&(Question, Measurements), &Question)| match mark {
            // A region that is being drawn keeps its place, and its last numbers.
            Mark::Region => asked.request.regions.len() == wanted.request.regions.len(),
            Mark::Target => asked.request.targets == wanted.request.targets,
            Mark::Edge => asked.request.edges == wanted.request.edges,
            Mark::LeftOut => true,
        };
        self.has_current_pictures && self.answers.iter().zip(&self.wanted).all(fits)
    }

    /// Says what is wanted, with one question for each case.
    pub fn aim(&mut self, cases: &[Case], questions: Vec<Question>, has_current_pictures: bool) {
        self.has_current_pictures = has_current_pictures;
        if self.cases != cases || self.wanted != questions {
            self.cases = cases.to_vec();
            self.wanted = questions;
            self.judge();
        }
    }

    fn judge(&mut self) {
        let measured = self.answers.iter().map(|(asked, _)| &asked.picture);
        self.results.clear();
        if measured.eq(self.wanted.iter().map(|side| &side.picture)) {
            let results = self.cases.iter().zip(&self.answers).map(|(case, (_, known))| Results::new(case, known));
            // An observer that is refused has no numbers, and the graph's fault says why.
            self.results = results.collect::<Result<_>>().unwrap_or_default();
        }
    }

    /// Has the worker measure what is wanted. Says whether it is all answered.
    pub fn ask(&mut self) -> bool {
        self.worker.want(self.wanted.clone())
    }

    pub fn receive(&mut self) {
        if let Some((_, answers)) = self.worker.answer() {
            self.answers = answers.unwrap_or_default();
            self.judge();
        }
    }
}

/// Measures only what `known` lacks, and leaves it with just these answers.
fn measure(known: &mut Answers, questions: Vec<Question>) -> Result<Answers> {
    let mut answers = Answers::new();
    for question in questions {
        let earlier = answers.iter().chain(known.iter()).find(|(asked, _)| asked.frame == question.frame);
        let measurements = question.request.measure(&question.frame, earlier.map(|(_, measured)| measured))?;
        answers.push((question, measurements));
    }
    known.clone_from(&answers);
    Ok(answers)
}
