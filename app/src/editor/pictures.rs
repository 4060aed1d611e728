//! The pictures that the viewer needs, and those that are about to enter the study.
//!
//! A picture that joins a study or replaces one does so only once it has been read, so a file that fails leaves
//! everything as it was.

use anyhow::Result;
use entoptic_frontend::loader::Loader;
use entoptic_frontend::picture_cache::{PictureCache, ReloadEvent};
use entoptic_frontend::worker::Wake;
use entoptic_pictures::FileError;
use entoptic_study::pictures::{Eyes, Geometry, LoadedPicture, PictureData, PictureSource, Reference};
use entoptic_study::{Axis, Case, CaseId, Presentation, Study};

use super::action::{Action, Actions, Show};
use super::dialogs::Dialog;
use super::document::{Document, Edit, SecondSide};

/// The next option is read ahead if the shown one takes no more than this, as an 8K panorama does.
const READ_AHEAD_BYTES: usize = 450 << 20;
/// A viewpoint's first picture stays in memory, and so is watched, only if it is no larger than this.
const WATCHED_REFERENCE_BYTES: usize = 200 << 20;

pub struct PendingPicture {
    pub source: PictureSource,
    pub intent: Intent,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Intent {
    /// It begins another study.
    Open,
    /// It joins the study, read the way the shown picture is.
    Join,
    /// It becomes the second side, read the way the first is.
    CompareAlike,
    /// It becomes the second side, with the corrections that it has.
    Compare,
    /// It takes the place of this case's picture.
    Correct(CaseId),
    /// It is this case's picture, whose scale has to be fitted to its meter's reading again.
    Refit(CaseId),
}

/// What is remembered of a picture once its pixels are gone.
struct Known {
    source: PictureSource,
    geometry: Geometry,
    bytes: usize,
}

pub struct Pictures {
    cache: PictureCache,
    proposals: Vec<PendingPicture>,
    /// Pictures that have been read, and wait for the others that came with them, since their names are sorted together.
    joining: Vec<PictureSource>,
    known: Vec<Known>,
    /// Files that can no longer be read, and whose earlier pixels are still shown.
    damaged: Vec<FileError>,
}

impl Pictures {
    pub fn new(wake: Wake) -> Self {
        Self {
            cache: PictureCache::new(wake),
            proposals: Vec::new(),
            joining: Vec::new(),
            known: Vec::new(),
            damaged: Vec::new(),
        }
    }

    /// It is `None` while the file is being read. While new corrections are being applied, it still has the last ones.
    pub fn loaded(&self, source: &PictureSource) -> Option<Result<&LoadedPicture, &FileError>> {
        self.cache.latest(source)
    }

    pub fn data(&self, source: &PictureSource) -> Option<&PictureData> {
        Some(self.cache.data(source)?.ok()?)
    }

    fn known(&self, source: &PictureSource) -> Option<&Known> {
        self.known.iter().find(|known| known.source.has_directions_of(source))
    }

    /// The geometry of a picture that has been read at some time.
    pub fn geometry_of(&self, source: &PictureSource) -> Option<Geometry> {
        self.known(source).map(|known| known.geometry)
    }

    /// A shown case's picture, in which its viewpoint's gaze and marks can be found.
    pub fn of_case(&self, case: &Case) -> Option<LoadedPicture> {
        let reference = match &case.reference {
            Some(first) => {
                let read = self.cache.loaded(first).map(|loaded| loaded.ok().map(LoadedPicture::geometry));
                let geometry = read.or_else(|| self.known(first).map(|known| Some(known.geometry)))?;
                Some(Reference { name: first.name(), geometry })
            }
            None => None,
        };
        Some(self.loaded(&case.picture)?.ok()?.clone().with_reference(reference))
    }

    /// The sides' pictures, up to the first that is not there.
    pub fn at_hand(&self, presentation: &Presentation) -> Vec<LoadedPicture> {
        presentation.cases.iter().map_while(|case| self.of_case(case)).collect()
    }

    /// Whether a picture has been read and has just these corrections.
    pub fn is_current(&self, source: &PictureSource) -> bool {
        self.cache.loaded(source).is_some()
    }

    /// A loader for another thread. It reads no picture again that is shown.
    pub fn loader(&self, presentation: &Presentation, eyes: Eyes) -> Result<Loader> {
        let mut at_hand = Vec::new();
        for Case { picture, .. } in &presentation.cases {
            if let Some(loaded) = self.cache.loaded(picture) {
                at_hand.push((picture.clone(), loaded.map_err(Clone::clone)?.clone()));
            }
        }
        Ok(Loader::new(eyes).with_pictures(at_hand))
    }

