//! The picture, and the view into it if it is a panorama.

use super::look::view_into;
use crate::catalogue::prelude::*;
use crate::plan::Scene;

node! {
    /// The picture that is looked at.
    Input("input", "Picture", Basics)
    inputs {}
    outputs {
        /// The light in the view.
        light: SceneLight,
        /// All the light in the picture: in a panorama, what lies outside the view too.
        surround: SceneLight,
        /// Where the observer looks.
        gaze: Gaze,
    }
    parameters {}
}

impl Input {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 3]> {
        let Scene { source, view, looks_around, .. } = plan.scene;
        let whole = plan.source();
        let in_view = if looks_around { view_into(plan, whole) } else { plan.resized(whole, view.size) };

        let light = Signal::new(in_view, SceneLight, Domain::Picture(view.projections));
        let panorama = Signal::new(whole, SceneLight, Domain::Picture(source.projections));
        let surround = if looks_around { panorama } else { light };
        let gaze = Signal::new(plan.feed(Feed::Gaze), Gaze, Domain::Single);
        Ok([light, surround, gaze])
    }
}
