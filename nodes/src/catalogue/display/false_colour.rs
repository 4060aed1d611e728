//! Luminance on the Turbo colour map, with a legend in cd/m².

use crate::catalogue::prelude::*;
use entoptic_science::scale::Scale;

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
        scale: Word = Choice(&["logarithmic", "linear"]),
        /// The bottom of the scale.
        minimum: f32 = number(0.01, "cd/m²", [0.0001, 1000.0], [0.0, 1e9]),
        /// The top of the scale.
        maximum: f32 = number(10_000.0, "cd/m²", [1.0, 1e6], [1e-6, 1e10]),
        /// Draws the scale in the picture's lower left corner.
        legend: bool = Switch(true),
    }
}

impl FalseColour {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let light = self.light;
        let is_logarithmic = self.scale == "logarithmic";
        let scale = Scale::new(self.minimum, self.maximum, is_logarithmic)?;
        let colours =
            plan.list(&(0..256).map(|step| Scale::colour(step as f32 / 255.0).extend(1.0)).collect::<Vec<_>>());
        let legend = match self.legend.then(|| crate::helpers::legend::drawn(scale, light.size())).flatten() {
            Some((size, pixels)) => plan.table(size, 4, bytemuck::cast_slice(&pixels)),
            None => plan.table(uvec2(2, 1), 4, [0.0; 8]),
        };
        let ends = scale.ends();
        let colour = (plan
            .per_pixel(shaders::FALSE_COLOUR, light.size(), 3)
            .reads(reads![light: Here, colours: Anywhere, legend: Anywhere]))
        .uniforms(uniforms![ends])
        .constant("IS_LOGARITHMIC", is_logarithmic)
        .twin(move |[light, colours, legend], output| {
            output.fill(|p| {
                let shown: Vec4 = colours.smooth(vec2(0.5 + 255.0 * scale.share(luminance_of(light.rgb(p))), 0.5));
                let at = uvec2(p.x, (p.y + legend.size.y).wrapping_sub(light.size.y));
                let over: Vec4 = if at.cmplt(legend.size).all() { legend.at(at) } else { Vec4::ZERO };
                shown.lerp(over, over.w).xyz()
            });
        });
        Ok([light.with_type(colour, DisplayColour)])
    }
}
