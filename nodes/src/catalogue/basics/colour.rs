//! One colour, all over the view.

use crate::PortType;
use crate::catalogue::prelude::*;
use crate::colour_code::ColourCode;

node! {
    /// An even colour: a fog to add to the scene, say, or the colour in which a mask is drawn.
    Swatch("colour", "Colour", Basics)
    inputs {}
    outputs {
        /// Of the type that `gives` names.
        even: AsChosen,
    }
    parameters {
        /// As it looks on a display.
        colour: ColourCode = ParameterKind::Colour("#ff4030"),
        /// Light has that colour's hue, and a luminance of its own.
        gives: PortType = ParameterKind::Choice(&["display-colour", "scene-light"]),
        /// Of that light.
        luminance: Live = number(1.0, "cd/m²", [0.01, 1e4], [0.0, 1e9]) => gives is ["scene-light"],
    }
}

impl Swatch {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let rgb = self.colour.linear();
        let params = match self.gives {
            SceneLight if rgb != Vec3::ZERO => {
                Params { rgb: (rgb / luminance_of(rgb)).extend(0.0), gain: self.luminance }
            }
            _ => Params { rgb: rgb.extend(0.0), gain: 1.0.into() },
        };
        let (size, domain) = plan.view();
        let even = plan.per_pixel(shaders::EVEN_COLOUR, size, 3).params(params).twin(even_colour);
        Ok([Signal::new(even, self.gives, domain)])
    }
}

params! {
    struct Params {
        rgb: Vec4,
        gain: Live,
    }
}

fn even_colour(params: Params, []: [Grid<'_>; 0], output: &mut Canvas<'_>) {
    output.fill(|_| params.rgb.xyz() * params.gain.get());
}
