//! One HTML page for a client, with its pictures and its numbers inside.

mod assumptions;
mod figures;
mod markup;

use anyhow::Result;
use entoptic_study::Study;
use entoptic_study::evaluate::{CachePolicy, Evaluator, Gpu};
use entoptic_study::pictures::LoadedPicture;
use entoptic_study::results::{Results, spreadsheet};
use figures::Figure;

pub const ENDING: &str = "html";
/// Side by side, the editor's views are upright, and would leave half of each page empty.
const LEAST_ASPECT: f32 = 4.0 / 3.0;

pub struct Report {
    study: Study,
    pub results: Results,
    figures: Vec<Figure>,
    /// The still that each side looks at.
    frames: Vec<LoadedPicture>,
    /// Why the CPU has taken over from the GPU, if it has.
    pub gpu_failure: Option<String>,
}

impl Report {
    /// `pictures` are those of [`Study::side_pictures`].
    pub fn new(study: &Study, pictures: &[LoadedPicture], gpu: Option<Gpu>) -> Result<Self> {
        let mut evaluator = Evaluator::new(gpu, CachePolicy::KeepResults);
        let frames = study.frames(pictures)?;
        let results = Results::of(study, &frames)?;
        let mut study = study.clone();
        if frames.iter().all(LoadedPicture::is_looked_into) {
            study.widen(LEAST_ASPECT);
        }
        Ok(Self {
            figures: figures::draw(&study, pictures, &mut evaluator)?,
            study,
            results,
            frames,
            gpu_failure: evaluator.gpu_failure().map(str::to_owned),
        })
    }

    pub fn html(&self) -> Result<String> {
        markup::of(self)
    }
}

/// Without the byte-order mark, Excel would take cd/m² for another code page.
pub fn csv(results: &Results) -> Result<String> {
    Ok(format!("\u{feff}{}", spreadsheet::csv(&results.cells())?))
}
