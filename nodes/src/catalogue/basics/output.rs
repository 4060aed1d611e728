//! The end of a graph.

use entoptic_science::fast;

use crate::catalogue::prelude::*;

node! {
    /// What is shown, saved and sent to the headset.
    Output("output", "Output", Basics)
    inputs {
        /// The finished picture.
        colour: Signal = [DisplayColour],
    }
    outputs {
        /// The same, kept between black and white.
        shown: DisplayColour,
    }
    parameters {}
}

impl Output {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let colour = self.colour;
        // Only a picture can be shown.
        colour.projections()?;
        let shown = plan.per_pixel(shaders::OUTPUT, colour.size(), 3).reads(reads![colour: Here]).twin(output);
        Ok([colour.with(shown)])
    }
}

fn output([colour]: [Grid<'_>; 1], output: &mut Canvas<'_>) {
    output.rows(|y, row| {
        row.iter_mut().zip(colour.row(y)).for_each(|(shown, &value)| *shown = fast::clamp(value, 0.0, 1.0))
    });
}
