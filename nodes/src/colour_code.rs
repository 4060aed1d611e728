//! A colour as graph files hold it: `#RRGGBB` in sRGB.

use std::fmt;
use std::str::FromStr;

use entoptic_science::colour::srgb_decoded;
use glam::Vec3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColourCode(pub [u8; 3]);

impl ColourCode {
    pub fn linear(self) -> Vec3 {
        self.0.map(|code| srgb_decoded(f32::from(code) / 255.0)).into()
    }
}

impl FromStr for ColourCode {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let digits = typed.trim().trim_start_matches('#');
        let is_code = digits.len() == 6 && digits.chars().all(|digit| digit.is_ascii_hexdigit());
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| is_code);
        let [_, rgb @ ..] = code.ok_or_else(|| format!("`{typed}` is not a colour such as #ffb060"))?.to_be_bytes();
        Ok(Self(rgb))
    }
}

impl fmt::Display for ColourCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}
