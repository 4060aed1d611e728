//! `out(x) = near(x) + Σ_y k(θ)·(1 - near share)·ω(y)·(L(y) - L(x))`, to 90°, with k from CIE 135.
//!
//! The surround is surveyed in cells of about 2.5°, each with its light at its centroid, so a lamp
//! keeps its true direction. Their veil is summed on a grid over the view and enlarged.
//! The near share is measured on the chart, as the convolution measures it, and a lamp
//! outside the view has none.
//!
//! Every cell at every place would be 80 million pairs for one eye in a panorama. So k is split in two levels:
//!
//! ```text
//!  k │╲                 broad: k with its peak rounded off inside 18°. It is smooth, so every cell is summed, but
//!    │ ╲   steep               on a grid that is three times as coarse.
//!    │--╲.
//!    │     `-.___       steep: the rest. It ends at 18°, so a place of the fine grid sums only the cells around it.
//!    │ broad     ```---
//!    └───────┴─────── θ
//!           18°
//! ```
//!
//! The two add up to k within about 1% for a lone lamp, and much more closely for a whole scene. A fisheye that squeezes
//! its rim saves nothing by this: there both levels take the fine grid and every cell.

mod broad;
mod enlarge;
pub(crate) mod lattice;
pub(crate) mod spread;
mod steep;
pub(crate) mod survey;

use crate::catalogue::basics::observer;
use crate::catalogue::optics::refraction;
use crate::catalogue::prelude::*;
use crate::plan::Shared;

node! {
    /// The haze that every lamp throws over the whole view, out to 90°. It washes out dim things. It also adds
    /// the blur of the observer's `sphere` and `cylinder`, for the pupil that the near glare came through.
    Veil("veil", "Wide veil", Glare)
    inputs {
        /// The scene with its near glare, from a convolution with the CIE level.
        near: Signal = [SceneLight],
        /// The scene before any glare.
        light: Signal = [SceneLight],
        /// The picture's surround, so that lamps outside the view veil it too.
        surround: Option<Signal> = [SceneLight],
        /// Without a wire, a 25-year-old.
        observer: Option<Signal> = [Observer],
    }
    outputs {
        /// The light that reaches the retina.
        retina: SceneLight,
    }
    parameters {}
}

/// The veil over a view, computed once for all who ask.
pub(crate) struct Far {
    /// As [`survey`] describes them.
    pub cells: Value,
    /// A coarse grid of the light that each place gains, and the share of its own that it loses.
    pub wide: Value,
}

impl Far {
    pub fn of(
        plan: &mut Plan,
        light: Signal,
        surround: Option<Signal>,
        observer: Option<Signal>,
        near_deg: f32,
    ) -> Lowered<Self> {
        let view = light.projections()?;
        let surround = surround.unwrap_or(light);
        let around = surround.projections()?;
        if around != view && around != plan.scene.source.projections {
            return Err(format!("cannot veil {} with {}", light.describe(), surround.describe()));
        }
        // A view may have the very projection of the picture that it turns in.
        let is_view = around == view && !(plan.scene.looks_around && surround.value == plan.source());
        let cells = plan.once(Shared::VeilCells { surround: surround.value, is_view }, |plan| {
            survey::cells(plan, surround.value, around, view, is_view)
        });
        let observer = observer::or_default(observer, plan);
        let wide = plan.once(
            Shared::Veil { cells, observer, size: light.size(), near_deg_bits: near_deg.to_bits() },
            |plan| {
                let broad = broad::grid(plan, cells, observer, view);
                let grid = steep::grid(plan, cells, observer, view, broad, near_deg);
                enlarge::smoothed(plan, grid, light.size())
            },
        );
        Ok(Self { cells, wide })
    }
}

impl Veil {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        let (_, [near, light]) = plan.aligned([self.near, self.light])?;
        let wide = Far::of(plan, light, self.surround, self.observer, near.optics.near_deg)?.wide;
        let retina = plan
            .per_pixel(shaders::VEIL, light.size(), 3)
            .reads(reads![near: Here, light: Here, wide: Anywhere])
            .twin(veil);
        Ok([refraction::blurred(plan, near.with(retina), near.optics, self.observer)?])
    }
}

/// Takes away what a pixel scatters widely, and adds what it gains.
fn veil([near, light, wide]: [Grid<'_>; 3], output: &mut Canvas<'_>) {
    output.rows_with_enlarged(
        wide,
        #[inline(always)]
        |y, wide: &[Vec4], row: &mut [Vec3]| {
            for (((retina, here), &near), &light) in
                row.iter_mut().zip(wide).zip(near.row_of::<Vec3>(y)).zip(light.row_of::<Vec3>(y))
            {
                let gained = here.xyz();
                let lost = light * here.w;
                *retina = (near - lost).max(Vec3::ZERO) + gained;
            }
        },
    );
}
