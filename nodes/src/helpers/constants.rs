//! The constants that each file in `wgsl/helpers` takes from Rust.
//!
//! Helpers share one namespace, so most names carry their module's: `cie::PEAK_PER_SR` is `CIE_PEAK_PER_SR`.

use std::f32::consts::{LOG2_10, LOG10_2, PI, TAU};

use entoptic_science::ProjectionKind::{
    Equirectangular, Equisolid, Fisheye, Hemispherical, Perspective, Stereographic,
};
use entoptic_science::{Projection, cie, colour, lab, listing, night};
use entoptic_shaders::Shader;

use super::{clock, noise, pupil_plane};
use crate::catalogue::basics::depth_edges::planes;
use crate::catalogue::glare::veil::{lattice, spread};
use crate::plan::Constant;

/// The declarations that go before a helper's source.
pub fn preamble(helper: &Shader) -> String {
    constants_of(helper).iter().map(Constant::to_string).collect()
}

fn constants_of(helper: &Shader) -> Vec<Constant> {
    match helper.name {
        "rays" => constants![planes::MOST_STRIDE],
        "cie" => constants![
            cie::NEAR_FADE_START,
            cie::CORE_AGEING,
            cie::SKIRT_AGEING,
            cie::PEAK_PER_SR,
            cie::PEAK_WIDTH_DEG,
            cie::SHOULDER_PER_SR,
            cie::SHOULDER_WIDTH_DEG,
            cie::SKIRT_PER_SR,
            cie::SKIRT_WIDTH_DEG,
            cie::SKIRT_RISE_PER_SR_DEG2,
            cie::PALE_STEEP_PER_SR,
            cie::PALE_WIDE_PER_SR,
            cie::PALE_EVEN_PER_SR,
            cie::FAR_CORE,
            cie::FAR_SKIRT,
            cie::FAR_PALE_STEEP,
            cie::FAR_PALE_WIDE,
        ],
        "clock" => constants![clock::SHORT_STEP],
        "colour" => constants![
            colour::X_OF_RGB,
            colour::Y_OF_RGB,
            colour::Z_OF_RGB,
            colour::R_OF_XYZ,
            colour::G_OF_XYZ,
            colour::B_OF_XYZ,
            colour::SRGB_TOE_END,
            colour::SRGB_ENCODED_TOE_END,
            colour::SRGB_TOE_SLOPE,
            colour::SRGB_GAMMA,
            colour::SRGB_OFFSET,
            colour::SRGB_GAIN,
        ],
        "far_spread" => constants![
            spread::CLOSEST_DEG,
            spread::STEEP_REACH_DEG,
            spread::ROUNDING,
            spread::DEGREES_PER_RADIAN,
            spread::ARC_SERIES,
        ],
        "lab" => constants![
            lab::WHITE_CD_M2,
            lab::LIGHTNESS_SCALE,
            lab::BLACK,
            lab::TOE_END,
            lab::COMPRESSED_TOE_END,
            lab::TOE_SLOPE,
        ],
        "lattice" => constants![lattice::EXTRA_PLACES],
        "listing" => constants![listing::LEAST_REAL_PART],
        "maths" => constants![PI, TAU, LOG2_10, LOG10_2],
        "night" => constants![
            night::EVEN_CD_M2,
            night::COLOUR_WEIGHT,
            night::GREY_WEIGHT,
            night::GREY_DECAY_PER_CD_M2,
            night::FULL_COLOUR_CD_M2,
        ],
        "noise" => constants![
            noise::FIRST_MULTIPLIER,
            noise::SECOND_MULTIPLIER,
            noise::OUTER_SHIFT,
            noise::INNER_SHIFT,
            noise::GOLDEN_STEP,
            noise::FRACTION_BITS,
            noise::OCTAVE_SEED_STEP,
        ],
        "projection" => constants![
            Perspective,
            Equirectangular,
            Fisheye,
            Hemispherical,
            Stereographic,
            Equisolid,
            Projection::LEAST_RADIUS,
            Projection::LEAST_DIVISOR,
            Projection::FAR_OUTSIDE,
            Projection::FLAT_CENTRE_RAD,
            Projection::LEAST_RIM_COSINE2,
        ],
        "pupil_plane" => constants![pupil_plane::WIDTH_MM],
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_constant_of_a_helper_is_used() {
        for helper in entoptic_shaders::ALL {
            for constant in constants_of(helper) {
                assert!(entoptic_shaders::ALL.iter().any(|shader| constant.is_named_in(shader)), "{constant}");
            }
        }
    }

    /// A number that Rust does not know is one that a twin cannot share.
    #[test]
    fn no_shader_declares_a_constant_outside_a_function() {
        for shader in entoptic_shaders::ALL {
            assert!(!shader.source.lines().any(|line| line.starts_with("const ")), "{}", shader.name);
        }
    }
}
