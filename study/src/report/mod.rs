//! One HTML page for a client, with its pictures and its numbers inside.

mod assumptions;
mod figures;
mod page;

use anyhow::Result;
use figures::Figure;

use crate::device::Gpu;
use crate::evaluate::{Evaluator, Thrift};
use crate::findings::Findings;
use crate::pictures::Loaded;
use crate::{Study, table};

pub const ENDING: &str = "html";
/// Side by side, the editor's views are upright, and would leave half of each page empty.
const LEAST_ASPECT: f32 = 4.0 / 3.0;

pub struct Report {
    study: Study,
    pub findings: Findings,
    figures: Vec<Figure>,
    /// The still that each side looks at.
    frames: Vec<Loaded>,
    /// Why the CPU has taken over from the GPU, if it has.
    pub gpu_failure: Option<String>,
}

impl Report {
    /// `pictures` are those of [`Study::side_pictures`].
    pub fn new(study: &Study, pictures: &[Loaded], gpu: Option<Gpu>) -> Result<Self> {
        let mut evaluator = Evaluator::new(gpu, Thrift::Time);
        let frames = study.frames(pictures)?;
        let findings = Findings::of(study, &frames)?;
        let mut study = study.clone();
        if frames.iter().all(Loaded::is_looked_into) {
            study.widen(LEAST_ASPECT);
        }
        Ok(Self {
            figures: figures::draw(&study, pictures, &mut evaluator)?,
            study,
            findings,
            frames,
            gpu_failure: evaluator.gpu_failure().map(str::to_owned),
        })
    }

    pub fn html(&self) -> Result<String> {
        page::of(self)
    }
}

/// Without the byte-order mark, Excel would take cd/m² for another code page.
pub fn csv(findings: &Findings) -> Result<String> {
    Ok(format!("\u{feff}{}", table::csv(&findings.cells())?))
}
