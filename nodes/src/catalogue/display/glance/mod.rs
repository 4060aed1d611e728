//! Gives each faint contrast on the display the strength that it has for the observer at a glance.
//!
//! A tone curve knows no thresholds, so it shows what an old eye only just sees as plainly as what a young one does.
//! Contrasts look alike when they exceed their thresholds by the same amount (Kulikowski 1976). So in each octave of log
//! luminance, a contrast c with the observer's threshold To, where a viewer of the display has Tv, is shown as
//!
//! ```text
//! c - To + Tv   above To,        c·Tv/To   below it.
//!
//!  level 0 ──halve──▶ level 1 ──halve──▶ level 2 ─▶ …      the logarithms of the seen and of the drawn luminance
//!      └─── energy ───┘   └─── energy ───┘
//!             ▼                  ▼
//!  colour ◀─ gain ◀──────────── gain ◀──────── …           each hands on what the coarser octaves change
//! ```
//!
//! It scales the octaves that the tone curve drew. Building them anew from the light was turned down: where the curve is
//! nearly flat, a faint contrast would then come out stronger than a plain one.

mod energy;
mod gain;
mod thresholds;

use entoptic_science::adrian::USUAL_VIEWING_TIME_S;
use entoptic_science::fast::{self, at_least};

use self::gain::{Octave, change};
use self::thresholds::Thresholds;
use crate::catalogue::basics::observer;
use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::{halved, table};

node! {
    /// Shows each faint contrast as far above or below your own threshold on the display as it is for this observer in a
    /// short look. Strong contrasts stay as they are. This is Entoptic's own construction, and has not been tried on people.
    Glance("glance", "At a glance", Display)
    inputs {
        /// The tone-mapped picture.
        colour: Signal = [DisplayColour],
        /// The light that it was made from.
        light: Signal = [SceneLight],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// With the observer's contrasts.
        matched: DisplayColour,
    }
    parameters {
        /// How long each thing is looked at. 0 follows the study's viewing time, and is 0.2 s without a study.
        viewing_time: f32 = number(0.0, "s", [0.0, 2.0], [0.0, 60.0]),
    }
}

/// Keeps the logarithm finite. It is a third of the first step of an 8-bit display.
const DISPLAY_BLACK: f32 = 1e-4;
/// Off its axis a picture may be this many times as dense, as a perspective is at 50°. It takes more levels to get as coarse.
const MOST_STRETCH: f32 = 2.0;

impl Glance {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let (finest, [colour, light]) = plan.aligned([self.colour, self.light])?;
        let view = finest.projections()?;
        let size = finest.size();
        let levels = plan
            .per_pixel(shaders::GLANCE_LEVELS, size, 2)
            .reads(reads![light: Here, colour: Here])
            .constants(constants![table::DARKEST_CD_M2, DISPLAY_BLACK])
            .twin(glance_levels);

        let mut octaves = Vec::new();
        let mut fine = levels;
        let mut picture_pixels = size.as_vec2();
        let mut arcmin = gain::SIZE_PIXELS * 60.0 / view[0].pixels_per_degree(size).max_element();
        while arcmin < MOST_STRETCH * gain::LARGEST_ARCMIN && !fine.is_single() {
            let coarse = halved(plan, fine);
            octaves.push(Octave { energy: energy::between(plan, fine, coarse), coarse, picture_pixels });
            fine = coarse;
            picture_pixels /= 2.0;
            arcmin *= 2.0;
        }

        let time_s = if self.viewing_time > 0.0 { self.viewing_time } else { USUAL_VIEWING_TIME_S };
        let thresholds = Thresholds::new(plan, observer::eyesight(self.observer).age_years, time_s);
        let unchanged = plan.list(&[Vec4::ZERO]);
        let gains = octaves.into_iter().rfold(unchanged, |coarser, own| own.gains(plan, coarser, thresholds, view));
        let matched = plan
            .per_pixel(shaders::GLANCE, size, 3)
            .reads(reads![colour: Here, levels: Here, gains: Anywhere])
            .twin(glance);
        Ok([finest.with_type(matched, DisplayColour)])
    }
}

fn glance_levels([light, colour]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(
        #[inline(always)]
        |p| {
            let seen_cd_m2 = at_least(luminance_of(light.rgb(p)), table::DARKEST_CD_M2);
            let drawn = at_least(luminance_of(colour.rgb(p)), DISPLAY_BLACK);
            vec2(fast::ln(seen_cd_m2), fast::ln(drawn))
        },
    );
}

fn glance([colour, levels, gains]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    output.fill_with_expanded(
        gains,
        Vec2::splat(0.5),
        #[inline(always)]
        |p, gains: Vec4| (colour.rgb(p) * fast::exp(change(gains, levels.at::<Vec2>(p).y))).min(Vec3::ONE),
    );
}