    pub fn damaged(&self) -> &[FileError] {
        &self.damaged
    }

    pub fn is_reading(&self) -> bool {
        self.cache.is_reading() || !self.proposals.is_empty()
    }

    /// What is being read, in words.
    pub fn progress(&self) -> Option<String> {
        match self.proposals.iter().filter(|proposal| proposal.intent == Intent::Join).count() {
            0 | 1 => self.is_reading().then(|| "Loading…".to_owned()),
            left => Some(format!("Loading, {left} pictures to go…")),
        }
    }

    pub fn is_opening(&self) -> bool {
        self.proposals.iter().any(|proposal| proposal.intent == Intent::Open)
    }

    pub fn propose(&mut self, proposal: PendingPicture) {
        if proposal.intent != Intent::Join {
            self.proposals.retain(|earlier| earlier.intent != proposal.intent);
        }
        self.proposals.push(proposal);
    }

    /// A correction that is still being read names its case by its place, which another picture may now have.
    pub fn forget_corrections(&mut self) {
        self.proposals.retain(|proposal| !matches!(proposal.intent, Intent::Correct(_)));
    }

    /// Forgets all that was meant for a study that is being replaced.
    pub fn begin_again(&mut self) {
        self.proposals.clear();
        self.joining.clear();
        self.known.clear();
        self.cache.forget_spares();
    }

    /// Reads what is needed, and turns each proposal that has been read into an edit. If the editor `is_idle`, it
    /// also reads the next option.
    pub fn keep(&mut self, document: &Document, is_idle: bool, actions: &mut Actions) {
        let study = document.study();
        self.refit_meter(document);
        let wanted = self.wanted(document, is_idle);
        let is_wanted = |error: &FileError| wanted.iter().flat_map(PictureSource::paths).any(|path| path == error.path);
        self.damaged.retain(is_wanted);
        for event in self.cache.keep(&wanted.iter().collect::<Vec<_>>()) {
            self.tell_of(event, actions);
        }
        for source in wanted {
            self.remember(source);
        }
        for proposal in std::mem::take(&mut self.proposals) {
            let waiting = self.settle(proposal, study, actions);
            self.proposals.extend(waiting);
        }
        if !self.joining.is_empty() && self.proposals.iter().all(|proposal| proposal.intent != Intent::Join) {
            actions.push(Edit::AddPictures(std::mem::take(&mut self.joining)));
        }
    }

    fn remember(&mut self, source: PictureSource) {
        let Some((Ok(loaded), data)) = self.cache.loaded(&source).zip(self.data(&source)) else { return };
        let latest = Known { geometry: loaded.geometry(), bytes: data.bytes(), source };
        self.known.retain(|known| !known.source.has_directions_of(&latest.source));
        self.known.push(latest);
    }

    /// A meter's reading stays true when its picture gets another lens, so the scale has to follow.
    fn refit_meter(&mut self, document: &Document) {
        let Some(id) = document.case_with_stale_meter().filter(|_| self.proposals.is_empty()) else { return };
        let is_readable = |source: &PictureSource| !matches!(self.cache.loaded(source), Some(Err(_)));
        if let Some(source) = document.study().picture(id).filter(is_readable) {
            self.proposals.push(PendingPicture { source, intent: Intent::Refit(id) });
        }
    }

    fn wanted(&self, document: &Document, is_idle: bool) -> Vec<PictureSource> {
        let study = document.study();
        let cases = &document.presentation().cases;
        let is_watched =
            |first: &&PictureSource| self.known(first).is_none_or(|known| known.bytes <= WATCHED_REFERENCE_BYTES);
        let references = cases.iter().filter_map(|case| case.reference.as_ref()).filter(is_watched);
        let mut wanted: Vec<PictureSource> =
            cases.iter().map(|case| &case.picture).chain(references).cloned().collect();
        if self.is_opening() {
            // A picture that is about to be replaced is not worth beginning on.
            wanted.retain(|source| self.cache.data(source).is_some());
        }
        // Pictures that join are read one at a time, since all of them together may not fit in memory.
        let (joining, others): (Vec<_>, Vec<_>) = self.proposals.iter().partition(|own| own.intent == Intent::Join);
        wanted.extend(others.iter().chain(joining.first()).map(|proposal| proposal.source.clone()));
        // The picture of a meter that cannot be fitted stays, so that its failure is known and not tried again.
        wanted.extend(document.case_with_stale_meter().and_then(|id| study.picture(id)));
        let is_small = self.data(&cases[0].picture).is_some_and(|data| data.bytes() <= READ_AHEAD_BYTES);
        let next = study.neighbour(Axis::Option, 1).and_then(|id| study.picture(id));
        wanted.extend(next.filter(|next| is_small && (is_idle && joining.is_empty() || self.cache.has(next))));
        let is_first = |(index, source): &(usize, &PictureSource)| !wanted[..*index].contains(source);
        wanted.iter().enumerate().filter(is_first).map(|(_, source)| source.clone()).collect()
    }

