//! The numbers of every case of the study, which are measured in the background while their table is open.

use entoptic_frontend::case_worker::CaseWorker;
use entoptic_frontend::worker::Wake;
use entoptic_study::results::Results;
use entoptic_study::results::approach::{self, Approach};
use entoptic_study::results::overview::{self, Overview};
use entoptic_study::{Case, CaseId, Study};

pub struct AllCases {
    wake: Wake,
    /// A study of one picture never starts it.
    worker: Option<CaseWorker>,
    /// The study that the tables are of. It is `None` while they are not shown.
    study: Option<Study>,
    cases: Vec<Case>,
    /// Whether the worker knows of these cases.
    are_ordered: bool,
    tables: Vec<Overview>,
    approaches: Vec<Approach>,
    failures: Vec<(CaseId, String)>,
    waiting: usize,
}

impl AllCases {
    pub fn new(wake: Wake) -> Self {
        Self {
            wake,
            worker: None,
            study: None,
            cases: Vec::new(),
            are_ordered: false,
            tables: Vec::new(),
            approaches: Vec::new(),
            failures: Vec::new(),
            waiting: 0,
        }
    }

    pub fn tables(&self) -> &[Overview] {
        &self.tables
    }

    pub fn approaches(&self) -> &[Approach] {
        &self.approaches
    }

    pub fn failure(&self, id: CaseId) -> Option<&str> {
        self.failures.iter().find(|(failed, _)| *failed == id).map(|(_, cause)| cause.as_str())
    }

    /// How many cases have been measured, and how many there are. It is `None` once all are done.
    pub fn progress(&self) -> Option<[usize; 2]> {
        (self.waiting > 0).then_some([self.cases.len() - self.waiting, self.cases.len()])
    }

    /// Stops measuring, and keeps what is known for the next time that the table is open.
    pub fn rest(&mut self) {
        if let Some(worker) = self.worker.as_mut().filter(|_| self.study.is_some()) {
            self.cases.retain(|case| worker.answer(case).is_some());
            worker.want(&self.cases);
        }
        self.study = None;
        self.tables.clear();
        self.approaches.clear();
        self.waiting = 0;
    }

    /// Call it in every frame that shows the table. While the study is still changing, no picture is read for it.
    pub fn follow(&mut self, study: &Study, is_changing: bool, window: &egui::Context) {
        let worker = self.worker.get_or_insert_with(|| CaseWorker::new(self.wake.clone()));
        let is_new = self.study.as_ref() != Some(study);
        if is_new {
            self.study = Some(study.clone());
            self.cases = study.cases();
            self.are_ordered = false;
        }
        if !is_changing && !self.are_ordered {
            worker.want(&self.cases);
            self.are_ordered = true;
        }
        if !worker.receive() && !is_new {
            return;
        }
        let judge = |case: &Case| {
            let measurements = worker.answer(case)?.clone();
            Some(measurements.and_then(|known| Results::new(case, &known).map_err(|error| format!("{error:#}"))))
        };
        let answers: Vec<(&Case, Option<Result<Results, String>>)> =
            self.cases.iter().map(|case| (case, judge(case))).collect();
        self.waiting = answers.iter().filter(|(_, answer)| answer.is_none()).count();
        self.failures = answers
            .iter()
            .filter_map(|(case, answer)| Some((case.id, answer.as_ref()?.as_ref().err()?.clone())))
            .collect();
        let rows =
            answers.iter().map(|(case, answer)| (*case, answer.as_ref().and_then(|answer| answer.as_ref().ok())));
        let rows: Vec<_> = rows.collect();
        self.tables = overview::of(&rows);
        self.approaches = approach::of(&rows.iter().filter_map(|(_, results)| *results).collect::<Vec<_>>());
        window.request_repaint();
    }
}
