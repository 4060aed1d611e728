//! Radiance pictures: a header in text, then pixels as mantissas with a shared exponent, or as floats.
//!
//! Luminance is `179·(0.265074R + 0.670115G + 0.064811B)` over the product of the `EXPOSURE`
//! lines. XYZE holds cd/m² without the 179.

mod components;
mod header;
mod history;
mod scanline;
mod view;

use components::Components;
use glam::{Mat3, Vec3};
use header::{Encoding, Header};
use rayon::prelude::*;

use super::{Decoded, TRUNCATED, checked_pixels, zeroed};
use crate::Projection;
use crate::primaries::Primaries;
use crate::write::Validity;

pub const LUMENS_PER_WATT: f32 = 179.0;

pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let (header, data) = header::parse(bytes)?;
    let [lines, line] = header.axes;
    let pixels = checked_pixels(line.count, lines.count)?;
    let matrix = match header.components {
        1 => Mat3::IDENTITY,
        3 => header.primaries.to_rec_709(true)? * Mat3::from_diagonal(header.colour_correction.recip()),
        _ => Primaries::XYZ.to_rec_709(true)?,
    };
    let decoded = if header.encoding == Encoding::Colours {
        let stored = scanlines(&header, data, pixels)?;
        upright(&header, |index| without_hair_outside(matrix * unpacked(stored[index])))?
    } else {
        let components = Components::new(&header, data, pixels)?;
        Decoded { to_rec_709: Some(matrix), ..upright(&header, |index| components.colour(index))? }
    };
    let unit_cd_m2 = header.is_photometric.map(|is_photometric| if is_photometric { 1.0 } else { LUMENS_PER_WATT });
    Ok(Decoded {
        scale_cd_m2: unit_cd_m2.zip(header.exposure).map(|(unit, exposure)| (f64::from(unit) / exposure) as f32),
        has_exposure: header.exposure.is_some_and(|exposure| exposure != 1.0),
        is_calibrated: header.is_calibrated,
        projection: header.projection,
        pose: header.pose,
        has_guessed_angles: header.has_guessed_angles,
        pixel_aspect: header.pixel_aspect,
        evidence: header.evidence,
        diagnostics: header.diagnostics,
        ..decoded
    })
}

fn scanlines(header: &Header, mut data: &[u8], pixels: usize) -> Result<Vec<[u8; 4]>, String> {
    let [lines, line] = header.axes;
    // No encoding packs a scanline into less than one pixel's bytes.
    if (data.len() as u64) < 4 * lines.count {
        return Err(TRUNCATED.to_owned());
    }
    let mut stored = zeroed::<[u8; 4]>(pixels)?;
    stored.chunks_mut(line.count as usize).try_for_each(|pixels| scanline::read(&mut data, pixels))?;
    Ok(stored)
}

/// The picture in rows from the top, from the colour at each place in the file's order.
fn upright(header: &Header, colour_at: impl Fn(usize) -> Vec3 + Sync) -> Result<Decoded, String> {
    let [lines, line] = header.axes;
    let (across, down) = if line.is_x { (line, lines) } else { (lines, line) };
    let strides = if line.is_x { [1, line.count as usize] } else { [line.count as usize, 1] };
    let mut decoded = Decoded::black(across.count, down.count)?;
    decoded.rgb.par_chunks_mut(3 * across.count as usize).enumerate().for_each(|(y, row)| {
        for (x, pixel) in row.chunks_exact_mut(3).enumerate() {
            colour_at(across.place(x) * strides[0] + down.place(y) * strides[1]).write_to_slice(pixel);
        }
    });
    Ok(decoded)
}

/// Radiance's own green lies a hair outside Rec. 709, which is not worth a notice.
#[inline]
fn without_hair_outside(colour: Vec3) -> Vec3 {
    if colour.cmpge(Vec3::ZERO).all() {
        return colour;
    }
    let is_inside = colour.min_element() > -0.01 * colour.max_element() && colour.is_finite();
    if is_inside { colour.max(Vec3::ZERO) } else { colour }
}

/// 2^(exponent - 136), built from its bits; what lies below 2⁻¹²⁶ is zero.
#[inline]
fn unit_of(exponent: u8) -> f32 {
    f32::from_bits(u32::from(exponent.saturating_sub(9)) << 23)
}

#[inline]
fn unpacked([r, g, b, exponent]: [u8; 4]) -> Vec3 {
    (Vec3::new(r.into(), g.into(), b.into()) + 0.5) * unit_of(exponent)
}

fn packed(colour: Vec3) -> [u8; 4] {
    let colour = colour.clamp(Vec3::ZERO, Vec3::splat(1e38));
    let exponent = (colour.max_element().to_bits() >> 23) + 2;
    if exponent < 22 {
        return [0; 4];
    }
    let [r, g, b] = (colour / f32::from_bits((exponent - 9) << 23)).to_array().map(|mantissa| mantissa as u8);
    [r, g, b, exponent as u8]
}

/// A file in Radiance's own primaries, since most of its programs assume them. `rgb` is in cd/m².
pub fn encode(
    size: [u32; 2],
    rgb: &[f32],
    projection: Option<Projection>,
    validity: &Validity,
) -> Result<Vec<u8>, String> {
    let matrix = Primaries::RADIANCE.to_rec_709(true)?.inverse() / LUMENS_PER_WATT;
    let encode_row = |row: &[f32]| {
        scanline::written(&row.chunks(3).map(|rgb| packed(matrix * Vec3::from_slice(rgb))).collect::<Vec<_>>())
    };
    let rows: Vec<Vec<u8>> = rgb.par_chunks(3 * size[0] as usize).map(encode_row).collect();
    Ok([header::written(size, projection, validity).into_bytes(), rows.concat()].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mantissa_stands_for_the_middle_of_its_step() {
        assert_eq!(unpacked([128, 0, 255, 129]), Vec3::new(128.5, 0.5, 255.5) / 128.0);
        assert_eq!(unpacked([9, 9, 9, 0]), Vec3::ZERO);
        assert_eq!(packed(Vec3::new(1.0, 0.0, 1.999)), [128, 0, 255, 129]);
    }

    #[test]
    fn all_eight_orientations_give_the_same_picture() {
        // Each pixel's exponent is its place in a 3×2 picture that is read from the top left.
        let layouts = [
            ("-Y 2 +X 3", [0, 1, 2, 3, 4, 5]),
            ("-Y 2 -X 3", [2, 1, 0, 5, 4, 3]),
            ("+Y 2 +X 3", [3, 4, 5, 0, 1, 2]),
            ("+Y 2 -X 3", [5, 4, 3, 2, 1, 0]),
            ("+X 3 -Y 2", [0, 3, 1, 4, 2, 5]),
            ("+X 3 +Y 2", [3, 0, 4, 1, 5, 2]),
            ("-X 3 -Y 2", [2, 5, 1, 4, 0, 3]),
            ("-X 3 +Y 2", [5, 2, 4, 1, 3, 0]),
        ];
        for (axes, order) in layouts {
            let pixels = order.map(|place: u8| [128, 128, 128, 129 + place]);
            let decoded =
                decode(&[format!("#?RADIANCE\n\n{axes}\n").as_bytes(), pixels.as_flattened()].concat()).unwrap();
            let places: Vec<f32> = decoded.rgb.chunks(3).map(|rgb| rgb[1].log2().round()).collect();
            assert_eq!((decoded.size, places), ([3, 2], vec![0.0, 1.0, 2.0, 3.0, 4.0, 5.0]), "{axes}");
        }
    }
}