    fn tell_of(&mut self, event: ReloadEvent, actions: &mut Actions) {
        match event {
            ReloadEvent::Reloaded(source) => {
                self.damaged.retain(|error| source.paths().all(|path| path != error.path));
                actions.say(format!("{} has been rewritten, and is read again.", source.name()));
            }
            ReloadEvent::Damaged(error) => {
                self.damaged.retain(|earlier| earlier.path != error.path);
                self.damaged.push(error);
            }
        }
    }

    /// Gives the proposal back if it still has to wait.
    fn settle(&mut self, mut proposal: PendingPicture, study: &Study, actions: &mut Actions) -> Option<PendingPicture> {
        let inherits = matches!(proposal.intent, Intent::Join | Intent::CompareAlike);
        let model = study.model_for_new_pictures();
        if matches!(proposal.intent, Intent::Refit(id) if study.picture(id).as_ref() != Some(&proposal.source)) {
            return None;
        }
        match self.cache.loaded(&proposal.source) {
            None => return Some(proposal),
            Some(Ok(_)) if inherits && self.cache.data(&model).is_none() => return Some(proposal),
            // A new picture need not have the shown one's layers.
            Some(Err(_)) if inherits && proposal.source.layer.is_some() => {
                proposal.source.layer = None;
                return Some(proposal);
            }
            Some(Err(error)) if proposal.intent == Intent::Join => {
                actions.push(Action::Tell(Dialog::Info("A picture was not added", error.to_string())));
            }
            Some(Err(error)) => actions.complain(error),
            Some(Ok(loaded)) => {
                proposal.source.calibration = loaded.calibration().cloned();
                if proposal.intent == Intent::Compare {
                    // The picture of another study must not take this one's calibration.
                    let is_at_risk = study.calibration.is_some() || loaded.applied_calibration().is_some();
                    proposal.source.calibration = is_at_risk.then(|| loaded.present_calibration(&proposal.source));
                }
                self.accept(proposal, &model, actions);
            }
        }
        None
    }

    fn accept(
        &mut self,
        PendingPicture { mut source, intent }: PendingPicture,
        model: &PictureSource,
        actions: &mut Actions,
    ) {
        if !matches!(intent, Intent::Correct(_) | Intent::Refit(_) | Intent::Join) {
            actions.push(Action::Remember(source.path.clone()));
        }
        match intent {
            Intent::Open => {
                if let Some(data) = self.data(&source) {
                    source.pin_calibration(data);
                }
                actions.push(Edit::Begin(vec![source]));
                actions.push(Show::WholePicture);
            }
            Intent::Join => self.joining.push(self.like(&source, model)),
            Intent::Correct(id) => actions.push(Edit::Picture(id, source)),
            // As a step of its own, it would be made again after every undo.
            Intent::Refit(id) => actions.push(Action::Amend(Edit::Picture(id, source))),
            Intent::Compare => actions.push(Edit::CompareWith(SecondSide::Picture(source))),
            Intent::CompareAlike => {
                let alike = self.like(&source, model);
                let news =
                    format!("{} is read the way {} is. The Picture tab corrects either.", source.name(), model.name());
                let has_inherited = alike != source;
                actions.push(Edit::CompareWith(SecondSide::Picture(alike)));
                if has_inherited {
                    actions.say(news);
                }
            }
        }
    }

    /// Gives `source` the corrections of `model`, as far as they apply to it.
    pub fn like(&self, source: &PictureSource, model: &PictureSource) -> PictureSource {
        let mut alike = source.clone();
        if let Some((own, others)) = self.data(source).zip(self.data(model)) {
            alike.inherit(own, model, others);
        }
        alike
    }
}
