//! What goes on outside the window: a system dialog, pictures that are being saved, and the player.

mod chooser;
mod headset;
mod saves;

use anyhow::Result;
use chooser::Choosing;
pub use chooser::{Choice, Chooser, Question, system_chooser};
use entoptic_study::Study;
use entoptic_study::device::Gpu;
use entoptic_study::worker::Wake;
use headset::Headset;
pub use saves::PictureJob;
use saves::Saves;

use super::action::Actions;
use super::files::Purpose;
use super::pictures::Pictures;

pub struct Jobs {
    wake: Wake,
    chooser: Option<Chooser>,
    choosing: Option<Choosing>,
    saves: Saves,
    headset: Option<Headset>,
}

impl Jobs {
    pub fn new(wake: Wake, gpu: Option<Gpu>, chooser: Option<Chooser>) -> Self {
        Self { saves: Saves::new(wake.clone(), gpu), wake, chooser, choosing: None, headset: None }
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

    pub fn save(&mut self, job: PictureJob) {
        self.saves.add(job);
    }

    pub fn is_saving(&self) -> bool {
        self.saves.is_busy()
    }

    pub fn is_idle(&self) -> bool {
        !self.is_saving() && self.choosing.is_none()
    }

    pub fn open_in_headset(&mut self, study: &Study, pictures: &Pictures) -> Result<()> {
        self.headset = None;
        self.headset = Some(Headset::open(&study.subject, pictures, self.wake.clone())?);
        Ok(())
    }

    /// Has the player show the study as it is now.
    pub fn follow(&mut self, study: &Study, pictures: &Pictures, actions: &mut Actions) {
        if let Some(Err(error)) = self.headset.as_mut().map(|headset| headset.follow(&study.subject, pictures)) {
            actions.complain(format!("The headset keeps what it showed: {error:#}"));
        }
    }

    /// Tells of each job that has ended.
    pub fn receive(&mut self, actions: &mut Actions) {
        self.choosing = self.choosing.take().and_then(|choosing| choosing.receive(actions));
        self.saves.receive(actions);
        self.headset = self.headset.take().and_then(|headset| headset.receive(actions));
    }
}
