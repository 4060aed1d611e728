//! What each side looks at as time passes: its still, or its film's frame.

use entoptic_pictures::FileError;

use super::Request;
use crate::pictures::{Loaded, Playhead};

#[derive(Default)]
pub struct Frames {
    time_s: f64,
    /// One for each film. Two sides that look at the same one share it.
    playheads: Vec<Playhead>,
    shown: Vec<Loaded>,
}

impl Frames {
    pub fn rewind(&mut self) {
        self.time_s = 0.0;
    }

    /// One for each side.
    pub fn shown(&self) -> &[Loaded] {
        &self.shown
    }

    pub fn advance(&mut self, request: &Request, step_s: f32) -> Result<&[Loaded], FileError> {
        self.time_s += f64::from(step_s);
        self.playheads.retain(|playhead| request.films().any(|film| playhead.plays(film)));
        self.shown = request.sides.iter().map(|side| self.now(&side.picture)).collect::<Result<_, _>>()?;
        Ok(&self.shown)
    }

    fn now(&mut self, picture: &Loaded) -> Result<Loaded, FileError> {
        let Some(film) = picture.film() else { return Ok(picture.clone()) };
        let place = self.playheads.iter().position(|playhead| playhead.plays(film)).unwrap_or_else(|| {
            self.playheads.push(film.playhead());
            self.playheads.len() - 1
        });
        self.playheads[place].at(self.time_s)
    }
}
