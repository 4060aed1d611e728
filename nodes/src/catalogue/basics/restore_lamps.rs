//! Raises each clipped pixel until its greatest channel has a stated level. A white one then has that luminance.
//!
//! Clipping is looked for in the picture's own pixels, since a view that is resampled has blurred it away. The missing
//! light then goes into the view as the picture does.

use super::look;
use crate::catalogue::maths::add;
use crate::catalogue::prelude::*;

node! {
    /// A camera cuts every lamp off at its white, so that it would hardly glare. This gives lamps their light back.
    RestoreLamps("restore_lamps", "Restore lamps", Basics)
    inputs {
        /// The picture's light.
        light: Signal = [SceneLight],
    }
    outputs {
        /// With its lamps.
        restored: SceneLight,
    }
    parameters {
        /// What the clipped white lamps really have. Coloured ones get less: a red one about a fifth.
        luminance: Live = number(20_000.0, "cd/m²", [1000.0, 1e6], [0.0, 1e10]),
        /// Where the picture is cut off. At 0 it is a video's white, and a picture that goes beyond white is left alone.
        clipped_at: Live = number(0.0, "cd/m²", [0.0, 10_000.0], [0.0, 1e10]),
    }
}

/// A channel counts as clipped from this share of the limit, because compression leaves it a little below.
const CLIPPED_SHARE: f32 = 0.95;
/// A picture that goes beyond its white by this factor is not from an 8-bit camera.
const BEYOND_WHITE: f32 = 1.001;

impl RestoreLamps {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let view = Domain::Picture(plan.scene.view.projections);
        if self.light.domain != view || self.light.size() != plan.scene.view.size {
            return Err(format!("needs the light in the view, but gets {}", self.light.describe()));
        }
        let whole = plan.source();
        let brightest = plan.greatest_of_all(whole);
        let white = plan.feed(Feed::Scale);
        let missing = plan
            .per_pixel(shaders::MISSING_LIGHT, whole.size, 3)
            .reads(reads![whole: Here, brightest: Here, white: Here])
            .constants(constants![CLIPPED_SHARE, BEYOND_WHITE])
            .params(Params { lamp_cd_m2: self.luminance, clipped_at_cd_m2: self.clipped_at })
            .twin(missing_light);
        let missing = look::in_view(plan, missing);
        Ok([self.light.with(add::sum(plan, self.light.value, missing, self.light.value))])
    }
}

params! {
    struct Params {
        lamp_cd_m2: Live,
        clipped_at_cd_m2: Live,
    }
}

fn missing_light(params: Params, [whole, brightest, white]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    let is_stated = params.clipped_at_cd_m2.get() > 0.0;
    let limit_cd_m2 = if is_stated { params.clipped_at_cd_m2.get() } else { white.only::<Vec4>().w };
    let may_clip = is_stated || brightest.only::<f32>() <= BEYOND_WHITE * limit_cd_m2;
    output.fill(|p| {
        let rgb = whole.rgb(p);
        let greatest = rgb.max_element();
        let is_clipped = may_clip && greatest > CLIPPED_SHARE * limit_cd_m2;
        if is_clipped { rgb / greatest * (params.lamp_cd_m2.get() - greatest).max(0.0) } else { Vec3::ZERO }
    });
}
