//! What goes on outside the window: a system dialog, pictures that are being saved or merged, and the player.

mod chooser;
mod headset;
mod merging;
mod saves;

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use chooser::Choosing;
pub use chooser::{Choice, Chooser, Question, system_chooser};
use entoptic_frontend::worker::Wake;
use entoptic_study::Presentation;
use entoptic_study::evaluate::Gpu;
use headset::Headset;
use merging::Merging;
use saves::Saves;
pub use saves::{Destination, Rendered, SaveJob, Work};

use super::action::Actions;
use super::files::Purpose;
use super::pictures::Pictures;
use crate::merging::MergeRequest;

pub struct Jobs {
    wake: Wake,
    chooser: Option<Chooser>,
    choosing: Option<Choosing>,
    saves: Saves,
    merging: Option<Merging>,
    headset: Option<Headset>,
}

impl Jobs {
    pub fn new(wake: Wake, gpu: Option<Gpu>, chooser: Option<Chooser>) -> Self {
        Self { saves: Saves::new(wake.clone(), gpu), wake, chooser, choosing: None, merging: None, headset: None }
    }

    pub fn use_chooser(&mut self, chooser: Chooser) {
        self.chooser = Some(chooser);
    }

    pub fn has_chooser(&self) -> bool {
        self.chooser.is_some()
    }

    /// Opens a system dialog, unless one is open.
    pub fn choose(&mut self, question: &Question, purpose: Purpose) {
        if let Some(chooser) = self.chooser.as_ref().filter(|_| self.choosing.is_none()) {
            self.choosing = Some(Choosing::new(chooser(question), purpose, self.wake.clone()));
        }
    }

    pub fn save(&mut self, job: SaveJob) {
        self.saves.add(job);
    }

    pub fn is_saving(&self) -> bool {
        self.saves.is_busy() || self.merging.is_some()
    }

    pub fn merge(&mut self, request: Arc<MergeRequest>, path: &Path) -> Result<()> {
        request.check(path)?;
        ensure!(self.merging.is_none(), "another bracket is still being merged");
        self.merging = Some(Merging::start(request, path, self.wake.clone()));
        Ok(())
    }

    /// What is being written, in words.
    pub fn progress(&self) -> Option<String> {
        self.merging.as_ref().map(Merging::progress).or_else(|| self.saves.progress())
    }

    pub fn is_idle(&self) -> bool {
        !self.is_saving() && self.choosing.is_none()
    }

    pub fn open_in_headset(&mut self, presentation: &Presentation, pictures: &Pictures) -> Result<()> {
        self.headset = None;
        self.headset = Some(Headset::open(presentation, pictures, self.wake.clone())?);
        Ok(())
    }

    /// Has the player show the study as it is now.
    pub fn follow(&mut self, presentation: &Presentation, pictures: &Pictures, actions: &mut Actions) {
        if let Some(Err(error)) = self.headset.as_mut().map(|headset| headset.follow(presentation, pictures)) {
            actions.complain(format!("The headset keeps what it showed: {error:#}"));
        }
    }

    /// Tells of each job that has ended.
    pub fn receive(&mut self, actions: &mut Actions) {
        self.choosing = self.choosing.take().and_then(|choosing| choosing.receive(actions));
        self.saves.receive(actions);
        self.merging = self.merging.take().and_then(|merging| merging.receive(actions));
        self.headset = self.headset.take().and_then(|headset| headset.receive(actions));
    }
}
