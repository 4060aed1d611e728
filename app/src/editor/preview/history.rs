//! What each side's numbers did in the eye's time.

use entoptic_study::evaluate::Rendering;

use super::PreviewFrame;

/// Beyond that, every other one is forgotten.
const MOST_SAMPLES: usize = 2000;

/// Holds the samples of each side, in order of time.
#[derive(Default)]
pub struct History(pub Vec<Vec<Sample>>);

pub struct Sample {
    pub time_s: f64,
    pub adaptation_cd_m2: Option<f32>,
    pub pupil_mm: Option<f32>,
    /// Every number in the graph, with its port's name.
    pub numbers: Vec<(String, f32)>,
}

impl History {
    /// A side that now has another picture or another eye starts a new line.
    pub fn add(&mut self, shown: &PreviewFrame, before: Option<&PreviewFrame>) {
        let request = shown.request();
        let time_s = request.clock.time_s();
        self.0.resize_with(shown.seen.len(), Vec::new);
        for (side, samples) in self.0.iter_mut().enumerate() {
            let asked = &request.sides[side];
            let goes_on = before.map(PreviewFrame::request).is_some_and(|earlier| {
                earlier.clock.adapted_to_cd_m2 == request.clock.adapted_to_cd_m2
                    && earlier.locks_adaptation == request.locks_adaptation
                    && earlier
                        .sides
                        .get(side)
                        .is_some_and(|own| own.picture == asked.picture && own.graph == asked.graph)
            });
            samples.retain(|sample| goes_on && sample.time_s < time_s);
            if samples.len() >= MOST_SAMPLES {
                *samples = samples.drain(..).step_by(2).collect();
            }
            let Rendering { adaptation_cd_m2, pupil_mm, ref numbers, .. } = shown.seen[side];
            samples.push(Sample { time_s, adaptation_cd_m2, pupil_mm, numbers: numbers.clone() });
        }
    }
}
