//! `out = RGB·(1 - σ) + (1.05, 0.97, 1.27)·Y·σ`, with `σ = 0.04/(0.04 + L)` (Luidolt 2020).
//!
//! Y is the tone-mapped luminance and L the adaptation in cd/m².

use entoptic_science::fast::{at_least, at_most};
use entoptic_science::night;

use crate::catalogue::prelude::*;
use crate::declare::Alternative;

node! {
    /// The blue-grey cast of seeing with rods.
    Purkinje("purkinje", "Purkinje tint", Display)
    inputs {
        /// The tone-mapped picture.
        colour: Signal = [DisplayColour],
        /// In cd/m². It sets one share of rods for the whole picture.
        adaptation: Alternative = [Number],
        /// The rods' share in each place, instead of that.
        rods: Alternative = [RealField, Number],
    }
    outputs {
        /// With the cast.
        tinted: DisplayColour,
    }
    parameters {
        /// How much colour the rods take away. After a mesopic node, which has done that, use 0.
        colour_loss: Live = share(1.0),
    }
}

choice! {
    /// Which of the two inputs the stage reads.
    enum Level {
        Adaptation = "adaptation",
        RodShare = "rod-share",
    }
}

impl Purkinje {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { colour, adaptation: Alternative(adaptation), rods: Alternative(rods), colour_loss } = self;
        let wired = rods.or(adaptation).ok_or("needs a wire into `adaptation` or `rods`")?;
        let meaning = if rods.is_some() { Level::RodShare } else { Level::Adaptation };
        let (_, [colour, level]) = plan.aligned([colour, wired])?;
        let tinted = plan
            .per_pixel(shaders::PURKINJE, colour.size(), 3)
            .reads(reads![colour: Here, level: Here])
            .constants(constants![night::ROD_TINT])
            .params(Params { level: meaning, colour_loss })
            .twin(purkinje);
        Ok([colour.with(tinted)])
    }
}

params! {
    struct Params {
        level: Level,
        colour_loss: Live,
    }
}

fn purkinje(params: Params, [colour, level]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    let tinted = |rgb: Vec3, level: f32| {
        let given = at_least(level, 0.0);
        let rod_share = match params.level {
            Level::Adaptation => night::rod_sensitivity(given),
            Level::RodShare => at_most(given, 1.0),
        };
        let faded = rgb.lerp(Vec3::splat(luminance_of(rgb)), params.colour_loss.get());
        rgb.lerp(night::ROD_TINT * faded, rod_share)
    };
    if level.size != colour.size {
        return output.fill(|p| tinted(colour.rgb(p), level.scalar(p)));
    }
    output.rows_of(
        #[inline(always)]
        |y, row: &mut [Vec3]| {
            for ((shown, &rgb), &level) in row.iter_mut().zip(colour.row_of(y)).zip(level.row(y)) {
                *shown = tinted(rgb, level);
            }
        },
    );
}
