//! The picture, and the view into it if it is a panorama.

use super::{depth, look};
use crate::catalogue::prelude::*;
use crate::plan::Scene;

node! {
    /// The picture that is looked at, through the observer's glass if there is any.
    Input("input", "Picture", Basics)
    inputs {}
    outputs {
        /// The light in the view.
        light: SceneLight,
        /// All the light in the picture: in a panorama, what lies outside the view too.
        surround: SceneLight,
        /// Where the observer looks.
        gaze: Gaze,
        /// How near each thing in the view is: 1 over its distance in metres. It is 0 for the sky, and without depth.
        dioptres: RealField,
    }
    parameters {}
}

impl Input {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 4]> {
        let Scene { source, view, looks_around, .. } = plan.scene;
        let whole = plan.source();
        let in_view = look::in_view(plan, whole);

        let light = Signal::new(in_view, SceneLight, Domain::Picture(view.projections));
        let panorama = Signal::new(whole, SceneLight, Domain::Picture(source.projections));
        let surround = if looks_around { panorama } else { light };
        let gaze = Signal::new(plan.feed(Feed::Gaze), Gaze, Domain::Single);
        let dioptres = light.with_type(depth::in_view(plan), RealField);
        Ok([light, surround, gaze, dioptres])
    }
}
