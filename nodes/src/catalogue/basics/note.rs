//! Words on the canvas.

use crate::catalogue::prelude::*;

node! {
    /// Words for whoever opens the graph. An export leaves them out.
    Note("note", "Note", Basics)
    inputs {}
    outputs {}
    parameters {
        /// Up to 2000 characters.
        text: String = ParameterKind::Words(""),
    }
}

impl Note {
    fn lower(self, _: &mut Plan) -> Lowered<[Signal; 0]> {
        drop(self.text);
        Ok([])
    }
}
