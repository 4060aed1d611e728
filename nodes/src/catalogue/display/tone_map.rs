//! `x = RGB·2^stops·key(L)/L`, then a curve on each channel. L is the adaptation in cd/m², and the
//! key and the curves are in [`tone`]. `soft` also lowers x at night.
//!
//! Luidolt's thesis prints a multiplication by L; it has to be a division.

use entoptic_science::{fast, tone};

use crate::catalogue::prelude::*;

node! {
    /// Fits the scene onto a display, exposed for what the eye is adapted to. Night stays dark.
    ToneMap("tone_map", "Tone map", Display)
    inputs {
        /// What is seen.
        light: Signal = [SceneLight],
        /// In cd/m².
        adaptation: Signal = [Number],
    }
    outputs {
        /// From black to the display's white.
        colour: DisplayColour,
    }
    parameters {
        /// Film's contrast; a long shoulder, under which a lamp still shows inside its glare; or only the display's gamma.
        curve: Curve = one_of::<Curve>(),
        /// Brightens or darkens the picture on the display.
        exposure: Live = number(0.0, "stops", [-4.0, 4.0], [-20.0, 20.0]),
        /// The most that the eye adapts to. Without a ceiling, a look at the sun would turn the rest black.
        ceiling: Live = number(10_000.0, "cd/m²", [1000.0, 1e6], [1.0, 1e9]),
        /// Darkens only the night: in full up to 1 cd/m², and not at all from 100.
        night_exposure: Live = number(0.0, "stops", [-4.0, 0.0], [-20.0, 0.0]),
    }
}

choice! {
    enum Curve {
        Aces = "aces",
        Soft = "soft",
        Gamma = "gamma",
    }
}

/// Below the rods' threshold, the eye has no more gain to give.
const DARKEST_CD_M2: f32 = 1e-5;
/// Far past white on any curve, and its square is still finite.
const MOST_EXPOSED: f32 = 1e12;

impl ToneMap {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, adaptation, curve, exposure, ceiling, night_exposure } = self;
        let darkens_night = curve == Curve::Soft;
        let exposure = plan
            .single(shaders::EXPOSURE, 1)
            .reads(reads![adaptation: Here])
            .constants(exposure_constants())
            .params(Exposure { stops: exposure, ceiling_cd_m2: ceiling, night_stops: night_exposure, darkens_night })
            .twin(self::exposure);
        let colour = plan
            .per_pixel(shaders::TONE_MAP, light.size(), 3)
            .reads(reads![light: Here, exposure: Here])
            .constants(curve_constants())
            .params(Params { curve })
            .twin(tone_map);
        Ok([light.with_type(colour, DisplayColour)])
    }
}

fn exposure_constants() -> Vec<Constant> {
    constants![
        DARKEST_CD_M2,
        tone::HIGHEST_KEY,
        tone::KEY_HALFWAY_DECADES,
        tone::NIGHT_GAIN,
        tone::NIGHT_LEVEL,
        tone::DAY_LEVEL,
        tone::STARLIGHT_LEVEL,
        tone::STARLIGHT_SLOPE,
        tone::STREET_LEVEL,
        tone::ROOM_LEVEL,
    ]
}

fn curve_constants() -> Vec<Constant> {
    constants![
        MOST_EXPOSED,
        tone::ACES_A,
        tone::ACES_B,
        tone::ACES_C,
        tone::ACES_D,
        tone::ACES_E,
        tone::SOFT_LIMIT,
        tone::SOFT_INPUT_GAIN,
        tone::SOFT_LOG_GAIN,
    ]
}

params! {
    struct Exposure {
        stops: Live,
        ceiling_cd_m2: Live,
        night_stops: Live,
        darkens_night: bool,
    }
}

fn exposure(params: Exposure, [adaptation]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    let adapted_cd_m2 = adaptation.only::<f32>().clamp(DARKEST_CD_M2, params.ceiling_cd_m2.get());
    let night_stops = params.night_stops.get() * tone::night_share(adapted_cd_m2);
    let exposure = params.stops.get().exp2() * night_stops.exp2() * tone::key(adapted_cd_m2) / adapted_cd_m2;
    output.set(if params.darkens_night { exposure * tone::night_gain(adapted_cd_m2) } else { exposure });
}

params! {
    struct Params {
        curve: Curve,
    }
}

fn tone_map(Params { curve }: Params, [light, exposure]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let exposure = exposure.only();
    match curve {
        Curve::Aces => expose(light, exposure, tone::aces, output),
        Curve::Soft => expose(light, exposure, tone::soft, output),
        Curve::Gamma => expose(light, exposure, |x| fast::at_most(x, 1.0), output),
    }
}

/// Channels are treated alike, so a row is one run of floats, which becomes vector instructions.
fn expose(light: Grid<'_>, exposure: f32, curve: impl Fn(f32) -> f32 + Sync, output: &mut Canvas<'_>) {
    output.rows(
        #[inline(always)]
        |y, row| {
            for (shown, value) in row.iter_mut().zip(light.row(y)) {
                *shown = curve(fast::clamp(value * exposure, 0.0, MOST_EXPOSED));
            }
        },
    );
}
