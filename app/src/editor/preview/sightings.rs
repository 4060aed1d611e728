//! The targets' numbers, on a worker of their own. They do not depend on the observer, so Age moves their verdicts at once.

use entoptic_frontend::worker::{Wake, Worker};
use entoptic_study::Region;
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::target::{TargetError, TargetMeasurements};

pub type Found = Result<TargetMeasurements, TargetError>;

/// One target in one picture.
#[derive(Clone, PartialEq)]
struct Question {
    picture: LoadedPicture,
    /// The same, or the frame of it that is shown.
    frame: LoadedPicture,
    target: Region,
}

type Answers = Vec<(Question, Found)>;

pub struct Sightings {
    worker: Worker<Vec<Question>, Answers>,
    answers: Answers,
    /// For each side, and in it for each target.
    wanted: Vec<Vec<Question>>,
}

impl Sightings {
    pub fn new(wake: Wake) -> Self {
        let worker = Worker::new(wake, Answers::new, |known, questions| Ok(answer(known, questions)));
        Self { worker, answers: Vec::new(), wanted: Vec::new() }
    }

    /// It may be of an earlier frame, but never of another picture or target.
    pub fn get(&self, side: usize, target: usize) -> Option<&Found> {
        let wanted = self.wanted.get(side)?.get(target)?;
        let fits = |(asked, _): &&(Question, Found)| asked.picture == wanted.picture && asked.target == wanted.target;
        self.answers.iter().find(fits).map(|(_, found)| found)
    }

    /// Each side comes as its picture and the frame that is shown.
    pub fn aim<'a>(&mut self, sides: impl Iterator<Item = (&'a LoadedPicture, &'a LoadedPicture)>, targets: &[Region]) {
        let of_side = |(picture, frame): (&LoadedPicture, &LoadedPicture)| {
            let question =
                |target: &Region| Question { picture: picture.clone(), frame: frame.clone(), target: target.unnamed() };
            targets.iter().map(question).collect()
        };
        self.wanted = sides.map(of_side).collect();
    }

    /// Says whether all is answered.
    pub fn ask(&mut self) -> bool {
        self.worker.want(self.wanted.concat())
    }

    pub fn receive(&mut self) {
        if let Some((_, answers)) = self.worker.answer() {
            self.answers = answers.unwrap_or_default();
        }
    }
}

/// Works out only what `known` lacks, and leaves it with just these.
fn answer(known: &mut Answers, questions: Vec<Question>) -> Answers {
    known.retain(|(asked, _)| questions.contains(asked));
    for question in questions {
        if known.iter().all(|(asked, _)| *asked != question) {
            let found = TargetMeasurements::of(&question.target, question.frame.picture());
            known.push((question, found));
        }
    }
    known.clone()
}
