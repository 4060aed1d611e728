//! The inverse of a measured display: a matrix to its primaries, and then gain, offset and gamma for each channel
//! (Zhong, chapter 4).
//!
//! With a positive offset the formula never reaches black, so below its tangent through the origin the tangent is
//! taken, as in sRGB. The output is encoded as sRGB later, so the codes leave here decoded.

use entoptic_science::colour::{self, SRGB_GAIN, SRGB_GAMMA, SRGB_OFFSET, srgb_decoded};
use entoptic_science::display::Gamut;

use crate::ParameterKind;
use crate::catalogue::prelude::*;

node! {
    /// Corrects the colours for a display that you have measured. It goes last, and starts with sRGB's own numbers.
    DisplayCalibration("display_calibration", "Display calibration", Display)
    inputs {
        /// What should be seen.
        colour: Signal = [DisplayColour],
    }
    outputs {
        /// What to send to this display.
        corrected: DisplayColour,
    }
    parameters {
        /// The red light is (gain·code + offset)^gamma, for codes from 0 to 1.
        red_gain: f32 = number(SRGB_GAIN.recip(), "", [0.8, 1.2], [0.1, 10.0]),
        /// See `red_gain`.
        red_offset: f32 = number(SRGB_OFFSET / SRGB_GAIN, "", [-0.2, 0.2], [-1.0, 0.5]),
        /// See `red_gain`.
        red_gamma: f32 = number(SRGB_GAMMA, "", [1.6, 3.0], [1.1, 5.0]),
        /// The green light is (gain·code + offset)^gamma, for codes from 0 to 1.
        green_gain: f32 = number(SRGB_GAIN.recip(), "", [0.8, 1.2], [0.1, 10.0]),
        /// See `green_gain`.
        green_offset: f32 = number(SRGB_OFFSET / SRGB_GAIN, "", [-0.2, 0.2], [-1.0, 0.5]),
        /// See `green_gain`.
        green_gamma: f32 = number(SRGB_GAMMA, "", [1.6, 3.0], [1.1, 5.0]),
        /// The blue light is (gain·code + offset)^gamma, for codes from 0 to 1.
        blue_gain: f32 = number(SRGB_GAIN.recip(), "", [0.8, 1.2], [0.1, 10.0]),
        /// See `blue_gain`.
        blue_offset: f32 = number(SRGB_OFFSET / SRGB_GAIN, "", [-0.2, 0.2], [-1.0, 0.5]),
        /// See `blue_gain`.
        blue_gamma: f32 = number(SRGB_GAMMA, "", [1.6, 3.0], [1.1, 5.0]),
        /// The measured chromaticity of red.
        red_x: f32 = chromaticity(Gamut::REC_709.primaries[0].x),
        /// See `red_x`.
        red_y: f32 = chromaticity(Gamut::REC_709.primaries[0].y),
        /// The measured chromaticity of green.
        green_x: f32 = chromaticity(Gamut::REC_709.primaries[1].x),
        /// See `green_x`.
        green_y: f32 = chromaticity(Gamut::REC_709.primaries[1].y),
        /// The measured chromaticity of blue.
        blue_x: f32 = chromaticity(Gamut::REC_709.primaries[2].x),
        /// See `blue_x`.
        blue_y: f32 = chromaticity(Gamut::REC_709.primaries[2].y),
        /// The measured chromaticity of white.
        white_x: f32 = chromaticity(Gamut::REC_709.white.x),
        /// See `white_x`.
        white_y: f32 = chromaticity(Gamut::REC_709.white.y),
    }
}

const fn chromaticity(default: f32) -> ParameterKind {
    number(default, "", [0.01, 0.85], [0.001, 0.9])
}

impl DisplayCalibration {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let primaries =
            [vec2(self.red_x, self.red_y), vec2(self.green_x, self.green_y), vec2(self.blue_x, self.blue_y)];
        let gamut = Gamut { primaries, white: vec2(self.white_x, self.white_y) };
        let matrix = gamut.matrix_from_rec_709().ok_or("needs its white to lie between its red, green and blue")?;
        let curves = [
            Curve { gain: self.red_gain, offset: self.red_offset, gamma: self.red_gamma },
            Curve { gain: self.green_gain, offset: self.green_offset, gamma: self.green_gamma },
            Curve { gain: self.blue_gain, offset: self.blue_offset, gamma: self.blue_gamma },
        ];
        // The gamut's white is that of the full codes. D65 is made as bright as it can be without clipping.
        let headroom = (matrix * Vec3::ONE).max_element();
        let rows = plan.list(&[0, 1, 2].map(|row| (matrix.row(row) * curves[row].full() / headroom).extend(0.0)));
        let curves = plan.list(&curves.map(Curve::packed));
        let colour = self.colour;
        let corrected = plan
            .per_pixel(shaders::DISPLAY_CALIBRATION, colour.size(), 3)
            .reads(reads![colour: Here, rows: Anywhere, curves: Anywhere])
            .constants(constants![colour::SRGB_ENCODED_TOE_END])
            .twin(display_calibration);
        Ok([colour.with(corrected)])
    }
}

/// Keeps powers and quotients defined at black.
const LEAST_LIGHT: f32 = 1e-12;

#[derive(Clone, Copy)]
struct Curve {
    gain: f32,
    offset: f32,
    gamma: f32,
}

impl Curve {
    /// The light at the code 1.
    fn full(self) -> f32 {
        (self.gain + self.offset).max(0.0).powf(self.gamma)
    }

    /// Gain, offset, gamma, and the light at which the tangent touches.
    fn packed(self) -> Vec4 {
        let touching = self.offset.max(0.0) * self.gamma / (self.gamma - 1.0);
        vec4(self.gain, self.offset, self.gamma, touching.powf(self.gamma).max(LEAST_LIGHT))
    }
}

fn code_for(light: f32, curve: Vec4) -> f32 {
    let [gain, offset, gamma, toe_end] = curve.to_array();
    let on_curve = (light.max(toe_end).powf(gamma.recip()) - offset) / gain;
    (on_curve * (light / toe_end).min(1.0)).clamp(0.0, 1.0)
}

fn display_calibration([colour, rows, curves]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    output.fill_channels(|p, channel| {
        let entry = uvec2(channel as u32, 0);
        let light = rows.rgb(entry).dot(colour.rgb(p).clamp(Vec3::ZERO, Vec3::ONE));
        srgb_decoded(code_for(light.max(0.0), curves.at(entry)))
    });
}
