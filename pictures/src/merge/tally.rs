//! A bracket's codes in brief, from which its light follows under any curve.
//!
//! The pixels that first count in the same frame form a group, so the groups run from the room up to its brightest lamps.
//! Each group is seen in up to four frames, which all have to give it the same light.

use entoptic_science::colour::luminance_of;
use glam::Vec3;

use super::Response;
use super::exposure::Exposure;
use super::frame::Code;
use super::stack::KEPT;

const BINS: usize = 1024;
/// A frame in which a group's mean linear value is below this shows too little of it.
const DARKEST: f64 = 0.02;

pub struct Tally {
    /// Each frame's exposure, the longest first.
    gains: Vec<f64>,
    /// One for each frame.
    groups: Vec<Group>,
}

#[derive(Clone)]
struct Group {
    pixels: f64,
    /// In its first frame and the next ones: how many pixels have each code, in each channel.
    counts: [Vec<[u32; 3]>; KEPT],
}

/// Where frames give the same pixels different light.
pub struct Disagreement {
    /// The longer of the two neighbours that add the most to it.
    pub frame: usize,
    /// The mean over the light, in the logarithm.
    pub size: f64,
}

impl Tally {
    pub fn new(exposures: &[Exposure]) -> Self {
        let empty = Group { pixels: 0.0, counts: std::array::from_fn(|_| vec![[0; 3]; BINS]) };
        Self {
            gains: exposures.iter().map(|exposure| exposure.gain().into()).collect(),
            groups: vec![empty; exposures.len()],
        }
    }

    /// Adds a pixel's codes in the frame `first` and the next ones.
    pub fn add(&mut self, first: usize, layers: [[Code; 3]; KEPT]) {
        let group = &mut self.groups[first];
        group.pixels += 1.0;
        for (counts, codes) in group.counts.iter_mut().zip(layers) {
            for (channel, code) in codes.into_iter().enumerate() {
                counts[(usize::from(code) * BINS) >> Code::BITS][channel] += 1;
            }
        }
    }

    /// A group's mean linear value in each frame that it is seen in.
    fn means(&self, first: usize, response: &Response) -> Vec<f64> {
        let group = &self.groups[first];
        let light = |(bin, counts): (usize, &[u32; 3])| light_of(bin, counts, response);
        let mean = |counts: &Vec<[u32; 3]>| counts.iter().enumerate().map(light).sum::<f64>() / group.pixels.max(1.0);
        group.counts.iter().take(self.groups.len() - first).map(mean).collect()
    }

    /// Each group's part in the illuminance, ΣL, and in the glare, ΣL².
    fn parts(&self, response: &Response) -> [Vec<f64>; 2] {
        let part = |first: usize, power: i32| {
            self.groups[first].pixels * (self.means(first, response)[0] / self.gains[first]).powi(power)
        };
        [1, 2].map(|power| (0..self.groups.len()).map(|first| part(first, power)).collect())
    }

    /// The share of the whole light that has a lower linear value than this, even in the longest frame.
    pub fn share_of_light_below(&self, limit: f64, response: &Response) -> f64 {
        let longest = self.groups[0].counts[0].iter().enumerate();
        let dark = longest.filter(|&(bin, _)| f64::from(linear_of(bin, response).y) < limit);
        let light: f64 = dark.map(|(bin, counts)| light_of(bin, counts, response)).sum();
        let [parts, _] = self.parts(response);
        light / self.gains[0] / parts.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// The share of the whole light that only the shortest frame measures.
    pub fn share_of_light_in_shortest(&self, response: &Response) -> f64 {
        let [parts, _] = self.parts(response);
        parts[parts.len() - 1] / parts.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// How much the whole light or that of the lamps differs between two curves, in the logarithm.
    pub fn change_of_light(&self, from: &Response, to: &Response) -> f64 {
        let sums = |response| self.parts(response).map(|parts| parts.iter().sum::<f64>().max(f64::MIN_POSITIVE));
        let [[light, glare], [other_light, other_glare]] = [from, to].map(sums);
        (other_light / light).ln().abs().max((other_glare / glare).ln().abs() / 2.0)
    }

    /// The greater of those of the whole light and of the lamps.
    pub fn disagreement(&self, response: &Response) -> Disagreement {
        let jumps: Vec<Disagreement> = (0..self.groups.len()).map(|first| self.worst_jump(first, response)).collect();
        let [of_light, of_lamps] = self.parts(response).map(|parts| {
            let total = parts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            let added = |group: usize| jumps[group].size * parts[group] / total;
            let worst = (0..jumps.len()).max_by(|&a, &b| added(a).total_cmp(&added(b))).unwrap_or(0);
            Disagreement { frame: jumps[worst].frame, size: (0..jumps.len()).map(added).sum() }
        });
        if of_lamps.size > of_light.size { of_lamps } else { of_light }
    }

    /// The mean over the picture's area, to which lamps add next to nothing. It shows how well the curve fits.
    pub fn disagreement_by_area(&self, response: &Response) -> f64 {
        let weighted = |(first, group): (usize, &Group)| group.pixels * self.worst_jump(first, response).size;
        self.groups.iter().enumerate().map(weighted).sum::<f64>()
            / self.groups.iter().map(|group| group.pixels).sum::<f64>()
    }

    /// The greatest change in a group's light from one frame to the next.
    fn worst_jump(&self, first: usize, response: &Response) -> Disagreement {
        let mut worst = Disagreement { frame: first, size: 0.0 };
        for (frame, means) in (first..).zip(self.means(first, response).windows(2)) {
            let expected = means[0] * self.gains[frame + 1] / self.gains[frame];
            let size = (expected / means[1]).ln().abs();
            if expected.max(means[1]) >= DARKEST && size.is_finite() && size > worst.size {
                worst = Disagreement { frame, size };
            }
        }
        worst
    }
}

fn linear_of(bin: usize, response: &Response) -> Vec3 {
    response.of(Vec3::splat((bin as f32 + 0.5) / BINS as f32))
}

/// The summed luminance of the pixels in a bin.
fn light_of(bin: usize, counts: &[u32; 3], response: &Response) -> f64 {
    luminance_of(linear_of(bin, response) * Vec3::from(counts.map(|count| count as f32))).into()
}
