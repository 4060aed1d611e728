//! The study's pictures, and those that are about to become its own.
//!
//! A picture enters the study only once it has been read, so a file that fails leaves everything as it was.

use anyhow::{Result, bail};
use entoptic_frontend::picture_cache::{PictureCache, ReloadEvent};
use entoptic_frontend::worker::Wake;
use entoptic_pictures::FileError;
use entoptic_study::pictures::{LoadedPicture, PictureData, PictureSource};
use entoptic_study::{Against, Study};

use super::action::{Action, Actions, Show};
use super::document::Edit;

pub struct PendingPicture {
    pub source: PictureSource,
    pub intent: Intent,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Intent {
    Open,
    /// As the second side, read the way the first is.
    CompareAlike,
    /// As the second side, with the corrections that it has.
    Compare,
    /// In the place of one of [`Study::pictures`].
    Correct(usize),
}

pub struct Pictures {
    cache: PictureCache,
    proposals: Vec<PendingPicture>,
    /// Files that can no longer be read, and whose earlier pixels are still shown.
    damaged: Vec<FileError>,
}

impl Pictures {
    pub fn new(wake: Wake) -> Self {
        Self { cache: PictureCache::new(wake), proposals: Vec::new(), damaged: Vec::new() }
    }

    /// `None` while it is being read.
    pub fn loaded(&self, source: &PictureSource) -> Option<Result<&LoadedPicture, &FileError>> {
        self.cache.loaded(source)
    }

    pub fn data(&self, source: &PictureSource) -> Option<&PictureData> {
        Some(self.cache.data(source)?.ok()?)
    }

    /// Those of [`Study::side_pictures`], up to the first that is not there.
    pub fn at_hand(&self, study: &Study) -> Vec<LoadedPicture> {
        study.side_pictures().iter().map_while(|source| self.loaded(source)?.ok().cloned()).collect()
    }

    /// All of them, or why one is not there.
    pub fn all_of(&self, study: &Study) -> Result<Vec<LoadedPicture>> {
        let loaded = |source: &PictureSource| match self.loaded(source) {
            Some(loaded) => Ok(loaded.map_err(Clone::clone)?.clone()),
            None => bail!("{} is still being read", source.name()),
        };
        study.side_pictures().iter().map(loaded).collect()
    }

    pub fn damaged(&self) -> &[FileError] {
        &self.damaged
    }

    pub fn is_reading(&self) -> bool {
        self.cache.is_reading() || !self.proposals.is_empty()
    }

    pub fn is_opening(&self) -> bool {
        self.proposals.iter().any(|proposal| proposal.intent == Intent::Open)
    }

    pub fn propose(&mut self, proposal: PendingPicture) {
        self.proposals.retain(|earlier| earlier.intent != proposal.intent);
        self.proposals.push(proposal);
    }

    pub fn withdraw_proposals(&mut self) {
        self.proposals.clear();
    }

    /// Reads what is needed, and turns each proposal that has been read into an edit.
    pub fn keep(&mut self, study: &Study, actions: &mut Actions) {
        let of_sides = study.side_pictures();
        let mut wanted: Vec<&PictureSource> = of_sides.iter().collect();
        if self.is_opening() {
            // A picture that is about to be replaced is not worth beginning on.
            wanted.retain(|source| self.cache.data(source).is_some());
        }
        wanted.extend(self.proposals.iter().map(|proposal| &proposal.source));
        let is_wanted =
            |error: &FileError| wanted.iter().flat_map(|source| source.paths()).any(|path| path == error.path);
        self.damaged.retain(is_wanted);
        for news in self.cache.keep(&wanted) {
            match news {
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
        for proposal in std::mem::take(&mut self.proposals) {
            let waiting = self.settle(proposal, study, actions);
            self.proposals.extend(waiting);
        }
    }

    /// Gives what still has to be read.
    fn settle(&self, mut proposal: PendingPicture, study: &Study, actions: &mut Actions) -> Option<PendingPicture> {
        match self.cache.loaded(&proposal.source) {
            None => return Some(proposal),
            // The second picture need not have the first one's layers.
            Some(Err(_)) if proposal.intent == Intent::CompareAlike && proposal.source.layer.is_some() => {
                proposal.source.layer = None;
                actions.push(proposal);
            }
            Some(Err(error)) => actions.complain(error),
            Some(Ok(_)) => self.accept(proposal, study, actions),
        }
        None
    }

    fn accept(&self, PendingPicture { mut source, intent }: PendingPicture, study: &Study, actions: &mut Actions) {
        if let Some(data) = self.data(&source) {
            source.pin_calibration(data);
        }
        if !matches!(intent, Intent::Correct(_)) {
            actions.push(Action::Remember(source.path.clone()));
        }
        match intent {
            // The next render of a design is read like the one that it follows, or the sides would differ by that alone.
            Intent::Open if study.pictures().len() == 2 && source == PictureSource::new(&source.path) => {
                let alike = self.like(&source, &study.subject.picture);
                let news = format!("{} is read the way {} was.", source.name(), study.subject.picture.name());
                let has_inherited = alike != source;
                actions.push(Edit::Picture(0, alike));
                if has_inherited {
                    actions.say(news);
                }
            }
            Intent::Open => {
                actions.push(Edit::OpenPicture(source));
                actions.push(Show::WholePicture);
            }
            Intent::Correct(index) => actions.push(Edit::Picture(index, source)),
            Intent::Compare => actions.push(Edit::CompareWith(Against::Picture(source.into()))),
            Intent::CompareAlike => {
                let first = &study.subject.picture;
                let alike = self.like(&source, first);
                let news =
                    format!("{} is read the way {} is. The Picture tab corrects either.", source.name(), first.name());
                let has_inherited = alike != source;
                actions.push(Edit::CompareWith(Against::Picture(alike.into())));
                if has_inherited {
                    actions.say(news);
                }
            }
        }
    }

    /// `source` with the corrections of `model`, as far as they apply to it.
    pub fn like(&self, source: &PictureSource, model: &PictureSource) -> PictureSource {
        let mut alike = source.clone();
        if let Some((own, others)) = self.data(source).zip(self.data(model)) {
            alike.inherit(own, model, others);
        }
        alike
    }
}
