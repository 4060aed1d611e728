//! Pixels that are stored flat, with any number of components: a spectrum's bands, a colour or a single value.

use entoptic_science::colour::xyz_of_wavelength;
use glam::Vec3;

use super::header::{Encoding, Header};
use super::unit_of;
use crate::formats::TRUNCATED;

/// A band's colour is the mean over this many wavelengths.
const SAMPLES_PER_BAND: usize = 32;

pub struct Components<'a> {
    header: &'a Header,
    data: &'a [u8],
    pixel_bytes: usize,
    /// What each component adds to the colour.
    colours: Vec<Vec3>,
}

impl<'a> Components<'a> {
    pub fn new(header: &'a Header, data: &'a [u8], pixels: usize) -> Result<Self, String> {
        let pixel_bytes = match header.encoding {
            Encoding::Colours | Encoding::Spectra => header.components + 1,
            Encoding::Floats => header.components * size_of::<f32>(),
            Encoding::Doubles => header.components * size_of::<f64>(),
        };
        let data = data.get(..pixels * pixel_bytes).ok_or(TRUNCATED)?;
        let colours = match header.components {
            1 => vec![Vec3::ONE],
            3 => Vec3::AXES.into(),
            bands => xyz_of_bands(bands, header.wavelengths_nm)?,
        };
        Ok(Self { header, data, pixel_bytes, colours })
    }

    /// In the file's primaries, or in XYZ for a spectrum.
    pub fn colour(&self, index: usize) -> Vec3 {
        let pixel = &self.data[index * self.pixel_bytes..][..self.pixel_bytes];
        let is_big_endian = self.header.is_big_endian;
        let value = |component: usize| match self.header.encoding {
            Encoding::Colours | Encoding::Spectra => {
                (f32::from(pixel[component]) + 0.5) * unit_of(pixel[pixel.len() - 1])
            }
            Encoding::Floats if is_big_endian => f32::from_be_bytes(pixel.as_chunks().0[component]),
            Encoding::Floats => f32::from_le_bytes(pixel.as_chunks().0[component]),
            Encoding::Doubles if is_big_endian => f64::from_be_bytes(pixel.as_chunks().0[component]) as f32,
            Encoding::Doubles => f64::from_le_bytes(pixel.as_chunks().0[component]) as f32,
        };
        // An infinite component times zero would make the others NaN.
        let part = |(component, &colour): (usize, &Vec3)| {
            Vec3::select(colour.cmpeq(Vec3::ZERO), Vec3::ZERO, colour * value(component))
        };
        self.colours.iter().enumerate().map(part).sum()
    }
}

/// The bands divide their span evenly. Together they are white, as a flat spectrum is.
fn xyz_of_bands(bands: usize, [first_nm, last_nm]: [f32; 2]) -> Result<Vec<Vec3>, String> {
    let sample = |index: usize| {
        let share = (index as f32 + 0.5) / (bands * SAMPLES_PER_BAND) as f32;
        xyz_of_wavelength(first_nm + share * (last_nm - first_nm))
    };
    let band = |band: usize| (band * SAMPLES_PER_BAND..).take(SAMPLES_PER_BAND).map(sample).sum();
    let colours: Vec<Vec3> = (0..bands).map(band).collect();
    let white: Vec3 = colours.iter().sum();
    if white.min_element() < 1.0 {
        return Err(format!("its spectrum, from {first_nm} to {last_nm} nm, does not span what the eye sees"));
    }
    Ok(colours.into_iter().map(|colour| colour / white).collect())
}
