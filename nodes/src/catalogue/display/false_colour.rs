//! Luminance on the Turbo colour map, with a legend in cd/m².

use entoptic_science::scale::{self, Scale};

use crate::catalogue::prelude::*;
use crate::helpers::legend;

node! {
    /// Shows luminance as colour, on a labelled scale.
    FalseColour("false_colour", "False colour", Display)
    inputs {
        /// The light to show.
        light: Signal = [SceneLight],
    }
    outputs {
        /// Dark blue at the minimum, dark red at the maximum.
        colour: DisplayColour,
    }
    parameters {
        /// Whether equal steps of colour are equal factors or equal differences.
        scale: Spacing = one_of::<Spacing>(),
        /// The bottom of the scale.
        minimum: f32 = number(0.01, "cd/m²", [0.0001, 1000.0], [0.0, 1e9]),
        /// The top of the scale.
        maximum: f32 = number(10_000.0, "cd/m²", [1.0, 1e6], [1e-6, 1e10]),
        /// Draws the scale in the picture's lower left corner.
        legend: bool = Switch(true),
    }
}

choice! {
    enum Spacing {
        Logarithmic = "logarithmic",
        Linear = "linear",
    }
}

/// The colour map has an entry for each value of a byte.
const LAST_COLOUR: f32 = u8::MAX as f32;

impl FalseColour {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let Self { light, scale: spacing, minimum, maximum, legend: has_legend } = self;
        let scale = Scale::new(minimum, maximum, spacing == Spacing::Logarithmic)?;
        let colours = plan.list(&colour_map());
        let colour = plan
            .per_pixel(shaders::FALSE_COLOUR, light.size(), 3)
            .reads(reads![light: Here, colours: Anywhere])
            .constants(constants![LAST_COLOUR, scale::DARKEST_CD_M2])
            .params(Params { spacing, scale })
            .twin(false_colour);
        let shown = if has_legend { legend::over(plan, colour, legend::of_scale(scale, colour.size)) } else { colour };
        Ok([light.with_type(shown, DisplayColour)])
    }
}

fn colour_map() -> Vec<Vec4> {
    (0..=u8::MAX).map(|entry| Scale::colour(f32::from(entry) / LAST_COLOUR).extend(1.0)).collect()
}

params! {
    struct Params {
        spacing: Spacing,
        scale: Scale,
    }
}

impl Param for Scale {
    fn declare(self, _: &'static str, stage: &mut Stage) {
        self.ends().declare("ends", stage);
    }
}

fn false_colour(params: Params, [light, colours]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(|p| {
        let share = params.scale.share(luminance_of(light.rgb(p)));
        colours.smooth::<Vec4>(vec2(LAST_COLOUR * share, 0.0) + 0.5).xyz()
    });
}
