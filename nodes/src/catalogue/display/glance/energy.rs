//! One octave's squared contrast, as it is seen and as it is drawn, for each square of two by two pixels of its level.

use glam::Vec2Swizzles as _;

use crate::catalogue::prelude::*;

/// `coarse` is `fine` halved.
pub(super) fn between(plan: &mut Plan, fine: Value, coarse: Value) -> Value {
    plan.per_pixel(shaders::GLANCE_ENERGY, coarse.size, 2)
        .reads(reads![fine: Anywhere, coarse: Anywhere])
        .twin(glance_energy)
}

fn glance_energy([fine, coarse]: [Grid<'_>; 2], output: &mut Canvas<'_>) {
    output.fill(
        #[inline(always)]
        |p| {
            let before = p.saturating_sub(UVec2::ONE);
            let after = (p + 1).min(coarse.size - 1);
            let first = 2 * p;
            let last = (first + 1).min(fine.size - 1);
            // Each of these holds both channels of the left pixel, and then those of the right one.
            let coarse_row = |y: u32| {
                let [left, own, right] = [before.x, p.x, after.x].map(|x| coarse.at::<Vec2>(uvec2(x, y)));
                own.xyxy().lerp(Vec4::from((left, right)), 0.25)
            };
            let fine_row = |y: u32| Vec4::from((fine.at::<Vec2>(uvec2(first.x, y)), fine.at::<Vec2>(uvec2(last.x, y))));

            let middle = coarse_row(p.y);
            let upper = fine_row(first.y) - middle.lerp(coarse_row(before.y), 0.25);
            let lower = fine_row(last.y) - middle.lerp(coarse_row(after.y), 0.25);
            let squares = upper * upper + lower * lower;
            // Twice the mean square, which for a grating is its contrast squared.
            (squares.xy() + squares.zw()) / 2.0
        },
    );
}
