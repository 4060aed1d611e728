//! A blur whose width is an angle, and may differ from place to place.
//!
//! The picture is halved again and again. On the way back up, each level takes as much of the next coarser one as gives
//! the variance that is wanted there. So the work does not grow with the width, and the blur is close to a Gaussian.

use std::f32::consts::LN_2;

use crate::catalogue::prelude::*;
use crate::catalogue::retina::octaves::halved;
use crate::plan::Element;

node! {
    /// Blurs by an angle, evenly or place by place. Far off the axis of a wide picture, it is not quite round.
    Blur("blur", "Blur", Maths)
    inputs {
        /// Any picture.
        picture: Signal = [SceneLight, DisplayColour, RealField],
        /// Multiplies the width, place by place.
        factor: Option<Signal> = [RealField, Number],
    }
    outputs {
        /// Of the picture's type.
        blurred: LikeInputs,
    }
    parameters {
        /// It spreads light as far as a Gaussian that is so wide at half its peak, but a small lamp comes out more pointed,
        /// and may shift by a tenth of this. With its factor, it stops at 60°.
        width: Live = number(1.0, "°", [0.0, 10.0], [0.0, WIDEST_DEG]),
    }
}

const WIDEST_DEG: f32 = 60.0;
/// A Gaussian's variance over the square of its width at half its peak.
const VARIANCE_PER_WIDTH2: f32 = 1.0 / (8.0 * LN_2);
/// What halving a level and enlarging it again add, in its own pixels squared.
const STEP_VARIANCE: f32 = 1.5;
/// Bounds the blur where a pixel covers next to nothing, as at a panorama's pole.
const LEAST_DENSITY: f32 = 1.0 / 16.0;

impl Blur {
    fn lower(self, plan: &mut Plan) -> Lowered<[Signal; 1]> {
        Ok([self.picture.with(of(plan, self.picture, self.width, self.factor)?)])
    }
}

pub(crate) fn of(plan: &mut Plan, picture: Signal, width_deg: Live, factor: Option<Signal>) -> Lowered<Value> {
    let view = picture.projections()?;
    if let Some(factor) = factor.filter(|factor| factor.domain != Domain::Single && factor.domain != picture.domain) {
        return Err(format!("cannot take the width in {} from {}", picture.describe(), factor.describe()));
    }
    let widest_deg = width_deg.fixed().filter(|_| factor.is_none()).unwrap_or(WIDEST_DEG);
    let pixels_per_deg2 = view[0].pixels_per_degree(picture.size()).element_product();
    let pyramid = Pyramid { factor: plan.or_one(factor).value, edges: plan.edges(view), widest_deg };
    let level = Level { width_deg, pixels_per_deg2, own_variance: 0.0, picture_pixels: picture.size().as_vec2(), view };
    Ok(pyramid.blurred(plan, picture.value, level))
}

struct Pyramid {
    factor: Value,
    edges: Value,
    widest_deg: f32,
}

impl Pyramid {
    fn blurred(&self, plan: &mut Plan, fine: Value, level: Level) -> Value {
        let is_enough = level.own_variance >= level.variance_for(self.widest_deg, LEAST_DENSITY);
        if is_enough || fine.size.max_element() <= 2 {
            return fine;
        }
        let halved = halved(plan, fine);
        let coarse = self.blurred(plan, halved, level.coarser());
        let Self { factor, edges, .. } = *self;
        plan.per_pixel(shaders::BLUR_LEVEL, fine.size, fine.channels)
            .reads(reads![fine: Here, coarse: Anywhere, factor: Anywhere, edges: Here])
            .constants(constants![WIDEST_DEG, VARIANCE_PER_WIDTH2, STEP_VARIANCE, LEAST_DENSITY])
            .params(level)
            .twin(blur_level)
    }
}

params! {
    /// Lengths are in the level's own pixels.
    struct Level {
        width_deg: Live,
        /// Where the image plane has its usual density.
        pixels_per_deg2: f32,
        /// Of the blur that the level has once it is enlarged to the picture's size.
        own_variance: f32,
        /// The last row and column may reach beyond it.
        picture_pixels: Vec2,
        view: [Projection; 2],
    }
}

impl Level {
    fn coarser(self) -> Self {
        Self {
            pixels_per_deg2: self.pixels_per_deg2 / 4.0,
            own_variance: (self.own_variance + STEP_VARIANCE) / 4.0,
            picture_pixels: self.picture_pixels / 2.0,
            ..self
        }
    }

    #[inline]
    fn variance_for(&self, width_deg: f32, density: f32) -> f32 {
        VARIANCE_PER_WIDTH2 * width_deg * width_deg * self.pixels_per_deg2 / density.max(LEAST_DENSITY)
    }
}

fn blur_level(level: Level, [fine, coarse, factor, _edges]: [Grid<'_>; 4], output: &mut Canvas<'_>) {
    let view = level.view[output.eye];
    let coarse_share = |p: UVec2| {
        let point = ((p.as_vec2() + 0.5) / level.picture_pixels).min(Vec2::ONE);
        let factor: f32 = factor.smooth(point * factor.size.as_vec2());
        let width_deg = (level.width_deg.get() * factor).clamp(0.0, WIDEST_DEG);
        let wanted = level.variance_for(width_deg, view.solid_angle_density(point));
        ((wanted - level.own_variance) / STEP_VARIANCE).clamp(0.0, 1.0)
    };
    let half = Vec2::splat(0.5);
    match fine.channels {
        1 => output.fill_with_expanded(coarse, half, |p, wide: f32| blend(fine.scalar(p), wide, coarse_share(p))),
        _ => output.fill_with_expanded(coarse, half, |p, wide: Vec3| blend(fine.rgb(p), wide, coarse_share(p))),
    }
}

/// Beside a lamp, `a + (b - a)·share` would round the result away.
#[inline]
fn blend<T: Element>(sharp: T, wide: T, share: f32) -> T {
    sharp * (1.0 - share) + wide * share
}
