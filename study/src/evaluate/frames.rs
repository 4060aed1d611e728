//! What each side looks at as time passes: its still, or its film's frame.

use entoptic_pictures::FileError;

use super::Request;
use crate::pictures::{LoadedPicture, Playhead};

#[derive(Default)]
pub struct Frames {
    time_s: f64,
    /// There is one for each sequence. Two sides that look at the same one share it.
    playheads: Vec<Playhead>,
    shown: Vec<LoadedPicture>,
}

impl Frames {
    pub fn rewind(&mut self) {
        self.time_s = 0.0;
    }

    /// Gives the frame that each side shows.
    pub fn shown(&self) -> &[LoadedPicture] {
        &self.shown
    }

    pub fn advance(&mut self, request: &Request, step_s: f32) -> Result<&[LoadedPicture], FileError> {
        self.time_s += f64::from(step_s);
        self.playheads.retain(|playhead| request.sequences().any(|sequence| playhead.plays(sequence)));
        self.shown = request.sides.iter().map(|side| self.now(&side.picture)).collect::<Result<_, _>>()?;
        Ok(&self.shown)
    }

    fn now(&mut self, picture: &LoadedPicture) -> Result<LoadedPicture, FileError> {
        let Some(sequence) = picture.sequence() else { return Ok(picture.clone()) };
        let place = self.playheads.iter().position(|playhead| playhead.plays(sequence)).unwrap_or_else(|| {
            self.playheads.push(sequence.playhead());
            self.playheads.len() - 1
        });
        Ok(self.playheads[place].at(self.time_s)?.with_reference(picture.reference().cloned()))
    }
}
