//! A camera's curve, from its codes back to linear values.

use std::io::Read as _;
use std::path::Path;
use std::sync::Arc;

use entoptic_science::colour::srgb_decoded;
use entoptic_science::text;
use glam::{Vec3, vec3};

use super::frame::Code;
use crate::FileError;

const MAX_FILE_BYTES: u64 = 1 << 16;

/// For each code, the linear value from 0 to 1 in each channel.
#[derive(Clone)]
pub struct Response(Arc<[Vec3]>);

impl Response {
    /// `curve` takes a code from 0 to 1.
    pub(super) fn new(curve: impl Fn(f32) -> Vec3) -> Self {
        Self((0..=Code::MAX).map(|code| curve(f32::from(code) / f32::from(Code::MAX)).max(Vec3::ZERO)).collect())
    }

    pub fn srgb() -> Self {
        Self::new(|code| Vec3::splat(srgb_decoded(code)))
    }

    pub fn linear() -> Self {
        Self::new(Vec3::splat)
    }

    /// hdrgen's `.rsp`: a polynomial for each channel, as its order and then its coefficients from the highest power.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes));
        read.map_err(|error| FileError::new(path, error))?;
        text::decode(&bytes).and_then(|text| Self::parse(&text)).map_err(|cause| FileError::new(path, cause))
    }

    fn parse(text: &str) -> Result<Self, String> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines =
            (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty() && !line.trim().starts_with('#'));
        let read = |(number, line)| polynomial(line).map_err(|cause| format!("line {number}: {cause}"));
        let polynomials: Vec<Vec<f32>> = lines.map(read).collect::<Result<_, _>>()?;
        let [red, green, blue] = &polynomials[..] else {
            return Err(format!(
                "a camera's curve has a line for each of 3 channels, and this has {}",
                polynomials.len()
            ));
        };
        let at = |coefficients: &[f32], code: f32| {
            coefficients.iter().fold(0.0, |sum, coefficient| sum * code + coefficient)
        };
        Self::new(|code| vec3(at(red, code), at(green, code), at(blue, code))).checked()
    }

    fn checked(self) -> Result<Self, String> {
        let [dark, middle, white] = [0.2, 0.6, 1.0].map(|code| self.of(Vec3::splat(code)));
        if !(dark.cmplt(middle).all() && middle.cmplt(white).all() && white.is_finite()) {
            return Err("its curve does not rise from black to white".to_owned());
        }
        if white.min_element() < 0.5 || white.max_element() > 2.0 {
            return Err(format!("its curve has to end near 1, and ends at {}", text::short_number(white.y)));
        }
        Ok(self)
    }

    /// The curve through `samples`, which lie at even steps from black to white.
    pub fn from_samples(samples: &[[f32; 3]]) -> Result<Self, String> {
        let steps = samples.len().checked_sub(1).filter(|&steps| steps > 0).ok_or("its curve has too few values")?;
        let at = |code: f32| {
            let position = code * steps as f32;
            let below = (position as usize).min(steps - 1);
            Vec3::from(samples[below]).lerp(samples[below + 1].into(), position - below as f32)
        };
        Self::new(at).checked()
    }

    /// Its value at each code of a byte.
    pub fn samples(&self) -> Vec<[f32; 3]> {
        self.0.iter().step_by(usize::from(Code::MAX / Code::from(u8::MAX))).map(|linear| linear.to_array()).collect()
    }

    pub(super) fn is_linear(&self) -> bool {
        const TOLERANCE: f32 = 0.005;
        [0.25, 0.5].map(Vec3::splat).iter().all(|&codes| self.of(codes).abs_diff_eq(codes, TOLERANCE))
    }

    #[inline(always)]
    pub(super) fn of_codes(&self, [red, green, blue]: [Code; 3]) -> Vec3 {
        vec3(self.0[usize::from(red)].x, self.0[usize::from(green)].y, self.0[usize::from(blue)].z)
    }

    /// Of codes from 0 to 1.
    pub(super) fn of(&self, codes: Vec3) -> Vec3 {
        self.of_codes((codes * f32::from(Code::MAX)).round().to_array().map(|code| code as Code))
    }
}

fn polynomial(line: &str) -> Result<Vec<f32>, String> {
    let numbers: Vec<f32> = line.split_whitespace().map(text::number).collect::<Result<_, _>>()?;
    match numbers.split_first() {
        Some((&order, coefficients)) if order + 1.0 == coefficients.len() as f32 => Ok(coefficients.to_vec()),
        _ => Err("it has to hold a polynomial's order, and then one more coefficient than that".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_gives_its_highest_power_first_and_is_checked() {
        let response = Response::parse("2 1 0 0\r1 1 0\r\n\r\n3 0.5 0 0.5 0\r\n").unwrap();
        assert!(response.of(Vec3::splat(0.5)).abs_diff_eq(vec3(0.25, 0.5, 0.3125), 1e-4));
        for (text, cause) in [
            ("1 1 0", "3 channels"),
            ("2 1 0", "line 1"),
            ("1 -1 1\n1 1 0\n1 1 0", "does not rise"),
            ("1 255 0\n1 255 0\n1 255 0", "ends at 255"),
        ] {
            assert!(Response::parse(text).err().unwrap().contains(cause), "{text}");
        }
    }
}
